/* Puts a warning together, and spells keys as the options that a user would type. */
#include "advice/advisor.h"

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

void warn_at(const Advisor *advisor, Place place, Span text, const char *saying)
{
    warn(advisor->warnings, "%s: %s %s", where(place).text, EXCERPT(text), saying);
}

void warn_once(Advisor *advisor, Finding kind, Place place, Span text, const char *saying)
{
    const bool garbled = advisor->given[FOUND_GARBLED];
    if (!atomic_exchange(&advisor->given[kind], true) && !garbled)
        warn_at(advisor, place, text, saying);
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

Phrase type_key(KeySpec key)
{
    const Phrase bare = type_definition(&key);
    Phrase quoted = {""};
    bool plain = true;
    for (const char *at = bare.text; *at; at++) {
        plain &=
            is_letter(*at) || is_digit(*at) || (uint8_t)*at >= 0x80 || strchr("_.,:%+/@-", *at);
        quoted = phrase(*at == '\'' ? "%s'\\'%c" : "%s%c", quoted.text, *at);
    }
    return phrase(plain ? "%s=%s" : "%s='%s'", key.of_per ? "--per" : "--key", quoted.text);
}

KeySpec spec_of(const Advisor *advisor, const Key *key)
{
    const Request *request = &advisor->request;
    return request->key_count ? key_inherit(request->keys[index_of(advisor, key)], &request->global)
                              : request->global;
}

KeySpec with_order(KeySpec key, const Order *order)
{
    key.modifiers = (key.modifiers & modifier_bit('r')) | modifier_bit(order->letter);
    key.by_word = order;
    return key;
}

OptionName name_of(const Key *key)
{
    return key->order->word ? option_of_order(key->order) : (OptionName){"the order of text"};
}
