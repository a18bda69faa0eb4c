/* Makes the diagnosis of a key, and puts it into words. diagnosis.h tells the story. */
#include "advice/diagnosis.h"
#include "order/named/date.h"

Span shown(const Reading *r)
{
    Span text = r->text;
    if (r->taken) /* up to the end of the word in which the value ends */
        text = span_between(text.at, span_end(token_at(r->better.rest)));
    while (take_byte(&text, ' ') || take_byte(&text, '\t'))
        continue;
    return text;
}

static unsigned *said_of(const Diagnosis *diagnosis)
{
    return &diagnosis->advisor->key_notes[index_of(diagnosis->advisor, diagnosis->key)].said;
}

void warn_of_key(const Diagnosis *diagnosis, Said kind, const Reading *r, const char *saying)
{
    if (!(*said_of(diagnosis) & kind))
        warn_at(diagnosis->advisor, r->source->place, shown(r), saying);
    *said_of(diagnosis) |= kind;
}

/* "use ... instead", in the form of the user's command. */
static Phrase remedy(const Diagnosis *diagnosis, const Order *order, const char *with)
{
    const Request *request = &diagnosis->advisor->request;
    const Key *key = diagnosis->key;
    if (order == key->order)
        return phrase("use%s", with);
    if (request->key_count == 0) {
        const Order *gnu =
            order == diagnosis->candidate.key.order ? find_gnu_equivalent(diagnosis) : NULL;
        return phrase("use %s%s%s%s instead", option_of_order(order).text, gnu ? " or " : "",
                      gnu ? option_of_order(gnu).text : "", with);
    }

    /* A value is read from one cell. Further cells of a text key must still be compared. */
    KeySpec further = spec_of(diagnosis->advisor, key), spec = with_order(further, order);
    if (is_text(key) && names_several_fields(key)) {
        spec.end = (Position){key->start.field};
        further.start = (Position){key->start.field + 1};
        return phrase("use %s %s%s instead", type_key(spec).text, type_key(further).text, with);
    }
    /* The global order goes unused if this was the only key to take it. */
    bool unused = order_of_spec(&request->global) != NULL;
    for (size_t i = 0; i < request->key_count; i++)
        unused &= is_plain_spec(&request->keys[i]) == (i == index_of(diagnosis->advisor, key));
    return phrase("use %s%s instead%s%s", type_key(spec).text, with,
                  unused ? ", and leave out " : "", unused ? name_of(key).text : "");
}

/* The candidate as advice, or why there is none. */
static Phrase candidate_remedy(const Diagnosis *diagnosis)
{
    const Candidate *candidate = &diagnosis->candidate;
    assert(candidate->key.order);
    if (candidate->obstacle)
        return phrase("write all keys alike, as no order reads both these and %s",
                      EXCERPT(trimmed(candidate->obstacle->text)));
    const char *with = candidate->needs_date_order            ? " with --date-order=dmy or mdy"
                       : !candidate->other_mark               ? ""
                       : candidate->syntax.loose_point == ',' ? " --decimal-comma"
                                                              : " --decimal-point";
    return remedy(diagnosis, candidate->key.order, with);
}

static _Noreturn void refuse(const Diagnosis *diagnosis, const Reading *r)
{
    const Key *key = diagnosis->key;
    const Phrase subject = phrase("%s: %s", where(r->source->place).text, EXCERPT(shown(r)));
    if (key->order != &order_date)
        die("%s is no number with a decimal %s; %s", subject.text,
            key->syntax->loose_point == ',' ? "comma" : "point",
            r->taken ? candidate_remedy(diagnosis).text
                     : "correct it, as no option reads every key");
    if (key->date_order && date_order_shown(key, r->text))
        die("%s has the %s first, unlike earlier dates; correct it, or insist with "
            "--date-order=dmy or mdy",
            subject.text, key->date_order == DAY_FIRST ? "month" : "day");
    die("%s may have the day or the month first, and the start of the input does not tell; "
        "say which with --date-order=dmy or mdy%s",
        subject.text, read_date(key, r->text).short_year ? ", or ymd if the year is first" : "");
}

/* Whether --csv would find the same key, and take its quotes off. */
static bool csv_would_unquote(const Diagnosis *diagnosis, const Reading *r)
{
    const Key *key = diagnosis->key;
    return byte_at(shown(r), 0) == '"' && !key->in_cells && !key->order->gaps_last &&
           (key->start.field == 0 || has_cells(key->syntax)) && !diagnosis->candidate.obstacle &&
           is_digit(byte_at(shown(r), 1));
}

