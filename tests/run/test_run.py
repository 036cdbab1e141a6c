"""`consched run`: budgets, results, failures, the log and the summary."""

import fcntl
import json
import os
import resource
import signal
import subprocess
import unittest
from fractions import Fraction

from command import printed
from running import BLOCK, CONSCHED, LONG, NO_RETRY, PATIENCE, RunTest, shell


class Budgets(RunTest):
    def budgets(self, *words, placeholder="{budget}"):
        seen = self.folder / "seen"
        seen.write_text("")
        self.assertEqual(self.start(*words, *shell("echo $1 | tee -a seen", placeholder)).end(), 0)
        return seen.read_text().split()[:3]

    def test_they_double_without_advice(self):
        self.assertEqual(self.budgets(*LONG), ["1024", "2048", "4096"])
        self.assertEqual(self.budgets("--min-budget", "1h"), ["4096", "8192", "16384"])

    def test_they_follow_the_advice_in_each_unit(self):
        advice = ["points(5001)", *LONG]
        self.assertEqual(self.budgets(*advice), ["1250.25", "2500.5", "5001"])
        self.assertEqual(self.budgets(*advice, placeholder="{budget_ms}"),
                         ["1250250", "2500500", "5001000"])
        self.assertEqual(self.budgets(*advice, placeholder="{budget_s}"), ["1250", "2500", "5001"])

    def test_the_planners_options_apply(self):
        # SEL_4 takes X(3/4) for these points times any power of two; 1024·2^(1/4) = 1217.7480857...
        budgets = self.budgets("points(3072,5120,7168)", "--portfolio", "4", *LONG)
        self.assertEqual(budgets[0], "1217.748085762")

    def test_the_options_that_change_the_advice_apply(self):
        # Only 9000 is left, 5001 from now.
        self.assertEqual(self.budgets("points(10,9000)", "--elapsed", "3999", *LONG)[0], "1250.25")
        # Machines that were released at 3500 count as lasting to the one interruption after that.
        (self.folder / "times.csv").write_text("t,lost\n" + "3500,no\n" * 9 + "6000,yes\n")
        times = ["times.csv", "--column", "t", *LONG]
        self.assertEqual(self.budgets(*times)[0], "1750")
        self.assertEqual(self.budgets(*times, "--event", "lost=yes")[0], "1500")

    def test_they_are_those_of_the_plan_whatever_the_options(self):
        rows = "".join(f"{5000 + 37 * i * i},{int(i % 4 > 0)}\n" for i in range(10))
        (self.folder / "times.csv").write_text("t,lost\n" + rows)
        shared = ["times.csv", "--column", "t", "--event", "lost=1", "--elapsed", "100"]
        for words in (["--tolerance", "auto"], ["--first", "1000", "--objective", "worst"],
                      ["--first", "1000", "--robustness", "5", "--gap", "0.1"]):
            with self.subTest(words):
                plan = subprocess.run([CONSCHED, "plan", *shared, *words, "--format", "json"],
                                      cwd=self.folder, capture_output=True, check=True).stdout
                plan = json.loads(plan)
                lengths = [entry["length"]["value"] for entry in plan["contracts"]]
                (self.folder / "log").unlink(missing_ok=True)
                summary = self.summary(*shared, *words, "--min-budget", str(int(lengths[0])),
                                       *shell("echo $1"))
                self.assertEqual(summary["tolerance"], plan.get("tolerance"))
                ran = {round(length, 5) for length in self.contracts("planned_length")}
                self.assertIn(round(lengths[1], 5), ran)

    def test_a_first_contract_and_those_after_the_list(self):
        # The fastest 4-robust schedule from 1000 goes on with 3000 and 8000, and finishes that at
        # 12000. The next is min(2 * 8000, 4 * 8000 - 12000).
        summary = self.summary("points(12000)", "--first", "1000", *shell("echo $1"))
        self.assertEqual(self.contracts("planned_length")[:4], [1000, 3000, 8000, 16000])
        self.assertEqual(self.contracts("planned_finish")[:4], [1000, 4000, 12000, 28000])
        self.assertAlmostEqual(self.contracts("budget")[0] + self.contracts("start")[0], 999)
        self.assertEqual((summary["schedule"], summary["planned_ratio"], self.log()[0]["phase"]),
                         (None, None, None))

    def test_a_saved_plan_is_run_as_it_was_planned(self):
        for words in (["points(12000)", "--first", "1000", "--robustness", "5", "--margin", "1%"],
                      ["points(3072,5120,7168)", "--portfolio", "4"]):
            lengths = []
            (self.folder / "plan").write_text(printed("plan", *words, "--format", "json"))
            for schedule in words, ["--plan", "plan"]:
                (self.folder / "log").unlink(missing_ok=True)
                self.summary(*schedule, "--min-budget", "100", *shell("echo $1"))
                lengths.append(self.contracts("planned_length")[:4])
            self.assertEqual(*lengths)
        for words, cause in [(["points(5)"], "ADVICE does not go with"),
                             (["--tolerance", "1"], "--tolerance needs ADVICE"),
                             (["--processors", "2"], "is for --processors 1"),
                             (["--problem=a", "--problem=b"], "is for --problems 1"),
                             (["--log", "plan"], "the same file")]:
            self.assertIn(cause, self.refusal("--out", "{problem}", "--plan", "plan", *words,
                                              *shell("echo $1")))

    def test_a_schedule_may_be_named_without_advice(self):
        self.assertEqual(self.budgets("--finish-at", "1500", "--base", "3", *LONG),
                         ["1000", "3000", "9000"])
        self.assertEqual(self.budgets("--contracts", "1000,3000", "--robustness", "4")[1:],
                         ["3000", "6000"])
        self.assertIn("has a last contract",
                      self.refusal("--out", "o", "--contracts", "1,2", *shell("echo $1")))

    def test_a_first_contract_may_be_shorter_than_a_second(self):
        run = self.start("points(1200)", "--first", "0.9", "--final", "0", *shell("echo $1"))
        self.assertEqual(run.end(), 0)
        self.assertLessEqual(self.contracts("planned_length")[0], 0.9)

    def test_advice_comes_from_a_file_or_standard_input(self):
        times = self.folder / "times.csv"
        times.write_text("id,took\n7,01:40:00\n")
        self.assertEqual(self.budgets("times.csv", "--column", "took", *LONG)[0], "1500")
        times.write_text("6000\n")
        with times.open() as source:
            self.assertEqual(self.start("-", *LONG, *shell("echo $1"), stdin=source).end(), 0)
        self.assertEqual(self.log()[-2]["budget"] % 1500, 0)

    def test_an_overrun_shortens_later_budgets(self):
        run = self.start("--min-budget", "0.03", *shell("sleep $1; sleep $1; echo done"))
        run.wait_for(" finished at", times=3)
        self.assertEqual(run.end(signal.SIGTERM), 0)
        done = [line for line in self.log() if line.get("outcome") == "finished"]
        for before, line in zip(done, done[1:]):
            overrun = before["end"] - before["start"] - before["budget"]
            self.assertLessEqual(line["start"] + line["budget"] + overrun, line["planned_finish"])
            self.assertLess(line["budget"], line["planned_length"])

    def test_advice_that_has_been_outlived_gives_way_to_doubling(self):
        outlived = ["points(5,7)", "--elapsed", "7"]
        self.assertEqual(self.budgets(*outlived, *LONG), ["1024", "2048", "4096"])
        (self.folder / "log").unlink()
        run = self.start(*outlived, "--first", "0.3", "--final", "0", *shell("echo $1"))
        self.assertEqual((run.end(), self.contracts("planned_length")[0]), (0, 0.25))
        self.assertRegex(run.errors, "warning: nothing in the advice outlives.*without advice")

    def test_advice_below_the_least_budget_is_warned_of(self):
        run = self.start("points(5)", *LONG, *shell("echo $1"))
        self.assertEqual(run.end(), 0)
        self.assertIn("lower --min-budget", run.errors)


