"""A run resumes from the log and the result that each release left."""

import json
import os
import shutil
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
FIRST, SECOND = HERE / "5f94bd5/stored", HERE / "0da2560/stored"


class StoredRun(unittest.TestCase):
    def resume(self, log, stored=FIRST, attribute=None):
        """The summary and the first contract's progress line, of a run stopped in that contract."""
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        shutil.copy(stored / "result.txt", folder)
        if attribute:
            # The attribute names the file's size and the time of its last change.
            changed = int(attribute.split()[1].split(b"@")[1].replace(b".", b""))
            os.utime(folder / "result.txt", ns=(changed, changed))
            try:
                os.setxattr(folder / "result.txt", "user.consched", attribute)
            except OSError:
                self.skipTest("this file system has no extended attributes")
        log = log.replace("/job/", f"{folder.resolve()}/")
        (folder / "run.jsonl").write_text(log)
        # The logged command sleeps for its budget. With this sleep it cannot end too soon.
        (folder / "sleep").write_text(f"#!/bin/sh\nexec {shutil.which('sleep')} 300\n")
        (folder / "sleep").chmod(0o755)
        with subprocess.Popen(
                [os.environ["CONSCHED"], "run", "--out", "result.txt", "--log", "run.jsonl",
                 "--resume", "--min-budget", "0.1", "--format", "json", "--",
                 "sh", "-c", "sleep $0; echo had $0", "{budget}"],
                cwd=folder, env={"PATH": f"{folder}:{os.environ['PATH']}"}, text=True,
                stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
            for line in run.stderr:
                if " has " in line:
                    run.send_signal(signal.SIGTERM)
            summary = json.loads(run.stdout.read())
        self.assertEqual(run.returncode, 0)
        self.assertEqual((folder / "result.txt").read_text(), "had 0.5\n")
        added = (folder / "run.jsonl").read_text().removeprefix(log).strip().splitlines()
        return summary["budget"]["exact"], json.loads(added[1])["planned_length"]

    def test_it_goes_on_with_the_contract_that_was_interrupted(self):
        log = (FIRST / "run.jsonl").read_text()
        self.assertEqual(self.resume(log), ("1/2", 1))
        self.assertEqual(self.resume(log[:-20]), ("1/2", 1))

    def test_a_log_cut_before_the_last_result_runs_nothing_shorter_than_that(self):
        log = (FIRST / "run.jsonl").read_text()
        self.assertEqual(self.resume(log[:log.index('"number":3')]), ("1/4", 0.5))

    def test_the_second_release_resumes_from_its_log(self):
        self.assertEqual(self.resume((SECOND / "run.jsonl").read_text(), SECOND), ("1/2", 1))

    def test_its_attribute_tells_of_a_result_that_was_not_logged(self):
        log = (SECOND / "run.jsonl").read_text()
        attribute = (SECOND / "result.attribute").read_bytes()
        self.assertEqual(self.resume(log[:log.index('"number":3')], SECOND, attribute), ("1/2", 1))


if __name__ == "__main__":
    unittest.main()
