"""sweep: its grids and its formats."""

import csv
import io
import math
import os
import pty
import select
import subprocess
import unittest
from fractions import Fraction
from xml.etree import ElementTree

from by_hand import FormulaTest, over
from command import consched, printed, result


def grid(*ranges):
    return [tuple(row["at"].values()) for row in result("sweep", "1", *over(*ranges))["rows"]]


class Grids(FormulaTest):
    def test_the_points_are_exact(self):
        for ranges, points in [
            (["x=0.1..0.3:0.1"], ["0.1", "0.2", "0.3"]),
            (["x=5..12:5"], ["5", "10"]),
            (["x=1..0:-1/3"], ["1", "2/3", "1/3", "0"]),
            (["x=int(-1.5..1)"], ["-1", "0", "1"]),
            (["x=4, 1min, 2^(1/2)"], ["4", "60", "2^(1/2)"]),
            (["x=1h..2h:1h"], ["3600", "7200"]),
            (["a=1,2", "b=7,8"], ["1 7", "1 8", "2 7", "2 8"]),
            (["b=int(a..2)", "a=1,2,3"], ["1 1", "1 2", "2 2"]),
        ]:
            self.assertEqual([" ".join(point) for point in grid(*ranges)], points)

    def test_the_largest_grid(self):
        rows = printed("sweep", "x*y", *over("x=int(1..1000)", "y=int(1..100)")).splitlines()[1:]
        self.assertEqual(sum(int(row.split()[2]) for row in rows), 500500 * 5050)

    def test_robustness_buys_consistency(self):
        # Far from the first contract, one time has the smaller root of x^2 - rx + r.
        table = result("sweep", "plan(points(1e30), first=1, robustness=r)", "--for", "r=5..8:1")
        for row, r in zip(table["rows"], range(5, 9), strict=True):
            self.assert_encloses(row["values"][0], (r - math.sqrt(r * r - 4 * r)) / 2, 1e-6)


class Formats(FormulaTest):
    WORDS = [
        "sweep",
        "mean(uniform(x, 1))",
        "ratio=evaluate(points(x), contracts=0.5)",
        "ln(x)",
        "--for",
        "x=1/3..1:1/3",
    ]

    def test_csv_is_plain_numbers_under_plain_names(self):
        done = consched(*self.WORDS, "--format", "csv")
        head, *rows = [line.split(",") for line in done.stdout.splitlines()]
        self.assertEqual(
            head,
            ["x"]
            + [name + end for name in ("f1", "ratio", "f3") for end in ("", "_lower", "_upper")],
        )
        self.assertEqual([rows[0][4:7], rows[2][1:4]], [["inf"] * 3, ["nan"] * 3])
        self.assertAlmostEqual(float(rows[0][0]), 1 / 3, 14)
        self.assertLess(Fraction(rows[0][2]), Fraction(2, 3))
        self.assertGreater(Fraction(rows[0][3]), Fraction(2, 3))
        self.assertAlmostEqual(float(rows[1][7]), math.log(2 / 3), 14)
        self.assertIn("undefined at 1 of 3 points, as at x = 1", done.stderr)

    def test_advice_in_csv_is_quoted(self):
        text = printed("sweep", "mean(A)", "--for", "A=points(1,3),uniform(0,8)", "--format", "csv")
        self.assertEqual(
            [row[:2] for row in csv.reader(io.StringIO(text))][1:],
            [["points(1,3)", "2"], ["uniform(0,8)", "4"]],
        )

    def test_json_and_text(self):
        table = result(*self.WORDS)
        self.assertEqual(table["formulas"][2], {"name": "f3", "formula": "ln(x)"})
        self.assertEqual(
            [value and value["exact"] for value in table["rows"][2]["values"]], [None, "2", "0"]
        )
        lines = printed(*self.WORDS).splitlines()
        self.assertEqual(lines[1].split(), ["1/3", "0.666666...", "unbounded", "-1.09861..."])
        self.assertEqual(lines[3].split(), ["1", "undefined", "2", "0"])

    def test_columns_cannot_share_a_name(self):
        self.assert_refusal(["sweep", "x=1", "--for", "x=1"], "two columns")

    def test_a_plot_shows_formulas_as_they_were_written(self):
        formula = "evaluate(points(3), finish_at=2^n*sqrt(4)*lambda)"
        words = ["sweep", formula, "n - 1", *over("n=1,2", "lambda=1..2:0.1")]
        svg = printed(*words, "--format", "svg")
        texts = [
            "".join(text.itertext()).strip()
            for text in ElementTree.fromstring(svg).findall(".//{*}text")
        ]
        for label in f"{formula}, n = 2", "n - 1, n = 1", "lambda":
            self.assertIn(label, texts)
        self.assertIn("n - 1", printed(*words, "--plot", self.folder / "a.svg"))
        self.assertEqual((self.folder / "a.svg").read_text(), svg)

    def test_a_plot_leaves_out_what_has_no_value(self):
        ElementTree.fromstring(printed(*self.WORDS, "--format", "svg"))

    def test_what_makes_no_plot(self):
        self.assert_refusal(["sweep", "1", "--format", "svg"], "ranges over numbers")
        self.assert_refusal(["sweep", "1", "--plot", "a.png"], ".svg")
        self.assert_refusal(
            ["sweep", "1", *over("a=int(1..25)", "b=int(1..25)"), "--format", "svg"], "limit of 24"
        )


class Progress(FormulaTest):
    def test_a_terminal_sees_it(self):
        for words, label in [
            (["sweep", "plan(normal(500, s))", "--for", "s=int(1..99999)"], b"sweeping"),
            (["attack", "plan(A) <= 3", "--for", "A=atoms(3)", "--effort", "deep"], b"attacking"),
        ]:
            ours, theirs = pty.openpty()
            with subprocess.Popen(
                [os.environ["CONSCHED"], *words], stderr=theirs, stdout=subprocess.DEVNULL
            ) as process:
                shown = b""
                while b"%" not in shown and select.select([ours], [], [], 60)[0]:
                    shown += os.read(ours, 100)
                process.kill()
            os.close(ours)
            os.close(theirs)
            self.assertIn(label, shown)


if __name__ == "__main__":
    unittest.main()
