#!/usr/bin/env python3
"""Time whole commands beside GNU sort and, where installed, uutils sort and three database engines.

UUTILS_SORT names uutils' program, and NODE_PATH a node_modules with the engines that peers.js loads.
"""
import argparse
import filecmp
import json
import os
import shlex
import shutil
import subprocess
import sys
import time
from pathlib import Path
from statistics import median, quantiles
from typing import NamedTuple

from chart import Bar, draw
from inputs import input_file
from workloads import GROUPS, Workload

UUTILS_SORT = os.environ.get("UUTILS_SORT", "/usr/lib/cargo/bin/coreutils/sort")
PEERS = ["node", str(Path(__file__).with_name("peers.js"))]
SMALL_ROUNDS = 300


class Contestant(NamedTuple):
    name: str
    program: str = ""  # one that takes sort's options; or else it is an engine of peers.js


class Run(NamedTuple):
    seconds: float
    mebibytes: float
    right: bool


def version_of(command: list[str]) -> str:
    """Empty if it does not run."""
    done = subprocess.run(command, capture_output=True, text=True) if shutil.which(command[0]) else None
    return done.stdout.partition("\n")[0].split()[-1] if done and done.returncode == 0 else ""


def find_gnus(programs: list[str]) -> list[Contestant]:
    by_version = {version_of([program, "--version"]): program for program in programs}
    return [Contestant(f"GNU {version}", program) for version, program in by_version.items()]


def find_peers() -> list[Contestant]:
    commands = {name: [*PEERS, name] for name in ("ClickHouse", "Polars", "DuckDB")}
    versions = {name: version_of(command) for name, command in commands.items()}
    versions["uutils"] = version_of([UUTILS_SORT, "--version"])
    print("Peers:", ", ".join(f"{name} {version}" for name, version in versions.items() if version) or "none")
    return [Contestant(name, "" if name in commands else UUTILS_SORT) for name, version in versions.items() if version]


def prepare(load: Workload, folder: Path, lines: int, gnu: str) -> list[str]:
    source = input_file(folder, load.input, load.lines or round(lines * load.share))
    if not load.pieces:
        return [str(source)]
    subprocess.run(["split", "-dn", f"r/{load.pieces}", source, folder / "piece"], check=True)
    pieces = [f"{folder}/piece{i:02}" for i in range(load.pieces)]
    for piece in pieces:
        subprocess.run([gnu, *["-n"] * ("n" in load.options), "-o", piece, piece], env={"LC_ALL": "C"}, check=True)
    return pieces


def count_lines(file: str) -> int:
    return int(subprocess.run(["wc", "-l", file], capture_output=True, check=True).stdout.split()[0])


def command_for(who: Contestant, load: Workload, files: list[str], out: Path, peak: Path) -> list[str]:
    metered = [] if load.lines else ["/usr/bin/time", "-f%M", f"-o{peak}"]
    if not who.program:
        assert load.query
        query = {**load.query._asdict(), "keys": [key._asdict() for key in load.query.keys]}
        return [*metered, *PEERS, who.name, json.dumps(query), *files, str(out)]
    if load.gnu and who.name != "qxsort":
        sort = shlex.join([*metered, who.program])
        return ["sh", "-c", load.gnu.format(sort=sort, file=shlex.join(files), lines=count_lines(files[0]))]
    command = [*metered, who.program, *shlex.split(load.options)]
    return ["sh", "-c", f"cat {shlex.join(files)} | {shlex.join(command)}"] if load.piped else command + files


def measure(who: Contestant, load: Workload, files: list[str], expected: Path) -> Run:
    """One run. The first output of a workload is the right one."""
    out, peak, told = (expected.with_name(name) for name in ("out", "peak", "told"))
    command = command_for(who, load, files, out, peak)
    out.unlink(missing_ok=True)
    with (out if who.program else told).open("wb") as stdout:
        environment = {**os.environ, "LC_ALL": load.locale}
        start = time.perf_counter()
        subprocess.run(command, stdout=stdout, stderr=subprocess.DEVNULL, env=environment, check=True)
        seconds = time.perf_counter() - start
    if not expected.exists():
        shutil.copy(out, expected)
    filecmp.clear_cache()
    kibibytes = 0 if load.lines else int(peak.read_text().split()[-1])
    return Run(seconds if who.program else float(told.read_text()), kibibytes / 1024,
               filecmp.cmp(out, expected, shallow=False))


