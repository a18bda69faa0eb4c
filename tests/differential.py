#!/usr/bin/env python3
"""Hold qxsort against GNU sort on random options, keys and awkward lines.

usage: differential.py [--cases N] [--seed S] [--jobs J] COMMAND...

COMMAND starts qxsort. Case i depends on S + i alone, so --seed=S+i --cases=1 repeats it.
GNU_SORT names the reference. Where that has a fault which later releases have mended, a case that
differs is tried again without what sets off the fault.
"""
import argparse
import itertools
import os
import random
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

GNU_SORT = os.environ.get("GNU_SORT", "/usr/bin/sort")
LOCALES = ["C", "C", "C", "C.UTF-8", "en_US.UTF-8", "en_US.UTF-8", "de_DE.UTF-8", "fr_FR.UTF-8", "sv_SE.UTF-8"]
WORDS = [w.encode() for w in (
    "a A b B z Z ab aB Ab abc l L l· ll ch cote côte coté côté é É e\u0301 å ä ö ß ss v w Ж и\u0306 й 中 文 ก เก 😀 "
    "~ _ - . .. , ; : ' \" # + % e E x 0 1 jan JAN Feb mär MÄR Mai maj okt dec Dez janv. févr. août "
    ".tar .gz .a1 .~ rc \u00a0 \u202f").split(" ")] + [
    b" ", b"  ", b"\t", b"\r", b"\0", b"\1", b"\x7f", b"\x80", b"\xff", b"\xc3", b"\xe4\xb8"]


def digits(r, most):
    return "".join(r.choices(r.choice(["0123456789", "01", "09", "0"]), k=r.randint(0, most)))


def integer(r):
    edge = r.choice([0, 0, 10 ** r.randint(1, 20), 2 ** r.choice([31, 32, 53, 63, 64])])
    return str(r.choice([1, 1, -1]) * (edge + r.randint(-3, 3))).encode()


def decimal(r):
    most = r.choices([1, 3, 8, 16, 22, 70, 400], [8, 16, 8, 8, 8, 2, 1])[0]
    text = r.choice(["", "", "", " ", "\t "]) + r.choice(["", "", "", "-", "-", "+", "--"]) + digits(r, most)
    while r.random() < 0.15:
        text += r.choice([",", ".", "\u202f", ",,"]) + digits(r, 3)
    if r.random() < 0.6:
        text += r.choice("..,") + digits(r, most)
    return text.encode()


def floating(r):
    if r.random() < 0.15:
        return r.choice(b"inf -inf Infinity nan -nan NAN(7) 0x1p-3 0X.8 0x -0 1e 1e+ \v2".split(b" "))
    base = r.choice(["", "", "1.00000000000000000", "9.99999999999999999", "1.234567890123456785"])
    exponent = r.choice([0, 1, 57, 58, 59, 60, 308, 4900, 4931, 4932, 4950, 10 ** 20]) * r.choice([1, -1])
    mantissa = (r.choice(["", "-"]) + base + digits(r, 4)).encode() if base else decimal(r)
    return mantissa + (f"{r.choice('eE')}{exponent}".encode() if r.random() < 0.6 else b"")


def human(r):
    return decimal(r) + r.choice("K k M m G T P E Z Y KiB x".split() + ["", ""]).encode()


def word(r):
    return b"".join(r.choices(WORDS, k=r.randint(0, 5)))


def version(r):
    parts = [r.choice([digits(r, 2), digits(r, 10), ".", ".", "-", "~", "a", "Z", ".gz", "_", "é"])
             for _ in range(r.randint(0, 7))]
    return "".join(parts).encode()


def bare_integers(r):
    bits, signed = r.choice([3, 10, 31, 32, 33, 63, 64]), r.random() < 0.4
    return lambda r: str(r.getrandbits(bits) - (signed << bits - 1)).encode()


