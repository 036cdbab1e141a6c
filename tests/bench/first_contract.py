"""plan --first against its limits, and beside the enumeration of linear programs.

CONSCHED_BENCH_ADVICE may name more advice to time: one on each line, with its options.
"""

import json
import math
import os
import shlex
import sys

from timing import Bench, Measure, limit_row, memory_row, run_once, time_row

ROBUSTNESSES = ["4", "4.5", "5", "6", "8"]


def slowest(bench: Bench, advice: list[str]) -> Measure:
    options = [*advice[1:], "--first", "60", "--robustness"]
    runs = bench.in_turn(*(bench.plan(advice[0], *options, r) for r in ROBUSTNESSES))
    return Measure(max(run.seconds for run in runs), max(run.mebibytes for run in runs))


def first_contract(bench: Bench) -> None:
    more = os.environ.get("CONSCHED_BENCH_ADVICE", "").splitlines()
    for words in ["lognormal(8,0.25)", "lognormal(8,1)", "lognormal(8,2)", *more]:
        limit_row(f"`--first`, R = 4 to 8, `{words}`", slowest(bench, shlex.split(words)), 2)
    for words in ["points(100:3,260:1,900:1)", "normal(500,25)", "lognormal(8,1)", *more]:
        advice = shlex.split(words)
        tolerant = slowest(bench, [*advice, "--tolerance", "1%"])
        work = f"the same with `--tolerance 1%`, `{words}`"
        time_row(work, "without", tolerant, slowest(bench, advice), math.inf)
    plain = bench.plan("lognormal(8,1)", "--first", "10")
    tolerant, without = bench.in_turn([*plain, "--tolerance", "1%"], plain)
    time_row("`--first 10 --tolerance 1%`, `lognormal(8,1)`", "without", tolerant, without, 8)
    for objective in ("expected", "worst"):
        work = f"`--first`, R = 4 to 8, 10⁶ rows, `{objective}`"
        ours = slowest(bench, [bench.samples("decimals", 6), "--objective", objective])
        limit_row(work, ours, 5)
        memory_row(work, "its limit", ours, Measure(0, 1024), 1)
    for count in (2, 4, 6):
        times = [str(time) for time in (100, 170, 260, 410, 640, 900)[-count:]]
        [ours] = bench.in_turn(bench.plan(f"points({','.join(times)})", "--first", "1"))
        theirs = run_once([bench.program("bench_enumeration"), "1", "4", "11", *times])
        plan = json.loads(ours.output)
        value, gap = plan["consistency"]["value"], plan["optimality_gap"]["value"]
        if not value / (1 + gap) - 1e-12 <= float(theirs.output) <= value + 1e-12:
            sys.exit(f"bench: the product gives {value} and the enumeration {theirs.output}")
        time_row(f"`--first`, {count} times", "enumeration with GLPK", ours, theirs, math.inf)
