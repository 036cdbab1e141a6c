"""Measures whether --tolerance auto beats no tolerance on rows that neither plan saw.

The log's rows are split at random, again and again. Both plans are made from one part and scored on
the other. Prints a Markdown row for each size of the first part.
"""

import argparse
import json
import random
import statistics
import subprocess
from pathlib import Path
from typing import Any


def result(program: Path, words: list[str], times: list[str]) -> Any:
    done = subprocess.run([str(program), *words, "-", "--format", "json"], input="\n".join(times),
                          capture_output=True, text=True, check=True)
    return json.loads(done.stdout)


def unseen_score(program: Path, seen: list[str], unseen: list[str], *options: str) -> float:
    phase = result(program, ["plan", *options], seen)["schedule"]["phase"]["exact"]
    score = result(program, ["evaluate", "--finish-at", phase], unseen)["consistency"]
    return float(score["value"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the build folder")
    parser.add_argument("times", type=Path, help="a file with one time a line")
    parser.add_argument("--splits", type=int, default=20)
    arguments = parser.parse_args()
    program = arguments.build / "bin" / "consched"
    times = arguments.times.read_text().split()
    source = random.Random(1)
    # Some rows must be left to score on, so nine tenths stand for all.
    for size in (20, 100, len(times) * 9 // 10):
        pairs = []
        for _ in range(arguments.splits):
            source.shuffle(times)
            seen, unseen = times[:size], times[size:]
            pairs.append((unseen_score(program, seen, unseen),
                          unseen_score(program, seen, unseen, "--tolerance", "auto")))
        plain, auto = (statistics.mean(scores) for scores in zip(*pairs))
        better = sum(b < a for a, b in pairs)
        worse = sum(b > a for a, b in pairs)
        name = arguments.times.stem
        print(f"| {name} | {size} | {plain:.3f} | {auto:.3f} | {better} | {worse} |", flush=True)


if __name__ == "__main__":
    main()
