/* Warns of options that cannot have the effect that was meant. */
#include "advice/advice.h"
#include "advice/typing.h"

static bool has_text_key(const Ordering *ordering)
{
    bool any = false;
    for (size_t i = 0; i < ordering->stated; i++)
        any |= !ordering->keys[i].order->reading_end;
    return any;
}

/* Names the first key that could have the letter as well. It is empty if there is none. */
static Phrase key_with_letter(const Request *request, char letter)
{
    for (size_t i = 0; i < request->key_count; i++) {
        KeySpec key = request->keys[i];
        key.modifiers |= modifier_bit(letter);
        key.start.skip_blanks |= letter == 'b';
        if (modifiers_agree(&key, (OptionName[2]){0}))
            return phrase("write %s, or ", type_key(&key).text);
    }
    return (Phrase){""};
}

#define REACHES_NO_KEY " reaches no key, as each has letters of its own; "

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
         takes_next ? "the next key" : "all fields", type_key(&ended).text);
}

/* Numbers that are sorted as text show it, but a median that is picked from them does not. */
static void advise_on_quantiles_of_text(const Advisor *advisor, Span preview)
{
    size_t shortest = SIZE_MAX, longest = 0; /* of the whole parts */
    while (preview.size) {
        const Span line =
            without_carriage_return(take_until(&preview, advisor->framing->delimiter));
        const char *end = span_end(line),
                   *whole_end = skip_digits(line.at + span_starts_with(line, span_of("-")), end);
        if (whole_end < end && (*whole_end != '.' || skip_digits(whole_end + 1, end) < end))
            return;
        if (line.size) {
            shortest = min_size(shortest, (size_t)(whole_end - line.at));
            longest = max_size(longest, (size_t)(whole_end - line.at));
        }
    }
    if (shortest < longest)
        warn(advisor->warnings,
             "--quantiles ranks these numbers as text, where 10 goes before 9; add -n");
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
        if (!strchr("bdfi", *letter) || has_text_key(advisor->ordering)) /* or it changes nothing */
            warn(advisor->warnings, "-%c" REACHES_NO_KEY "%sleave it out", *letter,
                 key_with_letter(request, *letter).text);

    const Order *order = request->global.by_word;
    for (size_t i = 0; i < request->key_count && order; i++)
        if (key_inherit(request->keys[i], &request->global).by_word == order)
            return;
    if (!order || request->key_count == 0)
        return;
    KeySpec spec = with_order(request->keys[0], order);
    warn(advisor->warnings, "%s" REACHES_NO_KEY "write %s, or leave it out",
         option_of_order(order).text, type_key(&spec).text);
}
