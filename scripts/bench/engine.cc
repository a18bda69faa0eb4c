// Times the engine on one thread beside other array sorts, in nanoseconds a key.
// usage: engine [N [PATTERN]]
#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <random>
#include <string>
#include <vector>

#include <hwy/contrib/sort/vqsort.h>
#include <hwy/targets.h>
#include <pdqsort.h>

#include "engine_shim.h"

namespace
{

const char *const patterns[] = {"random", "sorted", "reversed", "equal", "few", "organ", "saw"};

uint64_t key_of(const std::string &pattern, size_t i, size_t n, std::mt19937_64 &random)
{
    if (pattern == "random")
        return random();
    if (pattern == "few")
        return random() % 16;
    if (pattern == "organ")
        return std::min(i, n - i);
    if (pattern == "saw")
        return i % 1000;
    if (pattern == "equal")
        return 7;
    return pattern == "sorted" ? i : n - i;
}

template <class Key> struct Contestant {
    std::string name;
    std::function<void(Key *, size_t)> sort;
    double best = 1e30;
};

template <class Key> int compare_keys(const void *a, const void *b)
{
    Key x = *static_cast<const Key *>(a), y = *static_cast<const Key *>(b);
    return (x > y) - (x < y);
}

template <class Key> std::vector<Contestant<Key>> contestants(const hwy::Sorter &vqsort)
{
    std::vector<Contestant<Key>> all = {
        {"qsort", [](Key *a, size_t n) { qsort(a, n, sizeof *a, compare_keys<Key>); }},
        {"std::sort", [](Key *a, size_t n) { std::sort(a, a + n); }},
        {"pdqsort", [](Key *a, size_t n) { pdqsort_branchless(a, a + n); }},
    };
    for (int isa = 0; isa <= shim_best_isa(); isa++) {
        std::string name = shim_isa_name(isa);
        all.push_back({name, [isa](Key *a, size_t n) { shim_sort(isa, a, n, sizeof *a); }});
        if (isa > 0)
            all.push_back({"vq-" + name,
                           [&vqsort](Key *a, size_t n) { vqsort(a, n, hwy::SortAscending()); }});
    }
    return all;
}

// Small arrays are sorted many at a time, all different, so that no branch gets learnt by heart.
template <class Key> void race(size_t n, const std::string &pattern)
{
    const size_t arrays = std::max<size_t>(1, 1000000 / n), total = arrays * n;
    std::mt19937_64 random(n);
    std::vector<Key> input(total), keys, expected;
    for (size_t i = 0; i < total; i++)
        input[i] = static_cast<Key>(key_of(pattern, i % n, n, random));

    hwy::Sorter vqsort;
    auto field = contestants<Key>(vqsort);
    for (int run = 0; run < (n > 10000000 ? 2 : 7); run++)
        for (auto &one : field) {
            if (run > 0 && one.best * static_cast<double>(total) > 1e8 * (n > 10000000 ? 20 : 1))
                continue; // a run this long is steady enough
            const int64_t avx512 = HWY_AVX3 | HWY_AVX3_DL;
            hwy::DisableTargets(one.name == "vq-sse4"   ? avx512 | HWY_AVX2
                                : one.name == "vq-avx2" ? avx512
                                                        : 0);
            keys = input;
            auto start = std::chrono::steady_clock::now();
            for (size_t i = 0; i < total; i += n)
                one.sort(&keys[i], n);
            std::chrono::duration<double, std::nano> took =
                std::chrono::steady_clock::now() - start;
            one.best = std::min(one.best, took.count() / static_cast<double>(total));
            if (expected.empty())
                expected = keys;
            if (keys != expected) {
                (void)fprintf(stderr, "%s disagrees with qsort\n", one.name.c_str());
                exit(1);
            }
        }
    printf("| %zu | %zu | %s |", 8 * sizeof(Key), n, pattern.c_str());
    for (const auto &one : field)
        printf(" %.2f |", one.best);
    printf("\n");
    (void)fflush(stdout);
}

template <class Key> void race_all(int argc, char **argv)
{
    if (argc > 1) {
        race<Key>(strtoul(argv[1], nullptr, 10), argc > 2 ? argv[2] : "random");
        return;
    }
    for (size_t n = 1000; n <= 100000000; n *= 10)
        race<Key>(n, "random");
    for (const char *pattern : patterns)
        if (pattern != patterns[0])
            race<Key>(1000000, pattern);
}

} // namespace

int main(int argc, char **argv)
{
    std::string rule = "|---|---|---|";
    printf("| bits | n | keys |");
    for (const auto &one : contestants<uint32_t>(hwy::Sorter())) {
        printf(" %s |", one.name.c_str());
        rule += "---|";
    }
    printf("\n%s\n", rule.c_str());
    race_all<uint32_t>(argc, argv);
    race_all<uint64_t>(argc, argv);
}
