"""A file that a command writes destroys neither its input nor its other output."""

import tempfile
import unittest
from pathlib import Path

from command import consched


class WrittenFiles(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.log = self.folder / "log.svg"
        self.log.write_text("3\n5\n7\n")

    def in_folder(self, *words, **streams):
        return consched(*words, cwd=self.folder, **streams)

    def test_the_advice_is_kept_however_it_is_given(self):
        name = self.log.name
        job = ["--deadline", "1", "--", "echo", "{budget}"]
        for advice in name, "-", "/dev/stdin":
            for words in [["plan", advice, "--certificate", name],
                          ["plan", advice, "--write-times", name],
                          ["plan", advice, "--plot", name],
                          ["evaluate", advice, "--finish-at", "3", "--certificate", name],
                          ["distance", "points(1)", advice, "--write-times2", name],
                          ["run", advice, "--out", name, *job],
                          ["run", advice, "--out", "out", "--log", name, *job],
                          ["run", "--stdin", advice, "--out", name, *job]]:
                with self.subTest(words), self.log.open() as source:
                    result = self.in_folder(*words, stdin=source)
                    self.assertEqual(result.returncode, 2)
                    self.assertIn("the same file", result.stderr)
                    self.assertEqual(self.log.read_text(), "3\n5\n7\n")

    def test_advice_from_another_file_is_no_clash(self):
        old = self.folder / "old"
        old.write_text("old")
        with self.log.open() as source:
            result = self.in_folder("plan", "-", "--write-times", "old", stdin=source)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertIn("7", old.read_text())

    def test_a_jobs_log_keeps_what_came_before_and_after(self):
        for stream in "stdout", "stderr":
            words = ["plan", self.log.name, "--certificate", f"/dev/{stream}"]
            piped = getattr(self.in_folder(*words), stream)
            self.assertIn("certificate", piped)
            for mode in "wa":
                job_log = self.folder / f"{stream}-{mode}"
                with self.subTest(job_log.name):
                    with job_log.open(mode) as file:
                        print("before", file=file, flush=True)
                        self.assertEqual(self.in_folder(*words, **{stream: file}).returncode, 0)
                        print("after", file=file)
                    self.assertEqual(job_log.read_text(), f"before\n{piped}after\n")


if __name__ == "__main__":
    unittest.main()
