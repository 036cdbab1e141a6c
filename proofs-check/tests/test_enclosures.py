"""Coq's `interval` and `integral` confirm enclosures that the command prints.

Each goal is stated with the theory's own definitions, and holds the printed digits unchanged.
"""

import math
import os
import subprocess
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

import command

THEORY = Path(os.environ["CONSCHED_BUILD"]) / "proofs/theory"
# As many as `integral` confirms in seconds. Without i_prec it computes in machine floats.
DIGITS = {"uniform": 20, "normal": 9}
# integral_intro fails when one bound is a subterm of the other, hence a + 0.
PREAMBLE = """\
From Interval Require Import Tactic.
From Consched Require Import Densities.
Ltac uniform_integral I H := integral_intro I with (i_prec 100, i_degree 2, i_fuel 1) as H.
Ltac normal_integral I H := integral_intro I with (i_degree 10, i_relwidth 32, i_fuel 50) as H.
Ltac numeric enclose :=
  cbv beta iota zeta delta [steps tails bell portfolio_bound pow2 Rpower];
  rewrite ?INR_IZR_INZ; cbn [Z.of_nat Pos.of_succ_nat Pos.succ];
  lazymatch goal with
  | |- context [RInt ?f ?a ?b] =>
      let H := fresh in enclose (RInt f (a + 0) b) H; rewrite Rplus_0_r in H;
      revert H; generalize (RInt f a b); intros ? H; numeric enclose
  | _ => repeat split; interval with (i_prec 150)
  end.
"""


def ends(number):
    return Fraction(number["lower"]), Fraction(number["upper"])


def real(value):
    return f"({Fraction(value)})"


def goal(statement, proof):
    return f"Goal {statement}.\nProof. {proof}. Qed.\n"


def bound_goal(size, lower, upper):
    return goal(f"{real(lower)} <= portfolio_bound {size} <= {real(upper)}", "numeric fail")


def consistency_goal(family, first, second, schedule, lower, upper):
    """`schedule` is (Coq's term, the lemma for its finish times, one of them as a float)."""
    term, finishing, finish = schedule
    if family == "uniform":
        start, stop = first, second
    else:
        # The lemma bounds what lies outside this window; for our samples that is negligible.
        start, stop = max(first - 7.5 * second, second / 200), first + 7.5 * second
    low, high = (math.floor(math.log2(time / finish)) for time in (start, stop))
    return goal(
        f"encloses {real(lower)} {real(upper)} ({family} {real(first)} {real(second)}) ({term})",
        f"eapply ({family}_enclosed _ _ {high - low}); [apply {finishing} with (e := ({low})%Z) |"
        f" ..]; numeric {family}_integral")


def finishing_at(time):
    return f"aligned {real(time)}", "aligned_finishing", float(time)


def member(size, index):
    return f"portfolio {size} {index}", "doubling_finishing", 2 ** (1 - index / size)


class Enclosures(unittest.TestCase):
    def coq(self, goals):
        with tempfile.TemporaryDirectory() as folder:
            (Path(folder) / "Sample.v").write_text(PREAMBLE + "".join(goals))
            return subprocess.run(["coqc", "-noglob", "-w", "-ambiguous-paths", "-Q", THEORY,
                                   "Consched", "Sample.v"], cwd=folder, capture_output=True,
                                  text=True)

    def confirm(self, goals):
        result = self.coq(goals)
        self.assertEqual(result.returncode, 0, PREAMBLE + "".join(goals) + result.stderr)

    def refuse(self, wrong):
        result = self.coq([wrong])
        self.assertNotEqual(result.returncode, 0, wrong)
        self.assertIn("Numerical evaluation failed to conclude", result.stderr)

    def planned(self, family, first, second, size):
        plan = command.result("plan", f"{family}({first},{second})", "--portfolio", size,
                              "--digits", DIGITS[family])
        return consistency_goal(family, first, second, member(size, plan["schedule"]["index"]),
                                *ends(plan["consistency"]))

    def evaluated(self, family, first, second, time, shift=0):
        answer = command.result("evaluate", f"{family}({first},{second})", "--finish-at", time,
                                "--digits", DIGITS[family])
        lower, upper = ends(answer["consistency"])
        step = shift * (upper - lower)
        return consistency_goal(family, first, second, finishing_at(time), lower + step,
                                upper + step)

    @staticmethod
    def guarantee(size):
        return ends(command.result("plan", "uniform(1,2)", "--portfolio", size)["guarantee"])

    def test_portfolio_bounds(self):
        self.confirm([bound_goal(size, *self.guarantee(size))
                      for size in (2, 3, 4, 16, 97)])

    def test_uniform_advice(self):
        self.confirm([self.planned("uniform", 95, 105, 16),
                      self.planned("uniform", 3, 15, 3),
                      self.evaluated("uniform", Fraction(11, 10), 5, 3)])

    def test_normal_advice(self):
        self.confirm([self.planned("normal", 500, 25, 4),
                      self.evaluated("normal", 500, 25, Fraction("459.303")),
                      self.evaluated("normal", 45, 10, 33)])

    def test_the_next_enclosure_along_is_not_confirmed(self):
        """The tests above confirm these three as they are printed."""
        lower, upper = self.guarantee(4)
        self.refuse(bound_goal(4, upper, 2 * upper - lower))
        self.refuse(self.evaluated("uniform", Fraction(11, 10), 5, 3, shift=-1))
        self.refuse(self.evaluated("normal", 500, 25, Fraction("459.303"), shift=1))


if __name__ == "__main__":
    unittest.main()
