"""Random command lines."""


def modifiers(r):
    order = r.choice(["", "", "", "n", "n", "n", "g", "h", "M", "V", "R", "d", "i", "Vd", "di"])
    return order + "".join(c for c in "bfr" if r.random() < 0.2) + (r.choice("ngd") if r.random() < 0.01 else "")


def position(r, least):
    offset = f".{r.choice([least, 1, 2, 3, 9, 1000])}" if r.random() < 0.25 else ""
    return str(r.choice([1, 1, 2, 2, 3, 4, 10 ** 25])) + offset


def make_key(r):
    if r.random() < 0.05:
        return [f"+{r.randint(0, 2)}{r.choice(['', '.1'])}{modifiers(r)}"] + r.choice([[], ["-2"], ["-1.2b"], ["-0"]])
    text = position(r, 1) + (modifiers(r) if r.random() < 0.6 else "")
    if r.random() < 0.7:
        text += "," + (text.split(".")[0].rstrip("bdfgiMhnRrV") if r.random() < 0.6 else position(r, 0))
        text += r.choice(["", "", "", "b", "r"])
    return [f"--key={text}"]


def gnu_ordering(r, separator):
    if r.random() < 0.3:
        return r.choice([[], [], [], ["-r"], ["-u"], ["-s"]])
    options = [f"-{letter}" for letter in modifiers(r)] + [flag for flag in ("-s", "-u") if r.random() < 0.2]
    options += ["-t", separator.decode().replace("\0", "\\0")] if separator else []
    for _ in range(r.choice([0, 0, 0, 1, 1, 2, 3, 5])):
        options += make_key(r)
    return options


def algorithm(r):
    """These never change the output."""
    options = r.choice([[]] * 16 + [["--count"], ["--count"], ["--progress"]])
    if r.random() < 0.25:
        method = r.choice(["merge", "merge-bu", "heap", "heap-bits"])
        options += ["-X", method, f"--sample={r.choice(['1', '3', '21', '1001', 'sqrt'])}", f"--seed={r.randrange(9)}"]
        options += [] if method.startswith("heap") else [f"--alpha={r.choice(['1', '1/2', '0.1'])}"]
        options += r.choice([[], [], ["--skew=0.2"], ["--base=mergeinsertion"], ["--base=insertion"]])
    return options


def resources(r, budgets):
    """Nor do these."""
    options = r.choice([[], ["--parallel=1"], ["--parallel=2"], ["--parallel=3"], ["--parallel=3"], ["--parallel=7"]])
    if r.random() < 0.5:
        options += [f"-S{r.choice(budgets)}"] + r.choice([[], [], [], ["--batch-size=2"], ["--batch-size=5"]])
        options += ["--compress-program=gzip"] * (r.random() < 0.04)
    return options
