"""`consched run` for programs that count work, are scored, start slowly or end early.

The sizing of contracts is tested on a simulated clock, in tests/unit/run.
"""

import shutil
import signal
import unittest
from fractions import Fraction

from command import printed
from running import BLOCK, LONG, NO_RETRY, RunTest, shell

ONCE = ["--final", "0"]


class Work(RunTest):
    # A unit takes a millisecond, and a contract of more than `limit` units never ends.
    TRAINER = shell(f"""echo $1 >>given; [ $1 -le $(cat limit) ] || {{ echo ready >&2; {BLOCK}; }}
                        sleep $1e-3; echo $1""", "{work}")

    def run_up_to(self, limit, *words, by=signal.SIGTERM):
        (self.folder / "limit").write_text(str(limit))
        (self.folder / "given").write_text("")
        run = self.start(*words, *self.TRAINER)
        run.wait_for("ready")
        run.end(by)
        return [int(word) for word in (self.folder / "given").read_text().split()]

    def test_it_starts_from_the_least_and_logs_what_it_has_learnt(self):
        given = self.run_up_to(400, "--min-budget", "0.2", "--min-work", "3")
        self.assertEqual(given[0], 3)
        done = [line for line in self.log() if line.get("outcome") == "finished"]
        self.assertEqual([line["work"] for line in done], sorted(set(given[:-1])))
        self.assertEqual(int(self.out.read_text()), done[-1]["work"])
        for line in done:
            self.assertAlmostEqual(line["startup"] + line["work"] / line["work_rate"], line["took"])
            # The profit is the time that the work took, and not the time that it might have had.
            self.assertTrue(line["work"] / 1000 <= line["budget"] <= line["end"] - line["start"])

    def test_a_guess_sizes_the_first_contract(self):
        self.assertEqual(self.run_up_to(0, *LONG, "--work-rate", "2.5"), [2560])

    def test_a_resumed_run_goes_on_with_more_work_than_is_kept(self):
        self.run_up_to(400, "--min-budget", "0.2", by=signal.SIGKILL)
        kept = int(self.out.read_text())
        self.assertGreater(self.run_up_to(0, *LONG, "--resume")[0], 10 * kept)
        self.assertEqual(int(self.out.read_text()), kept)

    def test_a_unit_that_is_too_coarse_is_waited_for_and_named(self):
        run = self.start("--min-budget", "0.1", *ONCE, *shell("sleep 1.5; echo $1", "{work}"))
        self.assertEqual((run.end(), self.out.read_text()), (0, "1\n"))
        self.assertRegex(run.errors, r"(?s)s late.*warning: even the least work, 1, took")

    def test_a_program_that_ignores_the_work_ends_the_run(self):
        self.assertEqual(self.summary(*LONG, *shell("echo $1", "{work}"))["stopped_by"],
                         "saturated")

    def test_options_that_make_no_sense(self):
        work, budget = ["--", "echo", "{work}"], ["--", "echo", "{budget}"]
        for words, cause in [(["--work-rate", "1", *budget], "--work-rate needs {work}"),
                             (["--min-work", "2", *budget], "--min-work needs {work}"),
                             (["--work-rate", "0", *work], "must be positive"),
                             (["--min-work", "1.5", *work], "a whole number"),
                             (["--lower-is-better", *work], "needs --score"),
                             (["--hang-after", "soon", *work], "--hang-after")]:
            self.assertIn(cause, self.refusal("--out", "o", *words))


