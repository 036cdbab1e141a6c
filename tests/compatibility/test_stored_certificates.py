"""The certificates that each release wrote are still accepted, with their files of times."""

import os
import subprocess
import unittest
from pathlib import Path

CHECKER = Path(os.environ["CONSCHED_BUILD"]) / "bin/consched-check"


class Stored(unittest.TestCase):
    def test_both_formats_are_accepted(self):
        formats = set()
        for stored in Path(__file__).resolve().parent.glob("*/stored/*.cert"):
            times = list(stored.parent.glob(stored.stem + ".times"))
            done = subprocess.run([CHECKER, stored, *times], capture_output=True, text=True)
            self.assertEqual(done.returncode, 0, f"{stored}: {done.stdout}{done.stderr}")
            formats.add(stored.read_text().split()[1])
        self.assertEqual(formats, {"1", "2"})


if __name__ == "__main__":
    unittest.main()
