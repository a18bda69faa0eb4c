"""What the benchmark has the programs do."""
from typing import NamedTuple


class Key(NamedTuple):
    type: str
    field: int = 0  # from 1, or the whole line
    reverse: bool = False


class Query(NamedTuple):
    """The same order for the database engines of peers.js."""
    type: str = "String"
    keys: tuple[Key, ...] = ()
    separator: str = "\t"


class Workload(NamedTuple):
    name: str
    input: str
    options: str = ""
    query: Query | None = None
    locale: str = "C"
    piped: bool = False
    pieces: int = 0  # the input is dealt into so many files, each sorted
    lines: int = 0  # of a small input
    gnu: str = ""  # GNU sort's options and the rest of its pipeline, where those differ
    charted: bool = False


EN = "en_US.UTF-8"
BY_NUMBER = Query(keys=(Key("Float64"),))
PRICE = Key("Float64", 3)

GROUPS = {
    "Real files": [
        Workload("starts", "starts", "-n", Query("UInt32"), charted=True),
        Workload("exons", "exons", "-k1,1 -k2,2n", Query(keys=(Key("String", 1), Key("UInt32", 2))), charted=True),
        Workload("exons-en", "exons", "-k1,1 -k2,2n", locale=EN, charted=True),
        Workload("tokens", "tokens", "", Query(), charted=True),
        Workload("tokens-en", "tokens", locale=EN, charted=True),
        Workload("tokens-tally", "tokens", "--tally", gnu="| uniq -c", charted=True),
        Workload("contents-k2", "contents", "-k2", charted=True),
        Workload("contents-en", "contents", "-u", locale=EN, charted=True),
    ],
    "Generated numbers": [
        Workload("u32", "u32", "-n", Query("UInt32"), charted=True),
        Workload("i64", "i64", "-n", Query("Int64"), charted=True),
        Workload("nearly", "nearly", "-n", Query("UInt32"), charted=True),
        Workload("price", "price", "-n", BY_NUMBER, charted=True),
        Workload("decimal", "decimal", "-n", BY_NUMBER, charted=True),
        Workload("untidy", "untidy", "-n", charted=True),
        Workload("edges", "edges", "-k1,1n -k2,2n", Query(keys=(Key("UInt32", 1), Key("UInt32", 2))), charted=True),
        Workload("float", "float", "-g", BY_NUMBER, charted=True),
        Workload("u32-pipe", "u32", "-n", piped=True),
        Workload("u32-spill", "u32", "-n -S 16M"),
        Workload("u32-top", "u32", "-n --top=10", gnu="-n | sed 10q"),
        Workload("u32-merge", "u32", "-nm", pieces=16),
        Workload("u32-check", "u32", "-nc", pieces=1),
    ],
    "Generated text": [
        Workload("csv", "csv", "-t, -k3,3n", Query(keys=(PRICE,), separator=",")),
        Workload("csv-spill", "csv", "-t, -k3,3n -S 32M"),
        Workload("quoted", "quoted", "--csv -k2,2", gnu="-t'\"' -k2,2"),
        Workload("words", "words", "", Query()),
        Workload("paths", "paths", "", Query()),
        Workload("paths-pipe", "paths", piped=True),
        Workload("du", "du", "-h"),
        Workload("log", "log", "", Query()),
        Workload("log-merge", "log", "-m", pieces=16),
    ],
    "Small inputs": [
        Workload("lines-10", "paths", lines=10),
        Workload("lines-300", "paths", lines=300),
        Workload("lines-3000", "paths", lines=3000),
        Workload("keys-3000", "csv", "-t, -k3,3n", lines=3000),
        Workload("lines-30000", "paths", lines=30_000),
    ],
}
