"""The certificates that consched writes in format 3: their figures are those of a simulation, the
checker accepts them, and it notices a change."""

import json
import unittest
from fractions import Fraction as F

import figures
import simulation
from test_format3 import Growth, some_jobs
from test_written import OBJECTIVES, ROUNDS, Case, points

GROWTHS = [Growth(2, 1), Growth(4, 2), Growth(1, 2), Growth(3, 2), Growth(3, 1), Growth(8, 1),
           Growth(2, 2)]
BASES = [Growth(1, 1, F(3)), Growth(1, 1, F(4)), Growth(2, 1, F(9, 4)), Growth(2, 3, F(5), F(1, 2))]


def options(growth):
    base = [f"--base=({growth.radix})^({growth.exponent})"] * (growth in BASES)
    return [f"--processors={growth.m}", f"--problems={growth.n}", *base]


class Simulated(Case):
    def near(self, figure, true):
        """A claimed figure is the simulated one, or has bounds around it."""
        self.assertEqual(figure == ["unbounded"], true is None)
        if true is not None:
            slack = abs(true) / 10**90
            self.assertTrue(F(figure[0]) - slack <= true <= F(figure[-1]) + slack,
                            (figure, float(true)))

    def saved(self, m, n, jobs, **rule):
        contracts = [{**job._asdict(), "length": str(job.length), "finish": str(job.finish)}
                     for job in jobs]
        (self.folder / "plan").write_text(json.dumps(
            {"processors": m, "problems": n, "contracts": contracts, **rule}))
        return "--plan=plan"


class Geometric(Simulated):
    def test_given_schedules(self):
        for growth in [*GROWTHS, *BASES] * ROUNDS:
            atoms = self.atoms()
            roots = simulation.power(F(2), F(1, 3)), simulation.power(F(7), F(2, 5))
            for given, phase in [
                    (f"--finish-at={atoms[0][0]}", atoms[0][0]),
                    ("--finish-at=3*2^(1/3)", 3 * roots[0]),
                    ("--finish-at=2^(1/3)*7^(2/5)", roots[0] * roots[1]),
                    ("--lambda=0.123456789", growth.base(1 - F("0.123456789")))]:
                objective = self.draw.choice(OBJECTIVES)
                result, claims, _ = self.certified([atoms], "evaluate", points(atoms), given,
                                                   *options(growth), "--objective", objective)
                self.near(claims["consistency"],
                          figures.value(objective, atoms, growth.profit(phase, atoms)))
                for name in ("consistency", "robustness"):
                    self.assertEqual(claims[name] if len(claims[name]) == 1 else [None],
                                     [result[name].get("exact")])

    def test_plans_are_shown_to_be_the_best(self):
        for growth in GROWTHS * ROUNDS:
            atoms = self.atoms()
            for objective in OBJECTIVES:
                _, claims, _ = self.certified([atoms], "plan", points(atoms), *options(growth),
                                              "--objective", objective)
                self.near(claims["consistency"],
                          min(figures.value(objective, atoms, growth.profit(time, atoms))
                              for time, _ in atoms))
                self.assertIn(f"optimal {objective}\n", (self.folder / "c").read_text())
            _, claims, _ = self.certified([atoms], "plan", points(atoms), *options(growth),
                                          "--portfolio=7")
            self.near(claims["consistency"],
                      min(figures.value("expected", atoms,
                                        growth.profit(growth.base(F(j, 7)), atoms))
                          for j in range(7)))
            self.assertIn("best-member 7\n", (self.folder / "c").read_text())

    def test_worst_cases_within_a_tolerance(self):
        for growth in [*GROWTHS, *BASES] * ROUNDS:
            atoms, radius = self.atoms(), self.radius() / 10
            tasks = [["evaluate", f"--finish-at={atoms[0][0]}"], ["evaluate", "--lambda=1/3"]]
            for task, *words in tasks + [["plan"]] * (growth in GROWTHS):
                _, claims, _ = self.certified([atoms], task, points(atoms), *words,
                                              *options(growth), "--tolerance", radius)
                self.assertIn("worst-case", claims)

    def test_a_rational_figure_is_exact(self):
        _, claims, _ = self.certified([[(F(3), 1), (F(5), 1), (F(7), 1)]], "evaluate",
                                      "points(3,5,7)", "--processors=2", "--finish-at=7*3^(1/2)",
                                      "--objective=worst")
        self.assertEqual(claims["consistency"], ["27/14"])

    def test_a_margin_claims_no_optimality(self):
        for words in ([], ["--portfolio=7"], ["--portfolio=7", "--processors=2"],
                      ["--processors=3"]):
            atoms = self.atoms()
            _, _, verdict = self.certified([atoms], "plan", points(atoms), "--margin=1%", *words)
            self.assertNotIn("lower", verdict)

    def test_a_finish_with_no_short_form_is_refused(self):
        said = self.consched("evaluate", "points(3)", "--finish-at=2^(1/1000003)*3^(1/1000033)",
                             "--certificate=c", status=2).stderr
        self.assertIn("cannot describe", said)


