"""plan and evaluate on several processors and problems, against known values and a simulation."""

import json
import math
import random
import re
import shlex
import tempfile
import unittest
from fractions import Fraction
from pathlib import Path

from command import consched, printed, result

LOG = Path(__file__).parents[2] / "docs/examples/preemptions.csv"
# The robustness; then the consistency for one time, the bound for any advice, and the expected and
# the worst consistency for points(3,5,7). They come from a simulation of the contracts.
KNOWN = {
    (1, 1): ("4", "2", 2.77258872224, "12/5", "14/5"),
    (2, 2): ("4", "2", 2.77258872224, "12/5", "14/5"),
    (2, 1): (2.59807621135, "3/2", 1.94950843792, 1.68227000537, "27/14"),
    (4, 2): (2.59807621135, "3/2", 1.94950843792, 1.68227000537, "27/14"),
    (4, 1): (1.86918597653, "5/4", 1.51829321584, 1.32095740424, 1.3932089687),
    (1, 2): ("27/4", "9/2", 5.47377895946, "90/19", "5"),
    (3, 2): (3.07002624887, 2.2620146805, 2.62501608126, 2.33994068655, "5/2"),
}


def on(processors, problems):
    return ["--processors", processors, "--problems", problems]


def points(times):
    return f"points({','.join(map(str, times))})"


def base_of(m, n):
    return ((m + n) / n) ** (math.gcd(m, n) / m)


