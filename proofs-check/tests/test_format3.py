"""Format 3, written by hand: consched-check accepts the true claims, and only those."""

import random
import unittest
from fractions import Fraction as F
from math import gcd

import figures
import simulation
from simulation import Job
from test_format2 import HAIR, POINTS, Case, attack, listed, some_atoms, table
from test_format2 import document as in_format_2

OBJECTIVES = ("expected", "worst", "average")
CURVE = [(F(0), F(0)), (F(2), F(1, 2)), (F(4), F(3, 5))]


def document(lines, atoms=POINTS):
    return in_format_2(lines, atoms).replace("certificate 2", "certificate 3")


def around(value):
    return f"{value - HAIR} {value + HAIR}"


class Growth:
    """The base radix^exponent on m processors for n problems; by default the best one."""

    def __init__(self, m, n, radix=None, exponent=F(1)):
        self.m, self.n = m, n
        self.radix, self.exponent = (radix, exponent) if radix else (F(m + n, n), F(gcd(m, n), m))

    def base(self, k):
        return simulation.power(self.radix, self.exponent * k)

    def lines(self, finish):
        return [f"schedule geometric {self.m} {self.n}", f"base {self.radix} ^ {self.exponent}",
                f"finish {finish}"]

    def jobs(self, phase, atoms):
        return simulation.geometric(self.m, self.n, self.base, phase, min(atoms)[0], max(atoms)[0])

    def profit(self, phase, atoms):
        return simulation.profit_of(self.jobs(phase, atoms), self.n)


GROWTHS = [Growth(2, 1), Growth(4, 2), Growth(1, 2), Growth(3, 2), Growth(4, 1), Growth(2, 2),
           Growth(1, 1, F(3)), Growth(3, 1, F(2), F(2, 3)), Growth(2, 3, F(5, 4))]


class Format3(Case):
    def exactly(self, lines, claim, value, atoms=POINTS, after=()):
        for claimed in (value - HAIR, value, value + HAIR):
            self.expect(document([*lines, claim.format(claimed), *after], atoms),
                        int(claimed != value))

    def enclosed(self, lines, claim, value, atoms=POINTS, after=()):
        for shift in (-2 * HAIR, 0, 2 * HAIR):
            self.expect(document([*lines, claim.format(around(value + shift)), *after], atoms),
                        int(shift != 0))


