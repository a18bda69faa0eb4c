"""Awkward text for GNU sort's orders. Each function draws one value with the generator `r`."""

WORDS = [w.encode() for w in (
    "a A b B z Z ab aB Ab abc l L l· ll ch cote côte coté côté é É e\u0301 å ä ö ß ss v w Ж и\u0306 й 中 文 ก เก 😀 "
    "한 글 🫠 🫡 "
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
