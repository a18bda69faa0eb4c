/* Follows the input as a Watcher, and has each finding put into words. advice.h tells the story. */
#include "advice/advice.h"

#include "advice/diagnosis.h"
#include "advice/drops.h"
#include "advice/inspect.h"
#include "advice/layout.h"
#include "advice/margins.h"
#include "advice/records.h"
#include "advice/sample.h"

/* Each follows "FILE, line N: 'text' ". */
/* NOLINTBEGIN(bugprone-suspicious-missing-comma): each has a designator */
static const char *const sayings[FOUND_KINDS] = {
    [FOUND_DISORDER] = "is out of order, which -m does not mend; leave out -m",
    [FOUND_QUOTED_SEPARATOR] = "has the separator inside quotes, where -t splits it too; use --csv",
    [FOUND_RAGGED] = "has more fields than the header, so columns may be shifted; give the header "
                     "a name for each, or quote the cells that hold the separator",
    [FOUND_LONE_CR] =
        "has a CR without LF, which ends no line; convert the file with tr '\\r' '\\n'",
    [FOUND_MIXED_ENDS] = "ends otherwise than earlier lines: CRLF is mixed with LF, and the CR "
                         "counts as text; remove it with tr -d '\\r'",
    [FOUND_LAST_WITHOUT_CR] = "lacks the CR of earlier lines, so it repeats none of them; "
                              "remove the others with tr -d '\\r'",
};
/* NOLINTEND(bugprone-suspicious-missing-comma) */

/* The text that a warning shows: the line around `at`, but a quoted field from its start. */
static Span excerpt(const Advisor *advisor, Finding kind, Span text, const char *at)
{
    const char delimiter = advisor->framing->delimiter;
    const char *end = memchr(at, delimiter, (size_t)(span_end(text) - at));
    end = end ? end : span_end(text);
    if (kind == FOUND_QUOTED_SEPARATOR)
        return span_between(at, end);
    const char *before = memrchr(text.at, delimiter, (size_t)(at - text.at));
    return span_between(before ? before + 1 : text.at, end + (kind == FOUND_MIXED_ENDS));
}

static void say_finding(Advisor *advisor, Finding kind, Span text, Place place, const char *at)
{
    place.line += count_byte(span_between(text.at, at), advisor->framing->delimiter);
    Span shown = excerpt(advisor, kind, text, at);
    size_t field = advisor->request.absent_field;

    if (kind == FOUND_ABSENT_FIELD)
        warn(advisor->warnings,
             "%s: %s has a field %zu, but -k %zu was taken as the sample size, as "
             "no early line had one; use --key=%zu or --sample=%zu",
             where(place).text, EXCERPT(shown), field, field, field, field);
    else
        warn(advisor->warnings, "%s: %s %s", where(place).text, EXCERPT(shown), sayings[kind]);
}

/* Where the second kind of line end first occurs, if both have been seen by now. */
static const char *mixed_ends(Advisor *advisor, const Block *block)
{
    const char *crlf = block->found[FOUND_CRLF], *lf = block->found[FOUND_LF];
    bool crlf_is_new = crlf && first_time(advisor, FOUND_CRLF),
         lf_is_new = lf && first_time(advisor, FOUND_LF);
    if (!advisor->given[FOUND_CRLF] || !advisor->given[FOUND_LF])
        return NULL;
    if (crlf_is_new && lf_is_new)
        return crlf > lf ? crlf : lf;
    return crlf_is_new ? crlf : lf_is_new ? lf : NULL;
}

/* The last line of a CRLF file, if it lacks its line end, and so fails to repeat another line. */
static const char *last_without_cr(const Advisor *advisor, const Block *block)
{
    const Ordering *ordering = advisor->ordering;
    if (!block->completed || !advisor->given[FOUND_CRLF] || advisor->given[FOUND_LF] ||
        !(ordering->unique || advisor->request.tally))
        return NULL;
    Span line = last_line(advisor->framing, buffer_span(&block->text));
    Ordering by_keys = *ordering;
    by_keys.count = ordering->unique || advisor->request.key_count ? max_size(ordering->stated, 1)
                                                                   : ordering->count;
    Buffer twin = {0};
    buffer_append(&twin, line);
    buffer_append(&twin, span_of("\r"));
    bool matters = ordering_compare(&by_keys, 0, line, buffer_span(&twin)) != 0;
    buffer_free(&twin);
    return matters && span_end(line)[-1] != '\r' ? line.at : NULL;
}

