"""attack: its verdicts, its counterexamples, and a file of conjectures."""

import json
import os
import subprocess
import unittest
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

from by_hand import FormulaTest, atoms_in, best, best_of_portfolio, over
from command import consched, printed, result

STATUS = {"not_refuted": 0, "refuted": 1, "undecided": 3}


class AttackTest(FormulaTest):
    def attack(self, verdict, inequality, *ranges, effort="quick"):
        """Its JSON. The replay must come to the same."""
        found = result(
            "attack", "--effort", effort, *over(*ranges), " " + inequality, status=STATUS[verdict]
        )
        self.assertEqual(found["verdict"], verdict)
        path = f"{Path(os.environ['CONSCHED']).parent}{os.pathsep}{os.environ['PATH']}"
        again = subprocess.run(
            found["replay"] + " --format json",
            shell=True,
            text=True,
            capture_output=True,
            env={**os.environ, "PATH": path},
        )
        self.assertEqual(again.returncode, STATUS[verdict], again.stderr)
        for field in "at", "left", "right":
            self.assertEqual(json.loads(again.stdout)[field], found[field])
        return found


class Verdicts(AttackTest):
    def test_uniform_advice_is_not_always_below_2_6(self):
        found = self.attack("refuted", "plan(uniform(1, b)) <= 2.6", "b=1.1..100", effort="full")
        self.assertEqual(found["at"], {"b": "2"})
        self.assert_encloses(found["left"], Fraction(8, 3))

    def test_sixteen_schedules_are_not_within_one_percent(self):
        found = self.attack(
            "refuted",
            "plan(A, portfolio=n) <= 1.01 * plan(A)",
            "A=atoms(3)",
            "n=int(16..64)",
            effort="full",
        )
        atoms, size = atoms_in(found["at"]["A"]), int(found["at"]["n"])
        self.assertEqual((len(atoms), size), (1, 16))
        self.assertGreater(best_of_portfolio(atoms, size), 1.01 * best(atoms))

    def test_small_numbers_where_they_do(self):
        for inequality, ranges, at in [
            ("x <= 737.2", ["x=1..1e6"], {"x": "738"}),
            ("-x < 0", ["x=-5..5"], {"x": "0"}),
            ("n^2 <= 1e6 + n", ["n=int(1..1e9)"], {"n": "1001"}),
            ("(3*x - 1)^2 > 0", ["x=0..1"], {"x": "1/3"}),
            ("(x - 0.4)*(x - 0.6) >= 0", ["x=0..100"], {"x": "0.5"}),
            ("x <= 50", ["x=5..200:7"], {"x": "54"}),
            ("plan(A) < 2", ["A=atoms(5, 10..20)"], {"A": "points(10)"}),
        ]:
            self.assertEqual(self.attack("refuted", inequality, *ranges)["at"], at)

    def test_narrow_and_distant_regions_are_found(self):
        for inequality, ranges in [
            ("(x - 61.803)^2 + (y - 0.27)^2 >= 1e-6", ["x=0..100", "y=-1..1"]),
            ("sqrt(x) <= 1000*x", ["x=0..1"]),
            ("x < 99.123", ["x=1..99.123"]),
            ("mean(A) <= 900*plan(A)/2", ["A=atoms(3)"]),
        ]:
            self.attack("refuted", inequality, *ranges, effort="full")

    def test_a_tight_size_does_not_hide_a_failing_one(self):
        found = self.attack(
            "refuted", "plan(A) <= min(2*k, 2.52)", "A=atoms(k)", "k=int(1..4)", effort="full"
        )
        self.assertGreater(best(atoms_in(found["at"]["A"])), Fraction("2.52"))

    def test_values_stay_in_their_ranges(self):
        self.attack("not_refuted", "a <= b", "b=a..20", "a=1..10")
        self.attack("not_refuted", "abs(mean(A) - 4) <= 1", "A=atoms(3, 3..5)")
        self.attack("not_refuted", "n = floor(n)", "n=int(0.5..1e7)")
        found = self.attack("refuted", "b - a <= 8.5", "a=3..10", "b=a..a^2")
        self.assertLessEqual(Fraction(found["at"]["b"]), Fraction(found["at"]["a"]) ** 2)

    def test_the_closest_margin(self):
        found = self.attack("not_refuted", "x*(7 - x) <= 13", "x=0..10")
        self.assertEqual((found["at"], found["margin"]["exact"]), ({"x": "3.5"}, "3/4"))
        text = printed("attack", "x*(7 - x) <= 13", "--for", "x=0..10", "--effort", "quick")
        self.assertIn("no counterexample found", text)
        self.assertNotIn("hold", text)

    def test_ties_are_decided_exactly_or_not_at_all(self):
        for verdict, inequality in [
            ("not_refuted", "sqrt(8) <= 2*sqrt(2)"),
            ("refuted", "sqrt(8) < 2*sqrt(2)"),
            ("not_refuted", "0.1 + 0.2 = 0.3"),
            ("refuted", "ln(2) == 0.6931471805599453"),
            ("refuted", "ln(4) >= 2*ln(2) + 1e-200"),
            ("undecided", "ln(4) <= 2*ln(2)"),
            ("undecided", "plan(uniform(1, 2)) >= 8/3"),
        ]:
            self.attack(verdict, inequality)

    def test_a_loose_search_refutes_nothing(self):
        # The plan that this gap allows is worse than the bound, but the best one is not.
        advice = "normal(500,25)"
        rough, fine = (
            result("plan", advice, "--first", 1, "--gap", gap)["consistency"]["value"]
            for gap in (0.5, 1e-4)
        )
        self.assertGreater(rough, fine)
        self.attack("undecided", f"plan({advice}, first=1, gap=0.5) <= {(rough + fine) / 2}")

    def test_an_unbounded_ratio_refutes(self):
        found = self.attack("refuted", "evaluate(points(x), contracts=[2,4]) <= 1e9", "x=1..5")
        self.assertEqual((found["at"], found["left"]["lower"]), ({"x": "1"}, "inf"))

    def test_undefined_points_are_counted(self):
        found = self.attack("not_refuted", "mean(uniform(a, b)) < b", "a=int(1..9)", "b=int(1..9)")
        self.assertEqual((found["tried"], found["skipped"], found["exhaustive"]), (81, 45, True))
        self.assert_refusal(
            ["attack", "plan(uniform(a, 2)) <= 3", "--for", "a=3..9"],
            "nothing was left to try",
            "a = 3",
            "upper end",
        )
        self.assert_refusal(["attack", "a <= b", *over("a=5..6", "b=a..1")], "nothing was left")

    def test_lists_of_advice_and_files(self):
        log = self.file("it's $HOME.csv", "3\n5\n7\n")
        found = self.attack("refuted", "plan(A) <= 2.3", f'A=points(1), "{log}", uniform(1,2)')
        self.assertEqual(found["left"]["exact"], "12/5")

    def test_the_seed_alone_decides(self):
        words = ["attack", "plan(A) <= 2.6", "--for", "A=atoms(3)", "--effort", "quick"]
        self.assertEqual(printed(*words, "--seed", 5), printed(*words, "--seed", 5))
        self.assertNotEqual(printed(*words, "--seed", 5), printed(*words, "--seed", 6))

    def test_what_is_no_inequality(self):
        for text, cause in [
            ("plan(points(1))", "expected <=, <, >=, > or ="),
            ("1 < 2 < 3", "character 7"),
            ("absent.txt", "no such file"),
        ]:
            self.assert_refusal(["attack", text], cause)


