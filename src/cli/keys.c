/* Key definitions: F[.C][OPTS][,F[.C][OPTS]], NAME[:OPTS], and the old +POS -POS. */
#include "cli/cli.h"
#include "cli/values.h"

static const char *scan_modifiers(const char *text, bool extended, KeySpec *key, Position *position)
{
    for (;; text++) {
        if (*text == 'b')
            position->skip_blanks = true;
        else if (modifier_bit(*text) && (extended || *text != 'N'))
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

static const char *parse_positions(const char *text, bool extended, KeySpec *key)
{
    static const char *const malformed = "write it as F[.C][OPTS][,F[.C][OPTS]], such as 2,2n";
    size_t field, offset = 1;

    if (!(text = scan_position(text, &field, &offset)))
        return malformed;
    if (field == 0 || offset == 0)
        return "fields and characters count from 1";
    key->start = (Position){field - 1, offset - 1};
    text = scan_modifiers(text, extended, key, &key->start);

    if (*text == ',') {
        if (!(text = scan_position(text + 1, &field, &key->end.offset)))
            return malformed;
        if (field == 0)
            return "fields count from 1";
        key->end.field = field - 1;
        text = scan_modifiers(text, extended, key, &key->end);
    }
    return *text ? malformed : NULL;
}

/* What follows the last colon is part of the name, unless it is all modifiers. */
static void parse_column(const char *text, KeySpec *key)
{
    const char *colon = strrchr(text, ':');
    *key = WHOLE_LINE_SPEC;
    if (!colon || *scan_modifiers(colon + 1, true, key, &key->start)) {
        *key = WHOLE_LINE_SPEC;
        colon = text + strlen(text);
    }
    key->column = string_printf("%.*s", (int)(colon - text), text);
}

const char *parse_key(const char *text, bool extended, KeySpec *key)
{
    *key = WHOLE_LINE_SPEC;
    const char *problem = parse_positions(text, extended, key);
    if (problem && extended && *text)
        parse_column(text, key);
    return problem;
}

const char *parse_old_start(const char *text, KeySpec *key)
{
    *key = WHOLE_LINE_SPEC;
    text = scan_position(text, &key->start.field, &key->start.offset);
    return text && !*scan_modifiers(text, false, key, &key->start) ? NULL
                                                                   : "write it as +F[.C][OPTS]";
}

const char *parse_old_end(const char *text, KeySpec *key)
{
    Position *end = &key->end;
    text = scan_position(text, &end->field, &end->offset);
    if (end->offset == 0 && end->field > 0) /* it names the first field that is left out */
        end->field--;
    return text && !*scan_modifiers(text, false, key, end) ? NULL : "write it as -F[.C][OPTS]";
}
