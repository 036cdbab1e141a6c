"""Real fastText runs that are interrupted: under a plan from an earlier run's log, and doubling."""

import json
import math
import shutil
import statistics
import subprocess
import sys
from pathlib import Path

from timing import Bench, row

TOPICS = Path(__file__).resolve().parents[2] / "docs" / "examples" / "topics.py"
SCORE = 'fasttext test "$1/topics.bin" valid.txt | sed -n "s/^P@1//p"'
TRAIN = ("fasttext supervised -input train.txt -output {out}/topics -epoch {work} "
         "-lr 0.02 -dim 20 -thread 1 -verbose 0").split()
DOUBLING = ["--min-budget", "0.5"]
# The lifetimes are lognormal, with this spread. Their median is the time of this many epochs, so
# that the runs end on the rising part of the curve on any machine.
SIGMA, EPOCHS = 0.3, 70


def start(bench: Bench, folder: Path, *options: str) -> "subprocess.Popen[str]":
    shutil.rmtree(folder / "model", ignore_errors=True)
    return subprocess.Popen(
        [bench.program("consched"), "run", *options, "--out", "model/", "--score", SCORE,
         "--format", "json", "--", *TRAIN],
        cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def teach(bench: Bench, folder: Path, log: Path) -> float:
    """Doubles until the log covers the median lifetime, and gives the epochs in a second."""
    log.unlink(missing_ok=True)
    with start(bench, folder, *DOUBLING, "--log", log.name) as run:
        assert run.stderr
        for message in run.stderr:
            if "with a score of" not in message:
                continue
            for line in map(json.loads, log.read_text().split("\n")[:-1]):
                if "score" in line and line["work"] >= EPOCHS:
                    run.terminate()
                    run.communicate()
                    return float(line["work_rate"])
    sys.exit("bench: the first run of fastText ended by itself")


def accuracy(bench: Bench, folder: Path, lifetime: float, options: list[str]) -> float:
    with start(bench, folder, *options, "--deadline", f"{lifetime:.3f}") as run:
        summary, messages = run.communicate()
    if run.returncode > 1:
        sys.exit(f"bench: {messages}")
    score = json.loads(summary)["score"] if summary else None
    return float(score["value"]) if score else 0


def training(bench: Bench) -> None:
    folder = bench.build / "bench" / "training"
    folder.mkdir(parents=True, exist_ok=True)
    subprocess.run([sys.executable, TOPICS], cwd=folder, check=True)
    log = folder / "earlier.jsonl"
    middle = math.log(EPOCHS / teach(bench, folder, log))
    plan = [f"lognormal({middle:.3f},{SIGMA})", "--first", f"{math.exp(middle) / 8:.3f}",
            "--margin", "5%", "--quality", log.name]
    schedules = [DOUBLING, plan, [*plan, "--robustness", "8"]]
    rounds = []
    for index in range(bench.repeats):
        share = (index + 0.5) / bench.repeats
        lifetime = math.exp(statistics.NormalDist(middle, SIGMA).inv_cdf(share))
        rounds.append([accuracy(bench, folder, lifetime, options) for options in schedules])
        print(f"stopped after {lifetime:.1f} s: {rounds[-1]}", file=sys.stderr)
    theirs, *planned = (statistics.fmean(column) for column in zip(*rounds))
    for robustness, ours in zip((4, 8), planned):
        row(f"fastText's mean accuracy in {bench.repeats} interrupted runs, R = {robustness}",
            "doubling", f"{ours:.3f}", f"{theirs:.3f}", ours / theirs if theirs else math.inf,
            math.inf)
