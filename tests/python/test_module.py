"""The Python package gives what the command gives."""

import ctypes
import datetime
import json
import math
import pickle
import signal
import subprocess
import sys
import tempfile
import unittest
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import consched
from command import printed

LOG = Path(__file__).resolve().parents[2] / "docs/examples/interruptions.csv"


class Answers(unittest.TestCase):
    def test_the_interpreters_rounding_changes_nothing(self):
        def plan():
            return consched.plan("normal(500,25)", first=60, gap="0.01")
        expected, libm = plan(), ctypes.CDLL("libm.so.6")
        # The C library refuses a number that is no mode on this processor.
        for mode in (0x400, 0x800, 0x400000, 0x800000):
            libm.fesetround(mode)
            try:
                found = plan()
            finally:
                libm.fesetround(0)
            self.assertEqual(found.optimality_gap.upper, expected.optimality_gap.upper)
            self.assertEqual(found.consistency.upper, expected.consistency.upper)

    def test_numbers(self):
        exact = consched.plan("points(3,5,7)").consistency
        self.assertEqual(
            (exact.exact, float(exact), exact.lower), (Fraction(12, 5), 2.4, Decimal("2.4"))
        )
        enclosed = consched.evaluate("hardest(1)", finish_at=1, digits=20).consistency
        self.assertIsNone(enclosed.exact)
        self.assertLess(enclosed.lower, 4 * Decimal(2).ln())
        self.assertGreater(enclosed.upper, 4 * Decimal(2).ln())
        self.assertEqual(f"{enclosed:.3f}", "2.773")
        self.assertEqual(consched.distance([10**4999], [1]).emd.exact, 10**4999 - 1)

    def test_comparisons_are_certain(self):
        exact = consched.plan([3, 5, 7]).consistency
        self.assertTrue(exact == Fraction(12, 5) and exact == 2.4 and 2.4 <= exact < math.inf)
        self.assertFalse(exact < 2.4 or exact > 2.4 or exact == "2.4" or exact <= math.nan)
        enclosed = consched.evaluate("hardest(1)", finish_at=1, digits=3).consistency
        self.assertTrue(exact < enclosed < 2.8 and enclosed != 3)
        self.assertIs(max(exact, enclosed), enclosed)
        self.assertRaises(consched.UndecidedError, lambda: enclosed <= 2.775)

    def test_a_result_can_be_pickled(self):
        plan = consched.plan([3, 5, 7], portfolio=3)
        copy = pickle.loads(pickle.dumps(plan))
        self.assertEqual((copy, str(copy), copy.status), (plan, str(plan), "done"))
        self.assertEqual(consched.evaluate([3, 5, 7], plan=copy).consistency, plan.consistency)
        table = pickle.loads(pickle.dumps(consched.sweep("y=2*x", x=[3])))
        self.assertEqual(table.to_csv(), "x,y,y_lower,y_upper\n3,6,6,6\n")
        self.assertRaises(consched.OutputError, table.to_svg)

    def test_the_json_and_the_text_are_the_commands(self):
        minute = datetime.timedelta(minutes=1)
        for answer, words in [
            (
                consched.plan(LOG, column="stopped_after", first=minute, robustness=5, margin="1%"),
                [
                    "plan",
                    LOG,
                    *"--column stopped_after --first 60 --robustness 5 --margin 1%".split(),
                ],
            ),
            (
                consched.plan("points(3,5,7)", objective="worst", front=True, gap=None, digits=8),
                ["plan", "points(3,5,7)", "--objective", "worst", "--front", "--digits", 8],
            ),
            (
                consched.evaluate("normal(5,1)", lambda_=Fraction(1, 3), processors=2, problems=3),
                ["evaluate", "normal(5,1)", *"--lambda 1/3 --processors 2 --problems 3".split()],
            ),
            (
                consched.evaluate([3, 5, 7], contracts=[0.1, Decimal(2), "4"]),
                ["evaluate", "points(3,5,7)", "--contracts", "0.1,2,4"],
            ),
            (
                consched.distance("points(3,5,7)", "uniform(2,8)"),
                ["distance", "points(3,5,7)", "uniform(2,8)"],
            ),
        ]:
            with self.subTest(words):
                self.assertEqual(answer.to_json(), printed(*words, "--format", "json"))
                self.assertEqual(list(answer), list(json.loads(answer.to_json())))
        self.assertEqual(str(answer), printed(*words))

    def test_attributes_are_the_fields(self):
        plan = consched.plan([3, 5, 7])
        self.assertEqual(
            [c.finish.exact for c in plan.contracts if 2 < c.finish.exact < 6], [Fraction(5, 2), 5]
        )
        self.assertIs(plan.schedule.lambda_, plan["schedule"]["lambda"])
        self.assertIn("consistency", dir(plan))
        self.assertRaisesRegex(AttributeError, "consistency", getattr, plan, "consistensy")
        with self.assertWarns(consched.AdviceWarning):
            self.assertIsNone(consched.evaluate([1], contracts=[2]).consistency)

    def test_a_plan_is_evaluated_whole(self):
        for options in (
            {},
            {"portfolio": 3},
            {"first": 1, "robustness": 5},
            {"first": 1, "overhead": 0.25},
            {"processors": 2, "problems": 3},
        ):
            plan = consched.plan([3, 5, 7], **options)
            self.assertEqual(consched.evaluate([3, 5, 7], plan=plan).consistency, plan.consistency)
        plan = consched.plan([5])
        self.assertEqual(
            consched.evaluate([1000], plan=plan).consistency.exact, Fraction(1000, 320)
        )
        with tempfile.NamedTemporaryFile("w") as saved:
            print(plan.to_json(), file=saved, flush=True)
            self.assertEqual(
                consched.evaluate([9], plan=Path(saved.name)).consistency.exact, Fraction(18, 5)
            )
        self.assertRaises(consched.InputError, consched.evaluate, [5], plan=plan, finish_at=1)

    def test_limits_and_files(self):
        answer = consched.evaluate([3], finish_at=1, max_consistency=2)
        self.assertEqual((answer.status, len(answer.messages)), ("violated", 1))
        with tempfile.TemporaryDirectory() as folder:
            log = Path(folder, "points(1)")
            log.write_text("k,t,lost\na,3,1\nb,5,0\nc,7,1\n")
            answer = consched.plan(
                log,
                column="t",
                where={"k": ["a", "b", "c"]},
                event="lost=1",
                certificate=Path(folder, "proof"),
            )
            self.assertEqual((answer.advice.used, answer.advice.censored), (3, 1))
            self.assertTrue(Path(folder, "proof").read_text())
            self.assertRaises(OSError, consched.plan, [1], certificate=Path(folder, "no/such"))

    def test_bad_input(self):
        self.assertTrue(issubclass(consched.InputError, ValueError))
        for advice, options, cause in [
            ("nromal(1,1)", {}, "did you mean normal"),
            ("absent.csv", {}, "no such file"),
            (b"\xff.csv", {}, "no such file"),
            (5, {}, "got int"),
            (None, {}, "got NoneType"),
            ([1], {"frist": 1}, "did you mean --first"),
            ([1], {"first": math.nan}, "not a number"),
            ([1], {"first": True}, "takes a value"),
            ([1], {"front": "no"}, "True or False"),
            ([1], {"first": object()}, "first=: expected a number"),
            ([1], {"digits": 0}, "1000"),
            ([1], {"first": 1, "portfolio": 2}, "do not go together"),
            ([1], {"weights": "w"}, "a sequence"),
            ("points(1)", {"weights": [1]}, "a sequence"),
        ]:
            with self.subTest(cause), self.assertRaisesRegex(consched.InputError, cause):
                consched.plan(advice, **options)


