#include "advice/advice.h"

#include "advice/drops.h"
#include "advice/inspect.h"
#include "advice/keys.h"
#include "advice/layout.h"
#include "advice/records.h"

/* Each follows "FILE, line N: 'text' ". */
/* NOLINTBEGIN(bugprone-suspicious-missing-comma): each has a designator */
static const char *const sayings[FOUND_KINDS] = {
    [FOUND_DROPPED] = "is dropped by -u, though it differs from the line kept past where the "
                      "number was read; use -V, or leave out -u and use uniq",
    [FOUND_DISORDER] = "is out of order, which -m does not mend; leave out -m",
    [FOUND_QUOTED_SEPARATOR] = "has the separator inside quotes, where -t splits it too; use --csv",
    [FOUND_RAGGED] = "has more fields than the header, so columns may be shifted; give the header "
                     "a name for each, or quote the cells that hold the separator",
    [FOUND_LONE_CR] =
        "has a CR without LF, which ends no line; convert the file with tr '\\r' '\\n'",
    [FOUND_MIXED_ENDS] = "ends otherwise than earlier lines: CRLF is mixed with LF, and the CR "
                         "counts as text; use --csv, or remove it with tr -d '\\r'",
    [FOUND_LAST_WITHOUT_CR] = "lacks the CR of earlier lines, so it repeats none of them; use "
                              "--csv, or remove the others with tr -d '\\r'",
};
/* NOLINTEND(bugprone-suspicious-missing-comma) */

/* The line around `at`, or from there on where that is the point. */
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
    return crlf_is_new && (!lf_is_new || crlf > lf) ? crlf : lf_is_new ? lf : NULL;
}

/* An unended last line of a CRLF file, where that keeps it from counting as a repeat. */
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
        found[FOUND_RAGGED] = NULL; /* that is its cause */

    for (;;) { /* in the order of the text */
        Finding next = FOUND_KINDS;
        for (Finding kind = FOUND_DROPPED; kind < FOUND_KINDS; kind++)
            if (found[kind] && (next == FOUND_KINDS || found[kind] < found[next]))
                next = kind;
        if (next == FOUND_KINDS)
            return;
        if (first_time(advisor, next) && !is_garbled(advisor))
            say_finding(advisor, next, buffer_span(&block->text), block->place, found[next]);
        found[next] = NULL;
    }
}

static void take_sample(Advisor *advisor, const Block *block)
{
    enum { ENOUGH = 2000 };
    Sample *sample = &advisor->sample;
    sample_block(sample, advisor->framing, block, advisor->sampled);
    for (Finding kind = 0; kind < FOUND_DOUBT; kind++) {
        const char *at = block->found[kind];
        if (!at || (kind == FOUND_GAP && !first_time(advisor, kind)))
            continue;
        if (kind >= FOUND_HABIT) {
            Span rest = span_between(at, span_end(buffer_span(&block->text)));
            uint32_t habit = habit_of(advisor, first_line(advisor->framing, rest));
            bool known = is_habit_known(sample, habit);
            learn_habit(sample, habit);
            if (known || sample->count > ENOUGH)
                continue;
        }
        sample_add(sample, advisor->framing, block, at);
    }
}

/* Text is doubted only in a column that has a name. */
static bool is_diagnosed(const Advisor *advisor, size_t index)
{
    const Order *order = advisor->ordering->keys[index].order;
    bool named = advisor->request.key_count && key_name(&advisor->request.keys[index]);
    return order->strict ||
           (advisor->warnings->mode != WARNINGS_OFF && (order->parse || (named && !order->word)));
}

static void diagnose(Advisor *advisor)
{
    if (advisor->diagnosed == advisor->sample.count)
        return;
    advisor->diagnosed = advisor->sample.count;
    sample_sort(&advisor->sample);
    advise_on_layout(advisor);
    for (size_t i = 0; i < advisor->ordering->stated; i++)
        if (is_diagnosed(advisor, i))
            advise_on_key(advisor, i);
}

static void advise_on_block(void *context, Block *block)
{
    Advisor *advisor = context;
    if (block->text.size == 0)
        return;
    if (!advisor->first_place.path)
        advisor->first_place = block->place;
    if (advisor->watcher.drop)
        note_places(advisor, block);
    say_findings(advisor, block);
    layout_see_block(advisor, block);
    if (advisor->sampled)
        take_sample(advisor, block);
    if (block->found[FOUND_OTHER_CONVENTION]) {
        advisor->diagnosed = 0;
        diagnose(advisor); /* which refuses it */
    }
    memset(block->found, 0, sizeof block->found);
}

