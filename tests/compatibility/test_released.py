"""Holds the product to the JSON that each release printed. The wording of text is not promised."""

import json
import math
import shlex
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

from command import printed, result

HERE = Path(__file__).resolve().parent
RELEASES = [HERE / "5f94bd5", HERE / "0da2560"]


def commands(release):
    lines = (release / "commands.txt").read_text().splitlines()
    return [line.split(None, 1) for line in lines if not line.startswith("#")]


def fields(value, path=""):
    if isinstance(value, dict):
        for name, member in value.items():
            yield f"{path}.{name}"
            yield from fields(member, f"{path}.{name}")
    elif isinstance(value, list):
        for item in value:
            yield from fields(item, path + "[]")


class Released(unittest.TestCase):
    def assert_keeps(self, old, new, path):
        """Fields may be added, and a real that had only an enclosure may become exact."""
        if isinstance(old, dict) and "lower" in old and old["exact"] is None:
            self.assertLessEqual(Fraction(old["lower"]), Fraction(new["upper"]), path)
            self.assertLessEqual(Fraction(new["lower"]), Fraction(old["upper"]), path)
            self.assertAlmostEqual(new["value"] / old["value"], 1, 11, path)
        elif isinstance(old, float) and path.endswith(".value"):
            # A nearby double, which for a time of the schedule is now never above it.
            self.assertLessEqual(abs(new - old), math.ulp(old), path)
        elif isinstance(old, dict):
            for name, value in old.items():
                self.assertIn(name, new, path)
                self.assert_keeps(value, new[name], f"{path}.{name}")
        elif isinstance(old, list):
            self.assertEqual(len(old), len(new), path)
            for index, pair in enumerate(zip(old, new)):
                self.assert_keeps(*pair, f"{path}[{index}]")
        else:
            self.assertEqual(old, new, path)

    def test_every_json_field_keeps_its_value(self):
        for release in RELEASES:
            for name, arguments in commands(release):
                with self.subTest(release=release.name, name=name):
                    old = json.loads((release / f"{name}.json").read_text())
                    self.assert_keeps(old, result(*shlex.split(arguments), cwd=HERE / "logs"), name)

    def test_stored_proofs_open_and_the_report_keeps_its_fields(self):
        for release in RELEASES:
            proofs = release / "stored" / "proofs.json"
            with tempfile.TemporaryDirectory() as folder:
                # A record that is older than some claim has no proof of it.
                listed = {entry["claim"] for entry in json.loads(proofs.read_text())["claims"]}
                whole = listed >= {claim["id"] for claim in result("verify", "--list")["claims"]}
                printed("report", "--effort", "quick", "--proofs", proofs, "--out", folder,
                        status=0 if whole else 1)
                page = Path(folder, "index.html").read_text()
                for listed in release.glob("*.fields"):
                    written = json.loads(Path(folder, listed.stem + ".json").read_text())
                    self.assertEqual(set(listed.read_text().split()) - set(fields(written)), set())
            for theorem in json.loads(proofs.read_text())["claims"]:
                self.assertIn(theorem["theorem"], page)


if __name__ == "__main__":
    unittest.main()
