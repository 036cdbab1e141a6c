"""The certificates that release 0.1.0 wrote are still accepted."""

import os
import subprocess
import unittest
from pathlib import Path

CHECKER = Path(os.environ["CONSCHED_BUILD"]) / "bin/consched-check"


class Stored(unittest.TestCase):
    def test_format_1_is_accepted(self):
        for name in ("expected.cert", "worst.cert"):
            stored = Path(__file__).resolve().parent / "stored" / name
            done = subprocess.run([CHECKER, stored], capture_output=True, text=True)
            self.assertEqual(done.returncode, 0, done.stdout + done.stderr)


if __name__ == "__main__":
    unittest.main()
