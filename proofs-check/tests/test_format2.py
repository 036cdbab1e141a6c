"""Format 2, written by hand: consched-check accepts the true claims, and only those."""

import os
import random
import subprocess
import tempfile
import unittest
from fractions import Fraction as F
from math import isqrt
from pathlib import Path

import figures
from certificates import phase_of

CHECKER = Path(os.environ["CONSCHED_BUILD"]) / "bin/consched-check"
HAIR = F(1, 10**50)
POINTS = [(F(3), F(1)), (F(5), F(1)), (F(7), F(1))]
PLAIN = ["schedule phase 5/4", "consistency expected 12/5"]


def table(name, rows):
    return [f"{name} {len(rows)}", *(" ".join(map(str, row)) for row in rows)]


def listed(kind, lengths):
    return table(f"schedule {kind}", [(length,) for length in lengths])


def document(lines, *sides):
    atoms = [line for side in sides or [POINTS] for line in table("atoms", side)]
    return "\n".join(["consched-certificate 2", *lines, *atoms, "end", ""])


def attack(radius, worst, price, moves, drift=0):
    return [f"worst-case {radius} {worst}", f"price {price}", f"drift {drift}",
            *table("moves", moves)]


def some_atoms(draw):
    # Few phases over several octaves, so that phases repeat and optima tie.
    return [(draw.randint(8, 15) * F(2) ** draw.randint(-2, 2),
             F(draw.randint(1, 3), draw.randint(1, 3))) for _ in range(draw.randint(1, 6))]


class Case(unittest.TestCase):
    def expect(self, text, status, reason="", times=()):
        with tempfile.TemporaryDirectory() as folder:
            names = [f"times{i}" for i in range(len(times))]
            for name, content in zip(names, times):
                (Path(folder) / name).write_bytes(content.encode())
            result = subprocess.run([CHECKER, "-", *names], input=text, text=True, cwd=folder,
                                    capture_output=True)
        said, other = result.stdout, result.stderr
        if status == 2:
            said, other = other, said
        self.assertEqual((result.returncode, other), (status, ""), text[:2000] + said)
        self.assertIn(reason, said)
        self.assertEqual(said.count("\n"), 1)
        return said


