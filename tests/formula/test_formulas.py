"""What a formula means, its mistakes, and its limits."""

import math
import unittest
from fractions import Fraction

from by_hand import FormulaTest, over
from command import consched, result


def value(formula, *ranges, **options):
    return result("sweep", f"y={formula}", *over(*ranges), **options)["rows"][0]["values"][0]


class Numbers(FormulaTest):
    def test_exact_arithmetic(self):
        for formula, exact in [
            ("1 + 2*3 - 4/8", "13/2"),
            ("-2^2", "-4"),
            ("2^-1", "1/2"),
            ("2^3^2", "512"),
            ("8/4/2", "1"),
            ("1-2-3", "-4"),
            ("(-2)^11", "-2048"),
            ("0.1*3", "3/10"),
            ("1e-3+1E+2", "100001/1000"),
            ("sqrt(9/4)", "3/2"),
            ("sqrt(6)*sqrt(2/3)", "2"),
            ("(1+sqrt(2))^2 - 2*4^(1/4)", "3"),
            ("0^0 + 0^0.5", "1"),
            ("exp(0) + ln(1)", "1"),
            ("min(3, ln(100), 7/2)", "3"),
            ("max(1, sqrt(2), 2)", "2"),
            ("abs(1-3)", "2"),
            ("floor(-ln(2))", "-1"),
            ("ceil(2/0.3)", "7"),
            ("round(sqrt(2), 3)", "707/500"),
            ("round(-2.5)", "-3"),
            ("1.5 h + 2*30s", "5460"),
            ("MEAN(points(1:3, 5))", "2"),
        ]:
            self.assertEqual(value(formula)["exact"], exact, formula)

    def test_enclosures(self):
        for formula, near in [
            ("4*ln(2)", 4 * math.log(2)),
            ("exp(1)^ln(3)", 3),
            ("1.234567^0.7", 1.234567**0.7),
            ("max(ln(2), ln(4)/2)", math.log(2)),
            ("(ln(2)-1)^9", (math.log(2) - 1) ** 9),
        ]:
            number = value(formula)
            self.assert_encloses(number, near, 1e-14)
            self.assertLess(Fraction(number["upper"]) - Fraction(number["lower"]), 1e-28)

    def test_what_is_undefined(self):
        for formula, cause in [
            ("1/(2-2)", "division by zero"),
            ("0^-1", "division by zero"),
            ("ln(0)", "positive"),
            ("sqrt(-1)", "no roots"),
            ("mean(uniform(3,2))", "upper end"),
            ("1 + evaluate(points(1), contracts=2)", "unbounded"),
        ]:
            self.assert_refusal(["sweep", formula], "undefined", cause)

    def test_a_divisor_that_may_be_zero_is_undecided(self):
        for formula in "1/(ln(4) - 2*ln(2))", "floor(ln(4)/ln(2))":
            self.assertEqual(consched("sweep", formula).returncode, 3)