class Results(RunTest):
    def test_words_reach_the_program_untouched_by_any_shell(self):
        words = ["$HOME; touch x", "*", "", "--help", "--", "[a,b]", "{}", "a\nb", "é"]
        self.assertEqual(self.start(*LONG, "--", "printf", "%.0s" + "%s|" * len(words), "{budget}",
                                    *words).end(), 0)
        self.assertEqual(self.out.read_text(), "|".join(words) + "|")
        self.assertEqual(self.files(), ["log", "out.txt"])

    def test_the_result_may_be_a_file_with_the_same_extension(self):
        run = self.start(*LONG, *shell('echo chatter; cd /; basename "$2" >"$2"', "{budget}",
                                       "{out}"))
        self.assertEqual(run.end(), 0)
        self.assertEqual(self.out.read_text(), "out.txt\n")
        self.assertIn("chatter", run.errors)
        self.assertNotIn("chatter", run.output)

    def test_a_link_at_out_does_not_tie_the_result_to_the_programs_file(self):
        script = 'echo $1 >work; ln work "$2"; test $1 = 1024'
        self.assertEqual(self.start(*LONG, *NO_RETRY, *shell(script, "{budget}", "{out}")).end(), 0)
        self.assertEqual(self.out.read_text(), "1024\n")

    def test_bytes_the_mode_and_a_symbolic_link_are_kept(self):
        content = bytes(range(256)) * 4099
        (self.folder / "source").write_bytes(content)
        real = self.folder / "real"
        self.out.symlink_to("real")
        for mode in 0o640, 0o600:
            run = self.start(*LONG, *shell("cat source"), umask=0o027)
            self.assertEqual(run.end(), 0)
            self.assertTrue(self.out.is_symlink())
            self.assertEqual(real.read_bytes(), content)
            self.assertEqual(real.stat().st_mode & 0o777, mode)
            real.chmod(0o600)

    def test_the_program_starts_with_no_input_and_default_signals(self):
        run = self.start(*LONG, "--", "grep", "-hE", "^Sig(Blk|Ign)|{budget}x", "/proc/self/status",
                         "-", stdin=subprocess.PIPE)
        run.wait_for("contract 1 finished")
        self.assertEqual(run.end(), 0)
        blocked, ignored = (int(word, 16) for word in self.out.read_text().split()[1::2])
        self.assertEqual(blocked, 0)
        for number in signal.SIGINT, signal.SIGTERM, signal.SIGPIPE, signal.SIGXFSZ:
            self.assertFalse(ignored >> (number - 1) & 1, number)

    def test_closed_standard_streams_do_not_leak_into_the_result(self):
        run = self.launch(["sh", "-c", '"$@" <&- >&- 2>&-', "sh", CONSCHED, "run", "--out",
                           "out.txt", "--log", "log", *LONG, *shell("echo whole")])
        self.assertEqual(run.end(), 0)
        self.assertEqual(self.out.read_text(), "whole\n")
        self.assertEqual(self.log()[-1]["event"], "end")

    def test_the_result_is_synced_before_and_after_it_is_renamed(self):
        if subprocess.run(["strace", "-o", os.devnull, "true"], check=False).returncode != 0:
            self.skipTest("this system does not allow tracing")
        run = self.launch(["strace", "-o", "trace", "-y", "-e", "trace=fsync,/^rename", CONSCHED,
                           "run", "--out", "out.txt", *LONG, *NO_RETRY,
                           *shell("test $1 = 1024 && echo $1")])
        self.assertEqual(run.end(), 0)
        calls = [line for line in (self.folder / "trace").read_text().splitlines() if "= 0" in line]
        self.assertEqual(len(calls), 3)
        self.assertRegex(calls[0], r"^fsync\(\d+<.*/\.consched-.*/out\.txt>")
        self.assertRegex(calls[1], r'^rename.*/\.consched-.*/out\.txt", .*/out\.txt"')
        self.assertRegex(calls[2], rf"^fsync\(\d+<{self.folder}>")


