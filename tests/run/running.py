"""Starts `consched run` in a folder of its own, and keeps in step with it through its pipes.

No test needs anything done within a set time. A program under test reports on standard error, and
every process of a run shares that pipe, so its end shows that none of them is left.
"""

import contextlib
import json
import os
import select
import subprocess
import tempfile
import unittest
from pathlib import Path
from signal import SIGKILL, SIGSTOP
from typing import Any

CONSCHED = os.environ["CONSCHED"]
# Only a failing test waits this long.
PATIENCE = 120
# Budgets so long that no machine is slow enough to have one shortened: 1024, 2048, ...
LONG = ["--min-budget", "1000"]
# A contract that fails is followed at once by the next.
NO_RETRY = ["--retry", "0"]
# A stuck program outlasts a test's patience, but not by much.
BLOCK = "sleep 300"


def shell(script: str, *words: str) -> list[str]:
    """The script as the command of a run. $1 is the budget, unless other words are given."""
    return ["--", "sh", "-c", script, "sh", *(words or ["{budget}"])]


class Run:
    def __init__(self, folder: Path, words: list[str], **options: Any) -> None:
        options = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, **options}
        self.process = subprocess.Popen(words, cwd=folder, stderr=subprocess.PIPE, **options)
        self.errors = ""
        self.output = ""

    def wait_for(self, text: str, times: int = 1) -> None:
        assert self.process.stderr
        while self.errors.count(text) < times:
            ready = select.select([self.process.stderr], [], [], PATIENCE)[0]
            more = os.read(self.process.stderr.fileno(), 65536) if ready else b""
            if not more:
                raise AssertionError(f"{text!r} did not come in {self.errors!r}")
            self.errors += more.decode(errors="replace")

    def kill_everything(self) -> None:
        """Kills the guardian and the contract with the runner, as a batch system does."""
        runner = self.process.pid
        os.kill(runner, SIGSTOP)
        # Once it has stopped it reaps no child, so no number below can pass to another process.
        os.waitid(os.P_PID, runner, os.WSTOPPED | os.WEXITED | os.WNOWAIT)
        for child in Path(f"/proc/{runner}/task/{runner}/children").read_text().split():
            os.kill(int(child), SIGKILL)
            with contextlib.suppress(ProcessLookupError):
                os.killpg(int(child), SIGKILL)
        os.kill(runner, SIGKILL)

    def end(self, signal: int = 0) -> int:
        """Sends the signal, if any, and returns the status once every process has gone."""
        if signal:
            self.process.send_signal(signal)
        output, errors = self.process.communicate(timeout=PATIENCE)
        self.output = (output or b"").decode()
        self.errors += errors.decode(errors="replace")
        return self.process.returncode


class RunTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory())).resolve()
        self.out = self.folder / "out.txt"

    def launch(self, words: list[str], **options: Any) -> Run:
        run = Run(self.folder, words, **options)
        self.addCleanup(run.process.kill)
        return run

    def start(self, *words: str, **options: Any) -> Run:
        return self.launch([CONSCHED, "run", "--out", "out.txt", "--log", "log", *words], **options)

    def summary(self, *words: str, status: int = 0, **options: Any) -> dict[str, Any]:
        run = self.start("--format", "json", *words, **options)
        self.assertEqual(run.end(), status, run.errors)
        return dict(json.loads(run.output))

    def refusal(self, *words: str) -> str:
        """The one line with which a run is refused."""
        run = self.launch([CONSCHED, "run", *words])
        self.assertEqual(run.end(), 2, run.errors)
        self.assertRegex(run.errors, r"\Aconsched: .*\n\Z")
        return run.errors

    def log(self) -> list[dict[str, Any]]:
        return [json.loads(line) for line in (self.folder / "log").read_text().splitlines()]

    def contracts(self, field: str) -> list[Any]:
        return [line[field] for line in self.log() if line["event"] == "contract"]

    def files(self) -> list[str]:
        return sorted(path.name for path in self.folder.iterdir())
