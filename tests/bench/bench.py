"""Times the product beside its peers, in turn, and prints ratios of medians as a Markdown table."""

import argparse
import json
import math
import os
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

OBJECTIVES = ["expected", "worst", "average"]


@dataclass
class Measure:
    seconds: float
    mebibytes: float = 0
    output: str = ""


def run_once(command: list[str]) -> Measure:
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        sys.exit(f"bench: {' '.join(command)} failed")
    return Measure(time.perf_counter() - start, usage.ru_maxrss / 1024, output)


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
            )
            for runs in zip(*rounds)
        ]

    def float_peer(self, *words: str) -> list[str]:
        return [sys.executable, "-B", str(Path(__file__).with_name("float_peer.py")), *words]

    def decimals(self) -> None:
        path = self.samples("decimals", 7)
        for objective in OBJECTIVES:
            ours, numpy, reading = self.in_turn(
                self.plan(path, "--objective", objective),
                self.float_peer("numpy", path, objective),
                [self.program("bench_files"), "read", path],
            )
            require_agreement(ours, numpy)
            work = f"10⁷ samples, `{objective}`"
            time_row(work, "NumPy", ours, numpy, 0.1)
            row(
                work,
                "NumPy's memory",
                f"{ours.mebibytes:.0f} MiB",
                f"{numpy.mebibytes:.0f} MiB",
                ours.mebibytes / numpy.mebibytes,
                0.5,
            )
            time_row(work, "our reader alone", ours, reading, 2)

    def pandas(self) -> None:
        for kind, work, column in [
            ("wide", "10⁷ rows of 8 columns", "run_time"),
            ("doubles", "10⁷ 17-digit values", ""),
        ]:
            path = self.samples(kind, 7)
            ours, theirs = self.in_turn(
                self.plan(path, "--column", column or "1"),
                self.float_peer("pandas", path, "expected", column),
            )
            require_agreement(ours, theirs)
            time_row(work, "pandas with NumPy", ours, theirs, 0.25)

    def scaling(self) -> None:
        small, large = self.samples("decimals", 7), self.samples("decimals", 8)
        for objective in OBJECTIVES:
            ours, theirs = self.in_turn(
                *(self.plan(path, "--objective", objective) for path in (large, small))
            )
            time_row(f"10⁸ samples, `{objective}`", "10⁷ samples", ours, theirs, 12)

    def portfolio(self) -> None:
        path = self.samples("decimals", 6)
        ours, theirs = self.in_turn(self.plan(path, "--portfolio", "1024"), self.plan(path))
        time_row("SEL_1024 on 10⁶ samples", "the optimum", ours, theirs, 2)

    def hard(self) -> None:
        for kind, work in [
            ("hardest", "10⁷ 17-digit samples of μ_D"),
            ("one-phase", "10⁷ samples with one phase"),
        ]:
            path = self.samples(kind, 7)
            ours, theirs = self.in_turn(
                self.plan(path), [self.program("bench_files"), "read", path]
            )
            time_row(work, "our reader alone", ours, theirs, math.inf)

    def continuous(self) -> None:
        found: dict[str, list[Measure]] = {}
        for _ in range(self.repeats):
            report = run_once(
                [
                    self.program("bench_continuous"),
                    "--benchmark_format=json",
                    "--benchmark_min_time=0.1",
                ]
            )
            for entry in json.loads(report.output)["benchmarks"]:
                found.setdefault(entry["name"], []).append(
                    Measure(entry["real_time"] * 1e-9, output=entry["label"])
                )
        for name in (name for name in found if name.startswith("product/")):
            _, task, family, digits = name.split("/")
            ours, theirs = (
                sorted(found[key], key=lambda m: m.seconds)[self.repeats // 2]
                for key in (name, name.replace("product", "arb"))
            )
            if ours.output[: int(digits)] != theirs.output[: int(digits)]:
                sys.exit(f"bench: the product gives {ours.output} and Arb {theirs.output}")
            advice = ["`normal(500,25)`", "`lognormal(5,0.25)`"][int(family)]
            if task == "portfolio":
                time_row(f"SEL_1024 on {advice}, {digits} digits", "Arb", ours, theirs, 0.2)
            else:
                time_row(f"one schedule on {advice}, {digits} digits", "Arb", ours, theirs, 2)


def main() -> None:
    groups = ["decimals", "pandas", "scaling", "portfolio", "hard", "continuous"]
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("build", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--only", choices=groups, action="append", help="run this group alone")
    parser.add_argument(
        "--repeats",
        type=int,
        choices=range(1, 100, 2),
        default=5,
        metavar="N",
        help="runs of each command, an odd number (default 5)",
    )
    arguments = parser.parse_args()
    bench = Bench(arguments.build, arguments.repeats)
    print("| Work | Ours | Beside | Theirs | Ours ÷ theirs | Target |\n|---|---|---|---|---|---|")
    for group in arguments.only or groups:
        getattr(bench, group)()


if __name__ == "__main__":
    main()
