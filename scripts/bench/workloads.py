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
    pieces: int = 0  # the input is split into so many files, each sorted
    lines: int = 0  # of a small input
    share: float = 1  # of the usual number of lines
    gnu: str = ""  # the same job with GNU sort, if that needs other options or a pipeline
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
        Workload("tokens-tally", "tokens", "--tally", gnu="{sort} {file} | uniq -c", charted=True),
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
        Workload("u32-top", "u32", "-n --top=10", gnu="{sort} -n {file} | sed 10q"),
        Workload("u32-merge", "u32", "-nm", pieces=16),
        Workload("u32-check", "u32", "-nc", pieces=1),
    ],
    "Generated text": [
        Workload("csv", "csv", "-t, -k3,3n", Query(keys=(PRICE,), separator=",")),
        Workload("csv-spill", "csv", "-t, -k3,3n -S 32M"),
        Workload("quoted", "quoted", "--csv -k2,2", gnu="{sort} -t'\"' -k2,2 {file}"),
        Workload("words", "words", "", Query()),
        Workload("paths", "paths", "", Query()),
        Workload("paths-pipe", "paths", piped=True),
        Workload("du", "du", "-h"),
        Workload("log", "log", "", Query()),
        Workload("log-merge", "log", "-m", pieces=16),
    ],
    "Jobs that take a pipeline with GNU sort": [
        Workload("json", "events", "--json -s --key=ms", gnu="{sort} -s -t: -k4,4n {file}"),
        Workload("fastq", "reads", "--records=4 --key=1,1", share=0.2,
                 gnu=r"paste - - - - < {file} | {sort} -k1,1 | tr '\t' '\n'"),
        Workload("last-field", "paths", "-s -t/ --key=-1",
                 gnu="""awk -F/ '{{print $NF "/" $0}}' {file} | {sort} -s -t/ -k1,1 | cut -d/ -f2-"""),
        Workload("regex", "log", "-s '--key=/ web([0-9]+)/:n'", share=0.2,
                 gnu=r"sed -E 's/.* web([0-9]+).*/\1 &/' {file} | {sort} -sn | cut -d' ' -f2-"),
        Workload("best-of-each", "csv", "-t, --per=4,4n --key=3,3nr --top=1",
                 gnu="{sort} -t, -k4,4n -k3,3nr {file} | sort -mu -t, -k4,4n"),
        Workload("commonest", "tokens", "--tally=most --top=10",
                 gnu="{sort} {file} | uniq -c | sort -s -k1,1nr | sed 10q"),
        Workload("quantiles", "price", "-n --quantiles=0.5,0.99",
                 gnu="{sort} -n {file} | sed -n $((({lines} + 1) / 2))p\\;$(((99 * {lines} + 99) / 100))p"),
    ],
    "Hard cases": [
        Workload("spill-1M", "words", "-S 1M", share=0.4),
        Workload("units-check", "timings", "-nc", pieces=1),
        Workload("huge-spill", "huge", "-S 16M", share=3e-5),
    ],
    "Small inputs": [
        Workload("lines-10", "paths", lines=10),
        Workload("lines-300", "paths", lines=300),
        Workload("lines-3000", "paths", lines=3000),
        Workload("keys-3000", "csv", "-t, -k3,3n", lines=3000),
        Workload("lines-30000", "paths", lines=30_000),
    ],
}
