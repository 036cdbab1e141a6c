"""The recipes of the manual, as they stand there, with the real solvers."""

import itertools
import json
import os
import re
import shutil
import signal
import subprocess
import unittest
from pathlib import Path

from running import CONSCHED, RunTest

DOCS = Path(__file__).resolve().parents[2] / "docs"
RECIPES = dict(re.findall(r"^## (\w+)\n(?:(?!^## ).)*?^```sh\n(.*?)^```",
                          (DOCS / "recipes.md").read_text(), re.M | re.S))
GLPSOL_REPORT = r"(?s)^Problem: +knapsack.*End of output\n$"


def pigeons(holes):
    """One pigeon too many. Every resolution proof of that is exponentially long."""
    places = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    clauses = places + [[-a, -b] for hole in zip(*places)
                        for a, b in itertools.combinations(hole, 2)]
    return "".join([f"p cnf {places[-1][-1]} {len(clauses)}\n",
                    *(" ".join(map(str, clause)) + " 0\n" for clause in clauses)])


class Recipes(RunTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(DOCS / "examples", self.folder, dirs_exist_ok=True)

    def bash(self, *words):
        path = f"{Path(CONSCHED).parent}:{os.environ['PATH']}"
        return self.launch(["bash", *words], env={**os.environ, "PATH": path, "SLURM_JOB_ID": "7"})

    def follow(self, name):
        return self.bash("-ec", re.sub("^consched ", "exec consched ", RECIPES[name], flags=re.M))

    def first_result(self, run, file, by=signal.SIGINT):
        run.wait_for(" finished at")
        self.assertEqual(run.end(by), 0, run.errors)
        return (self.folder / file).read_text()

    def test_no_recipe_is_left_out(self):
        self.assertEqual(list(RECIPES), ["glpsol", "CaDiCaL", "Cbc", "fastText"])

    def test_glpsol(self):
        self.assertRegex(self.first_result(self.follow("glpsol"), "best.txt"), GLPSOL_REPORT)

    def test_cadical(self):
        run = self.follow("CaDiCaL")
        self.assertEqual(run.end(), 0)
        self.assertIn("solved at", run.output)
        self.assertEqual((self.folder / "answer.txt").read_text(), "s UNSATISFIABLE\n")
        (self.folder / "pigeons.cnf").write_text("p cnf 2 2\n1 2 0\n-1 0\n")
        self.assertEqual(self.follow("CaDiCaL").end(), 0)
        self.assertEqual((self.folder / "answer.txt").read_text(), "s SATISFIABLE\nv -1 2 0\n")
        (self.folder / "pigeons.cnf").write_text(pigeons(20))
        self.assertIn("UNKNOWN", self.first_result(self.follow("CaDiCaL"), "answer.txt"))

    def test_cbc(self):
        self.assertRegex(self.first_result(self.follow("Cbc"), "best.sol"),
                         r"^Stopped on time - objective value \d+\.\d+\n")
        # The relaxation is worth more than any solution, and must lose all the same.
        subprocess.run(["cbc", "knapsack.lp", "-seconds", "0", "-solve", "-solution", "relaxed"],
                       cwd=self.folder, stdout=subprocess.DEVNULL, check=True)
        self.assertIn("no integer solution", (self.folder / "relaxed").read_text())
        (self.folder / "poor").write_text("Stopped on time - objective value 9.00000000\n")
        for new, kept, status in [("relaxed", "poor", 1), ("poor", "best.sol", 1),
                                  ("best.sol", "poor", 0)]:
            self.assertEqual(self.bash("better.sh", new, kept).end(), status, new)

    def test_fasttext(self):
        run = self.follow("fastText")
        run.wait_for("with a score of", times=3)
        self.assertEqual(run.end(signal.SIGINT), 0, run.errors)
        self.assertEqual(sorted(os.listdir(self.folder / "model")), ["topics.bin", "topics.vec"])
        log = map(json.loads, (self.folder / "train.jsonl").read_text().splitlines())
        scored = [line for line in log if "score" in line]
        self.assertGreater(scored[-1]["work"], scored[0]["work"])
        report = subprocess.check_output(["fasttext", "test", "model/topics.bin", "valid.txt"],
                                         cwd=self.folder, text=True)
        accuracy = float(re.search(r"P@1\s+(\S+)", report)[1])
        self.assertEqual(accuracy, max(line["score"] for line in scored))
        # Guessing would get a twentieth right.
        self.assertGreater(accuracy, 0.1)

    def test_the_systemd_unit(self):
        unit = self.folder / "solver.service"
        text = unit.read_text().replace("/usr/bin/consched", CONSCHED)
        unit.write_text(text)
        verdict = self.launch(["systemd-analyze", "verify", str(unit)])
        self.assertEqual(verdict.end(), 0, verdict.errors)
        self.assertNotIn("solver.service", verdict.errors)
        line = re.search("ExecStart=(.*)", text.replace("\\\n", ""))[1]
        run = self.launch(line.replace("/etc/solver/", "").split())
        self.assertRegex(self.first_result(run, "best.txt", signal.SIGTERM), GLPSOL_REPORT)

    def test_the_slurm_script_survives_requeueing(self):
        run = self.bash("job.sbatch")
        run.wait_for(" finished at")
        run.end(signal.SIGKILL)
        run = self.bash("job.sbatch")
        self.assertRegex(self.first_result(run, "best-7.txt", signal.SIGUSR1), GLPSOL_REPORT)
        self.assertIn("stopped by SIGUSR1", run.output)
        log = map(json.loads, (self.folder / "run-7.jsonl").read_text().splitlines())
        budgets = [line["budget"] for line in log if line.get("outcome") == "finished"]
        self.assertGreater(len(budgets), 1)
        self.assertEqual(budgets, sorted(set(budgets)))


if __name__ == "__main__":
    unittest.main()
