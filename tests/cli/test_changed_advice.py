"""cap, shift and --elapsed, and limits at corners, against closed forms worked out in Python."""

import json
import math
import tempfile
import unittest
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from command import consched


class Case(unittest.TestCase):
    def result(self, *words, status=0):
        done = consched(*words, "--format", "json")
        self.assertEqual(done.returncode, status, done.stderr)
        return json.loads(done.stdout)

    def assert_near(self, number, value):
        self.assertAlmostEqual(number["value"] / value, 1, 11)
        self.assertLess(Fraction(number["upper"]) / Fraction(number["lower"]) - 1, 1e-28)

    def assert_same_plan(self, first, second):
        ours, theirs = self.result("plan", *first), self.result("plan", *second)
        for field in ("schedule", "consistency", "contracts"):
            self.assertEqual(ours[field], theirs[field], first)

    def assert_refused(self, cause, *words):
        done = consched(*words)
        self.assertEqual(done.returncode, 2)
        self.assertIn(cause, done.stderr)


def ratio(mean, survival, finish):
    return mean / sum(t / 4 * survival(t) for t in (finish * 2.0**i for i in range(-70, 70)))


class Elapsed(Case):
    def test_known_results(self):
        for advice, elapsed, left in [
            ("points(2,10,15)", "3", "points(7,12)"),
            ("points(3,10,15)", "3", "points(7,12)"),
            ("uniform(2,8)", "4", "uniform(0,4)"),
            ("exponential(60)", "1e9", "exponential(60)"),
            ("cap(exponential(10h),24h)", "20h", "cap(exponential(10h),4h)"),
            ("shift(weibull(2,100),50)", "50", "weibull(2,100)"),
            ("mix(1:points(1),1:uniform(0,8),2:points(9))", "4", "mix(1:uniform(0,4),4:points(5))"),
        ]:
            self.assert_same_plan([advice, "--elapsed", elapsed], [left])

    def test_censored_times_in_an_expression(self):
        self.assert_same_plan(["points(9,12+,20)"], ["points(9:1/3,20:2/3)"])
        self.assert_same_plan(["points(1,9,12+:2,20)", "--elapsed", "2"], ["points(7:1,18:3)"])
        self.assert_same_plan(["cap(points(9s, 1min +, 0:02:00+),100)"], ["points(9:1,100:2)"])
        self.assert_refused("interruption", "plan", "points(3+,5+)")

    def test_a_log(self):
        with tempfile.TemporaryDirectory() as folder:
            log = Path(folder, "log.csv")
            log.write_text("time\n2\n10\n3\n15\n")
            self.assert_same_plan([str(log), "--elapsed", "3"], ["points(7,12)"])

    def test_a_mixture_is_weighted_by_its_survivors(self):
        short, long = math.exp(-3), math.exp(-0.3)
        total = short + long + 1
        expected = ratio(
            (10 * short + 100 * long + 40) / total,
            lambda t: (short * math.exp(-t / 10) + long * math.exp(-t / 100) + (t <= 40)) / total,
            40)
        found = self.result("evaluate", "mix(1:exponential(10),1:exponential(100),1:points(70))",
                            "--elapsed", "30", "--finish-at", "40")
        self.assert_near(found["consistency"], expected)

    def test_a_tail_far_below_the_least_double(self):
        # Given z > 1e5, z² − 1e10 is exponential with mean 1.
        expected = ratio(0.5e-5 * (1 - 0.5e-10), lambda t: math.exp(-t * (2e5 + t)), 1e-5)
        for advice in ("weibull(2,1)", "mix(1:weibull(2,1),9:weibull(3,1),9:normal(5,0.1))"):
            found = self.result("evaluate", advice, "--elapsed", "1e5", "--finish-at", "1e-5")
            self.assert_near(found["consistency"], expected)

    def test_a_time_that_nothing_outlives(self):
        for advice in ("points(3,8)", "uniform(2,8)", "cap(exponential(1),8)", "hardest(1)"):
            self.assert_refused("outlives the elapsed time of 8", "plan", advice, "--elapsed", "8")
        self.assert_refused("at least 0", "plan", "points(3)", "--elapsed", "-1")
        self.assert_refused("too small to compute", "plan", "weibull(1000,1)", "--elapsed", "10")


