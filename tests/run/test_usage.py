"""The version, the help, suggestions, colour, the man page and the completions."""

import os
import pty
import re
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

CONSCHED = os.environ["CONSCHED"]
MANUAL = Path(os.environ["CONSCHED_BUILD"]) / "manual"
ROOT = Path(__file__).resolve().parents[2]
COMMANDS = ["verify", "plan", "evaluate", "distance", "attack", "sweep", "report", "run"]


def call(*words, **options):
    return subprocess.run(words, capture_output=True, text=True, check=False, **options)


def help_of(*command):
    return subprocess.check_output([CONSCHED, *command, "--help"], text=True)


def example_of(command):
    return help_of(command).split("Example:\n")[1].strip()


def options_of(command):
    return re.findall(r"(?m)^  (?:-h, )?(--[a-z0-9-]+)", help_of(command))


class Help(unittest.TestCase):
    def test_the_version_is_the_projects(self):
        version = re.search(r"consched VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[1]
        self.assertEqual(call(CONSCHED, "--version").stdout, f"consched {version}\n")

    def test_every_command_is_listed_with_its_example(self):
        self.assertCountEqual(re.findall(r"(?m)^  ([a-z]+)  ", help_of()), COMMANDS)
        for command in COMMANDS:
            self.assertTrue(example_of(command).startswith(f"consched {command}"))
            self.assertIn(example_of(command), help_of())
            self.assertEqual(call(CONSCHED, "help", command).stdout, help_of(command))

    def test_the_examples_work(self):
        for command in COMMANDS:
            with self.subTest(command), tempfile.TemporaryDirectory() as folder:
                words = shlex.split(example_of(command))[1:]
                if command in ("verify", "report"):
                    # Too costly to run twice; their own tests do. This one gets as far as the
                    # first word that the parser does not know.
                    self.assertIn("no option '--zzz'", call(CONSCHED, *words, "--zzz").stderr)
                    continue
                result = call(CONSCHED, *words, cwd=folder)
                # A machine may be too slow to finish a contract before the example's deadline.
                if command != "run" or "no result" not in result.stderr:
                    self.assertEqual(result.returncode, int(command == "attack"), result.stderr)
                    self.assertTrue(result.stdout)

    def test_the_gates_of_the_manual_pass_and_fail_as_it_says(self):
        manual = (ROOT / "docs" / "ci.md").read_text().replace("\\\n", "")
        results = [call(CONSCHED, *shlex.split(line), cwd=ROOT / "docs" / "examples")
                   for line in re.findall(r"(?m)^consched (.*)", manual)]
        self.assertEqual([result.returncode for result in results], [0, 1])
        # The mean is 21760/6, and all six jobs get 1650 s, or 2100 s.
        for result, consistency in zip(results, ["1088/495", "544/315"]):
            self.assertIn(consistency, result.stdout)
            self.assertIn(consistency, manual)

    def test_bad_usage_gets_one_line_and_a_suggestion(self):
        plan = ["plan", "points(3)"]
        for words, expected in [
                ([], "name a command"),
                (["paln"], "did you mean plan?"),
                (["eval"], "did you mean evaluate?"),
                (["VERIFY"], "did you mean verify?"),
                (["--verison"], "did you mean --version?"),
                (["help", "rnu"], "did you mean run?"),
                (["frobnicate"], "; choose "),
                (["a\nb\033"], r"'a\x0ab\x1b'"),
                ([*plan, "--portfollio", "4"], "did you mean --portfolio?"),
                ([*plan, "--fromat=json"], "did you mean --format?"),
                ([*plan, "-digits", "3"], "did you mean --digits?"),
                ([*plan, "--zzz"], "see consched plan --help"),
                ([*plan, "--objective", "wrost"], "did you mean worst?"),
                ([*plan, "--digits"], "--digits needs a value"),
                ([*plan, "--certificate="], "--certificate needs a value"),
                ([*plan, "--certificate", "--front"], "--certificate needs a value"),
                ([*plan, "--digits", "3", "--digits", "4"], "more than once"),
                ([*plan, "--front=no"], "front"),
                ([*plan, "points(4)"], "unexpected argument 'points(4)'"),
                (["plan"], "plan needs ADVICE")]:
            with self.subTest(words):
                result = call(CONSCHED, *words)
                self.assertEqual((result.returncode, result.stdout), (2, ""))
                self.assertRegex(result.stderr, r"\Aconsched: .*\n\Z")
                self.assertIn(expected, result.stderr)


class Colour(unittest.TestCase):
    def on_terminal(self, word, stream, **variables):
        environment = {"TERM": "xterm", **variables}
        ours, theirs = pty.openpty()
        streams = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, stream: theirs}
        with subprocess.Popen([CONSCHED, word], env=environment, **streams):
            os.close(theirs)
            shown = b""
            try:
                while more := os.read(ours, 4096):
                    shown += more
            except OSError:  # A terminal ends with an error.
                pass
        os.close(ours)
        self.assertIn(b"consched", shown)
        return b"\033[" in shown

    def test_only_on_a_terminal_and_not_under_no_color(self):
        for word, stream in ("--help", "stdout"), ("paln", "stderr"):
            self.assertTrue(self.on_terminal(word, stream))
            self.assertTrue(self.on_terminal(word, stream, NO_COLOR=""))
            self.assertFalse(self.on_terminal(word, stream, NO_COLOR="1"))
            self.assertFalse(self.on_terminal(word, stream, TERM="dumb"))
            self.assertNotIn("\033", getattr(call(CONSCHED, word, env={"TERM": "xterm"}), stream))


class Manual(unittest.TestCase):
    def test_the_man_page_sets_cleanly_and_has_every_option_and_example(self):
        result = call("groff", "-k", "-man", "-ww", "-Tutf8", "-P-cbou", "-rLL=300n",
                      MANUAL / "consched.1")
        self.assertEqual((result.returncode, result.stderr), (0, ""))
        for command in COMMANDS:
            for text in example_of(command), *options_of(command):
                self.assertIn(text, result.stdout)

    def complete(self, *words):
        script = ('source "$0"; COMP_WORDS=(consched "$@"); COMP_CWORD=$#; _consched; '
                  'echo "${COMPREPLY[@]}"')
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "times.csv").touch()
            Path(folder, "tables").mkdir()
            return call("bash", "-c", script, MANUAL / "consched.bash", *words,
                        cwd=folder).stdout.split()

    def test_bash_completes(self):
        self.assertCountEqual(self.complete(""), COMMANDS + ["--help", "--version"])
        for command in COMMANDS:
            self.assertCountEqual(self.complete(command, "--"), options_of(command))
        self.assertEqual(self.complete("plan", "--objective", "w"), ["worst"])
        self.assertEqual(self.complete("plan", "--format", "=", "j"), ["json"])
        self.assertEqual(self.complete("plan", "--digits", ""), [])
        self.assertCountEqual(self.complete("plan", "t"), ["tables", "times.csv"])
        self.assertEqual(self.complete("report", "--out", "t"), ["tables"])
        self.assertIn("sleep", self.complete("run", "--", "slee"))
        self.assertEqual(self.complete("run", "--", "cat", "--dead"), [])


if __name__ == "__main__":
    unittest.main()
