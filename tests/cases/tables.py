"""Tables, plain or CSV, whose order is known from the values that their cells were spelled from."""
import ctypes
import functools
import locale

from . import named

LIBC = ctypes.CDLL(None)
MISSING = None  # the value of a cell such as NA


def three_way(a, b):
    return (a > b) - (a < b)


def collate(a, b):
    return LIBC.strcoll(a, b)


def text_cell(r, csv):
    pieces = ["a", "b", "B", "ab", "é", "z", "7", "-", "common start "] + ['"', ",", ";", "\n", "\r\n"] * csv
    text = "".join(r.choices(pieces, k=r.choice([0, 1, 2, 2, 5, 20])))
    return text.encode(), text


class Column:
    def __init__(self, r, count, csv, numeric):
        choices = [("numeric", named.plain_number)] * 2 + [("", lambda r: text_cell(r, csv))] * (5 if csv else 2)
        self.order, make = r.choice(choices[:2] + named.ORDERS[:1] if numeric else choices + named.ORDERS)
        self.cells = [make(r) for _ in range(min(r.choice([3, 30, count + 1]), 2000))]
        if self.order not in ("", "numeric", "length") and r.random() < 0.3:
            self.cells += [(MISSING, text) for text in r.sample(["", "NA", "null", "-"], 2)]
        self.reverse = r.random() < 0.3

    def key(self, place):
        letters = "r" * self.reverse
        return f"--key={place}:{self.order}{':' * self.reverse}{letters}" if self.order else f"--key={place}{letters}"

    def compare(self, a, b):
        if a is MISSING or b is MISSING:
            return (a is MISSING) - (b is MISSING)
        return (three_way if self.order else collate)(a, b) * (-1 if self.reverse else 1)


class Table:
    """Random `lines` and `options`, and what gnu.Gnu would do with them if GNU sort knew those."""

    def __init__(self, r, count, locale_name):
        locale.setlocale(locale.LC_COLLATE, locale_name)
        self.csv, numeric = r.random() < 0.55, r.random() < 0.2
        self.separator = r.choice(",,;\t|" if self.csv else "\t|")
        self.quoted_share = r.choice([0, 0, 0.01, 0.5])
        self.tail = r.choice(["", "", "\r"]) if self.csv else ""
        self.columns = [Column(r, count, self.csv, numeric) for _ in range(r.choice([1, 1, 2, 3, 5]))]
        self.keys = r.sample(range(len(self.columns)), r.randint(1, len(self.columns)))
        self.keyed = self.csv or len(self.columns) > 1 or not self.columns[0].order or r.random() < 0.3

        self.options = [flag for flag in ("-s", "-u") if r.random() < 0.25]
        if any(self.columns[i].order in ("number", "size", "duration") for i in self.keys):
            self.options.append("--decimal-point")
        self.options += ["--csv"] * self.csv + ["-t", self.separator] * self.keyed
        if self.keyed:
            self.options += [self.columns[i].key(f"{i + 1},{i + 1}") for i in self.keys]
        else:
            self.options += [f"--sort={self.columns[0].order}"] + ["-r"] * self.columns[0].reverse
        self.header = (self.separator.join("abcde"[:len(self.columns)]) + self.tail).encode()
        self.footer = ("the end" + self.tail).encode()
        self.values = {}
        self.lines = [self.make_line(r) for _ in range(count)]

    def spell(self, r, text):
        if self.csv and (not text or r.random() < self.quoted_share or set(text) & set(f'"\r\n{self.separator}')):
            return '"' + text.replace('"', '""') + '"' if text or len(self.columns) == 1 else ""
        return text

    def make_line(self, r):
        values, texts = zip(*(r.choice(column.cells) for column in self.columns))
        line = (self.separator.join(self.spell(r, text) for text in texts) + self.tail).encode()
        self.values[line] = values
        return line

    def is_empty_row(self, line):
        return self.csv and not line.strip(f"{self.separator}\r".encode())

    def compare_keys(self, a, b):
        if self.is_empty_row(a) or self.is_empty_row(b):
            return self.is_empty_row(a) - self.is_empty_row(b)
        for i in self.keys:
            if order := self.columns[i].compare(self.values[a][i], self.values[b][i]):
                return order
        return 0

    def compare(self, a, b, more=()):
        order = self.compare_keys(a, b)
        if order or {"-s", "-u"} & {*self.options, *more}:
            return order
        return collate(b, a) if "-r" in self.options else collate(a, b)

    def sort_keeping_ties(self, lines, *more):
        return sorted(lines, key=functools.cmp_to_key(lambda a, b: self.compare(a, b, more)))

    def sort(self, lines, *more):
        lines = self.sort_keeping_ties(lines, *more)
        if "-u" not in (*self.options, *more):
            return lines
        return lines[:1] + [b for a, b in zip(lines, lines[1:]) if self.compare_keys(a, b)]

    def join(self, lines):
        return b"".join(line + b"\n" for line in lines)

    def place_of(self, lines, index):
        return 1 + sum(1 + line.count(b"\n") for line in lines[:index])

    def first_disorder(self, lines):
        for i in range(1, len(lines)):
            if self.compare(lines[i - 1], lines[i]) > -("-u" in self.options):
                return self.place_of(lines, i)
        return None
