"""`consched run` on several processors, and for several problems."""

import json
import os
import signal
import unittest

from command import printed
from running import BLOCK, CONSCHED, LONG, NO_RETRY, RunTest, shell

TWO = ["--processors", "2"]
# On two processors the finishes grow by √3, and a contract is two thirds as long as its finish. So
# from 1000 on the lengths are 2·3^(k/2): 1458, 2525, 4374, 7575, 13122, ...
LENGTHS = [int(2 * 3 ** (k / 2)) for k in range(12, 18)]


def by_contract(*scripts):
    """A command that runs the script for its contract, and blocks in later ones."""
    cases = "".join(f"{length}) {script} ;; " for length, script in zip(LENGTHS, scripts))
    return shell(f"case $1 in {cases} *) echo ready >&2; {BLOCK} ;; esac; echo $1", "{budget_s}")


def after(file):
    return f"until [ -e {file} ]; do sleep 0.01; done"


class Processors(RunTest):
    def outcomes(self):
        return {int(line["planned_length"]): line["outcome"]
                for line in self.log() if line["event"] == "contract"}

    def until_blocked(self, *words):
        run = self.start(*TWO, *LONG, *words)
        run.wait_for("ready", times=2)
        self.assertEqual(run.end(signal.SIGTERM), 0, run.errors)
        return run

    def test_contracts_run_side_by_side(self):
        run = self.until_blocked("--format", "json", *by_contract(f": >a; {after('b')}",
                                                                  f": >b; {after('a')}"))
        self.assertEqual(self.out.read_text(), f"{LENGTHS[1]}\n")
        self.assertEqual(sorted(self.outcomes()), LENGTHS[:4])
        self.assertEqual(sorted(self.contracts("processor")), [1, 1, 2, 2])
        self.assertEqual(json.loads(run.output)["processors"], 2)

    def test_a_shorter_contract_that_ends_late_is_superseded(self):
        self.until_blocked(*by_contract(after("out.txt"), ":"))
        self.assertEqual(self.out.read_text(), f"{LENGTHS[1]}\n")
        self.assertEqual(self.outcomes()[LENGTHS[0]], "superseded")

    def test_but_a_better_score_wins_whenever_it_comes(self):
        self.until_blocked("--score", 'cat "$1"', "--lower-is-better",
                           *by_contract(after("out.txt"), ":"))
        self.assertEqual(self.out.read_text(), f"{LENGTHS[0]}\n")

    def test_a_check_is_repeated_against_a_result_that_came_meanwhile(self):
        check = (f'grep -q {LENGTHS[1]} "$1" || exit 0; '
                 f'[ $# = 1 ] && : >checking && {after("out.txt")}')
        self.until_blocked("--check", check, *by_contract(after("checking"), ":"))
        self.assertEqual(self.out.read_text(), f"{LENGTHS[0]}\n")
        self.assertEqual(self.outcomes()[LENGTHS[1]], "rejected")

    def test_a_failure_and_its_leftovers_do_not_disturb_the_other_processor(self):
        failing = f"{after('begun')}; setsid {BLOCK} & exit 3"
        waiting = f": >begun; setsid sh -c '{after('next')}' && : >survived"
        self.until_blocked(*NO_RETRY, *by_contract(failing, waiting, ": >next"))
        self.assertEqual(self.outcomes()[LENGTHS[0]], "failed")
        self.assertIn("survived", self.files())

    def test_a_contract_that_never_ends_holds_up_no_other(self):
        self.until_blocked(*by_contract(f"echo ready >&2; {BLOCK}", ":", ":", ":"))
        self.assertEqual(self.out.read_text(), f"{LENGTHS[3]}\n")

    def test_a_solution_ends_the_other_contracts(self):
        summary = self.summary(*TWO, *LONG, "--final", "20",
                               *by_contract("echo it; exit 20", BLOCK))
        self.assertEqual((summary["stopped_by"], self.out.read_text()), ("solved", "it\n"))

    def test_a_killed_runner_leaves_no_contract_behind(self):
        run = self.start("--processors", "5", *LONG, *shell(f"echo ready >&2; setsid {BLOCK}"))
        run.wait_for("ready", times=5)
        self.assertEqual((run.end(signal.SIGKILL), self.files()), (-signal.SIGKILL, ["log"]))

    def test_work_is_learnt_from_every_processor(self):
        run = self.start(*TWO, "--min-budget", "0.2", *shell("sleep $1e-3; echo $1", "{work}"))
        run.wait_for(" finished at", times=3)
        self.assertEqual(run.end(signal.SIGTERM), 0)
        done = [line["work"] for line in self.log() if line.get("outcome") == "finished"]
        self.assertEqual((done, int(self.out.read_text())), (sorted(set(done)), done[-1]))

    def test_a_plan_and_its_saved_copy_finish_a_contract_at_the_advised_time(self):
        (self.folder / "plan").write_text(printed("plan", "points(9000)", *TWO, "--format", "json"))
        for schedule in ["points(9000)", *TWO], ["--plan", "plan"]:
            (self.folder / "log").unlink(missing_ok=True)
            self.summary(*schedule, *LONG, "--keep-going", "--final", "20",
                         *shell("echo $1; [ $1 != 6000 ] || exit 20"))
            [last] = [line for line in self.log() if line.get("solved")]
            self.assertEqual((last["planned_finish"], self.log()[0]["processors"]), (9000, 2))

    def test_a_resumption_is_hopeless_only_if_it_is_so_on_every_processor(self):
        command = by_contract(":", ":")
        self.until_blocked(*command)
        # With 2525 kept, these begin with 2600 and 4503, with 3000 and 5196, or at 3118.
        for time, hopeless in (3900, False), (4500, False), (2700, True):
            run = self.until_blocked(f"points({time})", "--resume", *command)
            self.assertEqual("no hope" in run.errors, hopeless, run.errors)

    def test_with_a_first_contract_a_resumed_run_plans_anew(self):
        command = by_contract(":", ":")
        self.until_blocked(*command)
        # With 2525 kept, the robustness of 2.599 allows a first contract that lasts until 6000.
        self.until_blocked("points(6000)", "--first", "1100", "--overhead", "9", "--resume",
                           *command)
        [main] = [line for line in self.log() if 5990 < line.get("planned_length", 0) <= 6000]
        self.assertGreater(main["budget"], 5900)

    def test_more_processors_than_cores_are_warned_of(self):
        one_core = {min(os.sched_getaffinity(0))}
        for count, warned in ("1", False), ("2", True):
            run = self.start("--processors", count, *LONG, "--final", "0", *shell("echo $1"),
                             preexec_fn=lambda: os.sched_setaffinity(0, one_core))
            self.assertEqual((run.end(), "only 1 of the" in run.errors), (0, warned))


