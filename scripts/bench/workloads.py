"""The inputs of the benchmark, from a fixed seed."""
import random
from pathlib import Path
from typing import Callable, NamedTuple

ONSETS = "b br c d f g h k l m n p r s st t v w A H L T".split()
RHYMES = "a e i o u é ü al en or".split()


def word(r: random.Random) -> str:
    return "".join(r.choice(ONSETS) + r.choice(RHYMES) for _ in range(r.randint(2, 5)))


# Each makes line i of n.
SHAPES: dict[str, Callable[[random.Random, int, int], str]] = {
    "u32": lambda r, i, n: str(r.randrange(2 ** 32)),
    "i64": lambda r, i, n: str(r.randrange(-2 ** 63, 2 ** 63)),
    "few": lambda r, i, n: str(r.randint(0, 999)),
    "nearly": lambda r, i, n: str(i if r.randrange(100) else r.randrange(n)),
    "decimal": lambda r, i, n: "%.*f" % (r.randint(1, 6), r.normalvariate(0, 10_000)),
    "float": lambda r, i, n: str(r.normalvariate(0, 10.0 ** r.randint(-12, 12))),
    "csv": lambda r, i, n: "%d,%s,%d.%02d,%d" % (i, word(r), r.randrange(100_000), r.randrange(100), r.randrange(500)),
    "words": lambda r, i, n: word(r) + " " + word(r),
    "urls": lambda r, i, n: "https://www.example.com/journal/%d/%s/%s.html" % (r.randint(2000, 2025), word(r), word(r)),
}


class Workload(NamedTuple):
    name: str
    shape: str
    options: str
    sql_order: str = ""  # the same order for DuckDB, on the text column `line`; empty if it has none
    locale: str = "C"
    piped: bool = False


PRICE, GROUP = "split_part(line, ',', 3)::DECIMAL(9, 2)", "split_part(line, ',', 4)::INTEGER"
WORKLOADS = [
    Workload("u32", "u32", "-n", "line::UINTEGER"),
    Workload("u32-pipe", "u32", "-n", piped=True),
    Workload("i64", "i64", "-n", "line::BIGINT"),
    Workload("few", "few", "-n", "line::INTEGER"),
    Workload("nearly", "nearly", "-n", "line::INTEGER"),
    Workload("decimal", "decimal", "-n", "line::DECIMAL(18, 6), line"),
    Workload("float", "float", "-g", "line::DOUBLE, line"),
    Workload("csv", "csv", "-t, -k3,3n", f"{PRICE}, line"),
    Workload("csv-2keys", "csv", "-t, -k4,4n -k3,3nr", f"{GROUP}, {PRICE} DESC, line"),
    Workload("words", "words", "", "line"),
    Workload("urls", "urls", "", "line"),
    Workload("words-en", "words", "", locale="en_US.UTF-8"),
    Workload("u32-spill", "u32", "-n -S 16M"),
    Workload("csv-spill", "csv", "-t, -k3,3n -S 32M"),
]


def input_file(folder: Path, shape: str, lines: int) -> Path:
    path = folder / f"{shape}-{lines}.txt"
    if not path.exists():
        r, unfinished = random.Random(0), path.with_suffix(".part")
        with unfinished.open("w", encoding="utf-8") as out:
            for i in range(lines):
                out.write(SHAPES[shape](r, i, lines) + "\n")
        unfinished.rename(path)
    return path
