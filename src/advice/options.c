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

/* With --per=1 --key=3n the lines of a group are the same, so the second key orders nothing. */
static void advise_on_open_group(const Advisor *advisor, size_t index)
{
    const Key *group = &advisor->ordering->keys[index], *next = group + 1;
    KeySpec ended = advisor->request.keys[index];
    if (!ended.of_per || group->order->parse || !has_fixed_fields(group) ||
        !has_fixed_fields(next) || group->end.field != LINE_END ||
        next->start.field <= group->start.field)
        return;
    ended.end.field = ended.start.field;
    warn(advisor->warnings,
         "--per runs to the end of the line, and so takes in the next key; write %s",
         type_key(&ended).text);
}

void advise_on_options(const Advisor *advisor)
{
    const Request *request = &advisor->request;
    for (size_t i = 0; i + 1 < request->key_count; i++)
        advise_on_open_group(advisor, i);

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
