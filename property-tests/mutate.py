"""Applies each seeded fault in faults/ to a copy of the source, and runs the tests it names.

Exits 1 if a fault survives, no longer applies or no longer compiles. With --mechanical the faults
are drawn by seed instead, and one may survive if faults/harmless.toml says why it changes nothing.
"""

import argparse
import os
import re
import resource
import shutil
import signal
import subprocess
import sys
import tomllib
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import mechanical

ROOT = Path(__file__).resolve().parent.parent
COPY = ROOT / "build" / "mutate"
COPIED = ["src", "tests", "property-tests", "docs", "CMakeLists.txt", "CMakePresets.json",
          "LICENSE", "README.md"]
PROGRAMS = ["unit_tests", "property_tests", "arb_tests"]
# The CPU time after which a program counts as hung: for all its tests, and for those near a fault.
FULL_SECONDS = 240
NEAREST_SECONDS = 40


@dataclass(frozen=True)
class Fault:
    name: str
    file: str
    old: str
    new: str
    tests: str
    program: str = "property_tests"

    def source(self, root: Path) -> Path:
        return root / "src" / "consched" / self.file

    def applies(self) -> bool:
        return self.source(ROOT).is_file() and self.source(ROOT).read_text().count(self.old) == 1


def refresh_copy() -> None:
    """Writes only the files that differ, so that the copy's build stays incremental."""
    def files(root: Path) -> set[Path]:
        return {path.relative_to(root) for name in COPIED
                for path in [root / name, *(root / name).rglob("*")] if path.is_file()}

    wanted = files(ROOT)
    for name in files(COPY) - wanted:
        (COPY / name).unlink()
    for name in wanted:
        target = COPY / name
        if not target.exists() or target.read_bytes() != (ROOT / name).read_bytes():
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, target)


def cmake(*arguments: str) -> str:
    """The tool's output if it fails, and otherwise nothing."""
    result = subprocess.run(["cmake", *arguments], cwd=COPY, capture_output=True, text=True,
                            check=False)
    return result.stdout + result.stderr if result.returncode != 0 else ""


def first_failure(program: str, tests: str, seconds: float) -> str | None:
    """The test that failed, crashed or used more CPU time than that; None if all passed."""
    def limit() -> None:
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_CPU, (int(seconds), int(seconds) + 1))
        resource.setrlimit(resource.RLIMIT_DATA, (2 << 30, 2 << 30))

    command = [str(COPY / "build" / "bin" / program), f"--gtest_filter={tests}",
               "--gtest_fail_fast", "--gtest_color=no"]
    # A shard or a scaled run would change which faults are caught.
    environment = {name: value for name, value in os.environ.items()
                   if not name.startswith(("GTEST_", "CONSCHED_"))}
    result = subprocess.run(command, capture_output=True, text=True, errors="replace",
                            env=environment, preexec_fn=limit, check=False)
    if result.returncode == 0:
        return None
    if failed := re.search(r"\[  FAILED  \] ([\w/.]+)", result.stdout):
        return failed.group(1)
    started = re.findall(r"\[ RUN      \] ([\w/.]+)", result.stdout) or [tests]
    return f"{started[-1]} ({'hung' if result.returncode == -signal.SIGXCPU else 'crashed'})"


def build_copy(layers: Iterable[str], programs: set[str]) -> None:
    refresh_copy()
    if error := (cmake("--preset", "default", f"-DCONSCHED_MUTATED={';'.join(sorted(set(layers)))}",
                       f"-DCMAKE_PROJECT_consched_INCLUDE={COPY}/property-tests/mutate.cmake")
                 or cmake("--build", "build", "--target", *sorted(programs))):
        sys.exit(f"{error}mutate: the unchanged source does not build")
    for program in programs:
        built = COPY / "build" / "bin" / program
        shutil.copy(built, built.with_name(f"{program}.unchanged"))


def caught_by(program: str, tests: str, seconds: float) -> str | None:
    """The first failure. Only that test must pass on the unchanged source, to spare a run."""
    failure = first_failure(program, tests, seconds)
    if failure and first_failure(f"{program}.unchanged", failure.split()[0], seconds / 2):
        sys.exit(f"mutate: {failure} fails or is slow on the unchanged source too")
    return failure


