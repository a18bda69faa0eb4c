/*
 * JSON Lines: each line is one value, and a key is a path into it, such as items.0.price. No tree
 * is built. One recursive descent passes over a value, checks its grammar, and notes on the way
 * what lies at the end of the path.
 */
#include "record/json.h"

#include "order/take.h"

#include <stdio.h>

enum { NESTING_LIMIT = SHRINKABLE(1000, 20) };

typedef struct {
    const char *end;    /* of the line */
    Span found;         /* what the path leads to */
    const char *number; /* the last place where one was expected */
    size_t depth;
} Walk;

/* The skip_ functions return the end of what starts at `at`, or NULL if that is malformed. */

INLINE const char *skip_space(const char *at, const char *end)
{
    while (UNLIKELY(*at <= ' ') && at < end && is_one_of(*at, " \t\r\n"))
        at++;
    return at;
}

static const char *skip_escape(const char *at, const char *end)
{
    const Span rest = span_between(at + 1, end);
    if (byte_at(rest, 0) == 'u')
        return hex_digits_at(span_after(rest, 1)) >= 4 ? at + 6 : NULL;
    return is_one_of(byte_at(rest, 0), "\"\\/bfnrt") ? at + 2 : NULL;
}

INLINE const char *skip_string(const char *at, const char *end)
{
    for (at++; at && at < end;) {
        uint32_t stops = mask_bits16(are_equal(at, '"') | are_equal(at, '\\') | (load16(at) < ' '));
        at += stops ? __builtin_ctz(stops) : 16;
        if (stops && at < end && *at == '"')
            return at + 1;
        if (stops)
            at = at < end && *at == '\\' ? skip_escape(at, end) : NULL;
    }
    return NULL;
}

INLINE const char *skip_some_digits(const char *at, const char *end)
{
    return at < end && is_digit(*at) ? skip_digits(at, end) : NULL;
}

INLINE const char *skip_number(const char *at, const char *end)
{
    at += *at == '-';
    at = at < end && *at == '0' ? at + 1 : skip_some_digits(at, end);
    if (at && at < end && *at == '.')
        at = skip_some_digits(at + 1, end);
    if (at && at < end && (*at == 'e' || *at == 'E'))
        at = skip_some_digits(at + 1 + (at[1] == '+' || at[1] == '-'), end);
    return at;
}

INLINE const char *skip_word(const char *at, const char *end, const char *word)
{
    return span_starts_with(span_between(at, end), span_of(word)) ? at + strlen(word) : NULL;
}

static const char *skip_container(Walk *, const char *at, Span path);

/* The path is what is left of it from this value on. Its `at` is NULL if it leads elsewhere. */
INLINE const char *skip_value(Walk *walk, const char *at, Span path)
{
    const char *end = walk->end, *after;
    if (at == end)
        return NULL;
    switch (*at) {
    case '"': after = skip_string(at, end); break;
    case '{':
    case '[': after = skip_container(walk, at, path.size ? path : (Span){0}); break;
    case 't': after = skip_word(at, end, "true"); break;
    case 'f': after = skip_word(at, end, "false"); break;
    case 'n': after = skip_word(at, end, "null"); break;
    default: after = skip_number(walk->number = at, end);
    }
    if (path.at && path.size == 0 && after)
        walk->found = span_between(at, after);
    return after;
}

/* What is left of the path below the member of that name. A name may itself hold dots. */
INLINE Span path_below(Span path, Span name)
{
    if (name.size > path.size || (name.size < path.size && path.at[name.size] != '.') ||
        (name.size && *name.at != *path.at) || !span_starts_with(path, name))
        return (Span){0};
    return span_after(path, min_size(name.size + 1, path.size));
}

__attribute__((noinline)) static Span path_below_escaped(Span path, Span quoted_name)
{
    SCRATCH(scratch);
    return path_below(path, json_unquote(quoted_name, &scratch));
}

__attribute__((noinline)) static Span path_below_index(Span path, size_t index)
{
    char digits[24];
    return path_below(path, (Span){digits, (size_t)snprintf(digits, sizeof digits, "%zu", index)});
}

/* Passes the name and the colon of a member, and narrows the path to it. */
INLINE const char *skip_name(const char *at, const char *end, Span *path)
{
    const char *after = at < end && *at == '"' ? skip_string(at, end) : NULL;
    if (!after)
        return NULL;
    if (path->at)
        *path = UNLIKELY(find_byte_before(at, after, '\\') < after)
                    ? path_below_escaped(*path, span_between(at, after))
                    : path_below(*path, span_between(at + 1, after - 1));
    at = skip_space(after, end);
    return at < end && *at == ':' ? skip_space(at + 1, end) : NULL;
}