class Geometric(Format3):
    def test_known_answers(self):
        self.exactly(Growth(2, 1).lines(5), "consistency worst {}", F(3, 2), [(5, 1)])
        self.exactly(Growth(4, 1).lines(5), "consistency expected {}", F(5, 4), [(5, 1)])
        self.exactly(Growth(1, 2).lines(3), "consistency expected {}", F(90, 19))
        self.exactly(Growth(1, 2).lines(3), "robustness {}", F(27, 4))
        self.exactly(Growth(1, 1, F(3)).lines(3), "robustness {}", F(9, 2))
        # The other two ratios are irrational.
        self.exactly(Growth(2, 1).lines(7), "consistency worst {}", F(27, 14))
        self.expect(document([*Growth(2, 1).lines(1),
                              "robustness 51961524227/20000000000 259807621137/100000000000"]), 0,
                    "is from 2.59807621135 to 2.59807621137")
        self.expect(document(["schedule phase 1", "quality -1/20 7/3", "curve 1", "0 0"]), 0,
                    "is from -0.05 to 7/3")

    def test_figures_against_a_simulation(self):
        draw = random.Random(1)
        for growth in GROWTHS:
            atoms = some_atoms(draw)
            for text, phase in [(atoms[0][0], atoms[0][0]),
                                ("7/5 * 2 ^ 1/3", F(7, 5) * simulation.power(F(2), F(1, 3)))]:
                objective = draw.choice(OBJECTIVES)
                self.enclosed(growth.lines(text), f"consistency {objective} {{}}",
                              figures.value(objective, atoms, growth.profit(phase, atoms)), atoms)
            time, before = simulation.corners_of(growth.jobs(F(1), atoms), growth.n)[-1]
            self.enclosed(growth.lines(1), "robustness {}", time / before)

    def test_a_time_on_a_finish_and_next_to_one(self):
        for finish in ("1", "1 * 3 ^ 1/2"):
            self.exactly(Growth(2, 1).lines(finish), "consistency worst {}", F(3, 2), [(3**90, 1)])
        self.enclosed(Growth(2, 1).lines(1), "consistency worst {}",
                      simulation.power(F(27, 4), F(1, 2)), [(3 - F(1, 10**400), 1)])

    def test_exactly_the_optimal_phases_are_accepted(self):
        draw = random.Random(2)
        for growth in GROWTHS * 2:
            atoms = some_atoms(draw)
            profits = {time: growth.profit(time, atoms) for time in [F(17, 16), *dict(atoms)]}
            for objective in OBJECTIVES:
                values = {t: figures.value(objective, atoms, p) for t, p in profits.items()}
                for time, value in values.items():
                    self.expect(document([*growth.lines(time), f"optimal {objective}"], atoms),
                                int(value > min(values.values()) + HAIR), "no other phase")

    def test_irrational_ties_are_decided(self):
        # Under the base √3 the two widest gaps are both 5/4, until a time moves by a hair.
        for shift, best in [(0, {F(5, 4), F(25, 16)}), (HAIR**3, {F(25, 16)}),
                            (-HAIR**3, {F(5, 4)})]:
            atoms = [(F(1), 1), (F(5, 4), 1), (F(25, 16) + shift, 1)]
            for time in (F(5, 4), F(25, 16)):
                finish = time + shift * (time > F(3, 2))
                self.expect(document([*Growth(2, 1).lines(finish), "optimal worst"], atoms),
                            int(time not in best))
        # These times have one phase, which the certificate gives through an irrational finish.
        for objective in ("expected", "average"):
            same = [(F(2), 1), (F(6), 2), (F(18), 1)]
            self.expect(document([*Growth(2, 1).lines("2 * 3 ^ 1/2"), f"optimal {objective}"],
                                 same), 0)

    def test_rational_ties_are_decided(self):
        # Under the base 3 the phase 1 earns 1 + w, and the phase 2 earns 2/3 + 2w.
        for weight, best in [(F(1, 3) - HAIR**3, {1}), (F(1, 3), {1, 2}), (F(1, 3) + HAIR**3, {2})]:
            for phase in (1, 2):
                self.expect(document([*Growth(1, 1, F(3)).lines(phase), "optimal expected"],
                                     [(1, 1), (2, weight)]), int(phase not in best))

    def test_exactly_the_best_member_is_accepted(self):
        draw = random.Random(3)
        for growth, size in zip(GROWTHS, [1, 2, 3, 5, 8, 4, 7, 2, 6]):
            atoms = some_atoms(draw)
            heights = [growth.exponent * F(j, size) for j in range(size)]
            values = [figures.value("expected", atoms,
                                    growth.profit(simulation.power(growth.radix, e), atoms))
                      for e in heights]
            for e, value in zip(heights, values):
                lines = [*growth.lines(f"1 * {growth.radix} ^ {e}"), f"best-member {size}"]
                self.expect(document(lines, atoms), int(value > min(values) + HAIR), "portfolio")
        for finish in ("5", "1 * 3 ^ 1/7", "1 * 2 ^ 1/2"):
            self.expect(document([*Growth(2, 1).lines(finish), "best-member 1"]), 1)

    def test_a_worst_case(self):
        # Under the base 3 the time 100 earns 60 from the finish at 90, and 20 just before it. A
        # tenth of it goes there, and each unit of EMD gains (99/56 · 40 − 10)/10 that way.
        lines, moves = Growth(1, 1, F(3)).lines(90), [(100, 90, F(1, 10)), (100, 100, F(9, 10))]
        for worst in (F(99, 56) - HAIR, F(99, 56), F(99, 56) + HAIR):
            self.expect(document([*lines, *attack(1, worst, F(85, 14), moves)], [(100, 1)]),
                        int(worst != F(99, 56)))

    def test_many_processors(self):
        for m, n in [(1024, 1), (1000, 999), (1024, 1024)]:
            atoms = [(F(10**k), 1) for k in range(-30, 30, 7)]
            self.expect(document([*Growth(m, n).lines(1), "consistency worst 1 4"], atoms), 0)

    def test_schedules_that_are_none(self):
        for base, finish in [("1", 1), ("2 ^ 0", 1), ("1/2", 1), ("2", 0), ("2", "1 * 0 ^ 1")]:
            self.expect(document(["schedule geometric 1 1", f"base {base}", f"finish {finish}",
                                  "robustness 4"]), 1, "must be above")


