#!/usr/bin/env python3
"""Report by file and by directory which lines and branches of src/ have run; see `make coverage`.

The counts of all builds below DIRECTORY are added up, and so are those of a header's copies.
DIRECTORY/missed.txt gets each line that never ran, or that has a branch which was never taken.
The status is 1 if a directory is below its goal.
"""
import argparse
import json
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

# The least percentages of lines and of branches. Many branches of io/ need a system call to fail.
GOALS = {"src/sort/": (95, 90), "src/merge/": (95, 90), "src/parse/": (95, 90), "src/io/": (95, 0)}


class Source:
    """Whether each line and each branch of a file has run."""

    def __init__(self):
        self.lines, self.branches = defaultdict(bool), defaultdict(bool)

    def add(self, line):
        number, branches = line["line_number"], line["branches"]
        self.lines[number] |= line["count"] > 0
        for i, branch in enumerate(branches):
            self.branches[number, len(branches), i] |= branch["count"] > 0

    def missed(self):
        partly = {number: "branch" for (number, _, _), taken in self.branches.items() if not taken}
        return sorted({**partly, **{number: "line" for number, ran in self.lines.items() if not ran}}.items())


def read_sources(directory):
    command = ["gcov", "--json-format", "--stdout", "--branch-probabilities", *directory.rglob("*.gcno")]
    sources = defaultdict(Source)
    for unit in subprocess.run(command, capture_output=True, check=True).stdout.splitlines():
        for file in json.loads(unit)["files"]:
            for line in file["lines"] if file["file"].startswith("src/") else []:
                sources[file["file"]].add(line)
    return dict(sorted(sources.items()))


def report(name, sources):
    """Prints a row for these sources together, and returns whether they meet its goal."""
    lines = [ran for source in sources for ran in source.lines.values()]
    branches = [taken for source in sources for taken in source.branches.values()]
    row, met = f"{name:40}", True
    for items, goal in zip((lines, branches), GOALS.get(name, (0, 0))):
        percent = 100 * sum(items) / len(items) if items else 100
        row += f"{percent:8.1f}% of {len(items):5}"
        met &= percent >= goal
    print(row if met else f"{row}  below the goal of {GOALS[name]}")
    return met


def list_missed(sources):
    for path, source in sources.items():
        text = Path(path).read_text().split("\n")
        yield from (f"{path}:{number}: {what}: {text[number - 1].strip()}\n" for number, what in source.missed())


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("directory", metavar="DIRECTORY", type=Path)
    directory = parser.parse_args().directory
    sources = read_sources(directory)
    (directory / "missed.txt").write_text("".join(list_missed(sources)))

    print(f"{'':40}{'lines':>18}{'branches':>18}")
    for path, source in sources.items():
        report(path, [source])
    print()
    stages = {f"src/{path.split('/')[1]}/" for path in sources if path.count("/") > 1}
    met = [report(stage, [source for path, source in sources.items() if path.startswith(stage)])
           for stage in [*sorted(stages | set(GOALS)), "src/"]]
    print(f"{directory / 'missed.txt'} lists what did not run.")
    return not all(met)


if __name__ == "__main__":
    sys.exit(main())