static void say_evidence(const Diagnosis *diagnosis, Evidence evidence)
{
    const Key *key = diagnosis->key;
    const Ordering *ordering = diagnosis->advisor->ordering;
    const Candidate *candidate = &diagnosis->candidate;
    const Reading *first = evidence.first, *later = evidence.later;
    const Phrase advice = candidate_remedy(diagnosis);

    if (first && ordering->unique && ordering->stated == 1 &&
        key_compare(key, first->source->line, later->source->line) == 0) {
        const Reading *kept = first < later ? first : later, *lost = first < later ? later : first;
        say_dropped(diagnosis->advisor, lost->source->place, shown(lost), shown(kept),
                    (Cause){name_of(key).text, advice.text});
        *said_of(diagnosis) |= SAID_MISREAD;
    } else if (evidence.misread) {
        const bool quoted = csv_would_unquote(diagnosis, evidence.misread);
        const Phrase saying = phrase("is misread by %s; %s%s", name_of(key).text, advice.text,
                                     quoted ? ", or --csv if this is a table" : "");
        warn_of_key(diagnosis, SAID_MISREAD, evidence.misread, saying.text);
    } else {
        const Reading *word = is_text(key) && !candidate->obstacle ? candidate->word : NULL;
        const Phrase saying = phrase(
            "goes before %s by %s%s; %s%s%s", EXCERPT(shown(later)), name_of(key).text,
            candidate->by_other_columns ? ", but other columns have the other decimal mark" : "",
            advice.text, word ? ", which puts last such keys as " : "",
            word ? EXCERPT(shown(word)) : "");
        warn_of_key(diagnosis, SAID_MISREAD, first, saying.text);
    }
}

/* The option that would set aside all lines without a value. It is empty if there is none. */
static Phrase option_for_top_lines(const Diagnosis *diagnosis)
{
    const Request *request = &diagnosis->advisor->request;
    uint64_t last_without = 0, first_with = UINT64_MAX;
    bool comments = *diagnosis->advisor->sample.lines->line.at == '#', names = true;
    FOR_READINGS (r, diagnosis) {
        const uint64_t line = r->source->place.line;
        if (r->taken || r->own.kind == HAS_VALUE) {
            first_with = line < first_with ? line : first_with;
        } else if (!r->missing) {
            last_without = line > last_without ? line : last_without;
            comments &= *r->source->line.at == '#';
            names &= starts_as_name(r->text);
        }
    }
    if (first_with == UINT64_MAX || last_without >= first_with || request->header ||
        request->comments || diagnosis->candidate.obstacle)
        return (Phrase){""};
    if (comments)
        return phrase("use --comments to keep such lines on top");
    if (!names || last_without > FIRST_LINES_SAMPLED)
        return (Phrase){""};
    return last_without == 1 ? phrase("use --header if it is one")
                             : phrase("use --header=%lu if it is part of one", last_without);
}

/* Whether -N would read every value just as the key's order does, and put only the gaps last. */
static bool loose_would_do(const Diagnosis *diagnosis)
{
    const Key loose = {.order = &order_loose, .syntax = diagnosis->key->syntax};
    bool any = false;
    FOR_READINGS (r, diagnosis) {
        ParseResult parsed = order_loose.parse(&loose, r->text);
        if (parsed.kind != r->own.kind || (parsed.kind == HAS_VALUE && parsed.end != r->own.end))
            return false;
        any |= parsed.kind == HAS_VALUE;
    }
    return any;
}

/* No new layout helps with a word, nor with a day that does not exist among dates of its look. */
static bool layout_might_help(const Diagnosis *diagnosis, const Reading *unread)
{
    const uint32_t pattern = pattern_of(unread->text);
    size_t alike = 0;
    FOR_READINGS (r, diagnosis)
        alike += r->own.kind == HAS_VALUE && pattern_of(r->text) == pattern;
    return has_digit(unread->text) &&
           (2 * alike < diagnosis->count || diagnosis->key->syntax->date_format_count);
}

/* What to do about a key that has no value in any order. */
static Phrase remedy_for_unread(const Diagnosis *diagnosis, const Reading *r)
{
    if (span_starts_with(shown(r), span_of("\33[")))
        return phrase("it starts with a colour code, so have the input written without those");
    if (r->missing && loose_would_do(diagnosis))
        return phrase("%s, to put such lines last", remedy(diagnosis, &order_loose, "").text);
    const Phrase option = option_for_top_lines(diagnosis);
    if (!r->missing && *option.text)
        return option;
    const Order *order = diagnosis->key->order;
    const bool helps = order->remedy && (order != &order_date || layout_might_help(diagnosis, r));
    return phrase("%s", helps ? order->remedy : "correct it, or let the key start at the value");
}

static Phrase saying_of_unread(const Diagnosis *diagnosis, const Reading *r)
{
    const Order *order = diagnosis->key->order;
    const bool as_zero = order == &order_numeric || order == &order_human;
    const char *fate = as_zero ? "counts as zero" : "counts as the least";
    return phrase("is no %s, so it %s; %s", order->noun, order->gaps_last ? "comes last" : fate,
                  remedy_for_unread(diagnosis, r).text);
}

