"""pip makes a wheel of the checkout, and it works and is typed where nothing else is installed."""

import os
import subprocess
import sys
import tempfile
import unittest
import venv
from pathlib import Path

from command import printed

ROOT = Path(__file__).resolve().parents[2]
USER = """
import sys
from fractions import Fraction
import consched
number: consched.Number = consched.plan([3, 5.0, "7"], objective="worst").consistency
exact: Fraction | None = number.exact
print(exact, consched.__version__, "numpy" in sys.modules)
"""


class Wheel(unittest.TestCase):
    def test_it_stands_alone(self):
        with tempfile.TemporaryDirectory() as folder:

            def run(*words):
                done = subprocess.run(
                    words,
                    cwd=folder,
                    text=True,
                    capture_output=True,
                    env={"PATH": os.environ["PATH"], "PYTHONDONTWRITEBYTECODE": "1"},
                )
                return done.returncode, done.stdout + done.stderr

            # The module is built already, and compiling it again would take minutes.
            status, log = run(
                sys.executable,
                "-m",
                "pip",
                "wheel",
                "--no-index",
                "--no-cache-dir",
                ROOT,
                f"--config-settings=built={os.environ['CONSCHED_BUILD']}",
            )
            self.assertEqual(status, 0, log)
            venv.create(Path(folder, "env"))
            python = Path(folder, "env/bin/python")
            status, log = run(
                sys.executable,
                "-m",
                "pip",
                "--python",
                python,
                "install",
                "--no-index",
                *Path(folder).glob("consched-*.whl"),
            )
            self.assertEqual(status, 0, log)

            Path(folder, "user.py").write_text(USER)
            version = printed("--version").split()[1]
            self.assertEqual(run(python, "user.py"), (0, f"14/5 {version} False\n"))
            Path(folder, "wrong.py").write_text(
                "import consched\nconsched.attack('1 < 2', seed='x')\n"
            )
            _, log = run(
                sys.executable,
                "-m",
                "mypy",
                "--strict",
                "--python-executable",
                python,
                "user.py",
                "wrong.py",
            )
            self.assertRegex(log, r'\Awrong.py:2: error: Argument "seed".*\nFound 1 error')


if __name__ == "__main__":
    unittest.main()
