"""Whole inputs, in the shapes that the fast paths look for and those that upset them."""
from .values import bare_integers, decimal, floating, human, integer, version, word


def cell_maker(r, point, room):
    """One column as some program prints it. Most have no more digits than there is `room` for."""
    room = room if r.random() < 0.8 else 40
    digits_before = r.choice([n for n in (1, 2, 3, 6, 9, 10, 13, 17, 19) if n <= room])
    least = r.choice([n for n in (0, 0, 0, 1, 2, 2, 6, 12) if digits_before + n <= room])
    most = least + r.choice([0, 0, 0, 1, 4])
    start, signs = r.choice([0, 0, 0, 1_700_000_000 * (room > 10)]), r.choice(["", "", "-", "--"])
    pad, width, trims = r.choice("   0"), r.choice([0, 0, 0, 5, 12, 22]), r.random() < 0.5

    def make():
        whole = start + r.randrange(10 ** r.choice([digits_before, r.randint(1, digits_before)]))
        fraction = "".join(r.choices("0012345789", k=r.randint(least, most)))
        fraction = fraction[:least] + fraction[least:].rstrip("0") if trims else fraction
        text = r.choice(["", *signs]) + str(whole) + (point + fraction if fraction else "")
        return text.zfill(width) if pad == "0" else text.rjust(width)
    return make


def exceptions_for(r, rows, point, end):
    """Lines that do not fit the format of these rows. Many of them tie with one that does."""
    lines = ["NA", "", "0", "-0", f"-0{point}0", "# note", "9" * 25, str(2 ** 40), str(-2 ** 63), "1e3", "-"]
    if r.random() < 0.25:
        return r.sample(lines, 2)
    respelled = [row.rstrip() + r.choice([f"{point}0", "0", "x"]) + end for row in rows[:20]]
    if r.random() < 0.3:
        return respelled[:3]
    lines += [row.replace(*edit, 1) for row in rows[:20]
              for edit in [(end, "0" + end), ("1", "01"), (" ", ""), ("\r", ""), (point, point * 2), ("2", "-2")]]
    return lines + respelled


