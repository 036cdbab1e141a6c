"""The plain plan beside NumPy and pandas, and continuous advice beside Arb."""

import json
import math
import sys
from pathlib import Path

from timing import Bench, Measure, memory_row, require_agreement, run_once, time_row

OBJECTIVES = ["expected", "worst", "average"]


def float_peer(*words: str) -> list[str]:
    return [sys.executable, "-B", str(Path(__file__).with_name("float_peer.py")), *words]


def decimals(bench: Bench) -> None:
    path = bench.samples("decimals", 7)
    for objective in OBJECTIVES:
        ours, numpy, reading = bench.in_turn(
            bench.plan(path, "--objective", objective),
            float_peer("numpy", path, objective),
            [bench.program("bench_files"), "read", path],
        )
        require_agreement(ours, numpy)
        work = f"10⁷ samples, `{objective}`"
        time_row(work, "NumPy", ours, numpy, 0.1)
        memory_row(work, "NumPy's memory", ours, numpy, 0.5)
        time_row(work, "our reader alone", ours, reading, 2)


def pandas(bench: Bench) -> None:
    for kind, work, column in [
        ("wide", "10⁷ rows of 8 columns", "run_time"),
        ("doubles", "10⁷ 17-digit values", ""),
    ]:
        path = bench.samples(kind, 7)
        ours, theirs = bench.in_turn(
            bench.plan(path, "--column", column or "1"),
            float_peer("pandas", path, "expected", column),
        )
        require_agreement(ours, theirs)
        time_row(work, "pandas with NumPy", ours, theirs, 0.25)


def scaling(bench: Bench) -> None:
    small, large = bench.samples("decimals", 7), bench.samples("decimals", 8)
    for objective in OBJECTIVES:
        ours, theirs = bench.in_turn(
            *(bench.plan(path, "--objective", objective) for path in (large, small))
        )
        time_row(f"10⁸ samples, `{objective}`", "10⁷ samples", ours, theirs, 12)


def portfolio(bench: Bench) -> None:
    path = bench.samples("decimals", 6)
    ours, theirs = bench.in_turn(bench.plan(path, "--portfolio", "1024"), bench.plan(path))
    time_row("SEL_1024 on 10⁶ samples", "the optimum", ours, theirs, 2)


def hard(bench: Bench) -> None:
    for kind, work in [
        ("hardest", "10⁷ 17-digit samples of μ_D"),
        ("one-phase", "10⁷ samples with one phase"),
    ]:
        path = bench.samples(kind, 7)
        ours, theirs = bench.in_turn(
            bench.plan(path), [bench.program("bench_files"), "read", path]
        )
        time_row(work, "our reader alone", ours, theirs, math.inf)


def continuous(bench: Bench) -> None:
    found: dict[str, list[Measure]] = {}
    for _ in range(bench.repeats):
        report = run_once(
            [
                bench.program("bench_continuous"),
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
            sorted(found[key], key=lambda m: m.seconds)[bench.repeats // 2]
            for key in (name, name.replace("product", "arb"))
        )
        if ours.output[: int(digits)] != theirs.output[: int(digits)]:
            sys.exit(f"bench: the product gives {ours.output} and Arb {theirs.output}")
        advice = ["`normal(500,25)`", "`lognormal(5,0.25)`"][int(family)]
        if task == "portfolio":
            time_row(f"SEL_1024 on {advice}, {digits} digits", "Arb", ours, theirs, 0.2)
        else:
            time_row(f"one schedule on {advice}, {digits} digits", "Arb", ours, theirs, 2)
