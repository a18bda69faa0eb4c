/* Warns of options that cannot have the effect that was meant. */
#include "advice/advice.h"

/*
 * With --per=1 each different line is a group. With --per=2 --key=3n the lines of a group have the
 * same third field, so that key orders nothing.
 */
static void advise_on_open_group(const Advisor *advisor, size_t index, Span first)
{
    const Key *group = &advisor->ordering->keys[index], *next = group + 1;
    KeySpec ended = advisor->request.keys[index];
    if (!ended.of_per || group->order->parse || !has_fixed_fields(group) ||
        group->end.field != LINE_END)
        return;
    const bool takes_next = index + 1 < advisor->request.key_count && has_fixed_fields(next) &&
                            next->start.field > group->start.field;
    if (!takes_next && (group->start.field || count_fields(advisor->syntax, first) < 2))
        return;
    ended.end.field = ended.start.field;
    warn(advisor->warnings, "--per runs to the end of the line, and so takes in %s; write %s",
         takes_next ? "the next key" : "all fields", type_key(ended).text);
}

/* Numbers that are sorted as text show it, but a median that is picked from them does not. */
static void advise_on_quantiles_of_text(const Advisor *advisor, Span preview)
{
    size_t shortest = SIZE_MAX, longest = 0; /* of the whole parts */
    while (preview.size) {
        Span line = without_carriage_return(take_until(&preview, advisor->framing->delimiter));
        if (line.size == 0)
            continue;
        const size_t sign = *line.at == '-', whole = sign + digits_at(line, sign);
        shortest = min_size(shortest, whole);
        longest = max_size(longest, whole);
        take(&line, whole);
        if (line.size && (!take_byte(&line, '.') || digits_at(line, 0) < line.size))
            return;
    }
    if (shortest < longest)
        warn(advisor->warnings,
             "--quantiles ranks these numbers as text, where 10 goes before 9; add -n");
}

#define REACHES_NO_KEY " reaches no key, as each has letters of its own; "

/* It names the first key that could have the letter as well. */
static void advise_on_unused_letter(const Advisor *advisor, char letter)
{
    bool matters = !strchr("bdfi", letter); /* these change nothing for a key that is no text */
    Phrase remedy = {""};
    FOR_KEYS (key, advisor) {
        KeySpec spec = advisor->request.keys[index_of(advisor, key)];
        spec.modifiers |= modifier_bit(letter);
        spec.start.skip_blanks |= letter == 'b';
        if (!*remedy.text && modifiers_agree(&spec))
            remedy = phrase("write %s, or ", type_key(spec).text);
        matters |= !key->order->reading_end;
    }
    if (matters)
        warn(advisor->warnings, "-%c" REACHES_NO_KEY "%sleave it out", letter, remedy.text);
}

void advise_on_options(const Advisor *advisor, Span preview)
{
    const Request *request = &advisor->request;
    preview.size = whole_lines(advisor->framing, preview); /* it may end amid a line */
    const Span first = preview.size ? first_line(advisor->framing, preview) : span_of("");
    for (size_t i = 0; i < request->key_count; i++)
        advise_on_open_group(advisor, i, first);
    if (request->quantiles && advisor->ordering->stated == 0 && !request->asks)
        advise_on_quantiles_of_text(advisor, preview);

    char unused[MODIFIERS_LIMIT];
    unused_modifiers(request->keys, request->key_count, &request->global, unused);
    for (const char *letter = unused; *letter; letter++)
        advise_on_unused_letter(advisor, *letter);

    const Order *order = request->global.by_word;
    bool reaches_none = order && request->key_count;
    FOR_KEYS (key, advisor)
        reaches_none &= spec_of(advisor, key).by_word != order;
    if (reaches_none)
        warn(advisor->warnings, "%s" REACHES_NO_KEY "write %s, or leave it out",
             option_of_order(order).text, type_key(with_order(request->keys[0], order)).text);
}

/* Shows a line that has the value in that field, unless such a line is hard to read or to type. */
static Phrase line_with(const Syntax *syntax, size_t field, Span value)
{
    enum { FIELDS_SHOWN = 40 };
    if (field > FIELDS_SHOWN || is_aligned(syntax) || syntax->separator == '\t')
        return (Phrase){""};
    Phrase line = phrase("%.*s", (int)min_size(value.size, KIB), value.at);
    for (size_t i = 0; i < field; i++)
        line = has_cells(syntax) ? phrase("%c%s", syntax->separator, line.text)
                                 : phrase("- %s", line.text);
    return phrase(", such as %s", EXCERPT(span_of(line.text)));
}

/* The line of --from or --before must have the keys, just as a line of the input would. */
static void advise_on_bound(const Advisor *advisor, const char *option, Span line)
{
    const Key *first = advisor->ordering->keys;
    const Syntax *syntax = advisor->syntax;
    const size_t field = first->start.field;
    if (syntax->format->problem_of && syntax->format->problem_of(line))
        die("%s: %s is no JSON value; give a whole line, with any string in quotes", option,
            EXCERPT(line));
    if ((first->regex || first->path.size) && key_text(first, line).at == absent_key.at) {
        warn(advisor->warnings, "%s: %s has nothing at %s, so it comes last; give a whole line",
             option, EXCERPT(line),
             EXCERPT(first->regex ? span_of(regex_text(first->regex)) : first->path));
        return;
    }
    if (field && (is_aligned(syntax) ? key_text(first, line).size == 0
                                     : count_fields(syntax, line) <= field)) {
        warn(advisor->warnings, "%s: %s has no field %zu, so its key is empty; give a whole line%s",
             option, EXCERPT(line), field + 1, line_with(syntax, field, line).text);
        return;
    }
    FOR_KEYS (key, advisor) {
        SCRATCH(scratch);
        const Span text = text_of(key, line, &scratch);
        const ParseStatus kind = key->order->noun ? key->order->parse(key, text).kind : HAS_VALUE;
        if (kind == OTHER_CONVENTION && key->order->strict)
            die("%s: %s is no %s as the input has them; write it %s", option, EXCERPT(text),
                key->order->noun,
                key->order == &order_date ? "as YYYY-MM-DD" : "without groups of digits");
        if (kind == NO_VALUE && key == first)
            warn(advisor->warnings, "%s: %s is no %s; give a line that has one as its key", option,
                 EXCERPT(text), key->order->noun);
    }
}

void advise_on_range(const Advisor *advisor, const Range *range)
{
    Span from = range->from.line, before = range->before.line;
    if (from.at)
        advise_on_bound(advisor, "--from", from);
    if (before.at)
        advise_on_bound(advisor, "--before", before);
    if (from.at && before.at && ordering_compare(range->ordering, 0, from, before) > 0)
        warn(advisor->warnings, "no line is --from %s and --before %s in this order; swap them",
             EXCERPT(from), EXCERPT(before));
}

/* A bound that is itself a line of the input is meant to part a tie, and gets no warning. */
void advise_on_parted_ties(const Advisor *advisor, const Range *range)
{
    const Bound *bound = range->from.parts_tie && !range->from.met ? &range->from : &range->before;
    if (bound->parts_tie && !bound->met)
        warn(advisor->warnings,
             "%s: lines with the key of %s go before it by the last resort; add -s to let the keys "
             "alone decide",
             bound == &range->from ? "--from" : "--before", EXCERPT(bound->line));
}
