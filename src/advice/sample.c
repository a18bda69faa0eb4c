/*
 * Advice on keys and columns is drawn from copies of some lines, as the input itself is sorted away
 * or spilled. A line gets into this sample for one of three reasons.
 *
 * 1. Its position. Some dozens of lines from the first block and a few from later ones show what is
 *    common.
 * 2. A new kind of doubt, which the key's order reports from anywhere in the input. So a single
 *    "1M" among a million lines such as "900K" is in the sample.
 * 3. The survey, for keys that never look doubtful, and whose fault shows only in a pair of lines.
 *    For -V and for keys such as -k2,3n it takes all of the first lines. In a text column it looks
 *    at every line of an input of up to a megabyte, and takes those with a character that no key of
 *    their length has had in that position: a 7 among 10 to 99, or 15.01. among days of February.
 */
#include "advice/advisor.h"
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
    bool surveyed;
    long numbered; /* how many more of them have a digit than are words */
    /* For each size of key and each position in it, a bit for each byte that was there. */
    uint64_t seen[SURVEYED_BYTES + 1][SURVEYED_BYTES];
} TextColumn;

typedef struct Sampler {
    size_t blocks, long_doubts;
    size_t room;        /* bytes left for long lines, and for those of the survey */
    size_t survey_left; /* bytes of the input that are still to be surveyed */
    size_t first_lines; /* how many more lines the survey takes whatever they hold */
    atomic_bool doubts_seen[DOUBT_KINDS];
    TextColumn columns[]; /* one for each key */
} Sampler;

/* Text is suspected of holding numbers or dates only where it is a column of a table. */
bool is_surveyed(const Advisor *advisor, const Key *key)
{
    if (!warns(advisor) || advisor->request.asks)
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
    Sampler *sampler = advisor->sampler =
        allocate(1, sizeof(Sampler) + advisor->ordering->stated * sizeof(TextColumn));
    sampler->room = clamp_size(request->memory / SHARE_OF_MEMORY, PREVIEW_SIZE, SURVEY_LIMIT);
    sampler->survey_left = request->input_size > SURVEY_LIMIT ? PREVIEW_SIZE : sampler->room;
    advisor->sample.complete = true;
}

static void plan_survey(const Advisor *advisor, Span first_block)
{
    enum { SPAN_LINES = 512, VERSION_LINES = 4 * KIB }; /* each takes a microsecond to judge */
    Sampler *sampler = advisor->sampler;
    FOR_KEYS (key, advisor) {
        if (!is_surveyed(advisor, key))
            continue;
        if (!key->order->word)
            sampler->columns[index_of(advisor, key)].surveyed = true;
        else if (key->order != &order_version)
            sampler->first_lines = max_size(sampler->first_lines, SPAN_LINES);
        else if (count_byte(first_block, '-')) /* as in the prerelease 1-rc1 */
            sampler->first_lines = VERSION_LINES;
    }
}

/*
 * Keys are doubtful in the same way if they parse with the same status, and what they leave unread
 * starts alike but for its digits. Under -n, "12K" and "900K" are of one kind, and "1M" of another.
 * Kinds may collide, but never across statuses, so the first key without a value is always new.
 */
static size_t kind_of_doubt(const Key *key, Span line)
{
    enum { TELLING_BYTES = 4, MISSING = 3 };
    SCRATCH(scratch);
    const Span text = text_of(key, line, &scratch);
    const ParseResult parsed = key->order->parse(key, text);
    Span unread = span_between(parsed.end, span_end(text));
    unread.size = min_size(unread.size, TELLING_BYTES);
    uint32_t shape = pattern_of(unread) + (uint32_t)key->start.field * 0x9e3779b1;
    bool missing = parsed.kind == NO_VALUE && is_missing(loose_field(key->syntax, text));
    assert((int)parsed.kind < MISSING);
    return (missing ? MISSING : (size_t)parsed.kind) * SHAPES + shape / (UINT32_MAX / SHAPES + 1);
}

