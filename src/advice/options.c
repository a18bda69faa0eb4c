/* Warns of global options that no key takes. */
#include "advice/advice.h"
#include "advice/typing.h"

static bool has_text_key(const Ordering *ordering)
{
    bool any = false;
    for (size_t i = 0; i < ordering->stated; i++)
        any |= !ordering->keys[i].order->reading_end;
    return any;
}

/* The first key that could have the letter as well, or NULL. To be freed. */
static char *key_with_letter(const Request *request, char letter)
{
    for (size_t i = 0; i < request->key_count; i++) {
        KeySpec key = request->keys[i];
        key.modifiers |= modifier_bit(letter);
        key.start.skip_blanks |= letter == 'b';
        if (modifiers_agree(&key, (OptionName[2]){0}))
            return type_key(&key);
    }
    return NULL;
}

void advise_on_options(const Advisor *advisor)
{
    const Request *request = &advisor->request;
    char unused[MODIFIERS_LIMIT];
    unused_modifiers(request->keys, request->key_count, &request->global, unused);
    for (const char *letter = unused; *letter; letter++) {
        if (strchr("bdfi", *letter) && !has_text_key(advisor->ordering))
            continue; /* it would change nothing */
        char *key = key_with_letter(request, *letter);
        warn(advisor->warnings,
             "-%c reaches no key, as each has letters of its own; %s%s%sleave it out", *letter,
             key ? "write " : "", key ? key : "", key ? ", or " : "");
        free(key);
    }

    const Order *order = request->global.by_word;
    for (size_t i = 0; i < request->key_count && order; i++)
        if (key_inherit(request->keys[i], &request->global).by_word == order)
            return;
    if (!order || request->key_count == 0)
        return;
    KeySpec spec = with_order(request->keys[0], order);
    char *key = type_key(&spec);
    warn(advisor->warnings,
         "%s reaches no key, as each has letters of its own; write %s, or leave it out",
         option_of_order(order).text, key);
    free(key);
}
