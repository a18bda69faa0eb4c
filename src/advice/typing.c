#include "advice/typing.h"

#include "order/take.h"

#include <stdarg.h>
#include <stdio.h>

Phrase phrase(const char *format, ...)
{
    Phrase made;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(made.text, sizeof made.text, format, arguments);
    va_end(arguments);
    return made;
}

/* `offset` is as the user counts it, and 0 for none. */
static Phrase type_position(Position position, size_t offset)
{
    return phrase("%s%zu%s%s", position.from_end ? "-" : "", position.field + 1,
                  offset ? phrase(".%zu", offset).text : "", position.skip_blanks ? "b" : "");
}

static Phrase type_positions(const KeySpec *key)
{
    const Phrase start = type_position(key->start, key->start.offset + (key->start.offset > 0));
    return key->end.field == LINE_END
               ? start
               : phrase("%s,%s", start.text, type_position(key->end, key->end.offset).text);
}

static Phrase type_definition(const KeySpec *key)
{
    const char *name = key_name(key);
    const Order *order = key->by_word;
    char letters[MODIFIERS_LIMIT + 1] = "", *end = letters;
    if (name && key->start.skip_blanks)
        *end++ = 'b';
    for (const char *letter = MODIFIER_LETTERS; *letter; letter++)
        if (key->modifiers & modifier_bit(*letter) && !(order && order->letter == *letter))
            *end++ = *letter;
    /* A column called 2020 needs the colon even without letters, or it would be a field number. */
    const bool colon = *letters ? name || order : key->column && !order && is_digit(*key->column);
    return phrase("%s%s%s%s%s", name ? name : type_positions(key).text, order ? ":" : "",
                  order ? order->word : "", colon ? ":" : "", letters);
}

Phrase type_key(const KeySpec *key)
{
    const Phrase bare = type_definition(key);
    Buffer quoted = {0};
    bool plain = true;
    for (const char *at = bare.text; *at; at++) {
        plain &=
            is_letter(*at) || is_digit(*at) || (uint8_t)*at >= 0x80 || strchr("_.,:%+/@-", *at);
        buffer_append(&quoted, *at == '\'' ? span_of("'\\''") : (Span){at, 1});
    }
    const Phrase typed = phrase(plain ? "%s=%.*s" : "%s='%.*s'", key->of_per ? "--per" : "--key",
                                (int)quoted.size, quoted.at);
    buffer_free(&quoted);
    return typed;
}

Phrase type_keys(const KeySpec *keys, size_t count)
{
    assert(count > 0);
    Phrase all = type_key(keys);
    for (size_t i = 1; i < count; i++)
        all = phrase("%s %s", all.text, type_key(&keys[i]).text);
    return all;
}

KeySpec as_text(KeySpec key, const KeySpec *global)
{
    key.modifiers &= modifier_bit('r');
    key.by_word = NULL;
    key.start.skip_blanks = is_plain_spec(&key) && !is_plain_spec(global);
    return key;
}

KeySpec with_order(KeySpec key, const Order *order)
{
    key.modifiers = (key.modifiers & modifier_bit('r')) | modifier_bit(order->letter);
    key.by_word = order;
    return key;
}