class Score(RunTest):
    READ = ["--score", 'cat "$1"']
    RESULTS = shell("case $1 in 1024) echo 0.5 ;; 2048) echo -3 ;; 4096) echo 0.9 ;; "
                    "*) echo 6e-1 ;; esac")

    def scores(self):
        return [line.get("score") for line in self.log() if line["event"] == "contract"][:4]

    def test_the_best_is_kept_and_every_score_is_logged(self):
        summary = self.summary(*LONG, *self.READ, *self.RESULTS)
        self.assertEqual(self.scores(), [0.5, -3, 0.9, 0.6])
        self.assertEqual(self.contracts("outcome")[:4], ["finished", "rejected"] * 2)
        self.assertEqual((self.out.read_text(), summary["score"]["exact"]), ("0.9\n", "9/10"))
        self.assertNotIn("lower_is_better", self.log()[0])

    def test_lower_may_be_better(self):
        self.summary(*LONG, *self.READ, "--lower-is-better", *self.RESULTS)
        self.assertEqual((self.out.read_text(), self.log()[0]["lower_is_better"]), ("-3\n", True))

    def test_a_score_that_fails_or_is_no_number_loses_nothing(self):
        for trouble, cause in [("echo 9; exit 1", "status 1"), ("echo nan", "no number"),
                               (":", "no number"), ("echo 9 apples", "no number"),
                               ("echo 1e999", "no number"), ("echo 9/0", "no number"),
                               ('rm "$1"; echo 9', "emptied or removed")]:
            with self.subTest(trouble):
                self.setUp()
                score = f'grep -q 1024 "$1" && exec echo 1; {trouble}'
                self.summary(*LONG, "--score", score, *shell("echo $1"))
                self.assertEqual(self.out.read_text(), "1024\n")
                self.assertIn(cause, self.contracts("reason")[1])

    def test_a_result_that_the_check_refuses_is_not_scored(self):
        self.summary(*LONG, *self.READ, "--check", '! grep -q 9 "$1"', *self.RESULTS)
        self.assertEqual((self.scores(), self.out.read_text()), ([0.5, -3, None, 0.6], "6e-1\n"))

    def test_a_file_from_before_the_run_is_scored_too(self):
        for before, status, after in ("2\n", 1, "2\n"), ("0.7\n", 0, "0.9\n"), ("old", 0, "0.9\n"):
            self.out.write_text(before)
            self.summary(*LONG, *self.READ, *self.RESULTS, status=status)
            self.assertEqual(self.out.read_text(), after)

    def test_a_resumed_result_keeps_its_score_or_is_scored_anew(self):
        self.summary(*LONG, *self.READ, *self.RESULTS)
        for score in 'cat "$1"', 'head -n1 "$1"', 'grep 6 "$1"':
            self.summary(*LONG, "--resume", "--score", score, *self.RESULTS)
            self.assertEqual(self.out.read_text(), "0.9\n")
        self.assertIn("the score of the kept result exited", self.contracts("reason")[-1])


class Overhead(RunTest):
    def planned(self, *words):
        """The first lengths and budgets of a command that ends at once."""
        (self.folder / "log").unlink(missing_ok=True)
        self.summary(*words, *shell("echo $1"))
        return list(zip(self.contracts("planned_length"), self.contracts("budget")))

    def test_each_budget_is_its_length_less_the_overhead(self):
        # The fastest 4-robust schedule from 1000 goes on with 3000 and 8000.
        words = ["points(12000)", "--first", "1000", "--overhead", "5min"]
        (self.folder / "plan").write_text(printed("plan", *words, "--format", "json"))
        for schedule in words, ["--plan", "plan"], [*words, "--objective", "worst"]:
            self.assertEqual(self.planned(*schedule)[1:3], [(3000, 2700), (8000, 7700)])
            self.assertEqual(self.log()[0]["overhead"], 300)

    def test_any_run_takes_it_and_leaves_out_contracts_that_it_would_use_up(self):
        for advice in [], ["points(4096)"], ["points(4096)", "--tolerance", "0"], \
                ["points(9)", "--first", "3000"]:
            self.assertEqual(self.planned(*advice, "--overhead", "1500")[:2],
                             [(2048, 548), (4096, 2596)])

    def test_the_planned_ratio_is_one_of_budgets(self):
        summary = self.summary("--overhead", "0.01", *LONG, *ONCE, *shell("sleep 0.1; echo $1"))
        time = Fraction(summary["time"]["exact"])
        last_finish = max(t for i in range(-9, 20) if (t := Fraction(2) ** i) <= time)
        self.assertEqual(Fraction(summary["planned_ratio"]["exact"]),
                         time / (last_finish / 2 - Fraction(1, 100)))

    def test_a_first_contract_must_have_room(self):
        for words, cause in [(["--first", "9"], "twice the overhead"),
                             (["--first", "10", "--min-budget", "6"], "less the overhead")]:
            self.assertIn(cause, self.refusal("--out", "o", "points(60)", "--overhead", "5", *words,
                                              *shell("echo")))


