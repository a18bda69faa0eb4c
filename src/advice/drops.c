/*
 * Warns of a line that -u drops though its key is not the same as that of the line kept. Dropping
 * happens all through the sort, when lines have long left their places in the input. So the places
 * of the likeliest lines are noted beforehand, and the earliest line that is dropped is reported.
 */
#include "advice/advisor.h"
#include "advice/remainder.h"
#include "base/line_table.h"
#include "base/utf8.h"

#include <pthread.h>

/* Places are kept of the first lines, and after those of lines with a doubtful key. */
enum { FIRST_LINES = SHRINKABLE(2 * KIB, 32), LINES_LIMIT = SHRINKABLE(32 * KIB, 128) };

typedef struct Drops {
    pthread_mutex_t lock; /* for all of this */
    LineTable known;      /* the values are indices of places */
    Place *places;
    size_t noted;

    /* The earliest line that was dropped by accident, if it has a cause. */
    Cause cause;
    Buffer dropped, kept;
    size_t index; /* of its place, or SIZE_MAX */
} Drops;

bool drops_open(Advisor *advisor)
{
    const Ordering *ordering = advisor->ordering;
    bool possible = false;
    for (const Key *key = ordering->keys; key < ordering->keys + ordering->count; key++)
        possible |= key->order->numeric || key->kept || key->order == &order_collated;
    if (!possible || !ordering->unique || advisor->request.asks || !warns(advisor))
        return false;
    advisor->drops = allocate(1, sizeof(Drops));
    *advisor->drops = (Drops){.lock = PTHREAD_MUTEX_INITIALIZER};
    return true;
}

void note_places(Advisor *advisor, const Block *block)
{
    enum { LONGEST = KIB };
    Drops *drops = advisor->drops;
    if (!drops)
        return;
    const size_t limit = block->found[FOUND_DOUBT] ? LINES_LIMIT : FIRST_LINES;
    Span rest = buffer_span(&block->text);

    pthread_mutex_lock(&drops->lock);
    for (Place place = block->place; rest.size && drops->noted < limit;) {
        const SampleLine next = take_placed_line(advisor->framing, &rest, &place);
        bool likely = drops->noted < FIRST_LINES;
        FOR_KEYS (key, advisor)
            likely = likely || (key->order->numeric && is_doubtful(key, next.line));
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

/*
 * Compares the two again with one source of ties taken away. Those of -f are what it is for, and
 * so are those of -i, unless it takes the letters of other alphabets for unprintable.
 */
static Cause cause_of_tie(const Key *key, Span a, Span b)
{
    if (key->order->numeric)
        return differ_past_number(key, a, b)
                   ? (Cause){"its number alone", "leave out -u, and use uniq"}
                   : (Cause){0};
    Key unfiltered = *key, by_bytes = *key;
    unfiltered.kept = NULL;
    by_bytes.order = &order_bytes;
    if (key->order == &order_collated && key_compare(&by_bytes, a, b)) {
        const char *all = getenv("LC_ALL");
        return (Cause){"the locale",
                       all && *all ? "set LC_ALL=C to keep it" : "set LC_COLLATE=C to keep it"};
    }
    if (!key->kept || key_compare(&unfiltered, a, b) == 0)
        return (Cause){0};
    if (key->kept == key->syntax->locale.dictionary)
        return (Cause){"-d", "leave out -d to keep it"};
    const bool ascii = is_ascii(key_text(key, a)) && is_ascii(key_text(key, b));
    return ascii ? (Cause){0} : (Cause){"-i", "leave out -i to keep it"};
}

void note_drop(void *context, Span kept, Span dropped)
{
    const Advisor *advisor = context;
    const Ordering *ordering = advisor->ordering;
    Drops *drops = advisor->drops;
    Cause cause = {0};
    for (size_t i = 0; i < ordering->count && !cause.culprit && !advisor->given[FOUND_DROPPED]; i++)
        cause = cause_of_tie(&ordering->keys[i], kept, dropped);
    if (!cause.culprit)
        return;

    pthread_mutex_lock(&drops->lock);
    const LineEntry *entry = line_table_find(&drops->known, dropped);
    if (!drops->cause.culprit || (entry && entry->value < drops->index)) {
        buffer_assign(&drops->dropped, dropped);
        buffer_assign(&drops->kept, kept);
        drops->cause = cause;
        drops->index = entry ? entry->value : SIZE_MAX;
    }
    pthread_mutex_unlock(&drops->lock);
}

void say_dropped(Advisor *advisor, Place place, Span dropped, Span kept, Cause cause)
{
    const Phrase saying = phrase("is dropped by -u, as %s does not tell it from %s; %s",
                                 cause.culprit, EXCERPT(kept), cause.remedy);
    warn_once(advisor, FOUND_DROPPED, place, dropped, saying.text);
}

/* A line can be dropped before its block has arrived, so its place is looked up anew. */
void advise_on_drops(Advisor *advisor)
{
    Drops *drops = advisor->drops;
    if (!drops)
        return;
    pthread_mutex_lock(&drops->lock);
    const Span dropped = buffer_span(&drops->dropped);
    const LineEntry *entry = line_table_find(&drops->known, dropped);
    if (drops->cause.culprit)
        say_dropped(advisor, entry ? drops->places[entry->value] : (Place){0}, dropped,
                    buffer_span(&drops->kept), drops->cause);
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
