"""The files of the benchmark: generated from a fixed seed, or taken from Debian's packages."""
import functools
import os
import subprocess
import tempfile
from datetime import datetime, timedelta
from pathlib import Path
from random import Random
from typing import Callable

ONSETS = "b br c d f g h k l m n p r s st t v w A H L T".split()
RHYMES = "a e i o u é ü al en or".split()


def word(r: Random) -> str:
    return "".join(r.choice(ONSETS) + r.choice(RHYMES) for _ in range(r.randint(2, 5)))


@functools.cache
def word_of_rank(rank: int) -> str:
    return word(Random(rank))


def usual_word(r: Random) -> str:
    """The one of rank k comes about once in 12 k."""
    return word_of_rank(int(2 ** r.uniform(0, 17)))


@functools.cache
def directory(number: int) -> str:
    r = Random(number)
    return f"{directory(r.randrange(number) // 3)}/{usual_word(r)}" if number else "/srv"


def path(r: Random) -> str:
    return f"{directory(r.randrange(80_000))}/{usual_word(r)}.{r.choice(['go', 'js', 'md', 'png'])}"


def amount(r: Random) -> str:
    return "%d.%02d" % (r.randrange(100_000), r.randrange(100))


def size(r: Random) -> str:
    kib = 4 * int(2 ** r.expovariate(0.35) % 250_000 + 1)
    return f"{kib / 1024:.1f}M" if kib > 1023 else f"{kib}K" if kib > 9 else f"{kib}.0K"


def request(r: Random, i: int) -> str:
    """Logged up to some seconds after it came."""
    came = datetime(2025, 3, 1) + timedelta(seconds=i // 25 - r.randrange(4))
    return f"{came.isoformat()} web{r.randrange(32)} /{usual_word(r)}/{usual_word(r)} {r.randrange(65536)}"


# Each makes line i of n.
GENERATED: dict[str, Callable[[Random, int, int], str]] = {
    "u32": lambda r, i, n: str(r.randrange(2 ** 32)),
    "i64": lambda r, i, n: str(r.randrange(-2 ** 63, 2 ** 63)),
    "nearly": lambda r, i, n: str(i if r.randrange(100) else r.randrange(n)),
    "price": lambda r, i, n: amount(r),
    "decimal": lambda r, i, n: "%.*f" % (r.randint(1, 6), r.normalvariate(0, 10_000)),
    "untidy": lambda r, i, n: "%9s\r" % (r.randrange(10 ** 8) if r.randrange(1000) else "NA"),
    "edges": lambda r, i, n: "%d\t%d" % (min(r.randrange(10 ** 6), r.randrange(10 ** 6)), r.randrange(10 ** 6)),
    "float": lambda r, i, n: str(r.normalvariate(0, 10.0 ** r.randint(-12, 12))),
    "csv": lambda r, i, n: "%d,%s,%s,%d" % (i, word(r), amount(r), r.randrange(500)),
    "quoted": lambda r, i, n: '%d,"%s, %s","%s"' % (i, usual_word(r), usual_word(r), amount(r)),
    "words": lambda r, i, n: word(r) + " " + word(r),
    "paths": lambda r, i, n: path(r),
    "du": lambda r, i, n: size(r) + "\t" + path(r),
    "log": lambda r, i, n: request(r, i),
    "events": lambda r, i, n: '{"seq":%d,"page":"%s","ms":%d,"hit":false}' % (i, usual_word(r), r.randrange(10 ** 6)),
    "reads": lambda r, i, n: "@%x/%d\n%s\n+\n%s" % (r.getrandbits(40), i, "".join(r.choices("ACGT", k=90)), "F" * 90),
    "timings": lambda r, i, n: "%dms" % r.randrange(10 ** 7),
    "huge": lambda r, i, n: r.randbytes(500_000).hex(),
}

EXONS = r"""apt-get download chromhmm-example >&2
    dpkg-deb --fsys-tarfile ./*.deb | tar -xO --wildcards '*/RefSeqExon.*.bed.gz' | gzip -d"""

# Each is a shell script that prints the file.
REAL = {
    "exons": EXONS,
    "starts": EXONS + " | cut -f2",
    "tokens": r"""apt-get download dict-gcide >&2
        dpkg-deb --fsys-tarfile ./*.deb | tar -xO --wildcards '*.dict.dz' | gzip -d | grep -aoE '[A-Za-z]+'""",
    "contents": r"""read -r uri < <(apt-get indextargets --format '$(BASE_URI)' 'Label: Debian' 'Component: main')
        /usr/lib/apt/apt-helper download-file "${uri%main/*}main/Contents-amd64.gz" "$PWD/index.gz" >&2
        gzip -d < index.gz""",
}


def input_file(folder: Path, name: str, lines: int) -> Path:
    """A real file has the lines that it has."""
    file = folder / (f"{name}.txt" if name in REAL else f"{name}-{lines}.txt")
    if file.exists():
        return file
    unfinished = file.with_suffix(".part")
    with unfinished.open("w", encoding="utf-8") as out, tempfile.TemporaryDirectory() as scratch:
        if name in REAL:
            os.chmod(scratch, 0o777)  # apt downloads as another user
            subprocess.run(["bash", "-eo", "pipefail", "-c", REAL[name]], cwd=scratch, stdout=out, check=True,
                           env={**os.environ, "LC_ALL": "C"})
        else:
            r = Random(0)
            out.writelines(GENERATED[name](r, i, lines) + "\n" for i in range(lines))
    return unfinished.rename(file)
