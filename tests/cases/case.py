"""One case: a command line, its input files, and what must come of it."""
import gzip
import itertools
import os
import random
import re
from dataclasses import dataclass, field

from . import options, shapes
from .gnu import Gnu, Refused, sidestep
from .records import LAYOUTS
from .tables import Table

LOCALES = ["C", "C", "C", "C.UTF-8", "en_US.UTF-8", "en_US.UTF-8", "de_DE.UTF-8", "fr_FR.UTF-8", "sv_SE.UTF-8"]
ISAS = ["", "avx2", "sse4", "portable"]


@dataclass
class Scale:
    """The sizes that reach the limits of one build; see src/base/limits.h."""
    counts: dict  # how often each range of line counts is drawn
    budgets: list
    long_lengths: list


REAL = Scale({(0, 4): 150, (5, 40): 300, (41, 700): 150, (701, 9000): 30, (40000, 150000): 2},
             ["0", "300K", "1M", "7M"], [4095, 17000, 70000])
SHRUNKEN = Scale({(0, 4): 1, (5, 40): 2, (41, 300): 6, (301, 900): 8, (901, 2500): 3},
                 ["0", "6K", "12K", "24K", "60K", "200K"], [130, 600, 1100, 2500, 5000])


@dataclass
class Case:
    environment: dict
    arguments: list = field(default_factory=list)
    stdin: bytes = b""
    result_path: str = ""  # of -o
    status: int = 0
    output: bytes = b""
    disorder: int = 0  # the line that -c names
    sidestepped: bool = False  # the lines were changed for a fault of GNU sort


def gnu_input(r, count, case, folder, settings, faults):
    """Returns the reference and the lines of a case with GNU sort's options."""
    locale = case.environment["LC_ALL"]
    shape = r.random()
    if shape < 0.35:
        ordering, lines = shapes.numeric_file(r, count, locale)
    elif shape < 0.45:
        ordering, lines = shapes.sparse_exceptions(r, count)
    elif shape < 0.55 and locale[0] != "C":
        ordering, lines = shapes.collating_ties(r, count)
    else:
        separator = r.choice([b"", b"", b"", b",", b",", b":", b" ", b".", b"-", b"\0"])
        ordering = options.gnu_ordering(r, separator)
        lines = shapes.fields(r, count, separator, "".join(ordering), locale, settings.scale.long_lengths)
    letters = "".join(ordering)

    lines = [sidestep(settings.faults & {"NaN"}, line, letters) for line in lines]  # it may never finish on those
    drawn, lines = lines, [sidestep(faults, line, letters) for line in lines]
    case.sidestepped = lines != drawn
    if settings.other_long_double and "g" in letters:
        lines = [re.sub(rb"([eE][-+]?\d\d)\d+", rb"\1", re.sub(rb"([\d.,]{15})[\d.,]+", rb"\1", x)) for x in lines]
    end = b"\0" if r.random() < 0.1 else b"\n"
    if end == b"\0":
        ordering.append("-z")
        lines = [line.replace(b"\0", b"\n") for line in lines]
    if "R" in letters:
        (folder / "salt").write_bytes(r.randbytes(16))
        ordering.append(f"--random-source={folder}/salt")
    return Gnu(ordering, end, case.environment, folder), lines


def split(r, lines, count):
    if r.random() < 0.6:
        return [lines[i::count] for i in range(count)]
    cuts = [0, *sorted(r.choices(range(len(lines) + 1), k=count - 1)), len(lines)]
    return [lines[start:end] for start, end in zip(cuts, cuts[1:])]


def misplace_one(r, lines):
    lines = lines.copy()
    if lines:
        lines.insert(r.randrange(len(lines)), lines.pop(r.randrange(len(lines))))
    return lines


def write_inputs(r, case, folder, files, reference):
    """Returns the names of the inputs."""
    paths = []
    for i, lines in enumerate(files):
        data = reference.join(lines)
        if lines and lines[-1] and not lines[-1].endswith(b"\r") and r.random() < 0.2:
            data = data[:-1]
        if isinstance(reference, Table) and r.random() < 0.05:
            data = gzip.compress(data, 1)
        paths.append(str(folder / f"in{i}"))
        (folder / f"in{i}").write_bytes(data)
    if r.random() < 0.25:
        case.stdin, paths[0] = (folder / "in0").read_bytes(), "-"
    return paths


def in_byte_order(reference, lines):
    """Under --tally without keys, the last resort has lines that collate as equal in byte order.

    A stable sort keeps that order. -s leaves the last resort out only if there is another comparison.
    """
    other_order = any(re.fullmatch("-[bdfgiMhnRV]|--sort=.*", option) for option in reference.options)
    if reference.keyed or "-u" in reference.options or ("-s" in reference.options and other_order):
        return lines
    return sorted(lines, reverse="-r" in reference.options)


def tally(reference, lines):
    if not reference.keyed:
        return [b"%7d %s" % (len(list(group)), line) for line, group in itertools.groupby(lines)]
    firsts, counts = reference.sort(lines, "-u"), []
    for line in lines:
        if firsts[len(counts):len(counts) + 1] == [line]:
            counts.append(0)
        counts[-1] += 1
    return [b"%7d %s" % pair for pair in zip(counts, firsts)]


