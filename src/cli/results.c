/* The options that shape the result: --per and --quantiles. */
#include "cli/cli.h"
#include "cli/values.h"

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
    for (const char *at = list, *end = NULL; !end || *end; at = end + 1) {
        const Span text = span_between(at, end = strchrnul(at, ','));
        config->quantiles = grow(config->quantiles, config->quantile_count, sizeof(Quantile));
        if (!parse_quantile(text, &config->quantiles[config->quantile_count++]))
            die("--quantiles cannot have %s; give numbers from 0 to 1 or from 0%% to 100%%, such "
                "as "
                "0.5,99.9%%",
                EXCERPT(text));
    }
}

/* Without --key, a group is sorted as a whole file would be. But -s alone keeps its order. */
void complete_keys_of_groups(Config *config)
{
    KeySpec but_direction = config->global;
    but_direction.modifiers &= ~modifier_bit('r');
    config->keyed = config->key_count > config->per_count;
    bool last_resort_serves = is_plain_spec(&but_direction) && !config->unique &&
                              (config->stable || !config->syntax.format->unquote);
    if (config->per_count && !config->keyed && !last_resort_serves)
        config->keys[config->key_count++] = WHOLE_LINE_SPEC;
}