@contextmanager
def rewritten(path: Path, text: str) -> Iterator[None]:
    original = path.read_text()
    try:
        path.write_text(text)
        yield
    finally:
        path.write_text(original)


def outcome(fault: Fault) -> tuple[bool, str]:
    if not fault.applies():
        return False, "NO LONGER APPLIES"
    path = fault.source(COPY)
    with rewritten(path, path.read_text().replace(fault.old, fault.new)):
        if error := cmake("--build", "build", "--target", fault.program):
            print(error, file=sys.stderr)
            return False, "DOES NOT COMPILE"
        failure = caught_by(fault.program, fault.tests, FULL_SECONDS)
        return failure is not None, failure or "SURVIVED"


def run_seeded(faults: list[Fault]) -> int:
    build_copy((fault.file.split("/")[0] for fault in faults), {fault.program for fault in faults})
    print("| Fault | In | Caught by |\n|---|---|---|", flush=True)
    caught = 0
    for fault in faults:
        killed, text = outcome(fault)
        caught += killed
        print(f"| {fault.name} | {fault.file} | {text} |", flush=True)
    print(f"\n{caught} of {len(faults)} faults caught.")
    return 0 if caught == len(faults) else 1


def run_mechanical(count: int, seed: int, words: list[str], nearest_only: bool) -> int:
    build_copy(mechanical.LAYERS, set(PROGRAMS))
    source = COPY / "src" / "consched"
    harmless = {(entry["file"], entry["line"]): entry["why"] for entry in listed("harmless")}
    everything = [] if nearest_only else [(program, "*") for program in PROGRAMS]

    def judged(change: mechanical.Change) -> tuple[str, str] | None:
        """Nothing if the change does not compile."""
        why = harmless.get((change.file, change.after.strip()))
        path = source / change.file
        with rewritten(path, change.applied(path.read_text())):
            for program, tests in change.nearest_tests() + ([] if why else everything):
                if cmake("--build", "build", "--target", program):
                    return None
                seconds = FULL_SECONDS if tests == "*" else NEAREST_SECONDS
                if failure := caught_by(program, tests, seconds):
                    return "caught", failure
        return ("harmless", why) if why else ("SURVIVED", "")

    print("| Where | The line becomes | Outcome | By, or why |\n|---|---|---|---|", flush=True)
    counts: Counter[str] = Counter()
    for change in mechanical.drawn(source, seed):
        if counts.total() == count:
            break
        if not any(word in f"{change.file} {change.after}" for word in words or [""]):
            counts["not taken"] += 1
        elif result := judged(change):
            counts[result[0]] += 1
            place = f"{change.file}:{change.line}"
            print(f"| {place} | `{change.after.strip()}` | {' | '.join(result)} |",
                  flush=True)
    print("\n" + ", ".join(f"{number} {kind}" for kind, number in counts.most_common()) + ".")
    return 1 if counts["SURVIVED"] else 0


def listed(table: str) -> list[dict[str, str]]:
    return [entry for path in sorted((ROOT / "property-tests" / "faults").glob("*.toml"))
            for entry in tomllib.loads(path.read_text()).get(table, [])]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", metavar="WORD",
                        help="take only the faults whose name or file holds one of these")
    parser.add_argument("--check", action="store_true",
                        help="build nothing; only check that every fault still applies")
    parser.add_argument("--mechanical", type=int, nargs="?", const=100, metavar="N",
                        help="apply N faults (default 100) drawn from the mathematical layers")
    parser.add_argument("--seed", type=int, default=1, help="of that draw (default 1)")
    parser.add_argument("--nearest", action="store_true",
                        help="run only the tests nearest to a drawn fault")
    options = parser.parse_args()
    if options.mechanical is not None:
        return run_mechanical(options.mechanical, options.seed, options.words, options.nearest)
    faults = [fault for fault in (Fault(**entry) for entry in listed("fault"))
              if any(word in f"{fault.name} {fault.file}" for word in options.words or [""])]
    if not faults:
        parser.error("no fault matches")
    if options.check:
        stale = [fault for fault in faults if not fault.applies()]
        for fault in stale:
            print(f"{fault.name}: {fault.file} must hold this exactly once: {fault.old}")
        print(f"{len(faults) - len(stale)} of {len(faults)} faults apply.")
        return 1 if stale else 0
    return run_seeded(faults)


if __name__ == "__main__":
    sys.exit(main())
