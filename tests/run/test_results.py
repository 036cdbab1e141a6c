"""`consched run`: what counts as a result, and what may replace one."""

import os
import resource
import signal
import subprocess
import unittest

from running import BLOCK, CONSCHED, LONG, NO_RETRY, RunTest, shell

ONCE = ["--final", "0"]


def bash(script, *words):
    return ["--", "bash", *shell(script, *words)[2:]]


class Output(RunTest):
    def assert_second_fails(self, script, cause, *words, named=False, **options):
        """The first contract is sound. The second runs the script, with its result at $2."""
        run = self.start(*LONG, "--retry", "1h", *words,
                         *bash(f"[ $1 = 1024 ] && {{ echo good >$2; exit; }}; {script}", "{budget}",
                               "{out}" if named else "/dev/stdout"), **options)
        run.wait_for("contract 2 failed")
        self.assertEqual(run.end(signal.SIGTERM), 0)
        self.assertIn(cause, self.contracts("reason")[1])
        self.assertEqual(self.out.read_text(), "good\n")

    def test_nothing_and_blank_space_are_no_result(self):
        for script in ": >$2", 'echo "$unset" >$2':
            self.setUp()
            self.assert_second_fails(script, "printed nothing")
            self.setUp()
            self.assert_second_fails(script, "an empty file", named=True)

    def test_drafts_that_are_removed_are_named_as_the_cause(self):
        self.assert_second_fails("echo lost; rm -r .consched-*", "the folder of drafts")

    def test_a_command_that_writes_the_result_file_itself_is_warned_of(self):
        for script, warnings in [('echo solution >"$2"; echo chatter', 1), ('cat "$2"; echo a', 0)]:
            run = self.start(*LONG, *shell(script, "{budget}", self.out))
            self.assertEqual((run.end(), run.errors.count("give it {out}")), (0, warnings))

    def test_writers_that_end_after_the_command_are_waited_for(self):
        for script, place in [("exec > >(sleep 0.1; sort); echo b; echo a", "-"),
                              ("exec > >(sleep 0.1; sort | tee copy); echo b; echo a", "-"),
                              ("echo a; (sleep 0.1; echo b) &", "-"),
                              ("exec > >(sleep 0.1; sort -o $2); echo b; echo a", "{out}"),
                              ("echo a >$2; setsid sh -c 'sleep 0.1; echo b >>$0' $2 &", "{out}")]:
            with self.subTest(script):
                self.summary(*LONG, *ONCE, "--grace", "1h", *bash(script, "{budget}", place))
                self.assertEqual(self.out.read_text(), "a\nb\n")

    def test_a_writer_that_outlasts_the_grace_fails_the_contract(self):
        # The command ends only once its writer has begun.
        begun = "until [ -e begun ]; do sleep 0.01; done"
        for script, named in [(f"exec > >(head -n1; : >begun; {BLOCK}; cat); echo a", False),
                              (f"exec > >(head -n1 >$2; : >begun; {BLOCK}; cat); echo a", True),
                              (f"(echo a; : >begun; {BLOCK}; echo b) >$2 & :", True)]:
            with self.subTest(script):
                self.setUp()
                self.assert_second_fails(f"{script}; {begun}", "still being written",
                                         "--grace", "100ms", named=named)

    def test_a_signal_while_writers_are_at_work_may_have_cut_the_result(self):
        script = f"""[ $1 = 1024 ] && {{ echo good; exit; }}; echo half
                     (while kill -0 $$ 2>/dev/null; do sleep 0.01; done
                      echo ready >&2; {BLOCK}) &"""
        run = self.start(*LONG, "--grace", "1h", *shell(script))
        run.wait_for("ready")
        self.assertEqual(run.end(signal.SIGTERM), 0)
        self.assertEqual(self.out.read_text(), "good\n")

    def test_a_write_that_the_command_fails_to_notice(self):
        for named in False, True:
            self.setUp()
            self.assert_second_fails(
                "yes | head -c 200000 >$2; exit 0", "cannot write 'out.txt': File too large",
                named=named,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000)))

    def test_a_full_disk(self):
        private = ["unshare", "--map-root-user", "--mount"]
        mount = "mkdir -p disk && mount -t tmpfs -o size=64k none disk"
        if subprocess.run([*private, "sh", "-c", mount], cwd=self.folder, check=False).returncode:
            self.skipTest("this system does not allow a small file system of one's own")
        script = "[ $1 = 1024 ] || cat /dev/zero >disk/filler; echo had $1 >$2; exit 0"
        for place in "/dev/stdout", "{out}":
            run = self.launch([*private, "sh", "-c", f'{mount} && "$@" >&2 && cat disk/out', "sh",
                               CONSCHED, "run", "--out", "disk/out", *LONG, *NO_RETRY,
                               *shell(script, "{budget}", place)])
            self.assertEqual((run.end(), run.output), (0, "had 1024\n"))
            self.assertRegex(run.errors, "contract 2 failed.*'disk/out': No space left on device")

    def test_a_command_that_cleans_the_folder_costs_one_contract(self):
        script = "[ $1 = 1024 ] && mkdir once && rm -r .consched-*; echo $1"
        self.summary(*LONG, *ONCE, *shell(script))
        self.assertEqual(self.contracts("outcome"), ["failed", "finished"])
        self.assertEqual(self.files(), ["log", "once", "out.txt"])


