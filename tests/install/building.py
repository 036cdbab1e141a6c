"""Builds the consumer project, whose program is the one that the manual shows."""

import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["CONSCHED_BUILD"])
CONSUMER = ROOT / "tests" / "install" / "consumer"
# The times 3, 5 and 7 are served best by a finish at 5; the worst of them is then 7/2.5.
EXPECTED = """consistency 2.8
run for 0.625 until 1.25
run for 1.25 until 2.5
run for 2.5 until 5
run for 5 until 10
"""


def output_of(*words: str | Path, cwd: Path | None = None) -> str:
    result = subprocess.run(words, cwd=cwd, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        raise AssertionError(f"{words} failed:\n{result.stdout}{result.stderr}")
    return result.stdout


def consumer_output(folder: Path, *settings: str) -> str:
    output_of("cmake", "-G", "Ninja", "-S", CONSUMER, "-B", folder, *settings)
    output_of("cmake", "--build", folder, "--parallel", "2")
    return output_of(folder / "plan")
