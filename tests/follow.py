#!/usr/bin/env python3
"""Follows the advice in qxsort's messages, as a user would, and checks what comes of it.

usage: follow.py CASE...          directories in which helper.bash has recorded a run that gave advice
       follow.py --columns FILE   sorts each column of known order by many orders, and follows all advice

Each alternative that a message offers is tried. The message must then be gone. Two lines that it
called inverted must have changed places, and a dropped line must be back. If the true order is
known, as for the columns and for a case with a file called "right", the output
must be that, in silence.
"""
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

OPTION = r"""(?<![\w'-])(?:-t '[^']*'|--[a-z-]+(?:=(?:'(?:[^']|'\\'')*'|[^\s']*[^\s',;]))?|-[a-zA-Z]\b)"""
VERB = r"(?:use|write|add|let|leave out|leave it|set|insist with|say which with) "
ORDER = re.compile(r"-[nNghMV]$|--sort=")
TEXT = r"'(?:[^']|'(?![ ;,]|$))*'"


def qxsort(args, text=None, settings=()):
    done = subprocess.run(["qxsort", *args], input=text or b"", capture_output=True, timeout=60,
                          env={**os.environ, **dict(settings)})
    return done.stdout.decode(errors="replace"), done.stderr.decode(errors="replace")


def unbundled(args):
    """One word for each option, so -rk 2n becomes -r and --key=2n. The result goes to no file."""
    words, rest = [], list(args)
    while rest:
        word = rest.pop(0)
        if not re.match(r"-[a-zA-Z]", word):
            words += [] if word.startswith("--output=") else [word]
        elif word[1] in "kotST":
            value = word[2:] or rest.pop(0)
            words += {"k": ["--key=" + value], "o": []}.get(word[1], [word[:2] + value])
        else:
            words.append(word[:2])
            rest[:0] = ["-" + word[2:]] if word[2:] else []
    return words


def subject(option):
    """Two options with the same subject take each other's place."""
    if ORDER.match(option):
        return "order"
    if key := re.match(r"(--key=|--per=)(?:(-?\d+)(?:[.,:a-zA-Z]|$)|([^:]*))", option):
        return key[1] + (key[2] or key[3]).lower()
    return "separator" if option[:2] == "-t" else re.sub("=.*|-(comma|point)$", "", option)


def changed(args, clause, it):
    """The arguments once the clause is obeyed. `it` is the option that the message is about."""
    added, _, left_out = re.sub(r"leave it out", "leave out " + it, clause).partition("leave out")
    new = ["".join(shlex.split(option)) for option in re.findall(OPTION, added)]
    gone = re.findall(OPTION, left_out) + (["-t"] if "--csv find it" in clause else [])
    kept = [arg for arg in args if not {arg, arg[:2], arg.partition("=")[0]} & set(gone)]
    for letter in (option[1] for option in gone if option in ("-d", "-i")):
        kept = [re.sub(rf"^(--key=(?:[\d.,]+|.*:)[a-zA-Z]*?){letter}", r"\1", arg) for arg in kept]
    place = next((i for i, arg in enumerate(kept) if subject(arg) in map(subject, new)), 0)
    return kept[:place] + new + [arg for arg in kept[place:] if subject(arg) not in map(subject, new)]


def alternatives(message):
    """What is wrong, and each thing that the message says could be done with options."""
    parts = re.match(rf"qxsort: (?:warning: )?((?:{TEXT}|[^;])*); (.*)", message)
    advice = re.sub(rf"({OPTION})|{TEXT}", lambda found: found[1] or "", parts[2]) if parts else ""
    clauses = []
    for clause in re.split(r", or |; ", advice):
        if either := re.match(r"(.* )(--date-order=)dmy or mdy", clause):
            clauses += [f"{either[1]}{either[2]}dmy", f"{either[1]}{either[2]}mdy"]
        elif either := re.match(rf"{VERB}({OPTION}) or ({OPTION})", clause):
            clauses += [f"use {either[1]}", f"use {either[2]}"]
        else:
            clauses.append(clause if re.search(VERB, clause) or not re.match(OPTION, clause) else "use " + clause)
    return parts and parts[1], [c for c in clauses
                                if re.search(VERB, c) and re.search(OPTION + r"|LC_\w+=|leave it out", c)
                                and not re.match("save|export", c)]  # those need another program