class Files(AttackTest):
    CONJECTURES = """\
# Comments and blank lines are left out.

one time & more: plan(A) <= 2
  for A=atoms(1)
two times: plan(A)   # a line may go on
    <= 2.3
for A=atoms(2)
tie: ln(4) <= 2*ln(2)
"""

    def test_every_conjecture_is_reported(self):
        words = ["attack", self.file("c.txt", self.CONJECTURES), "--effort", "quick"]
        found = result(*words, status=1)
        self.assertEqual(found["verdict"], "refuted")
        self.assertEqual(
            [(one["name"], one["verdict"]) for one in found["conjectures"]],
            [("one time & more", "not_refuted"), ("two times", "refuted"), ("tie", "undecided")],
        )
        suite = ElementTree.fromstring(printed(*words, "--format", "junit", status=1))[0]
        self.assertEqual(
            [suite.get(count) for count in ("tests", "failures", "errors")], list("311")
        )
        cases = suite.findall("testcase")
        self.assertEqual([case[0].tag for case in cases], ["system-out", "failure", "error"])
        self.assertIn(found["conjectures"][1]["replay"], cases[1][0].text)

    def test_the_status_is_the_worst(self):
        self.assertEqual(consched("attack", "-", input="a: 1 < 2\r\nb: 2 < 3\r\n").returncode, 0)
        self.assertEqual(consched("attack", "-", input="a: 1 < 2\nb: ln(2) = ln(2)").returncode, 3)

    def test_mistakes_name_their_line(self):
        for text, causes in [
            ("a: 1 < 2\n\nb: 1 <\n", ["line 3", "the end"]),
            ("# a\n", ["no conj"]),
            ("a: 1 < 2\na: 1 < 3", ["line 2", "twice"]),
            ("1 < 2", ["NAME:"]),
            ("a: 1 < 2\nb: x < 1\n for y=1", ["line 2", "unknown variable"]),
        ]:
            self.assert_refusal(["attack", self.file("c.txt", text)], *causes)
        self.assert_refusal(["attack", self.folder / "c.txt", "--for", "x=1"], "--for")


if __name__ == "__main__":
    unittest.main()
