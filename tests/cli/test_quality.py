"""--quality and --overhead, against Python's fractions and an enumeration of schedules."""

import itertools
import math
import random
import statistics
import tempfile
import unittest
from fractions import Fraction as F
from pathlib import Path

from command import consched, printed, result
from test_margin import points
from test_planning import exact

SHAPES = {"concave": [(0, 0), (2, 5), (6, 8), (20, 9)],
          "S-shaped": [(0, 1), (4, F(11, 10)), (6, 3), (8, 9), (14, 10)],
          "steps": [(0, 0), (3, 0), (F(3001, 1000), 4), (9, 4), (F(9001, 1000), 10)],
          "level at the end": [(0, 0), (3, 2), (50, 2)],
          "a loss": [(0, 7), (3, 6), (5, 2), (12, F(-1, 2))]}


def quality(curve, budget):
    for (u, p), (v, q) in zip(curve, curve[1:]):
        if budget <= v:
            return p + (q - p) * F(max(budget, 0) - u) / (v - u)
    return F(curve[-1][1])


def expected(curve, lengths, times, overhead=0):
    finishes = list(itertools.accumulate(lengths))
    got = [max([0, *(x for x, end in zip(lengths, finishes) if end <= t)]) for t in times]
    return sum(quality(curve, x - overhead) for x in got) / len(times)


def lengths_of(plan):
    return [exact(contract["length"]) for contract in plan["contracts"]]


def whole_schedules(first, robustness, shortest, horizon, lengths=()):
    """The rising lists of whole lengths that end by the horizon, and can go on for ever."""
    finish = sum(lengths)
    if lengths and (finish * finish - robustness * finish * lengths[-1]
                    + robustness * lengths[-1] ** 2 <= 0 or finish <= 2 * lengths[-1]):
        yield lengths
    low, high = ((lengths[-1] + 1, robustness * lengths[-1] - finish) if lengths
                 else (max(shortest, 1), first))
    for length in range(low, min(high, horizon - finish) + 1):
        yield from whole_schedules(first, robustness, shortest, horizon, (*lengths, length))


