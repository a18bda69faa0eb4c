/*
 * Text in any encoding but UTF-16 and UTF-32, which are decoded first, has next to no NULs. It may
 * be full of control characters, as colour codes or separators, but of only a few different ones.
 * Binary data either is padded with NULs, or uses all byte values alike. So each NUL and each
 * different control character counts as one sign, and a sector with many signs is binary. Bytes
 * above 127 prove nothing, as legacy encodings use them all.
 *
 * A file is binary if its first sector is, as in a tar archive of text files, or a good share of
 * the others, as in a script with an archive at its end. A log with one garbled line is text.
 */
#include "io/source.h"

#include "base/utf8.h"

enum { SECTOR = 512, MOST_SAMPLES = 128, ONE_BINARY_SECTOR_IN = 8 };

/* All control characters but the bell, backspace, white space and escape. */
static bool is_foreign_to_text(uint8_t byte)
{
    return byte < ' ' && !(byte >= '\a' && byte <= '\r') && byte != '\033';
}

static bool is_binary_sector(Span sector, Separators separators)
{
    /* Random bytes show a sign in about every 11, until the 24 different ones run short. */
    enum { BYTES_PER_SIGN = 32, FEWEST_SIGNS = 3, ENOUGH_SIGNS = 8 };
    bool seen[' '] = {false};
    size_t signs = 0;
    for (size_t i = 0; i < sector.size; i++) {
        uint8_t byte = (uint8_t)sector.at[i];
        if (!is_foreign_to_text(byte) || sector.at[i] == separators.delimiter ||
            byte == separators.separator)
            continue;
        signs += byte == '\0' || !seen[byte];
        seen[byte] = true;
    }
    /* A short sector needs fewer signs, unless it is well-formed text with a few separators. */
    if (signs < clamp_size(sector.size / BYTES_PER_SIGN, FEWEST_SIGNS, ENOUGH_SIGNS))
        return false;
    return signs >= ENOUGH_SIGNS || seen['\0'] || !is_valid_utf8(sector);
}

/* Where NULs count as text, only its signature tells an archive of text files from text. */
static bool is_tar_archive(Span head)
{
    enum { BEFORE_SIGNATURE = 256 };
    static const char posix[] = "\0ustar", gnu[] = "\0ustar  ";
    return head.size >= SECTOR && (memcmp(head.at + BEFORE_SIGNATURE, posix, sizeof posix) == 0 ||
                                   memcmp(head.at + BEFORE_SIGNATURE, gnu, sizeof gnu) == 0);
}

/* The sector at that offset of the content: from its start, which is at hand, or from the file. */
static Span sector_at(const Source *source, Span head, size_t offset, char room[SECTOR])
{
    if (offset + SECTOR <= head.size || source->ended || source->size == 0)
        return (Span){head.at + offset, min_size(head.size - offset, SECTOR)};
    ssize_t got =
        read_at(source->fd, room, SECTOR, source->offset - (off_t)head.size + (off_t)offset);
    if (got < 0)
        die_of_reading(source->path);
    return (Span){room, (size_t)got};
}

bool is_plainly_binary(Source *source, Separators separators)
{
    /* What is decompressed or decoded cannot be read at any offset, so its start has to do. */
    Span head = source_peek(source, source->size ? SECTOR : MIB);
    if (is_tar_archive(head))
        return true;
    bool more_in_file = !source->ended && source->size > source->offset;
    size_t size = head.size + (more_in_file ? (size_t)(source->size - source->offset) : 0);
    size_t sectors = divide_up(size, SECTOR), samples = min_size(sectors, MOST_SAMPLES), binary = 0;

    for (size_t i = 0; i < samples; i++) {
        char room[SECTOR];
        Span sector = sector_at(source, head, i * sectors / samples * SECTOR, room);
        binary += is_binary_sector(sector, separators);
        if (binary && i == 0)
            return true;
    }
    return binary > 1 && binary * ONE_BINARY_SECTOR_IN >= samples;
}