class Doubling(Case):
    def test_a_verdict_has_only_what_is_claimed(self):
        self.assertEqual(self.expect(document(PLAIN), 0),
                         "accepted: the doubling schedule of phase 5/4: its expected consistency "
                         "is 12/5 (for the times that the certificate lists)\n")

    def test_exactly_the_optimal_phases_are_accepted(self):
        draw = random.Random(1)
        for _ in range(15):
            atoms = some_atoms(draw)
            for objective in ("expected", "worst", "average"):
                values = {phase: figures.value(objective, atoms, figures.doubling_profit(phase))
                          for phase in (phase_of(time) for time, _ in atoms)}
                for phase, value in values.items():
                    lines = [f"schedule phase {phase}", f"consistency {objective} {value}",
                             f"optimal {objective}"]
                    self.expect(document(lines, atoms), int(value > min(values.values())),
                                "no doubling schedule has a lower")

    def test_a_tie_of_averages_broken_in_the_last_digit(self):
        # With weights 1 and w, the phase 1 adds up to 2 + 3w, and 3/2 to 8/3 + 2w.
        hair = F(1, 10**400)
        for weight, best in [(F(2, 3) - hair, ["1"]), (F(2, 3), ["1", "3/2"]),
                             (F(2, 3) + hair, ["3/2"])]:
            for phase in ("1", "3/2"):
                self.expect(document([f"schedule phase {phase}", "optimal average"],
                                     [(1, 1), (F(3, 2), weight)]), int(phase not in best))

    def test_exactly_the_best_member_is_accepted(self):
        draw = random.Random(2)
        for size in (1, 2, 3, 5, 8, 13):
            atoms = some_atoms(draw)
            scaled = [figures.value("expected", atoms, figures.scaled_member_profit(j, size))
                      for j in range(size)]
            powers = [q ** size * 2 ** j for j, q in enumerate(scaled)]
            for j, q in enumerate(scaled):
                lines = [f"schedule lambda {F(j, size)}",
                         f"consistency expected {q} * 2 ^ {F(j, size)}", f"best-member {size}"]
                self.expect(document(lines, atoms), int(powers[j] > min(powers)), "portfolio")

    def test_members_that_nearly_tie(self):
        # X(0) earns 1/2 + w/2, and X(1/2) earns (1 + 2w)·√2/4. They tie at w = 1/√2.
        below = F(isqrt(2 * 10**400), 2 * 10**200)
        for weight, best in [(below, "0"), (below + F(1, 10**200), "1/2")]:
            for member in ("0", "1/2"):
                self.expect(document([f"schedule lambda {member}", "best-member 2"],
                                     [(1, 1), (F(3, 2), weight)]), int(member != best))

    def test_a_time_next_to_an_irrational_finish(self):
        below = F(isqrt(2 * 10**400), 10**200)
        for time, scaled_profit in [(below, F(1, 2)), (below + F(1, 10**200), F(1))]:
            for profit in (F(1, 2), F(1)):
                lines = ["schedule lambda 1/2", f"consistency worst {time / profit} * 2 ^ 1/2"]
                self.expect(document(lines, [(time, 1)]), int(profit != scaled_profit))

    def test_claims_that_do_not_fit_the_schedule(self):
        for lines in (["schedule lambda 1/3", "best-member 4"],
                      ["schedule lambda 0", "best-member 0"],
                      ["schedule lambda 1/2", "consistency expected 3 * 2 ^ 1/3"],
                      ["schedule phase 5/4", "consistency expected 12/5 * 2 ^ 1/2"],
                      ["schedule phase 5/4", "consistency expected unbounded"],
                      ["schedule phase 5/4", f"robustness {4 + HAIR}"],
                      ["schedule phase 5/4", "class 1 4"],
                      [*listed("contracts", [1, 2]), "optimal expected"],
                      [*listed("contracts", [1, 2]), "class 1 4"]):
            self.expect(document(lines), 1, "does not show")


class Lists(Case):
    def test_a_profit_of_zero(self):
        lines = listed("contracts", [4, 2])
        self.expect(document([*lines, "consistency expected 15/8", "consistency worst unbounded",
                              "consistency average unbounded", "robustness 3/2"]), 0)
        for claim in ("expected unbounded", "worst 7/4", "average 1"):
            self.expect(document([*lines, f"consistency {claim}"]), 1, "does not show")

    def test_going_on_for_ever(self):
        # At r = 9/2, ζ₂ is 3, and three equal lengths end at ρ = 3.
        self.expect(document([*listed("continued 9/2", [1, 1, 1]), "class 1 9/2"]), 0)
        self.expect(document([*listed("continued 9/2", [1, 1, 1, HAIR]), "class 1 9/2"]), 1,
                    "cannot go on for ever")

    def test_the_class(self):
        lines = listed("continued 4", [1, 3, 8])
        self.expect(document([*lines, "class 1 4", "robustness 4"]), 0, "goes on for ever")
        self.expect(document([*lines, f"class {1 - HAIR} 4"]), 1, "first contract")
        self.expect(document([*lines, f"class 1 {4 - HAIR}"]), 1, "first contract")
        self.expect(document([*listed("continued 4", [1, 3 + HAIR, 8]), "class 1 4"]), 1)
        self.expect(document([*listed(f"continued {4 - HAIR}", [1]), "class 1 4"]), 1, "cannot go")

    def test_the_robustness_counts_what_follows_the_list(self):
        for lengths, robustness in [([1], 4), ([2, 2, 3], F(13, 3)), ([1, 4], 5)]:
            for claimed in (robustness - HAIR, robustness, robustness + HAIR):
                self.expect(document([*listed("continued 6", lengths), f"robustness {claimed}"]),
                            int(claimed != robustness))

    def test_advice_past_the_list_is_not_judged_by_the_list(self):
        self.expect(document([*listed("continued 4", [1]), "consistency worst 7"]), 1)

    def test_schedules_that_are_none(self):
        for lines in (listed("contracts", []), listed("contracts", [1, 0]), ["schedule phase 0"]):
            self.expect(document([*lines, "robustness 4"]), 1, "must not be zero")
        self.expect(document([f"schedule lambda {10**30}", PLAIN[1]]), 1, "below 1")


