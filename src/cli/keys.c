/*
 * Key definitions. A key is given by its positions, F[.C][OPTS][,F[.C][OPTS]], or by a name or a
 * /REGEX/ with [:OPTS]. Each of these may have :WORD[:OPTS] for its order. There is also the old
 * +POS -POS.
 *
 * A column may be called anything, even "2,2:date". So a text is parsed into a list of readings,
 * and the first one counts whose name the header has: here the columns "2,2:date" and "2,2", and
 * last the second field.
 */
#include "cli/cli.h"

static const char *scan_modifiers(const char *text, ProgramName name, KeySpec *key,
                                  Position *position)
{
    for (;; text++) {
        if (*text == 'b')
            position->skip_blanks = true;
        else if (modifier_bit(*text) && (name == OF_QXSORT || *text != 'N'))
            key->modifiers |= modifier_bit(*text);
        else
            return text;
    }
}

/* Reads F[.C]. If there is no .C, the offset keeps its value. */
static const char *scan_position(const char *text, size_t *field, size_t *offset)
{
    text = scan_count(text, field);
    return text && *text == '.' ? scan_count(text + 1, offset) : text;
}

/* The same, where -F counts from the end of the line. */
static const char *scan_signed_position(const char *text, ProgramName name, Position *position)
{
    position->from_end = name == OF_QXSORT && text[0] == '-' && is_digit(text[1]);
    return scan_position(text + position->from_end, &position->field, &position->offset);
}

static const char *parse_positions(const char *text, ProgramName name, KeySpec *key)
{
    static const char *const malformed = "write it as F[.C][OPTS][,F[.C][OPTS]], such as 2,2n";
    Position *start = &key->start, *end = &key->end;

    start->offset = 1;
    if (!(text = scan_signed_position(text, name, start)))
        return malformed;
    if (start->field-- == 0 || start->offset-- == 0)
        return "fields and characters count from 1";
    text = scan_modifiers(text, name, key, start);

    if (*text == ',') {
        if (!(text = scan_signed_position(text + 1, name, end)))
            return malformed;
        if (end->field-- == 0)
            return "fields count from 1";
        text = scan_modifiers(text, name, key, end);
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

/* Reads a final :WORD or :WORD:OPTS into `key`. Returns where it starts, or NULL. */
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

/* Makes the list of the text's readings as a name, and returns the last, whose name is shortest. */
static KeySpec *parse_names(const char *text, KeySpec *key)
{
    KeySpec worded;
    const char *word = find_word(text, &worded);
    parse_column(text, key);
    if (!word)
        return key;
    worded.column = string_printf("%.*s", (int)(word - text), text);
    return add_fallback(key, worded);
}

/* Reads the name as a regex or as positions, and keeps the order and the modifiers. */
static const char *parse_unnamed(const char *text, const KeySpec *named, KeySpec *key)
{
    const char *problem = NULL;
    *key = WHOLE_LINE_SPEC;
    if (*text == '/')
        key->regex = regex_create(named->column, &problem);
    else
        problem = parse_positions(named->by_word ? named->column : text, OF_QXSORT, key);
    key->by_word = named->by_word;
    key->modifiers |= named->modifiers;
    key->start.skip_blanks |= named->start.skip_blanks;
    return problem;
}

const char *parse_key(const char *text, ProgramName name, KeySpec *key)
{
    *key = WHOLE_LINE_SPEC;
    const char *problem = parse_positions(text, name, key);
    /* What GNU sort takes as positions is never a name. */
    if (name == OF_QXSORT && *text && (problem || key->start.from_end || key->end.from_end)) {
        KeySpec *named = parse_names(text, key), unnamed;
        if (!(problem = parse_unnamed(text, named, &unnamed)))
            add_fallback(named, unnamed);
    }
    key->text = text;
    return problem;
}

/* Frees all readings but the last. */
static void keep_last_reading(KeySpec *key)
{
    while (key->fallback) {
        /* NOLINTNEXTLINE(clang-analyzer-unix.Malloc): it misses that `*key = next` renews this */
        const KeySpec next = *key->fallback;
        free(key->fallback);
        free((char *)key->column);
        *key = next;
    }
}

void key_without_names(KeySpec *key)
{
    keep_last_reading(key);
    free((char *)key->column);
    key->column = NULL;
}

void key_as_path(KeySpec *key)
{
    const char *text = key->text, *problem;
    if (!text)
        die("--json has no positions such as +1; give --key a path, such as user.name");
    const bool of_per = key->of_per;
    key_free(key);
    if (*text != '/')
        parse_names(text, key);
    else if ((problem = parse_key(text, OF_QXSORT, key)))
        die("%s cannot be %s; %s", of_per ? "--per" : "--key (-k)", QUOTE(text), problem);
    keep_last_reading(key);
    key->of_per = of_per;
    SWAP(key->path, key->column);
}

void key_free(KeySpec *key)
{
    key_without_names(key);
    free((char *)key->path);
    regex_free(key->regex);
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
