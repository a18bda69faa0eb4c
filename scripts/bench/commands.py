#!/usr/bin/env python3
"""Time whole commands beside GNU sort and, where installed, uutils sort and DuckDB.

UUTILS_SORT names uutils' program, and NODE_PATH a node_modules with @duckdb/node-api.
"""
import argparse
import filecmp
import json
import os
import shlex
import shutil
import statistics
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from workloads import WORKLOADS, Workload, input_file

GNU_SORT = os.environ.get("GNU_SORT", "/usr/bin/sort")
UUTILS_SORT = os.environ.get("UUTILS_SORT", "/usr/lib/cargo/bin/coreutils/sort")
DUCKDB = ["node", str(Path(__file__).with_name("duckdb.js"))]

PLOT = """
set terminal svg size 900,340 font "sans-serif,13" background "white"
set output "speed.svg"
stats "speed.dat" using 3 nooutput
set border 3; set tics nomirror; set grid ytics linecolor "#dddddd"; set xtics rotate by -30 scale 0
set style data histograms; set style histogram clustered gap 1; set style fill solid noborder
set ylabel "times as fast as GNU sort"; set yrange [0:*]; set offsets -0.4, -0.4, 5, 0
plot "speed.dat" using 2:xtic(1) linecolor rgb "#0072b2" title "qxsort", \\
     "" using 3 linecolor rgb "#e69f00" title (STATS_max > 0 ? "best other peer" : ""), \\
     "" using ($0 - 0.17):2:(sprintf("%.0f", $2)) with labels offset 0, 0.6 notitle
"""


class Result(NamedTuple):
    seconds: float
    mebibytes: float
    right: bool


def contestants(qxsort: str, load: Workload, has_duckdb: bool) -> dict[str, list[str]]:
    options = load.options.split()
    commands = {"GNU sort": [GNU_SORT, *options], "qxsort": [qxsort, *options], "copy": ["cat"]}
    if shutil.which(UUTILS_SORT):
        commands["uutils"] = [UUTILS_SORT, *options]
    if has_duckdb and load.sql_order:
        commands["DuckDB"] = [*DUCKDB, load.sql_order]
    return commands


def measure(command: list[str], load: Workload, source: Path, expected: Path) -> Result:
    """One run. The first output of a workload is the right one."""
    out, peak, times = (expected.with_name(name) for name in ("out", "peak", "times.json"))
    command = ["/usr/bin/time", "-f%M", f"-o{peak}", *command]
    command = ["sh", "-c", 'cat "$0" | "$@"', str(source), *command] if load.piped else [*command, str(source)]
    subprocess.run(["hyperfine", "--shell=none", "--style=none", "--runs=1", f"--output={out}",
                    f"--prepare=rm -f {shlex.quote(str(out))}", f"--export-json={times}", shlex.join(command)],
                   env={**os.environ, "LC_ALL": load.locale}, stderr=subprocess.DEVNULL, check=True)
    if not expected.exists():
        shutil.copy(out, expected)
    filecmp.clear_cache()
    return Result(json.loads(times.read_text())["results"][0]["median"], int(peak.read_text()) / 1024,
                  filecmp.cmp(out, expected, shallow=False))


def overall(runs: list[Result]) -> Result:
    return Result(statistics.median(run.seconds for run in runs), max(run.mebibytes for run in runs),
                  all(run.right for run in runs))


def cell(result: Result | None) -> str:
    if result is None:
        return ""
    return f"{result.seconds:.3g} s, {result.mebibytes:.0f} MiB" if result.right else "other output"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("qxsort")
    parser.add_argument("folder", type=Path)
    parser.add_argument("workloads", nargs="*", metavar="WORKLOAD", help=", ".join(load.name for load in WORKLOADS))
    parser.add_argument("--lines", type=int, default=5_000_000)
    parser.add_argument("--runs", type=int, default=5, help="rounds, in which the programs take turns")
    options = parser.parse_intermixed_args()
    if unknown := set(options.workloads) - {load.name for load in WORKLOADS}:
        parser.error(f"no such workload: {', '.join(unknown)}")
    folder = options.folder.resolve()
    folder.mkdir(parents=True, exist_ok=True)
    has_duckdb = bool(shutil.which("node")) and subprocess.run(DUCKDB, capture_output=True).returncode == 0

    peers = ["uutils"] * bool(shutil.which(UUTILS_SORT)) + ["DuckDB"] * has_duckdb
    columns = ["workload", "options", "qxsort", "GNU sort", "speed-up", *peers, "copy"]
    print(f"| {' | '.join(columns)} |\n{'|---' * len(columns)}|")
    chart, wrong = "", False
    for load in (load for load in WORKLOADS if load.name in options.workloads or not options.workloads):
        source, expected = input_file(folder, load.shape, options.lines), folder / "expected"
        expected.unlink(missing_ok=True)
        commands = contestants(options.qxsort, load, has_duckdb)
        rounds = [{name: measure(command, load, source, expected) for name, command in commands.items()}
                  for _ in range(options.runs)]
        ratios = [turn["GNU sort"].seconds / turn["qxsort"].seconds for turn in rounds]
        results = {name: overall([turn[name] for turn in rounds]) for name in commands}
        gnu, ours, copy = results.pop("GNU sort"), results.pop("qxsort"), results.pop("copy")
        cells = [load.name, load.options and f"`{load.options}`", cell(ours), cell(gnu),
                 f"{statistics.median(ratios):.0f}x ({min(ratios):.0f} to {max(ratios):.0f})",
                 *(cell(results.get(peer)) for peer in peers), f"{copy.seconds:.2g} s"]
        print(f"| {' | '.join(cells)} |", flush=True)
        best_peer = max((gnu.seconds / peer.seconds for peer in results.values() if peer.right), default=0)
        chart += f"{load.name} {statistics.median(ratios)} {best_peer}\n"
        wrong |= not ours.right

    (folder / "speed.dat").write_text(chart)
    subprocess.run(["gnuplot"], input=PLOT, text=True, cwd=folder, check=True)
    return wrong


if __name__ == "__main__":
    sys.exit(main())