class Failures(RunTest):
    def test_a_failed_contract_leaves_the_result_and_the_run_goes_on(self):
        script = f"""echo $1; case $1 in 1024) ;; 2048) exit 3 ;; 4096) kill -KILL $$ ;;
                     *) echo ready >&2; {BLOCK} ;; esac"""
        run = self.start(*LONG, *NO_RETRY, *shell(script))
        run.wait_for("ready")
        self.assertEqual(run.end(signal.SIGTERM), 0)
        self.assertEqual(self.out.read_text(), "1024\n")
        self.assertEqual(self.contracts("outcome"), ["finished", "failed", "failed", "interrupted"])
        self.assertIn("status 3", self.contracts("reason")[1])
        self.assertIn("signal 9", self.contracts("reason")[2])

    def test_a_program_that_needs_a_longer_budget_gets_one(self):
        self.summary(*LONG, "--retry", "1ms", "--final", "0", *shell("test $1 = 65536 && echo $1"))
        self.assertEqual(self.out.read_text(), "65536\n")

    def test_a_quick_failure_is_retried_after_a_pause_and_costs_no_contract(self):
        script = "echo >>tries; [ $(wc -l <tries) -gt 5 ] && echo $1"
        self.summary(*LONG, "--final", "0", *shell(script))
        self.assertEqual(self.contracts("outcome"), ["failed"] * 5 + ["finished"])
        self.assertEqual(self.contracts("budget"), [1024] * 6)
        for end, start in zip(self.contracts("end"), self.contracts("start")[1:]):
            self.assertGreater(start - end, 0.049)

    def test_a_pause_ends_with_the_run(self):
        run = self.start(*LONG, "--retry", "1h", *shell("exit 3"))
        run.wait_for("failed", times=2)
        self.assertEqual(run.end(signal.SIGTERM), 1)
        self.assertRegex(run.errors, r"no result: stopped by SIGTERM .* exited with status 3")

    def test_a_program_that_never_gives_a_result_ends_the_run(self):
        self.out.write_text("old")
        for script, cause in [("echo half >$2; exit 7", "status 7"), ("true", "no file at {out}"),
                              ("mkfifo $2", "no file at {out}"), (": >$2", "an empty file")]:
            run = self.start(*LONG, *NO_RETRY, *shell(script, "{budget}", "{out}"))
            self.assertEqual(run.end(), 1)
            self.assertIn(cause, run.errors.splitlines()[-1])
            self.assertEqual((run.output, self.out.read_text()), ("", "old"))
            self.assertEqual(self.files(), ["log", "out.txt"])

    def test_a_hung_contract_is_cut_off_and_the_run_goes_on(self):
        run = self.start("--min-budget", "0.1", *shell(f"echo $1; if mkdir once; then {BLOCK}; fi"))
        self.assertEqual(run.end(), 0)
        ran = [line for line in self.log() if line.get("outcome", "skipped") != "skipped"]
        self.assertEqual((ran[0]["outcome"], ran[-1]["outcome"]), ("hung", "finished"))
        self.assertGreater(ran[0]["end"] - ran[0]["start"], 2 * ran[0]["budget"] + 0.999)
        self.assertEqual(float(self.out.read_text()), ran[-1]["budget"])

    def test_a_result_that_cannot_be_stored_leaves_the_last_one(self):
        # The runner may not write the second result, which the program only links to.
        (self.folder / "large").write_bytes(bytes(200_000))
        script = 'if [ $1 = 1024 ]; then echo small >"$2"; else ln large "$2"; fi'
        run = self.start(*LONG, *NO_RETRY, *shell(script, "{budget}", "{out}"), preexec_fn=lambda:
                         resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000)))
        self.assertEqual(run.end(), 0)
        self.assertEqual(self.out.read_text(), "small\n")
        self.assertEqual(self.contracts("reason")[1], "cannot write 'out.txt': File too large")

    def test_a_full_disk_for_the_log_or_the_summary_does_not_cost_the_result(self):
        with open("/dev/full", "wb") as full:
            run = self.launch([CONSCHED, "run", "--out", "out.txt", "--log", "/dev/full", *LONG,
                               *shell("echo whole")], stdout=full)
            self.assertEqual(run.end(), 0)
        self.assertEqual(self.out.read_text(), "whole\n")
        self.assertEqual(run.errors.count("cannot write the log"), 1)
        self.assertIn("cannot write to standard output", run.errors)

    def test_a_standard_error_that_nobody_reads_does_not_hold_up_the_run(self):
        reader, writer = os.pipe()
        self.addCleanup(os.close, reader)
        self.addCleanup(os.close, writer)
        os.write(writer, bytes(fcntl.fcntl(writer, fcntl.F_GETPIPE_SZ)))
        subprocess.run([CONSCHED, "run", "--out", self.out, *LONG, *shell("echo whole")],
                       stdout=subprocess.DEVNULL, stderr=writer, timeout=PATIENCE, check=True)
        self.assertEqual(self.out.read_text(), "whole\n")

    def test_bad_input_is_refused_before_anything_runs(self):
        self.out.write_text("5\n")
        os.mkfifo(self.folder / "pipe")
        (self.folder / "link").symlink_to("out.txt")
        out, touch = ["--out", "out.txt"], ["--", "touch", "{budget}"]
        for words, cause in [
                (touch, "needs --out FILE"),
                (out, "needs -- COMMAND"),
                ([*out, "touch", "{budget}"], "put -- before"),
                ([*out, "--", "touch", "{budge}"], "never learns its budget"),
                ([*out, "--", "./absent", "{budget}"], "cannot run './absent': No such file"),
                ([*out, "--", "./out.txt", "{budget}"], "Permission denied"),
                (["--out", "absent/out", *touch], "cannot write 'absent/out': No such file"),
                (["--out", ".", *touch], "regular file"),
                (["--out", "absent/", *touch], "needs {out}"),
                (["--out", "pipe", *touch], "regular file"),
                ([*out, "--log", "absent/log", *touch], "cannot write the log"),
                ([*out, "--log", "link", *touch], "the same file"),
                (["link", *out, *touch], "the same file"),
                (["link", "--out", "new", "--log", "out.txt", *touch], "the same file"),
                ([*out, "--min-budget", "0", *touch], "--min-budget must be positive"),
                ([*out, "--min-budget", "1e30", *touch], "at most 1e9"),
                ([*out, "--deadline", "soon", *touch], "--deadline"),
                ([*out, "--grace", "-1", *touch], "--grace must be at least 0"),
                ([*out, "--retry", "-1", *touch], "--retry must be at least 0"),
                ([*out, "--accept", "0,256", *touch], "--accept: '256' is no exit status"),
                ([*out, "--final", "10,", *touch], "--final: '' is no exit status"),
                ([*out, "--final", "1.5", *touch], "--final: '1.5' is no exit status"),
                ([*out, "--resume", *touch], "--resume needs --log"),
                ([*out, "--stdin", "absent", *touch], "cannot read 'absent' for --stdin: No such"),
                ([*out, "--stdin", ".", *touch], "is a folder"),
                ([*out, "--stdin", "link", *touch], "the same file"),
                (["-", *out, "--stdin", "-", *touch], "cannot both be standard input"),
                ([*out, "--digits", "0", *touch], "--digits"),
                ([*out, "--portfolio", "4", *touch], "--portfolio needs ADVICE"),
                ([*out, "--first", "4", *touch], "--first needs ADVICE"),
                (["points(9)", *out, "--first", "1", "--min-budget", "2", *touch], "--first 1 is"),
                (["points(9)", *out, "--first", "0.5", *touch, "{budget_s}"], "a finer unit"),
                (["points(9)", *out, "--first", "1", "--robustness", "3", *touch], "at least 4"),
                (["points(-1)", *out, *touch], "positive")]:
            with self.subTest(words):
                self.assertIn(cause, self.refusal(*words))
                self.assertEqual(self.files(), ["link", "out.txt", "pipe"])
                self.assertEqual(self.out.read_text(), "5\n")


