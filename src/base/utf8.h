/* Walking through UTF-8, whatever the locale is. */
#pragma once

#include "base/basics.h"

typedef struct {
    uint32_t code_point;
    uint32_t size; /* in bytes; 0 if the text starts with no valid character */
} Utf8Character;

INLINE bool is_utf8_continuation(char byte)
{
    return (byte & 0xc0) == 0x80;
}

/* How many bytes the character has that starts with this byte. */
INLINE size_t utf8_size(char first)
{
    return (uint8_t)first < 0x80 ? 1 : (size_t)__builtin_clz(~((unsigned)(uint8_t)first << 24));
}

/* The first character of a text that is not empty. Overlong forms and surrogates are invalid. */
INLINE Utf8Character utf8_first(Span text)
{
    static const uint32_t least_of_size[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    const size_t size = utf8_size(*text.at);
    uint32_t code_point = (uint8_t)*text.at;
    if (code_point < 0x80)
        return (Utf8Character){code_point, 1};
    if (size < 2 || size > min_size(text.size, 4))
        return (Utf8Character){0};

    code_point &= 0x7fU >> size;
    for (size_t i = 1; i < size; i++) {
        if (!is_utf8_continuation(text.at[i]))
            return (Utf8Character){0};
        code_point = code_point << 6 | (text.at[i] & 0x3f);
    }
    bool surrogate = code_point >= 0xd800 && code_point < 0xe000;
    bool valid = code_point >= least_of_size[size] && code_point <= 0x10ffff && !surrogate;
    return valid ? (Utf8Character){code_point, (uint32_t)size} : (Utf8Character){0};
}

INLINE bool is_valid_utf8(Span text)
{
    for (size_t size; text.size; text = span_after(text, size))
        if ((size = utf8_first(text).size) == 0)
            return false;
    return true;
}

/* Writes one character, and returns its end. */
INLINE char *utf8_put(char *out, uint32_t code_point)
{
    const int more = (code_point >= 0x80) + (code_point >= 0x800) + (code_point >= 0x10000);
    *out++ = (char)((more ? 0xff80U >> more : 0) | code_point >> 6 * more);
    for (int i = more - 1; i >= 0; i--)
        *out++ = (char)(0x80 | (code_point >> 6 * i & 0x3f));
    return out;
}

INLINE bool is_ascii(Span text)
{
    for (size_t i = 0; i < text.size; i++)
        if ((uint8_t)text.at[i] >= 0x80)
            return false;
    return true;
}