def cost(runs: list[Run]) -> str:
    if not all(run.right for run in runs):
        return "other output"
    seconds, mebibytes = median(run.seconds for run in runs), max(run.mebibytes for run in runs)
    return f"{seconds:#.3g} s, {mebibytes:.0f} MiB" if mebibytes else f"{seconds * 1000:.2f} ms"


def speed_up(runs: list[Run], baseline: list[Run]) -> tuple[float, float, float]:
    """The median of the rounds' ratios, and their range; or of very many rounds, their quartiles."""
    ratios = [theirs.seconds / ours.seconds for ours, theirs in zip(runs, baseline)]
    spread = quantiles(ratios) if len(ratios) >= SMALL_ROUNDS else ratios
    return median(ratios), min(spread), max(spread)


def ratio_cell(runs: list[Run], baseline: list[Run]) -> str:
    middle, least, most = speed_up(runs, baseline)
    decimals = 0 if middle >= 10 else 1 if middle >= 2 else 2
    return f"**{middle:.{decimals}f}** ({least:.{decimals}f}–{most:.{decimals}f})"


def print_row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def print_heading(title: str, *columns: str) -> None:
    print(f"\n### {title}\n\n| {' | '.join(columns)} |\n{'|---' * len(columns)}|")


def parse_arguments() -> argparse.Namespace:
    names = [load.name for loads in GROUPS.values() for load in loads]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("qxsort")
    parser.add_argument("folder", type=Path)
    parser.add_argument("workloads", nargs="*", metavar="WORKLOAD", help=", ".join(names))
    parser.add_argument("--gnu", action="append", required=True, help="a GNU sort; the first is the baseline")
    parser.add_argument("--lines", type=int, default=5_000_000, help="of a generated file")
    parser.add_argument("--runs", type=int, default=5, help="rounds, in which the programs take turns")
    options = parser.parse_intermixed_args()
    if unknown := set(options.workloads) - set(names):
        parser.error(f"no such workload: {', '.join(unknown)}")
    options.workloads = options.workloads or names
    return options


def main() -> int:
    options = parse_arguments()
    folder = options.folder.resolve()
    folder.mkdir(parents=True, exist_ok=True)
    gnus, peers, expected = find_gnus(options.gnu), find_peers(), folder / "expected"
    results: dict[str, dict[str, list[Run]]] = {}
    bars: dict[str, list[Bar]] = {}

    for title, loads in GROUPS.items():
        if loads := [load for load in loads if load.name in options.workloads]:
            print_heading(title, "workload", "options", "qxsort", gnus[0].name, *(f"× {gnu.name}" for gnu in gnus))
        for load in loads:
            files = prepare(load, folder, options.lines, gnus[0].program)
            field = [*gnus, Contestant("qxsort", options.qxsort), *(peers if load.query else [])]
            expected.unlink(missing_ok=True)
            rounds = [[measure(who, load, files, expected) for who in field]
                      for _ in range(SMALL_ROUNDS if load.lines else options.runs)]
            runs = results[load.name] = {who.name: [turn[i] for turn in rounds] for i, who in enumerate(field)}
            ours, baseline = runs["qxsort"], runs[gnus[0].name]
            print_row(load.name, load.options and f"`{load.options}`", cost(ours), cost(baseline),
                      *(ratio_cell(ours, runs[gnu.name]) for gnu in gnus))
            rivals = [runs[who.name] for who in field[len(gnus) + 1:] if runs[who.name][0].right]
            if load.charted:
                best = max((speed_up(rival, baseline)[0] for rival in rivals), default=0)
                bars.setdefault(title, []).append(Bar(load.name, *speed_up(ours, baseline), best))

    if faced := {name: runs for name, runs in results.items() if peers and peers[0].name in runs}:
        print_heading("Other peers", "workload", *(text for peer in peers for text in (peer.name, "×")))
    for name, runs in faced.items():
        print_row(name, *(text for peer in peers
                          for text in (cost(runs[peer.name]), ratio_cell(runs["qxsort"], runs[peer.name]))))
    if bars:
        draw(folder, gnus[0].name.replace(" ", " sort "), bars)
    return not all(run.right for runs in results.values() for run in runs["qxsort"])


if __name__ == "__main__":
    sys.exit(main())
