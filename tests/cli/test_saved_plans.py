"""A plan survives being copied or saved, and evaluate judges any schedule. The expected values come
from a simulation of the contracts in Python's fractions."""

import json
import random
import re
import shlex
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

from command import consched, printed, result
from test_planning import exact

RELEASES = Path(__file__).resolve().parents[1] / "compatibility"
PLANS = [("points(3)",), ("points(22/7,1e-9)",), ("points(3,5,7)", "--portfolio", 7),
         ("points(3,5,7)", "--portfolio", 7, "--margin", "3%"), ("normal(500,25)",),
         ("points(5)", "--first", 1), ("points(1h,2h:3)", "--first", "1min", "--robustness", 5),
         ("lognormal(3,0.25)", "--first", 2, "--margin", "1%")]
FIGURES = ("consistency", "robustness", "before_first_finish", "contracts")


def profit(contracts, problems, time):
    return min(max([c["length"] for c in contracts if c["finish"] <= time and c["problem"] == p],
                   default=0) for p in range(1, problems + 1))


def continued(plan, rounds):
    """The contracts with so many rounds of round robin after them."""
    contracts = list(plan["contracts"])
    teams = Fraction(plan["processors"], plan["problems"]).numerator
    for _ in range(rounds):
        finish = max(c["finish"] for c in contracts) * plan["round_robin_base"]
        for _ in range(plan["processors"] // teams):
            (start, processor), (_, problem) = (
                min((max([c["finish"] for c in contracts if c[kind] == i], default=0), i)
                    for i in range(1, plan[kind + "s"] + 1)) for kind in ("processor", "problem"))
            contracts.append({"length": finish - start, "finish": finish, "processor": processor,
                              "problem": problem})
    return contracts


def any_list(draw):
    processors, problems = draw.randint(1, 4), draw.randint(1, 3)
    free, contracts = [0] * processors, []
    for i in range(draw.randint(problems, 9)):
        processor, length = draw.randrange(processors), draw.randint(1, 9)
        free[processor] += length + draw.choice([0, 0, 1, 4])
        contracts.append({"length": length, "finish": free[processor], "processor": processor + 1,
                          "problem": i + 1 if i < problems else draw.randint(1, problems)})
    return {"processors": processors, "problems": problems, "contracts": contracts}


class SavedPlans(unittest.TestCase):
    def setUp(self):
        self.file = Path(self.enterContext(tempfile.TemporaryDirectory()), "plan.json")

    def save(self, plan):
        self.file.write_text(json.dumps(plan, default=str))
        return self.file

    def assert_same(self, plan, judged):
        self.assertEqual({name: plan[name] for name in FIGURES},
                         {name: judged[name] for name in FIGURES})

    def test_a_saved_plan_has_the_same_figures_whatever_its_digits(self):
        for words in PLANS:
            with self.subTest(words):
                saved = self.save(result("plan", *words, "--digits", 2))
                judged = result("evaluate", words[0], "--plan", saved)
                self.assert_same(result("plan", *words), judged)
                self.assert_same(judged, result("evaluate", words[0], "--plan", "-",
                                                input=json.dumps(judged)))

    def test_the_text_ends_with_the_options_that_name_the_schedule(self):
        for words in PLANS:
            with self.subTest(words):
                options = shlex.split(printed("plan", *words).splitlines()[-1])
                self.assert_same(result("plan", *words), result("evaluate", words[0], *options))
        self.assertIn("--plan", printed("plan", "points(1e30)", "--first", 1).splitlines()[-1])

    def test_what_is_shortened_is_never_late(self):
        draw = random.Random(1)
        for _ in range(25):
            time = Fraction(draw.randint(20, 9999), draw.randint(1, 19))
            advice = f"points({time})"
            plan = result("plan", advice)
            for option, field in ("--lambda", "lambda"), ("--finish-at", "phase"):
                copied = result("evaluate", advice, option, plan["schedule"][field]["value"])
                self.assertAlmostEqual(copied["consistency"]["value"], 2, 12)
            text = printed("plan", advice)
            self.assertNotRegex(text, r"lambda [\d.]+\.\.\.")
            plan = result("plan", advice, "--first", 1)
            shown = re.findall(r"^  (\d[\d.]*?)\.* ", printed("plan", advice, "--first", 1), re.M)
            for lengths in [c["length"]["value"] for c in plan["contracts"]], shown:
                copied = result("evaluate", advice, "--contracts", ",".join(map(str, lengths)))
                self.assertAlmostEqual(copied["consistency"]["value"],
                                       plan["consistency"]["value"], 9)

    def test_plans_of_earlier_releases_open(self):
        opened = 0
        for saved in RELEASES.glob("*/*.json"):
            old = json.loads(saved.read_text())
            line = re.search(rf"^{saved.stem} +\w+ ('points.*?')",
                             (saved.parent / "commands.txt").read_text(), re.M)
            if "contracts" in old and line:
                judged = result("evaluate", line[1].strip("'"), "--plan", saved,
                                "--objective", old["objective"])
                for name in "consistency", "robustness":
                    self.assertEqual(old[name] and old[name]["lower"],
                                     judged[name] and judged[name]["lower"], saved)
                opened += 1
        self.assertGreater(opened, 12)

    def test_a_list_is_continued_within_its_robustness(self):
        # After 1 and 3 come 6, 12, 24 and 48, which ends at 94.
        judged = result("evaluate", "points(100)", "--contracts", "1,3", "--robustness", 4)
        self.assertEqual(exact(judged["consistency"]), Fraction(100, 48))
        done = consched("evaluate", "points(100)", "--contracts", "1,4", "--robustness", 4)
        self.assertIn("cannot go on for ever", done.stderr)

    def test_another_base(self):
        # The finishes are 3, 9 and 27, after lengths of 2, 6 and 18.
        judged = result("evaluate", "points(3,10,26)", "--finish-at", 9, "--base", 3)
        self.assertEqual(exact(judged["robustness"]), Fraction(9, 2))
        self.assertEqual(exact(judged["consistency"]), Fraction(39, 14))
        judged = result("evaluate", "uniform(3,27)", "--finish-at", 9, "--base", 3)
        self.assertEqual(exact(judged["consistency"]), Fraction(15, 5))
        # Σ (4t/9)·P(z ≥ t) over t = 3^i, where the chance is 1 up to 1 and then 1/t².
        judged = result("evaluate", "pareto(2,1)", "--lambda", 0, "--base", 3)
        self.assertEqual(exact(judged["consistency"]), 2 / (Fraction(4, 9) * 2))

    def test_numbers_with_powers(self):
        judged = result("evaluate", "points(3)", "--finish-at", "2^(1/3)",
                        "--max-consistency", "3*2^(-1/3)", "--max-robustness", "2^2")
        self.assertEqual(judged["consistency"]["value"], judged["limits"][0]["limit"]["value"])
        self.assertEqual(exact(judged["schedule"]["lambda"]), Fraction(2, 3))
        self.assertIn("irrational", consched("plan", "points(3)", "--first", "2^(1/3)").stderr)
        self.assertIn("ambiguous", consched("evaluate", "points(3)", "--finish-at", "2^1/3").stderr)

    def test_the_chance_of_no_result_can_be_limited(self):
        words = "evaluate", "points(1,3,5,7)", "--contracts", "2,3", "--max-no-result"
        self.assertEqual(exact(result(*words, "25%")["before_first_finish"]), Fraction(1, 4))
        self.assertFalse(result(*words, "0.2", status=1)["limits"][0]["met"])

    def test_any_list_on_any_platform_agrees_with_a_simulation(self):
        draw = random.Random(2)
        for _ in range(150):
            plan = any_list(draw)
            contracts, problems = plan["contracts"], plan["problems"]
            if draw.random() < 0.5:
                plan["round_robin_base"] = Fraction(draw.randint(5, 12), 4)
                contracts = continued(plan, 45)
            times = [draw.randint(1, 90) for _ in range(4)]
            with self.subTest(plan=plan, times=times):
                judged = result("evaluate", f"points({','.join(map(str, times))})",
                                "--plan", self.save(plan))
                earned = sum(profit(contracts, problems, time) for time in times)
                self.assertEqual(judged["consistency"] and exact(judged["consistency"]),
                                 Fraction(sum(times), earned) if earned else None)
                steps = [(t, p) for t in sorted({c["finish"] for c in contracts})
                         if (p := profit(contracts, problems, t))]
                ratios = [Fraction(t) / p for (t, _), (_, p) in zip(steps, steps[:1] + steps)]
                self.assertEqual(exact(judged["robustness"]), max(ratios))

    def test_round_robin_under_advice_without_an_end(self):
        draw = random.Random(3)
        for _ in range(8):
            plan = any_list(draw) | {"round_robin_base": Fraction(3, 2)}
            contracts = continued(plan, 80)
            steps = [(t, profit(contracts, plan["problems"], t))
                     for t in sorted({c["finish"] for c in contracts})]
            for advice, mean, chance in (("exponential(40)", 40, lambda t: 2.718281828459045 **
                                          max(-t / 40, -700)),
                                         ("pareto(3,20)", 30, lambda t: min(20 / t, 1) ** 3)):
                earned = sum((p - before) * chance(t)
                             for (t, p), (_, before) in zip(steps, [(0, 0)] + steps))
                judged = result("evaluate", advice, "--plan", self.save(plan))
                self.assertAlmostEqual(judged["consistency"]["value"] * earned / mean, 1, 11)

    def test_geometric_schedules_on_several_processors_have_the_known_values(self):
        for processors, problems, value in (2, 1, 1.68284781577707), (3, 2, 2.52848517363134):
            judged = result("evaluate", "normal(500,25)", "--finish-at", 450,
                            "--processors", processors, "--problems", problems)
            self.assertAlmostEqual(judged["consistency"]["value"], value, 13)

    def test_a_list_is_dealt_to_the_processor_that_is_free_first(self):
        judged = result("evaluate", "points(7)", "--contracts", "1,2,4,5", "--processors", 2)
        self.assertEqual([(c["processor"], c["finish"]["value"]) for c in judged["contracts"]],
                         [(1, 1), (2, 2), (1, 5), (2, 7)])

    def test_a_file_that_is_no_plan_is_refused_with_the_cause(self):
        good = {"length": 2, "finish": 2}
        for content, cause in (
                ({"contracts": [good, {"length": 2, "finish": 3}]}, "overlap on processor 1"),
                ({"contracts": [{"length": 2, "finish": 1}]}, "before time 0"),
                ({"contracts": [good | {"processor": 2}]}, "processor 2"),
                ({"contracts": [good], "problems": 2}, "problem 2 has no contract"),
                ({"contracts": [good], "processors": 0.5}, "whole number"),
                ({"contracts": [{"length": {"exact": None}, "finish": 1}]}, "contract 1: 'length'"),
                ({"contracts": [{"length": "1/0", "finish": 1}]}, "contract 1"),
                ({"contracts": [{"length": 1, "finish": 2}], "robustness_limit": 4},
                 "back to back"),
                ({"contracts": []}, "no contract"), ({"schema": 2}, "later version"),
                ([1], "no schedule"),
                (result("distance", "points(1)", "points(2)"), "no schedule")):
            done = consched("evaluate", "points(3)", "--plan", self.save(content))
            self.assertEqual(done.returncode, 2, content)
            self.assertIn(cause, done.stderr)
        self.file.write_text(printed("plan", "points(3)"))
        for path, cause in (self.file, "--format json"), (self.file.parent, "directory"):
            self.assertIn(cause, consched("evaluate", "points(3)", "--plan", path).stderr)


if __name__ == "__main__":
    unittest.main()
