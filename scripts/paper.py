#!/usr/bin/env python3
"""Rerun the tables of Wild's "Average Cost of QuickXsort with Pivot Sampling", and plot them.

usage: paper.py QXSORT OUTPUT-DIRECTORY
"""
import json
import math
import os
import random
import statistics
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

SAMPLES = (1, 3, 5, 7, 21)
PENALTIES = {"1": (1.1146, 0.5070, 0.3210, 0.2328, 0.07705), "1/2": (0.9120, 0.4050, 0.2526, 0.1815, 0.05956)}
MERGESORT_MEAN = -1.25  # the predictions use its upper bound, -1.24
# Averages that Cantone and Cincotti (CC) and Diekert and Weiss (DW) observed, as the paper quotes them.
HEAP_OBSERVED = {
    (2, 1): "806 CC", (2, 3): "714 CC", (4, 1): "152573 DW", (4, 3): "146485 DW",
    (5, 1): "1869769 CC", (5, 3): "1799240 CC",
    (6, 1): "21891874 CC, 21975912 DW", (6, 3): "21355988 CC, 21327478 DW",
}
SKEWS = (0.1, 0.2, 0.28, 0.4, 0.45, 0.5, 0.55, 0.6, 0.72, 0.8, 0.9)

PLOT = """
set terminal svg size 900,760 font "sans-serif,13" background "white"
set output "counts.svg"
set multiplot layout 2,2
set border 3; set tics nomirror; set grid ytics linecolor "#dddddd"
set pointintervalbox 0
set ylabel "b in n lg n + b n"
set title "Median-of-k pivots: lines predicted, points measured"
set xlabel "sample size k"; set logscale x; set xrange [0.85:25]; set xtics (1, 3, 5, 7, 21); set yrange [-1.5:3.8]
set key top right
array color[4] = ["#d55e00", "#0072b2", "#009e73", "#cc79a7"]
array name[4] = ["heap", "merge, alpha = 1", "merge, alpha = 1/2", "heap-bits"]
plot for [i=1:4] "samples.dat" index i-1 using 1:4 with lines linecolor rgb color[i] linewidth 1.5 title name[i], \\
     for [i=1:4] "samples.dat" index i-1 using 1:2:(2*$3) with errorbars linecolor rgb color[i] \\
         pointtype 7 pointsize 0.5 notitle
set title "Skewed pivots cost more (k = sqrt n, alpha = 1/2)"
set xlabel "quantile of the pivot"; unset logscale x; set xrange [0.08:0.92]; set xtics 0.1; set yrange [-1.5:6]
set samples 900; set key top center
smaller(r) = r < 0.5 ? r : 1 - r
share(r) = smaller(r) >= 1.0 / 3 ? 1 - smaller(r) : smaller(r)
b(r) = -1.24 + (1 + (r * log(r) + (1 - r) * log(1 - r)) / log(2)) / share(r)
plot b(x) with lines linecolor rgb color[3] linewidth 1.5 title "exact quantiles, predicted", \\
     "skews.dat" using 1:2:(2*$3) with errorbars linecolor rgb color[3] pointtype 7 pointsize 0.5 title "measured"
set xlabel "b in n lg n + b n"; set ylabel "share of the runs"; set xrange [-1.5:2.5]; set xtics 0.5
set key top right; set style fill solid 0.45 noborder; set boxwidth 0.9 relative
do for [k=1:3:2] {
    set title sprintf("2,000 runs of merge at k = %d (n = 30,000)", k)
    stats [*:*][*:*] sprintf("runs-%d.dat", k) index 0 using 2 nooutput
    set yrange [0:1.5 * STATS_max]
    plot sprintf("runs-%d.dat", k) index 0 using 1:2 with boxes linecolor rgb color[3] title "measured", \\
         "" index 1 using 1:(1.08 * STATS_max):2 with xerrorbars linecolor "black" pointtype 7 pointsize 0.6 \\
            title "predicted mean ± deviation"
}
unset multiplot
"""


class Cost(NamedTuple):
    """Linear terms, in comparisons a key."""
    mean: float
    error: float
    predicted: float
    deviation: float  # as predicted
    runs: tuple[float, ...]

    def __str__(self) -> str:
        return f"{self.mean:+.4f} ± {self.error:.4f}"

    def row(self, x: float) -> str:
        return f"{x} {self.mean} {self.error} {self.predicted}\n"


class Lab:
    def __init__(self, qxsort: str, folder: Path) -> None:
        self.qxsort, self.folder = qxsort, folder

    def permutation(self, n: int) -> Path:
        path = self.folder / f"permutation-{n}.txt"
        if not path.exists():
            path.write_text("".join(f"{key}\n" for key in random.Random(n).sample(range(n), n)))
        return path

    def measure(self, n: int, trials: int, *options: str) -> Cost:
        """Each seed draws other pivots, and so leaves other elements to X."""
        command = [self.qxsort, "-n", "--count=json", *options, str(self.permutation(n))]

        def trial(seed: int) -> tuple[float, float, float]:
            done = subprocess.run([*command, f"--seed={seed}"], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
                                  check=True)
            report = json.loads(done.stderr)
            return (report["comparisons"] / n - math.log2(n), report.get("predicted b", math.nan),
                    report.get("predicted deviation", math.nan) / n)

        with ThreadPoolExecutor(os.cpu_count()) as pool:
            terms, predictions, deviations = zip(*pool.map(trial, range(trials)))
        return Cost(statistics.mean(terms), statistics.stdev(terms) / math.sqrt(trials), predictions[0],
                    deviations[0], terms)


