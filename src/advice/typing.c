#include "advice/typing.h"

#include "order/take.h"

#include <stdio.h>

static void put(Buffer *out, const char *string)
{
    buffer_append(out, span_of(string));
}

static void put_count(Buffer *out, const char *before, size_t count)
{
    char digits[24];
    (void)snprintf(digits, sizeof digits, "%s%zu", before, count);
    put(out, digits);
}

static void put_positions(Buffer *out, const KeySpec *key)
{
    put_count(out, key->start.from_end ? "-" : "", key->start.field + 1);
    if (key->start.offset)
        put_count(out, ".", key->start.offset + 1);
    put(out, key->start.skip_blanks ? "b" : "");
    if (key->end.field == LINE_END)
        return;
    put_count(out, key->end.from_end ? ",-" : ",", key->end.field + 1);
    if (key->end.offset)
        put_count(out, ".", key->end.offset);
    put(out, key->end.skip_blanks ? "b" : "");
}

static void put_definition(Buffer *out, const KeySpec *key)
{
    unsigned letters = key->modifiers;
    const char *name = key_name(key);
    bool blanks = name && key->start.skip_blanks;
    if (name)
        put(out, name);
    else
        put_positions(out, key);
    if (key->by_word) {
        put(out, ":");
        put(out, key->by_word->word);
        letters &= ~modifier_bit(key->by_word->letter);
    }
    if ((name || key->by_word) && (letters || blanks))
        put(out, blanks ? ":b" : ":");
    else if (key->column && !key->by_word && is_digit(*key->column))
        put(out, ":");
    for (const char *letter = MODIFIER_LETTERS; *letter; letter++)
        if (letters & modifier_bit(*letter))
            buffer_append(out, (Span){letter, 1});
}

char *type_key(const KeySpec *key)
{
    Buffer bare = {0}, quoted = {0};
    put_definition(&bare, key);
    bool plain = true;
    for (const char *at = bare.at; at < bare.at + bare.size; at++) {
        plain &=
            is_letter(*at) || is_digit(*at) || (uint8_t)*at >= 0x80 || strchr("_.,:%+/@-", *at);
        buffer_append(&quoted, *at == '\'' ? span_of("'\\''") : (Span){at, 1});
    }
    char *typed = string_printf(plain ? "%s=%.*s" : "%s='%.*s'", key->of_per ? "--per" : "--key",
                                (int)quoted.size, quoted.at);
    buffer_free(&bare);
    buffer_free(&quoted);
    return typed;
}

char *type_keys(const KeySpec *keys, size_t count)
{
    assert(count > 0);
    char *first = type_key(keys);
    if (count == 1)
        return first;
    char *rest = type_keys(keys + 1, count - 1), *all = string_printf("%s %s", first, rest);
    free(first);
    free(rest);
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
