"""Reading 10⁷ rows in each form: beside Polars, and beside our own plan of plain decimals."""

import math
import os
import subprocess
import sys
from pathlib import Path

from timing import Bench, memory_row, require_agreement, time_row

SPAN = ["--start", "start", "--end", "end"]
# The kind of sample file, what it is called, its options, and the most of Polars' time.
BESIDE_POLARS: list[tuple[str, str, list[str], float]] = [
    ("decimals", "plain decimals", [], 0.2),
    ("clock", "`HH:MM:SS`", [], 2 / 3),
    ("spans", "ISO timestamps, `--start` and `--end`", SPAN, 2 / 3),
    ("weights", "`--weights`", ["--weights", "weight"], 2 / 3),
    ("lines", "JSON Lines", [], 2 / 3),
    ("censored", "half of them censored", ["--column", "1", "--event", "2=1"], 2 / 3),
]
BESIDE_PLAIN: list[tuple[str, str, list[str], float]] = [
    ("one-fraction", "decimals and one `1/3`", [], 2),
    ("crlf", "CRLF and 5% NA", [], math.inf),
    ("quoted", "quoted cells", [], math.inf),
    ("wide", "8 columns, `--where`", ["--column", "run_time", "--where", "nodes!=7"], math.inf),
    ("array", "a JSON array of objects", [], math.inf),
]


def polars(bench: Bench) -> None:
    python = os.environ.get("CONSCHED_POLARS_PYTHON", sys.executable)
    if subprocess.run([python, "-c", "import polars, numpy"], capture_output=True).returncode != 0:
        print("| The rows beside Polars were left out: set CONSCHED_POLARS_PYTHON to a Python that "
              "has it | | | | | |", flush=True)
        return
    peer = [python, "-B", str(Path(__file__).with_name("polars_peer.py"))]
    for kind, name, options, most in BESIDE_POLARS:
        path = bench.samples(kind, 7)
        ours, theirs = bench.in_turn(bench.plan(path, *options), [*peer, kind, path])
        require_agreement(ours, theirs)
        time_row(f"10⁷ rows: {name}", "Polars", ours, theirs, round(most, 3))
        memory_row(f"10⁷ rows: {name}", "Polars' memory", ours, theirs, 0.5)


def forms(bench: Bench) -> None:
    plain = bench.plan(bench.samples("decimals", 7))
    for kind, name, options, most in BESIDE_PLAIN:
        ours, theirs = bench.in_turn(bench.plan(bench.samples(kind, 7), *options), plain)
        time_row(f"10⁷ rows: {name}", "plain decimals", ours, theirs, most)
