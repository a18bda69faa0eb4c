/* The options that shape the result: --per and --quantiles. */
#include "cli/cli.h"

void move_key_to_per(Config *config)
{
    for (size_t i = config->key_count - 1; i > config->per_count; i--)
        SWAP(config->keys[i], config->keys[i - 1]);
    for (KeySpec *key = &config->keys[config->per_count++]; key; key = key->fallback)
        key->of_per = true;
}

/* Reads 0.99, .99 or 99%, with a point in every locale. Returns false for anything else. */
static bool parse_quantile(Span text, Quantile *quantile)
{
    static const char digits[] = "0123456789";
    const size_t places = strspn(text.at, digits);
    const char *at = text.at + places + (text.at[places] == '.');
    const Span decimals = {at, strspn(at, digits)};
    const bool percent = *span_end(decimals) == '%';
    *quantile = (Quantile){places ? strtoul(text.at, NULL, 10) : 0, percent ? 100 : 1, decimals};
    return places + decimals.size && span_end(decimals) + percent == span_end(text) &&
           quantile->whole <= quantile->divisor && quantile_rank(*quantile, 1) == 1;
}

void add_quantiles(Config *config, const char *list)
{
    for (Span rest = {list, strlen(list) + 1}; rest.size;) { /* the NUL ends the last one */
        const Span text = span_between(rest.at, strchrnul(rest.at, ','));
        rest = span_after(rest, text.size + 1);
        config->quantiles = grow(config->quantiles, config->quantile_count, sizeof(Quantile));
        if (!parse_quantile(text, &config->quantiles[config->quantile_count++]))
            die("--quantiles cannot have %s; give numbers from 0 to 1 or from 0%% to 100%%, "
                "such as 0.5,99.9%%",
                EXCERPT(text));
    }
}

/*
 * Without --key, a group of --per is sorted as a whole file would be, so the whole line becomes a
 * key after those of --per. That is not needed where the last resort does the same, nor under -s
 * without an order, which keeps each group in the order of the input.
 */
void complete_keys_of_groups(Config *config)
{
    KeySpec without_r = config->global;
    without_r.modifiers &= ~modifier_bit('r');
    config->keyed = config->key_count > config->per_count;
    bool last_resort_serves = is_plain_spec(&without_r) && !config->unique &&
                              (config->stable || !config->syntax.format->unquote);
    if (config->per_count && !config->keyed && !last_resort_serves)
        config->keys[config->key_count++] = WHOLE_LINE_SPEC;
}
