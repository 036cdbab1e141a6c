"""The copy of the source that faults are applied to: building it, and running its tests."""

import os
import re
import resource
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
COPY = ROOT / "build" / "mutate"
SOURCE = COPY / "src" / "consched"
COPIED = ["src", "tests", "property-tests", "docs", "CMakeLists.txt", "CMakePresets.json",
          "LICENSE", "README.md", "proofs-check/claims.txt"]
# The programs whose targets have another name.
TARGETS = {"consched": "consched_cli"}


def refresh() -> None:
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
                            errors="replace", check=False)
    return result.stdout + result.stderr if result.returncode != 0 else ""


def build(*programs: str) -> str:
    """The compiler's output if it fails, and otherwise nothing."""
    return cmake("--build", "build", "--target", *(TARGETS.get(name, name) for name in programs))


def prepare(layers: Iterable[str], programs: Iterable[str]) -> None:
    """Builds the unchanged source, and keeps each program as NAME.unchanged."""
    refresh()
    names = sorted(set(programs))
    werror = os.environ.get("CONSCHED_WERROR", "OFF")
    if error := (cmake("--preset", "default", f"-DCONSCHED_MUTATED={';'.join(sorted(set(layers)))}",
                       "-DCONSCHED_TRACED=", f"-DCONSCHED_WERROR={werror}",
                       f"-DCMAKE_PROJECT_consched_INCLUDE={COPY}/property-tests/mutate.cmake")
                 or build(*names)):
        sys.exit(f"{error}mutate: the unchanged source does not build")
    for name in names:
        built = COPY / "build" / "bin" / name
        shutil.copy(built, built.with_name(f"{name}.unchanged"))


@contextmanager
def rewritten(path: Path, text: str) -> Iterator[None]:
    original = path.read_text()
    try:
        path.write_text(text)
        yield
    finally:
        path.write_text(original)


def run(program: str, arguments: list[str], seconds: float,
        errors: int = subprocess.PIPE) -> subprocess.CompletedProcess[str]:
    """Runs a built program in the copy, within that CPU time."""
    def limit() -> None:
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_CPU, (int(seconds), int(seconds) + 1))
        resource.setrlimit(resource.RLIMIT_DATA, (2 << 30, 2 << 30))

    # A shard or a scaled run would change which faults are caught.
    environment = {name: value for name, value in os.environ.items()
                   if not name.startswith(("GTEST_", "CONSCHED_"))}
    return subprocess.run([str(COPY / "build" / "bin" / program), *arguments], cwd=COPY,
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=errors,
                          text=True, errors="replace", env=environment, preexec_fn=limit,
                          check=False)


def first_failure(program: str, tests: str, seconds: float) -> str | None:
    """The test that failed, crashed or used more CPU time than that; None if all passed."""
    result = run(program, [f"--gtest_filter={tests}", "--gtest_fail_fast", "--gtest_color=no"],
                 seconds)
    if result.returncode == 0:
        return None
    if failed := re.search(r"\[  FAILED  \] ([\w/.]+)", result.stdout):
        return failed.group(1)
    started = re.findall(r"\[ RUN      \] ([\w/.]+)", result.stdout) or [tests]
    return f"{started[-1]} ({'hung' if result.returncode == -signal.SIGXCPU else 'crashed'})"


def caught_by(program: str, tests: str, seconds: float) -> str | None:
    """The first failure. Only that test must pass on the unchanged source, to spare a run."""
    failure = first_failure(program, tests, seconds)
    if failure and first_failure(f"{program}.unchanged", failure.split()[0], seconds / 2):
        sys.exit(f"mutate: {failure} fails or is slow on the unchanged source too")
    return failure
