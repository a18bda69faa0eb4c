/* Lines that -u drops though they differ from the one kept, right where their number was read. */
#include "advice/drops.h"

#include "advice/remainder.h"

/* Places are kept of the first lines, and after those of lines with a doubtful key. */
enum {
    FIRST_LINES = SHRINKABLE(2 * KIB, 32),
    LINES_LIMIT = SHRINKABLE(32 * KIB, 128),
    LONGEST = KIB
};

static bool has_doubtful_key(const Ordering *ordering, Span line)
{
    char room[8 + SLACK];
    for (size_t i = 0; i < ordering->stated; i++)
        if (ordering->keys[i].order->numeric &&
            key_normalize(&ordering->keys[i], line, room, 8).doubtful)
            return true;
    return false;
}

void note_places(Advisor *advisor, const Block *block)
{
    Drops *drops = &advisor->drops;
    const size_t limit = block->found[FOUND_DOUBT] ? LINES_LIMIT : FIRST_LINES;
    Span rest = buffer_span(&block->text);

    pthread_mutex_lock(&drops->lock);
    for (Place place = block->place; rest.size && drops->noted < limit;) {
        Span line = take_line(advisor->framing, &rest);
        bool likely = drops->noted < FIRST_LINES || has_doubtful_key(advisor->ordering, line);
        drops->noted += likely;
        if (likely && line.size <= LONGEST &&
            !line_table_find(&drops->known, line, line_hash(line))) {
            size_t index = drops->known.count;
            drops->places = grow(drops->places, index, sizeof(Place));
            drops->places[index] = place;
            line_table_enter(&drops->known, line)->value = index;
        }
        place.line +=
            advisor->framing->quoting ? count_byte(line, advisor->framing->delimiter) + 1 : 1;
    }
    pthread_mutex_unlock(&drops->lock);
}

static size_t index_of(const Drops *drops, Span line)
{
    const LineEntry *entry = line_table_find(&drops->known, line, line_hash(line));
    return entry ? entry->value : SIZE_MAX;
}

void note_drop(void *context, Span kept, Span dropped)
{
    Advisor *advisor = context;
    const Ordering *ordering = advisor->ordering;
    Drops *drops = &advisor->drops;
    bool wrongly = false;
    for (size_t i = 0; i < ordering->stated && !advisor->given[FOUND_DROPPED]; i++)
        wrongly |= ordering->keys[i].order->numeric &&
                   differ_past_number(&ordering->keys[i], kept, dropped);
    if (!wrongly)
        return;

    pthread_mutex_lock(&drops->lock);
    size_t index = index_of(drops, dropped);
    if (drops->dropped.size == 0 || index < drops->index) {
        buffer_assign(&drops->dropped, with_delimiter(dropped));
        drops->index = index;
    }
    pthread_mutex_unlock(&drops->lock);
}

bool take_drop(Drops *drops, Buffer *line, Place *place)
{
    pthread_mutex_lock(&drops->lock);
    buffer_swap(line, &drops->dropped);
    size_t index = line->size ? index_of(drops, kept_line(line)) : SIZE_MAX;
    *place = index == SIZE_MAX ? (Place){0} : drops->places[index];
    pthread_mutex_unlock(&drops->lock);
    return line->size > 0;
}

void drops_free(Drops *drops)
{
    line_table_free(&drops->known);
    free(drops->places);
    buffer_free(&drops->dropped);
}