class Quality(RunTest):
    # The score rises with the budget up to 2048, and no further.
    TRAINER = ["--score", 'cat "$1"', *shell("echo $(($1 < 2048 ? $1 : 2048))", "{budget_s}")]
    ADVICE = ["points(2048,10000)", "--first", "10000"]

    def first_length(self, *words):
        run = self.start(*self.ADVICE, *ONCE, *words, *self.TRAINER)
        self.assertEqual(run.end(), 0, run.errors)
        self.errors = run.errors
        return round(self.log()[-2]["planned_length"])

    def test_one_run_teaches_the_next(self):
        self.summary(*LONG, *self.TRAINER)
        with (self.folder / "log").open("a") as log:
            log.write('{"schema":1,"event":"contract","budget":9,"score":99')
        shutil.copy(self.folder / "log", self.folder / "earlier")
        (self.folder / "log").unlink()
        for words, length in ([], 10000), (["--quality", "earlier"], 2048):
            self.out.unlink()
            # For the length, 10000 alone gives 5000, and 2048 with 6144 after it gives 4096.
            self.assertEqual(self.first_length(*words), length)
            self.assertNotIn("warning", self.errors)

    def test_a_resumed_run_may_learn_from_its_own_log(self):
        self.summary(*LONG, *self.TRAINER)
        self.assertGreater(self.first_length("--resume", "--quality", "log"), 8192)
        self.assertIn("no better quality than that of the kept result", self.errors)

    def test_the_curve_is_never_written_to(self):
        (self.folder / "curve").write_text("budget,quality\n1,2\n")
        for words in ["--out", "curve"], ["--out", "o", "--log", "curve"]:
            self.assertIn("'curve'", self.refusal(*self.ADVICE, "--quality", "curve", *words,
                                                  *self.TRAINER))
        self.assertEqual((self.folder / "curve").read_text(), "budget,quality\n1,2\n")


class Patience(RunTest):
    def test_a_hang_names_the_options_for_a_slow_start(self):
        run = self.start("--min-budget", "0.1", "--hang-after", "0.2", *shell(BLOCK))
        run.wait_for(" hung at")
        self.assertEqual(run.end(signal.SIGTERM), 1)
        self.assertRegex(run.errors, "no result.*0.2 s past its budget.*--overhead.*--first")

    def test_a_contract_may_never_hang(self):
        self.summary("--min-budget", "0.01", "--hang-after", "never", *ONCE,
                     *shell("sleep 1.3; echo $1"))
        self.assertEqual(self.contracts("outcome")[-1], "finished")
        self.assertNotIn("hung", self.contracts("outcome"))

    def test_keep_going_outlasts_early_results_and_failures(self):
        for script, status in ("echo $1", 0), ("exit 1", 1):
            run = self.start(*LONG, *NO_RETRY, "--keep-going", *shell(script))
            run.wait_for("contract 20 f")
            self.assertEqual(run.end(signal.SIGTERM), status)
            self.assertEqual(self.log()[-1]["stopped_by"], "SIGTERM")
        summary = self.summary(*LONG, "--keep-going", *ONCE, *shell("echo $1"))
        self.assertEqual(summary["stopped_by"], "solved")


if __name__ == "__main__":
    unittest.main()
