/* The first line is a path, and the next two are lines to check, search and compare by it. */
#include "../unit/agreement.h"

#include "record/json.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* A path leads to a well-formed part of a well-formed line, or nowhere. */
static void check_value(const Key *key, Span line)
{
    Buffer paths = {0};
    json_list_paths(line, &paths);
    CHECK(paths.size == 0 || !format_json.problem_of(line), "paths in %s", EXCERPT(line));
    buffer_free(&paths);

    Span value = key_text(key, line);
    if (value.at != absent_key.at)
        CHECK(value.size && value.at >= line.at && span_end(value) <= span_end(line) &&
                  !format_json.problem_of(value) && !format_json.problem_of(line),
              "%s in %s", EXCERPT(value), EXCERPT(line));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static Syntax syntax;
    if (!syntax.format)
        syntax = syntax_of_locale();
    syntax.format = &format_json;

    Buffer text = {0};
    buffer_append(&text, (Span){(const char *)data, size});
    buffer_append(&text, span_of("\n\n\n"));
    Span rest = buffer_span(&text);
    const Span path = take_until(&rest, '\n'), a = take_until(&rest, '\n'),
               b = take_until(&rest, '\n');
    text.at[path.size] = '\0';

    const KeySpec spec = {
        .path = path.at, .end.field = LINE_END, .modifiers = size % 2 ? modifier_bit('r') : 0};
    const Key key = key_build(&spec, &syntax);
    check_value(&key, a);
    check_agreement(&key, a, b, 8);
    check_agreement(&key, a, b, 40);
    buffer_free(&text);
    return 0;
}