class Records(RunTest):
    def interrupted_in_the_third_contract(self, *words):
        run = self.start(*LONG, *words,
                         *shell(f"echo; echo $1; [ $1 -lt 4096 ] || {{ echo ready >&2; {BLOCK}; }}"
                                " # \"é\n"))
        run.wait_for("ready")
        self.assertEqual(self.contracts("outcome"), ["finished", "finished"])
        self.assertEqual(run.end(signal.SIGINT), 0)
        return run.output

    def test_the_log(self):
        self.interrupted_in_the_third_contract()
        start, *contracts, end = self.log()
        self.assertEqual({line["schema"] for line in self.log()}, {1})
        self.assertEqual((start["event"], start["out"], start["phase"]), ("start", "out.txt", 1))
        self.assertTrue(start["command"][2].endswith('"é\n'))
        self.assertEqual(self.contracts("number"), [1, 2, 3])
        self.assertEqual(self.contracts("budget"), [1024, 2048, 4096])
        self.assertEqual(self.contracts("planned_finish"), [2048, 4096, 8192])
        times = [line[field] for line in contracts for field in ("start", "end")]
        self.assertEqual(times, sorted(times))
        self.assertTrue(times[-2] < end["time"] <= times[-1])
        self.assertEqual((end["event"], end["stopped_by"], end["budget"]), ("end", "SIGINT", 2048))
        self.assertAlmostEqual(end["ratio"] * 2048, end["time"])

    def test_the_log_is_appended_to_even_after_a_torn_line(self):
        (self.folder / "log").write_text('{"schema":1,"eve')
        self.assertEqual(self.start(*LONG, *shell("echo $1")).end(), 0)
        lines = (self.folder / "log").read_text().splitlines()
        self.assertEqual(lines[0], '{"schema":1,"eve')
        self.assertEqual(json.loads(lines[1])["event"], "start")

    def test_the_summary_gives_the_ratio_achieved(self):
        summary = json.loads(self.interrupted_in_the_third_contract("--format", "json"))
        time = Fraction(summary["time"]["exact"])
        self.assertEqual(float(time), self.log()[-1]["time"])
        self.assertEqual(Fraction(summary["ratio"]["exact"]), time / 2048)
        last_finish = max(t for i in range(-40, 20) if (t := Fraction(2) ** i) <= time)
        self.assertEqual(Fraction(summary["planned_ratio"]["exact"]), time / (last_finish / 2))
        self.assertEqual(summary["outcomes"],
                         {"finished": 2, "failed": 0, "hung": 0, "interrupted": 1, "skipped": 0})

    def test_the_summary_as_text(self):
        self.assertRegex(self.interrupted_in_the_third_contract(),
                         r"stopped by SIGINT at .*\n.*2 finished, 1 interrupted\n"
                         r".*'out.txt', from a budget of 2048 s\nratio .* achieved")


if __name__ == "__main__":
    unittest.main()
