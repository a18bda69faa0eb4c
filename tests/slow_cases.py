#!/usr/bin/env python3
"""Look for inputs on which qxsort is slower than GNU sort, among the differential test's options and shapes.

Each case is drawn as a small file, whose lines are then repeated at random up to the size. It is
sorted, merged, checked or spilled. GNU sort is stopped once it is far behind. A case in which qxsort
is not well ahead is timed twice more, in turns, and the median ratio counts. Case i depends on
SEED + i alone. The status is 1 if any ratio is below 1.
"""
import argparse
import filecmp
import os
import random
import shlex
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from statistics import median

sys.dont_write_bytecode = True
from cases import gnu  # noqa: E402
from cases.case import LOCALES, REAL, Case, gnu_input  # noqa: E402

DRAWN_LINES = 30000
WELL_AHEAD = 1.5
FAR_AHEAD = 3


def timed(command, environment, out, limit):
    """Returns the seconds and the status. Those are the limit and None if it had to be stopped."""
    out.unlink(missing_ok=True)
    with out.open("wb") as file:
        start = time.perf_counter()
        with subprocess.Popen(command, env=environment, stdout=file, stderr=subprocess.DEVNULL) as process:
            stopper = threading.Timer(limit, process.kill)  # The timeout of wait() polls, and would blur the time.
            stopper.start()
            status = process.wait()
            seconds = time.perf_counter() - start
            stopper.cancel()
    return (limit, None) if seconds >= limit else (seconds, status)


def prepare(seed, folder, settings):
    """Writes the inputs, and returns the arguments and the environment."""
    r = random.Random(seed)
    case = Case({**os.environ, "LC_ALL": r.choice(LOCALES)})
    reference, lines = gnu_input(r, DRAWN_LINES, case, folder, settings, settings.faults)
    count = int(settings.megabytes * 1e6 * len(lines) / len(reference.join(lines)))
    mode = r.choice([[], [], [], ["-m"], ["-c"], ["-S4M"]])
    paths = [str(folder / f"in{i}") for i in range(r.choice([2, 16]) if mode == ["-m"] else 1)]
    # -u would leave little of a file that is made of repeats, and -c -u would refuse the whole one.
    with_repeats = ["-s" if option == "-u" else option for option in reference.options]
    for path in paths:
        Path(path).write_bytes(reference.join(r.choices(lines, k=count // len(paths))))
        if mode in (["-m"], ["-c"]):
            subprocess.run([settings.qxsort, "--encoding=raw", *with_repeats, "-o", path, path],
                           env=case.environment, stderr=subprocess.DEVNULL, check=False)
    return [*mode, *(with_repeats if mode == ["-c"] else reference.options), *paths], case.environment


def ratio_of(arguments, environment, folder, settings):
    """How many times as fast qxsort is, up to FAR_AHEAD, or None if the case is refused or takes too long."""
    ratios = []
    while not ratios or (len(ratios) < 3 and ratios[0] < WELL_AHEAD):
        ours, our_status = timed([settings.qxsort, "--encoding=raw", *arguments], environment, folder / "ours",
                                 settings.limit)
        theirs, their_status = timed([gnu.GNU_SORT, *arguments], environment, folder / "theirs",
                                     min(FAR_AHEAD * ours, settings.limit))
        if their_status or (our_status != 0 and their_status is None):
            return None
        filecmp.clear_cache()
        if our_status or (our_status == their_status and not filecmp.cmp(folder / "ours", folder / "theirs", False)):
            sys.exit(f"the results differ for {arguments}")
        ratios.append(theirs / ours)
    return median(ratios)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("qxsort")
    parser.add_argument("--cases", type=int, default=300)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--megabytes", type=float, default=20)
    parser.add_argument("--limit", type=float, default=60, help="the seconds after which a run is given up")
    parser.add_argument("--keep", metavar="DIR", help="with one case: leave its files here")
    settings = parser.parse_args()
    settings.scale, settings.other_long_double, settings.faults = REAL, False, gnu.known_faults()

    ratios = []
    for seed in range(settings.seed, settings.seed + settings.cases):
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(settings.keep or scratch)
            arguments, environment = prepare(seed, folder, settings)
            ratio = ratio_of(arguments, environment, folder, settings)
        if ratio is not None:
            ratios.append(ratio)
            options = [argument for argument in arguments if not argument.startswith(str(folder))]
            print(f"{ratio:7.2f}  seed {seed}: LC_ALL={environment['LC_ALL']} {shlex.join(options)}", flush=True)
    print(f"{len(ratios)} cases: the least ratio is {min(ratios):.2f}, and {sum(r < 2 for r in ratios)} are below 2")
    return min(ratios) < 1


if __name__ == "__main__":
    sys.exit(main())