def follow(message, args, text=None, right=None):
    """Returns what went wrong for each alternative that fails."""
    complaint, clauses = alternatives(message)
    faults, orders = [], []
    for clause in clauses:
        it = re.search(rf"; check ({OPTION})", message)
        new = changed(unbundled(args), clause, it[1] if it else complaint.split()[0])
        output, said = qxsort(new, text, re.findall(r"(LC_\w+)=(\w+)", clause))
        inverted = re.search(r": '(.*)' goes before '(.*?)' by", complaint)
        dropped = re.search(r": '([^\\]*)' is dropped", complaint)
        places = [[i for i, line in enumerate(output.splitlines())
                   if re.search(rf"(?<![\w.-]){re.escape(value)}(?![\w.-])", line)]
                  for value in (inverted.groups() if inverted else ())]
        if complaint in said or "see qxsort --help" in said or (right and said):
            faults.append(f"{shlex.join(new)} says: {said}")
        elif inverted and all(places) and max(places[0]) < min(places[1]):
            faults.append(f"{shlex.join(new)} leaves them inverted")
        elif dropped and dropped[1].removesuffix("...") not in output and not re.search("-[cC]|--top", " ".join(new)):
            faults.append(f"{shlex.join(new)} still drops it")
        orders.append((output, clause))
    # Only the user knows whether the day comes first, and whether an option is to stay.
    if any(re.search("--date-order|leave it out", clause) for clause in clauses):
        orders = [order for order in orders if order[0] == right] or orders
    faults += [f"'{clause}' gives {output!r}" for output, clause in orders if right and output != right]
    return [f"{message}\n    {fault}" for fault in faults]


def layouts(values):
    """Options and lines that have the values as their keys."""
    for order in ["-n", "-g", "-h", "-M", "-N", "--sort=date"]:
        yield [order], values
    yield ["-t;", "-k2,2nr"], [f"x;{value};y" for value in reversed(values)]
    yield ["--csv", "--header", "--key=v"], ["v,w"] + [f'"{value}",x' for value in values]


def try_column(remedy, values):
    faults, advised = [], set()
    for args, lines in layouts(values):
        top = "--header" in args
        right, text = ("".join(line + "\n" for line in part) for part in (lines, lines[:top] + lines[top:][::-1]))
        output, said = qxsort(args, text.encode())
        for message in said.splitlines():
            faults += follow(message, args, text.encode(), right)
            advised.update(alternatives(message)[1])
        if args in (["-n"], ["-h"]) and output != right and not said:
            faults.append(f"{args} is silently wrong: {output!r}")
    if bool(advised) != (remedy != "none") or (advised and not any(remedy in clause for clause in advised)):
        faults.append(f"wanted advice of {remedy}, got {advised or 'none'}")
    return [f"{values}: {fault}" for fault in faults]


def try_case(folder):
    os.chdir(folder)
    with open(".run", encoding="utf-8", errors="surrogateescape") as file:
        test, os.environ["LC_ALL"], os.environ["PATH"], os.environ["LOCPATH"], said, *args, _ = file.read().split("\0")
    right = os.path.exists("right") and Path("right").read_bytes().decode()
    return [f"{test}: {fault}" for message in said.split("\n") for fault in follow(message, args, right=right)]


def main(args):
    if args[0] == "--columns":
        lines = Path(args[1]).read_text(encoding="utf-8").replace("\\e", "\033").splitlines()
        rows = [line.split("|") for line in lines if line and line[0] != "#"]
        faults = [fault for remedy, *values in rows for fault in try_column(remedy, values)]
    else:
        faults = [fault for folder in args for fault in try_case(folder)]
    sys.exit("\n".join(faults) or None)


if __name__ == "__main__":
    main(sys.argv[1:])