/* What to count fields for: a key that may lie beyond them all, and a header that may be short. */
static void plan_field_counts(Advisor *advisor)
{
    const Request *request = &advisor->request;
    const Syntax *syntax = advisor->syntax;
    bool by_k_rule = request->k_reading && request->key_count == 1 && !has_cells(syntax) &&
                     is_plain_spec(request->keys) && request->keys->end.field == LINE_END;
    for (size_t i = 0; i < request->key_count && !by_k_rule; i++)
        if (request->keys[i].start.field)
            advisor->fields_needed =
                max_size(advisor->fields_needed, request->keys[i].start.field + 1);
    if (is_aligned(syntax))
        advisor->most_fields = syntax->heading_count;
    else if (request->names.size && request->key_count && has_cells(syntax) &&
             count_fields(syntax, request->names) > 1)
        advisor->header_fields = count_fields(syntax, request->names);
}

const Watcher *advisor_watch(Advisor *advisor, const Ordering *ordering)
{
    /* Only a large sample holds both a release and its prerelease. */
    enum { SAMPLED = 64, SAMPLED_FOR_VERSIONS = 1500 };
    bool warns = advisor->warnings->mode != WARNINGS_OFF, needed = warns, numeric = false;
    advisor->ordering = ordering;
    advisor->sampled =
        (ordering->stated || advisor->request.header) && !advisor->request.asks ? SAMPLED : 0;
    for (size_t i = 0; i < ordering->stated; i++) {
        needed |= cares_for_key(advisor, &ordering->keys[i]);
        numeric |= ordering->keys[i].order->numeric;
        if (ordering->keys[i].order == &order_version)
            advisor->sampled = SAMPLED_FOR_VERSIONS;
    }
    plan_field_counts(advisor);
    advisor->said_of_keys = allocate(ordering->stated, sizeof(unsigned));
    advisor->drops = (Drops){.lock = PTHREAD_MUTEX_INITIALIZER};
    advisor->watcher = (Watcher){.context = advisor,
                                 .inspect = inspect_block,
                                 .cares_for = cares_for_key,
                                 .doubt = inspect_key,
                                 .disorder = warns ? note_disorder : NULL,
                                 .arrive = advise_on_block,
                                 .drop = warns && numeric && ordering->unique ? note_drop : NULL};
    return needed ? &advisor->watcher : NULL;
}

void advise_now(Advisor *advisor)
{
    diagnose(advisor);
    Buffer line = {0};
    Place place;
    if (advisor->watcher.drop && take_drop(&advisor->drops, &line, &place) &&
        first_time(advisor, FOUND_DROPPED))
        say_finding(advisor, FOUND_DROPPED, buffer_span(&line), place, line.at);
    buffer_free(&line);
}

void advise_on_header(Advisor *advisor, Span header, const char *path)
{
    for (const char *at = header.at; (at = memchr(at, '\r', (size_t)(span_end(header) - at))); at++)
        if (at + 1 < span_end(header) && at[1] != '\n' && advisor->framing->delimiter == '\n' &&
            first_time(advisor, FOUND_LONE_CR))
            say_finding(advisor, FOUND_LONE_CR, header, (Place){path, 1}, at);
}

static bool advise_on_separator(const Advisor *advisor, Span preview)
{
    int separator = advisor->request.separator;
    if (separator == BLANK_SEPARATED || advisor->separator_seen || preview.size == 0)
        return false;
    const Span long_one = advisor->syntax->long_separator;
    const Span shown = long_one.size ? long_one : (Span){&(char){(char)separator}, 1};
    warn(advisor->warnings,
         "%s: %s lacks the separator %s, as all lines do; check -t, or let --csv find it",
         where(advisor->first_place).text,
         EXCERPT(take_until(&preview, advisor->framing->delimiter)), EXCERPT(shown));
    return true;
}

void advise_at_end(Advisor *advisor, Span preview)
{
    advise_now(advisor);
    advise_on_last_rows(advisor);
    advise_on_absent_keys(advisor, preview);
    if (!advise_on_separator(advisor, preview) && !is_garbled(advisor))
        advise_on_fields(advisor);

    drops_free(&advisor->drops);
    sample_free(&advisor->sample);
    free(advisor->said_of_keys);
}
