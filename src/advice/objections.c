/* An order may read every key and still mistake its meaning. This is what speaks against one. */
#include "advice/diagnosis.h"

#include <ctype.h>

/* An account has only its negative amounts in parentheses. Elsewhere they set off an aside. */
static bool parentheses_are_no_sign(const Diagnosis *diagnosis)
{
    size_t enclosed = 0, bare = 0;
    bool percent = false;
    FOR_READINGS (r, diagnosis) {
        if (!r->taken)
            continue;
        bool closed = r->better.end[-1] == ')';
        percent |= closed && r->better.end[-2] == '%';
        *(closed ? &enclosed : &bare) += 1;
    }
    return enclosed > (percent ? bare : 0) && (percent || bare == 0);
}

/* Whole numbers joined by dashes, and perhaps one of the first letters, which is no unit. */
static bool is_house_number(Span word)
{
    while (take(&word, digits_at(word, 0)) && take_byte(&word, '-'))
        continue;
    return word.size == 0 || (word.size == 1 && is_one_of(*word.at, "abcdABCD"));
}

/*
 * Without any unit, keys are no sizes or durations. With nothing else to go by, the m of 250m may
 * be milli, mega, minutes or metres. Nor does the g of "300 g" mean gigabytes if another line has a
 * word there that is no such unit, as "5 kg" does.
 */
static bool lack_units(const Diagnosis *diagnosis)
{
    bool any_unit = false, only_m = true, unit_apart = false, word_apart = false;
    FOR_READINGS (r, diagnosis) {
        if (!r->taken)
            continue;
        for (const char *at = r->text.at; at < r->better.end; at++) {
            any_unit |= is_letter(*at) || *at == ':' || (uint8_t)*at >= 0x80;
            only_m = only_m && (is_digit(*at) || is_one_of(*at, "m.,- \t\""));
        }
        Span rest = r->own.rest;
        if (r->own.kind == HAS_VALUE && take_space(&rest) && word_at(rest).size)
            *(reads_further(r) ? &unit_apart : &word_apart) = true;
    }
    return !any_unit || only_m || (unit_apart && word_apart);
}

/*
 * Whether the keys start with hexadecimal numbers. House numbers (12a), labels (b12) and words
 * (face) have those letters too. It takes a key that is none of these, or several of them among
 * keys that the user took for numbers.
 */
static bool look_hexadecimal(const Diagnosis *diagnosis)
{
    enum { HOUSE = 1, LABEL = 2, WORD = 4, HEXADECIMAL = 8 };
    unsigned forms = 0;
    FOR_READINGS (r, diagnosis) {
        if (!r->taken)
            continue;
        Span text = shown(r);
        take(&text, is_one_of(*text.at, "#-\"'[("));
        bool marked =
            take_string(&text, "0x") || take_string(&text, "0X") || take_string(&text, "U+");
        size_t size = 0, digits = digits_at(text, 0), letters = word_at(text).size;
        while (isxdigit((uint8_t)byte_at(text, size)))
            size++;
        if (size == 0 || is_letter(byte_at(text, size)) || byte_at(text, size) == '.')
            return false;
        forms |= marked                                                      ? HEXADECIMAL
                 : digits == size                                            ? 0
                 : letters == size                                           ? WORD
                 : letters + digits_at(text, letters) == size                ? LABEL
                 : *text.at != '0' && is_house_number((Span){text.at, size}) ? HOUSE
                                                                             : HEXADECIMAL;
    }
    return forms >= HEXADECIMAL || (!is_text(diagnosis->key) && __builtin_popcount(forms) > 1);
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

/* -V reads any word. It is right if the runs of digits are whole numbers of falling weight. */
static bool are_no_versions(const Diagnosis *diagnosis)
{
    bool dotted = false, fraction_or_unit = false;
    FOR_READINGS (r, diagnosis) {
        if (!r->taken)
            continue;
        const Span word = span_between(shown(r).at, r->better.end);
        const Numbering numbering = numbering_of(diagnosis->key, word);
        bool padded_day = *word.at == '0' && digits_at(word, 0) == 2 && word.size > 3;
        if (numbering.late_year || padded_day)
            return true;
        dotted |= numbering.dots > 1;
        fraction_or_unit |= is_digit(*word.at) ? !is_house_number(word)
                                               : numbering.dots == 1 && (*word.at | 0x20) != 'v';
    }
    return (fraction_or_unit && !dotted) || look_hexadecimal(diagnosis);
}

bool keys_speak_against(const Diagnosis *diagnosis, const Order *order)
{
    if (order == &order_hex)
        return !look_hexadecimal(diagnosis);
    if (order == &order_version)
        return are_no_versions(diagnosis);
    if ((order == &order_size || order == &order_duration) && lack_units(diagnosis))
        return true;
    return (order == &order_loose || order == &order_size) && parentheses_are_no_sign(diagnosis);
}