def timetable(m, n, jobs, base=None):
    lines = table(f"schedule timetable {m} {n}", jobs)
    if base is None:
        return [*lines, "then nothing"]
    orders = [" ".join(map(str, simulation.waiting_order(jobs, count, field)))
              for count, field in [(m, "processor"), (n, "problem")]]
    return [*lines, f"then round-robin {base}", f"processors {orders[0]}", f"problems {orders[1]}"]


def some_jobs(draw, m, n):
    free, jobs = [F(0)] * m, []
    for i in range(draw.randint(1, 9)):
        p, length = draw.randrange(m), F(draw.randint(1, 4 + 3 * i), 2)
        free[p] += length + draw.choice([0, 0, 1])
        jobs.append(Job(p + 1, draw.randint(1, n), length, free[p]))
    return sorted(jobs, key=lambda job: job.finish)


class Timetables(Format3):
    def test_lists_that_end(self):
        draw = random.Random(4)
        for _ in range(25):
            m, n, atoms = draw.randint(1, 3), draw.randint(1, 3), some_atoms(draw)
            jobs, objective = some_jobs(draw, m, n), draw.choice(OBJECTIVES)
            lines = timetable(m, n, jobs)
            value = figures.value(objective, atoms, simulation.profit_of(jobs, n))
            self.expect(document([*lines, f"consistency {objective} unbounded"], atoms),
                        int(value is not None))
            if value:
                self.exactly(lines, f"consistency {objective} {{}}", value, atoms)
            if robustness := simulation.robustness(jobs, n):
                self.exactly(lines, "robustness {}", robustness)
            else:
                self.expect(document([*lines, "robustness 0 1000"]), 1)
            self.expect(document([*lines, "class 1000 1000"]), 1)

    def test_round_robin(self):
        draw = random.Random(5)
        for _ in range(25):
            m, n, base = draw.randint(1, 4), draw.randint(1, 4), F(draw.randint(5, 12), 4)
            # A certificate's orders are fixed, and those of the rule are once each has had a turn.
            jobs = simulation.round_robin(some_jobs(draw, m, n), m, n, base,
                                          max(m, n) * (gcd(m, n) > 1))
            lines, whole = timetable(m, n, jobs, base), simulation.round_robin(jobs, m, n, base, 25)
            profit, robustness = simulation.profit_of(whole, n), simulation.robustness(whole, n)
            first = min(job.finish for job in whole if profit(job.finish))
            atoms = [(first, F(1)), (jobs[-1].finish * base, F(2))]
            self.exactly(lines, "consistency expected {}", figures.value("expected", atoms, profit),
                         atoms)
            self.exactly(lines, "robustness {}", robustness)
            for limits, status in [((first, robustness), 0), ((10**9, robustness + 1), 0),
                                   ((first - HAIR, robustness), 1),
                                   ((first, robustness - HAIR), 1)]:
                self.expect(document([*lines, "class {} {}".format(*limits)]), status)

    def test_a_long_contract_hides_the_ratio_of_round_robin_for_a_while(self):
        self.exactly(timetable(2, 1, [Job(1, 1, F(100), F(100))], F(101, 100)), "robustness {}",
                     F(101, 100) / (1 - F(100, 101) ** 2))

    def test_advice_past_what_is_unrolled_is_not_judged(self):
        self.expect(document([*timetable(1, 1, [Job(1, 1, 1, 1)], 2), "consistency worst 1 1000"],
                             [(100, 1)]), 1)

    def test_doubling_after_idle_time(self):
        # The length 2 ends at 5, so min(4, 2r − 5) follows. At r = 9/2 the time may be 3 lengths.
        lines = ["schedule timetable 1 1 1", "1 1 2 5"]
        self.exactly([*lines, "then continued 6"], "robustness {}", F(9, 2))
        self.exactly([*lines, "then continued 6"], "consistency expected {}", F(15, 4))
        self.exactly([lines[0], "1 1 2 3", "then continued 6"], "robustness {}", F(4))
        for finish, status in [(6, 0), (6 + HAIR, 1)]:
            self.expect(document([lines[0], f"1 1 2 {finish}", "then continued 9/2",
                                  "class 7 9/2"]), status)
        self.expect(document(["schedule timetable 2 1 1", "1 1 2 3", "then continued 6",
                              "robustness 4"]), 1, "as many problems")

    def test_doubling_in_teams(self):
        # The second problem has its first result at 5 + 4, and the next contracts end at 17.
        lines = ["schedule timetable 2 2 1", "1 1 2 5", "then continued 6"]
        self.exactly(lines, "robustness {}", F(17, 4))
        self.exactly(lines, "consistency expected {}", F(64, 24), [(8, 1), (17, 3), (5, 1)])
        for first, status in [(9, 0), (9 - HAIR, 1)]:
            self.expect(document([*lines, f"class {first} 5"]), status)

    def test_a_worst_case(self):
        # These are the lists of format 2's test of delays, and so are their figures.
        radius, stay, jobs = F(1, 10), [(3, 3, 1)], [Job(1, 1, 1, 1), Job(1, 1, 2, 3)]
        drifting = attack(radius, F(31, 10), 1, stay, radius)
        early = attack(radius, F(58, 19), F(10, 19), [(3, 1, F(1, 20)), (3, 3, F(19, 20))])
        ending = timetable(1, 1, jobs)
        for lines, worst in [(ending, drifting), (timetable(1, 1, jobs, 2), early),
                             ([*ending[:-1], "then continued 4"], early)]:
            for tried in (drifting, early, attack(radius, 3, 0, stay)):
                self.expect(document([*lines, *tried], [(3, 1)]), int(tried != worst))

    def test_timetables_that_cannot_run(self):
        good = [Job(1, 1, 2, 2), Job(2, 2, 3, 3), Job(1, 2, 2, 4)]
        self.expect(document([*timetable(2, 2, good), "robustness 2"]), 0)
        for last in (Job(1, 2, 2 + HAIR, 4), Job(3, 2, 2, 4), Job(1, 3, 2, 4), Job(1, 2, 0, 4),
                     Job(1, 2, F(1, 2), F(5, 2))):
            self.expect(document([*timetable(2, 2, [*good[:2], last]), "robustness 2"]), 1,
                        "must not overlap")
        self.expect(document([*timetable(1, 1, [Job(1, 1, 2, 1)]), "robustness 1"]), 1, "before 0")
        self.expect(document([*timetable(1, 1, []), "robustness 1"]), 1, "needs a contract")
        for at, line in [(-3, "then round-robin 1"), (-2, "processors 1 1"), (-2, "processors 1"),
                         (-1, "problems 1 2 1"), (-1, "problems 1 3")]:
            lines = timetable(2, 2, good, 2)
            lines[at] = line
            self.expect(document([*lines, "robustness 1 100"]), 1, "round robin needs")


