"""The consistency of discrete advice from its definition, and what the formulas' tests share."""

import re
import tempfile
import unittest
from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path
from typing import Any

from command import consched

Atoms = dict[Fraction, Fraction]


def atoms_in(expression: str) -> Atoms:
    items = [item.partition(":") for item in re.findall(r"[^(),]+", expression)[1:]]
    return {Fraction(time): Fraction(weight or 1) for time, _, weight in items}


def profit(finish: Fraction, time: Fraction) -> Fraction:
    while finish <= time:
        finish *= 2
    while finish > time:
        finish /= 2
    return finish / 2


def expected(atoms: Atoms, finish: Fraction) -> Fraction:
    mean = sum((weight * time for time, weight in atoms.items()), Fraction())
    return mean / sum(weight * profit(finish, time) for time, weight in atoms.items())


def best(atoms: Atoms) -> Fraction:
    return min(expected(atoms, finish) for finish in atoms)


def best_worst(atoms: Atoms) -> Fraction:
    return min(max(time / profit(finish, time) for time in atoms) for finish in atoms)


def best_of_portfolio(atoms: Atoms, size: int) -> Fraction:
    """To the precision of a float, since the finish times are irrational."""
    return min(expected(atoms, Fraction(2 ** (j / size))) for j in range(size))


def over(*ranges: str) -> list[str]:
    return [word for text in ranges for word in ("--for", text)]


class FormulaTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def file(self, name: str, text: str) -> Path:
        (self.folder / name).write_text(text)
        return self.folder / name

    def assert_encloses(self, number: Any, value: Fraction | float, slack: float = 0) -> None:
        self.assertLessEqual(Fraction(number["lower"]) - Fraction(slack), value, number)
        self.assertGreaterEqual(Fraction(number["upper"]) + Fraction(slack), value, number)

    def assert_refusal(self, words: Iterable[object], *causes: str) -> None:
        done = consched(*words)
        self.assertEqual((done.returncode, done.stdout), (2, ""), done.stderr)
        self.assertEqual(done.stderr.count("\n"), 1, done.stderr)
        for cause in causes:
            self.assertIn(cause, done.stderr)
