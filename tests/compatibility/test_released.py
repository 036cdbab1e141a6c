"""Holds the product to what release 0.1.0 printed, and to the files that it stored."""

import json
import os
import shlex
import subprocess
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

HERE = Path(__file__).resolve().parent
LINES = (HERE / "commands.txt").read_text().splitlines()
COMMANDS = dict(line.split(None, 1) for line in LINES if not line.startswith("#"))


def printed(arguments):
    return subprocess.run([os.environ["CONSCHED"], *shlex.split(arguments)], cwd=HERE / "stored",
                          capture_output=True, text=True, check=True).stdout


class Released(unittest.TestCase):
    def assert_keeps(self, old, new, path):
        """Fields may be added, and a real that had only an enclosure may become exact."""
        if isinstance(old, dict) and "lower" in old and old["exact"] is None:
            self.assertLessEqual(Fraction(old["lower"]), Fraction(new["upper"]), path)
            self.assertLessEqual(Fraction(new["lower"]), Fraction(old["upper"]), path)
            self.assertAlmostEqual(new["value"] / old["value"], 1, 11, path)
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
        for name, arguments in COMMANDS.items():
            with self.subTest(name):
                old = json.loads((HERE / "released" / f"{name}.json").read_text())
                self.assert_keeps(old, json.loads(printed(arguments + " --format json")), name)

    def test_every_line_of_text_is_still_printed_in_its_order(self):
        for name, arguments in COMMANDS.items():
            with self.subTest(name):
                new = iter(printed(arguments).splitlines())
                for line in (HERE / "released" / f"{name}.txt").read_text().splitlines():
                    self.assertTrue(line in new, line)

    def test_a_stored_proofs_file_still_opens(self):
        with tempfile.TemporaryDirectory() as folder:
            printed(f"report --effort quick --proofs proofs.json --out {shlex.quote(folder)}")
            page = Path(folder, "index.html").read_text()
        for theorem in json.loads((HERE / "stored" / "proofs.json").read_text())["claims"]:
            self.assertIn(theorem["theorem"], page)


if __name__ == "__main__":
    unittest.main()