def profit(m, n, finish, time):
    """Runs round robin, with a finish at `finish`, from long before the time."""
    base, teams = base_of(m, n), math.gcd(m, n)
    last = math.floor(math.log(time / finish, base) + 1e-9)
    free, longest = [0.0] * m, [0.0] * n
    for k in range((last - m - n) * teams, (last + 1) * teams):
        end = finish * base ** (k // teams)
        longest[k % n], free[k % m] = end - free[k % m], end
    return min(longest)


def ratio(m, n, finish, times):
    return sum(times) / sum(profit(m, n, finish, time) for time in times)


def best_finish(m, n, times):
    return min(times, key=lambda finish: ratio(m, n, finish, times))


class Case(unittest.TestCase):
    def same(self, number, known):
        """A text is an exact value, and a float an irrational one."""
        if isinstance(known, str):
            self.assertEqual(number["exact"], known)
        else:
            self.assertAlmostEqual(number["value"] / known, 1, 10)

    def file(self, name):
        return Path(self.enterContext(tempfile.TemporaryDirectory())) / name


class KnownAnswers(Case):
    def test_the_table(self):
        for (m, n), (robustness, one, any_advice, expected, worst) in KNOWN.items():
            single = result("plan", "points(100)", *on(m, n))
            self.assertEqual((single["processors"], single["problems"]), (m, n))
            self.same(single["schedule"]["base"], base_of(m, n))
            self.same(single["robustness"], robustness)
            self.same(single["consistency"], one)
            self.same(single["guarantee"], one)
            self.same(result("plan", "normal(500,25)", *on(m, n))["guarantee"], any_advice)
            self.same(result("plan", "points(3,5,7)", *on(m, n))["consistency"], expected)
            self.same(result("plan", "points(3,5,7)", "--objective", "worst",
                             *on(m, n))["consistency"], worst)

    def test_the_hardest_advice_meets_the_bound(self):
        # On one processor for two problems the base is 3/2.
        cells = 2000
        edges = [1.5 ** (i / cells) for i in range(cells + 1)]
        log = self.file("log.csv")
        log.write_text("time,weight\n" + "".join(
            f"{(a + b) / 2},{1 / a - 1 / b}\n" for a, b in zip(edges, edges[1:])))
        plan = result("plan", log, "--column", "time", "--weights", "weight", *on(1, 2))
        self.assertAlmostEqual(plan["consistency"]["value"], 5.47377895946, delta=0.001)

    def test_epsilon_gives_the_least_portfolio_that_suffices(self):
        for m, n in (2, 1), (1, 2):
            base, any_advice = base_of(m, n), KNOWN[m, n][2]
            bounds = {k: any_advice * k * (base ** (1 / k) - 1) / math.log(base)
                      for k in range(1, 200)}
            size = min(k for k, bound in bounds.items() if bound <= any_advice + 0.01)
            plan = result("plan", "normal(500,25)", "--epsilon", 0.01, *on(m, n))
            self.assertEqual(plan["schedule"]["portfolio"], size)
            self.same(plan["guarantee"], bounds[size])

    def test_a_tolerance_with_any_base(self):
        # Finishes at 3, 9 and 27 give 10 the profit 6. A radius of 1/2 takes half of it to just
        # before 9, where the profit is 2.
        words = ["evaluate", "points(10)", "--finish-at", 9, "--base", 3, "--tolerance"]
        self.same(result(*words, 0.5)["worst_within_tolerance"], "19/8")
        self.same(result(*words, 1)["worst_within_tolerance"], "9/2")


class Options(Case):
    def logs(self):
        draw = random.Random(1)
        for m, n in (2, 1), (1, 3), (6, 4), (13, 1):
            yield m, n, draw.sample(range(20, 400), 6)

    def test_the_comparisons(self):
        for m, n, times in self.logs():
            plan, finish = result("plan", points(times), *on(m, n)), best_finish(m, n, times)
            self.same(plan["consistency"], ratio(m, n, finish, times))
            self.same(plan["doubling_consistency"], ratio(m, n, 1, times))
            self.same(plan["consistency_if_early"], ratio(m, n, finish, [t * 0.99 for t in times]))

    def test_a_margin(self):
        for m, n, times in self.logs():
            plan = result("plan", points(times), "--margin", "2%", "--front", *on(m, n))
            self.same(plan["consistency"], ratio(m, n, 0.98 * best_finish(m, n, times), times))
            for point in plan["front"]:
                finish = point["finish"]["value"]
                self.same(point["worst"], max(t / profit(m, n, finish, t) for t in times))

    def test_elapsed_time(self):
        for m, n, times in self.logs():
            left = [time - 50 for time in times if time > 50]
            self.same(result("plan", points(times), "--elapsed", 50, *on(m, n))["consistency"],
                      ratio(m, n, best_finish(m, n, left), left))

    def test_a_censored_row_passes_its_weight_on(self):
        log = self.file("log.csv")
        log.write_text("time,ended\n30,1\n41,0\n53,1\n")
        for m, n, _ in self.logs():
            plan = result("plan", log, "--column", "time", "--event", "ended=1", *on(m, n))
            times = [30, 53, 53]
            self.same(plan["consistency"], ratio(m, n, best_finish(m, n, times), times))

    def test_each_row_is_held_out_from_a_plan_for_the_platform(self):
        for m, n, times in self.logs():
            earned = sum(profit(m, n, best_finish(m, n, [t for t in times if t != time]), time)
                         for time in times)
            plan = result("plan", points(times), "--folds", len(times), *on(m, n))
            self.same(plan["held_out_consistency"], sum(times) / earned)

    def test_the_chosen_tolerance_is_planned_for(self):
        plan = result("plan", LOG, "--tolerance", "auto", "--folds", 3, *on(3, 2))
        again = result("plan", LOG, "--tolerance", plan["tolerance"]["exact"], *on(3, 2))
        self.assertEqual(plan["schedule"], again["schedule"])
        self.assertEqual(plan["guarantee"], plan["robustness"])


class Output(Case):
    def test_the_table_shows_who_runs_what(self):
        text = printed("plan", "points(3,5,7)", *on(6, 4))
        self.assertIn("a factor (5/2)^(1/3) apart", text)
        rows = re.findall(r"^  \d\S* +\S+ +(\d), (\d) +(\d), (\d)$", text, re.M)
        self.assertEqual({cell for row in rows for cell in row[:2]}, set("123456"))
        self.assertEqual({cell for row in rows for cell in row[2:]}, set("1234"))

    def test_each_contract_starts_as_the_last_on_its_processor_ends(self):
        free = {}
        for contract in result("plan", LOG, *on(6, 4))["contracts"]:
            finish, length = contract["finish"]["value"], contract["length"]["value"]
            start = finish - length
            self.assertAlmostEqual(free.get(contract["processor"], start), start)
            free[contract["processor"]] = finish
        self.assertEqual(sorted(free), [1, 2, 3, 4, 5, 6])

    def test_the_largest_platforms_are_planned_saved_and_named(self):
        saved, times = self.file("plan.json"), [30, 51, 86]
        judge = ["evaluate", points(times)]
        for m, n in (1024, 1023), (1, 1024), (1024, 1), (1024, 1024):
            saved.write_text(printed("plan", points(times), *on(m, n), "--format", "json"))
            value = json.loads(saved.read_text())["consistency"]
            self.same(value, ratio(m, n, best_finish(m, n, times), times))
            self.assertEqual(result(*judge, "--plan", saved)["consistency"], value)
            lines = printed("plan", points(times), *on(m, n)).splitlines()
            self.assertLess(max(map(len, lines)), 250)
            if "--finish-at" in lines[-1]:
                self.assertEqual(result(*judge, *shlex.split(lines[-1]))["consistency"], value)

    def test_other_counts_are_refused(self):
        for option in "--processors", "--problems":
            for count in 0, 1025, Fraction(3, 2):
                done = consched("plan", "points(3)", option, count)
                self.assertEqual(done.returncode, 2)
                self.assertIn("from 1 to 1024", done.stderr)


if __name__ == "__main__":
    unittest.main()