void note_doubt(void *context, Block *block, const Key *key, Span line)
{
    const Advisor *advisor = context;
    const size_t kind = kind_of_doubt(key, line);
    note(block, FOUND_DOUBT, line.at);
    if (key->order->strict && kind / SHAPES == OTHER_CONVENTION)
        note(block, FOUND_REFUSED_KEY, line.at);
    else if (!warns(advisor) || advisor->sampler->doubts_seen[kind])
        return;
    note(block, FOUND_FIRST_NEW_DOUBT, line.at);
    if (!block->found[FOUND_LAST_NEW_DOUBT] || line.at > block->found[FOUND_LAST_NEW_DOUBT])
        block->found[FOUND_LAST_NEW_DOUBT] = line.at;
}

/* Returns whether the line has a kind of doubt that was not seen before. It now counts as seen. */
static bool learn_doubts(const Advisor *advisor, Span line)
{
    bool any = false;
    FOR_KEYS (key, advisor)
        if (key->order->noun && is_doubtful(key, line))
            any |= !atomic_exchange(&advisor->sampler->doubts_seen[kind_of_doubt(key, line)], true);
    return any;
}

/* The same for a key of a text column. The survey gives up on a column that mostly has words. */
static bool learn_bytes(TextColumn *column, Span text)
{
    enum { HOPELESS = -64 };
    if (!has_digit(text)) {
        column->numbered -= !is_missing(text);
        column->surveyed = column->numbered > HOPELESS;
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

/* Returns whether the survey wants the line, and marks it if that is for being unusual. */
static bool survey_line(const Advisor *advisor, SampleLine *next)
{
    Sampler *sampler = advisor->sampler;
    const bool early = sampler->first_lines > 0;
    sampler->first_lines -= early;
    bool goes_on = early;
    FOR_KEYS (key, advisor) {
        TextColumn *column = &sampler->columns[index_of(advisor, key)];
        next->unusual |= column->surveyed && learn_bytes(column, key_text(key, next->line));
        goes_on |= column->surveyed;
    }
    sampler->survey_left = goes_on ? less_or_zero(sampler->survey_left, next->line.size + 1) : 0;
    next->unusual &= !early;
    return early || next->unusual;
}

/* Returns whether there is room for the line. One of up to that size takes none. */
static bool make_room(Sampler *sampler, Span line, size_t free_up_to)
{
    const size_t charged = line.size > free_up_to ? line.size : 0;
    if (charged > sampler->room)
        return false;
    sampler->room -= charged;
    return true;
}

/* The copy has the delimiter after it, as every line does. */
static void keep(Sample *sample, SampleLine kept)
{
    kept.line.at = copy_into(&sample->copies, with_delimiter(kept.line)).at;
    sample->lines = grow(sample->lines, sample->count, sizeof(SampleLine));
    sample->lines[sample->count++] = kept;
}

/* Ever fewer blocks give lines for their position, so those grow with the input's logarithm. */
void sample_block(Advisor *advisor, const Block *block)
{
    enum { OF_THE_FIRST = 64, OF_A_LATER = 4, ALL_BLOCKS = 32 };
    Sampler *sampler = advisor->sampler;
    Span rest = buffer_span(&block->text);
    const bool is_first = ++sampler->blocks == 1;
    const bool takes_part = sampler->blocks % (sampler->blocks / ALL_BLOCKS + 1) == 0;
    const size_t step = is_first ? block->totals.lines / OF_THE_FIRST + 1 : STRIDE / OF_A_LATER;
    const size_t due_end = is_first ? block->totals.lines : takes_part ? STRIDE : 0;
    const char *first_doubt = block->found[FOUND_FIRST_NEW_DOUBT],
               *last_doubt = block->found[FOUND_LAST_NEW_DOUBT];
    if (is_first)
        plan_survey(advisor, rest);

    Place place = block->place;
    Span before = {rest.at, SIZE_MAX};
    for (size_t seen = 0, due = 0; rest.size; seen++) {
        const bool doubts_left = last_doubt && rest.at <= last_doubt;
        if (seen >= due_end && !doubts_left && !sampler->survey_left)
            break;
        SampleLine next = take_placed_line(advisor->framing, &rest, &place);
        const Span line = next.line;
        const bool is_due = seen == due && seen < due_end,
                   is_new = doubts_left && line.at >= first_doubt && !same_text(before, line) &&
                            learn_doubts(advisor, line),
                   is_wanted = sampler->survey_left && survey_line(advisor, &next);
        before = line;
        if (is_due)
            due += is_first && seen < FIRST_LINES_SAMPLED ? 1 : step;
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
