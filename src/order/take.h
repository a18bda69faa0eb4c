/* Reading text piece by piece. Each function moves the text past what it takes, or leaves it. */
#pragma once

#include "base/bytes.h"

INLINE bool is_letter(char c)
{
    return (unsigned char)((c | 0x20) - 'a') < 26;
}

/* The byte at that offset, or a newline beyond the end. */
INLINE char byte_at(Span text, size_t offset)
{
    return (char)(offset < text.size ? text.at[offset] : '\n');
}

INLINE size_t digits_at(Span text, size_t offset)
{
    return (size_t)(skip_digits(text.at + offset, span_end(text)) - text.at) - offset;
}

/* Letters, and all that is not ASCII. */
INLINE Span word_at(Span text)
{
    size_t size = 0;
    while (size < text.size && (is_letter(text.at[size]) || (uint8_t)text.at[size] >= 0x80))
        size++;
    return (Span){text.at, size};
}

/* Whether the word, in any case, is the start of this one in lower case. */
INLINE bool abbreviates(Span word, const char *lower)
{
    size_t same = 0;
    while (same < word.size && (word.at[same] | is_letter(word.at[same]) << 5) == lower[same] &&
           lower[same])
        same++;
    return same == word.size;
}

INLINE bool is_word(Span word, const char *lower)
{
    return abbreviates(word, lower) && !lower[word.size];
}

INLINE bool take(Span *text, size_t size)
{
    *text = span_after(*text, size);
    return size > 0;
}

INLINE bool take_byte(Span *text, char byte)
{
    return take(text, text->size && *text->at == byte);
}

INLINE bool take_string(Span *text, const char *string)
{
    return span_starts_with(*text, span_of(string)) && take(text, strlen(string));
}

INLINE bool take_word(Span *text, const char *lower)
{
    return is_word(word_at(*text), lower) && take(text, strlen(lower));
}

/* One space, also one that does not break. */
INLINE bool take_space(Span *text)
{
    return take_byte(text, ' ') || (UNLIKELY((uint8_t)byte_at(*text, 0) >= 0x80) &&
                                    (take_string(text, "\u00a0") || take_string(text, "\u202f")));
}

INLINE bool take_spaces(Span *text)
{
    bool any = false;
    while (take_space(text))
        any = true;
    return any;
}

/* The value of exactly that many digits, which must be there and be few. */
INLINE int take_digits(Span *text, size_t count)
{
    int value = 0;
    for (size_t i = 0; i < count; i++)
        value = value * 10 + (text->at[i] - '0');
    take(text, count);
    return value;
}

/* A run of so many digits, or -1. */
INLINE int take_integer(Span *text, size_t least, size_t most)
{
    size_t count = digits_at(*text, 0);
    return count >= least && count <= most ? take_digits(text, count) : -1;
}