static const char *skip_container(Walk *walk, const char *at, Span path)
{
    const char *const end = walk->end, closing = *at == '{' ? '}' : ']';
    if (++walk->depth > NESTING_LIMIT)
        return NULL;
    at = skip_space(at + 1, end);

    for (size_t i = 0; at == end || *at != closing; i++) {
        if (i && (at == end || *at != ','))
            return NULL;
        at = i ? skip_space(at + 1, end) : at;
        Span below = path;
        if (closing == '}')
            at = skip_name(at, end, &below);
        else if (path.at && is_digit(*path.at))
            below = path_below_index(path, i);
        else
            below = (Span){0};
        if (!at || !(at = skip_value(walk, at, below)))
            return NULL;
        at = skip_space(at, end);
    }
    walk->depth--;
    return at + 1;
}

/* False unless the line is one value, or blank. */
static bool walk_line(Walk *walk, Span line, Span path)
{
    *walk = (Walk){.end = span_end(line)};
    const char *at = skip_space(line.at, walk->end);
    return at == walk->end ||
           ((at = skip_value(walk, at, path)) && skip_space(at, walk->end) == walk->end);
}

static const char *problem_of(Span line)
{
    Walk walk;
    if (walk_line(&walk, line, (Span){0}))
        return NULL;
    if (walk.depth > NESTING_LIMIT)
        return "is nested more than 1,000 levels deep, which --json refuses; flatten it";
    Span number =
        walk.number ? span_between(walk.number + (*walk.number == '-'), walk.end) : span_of("");
    if (span_starts_with(number, span_of("NaN")) || span_starts_with(number, span_of("Infinity")))
        return "is no JSON value, as JSON lacks NaN and Infinity; write null there";
    if (walk.depth == 0 && count_byte(trimmed(line), '\r'))
        return "has a CR where a line should end; convert the file with tr '\\r' '\\n'";
    return walk.depth && strchr("{[,", span_end(trimmed(line))[-1])
               ? "is only the start of a JSON value, and --json wants one on each line; convert "
                 "the file with jq -c, or an array of records with jq -c '.[]'"
               : "is no JSON value; mend or remove that line, or leave out --json";
}

/* Of two members with one name the last counts, as with jq and most other programs. */
static Span locate_value(const Key *key, Span line)
{
    Walk walk;
    bool found = walk_line(&walk, line, key->path) && walk.found.at;
    return found && *walk.found.at != 'n' ? walk.found : absent_key;
}

static Locator *locator_for(const Key *key)
{
    (void)key;
    return locate_value;
}

static Span whole_line(const Syntax *syntax, Span *rest)
{
    (void)syntax;
    Span line = *rest;
    *rest = (Span){0};
    return line;
}

static Span unquote(const Syntax *syntax, Span value, Scratch *scratch)
{
    (void)syntax;
    return json_unquote(value, scratch);
}

const RecordFormat format_json = {
    .option = "--json",
    .locator_for = locator_for,
    .next_field = whole_line,
    .unquote = unquote,
    .problem_of = problem_of,
    .own_order = &order_json,
    .has_cells = true,
};

/* Of an array, only the first element is listed. */
static void list_paths(Span value, Buffer *path, Buffer *list)
{
    const char *const end = span_end(value), *at = skip_space(value.at + 1, end);
    const size_t parent_size = path->size;
    if ((*value.at != '{' && *value.at != '[') || at == end - 1) {
        if (path->size && *value.at != 'n') {
            buffer_append(list, span_of(list->size ? ", " : ""));
            buffer_append(list, buffer_span(path));
        }
        return;
    }
    for (; at < end; at = *value.at == '{' ? skip_space(skip_space(at, end) + 1, end) : end) {
        SCRATCH(scratch);
        Span name = span_of("0");
        if (*value.at == '{') {
            name = json_unquote(span_between(at, skip_string(at, end)), &scratch);
            at = skip_name(at, end, &(Span){0});
        }
        assert(at); /* the value is well-formed */
        const Span member = span_between(at, skip_value(&(Walk){end}, at, (Span){0}));
        buffer_append(path, span_of(parent_size ? "." : ""));
        buffer_append(path, name);
        list_paths(member, path, list);
        path->size = parent_size;
        at = span_end(member);
    }
}

void json_list_paths(Span line, Buffer *list)
{
    Walk walk;
    Buffer path = {0};
    if (walk_line(&walk, line, span_of("")) && walk.found.at)
        list_paths(walk.found, &path, list);
    buffer_free(&path);
}
