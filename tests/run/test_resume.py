"""`consched run --resume`. CONSCHED_KILLS=600 runs the campaign of kills at its full length."""

import collections
import contextlib
import json
import os
import random
import signal
import time
import unittest

from running import BLOCK, CONSCHED, LONG, RunTest, shell

# The file `limit` says from which budget on a contract never ends, and `goal` which one solves.
SOLVER = shell(f"""set -- ${{1%.*}}; echo $1 >>given
                   [ $1 -lt $(cat limit) ] || {{ echo ready >&2; {BLOCK}; }}
                   echo $1; [ $1 != "$(cat goal 2>/dev/null)" ] || exit 20""")


class ResumeTest(RunTest):
    def drop_label(self):
        """Makes the result as it would be on a file system without extended attributes."""
        with contextlib.suppress(OSError):
            os.removexattr(self.out, "user.consched")


class Resume(ResumeTest):
    def run_up_to(self, limit, *words, by=signal.SIGTERM):
        """The budgets that the program is given. The last is the first one from `limit` on."""
        (self.folder / "limit").write_text(str(limit))
        (self.folder / "given").write_text("")
        self.last = self.start(*LONG, "--format", "json", *words, *SOLVER)
        self.last.wait_for("ready")
        self.status = self.last.end(by)
        return [int(word) for word in (self.folder / "given").read_text().split()]

    def cut_log(self, lines, rest=b""):
        log = self.folder / "log"
        log.write_bytes(b"".join(log.read_bytes().splitlines(keepends=True)[:lines]) + rest)

    def require_labels(self):
        if "user.consched" not in os.listxattr(self.out):
            self.skipTest("this file system has no extended attributes")

    def test_the_result_stays_until_a_longer_contract_finishes(self):
        for labelled in True, False:
            self.setUp()
            self.assertEqual(self.run_up_to(4096, "--resume"), [1024, 2048, 4096])
            self.assertNotIn("warning", self.last.errors)
            for _ in range(2):
                labelled or self.drop_label()
                self.assertEqual(self.run_up_to(4096, "--resume"), [4096])
                summary = json.loads(self.last.output)
                self.assertEqual((self.status, self.out.read_text()), (0, "2048\n"))
                self.assertEqual(summary["budget"]["exact"], "2048")
                self.assertEqual(summary["resumed_budget"]["exact"], "2048")
            self.assertEqual(self.run_up_to(8192, "--resume"), [4096, 8192])
            self.assertEqual(self.out.read_text(), "4096\n")

    def lengths(self):
        """Those that the last run planned."""
        log = self.log()
        return [line["planned_length"] for line in log
                if line["event"] == "contract" and line["run"] == log[-1]["run"]]

    def test_it_plans_anew_and_the_kept_result_upholds_the_robustness(self):
        self.run_up_to(4096)
        # With 2048 in hand, a first contract may take up to R times that. Two contracts that end
        # at 10000 would give only 7500 at R = 4, since the second is at most thrice the first.
        for words, first in [(["points(8000)"], 8000), (["points(8000)", "--first", "1000"], 8000),
                             (["points(10000)"], 8192),
                             (["points(10000)", "--first", "1000", "--robustness", "5"], 10000),
                             (["points(8500)", "--overhead", "100"], 8500),
                             (["points(8000)", "--first", "1000", "--margin", "10%"], 7200),
                             (["points(8000)", "--first", "1000", "--objective", "worst"], 8000)]:
            with self.subTest(words):
                self.run_up_to(1, *words, "--resume")
                self.assertAlmostEqual(self.lengths()[0], first, places=3)

    def test_the_kept_result_counts_as_profit(self):
        self.run_up_to(4096)
        # From nothing, 2100 and 3900 would be best, with a mean profit of (3·2100 + 3900)/4 = 2550.
        # But one contract of 6000 now gives (3·2048 + 6000)/4 = 3036.
        self.run_up_to(1, "points(2100,2100,2100,6000)", "--first", "8000", "--resume")
        self.assertAlmostEqual(self.lengths()[0], 6000, places=3)

    def test_a_plan_that_cannot_count_the_kept_result_goes_on_with_its_next_length(self):
        self.run_up_to(4096)
        for words in ["--objective", "average"], ["--tolerance", "0"], ["--gap", "1e-9"]:
            self.assertEqual(self.run_up_to(1, "points(5000)", *words, "--resume"), [2500])

    def test_advice_that_leaves_no_hope_is_warned_of(self):
        self.run_up_to(4096)
        # A contract aims to end a second early, so 2048.5 leaves no room either.
        for words, hopeless in [(["uniform(1,2048)"], True), (["points(2048.5)"], True),
                                (["points(2100)"], False),
                                (["points(1)", "--overhead", "0.1"], True),
                                (["points(2100)", "--overhead", "60"], True),
                                (["points(2500)", "--portfolio", "1"], True)]:
            self.run_up_to(1, *words, "--resume")
            self.assertEqual(self.last.errors.count("no hope of a better result"), hopeless, words)

    def test_without_the_flag_a_warning_names_it(self):
        self.run_up_to(4096)
        self.assertEqual(self.run_up_to(2048), [1024, 2048])
        self.assertRegex(self.last.errors, "warning: 'out.txt' exists.*--resume")
        self.drop_label()
        self.assertEqual(self.run_up_to(1, "--resume"), [2048])

    def test_a_result_that_was_stored_and_not_logged(self):
        for rest in b"", b'{"sch', b'{"schema":1,"event":"contract","number":3,"pl', bytes(99):
            self.setUp()
            self.run_up_to(8192)
            self.cut_log(3, rest)
            self.drop_label()
            # The log says 2048. This advice has a length of 2500, which must not replace the 4096.
            given = self.run_up_to(1, "points(2500)", "--resume", by=signal.SIGKILL)
            self.assertEqual(given, [5000])
            self.assertEqual(self.run_up_to(1, "--resume"), [8192])
            self.assertEqual((self.status, self.out.read_text()), (0, "4096\n"))

    def test_the_label_knows_what_the_log_has_lost(self):
        self.run_up_to(8192)
        self.require_labels()
        self.cut_log(1)
        self.assertEqual(self.run_up_to(1, "--resume"), [8192])
        self.assertEqual(json.loads(self.last.output)["budget"]["exact"], "4096")
        (self.folder / "log").unlink()
        self.assertIn("holds the result of another command",
                      self.refusal("--out", "out.txt", "--log", "log", "--resume", *shell("echo")))

    def test_a_solved_problem_is_not_run_again(self):
        (self.folder / "limit").write_text("9999")
        (self.folder / "goal").write_text("2048")
        words = [*LONG, "--resume", "--final", "20", *SOLVER]
        for forget in self.drop_label, lambda: (self.require_labels(), self.cut_log(2)):
            self.out.unlink(missing_ok=True)
            (self.folder / "log").unlink(missing_ok=True)
            self.summary(*words)
            (self.folder / "given").unlink()
            forget()
            self.assertEqual(self.summary(*words)["stopped_by"], "solved")
            self.assertNotIn("given", self.files())

    def test_a_rejected_contract_is_not_run_again(self):
        check = ["--check", "[ $# = 1 ]"]
        self.run_up_to(4096, *check)
        self.assertEqual(self.run_up_to(1, "--resume", *check), [4096])
        self.assertEqual(json.loads(self.last.output)["budget"]["exact"], "1024")

    def test_a_result_that_has_been_removed_is_made_anew(self):
        self.run_up_to(4096)
        self.out.unlink()
        self.assertEqual(self.run_up_to(2048, "--resume"), [1024, 2048])
        self.assertIn("starts afresh", self.last.errors)

    def test_a_stop_while_planning_keeps_the_status_of_the_earlier_result(self):
        self.run_up_to(4096)
        os.mkfifo(self.folder / "advice")
        run = self.start("advice", "--resume", *SOLVER)
        with open(self.folder / "advice", "w"):
            self.assertEqual(run.end(signal.SIGTERM), 0)

    def test_a_log_that_other_runs_share_and_a_job_that_starts_elsewhere(self):
        self.run_up_to(2048)
        self.drop_label()
        ours = (self.folder / "log").read_text().splitlines(keepends=True)
        other = self.launch([CONSCHED, "run", "--out", "b", "--log", "b.log", *LONG,
                             *shell("echo b")])
        self.assertEqual(other.end(), 0)
        theirs = (self.folder / "b.log").read_text().splitlines(keepends=True)
        (self.folder / "log").write_text("".join([ours[0], theirs[0], *ours[1:], *theirs[1:]]))
        (self.folder / "below").mkdir()
        (self.folder / "below/limit").write_text("1")
        run = self.launch(["env", "-C", "below", CONSCHED, "run", "--out", "../out.txt", "--log",
                           "../log", "--resume", *LONG, *SOLVER])
        run.wait_for("ready")
        self.assertEqual(run.end(signal.SIGTERM), 0)
        self.assertEqual((self.folder / "below/given").read_text(), "2048\n")

    def test_words_that_are_not_utf_8_match_their_log(self):
        words = [*LONG, "--resume", "--final", "0", *shell("echo $1 # \udcff")]
        self.summary(*words)
        self.assertEqual(self.summary(*words)["outcomes"]["finished"], 0)

    def test_another_log_is_refused_with_the_difference(self):
        self.run_up_to(2048)
        before = (self.folder / "log").read_text()
        (self.folder / "table").write_text("time\n5\n")
        (self.folder / "newer").write_text(before.replace('"schema":1', '"schema":2'))
        (self.folder / "odd").write_text(before.replace('"budget":1024.0', '"budget":"long"'))
        changed = [word.replace("exit 20", "exit 30") for word in SOLVER]
        for out, log, command, cause in [
                ("other", "log", SOLVER, "result file 'out.txt', and --out is 'other'"),
                ("out.txt", "log", changed, "word 3 was '.*exit 20', and is '.*exit 30'"),
                ("out.txt", "log", [*SOLVER, "-v"], "word 6 was absent, and is '-v'"),
                ("out.txt", "table", SOLVER, "not a log of consched run"),
                ("out.txt", "newer", SOLVER, "its format is 2"),
                ("out.txt", "odd", SOLVER, "line 2 is not"),
                ("out.txt", ".", SOLVER, "not a file")]:
            self.assertRegex(self.refusal("--out", out, "--log", log, "--resume", *command), cause)
        self.assertEqual((self.folder / "log").read_text(), before)
        self.assertEqual(self.out.read_text(), "1024\n")


