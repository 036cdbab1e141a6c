"""`consched run` under signals, deadlines and kills."""

import collections
import json
import os
import random
import shutil
import signal
import subprocess
import time
import unittest

from running import BLOCK, CONSCHED, LONG, RunTest, shell


def second_contract(script):
    """A first contract that finishes, and a second that writes half a result and runs `script`."""
    return shell(f"if [ $1 = 1024 ]; then echo first; exit; fi; printf half; {script}")


# A forked shell keeps its parent's traps for a moment, and loses a signal that comes then. So each
# child reports for itself, from a new program, and a test signals only after every report.
CHILD = f"sh -c 'echo ready >&2; exec {BLOCK}'"
WITH_CHILDREN = f"{CHILD} & {CHILD}"
# A group of its own; a session of its own; and a daemon with no parent and no environment.
ESCAPING = f"timeout 400 {CHILD} & setsid {CHILD} & (env -i /usr/bin/setsid {CHILD} &); wait"
STUBBORN = "trap 'echo asked >&2' TERM; echo ready >&2; while :; do sleep 0.05; done"


class Stopping(RunTest):
    def ready(self, script, *words, **options):
        run = self.start(*LONG, *words, *second_contract(script), **options)
        run.wait_for("ready", times=script.count("ready"))
        return run

    def assert_first_is_kept(self):
        self.assertEqual(self.out.read_text(), "first\n")
        self.assertEqual(self.files(), ["log", "out.txt"])

    def test_each_signal_stops_the_whole_group_without_waiting_out_the_grace(self):
        for name in "INT", "TERM", "HUP", "USR1", "USR2", "XCPU", "QUIT", "ALRM", "PWR":
            number = signal.Signals["SIG" + name]
            run = self.ready(WITH_CHILDREN, "--grace", "1h",
                             preexec_fn=lambda: signal.signal(number, signal.SIG_DFL))
            self.assertEqual(run.end(number), 0)
            self.assertEqual(self.log()[-1]["stopped_by"], number.name)
            self.assert_first_is_kept()

    def test_a_background_job_under_nohup_ignores_only_the_hangup(self):
        def ignore():
            for number in signal.SIGHUP, signal.SIGINT, signal.SIGCHLD:
                signal.signal(number, signal.SIG_IGN)

        run = self.ready(WITH_CHILDREN, preexec_fn=ignore)
        run.process.send_signal(signal.SIGHUP)
        self.assertEqual(run.end(signal.SIGINT), 0)
        self.assertEqual(self.log()[-1]["stopped_by"], "SIGINT")

    def test_without_a_finished_contract_the_run_fails_and_the_file_is_untouched(self):
        self.out.write_text("old")
        run = self.start(*LONG, "--format", "json", *shell(f"echo half; {WITH_CHILDREN}"))
        run.wait_for("ready", times=2)
        self.assertEqual(run.end(signal.SIGTERM), 1)
        self.assertRegex(run.errors, r"no result: stopped by SIGTERM .* was not touched\n$")
        self.assertIsNone(json.loads(run.output)["ratio"])
        self.assertEqual(self.out.read_text(), "old")

    def test_status_0_in_answer_to_the_stop_is_not_a_result(self):
        run = self.ready(f"trap 'echo tidied >&2; exit 0' TERM; {WITH_CHILDREN}", "--grace", "1h")
        self.assertEqual(run.end(signal.SIGTERM), 0)
        self.assertIn("tidied", run.errors)
        self.assert_first_is_kept()

    def test_nor_is_it_when_the_runner_learns_of_both_at_once(self):
        run = self.start(*LONG, *second_contract("kill -TERM $PPID; exit 0"))
        self.assertEqual(run.end(), 0)
        self.assert_first_is_kept()

    def test_a_program_that_ignores_the_stop_is_killed_after_the_grace(self):
        run = self.ready(STUBBORN, "--grace", "300ms")
        self.assertEqual(run.end(signal.SIGTERM), 0)
        self.assertGreater(self.contracts("end")[-1] - self.log()[-1]["time"], 0.299)
        self.assert_first_is_kept()

    def test_a_second_signal_cuts_the_grace_short(self):
        run = self.ready(STUBBORN, "--grace", "1h")
        run.process.send_signal(signal.SIGINT)
        run.wait_for("asked")
        time.sleep(0.3)
        self.assertEqual(run.end(signal.SIGINT), 0)
        self.assert_first_is_kept()

    def test_two_signals_at_once_are_one_request(self):
        run = self.ready(STUBBORN, "--grace", "300ms")
        for number in signal.SIGSTOP, signal.SIGINT, signal.SIGTERM:
            run.process.send_signal(number)
        self.assertEqual(run.end(signal.SIGCONT), 0)
        self.assertGreater(self.contracts("end")[-1] - self.log()[-1]["time"], 0.249)

    def test_a_suspended_program_is_stopped_too(self):
        run = self.ready("(kill -STOP $$; echo ready >&2) & wait", "--grace", "1h")
        self.assertEqual(run.end(signal.SIGTERM), 0)
        self.assert_first_is_kept()

    def test_what_a_finished_contract_leaves_running_is_stopped(self):
        for script, words in [(f"{BLOCK} & echo first", []),
                              (f"setsid {BLOCK} & echo first >$2", ["{budget}", "{out}"])]:
            run = self.start(*LONG, "--grace", "200ms", "--final", "0", *shell(script, *words))
            self.assertEqual(run.end(), 0)
            self.assertIn("silent until --grace was over", run.errors)
            self.assert_first_is_kept()

    def test_a_descendant_is_stopped_wherever_it_has_gone(self):
        for number, status in (signal.SIGTERM, 0), (signal.SIGKILL, -signal.SIGKILL):
            run = self.ready(ESCAPING, "--grace", "1h")
            self.assertEqual(run.end(number), status)
            self.assert_first_is_kept()

    def test_a_process_that_the_runner_only_inherited_is_left_alone(self):
        job = f"exec 3> >(cat; echo survived >&2); exec {CONSCHED} \"$@\""
        run = self.launch(["bash", "-c", job, "bash", "run", "--out", "out.txt", *LONG,
                           *second_contract(CHILD)])
        run.wait_for("ready")
        self.assertEqual(run.end(signal.SIGTERM), 0)
        self.assertIn("survived", run.errors)

    def test_the_run_goes_on_without_its_guardian(self):
        script = """for child in $(cat /proc/$PPID/task/$PPID/children); do
                      [ $child = $$ ] || kill -KILL $child; done; echo $1"""
        self.summary(*LONG, *shell(script))
        self.assertEqual(set(self.contracts("outcome")), {"finished"})
        self.assertEqual(self.files(), ["log", "out.txt"])

    def test_a_job_that_was_suspended_is_not_taken_for_hung(self):
        # The cut-off would come at about 3 s.
        run = self.start("--min-budget", "0.1", "--hang-after", "3", "--final", "0",
                         *shell("sleep 0.1; kill -STOP $PPID; sleep 3.5; kill -CONT $PPID; "
                                "sleep 0.05; echo first"))
        self.assertEqual(run.end(), 0)
        self.assertNotIn("hung", self.contracts("outcome"))
        self.assert_first_is_kept()

    def test_the_deadline_without_a_result(self):
        run = self.start(*LONG, "--deadline", "200ms", *shell(BLOCK))
        self.assertEqual(run.end(), 1)
        self.assertIn("no result", run.errors)
        self.assertFalse(self.out.exists())

    def test_the_deadline_keeps_the_last_result(self):
        # A slow machine needs a later deadline to finish the first contract.
        deadline = 0.25
        while self.start(*LONG, "--deadline", str(deadline), *second_contract(BLOCK)).end() != 0:
            deadline *= 2
            self.assertLess(deadline, 100)
        self.assertEqual(self.log()[-1]["stopped_by"], "deadline")
        self.assertGreaterEqual(self.log()[-1]["time"], deadline)
        self.assert_first_is_kept()

    def test_the_planning_can_be_stopped(self):
        os.mkfifo(self.folder / "advice")
        run = self.start("advice", *shell("true"))
        with open(self.folder / "advice", "w"):
            self.assertEqual(run.end(signal.SIGTERM), 1)
        self.assertIn("still planning", run.errors)
        run = self.start("-", "--deadline", "100ms", *shell("true"), stdin=subprocess.PIPE)
        run.wait_for("still planning")
        self.assertEqual(run.end(), 1)
        self.assertEqual(self.files(), ["advice"])

    def test_killing_the_runner_or_its_group_stops_every_process(self):
        for kill in os.kill, os.killpg:
            run = self.ready(f"trap '' TERM; {WITH_CHILDREN}", start_new_session=True)
            kill(run.process.pid, signal.SIGKILL)
            self.assertEqual(run.end(), -signal.SIGKILL)
            self.assert_first_is_kept()