def choose_range(r, reference, lines, tallied):
    """Options for a range of sorted lines, and that range. A bound stands before all that it ties with."""
    usable = [line for line in lines if b"\0" not in line and len(line) < 100_000]
    arguments, ends = [], {"--from": 0, "--before": len(lines)}
    for option in r.sample(sorted(ends), r.randint(1, 2)) if usable else []:
        bound = r.choice(usable)
        if r.random() < 0.35:
            bound = reference.make_line(r) if isinstance(reference, Table) else bound[:r.randint(0, len(bound))]
        together = reference.sort_keeping_ties([bound, *lines], *["-s"] * (tallied and reference.keyed))
        ends[option] = together.index(bound)
        arguments.append(f"{option}={os.fsdecode(bound)}")
    return arguments, lines[ends["--from"]:ends["--before"]]


def plan_check(r, case, reference, lines):
    if r.random() < 0.85:
        lines = reference.sort(lines)
        lines = misplace_one(r, lines) if r.random() < 0.4 else lines
    case.disorder = reference.first_disorder(lines)
    case.status = 1 if case.disorder else 0
    case.arguments.append("-c")
    return [lines]


def plan_debug(r, case, reference, lines):
    case.output = reference.underline(lines)
    case.arguments.append("--debug")
    return [lines]


def plan_disordered_merge(r, case, reference, lines):
    """GNU sort merges these too, by taking the least of the first lines each time."""
    files = [misplace_one(r, reference.sort(some)) if r.random() < 0.7 else some
             for some in split(r, lines, r.choice([1, 2, 2, 3, 5]))]
    batch_size = [option for option in case.arguments if option.startswith("--batch-size")]
    case.output = reference.join(reference.merge(files, *batch_size))
    case.arguments.append("-m")
    return files


def plan_sort(r, case, reference, lines):
    """A sort or a merge, and what is done to its result on the way out."""
    merges, tallied = r.random() < 0.3, r.random() < 0.2
    prepared = (lambda some: in_byte_order(reference, some)) if tallied else (lambda some: some)
    files = split(r, lines, r.choice([1, 2, 2, 3, 3, 5, 20] if merges else [1, 1, 1, 1, 2, 5, 40]))
    if merges:
        keep = r.choice([reference.sort, reference.sort_keeping_ties])
        files = [keep(prepared(some)) for some in files]
    result = reference.sort(prepared([line for some in files for line in some]))
    case.arguments += ["-m"] * merges + ["--tally"] * tallied + ["--verify"] * (r.random() < 0.25)

    if r.random() < 0.2:
        bounds, result = choose_range(r, reference, result, tallied)
        case.arguments += bounds
    result = tally(reference, result) if tallied else result
    if r.random() < 0.17:
        top = r.choice([1, 3, 10, 100, 5000])
        result = result[:top]
        case.arguments.append(f"--top={top}")
    if r.random() < 0.1 and reference.header:
        files, result = [[reference.header, *some] for some in files], [reference.header, *result]
        case.arguments.append("--header=1")
    if r.random() < 0.05 and reference.footer:
        files, result = [[*some, reference.footer] for some in files], result + [reference.footer] * len(files)
        case.arguments.append("--footer")
    case.output = reference.join(result)
    return files


def make_case(seed, folder, settings, faults=frozenset()):
    """Writes the inputs into `folder`. They are drawn so as not to set off these `faults` of GNU sort."""
    r = random.Random(seed)
    counts = settings.scale.counts
    count = r.randint(*r.choices(list(counts), counts.values())[0])
    case = Case({**os.environ, "LC_ALL": r.choice(LOCALES), "QXSORT_ISA": r.choice(ISAS)})
    case.environment["ASAN_OPTIONS"] = f"detect_leaks={int(seed % 4 == 0)}"  # that takes as long as the rest
    case.arguments = options.algorithm(r) + options.resources(r, settings.scale.budgets)
    case.arguments += ["--quiet"] * (r.random() < 0.1)

    if r.random() < 0.38:
        reference = (Table if r.random() < 0.55 else r.choice(LAYOUTS))(r, count, case.environment["LC_ALL"])
        lines, plan = reference.lines, r.choices([plan_sort, plan_check], [12, 1])[0]
    else:
        reference, lines = gnu_input(r, count, case, folder, settings, faults)
        plan = r.choices([plan_sort, plan_check, plan_debug, plan_disordered_merge], [14, 1, 1, 1])[0]
        case.arguments.append("--encoding=raw")
    try:
        files = plan(r, case, reference, shapes.rearrange(r, lines, reference.sort))
    except Refused:
        files, case.status = [lines], 2

    paths = write_inputs(r, case, folder, files, reference)
    if plan in (plan_sort, plan_disordered_merge) and case.status == 0 and r.random() < 0.15:
        case.result_path = r.choice([path for path in paths if path != "-"] or [str(folder / "result")])
        case.arguments += ["-o", case.result_path]
    case.arguments += reference.options + paths
    return case