def cell_maker(r, point):
    """One column as some program prints it."""
    digits_before = r.choice([1, 2, 3, 6, 9, 10, 13, 17, 19])
    least = r.choice([0, 0, 0, 1, 2, 2, 6, 12])
    most = least + r.choice([0, 0, 0, 1, 4])
    start, signs = r.choice([0, 0, 0, 1_700_000_000]), r.choice(["", "", "-", "--"])
    pad, width, trims = r.choice("   0"), r.choice([0, 0, 0, 5, 12, 22]), r.random() < 0.5

    def make():
        whole = start + r.randrange(10 ** r.choice([digits_before, r.randint(1, digits_before)]))
        fraction = "".join(r.choices("0012345789", k=r.randint(least, most)))
        fraction = fraction[:least] + fraction[least:].rstrip("0") if trims else fraction
        text = r.choice(["", *signs]) + str(whole) + (point + fraction if fraction else "")
        return text.zfill(width) if pad == "0" else text.rjust(width)
    return make


def numeric_file(r, count, locale):
    """Options and lines of a file with one format, or two in turn, and strays."""
    point = "," if locale[:2] in ("de", "fr", "sv") and r.random() < 0.9 else "."
    columns, joint, end = r.choice([1, 1, 1, 2, 3]), r.choice("\t ,;"), r.choice(["", "", "\r"])
    options = [flag for flag in ("-r", "-s", "-u") if r.random() < 0.25]
    options += ["-t", joint] if (joint in ",;" and columns > 1) or r.random() < 0.2 else []
    order = r.choice("nnngh")
    if columns == 1 and r.random() < 0.7:
        options.append(f"-{order}")
    else:
        options += [f"--key={i}{r.choice([f',{i}', f',{i}', ''])}{order}{r.choice(['', '', 'r'])}"
                    for i in r.sample(range(1, columns + 1), columns)]
    lines, share = [], r.choice([0, 0, 0.001, 0.02, 0.3])
    for cut in [r.randint(0, count)] * (r.random() < 0.2) + [count]:
        makers = [cell_maker(r, point) for _ in range(columns)]
        rows = [joint.join(make() for make in makers) + end for _ in range(min(r.choice([30, count + 1]), 20000))]
        strays = ["NA", "", "0", "-0", f"-0{point}0", "# note", "9" * 25, str(2 ** 40), str(-2 ** 63), "1e3", "-"]
        strays += [row.replace(*edit, 1) for row in rows[:20]
                   for edit in [(end, "0" + end), ("1", "01"), (" ", ""), ("\r", ""), (point, point * 2), ("2", "-2")]]
        strays += [row.rstrip() + r.choice([f"{point}0", "0", "x"]) + end for row in rows[:20]]
        lines += [r.choice(strays if r.random() < share else rows).encode() for _ in range(cut - len(lines))]
    return options, lines


def make_lines(r, count, separator, kinds, locale):
    """Lines that share much, as ties are where the sorting gets hard."""
    if r.random() < 0.2:
        lines, cuts = [], sorted(r.choices(range(count + 1), k=r.choice([0, 0, 1, 2]))) + [count]
        for cut in cuts:
            make = r.choice([bare_integers(r), bare_integers(r), integer])
            lines += [make(r) for _ in range(cut - len(lines))]
        if r.random() < 0.4:
            lines.insert(r.choice([count, r.randint(0, count)]), r.choice([b"007", b"-0", b"1.5", b"", b"x", b"-"]))
        return lines
    columns = []
    for _ in range(r.choice([1, 1, 2, 3, 4])):
        makers = r.sample(kinds, r.choice([1, 1, 2]))
        repeats = r.choice([5, 40, 600]) if count < 200 else 5
        shared = r.choice([b""] * 6 + [r.choice(makers)(r)[:2 * repeats], r.choice([b"7", b"ab"]) * repeats])
        columns.append([shared + r.choice(makers)(r) for _ in range(min(r.choice([2, 10, count + 1]), 3000))])
    if count < 50 and r.random() < 0.03:
        filler = b"9" if locale[0] == "C" else b"w"  # strcoll takes quadratic time on long runs of digits
        columns[0] = [filler * r.choice([4095, 17000, 70000]) + value for value in columns[0]]
    joints = [separator] if separator else [b" ", b" ", b"\t", b"  "]
    return [r.choice(joints).join(r.choice(c) for c in columns[:r.choice([9, 9, 9, 2, 1])]) for _ in range(count)]


