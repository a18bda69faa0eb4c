/*
 * -V: text and numbers in turn, as the coreutils manual describes it. Names are compared without
 * their file suffixes first, and whole if that ties.
 */
#include "order/key.h"
#include "order/take.h"

/*
 * Bytes sort by these ranks, which the normalized key has in their place: the tilde, the end of a
 * run of text, letters, and all else. The end has several ranks, which tell how many digits the
 * number after it has, so that a shorter number comes first.
 */
enum { TILDE = 1, TEXT_END = 2, LONG_NUMBER = 10, FIRST_LETTER = 11, FIRST_OTHER = 63 };

INLINE int rank(char c)
{
    int byte = (uint8_t)c;
    if (is_letter(c))
        return FIRST_LETTER + (byte < 'a' ? byte - 'A' : 26 + byte - 'a');
    if (c == '~')
        return TILDE;
    return FIRST_OTHER + byte - 10 * (byte > '9') - 26 * (byte > 'Z') - 26 * (byte > 'z') -
           (byte > '~');
}

/* The empty name, ".", "..", hidden names, all others. */
static int class_of(Span name)
{
    if (name.size == 0 || name.at[0] != '.')
        return name.size ? 4 : 0;
    return name.size == 1 ? 1 : name.size == 2 && name.at[1] == '.' ? 2 : 3;
}

/* Bit i tells whether at[i] is a letter or a tilde. */
INLINE uint32_t initials16(const char *at)
{
    return mask_bits16(are_letters(at) | are_equal(at, '~'));
}

/* Drops what matches (\.[A-Za-z~][A-Za-z0-9~]*)*$ after the first byte, 16 bytes at a time. */
INLINE Span without_suffix(Span name)
{
    size_t stem = name.size;
    for (size_t end = name.size, start; end > 1; end = start) {
        start = end - min_size(end - 1, 16);
        const char *at = name.at + start;
        const uint64_t inside = low_bits(end - start), followed = low_bits(name.size - 1 - start);
        const uint64_t dots = matches16(at, '.') & initials16(at + 1) & followed;
        const uint64_t others = ~(dots | initials16(at) | digits16(at)) & inside;
        const uint64_t openings = dots & inside & ~low_bits(bit_width(others));
        stem = openings ? start + (size_t)__builtin_ctzll(openings) : stem;
        if (others)
            break;
    }
    return (Span){name.at, stem};
}

INLINE int next_rank(Span text)
{
    return text.size && !is_digit(*text.at) ? rank(*text.at) : TEXT_END;
}

/* Takes digits off the front, and returns them without leading zeros. */
INLINE Span take_number(Span *text)
{
    while (text->size && *text->at == '0')
        *text = span_after(*text, 1);
    Span number = span_between(text->at, skip_digits(text->at, span_end(*text)));
    *text = span_after(*text, number.size);
    return number;
}

static int compare_parts(Span a, Span b)
{
    /* Neighbours mostly first differ within numbers of one length, where that digit decides. */
    size_t same = common_size(a.at, b.at, min_size(a.size, b.size));
    const size_t digits = digits_at(a, same);
    if (digits && digits == digits_at(b, same))
        return a.at[same] - b.at[same];

    while (same && is_digit(a.at[same - 1]))
        same--;
    a = span_after(a, same);
    b = span_after(b, same);
    while (a.size || b.size) {
        int order = next_rank(a) - next_rank(b);
        if (order)
            return order;
        if (next_rank(a) != TEXT_END) {
            a = span_after(a, 1);
            b = span_after(b, 1);
            continue;
        }
        Span x = take_number(&a), y = take_number(&b);
        order = x.size == y.size ? memcmp(x.at, y.at, x.size) : THREE_WAY(x.size, y.size);
        if (order)
            return order;
    }
    return 0;
}

static int compare(const Key *key, Span a, Span b)
{
    (void)key;
    int order = class_of(a) - class_of(b);
    if (order == 0)
        order = compare_parts(without_suffix(a), without_suffix(b));
    return order ? order : compare_parts(a, b);
}

static char *normalize_number(Span digits, char *out, const char *limit)
{
    *out++ = (char)min_size(TEXT_END + digits.size, LONG_NUMBER);
    if (TEXT_END + digits.size >= LONG_NUMBER) {
        size_t bytes = 8 - (size_t)__builtin_clzll(digits.size) / 8;
        *out++ = (char)bytes;
        store_big(out, (uint64_t)digits.size << (64 - 8 * bytes));
        out += bytes;
    }
    for (size_t i = 0; i < digits.size && out < limit; i += 2)
        *out++ =
            (char)((digits.at[i] & 15) << 4 | (i + 1 < digits.size ? digits.at[i + 1] & 15 : 0));
    return out;
}

static char *normalize_parts(Span text, char *out, const char *limit)
{
    do {
        for (; out < limit && next_rank(text) != TEXT_END; text = span_after(text, 1))
            *out++ = (char)rank(*text.at);
        if (out < limit)
            out = normalize_number(take_number(&text), out, limit);
    } while (text.size && out < limit);
    if (out < limit)
        *out++ = TEXT_END;
    return out;
}

static NormalizedKey normalize(const Key *key, Span text, char *room, size_t wanted)
{
    (void)key;
    const char *limit = room + wanted;
    *room = (char)class_of(text);
    char *out =
        normalize_parts(text, normalize_parts(without_suffix(text), room + 1, limit), limit);
    return (NormalizedKey){room, (uint32_t)(out - room), .cut = out >= limit};
}

/* -V sorts any text. For advice, a text has a version if its first word has a digit in it. */
static ParseResult parse(const Key *key, Span text)
{
    const char *end = span_end(text), *start = skip_blanks(&key->syntax->locale, text.at, end);
    const char *at = start;
    bool numbered = false;
    for (; at < end &&
           (is_digit(*at) || is_letter(*at) || (at > start && *at && strchr("._-+~", *at)));
         at++)
        numbered |= is_digit(*at);
    return numbered ? (ParseResult){HAS_VALUE, at} : (ParseResult){NO_VALUE, text.at};
}

const Order order_version = {
    .compare = compare,
    .normalize = normalize,
    .parse = parse,
    .word = "version",
    .letter = 'V',
};