class Case(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.draw = random.Random(self.id())

    def file(self, text, name="curve.csv"):
        (self.folder / name).write_text(text)
        return self.folder / name

    def curve(self, rows):
        return self.file("budget,quality\n" + "".join(f"{float(b)},{float(q)}\n" for b, q in rows))

    def refusal(self, *words):
        done = consched(*words)
        self.assertEqual(done.returncode, 2, done.stdout)
        return done.stderr


class Evaluating(Case):
    def test_known_answers(self):
        words = ["evaluate", "points(3,5,7)", "--contracts", "1,2,4", "--quality",
                 self.curve([(0, 0), (2, F(1, 2)), (4, F(3, 5))])]
        self.assertEqual(exact(result(*words)["expected_quality"]), F(8, 15))
        slowed = result(*words, "--overhead", 1)
        self.assertEqual(exact(slowed["expected_quality"]), F(7, 20))
        self.assertEqual([exact(c["budget"]) for c in slowed["contracts"]], [0, 1, 3])
        self.assertEqual(exact(slowed["consistency"]), 3)

    def test_every_kind_of_schedule_on_discrete_advice(self):
        powers = [F(2) ** i for i in range(-70, 9)]
        for name, curve in SHAPES.items():
            times, overhead = self.draw.sample(range(1, 90), 6), F(self.draw.randint(1, 5), 4)
            for named, lengths in [(["--contracts", "3,1,8,5"], [3, 1, 8, 5]),
                                   (["--contracts", "1,3", "--robustness", 4],
                                    [1, 3, 6, 12, 24, 48]),
                                   (["--finish-at", 3], [powers[0] * 3, *(3 * x for x in powers)])]:
                with self.subTest(name, named=named):
                    got = result("evaluate", points(times), *named, "--quality", self.curve(curve),
                                 "--overhead", overhead)
                    self.assertEqual(exact(got["expected_quality"]),
                                     expected(curve, lengths, times, overhead))

    def test_continuous_advice_is_enclosed(self):
        def survival(time):
            return 1 - statistics.NormalDist(2.5, 0.8).cdf(math.log(time))
        for name, curve in SHAPES.items():
            for named, base, overhead in [(["--finish-at", 5], 2, 0), (["--lambda", "1/3"], 2, 1),
                                          (["--finish-at", 5, "--base", 3], 3, 0.5)]:
                finish = 5 if "--finish-at" in named else 2 ** (2 / 3)
                ends = [finish * base ** i for i in range(-60, 30)]
                worths = [float(quality(curve, F(t * (1 - 1 / base) - overhead))) for t in ends]
                true = curve[0][1] + sum((q - p) * survival(t) for t, p, q in
                                         zip(ends, [curve[0][1], *worths], worths))
                got = result("evaluate", "lognormal(2.5,0.8)", *named, "--overhead", overhead,
                             "--quality", self.curve(curve))["expected_quality"]
                self.assertAlmostEqual(got["value"], true, 11, (name, named))
                self.assertLess(F(got["upper"]) - F(got["lower"]), 1e-25)

    def test_several_processors(self):
        # Two processors end 1, 2, 5 and 10; the time 7 gets the contract of 4, and 11 that of 8.
        got = result("evaluate", "points(7,11)", "--contracts", "1,2,4,8", "--processors", 2,
                     "--quality", self.curve(SHAPES["concave"]))
        self.assertEqual(exact(got["expected_quality"]),
                         (quality(SHAPES["concave"], 4) + quality(SHAPES["concave"], 8)) / 2)


class Planning(Case):
    def test_known_answers(self):
        line = self.curve([(0, 0), (1000, 1000)])
        for robustness, best in [(4, 65), (8, 70)]:
            words = ["plan", "points(100)", "--first", 30, "--overhead", 10, "--robustness",
                     robustness]
            plan = result(*words, "--quality", line)
            self.assertEqual(exact(plan["expected_quality"]), best)
            self.assertGreaterEqual(F(plan["quality_bound"]["lower"]), best)
            self.assertEqual(exact(result(*words)["consistency"]), F(100, best))

    def test_no_whole_schedule_beats_the_bound_or_the_plan(self):
        for (name, curve), _ in itertools.product(SHAPES.items(), range(4)):
            times = self.draw.sample(range(4, 34), self.draw.randint(1, 4))
            overhead, robustness = self.draw.randint(0, 1), self.draw.choice([4, 5, 8])
            first = self.draw.randint(2, 5)
            sign = -1 if name == "a loss" else 1
            with self.subTest(name, times=times, first=first, r=robustness, overhead=overhead):
                plan = result("plan", points(times), "--first", first, "--robustness", robustness,
                              "--overhead", overhead, "--quality", self.curve(curve))
                lengths = lengths_of(plan)
                own = expected(curve, lengths, times, overhead)
                self.assertEqual(exact(plan["expected_quality"]), own)
                self.assertTrue(2 * overhead <= lengths[0] <= first)
                self.assertLessEqual(exact(plan["robustness"]), robustness)
                best = max(sign * expected(curve, rival, times, overhead) for rival in
                           whole_schedules(first, robustness, 2 * overhead, max(times)))
                bound = sign * exact(plan["quality_bound"])
                self.assertGreaterEqual(bound, max(best, sign * own))
                self.assertLessEqual(bound - sign * own, abs(curve[-1][1] - curve[0][1]) / F(1000))

    def test_a_step_that_the_robustness_only_just_keeps_out_of_reach(self):
        # To finish by 12, a second contract needs a first of 1.5, which leaves it a budget of 10.
        curve = [(0, 0), (10, 1), (F(1000001, 100000), 3), (48, 12)]
        plan = result("plan", "points(12,12,12,194)", "--first", 7.5, "--robustness", 8,
                      "--overhead", 0.5, "--quality", self.curve(curve))
        self.assertEqual(exact(plan["expected_quality"]), F(3 * 1 + 12, 4))
        self.assertLessEqual(exact(plan["optimality_gap"]), F(1, 1000))

    def test_the_rivals(self):
        curve, times = SHAPES["S-shaped"], [3, 9, 10, 11, 30]
        plan = result("plan", points(times), "--first", 1, "--quality", self.curve(curve))
        doubling = [F(1, 2**40), *(F(2) ** i for i in range(-40, 6))]
        self.assertEqual(exact(plan["doubling_quality"]), expected(curve, doubling, times))
        best = max(times, key=lambda time: expected(curve, [time], times))
        self.assertEqual(exact(plan["best_single_budget"]), best)
        self.assertEqual(exact(plan["best_single_quality"]), expected(curve, [best], times))
        self.assertEqual(exact(plan["best_single_no_result"]), F(1, 5))
        hint = plan["with_more_robustness"]
        looser = result("plan", points(times), "--first", 1, "--quality", self.curve(curve),
                        "--robustness", exact(hint["robustness"]))
        self.assertGreaterEqual(exact(looser["quality_bound"]), exact(hint["expected_quality"]))
        self.assertGreater(exact(hint["expected_quality"]), exact(plan["quality_bound"]))

    def test_the_gap_on_continuous_advice(self):
        for name, curve in SHAPES.items():
            plan = result("plan", "lognormal(3,0.7)", "--first", 2, "--robustness", 5,
                          "--overhead", 0.25, "--quality", self.curve(curve))
            self.assertLessEqual(
                abs(plan["quality_bound"]["value"] - plan["expected_quality"]["value"]),
                abs(curve[-1][1] - curve[0][1]) / 1000, name)

    def test_censoring_elapsed_time_and_a_margin(self):
        # After 4 the times 10, 16 and 24 are left; the row censored at 12 goes to the later two.
        log = self.file("time,died\n2,1\n10,1\n12,0\n16,1\n24,1\n", "log.csv")
        curve, left = SHAPES["S-shaped"], [6] * 2 + [12] * 3 + [20] * 3
        options = ["--first", 3, "--robustness", 6, "--quality", self.curve(curve)]
        plan = result("plan", log, "--column", "time", "--event", "died=1", "--elapsed", 4,
                      "--margin", "10%", *options)
        self.assertEqual(exact(plan["expected_quality"]), expected(curve, lengths_of(plan), left))
        early = [F(9, 10) * time for time in left]
        self.assertGreaterEqual(expected(curve, lengths_of(plan), early) + F(9, 1000),
                                exact(result("plan", points(early), *options)["quality_bound"]))
        self.assertGreaterEqual(exact(plan["quality_bound"]),
                                exact(result("plan", points(left), *options)["expected_quality"]))

    def test_each_fold_is_scored_by_the_plan_for_the_others(self):
        curve, times = SHAPES["concave"], [7, 12, 19]
        options = ["--first", 2, "--quality", self.curve(curve)]
        scores = []
        for unseen in times:
            self.file(printed("plan", points(t for t in times if t != unseen), *options,
                              "--format=json"), "plan.json")
            scores.append(exact(result("evaluate", points([unseen]), *options[2:], "--plan",
                                       self.folder / "plan.json")["expected_quality"]))
        held = result("plan", points(times), *options, "--folds", 3)["held_out_quality"]
        self.assertEqual(exact(held), sum(scores) / 3)

    def test_a_saved_plan_keeps_its_overhead(self):
        curve = self.curve(SHAPES["S-shaped"])
        saved = self.file(printed("plan", "points(9,20)", "--first", 3, "--overhead", 1,
                                  "--quality", curve, "--format=json"), "plan.json")
        plan = result("plan", "points(9,20)", "--first", 3, "--overhead", 1, "--quality", curve)
        again = result("evaluate", "points(9,20)", "--plan", saved, "--quality", curve)
        for field in ("expected_quality", "consistency", "robustness", "contracts"):
            self.assertEqual(again[field], plan[field])

    def test_the_plot_draws_the_quality(self):
        plot = self.folder / "plan.svg"
        printed("plan", "points(9,20)", "--first", 3, "--quality", self.curve(SHAPES["steps"]),
                "--plot", plot)
        self.assertIn("quality", plot.read_text())


class Curves(Case):
    WORDS = ("evaluate", "points(100,400)", "--contracts", "90,240", "--quality")

    def test_the_ways_to_save_a_curve(self):
        for text in ["60,0.5\n300,0.9\n", "budget;accuracy\n300;0,9\n60;0,5\n",
                     "Measured in May\nbudget\tscore\n1min\t0.5\n5min\t0.9\n",
                     "budget,quality\n60,0.4\n60,0.6\n300,0.9\n"]:
            got = result(*self.WORDS, self.file(text))
            self.assertEqual(exact(got["expected_quality"]), (F(55, 100) + F(80, 100)) / 2, text)

    def test_a_worse_row_counts_as_the_shorter_one(self):
        done = consched(*self.WORDS, self.file("60,0.5\n120,0.1\n360,0.9\n"), "--format=json")
        self.assertIn("budget 120", done.stderr)
        self.assertIn('"3/5"', done.stdout)

    def test_bad_curves(self):
        for text, cause in [("", "empty"), ("budget,quality\n", "no "),
                            ("budget,quality\n5,0.2\n-1,0.3\n", "line 3"),
                            ("budget,loss\n5,3\n9,1\n", "row at budget 0"),
                            ("0,1\n9,1\n", "no budget does better")]:
            self.assertIn(cause, self.refusal(*self.WORDS, self.file(text)))

    def test_options_that_cannot_go_with_it(self):
        words = ["plan", "points(100)", "--quality", self.curve(SHAPES["concave"])]
        for more, reason in [([], "needs --first"),
                             (["--first", 5, "--tolerance", 1], "use --margin"),
                             (["--first", 5, "--objective", "worst"], "a quality is no time"),
                             (["--first", 5, "--overhead", 3], "twice the overhead")]:
            self.assertIn(reason, self.refusal(*words, *more))

    def test_advice_that_ends_before_any_contract_can(self):
        for advice, processors in itertools.product(["points(3)", "normal(1,0.001)"], [1, 2]):
            self.assertIn("twice the overhead", self.refusal(
                "plan", advice, "--first", 4, "--overhead", 2, "--processors", processors))


if __name__ == "__main__":
    unittest.main()
