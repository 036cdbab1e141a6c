"""The certificates that consched writes: their figures are right, the checker accepts them for the
user's own data, and it notices the least change."""

import collections
import json
import os
import random
import re
import shlex
import subprocess
import tempfile
import unittest
from fractions import Fraction as F
from pathlib import Path

import figures
import simulation
from command import consched

CHECKER = Path(os.environ["CONSCHED_BUILD"]) / "bin/consched-check"
HAIR = F(1, 10**50)
OBJECTIVES = ["expected", "worst", "average"]
ROUNDS = int(os.environ.get("CONSCHED_MULTIPLIER", "1"))


def points(atoms):
    return "points(" + ",".join(f"{time}:{weight}" for time, weight in atoms) + ")"


def exact(number):
    return F(number["exact"]) if number else None


class Case(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.draw = random.Random(os.environ.get("CONSCHED_SEED", "1") + self.id())

    def atoms(self, most=5):
        times = self.draw.sample(range(8, 80), self.draw.randint(1, most))
        return [(F(time, 4), F(self.draw.randint(1, 9), 2)) for time in times]

    def radius(self):
        return F(self.draw.randint(1, 9), self.draw.choice([1, 4, 50]))

    def consched(self, *words, status=0):
        result = consched(*words, cwd=self.folder)
        self.assertEqual(result.returncode, status, f"{words}\n{result.stderr}")
        return result

    def check(self, status, text, *sides):
        """The rows of each side are shuffled and scaled, and one of them is split in two."""
        for i, side in enumerate(sides):
            rows = [(time, 3 * weight) for time, weight in side[1:]] + [side[0]] * 3
            self.draw.shuffle(rows)
            (self.folder / str(i)).write_text("".join(f"{t} {w}\n" for t, w in rows))
        result = subprocess.run([CHECKER, "-", *map(str, range(len(sides)))], input=text, text=True,
                                cwd=self.folder, capture_output=True)
        self.assertEqual(result.returncode, status, text[:3000] + result.stdout + result.stderr)
        return result.stdout

    def certified(self, sides, *words):
        """Runs a command, and gives its JSON, the certificate's claims and the verdict."""
        result = json.loads(self.consched(*words, "--format=json", "--certificate=c").stdout)
        lines = (self.folder / "c").read_text().split("\n")
        verdict = self.check(0, "\n".join(lines), *sides)
        claims = {}
        for i, fields in enumerate(line.split() for line in lines[:-1]):
            start = {"consistency": 2, "worst-case": 2, "robustness": 1, "distance": 1,
                     "quality": 1}
            if fields[0] not in start:
                continue
            at = start[fields[0]]
            claims[fields[0]] = figure = fields[at:-2] if "overhead" in fields else fields[at:]
            if figure == ["unbounded"]:
                continue
            way = self.draw.choice([1, -1])
            if len(figure) == 2 and "phases" not in lines[i + 1]:
                # These bounds have slack, so both move, by a few times their distance.
                low, high = map(F, figure)
                self.assertLess(high - low, max(abs(low), 1) / 10**30)
                fields[at:at + 2] = (str(bound + way * 2 * (high - low)) for bound in (low, high))
            else:
                at += len(figure) == 2 and self.draw.randint(0, 1)
                fields[at] = str(F(fields[at]) + (way if F(fields[at]) else 1) * HAIR)
            self.check(1, "\n".join([*lines[:i], " ".join(fields), *lines[i + 1:]]))
        altered = [list(side) for side in sides]
        side = self.draw.choice(altered)
        row = self.draw.randrange(len(side))
        side[row] = (side[row][0] + HAIR, side[row][1])
        self.assertIn("other data", self.check(1, "\n".join(lines), *altered))
        return result, claims, verdict

    def agree(self, result, claims, **true):
        fields = {"consistency": "consistency", "robustness": "robustness", "distance": "emd",
                  "worst_case": "worst_within_tolerance"}
        for name, figure in true.items():
            self.assertEqual(exact(result[fields[name]]), figure, result)
            self.assertEqual(claims[name.replace("_", "-")],
                             ["unbounded" if figure is None else str(figure)])


class Doubling(Case):
    def test_plans(self):
        for objective in OBJECTIVES * 2 * ROUNDS:
            atoms = self.atoms()
            result, claims, verdict = self.certified([atoms], "plan", points(atoms), "--objective",
                                                     objective)
            best = min(figures.value(objective, atoms, figures.doubling_profit(time))
                       for time, _ in atoms)
            self.agree(result, claims, consistency=best, robustness=4)
            self.assertIn("no doubling schedule has a lower", verdict)

    def test_portfolios(self):
        for size in [1, 2, 7, 30] * ROUNDS:
            atoms = self.atoms()
            _, claims, verdict = self.certified([atoms], "plan", points(atoms), "--portfolio", size)
            scaled = [figures.value("expected", atoms, figures.scaled_member_profit(j, size))
                      for j in range(size)]
            j = min(range(size), key=lambda j: scaled[j] ** size * 2 ** j)
            self.assertEqual(claims["consistency"],
                             [str(scaled[j]), *(["*", "2", "^", str(F(j, size))] if j else [])])
            self.assertIn(f"portfolio of {size}", verdict)
            self.assertNotIn("no doubling schedule", verdict)

    def test_a_large_portfolio(self):
        atoms = self.atoms()
        self.certified([atoms], "plan", points(atoms), "--portfolio", 100_000)

    def test_tolerances(self):
        for given in [[], ["--finish-at", "3"], ["--finish-at", "7/5"]] * 3 * ROUNDS:
            atoms, radius = self.atoms(3), self.radius()
            result, claims, verdict = self.certified(
                [atoms], "evaluate" if given else "plan", points(atoms), "--tolerance", radius,
                *given)
            phase = exact(result["schedule"]["phase"])
            profit = figures.doubling_profit(phase)
            self.agree(result, claims, consistency=figures.value("expected", atoms, profit),
                       worst_case=figures.worst_case(
                           atoms, profit, figures.doubling_corners(phase, atoms), radius, F(1, 4)))
            self.assertNotIn("lower", verdict)

    def test_a_tolerance_of_zero(self):
        atoms = self.atoms()
        self.certified([atoms], "plan", points(atoms), "--tolerance", 0)

    def test_irrational_phases(self):
        for objective in OBJECTIVES * ROUNDS:
            atoms = self.atoms()
            _, claims, _ = self.certified([atoms], "evaluate", points(atoms), "--lambda", "0.3",
                                          "--objective", objective)
            scaled = figures.value(objective, atoms, figures.scaled_member_profit(3, 10))
            self.assertEqual(claims["consistency"], [str(scaled), "*", "2", "^", "3/10"])

    def test_a_tolerance_at_an_irrational_phase(self):
        for _ in range(3 * ROUNDS):
            atoms, radius = self.atoms(3), self.radius()
            _, claims, _ = self.certified([atoms], "evaluate", points(atoms), "--lambda", "1/2",
                                          "--tolerance", radius)
            low, high = map(F, claims["worst-case"])
            near = F("1.414213562373095048801688724209698078569671875376948073176679738")
            nearly = figures.worst_case(atoms, figures.doubling_profit(near),
                                        figures.doubling_corners(near, atoms), radius, F(1, 4))
            self.assertLess(max(abs(low - nearly), abs(high - nearly)), F(1, 10**60))


class Lists(Case):
    def test_contracts(self):
        for objective in [*OBJECTIVES, *["expected"] * 9] * ROUNDS:
            atoms, radius = self.atoms(3), self.radius()
            lengths = [F(self.draw.randint(1, 8 * 2**i), 2) for i in range(self.draw.randint(1, 4))]
            tolerant = ["--tolerance", radius] * (objective == "expected")
            result, claims, _ = self.certified(
                [atoms], "evaluate", points(atoms), "--contracts", ",".join(map(str, lengths)),
                "--objective", objective, *tolerant)
            profit, corners = figures.list_profit(lengths), figures.list_corners(lengths)
            self.agree(result, claims, consistency=figures.value(objective, atoms, profit),
                       robustness=max([1, *(finish / before for finish, before in corners[1:])]))
            if tolerant:
                self.agree(result, claims,
                           worst_case=figures.worst_case(atoms, profit, corners, radius, 0))

    def test_plans_with_a_first_contract(self):
        for options in [[], ["--objective=worst"], ["--tolerance"], ["--tolerance"]] * 2 * ROUNDS:
            atoms, limit = self.atoms(2), self.draw.choice([F(4), F(9, 2), F(6)])
            radius = min(self.radius(), min(atoms)[0] / 3)
            tolerant = [radius] * (options == ["--tolerance"])
            result, claims, verdict = self.certified(
                [atoms], "plan", points(atoms), "--first=1", "--robustness", limit, *options,
                *tolerant)
            lengths = figures.continued([exact(c["length"]) for c in result["contracts"]], limit, 6)
            profit = figures.list_profit(lengths)
            self.agree(result, claims, robustness=exact(result["robustness"]),
                       consistency=figures.value(result["objective"], atoms, profit))
            if tolerant:
                self.agree(result, claims, worst_case=figures.worst_case(
                    atoms, profit, figures.list_corners(lengths), radius, F(1, 4)))
            self.assertIn(f"at most 1, and it goes on for ever within a ratio of {limit}", verdict)
            self.assertNotIn("lower", verdict)


class Quality(Case):
    def test_given_and_planned_schedules(self):
        for words in [["evaluate", "--contracts=1,5/2,6"], ["evaluate", "--finish-at=3"],
                      ["evaluate", "--lambda=1/3"], ["plan", "--first=2"],
                      ["evaluate", "--finish-at=3", "--processors=2"]] * 2 * ROUNDS:
            atoms, overhead = self.atoms(), F(self.draw.randint(0, 2), 4)
            sign = self.draw.choice([1, -1])
            curve = [(F(0), F(1, 2)), (F(2), F(1, 2) + sign), (F(7), F(1, 2) + 2 * sign)]
            (self.folder / "q").write_text("".join(f"{float(x)},{float(q)}\n" for x, q in curve))
            result, claims, verdict = self.certified([atoms], *words, points(atoms), "--quality=q",
                                                     "--overhead", overhead)
            self.assertIn("quality", verdict)
            if result["schedule"] is None:
                profit = figures.list_profit([exact(c["length"]) for c in result["contracts"]])
                budget = simulation.budget(profit, overhead)
                true = simulation.expected_quality(atoms, budget, curve)
                self.assertEqual(claims["quality"], [str(true)])


class Data(Case):
    def test_distances(self):
        for _ in range(5 * ROUNDS):
            sides = [self.atoms(), self.atoms()]
            result, claims, _ = self.certified(sides, "distance", *map(points, sides))
            self.agree(result, claims, distance=figures.distance(*sides))

    def test_advice_that_is_derived_from_other_advice(self):
        (self.folder / "log").write_text("9\n12+\n20\n")
        for words, atoms in [(["log"], [(9, F(1, 3)), (20, F(2, 3))]),
                             (["cap(points(2,10,15),9)"], [(2, 1), (9, 2)]),
                             (["points(2,10,15)", "--elapsed=3"], [(7, 1), (12, 1)]),
                             (["mix(1:points(1),1:shift(points(1),1))"], [(1, 1), (2, 1)])]:
            self.certified([atoms], "plan", *words)

    def test_a_censored_log_and_a_chosen_tolerance(self):
        rows = (f"{self.draw.randint(10, 10**6)}{'+' * (i % 2)}\n" for i in range(200))
        (self.folder / "log").write_text("".join(rows))
        (self.folder / "few").write_text("3\n5\n7\n11\n13\n")
        for words, field in [(["log"], "consistency"),
                             (["few", "--tolerance=auto"], "worst_within_tolerance")]:
            result = self.consched("plan", *words, "--certificate=c", "--write-times=t",
                                   "--format=json")
            verdict = subprocess.check_output([CHECKER, "c", "t"], cwd=self.folder, text=True)
            self.assertIn(json.loads(result.stdout)[field]["exact"], verdict)

    def test_the_times_of_a_log(self):
        (self.folder / "log.csv").write_text("job,took\na,1.5h\nb,NA\nc,250ms\nd,90min\ne,1s\n")
        self.consched("plan", "log.csv", "--certificate=c", "--write-times=t")
        self.assertEqual((self.folder / "t").read_text(), "0.25\n1\n5400 2\n")
        self.consched("distance", "points(1/3:0.5)", "log.csv", "--certificate=d",
                      "--write-times=a", "--write-times2=b")
        for files in (["c", "t"], ["d", "a", "b"]):
            subprocess.run([CHECKER, *files], cwd=self.folder, check=True, capture_output=True)

    def test_times_over_the_whole_range(self):
        rows = [f"{self.draw.randint(1, 10**9)}e{self.draw.randint(-300, 290)}" for _ in range(300)]
        (self.folder / "log").write_text("\n".join([*rows, "1e-300", "1e300"]))
        for words in (["--objective=worst"], ["--objective=average"], ["--portfolio=100"],
                      ["--tolerance=1%"]):
            self.consched("plan", "log", "--certificate=c", *words)
            subprocess.run([CHECKER, "c", "log"], cwd=self.folder, check=True, capture_output=True)

    def test_refusals_write_nothing(self):
        (self.folder / "log").write_text("3\n")
        for words, reason in [
                ("evaluate uniform(1,2) --lambda=0 --certificate=c", "discrete"),
                ("plan uniform(1,2) --write-times=c", "discrete"),
                ("distance log uniform(1,2) --certificate=d --write-times=c", "discrete"),
                ("distance log uniform(1,2) --write-times2=d --write-times=c", "discrete"),
                ("plan log --write-times=log", "same file"),
                ("evaluate log --lambda=0 --certificate=c --write-times=./c", "same file"),
                ("distance points(1) log --certificate=log", "same file")]:
            self.assertIn(reason, self.consched(*words.split(), status=2).stderr)
            self.assertEqual([path.name for path in self.folder.iterdir()], ["log"])
            self.assertEqual((self.folder / "log").read_text(), "3\n")

    def test_the_times_of_a_log_in_every_form(self):
        forms = ["{}", "{}.5", "0.00{}25", "{}e9", "{}e-24", "{}e40", "{}/7",
                 "{}.123456789012345678901"]
        for weights in (["1"], ["1", "0.5", "2.25", "1e20", "1/3", str(2**57)]):
            rows = [(self.draw.choice(forms).format(self.draw.randint(1, 60)),
                     self.draw.choice(weights)) for _ in range(20_000)]
            (self.folder / "log").write_text("".join(f"{t} {w}\n" for t, w in rows))
            self.consched("plan", "log", "--column=1", "--weights=2", "--certificate=c",
                          "--write-times=t")
            true = collections.Counter()
            for time, weight in rows:
                true[F(time)] += F(weight)
            written = [(*line.split(), 1)[:2]
                       for line in (self.folder / "t").read_text().splitlines()]
            self.assertEqual([(F(t), F(w)) for t, w in written], sorted(true.items()))
            subprocess.run([CHECKER, "c", "log"], cwd=self.folder, check=True, capture_output=True)

    def test_a_censored_log_past_the_limit(self):
        (self.folder / "log").write_text("".join(f"{i}{'+' * (i % 2)}\n" for i in range(1, 50_001)))
        for option in ("--certificate", "--write-times"):
            said = self.consched("plan", "log", option, "c", status=2).stderr
            self.assertRegex(said, f"{option} .* the limit is 500 MB")
            self.assertFalse((self.folder / "c").exists())

    def test_the_documented_examples(self):
        manual = (Path(__file__).parents[2] / "docs/certificate-format.md").read_text()
        examples = re.findall(r"`consched (.*) --certificate \S+` writes:\n\n```\n([^`]*)", manual)
        self.assertEqual(len(examples), 2)
        for words, text in examples:
            self.consched(*shlex.split(words), "--certificate=c")
            self.assertEqual((self.folder / "c").read_text(), text)


if __name__ == "__main__":
    unittest.main()
