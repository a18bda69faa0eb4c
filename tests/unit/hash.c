/* How evenly the hash spreads lines that are much alike. */
#include "check.h"

#include "base/line_table.h"

enum { LINES = 8192, BUCKETS = 1024 };

/* The lines count in hexadecimal at one place, and are zeros elsewhere. */
static void check_spread(size_t size, size_t place, uint64_t seed)
{
    const LineTable table = {.seed = seed};
    unsigned counts[BUCKETS] = {0};
    char line[2 * SLACK];
    memset(line, '0', sizeof line);
    for (unsigned i = 0; i < LINES; i++) {
        for (size_t digit = 0; digit < 4; digit++)
            line[place + digit] = "0123456789abcdef"[i >> (12 - 4 * digit) & 15];
        counts[line_hash(&table, (Span){line, size}) % BUCKETS]++;
    }
    double chi_squared = 0;
    const double expected = (double)LINES / BUCKETS;
    for (size_t i = 0; i < BUCKETS; i++)
        chi_squared += (counts[i] - expected) * (counts[i] - expected) / expected;
    /* Random numbers give 1023, with a standard deviation of 45. */
    CHECK(chi_squared < 1300, "%.0f for %zu bytes that differ at %zu", chi_squared, size, place);
}

static void spread(void)
{
    for (size_t size = 4; size <= 65; size++)
        for (size_t place = 0; place + 4 <= size; place++)
            check_spread(size, place, size * place);
}

static void seeds(void)
{
    static const char line[SLACK] = "line";
    LineTable a = {0}, b = {0};
    line_table_enter(&a, span_of(line));
    line_table_enter(&b, span_of(line));
    CHECK(a.seed != b.seed, "both tables have the seed %lu", a.seed);
    line_table_free(&a);
    line_table_free(&b);
}

TESTS({"spread", spread}, {"seeds", seeds})
