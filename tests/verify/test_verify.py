"""consched verify, as its users run it."""

import json
import os
import re
import shlex
import subprocess
import unittest
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[2]
PAPER = ["robustness", "portfolio-upper", "portfolio-size", "portfolio-lower", "continuous-lower",
         "fragility", "smoothness", "multi-optimal", "multi-gap", "multi-bound"]
BEYOND = ["atoms-bound", "smoothness-sharp", "continuation", "first-single", "geometric-bound",
          "processors-robustness", "processors-dominance", "processors-portfolio",
          "processors-multi"]
ERRATA = ["gap-direction", "lower-bound-quantifiers", "first-contract"]

# The claim holds, but the instance is not the witness of tightness that it says it is.
NO_WITNESS = ["atoms-bound", "--instance", "advice=points(3,5,7); within=1e-20"]


def verify(*arguments):
    return subprocess.run([os.environ["CONSCHED"], "verify", *arguments],
                          capture_output=True, text=True, check=False)


def verify_json(*arguments):
    return json.loads(verify(*arguments, "--format", "json").stdout)


def too_close_to_call():
    """Asks for a margin of at most 2^1.5 - 2, cut after more digits than the precision cap has."""
    unit = 10 ** 4960
    low, high = 2 * unit, 3 * unit
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if middle * middle < 8 * unit * unit else (low, middle)
    head, tail = divmod(high - 2 * unit, 10 ** 2500)
    return ["multi-bound", "--instance", f"advice=points(1,2); within=0.{head}{tail:02500d}"]


