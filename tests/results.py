#!/usr/bin/env python3
"""Hold --per, --top, --tally and --quantiles against a model, with the options that they go with.

usage: results.py COMMAND CASES [SEED]

COMMAND should be built with shrunken limits, which a few hundred lines then cross. Case i depends
on SEED + i alone. The model works on the values from which the lines were made, and parses nothing.
"""
import functools
import gzip
import itertools
import math
import os
import random
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

QUANTILES = ["0", "1", "0.5", ".25", "0.07", "0.99", "1.000", "50%", "99.9%", "100%", "0%", "7%", ".5%",
             "0.333333333333333333333333333334", "0.2999999999999999999999999999999"]
NAMES = ["id", "kind", "score"]


class Line(NamedTuple):
    text: str
    fields: tuple


class Key(NamedTuple):
    field: int  # None for the whole line
    letters: str

    def value(self, line):
        text = line.text if self.field is None else line.fields[self.field]
        if "n" not in self.letters:
            return text.upper() if "f" in self.letters else text
        return Fraction(text) if text.strip("NA") else 0


def compare(keys, a, b):
    for key in keys:
        x, y = value_of(key, a), value_of(key, b)
        if x != y:
            return 1 if (x > y) != ("r" in key.letters) else -1
    return 0


value_of = functools.lru_cache(1 << 16)(Key.value)


def tying(keys, lines):
    return [list(run) for _, run in itertools.groupby(lines, lambda line: [value_of(key, line) for key in keys])]


