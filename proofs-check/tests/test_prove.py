"""`prove` must fail on every kind of gap. It runs on a small theory beside the real checker."""

import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[1]
CODE = "".join(f"theory/code/{path.name}\n" for path in sorted(SOURCE.glob("theory/code/*.v")))
PROJECT = f"""\
-Q theory Consched
-Q checker Consched
{CODE}\
theory/Lemmas.v
theory/Statements.v
checker/Extract.v
"""
LEMMAS = """\
Require Import Classical_Prop.
Lemma decided : forall P : Prop, P \\/ ~ P.
Proof. exact classic. Qed.
"""
STATEMENTS = """\
Require Import Consched.Lemmas.
Theorem middle : forall P : Prop, P \\/ ~ P.
Proof. exact decided. Qed.
Theorem closed : 1 + 1 = 2.
Proof. reflexivity. Qed.
"""
FILES = {"_CoqProject": PROJECT, "theory/Lemmas.v": LEMMAS, "theory/Statements.v": STATEMENTS,
         "claims.txt": "first middle\nsecond closed\n"}


def prove(root):
    return subprocess.run([root / "source/prove", root / "build"], capture_output=True, text=True)


class SmallTheory(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        source = cls.folder / "good/source"
        shutil.copytree(SOURCE / "checker", source / "checker")
        shutil.copytree(SOURCE / "theory/code", source / "theory/code")
        for name in ("prove", "allowed-axioms.txt"):
            shutil.copy(SOURCE / name, source / name)
        shutil.copy(SOURCE.parent / "CMakeLists.txt", source.parent)
        for name, text in FILES.items():
            (source / name).write_text(text)
        result = prove(cls.folder / "good")
        assert result.returncode == 0, result.stderr

    def fails(self, name, text, reason):
        """Changes one file after a run that passed, so nothing kept from that run may hide it."""
        root = self.folder / self.id()
        shutil.copytree(self.folder / "good", root)
        (root / "source" / name).write_text(text)
        result = prove(root)
        self.assertEqual(result.returncode, 1, result.stderr)
        self.assertIn(reason, result.stderr)
        self.assertFalse((root / "build/proofs.json").exists())
        self.assertFalse((root / "build/bin/consched-check").exists())

    def test_the_record_holds_what_was_found(self):
        self.assertEqual(json.loads((self.folder / "good/build/proofs.json").read_text()), {
            "schema": 1,
            "claims": [{"claim": "first", "theorem": "middle",
                        "assumptions": ["Coq.Logic.Classical_Prop.classic"]},
                       {"claim": "second", "theorem": "closed", "assumptions": []}]})

    def test_admitted_lemma(self):
        self.fails("theory/Lemmas.v", LEMMAS.replace("exact classic. Qed", "Admitted"),
                   "assumed, not proved: Consched.Lemmas.decided")

    def test_unused_axiom_with_an_allowed_name(self):
        ours = "Module Classical_Prop. Axiom classic : False. End Classical_Prop.\n"
        self.fails("theory/Lemmas.v", LEMMAS + ours, "Consched.Lemmas.Classical_Prop.classic")

    def test_library_axiom_that_is_not_allowed(self):
        self.fails("allowed-axioms.txt", "Coq.Reals.ClassicalDedekindReals.sig_not_dec\n",
                   "middle assumes Classical_Prop.classic")

    def test_kernel_check_switched_off(self):
        loop = "Unset Guard Checking.\nFixpoint loop (n : nat) : False := loop n.\n"
        self.fails("theory/Lemmas.v", LEMMAS + loop, "Consched.Lemmas.loop")

    def test_broken_proof(self):
        self.fails("theory/Statements.v", STATEMENTS.replace("= 2", "= 3"), "Unable to unify")

    def test_theorem_gone(self):
        self.fails("theory/Statements.v", STATEMENTS.replace("closed", "other"),
                   "closed of the claim second")

    def test_theorem_commented_out(self):
        self.fails("theory/Statements.v",
                   STATEMENTS.replace("Theorem closed", "(*\nTheorem closed") + "*)\n", "not found")

    def test_theorem_without_a_claim(self):
        self.fails("claims.txt", "first middle\n", "no line of claims.txt names: closed")

    def test_file_left_out(self):
        self.fails("theory/Forgotten.v", "", "left out of _CoqProject: theory/Forgotten.v")


class RealTheory(unittest.TestCase):
    def setUp(self):
        record = Path(os.environ["CONSCHED_BUILD"]) / "proofs.json"
        self.proved = json.loads(record.read_text())["claims"]

    def test_every_claim_and_erratum_is_proved(self):
        verified = json.loads(subprocess.check_output(
            [os.environ["CONSCHED"], "verify", "--effort", "quick", "--format", "json"]))
        self.assertEqual({entry["claim"] for entry in self.proved} - {"checker"},
                         {entry["id"] for entry in verified["claims"] + verified["errata"]})

    def test_the_manual_lists_what_is_proved(self):
        manual = (SOURCE.parent / "docs/proofs.md").read_text()
        table = manual.split("## What is proved")[1].split("\n## ")[0]
        rows = [line.split("|") for line in table.splitlines() if line.startswith("| `")]
        self.assertEqual([(row[1].strip(" `"), row[2].strip(" `")) for row in rows],
                         [(entry["claim"], entry["theorem"]) for entry in self.proved])


if __name__ == "__main__":
    unittest.main()
