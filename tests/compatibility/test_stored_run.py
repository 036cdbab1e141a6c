"""A run resumes from the log and the result that release 0.1.0 left."""

import json
import os
import shutil
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

STORED = Path(__file__).resolve().parent / "stored"


class StoredRun(unittest.TestCase):
    def resume(self, log):
        """The summary and the first contract's progress line, of a run stopped in that contract."""
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        shutil.copy(STORED / "result.txt", folder)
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
        log = (STORED / "run.jsonl").read_text()
        self.assertEqual(self.resume(log), ("1/2", 1))
        self.assertEqual(self.resume(log[:-20]), ("1/2", 1))

    def test_a_log_cut_before_the_last_result_runs_nothing_shorter_than_that(self):
        log = (STORED / "run.jsonl").read_text()
        self.assertEqual(self.resume(log[:log.index('"number":3')]), ("1/4", 0.5))


if __name__ == "__main__":
    unittest.main()
