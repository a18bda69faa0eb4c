/* The start of a file, searched for its header in each way. */
#include "../unit/agreement.h"

#include "table/header.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_cells(const Syntax *syntax, Span line)
{
    const char *reached = line.at;
    for (size_t i = 0; i <= syntax->heading_count; i++) {
        Span cell = aligned_cells(syntax, line, i, i);
        CHECK(cell.at >= line.at && span_end(cell) <= span_end(line) &&
                  (cell.size == 0 || cell.at >= reached),
              "cell %zu of %s", i, EXCERPT(line));
        reached = cell.size ? span_end(cell) : reached;
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static Syntax of_locale;
    if (!of_locale.loose_point)
        of_locale = syntax_of_locale();
    if (size == 0)
        return 0;
    const unsigned choice = *data;
    Syntax syntax = of_locale;
    const RecordFormat *const formats[] = {&format_csv, &format_aligned, &format_lines};
    syntax.format = formats[choice % 3];
    Framing framing = {codec_for(ISA_PORTABLE), '\n', syntax.format->quoting};
    KeySpec key = {.column = choice & 16 ? "a" : NULL};
    Header header = {.lines = choice & 32 ? 2 : 1,
                     .counted = choice & 32,
                     .comments = choice & 64 ? "#" : NULL,
                     .separator = BLANK_SEPARATED,
                     .keys = &key,
                     .key_count = 1,
                     .syntax = &syntax,
                     .framing = &framing,
                     .warnings = &(Warnings){WARNINGS_OFF}};
    Source source = {.path = "memory", .ended = true};
    buffer_append(&source.pending, (Span){(const char *)data + 1, size - 1});

    Span all = buffer_span(&source.pending), found = header_find(&header, &source);
    CHECK(found.size == 0 || found.size == all.size || span_end(found)[-1] == framing.delimiter,
          "the header ends inside a line: %s", EXCERPT(found));
    if (is_aligned(&syntax) && found.size)
        check_cells(&syntax, span_after(all, found.size));
    header_free(&header);
    buffer_free(&source.pending);
    return 0;
}
