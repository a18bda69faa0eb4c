#include "advice/records.h"

#include "record/json.h"

/* Proteins are in capitals. DNA may be in small letters too, which mark its repeats. */
static bool is_sequence(Span line)
{
    for (size_t i = 0; i < line.size; i++)
        if (!(line.at[i] >= 'A' && line.at[i] <= 'Z') &&
            !(line.at[i] && strchr("acgtun*-.", line.at[i])))
            return false;
    return line.size > 0;
}

static Span take_bare_line(Span *text)
{
    return without_carriage_return(take_until(text, '\n'));
}

static bool is_fastq(Span text)
{
    const Span name = take_bare_line(&text), bases = take_bare_line(&text),
               plus = take_bare_line(&text), qualities = take_bare_line(&text);
    return span_starts_with(name, span_of("@")) && is_sequence(bases) &&
           span_starts_with(plus, span_of("+")) && (qualities.size == bases.size || !text.size);
}

static bool is_fasta(Span text)
{
    if (!span_starts_with(take_bare_line(&text), span_of(">")) ||
        !is_sequence(take_bare_line(&text)))
        return false;
    while (text.size) {
        Span line = take_bare_line(&text);
        if (line.size && *line.at != '>' && !is_sequence(line))
            return false;
    }
    return true;
}

void advise_on_records(const Advisor *advisor, Span preview)
{
    if (advisor->framing->delimiter != '\n' || preview.size == 0)
        return;
    const bool fastq = is_fastq(preview);
    if (fastq || is_fasta(preview))
        warn(advisor->warnings,
             "the input is %s, and sorting its lines tears its records apart; add %s",
             fastq ? "FASTQ" : "FASTA", fastq ? "--records=4" : "--records='/^>/'");
}

/* The bit for a key that is watched until a line has it, or 0. */
static uint64_t bit_if_unseen(const Advisor *advisor, size_t index)
{
    const Key *key = &advisor->ordering->keys[index];
    bool watched = (key->regex || key->path.size) && index < 64;
    return watched ? UINT64_C(1) << index & ~advisor->keys_present : 0;
}

void note_present_keys(Advisor *advisor, Span lines)
{
    for (size_t i = 0; i < advisor->ordering->stated; i++)
        for (Span rest = lines; rest.size && bit_if_unseen(advisor, i);)
            if (key_text(&advisor->ordering->keys[i], take_line(advisor->framing, &rest)).at !=
                absent_key.at)
                advisor->keys_present |= UINT64_C(1) << i;
}

static void advise_on_absent_path(const Advisor *advisor, Span path, Span preview)
{
    enum { MOST_SHOWN = 600 };
    const Span start = trimmed(preview);
    if (span_starts_with(start, span_of("[{")) && !count_byte(start, advisor->framing->delimiter)) {
        warn(advisor->warnings,
             "no line has a value at %s, as the input is one array; convert it with jq -c '.[]'",
             EXCERPT(path));
        return;
    }
    Buffer paths = {0};
    while (preview.size && paths.size == 0)
        json_list_paths(take_until(&preview, advisor->framing->delimiter), &paths);
    warn(advisor->warnings, "no line has a value at %s; %s%s", EXCERPT(path),
         paths.size ? "the paths of the first are " : "check --key",
         paths.size ? quoted_span(buffer_span(&paths), MOST_SHOWN).text : "");
    buffer_free(&paths);
}

void advise_on_absent_keys(const Advisor *advisor, Span preview)
{
    if (advisor->warnings->mode == WARNINGS_OFF || preview.size == 0)
        return;
    for (size_t i = 0; i < advisor->ordering->stated; i++) {
        const Key *key = &advisor->ordering->keys[i];
        if (bit_if_unseen(advisor, i) && key->regex)
            warn(advisor->warnings, "no line matches the key %s; check that regular expression",
                 QUOTE(regex_text(key->regex)));
        else if (bit_if_unseen(advisor, i))
            advise_on_absent_path(advisor, key->path, preview);
    }
}
