"""What the benchmarks share: sample files, runs in turn, and the rows of their table."""

import json
import math
import os
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Measure:
    seconds: float
    mebibytes: float = 0
    output: str = ""
    cpu_seconds: float = 0


def run_once(command: list[str]) -> Measure:
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        sys.exit(f"bench: {' '.join(command)} failed")
    return Measure(time.perf_counter() - start, usage.ru_maxrss / 1024, output,
                   usage.ru_utime + usage.ru_stime)


def duration(seconds: float) -> str:
    for unit, size in [("s", 1), ("ms", 1e-3)]:
        if seconds >= size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds * 1e6:.3g} µs"


def row(work: str, peer: str, ours: str, theirs: str, ratio: float, most: float) -> None:
    """`ratio` is ours over theirs, and `most` its target, which is infinite if there is none."""
    target = "" if math.isinf(most) else f"{most:g}: {'met' if ratio <= most else '**missed**'}"
    print(f"| {work} | {ours} | {peer} | {theirs} | {ratio:.3g} | {target} |", flush=True)


def time_row(work: str, peer: str, ours: Measure, theirs: Measure, most: float) -> None:
    row(
        work,
        peer,
        duration(ours.seconds),
        duration(theirs.seconds),
        ours.seconds / theirs.seconds,
        most,
    )


def memory_row(work: str, peer: str, ours: Measure, theirs: Measure, most: float) -> None:
    row(work, peer, f"{ours.mebibytes:.0f} MiB", f"{theirs.mebibytes:.0f} MiB",
        ours.mebibytes / theirs.mebibytes, most)


def limit_row(work: str, ours: Measure, seconds: float) -> None:
    time_row(work, "its limit", ours, Measure(seconds), 1)


def require_agreement(ours: Measure, theirs: Measure) -> None:
    value = json.loads(ours.output)["consistency"]["value"]
    if not math.isclose(value, float(theirs.output), rel_tol=1e-9):
        sys.exit(f"bench: the product gives {value} and its peer {theirs.output}")


class Bench:
    def __init__(self, build: Path, repeats: int) -> None:
        self.build = build
        self.repeats = repeats

    def program(self, name: str) -> str:
        return str(self.build / "bin" / name)

    def samples(self, kind: str, power: int) -> str:
        path = self.build / "bench" / f"{kind}-1e{power}.csv"
        if not path.exists():
            path.parent.mkdir(exist_ok=True)
            with path.with_suffix(".part").open("wb") as part:
                subprocess.run(
                    [self.program("bench_files"), "write", kind, str(10**power)],
                    stdout=part,
                    check=True,
                )
            path.with_suffix(".part").rename(path)
        return str(path)

    def plan(self, path: str, *options: str) -> list[str]:
        return [self.program("consched"), "plan", path, "--format", "json", *options]

    def in_turn(self, *commands: list[str]) -> list[Measure]:
        rounds = [[run_once(command) for command in commands] for _ in range(self.repeats)]
        return [
            Measure(
                statistics.median(m.seconds for m in runs),
                statistics.median(m.mebibytes for m in runs),
                runs[0].output,
                statistics.median(m.cpu_seconds for m in runs),
            )
            for runs in zip(*rounds)
        ]
