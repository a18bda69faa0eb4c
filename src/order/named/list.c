/*
 * list: the order in which the user has listed the values, such as low, medium, high.
 *
 * A hash table gives each value its rank. Other values come last, and by their bytes among
 * themselves, so that equal ones stay together and -u keeps one of each.
 */
#include "order/named/list.h"

#include "base/line_table.h"
#include "order/named/value.h"

struct ValueList {
    LineTable ranks, folded_ranks; /* from 1; the second is in upper case, for keys under -f */
    size_t longest;
    bool has_blanks; /* in some value */
};

/* A value that is listed twice keeps its first place. */
static void enter_once(LineTable *ranks, const Buffer *value)
{
    LineEntry *entry = line_table_enter(ranks, buffer_span(value));
    entry->value = entry->value ? entry->value : ranks->count;
}

static void add_value(ValueList *list, const Conventions *locale, Span value)
{
    Buffer copy = {0}; /* which has the SLACK that hashing reads into */
    buffer_append(&copy, trimmed(value));
    list->longest = max_size(list->longest, copy.size);
    enter_once(&list->ranks, &copy);
    for (char *at = copy.at; at < copy.at + copy.size; at++) {
        list->has_blanks |= (uint8_t)*at <= ' ';
        *at = locale->upper[(uint8_t)*at];
    }
    enter_once(&list->folded_ranks, &copy);
    buffer_free(&copy);
}

ValueList *list_from_option(const Syntax *syntax, const char *values)
{
    ValueList *list = allocate(1, sizeof *list);
    for (Span rest = span_of(values); rest.size;)
        add_value(list, &syntax->locale, take_until(&rest, ','));
    return list;
}

/* A tab always ends the field, so that one index file serves inputs with any separator. */
static Span first_field(const Syntax *syntax, Span line, Scratch *scratch)
{
    Span field = take_until(&line, '\t');
    if (has_cells(syntax) ? syntax->separator == BLANK_SEPARATED : span_end(field) < line.at)
        return field;
    field = next_field(syntax, &field);
    return syntax->format->unquote ? syntax->format->unquote(syntax, field, scratch) : field;
}

ValueList *list_from_file(const Syntax *syntax, const char *path, Decoding decoding,
                          Warnings *warnings)
{
    Source source;
    source_open(&source, path);
    if (!decoding.raw)
        source_decompress(&source, 0, (Complaints){.warnings = warnings});
    source_decode(&source, decoding);

    ValueList *list = allocate(1, sizeof *list);
    Span rest = source_peek_all(&source);
    const char delimiter = memchr(rest.at, '\0', rest.size) ? '\0' : '\n';
    SCRATCH(scratch);
    while (rest.size) {
        Span value = trimmed(first_field(syntax, take_until(&rest, delimiter), &scratch));
        if (value.size)
            add_value(list, &syntax->locale, value);
    }
    source_close(&source);
    if (list->ranks.count == 0)
        die("%s has no values; give --list-from a file with one on each line", SOURCE_NAME(path));
    return list;
}

void list_free(ValueList *list)
{
    if (list) {
        line_table_free(&list->ranks);
        line_table_free(&list->folded_ranks);
    }
    free(list);
}

typedef struct {
    Span text;
    uint64_t rank; /* 0 if it is not listed */
} Value;

static Value look_up(const Key *key, Span text)
{
    const ValueList *list = key->syntax->list;
    const LineEntry *entry = line_table_find(key->fold ? &list->folded_ranks : &list->ranks, text);
    return (Value){text, entry ? entry->value : 0};
}

/* The key's first cell. Where blanks separate the fields, as many words as match a listed value. */
static Value read_value(const Key *key, Span text)
{
    const ValueList *list = key->syntax->list;
    assert(list);
    text = trimmed(first_cell(key->syntax, text));
    if (has_cells(key->syntax))
        return look_up(key, text);
    if (!list->has_blanks)
        return look_up(key, token_at(text));

    Value value = {0};
    for (size_t size = min_size(text.size, list->longest) + 1; size-- && !value.rank;)
        if ((uint8_t)byte_at(text, size) <= ' ')
            value = look_up(key, (Span){text.at, size});
    return value.rank ? value : (Value){text};
}

static int compare(const Key *key, Span a, Span b)
{
    Value x = read_value(key, a), y = read_value(key, b);
    if (x.rank && y.rank)
        return THREE_WAY(x.rank, y.rank);
    return x.rank || y.rank ? compare_gaps(key, !x.rank, !y.rank)
                            : order_bytes.compare(key, x.text, y.text);
}

/* A listed value has a byte between those of gaps, and then its rank. Another has its text. */
static NormalizedKey normalize(const Key *key, Span text, char *room, size_t wanted)
{
    Value value = read_value(key, text);
    if (value.rank) {
        assert(value.rank <= UINT32_MAX); /* a LineTable holds no more */
        store_big(room, SIGN_BYTE | value.rank << 24);
        return (NormalizedKey){room, 5};
    }
    size_t size = min_size(value.text.size, wanted);
    normalize_gap(key, room);
    memcpy(room + 1, value.text.at, size);
    return (NormalizedKey){room, (uint32_t)size + 1, .cut = size < value.text.size,
                           .doubtful = true};
}

static ParseResult parse(const Key *key, Span text)
{
    Value value = read_value(key, text);
    return value.rank ? (ParseResult){HAS_VALUE, span_end(value.text)}
                      : (ParseResult){NO_VALUE, text.at};
}

static const char *reading_end(const Key *key, Span text)
{
    return span_end(read_value(key, text).text);
}

const Order order_list = {
    .compare = compare,
    .normalize = normalize,
    .reading_end = reading_end,
    .parse = parse,
    .word = "list",
    .noun = "listed value",
    .remedy = "add it to the list",
    .gaps_last = true,
};