class WorstCases(Case):
    """The time 100 under finishes at 90 and 180. A tenth of it goes before 90, for a ratio of
    44/19; each unit of EMD gains (44/19 · 22.5 − 10)/10 = 80/19 that way."""
    ATOMS = [(100, 1)]
    MOVES = [(100, 90, F(1, 10)), (100, 100, F(9, 10))]

    def judged(self, status, *evidence):
        self.expect(document(["schedule phase 90", *attack(*evidence)], self.ATOMS), status)

    def test_both_sides_are_needed(self):
        self.judged(0, 1, F(44, 19), F(80, 19), self.MOVES)
        # Each of these is reached, but is not the worst.
        self.judged(1, 1, F(101, 45), 1, [(100, 101, 1)])
        self.judged(1, 1, F(20, 9), 0, [(100, 100, 1)])
        # This one bounds the worst case, and its moves would reach it, but cost twice the radius.
        self.judged(1, 1, F(196, 81), F(80, 9), [(100, 90, F(1, 5)), (100, 100, F(4, 5))])

    def test_altered_evidence(self):
        self.judged(1, 1, F(44, 19), F(80, 19) + HAIR, self.MOVES)
        self.judged(1, 1, F(44, 19), F(80, 19), self.MOVES[:1])
        self.judged(1, 1, F(44, 19), F(80, 19), [(90, 90, F(1, 10)), self.MOVES[1]])
        self.judged(1, 1, F(44, 19), F(80, 19), self.MOVES, HAIR)

    def test_a_radius_of_zero_cannot_move_an_atom_off_its_finish(self):
        self.expect(document(["schedule phase 100", *attack(0, 4, 0, [(100, 100, 1)])],
                             self.ATOMS), 1)

    def test_delays_past_a_list_count(self):
        # Just before 3 the ratio is 3. Where the profit stays, a drift is worst. Where the schedule
        # goes on, a drift earns too much, and it is worse to move a twentieth before the time 1.
        radius, stay = F(1, 10), [(3, 3, 1)]
        drifting = {"contracts": attack(radius, F(31, 10), 1, stay, radius),
                    "continued 4": attack(radius, F(124, 41), F(10, 41), stay, radius)}
        early = attack(radius, F(58, 19), F(10, 19), [(3, 1, F(1, 20)), (3, 3, F(19, 20))])
        for kind, worst in [("contracts", drifting["contracts"]), ("continued 4", early)]:
            for tried in [*drifting.values(), early, attack(radius, 3, 0, stay)]:
                self.expect(document([*listed(kind, [1, 2]), *tried], [(3, 1)]),
                            int(tried != worst))

    def test_unbounded(self):
        for radius, status in [(2, 0), (2 - HAIR, 1)]:
            self.expect(document([*listed("contracts", [1, 2]),
                                  *attack(radius, "unbounded", 0, [(3, 1, 1)])], [(3, 1)]), status)


