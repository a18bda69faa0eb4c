#!/usr/bin/env python3
"""Has real programs print values whose true order is known. Each sort must be right, or warn.

usage: true_order.py zones|locales|numfmt|python      with qxsort on the PATH, in a scratch directory
"""
import datetime
import os
import random
import re
import subprocess
import sys
import zoneinfo
from pathlib import Path

LOCALES = """ca_ES cs_CZ da_DK de_DE el_GR en_GB en_US es_ES fi_FI fr_FR he_IL hu_HU it_IT ja_JP ko_KR lt_LT
             nb_NO nl_NL pl_PL pt_BR ro_RO ru_RU sv_SE tr_TR uk_UA vi_VN zh_CN zh_TW""".split()
faults = []


def run(command, lines, **environment):
    return subprocess.run(command, input="".join(f"{line}\n" for line in lines), capture_output=True, check=True,
                          encoding="utf-8", env={**os.environ, **environment})


def check(name, lines, options, may_warn=False, **environment):
    """The lines are in their true order. Under -u, a value that is read in part loses lines."""
    lines = list(dict.fromkeys(map(str, lines)))
    done = run(["qxsort", "-u", *options], random.sample(lines, len(lines)), **environment)
    if not (may_warn if done.stderr else done.stdout.splitlines() == lines):
        wrong = [pair for pair in zip(lines, done.stdout.splitlines()) if pair[0] != pair[1]]
        faults.append(f"{name}: {done.stderr or wrong[:1]}")


def instants():
    """Times in several years, and several on each of their days."""
    days = random.sample(range(1_500_000_000, 1_750_000_000, 200_000), 12)
    return sorted(day + second for day in days for second in random.sample(range(86400), 4))


def date(seconds, *options, **environment):
    return run(["date", "-f-", *options], [f"@{second}" for second in seconds], **environment).stdout.splitlines()


def zones():
    """Each zone alternates with UTC. Zones that print the same in summer and winter are tried once."""
    seconds = instants()
    in_utc = date(seconds, TZ="UTC")
    kinds = {}
    for zone in sorted(zoneinfo.available_timezones()):
        times = [datetime.datetime.fromtimestamp(second, zoneinfo.ZoneInfo(zone)) for second in seconds]
        kinds.setdefault(frozenset((time.tzname(), time.utcoffset()) for time in times), zone)
    assert len(kinds) > 50
    for kind, zone in kinds.items():
        names = {name for name, _ in kind}
        lines = date(seconds, TZ=zone)
        unknown = bool(names & {"IST", "GST", "SST"})
        check(zone, lines, ["--sort=date"], may_warn=unknown and len(names) > 1)
        if zone not in ("Asia/Manila", "America/Havana"):  # their names are all North America's too
            mixed = [pair[i % 2] for i, pair in enumerate(zip(lines, in_utc))]
            check(f"{zone} and UTC", mixed, ["--sort=date"], may_warn=unknown or "CST" in names)


def compile_time_category(name):
    """LC_TIME alone, with a character map of only what that needs, compiles in milliseconds."""
    source = Path("/usr/share/i18n/locales", name).read_text(encoding="utf-8")
    section = re.search(r"^LC_TIME$.*?^END LC_TIME$", source, re.M | re.S)[0]
    points = {*range(128), *map(ord, section), *(int(code, 16) for code in re.findall(r"<U(\w+)>", section))}
    table = "".join(f"<U{point:04X}> {''.join(f'/x{byte:02x}' for byte in chr(point).encode())}\n"
                    for point in sorted(points))
    Path("charmap").write_text("<code_set_name> UTF-8\n<escape_char> /\n<mb_cur_min> 1\n<mb_cur_max> 6\n"
                               f"CHARMAP\n{table}END CHARMAP\n")
    Path("source").write_text(f"comment_char %\nescape_char /\n{section}\n", encoding="utf-8")
    # The status is 1 because the other categories are missing.
    subprocess.run(["localedef", "-c", "--quiet", "-f", "./charmap", "-i", "./source", f"./{name}.UTF-8"], check=False)
    return {"LC_ALL": "", "LANG": "C", "LC_CTYPE": "C.UTF-8", "LC_TIME": f"{name}.UTF-8",
            "LOCPATH": f"{os.getcwd()}:/usr/lib/locale"}