class Quantities(FormulaTest):
    def test_known_answers(self):
        for formula, exact in [
            ("plan(points(3,5,7))", "12/5"),
            ("plan(points(3,5,7), objective=worst)", "14/5"),
            ("plan(points(100), margin=1%)", "200/99"),
            ("plan(points(100), margin=x%)", "100/49"),
            ("evaluate(points(3,5,7), contracts=[1, x, 2*x])", "15/8"),
            ('evaluate(points(3,5,7), contracts="1,2,4")', "15/8"),
            ("evaluate(points(x^2 - 1), finish_at=x)", "3"),
            ("evaluate(points(9), finish_at=1, base=x+1)", "3/2"),
            ("evaluate(points(100), finish_at=100, processors=x)", "3/2"),
            ("plan(points(100), processors=x)", "3/2"),
            ("distance(points(1, 3), points(x))", "1"),
            ("mean(mix(x-1:points(1), x+1:uniform(0, 2*x)))", "7/4"),
            ("mean(after(points(1, 5+, 9), x))", "7"),
            ("mean(points(0:01:00:x, 2min))", "80"),
        ]:
            self.assertEqual(value(formula, "x=2")["exact"], exact, formula)

    def test_a_root_as_an_option(self):
        self.assert_encloses(
            value("evaluate(points(3), finish_at=2^(1/n))", "n=3"), 3 / 2 ** (1 / 3), 1e-14
        )

    def test_a_tolerance_gives_the_worst_case(self):
        # A third of the mass can be moved from 5 to just before 4, where it earns 1 in place of 2.
        worst = result("evaluate", "points(5)", "--finish-at", 4, "--tolerance", "1/3")
        self.assertEqual(value("evaluate(points(5), finish_at=4, tolerance=1/3)")["exact"], "14/5")
        self.assertEqual(worst["worst_within_tolerance"]["exact"], "14/5")

    def test_the_gap_is_part_of_the_enclosure(self):
        # The best schedule for uniform(1, 2) finishes at 3/2, and earns 9/16.
        for gap in 0.2, 1e-6, 1e-20:
            number = value(f"plan(uniform(1, 2), gap={gap})")
            self.assert_encloses(number, Fraction(8, 3))
            self.assertLess(Fraction(number["upper"]) / Fraction(number["lower"]) - 1, 1.01 * gap)
        loose = value("plan(normal(500, 25), first=1, gap=0.1)")
        close = result("plan", "normal(500,25)", "--first", 1, "--gap", 1e-4)
        self.assertLess(Fraction(loose["lower"]), Fraction(close["consistency"]["lower"]))

    def test_a_wide_gap_is_warned_of(self):
        for gap, warned in (0.5, True), (1e-3, False):
            done = consched("sweep", f"plan(lognormal(5, 1), first=1, gap={gap})")
            self.assertEqual("only its middle" in done.stderr, warned, done.stdout)

    def test_a_curve_gives_the_expected_quality(self):
        gain = self.file("gain.csv", "budget,quality\n0,0\n4,0.5\n100,1\n")
        loss = self.file("loss.csv", "budget,loss\n0,9\n4,1\n")
        # At the time 7 the second contract has finished, and its budget is 4 - 1.
        given = f'evaluate(points(7), contracts=[3, 4], overhead=1, quality="{gain}")'
        self.assertEqual(value(given)["exact"], "3/8")
        # To finish at 3 with robustness 4, a contract follows one of 3/4 or more, and has 9/4.
        for curve, best in (gain, Fraction(9, 32)), (loss, Fraction(9, 2)):
            number = value(f'plan(points(3), first=1, quality="{curve}")')
            self.assert_encloses(number, best)
            self.assertLess(Fraction(number["upper"]) - Fraction(number["lower"]), 0.01)
        rough, fine = (
            value(f'plan(uniform(5, 90), first=1, quality="{gain}", gap={gap})')
            for gap in (0.2, 1e-4)
        )
        self.assert_encloses(rough, fine["value"], 1e-4)
        self.assert_refusal(["sweep", 'plan(points(3), first=1, quality="-")'], "read again")

    def test_files(self):
        self.file("it's.csv", "k,t,u\na,3,1\na,5,2\nb,7,3\nb,,6\n")
        for formula, exact in [
            ("plan(F, column=t)", "12/5"),
            ("mean(F, column=3)", "3"),
            ('mean(F, column=t, where="k=a") + mean(F, column=t, where="k=b")', "11"),
            ('mean(F, column=t, where=["k=a", "u=2"])', "5"),
            ('mean(cap("it\'s.csv", 4), column=t, unit=s)', "11/3"),
        ]:
            self.assertEqual(value(formula, 'F="it\'s.csv"', cwd=self.folder)["exact"], exact)

    def test_standard_input_is_read_once(self):
        done = consched("sweep", 'mean(cap("-", x))', "--for", "x=4,6", input="3\n5\n0\n")
        self.assertEqual(done.stdout.split()[-4:], ["4", "3.5", "6", "4"])
        self.assertEqual(done.stderr.count("1 skipped"), 1)

    def test_advice_has_the_same_parser(self):
        self.assertEqual(result("plan", "points(2+1, 10/2:2^0, 7)")["consistency"]["exact"], "12/5")
        for advice, cause in [
            ("points(2024-12-25)", "not a number"),
            ("points(1/2h)", "0.5h"),
            ("points(x)", "'x' is not a number"),
            ("points(ln(2))", "round("),
        ]:
            self.assert_refusal(["plan", advice], cause)


