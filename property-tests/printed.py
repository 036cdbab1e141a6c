"""Compares what the faulty command prints with the unchanged one, on faults/commands.txt."""

import functools
import json
import os
import random
import re
import shlex
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import mutant

SECONDS = 40
# Where a command may write a file, which then counts as printed.
WRITTEN = mutant.COPY / "written"


@dataclass(frozen=True)
class Output:
    status: int
    text: str
    errors: str
    written: bytes


@dataclass(frozen=True)
class Comparison:
    commands: int
    differing: list[str]
    # Those of them that end with another exit status, too.
    failing: list[str]
    # Whether any command ran the changed line. If none did, equal output shows nothing.
    reached: bool


def write_log(name: str, rows: int, places: int) -> None:
    draw = random.Random(rows)
    lines = [f"{1 + 9000 * draw.random() ** 3:.{places}f},{1 + int(99 * draw.random())},"
             f"{int(draw.random() < 0.8)}\n" for _ in range(rows)]
    (mutant.COPY / name).write_text("time,weight,ended\n" + "".join(lines))


def left_on(screen: int) -> str:
    """What a terminal got until it was closed, but for progress, which depends on the clock."""
    shown = b""
    with open(screen, "rb", buffering=0) as source, suppress(OSError):
        while more := source.read(4096):
            shown += more
    return re.sub("\r[^\r\n]*\033\\[K", "", shown.decode(errors="replace"))


def output(program: str, command: str) -> Output:
    """Standard error is a terminal, as only then does the code that reports progress run."""
    WRITTEN.write_bytes(b"")
    screen, terminal = os.openpty()
    with ThreadPoolExecutor(1) as reader:
        errors = reader.submit(left_on, screen)
        try:
            result = mutant.run(program, shlex.split(command), SECONDS, terminal)
        finally:
            os.close(terminal)
    return Output(result.returncode, result.stdout, errors.result(), WRITTEN.read_bytes())


@functools.cache
def unchanged_outputs() -> dict[str, Output]:
    write_log("short.csv", 300, 0)
    write_log("long.csv", 20_000, 3)
    write_log("huge.csv", 150_000, 9)
    write_log("fractions.csv", 2_000, 25)
    lines = (mutant.ROOT / "property-tests" / "faults" / "commands.txt").read_text().splitlines()
    outputs = {line: output("consched.unchanged", line) for line in lines
               if line and not line.startswith("#")}
    for command, given in outputs.items():
        if given.status not in (0, 1) or not given.text:
            sys.exit(f"{given.errors}mutate: the unchanged command gives no result for: {command}")
    return outputs


def counters() -> list[Path]:
    return list((mutant.COPY / "build").rglob("*.gcda"))


@contextmanager
def traced(path: Path) -> Iterator[None]:
    """Has a file count the lines that it runs; for a header, the files beside it do."""
    def configure(files: list[Path]) -> None:
        if error := mutant.cmake("build", f"-DCONSCHED_TRACED={';'.join(map(str, files))}"):
            sys.exit(f"{error}mutate: cannot trace {path}")
        for stale in counters():
            stale.unlink()

    configure([path] if path.suffix == ".cpp" else sorted(path.parent.glob("*.cpp")))
    try:
        yield
    finally:
        configure([])


def was_run(path: Path, line: int) -> bool:
    """Not every line has a count. The nearest one in its statement stands for it; and for a
    statement with none, such as one that sets a new variable to a constant, the next one."""
    counts: dict[int, int] = {}
    for data in counters():
        report = json.loads(subprocess.run(["gcov", "--json-format", "--stdout", str(data)],
                                           capture_output=True, text=True, check=True).stdout)
        for file in report["files"]:
            # A compiler cache can make the name relative.
            source = Path(report["current_working_directory"], file["file"]).resolve()
            for entry in file["lines"] if source == path.resolve() else []:
                counts[entry["line_number"]] = counts.get(entry["line_number"], 0) + entry["count"]
    text = path.read_text().split("\n")
    first = last = line
    while first > 1 and not text[first - 2].endswith((";", "{", "}")):
        first -= 1
    while last < len(text) and not text[last - 1].endswith((";", "{", "}")):
        last += 1
    counted = ([number for number in counts if first <= number <= last]
               or [number for number in counts if number > last])
    return bool(counted) and counts[min(counted, key=lambda number: abs(number - line))] > 0


def compare(path: Path, line: int) -> Comparison | None:
    """For the fault that is now at that line of the copy. Nothing if it does not compile."""
    expected = unchanged_outputs()
    with traced(path):
        if mutant.build("consched"):
            return None
        found = {command: output("consched", command) for command in expected}
        differing = [command for command in found if found[command] != expected[command]]
        failing = [command for command in differing
                   if found[command].status != expected[command].status]
        return Comparison(len(found), differing, failing, was_run(path, line))
