"""Runs the command on a file, and takes what it read from the certificate that it writes."""

import json
import os
import subprocess
import tempfile
import unittest
from collections import Counter
from collections.abc import Iterable, Mapping
from fractions import Fraction
from pathlib import Path
from typing import Any

CONSCHED = os.environ["CONSCHED"]
UNNAMED = "no heading says that it holds times"
Number = int | str | Fraction


class ReadingTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def file(self, content: str | bytes, name: str = "times.txt") -> str:
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def command(self, *words: str, **options: Any) -> "subprocess.CompletedProcess[str]":
        options = {"stdout": subprocess.PIPE, **options}
        return subprocess.run([CONSCHED, *words], cwd=self.folder, stderr=subprocess.PIPE,
                              encoding="utf-8", check=False, timeout=600, **options)

    def assert_advice(self, advice: str, times: Iterable[Number] | Mapping[Any, Number],
                      *flags: str, skipped: int = 0, warning: str = "", **options: Any) -> None:
        """`times` is a list, or maps times to weights. Only a skipped row may warn unasked."""
        result = self.command("plan", advice, *flags, "--format", "json", "--certificate", "read",
                              **options)
        self.assertEqual(result.returncode, 0, result.stderr)
        lines = (self.folder / "read").read_text().splitlines()
        atoms = [line.split() for line in lines if line[0].isdigit()]
        expected: Mapping[Fraction, Fraction | int]
        if isinstance(times, Mapping):
            expected = {Fraction(time): Fraction(weight) for time, weight in times.items()}
        else:
            expected = Counter(Fraction(time) for time in times)
        self.assertEqual({Fraction(time): Fraction(weight) for time, weight in atoms},
                         dict(expected))
        self.assertEqual(json.loads(result.stdout)["advice"]["skipped"], skipped)
        self.assertIn(warning, result.stderr)
        if not warning:
            self.assertEqual(len(result.stderr.splitlines()), min(skipped, 1), result.stderr)

    def reads(self, content: str | bytes, times: Iterable[Number] | Mapping[Any, Number],
              *flags: str, **expected: Any) -> None:
        with self.subTest(content=content[:200], flags=flags):
            self.assert_advice(self.file(content), times, *flags, **expected)

    def assert_refusal(self, words: list[str], *parts: str, **options: Any) -> None:
        with self.subTest(words=[word[:200] for word in words], parts=parts):
            result = self.command(*words, **options)
            self.assertEqual(result.returncode, 2, result.stderr)
            self.assertFalse(result.stdout)
            self.assertEqual(len(result.stderr.splitlines()), 1, result.stderr)
            for part in parts:
                self.assertIn(part, result.stderr)

    def refuses(self, content: str | bytes, *parts: str, flags: str = "", **options: Any) -> None:
        with self.subTest(content=content[:200]):
            self.assert_refusal(["plan", self.file(content), *flags.split()], *parts, **options)
