"""Censored logs and held-out scores, against R's survival package and Python's fractions."""

import csv
import json
import random
import unittest
from fractions import Fraction
from pathlib import Path

from command import consched
from test_planning import exact, profit, ratio

SURVFIT = Path(__file__).resolve().parent / "survfit"


def lines(rows):
    return "".join(f"{row}\n" for row in rows)


def phase(time):
    return time / (2 * profit(Fraction(1), time))


def best_finish(objective, times):
    return min(map(phase, times), key=lambda finish: (ratio(objective, finish, times), finish))


class Case(unittest.TestCase):
    def result(self, *words, **options):
        done = consched(*words, "--format", "json", **options)
        self.assertEqual(done.returncode, 0, done.stderr)
        return json.loads(done.stdout)

    def refuses(self, cause, *words, **options):
        done = consched(*words, **options)
        self.assertEqual((done.returncode, done.stdout), (2, ""))
        self.assertIn(cause, done.stderr)


class Censoring(Case):
    def test_the_estimate_is_that_of_survfit(self):
        with (SURVFIT / "estimates.csv").open() as file:
            estimates = list(csv.DictReader(file))
        for log in sorted({row["log"] for row in estimates}):
            rows = [row for row in estimates if row["log"] == log]
            words = ["evaluate", str(SURVFIT / "logs.csv"), "--column", "time", "--weights",
                     "weight", "--event", "ended=1", "--where", f"log={log}", "--contracts"]
            for row in rows[:-1:max(1, len(rows) // 5)]:
                with self.subTest(log=log, time=row["time"]):
                    # One contract, which ends just after this time, earns its length if it is
                    # outlived.
                    length = Fraction(row["time"]) + Fraction(1, 1000)
                    found = self.result(*words, str(length))
                    mean = exact(found["advice"]["mean"])
                    self.assertAlmostEqual(float(mean) / float(row["mean"]), 1, 12)
                    survival = mean / exact(found["consistency"]) / length
                    self.assertAlmostEqual(float(survival), float(row["survival"]), 12)
                    if found["advice"]["censored"]:
                        self.assertAlmostEqual(found["advice"]["beyond_latest"]["value"],
                                               float(rows[-1]["survival"]), 12)

    def test_a_plus_marks_a_censored_time(self):
        found = self.result("plan", "-", input=lines([9, "12+", 20]))
        self.assertEqual(exact(found["consistency"]), Fraction(98, 45))
        self.assertEqual(found["advice"]["censored"], 1)

    def test_a_large_share_beyond_the_log_is_warned_of(self):
        done = consched("plan", "-", input=lines([5, 6, "7+", "7+"]))
        self.assertIn("50", done.stderr)
        self.assertIn("outliv", done.stderr)

    def test_elapsed_time_conditions_the_estimate(self):
        # After 10 only 12+, 14 and 20 are left, and the first hands its share to the others.
        log = lines([3, "4+", 9, "12+", 14, 20])
        self.assertEqual(self.result("plan", "-", "--elapsed", "10", input=log)["consistency"],
                         self.result("plan", "points(4,10)")["consistency"])


class HeldOut(Case):
    def test_one_fold_a_row_is_leaving_each_out_in_turn(self):
        source = random.Random(1)
        for objective in ["expected", "worst", "average"] * 3:
            times = [Fraction(source.randint(1, 60), source.choice([1, 3, 10])) for _ in range(7)]
            profits = [profit(best_finish(objective, times[:i] + times[i + 1:]), time)
                       for i, time in enumerate(times)]
            ratios = [time / gain for time, gain in zip(times, profits)]
            expected = {"expected": sum(times) / sum(profits), "worst": max(ratios),
                        "average": sum(ratios) / len(times)}[objective]
            found = self.result("plan", "-", "--objective", objective, "--folds", "7",
                                input=lines(times))
            self.assertEqual((exact(found["held_out_consistency"]), found["folds"]), (expected, 7))

    def test_a_known_answer(self):
        found = self.result("plan", "points(3,5,7,11,13)", "--folds", "5")
        self.assertEqual(exact(found["consistency"]), Fraction(26, 11))
        self.assertEqual(exact(found["held_out_consistency"]), Fraction(26, 9))

    def test_a_held_out_row_keeps_its_probability_in_the_whole_log(self):
        # 9 has 1/3 and 20 has 2/3. Without 9 the plan finishes at 20, and gives 9 a profit of 5/2.
        # Without 20 the advice is 9 or 12; the plan finishes at 9, and gives 20 a profit of 9.
        found = self.result("plan", "-", "--folds", "3", input=lines([9, "12+", 20]))
        self.assertEqual(exact(found["held_out_consistency"]),
                         Fraction(49, 3) / (Fraction(5, 6) + 6))

    def test_the_order_of_the_rows_does_not_matter(self):
        source = random.Random(2)
        rows = [f"{source.randint(1, 40)},{source.randint(1, 3)}" for _ in range(50)]
        words = ["plan", "-", "--column", "1", "--weights", "2", "--folds", "4"]
        self.assertEqual(self.result(*words, input=lines(rows)),
                         self.result(*words, input=lines(reversed(rows))))

    def test_the_text_calls_it_an_estimate_and_a_small_log_is_told_of_it(self):
        small, large = lines(range(100, 120)), lines(range(100, 1100))
        self.assertRegex(consched("plan", "-", "--folds", "4", input=small).stdout,
                         r"Held out +\d.*\n? *.*estimate")
        self.assertIn("--folds", consched("plan", "-", input=small).stdout)
        self.assertNotIn("--folds", consched("plan", "-", input=large).stdout)
        self.assertNotIn("--folds", consched("plan", "points(3,5,7)").stdout)

    def test_auto_takes_the_tolerance_that_scores_best_by_itself(self):
        source = random.Random(3)
        log = lines(source.randint(3590, 3700) for _ in range(12))
        found = self.result("plan", "-", "--tolerance", "auto", "--folds", "6", input=log)
        scores = {}
        for trial in found["tolerances_compared"]:
            share = exact(trial["tolerance"]) / exact(found["advice"]["mean"])
            alone = self.result("plan", "-", "--tolerance", f"{100 * share}%", "--folds", "6",
                                input=log)
            self.assertEqual(trial["held_out_consistency"], alone["held_out_consistency"])
            scores[exact(trial["tolerance"])] = exact(alone["held_out_consistency"]), alone
        best = min(scores, key=lambda radius: scores[radius][0])
        self.assertGreater(best, 0)
        for field in ("tolerance", "contracts", "worst_within_tolerance", "held_out_consistency"):
            self.assertEqual(found[field], scores[best][1][field])

    def test_a_percentage_is_of_the_mean_of_the_rows_that_were_seen(self):
        times, profit = [6, 7, 10], 0
        for unseen in times:
            seen = ",".join(str(time) for time in times if time != unseen)
            phase = self.result("plan", f"points({seen})", "--tolerance", "5%")["schedule"]["phase"]
            alone = self.result("evaluate", f"points({unseen})", "--finish-at", phase["exact"])
            profit += unseen / exact(alone["consistency"])
        found = self.result("plan", "points(6,7,10)", "--folds", "3", "--tolerance", "5%")
        self.assertEqual(exact(found["held_out_consistency"]), sum(times) / profit)
        self.result("plan", "points(1,100)", "--first", "1", "--tolerance", "auto")

    def test_the_folds_differ_from_log_to_log_but_not_with_the_order(self):
        # Scaling changes no ratio, so the scores of scaled logs differ only by their folds.
        def score(rows):
            return exact(self.result("plan", "-", "--folds", "2", input=lines(rows))
                         ["held_out_consistency"])
        rows = [101, 113, 127, 139, 151, 163, 179, 191]
        self.assertGreater(len({score(factor * row for row in rows) for factor in range(1, 13)}), 4)
        self.assertEqual(score(rows), score(reversed(rows)))

    def test_they_work_with_a_first_contract_and_a_portfolio(self):
        # Every plan finishes a contract at 100, the one time that any fold sees.
        for option in (["--first", "1"], ["--portfolio", "16"]):
            found = self.result("plan", "-", "--folds", "3", *option, input=lines([100] * 6))
            self.assertEqual(found["held_out_consistency"], found["consistency"])

    def test_what_cannot_be_held_out_is_refused(self):
        self.refuses("discrete", "plan", "normal(5,1)", "--folds", "3")
        self.refuses("discrete", "plan", "normal(5,1)", "--tolerance", "auto")
        self.refuses("3 rows", "plan", "points(3,5,7)", "--folds", "4")
        self.refuses("--folds", "plan", "points(3,5,7)", "--folds", "1")
        self.refuses("2 rows", "plan", "points(3)", "--tolerance", "auto")
        self.refuses("expected", "plan", "points(3,5)", "--tolerance", "auto", "--objective",
                     "worst")
        self.refuses("plan", "evaluate", "points(3,5)", "--finish-at", "3", "--tolerance", "auto")


if __name__ == "__main__":
    unittest.main()
