#include "advice/sample.h"

#include "advice/remainder.h"
#include "order/loose.h"

enum {
    SURVEY_LIMIT = SHRINKABLE(MIB, 8 * KIB),
    SHORT_LINE = 2 * KIB, /* longer lines are copied only while there is room */
    LONG_DOUBTS = 8,      /* but this many are copied anyway, if their keys are doubtful */
    SHAPES = 2048,        /* of the text that a key leaves unread; see kind_of_doubt */
    DOUBT_KINDS = 4 * SHAPES,
};

typedef struct Sampler {
    size_t blocks;
    size_t room;        /* bytes left for long lines of the sample */
    size_t survey_left; /* bytes of the input that are still to be surveyed */
    size_t long_doubts;
    uint64_t surveyed; /* the bits of those keys */
    LineTable values;  /* of surveyed keys, each with a bit for every key that has had it */
    _Atomic uint64_t doubts_seen[DOUBT_KINDS / 64]; /* a bit for each kind that the sample has */
} Sampler;

/* Text is suspected of holding numbers or dates only where it is a column of a table. */
bool is_surveyed(const Advisor *advisor, const Key *key)
{
    if (advisor->warnings->mode == WARNINGS_OFF || advisor->request.asks)
        return false;
    if (key->order->word)
        return key->order == &order_version || reads_first_of_fields(key);
    const KeySpec spec = spec_of(advisor, key);
    return advisor->request.key_count && (key->in_cells || key_name(&spec));
}

static uint64_t bit_of(const Advisor *advisor, const Key *key)
{
    return UINT64_C(1) << (key - advisor->ordering->keys) % 64;
}

void exempt_from_survey(Advisor *advisor, const Key *key)
{
    Sampler *sampler = advisor->sampler;
    sampler->surveyed &= ~bit_of(advisor, key);
    sampler->survey_left = sampler->surveyed ? sampler->survey_left : 0;
}

void sample_plan(Advisor *advisor)
{
    /* A line that is kept and diagnosed can take many times its own size. */
    enum { SHARE_OF_MEMORY = 32 };
    const Request *request = &advisor->request;
    Sampler *sampler = advisor->sampler = allocate(1, sizeof(Sampler));
    sampler->room = clamp_size(request->memory / SHARE_OF_MEMORY, PREVIEW_SIZE, SURVEY_LIMIT);
    FOR_KEYS (key, advisor)
        sampler->surveyed |= is_surveyed(advisor, key) ? bit_of(advisor, key) : 0;
    if (sampler->surveyed)
        sampler->survey_left = request->input_size > SURVEY_LIMIT ? PREVIEW_SIZE : sampler->room;
    advisor->survey.complete = true;
}

/*
 * Keys are doubtful in the same way if they parse with the same status, and what they leave unread
 * starts alike but for its digits. Under -n, "12K" and "900K" are of one kind, and "1M" of another.
 * Kinds may collide, but never across statuses, so the first key without a value is always new.
 */
static size_t kind_of_doubt(const Key *key, Span text, ParseResult parsed)
{
    enum { TELLING_BYTES = 4, MISSING = 3 };
    Span unread = span_between(parsed.end, span_end(text));
    unread.size = min_size(unread.size, TELLING_BYTES);
    uint32_t shape = pattern_of(unread) + (uint32_t)key->start.field * 0x9e3779b1;
    bool missing = parsed.kind == NO_VALUE && is_missing(loose_field(key->syntax, text));
    assert((int)parsed.kind < MISSING);
    return (missing ? MISSING : (size_t)parsed.kind) * SHAPES + shape / (UINT32_MAX / SHAPES + 1);
}

static bool is_seen(const Sampler *sampler, size_t kind)
{
    return atomic_load_explicit(&sampler->doubts_seen[kind / 64], memory_order_relaxed) >>
               kind % 64 &
           1;
}

void note_doubt(void *context, Block *block, const Key *key, Span line)
{
    const Advisor *advisor = context;
    SCRATCH(scratch);
    Span text = text_of(key, line, &scratch);
    ParseResult parsed = key->order->parse(key, text);
    bool refused = parsed.kind == OTHER_CONVENTION && key->order->strict;

    note(block, FOUND_DOUBT, line.at);
    if (refused)
        note(block, FOUND_REFUSED_KEY, line.at);
    else if (advisor->warnings->mode == WARNINGS_OFF ||
             is_seen(advisor->sampler, kind_of_doubt(key, text, parsed)))
        return;
    note(block, FOUND_FIRST_NEW_DOUBT, line.at);
    if (!block->found[FOUND_LAST_NEW_DOUBT] || line.at > block->found[FOUND_LAST_NEW_DOUBT])
        block->found[FOUND_LAST_NEW_DOUBT] = line.at;
}