def heading(title: str, *columns: str) -> None:
    print(f"\n{title}\n\n| {' | '.join(columns)} |\n{'|---' * len(columns)}|")


def row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def distribution(cost: Cost) -> str:
    """A histogram of the runs, and below it the prediction."""
    width = 0.1
    bins = Counter(round(b / width) for b in cost.runs)
    bars = "".join(f"{i * width} {bins[i] / len(cost.runs)}\n" for i in range(min(bins), max(bins) + 1))
    return f"{bars}\n\n{cost.predicted} {cost.deviation}\n"


def penalties(lab: Lab) -> None:
    heading("The penalty q = b + 1.25 of QuickMergesort, and the deviation over n (n = 30,000; 2,000 runs)",
            "alpha", "k", "paper", "measured", "predicted deviation", "measured")
    heaps = ["".join(lab.measure(30_000, 500, f"-X{method}", f"--sample={k}").row(k) for k in SAMPLES)
             for method in ("heap", "heap-bits")]
    merges = []
    for alpha, published in PENALTIES.items():
        merges.append("")
        for k, q in zip(SAMPLES, published):
            cost = lab.measure(30_000, 2000, f"--alpha={alpha}", f"--sample={k}")
            row(alpha, k, q, cost._replace(mean=cost.mean - MERGESORT_MEAN), f"{cost.deviation:.3f}",
                f"{statistics.stdev(cost.runs):.3f}")
            merges[-1] += cost.row(k)
            if alpha == "1/2":
                (lab.folder / f"runs-{k}.dat").write_text(distribution(cost))
    (lab.folder / "samples.dat").write_text("\n\n".join([heaps[0], *merges, heaps[1]]))


def heapsort(lab: Lab) -> None:
    heading("Comparisons of QuickHeapsort", "n", "k", "runs", "measured", "predicted", "published")
    for exponent, trials in (2, 2000), (3, 2000), (4, 2000), (5, 600), (6, 150):
        for k in 1, 3:
            n = 10 ** exponent
            cost = lab.measure(n, trials, "-Xheap", f"--sample={k}")
            row(f"10^{exponent}", k, trials, f"{n * (math.log2(n) + cost.mean):.0f} ± {n * cost.error:.0f}",
                f"{n * (math.log2(n) + cost.predicted):.0f}", HEAP_OBSERVED.get((exponent, k), ""))


def skews(lab: Lab) -> None:
    heading("b with skewed pivots (n = 10^6, k = sqrt; 20 runs)", "skew", "measured", "predicted")
    costs = {skew: lab.measure(10 ** 6, 20, f"--skew={skew}") for skew in SKEWS}
    for skew, cost in costs.items():
        row(skew, cost, f"{cost.predicted:+.4f}")
    print(f"\nThe fewest comparisons are at skew {min(costs, key=lambda skew: costs[skew].mean)}.")
    (lab.folder / "skews.dat").write_text("".join(cost.row(skew) for skew, cost in costs.items()))


def variants(lab: Lab) -> None:
    sizes = 3_000_000, 2 ** 22
    heading("b with k = sqrt (6 runs)", "options", *(f"n = {n}" for n in sizes), "predicted")
    for option in "-Xheap", "-Xheap-bits", "-Xmerge-bu", "-Xmerge", "--base=insertion", "--base=mergeinsertion":
        costs = [lab.measure(n, 6, option) for n in sizes]
        row(option, *costs, f"{costs[0].predicted:+.4f}")


def mergeinsertion(lab: Lab) -> None:
    """The count oscillates with lg n, so each row goes through one doubling."""
    steps = 16
    heading(f"b of --base=mergeinsertion, at n and over {steps} sizes from n towards 2n",
            "n", "runs", "at n", "greatest", "least")
    for exponent, trials in (4, 100), (5, 20), (6, 3):
        costs = [lab.measure(round(10 ** exponent * 2 ** (step / steps)), trials, "--base=mergeinsertion")
                 for step in range(steps)]
        row(f"10^{exponent}", trials, costs[0], f"{max(costs).mean:+.4f}", f"{min(costs).mean:+.4f}")
    row("10^7", 3, lab.measure(10 ** 7, 3, "--base=mergeinsertion"), "", "")


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    lab = Lab(sys.argv[1], Path(sys.argv[2]))
    lab.folder.mkdir(parents=True, exist_ok=True)
    print("Means ± standard errors.")
    for experiment in penalties, heapsort, skews, variants, mergeinsertion:
        experiment(lab)
    subprocess.run(["gnuplot"], input=PLOT, text=True, cwd=lab.folder, check=True)
    print(f"\nThe plot is {lab.folder / 'counts.svg'}.")


if __name__ == "__main__":
    main()
