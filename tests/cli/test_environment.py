"""Too little memory, unsafe compiler flags, and lists that would be too long."""

import os
import random
import resource
import subprocess
import tempfile
import unittest
from pathlib import Path

from command import consched, printed

SOURCE = Path(__file__).resolve().parents[2] / "src"


def within(mebibytes):
    return lambda: resource.setrlimit(resource.RLIMIT_AS, (mebibytes << 20, mebibytes << 20))


class Environment(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def censored(self, rows):
        draw, log = random.Random(1), self.folder / "log.csv"
        log.write_text("time,ended\n" + "".join(f"{time},{draw.randrange(2)}\n"
                                                for time in range(1, rows)))
        return ["plan", log, "--column", "time", "--event", "ended=1"]

    def test_running_out_of_memory_is_an_error(self):
        # Below this, the system cannot load the program.
        least = next(size for size in range(16, 1000, 4)
                     if consched("--version", preexec_fn=within(size)).returncode == 0)
        certificate = self.folder / "plan.cert"
        for words in ([*self.censored(8000), "--certificate", certificate],
                      ["plan", "normal(500,25)", "--first", 10, "--gap", 0.01]):
            expected, statuses = printed(*words), set()
            for more in (-8, 0, 1, 3, 6, 10, 16, 24, 40, 1000):
                done = consched(*words, preexec_fn=within(least + more))
                statuses.add(done.returncode)
                self.assertIn((done.returncode, done.stdout, done.stderr),
                              [(0, expected, ""), (2, "", "consched: out of memory\n")], more)
            self.assertEqual(statuses, {0, 2})

    def test_a_list_that_would_be_too_long_is_refused_before_it_is_formed(self):
        words = self.censored(100000)
        for option in ("--certificate", "--write-times"):
            done = consched(*words, option, self.folder / "out", preexec_fn=within(400))
            self.assertEqual(done.returncode, 2)
            self.assertRegex(done.stderr, f"{option} lists the advice.*the limit is 500 MB")
            self.assertFalse((self.folder / "out").exists())

    def test_fast_math_does_not_compile(self):
        def errors(flag):
            return subprocess.run(
                [os.environ.get("CXX", "c++"), "-std=c++20", flag, "-E", f"-I{SOURCE}", "-xc++",
                 SOURCE / "consched/number/outward.hpp"], capture_output=True, text=True).stderr
        self.assertNotIn("IEEE", errors("-O3"))
        for flag in ("-ffast-math", "-Ofast", "-ffinite-math-only"):
            self.assertIn("need IEEE doubles", errors(flag))


if __name__ == "__main__":
    unittest.main()
