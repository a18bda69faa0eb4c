/*
 * Small steps for parsers. A take_ function moves the text past what it matches, and leaves the
 * text alone if it does not match. A function whose name ends in _at only looks.
 */
#pragma once

#include "base/bytes.h"

#include <wchar.h>
#include <wctype.h>

INLINE bool is_letter(char c)
{
    return (unsigned char)((c | 0x20) - 'a') < 26;
}

/* The sum turns the letters, and only them, into the 26 least signed bytes. */
INLINE I8x16 are_letters(const char *at)
{
    return (I8x16)((load16(at) | 0x20) + (128 - 'a')) < -128 + 26;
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

/* A short, constant set becomes a few comparisons, where strchr() would be a call. */
INLINE bool is_one_of(char c, const char *set)
{
    const size_t count = strlen(set);
    bool found = false;
#pragma GCC unroll 8
    for (size_t i = 0; i < count; i++)
        found |= c == set[i];
    return found;
}

INLINE bool starts_with_mark_and_digit(Span text, const char *marks)
{
    return is_one_of(byte_at(text, 0), marks) && is_digit(byte_at(text, 1));
}

INLINE size_t hex_digits_at(Span text)
{
    for (size_t size = 0;; size += 16) {
        const I8x16 a_to_f = (I8x16)((load16(text.at + size) | 0x20) + (128 - 'a')) < -128 + 6;
        const size_t run = (size_t)__builtin_ctz(~mask_bits16(a_to_f | are_digits(text.at + size)));
        if (run < 16 || size + run >= text.size)
            return min_size(size + run, text.size);
    }
}

/* The value of up to four hexadecimal digits, with no branch on their number or kind. */
INLINE uint32_t hex_value(const char *digits, size_t count)
{
    assert(count <= 4);
    const uint32_t bytes = (uint32_t)(load_big(digits) >> 32);
    const uint32_t nibbles = (bytes & 0x0f0f0f0f) + (bytes >> 6 & 0x01010101) * 9;
    const uint32_t pairs = (nibbles & 0x000f000f) | (nibbles >> 4 & 0x00f000f0);
    return ((pairs & 0xff) | pairs >> 8) >> 4 * (4 - count);
}

/* Any character beyond ASCII counts as a letter, except the no-break space and U+2000 to U+203F. */
INLINE bool starts_with_letter(Span text)
{
    if ((uint8_t)byte_at(text, 0) < 0x80)
        return is_letter(byte_at(text, 0));
    return !span_starts_with(text, span_of("\u00a0")) &&
           !span_starts_with(text, span_of("\xe2\x80"));
}

INLINE Span word_at(Span text)
{
    size_t size = 0;
    while (size < text.size && starts_with_letter(span_after(text, size)))
        size++;
    return (Span){text.at, size};
}

/* All up to the next blank or control character. */
INLINE Span token_at(Span text)
{
    size_t size = 0;
    while ((uint8_t)byte_at(text, size) > ' ')
        size++;
    return (Span){text.at, size};
}

/* Whether `lower`, which is in lower case, starts with the word in any case. */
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

/* The first eight bytes of a word of letters, in lower case, for a quick search in a table. */
INLINE uint64_t folded_start(Span word)
{
    const uint64_t bytes = load_little(word.at) & low_bits(8 * word.size);
    return bytes | (bytes & ~(bytes >> 1) & EVERY_BYTE(0x40)) >> 1;
}

/* The list is in lower case, with a blank between its words. */
static inline bool is_among(Span word, const char *list)
{
    const char first = byte_at(word, 0), initial = (char)(first | is_letter(first) << 5);
    for (const char *at = list; initial && (at = strchr(at, initial)); at++)
        if ((at == list || at[-1] == ' ') && strcspn(at, " ") == word.size && abbreviates(word, at))
            return true;
    return false;
}

INLINE bool is_in_capitals(Span word)
{
    bool capitals = true;
    for (size_t i = 0; i < word.size; i++)
        capitals &= word.at[i] >= 'A' && word.at[i] <= 'Z';
    return capitals;
}

/* Without the s of a plural. Two letters, as in ms, are no plural. */
INLINE Span singular(Span word)
{
    return (Span){word.at, word.size - (word.size > 2 && (span_end(word)[-1] | 0x20) == 's')};
}

/* Returns whether that was anything, so that calls can be chained with && and ||. */
INLINE bool take(Span *text, size_t size)
{
    *text = span_after(*text, size);
    return size > 0;
}

/* Always true, so that it can end a chain of conditions that were tried on a copy of the text. */
INLINE bool take_up_to(Span *text, const char *at)
{
    *text = span_between(at, span_end(*text));
    return true;
}

INLINE bool take_byte(Span *text, char byte)
{
    return take(text, text->size && *text->at == byte);
}

INLINE bool take_string(Span *text, const char *string)
{
    return span_starts_with(*text, span_of(string)) && take(text, strlen(string));
}

INLINE bool take_first_match(Span *text, const char *const *strings, size_t count)
{
#ifndef __clang__ /* which unrolls this unasked, and warns where it has simplified the loop first  \
                   */
#pragma GCC unroll 32
#endif
    for (size_t i = 0; i < count; i++)
        if (take_string(text, strings[i]))
            return true;
    return false;
}

/* Takes the first of the listed strings that starts the text. */
#define TAKE_ANY(text, ...)                                                                        \
    take_first_match(text, (const char *const[]){__VA_ARGS__},                                     \
                     COUNT_OF(((const char *const[]){__VA_ARGS__})))

INLINE bool take_mark_before_digit(Span *text, const char *marks)
{
    return take(text, starts_with_mark_and_digit(*text, marks));
}

INLINE bool take_word(Span *text, const char *lower)
{
    assert(is_letter(*lower));
    return (byte_at(*text, 0) | 0x20) == *lower && is_word(word_at(*text), lower) &&
           take(text, strlen(lower));
}

/* Takes one character in the locale's encoding, and returns it in lower case. */
static inline wint_t take_folded(Span *text)
{
    wchar_t wide = (uint8_t)*text->at;
    size_t size = wide < 0x80 ? 1 : mbrtowc(&wide, text->at, text->size, &(mbstate_t){0});
    take(text, size > text->size ? 1 : size);
    return wide < 0x80 ? (wint_t)(wide | is_letter((char)wide) << 5) : towlower((wint_t)wide);
}

/* Takes one space, which may be a no-break space. */
INLINE bool take_space(Span *text)
{
    return TAKE_ANY(text, " ", "\u00a0", "\u202f");
}

INLINE bool take_spaces(Span *text)
{
    bool any = false;
    while (take_space(text))
        any = true;
    return any;
}

/* Takes exactly that many digits, which must be there, and returns their value. */
INLINE int take_digits(Span *text, size_t count)
{
    assert(count <= 9 && count <= text->size);
    int value = 0;
    for (size_t i = 0; i < count; i++)
        value = value * 10 + (text->at[i] - '0');
    take(text, count);
    return value;
}

/* Takes a run of `least` to `most` digits and returns its value; -1 if the run has another size. */
INLINE int take_integer(Span *text, size_t least, size_t most)
{
    size_t count = digits_at(*text, 0);
    return count >= least && count <= most ? take_digits(text, count) : -1;
}