class Case:
    def __init__(self, r):
        self.r, self.arguments, self.header, self.per, self.keys = r, ["--quiet"], "", [], []
        self.end = r.choice(["\n"] * 6 + ["\r\n", "\0"])
        self.stable, self.unique, self.merges = self.maybe("-s", 0.25), self.maybe("-u", 0.15), self.maybe("-m", 0.2)
        self.direction = "r" * self.maybe("-r", 0.25)
        self.keyed = False
        make_line = r.choice([self.numbers, self.table, self.table])()
        self.lines = [make_line() for _ in range(r.choice([r.randint(0, 5), r.randint(6, 200), r.randint(201, 1500)]))]
        self.stated = self.per + self.keys
        last_resort = [] if self.stated and (self.stable or self.unique) else [Key(None, self.direction)]
        self.ordering = self.stated + last_resort
        self.make_line = make_line

    def maybe(self, option, chance):
        given = self.r.random() < chance
        self.arguments += [option] * given
        return given

    def line(self, text, *fields):
        return Line(text + self.end[:-1], fields)

    def numbers(self):
        """One column, which is sorted as integers, with some lines that do not fit."""
        r = self.r
        limit, odd = r.choice([5, 300, 10 ** 6, 10 ** 12]), r.choice([0, 0, 0.02, 0.3])
        self.arguments.append("-n")
        self.keys = [Key(0, "n" + self.direction)]
        if self.maybe("--per=1.1,1.1f", 0.2):
            self.per = [Key(1, "f")]

        def make_line():
            number = str(r.randrange(-limit // 5, limit))
            text = r.choice(["NA", "0" + number.strip("-"), number + ".5"]) if r.random() < odd else number
            return self.line(text, text, text[0])
        return make_line

    def table(self):
        r = self.r
        csv = self.end != "\0" and self.maybe("--csv", 0.4)
        self.arguments.append("-t,")
        if self.maybe("--header=1", 0.3):
            self.header = ",".join([*NAMES, "rest"]) + self.end
        options = ["--per"] * r.choice([0, 1, 1, 1, 2]) + ["--key"] * r.choice([csv, 1, 1, 2])
        r.shuffle(options)
        for option in options:
            field = r.choice([0, 0, 1] if option == "--per" else [1, 2, 2])
            letters = ("n" if field == 2 else r.choice(["", "", "f"])) + r.choice(["", "", "r"])
            named = self.header and r.random() < 0.5
            self.arguments.append(f"{option}={NAMES[field]}:{letters}".rstrip(":") if named else
                                  f"{option}={field + 1},{field + 1}{letters}")
            (self.per if option == "--per" else self.keys).append(Key(field, letters or self.direction))
        self.keyed = bool(self.keys)
        if self.per and not self.keys and self.unique:
            self.keys = [Key(None, self.direction)]
        ids, scores = r.choice([1, 3, 20, 400]), r.choice([2, 30, 10 ** 9])
        stem = r.choice(["", "a long shared start "])
        kinds = ["x", "X", "y", stem + "z", stem + "zz", "w" * 300] + ["two\nlines", 'a "b", c'] * csv

        def make_line():
            fields = [f"{r.choice('qqqQ')}{int(ids * r.random() ** 2)}", r.choice(kinds), str(r.randrange(scores))]
            quoted = [csv and (r.random() < 0.1 or "\n" in field or '"' in field) for field in fields]
            cells = ['"' + f.replace('"', '""') + '"' if quotes else f for f, quotes in zip(fields, quoted)]
            return self.line(",".join([*cells, r.choice("ab")]), *fields)
        return make_line

    def sort(self, lines):
        return sorted(lines, key=functools.cmp_to_key(functools.partial(compare, self.ordering)))

    def cut_to_range(self, lines, tally):
        keys = self.per or (self.stated if tally and self.keyed else self.ordering)
        for option in ("--from", "--before"):
            bound = self.make_line()
            if self.maybe(f"{option}={bound.text}", 0.08):
                lines = [line for line in lines if (compare(keys, line, bound) < 0) == (option == "--before")]
        return lines

    def result(self, lines):
        """Draws the options under test, and returns the lines of output that they make of sorted lines."""
        r = self.r
        tally = r.choice(["", "", "", "--tally", "--tally=most", "--tally=most"])
        top = r.choice([None] * 6 + [0, 1, 1, 2, 3, 40])
        quantiles = r.choices(QUANTILES, k=r.choice([0, 0, 1, 2, 6]))
        self.arguments += [tally] * bool(tally) + [f"--top={top}"] * (top is not None)
        self.arguments += ["--quantiles=" + ",".join(quantiles)] * bool(quantiles)
        fractions = sorted(Fraction(q.rstrip("%")) / (100 if "%" in q else 1) for q in quantiles)

        lines = self.cut_to_range(lines, tally)
        if self.unique:
            lines = [run[0] for run in tying(self.ordering, lines)]
        for group in tying(self.per, lines):
            entries = [line.text for line in group]
            if tally:
                runs = tying(self.stated if self.keyed else [Key(None, "")], group)
                runs = sorted(runs, key=lambda run: -len(run)) if tally == "--tally=most" else runs
                entries = [f"{len(run):7} {run[0].text}" for run in runs]
            entries = entries[:top]
            if fractions and entries:
                entries = [entries[max(math.ceil(q * len(entries)), 1) - 1] for q in fractions]
            yield from entries

    def text(self, lines):
        return (self.header + "".join(line + self.end[-1] for line in lines)).encode()


def fault_in(command, seed, folder):
    r = random.Random(seed)
    case = Case(r)
    count = r.choice([1, 1, 2, 5])
    files = [case.lines[i::count] for i in range(count)]
    files = [case.sort(lines) for lines in files] if case.merges else files
    expected = case.text(case.result(case.sort(itertools.chain(*files))))

    paths = [folder / f"in{i}" for i in range(count)]
    for path, lines in zip(paths, files):
        data = case.text(line.text for line in lines)
        path.write_bytes(gzip.compress(data, 1) if r.random() < 0.03 else data)
    case.arguments += ["-z"] * (case.end == "\0") + [f"--parallel={r.choice([1, 2, 3, 7])}"]
    case.maybe(f"-S{r.choice(['0', '12K', '24K', '60K'])}", 0.4)
    case.maybe("--verify", 0.15)
    case.maybe("-Xheap", 0.1)
    counts, to_file = case.maybe("--count", 0.05), case.maybe(f"-o{folder}/out", 0.1)

    done = subprocess.run([command, *case.arguments, *paths], capture_output=True, timeout=60,
                          env={**os.environ, "LC_ALL": "C"})
    if done.returncode or (done.stderr and not counts):
        return f"{case.arguments}: status {done.returncode}: {done.stderr.decode(errors='replace')[:2000]}"
    if ((folder / "out").read_bytes() if to_file else done.stdout) != expected:
        return f"{case.arguments}: another result"
    return None


def main(command, cases, first_seed="0"):
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(int(first_seed), int(first_seed) + int(cases)):
            if fault := fault_in(command, seed, Path(folder)):
                sys.exit(f"seed {seed}: {fault}")


if __name__ == "__main__":
    main(*sys.argv[1:])
