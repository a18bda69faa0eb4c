#include "advice/drops.h"

#include "advice/remainder.h"
#include "base/utf8.h"

#include <pthread.h>

/* Places are kept of the first lines, and after those of lines with a doubtful key. */
enum {
    FIRST_LINES = SHRINKABLE(2 * KIB, 32),
    LINES_LIMIT = SHRINKABLE(32 * KIB, 128),
    LONGEST = KIB
};

/* Why two keys tie. */
typedef enum { AS_MEANT, BY_NUMBER, BY_DICTIONARY, BY_PRINTABLE, BY_LOCALE } Cause;

typedef struct Drops {
    pthread_mutex_t lock; /* for all of this */
    LineTable known;      /* the values are indices of places */
    Place *places;
    size_t noted;

    /* The earliest line that was dropped by accident. */
    Cause cause; /* AS_MEANT while there is none */
    Buffer dropped, kept;
    size_t index; /* of its place, or SIZE_MAX */
} Drops;

bool drops_open(Advisor *advisor)
{
    const Ordering *ordering = advisor->ordering;
    bool possible = false;
    for (const Key *key = ordering->keys; key < ordering->keys + ordering->count; key++)
        possible |= key->order->numeric || key->kept || key->order == &order_collated;
    if (!possible || !ordering->unique || advisor->request.asks ||
        advisor->warnings->mode == WARNINGS_OFF)
        return false;
    advisor->drops = allocate(1, sizeof(Drops));
    *advisor->drops = (Drops){.lock = PTHREAD_MUTEX_INITIALIZER};
    return true;
}

static bool has_doubtful_number(const Advisor *advisor, Span line)
{
    FOR_KEYS (key, advisor)
        if (key->order->numeric && is_doubtful(key, line))
            return true;
    return false;
}

void note_places(Advisor *advisor, const Block *block)
{
    Drops *drops = advisor->drops;
    if (!drops)
        return;
    const size_t limit = block->found[FOUND_DOUBT] ? LINES_LIMIT : FIRST_LINES;
    Span rest = buffer_span(&block->text);

    pthread_mutex_lock(&drops->lock);
    for (Place place = block->place; rest.size && drops->noted < limit;) {
        const SampleLine next = take_placed_line(advisor->framing, &rest, &place);
        bool likely = drops->noted < FIRST_LINES || has_doubtful_number(advisor, next.line);
        drops->noted += likely;
        if (likely && next.line.size <= LONGEST && !line_table_find(&drops->known, next.line)) {
            size_t index = drops->known.count;
            drops->places = grow(drops->places, index, sizeof(Place));
            drops->places[index] = next.place;
            line_table_enter(&drops->known, next.line)->value = index;
        }
    }
    pthread_mutex_unlock(&drops->lock);
}

static size_t index_of(const Drops *drops, Span line)
{
    const LineEntry *entry = line_table_find(&drops->known, line);
    return entry ? entry->value : SIZE_MAX;
}

/*
 * Compares the two again with one source of ties taken away. Those of -f are what it is for, and
 * so are those of -i, unless it takes the letters of other alphabets for unprintable.
 */
static Cause cause_of_tie(const Key *key, Span a, Span b)
{
    if (key->order->numeric)
        return differ_past_number(key, a, b) ? BY_NUMBER : AS_MEANT;
    Key unfiltered = *key, by_bytes = *key;
    unfiltered.kept = NULL;
    by_bytes.order = &order_bytes;
    if (key->order == &order_collated && key_compare(&by_bytes, a, b))
        return BY_LOCALE;
    if (!key->kept || key_compare(&unfiltered, a, b) == 0)
        return AS_MEANT;
    if (key->kept == key->syntax->locale.dictionary)
        return BY_DICTIONARY;
    return is_ascii(key_text(key, a)) && is_ascii(key_text(key, b)) ? AS_MEANT : BY_PRINTABLE;
}

void note_drop(void *context, Span kept, Span dropped)
{
    const Advisor *advisor = context;
    const Ordering *ordering = advisor->ordering;
    Drops *drops = advisor->drops;
    Cause cause = AS_MEANT;
    for (size_t i = 0; i < ordering->count && !cause && !advisor->given[FOUND_DROPPED]; i++)
        cause = cause_of_tie(&ordering->keys[i], kept, dropped);
    if (!cause)
        return;

    pthread_mutex_lock(&drops->lock);
    size_t index = index_of(drops, dropped);
    if (!drops->cause || index < drops->index) {
        buffer_assign(&drops->dropped, dropped);
        buffer_assign(&drops->kept, kept);
        drops->cause = cause;
        drops->index = index;
    }
    pthread_mutex_unlock(&drops->lock);
}

static void say_drop(const Advisor *advisor, const Drops *drops)
{
    const char *all = getenv("LC_ALL");
    const char *const words[][2] = {
        [BY_NUMBER] = {"its number alone", "leave out -u, and use uniq"},
        [BY_DICTIONARY] = {"-d", "leave out -d to keep it"},
        [BY_PRINTABLE] = {"-i", "leave out -i to keep it"},
        [BY_LOCALE] = {"the locale",
                       all && *all ? "set LC_ALL=C to keep it" : "set LC_COLLATE=C to keep it"},
    };
    const Span dropped = buffer_span(&drops->dropped);
    const size_t index = index_of(drops, dropped);
    warn(advisor->warnings, "%s: %s is dropped by -u, as %s does not tell it from %s; %s",
         where(index == SIZE_MAX ? (Place){0} : drops->places[index]).text, EXCERPT(dropped),
         words[drops->cause][0], EXCERPT(buffer_span(&drops->kept)), words[drops->cause][1]);
}

void advise_on_drops(Advisor *advisor)
{
    Drops *drops = advisor->drops;
    if (!drops)
        return;
    pthread_mutex_lock(&drops->lock);
    if (drops->cause && !is_garbled(advisor) && first_time(advisor, FOUND_DROPPED))
        say_drop(advisor, drops);
    pthread_mutex_unlock(&drops->lock);
}

void drops_close(Advisor *advisor)
{
    Drops *drops = advisor->drops;
    if (!drops)
        return;
    line_table_free(&drops->known);
    free(drops->places);
    buffer_free(&drops->dropped);
    buffer_free(&drops->kept);
    free(drops);
}
