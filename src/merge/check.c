#include "merge/check.h"

typedef struct {
    const Check *check;
    const Parser *parser;
    Ascent ascent;
    Buffer last; /* the last line of the block before, with its delimiter */
} Checking;

typedef struct {
    Block block;
    Parsed parsed;
    Span disorder, last;
} Checked;

static void check_block(void *context, Block *block)
{
    const Checking *checking = context;
    Checked *checked = (Checked *)block;
    Span text = buffer_span(&block->text);
    const Parser parser = parser_for_sorted(checking->parser, text);
    parse_block(&parser, block, &checked->parsed);
    checked->disorder = find_disorder(&parser, text, &checked->parsed, checking->ascent);
    checked->last = last_line(&parser.framing, text);
}

static bool check_joint(void *context, Block *block)
{
    Checking *checking = context;
    const Check *check = checking->check;
    const Framing *framing = &checking->parser->framing;
    const Checked *checked = (Checked *)block;
    Span first = first_line(framing, buffer_span(&block->text)),
         before = kept_line(&checking->last);
    Span disorder = checked->disorder;
    if (before.at &&
        !ascends(ordering_compare(checking->parser->ordering, 0, before, first), checking->ascent))
        disorder = first;

    if (disorder.at) {
        Span in_order = span_between(block->text.at, disorder.at);
        Place place = {block->place.path,
                       block->place.line + count_byte(in_order, framing->delimiter)};
        *check->lines += count_lines(framing, in_order) + 1;
        check->on_disorder(check->context, place, disorder);
    }
    ledger_book(checking->parser->ledger, DROPPED, block->totals);
    *check->lines += checked->parsed.count + parsed_numbers(&checked->parsed).count;
    buffer_assign(&checking->last, with_delimiter(checked->last));
    return true;
}

static void release(Block *block)
{
    parsed_free(&((Checked *)block)->parsed);
}

void check_order(const Check *check)
{
    const Parser *parser = check->scan->parser;
    Checking checking = {.check = check,
                         .parser = parser,
                         .ascent = parser->ordering->unique ? STRICTLY_ASCENDING : ASCENDING};
    Consumer consumer = {
        .size = sizeof(Checked), .parse = check_block, .accept = check_joint, .release = release};
    scan(check->scan, &consumer, &checking);
    buffer_free(&checking.last);
}
