"""How the tests call the built command."""

import json
import os
import subprocess
from typing import Any


def consched(*words: object, **options: Any) -> "subprocess.CompletedProcess[str]":
    """Runs it to its end. The options are those of subprocess.run; output is captured as text."""
    streams: dict[str, Any] = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.run([os.environ["CONSCHED"], *map(str, words)], **{**streams, **options})


def printed(*words: object, status: int = 0, **options: Any) -> str:
    """Its standard output. Any other exit status fails the test."""
    done = consched(*words, **options)
    if done.returncode != status:
        raise AssertionError(f"status {done.returncode} for {words}: {done.stderr}")
    return done.stdout


def result(*words: object, **options: Any) -> Any:
    """Its JSON."""
    return json.loads(printed(*words, "--format", "json", **options))