class CapAndShift(Case):
    def test_a_contract_that_finishes_at_the_cap_counts(self):
        mean = 10 * (1 - math.exp(-2.41))
        for finish, served in (("24.1", True), ("24.1" + "0" * 60 + "1", False)):
            found = self.result("evaluate", "cap(exponential(10),24.1)", "--finish-at", finish)
            self.assert_near(found["consistency"], ratio(
                mean, lambda t, at=served: math.exp(-t / 10) * (t < 24.1 or (at and t == 24.1)),
                24.1))
        found = self.result("evaluate", "cap(uniform(0,10),6)", "--contracts", "2,4")
        self.assertEqual(found["consistency"]["exact"], "7/4")

    def test_the_plan_finishes_at_a_heavy_cap(self):
        for advice in ("cap(exponential(10),24.1)", "mix(1:cap(gamma(2,30),24.1),1:uniform(1,9))"):
            self.assertEqual(self.result("plan", advice)["schedule"]["phase"]["exact"], "241/160")

    def test_nesting(self):
        for nested, flat in [
            ("shift(cap(points(1,5,9),6),1)", "points(2,6,7)"),
            ("cap(shift(normal(5,1),10),7)", "points(7)"),
            ("cap(cap(cap(exponential(5),9),7),8)", "cap(exponential(5),7)"),
            ("shift(cap(shift(gamma(2,3),1),9),2)", "cap(shift(gamma(2,3),3),11)"),
            ("cap(mix(1:uniform(6,9),1:points(2,8)),5)", "points(2:1,5:3)"),
        ]:
            self.assert_same_plan([nested], [flat])

    def test_distances(self):
        found = self.result("distance", "exponential(10)", "cap(exponential(10),24)")
        self.assert_near(found["emd"],
                         10 * math.exp(-2.4))
        for advice in ("gamma(0.3,10)", "pareto(1.01,1)", "cap(lognormal(0,2),5.1)"):
            self.assert_near(self.result("distance", advice, f"shift({advice},0.1)")["emd"], 0.1)

    def test_bad_forms(self):
        self.assert_refused("takes 2 parameters", "plan", "cap(exponential(1))")
        self.assert_refused("a distribution", "plan", "cap(5,exponential(1))")
        self.assert_refused("time of cap must be positive", "plan", "cap(exponential(1),0)")
        self.assert_refused("time of shift must be at least 0", "plan", "shift(points(5),-1)")
        self.assert_refused("nested deeper", "plan", "shift(" * 101 + "points(1)" + ",1)" * 101)


class Limits(Case):
    def test_a_rational_value_meets_its_limit(self):
        for advice, schedule, value in [
            ("uniform(0,8)", "--finish-at=8", "3"),
            ("mix(1:uniform(0,8),1:points(4))", "--finish-at=8", "12/5"),
            ("pareto(2,1)", "--finish-at=1", "8/3"),
            ("cap(uniform(0,8),4)", "--finish-at=4", "9/4"),
            ("cap(shift(pareto(2,1),1),3)", "--finish-at=3", "8/3"),
            ("pareto(1.5,1)", "--contracts=4", "6"),
            ("shift(weibull(0.5,1),4)", "--contracts=4", "3/2"),
        ]:
            found = self.result("evaluate", advice, schedule, "--max-consistency", value)
            self.assertEqual(found["consistency"]["exact"], value, advice)

    def test_a_share_of_an_irrational_mean_is_enclosed(self):
        # The mean is √π/2.
        radius = Fraction("0.00886226925452758013649083741670572591398774728061193564106903894926"
                          "45564229551609068747532836927233")
        words = ["evaluate", "weibull(2,1)", "--finish-at", "1", "--digits", "80", "--tolerance"]
        found = self.result(*words, "1%")
        self.assertIsNone(found["tolerance"]["exact"])
        lower, upper = (Fraction(found["tolerance"][end]) for end in ("lower", "upper"))
        self.assertTrue(lower < radius < upper < lower * (1 + Fraction(1, 10**78)))
        worst = found["worst_within_tolerance"]
        nearby = self.result(*words, str(radius))["worst_within_tolerance"]
        self.assertLessEqual(Fraction(worst["lower"]), Fraction(nearby["upper"]))
        self.assertLessEqual(Fraction(nearby["lower"]), Fraction(worst["upper"]))
        found = self.result("plan", "weibull(0.5,1)", "--tolerance", "1%")
        self.assertEqual(found["tolerance"]["exact"], "1/50")

    def test_a_lower_bound_decides_a_limit(self):
        for advice, least in [("normal(30,0.5)", "1e25000"), ("normal(30,1e-9)", "1e99999"),
                              ("weibull(50,1)", "1e99999"), ("gamma(3,0.001)", "1e80000")]:
            words = ["evaluate", advice, "--contracts", "200,400", "--max-consistency", "3"]
            found = self.result(*words, status=1)["consistency"]
            self.assertLess(Decimal(least), Decimal(found["lower"]))
            self.assertLessEqual(Decimal(found["lower"]), Decimal(found["upper"]))
            self.assertIn("EXCEEDED", consched(*words).stdout)


if __name__ == "__main__":
    unittest.main()
