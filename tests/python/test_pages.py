"""Runs the Python that the manual shows, and compares what it prints."""

import contextlib
import doctest
import re
import shutil
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

import consched

DOCS = Path(__file__).resolve().parents[2] / "docs"


class Pages(unittest.TestCase):
    def test_every_example_prints_what_is_shown(self):
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            shutil.copytree(DOCS / "examples", "docs/examples")
            for page in "conjectures.md", "python.md":
                blocks = re.findall(r"^```pycon\n(.*?)^```", (DOCS / page).read_text(), re.M | re.S)
                examples = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page, None, 0)
                failed, tried = doctest.DocTestRunner().run(examples)
                self.assertEqual((failed, tried > 0), (0, True), page)
            ElementTree.parse("uniform.svg")

    def test_the_docstrings(self):
        failed, tried = doctest.testmod(consched)
        self.assertEqual((failed, tried > 0), (0, True))


if __name__ == "__main__":
    unittest.main()