def numeric_file(r, count, locale):
    """Options and lines of a file with one number format, or several in turn, and exceptions."""
    point = "," if locale[:2] in ("de", "fr", "sv") and r.random() < 0.9 else "."
    columns, joint, end = r.choice([1, 1, 1, 1, 2, 3]), r.choice("\t ,;"), r.choice(["", "", "", "\r"])
    options = [flag for flag in ("-r", "-s", "-u") if r.random() < 0.35]
    options += ["-t", joint] if (joint in ",;" and columns > 1) or r.random() < 0.2 else []
    order = r.choice("nnngh")
    if columns == 1 and r.random() < 0.7:
        options.append(f"-{order}")
    else:
        options += [f"--key={i}{r.choice([f',{i}', f',{i}', ''])}{order}{r.choice(['', '', 'r'])}"
                    for i in r.sample(range(1, columns + 1), columns)]

    lines, share = [], r.choice([0, 0.001, 0.003, 0.003, 0.01, 0.03, 0.3])
    for change in r.choice([[], [], [r.randint(0, count)], [count - r.randint(0, count // 3)]]) + [count]:
        makers = [cell_maker(r, point, 18 // columns - 1) for _ in range(columns)]
        rows = [joint.join(make() for make in makers) + end
                for _ in range(min(r.choice([1, 3, 30, count + 1, count + 1]), 20000))]
        exceptions = exceptions_for(r, rows, point, end)
        prevailing = r.choice([[], [], [rows[0]], [joint.join("0" * columns) + end]])
        rows += prevailing * 4 * len(rows)
        lines += [r.choice(exceptions if r.random() < share else rows).encode() for _ in range(change - len(lines))]
    if r.random() < 0.2:  # the end is overrun with exceptions
        lines += [f"{r.choice(rows).rstrip()}{point}{i}{end}".encode() for i in range(count // 3)]
    return options, [b"id"] * (r.random() < 0.3) + lines


def sparse_exceptions(r, count):
    """Options and lines of a file of small integers, in which a few lines far apart spell one of them otherwise."""
    values = range(r.choice([2, 10, 1000]))
    lines = [b"%d" % value for value in r.choices(values, [(1 + value) ** -3 for value in values], k=count)]
    for i in r.sample(range(count), min(count, r.randint(1, 6))):
        lines[i] = r.choice([b"%s.0", b"0%s", b" %s", b"%s apples"]) % lines[i]
    return ["-n", *r.choice([[], ["-s"], ["-s"], ["-u"]]), *r.choice([[], ["-r"]])], lines


def integers(r, count):
    """Integers that change their width and sign on the way."""
    lines = []
    for change in sorted(r.choices(range(count + 1), k=r.choice([0, 0, 1, 2]))) + [count]:
        make = r.choice([bare_integers(r), bare_integers(r), integer])
        lines += [make(r) for _ in range(change - len(lines))]
    if r.random() < 0.4:
        lines.insert(r.choice([count, r.randint(0, count)]), r.choice([b"007", b"-0", b"1.5", b"", b"x", b"-"]))
    return lines


def collating_ties(r, count):
    """Options and a few lines, often repeated, of which some differ only in what glibc collates as equal."""
    lines = [r.choice([b"", b"a", b"b ", b"7"]) + "".join(r.choices("한글🫠🫡", k=r.randint(0, 2))).encode()
             for _ in range(r.choice([4, 40]))]
    options = r.choice([[], [], [], ["-r"], ["-s"], ["-u"], ["-f"], ["--key=1,1"], ["--key=2", "-r"]])
    return options, r.choices(lines, k=count)


def column(r, count, kinds):
    """Values that share much, as ties are where the sorting gets hard."""
    makers = r.sample(kinds, r.choice([1, 1, 2]))
    repeats = r.choice([5, 40, 600] if count < 200 else [5, 5, 40] if count < 1000 else [5])
    prefix = r.choice([b""] * 5 + [r.choice(makers)(r)[:2 * repeats], r.choice([b"7", b"ab"]) * repeats])
    stairs = r.random() < 0.2  # the values leave the prefix one after another
    return [prefix[:r.randint(0, len(prefix)) if stairs else None] + r.choice(makers)(r)
            for _ in range(min(r.choice([2, 10, count + 1, count + 1]), 3000))]


def lengthen(r, values, lengths, locale):
    filler = b"9" if locale[0] == "C" else b"w"  # strcoll takes quadratic time on long runs of digits
    for i in r.sample(range(len(values)), min(len(values), r.choice([1, 3, 40]))):
        values[i] = filler * r.choice(lengths) + values[i]


def fields(r, count, separator, letters, locale, long_lengths):
    """Lines of up to four fields, most of them fit for the orders that `letters` names."""
    if r.random() < 0.15:
        return integers(r, count)
    kinds = [integer, decimal, floating, human, word, word, version]
    kinds += [k for c, k in zip("nghVM", [decimal, floating, human, version, word]) if c in letters] * 3
    columns = [column(r, count, kinds) for _ in range(r.choice([1, 1, 2, 3, 4]))]
    joints = [separator] if separator else [b" ", b" ", b"\t", b"  "]
    lines = [r.choice(joints).join(r.choice(c) for c in columns[:r.choice([9, 9, 9, 2, 1])]) for _ in range(count)]
    if r.random() < 0.08:
        lengthen(r, lines, [r.choice(long_lengths)], locale)
    return lines


def rearrange(r, lines, sort):
    """Skew, and order that is there already."""
    if lines and r.random() < 0.1:
        frequent = r.choice(lines)
        lines = [frequent if r.random() < 0.5 else line for line in lines]
    if r.random() < 0.15:
        runs, step = r.choice([1, 1, 2, 5]), r.choice([1, -1])
        lines = [line for i in range(runs) for line in sort(lines[i::runs])[::step]]
    return lines
