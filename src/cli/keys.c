/* Key definitions: F[.C][OPTS][,F[.C][OPTS]], NAME[:OPTS], either with :WORD[:OPTS], and the old
 * +POS -POS. */
#include "cli/cli.h"
#include "cli/values.h"

static const char *scan_modifiers(const char *text, Dialect dialect, KeySpec *key,
                                  Position *position)
{
    for (;; text++) {
        if (*text == 'b')
            position->skip_blanks = true;
        else if (modifier_bit(*text) && (dialect == OF_QXSORT || *text != 'N'))
            key->modifiers |= modifier_bit(*text);
        else
            return text;
    }
}

/* Reads F[.C], and leaves C as it is if it is not given. */
static const char *scan_position(const char *text, size_t *field, size_t *offset)
{
    text = scan_count(text, field);
    return text && *text == '.' ? scan_count(text + 1, offset) : text;
}

static const char *parse_positions(const char *text, Dialect dialect, KeySpec *key)
{
    static const char *const malformed = "write it as F[.C][OPTS][,F[.C][OPTS]], such as 2,2n";
    size_t field, offset = 1;

    if (!(text = scan_position(text, &field, &offset)))
        return malformed;
    if (field == 0 || offset == 0)
        return "fields and characters count from 1";
    key->start = (Position){field - 1, offset - 1};
    text = scan_modifiers(text, dialect, key, &key->start);

    if (*text == ',') {
        if (!(text = scan_position(text + 1, &field, &key->end.offset)))
            return malformed;
        if (field == 0)
            return "fields count from 1";
        key->end.field = field - 1;
        text = scan_modifiers(text, dialect, key, &key->end);
    }
    return *text ? malformed : NULL;
}

/* What follows the last colon is part of the name, unless it is all modifiers. */
static void parse_column(const char *text, KeySpec *key)
{
    const char *colon = strrchr(text, ':');
    *key = WHOLE_LINE_SPEC;
    if (!colon || *scan_modifiers(colon + 1, OF_QXSORT, key, &key->start)) {
        *key = WHOLE_LINE_SPEC;
        colon = text + strlen(text);
    }
    key->column = string_printf("%.*s", (int)(colon - text), text);
}

/* Finds :WORD or :WORD:OPTS at the end of the text, and returns where that starts, or NULL. */
static const char *find_word(const char *text, KeySpec *key)
{
    for (const char *colon = text; (colon = strchr(colon, ':')); colon++)
        for (const Order *const *order = worded_orders; order < worded_orders + WORDED_ORDERS;
             order++) {
            size_t size = strlen((*order)->word);
            if (colon == text || strncmp(colon + 1, (*order)->word, size) != 0)
                continue;
            *key = WHOLE_LINE_SPEC;
            const char *end = colon + 1 + size;
            if (*(*end == ':' ? scan_modifiers(end + 1, OF_QXSORT, key, &key->start) : end))
                continue;
            key->by_word = *order;
            key->modifiers |= modifier_bit((*order)->letter);
            return colon;
        }
    return NULL;
}

static KeySpec *add_fallback(KeySpec *key, KeySpec fallback)
{
    key->fallback = allocate(1, sizeof fallback);
    *key->fallback = fallback;
    return key->fallback;
}

/* The text may be a column's whole name, a name and a word, or positions and a word. */
const char *parse_key(const char *text, Dialect dialect, KeySpec *key)
{
    *key = WHOLE_LINE_SPEC;
    const char *problem = parse_positions(text, dialect, key), *word;
    if (!problem || dialect == OF_SORT || !*text)
        return problem;
    parse_column(text, key);

    KeySpec worded;
    if (!(word = find_word(text, &worded)))
        return problem;
    KeySpec *named = add_fallback(key, worded), placed = WHOLE_LINE_SPEC;
    named->column = string_printf("%.*s", (int)(word - text), text);
    if ((problem = parse_positions(named->column, OF_QXSORT, &placed)))
        return problem;
    placed.by_word = worded.by_word;
    placed.modifiers |= worded.modifiers;
    placed.start.skip_blanks |= worded.start.skip_blanks;
    add_fallback(named, placed);
    return NULL;
}

void key_without_names(KeySpec *key)
{
    KeySpec named = *key, *last = &named;
    while (last->fallback)
        last = last->fallback;
    *key = *last;
    key->column = NULL;
    key_free(&named);
}

void key_free(KeySpec *key)
{
    if (key->fallback)
        key_free(key->fallback);
    free(key->fallback);
    free((char *)key->column);
}

const char *parse_old_start(const char *text, KeySpec *key)
{
    *key = WHOLE_LINE_SPEC;
    text = scan_position(text, &key->start.field, &key->start.offset);
    return text && !*scan_modifiers(text, OF_SORT, key, &key->start) ? NULL
                                                                     : "write it as +F[.C][OPTS]";
}

const char *parse_old_end(const char *text, KeySpec *key)
{
    Position *end = &key->end;
    text = scan_position(text, &end->field, &end->offset);
    if (end->offset == 0 && end->field > 0) /* it names the first field that is left out */
        end->field--;
    return text && !*scan_modifiers(text, OF_SORT, key, end) ? NULL : "write it as -F[.C][OPTS]";
}
