#include "merge/runs.h"

#include "io/fd.h"

/* A run is a series of sections, each of lines, of one long line, or of packed numbers. */
typedef struct __attribute__((packed)) {
    uint64_t size;
    enum __attribute__((packed)) {
        SECTION_OF_LINES = 'L',
        SECTION_OF_ONE_LINE = 'O',
        SECTION_OF_NUMBERS = 'N'
    } kind;
} Section;

static bool write_section(Spill *spill, Section section, Span bytes)
{
    if (bytes.size)
        spill_write(spill, (Span){(const char *)&section, sizeof section}, bytes);
    return true;
}

/*
 * A long line that is known to be alone is read back in one step, with no search for its end. That
 * takes a tenth off the time of spilling lines of a megabyte.
 */
static bool write_lines(void *context, Span lines)
{
    enum { LONG = SHRINKABLE(64 * KIB, 128) };
    const Runs *runs = context;
    bool alone = lines.size > LONG &&
                 first_line(&runs->merger->parser->framing, lines).size + 1 == lines.size;
    return write_section(
        runs->spill, (Section){lines.size, alone ? SECTION_OF_ONE_LINE : SECTION_OF_LINES}, lines);
}

static bool write_numbers(void *runs, Span frames)
{
    return write_section(((Runs *)runs)->spill, (Section){frames.size, SECTION_OF_NUMBERS}, frames);
}

Sink run_begin(Runs *runs)
{
    spill_begin(runs->spill);
    /* Files of -m are not packed, as only lines can be put back when they prove unsorted. */
    return (Sink){.context = runs,
                  .write = write_lines,
                  .write_packed = runs->trust == KNOWN_SORTED ? write_numbers : NULL};
}

Merger runs_merger(const Runs *runs)
{
    Merger merger = *runs->merger;
    merger.workspace.size += runs->memory;
    return merger;
}

void run_end(Runs *runs, size_t longest_line)
{
    runs->long_lines.most = max_size(runs->long_lines.most, longest_line);
    runs->long_lines.sum += longest_line;
    runs->at = grow(runs->at, runs->count, sizeof(Extent));
    runs->at[runs->count++] = spill_end(runs->spill);
}

typedef struct {
    SpillReader file;
    const Parser *parser;
    Section left; /* of the section that is being read */
    Buffer frames;
} Reader;

static void read_more(Reader *reader, Buffer *to, size_t size)
{
    size = min_size(size, reader->left.size);
    spill_read(&reader->file, buffer_extend(to, size, 1), size);
    reader->left.size -= size;
}

static void read_numbers(Reader *reader, Buffer *lookahead, size_t size)
{
    if (reader->frames.size < FRAME_SIZE_LIMIT)
        read_more(reader, &reader->frames, (size - lookahead->size) / 4 + FRAME_SIZE_LIMIT);
    Span frames = buffer_span(&reader->frames);
    numbers_unpack(&frames, lookahead, size);
    if (frames.size == reader->frames.size)
        spill_die_damaged(&reader->file);
    buffer_drop_front(&reader->frames, reader->frames.size - frames.size);
}

static void read_lines(Reader *reader, Buffer *lookahead, size_t size)
{
    read_more(reader, lookahead,
              reader->left.kind == SECTION_OF_ONE_LINE ? SIZE_MAX : size - lookahead->size);
    if (reader->left.size == 0 &&
        lookahead->at[lookahead->size - 1] != reader->parser->framing.delimiter)
        spill_die_damaged(&reader->file);
}

static void begin_section(Reader *reader)
{
    Section *section = &reader->left;
    if (reader->file.left < sizeof *section)
        spill_die_damaged(&reader->file);
    spill_read(&reader->file, (char *)section, sizeof *section);
    bool known = section->kind == SECTION_OF_LINES || section->kind == SECTION_OF_ONE_LINE ||
                 (section->kind == SECTION_OF_NUMBERS && reader->parser->format);
    if (!known || section->size == 0 || section->size > reader->file.left)
        spill_die_damaged(&reader->file);
}