def modifiers(r):
    order = r.choice(["", "", "", "n", "n", "n", "g", "h", "M", "V", "R", "d", "i", "Vd", "di"])
    return order + "".join(c for c in "bfr" if r.random() < 0.2) + (r.choice("ngd") if r.random() < 0.01 else "")


def position(r, least):
    offset = f".{r.choice([least, 1, 2, 3, 9, 1000])}" if r.random() < 0.25 else ""
    return str(r.choice([1, 1, 2, 2, 3, 4, 10 ** 25])) + offset


def make_key(r):
    if r.random() < 0.05:
        return [f"+{r.randint(0, 2)}{r.choice(['', '.1'])}{modifiers(r)}"] + r.choice([[], ["-2"], ["-1.2b"], ["-0"]])
    text = position(r, 1) + (modifiers(r) if r.random() < 0.6 else "")
    if r.random() < 0.7:
        text += "," + (text.split(".")[0].rstrip("bdfgiMhnRrV") if r.random() < 0.6 else position(r, 0))
        text += r.choice(["", "", "", "b", "r"])
    return [f"--key={text}"]


def own_options(r):
    """These must never change the output."""
    options = ["--quiet"] if r.random() < 0.3 else []
    if r.random() < 0.3:
        method = r.choice(["merge", "merge-bu", "heap", "heap-bits"])
        options += ["-X", method, f"--sample={r.choice(['1', '3', '21', '1001', 'sqrt'])}", f"--seed={r.randrange(9)}"]
        options += [] if method.startswith("heap") else [f"--alpha={r.choice(['1', '1/2', '0.1'])}"]
        options += r.choice([[], [], ["--skew=0.2"], ["--base=mergeinsertion"], ["--base=insertion"]])
    options += r.choice([[]] * 9 + [["--count"]])
    options += r.choice([[], [], ["--parallel=1"], ["--parallel=3"], ["--parallel=7"]])
    options += r.choice([[], [], [], ["-S0"], ["-S300K", "--batch-size=2"], ["-S1M"], ["-S7M"]])
    return options


def run(command, environment, stdin=b""):
    done = subprocess.run(command, input=stdin, env=environment, capture_output=True, timeout=120)
    return done.returncode, done.stdout, done.stderr


def known_faults():
    """The names of those that this GNU sort has."""
    probes = {
        "hidden names": (["-V"], b".A\n.0\n", b".0\n.A\n"),
        "byte 0x80": (["-n"], b"5\n1\x802\n", b"1\x802\n5\n"),
        "NaN": (["-g"], b"nan\n-nan\n", b"-nan\nnan\n"),
        "empty keys": (["--debug", "-st,", "-k2,1n"], b", 1\n", b", 1\n ^ no match for key\n"),
    }
    return {name for name, (options, text, right) in probes.items()
            if run([GNU_SORT, *options], {"LC_ALL": "C"}, text)[1] != right}


def sidestep(faults, line, letters):
    if "hidden names" in faults and "V" in letters:
        anywhere = re.search(r"key|[+bdi]", letters)
        line = re.sub(rb"\." if anywhere else rb"^\.", b"_", line)
    if "byte 0x80" in faults and re.search("[nh]", letters):
        line = line.replace(b"\x80", b"\x81")
    return line


def rearrange(r, lines, sort):
    """Skew, and order that is there already."""
    if lines and r.random() < 0.1:
        frequent = r.choice(lines)
        lines = [frequent if r.random() < 0.5 else line for line in lines]
    if r.random() < 0.15:
        runs, step = r.choice([1, 1, 2, 5]), r.choice([1, -1])
        lines = [line for i in range(runs) for line in sort(lines[i::runs])[::step]]
    return lines