class Formulas(unittest.TestCase):
    def test_attack(self):
        found = consched.attack("plan(uniform(1, b)) <= c", b="1.1..100", c=2.6, seed=3)
        words = [
            "attack",
            "plan(uniform(1, b)) <= c",
            *"--for b=1.1..100 --for c=2.6 --seed 3".split(),
        ]
        self.assertEqual((found.verdict, dict(found.at)), ("refuted", {"b": "2", "c": "2.6"}))
        self.assertEqual(found.to_json(), printed(*words, "--format", "json", status=1))
        self.assertEqual(found.to_junit(), printed(*words, "--format", "junit", status=1))
        self.assertRaises(consched.InputError, consched.attack, "1 < 2", effort="long")
        self.assertRaises(consched.UndecidedError, consched.attack, "1/(ln(2) - ln(2)) < 2")

    def test_sweep(self):
        table = consched.sweep("x/n", "ln(x)", x=[0.1, 2], n=range(1, 3))
        self.assertEqual(
            [row.values[0].exact for row in table.rows], [Fraction(1, 10), Fraction(1, 20), 2, 1]
        )
        words = ["sweep", "x/n", "ln(x)", "--for", "x=0.1,2", "--for", "n=1,2", "--format"]
        self.assertEqual(table.to_csv(), printed(*words, "csv"))
        self.assertEqual(table.to_svg(), printed(*words, "svg"))


class LongWork(unittest.TestCase):
    # The other thread speaks only while the main one is inside the call, and goes on running there.
    SCRIPT = """
import sys, threading, time, consched
def watch(main=threading.get_ident()):
    for _ in range(3):
        time.sleep(0.05)
        while sys._current_frames()[main].f_code.co_name not in ("attack", "sweep", "_answer"):
            time.sleep(0.01)
    print("running", flush=True)
threading.Thread(target=watch).start()
try:
    {}
except KeyboardInterrupt:
    print("stopped", consched.plan([3, 5, 7]).consistency.exact)
"""

    def test_other_threads_run_and_ctrl_c_stops_it(self):
        # Each would take many minutes.
        for call in [
            "consched.sweep('plan(normal(500, s), first=1, tolerance=1)', s='int(1..99999)')",
            "consched.plan(range(1, 10**5), first=1, tolerance='1%', folds=50000)",
        ]:
            with self.subTest(call), subprocess.Popen(
                [sys.executable, "-B", "-c", self.SCRIPT.format(call)],
                stdout=subprocess.PIPE,
                text=True,
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            ) as process:
                try:
                    self.assertEqual(process.stdout.readline(), "running\n")
                    process.send_signal(signal.SIGINT)
                    self.assertEqual(process.communicate(timeout=60)[0], "stopped 12/5\n")
                finally:
                    process.kill()


if __name__ == "__main__":
    unittest.main()