class Quality(Format3):
    def test_known_answers(self):
        lines, curve = listed("contracts", [1, 2, 4]), table("curve", CURVE)
        self.exactly(lines, "quality {}", F(8, 15), after=curve)
        self.exactly(lines, "quality {} overhead 1", F(7, 20), after=curve)
        self.exactly(lines, "consistency expected {} overhead 1", F(3))
        self.expect(document([*lines, "consistency worst unbounded overhead 2"]), 0,
                    "overhead of 2")
        self.expect(document([*lines, f"consistency worst unbounded overhead {2 - HAIR}"]), 1)

    def test_every_kind_of_schedule(self):
        draw = random.Random(6)
        lengths, root = [1, 3, 8, 20, 40], simulation.power(F(2), F(1, 2))
        for _ in range(6):
            atoms, overhead, sign = some_atoms(draw), F(draw.randint(0, 3), 4), draw.choice([1, -1])
            budgets = sorted(F(b, 2) for b in [0, *draw.sample(range(1, 60), draw.randint(0, 9))])
            curve = list(zip(budgets, sorted(F(draw.randint(-9, 9), 7) for _ in budgets)[::sign]))
            jobs, growth = some_jobs(draw, 2, 1), draw.choice(GROWTHS)
            for lines, profit in [
                    (["schedule phase 5/4"], figures.doubling_profit(F(5, 4))),
                    (["schedule lambda 1/2"], figures.doubling_profit(root)),
                    (listed("continued 4", lengths), figures.list_profit(lengths)),
                    (timetable(2, 1, jobs), simulation.profit_of(jobs, 1)),
                    (growth.lines(3), growth.profit(F(3), atoms))]:
                budget = simulation.budget(profit, overhead)
                self.enclosed(lines, f"quality {{}} overhead {overhead}",
                              simulation.expected_quality(atoms, budget, curve), atoms,
                              table("curve", curve))
                objective = draw.choice(OBJECTIVES)
                claim = f"consistency {objective} {{}} overhead {overhead}"
                if value := figures.value(objective, atoms, budget):
                    self.enclosed(lines, claim, value, atoms)
                else:
                    self.expect(document([*lines, claim.format("unbounded")], atoms), 0)

    def test_irrational_budgets_on_a_level_part_give_an_exact_quality(self):
        self.exactly(["schedule lambda 1/2"], "quality {}", F(-1, 3),
                     after=table("curve", [(0, 2), (1, F(-1, 3))]))

    def test_curves_that_are_none(self):
        for curve in ([], [(1, 0)], [(0, 0), (2, 1), (1, 1)], [(0, 0), (1, 1), (1, 2)],
                      [(0, 0), (1, 2), (2, 1)]):
            self.expect(document(["schedule phase 1", "quality -9 9", *table("curve", curve)]), 1,
                        "a curve must")


