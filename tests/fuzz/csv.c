/* Records and fields against a parser that goes byte by byte. */
#include "../unit/agreement.h"

#include "io/framing.h"
#include "table/columns.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Returns the record's end, or NULL. The fields go to `out`, with NULs between them. */
static const char *parse_plainly(Span text, char separator, Buffer *out, size_t *fields)
{
    enum { FIELD_START, UNQUOTED, QUOTED, QUOTE_SEEN } state = FIELD_START;
    size_t field = 0;
    *fields = 1;
    for (const char *at = text.at; at < span_end(text); at++) {
        if (*at == '"' && state != UNQUOTED) {
            out->size = state == FIELD_START ? field : out->size; /* drops spaces before it */
            buffer_append(out, (Span){at, state == QUOTE_SEEN});
            state = state == QUOTED ? QUOTE_SEEN : QUOTED;
        } else if (state == QUOTED) {
            buffer_append(out, (Span){at, 1});
        } else if (*at == '\n') {
            return at;
        } else {
            buffer_append(out, (Span){*at == separator ? "" : at, 1});
            *fields += *at == separator;
            field = *at == separator ? out->size : field;
            state =
                *at == separator || (*at == ' ' && state == FIELD_START) ? FIELD_START : UNQUOTED;
        }
    }
    return NULL;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static Syntax syntax = {&format_csv};
    Buffer text = {0}, expected = {0};
    buffer_append(&text, (Span){(const char *)data, size});
    SCRATCH(scratch);

    Framing framing = {codec_for(ISA_PORTABLE), '\n', format_csv.quoting, CSV_SEPARATORS[size % 4]};
    syntax.separator = (uint8_t)framing.separator;

    size_t whole = whole_lines(&framing, buffer_span(&text)), fields;
    Span rest = buffer_span(&text);
    for (bool suspect = false;;) {
        expected.size = 0;
        Record record = first_record(&framing, rest);
        CHECK(record.end == parse_plainly(rest, framing.separator, &expected, &fields), "%s",
              EXCERPT(rest));
        if (!suspect && (record.unclosed || !record.end))
            CHECK(whole == size - rest.size, "%zu whole bytes, before %s", whole, EXCERPT(rest));
        suspect |= record.unclosed != NULL;
        if (!record.end)
            break;

        Span stride[STRIDE_ROOM], ahead = rest, line = take_line(&framing, &rest);
        CHECK(take_lines(&framing, &ahead, stride) && stride->size == line.size, "%s",
              EXCERPT(line));
        CHECK(count_fields(&syntax, line) == fields && shape_of(&syntax, line).filled <= fields,
              "%s", EXCERPT(line));
        CHECK(span_equals(format_csv.unquote(&syntax, line, &scratch), buffer_span(&expected)),
              "%s", EXCERPT(line));
    }
    buffer_free(&text);
    buffer_free(&expected);
    return 0;
}
