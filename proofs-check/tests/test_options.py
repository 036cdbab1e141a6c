"""The options of consched-check, and what it does when it cannot write."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from command import printed
from test_checker import CHECKER, GOOD, check
from test_format2 import PLAIN, document

OPTIMAL = document([*PLAIN, "optimal expected"])


class Options(unittest.TestCase):
    def test_the_version_is_that_of_the_project(self):
        self.assertEqual(check("--version").stdout.decode().split(),
                         ["consched-check", printed("--version").split()[1]])

    def test_a_required_claim(self):
        for text, kind, status in [
                (GOOD, "optimal", 0), (OPTIMAL, "optimal", 0), (document(PLAIN), "optimal", 1),
                (document([*PLAIN, "optimal worst"]), "optimal", 1),
                (document(["schedule lambda 0", "best-member 1"]), "optimal", 1),
                (document(["schedule lambda 0", "best-member 1"]), "best-member", 0),
                (document(["distance 0"], [(1, 1)], [(1, 1)]), "optimal", 1)]:
            for words in (["--require", kind, "-"], ["-", f"--require={kind}"]):
                result = check(*words, text=text)
                self.assertEqual(result.returncode, status, text)
                self.assertIn(b"is required" if status else b"accepted", result.stdout)
        both = check("--require=optimal", "--require=class", "-", text=GOOD)
        self.assertEqual(both.returncode, 1)

    def test_json(self):
        for text in (GOOD, OPTIMAL):
            verdict = json.loads(check("--format", "json", "-", text=text).stdout)
            self.assertEqual((verdict["schema"], verdict["verdict"]), (1, "accepted"))
            self.assertEqual(f"accepted: {verdict['text']}\n",
                             check("-", text=text).stdout.decode())
            claims = {claim["claim"]: claim for claim in verdict["claims"]}
            self.assertEqual((claims["consistency"]["exact"], claims["optimal"]["objective"]),
                             ("12/5", "expected"))
        result = check("--format=json", "-", text=OPTIMAL.replace("12/5", "13/5"))
        verdict = json.loads(result.stdout)
        self.assertEqual((result.returncode, verdict["verdict"], verdict["claims"]),
                         (1, "rejected", []))

    def test_any_name_of_a_file_stays_text_in_json(self):
        with tempfile.TemporaryDirectory() as folder:
            name = os.fsencode(folder) + '/"\\\né€'.encode() + b"\xff\xe2"
            Path(os.fsdecode(name)).write_text("3\n5\n7\n")
            verdict = json.loads(check("--format=json", "--", "-", name, text=GOOD).stdout.decode())
        self.assertEqual(verdict["times"], [folder + '/"\\\né€\ufffd\ufffd'])

    def test_bad_options(self):
        for words, reason in [(["--format=xml", "-"], "text or json"),
                              (["-", "--format"], "text or json"),
                              (["--require", "best", "-"], "one of"),
                              (["--fast", "-"], "'--fast'")]:
            result = check(*words, text=GOOD)
            self.assertEqual((result.returncode, result.stdout), (2, b""))
            self.assertIn(reason, result.stderr.decode())

    def test_a_failed_write_is_reported_once(self):
        for words in (["-"], ["--format=json", "-"], ["--help"], ["--version"]):
            with open("/dev/full", "w") as full:
                result = subprocess.run([CHECKER, *words], input=GOOD, text=True, stdout=full,
                                        stderr=subprocess.PIPE)
            self.assertEqual((result.returncode, result.stderr.count("\n")), (2, 1), result.stderr)
            self.assertIn("cannot write to standard output", result.stderr)


if __name__ == "__main__":
    unittest.main()
