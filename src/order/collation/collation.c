#include "order/collation/collation.h"

#include "base/bytes.h"
#include "base/memory.h"
#include "order/collation/weights.h"

#include <stdatomic.h>

/*
 * The alphabet is the sorted list of the weights that get one byte: 2i + 2 for the i-th. Any other
 * weight is the odd byte between its neighbours there, and then itself.
 */
enum { ALPHABET_LIMIT = 126, CHARACTERS = 0x10000 };

/*
 * What is known of a character, from the low end: up to five bytes of code, a byte for their
 * number, and a bit for each high nibble that the next byte may have. All zeros knows nothing.
 */
typedef uint64_t Memo;
enum { MEMO_CODE_LIMIT = 5, MEMO_SIZE_SHIFT = 40, MEMO_FOLLOWERS_SHIFT = 48 };

struct Collation {
    Weights tables;
    bool understood;
    size_t letters;
    uint64_t alphabet[ALPHABET_LIMIT];
    char by_byte[256]; /* the code, if that is one byte whatever ASCII follows; else 0 */
    bool contracts[256];
    _Atomic Memo memos[CHARACTERS];
};

/* Takes a weight off the list, as a number that compares as its bytes do. */
static uint64_t take_weight(Span *weights, size_t *size)
{
    char bytes[8] = {0};
    *size = clamp_size(weight_size(*weights), 1, sizeof bytes);
    memcpy(bytes, weights->at, *size);
    *weights = span_after(*weights, *size);
    return load_big(bytes);
}

static size_t letters_below(const Collation *collation, uint64_t weight)
{
    size_t below = 0;
    for (size_t step = 64; step; step /= 2)
        if (below + step <= collation->letters && collation->alphabet[below + step - 1] < weight)
            below += step;
    return below;
}

static bool is_letter(const Collation *collation, size_t place, uint64_t weight)
{
    return place < collation->letters && collation->alphabet[place] == weight;
}

static size_t encode_weights(const Collation *collation, Span weights, char *out, size_t wanted)
{
    size_t done = 0;
    while (weights.size && done < wanted) {
        size_t size;
        uint64_t weight = take_weight(&weights, &size);
        size_t place = letters_below(collation, weight);
        bool letter = is_letter(collation, place, weight);
        out[done++] = (char)(2 * place + 1 + letter);
        store_big(out + done, weight);
        done += letter ? 0 : size;
    }
    return done;
}

static void learn_element(Collation *collation, Span *text)
{
    for (Span weights = take_element(&collation->tables, text); weights.size;) {
        size_t size;
        uint64_t weight = take_weight(&weights, &size), *alphabet = collation->alphabet;
        size_t place = letters_below(collation, weight);
        if (is_letter(collation, place, weight) || collation->letters == ALPHABET_LIMIT)
            continue;
        memmove(alphabet + place + 1, alphabet + place,
                (collation->letters++ - place) * sizeof weight);
        alphabet[place] = weight;
    }
}

static Memo memo_for(const Collation *collation, Span character)
{
    char code[2 * SLACK];
    Span rest = character, weights = take_element(&collation->tables, &rest);
    size_t size = encode_weights(collation, weights, code, SLACK);
    if (rest.size || size > MEMO_CODE_LIMIT)
        return (Memo)1; /* known, but no follower will do */
    uint64_t followers = (uint16_t)~contracting_nibbles(&collation->tables, character);
    return (size ? load_little(code) & low_bits(8 * size) : 0) | (uint64_t)size << MEMO_SIZE_SHIFT |
           followers << MEMO_FOLLOWERS_SHIFT;
}

