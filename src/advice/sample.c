#include "advice/sample.h"

#include "advice/diagnosis.h"
#include "advice/remainder.h"
#include "order/loose.h"

enum {
    SURVEY_LIMIT = SHRINKABLE(MIB, 8 * KIB),
    SURVEYED_BYTES = 32,  /* of a key */
    SHORT_LINE = 2 * KIB, /* longer lines are copied only while there is room */
    LONG_DOUBTS = 8,      /* but this many are copied anyway, if their keys are doubtful */
    SHAPES = 2048,        /* of the text that a key leaves unread; see kind_of_doubt */
    DOUBT_KINDS = 4 * SHAPES,
};

/* What the keys of a text column have been like so far. */
typedef struct {
    long numbered; /* how many more of them have a digit than are words */
    uint64_t seen[SURVEYED_BYTES + 1]
                 [SURVEYED_BYTES]; /* by size and position, a bit for each byte */
} TextColumn;

typedef struct Sampler {
    size_t blocks, long_doubts;
    size_t room;          /* bytes left for long lines, and for those of the survey */
    size_t survey_left;   /* bytes of the input that are still to be surveyed */
    size_t first_lines;   /* how many more lines the survey takes whatever they hold */
    TextColumn **columns; /* for each key; NULL unless it is a text column that may hold values */
    size_t open_columns;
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

void sample_plan(Advisor *advisor)
{
    /* A line that is kept and diagnosed can take many times its own size. */
    enum { SHARE_OF_MEMORY = 32 };
    const Request *request = &advisor->request;
    Sampler *sampler = advisor->sampler = allocate(1, sizeof(Sampler));
    sampler->room = clamp_size(request->memory / SHARE_OF_MEMORY, PREVIEW_SIZE, SURVEY_LIMIT);
    sampler->survey_left = request->input_size > SURVEY_LIMIT ? PREVIEW_SIZE : sampler->room;
    sampler->columns = allocate(advisor->ordering->stated, sizeof(TextColumn *));
    advisor->sample.complete = true;
}

static void plan_survey(const Advisor *advisor, Span first_block)
{
    enum { SPAN_LINES = 512, VERSION_LINES = 4 * KIB }; /* each takes a microsecond to judge */
    Sampler *sampler = advisor->sampler;
    FOR_KEYS (key, advisor) {
        if (!is_surveyed(advisor, key))
            continue;
        if (!key->order->word) {
            sampler->columns[key - advisor->ordering->keys] = allocate(1, sizeof(TextColumn));
            sampler->open_columns++;
        } else if (key->order != &order_version) {
            sampler->first_lines = max_size(sampler->first_lines, SPAN_LINES);
        } else if (memchr(first_block.at, '-', first_block.size)) { /* as in the prerelease 1-rc1 */
            sampler->first_lines = VERSION_LINES;
        }
    }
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

/* The same for a key of a text column. Only a column that mostly has digits is of interest. */
static bool learn_bytes(TextColumn *column, Span text)
{
    if (!has_digit(text)) {
        column->numbered -= !is_missing(text);
        return false;
    }
    column->numbered++;
    const size_t size = min_size(text.size, SURVEYED_BYTES);
    uint64_t unseen = 0;
    for (size_t i = 0; i < size; i++) {
        const uint64_t bit = UINT64_C(1) << (uint8_t)text.at[i] % 64;
        unseen |= bit & ~column->seen[size][i];
        column->seen[size][i] |= bit;
    }
    return unseen && column->numbered > 0;
}

static bool learn_columns(const Advisor *advisor, Span line)
{
    enum { HOPELESS = -64 };
    Sampler *sampler = advisor->sampler;
    bool any = false;
    for (size_t i = 0; i < advisor->ordering->stated; i++) {
        TextColumn *column = sampler->columns[i];
        if (!column || column->numbered == HOPELESS)
            continue;
        any |= learn_bytes(column, key_text(&advisor->ordering->keys[i], line));
        sampler->open_columns -= column->numbered == HOPELESS;
    }
    return any;
}

static bool is_surveying(const Sampler *sampler)
{
    return sampler->survey_left && (sampler->first_lines || sampler->open_columns);
}

/* Returns whether there is room for the line. Short ones are free, unless they may be many. */
static bool make_room(Sampler *sampler, Span line, size_t free_up_to)
{
    const size_t charged = line.size > free_up_to ? line.size : 0;
    if (charged > sampler->room)
        return false;
    sampler->room -= charged;
    return true;
}

/* Returns whether the survey wants the line, and marks it if that is for being unusual. */
static bool survey_line(const Advisor *advisor, SampleLine *next)
{
    Sampler *sampler = advisor->sampler;
    const bool early = sampler->first_lines > 0;
    sampler->first_lines -= early;
    sampler->survey_left -= min_size(sampler->survey_left, next->line.size + 1);
    next->unusual = learn_columns(advisor, next->line) && !early;
    return early || next->unusual;
}

/* The copy has the delimiter after it, as every line does. */
static void keep(Sample *sample, SampleLine kept)
{
    kept.line.at = copy_into(&sample->copies, with_delimiter(kept.line)).at;
    sample->lines = grow(sample->lines, sample->count, sizeof(SampleLine));
    sample->lines[sample->count++] = kept;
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
    if (sampler->blocks == 0)
        plan_survey(advisor, buffer_span(&block->text));
    const Spread spread = spread_of(++sampler->blocks, block->totals.lines);
    const char *first_doubt = block->found[FOUND_FIRST_NEW_DOUBT],
               *last_doubt = block->found[FOUND_LAST_NEW_DOUBT];
    Span rest = buffer_span(&block->text);
    Place place = block->place;

    for (size_t seen = 0, due = 0; rest.size; seen++) {
        const bool doubts_left = last_doubt && rest.at <= last_doubt;
        if (seen >= spread.end && !doubts_left && !is_surveying(sampler))
            break;
        SampleLine next = take_placed_line(advisor->framing, &rest, &place);
        const Span line = next.line;
        const bool is_due = seen == due && seen < spread.end,
                   is_new = doubts_left && line.at >= first_doubt && learn_doubts(advisor, line),
                   is_wanted = is_surveying(sampler) && survey_line(advisor, &next);
        if (is_due)
            due += seen < spread.all_below ? 1 : spread.step;
        next.unusual &= !is_due;
        if (line.at == block->found[FOUND_REFUSED_KEY] ||
            ((is_due || is_new || is_wanted) &&
             make_room(sampler, line, is_due || is_new ? SHORT_LINE : 0)) ||
            (is_new && sampler->long_doubts++ < LONG_DOUBTS))
            keep(&advisor->sample, next);
        else
            advisor->sample.complete = false;
    }
    advisor->sample.complete &= rest.size == 0;
}

void sample_free(Advisor *advisor)
{
    free(advisor->sample.lines);
    arena_free(&advisor->sample.copies);
    for (size_t i = 0; i < advisor->ordering->stated; i++)
        free(advisor->sampler->columns[i]);
    free(advisor->sampler->columns);
    free(advisor->sampler);
}