static void fill_from_run(Stream *stream, size_t size)
{
    Reader *reader = stream->context;
    while (!(stream->ended = !reader->file.left && !reader->frames.size) &&
           stream->lookahead.size < size) {
        if (!reader->left.size && !reader->frames.size)
            begin_section(reader);
        Storage storage = reader->left.kind == SECTION_OF_NUMBERS ? WIDE : AS_LINES;
        bool apart =
            storage.width != stream->storage.width || reader->left.kind == SECTION_OF_ONE_LINE;
        if (stream->lookahead.size && apart) {
            if (!stream->storage.width &&
                !whole_lines(&reader->parser->framing, buffer_span(&stream->lookahead)))
                spill_die_damaged(&reader->file); /* a changed quote has left a record open */
            return;
        }
        stream->storage = storage;
        (storage.width ? read_numbers : read_lines)(reader, &stream->lookahead, size);
    }
}

static void merge_neighbours(const Runs *runs, const Extent *extents, size_t count, Sink sink)
{
    Reader *readers = allocate(count, sizeof *readers);
    Stream *streams = allocate(count, sizeof *streams);
    for (size_t i = 0; i < count; i++) {
        spill_open(runs->spill, &readers[i].file, extents[i]);
        readers[i].parser = runs->merger->parser;
        streams[i] = (Stream){.fill = fill_from_run, .context = &readers[i]};
    }
    const Merger merger = runs_merger(runs);
    release_freed_memory();
    merge_streams(&merger, streams, count, runs->trust, lookahead_for(&merger, count), sink);
    for (size_t i = 0; i < count; i++) {
        spill_close(&readers[i].file);
        buffer_free(&readers[i].frames);
    }
    free(readers);
    free(streams);
}

/* One pass, which merges neighbouring runs, but no more than it takes to leave `fan_in`. */
static void reduce(Runs *runs, size_t fan_in)
{
    size_t kept = 0;
    for (size_t i = 0, count; i < runs->count; i += count) {
        size_t left = runs->count - i, surplus = kept + left - min_size(kept + left, fan_in);
        count = min_size(min_size(fan_in, left), surplus + 1);
        Extent run = runs->at[i];
        if (count > 1) {
            merge_neighbours(runs, runs->at + i, count, run_begin(runs));
            run = spill_end(runs->spill);
            for (size_t merged = i; merged < i + count; merged++)
                spill_reclaim(runs->at[merged]);
        }
        runs->at[kept++] = run;
    }
    runs->count = kept;
}

/* How many runs are merged at once: as many as can each have more than the least lookahead. */
static size_t choose_fan_in(const Runs *runs)
{
    enum { LEAST = SHRINKABLE(16, 3), MOST = SHRINKABLE(256, 12) };
    const Merger merger = runs_merger(runs);
    size_t fan_in = MOST;
    while (fan_in > LEAST && lookahead_for(&merger, fan_in) == LEAST_BLOCK)
        fan_in -= divide_up(fan_in, 8);
    fan_in = min_size(max_size(fan_in, LEAST), runs->batch_size);
    fan_in = min_size(fan_in, most_streams(&merger, runs->long_lines));
    if (!runs->spill->compress_program)
        return fan_in;

    /* Each run takes a process and two descriptors, and so does the one that is written. */
    if (runs->batch_size == SIZE_MAX)
        fan_in = min_size(fan_in, LEAST);
    return max_size(free_descriptors(2 * fan_in + 4), 8) / 2 - 2;
}

static void show_merging(const Runs *runs)
{
    uint64_t total = 0;
    for (size_t i = 0; i < runs->count; i++)
        total += runs->at[i].size;
    progress_phase(runs->progress, "merging", UNIT_BYTES, 0, total);
    runs->spill->bytes_read = &runs->progress->done;
}

void runs_merge(Runs *runs, Sink sink)
{
    size_t fan_in = choose_fan_in(runs);
    for (show_merging(runs); runs->count > fan_in; show_merging(runs))
        reduce(runs, fan_in);
    merge_neighbours(runs, runs->at, runs->count, sink);
    free(runs->at);
}