Collation *collation_create(Span sample)
{
    enum { OTHERS_SAMPLED = 1000, ASCII_FOLLOWERS = 0xff };
    Collation *collation = allocate(1, sizeof *collation);
    collation->understood = weights_load(&collation->tables);
    if (!collation->understood)
        return collation;

    for (char c = '\t'; c <= '~'; c = (char)(c == '\t' ? ' ' : c + 1))
        learn_element(collation, &(Span){&c, 1});
    for (size_t others = 0; sample.size && others < OTHERS_SAMPLED;)
        if ((uint8_t)*sample.at < 0x80)
            sample = span_after(sample, 1);
        else
            learn_element(collation, &sample), others++;

    for (char c = 1; c <= '~'; c++) {
        Memo memo = collation->memos[(uint8_t)c] = memo_for(collation, (Span){&c, 1});
        uint64_t followers = memo >> MEMO_FOLLOWERS_SHIFT;
        if ((uint8_t)(memo >> MEMO_SIZE_SHIFT) == 1 &&
            (followers & ASCII_FOLLOWERS) == ASCII_FOLLOWERS)
            collation->by_byte[(uint8_t)c] = (char)memo;
        collation->contracts[(uint8_t)c] = followers != UINT16_MAX;
    }
    return collation;
}

void collation_free(Collation *collation)
{
    free(collation);
}

/* Encodes the plain ASCII among the next sixteen bytes, and returns how much of it there is. */
INLINE size_t encode_ascii(const Collation *collation, Span text, char *out)
{
    const uint8_t *at = (const uint8_t *)text.at;
    size_t size = 0;
    FOR_UNROLLED (int half = 0; half < 2; half++) {
        uint64_t code = 0, low = EVERY_BYTE(0x7f);
        FOR_UNROLLED (size_t i = 0; i < 8; i++)
            code |= (uint64_t)(uint8_t)collation->by_byte[at[size + i]] << 8 * i;
        store_little(out + size, code);
        uint64_t zeros = ~(((code & low) + low) | code) & ~low;
        size += zeros ? (size_t)__builtin_ctzll(zeros) / 8 : 8;
        if (zeros || size >= text.size)
            break;
    }
    if (size >= text.size)
        return text.size;
    return size - (size > 0 && collation->contracts[at[size - 1]] & (at[size] >= 0x80));
}

/* The size of the character of up to three bytes that starts the text, or 0 if it is none. */
INLINE size_t decode(Span text, size_t *character)
{
    const uint8_t *at = (const uint8_t *)text.at;
    *character = at[0];
    if (at[0] < 0x80)
        return 1;
    if (text.size < 2 || (at[1] & 0xc0) != 0x80)
        return 0;
    *character = (size_t)(at[0] & 0x1f) << 6 | (at[1] & 0x3f);
    if (at[0] < 0xe0)
        return at[0] >= 0xc2 ? 2 : 0;
    *character = *character << 6 | (at[2] & 0x3f);
    return at[0] < 0xf0 && text.size >= 3 && (at[2] & 0xc0) == 0x80 && *character >= 0x800 ? 3 : 0;
}

size_t collation_encode(Collation *collation, Span text, char *out, size_t wanted)
{
    size_t done = 0;
    while (collation->understood && text.size && done < wanted && *text.at) {
        size_t size = (uint8_t)*text.at < 0x80 ? encode_ascii(collation, text, out + done) : 0;
        if (size) {
            done += size;
            text = span_after(text, size);
            continue;
        }
        size_t character;
        size = decode(text, &character);
        _Atomic Memo *known = &collation->memos[size ? character : 0];
        Memo memo = atomic_load_explicit(known, memory_order_relaxed);
        if (UNLIKELY(size && !memo)) /* any other thread would find the same */
            atomic_store_explicit(known, memo = memo_for(collation, (Span){text.at, size}),
                                  memory_order_relaxed);

        if (memo >> MEMO_FOLLOWERS_SHIFT >> ((uint8_t)text.at[size] >> 4) & 1) {
            store_little(out + done, memo);
            done += (uint8_t)(memo >> MEMO_SIZE_SHIFT);
            text = span_after(text, size);
        } else {
            Span rest = text, weights = take_element(&collation->tables, &rest);
            done += encode_weights(collation, weights, out + done, wanted - done);
            text = rest;
        }
    }
    return done;
}
