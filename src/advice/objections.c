#include "advice/objections.h"

#include "advice/remainder.h"
#include "order/take.h"

#include <ctype.h>

/* An account has only its negative amounts in parentheses. Elsewhere they set off an aside. */
static bool parentheses_are_no_sign(const Diagnosis *diagnosis)
{
    size_t enclosed = 0, bare = 0;
    bool percent = false;
    FOR_READINGS (r, diagnosis) {
        if (!r->taken)
            continue;
        bool closed = r->candidate_end[-1] == ')';
        percent |= closed && r->candidate_end[-2] == '%';
        *(closed ? &enclosed : &bare) += 1;
    }
    return enclosed > (percent ? bare : 0) && (percent || bare == 0);
}

/* The y of "3 y" is no unit if another line has an arbitrary word there, as "10 x" does. */
static bool units_are_words(const Diagnosis *diagnosis)
{
    bool unit_apart = false, word_apart = false;
    FOR_READINGS (r, diagnosis) {
        if (!r->taken || r->own.kind != HAS_VALUE)
            continue;
        Span rest = remainder_of(r->text, r->own.end);
        if (take_space(&rest) && word_at(rest).size)
            *(reads_further(r, r->candidate_end) ? &unit_apart : &word_apart) = true;
    }
    return unit_apart && word_apart;
}

/*
 * Whether the keys start with hexadecimal numbers. House numbers (12a) and labels (b12) have those
 * letters too, but all in the one place.
 */
static bool look_hexadecimal(const Diagnosis *diagnosis)
{
    enum { LETTER_LAST = 1, LETTERS_FIRST = 2, ONLY_LETTERS = 4, MIXED = 8 };
    unsigned forms = 0;
    FOR_READINGS (r, diagnosis) {
        if (!r->taken)
            continue;
        Span text = shown(r);
        bool marked = take_string(&text, "0x") || take_string(&text, "0X");
        size_t size = 0, digits = digits_at(text, 0), letters = word_at(text).size;
        while (isxdigit((uint8_t)byte_at(text, size)))
            size++;
        if (size == 0 || is_letter(byte_at(text, size)) || byte_at(text, size) == '.')
            return false;
        forms |= marked                                       ? MIXED
                 : digits == size                             ? 0
                 : letters == size                            ? ONLY_LETTERS
                 : letters + digits_at(text, letters) == size ? LETTERS_FIRST
                 : digits + 1 == size && *text.at != '0'      ? LETTER_LAST
                                                              : MIXED;
    }
    return forms >= MIXED || __builtin_popcount(forms) > 1;
}

/* What the numbers in a word look like. */
typedef struct {
    size_t dots;    /* the most between digits in a row: 1 in a decimal fraction, 2 in 1.2.3 */
    bool late_year; /* a year follows a number or a month, as in Q1-2024 */
} Numbering;

static Numbering numbering_of(const Key *key, Span word)
{
    Numbering numbering = {0};
    bool dated = word_at(word).size == 3 && order_month.parse(key, word).kind == HAS_VALUE;
    for (size_t dots = 0; word.size; take(&word, word.size > 0)) {
        size_t digits = digits_at(word, 0);
        bool year = digits == 4 && (!memcmp(word.at, "19", 2) || !memcmp(word.at, "20", 2));
        numbering.late_year |= year && dated;
        dated |= take(&word, digits);
        dots = digits && byte_at(word, 0) == '.' && is_digit(byte_at(word, 1)) ? dots + 1 : 0;
        numbering.dots = max_size(numbering.dots, dots);
    }
    return numbering;
}

/* Whole numbers joined by dashes, and perhaps the letter of a house number; but no unit. */
static bool is_plain_label(Span word)
{
    while (take(&word, digits_at(word, 0)) && take_byte(&word, '-'))
        continue;
    return word.size == 0 || (word.size == 1 && isxdigit((uint8_t)*word.at));
}

/* -V reads any word, but is right only if each run of digits is a whole number, weightiest first.
 */
static bool are_no_versions(const Diagnosis *diagnosis)
{
    bool dotted = false, fraction_or_unit = false;
    FOR_READINGS (r, diagnosis) {
        if (!r->taken)
            continue;
        const Span word = span_between(shown(r).at, r->candidate_end);
        const Numbering numbering = numbering_of(diagnosis->key, word);
        bool padded_day = *word.at == '0' && digits_at(word, 0) == 2 && word.size > 3;
        if (numbering.late_year || padded_day)
            return true;
        dotted |= numbering.dots > 1;
        fraction_or_unit |= is_digit(*word.at) ? !is_plain_label(word)
                                               : numbering.dots == 1 && (*word.at | 0x20) != 'v';
    }
    return (fraction_or_unit && !dotted) || look_hexadecimal(diagnosis);
}

bool keys_speak_against(const Diagnosis *diagnosis, const Order *order)
{
    if (order == &order_version)
        return are_no_versions(diagnosis);
    if ((order == &order_size || order == &order_duration) && units_are_words(diagnosis))
        return true;
    return (order == &order_loose || order == &order_size) && parentheses_are_no_sign(diagnosis);
}
