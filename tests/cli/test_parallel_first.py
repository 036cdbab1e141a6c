"""plan --first on several processors and problems, against a simulation of what it prints."""

import json
import os
import random
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

from command import consched, printed, result
from test_planning import exact

DRAW = random.Random(3)
TIMES = [Fraction(round(DRAW.lognormvariate(6, 1.2) + 20)) for _ in range(60)]
LOG = f"points({','.join(map(str, TIMES))})"


class Run:
    """The printed contracts, and then round robin as the manual describes it."""

    def __init__(self, plan, rounds=40):
        self.free = [Fraction(0)] * plan["processors"]
        self.served = [Fraction(0)] * plan["problems"]
        self.longest = list(self.served)
        self.steps = {}
        self.lengths = []
        for contract in plan["contracts"]:
            self.add(contract["processor"] - 1, contract["problem"] - 1,
                     exact(contract["length"]), exact(contract["finish"]))
        teams = len(self.free) // Fraction(len(self.free), len(self.served)).numerator
        for _ in range(rounds):
            finish = max(self.free) * exact(plan["round_robin_base"])
            for _ in range(teams):
                processor = self.free.index(min(self.free))
                self.add(processor, self.served.index(min(self.served)),
                         finish - self.free[processor], finish)

    def add(self, processor, problem, length, finish):
        if finish - length < self.free[processor] or finish < max(self.free):
            raise AssertionError(f"the contract that finishes at {finish} overlaps another")
        self.free[processor] = self.served[problem] = finish
        self.longest[problem] = max(self.longest[problem], length)
        self.lengths.append(length)
        if min(self.longest) > 0:
            self.steps[finish] = min(self.longest)

    def profit(self, time):
        return max([0] + [profit for finish, profit in self.steps.items() if finish <= time])

    def robustness(self):
        return max(end / profit for end, profit in zip(list(self.steps)[1:], self.steps.values()))


def on(processors, problems=1):
    return ["--processors", processors, "--problems", problems]


class ParallelFirst(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def test_the_figures_are_those_of_the_whole_schedule(self):
        for m, n, least in [(2, 1, "2.599"), (1, 2, "6.75"), (6, 4, "3.071")]:
            with self.subTest(processors=m, problems=n):
                plan = result("plan", LOG, "--first", 10, *on(m, n))
                run = Run(plan)
                self.assertEqual(exact(plan["robustness_limit"]), Fraction(least))
                self.assertLessEqual(min(run.steps), 10)
                self.assertEqual(run.robustness(), exact(plan["robustness"]))
                self.assertLessEqual(run.robustness(), Fraction(least))
                consistency = exact(plan["consistency"])
                self.assertEqual(consistency, sum(TIMES) / sum(map(run.profit, TIMES)))
                geometric = result("plan", LOG, *on(m, n))["consistency"]
                self.assertLess(consistency, Fraction(geometric["lower"]))

    def test_one_processor_keeps_the_robustness_while_the_others_aim(self):
        words = ["plan", "points(100,110)", "--first", 1, "--robustness", 5, *on(3)]
        plan = result(*words)
        self.assertEqual((exact(plan["consistency"]), exact(plan["optimality_gap"])), (1, 0))
        self.assertRegex(printed(*words), "the best 5-robust schedule with a result for every")

    def test_a_wide_gap_is_said_and_fails_only_if_another_was_asked_for(self):
        words = ["plan", "normal(500,25)", "--first", 10, *on(2)]
        text = printed(*words)
        self.assertRegex(text, r"the best found .*another may be better by a relative 0\.3")
        core = min(os.sched_getaffinity(0))
        self.assertEqual(text, printed(*words, "--gap", "0.01", status=3,
                                       preexec_fn=lambda: os.sched_setaffinity(0, [core])))

    def test_a_saved_plan_is_judged_alike(self):
        for platform in [on(3, 2), on(2, 2)]:
            options = ["--elapsed", 15, "--tolerance", "1%"]
            plan = result("plan", LOG, "--first", 10, "--robustness", 5, "--margin", "1%",
                          *options, *platform)
            again = result("evaluate", LOG, "--plan", "-", *options, input=json.dumps(plan))
            for field in ["contracts", "consistency", "robustness", "worst_within_tolerance"]:
                self.assertEqual(again[field], plan[field])

    def test_a_tolerance_is_planned_for(self):
        words = ["points(100,300)", "--tolerance", "2%"]
        options = ["--first", 10, "--robustness", 4, *on(2)]
        plain = printed("plan", words[0], *options, "--format", "json")
        judged = result("evaluate", *words, "--plan", "-", input=plain)
        planned = result("plan", *words, *options)
        self.assertLess(exact(planned["worst_within_tolerance"]) * Fraction(11, 10),
                        exact(judged["worst_within_tolerance"]))

    def test_quality_and_overhead(self):
        curve = self.folder / "curve.csv"
        curve.write_text("budget,quality\n0,0\n100,0.8\n400,1\n")

        def quality(length):
            budget = min(max(length - 4, 0), 400)
            return min(Fraction(budget) / 125, Fraction(4, 5) + Fraction(budget - 100) / 1500)

        plan = result("plan", LOG, "--first", 10, "--robustness", 4, "--quality", curve,
                      "--overhead", 4, *on(3, 2))
        run = Run(plan)
        self.assertGreaterEqual(min(run.lengths), 8)
        self.assertEqual(exact(plan["expected_quality"]),
                         sum(quality(run.profit(time)) for time in TIMES) / len(TIMES))
        perfect = sum(map(quality, TIMES)) / len(TIMES)
        self.assertTrue(perfect <= exact(plan["quality_bound"]) < perfect + Fraction(1, 10**15))

    def test_a_large_platform(self):
        plan = result("plan", "points(100,150,400)", "--first", 50, *on(101, 40))
        run = Run(plan, rounds=150)
        self.assertEqual(run.robustness(), exact(plan["robustness"]))
        self.assertEqual(exact(plan["consistency"]), 650 / sum(map(run.profit, [100, 150, 400])))

    def test_what_cannot_be_is_refused_with_its_reason(self):
        for words, reason in [
            ([*on(2), "--robustness", "2.598"], r"at least 2\.598076.*2\.599 would do"),
            ([*on(1, 3), "--overhead", 2], "must run 3 contracts"),
            ([*on(2), "--tolerance", "100%"], "its mean or more"),
            ([*on(2), "--objective", "average"], "not for average"),
            ([*on(2), "--robustness", "2e6"], "at most 1e6"),
        ]:
            done = consched("plan", "points(100)", "--first", 10, *words)
            self.assertEqual(done.returncode, 2, words)
            self.assertRegex(done.stderr, reason)
        done = consched("plan", "points(100)", "--first", "1e-200", *on(2))
        self.assertRegex(done.stderr, "too many contracts")


if __name__ == "__main__":
    unittest.main()