def tally(lines):
    return [b"%7d %s" % (len(list(group)), line) for line, group in itertools.groupby(lines)]


def choose_range(r, lines, sort):
    """Options for a range of sorted lines, and that range. A bound stands before all that it ties with."""
    usable = [line for line in lines if b"\0" not in line and len(line) < 100_000]
    options, ends = [], {"--from": 0, "--before": len(lines)}
    for option in r.sample(sorted(ends), r.randint(1, 2)) if usable else []:
        bound = r.choice(usable)
        bound = bound[:r.choice([None, None, r.randint(0, len(bound))])]
        ends[option] = sort([bound, *lines]).index(bound)
        options.append(f"{option}={os.fsdecode(bound)}")
    return options, lines[ends["--from"]:ends["--before"]]


def run_case(settings, seed, folder, faults, careful):
    r = random.Random(seed)
    count = r.choice([r.randint(0, 4), r.randint(5, 40), r.randint(5, 40), r.randint(41, 700)])
    count = r.choices([count, r.randint(701, 9000), r.randint(40000, 150000)], [600, 30, settings.large])[0]
    locale = r.choice(LOCALES)
    separator = r.choice([b"", b"", b"", b",", b",", b":", b" ", b".", b"-", b"\0"])
    options = [f"-{letter}" for letter in modifiers(r)] + [flag for flag in ("-s", "-u") if r.random() < 0.2]
    options += ["-t", separator.decode().replace("\0", "\\0")] if separator else []
    for _ in range(r.choice([0, 0, 0, 1, 1, 2, 3, 5])):
        options += make_key(r)
    options, lines = numeric_file(r, count, locale) if r.random() < 0.25 else (options, None)
    (folder / "salt").write_bytes(r.randbytes(16))
    options.append(f"--random-source={folder}/salt")

    kinds = [integer, decimal, floating, human, word, version]
    letters = "".join(o for o in options if "source" not in o)
    kinds += [k for c, k in zip("nghVM", [decimal, floating, human, version, word]) if c in letters] * 3
    lines = make_lines(r, count, separator, kinds, locale) if lines is None else lines
    if careful:
        lines = [sidestep(faults, line, letters) for line in lines]
    if "NaN" in faults and "g" in letters:  # it may never finish on these
        lines = [re.sub(rb"(?i)nan", b"inf", line) for line in lines]
    if settings.other_long_double and "g" in letters:
        lines = [re.sub(rb"([eE][-+]?\d\d)\d+", rb"\1", re.sub(rb"([\d.,]{15})[\d.,]+", rb"\1", x)) for x in lines]
    end = b"\0" if r.random() < 0.1 else b"\n"
    if end == b"\0":
        options.append("-z")
        lines = [line.replace(b"\0", b"\n") for line in lines]

    environment = {**os.environ, "LC_ALL": locale, "QXSORT_ISA": r.choice(["", "avx2", "sse4", "portable"])}

    def sort(some, options=options):
        return run([GNU_SORT, *options], environment, b"".join(line + end for line in some))[1].split(end)[:-1]

    lines = rearrange(r, lines, sort)
    mode = r.choice([[]] * 7 + [["--debug"], ["-m"], ["-m"], ["-c"]])
    parts = 1 if mode == ["-c"] else r.choice([1, 1, 1, 2, 5])
    paths, disordered = [], False
    for i in range(parts):
        data = b"".join(line + end for line in lines[i::parts])
        presorted = mode in (["-m"], ["-c"]) and r.random() < 0.8
        disordered |= bool(mode) and not presorted
        if presorted:
            data = run([GNU_SORT, *options], environment, data)[1]
            if r.random() < 0.2:  # and then one line is out of place
                some, disordered = data.split(end)[:-1] + [b"5"], True
                some.insert(r.randrange(len(some)), some.pop(r.randrange(len(some))))
                data = b"".join(line + end for line in some)
        paths.append(str(folder / f"in{i}"))
        Path(paths[-1]).write_bytes(data[:-1] if r.random() < 0.2 else data)
    stdin = Path(paths[0]).read_bytes() if r.random() < 0.3 else b""
    paths[0] = "-" if stdin else paths[0]

    shaped = mode in ([], ["-m"])
    top = r.choice([1, 10, 5000]) if shaped and r.random() < 0.1 else None
    # In other locales different lines may tie, and uniq then counts the same line in several places.
    tallied = shaped and locale[0] == "C" and not re.search(r"key|\+", letters) and r.random() < 0.2
    ours = [*settings.command, *own_options(r), *[f"--top={top}"] * bool(top), *["--tally"] * tallied,
            "--encoding=raw", *mode, *options, *paths]
    if mode == ["-m"] and "--batch-size=2" in ours:
        mode.append("--batch-size=2")
    expected = run([GNU_SORT, *mode, *options, *paths], environment, stdin)
    wanted, bounds = expected[1].split(end)[:-1], []
    if shaped and not disordered and r.random() < 0.15:
        stable = ["-s" if option == "-u" else option for option in options]
        bounds, wanted = choose_range(r, wanted, lambda some: sort(some, stable))
        ours += bounds
    if top or tallied or bounds:
        expected = expected[0], b"".join(line + end for line in (tally(wanted) if tallied else wanted)[:top]), b""
    got = run(ours, environment, stdin)
    if careful and "empty keys" in faults and mode == ["--debug"]:
        expected, got = ((status, re.sub(rb"(?m)^ +\^", b"^", out), said) for status, out, said in (expected, got))
    same_line = mode != ["-c"] or expected[0] != 1 or re.search(rb":\d+", expected[2])[0] + b": disorder" in got[2]
    if got[:2] == expected[:2] and same_line:
        return None
    (folder / "expected").write_bytes(expected[1])
    (folder / "got").write_bytes(got[1])
    return (f"seed {seed}: status {got[0]}, GNU's {expected[0]}: LC_ALL={environment['LC_ALL']} "
            f"QXSORT_ISA={environment['QXSORT_ISA']} {ascii(shlex.join(ours))}\n"
            f"{got[2][-600:].decode(errors='replace')}")


