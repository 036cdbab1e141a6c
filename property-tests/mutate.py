"""Applies each seeded fault in faults/ to a copy of the source, and runs the tests it names.

Exits 1 if a fault survives, no longer applies or no longer compiles.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import time
import tomllib
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
COPY = ROOT / "build" / "mutate"
COPIED = ["src", "tests", "property-tests", "docs", "CMakeLists.txt", "CMakePresets.json",
          "LICENSE", "README.md"]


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


def first_failure(program: str, tests: str, seconds: float | None) -> str | None:
    """The test that failed, crashed or hung; None if all passed."""
    command = [str(COPY / "build" / "bin" / program), f"--gtest_filter={tests}",
               "--gtest_fail_fast", "--gtest_color=no"]
    # A shard or a scaled run would change which faults are caught.
    environment = {name: value for name, value in os.environ.items()
                   if not name.startswith(("GTEST_", "CONSCHED_"))}
    try:
        result = subprocess.run(command, capture_output=True, text=True, errors="replace",
                                timeout=seconds, env=environment, check=False)
    except subprocess.TimeoutExpired:
        return f"{tests} (hung)"
    if result.returncode == 0:
        return None
    failed = re.search(r"\[  FAILED  \] ([\w/.]+)", result.stdout)
    return failed.group(1) if failed else f"{tests} (crashed)"


def check_baseline(faults: list[Fault]) -> float:
    """The named tests must pass on the real source. Returns how long they took."""
    programs = sorted({fault.program for fault in faults})
    if error := (cmake("--preset", "default", "-DCONSCHED_UNITY=OFF")
                 or cmake("--build", "build", "--target", *programs)):
        sys.exit(f"{error}mutate: the unchanged source does not build")
    start = time.monotonic()
    for program in programs:
        tests = ":".join(sorted({fault.tests for fault in faults if fault.program == program}))
        if failure := first_failure(program, tests, None):
            sys.exit(f"mutate: {failure} fails on the unchanged source")
    return time.monotonic() - start


def outcome(fault: Fault, seconds: float) -> tuple[bool, str]:
    if not fault.applies():
        return False, "NO LONGER APPLIES"
    path = fault.source(COPY)
    original = path.read_text()
    try:
        path.write_text(original.replace(fault.old, fault.new))
        if error := cmake("--build", "build", "--target", fault.program):
            print(error, file=sys.stderr)
            return False, "DOES NOT COMPILE"
        failure = first_failure(fault.program, fault.tests, seconds)
        return failure is not None, failure or "SURVIVED"
    finally:
        path.write_text(original)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", metavar="WORD",
                        help="take only the faults whose name or file holds one of these")
    parser.add_argument("--check", action="store_true",
                        help="build nothing; only check that every fault still applies")
    options = parser.parse_args()
    listed = [entry for path in sorted((ROOT / "property-tests" / "faults").glob("*.toml"))
              for entry in tomllib.loads(path.read_text()).get("fault", [])]
    faults = [fault for fault in (Fault(**entry) for entry in listed)
              if any(word in f"{fault.name} {fault.file}" for word in options.words or [""])]
    if not faults:
        parser.error("no fault matches")
    if options.check:
        stale = [fault for fault in faults if not fault.applies()]
        for fault in stale:
            print(f"{fault.name}: {fault.file} must hold this exactly once: {fault.old}")
        print(f"{len(faults) - len(stale)} of {len(faults)} faults apply.")
        return 1 if stale else 0

    refresh_copy()
    seconds = 60 + 2 * check_baseline(faults)
    print("| Fault | In | Caught by |\n|---|---|---|", flush=True)
    caught = 0
    for fault in faults:
        killed, text = outcome(fault, seconds)
        caught += killed
        print(f"| {fault.name} | {fault.file} | {text} |", flush=True)
    print(f"\n{caught} of {len(faults)} faults caught.")
    return 0 if caught == len(faults) else 1


if __name__ == "__main__":
    sys.exit(main())
