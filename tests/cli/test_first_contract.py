"""plan --first and evaluate --contracts --tolerance as a script sees them."""

import json
import random
import re
import tempfile
import unittest
from fractions import Fraction
from itertools import accumulate
from pathlib import Path
from xml.etree import ElementTree

from command import consched
from test_planning import exact


def continued(plan, robustness, more=60):
    lengths = [exact(contract["length"]) for contract in plan["contracts"]]
    for _ in range(more):
        lengths.append(min(2 * lengths[-1], robustness * lengths[-1] - sum(lengths)))
    return lengths


def profit(lengths, time):
    return max([0] + [x for x, finish in zip(lengths, accumulate(lengths)) if finish <= time])


class FirstContract(unittest.TestCase):
    def result(self, *words, status=0, **options):
        done = consched(*words, "--format", "json", **options)
        self.assertEqual(done.returncode, status, done.stderr)
        return json.loads(done.stdout)

    def test_the_figures_are_those_of_the_whole_schedule(self):
        draw = random.Random(5)
        for objective in ["expected", "worst"]:
            for robustness in [Fraction(4), Fraction(9, 2), Fraction(7)]:
                times = [Fraction(draw.randint(1, 10**6), 100) for _ in range(40)]
                rows = "".join(f"{float(time)}\n" for time in times)
                words = ["plan", "-", "--objective", objective]
                plan = self.result(
                    *words, "--first", "5", "--robustness", str(robustness), input=rows
                )
                lengths = continued(plan, robustness)
                finishes = list(accumulate(lengths))
                listed = [exact(contract["finish"]) for contract in plan["contracts"]]

                def ratio(factor):
                    pairs = [(factor * t, profit(lengths, factor * t)) for t in times]
                    if objective == "expected":
                        return sum(t for t, _ in pairs) / sum(x for _, x in pairs)
                    return max(t / x for t, x in pairs) if all(x for _, x in pairs) else None

                self.assertIsNone(plan["schedule"])
                self.assertLessEqual(lengths[0], 5)
                self.assertEqual(listed, finishes[: len(listed)])
                self.assertGreater(listed[-1], max(times))
                self.assertEqual(exact(plan["consistency"]), ratio(1))
                early = plan["consistency_if_early"]
                self.assertEqual(early and exact(early), ratio(Fraction(99, 100)))
                highest = max(4, *(s / x for s, x in zip(finishes[1:], lengths)))
                self.assertEqual(exact(plan["robustness"]), highest)
                self.assertLessEqual(highest, robustness)
                self.assertLessEqual(exact(plan["optimality_gap"]), Fraction(1, 1000))
                self.assertEqual(
                    plan["best_doubling_consistency"],
                    self.result(*words, input=rows)["consistency"],
                )

    def test_times_take_units_and_count_from_now(self):
        plan = self.result("plan", "points(90min)", "--elapsed", "30min", "--first", "1min")
        self.assertEqual(exact(plan["consistency"]), Fraction(5, 3))
        self.assertEqual(exact(plan["optimality_gap"]), 0)
        self.assertEqual(exact(plan["first"]), 60)

    def test_no_guarantee_is_given_for_times_before_the_first_contract(self):
        plan = self.result("plan", "exponential(10)", "--first", "5", "--gap", "0.01")
        self.assertIsNone(plan["guarantee"])
        self.assertGreater(plan["before_first_finish"]["value"], 0)

    def test_a_tolerance_buys_a_better_worst_case(self):
        def worst_of(plan):
            lengths = ",".join(map(str, continued(plan, 4, 0)))
            found = self.result("evaluate", advice, "--contracts", lengths, "--tolerance", "1%")
            return exact(found["worst_within_tolerance"])

        advice = "points(100, 150)"
        robust = self.result("plan", advice, "--first", "10", "--tolerance", "1%")
        self.assertEqual(exact(robust["worst_within_tolerance"]), worst_of(robust))
        self.assertLess(worst_of(robust), worst_of(self.result("plan", advice, "--first", "10")))
        self.assertLess(worst_of(robust), robust["best_doubling_worst_within_tolerance"]["value"])

    def test_a_gap_that_was_asked_for_and_missed_is_undecided(self):
        words = ["points(100, 150)", "--first", "10", "--tolerance", "60%", "--gap", "1e-4"]
        self.assertGreater(self.result("plan", *words, status=3)["optimality_gap"]["value"], 1e-4)

    def test_a_list_can_exceed_any_limit_on_the_worst_case(self):
        def worst(tolerance, limit, status):
            words = ["--contracts", "1,3", "--tolerance", tolerance, "--max-worst-case", limit]
            found = self.result("evaluate", "points(13)", *words, status=status)
            return found["worst_within_tolerance"]

        self.assertEqual(exact(worst("1/2", "4.5", 0)), Fraction(9, 2))
        self.assertEqual(exact(worst("1/2", "4.4", 1)), Fraction(9, 2))
        self.assertIsNone(worst("12", "1000", 1))

    def test_the_text_names_the_flag_and_the_rivals(self):
        self.assertIn("--first T", consched("plan", "points(12)").stdout)
        text = consched("plan", "points(12)", "--first", "1", "--robustness", "4.5").stdout
        for part in ["4.5-robust", "min(2x, 4.5 x - S)", "Best doubling   2\n", "If 1% early"]:
            self.assertIn(part, text)

    def test_the_plot_draws_the_plan_beside_doubling(self):
        for advice in ["points(3,5,7)", "lognormal(800,1)"]:
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder, "plan.svg")
                self.result("plan", advice, "--first", "1", "--gap", "0.05", "--plot", str(path))
                text = "".join(ElementTree.parse(path).getroot().itertext())
            for label in ["Finish times", "This plan", "The best doubling plan"]:
                self.assertIn(label, text)

    def test_a_large_tolerance_gets_a_plan_as_good_as_known_ones(self):
        for advice, first, robustness, tolerance, rival in [
            ("points(4)", "0.2", "6.25", "40%", "0.2,1.05,1.724,2.172,3.069"),
            ("points(100)", "1", "5", "95%", ",".join(str(2.0**i) for i in range(-20, 7))),
        ]:
            shared = [advice, "--robustness", robustness, "--tolerance", tolerance]
            plan = self.result("plan", *shared, "--first", first)
            known = self.result("evaluate", *shared, "--contracts", rival)
            self.assertLess(exact(plan["worst_within_tolerance"]),
                            min(exact(known["worst_within_tolerance"]), Fraction("3.923")))
            self.assertIn("the best found", consched("plan", *shared, "--first", first).stdout)

    def test_a_list_that_doubles_only_far_ahead_has_an_enclosed_worst_case(self):
        # The robustness holds the lengths back for hundreds of contracts. Listed, they are exact.
        lengths = [Fraction(x) for x in ("1.29", "3.08", "5.3", "9.58")]
        limit = Fraction("4.0001")
        words = ["evaluate", "points(8,12)", "--tolerance", "4", "--robustness", str(limit)]
        short = self.result(*words, "--contracts", ",".join(map(str, lengths)))
        while 2 * lengths[-1] > limit * lengths[-1] - sum(lengths):
            lengths.append(limit * lengths[-1] - sum(lengths))
        self.assertGreater(len(lengths), 200)
        whole = self.result(*words[:-2], "--plan", "-", input=json.dumps({**short, "contracts": [
            {"length": {"exact": str(x)}, "finish": {"exact": str(end)}}
            for x, end in zip(lengths, accumulate(lengths))]}))
        enclosure = short["worst_within_tolerance"]
        self.assertIsNone(enclosure["exact"])
        self.assertLess(Fraction(enclosure["upper"]) - Fraction(enclosure["lower"]), 1e-28)
        self.assertTrue(Fraction(enclosure["lower"]) <= exact(whole["worst_within_tolerance"])
                        <= Fraction(enclosure["upper"]))

    def test_every_option_that_the_text_advises_is_accepted(self):
        values = {"--first": "1", "--margin": "1%", "--folds": "2"}
        for options in ["", "--portfolio 4", "--epsilon 0.1", "--front", "--objective average",
                        "--objective worst", "--tolerance 200%", "--processors 2", "--first 1"]:
            words = ["plan", "-", *options.split()]
            text = consched(*words, input="30\n50\n70\n").stdout.split("To evaluate")[0]
            self.assertIn("Consistency", text)
            for option in re.findall("--[a-z-]+", text):
                done = consched(*words, option, values[option], input="30\n50\n70\n")
                self.assertEqual(done.returncode, 0, (options, done.stderr))

    def test_errors_say_why(self):
        for words, reason in [
            ("points(3) --first 1 --robustness 3.9", "at least 4"),
            ("points(3) --first 1 --robustness 1000001", "but is 1000001"),
            ("points(3) --first 1 --robustness 1.0000001e6", "'1.0000001e6'"),
            ("points(3) --gap 1.0000001", "but is 1.0000001"),
            ("weibull(1000000.000000000000000001,1)", "1000000.000000000000000001"),
            ("points(3) --robustness 5", "needs --first"),
            ("points(3) --first 0", "positive"),
            ("points(3) --first soon", "--first"),
            ("points(3) --first 1 --objective average", "expected and worst"),
            ("uniform(1,2) --first 1 --objective worst", "discrete"),
            ("points(3) --first 1 --portfolio 4", "doubling"),
            ("points(3) --first 1 --epsilon 0.1", "doubling"),
            ("points(3) --first 1 --front", "doubling"),
            ("points(3) --first 1 --tolerance 100%", "before the first finish"),
        ]:
            with self.subTest(words):
                done = consched("plan", *words.split())
                self.assertEqual((done.returncode, done.stdout), (2, ""))
                self.assertIn(reason, done.stderr)


if __name__ == "__main__":
    unittest.main()