class Malformed(Format3):
    def test_format_2_has_none_of_it(self):
        for lines in ([*Growth(2, 1).lines(1), "robustness 1"],
                      [*timetable(1, 1, [Job(1, 1, 1, 1)]), "robustness 1"],
                      ["schedule phase 1", "robustness 3 5"],
                      ["schedule phase 1", "consistency worst 1 4"],
                      ["schedule phase 1", "quality 0", *table("curve", [(0, 0)])]):
            self.expect(in_format_2(lines), 2, "line ")

    def test_structure(self):
        for lines, reason in [(["schedule geometric 0 1"], "from 1 to 1024"),
                              (["schedule geometric 1 1025"], "from 1 to 1024"),
                              (["schedule geometric 1 1", "finish 1"], "expected 'base'"),
                              (["schedule geometric 1 1", "base 2"], "expected 'finish'"),
                              (["schedule timetable 1 1 1", "1 1 1"], "expected a processor"),
                              (["schedule timetable 1 1 0"], "expected 'then'"),
                              (["schedule timetable 1 1 0", "then round-robin 2"], "'processors'"),
                              (["schedule phase 1", "quality 1 2 3"], "expected a value"),
                              (["schedule phase 1", "quality -0"], "expected a number"),
                              (["schedule phase 1", "quality 1"], "expected 'curve'"),
                              (["schedule phase 1", "quality 1", "curve 1", "-1 0"], "a number")]:
            self.expect(document(lines), 2, reason)


if __name__ == "__main__":
    unittest.main()