class Statuses(RunTest):
    SCRIPT = "echo $1; case $1 in 1024) exit 10 ;; 2048) exit 0 ;; 4096) exit 20 ;; esac; exit 1"

    def test_accept_replaces_0_and_final_ends_the_run(self):
        summary = self.summary(*LONG, *NO_RETRY, "--accept", "10,11", "--final", "20",
                               *shell(self.SCRIPT))
        self.assertEqual(self.contracts("outcome"), ["finished", "failed", "finished"])
        self.assertEqual((summary["stopped_by"], summary["budget"]["exact"]), ("solved", "4096"))
        self.assertEqual((self.out.read_text(), self.log()[-1]["stopped_by"]), ("4096\n", "solved"))

    def test_a_final_status_without_a_result_solves_nothing(self):
        summary = self.summary(*LONG, *NO_RETRY, "--final", "20", *shell("exit 20"), status=1)
        self.assertEqual(summary["stopped_by"], "saturated")

    def test_a_death_by_signal_is_not_the_status_of_that_number(self):
        self.summary(*LONG, *NO_RETRY, "--accept", "0,9,137", *shell("echo a; kill -9 $$"),
                     status=1)

    def test_the_flags_are_suggested(self):
        run = self.start(*LONG, *NO_RETRY, *shell("echo $1; exit 10"), stdin=subprocess.PIPE)
        self.assertEqual(run.end(), 1)
        self.assertRegex(run.errors, "no result: .*status 10.*--accept.*--stdin")


class Input(RunTest):
    PROBLEM = bytes(range(256)) * 1000

    def assert_each_contract_reads_it(self, name, **options):
        run = self.start(*LONG, "--stdin", name, *shell("cmp - problem && echo $1"), **options)
        if run.process.stdin:
            run.process.stdin.write(self.PROBLEM)
        self.assertEqual(run.end(), 0, run.errors)
        self.assertGreaterEqual(len(self.contracts("outcome")), 4)
        self.assertEqual(set(self.contracts("outcome")), {"finished"})

    def test_from_a_file_a_pipe_or_the_rest_of_the_runs_own_input(self):
        (self.folder / "problem").write_bytes(self.PROBLEM)
        (self.folder / "longer").write_bytes(b"read" + self.PROBLEM)
        self.assert_each_contract_reads_it("problem")
        self.assert_each_contract_reads_it("-", stdin=subprocess.PIPE)
        self.assert_each_contract_reads_it("/dev/stdin", stdin=subprocess.PIPE)
        with (self.folder / "longer").open("rb", buffering=0) as source:
            source.read(4)
            self.assert_each_contract_reads_it("-", stdin=source)
        self.assertEqual(self.files(), ["log", "longer", "out.txt", "problem"])


