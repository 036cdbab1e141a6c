"""plan, evaluate and distance as a script sees them, against Python's fractions."""

import json
import random
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

from command import consched


def profit(finish, time):
    while finish > time:
        finish /= 2
    while 2 * finish <= time:
        finish *= 2
    return finish / 2


def ratio(objective, finish, times):
    if objective == "expected":
        return sum(times) / sum(profit(finish, time) for time in times)
    ratios = [time / profit(finish, time) for time in times]
    return max(ratios) if objective == "worst" else sum(ratios) / len(times)


def exact(number):
    return Fraction(number["exact"])


class Planning(unittest.TestCase):
    def result(self, *words, status=0, **options):
        done = consched(*words, "--format", "json", **options)
        self.assertEqual(done.returncode, status, done.stderr)
        result = json.loads(done.stdout)
        self.assertEqual(result["schema"], 1)
        return result

    def test_a_file_is_planned_as_the_definitions_say(self):
        draw = random.Random(1)
        lines = [f"{draw.lognormvariate(5, 1):.3f}" for _ in range(40)]
        times = [Fraction(line) for line in lines]
        for objective in ["expected", "worst", "average"]:
            plan = self.result(
                "plan", "-", "--objective", objective, input="\n".join(lines + ["0"])
            )
            phase = exact(plan["schedule"]["phase"])
            self.assertEqual(plan["objective"], objective)
            self.assertEqual((plan["advice"]["used"], plan["advice"]["skipped"]), (40, 1))
            self.assertEqual(
                exact(plan["consistency"]), min(ratio(objective, t, times) for t in times)
            )
            self.assertEqual(exact(plan["consistency"]), ratio(objective, phase, times))
            self.assertEqual(
                exact(plan["doubling_consistency"]), ratio(objective, Fraction(1), times)
            )
            self.assertEqual(
                exact(plan["consistency_if_early"]),
                ratio(objective, phase, [t * 99 / 100 for t in times]),
            )
            self.assertEqual((exact(plan["robustness"]), exact(plan["optimality_gap"])), (4, 0))
            self.assertLess(exact(plan["consistency"]), Fraction(plan["guarantee"]["lower"]))
            finishes = [exact(contract["finish"]) for contract in plan["contracts"]]
            self.assertEqual(finishes[0], 2 * profit(phase, min(times)))
            self.assertEqual(finishes[-1], 4 * profit(phase, max(times)))
            self.assertEqual([2 * exact(c["length"]) for c in plan["contracts"]], finishes)

    def test_printed_bounds_enclose_an_irrational_value(self):
        # Under X(3/4) the mean profit of 3, 5 and 7 is (5/3)·2^(1/4), so ratio⁴ = 81/2.
        for digits in [1, 30, 1000]:
            plan = self.result("plan", "points(3,5,7)", "--portfolio", "4", "--digits", str(digits))
            lower, upper = (Fraction(plan["consistency"][end]) for end in ["lower", "upper"])
            self.assertTrue(lower**4 < Fraction(81, 2) < upper**4)
            self.assertLessEqual(upper - lower, Fraction(2, 10 ** (digits - 1)))
        self.assertIsNone(plan["consistency"]["exact"])
        self.assertEqual((plan["schedule"]["portfolio"], plan["schedule"]["index"]), (4, 3))
        self.assertEqual(plan["schedule"]["lambda"]["exact"], "3/4")
        self.assertNotIn("optimality_gap", plan)
        self.assertEqual(
            self.result("plan", "hardest(1)", "--epsilon", "0.01")["schedule"]["portfolio"], 97
        )

    def test_the_front_holds_the_undominated_schedules(self):
        times = [Fraction(t) for t in [10, 10, 10, 10, 11, 13, 13, 17]]
        pairs = {(ratio("worst", t, times), ratio("average", t, times)) for t in times}
        front = sorted(
            p for p in pairs if not any(o != p and o[0] <= p[0] and o[1] <= p[1] for o in pairs)
        )
        self.assertGreater(len(front), 1)
        plan = self.result("plan", f"points({','.join(map(str, times))})", "--front")
        self.assertEqual([(exact(p["worst"]), exact(p["average"])) for p in plan["front"]], front)

    def test_a_brittle_plan_suggests_a_margin_that_mends_it(self):
        self.assertIn("--margin 1%", consched("plan", "points(100)").stdout)
        self.assertNotIn("brittle", consched("plan", "exponential(1)").stdout)
        self.assertNotIn("brittle", consched("plan", "points(100)", "--tolerance", "1%").stdout)
        plan = self.result("plan", "points(100)", "--tolerance", "1%", "--gap", "1e-9")
        self.assertEqual(exact(plan["tolerance"]), 1)
        self.assertLessEqual(exact(plan["optimality_gap"]), Fraction(1, 10**9))
        # Finishing at 100 − d, a share 1/d drops, for a ratio of 396d/((100 − d)(2d − 1)).
        self.assertAlmostEqual(
            plan["worst_within_tolerance"]["value"], 396 / (201 - 2 * 200**0.5), places=8
        )

    def test_the_gate_compares_exactly(self):
        words = ["evaluate", "points(3,5,7)", "--finish-at", "5"]
        self.assertTrue(
            self.result(*words, "--max-consistency", "2.4", "--max-robustness", "4")["limits"][0][
                "met"
            ]
        )
        self.result(*words, "--max-consistency", "2.3" + "9" * 60, status=1)
        self.result(*words, "--max-robustness", "3." + "9" * 60, status=1)

    def test_the_gate_on_the_worst_case_within_a_tolerance(self):
        # A tenth of the mass drops from 100 to just before 90: (100 - 1) / (45 - 2.25) = 44/19.
        words = ["evaluate", "points(100)", "--finish-at", "90", "--max-worst-case"]
        limit = self.result(*words, "44/19", "--tolerance", "1")["limits"][0]
        self.assertEqual((limit["quantity"], limit["met"]), ("worst case", True))
        self.result(*words, "2.3157894736842105", "--tolerance", "1", status=1)
        self.assertIn("needs --tolerance", consched(*words, "3").stderr)
        saturated = ["evaluate", "uniform(1,2)", "--lambda", "1/2", "--tolerance", "9"]
        self.result(*saturated, "--max-worst-case", "4")
        self.result(*saturated, "--max-worst-case", "3.999", status=1)

    def test_uniform_advice_over_thousands_of_octaves_is_exact(self):
        # Integrates the profit, which is 2^(i-1) from 2^i to 2^(i+1).
        area = sum(2 ** (i - 1) * 2**i for i in range(1, 3000))
        found = self.result("evaluate", f"uniform(2,{2**3000})", "--lambda", "0")
        self.assertEqual(exact(found["consistency"]), Fraction((4**3000 - 4) // 2, area))

    def test_a_finite_schedule_names_its_worst_times(self):
        found = self.result(
            "evaluate", "points(3,5,7)", "--contracts", "1,2,4", "--objective", "worst"
        )
        self.assertEqual(
            (exact(found["consistency"]), exact(found["worst_advised_time"])), (2.5, 5)
        )
        self.assertEqual(
            (exact(found["robustness"]), exact(found["worst_interruption"]["time"])), (3.5, 7)
        )
        self.assertTrue(found["worst_interruption"]["just_before"])
        late = self.result(
            "evaluate", "points(3)", "--contracts", "4", "--max-consistency", "99", status=1
        )
        self.assertIsNone(late["consistency"])
        self.assertIn(
            "before the first finish", consched("evaluate", "points(3)", "--contracts", "4").stderr
        )
        self.assertIn(
            "after the last finish", consched("evaluate", "points(5)", "--contracts", "4").stderr
        )
        self.assertEqual(consched("evaluate", "points(4)", "--contracts", "4").stderr, "")

    def test_a_file_is_compared_with_an_expression(self):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "times.csv")
            path.write_text("id,time\n1,3\n2,5\n3,7\n")
            found = self.result("distance", str(path), "points(4,8)", "--column", "time")
        self.assertEqual(exact(found["emd"]), Fraction(4, 3))

    def test_what_makes_no_sense_is_refused_in_one_line(self):
        for line, cause in [
            ("plan points(1) --portfolio 2 --epsilon 0.1", "--epsilon"),
            ("plan points(1) --portfolio 2 --objective worst", "expected only"),
            ("plan points(1) --portfolio 2 --tolerance 1", "--tolerance"),
            ("plan points(1) --portfolio 2 --gap 0.1", "--gap"),
            ("plan points(1) --portfolio 0", "--portfolio"),
            ("plan points(1) --epsilon 1e-30", "epsilon"),
            ("plan points(1) --gap 0", "gap"),
            ("plan points(1) --gap 0.1 --objective average", "exactly"),
            ("plan points(1) --tolerance=-1", "at least 0"),
            ("plan points(1) --tolerance 1 --objective worst", "expected only"),
            ("plan points(1) --tolerance 1 --front", "--front"),
            ("plan points(1) --digits 0", "--digits"),
            ("plan uniform(1,2) --objective worst", "discrete"),
            ("plan uniform(1,2) --front", "discrete"),
            ("plan uniform(1,2) --certificate c", "discrete"),
            ("plan pareto(1,1)", "infinite"),
            ("evaluate points(1)", "exactly one"),
            ("evaluate points(1) --lambda 0 --finish-at 1", "exactly one"),
            ("evaluate points(1) --lambda 1", "below 1"),
            ("evaluate points(1) --finish-at 0", "positive"),
            ("evaluate points(1) --contracts 1,0", "contract 2"),
            ("evaluate points(1) --contracts 1,,2", "--contracts"),
            ("distance - -", "standard input"),
        ]:
            with self.subTest(line):
                done = consched(*line.split(), input="")
                self.assertEqual(
                    (done.returncode, done.stdout, done.stderr.count("\n")), (2, "", 1)
                )
                self.assertIn(cause, done.stderr)


if __name__ == "__main__":
    unittest.main()
