/* Two lines in each order that goes by a word, and before the advisor. */
#include "../unit/agreement.h"

#include "advice/advice.h"
#include "order/named/date.h"
#include "order/named/list.h"
#include "parse/parser.h"

#include <arpa/inet.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_against_inet_pton(const Key *key, Span text)
{
    SCRATCH(scratch);
    char address[16], room[24 + SLACK];
    if (memchr(text.at, '\0', text.size) ||
        inet_pton(AF_INET6, scratch_string(&scratch, text), address) != 1)
        return;
    NormalizedKey normalized = key_normalize(key, text, room, 24);
    CHECK(normalized.size > 16 && memcmp(normalized.at + 1, address, 16) == 0, "%s", EXCERPT(text));
}

/* A strict order would end the program. */
static void check_advice(const Syntax *syntax, const Order *order, Buffer *text)
{
    KeySpec key = {.end.field = LINE_END, .column = "it's", .by_word = order};
    Ordering ordering = ordering_build(syntax, &key, 1, &WHOLE_LINE_SPEC, TIES_BY_WHOLE_LINE);
    Warnings warnings = {WARNINGS_KEPT};
    Parser parser = {.framing = {codec_for(ISA_PORTABLE), '\n'}, .ordering = &ordering};
    Advisor advisor = {.request = {&key, 1, .separator = BLANK_SEPARATED, .header = true,
                                   .names = buffer_span(&(Buffer){0})},
                       .syntax = syntax,
                       .framing = &parser.framing,
                       .warnings = &warnings};
    parser.watcher = advisor_watch(&advisor, &ordering);
    Block block = {.text = *text, .place = {"in", 1}};
    Parsed parsed = {0};
    parse_block(&parser, &block, &parsed);
    parser_pass(&parser, &block, &(Place){0});
    advise_at_end(&advisor, buffer_span(text));
    for (size_t i = 0; i < warnings.count; i++)
        CHECK(!strchr(warnings.kept[i], '\n') && strchr(warnings.kept[i], ';'), "%s",
              warnings.kept[i]);
    warnings_free(&warnings);
    parsed_free(&parsed);
    free(ordering.keys);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static Syntax syntax;
    if (!syntax.loose_point) {
        syntax = syntax_of_locale();
        syntax.list = list_from_option(&syntax, "b,1,a b,,a");
    }
    static const char *formats[] = {"%s%3N", "%y%m%d %I%M%S.%f %p %Z", "[%G-%V %a]", "%j %U %c"};
    syntax.date_formats = formats;
    syntax.date_format_count = size % 11 < 3 ? COUNT_OF(formats) : 0;
    syntax.separator = size % 2 ? BLANK_SEPARATED : ';';
    syntax.loose_point = size % 5 ? '.' : ',';
    syntax.date_order = size % 7 < 4 ? (DateOrder)(size % 7) : UNDECIDED;

    Buffer text = {0};
    buffer_append(&text, (Span){(const char *)data, size});
    buffer_append(&text, span_of("\n\n"));
    char *joint = rawmemchr(text.at, '\n');
    Span a = span_between(text.at, joint), b = span_between(joint + 1, rawmemchr(joint + 1, '\n'));

    for (size_t i = GNU_ORDERS; i < WORDED_ORDERS; i++) {
        const Order *order = worded_orders[i];
        Key key = key_build(&(KeySpec){.end.field = LINE_END, .by_word = order}, &syntax);
        key.reverse = size % 3 == 0;
        key.date_order = date_order_shown(&key, a);
        check_agreement(&key, a, b, 8 + size % 4 * 5);
        const char *end = order->reading_end(&key, a);
        CHECK(end >= a.at && end <= span_end(a), "%s leaves %s", order->word, EXCERPT(a));
        if (order == &order_ip)
            check_against_inet_pton(&key, a);
    }
    const size_t drawn = size % (WORDED_ORDERS + 1);
    const Order *order = drawn < WORDED_ORDERS ? worded_orders[drawn] : NULL;
    if (!order || !order->strict)
        check_advice(&syntax, order, &text);
    buffer_free(&text);
    return 0;
}
