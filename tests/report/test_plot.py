"""consched plan --plot."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

CONSCHED = os.environ["CONSCHED"]


class Plot(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.plot = self.folder / "plan.svg"

    def plan(self, *words, **options):
        return subprocess.run([CONSCHED, "plan", *words], cwd=self.folder, capture_output=True,
                              text=True, check=False, **options)

    def labels(self, *words, **options):
        result = self.plan(*words, "--plot", self.plot.name, **options)
        self.assertEqual(result.returncode, 0, result.stderr)
        texts = ElementTree.parse(self.plot).iter("{http://www.w3.org/2000/svg}text")
        return ["".join(text.itertext()).strip() for text in texts]

    def assert_refused(self, reason, *words, **options):
        result = self.plan("points(3,5,7)", *words, **options)
        self.assertEqual((result.returncode, result.stdout), (2, ""))
        self.assertRegex(result.stderr, rf"\Aconsched: [^\n]*{reason}[^\n]*\n\Z")

    def test_the_time_axis_names_the_finish_times(self):
        labels = self.labels("points(300,500,700)", "--objective", "worst")
        self.assertLessEqual({"250", "500", "1000", "Consistency (worst)"}, set(labels))
        self.assertNotIn("Worst within the tolerance", labels)

    def test_of_many_finish_times_the_one_that_earns_most_is_named(self):
        for early in ("1", "2"):
            self.assertIn("84230", self.labels(f"points({early},84230)"))

    def test_a_tolerance_adds_its_curve(self):
        self.assertIn("Worst within the tolerance", self.labels("points(100)", "--tolerance", "1"))

    def test_each_processor_has_a_lane(self):
        for advice in ("points(3,5,7)", "normal(500,25)"):
            labels = self.labels(advice, "--processors=6", "--problems=4", "--tolerance=1%")
            lanes = labels.index("What each processor runs")
            self.assertLessEqual({*"123456", "Problem 4"}, set(labels[lanes - 20:lanes + 20]))
            self.assertIn("Phase: the finish time between 1 and 1.3572", labels)
        self.assertNotIn("What each processor runs", self.labels("points(3,5,7)"))

    def test_every_kind_of_advice_is_drawn(self):
        for advice in ["uniform(0,1)", "normal(1e9,0.001)", "hardest(1)", "lognormal(0,2)",
                       "exponential(60)", "weibull(3,100)", "gamma(2.5,40)", "pareto(1.001,1)",
                       "mix(1:points(3), 1:normal(100,5))", "points(1e-900,1e900)"]:
            with self.subTest(advice):
                self.assertIn("Consistency (expected)", self.labels(advice, "--portfolio", "3"))

    def test_the_result_is_the_same_with_a_plot(self):
        times = "".join(f"{1000 + i * i % 977}.5\n" for i in range(5000))
        self.assertEqual(self.plan("-", "--plot", "plan.svg", input=times).stdout,
                         self.plan("-", input=times).stdout)
        self.assertTrue(self.plot.exists())

    def test_the_users_gnuplot_settings_are_not_read(self):
        (self.folder / ".gnuplot").write_text("quit\n")
        at_home = {**os.environ, "HOME": self.folder}
        self.assertIn("This plan", self.labels("points(3)", env=at_home))

    def test_bad_files_are_refused(self):
        self.assert_refused(r"end in \.svg", "--plot", "plan.png")
        self.assert_refused("the same file", "--plot", "a.svg", "--certificate", "a.svg")
        self.assert_refused("No such file", "--plot", "missing/plan.svg")
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_an_old_plot_survives_a_missing_or_broken_gnuplot(self):
        self.plot.write_text("old")
        bare = {"PATH": str(self.folder)}
        self.assert_refused("gnuplot-nox", "--plot", "plan.svg", env=bare)
        for script, reason in [("echo no terminal >&2; exit 1", "no terminal"),
                               ("echo '<svg'", "whole SVG")]:
            (self.folder / "gnuplot").write_text(f"#!/bin/sh\n{script}\n")
            (self.folder / "gnuplot").chmod(0o755)
            self.assert_refused(reason, "--plot", "plan.svg", env=bare)
        self.assertEqual(self.plot.read_text(), "old")


if __name__ == "__main__":
    unittest.main()
