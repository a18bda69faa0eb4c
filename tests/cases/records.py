"""Tables whose cells are found in other ways: by JSON paths, by regexes, from the end, or as lines of a record."""
import json
import locale
from fractions import Fraction

from .tables import Column, Table, collate, text_cell, three_way

ABSENT = object()  # the value of a key that the record lacks


class TypedColumn(Column):
    """JSON values of all types, for a key that names no order. The texts are JSON already."""

    def __init__(self, r, count):
        self.order, self.reverse = "", r.random() < 0.3
        kinds = r.sample([self.boolean, self.number, self.number, self.string, self.string], r.randint(1, 3))
        self.cells = [r.choice(kinds)(r) for _ in range(min(r.choice([3, 30, count + 1]), 2000))]

    @staticmethod
    def boolean(r):
        value = r.random() < 0.5
        return (0, value), json.dumps(value)

    @staticmethod
    def number(r):
        text = r.choice(["", "-"]) + str(r.choice([0, 10 ** 19]) + r.randrange(10 ** r.choice([1, 1, 3, 12])))
        text += r.choice(["", "", ".0", ".5", ".000000000000000000001"]) + r.choice(["", "", "e1", "E-1", "e+70"])
        return (1, Fraction(text)), text

    @staticmethod
    def string(r):
        text = text_cell(r, True)[1] + r.choice(["", "", "\\", "/", "\t", "😀"])
        return (2, text.encode()), json.dumps(text, ensure_ascii=r.random() < 0.5)

    def compare(self, a, b):
        order = collate(a[1], b[1]) if a[0] == b[0] == 2 else three_way(a, b)
        return -order if self.reverse else order


class Records(Table):
    """A subclass sets `places`, the text of each column's key, and lays the cells out in a record."""
    absent_share = 0
    keyed = True

    def __init__(self, r, count, locale_name):
        locale.setlocale(locale.LC_COLLATE, locale_name)
        self.columns = [self.make_column(r, count) for _ in range(r.choice([1, 1, 2, 3, 5]))]
        self.keys = r.sample(range(len(self.columns)), r.randint(1, len(self.columns)))
        self.header, self.footer, self.values = b"a title", b"the end", {}
        self.options = [flag for flag in ("-s", "-u") if r.random() < 0.25] + self.choose_layout(r)
        if any(self.columns[i].order in ("number", "size", "duration") for i in self.keys):
            self.options.append("--decimal-point")
        self.options += [self.columns[i].key(self.places[i]) for i in self.keys]
        self.lines = [self.make_line(r) for _ in range(count)]

    def make_column(self, r, count):
        return Column(r, count, False, False)

    def make_line(self, r):
        cells = [(ABSENT, None) if r.random() < self.absent_share else r.choice(c.cells) for c in self.columns]
        line = self.lay_out(r, [text for _, text in cells]).encode()
        self.values[line] = [value for value, _ in cells]
        return line

    def compare_keys(self, a, b):
        for i in self.keys:
            x, y = self.values[a][i], self.values[b][i]
            if order := (x is ABSENT) - (y is ABSENT) if ABSENT in (x, y) else self.columns[i].compare(x, y):
                return order
        return 0


class Named(Records):
    """Their keys have a colon before their letters."""

    def choose_layout(self, r):
        self.absent_share, self.tail = r.choice([0, 0, 0.02, 0.5]), r.choice(["", "", "\r"])
        places = zip(self.columns, self.choose_places(r))
        self.places = [place + ":" * (column.reverse and not column.order) for column, place in places]
        return self.format_options


class JsonLines(Named):
    format_options = ["--json"]
    SHAPES = {"k%d": '"k%d":%s', "é%d": '"\\u00e9%d" : %s', "o%d.k": '"o%d":{"j":[{"k":0}],"k":%s}',
              "a%d.1.k": '"a%d": [{"k":0}, {"k": %s}]', "d%d.x": '"d%d.x":%s'}
    OTHERS = ['"k":1', '"k00":"\\"k0\\":1"', '"z":{"k0":[],"k1":{}}', '"long":"%s"' % ("w" * 70)]

    def make_column(self, r, count):
        column = Column(r, count, False, False)
        return column if column.order and r.random() < 0.5 else TypedColumn(r, count)

    def choose_places(self, r):
        self.shapes = r.choices(list(self.SHAPES), k=len(self.columns))
        return [shape % i for i, shape in enumerate(self.shapes)]

    def lay_out(self, r, texts):
        members = r.sample(self.OTHERS, r.choice([0, 0, 1, 3]))
        for i, (column, text) in enumerate(zip(self.columns, texts)):
            if text is not None and column.order and (column.order != "numeric" or r.random() < 0.3):
                text = json.dumps(text, ensure_ascii=r.random() < 0.5)
            if text is not None or r.random() < 0.5:
                members.append(self.SHAPES[self.shapes[i]] % (i, text or "null"))
        r.shuffle(members)
        return "{" + r.choice([",", ", "]).join(members) + "}" + self.tail


class Matched(Named):
    format_options = []

    def choose_places(self, r):
        return [f"/k{i}=([^;]*);/" for i in range(len(self.columns))]

    def lay_out(self, r, texts):
        parts = [f"k{i}={text};" for i, text in enumerate(texts) if text is not None] + ["k 7"] * r.randint(1, 2)
        r.shuffle(parts)
        return " ".join(parts) + self.tail


class Separated(Records):
    """The separator may have several bytes, and lines may have further fields at their start."""

    def choose_layout(self, r):
        self.separator, self.from_end = r.choice(["|", "\t", "§", "<>", "|=|"]), r.random() < 0.7
        count = len(self.columns)
        fields = range(-count, 0) if self.from_end else range(1, count + 1)
        self.places = [f"{i}" if i == fields[-1] and r.random() < 0.5 else f"{i},{i}" for i in fields]
        return ["-t", self.separator]

    def lay_out(self, r, texts):
        return self.separator.join(["¢<"] * (r.choice([0, 1, 9]) if self.from_end else 0) + texts)


class Multiline(Records):
    """A record is a line with a name, and then a line for each cell."""

    def choose_layout(self, r):
        count = len(self.columns)
        self.rule = r.choice([str(count + 1), "paragraphs", "/^>/"])
        self.places = [f"{i}.2,{i}" for i in range(2, count + 2)]
        if self.rule == "paragraphs":
            self.header = self.footer = None  # they are lines, and would need empty lines of their own
        return [f"--records={self.rule}", "-t", r.choice(["\n", "\\n"])]

    def lay_out(self, r, texts):
        more = ["  at main"] * (0 if self.rule.isdigit() else r.choice([0, 0, 1, 30]))
        return "\n".join([f">{r.randrange(3)}", *(f"={text}" for text in texts), *more])

    def join(self, records):
        return (b"\n" if self.rule == "paragraphs" else b"").join(record + b"\n" for record in records)

    def place_of(self, records, index):
        return index + 1


LAYOUTS = [JsonLines, JsonLines, Matched, Separated, Multiline, Multiline]
