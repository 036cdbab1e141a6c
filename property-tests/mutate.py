"""Applies each seeded fault in faults/ to a copy of the source, and runs the tests it names.

Exits 1 if a fault survives, no longer applies or no longer compiles. With --mechanical the faults
are drawn by seed instead. One that faults/harmless.toml lists need not be caught, if it is shown to
be of the kind that is given there.
"""

import argparse
import sys
import tomllib
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import mechanical
import mutant
import printed
import references
from mutant import COPY, ROOT, SOURCE

PROGRAMS = ["unit_tests", "arb_tests", "property_tests"]
ALL_TESTS = [(program, "*") for program in PROGRAMS]
# The CPU time after which a program counts as hung: for all its tests, and for those near a fault.
FULL_SECONDS = 240
NEAREST_SECONDS = 40
# The kinds of mechanical fault that no test need catch.
KINDS = ["silent", "steering"]


@dataclass(frozen=True)
class Fault:
    name: str
    file: str
    old: str
    new: str
    tests: str
    listed_in: str
    program: str = "property_tests"

    def source(self, root: Path) -> Path:
        return root / "src" / "consched" / self.file

    def applies(self) -> bool:
        return self.source(ROOT).is_file() and self.source(ROOT).read_text().count(self.old) == 1


def outcome(fault: Fault) -> tuple[bool, str]:
    if not fault.applies():
        return False, "NO LONGER APPLIES"
    path = fault.source(COPY)
    with mutant.rewritten(path, path.read_text().replace(fault.old, fault.new)):
        if error := mutant.build(fault.program):
            print(error, file=sys.stderr)
            return False, "DOES NOT COMPILE"
        failure = mutant.caught_by(fault.program, fault.tests, FULL_SECONDS)
        return failure is not None, failure or "SURVIVED"


def run_seeded(faults: list[Fault]) -> int:
    mutant.prepare([*mechanical.LAYERS, *(fault.file.split("/")[0] for fault in faults)],
                   (fault.program for fault in faults))
    print("| Fault | In | Caught by |\n|---|---|---|", flush=True)
    caught = 0
    for fault in faults:
        killed, text = outcome(fault)
        caught += killed
        print(f"| {fault.name} | {fault.file} | {text} |", flush=True)
    print(f"\n{caught} of {len(faults)} faults caught.")
    return 0 if caught == len(faults) else 1


def tested(runs: list[tuple[str, str]]) -> tuple[str, str] | None:
    for program, tests in runs:
        if mutant.build(program):
            return None
        seconds = FULL_SECONDS if tests == "*" else NEAREST_SECONDS
        if failure := mutant.caught_by(program, tests, seconds):
            return "caught", failure
    return "SURVIVED", ""


def shown(change: mechanical.Change, kind: str) -> tuple[str, str] | None:
    """Holds a listed fault to its kind."""
    found = printed.compare(SOURCE / change.file, change.line)
    if found is None:
        return None
    if wrong := found.differing if kind == "silent" else found.failing:
        return f"NOT {kind.upper()}", f"`consched {wrong[0]}`"
    if not found.reached:
        return "NOT REACHED", "no command runs this line"
    if kind == "silent":
        return kind, f"all {found.commands} commands print the same"
    result = tested(ALL_TESTS)
    if result and result[0] == "SURVIVED":
        return kind, f"all tests pass; {len(found.differing)} of {found.commands} outputs differ"
    return result


def judged(change: mechanical.Change, kind: str | None,
           nearest_only: bool) -> tuple[str, str] | None:
    """The outcome and its evidence. Nothing if the change does not compile."""
    path = SOURCE / change.file
    with mutant.rewritten(path, change.applied(path.read_text())):
        if kind:
            return shown(change, kind)
        return tested(change.nearest_tests() + ([] if nearest_only else ALL_TESTS))


def run_mechanical(options: argparse.Namespace) -> int:
    mutant.prepare(mechanical.LAYERS, [*PROGRAMS, "consched"])
    kinds = {(entry["file"], entry["line"]): kind for kind in KINDS for entry in listed(kind)}
    print("| No. | Where | The line becomes | Outcome | Shown by |\n|---|---|---|---|---|",
          flush=True)
    counts: Counter[str] = Counter()
    changes = mechanical.drawn(SOURCE, options.seed, ".hpp" if options.headers else ".cpp")
    for number, change in enumerate(changes, 1):
        if counts.total() == options.mechanical:
            break
        line, place = change.after.strip(), f"{change.file}:{change.line}"
        wanted = any(word in f"{place} {line}" for word in options.words or [""])
        if number <= options.skip or not wanted:
            counts["not taken"] += 1
        elif result := judged(change, kinds.get((change.file, line)), options.nearest):
            counts[result[0]] += 1
            print(f"| {number} | {place} | `{line}` | {' | '.join(result)} |", flush=True)
    print("\n" + ", ".join(f"{number} {kind}" for kind, number in counts.most_common()) + ".")
    return 0 if counts.keys() <= {"caught", "not taken", *KINDS} else 1


def listed(table: str) -> list[dict[str, str]]:
    return [entry | {"listed_in": path.name}
            for path in sorted((ROOT / "property-tests" / "faults").glob("*.toml"))
            for entry in tomllib.loads(path.read_text()).get(table, [])]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", metavar="WORD",
                        help="take only the faults whose name, file or list holds one of these")
    parser.add_argument("--check", action="store_true",
                        help="build nothing; only check that the lists and the manual are current")
    parser.add_argument("--mechanical", type=int, nargs="?", const=100, metavar="N",
                        help="apply N faults (default 100) drawn from the mathematical layers")
    parser.add_argument("--seed", type=int, default=1, help="of that draw (default 1)")
    parser.add_argument("--skip", type=int, default=0, metavar="K",
                        help="leave out the first K of those N")
    parser.add_argument("--headers", action="store_true",
                        help="draw from the layers' headers instead, which is far slower")
    parser.add_argument("--nearest", action="store_true",
                        help="run only the tests nearest to a drawn fault")
    options = parser.parse_args()
    if options.mechanical is not None:
        return run_mechanical(options)
    faults = [fault for fault in (Fault(**entry) for entry in listed("fault"))
              if any(word in f"{fault.name} {fault.file} {fault.listed_in}"
                     for word in options.words or [""])]
    if not faults:
        parser.error("no fault matches")
    if options.check:
        stale = [fault for fault in faults if not fault.applies()]
        for fault in stale:
            print(f"{fault.name}: {fault.file} must hold this exactly once: {fault.old}")
        print(f"{len(faults) - len(stale)} of {len(faults)} faults apply.")
        gone = [*references.stale_harmless(entry for kind in KINDS for entry in listed(kind)),
                *sorted(set(references.stale_names()))]
        print(*gone, sep="\n", end="\n" * bool(gone))
        return 1 if stale or gone else 0
    return run_seeded(faults)


if __name__ == "__main__":
    sys.exit(main())