def locales():
    for name in LOCALES:
        locale = compile_time_category(name)
        seconds = instants()
        for options in [], ["+%c"]:
            lines = date(seconds, *options, TZ="Asia/Tokyo", **locale)
            assert lines != date(seconds, *options, TZ="Asia/Tokyo"), f"{name} did not compile"
            check(f"{name} {options}", lines, ["--sort=date"], **locale)
            check(f"{name} {options} read in C", lines, ["--sort=date"], may_warn=True)
        check(f"{name} by format", lines, ["--sort=date", "--date-format=%c"], **locale)


def numfmt():
    numbers = sorted({int(2 ** random.uniform(0, 59)) for _ in range(300)} |
                     {base ** power * factor for base in (1000, 1024) for power in range(5) for factor in (1, 1010)})
    for scale in "si", "iec", "iec-i":
        for options in [], ["--suffix=B"], ["--format=%.2f"], ["--padding=9"], ["--suffix=B/s"], ["--suffix=bit"]:
            lines = run(["numfmt", f"--to={scale}", "--round=down", *options], numbers).stdout.splitlines()
            # By 1024s and with a unit, numfmt prints 1010KB, which is more than its 1.0MB. The warning
            # needs both in the sample, so the lines go in portions that are sampled whole.
            for start in range(0, len(lines), 50):
                check(f"{scale} {options}", lines[start:start + 60], ["--sort=size"],
                      may_warn=scale == "iec" and "suffix" in str(options))
    for locale in "en_US.UTF-8", "de_DE.UTF-8", "fr_FR.UTF-8":
        for option, order in ("--grouping", "number"), ("--to=iec", "size"):
            lines = run(["numfmt", option], numbers, LC_ALL=locale).stdout.splitlines()
            check(f"{locale} {option}", lines, [f"--sort={order}"], LC_ALL=locale)


def python():
    def zone():
        return datetime.timezone(datetime.timedelta(minutes=15 * random.randrange(-48, 56)))

    seconds = [second + random.choice([0, random.random()]) for second in instants()]
    aware = [datetime.datetime.fromtimestamp(second, zone()) for second in seconds]
    naive = [time.astimezone(datetime.timezone.utc).replace(tzinfo=None) for time in aware]
    for times in aware, naive:
        check("str", times, ["--sort=date"])
        for mark in "T ":
            for precision in "auto", "minutes", "milliseconds":
                check(precision, [time.isoformat(mark, precision) for time in times], ["--sort=date"])
    for form in "%c", "%x %X", "%d %B %Y, %I:%M:%S %p", "%Y-%m-%d %H:%M:%S,%f", "%b %d, %Y at %I:%M:%S%p":
        check(form, [time.strftime(form) for time in naive], ["--sort=date"])
    for form in "%Y%m%d %H%M%S", "%Y %m %d %T", "%F ab %H.%M.%S Uhr", "%b %d %T LOCAL %Y", "%d/%b/%Y (%a) %I:%M:%S %p":
        lines = [time.strftime(form) for time in naive]
        check(form, lines, ["--sort=date"], may_warn=True)
        check(f"{form} by format", lines, ["--sort=date", f"--date-format={form}"])

    spans = sorted(random.choice([-1, 1]) * round(10 ** random.uniform(-6, 8), i % 2 * 6) for i in range(500))
    check("timedelta", [datetime.timedelta(seconds=span) for span in spans], ["--sort=duration"])


random.seed(1)
{"zones": zones, "locales": locales, "numfmt": numfmt, "python": python}[sys.argv[1]]()
sys.exit("\n".join(faults) or 0)
