#include "order/collation/collation.h"

#include "base/bytes.h"
#include "base/memory.h"
#include "base/utf8.h"
#include "order/collation/weights.h"

#include <stdatomic.h>

/*
 * The alphabet is a sorted list of common weights. In a normalized key, the i-th of them is the one
 * byte 2i + 2. Any other weight is written in full, after the odd byte that lies between those of
 * its two neighbours in the alphabet. That keeps the order.
 */
enum { ALPHABET_LIMIT = 126, CHARACTERS = 0x20000 /* that get a memo, emoji among them */ };

/*
 * A memo saves looking a character up again. Its low five bytes are the character's normalized key,
 * and the next byte is the size of that. The top 16 bits tell which bytes may follow it without
 * forming one collating element with it, with a bit for each value of their high four bits. A memo
 * of 0 has not been made yet.
 */
typedef uint64_t Memo;
enum { MEMO_KEY_LIMIT = 5, MEMO_SIZE_SHIFT = 40, MEMO_FOLLOWERS_SHIFT = 48, MEMO_OF_NO_USE = 1 };

struct Collation {
    Weights tables;
    size_t letters;
    uint64_t alphabet[ALPHABET_LIMIT];
    const Codec *codec;
    Translation translation; /* for runs of characters that have one letter each */
    /* For ASCII, the exact set that a memo's top bits approximate. It saves 14% in cs_CZ. */
    ByteSet contracting[128];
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

static bool is_in_alphabet(const Collation *collation, size_t place, uint64_t weight)
{
    return place < collation->letters && collation->alphabet[place] == weight;
}

static size_t normalize_weights(const Collation *collation, Span weights, char *out, size_t wanted)
{
    size_t done = 0;
    while (weights.size && done < wanted) {
        size_t size;
        uint64_t weight = take_weight(&weights, &size);
        size_t place = letters_below(collation, weight);
        bool letter = is_in_alphabet(collation, place, weight);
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
        if (is_in_alphabet(collation, place, weight) || collation->letters == ALPHABET_LIMIT)
            continue;
        memmove(alphabet + place + 1, alphabet + place,
                (collation->letters++ - place) * sizeof weight);
        alphabet[place] = weight;
    }
}

/* A character that the locale does not know is several elements, one for each of its bytes. */
static Memo memo_for(const Collation *collation, Span character)
{
    char normalized[2 * SLACK];
    size_t size = 0;
    uint64_t followers = UINT16_MAX;
    for (Span rest = character; rest.size && size <= MEMO_KEY_LIMIT;) {
        const ByteSet contracting = contracting_bytes(&collation->tables, rest);
        for (size_t row = 0; row < COUNT_OF(contracting.rows); row++)
            followers &= ~((uint64_t)(contracting.rows[row] != 0) << row);
        size += normalize_weights(collation, take_element(&collation->tables, &rest),
                                  normalized + size, SLACK / 2);
    }
    if (size > MEMO_KEY_LIMIT)
        return MEMO_OF_NO_USE;
    return (size ? load_little(normalized) & low_bits(8 * size) : 0) |
           (uint64_t)size << MEMO_SIZE_SHIFT | followers << MEMO_FOLLOWERS_SHIFT;
}

/*
 * The character's normalized key, if that is one byte and no character that the translation covers
 * can form an element with it. Otherwise 0.
 */
static char single_byte_key(const Collation *collation, Span character)
{
    char normalized[2 * SLACK];
    *normalized = TRANSLATES_TO_NOTHING; /* as punctuation does */
    Span rest = character, weights = take_element(&collation->tables, &rest);
    if (rest.size || normalize_weights(collation, weights, normalized, SLACK) > 1)
        return 0;
    ByteSet contracting = contracting_bytes(&collation->tables, character);
    unsigned joins = 0;
    for (size_t row = 0; row < 128 / 16; row++)
        joins |= contracting.rows[row];
    for (size_t i = 0; i < 2; i++) {
        uint8_t lead = (uint8_t)collation->translation.leads[i];
        joins |= has_byte(&contracting, lead);
    }
    return (char)(joins ? 0 : *normalized);
}

/*
 * In UTF-8, the letters of most alphabets start with one of two lead bytes. The translation covers
 * the two that are commonest in the sample, if they are common enough.
 */
static void prepare_translation(Collation *collation, size_t by_lead[256])
{
    enum { FIRST_LEAD = 0xc2, LAST_LEAD = 0xdf, NO_LEAD = 0xc0, WORTHWHILE = SHRINKABLE(200, 10) };
    Translation *translation = &collation->translation;
    for (size_t i = 0; i < 2; i++) {
        size_t best = NO_LEAD + i;
        by_lead[best] = WORTHWHILE / (1 + 9 * i);
        for (size_t lead = FIRST_LEAD; lead <= LAST_LEAD; lead++)
            best = by_lead[lead] > by_lead[best] ? lead : best;
        translation->leads[i] = (char)best;
        by_lead[best] = 0;
    }
    for (char c = '\t'; c <= (char)'~'; c++)
        translation->singles[(uint8_t)c] = single_byte_key(collation, (Span){&c, 1});
    for (size_t i = 0; i < sizeof translation->pairs; i++) {
        const char pair[] = {translation->leads[i / 64], (char)(0x80 + i % 64)};
        if ((uint8_t)*pair >= FIRST_LEAD)
            translation->pairs[i] = single_byte_key(collation, (Span){pair, sizeof pair});
    }
}

bool collation_pays(Span preview, char delimiter)
{
    enum { FEW_LINES = SHRINKABLE(250, 5), LITTLE_TEXT = SHRINKABLE(32 * KIB, 200) };
    return preview.size > LITTLE_TEXT || count_byte(preview, delimiter) > FEW_LINES;
}

Collation *collation_create(const Codec *codec, Span sample)
{
    enum { OTHERS_SAMPLED = 500 };
    Collation *collation = allocate(1, sizeof *collation);
    collation->codec = codec;
    if (!weights_load(&collation->tables)) {
        free(collation);
        return NULL;
    }

    size_t by_lead[256] = {0};
    for (char c = '\t'; c <= (char)'~'; c = (char)(c == '\t' ? ' ' : c + 1))
        learn_element(collation, &(Span){&c, 1});
    for (size_t others = 0; sample.size && others < OTHERS_SAMPLED;) {
        uint8_t first = (uint8_t)*sample.at;
        by_lead[first]++;
        others += first >= 0x80;
        if (first >= 0x80)
            learn_element(collation, &sample);
        else
            sample = span_after(sample, 1);
    }
    prepare_translation(collation, by_lead);
    for (size_t c = 1; c < COUNT_OF(collation->contracting); c++)
        collation->contracting[c] =
            contracting_bytes(&collation->tables, (Span){&(char){(char)c}, 1});
    return collation;
}

void collation_free(Collation *collation)
{
    free(collation);
}

/* Takes a collating element off the text, writes its normalized key, and returns that size. */
INLINE size_t normalize_element(Collation *collation, Span *text, char *out, size_t wanted)
{
    const Utf8Character next = utf8_first(*text);
    const size_t size = next.code_point < COUNT_OF(collation->memos) ? next.size : 0;
    _Atomic Memo *known = &collation->memos[size ? next.code_point : 0];
    Memo memo = atomic_load_explicit(known, memory_order_relaxed);
    if (UNLIKELY(size && !memo)) { /* any other thread would find the same */
        memo = memo_for(collation, (Span){text->at, size});
        atomic_store_explicit(known, memo, memory_order_relaxed);
    }
    const uint8_t follower = (uint8_t)text->at[size];
    if (memo >> MEMO_FOLLOWERS_SHIFT >> follower / 16 & 1 ||
        (size == 1 && memo != MEMO_OF_NO_USE &&
         !has_byte(&collation->contracting[next.code_point], follower))) {
        store_little(out, memo);
        *text = span_after(*text, size);
        return (uint8_t)(memo >> MEMO_SIZE_SHIFT);
    }
    Span rest = *text, weights = take_element(&collation->tables, &rest);
    *text = rest;
    return normalize_weights(collation, weights, out, wanted);
}

size_t collation_normalize(Collation *collation, Span text, char *out, size_t wanted)
{
    const Translation *translation = &collation->translation;
    size_t done = 0;
    while (text.size && done < wanted && *text.at) {
        Translated run = {0};
        if ((uint8_t)*text.at < 0x80 || *text.at == translation->leads[0] ||
            *text.at == translation->leads[1])
            run = collation->codec->translate(translation, text, out + done);
        done += run.written;
        text = span_after(text, run.read);
        if (run.read == 0)
            done += normalize_element(collation, &text, out + done, wanted - done);
    }
    return done;
}
