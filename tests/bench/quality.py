"""plan --quality beside the same plan without a curve, and a replay on held-out rows.

CONSCHED_BENCH_ADVICE may name more advice to time: one on each line, with its options.
"""

import json
import math
import os
import shlex
from pathlib import Path

import unseen
from timing import Bench, time_row

EXAMPLES = Path(__file__).resolve().parents[2] / "docs" / "examples"


def s_curve(bench: Bench, rows: int, mean: float) -> str:
    """It rises most at half of the mean, and levels off by twice the mean."""
    path = bench.build / "bench" / f"curve-{rows}.csv"
    path.parent.mkdir(exist_ok=True)
    shares = (2 * (i + 1) / rows for i in range(rows))
    lines = (f"{x * mean:.6f},{1 / (1 + math.exp(4 - 8 * x)):.9f}\n" for x in shares)
    path.write_text("".join(lines))
    return str(path)


def speed(bench: Bench) -> None:
    more = os.environ.get("CONSCHED_BENCH_ADVICE", "").splitlines()
    for words in [bench.samples("decimals", 6), "lognormal(8,1)", *more]:
        advice = shlex.split(words)
        for robustness in ("4", "8"):
            plain = bench.plan(*advice, "--first", "60", "--robustness", robustness)
            mean = json.loads(bench.in_turn(plain)[0].output)["advice"]["mean"]["value"]
            sizes = (15, 1000)
            theirs, *ours = bench.in_turn(
                plain, *([*plain, "--quality", s_curve(bench, rows, mean)] for rows in sizes))
            for rows, own in zip(sizes, ours):
                work = f"`--quality` of {rows} rows, R = {robustness}, `{Path(advice[0]).name}`"
                time_row(work, "without", own, theirs, 3)


def replay(bench: Bench) -> None:
    print()
    log = unseen.read_log(bench.program("consched"), EXAMPLES / "preemptions.csv",
                          ["--column", "lifetime", "--event", "ended_by=provider"])
    unseen.qualities(log, 20, str(EXAMPLES / "accuracy.csv"), "300")