class RandomKills(RunTest):
    """Three contracts each write a large result in pieces, and a fourth never ends."""

    KILLS = [signal.SIGKILL] * 200 + [signal.SIGTERM, signal.SIGINT] * 30
    BODY = b"0123456789abcde\n" * 32768
    SCRIPT = f"""echo began >&2; [ $2 = - ] || exec >$2; echo $1; cat body
                 [ $1 -lt 8192 ] || {BLOCK}; cat body; echo $1"""

    def setUp(self):
        super().setUp()
        (self.folder / "body").write_bytes(self.BODY)
        self.whole = [b"old"] + [b"%d\n%b%b%d\n" % (budget, self.BODY, self.BODY, budget)
                                 for budget in (1024, 2048, 4096)]

    def contract_held(self):
        """The number of the contract whose result is in the file, and 0 for the old content."""
        content = self.out.read_bytes()
        self.assertTrue(content in self.whole, f"a torn result of {len(content)} bytes")
        return self.whole.index(content)

    def begin(self, destination):
        self.out.write_bytes(b"old")
        (self.folder / "log").write_text("")
        return self.start(*LONG, "--grace", "100ms", *shell(self.SCRIPT, "{budget}", destination))

    def test_no_result_is_torn_or_lost(self):
        # One contract's duration on this machine sets the range of the moments, and nothing else.
        run = self.begin("-")
        run.wait_for("began", times=4)
        run.end(signal.SIGTERM)
        span = min(self.contracts("end")[2] / 3, 0.05)
        seed = int(os.environ.get("CONSCHED_SEED", random.randrange(10**9)))
        print(f"CONSCHED_SEED={seed}")
        draw = random.Random(seed)
        held = collections.Counter()
        for turn, number in enumerate(self.KILLS):
            run = self.begin(draw.choice(["-", "{out}"]))
            run.wait_for("began", times=turn % 5)
            moment = time.monotonic() + draw.uniform(0, 1.5 * span)
            # Half of the time a reader keeps looking at the file until the kill.
            while turn % 2 and time.monotonic() < moment:
                self.contract_held()
            time.sleep(max(0, moment - time.monotonic()))
            status = run.end(number)
            held[self.check(run, number, status)] += 1
        print(f"{held.total()} kills; the file held contract {dict(sorted(held.items()))}")
        self.assertEqual(held.total(), 260)

    def check(self, run, number, status):
        began, held = run.errors.count("began"), self.contract_held()
        # A contract begins only once the one before it is stored.
        self.assertIn(held, (began - 1, began), run.errors)
        logged = self.contracts("outcome").count("finished")
        if number == signal.SIGKILL:
            self.assertIn(held, (logged, logged + 1))
        elif began > 0:
            self.assertEqual((status, logged), (0 if held else 1, held))
        for scratch in self.folder.glob(".consched-*"):
            # Only a kill between making the folder and starting its guardian leaves it, unlocked.
            self.assertEqual((began, number), (0, signal.SIGKILL))
            shutil.rmtree(scratch)
        return held


if __name__ == "__main__":
    unittest.main()
