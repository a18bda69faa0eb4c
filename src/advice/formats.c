/* Recognizes files that are no plain lines of text by their first bytes. */
#include "advice/advice.h"

/* Names the encoding, or returns NULL. Latin letters in UTF-16 have a NUL in every other byte. */
static const char *unmarked_utf16(Span head)
{
    size_t pairs = head.size / 2, nuls[2] = {0, 0};
    for (size_t i = 0; i < 2 * pairs; i++)
        nuls[i % 2] += head.at[i] == '\0';
    bool little = nuls[1] > nuls[0];
    const char *newline = little ? "\n\0" : "\0\n";
    bool plausible = nuls[little] > pairs / 2 || memmem(head.at, head.size, newline, 2);
    if (pairs < 2 || !plausible || nuls[little] < max_size(2, pairs / 16) ||
        nuls[!little] > nuls[little] / 8)
        return NULL;
    return little ? "UTF-16LE" : "UTF-16BE";
}

#define MAGIC(bytes) .magic = {bytes, sizeof(bytes) - 1}

/* What the file is and what to do about it, for the few formats that people mistake for text. */
static const char *binary_format(Span head)
{
    static const struct {
        Span magic;
        const char *saying;
    } formats[] = {
        /* These four get here only inside one another, or under --encoding=raw. */
        {MAGIC("\37\213\10"), "gzip; decompress it with zcat"},
        {MAGIC("(\265/\375"), "zstd; decompress it with zstdcat"},
        {MAGIC("\3757zXZ"), "xz; decompress it with xzcat"},
        {MAGIC("BZh91AY&SY"), "bzip2; decompress it with bzcat"},
        {MAGIC("\4\"M\30"), "lz4; decompress it with lz4cat"},
        {MAGIC("7z\274\257"), "7z; extract it"},
        {MAGIC("PK\3\4"), "xlsx or zip; save or extract it as CSV and use --csv"},
        {MAGIC("\320\317\21\340"), "xls; save it as CSV and use --csv"},
        {MAGIC("PAR1\25"), "Parquet; export it as CSV and use --csv"},
        {MAGIC("SQLite format 3\0"), "SQLite; export a table as CSV and use --csv"},
        {MAGIC("\223NUMPY"), "a NumPy array; export it with savetxt"},
    };
    for (size_t i = 0; i < COUNT_OF(formats); i++)
        if (span_starts_with(head, formats[i].magic))
            return formats[i].saying;
    return NULL;
}

#define NOT_OVERWRITTEN "it is not overwritten, unless --encoding=raw insists"

void advise_on_format(Advisor *advisor, Source *source, Stake stake)
{
    const bool raw = advisor->request.decoding.raw;
    const bool at_stake = stake == AT_STAKE && !raw;
    if (!warns(advisor) && !at_stake)
        return;
    Span head = source_peek(source, KIB);
    head.size = min_size(head.size, KIB);
    bool decoded = advisor->request.decoding.name || marked_encoding(head).name;
    bool nuls_expected = advisor->framing->delimiter == '\0' || advisor->syntax->separator == '\0';
    const char *format = binary_format(head);
    const char *utf16 = nuls_expected || raw || decoded ? NULL : unmarked_utf16(head);
    if (!format && !utf16)
        return;

    const Place place = {source->path, 1};
    const Phrase saying =
        format ? phrase("is no text but %s", format)
               : phrase("looks like UTF-16 without a byte-order mark; use --encoding=%s", utf16);
    head.size = min_size(head.size, 8);
    if (at_stake)
        die("%s: %s %s; " NOT_OVERWRITTEN, where(place).text, EXCERPT(head), saying.text);
    if (!atomic_exchange(&advisor->given[format ? FOUND_BINARY : FOUND_UNMARKED_UTF16], true))
        warn_at(advisor, place, head, saying.text);
    advisor->given[FOUND_GARBLED] = true;
}

void refuse_binary(const Advisor *advisor, Source *source)
{
    Separators separators = {advisor->framing->delimiter, advisor->syntax->separator};
    if (advisor->request.decoding.raw || !is_plainly_binary(source, separators))
        return;
    die("%s holds binary data%s, which sorting its lines would destroy; " NOT_OVERWRITTEN,
        SOURCE_NAME(source->path), source->compression ? " once decompressed" : "");
}

/* Proteins are in capitals. DNA may be in small letters too, which mark its repeats. */
static bool is_sequence(Span line)
{
    for (size_t i = 0; i < line.size; i++)
        if (!(line.at[i] >= 'A' && line.at[i] <= 'Z') && !is_one_of(line.at[i], "acgtun*-."))
            return false;
    return line.size > 0;
}

static Span take_bare_line(Span *text)
{
    return without_carriage_return(take_until(text, '\n'));
}

/* The first record shows FASTQ. FASTA has no such frame, so all of the preview must fit. */
void advise_on_records(const Advisor *advisor, Span preview)
{
    if (advisor->framing->delimiter != '\n' || preview.size == 0)
        return;
    Span rest = preview;
    const Span name = take_bare_line(&rest), bases = take_bare_line(&rest),
               plus = take_bare_line(&rest), qualities = take_bare_line(&rest);
    const bool fastq = byte_at(name, 0) == '@' && byte_at(plus, 0) == '+' &&
                       (qualities.size == bases.size || !rest.size);
    bool fasta = byte_at(name, 0) == '>';
    while (fasta && preview.size) {
        const Span line = take_bare_line(&preview);
        fasta = line.size == 0 || *line.at == '>' || is_sequence(line);
    }
    if ((fastq || fasta) && is_sequence(bases))
        warn(advisor->warnings,
             "the input is %s, and sorting its lines tears its records apart; add %s",
             fastq ? "FASTQ" : "FASTA", fastq ? "--records=4" : "--records='/^>/'");
}