def run_cases(options, seeds, faults):
    with tempfile.TemporaryDirectory() as folder:
        def difference(seed, careful):
            place = Path(options.keep or folder)
            return run_case(options, seed, place, faults, careful)

        differences = ((seed, difference(seed, False)) for seed in seeds)
        retried = (difference(seed, True) if faults else found for seed, found in differences if found)
        return [found for found in retried if found]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--cases", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--large", type=int, default=2, help="cases with threads, for each 600 small ones")
    parser.add_argument("--keep", metavar="DIR", help="with one case: leave its files here")
    parser.add_argument("--other-long-double", action="store_true",
                        help="COMMAND is for another CPU than GNU sort: give -g only numbers that both hold apart")
    parser.add_argument("command", nargs=argparse.REMAINDER)
    options = parser.parse_args()
    for locale in set(LOCALES):
        if run(["locale", "charmap"], {**os.environ, "LC_ALL": locale})[2]:
            sys.exit(f"locale {locale} is missing; run make locales and set LOCPATH=build/locale")

    release = run([GNU_SORT, "--version"], {"LC_ALL": "C"})[1].decode().partition("\n")[0]
    if "GNU coreutils" not in release:
        sys.exit(f"{GNU_SORT} is not GNU sort but '{release}'; set GNU_SORT")
    faults = known_faults()
    print(f"against {release}; its known faults: {', '.join(sorted(faults)) or 'none'}")

    seeds = range(options.seed, options.seed + options.cases)
    with ProcessPoolExecutor(options.jobs) as pool:
        shares = [pool.submit(run_cases, options, seeds[i::options.jobs], faults) for i in range(options.jobs)]
        failures = [failure for share in shares for failure in share.result()]
    print(*failures[:12], f"{options.cases} cases, {len(failures)} differ", sep="\n")
    return bool(failures)


if __name__ == "__main__":
    sys.exit(main())