class Check(RunTest):
    BETTER = '[ $# = 1 ] || [ "$(cat "$1")" -gt "$(cat "$2")" ]'
    SCORES = "case $1 in 1024) echo 5 ;; 2048) echo 3 ;; 4096) echo 7 ;; *) echo 6 ;; esac"

    def test_a_worse_result_is_rejected_and_the_run_goes_on(self):
        summary = self.summary(*LONG, "--check", f"echo chatter; {self.BETTER}",
                               *shell(self.SCORES))
        self.assertEqual(self.contracts("outcome")[:4], ["finished", "rejected"] * 2)
        self.assertEqual((self.out.read_text(), summary["budget"]["exact"]), ("7\n", "4096"))
        self.assertGreaterEqual(summary["outcomes"]["rejected"], 2)

    def test_paths_are_arguments_and_keep_their_extension(self):
        name = "-a b;$(touch x)'\"{budget}\n.sol"
        check = f'{self.BETTER} && case $1 in /*.sol) ;; *) exit 1 ;; esac'
        run = self.launch([CONSCHED, "run", f"--out={name}", *LONG, "--check", check,
                           *shell(self.SCORES)])
        self.assertEqual(run.end(), 0)
        self.assertEqual((self.files(), (self.folder / name).read_text()), ([name], "7\n"))

    def test_a_file_from_before_the_run_is_the_kept_result(self):
        self.out.write_text("9\n")
        run = self.start(*LONG, "--check", self.BETTER, *shell(self.SCORES))
        self.assertEqual((run.end(), self.out.read_text()), (1, "9\n"))
        self.assertIn("--check had rejected every result", run.errors)

    def test_a_check_that_destroys_the_new_result_leaves_the_kept_one(self):
        for check in ['sort "$1" > "$1"', 'rm "$1"']:
            self.out.write_text("9\n")
            run = self.start(*LONG, "--check", check, *shell(self.SCORES))
            self.assertEqual((run.end(), self.out.read_text()), (1, "9\n"))
            self.assertIn("the check emptied or removed the new result", run.errors)

    def test_a_final_result_must_pass_too(self):
        self.summary(*LONG, *ONCE, "--check", 'grep -q 7 "$1"', *shell(self.SCORES))
        self.assertEqual(self.contracts("outcome"), ["rejected", "rejected", "finished"])

    def test_a_check_gets_the_grace_when_the_run_is_stopped(self):
        run = self.start(*LONG, "--grace", "1h", "--check", "kill -TERM $PPID; sleep 0.1",
                         *shell("echo $1"))
        self.assertEqual((run.end(), self.out.read_text()), (0, "1024\n"))
        run = self.start(*LONG, "--grace", "50ms", "--check", f"kill -TERM $PPID; {BLOCK}",
                         *shell("echo other"))
        self.assertEqual((run.end(), self.out.read_text()), (1, "1024\n"))
        self.assertEqual(self.contracts("outcome"), ["finished", "interrupted"])


class Lock(RunTest):
    def holder(self):
        run = self.start(*LONG, *shell(f"echo half; echo ready >&2; {BLOCK}"))
        run.wait_for("ready")
        return run

    def test_a_second_run_is_refused_under_any_name_and_disturbs_nothing(self):
        first = self.holder()
        (self.folder / "link").symlink_to("out.txt")
        log = self.log()
        for name in "out.txt", "link", str(self.out):
            self.assertIn(f"another run (process {first.process.pid}) is writing",
                          self.refusal("--out", name, "--log", "log", *shell("echo second")))
        self.assertEqual(self.log(), log)
        other = self.launch([CONSCHED, "run", "--out", "other", *LONG, *ONCE, *shell("echo other")])
        self.assertEqual(other.end(), 0)
        self.assertEqual(first.end(signal.SIGTERM), 1)
        self.assertEqual(self.files(), ["link", "log", "other"])

    def test_a_killed_run_leaves_no_lock_even_if_its_guardian_dies_too(self):
        for with_guardian in False, True:
            first = self.holder()
            if with_guardian:
                first.kill_everything()
            first.process.kill()
            first.process.wait()
            self.summary(*LONG, *ONCE, *shell("echo second"))
            first.end()
            self.assertEqual(self.files(), ["log", "out.txt"])

    def test_the_longest_file_name_will_do(self):
        name = "n" * os.pathconf(self.folder, "PC_NAME_MAX")
        run = self.launch([CONSCHED, "run", "--out", name, *LONG, *ONCE, *shell("echo whole")])
        self.assertEqual((run.end(), self.files()), (0, [name]))


if __name__ == "__main__":
    unittest.main()
