"""Format 1: what consched-check must accept, and a rejection for every rule."""

import os
import random
import subprocess
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

from certificates import certificate, consistency, phase_of

CHECKER = Path(os.environ["CONSCHED_BUILD"]) / "bin/consched-check"
OBJECTIVES = ["expected", "worst"]
POINTS = [(Fraction(time), Fraction(1)) for time in (3, 5, 7)]
GOOD = """\
consched-certificate 1
objective expected
phase 5/4
consistency 12/5
atoms 3
5 1
3 1
7 1
end
"""


def check(*arguments, text=""):
    return subprocess.run([CHECKER, *arguments], input=text.encode(), capture_output=True)


def edited(old, new):
    assert GOOD.count(old) == 1, old
    return GOOD.replace(old, new)


class Case(unittest.TestCase):
    def expect(self, text, status, reason):
        result = check("-", text=text)
        said, other = result.stdout, result.stderr
        if status == 2:
            said, other = other, said
        self.assertEqual((result.returncode, other), (status, b""), text[:2000] + said.decode())
        self.assertIn(reason, said.decode())
        self.assertEqual(said.count(b"\n"), 1)


class Verdicts(Case):
    def test_known_answers_are_accepted(self):
        self.expect(GOOD, 0, "phase 5/4 is 4-robust, its expected consistency is 12/5")
        self.expect(edited("expected", "worst").replace("12/5", "14/5"), 0, "is 14/5")

    def test_wrong_value(self):
        hair = Fraction(1, 10**400)
        for objective, true in [("expected", Fraction(12, 5)), ("worst", Fraction(14, 5))]:
            for value in (true - hair, true + hair, 0):
                text = edited("expected", objective).replace("12/5", str(value))
                self.expect(text, 1, "does not have the claimed consistency")

    def test_true_value_of_a_schedule_that_is_not_optimal(self):
        hair = Fraction(1, 10**400)
        for objective in OBJECTIVES:
            for phase in (Fraction(3, 2), Fraction(7, 4), Fraction(1), Fraction(5, 4) - hair):
                self.expect(certificate(objective, POINTS, phase), 1, "lower consistency")

    def test_a_tie_broken_in_the_last_digit(self):
        # The phases 1 and 3/2 earn the same when the time 1 has twice the weight of 3/2.
        hair = Fraction(1, 10**400)
        early, late = Fraction(1), Fraction(3, 2)
        for weight, best in [(1 - hair, {early}), (1, {early, late}), (1 + hair, {late})]:
            atoms = [(early, Fraction(2)), (late, Fraction(weight))]
            for phase, _ in atoms:
                verdict = (0, "accepted") if phase in best else (1, "lower consistency")
                self.expect(certificate("expected", atoms, phase), *verdict)

    def test_smallest_gap_is_not_optimal(self):
        atoms = [(Fraction(100), Fraction(1)), (Fraction(101), Fraction(1))]
        self.expect(certificate("worst", atoms, Fraction(101, 64)), 1, "lower consistency")
        self.expect(certificate("worst", atoms, Fraction(100, 64)), 0, "is 101/50")

    def test_unsorted_atoms(self):
        self.expect(edited("5 1\n3 1", "3 1\n5 1"), 1, "not in order of phase")
        self.expect(edited("3 1\n7 1", "7 1\n3 1"), 1, "not in order of phase")

    def test_zero_time_or_weight(self):
        self.expect(edited("7 1", "0 1"), 1, "is zero")
        self.expect(edited("7 1", "7 0"), 1, "is zero")

    def test_phase_outside_its_octave(self):
        for phase in ("5/2", "5/8", "2", "0"):
            self.expect(edited("5/4", phase), 1, "not in [1, 2)")

    def test_no_atoms(self):
        self.expect(edited("3\n5 1\n3 1\n7 1", "0"), 1, "no atoms")

    def test_average_objective(self):
        self.expect(edited("expected", "average"), 1, "expected or worst")

    def test_exactly_the_optimal_phases_are_accepted(self):
        draw = random.Random(1)
        for _ in range(40):
            # Few phases over many octaves, so that phases repeat and optima tie.
            atoms = [(draw.randint(8, 15) * Fraction(2) ** draw.randint(-2, 2),
                      Fraction(draw.randint(1, 3), draw.randint(1, 3)))
                     for _ in range(draw.randint(1, 6))]
            for objective in OBJECTIVES:
                values = {phase: consistency(objective, atoms, phase)
                          for phase in (phase_of(time) for time, _ in atoms)}
                for phase, value in values.items():
                    verdict = (0, "accepted") if value == min(values.values()) else (1, "lower")
                    self.expect(certificate(objective, atoms, phase), *verdict)

    def test_many_atoms_need_no_stack(self):
        count = 100_000
        text = (f"consched-certificate 1\nobjective expected\nphase 3/2\nconsistency 2\n"
                f"atoms {count}\n" + "3 1\n" * count + "end\n")
        for objective in OBJECTIVES:
            result = subprocess.run(["sh", "-c", 'ulimit -s 256 && exec "$0" -', CHECKER],
                                    input=text.replace("expected", objective),
                                    capture_output=True, text=True)
            self.assertEqual(result.returncode, 0, result.stderr)


class Malformed(Case):
    def test_zero_denominator(self):
        for old, new, line in [("5/4", "5/0", 3), ("12/5", "0/0", 4), ("7 1", "7/0 1", 8),
                               ("7 1", "7 1/0", 8)]:
            self.expect(edited(old, new), 2, f"line {line}: a denominator is zero")

    def test_every_truncation(self):
        for length in range(len(GOOD)):
            self.expect(GOOD[:length], 2, "cut short")

    def test_other_spellings_of_a_number(self):
        for number in ("2.4", "-12/5", "+12/5", "12/-5", "0xc/5", "1_2/5", "12/5/1", "12/", "/5",
                       "24e-1", ""):
            self.expect(edited("12/5", number), 2, "line 4: expected a number")
        for number in ("24/10", "2/1", "0/5"):
            self.expect(edited("12/5", number), 2, "not reduced")
        self.expect(edited("12/5", "012/5"), 2, "leading zero")

    def test_structure(self):
        for old, new, reason in [
                ("certificate 1", "certificate 4", "line 1: unknown format version"),
                ("consched-", "", "line 1: expected 'consched-certificate'"),
                ("expected", "best", "line 2: unknown objective"),
                ("phase 5/4\n", "", "line 3: expected 'phase'"),
                ("atoms 3", "atoms 2", "line 8: expected 'end'"),
                ("atoms 3", "atoms 4", "line 9: expected a time and a weight"),
                ("atoms 3", f"atoms {2**64 + 3}", "line 9: expected a time and a weight"),
                ("7 1", "7 1 1", "line 8: expected a time and a weight"),
                ("7 1", "7\0 1", "line 8: not plain text"),
                ("7 1", "7 1\r", "line 8: lines must end in a line feed"),
                ("end\n", "end\n\n", "line 10: text after 'end'")]:
            self.expect(edited(old, new), 2, reason)

    def test_usage_and_unreadable_files(self):
        self.assertEqual(check("--help").returncode, 0)
        with tempfile.TemporaryDirectory() as folder:
            for arguments in ([], ["-", "-"], [folder], [f"{folder}/absent"]):
                result = check(*arguments)
                self.assertEqual((result.returncode, result.stdout), (2, b""))
                self.assertTrue(result.stderr)


if __name__ == "__main__":
    unittest.main()
