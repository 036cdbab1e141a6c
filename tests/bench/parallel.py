"""plan --first on several processors against its limit, and a real run of such a plan.

CONSCHED_BENCH_ADVICE may name more advice to time: one on each line, with its options.
"""

import json
import math
import os
import shlex
import sys
import tempfile
from pathlib import Path

from timing import Bench, Measure, limit_row, row, run_once

# It keeps a core busy for its budget, counted from the start of its process.
SPIN = ["sh", "-c", 'timeout "$0" sh -c "while :; do :; done"; echo "$0"', "{budget}"]


def planning(bench: Bench) -> None:
    more = os.environ.get("CONSCHED_BENCH_ADVICE", "").splitlines()
    for words in ["lognormal(8,1)", bench.samples("decimals", 6), *more]:
        advice, *options = shlex.split(words)
        plan = bench.plan(advice, *options, "--first", "60")
        commands = [[*plan, f"--processors={processors}"] for processors in (2, 4, 8)]
        runs = bench.in_turn(*commands, *([*command, "--robustness=4"] for command in commands))
        limit_row(f"`--first`, M = 2 to 8, CPU time, `{Path(advice).name}`",
                  Measure(max(run.cpu_seconds for run in runs)), 2)


def real_run(bench: Bench) -> None:
    """Stops the run at each advised time, so that the ratio of the means is the plan's."""
    times = [20, 33, 50]
    advice = f"points({','.join(map(str, times))})"
    options = ["--first", "10", "--robustness", "4", "--processors", "2"]
    planned = json.loads(run_once(bench.plan(advice, *options)).output)
    with tempfile.TemporaryDirectory() as folder:
        saved = Path(folder) / "plan.json"
        saved.write_text(json.dumps(planned))
        runs = [json.loads(run_once(
            [bench.program("consched"), "run", "--plan", str(saved), "--deadline", str(time),
             "--out", f"{folder}/{time}.txt", "--format", "json", "--", *SPIN]).output)
                for time in times]
    if not all(run["budget"] for run in runs):
        sys.exit("bench: a run ended without a result")
    achieved = math.fsum(times) / math.fsum(run["budget"]["value"] for run in runs)
    consistency = planned["consistency"]["value"]
    row(f"the ratio of real runs on two cores, `{advice}`", "its plan's", f"{achieved:.4f}",
        f"{consistency:.4f}", achieved / consistency, 1.05)


def parallel(bench: Bench) -> None:
    planning(bench)
    real_run(bench)
