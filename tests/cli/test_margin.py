"""--margin, against plans for advice that is scaled by hand, and against Python's fractions."""

import random
import unittest
from fractions import Fraction

from command import consched, printed, result
from test_planning import exact, ratio


def points(times):
    return f"points({','.join(map(str, times))})"


class Margin(unittest.TestCase):
    def test_one_time_is_met_early(self):
        plan = result("plan", "points(100)", "--margin", "1%")
        self.assertEqual(exact(plan["schedule"]["phase"]), Fraction(99, 64))
        self.assertEqual(exact(plan["consistency"]), Fraction(200, 99))
        self.assertEqual(exact(plan["margin"]), Fraction(1, 100))
        self.assertEqual(exact(plan["consistency_if_early"]), 2)

    def test_it_is_the_plan_for_the_earlier_times_with_every_option(self):
        draw = random.Random(1)
        for options in ([], ["--objective", "worst"], ["--objective", "average"],
                        ["--portfolio", 1], ["--portfolio", 7], ["--epsilon", 0.01],
                        ["--first", 2], ["--first", 2, "--robustness", 5, "--objective", "worst"],
                        ["--tolerance", 3], ["--tolerance", "2%"]):
            for _ in range(6):
                times = draw.sample(range(20, 400), 4)
                kept = 1 - Fraction(draw.choice([1, 7, 30, 55]), 100)
                with self.subTest(options=options, times=times, kept=kept):
                    own = result("plan", points(times), "--margin", 1 - kept, *options)
                    early = result("plan", points(t * kept for t in times), *options)
                    self.assertEqual(own["schedule"] and own["schedule"].get("index"),
                                     early["schedule"] and early["schedule"].get("index"))
                    self.assert_as_good(own, early, times, kept, options)
                    if own["guarantee"]:
                        self.assertLessEqual(own["consistency"]["value"], own["guarantee"]["value"])

    def assert_as_good(self, own, early, times, kept, options):
        """Ties may fall either way, so the plan is judged on the earlier times."""
        if own["schedule"] is None:
            named = ["--contracts", ",".join(c["length"]["exact"] for c in own["contracts"])]
            self.assertLessEqual(exact(own["contracts"][0]["length"]), 2)
        else:
            named = ["--finish-at", own["schedule"]["phase"]["exact"]
                     or own["schedule"]["phase"]["lower"]]
        shared = [word for pair in zip(options[::2], options[1::2])
                  if pair[0] in ("--objective", "--tolerance") for word in pair]
        judged = result("evaluate", points(t * kept for t in times), *named, *shared)
        figure = "worst_within_tolerance" if "--tolerance" in options else "consistency"
        self.assertAlmostEqual(judged[figure]["value"] / early[figure]["value"], 1, 5)

    def test_the_figures_are_for_the_advice_as_given(self):
        times = [Fraction(t) for t in (10, 11, 13, 17)]
        plan = result("plan", points(times), "--margin", "0.05", "--front")
        self.assertEqual(exact(plan["consistency"]),
                         ratio("expected", exact(plan["schedule"]["phase"]), times))
        for point in plan["front"]:
            for objective in ("worst", "average"):
                self.assertEqual(exact(point[objective]),
                                 ratio(objective, exact(point["phase"]), times))

    def test_a_portfolio_for_a_family_takes_the_member_for_the_scaled_family(self):
        for size in (2, 5, 16):
            own = result("plan", "normal(500,25)", "--margin", "30%", "--portfolio", size)
            early = result("plan", "normal(350,17.5)", "--portfolio", size)
            self.assertEqual(own["schedule"]["phase"], early["schedule"]["phase"])

    def test_each_fold_has_the_margin(self):
        # From 6 a contract ends at 3, so 4 gets 3/2. From 4 one ends at 2 and at 4, so 6 gets 2.
        plan = result("plan", "points(4,6)", "--folds", 2, "--margin", "50%")
        self.assertEqual(exact(plan["held_out_consistency"]), Fraction(20, 7))
        # With 10%, the finishes are 2.7 and 5.4; and 3.6 and 7.2.
        plan = result("plan", "points(4,6)", "--folds", 2, "--margin", "10%")
        self.assertEqual(exact(plan["held_out_consistency"]), 10 / Fraction("3.15"))

    def test_a_brittle_plan_recommends_it(self):
        self.assertIn("--margin 1%", printed("plan", "points(100)"))
        self.assertNotIn("brittle", printed("plan", "points(100)", "--margin", "1%"))

    def test_a_share_out_of_range_is_refused(self):
        for share in ("1", "100%", "-1%", "soon"):
            done = consched("plan", "points(3)", f"--margin={share}")
            self.assertEqual(done.returncode, 2)
            self.assertIn("--margin", done.stderr)


if __name__ == "__main__":
    unittest.main()