class Mistakes(FormulaTest):
    def test_each_has_its_place_and_the_nearest_name(self):
        for formula, place, cause in [
            ("1 + plna(points(1))", 5, "did you mean plan?"),
            ("log(2)", 1, "did you mean ln?"),
            ("2 * sigam", 5, "did you mean sigma?"),
            ("plan(nromal(1,1))", 6, "mean normal?"),
            ("plan(points(1), frist=1)", 17, "did you mean first?"),
            ("plan(points(1), first=sigam)", 23, "did you mean sigma?"),
            ("plan(points(1), objective=wrost)", 27, "did you mean worst?"),
            ("plan(points(1), plot=x)", 17, "no part"),
            ("2**3", 3, "with ^"),
            ("plan(log.csv)", 9, "needs quotes"),
            ("(1 + 2", 7, "')'"),
            ("1 +", 4, "the end"),
            ("4sigma", 1, "needs its *"),
            ("ε + λ", 5, "'λ'"),
            ("plan(3)", 6, "a distribution"),
            ("1 + points(1)", 5, "a number"),
            ("ln(1, 2)", 1, "1 parameter"),
            ("distance(points(1))", 1, "2 parameters"),
            ("plan(points(sqrt(2)))", 13, "round("),
            ('plan("absent.csv")', 6, "no such file"),
            ("plan(points(1), first=sqrt(sigma))", 23, "irrational"),
            ('plan("a)', 9, "'\"'"),
        ]:
            self.assert_refusal(
                ["sweep", formula, *over("sigma=1,2", "ε=1")], f"at character {place}", cause
            )

    def test_ranges(self):
        for ranges, cause in [
            (["x"], "x=1..100"),
            (["x=2..1:1"], "empty"),
            (["x=1..2:0"], "step"),
            (["x=int(0.2..0.8)"], "empty"),
            (["x=1", "x=2"], "twice"),
            (["x=y", "y=x"], "circle"),
            (["x=1%,2%"], "tolerance=p%"),
            (["x=1..2"], "a step"),
            (["x=atoms(2)"], "attack"),
            (["x=atoms(2, 0..1)"], "positive"),
            (["x=atom(2)"], "did you mean atoms?"),
            (["x=1,"], "character 5"),
        ]:
            self.assert_refusal(["sweep", "x", *over(*ranges)], cause)

    def test_a_duration_that_looks_like_a_product(self):
        done = consched("sweep", "2s", "--for", "s=5")
        self.assertEqual(done.stdout.split()[-1], "2")
        self.assertIn("2*s", done.stderr)


class Limits(FormulaTest):
    def test_what_is_within_them(self):
        self.assertEqual(value("(" * 100 + "1" + ")" * 100)["exact"], "1")
        self.assert_encloses(value("+".join(["ln(2)"] * 1001)), 1001 * math.log(2), 1e-12)
        self.assert_encloses(value("*".join(["exp(0.001)"] * 1000)), math.e, 1e-14)

    def test_what_is_past_them(self):
        for formula, limit in [
            ("(" * 50000, "100"),
            ("1" + "-" * 50000, "100"),
            ("ln(" * 30000, "100"),
            ("2^" * 50000, "100"),
            ("plan(points(1), first=" + "[" * 50000, "100"),
            ("1+" * 1001 + "1", "1000"),
            ("10^10^10", "100000"),
            ("(" * 9 + "1e2000" + ")^8" * 9, "4000000"),
        ]:
            self.assert_refusal(["sweep", formula], "limit", limit)
        for ranges, limit in [
            (["x=0..100000:1"], "100000"),
            (["x=0..1:1e-100"], "100000"),
            (["x=int(1..1000)", "y=int(1..x)"], "100000"),
            (["x=atoms(65)"], "64"),
            ([f"x{i}=1" for i in range(21)], "20"),
        ]:
            self.assert_refusal(["sweep", "1", *over(*ranges)], "limit", limit)


if __name__ == "__main__":
    unittest.main()
