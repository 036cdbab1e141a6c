"""Results are written whole or not at all, a failed write is an error, and names stay text."""

import json
import os
import resource
import unittest
from xml.etree import ElementTree

from reading import ReadingTest

PLAN = ["plan", "points(3,5,7)"]
AWKWARD = "<b>&\"'`x`$(y)\\%s{}\x1b[31m"


class Writing(ReadingTest):
    def names(self):
        return sorted(path.name for path in self.folder.iterdir())

    def test_a_full_disk(self):
        with open("/dev/full", "wb") as full:
            for words in [PLAN, ["distance", "points(1)", "points(2)"], ["verify", "--list"],
                          ["evaluate", "points(3)", "--lambda", "0"], ["--help"], ["--version"]]:
                self.assert_refusal(words, "No space left", stdout=full)
        self.assert_refusal([*PLAN, "--certificate", "/dev/full"], "No space left")

    def test_a_closed_pipe(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        self.assert_refusal(PLAN, "Broken pipe", stdout=writer)
        self.assert_refusal(PLAN, "standard output", preexec_fn=lambda: os.close(1))

    def test_a_write_that_fails_midway_leaves_what_was_there(self):
        def cap_file_size():
            resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20))

        self.file("earlier", "old")
        for name in ["old", "new"]:
            self.assert_refusal([*PLAN, "--certificate", name], name, "File too large",
                                preexec_fn=cap_file_size)
        self.assertEqual(self.names(), ["old"])
        self.assertEqual((self.folder / "old").read_text(), "earlier")

    def test_a_missing_folder(self):
        self.assert_refusal([*PLAN, "--certificate", "absent/file"], "absent")
        self.assertEqual(self.names(), [])

    def test_a_link_and_permissions_survive(self):
        target = self.folder / self.file("earlier", "target")
        target.chmod(0o640)
        (self.folder / "link").symlink_to("target")
        self.assertEqual(self.command(*PLAN, "--certificate", "link").returncode, 0)
        self.assertTrue((self.folder / "link").is_symlink())
        self.assertTrue(target.read_text().endswith("end\n"))
        self.assertEqual(target.stat().st_mode & 0o777, 0o640)

    def test_the_advice_is_not_overwritten(self):
        name = self.file("3\n5\n")
        self.assert_refusal(["plan", name, "--certificate", "./" + name], "--certificate")
        self.assertEqual((self.folder / name).read_text(), "3\n5\n")


class Names(ReadingTest):
    def setUp(self):
        super().setUp()
        header = AWKWARD.replace('"', '""')
        content = f'k,"{header}\n'.encode() + b'\xff"\na,3\nb,NA\n'
        self.table = self.file(content, AWKWARD + "\udcff")

    def test_in_text_and_json(self):
        text = self.command("plan", self.table)
        self.assertEqual(text.stdout.count(AWKWARD.replace("\x1b", "\\x1b")), 2)
        self.assertNotIn("\x1b", text.stdout + text.stderr)
        result = self.command("plan", self.table, "--format", "json")
        self.assertEqual(json.loads(result.stdout)["advice"]["used"], 1)

    def test_in_a_drawing(self):
        result = self.command("plan", self.table, "--plot", AWKWARD + ".svg")
        self.assertEqual(result.returncode, 0, result.stderr)
        tags = {element.tag.split("}")[-1]
                for element in ElementTree.parse(self.folder / (AWKWARD + ".svg")).iter()}
        self.assertIn("svg", tags)
        self.assertNotIn("b", tags)
        self.assertEqual(len(list(self.folder.iterdir())), 2)


if __name__ == "__main__":
    unittest.main()
