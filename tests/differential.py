#!/usr/bin/env python3
"""Run qxsort on random options and inputs, and hold it against GNU sort or a model of known order.

COMMAND starts qxsort. Case i depends on SEED + i and --shrunken alone, so --seed=SEED+i --cases=1
repeats it. A case fails on other output or another status, and on any message that is not due, such
as a sanitizer's. GNU_SORT names the reference. Where that has a fault which later releases have
mended, a case that differs is tried again without what sets off the fault.
"""
import argparse
import gzip
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

sys.dont_write_bytecode = True
from cases import gnu  # noqa: E402
from cases.case import LOCALES, REAL, SHRUNKEN, make_case  # noqa: E402

MOST_FAILURES = 5  # after which a job stops


def undue_messages(case, stderr):
    due = [] if "--quiet" in case.arguments else [rb"qxsort: warning: .*"]
    due += [rb"[-a-zX ]+: .*"] * ("--count" in case.arguments)
    due += [rb"qxsort: (reading|sorting|writing|merging|checking)\b.*"] * ("--progress" in case.arguments)
    due += [rb"qxsort: .*"] * ("--debug" in case.arguments or case.status == 2)
    due += [rb"qxsort: .*:%d: disorder: .*" % case.disorder] if case.disorder else []
    return [line for line in stderr.split(b"\n")[:-1] if not any(re.fullmatch(form, line) for form in due)]


def output_of(case, done):
    if not case.result_path:
        return done.stdout
    result = Path(case.result_path).read_bytes()
    return done.stdout + (gzip.decompress(result) if result.startswith(b"\x1f\x8b") else result)


def same_output(case, output, faults):
    if "empty keys" in faults and "--debug" in case.arguments:
        return re.sub(rb"(?m)^ +\^", b"^", output) == re.sub(rb"(?m)^ +\^", b"^", case.output)
    return output == case.output


def fault_in(case, folder, settings):
    """Runs the case. Returns what is wrong or None, and what qxsort said."""
    try:
        done = gnu.run([*settings.command, *case.arguments], case.environment, case.stdin)
    except subprocess.TimeoutExpired:
        return "no end", b""
    undue = undue_messages(case, done.stderr)
    if done.returncode not in (0, 1, case.status) or any(b": disorder: " not in line for line in undue):
        return f"status {done.returncode} and a message that is not due", b"\n".join(undue)
    output = output_of(case, done)
    if done.returncode == case.status and not undue and same_output(case, output, settings.faults):
        return ("no message" if case.status and not done.stderr else None), b""
    (folder / "expected").write_bytes(case.output)
    (folder / "got").write_bytes(output)
    return "another result", done.stderr


def run_case(seed, folder, settings):
    """Returns a report if the case fails."""
    case = make_case(seed, folder, settings)
    fault, said = fault_in(case, folder, settings)
    if fault == "another result" and (second := make_case(seed, folder, settings, settings.faults)).sidestepped:
        case = second
        fault, said = fault_in(case, folder, settings)
    variables = " ".join(f"{name}={case.environment[name]}" for name in ("LC_ALL", "QXSORT_ISA"))
    command = ascii(shlex.join([*settings.command, *case.arguments]))[1:-1]
    return fault and f"seed {seed}: {fault}: {variables} {command[:1000]}\n{said[:2000].decode(errors='replace')}"


def run_cases(seeds, settings):
    """Returns how many cases were run, and how many of them failed."""
    ran = failed = 0
    with tempfile.TemporaryDirectory() as folder:
        for seed in seeds:
            ran += 1
            if report := run_case(seed, Path(settings.keep or folder), settings):
                print(report, flush=True)
                failed += 1
            if failed == MOST_FAILURES:
                break
    return ran, failed


def read_settings():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--cases", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--shrunken", dest="scale", action="store_const", const=SHRUNKEN, default=REAL,
                        help="COMMAND is built with -DSHRUNKEN: choose sizes and budgets for its limits")
    parser.add_argument("--keep", metavar="DIR", help="with one case: leave its files here")
    parser.add_argument("--other-long-double", action="store_true",
                        help="COMMAND is for another CPU than GNU sort: give -g only numbers that both hold apart")
    parser.add_argument("command", metavar="COMMAND", nargs=argparse.REMAINDER)
    return parser.parse_args()


def main():
    settings = read_settings()
    for locale in set(LOCALES):
        if gnu.run(["locale", "charmap"], {**os.environ, "LC_ALL": locale}).stderr:
            sys.exit(f"locale {locale} is missing; run make locales and set LOCPATH=build/locale")
    release = gnu.release()
    if "GNU coreutils" not in release:
        sys.exit(f"{gnu.GNU_SORT} is not GNU sort but '{release}'; set GNU_SORT")
    settings.faults = gnu.known_faults()
    print(f"against {release}; its known faults: {', '.join(sorted(settings.faults)) or 'none'}", flush=True)

    seeds = range(settings.seed, settings.seed + settings.cases)
    with ProcessPoolExecutor(settings.jobs) as pool:
        shares = [pool.submit(run_cases, seeds[i::settings.jobs], settings) for i in range(settings.jobs)]
        ran, failed = map(sum, zip(*(share.result() for share in shares)))
    print(f"{ran} cases, {failed} failed")
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main())