class KillCampaign(ResumeTest):
    """Chains of ten runs, each killed at a random moment and resumed by the next."""

    BODY = b"0123456789abcde\n" * 16384
    # It notes its budget and that of the file at its start, and then writes in pieces.
    SCRIPT = """echo $1 $(cat {problem} {problem}/a 2>/dev/null | head -n1) >>given
                if [ -d $2 ]; then mkdir $2/$1; cp body $2/$1/b; exec >$2/a
                elif [ $2 != - ]; then exec >$2; fi; echo $1; cat body; cat body; echo $1"""
    KILLS = {"runner": lambda run: run.process.kill(),
             "group": lambda run: os.killpg(run.process.pid, signal.SIGKILL),
             "everything": lambda run: run.kill_everything(),
             "SIGTERM": lambda run: run.process.terminate(),
             "SIGUSR1": lambda run: run.process.send_signal(signal.SIGUSR1)}

    def budget_held(self, name):
        out = self.folder / name
        if not out.exists():
            return 0
        content = (out / "a" if out.is_dir() else out).read_bytes()
        budget = content.split(b"\n", 1)[0]
        self.assertTrue(content == b"%b\n%b%b\n" % (budget, self.BODY * 2, budget), "a torn result")
        if out.is_dir():
            self.assertEqual(sorted(os.listdir(out)), [budget.decode(), "a"])
            self.assertTrue((out / budget.decode() / "b").read_bytes() == self.BODY)
        return int(budget)

    def begin(self, place, names, *words):
        out = "{problem}/" if place.endswith("/") else "{problem}"
        return self.launch([CONSCHED, "run", "--out", out, "--log", "log", *words, *LONG,
                            *(f"--problem={name}" for name in names), "--resume",
                            "--grace", "100ms", *shell(self.SCRIPT, "{budget_s}", place)],
                           start_new_session=True)

    def chain(self, place, processors, names, draw, span, counts):
        self.setUp()
        (self.folder / "body").write_bytes(self.BODY)
        labelled = place.endswith("/") or len(names) > 1 or draw.random() < 0.5
        held = dict.fromkeys(names, 0)
        for _ in range(10):
            labelled or self.drop_label()
            advice = draw.choice([[], ["points(5000)"], ["points(7000)"],
                                  ["points(24000)", "--first", "2000"]])
            run = self.begin(place, names, "--processors", str(processors), *advice)
            time.sleep(draw.uniform(0, span * len(names)))
            kind = draw.choice(list(self.KILLS))
            self.KILLS[kind](run)
            self.assertNotEqual(run.end(), 2, run.errors)
            before, held = held, {name: self.budget_held(name) for name in names}
            for name in names:
                self.assertGreaterEqual(held[name], before[name])
            counts.update([kind, "stayed" if held == before else "rose"])
        self.assertEqual(self.begin(place, names).end(), 0)
        for name in names:
            self.assertGreater(self.budget_held(name), held[name])
        # With several processors, a longer contract may finish between a start and this note.
        for line in (self.folder / "given").read_text().splitlines() if processors == 1 else []:
            budget, *kept = map(int, line.split())
            self.assertGreaterEqual([budget], kept)
        self.assertEqual(self.files(), ["body", "given", "log", *names])

    def test_the_file_is_always_whole_and_its_budget_never_falls(self):
        # Three contracts' duration on this machine sets the range of the moments, and nothing else.
        (self.folder / "body").write_bytes(self.BODY)
        self.begin("-", ["out.txt"]).end()
        span = min(self.contracts("end")[2], 0.3)
        seed = int(os.environ.get("CONSCHED_SEED", random.randrange(10**9)))
        print(f"CONSCHED_SEED={seed}")
        draw, counts = random.Random(seed), collections.Counter()
        for turn in range(int(os.environ.get("CONSCHED_KILLS", 60)) // 10):
            platform = (1, ["out.txt"]) if turn % 2 == 0 else draw.choice(
                [(2, ["out.txt"]), (2, ["out.txt", "p"]), (3, ["out.txt", "p"])])
            self.chain(["-", "{out}", "{out}/"][turn % 3], *platform, draw, span, counts)
        print(dict(sorted(counts.items())))


if __name__ == "__main__":
    unittest.main()