static void say_findings(Advisor *advisor, Block *block)
{
    const char **found = block->found;
    found[FOUND_MIXED_ENDS] = mixed_ends(advisor, block);
    found[FOUND_LAST_WITHOUT_CR] = last_without_cr(advisor, block);
    if (found[FOUND_QUOTED_SEPARATOR] || advisor->given[FOUND_QUOTED_SEPARATOR])
        found[FOUND_RAGGED] = NULL; /* the quoted separator explains the extra field */

    for (;;) { /* in the order of the text */
        Finding next = FOUND_KINDS;
        for (Finding kind = FOUND_DISORDER; kind < FOUND_KINDS; kind++)
            if (found[kind] && (next == FOUND_KINDS || found[kind] < found[next]))
                next = kind;
        if (next == FOUND_KINDS)
            return;
        if (first_time(advisor, next) && !is_garbled(advisor))
            say_finding(advisor, next, buffer_span(&block->text), block->place, found[next]);
        found[next] = NULL;
    }
}

/* A key is judged even under --quiet if its order is strict, as the result may be an error. */
static bool cares_for_key(void *context, const Key *key)
{
    const Advisor *advisor = context;
    return key->order->strict || (key->order->noun && advisor->warnings->mode != WARNINGS_OFF);
}

static void note_disorder(void *context, Block *block, Span line)
{
    note(block, FOUND_DISORDER, line.at);
    say_findings(context, block);
}

/* The layout comes first: if the keys miss their columns, nothing else is worth saying of them. */
static void diagnose(Advisor *advisor)
{
    if (advisor->diagnosed == advisor->sample.count)
        return;
    advisor->diagnosed = advisor->sample.count;
    advise_on_layout(advisor);
    FOR_KEYS (key, advisor)
        if (cares_for_key(advisor, key) || is_surveyed(advisor, key))
            advise_on_key(advisor, key);
}

static void advise_on_block(void *context, Block *block)
{
    Advisor *advisor = context;
    margins_see_block(advisor, block);
    if (block->text.size == 0)
        return;
    if (!advisor->first_place.path)
        advisor->first_place = block->place;
    note_places(advisor, block);
    say_findings(advisor, block);
    if ((advisor->ordering->stated || advisor->request.header) && !advisor->request.asks)
        sample_block(advisor, block);
    if (block->found[FOUND_REFUSED_KEY])
        diagnose(advisor); /* which ends the program */
    memset(block->found, 0, sizeof block->found);
}

const Watcher *advisor_watch(Advisor *advisor, const Ordering *ordering)
{
    assert(!advisor->sampler);
    const bool warns = advisor->warnings->mode != WARNINGS_OFF;
    advisor->ordering = ordering;
    advisor->said_of_keys = allocate(ordering->stated, sizeof(unsigned));
    sample_plan(advisor);
    inspect_plan(advisor);
    advisor->watcher = (Watcher){.context = advisor,
                                 .inspect = inspect_block,
                                 .cares_for = cares_for_key,
                                 .doubt = note_doubt,
                                 .disorder = warns ? note_disorder : NULL,
                                 .arrive = advise_on_block,
                                 .drop = drops_open(advisor) ? note_drop : NULL};
    bool needed = warns;
    FOR_KEYS (key, advisor)
        needed |= cares_for_key(advisor, key);
    return needed ? &advisor->watcher : NULL;
}

void advise_now(Advisor *advisor)
{
    advise_on_margins(advisor);
    diagnose(advisor);
    advise_on_drops(advisor);
}

void advise_on_header(Advisor *advisor, Span header, const char *path)
{
    Block block = {0};
    inspect_line_ends(advisor, &block, header);
    if (block.found[FOUND_LONE_CR] && block.found[FOUND_LONE_CR] + 1 < span_end(header) &&
        first_time(advisor, FOUND_LONE_CR))
        say_finding(advisor, FOUND_LONE_CR, header, (Place){path, 1}, block.found[FOUND_LONE_CR]);
}

static bool advise_on_separator(const Advisor *advisor, Span preview)
{
    int separator = advisor->request.separator;
    if (separator == BLANK_SEPARATED || advisor->separator_seen || preview.size == 0)
        return false;
    const Span line = take_until(&preview, advisor->framing->delimiter);
    const Span long_one = advisor->syntax->long_separator;
    const Span shown = long_one.size ? long_one : (Span){&(char){(char)separator}, 1};
    bool findable = false;
    for (const char *other = "\t;,|"; *other; other++)
        findable |= memchr(line.at, *other, line.size) != NULL;
    warn(advisor->warnings, "%s: %s lacks the separator %s, as all lines do; check -t%s",
         where(advisor->first_place).text, EXCERPT(line), EXCERPT(shown),
         findable ? ", or let --csv find it" : "");
    return true;
}

void advise_at_end(Advisor *advisor, Span preview)
{
    advise_now(advisor);
    advise_on_absent_keys(advisor, preview);
    if (!advise_on_separator(advisor, preview) && !is_garbled(advisor))
        advise_on_fields(advisor);

    drops_close(advisor);
    sample_free(advisor);
    free(advisor->said_of_keys);
}
