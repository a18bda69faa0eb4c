/* Warns of a key such as -k2,3n, which looks like two numbers and is read as one. */
#include "advice/diagnosis.h"
#include "advice/remainder.h"
#include "advice/typing.h"

enum { FIELDS_LIMIT = 8 }; /* of a key, that are compared and given keys of their own */

/* Whether the key has a value in some line, and nothing else in any. */
static bool reads_all(const Diagnosis *diagnosis, const KeySpec *spec)
{
    const Key key = key_build(spec, diagnosis->key->syntax);
    bool any = false;
    SCRATCH(scratch);
    FOR_READINGS (r, diagnosis) {
        Span text = text_of(&key, r->source->line, &scratch);
        ParseResult parsed = key.order->parse(&key, text);
        if (!r->taken || is_missing(text))
            continue;
        if (parsed.kind != HAS_VALUE || remainder_of(text, parsed.end).size)
            return false;
        any = true;
    }
    return any;
}

/* A key for one of the later fields: in the same order, or else as a number, or else as text. */
static KeySpec spec_for_field(const Diagnosis *diagnosis, KeySpec spec, size_t field)
{
    spec.start = spec.end = (Position){field};
    KeySpec number = with_order(spec, &order_loose);
    if (reads_all(diagnosis, &spec))
        return spec;
    return reads_all(diagnosis, &number) ? number
                                         : as_text(spec, &diagnosis->advisor->request.global);
}

void advise_on_span(Advisor *advisor, Diagnosis *diagnosis)
{
    const Key *key = diagnosis->key;
    assert(reads_first_of_fields(key));
    KeySpec specs[FIELDS_LIMIT] = {spec_of(advisor, key)};
    specs->end = (Position){key->start.field};
    Key keys[FIELDS_LIMIT];
    keys[0] = key_build(specs, key->syntax);

    size_t fields = 0;
    FOR_READINGS (r, diagnosis) {
        r->taken = r->own.kind == HAS_VALUE;
        r->candidate_end = span_end(r->text);
        fields = max_size(fields, count_fields(key->syntax, r->source->line));
        if (r->taken && !key->filtered && !has_cells(key->syntax) &&
            r->own.end > span_end(key_text(keys, r->source->line)))
            return; /* the number does go on, as 1 234 may */
    }
    if (fields <= key->start.field + 1)
        return;
    fields = min_size(fields - 1, key->end.field) + 1 - key->start.field;

    /* Where not all lines are known, ties that matter must be expected. */
    bool likely = advisor->ordering->unique;
    const size_t count = min_size(fields, FIELDS_LIMIT);
    for (size_t i = 1; i < count; i++) {
        specs[i] = spec_for_field(diagnosis, *specs, key->start.field + i);
        keys[i] = key_build(&specs[i], key->syntax);
        likely |= !is_text(&keys[i]);
    }
    const Reading *r = find_inversion(diagnosis, &(Ordering){keys, count}).first;
    r = r || !likely || diagnosis->advisor->sample.complete ? r : diagnosis->readings;
    if (!r || !first_time_for_key(advisor, key, SAID_CUT_SHORT))
        return;

    warn(advisor->warnings, "%s: %s is several fields, of which %s reads only the first; %s",
         where(r->source->place).text, EXCERPT(trimmed(key_text(key, r->source->line))),
         name_of(key).text,
         count < fields ? "give each a key of its own"
                        : phrase("use %s instead", type_keys(specs, count).text).text);
}