/* -n skips the locale's separator of digit groups wherever it stands, even if it is that of -t. */
static void say_joined(const Diagnosis *diagnosis, Reading joined)
{
    const Key *key = diagnosis->key;
    const char group = (char)key->syntax->locale.group;
    bool columns = group == ',' && !has_cells(key->syntax) && key->start.field == 0;
    FOR_READINGS (r, diagnosis)
        columns &= count_byte(r->source->line, ',') == count_byte(joined.source->line, ',');
    Phrase saying = phrase("is read by %s as one number, as the locale groups digits with %s; %s",
                           name_of(key).text, EXCERPT(((Span){&group, 1})),
                           columns ? "use --csv if that parts columns" : "correct it");
    if (joined.crosses) {
        KeySpec spec = spec_of(diagnosis->advisor, key);
        spec.end = (Position){spec.start.field};
        joined = (Reading){joined.source, .text = span_between(joined.text.at, joined.own.end)};
        saying = phrase("is read by %s as one number across the separator; use %s instead",
                        name_of(key).text, type_key(spec).text);
    }
    warn_of_key(diagnosis, SAID_READ_IN_PART, &joined, saying.text);
}

/* Reports what no other order would mend. Most orders put missing values last, as is fitting. */
static void judge_alone(const Diagnosis *diagnosis, const Reading *r)
{
    const Order *order = diagnosis->key->order;
    const bool joined =
        (r->crosses && order->numeric) || (r->own.kind == OTHER_CONVENTION && !order->gaps_last);
    const Said kind = joined ? SAID_READ_IN_PART : r->missing ? SAID_MISSING : SAID_UNREAD;
    if (*said_of(diagnosis) & kind)
        return;
    if (joined)
        say_joined(diagnosis, *r);
    else if (r->own.kind != HAS_VALUE && (!r->missing || (order->numeric && !order->gaps_last)))
        warn_of_key(diagnosis, kind, r, saying_of_unread(diagnosis, r).text);
}

static void say_diagnosis(Diagnosis *diagnosis)
{
    const Advisor *advisor = diagnosis->advisor;
    const Evidence evidence = find_evidence(diagnosis);
    const bool misread = evidence.misread || evidence.first;
    /* Where columns are shifted, that is why keys look wrong, and it has been said. */
    const bool shifted = advisor->given[FOUND_QUOTED_SEPARATOR] || advisor->given[FOUND_RAGGED];

    if (!misread && diagnosis->candidate.obstacle)
        drop_candidate(diagnosis);
    if (diagnosis->key->order->noun && !shifted) {
        FOR_READINGS (r, diagnosis)
            if ((!r->taken || r->crosses) && !(misread && r->missing))
                judge_alone(diagnosis, r);
        advise_on_values(diagnosis);
    }
    if (misread && !(*said_of(diagnosis) & (SAID_READ_IN_PART | SAID_MISREAD)))
        say_evidence(diagnosis, evidence);
    if (!*said_of(diagnosis) && !shifted && reads_first_of_fields(diagnosis->key))
        advise_on_several_fields(diagnosis);
}

/* A short line, such as the total of ls -l, has no such field, and so none is misread. */
static bool lacks_key(const Key *key, Span line)
{
    const Span text = key_text(key, line);
    if (text.at == absent_key.at ||
        (key->syntax->format->empty_rows_last && is_empty_row(key->syntax, line)))
        return true;
    return text.size == 0 && line.size && !is_aligned(key->syntax) &&
           count_fields(key->syntax, line) <= key->start.field;
}

/* A key that had to be unquoted or filtered is copied into the arena, to outlast the scratch. */
static Reading read_key(const Key *key, const SampleLine *source, Arena *copies)
{
    SCRATCH(scratch);
    const int separator = separator_in_keys(key->syntax);
    Span text = text_of(key, source->line, &scratch);
    if (!span_holds(source->line, text.at))
        text = copy_into(copies, text);
    const ParseResult own =
        is_text(key) ? (ParseResult){NO_VALUE, text.at} : key->order->parse(key, text);
    Reading r = {source, .whole = text};
    r.text = separator == BLANK_SEPARATED ? text : take_until(&text, (char)separator);
    r.own = (Parse){own.kind, own.end, remainder_of(r.text, own.end)};
    /* To the order `list`, these three words are values like any other. */
    r.missing = own.kind == NO_VALUE && is_missing(r.text) &&
                !(key->order == &order_list && is_among(trimmed(r.text), "none unknown undefined"));
    r.crosses = own.end > span_end(r.text) + 1 && r.text.size;
    return r;
}

void advise_on_key(Advisor *advisor, const Key *key)
{
    const Sample *sample = &advisor->sample;
    Arena copies = {0};
    Diagnosis diagnosis = {advisor, key, allocate(sample->count, sizeof(Reading))};
    for (const SampleLine *next = sample->lines; next < sample->lines + sample->count; next++)
        if (!lacks_key(key, next->line))
            diagnosis.readings[diagnosis.count++] = read_key(key, next, &copies);
    choose_candidate(&diagnosis);
    FOR_READINGS (r, &diagnosis)
        if (key->order->strict && r->own.kind == OTHER_CONVENTION)
            refuse(&diagnosis, r);
    if (warns(advisor) && !advisor->given[FOUND_GARBLED])
        say_diagnosis(&diagnosis);
    free(diagnosis.readings);
    arena_free(&copies);
}
