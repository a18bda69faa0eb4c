"""Values of the orders by name, which GNU sort lacks.

Nothing here parses. Each function draws a value first and then spells it in one of the ways that the
manual allows, and returns both. Values are few enough that different spellings often tie.
"""
import datetime
import ipaddress
from fractions import Fraction

MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()
DAYS = "Mon Tue Wed Thu Fri Sat Sun".split()


def magnitude(r):
    return r.randrange(10 ** r.choice([1, 1, 2, 4, 7]))


def plain_number(r):
    """These are also what -n reads, and a file of them is held as numbers."""
    value = magnitude(r) * r.choice([1, 1, -1])
    return value, str(value)


def number(r):
    cents = magnitude(r) * r.choice([1, 100, 100, 10 ** 20])
    whole, fraction = divmod(cents, 100)
    fraction = f".{fraction:02}" if fraction else r.choice(["", "", ".0", ".00"])
    text = r.choice([f"{whole}", f"{whole}", f"{whole:,}", f"{whole:,}".replace(",", "'")]) + fraction
    if r.random() < 0.3:
        return -cents, r.choice([f"-{text}", f"\u2212{text}", f"({text})", f"{text}-", f"-${text}", f"-{cents}e-2"])
    return cents, r.choice([text, text, f"+{text}", f"${text}", f"{text} €", f"{text}%", f"{cents}E-2"])


def date(r):
    seconds = r.choice([r.randrange(4), r.randrange(100), r.randrange(20000)]) * r.choice([1, 3600, 86400])
    instant = datetime.datetime(1999, 12, 30) + datetime.timedelta(seconds=seconds)
    offset = r.choice([0, 0, 60, -300, 330])
    local = instant + datetime.timedelta(minutes=offset)
    zone = f"{'-' if offset < 0 else '+'}{abs(offset) // 60:02}{abs(offset) % 60:02}"
    month = MONTHS[local.month - 1]
    if r.random() < 0.1:
        nanoseconds = r.choice([1, 500_000_000, 999_999_999])
        return (instant, nanoseconds), f"{instant:%Y-%m-%dT%H:%M:%S}.{nanoseconds:09}Z"
    spellings = [f"{instant:%Y-%m-%d %H:%M:%S}", f"{local:%Y-%m-%dT%H:%M:%S}{zone[:3]}:{zone[3:]}",
                 f"{DAYS[local.weekday()]}, {local.day} {month} {local:%Y %H:%M:%S} {zone}",
                 f"[{local:%d}/{month}/{local:%Y:%H:%M:%S} {zone}]", f"{instant:%d.%m.%Y %H:%M:%S}"]
    if seconds % 86400 == 0:
        spellings += [f"{instant:%Y-%m-%d}", f"{instant.day}.{instant.month}.{instant.year}"]
    return (instant, 0), r.choice(spellings)


def in_units(r, units):
    unit, amount = r.choice(list(units)), r.choice([r.randrange(10), r.randrange(2000), 60, 1000, 1024])
    half = r.random() < 0.2
    return (amount + Fraction(half, 2)) * units[unit], f"{amount}{'.5' * half}{unit}"


def size(r):
    return in_units(r, {"": 1, " B": 1, "K": 2 ** 10, " KiB": 2 ** 10, "kB": 10 ** 3, "M": 2 ** 20, "Mi": 2 ** 20,
                        " MB": 10 ** 6, "G": 2 ** 30, "GB": 10 ** 9})


def duration(r):
    if r.random() < 0.5:
        return in_units(r, {"ms": Fraction(1, 1000), "": 1, "s": 1, "m": 60, "h": 3600, " days": 86400,
                            " weeks ago": 7 * 86400})
    days, hours, minutes, seconds = r.choice([0, 0, 2]), r.randrange(3), r.choice([0, 1, 59]), r.choice([0, 7, 30])
    all_hours = 24 * days + hours
    return (all_hours * 60 + minutes) * 60 + seconds, r.choice([
        f"{all_hours}h{minutes}m{seconds}s", f"PT{all_hours}H{minutes}M{seconds}S",
        f"{all_hours}:{minutes:02}:{seconds:02}", f"{days}-{hours:02}:{minutes:02}:{seconds:02}"])


def ip(r):
    version, length = r.choice([4, 4, 6]), r.choice([None, None, 8, 24, 32])
    octets = bytes(r.choice([0, 0, 0, 1, 9, 10, 255]) for _ in range(4 if version == 4 else 15))
    address = ipaddress.ip_address(octets if version == 4 else b"\x20" + octets)
    text = r.choice([address.compressed, address.exploded, address.compressed.upper()])
    return (version, int(address), length or -1), text + (f"/{length}" if length else "")


def semver(r):
    core = [r.choice([0, 1, 2, 10, 2 ** 70]) for _ in range(3)]
    tags = [r.choice([1, 2, 11, "alpha", "beta", "rc", "RC", "x-1"]) for _ in range(r.choice([0, 0, 1, 2, 3]))]
    text = r.choice(["", "v"]) + ".".join(map(str, core)) + "-" * bool(tags) + ".".join(map(str, tags))
    return (core, not tags, [(isinstance(tag, str), tag) for tag in tags]), text + r.choice(["", "", "+build.5"])


def length(r):
    text = "".join(r.choices("abXY", k=r.choice([r.randint(1, 9), r.randint(1, 9), r.randint(250, 260)])))
    return len(text), text


ORDERS = [("number", plain_number), ("number", number), ("date", date), ("size", size), ("duration", duration),
          ("ip", ip), ("semver", semver), ("length", length)]
