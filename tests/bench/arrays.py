"""A plan from an array in Python, beside the command's plan of the same times in a file."""

import json
import math
import statistics
import sys
import time

import numpy
from timing import Bench, Measure, run_once, time_row


def arrays(bench: Bench) -> None:
    sys.path.insert(0, str(bench.build / "python"))
    import consched

    for kind, work in [("decimals", "three decimals"), ("doubles", "17 digits")]:
        path = bench.samples(kind, 7)
        times = numpy.loadtxt(path)
        columns = [("a NumPy array", times, 3.0), ("a list", times.tolist(), math.inf)]
        for holder, column, most in columns:
            ours, theirs = [], []
            for _ in range(bench.repeats):
                start = time.perf_counter()
                plan = consched.plan(column)
                ours.append(time.perf_counter() - start)
                command = run_once(bench.plan(path))
                theirs.append(command.seconds)
            value = json.loads(command.output)["consistency"]["value"]
            if not math.isclose(value, plan.consistency, rel_tol=1e-9):
                sys.exit(f"bench: the array gives {plan.consistency} and its file {value}")
            time_row(f"10⁷ times with {work} in {holder}", "the plain plan of their file",
                     Measure(statistics.median(ours)), Measure(statistics.median(theirs)), most)
