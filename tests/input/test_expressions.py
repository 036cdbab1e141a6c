"""Advice as an expression, and durations in flags."""

import json
import unittest
from fractions import Fraction

from reading import ReadingTest


class Expressions(ReadingTest):
    def test_numbers_are_exact(self):
        self.assert_advice("points(0.1, 010, 1e3, 22/7, .5, 2.5E-1)",
                           ["1/10", 10, 1000, "22/7", "1/2", "1/4"])
        self.assert_advice(" Points ( 3 : 0.2 ,\n 5:0.8, 7 ) ", {3: "1/5", 5: "4/5", 7: 1})

    def test_times_may_have_units(self):
        self.assert_advice("points(90s, 1.5 h:2, 01:02:03, 2-03:00:00:4, 1:30)",
                           {90: 1, 5400: 2, 3723: 1, 183600: 4, 1: 30})

    def test_a_mix_of_points(self):
        self.assert_advice("mix(1:points(3,5), 3:mix(2:points(5)))", {3: "1/8", 5: "7/8"})

    def test_parameters_are_taken_in_order(self):
        # The distance to a point below the support is the mean less that point.
        for text, mean in [("uniform(1min,2min)", 90), ("exponential(1h)", 3600),
                           ("gamma(2.5,40)", 100), ("weibull(0.5,10)", 20), ("pareto(1.5,10)", 30),
                           ("normal(500,25)", 500), ("lognormal(0,2)", 7.38905609893065),
                           ("hardest(10)", 13.862943611198906)]:
            with self.subTest(text):
                result = self.command("distance", text, "points(1e-30)", "--format", "json",
                                      "--digits", "15")
                self.assertAlmostEqual(json.loads(result.stdout)["emd"]["value"], mean, 9)

    def test_an_expression_in_a_file(self):
        self.reads("# from last week\npoints(3,\n  5)\n", [3, 5])

    def test_a_file_with_parentheses_in_its_name(self):
        for name in ["times (1).csv", "points(1).csv", "copy(2)"]:
            self.assert_advice(self.file("3\n5\n", name), [3, 5])

    def test_mistakes_are_named(self):
        for text, cause in [
                ("points()", "expected a time at character 8"), ("points(3,", "the end"),
                ("points(3,5", "',' or ')'"), ("points(3))", "the end of the expression"),
                ("points(1 000)", "lacks a comma"), ("points(3;5)", "'3;5' is not a number"),
                ("points(0)", "positive"), ("points(-1)", "positive"), ("points(1/0)", "zero"),
                ("points(3:-1)", "negative"), ("points(3:0)", "positive weight"),
                ("normal(5)", "normal(m,sigma) takes 2 parameters, but got 1"),
                ("lognormal(5s,1)", "'5s' is not a number"), ("nromal(5,1)", "did you mean normal"),
                ("mix(normal(5,1))", "a weight and a colon"), ("mix(1:5)", "a distribution"),
                ("100", "points(3,5,7)"), ("absent.csv", "no such file"),
                ("copy(2).csv", "no such file"), (".", "Is a directory"), ("", "no such file")]:
            self.assert_refusal(["plan", text], cause)

    def test_file_options_do_not_pass_silently(self):
        self.assert_advice("points(3)", [3], "--unit", "min", warning="--unit")


class Flags(ReadingTest):
    def test_durations_become_seconds(self):
        for text, seconds in [("90s", 90), ("1.5h", 5400), ("01:02:03", 3723), ("PT1M", 60),
                              ("2-03:00:00", 183600), ("250ms", Fraction(1, 4))]:
            with self.subTest(text):
                result = self.command("evaluate", f"points({seconds})", "--finish-at", text,
                                      "--format", "json")
                phase = Fraction(json.loads(result.stdout)["schedule"]["phase"]["exact"])
                self.assertIn(seconds / phase, [Fraction(2) ** power for power in range(-2, 18)])

    def test_ambiguous_ones_are_refused(self):
        for text, cause in [("12:30", "H:MM:SS"), ("1,234", "comma"), ("1,5h", "comma"),
                            ("P1M", "no fixed length"), ("5M", "not a number or a duration")]:
            self.assert_refusal(["evaluate", "points(3)", "--finish-at", text], cause)

    def test_bad_options_for_files(self):
        for flags, cause in [("--where x", "COLUMN=VALUE"), ("--unit fortnight", "none of"),
                             ("--start 1", "--end"), ("--start 1 --end 2 --column 1", "--column"),
                             ("--delimiter ab", "cannot separate"), ("--column 0", "no column '0'"),
                             ("--encoding nonsense", "iconv -l"), ("--skip-lines 9", "nothing")]:
            self.refuses("3\n5\n", cause, flags=flags)


if __name__ == "__main__":
    unittest.main()