/* Returns whether the line has a kind of doubt that was not seen before. It now counts as seen. */
static bool learn_doubts(const Advisor *advisor, Span line)
{
    bool any = false;
    SCRATCH(scratch);
    FOR_KEYS (key, advisor) {
        if (!key->order->noun || !is_doubtful(key, line))
            continue;
        Span text = text_of(key, line, &scratch);
        size_t kind = kind_of_doubt(key, text, key->order->parse(key, text));
        if (is_seen(advisor->sampler, kind))
            continue;
        advisor->sampler->doubts_seen[kind / 64] |= UINT64_C(1) << kind % 64;
        any = true;
    }
    return any;
}

/* The same for the values of surveyed keys. */
static bool learn_values(const Advisor *advisor, Span line)
{
    bool any = false;
    FOR_KEYS (key, advisor) {
        const uint64_t bit = bit_of(advisor, key);
        if (!(advisor->sampler->surveyed & bit))
            continue;
        if (reads_first_of_fields(key)) {
            any = true; /* ties are the trouble here, so repeated keys count too */
            continue;
        }
        Span value = key_text(key, line);
        if (value.size == 0)
            continue;
        LineEntry *entry = line_table_enter(&advisor->sampler->values, value);
        any |= !(entry->value & bit);
        entry->value |= bit;
    }
    return any;
}

/* The copy has the delimiter after it, as every line does. */
static void keep(Sample *sample, SampleLine kept)
{
    const Span whole = with_delimiter(kept.line);
    kept.line.at = memcpy(arena_reserve(&sample->copies, whole.size), whole.at, whole.size);
    sample->copies.at += whole.size;
    sample->lines = grow(sample->lines, sample->count, sizeof(SampleLine));
    sample->lines[sample->count++] = kept;
}

void survey_block(Advisor *advisor, const Block *block)
{
    Sampler *sampler = advisor->sampler;
    Span rest = buffer_span(&block->text);
    for (Place place = block->place; rest.size && sampler->survey_left;) {
        SampleLine next = take_placed_line(advisor->framing, &rest, &place);
        sampler->survey_left -= min_size(sampler->survey_left, next.line.size + 1);
        if (next.line.size < SURVEY_LIMIT && learn_values(advisor, next.line))
            keep(&advisor->survey, next);
    }
    advisor->survey.complete &= rest.size == 0;
}

static bool make_room(Sampler *sampler, Span line)
{
    if (line.size > SHORT_LINE && line.size > sampler->room)
        return false;
    sampler->room -= line.size > SHORT_LINE ? line.size : 0;
    return true;
}

/* Which lines of a block are sampled for their position alone. */
typedef struct {
    size_t all_below, step, end;
} Spread;

/* Ever fewer blocks take part, so that the sample grows with the logarithm of the input. */
static Spread spread_of(size_t block_number, size_t lines)
{
    enum { OF_THE_FIRST = 64, OF_A_LATER = 4, ALL_BLOCKS = 32 };
    if (block_number == 1)
        return (Spread){FIRST_LINES_SAMPLED, lines / OF_THE_FIRST + 1, lines};
    return (Spread){0, STRIDE / OF_A_LATER,
                    block_number % (block_number / ALL_BLOCKS + 1) ? 0 : STRIDE};
}

void sample_block(Advisor *advisor, const Block *block)
{
    Sampler *sampler = advisor->sampler;
    const Spread spread = spread_of(++sampler->blocks, block->totals.lines);
    const char *first_doubt = block->found[FOUND_FIRST_NEW_DOUBT],
               *last_doubt = block->found[FOUND_LAST_NEW_DOUBT];
    Span rest = buffer_span(&block->text);
    Place place = block->place;
    size_t seen = 0;

    for (size_t due = 0; rest.size; seen++) {
        const bool doubts_left = last_doubt && rest.at <= last_doubt;
        if (seen >= spread.end && !doubts_left)
            break;
        const SampleLine next = take_placed_line(advisor->framing, &rest, &place);
        const Span line = next.line;
        bool is_due = seen == due && seen < spread.end,
             is_new = doubts_left && line.at >= first_doubt && learn_doubts(advisor, line);
        if (is_due)
            due += seen < spread.all_below ? 1 : spread.step;
        if (line.at == block->found[FOUND_REFUSED_KEY] ||
            ((is_due || is_new) && make_room(sampler, line)) ||
            (is_new && sampler->long_doubts++ < LONG_DOUBTS))
            keep(&advisor->sample, next);
    }
    advisor->sample.complete = sampler->blocks == 1 && !rest.size && advisor->sample.count == seen;
}

void sample_free(Advisor *advisor)
{
    free(advisor->sample.lines);
    arena_free(&advisor->sample.copies);
    free(advisor->survey.lines);
    arena_free(&advisor->survey.copies);
    line_table_free(&advisor->sampler->values);
    free(advisor->sampler);
}