class Data(Case):
    def test_the_same_data_in_other_forms(self):
        for times in ("3\n5\n7\n", "7\n3\n5", "7 2\n3\n5\t2\n3\n", "3 0.1\n5 1/10\n7 1e-1\n9 0\n",
                      "\ufeff# times\r\n\r\n  +3.0\r\n0.5E+1 \r\n14/2\r\n", "3.\n.5e1\n700e-2\n"):
            self.expect(document(PLAIN), 0, "for the times in 'times0'", [times])

    def test_other_data(self):
        for times in ("3\n5\n", "3\n5\n7\n7\n", "3\n5\n7\n9\n", f"3\n5\n{7 + HAIR}\n", "",
                      f"3\n5\n7 {1 + HAIR}\n", "6\n10\n14\n", "3\n5\n7\n0\n", "3 0\n"):
            self.expect(document(PLAIN), 1, "about other data than 'times0'", [times])

    def test_data_that_starts_as_the_certificate_does(self):
        for times, status in [("3\n5\n7\n3\n5\n7\n", 0), ("3\n7\n5\n", 0), ("3\n9\n5\n7\n", 1)]:
            self.expect(document(PLAIN), status, times=[times])

    def test_lines_that_are_no_times(self):
        for line in ("time", "-3", "3+", "3,5", "1/0", "3 1 1", "3 x", "1e999999", "1e", ".", "+",
                     "0x10", "1_0", "1/2/3", "nan", "3\0"):
            self.expect(document(PLAIN), 2, "'times0', line 2", [f"5\n{line}\n"])

    def test_only_a_distance_takes_two_files(self):
        self.expect(document(PLAIN), 2, "only the certificate of a distance", ["3\n5\n7\n"] * 2)

    def test_format_1_against_data(self):
        stored = Path(__file__).parents[2] / "tests/compatibility/5f94bd5/stored/expected.cert"
        text = stored.read_text()
        rows = text.splitlines()[5:-1]
        self.expect(text, 0, "for the times in", ["\n".join(reversed(rows))])
        self.expect(text, 1, "other data", ["\n".join(rows[1:])])

    def test_distances(self):
        draw = random.Random(3)
        for _ in range(20):
            sides = some_atoms(draw), some_atoms(draw)
            true = figures.distance(*sides)
            for claimed in (true, true + HAIR, abs(true - HAIR)):
                self.expect(document([f"distance {claimed}"], *sides), int(claimed != true))

    def test_the_two_sides_of_a_distance(self):
        text, one, other = document(["distance 2"], POINTS, [(3, 1)]), "7\n5\n3\n", "3\n3\n"
        for times in ([one, other], [other, one], [one], [other]):
            self.expect(text, 0, "distance between the times in 'times0' and", times)
        for times in ([one, one], [other, other], ["4\n", other], [one, "4\n"], ["4\n"]):
            self.expect(text, 1, "other data", times)

    def test_many_atoms_need_no_stack(self):
        atoms = [(3 + i % 2, 1) for i in range(30_000)]
        moves = [(time, time, 1) for time, _ in atoms]
        with tempfile.NamedTemporaryFile("w") as times:
            times.write("4\n3\n" * 15_000)
            times.flush()
            for text in (document(["schedule phase 3", "optimal average"], atoms),
                         document(["schedule lambda 0", "best-member 2"], atoms),
                         document([*listed("contracts", [1]),
                                   *attack(F(1, 4), F(15, 4), 1, moves, F(1, 4))], atoms),
                         document(["distance 0"], atoms, atoms)):
                result = subprocess.run(
                    ["sh", "-c", 'ulimit -s 256 && exec "$0" - "$1"', CHECKER, times.name],
                    input=text, capture_output=True, text=True)
                self.assertEqual(result.returncode, 0, result.stdout + result.stderr)


class Malformed(Case):
    def test_every_truncation(self):
        text = document([*listed("contracts", [1]), *attack(1, 4, 1, [(3, 3, 1)], 1)], [(3, 1)])
        self.expect(text, 0)
        for length in range(len(text)):
            self.expect(text[:length], 2, "cut short")

    def test_structure(self):
        for lines, reason in [(PLAIN[:1], "line 3: expected a claim"),
                              (PLAIN[1:], "line 2: expected 'schedule' or 'distance'"),
                              (["schedule tripling 1"], "unknown kind of schedule"),
                              ([*PLAIN, "gap 0"], "line 4: expected a claim"),
                              (["schedule contracts 2", "1", PLAIN[1]], "expected a length"),
                              ([*PLAIN, "worst-case 1 4"], "line 5: expected 'price'"),
                              (["schedule lambda 1/2", *attack(1, 4, 0, [])], "expected 'phases'"),
                              (["distance 1"], "expected 'atoms'")]:
            self.expect(document(lines), 2, reason)


if __name__ == "__main__":
    unittest.main()
