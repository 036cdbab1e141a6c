"""Runs the consched commands that the README and the manual show, and compares what they print.

In a `console` block, a line "$ consched ..." is followed by its standard output, in which a line
"[...]" stands for any lines. In the README, the consched commands of `sh` blocks must succeed too.
"""

import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGES = ["README.md", "docs/guide.md", "docs/commands.md", "docs/first-contract.md",
         "docs/processors.md"]
PAGES += ["docs/conjectures.md"]


def examples(page):
    text = (ROOT / page).read_text().replace("\\\n", " ")
    for kind, block in re.findall(r"^```(console|sh)\n(.*?)^```", text, re.M | re.S):
        if kind == "console":
            yield from (part.split("\n", 1) for part in re.split(r"^\$ ", block, flags=re.M)[1:])
        elif page == "README.md":
            yield from (
                (line, "[...]\n") for line in block.splitlines() if line.startswith("consched ")
            )


class Examples(unittest.TestCase):
    def test_every_example_prints_what_is_shown(self):
        path = f"{Path(os.environ['CONSCHED']).parent}{os.pathsep}{os.environ['PATH']}"
        for page in PAGES:
            found = list(examples(page))
            self.assertTrue(found, page)
            with tempfile.TemporaryDirectory() as folder:
                shutil.copytree(ROOT / "docs/examples", Path(folder, "docs/examples"))
                for command, shown in found:
                    with self.subTest(page=page, command=command):
                        done = subprocess.run(
                            re.sub(r"^(\./dev|build/bin/consched) ", "consched ", command),
                            shell=True,
                            cwd=folder,
                            text=True,
                            capture_output=True,
                            env={**os.environ, "PATH": path},
                        )
                        self.assertEqual(done.returncode, 0, done.stderr)
                        pattern = "(?s:.*)".join(map(re.escape, shown.split("[...]\n")))
                        self.assertTrue(re.fullmatch(pattern, done.stdout), done.stdout)


if __name__ == "__main__":
    unittest.main()
