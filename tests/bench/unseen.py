"""Replays ways of planning on rows that they did not see, and prints a Markdown table.

The rows of a log are split at random, again and again. Each plan is made from one part, and scored
on the other.
"""

import argparse
import json
import random
import shlex
import statistics
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass
class Log:
    program: str
    header: list[str]
    rows: list[str]
    reading: list[str]

    def splits(self, seen: int, count: int) -> Iterator[tuple[list[str], list[str]]]:
        source = random.Random(1)
        for _ in range(count):
            rows = source.sample(self.rows, len(self.rows))
            yield rows[:seen], rows[seen:]

    def result(self, command: str, rows: list[str], *options: str) -> Any:
        words = [self.program, command, "-", *self.reading, *options, "--format=json"]
        done = subprocess.run(words, input="\n".join(self.header + rows), capture_output=True,
                              text=True, check=True)
        return json.loads(done.stdout)

    def judged(self, plan: Any, rows: list[str], *options: str) -> Any:
        with tempfile.NamedTemporaryFile("w") as saved:
            json.dump(plan, saved)
            saved.flush()
            return self.result("evaluate", rows, "--plan", saved.name, *options)


def read_log(program: str, path: Path, reading: list[str]) -> Log:
    """One row a line. The first line is a header if a column is asked for by its name."""
    lines = path.read_text().splitlines()
    start = int("--column" in reading and not reading[reading.index("--column") + 1].isdigit())
    return Log(program, lines[:start], lines[start:], reading)


def consistencies(log: Log, splits: int) -> None:
    ways: list[list[str]] = [[], ["--margin", "1%"], ["--tolerance", "auto"]]
    print("| Rows seen | No option | `--margin 1%` | `--tolerance auto` |\n|--:|--:|--:|--:|")
    for size in (size for size in (10, 20, 100) if size < len(log.rows)):
        scores = [[log.judged(log.result("plan", seen, *way), unseen)["consistency"]["value"]
                   for way in ways] for seen, unseen in log.splits(size, splits)]
        print(f"| {size} |", *(f"{statistics.mean(way):.3f} |" for way in zip(*scores)))


def qualities(log: Log, splits: int, curve: str, first: str) -> None:
    print("| Schedule | Expected quality | Chance of no result |\n|---|--:|--:|")
    scores: dict[str, list[tuple[float, float]]] = {}
    quality = ["--quality", curve]
    aims: dict[str, list[str]] = {"length": [], "quality": quality}
    for seen, unseen in log.splits(len(log.rows) // 2, splits):
        rivals = log.result("plan", seen, "--first", first, *quality)
        # The single budget gets the same margin as the plans.
        single = f"{0.99 * rivals['best_single_budget']['value']:.6f}"
        found = {"Plain doubling": log.result("evaluate", unseen, "--finish-at", "1", *quality),
                 "The best single budget": log.result("evaluate", unseen, "--contracts", single,
                                                      *quality)}
        for robustness in ("4", "8"):
            for aim, options in aims.items():
                plan = log.result("plan", seen, "--first", first, "--margin", "1%", "--robustness",
                                  robustness, *options)
                found[f"A plan for the {aim}, robustness {robustness}"] = log.judged(plan, unseen,
                                                                                     *quality)
        for name, result in found.items():
            scores.setdefault(name, []).append((result["expected_quality"]["value"],
                                                result["before_first_finish"]["value"]))
    for name, pairs in scores.items():
        mean, none = map(statistics.mean, zip(*pairs))
        print(f"| {name} | {mean:.3f} | {none:.1%} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the build folder")
    parser.add_argument("log", type=Path)
    parser.add_argument("--read", default="", help="the options that say how to read the log")
    parser.add_argument("--quality", help="a curve: compare expected qualities, on halves")
    parser.add_argument("--first", default="300", help="the first contract, with --quality")
    parser.add_argument("--splits", type=int, default=20)
    given = parser.parse_args()
    log = read_log(str(given.build / "bin" / "consched"), given.log, shlex.split(given.read))
    if given.quality:
        qualities(log, given.splits, given.quality, given.first)
    else:
        consistencies(log, given.splits)


if __name__ == "__main__":
    main()
