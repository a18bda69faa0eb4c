"""GNU sort as the reference for its own options. tables.Table has the same methods for the others."""
import os
import re
import subprocess

GNU_SORT = os.environ.get("GNU_SORT", "/usr/bin/sort")


def run(command, environment, stdin=b""):
    return subprocess.run(command, input=stdin, env=environment, capture_output=True, timeout=120)


def release():
    return run([GNU_SORT, "--version"], {"LC_ALL": "C"}).stdout.decode().partition("\n")[0]


def known_faults():
    """The names of those that this GNU sort has, and that later releases have mended."""
    probes = {
        "hidden names": (["-V"], b".A\n.0\n", b".0\n.A\n"),
        "byte 0x80": (["-n"], b"5\n1\x802\n", b"1\x802\n5\n"),
        "NaN": (["-g"], b"nan\n-nan\n", b"-nan\nnan\n"),
        "empty keys": (["--debug", "-st,", "-k2,1n"], b", 1\n", b", 1\n ^ no match for key\n"),
    }
    return {name for name, (options, text, right) in probes.items()
            if run([GNU_SORT, *options], {"LC_ALL": "C"}, text).stdout != right}


def sidestep(faults, line, letters):
    """The line without what sets off these faults under the options in `letters`."""
    if "hidden names" in faults and "V" in letters:
        anywhere = re.search(r"key|[+bdi]", letters)
        line = re.sub(rb"\." if anywhere else rb"^\.", b"_", line)
    if "byte 0x80" in faults and re.search("[nh]", letters):
        line = line.replace(b"\x80", b"\x81")
    if "NaN" in faults and "g" in letters:
        line = re.sub(rb"(?i)nan", b"inf", line)
    return line


class Refused(Exception):
    """The options contradict each other."""


class Gnu:
    """Without `keyed`, the options name no key. Lines are given and returned without their `end`."""
    header, footer = b"name", b"the end"

    def __init__(self, options, end, environment, folder):
        self.options, self.end, self.environment, self.folder = options, end, environment, folder
        self.keyed = any(option.startswith(("--key", "+")) for option in options)

    def join(self, lines):
        return b"".join(line + self.end for line in lines)

    def run(self, options, lines=()):
        done = run([GNU_SORT, *options], self.environment, self.join(lines))
        if done.returncode == 2:
            raise Refused
        return done

    def lines_from(self, options, lines=()):
        return self.run(options, lines).stdout.split(self.end)[:-1]

    def sort(self, lines, *more):
        return self.lines_from([*more, *self.options], lines)

    def sort_keeping_ties(self, lines, *more):
        return self.lines_from([*more, *("-s" if option == "-u" else option for option in self.options)], lines)

    def merge(self, files, *more):
        paths = [self.folder / f"bare{i}" for i in range(len(files))]
        for path, lines in zip(paths, files):
            path.write_bytes(self.join(lines))
        return self.lines_from(["-m", *more, *self.options, *paths])

    def first_disorder(self, lines):
        """The number of the line that -c names, or None."""
        said = re.search(rb":(\d+)", self.run(["-c", *self.options], lines).stderr)
        return said and int(said[1])

    def underline(self, lines):
        return self.run(["--debug", *self.options], lines).stdout