class DefaultRun(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.process = verify("--format", "json")
        cls.result = json.loads(cls.process.stdout)

    def test_every_claim_holds_on_enough_instances(self):
        self.assertEqual((self.process.returncode, self.process.stderr), (0, ""))
        self.assertEqual((self.result["schema"], self.result["seed"]), (1, 1))
        self.assertEqual([claim["id"] for claim in self.result["claims"]], PAPER + BEYOND)
        for claim in self.result["claims"]:
            self.assertEqual(claim["status"], "holds", claim["id"])
            self.assertGreaterEqual(claim["instances"], 200)
            self.assertEqual(claim["beyond_paper"], claim["id"] in BEYOND)
            self.assertNotIn("counterexample", claim)

    def test_tight_bounds_are_approached(self):
        for claim in self.result["claims"]:
            self.assertGreaterEqual(Fraction(claim["closest"]["margin"]["lower"]), 0)
            if claim["id"] not in ("smoothness", "geometric-bound"):
                self.assertLess(Fraction(claim["tightness"]["margin"]["upper"]), Fraction("1e-20"))

    def test_the_closest_instance_replays_to_the_same_numbers(self):
        for claim in self.result["claims"]:
            again = verify_json(claim["id"], "--instance", claim["closest"]["instance"])
            self.assertEqual(again["claims"][0]["closest"], claim["closest"])
            self.assertEqual(again["claims"][0]["instances"], 1)

    def test_the_errata_are_confirmed(self):
        errata = self.result["errata"]
        self.assertEqual([(one["id"], one["confirmed"]) for one in errata],
                         [(name, True) for name in ERRATA])
        self.assertRegex(errata[0]["counterexample"], "400/101.*101/50")
        self.assertRegex(errata[2]["counterexample"], "1, 3, 8, 20, 48.*3/2")


class Output(unittest.TestCase):
    def test_text_says_checked_and_never_proved(self):
        text = verify("--effort", "quick").stdout
        for name in PAPER:
            self.assertRegex(text, rf"(?m)^{name} \(.* \d+.*\): holds, checked on \d+ instances$")
        for name in BEYOND:
            self.assertIn(f"{name} (beyond the paper): holds", text)
        self.assertNotIn("proved", text)
        self.assertLessEqual(max(len(line) for line in text.splitlines()), 100)

    def test_junit_has_a_case_for_each_claim_and_erratum(self):
        root = ElementTree.fromstring(verify("--effort", "quick", "--format", "junit").stdout)
        self.assertEqual([case.get("name") for case in root.iter("testcase")],
                         PAPER + BEYOND + ERRATA)
        self.assertEqual([(suite.get("tests"), suite.get("failures")) for suite in root],
                         [("19", "0"), ("3", "0")])

    def test_list_checks_nothing(self):
        self.assertEqual([claim["id"] for claim in verify_json("--list")["claims"]], PAPER + BEYOND)
        text = verify("--list", "portfolio-upper").stdout
        self.assertRegex(text, r"^portfolio-upper \(Theorem 3\)\n(.*\n)+  fields +n, advice\n$")

    def test_claims_run_once_in_the_order_named(self):
        result = verify_json("multi-gap", "fragility", "multi-gap", "--effort", "quick")
        self.assertEqual([claim["id"] for claim in result["claims"]], ["multi-gap", "fragility"])

    def test_claims_and_errata_go_by_the_names_that_a_reader_has(self):
        result = verify_json("thm3", "Prop. 7", "cor11", "lemma-10", "Theorem 5", "portfolio-upper",
                             "gap-direction", "gap-direction", "--effort", "quick")
        self.assertEqual([one["id"] for one in result["claims"] + result["errata"]],
                         ["portfolio-upper", "fragility", "multi-bound", "multi-gap",
                          "portfolio-lower", "gap-direction"])
        self.assertEqual(f"consched {result['version']}\n", subprocess.check_output(
            [os.environ["CONSCHED"], "--version"], text=True))
        alone = verify("first-contract")
        self.assertEqual(alone.returncode, 0)
        self.assertRegex(alone.stdout, r"(?s)first-contract .*confirmed.*\n1 of 1 slip confirmed")

    def test_the_summary_has_a_row_for_everything(self):
        rows = [re.split("   +", line.strip())
                for line in verify("--summary", "--effort", "quick").stdout.splitlines()]
        self.assertEqual(rows[0], ["Paper", "Claim", "Checked", "Searched", "Coq theorem",
                                   "Not covered"])
        rows = {row[1]: row for row in rows[1:] if len(row) > 1}
        self.assertEqual(list(rows), PAPER + BEYOND + ERRATA)
        statements = (ROOT / "proofs-check/theory/Statements.v").read_text()
        for name, row in rows.items():
            self.assertRegex(row[2], r"^(holds \(\d+\)|confirmed)$")
            self.assertRegex(statements, rf"Theorem {row[4]}\b")
        self.assertEqual(rows["portfolio-lower"][0], "Thm 5, corrected")
        self.assertEqual(rows["multi-optimal"][3:], ["not run", "multi_optimal", "time O(k^2)"])

    def test_the_summary_searches(self):
        row = re.split("   +", verify("prop1", "--summary").stdout.splitlines()[1].strip())
        [search] = verify_json("prop1", "--summary")["claims"][0]["searches"]
        self.assertAlmostEqual(float(row[3].rstrip(".")), search["margin"]["value"], delta=1e-5)

    def test_digits_are_rounded_outward(self):
        result = verify_json("multi-bound", "--instance", "advice=points(100,101)", "--digits", "5")
        closest = result["claims"][0]["closest"]
        self.assertEqual(closest["value"]["exact"], "101/50")
        self.assertEqual((closest["bound"]["lower"], closest["bound"]["upper"]),
                         ("2.8284", "2.8285"))

    def test_deep_searches_shows_progress_and_follows_the_seed(self):
        runs = [verify("fragility", "--effort", "deep", "--seed", seed, "--format", "json")
                for seed in ("7", "7", "8")]
        self.assertIn("verifying 50%", runs[0].stderr)
        self.assertEqual(runs[0].stdout, runs[1].stdout)
        first, other = (json.loads(run.stdout)["claims"][0] for run in runs[1:])
        self.assertGreater(first["instances"], 5000)
        self.assertNotEqual(first["searches"], other["searches"])


class Failures(unittest.TestCase):
    def test_a_loose_witness_exits_1_with_a_command_that_replays_it(self):
        process = verify(*NO_WITNESS)
        self.assertEqual(process.returncode, 1)
        self.assertIn("holds but is not tight, checked on 1 instance\n", process.stdout)
        self.assertIn("1 held (1 not tight), 0 violated", process.stdout)
        command = shlex.split(process.stdout.split("replay", 1)[1].splitlines()[0])
        self.assertEqual(command[:2], ["consched", "verify"])
        self.assertEqual(verify(*command[2:]).stdout, process.stdout)

    def test_a_loose_witness_in_json_and_junit(self):
        claim = verify_json(*NO_WITNESS)["claims"][0]
        self.assertEqual(claim["status"], "not tight")
        self.assertNotIn("counterexample", claim)
        self.assertEqual(claim["not_tight"]["value"]["exact"], "12/5")
        root = ElementTree.fromstring(verify(*NO_WITNESS, "--format", "junit").stdout)
        self.assertEqual(root[0].get("failures"), "1")
        self.assertNotIn("violated", root.find(".//failure").get("message"))
        self.assertIn("2.4 <= 2.47", root.find(".//failure").text)

    def test_an_open_question_exits_3(self):
        arguments = too_close_to_call()
        process = verify(*arguments, "--format", "json")
        self.assertEqual(process.returncode, 3)
        self.assertEqual(json.loads(process.stdout)["claims"][0]["status"], "undecided")
        root = ElementTree.fromstring(verify(*arguments, "--format", "junit").stdout)
        self.assertEqual((root[0].get("errors"), root[0].get("failures")), ("1", "0"))

    def assert_refused(self, arguments, cause):
        with self.subTest(arguments):
            process = verify(*arguments)
            self.assertEqual((process.returncode, process.stdout), (2, ""))
            self.assertEqual(process.stderr.count("\n"), 1)
            self.assertIn(cause, process.stderr)

    def test_bad_usage_exits_2(self):
        for arguments, cause in [
                ("robustnes", "did you mean robustness"), ("--effort most", "--effort"),
                ("--seed -1", "--seed"), ("--seed 1.5", "--seed"), ("--digits 0", "--digits"),
                ("--list --format junit", "do not go together"),
                ("thm4", "no claim 'thm4'"), ("th3", "no claim"), ("thm33", "no claim"),
                ("gap-directon", "did you mean gap-direction"),
                ("gap-direction --instance n=2", "is an erratum"),
                ("--list --summary", "do not go together"),
                ("--list --seed 3", "do not go together"),
                ("--instance n=2", "exactly one CLAIM"),
                ("multi-bound --instance n=2 --effort deep", "do not go together")]:
            self.assert_refused(arguments.split(), cause)

    def test_a_bad_instance_exits_2(self):
        for claim, instance, cause in [
                ("portfolio-upper", ";", "needs the fields n, advice"),
                ("portfolio-upper", "n=0; advice=points(1)", "from 1 to"),
                ("portfolio-upper", "n=2; n=3", "twice"),
                ("portfolio-upper", "n=2; advice=pareto(1,1)", "infinite"),
                ("multi-gap", "advice=uniform(1,2)", "discrete"),
                ("multi-gap", "advice=points(1); n=2", "does not read the field n"),
                ("multi-gap", "points(1)", "NAME=VALUE"),
                ("multi-gap", "col\nour=red", "the fields are"),
                ("multi-bound", "advice=points(1); n=2", "either"),
                ("robustness", "finish=0; advice=points(1)", "positive"),
                ("robustness", "finish=1,3; advice=points(1)", "exactly one finish"),
                ("robustness", "finish=3/2^(1/2); advice=points(1)", "ambiguous"),
                ("robustness", "finish=2^(1e30); advice=points(1)", "exponent"),
                ("robustness", "finish=1; advice=points(1); growth=2", "other than 2"),
                ("portfolio-size", "epsilon=0", "positive"),
                ("portfolio-lower", "finish=1; epsilon=1", "between 0 and 1"),
                ("continuous-lower", "D=0; finish=1", "positive"),
                ("fragility", "advice=points(1); epsilon=1", "epsilon"),
                ("smoothness", "D=1; finish=1; moves=1:2:1:5", "below D/512"),
                ("smoothness", "D=1; finish=1; moves=1:2", "FROM:UNTIL"),
                ("smoothness-sharp", "D=1; finish=1; moves=1:3:1:1", "at most 2D"),
                ("smoothness-sharp", "D=1; finish=1; moves=1:2:1:1,1.5:2:1:1", "slice before")]:
            self.assert_refused([claim, "--instance", instance], cause)


if __name__ == "__main__":
    unittest.main()