class Timetables(Simulated):
    def some_timetable(self):
        m, n = self.draw.randint(1, 4), self.draw.randint(1, 4)
        jobs = []
        while len({job.problem for job in jobs}) < n:
            jobs = some_jobs(self.draw, m, n)
        return m, n, jobs

    def test_lists_that_end(self):
        for objective in [*OBJECTIVES, *["expected"] * 7] * ROUNDS:
            (m, n, jobs), atoms, radius = self.some_timetable(), self.atoms(3), self.radius()
            tolerant = ["--tolerance", radius] * (objective == "expected")
            result, claims, _ = self.certified([atoms], "evaluate", points(atoms), *tolerant,
                                               self.saved(m, n, jobs), "--objective", objective)
            profit = simulation.profit_of(jobs, n)
            self.agree(result, claims, consistency=figures.value(objective, atoms, profit),
                       robustness=simulation.robustness(jobs, n))
            if tolerant:
                self.agree(result, claims, worst_case=figures.worst_case(
                    atoms, profit, simulation.corners_of(jobs, n), radius, 0))

    def test_round_robin(self):
        for _ in range(15 * ROUNDS):
            (m, n, jobs), base = self.some_timetable(), F(self.draw.randint(6, 12), 4)
            atoms = [(3 * time, weight) for time, weight in self.atoms(3)]
            result, claims, _ = self.certified(
                [atoms], "evaluate", points(atoms), "--tolerance", self.radius() * 3,
                self.saved(m, n, jobs, round_robin_base=str(base)))
            whole = simulation.round_robin(jobs, m, n, base, 25)
            self.agree(result, claims, robustness=simulation.robustness(whole, n),
                       consistency=figures.value("expected", atoms, simulation.profit_of(whole, n)))

    def test_teams_that_double(self):
        for lengths, limit in [([1, 3, 8], F(4)), ([1, 2], F(4)), ([2, 3], F(9, 2)), ([1], F(6))]:
            atoms, radius = self.atoms(2), min(self.radius(), 1)
            jobs = [simulation.Job(team, team, length, sum(lengths[:i + 1]))
                    for i, length in enumerate(lengths) for team in (1, 2, 3)]
            result, claims, _ = self.certified(
                [atoms], "evaluate", points(atoms), "--tolerance", radius,
                self.saved(3, 3, jobs, robustness_limit=str(limit)))
            whole = figures.continued(list(map(F, lengths)), limit, 8)
            profit = figures.list_profit(whole)
            self.agree(result, claims, consistency=figures.value("expected", atoms, profit),
                       worst_case=figures.worst_case(atoms, profit, figures.list_corners(whole),
                                                     radius, F(1, 4)))


if __name__ == "__main__":
    unittest.main()