class Problems(RunTest):
    def solve(self, names, *words, status=0):
        run = self.launch([CONSCHED, "run", "--out", "{problem}.out", "--log", "log", *LONG,
                           "--format", "json", *(f"--problem={name}" for name in names), *words])
        self.assertEqual(run.end(), status, run.errors)
        self.errors = run.errors
        return json.loads(run.output)

    def test_each_has_its_own_input_result_and_score(self):
        names = ["a", "b c", "$(touch MARK)"]
        for name in names:
            (self.folder / f"{name}.in").write_text(f"from {name}\n")
        for processors in "1", "2", "3":
            summary = self.solve(names, "--processors", processors, "--stdin", "{problem}.in",
                                 "--score", 'printf %s "$0" | wc -c',
                                 *shell('cat; echo "$2"', "{budget}", "{problem}"))
            for name, result in zip(names, summary["results"], strict=True):
                self.assertEqual((self.folder / f"{name}.out").read_text(),
                                 f"from {name}\n{name}\n")
                self.assertEqual((result["name"], result["score"]["value"]), (name, len(name)))
            self.assertEqual(summary["budget"]["value"],
                             min(result["budget"]["value"] for result in summary["results"]))
        self.assertNotIn("MARK", self.files())

    def test_one_without_a_result_fails_the_run_and_costs_the_others_nothing(self):
        summary = self.solve("ab", *NO_RETRY, *shell("test {problem} = b && echo $1"), status=1)
        self.assertEqual([bool(result["budget"]) for result in summary["results"]], [False, True])
        self.assertRegex(self.errors, "no result: .*'a.out' was not touched\n$")

    def test_a_solved_one_is_left_out_and_the_rest_are_resumed(self):
        words = ["--resume", "--final", "20", *TWO,
                 *shell("echo $1 | tee -a {problem}.given; test {problem} != a || exit 20")]
        before = self.solve("ab", *words)["results"]
        after = self.solve("abc", *words)["results"]
        self.assertEqual((self.folder / "a.given").read_text().count("\n"), 1)
        self.assertEqual([result["resumed_budget"] for result in after],
                         [result["budget"] for result in before] + [None])
        self.assertGreater(after[1]["budget"]["value"], before[1]["budget"]["value"])

    def test_what_is_refused(self):
        each, echo = ["--out", "{problem}.out"], shell("echo $1")
        for words, cause in [
                (["--out", "o", "--problem=a", "--problem=b", *echo], "put {problem} in --out"),
                ([*each, "--problem=a", "--problem=./a", *echo], "that of the problem 'a'"),
                ([*each, "--problem=a", "--log", "a.out", *echo], "replace the log"),
                ([*each, "--problem=a;b", *shell("solve {problem}")], "as code"),
                ([*each, "--problem=a b", "--check", "ok {problem}", *echo], "as code"),
                (["--out", "o", "--processors", "0", *echo], "--processors"),
                (["--out", "o", "--processors", "1025", *echo], "--processors")]:
            self.assertIn(cause, self.refusal(*words))
            self.assertEqual(self.files(), [])


if __name__ == "__main__":
    unittest.main()
