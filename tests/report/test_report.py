"""consched report: its files against independent computations, and its page in a browser."""

import csv
import html
import json
import math
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from collections import defaultdict
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

from command import consched

CONSCHED = os.environ["CONSCHED"]
SWEEPS = {
    "normal": lambda m: normal(m, 0.05 * m),
    "normal-long": lambda m: normal(m, 0.05 * m),
    "normal-narrow": lambda m: normal(m, 0.01 * m),
    "normal-wide": lambda m: normal(m, 0.2 * m),
    "normal-fixed": lambda m: normal(m, 10),
    "uniform": lambda t: uniform(t, 0.05),
    "uniform-long": lambda t: uniform(t, 0.05),
    "uniform-wide": lambda t: uniform(t, 0.1),
}
MISLED = {"error-500-near": 500, "error-500-far": 500, "error-700-far": 700}
FIGURES = [*SWEEPS, *MISLED, "multiple", "fragility", "trade", "width", "cancellation", "limit"]
HOSTILE = '</code><script>document.title="run"</script><img src=x>{{seed}}&amp; a_b'
PROOFS = [{"claim": "fragility", "theorem": "fragility", "assumptions": [HOSTILE]},
          {"claim": "gap-direction", "theorem": "gap_direction", "assumptions": []},
          {"claim": "robustness", "theorem": "fermat", "assumptions": ["margin_too_narrow"]},
          {"claim": "portfolio-upper", "theorem": "quantile_distribution", "assumptions": []},
          {"claim": HOSTILE, "theorem": "goldbach", "assumptions": []}]
THEOREMS = Path(__file__).resolve().parents[2] / "proofs-check" / "claims.txt"

# Loads the page at a phone's and a desk's width, and writes down what the browser made of it.
HARNESS = """<!DOCTYPE html><meta charset="utf-8"><pre id="seen"></pre>
<iframe width="360" srcdoc="PAGE"></iframe><iframe width="1200" srcdoc="PAGE"></iframe>
<script>
addEventListener("load", () => {
  seen.textContent = JSON.stringify([...document.querySelectorAll("iframe")].map(frame => {
    const page = frame.contentDocument, all = query => [...page.querySelectorAll(query)];
    return {
      overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
      images: all("img").map(image => [image.naturalWidth, image.alt.length > 0]),
      scripts: all("script").length,
      sections: all("h2").map(heading => heading.textContent),
      assumed: page.querySelector("#assumptions code").textContent,
      dangling: all("a[href^='#']").map(link => link.getAttribute("href"))
        .filter(target => !page.querySelector(target)),
    };
  }));
});
</script>"""


def normal(m, sigma):
    def tail(t):
        return math.erfc((t - m) / sigma / math.sqrt(2)) / 2
    shift = sigma * math.exp(-(m / sigma) ** 2 / 2) / math.sqrt(2 * math.pi) / tail(0)
    return m + shift, lambda t: tail(t) / tail(0)


def uniform(centre, share):
    return centre, lambda t: min(1, max(0, (1 + share - t / centre) / (2 * share)))


def ratio(advice, lam):
    """From the definition: each contract's length times the chance that it is the last to end."""
    mean, survival = advice
    lengths = [2 ** (i - lam) for i in range(-40, 17)]
    return mean / sum(x * (survival(2 * x) - survival(4 * x)) for x in lengths)


def selected(advice, n):
    return min((ratio(advice, j / n), j / n) for j in range(n))


class Report(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.folder = Path(folder.name)
        cls.out = cls.folder / "made" / "it's `here`"
        proofs = cls.folder / "proofs.json"
        proofs.write_text(json.dumps({"schema": 1, "claims": PROOFS}))
        cls.result = consched("report", "--out", cls.out, "--effort", "quick", "--seed", 7,
                              "--proofs", proofs)
        if cls.result.returncode != 1:
            raise AssertionError(cls.result.stderr)
        cls.page = (cls.out / "index.html").read_text()
        cls.precision = json.loads((cls.out / "precision.json").read_text())

    def curves(self, name):
        curves = defaultdict(list)
        with (self.out / "figures" / f"{name}.csv").open(newline="") as file:
            for row in csv.DictReader(file):
                curves[row["series"]].append([Fraction(row[k]) for k in ("x", "lower", "upper")])
        return list(curves.values())

    def assert_curve(self, curve, expected):
        self.assertGreater(len(curve), 4)
        for x, lower, upper in curve:
            self.assertAlmostEqual(float(lower), expected(float(x)), delta=1e-9, msg=f"x = {x}")
            self.assertLess(upper - lower, 1e-9)

    def row(self, name):
        return re.search(rf'<tr id="{name}">.*?</tr>', self.page, re.S)[0]

    def test_the_path_goes_to_standard_output_and_progress_to_standard_error(self):
        self.assertEqual(self.result.stdout, f"{self.out / 'index.html'}\n")
        self.assertIn("running the experiments", self.result.stderr)

    def test_every_figure_has_labelled_axes_and_bounds(self):
        self.assertCountEqual([path.name for path in (self.out / "figures").iterdir()],
                              [name + end for name in FIGURES for end in (".svg", ".csv")])
        for name in FIGURES:
            with self.subTest(name):
                text = "".join(ElementTree.parse(self.out / "figures" / f"{name}.svg")
                               .getroot().itertext())
                self.assertRegex(text, "Consistency|Ratio|Relative error|Width of|Bound on")
                self.assertRegex(text, "of the advice|Actual mean|Number k|η/τ|in bits|size|Robust")
                samples = [sample for curve in self.curves(name) for sample in curve]
                self.assertTrue(samples and all(lower <= upper for _, lower, upper in samples))

    def test_the_sweeps_agree_with_the_definition(self):
        for name, advice in SWEEPS.items():
            curves = self.curves(name)
            self.assertEqual(len(curves), 4)
            for n, curve in enumerate(curves, 1):
                with self.subTest(name, n=n):
                    self.assert_curve(curve[::3], lambda m: selected(advice(m), n)[0])

    def test_the_bounds_enclose_exact_values(self):
        for t, lower, upper in self.curves("uniform")[0]:
            low, high = t * Fraction(19, 20), t * Fraction(21, 20)
            finish = Fraction(2) ** math.floor(math.log2(high))
            profit = finish / 4 * (1 + min(1, (high - finish) / (high - low)))
            self.assertTrue(lower <= t / profit <= upper, t)

    def test_wrong_advice_agrees_with_the_definition(self):
        for name, advised in MISLED.items():
            with self.subTest(name):
                misled, informed = self.curves(name)
                lam = selected(normal(advised, 25), 16)[1]
                self.assert_curve(misled, lambda m: ratio(normal(m, 25), lam))
                self.assert_curve(informed[::3], lambda m: selected(normal(m, 25), 16)[0])

    def test_multiple_advice_is_near_a_large_simulation(self):
        worst, average, bound = self.curves("multiple")
        self.assert_curve(bound, lambda k: 2 ** (2 - 1 / k))
        self.assertEqual([worst[0], average[0]], [[1, 2, 2]] * 2)
        # Means of 20,000 sets. For the 1,000 here, 0.03 is about four standard errors.
        for sample, mean in [(worst[1], 2.387), (average[1], 2.194),
                             (worst[9], 3.255), (average[9], 2.586)]:
            self.assertAlmostEqual(float(sample[1]), mean, delta=0.03)

    def test_fragility_agrees_with_closed_forms(self):
        def adversary(eta):
            low, high = 0, 1
            for _ in range(60):
                s = (low + high) / 2
                low, high = (s, high) if math.log1p(s) - s / (1 + s) < eta / 2 else (low, s)
            return (limit - 2 * eta) * (1 + s)
        limit = 4 * math.log(2)
        smooth, early, late, paper, sharp = self.curves("fragility")
        self.assert_curve(smooth, adversary)
        self.assert_curve(early, lambda eta: 4 * (1 - eta))
        self.assert_curve(late, lambda eta: 2 * (1 + eta))
        self.assert_curve(paper, lambda eta: (limit + 2 * eta) / (1 - 16 * math.sqrt(2 * eta)))
        self.assert_curve(sharp, lambda eta: limit * (1 + math.sqrt(eta)))

    def test_the_trade_falls_with_the_robustness_and_keeps_its_bounds(self):
        *plans, single, geometric = self.curves("trade")
        self.assert_curve(single, lambda r: (r - math.sqrt(r * r - 4 * r)) / 2)
        self.assertAlmostEqual(float(geometric[0][1]), 4 * math.log(2), 9)
        self.assertAlmostEqual(float(geometric[-1][1]), 2.455407, 5)
        # The fastest schedule at r = 4 has the lengths 1, 3, 8, 20, 48, and ends the last at 80.
        self.assertAlmostEqual(float(plans[0][0][1]), 80 / 48, 9)
        for curve in plans:
            self.assertLess(curve[-1][2], curve[0][1])
            for before, after in zip(curve, curve[1:]):
                self.assertLessEqual(after[1], before[2])

    def test_the_papers_two_values_are_marked_as_not_reproduced(self):
        self.assertRegex(self.row("finding-normal-value"), r"(?s)2\.51.*2\.436.*not reproduced")
        self.assertRegex(self.row("finding-uniform-value"), r"(?s)2\.44.*2\.422.*not reproduced")
        self.assertIn(" reproduced<", self.row("finding-bound-value"))
        self.assertNotIn("not reproduced", self.row("finding-bound-value"))

    def test_only_what_the_record_lists_is_proved(self):
        self.assertIn("</span> proved<", self.row("claim-fragility"))
        self.assertIn("not proved", self.row("claim-robustness"))
        self.assertIn("not proved", self.row("claim-portfolio-upper"))
        self.assertIn("Coq proves 1 of them", self.page)
        self.assertNotRegex(self.page, "<code>(fermat|goldbach|margin_too_narrow)")
        self.assertIn("2 of its theorems are not", self.result.stderr)
        missing = re.search("no proof of (.*)", self.result.stderr)[1].split(", ")
        names = ("robustness", "fragility", "first-contract")
        self.assertEqual([name in missing for name in names], [True, False, True])

    def test_what_differs_from_the_paper_comes_before_the_tables(self):
        opening = self.page[:self.page.index("<table")]
        self.assertRegex(opening, "Theorem 5 holds as <a[^>]*>corrected")
        self.assertRegex(opening,
                         r"(?s)The paper reports</dt>[^\n]*2\.51.*?We find</dt>[^\n]*2\.436")
        self.assertEqual(opening.count("The paper reports"), self.page.count(" not reproduced<"))

    def test_figures_carry_the_papers_numbers(self):
        self.assertEqual(re.findall(r"<b>([\w-]+), the paper’s Figure (\d+)", self.page),
                         [(name, str(number)) for number, name in enumerate(
                             ["normal", "uniform", "multiple", "normal-long", "uniform-long",
                              "normal-fixed", "normal-narrow", "normal-wide", "uniform-wide",
                              *MISLED], 3)])

    def test_a_whole_record_passes_and_only_the_timings_differ_between_runs(self):
        proofs = self.folder / "whole.json"
        pairs = [line.split() for line in THEOREMS.read_text().splitlines() if line[0] != "#"]
        proofs.write_text(json.dumps({"schema": 1, "claims": [
            {"claim": claim, "theorem": theorem, "assumptions": []} for claim, theorem in pairs]}))
        out = self.folder / "untimed"
        done = consched("report", "--out", out, "--effort", "quick", "--seed", 7, "--no-timings",
                        "--proofs", proofs)
        self.assertEqual(done.returncode, 0, done.stderr)
        page = (out / "index.html").read_text()
        self.assertNotIn("not proved", page)

        def precision(text):
            return re.search('(?s)<section id="precision">.*', text)[0].split()
        timings = r"(?s)<div[^>]*>\s*<table[^>]*>\s*<caption>Processor time.*?</div>"
        self.assertIn("Processor time", self.page)
        self.assertTrue(precision(page) == precision(re.sub(timings, "", self.page)))
        self.assertEqual((out / "precision.json").read_text(), re.sub(
            r'"seconds": .*', '"seconds": null', (self.out / "precision.json").read_text()))

    def test_claims_beyond_the_paper_are_labelled(self):
        claims = json.loads((self.out / "verify.json").read_text())["claims"]
        self.assertEqual(len(claims), 19)
        self.assertEqual([c["id"] for c in claims if "beyond the" in self.row("claim-" + c["id"])],
                         ["atoms-bound", "smoothness-sharp", "continuation", "first-single",
                          "geometric-bound", "processors-robustness", "processors-dominance",
                          "processors-portfolio", "processors-multi"])

    def test_more_bits_give_narrower_enclosures_and_decide_more(self):
        self.assertEqual([self.precision[key] for key in ("schema", "seed")], [1, 7])
        claims = {claim["id"]: claim["precisions"] for claim in self.precision["claims"]}
        self.assertEqual(len(claims), 19)
        for name, rungs in claims.items():
            with self.subTest(name):
                self.assertEqual([rung["bits"] for rung in rungs], [53, 113, 256, 1024, 4096])
                for rung in rungs[2:]:
                    self.assertLess(Fraction(rung["ordinary"]["largest_width"]),
                                    Fraction(2) ** (200 - rung["bits"]))
                self.assertEqual(rungs[-1]["adversarial"]["undecided"], 0)
        # A margin of 2^-200 cannot show at 113 bits.
        self.assertGreater(claims["portfolio-upper"][1]["adversarial"]["undecided"], 0)

    def test_the_textbook_code_is_sound_on_ordinary_inputs_only(self):
        entries = {(e["trial"], e["type"]): e for e in self.precision["floating_point"]}
        self.assertEqual({kind for _, kind in entries}, {"float", "double", "long double"})
        for (trial, kind), entry in entries.items():
            if kind != "float":
                with self.subTest(trial, type=kind):
                    # A slip in a formula would be off by some 2^50 units.
                    self.assertLess(entry["ordinary"]["peak_ulps"], 2 ** 24)
                    self.assertFalse(entry["ordinary"]["wrong_schedules"])
                    self.assertFalse(entry["ordinary"]["wrong_contracts"])
        self.assertGreater(entries["early", "double"]["adversarial"]["wrong_contracts"], 0)
        worst = entries["bound", "double"]["adversarial"]["worst"]
        n = int(worst["input"].removeprefix("n = "))
        self.assertAlmostEqual(float(worst["certified"]), 4 * n * math.expm1(math.log(2) / n), 14)
        self.assertGreater(abs(float(worst["computed"]) - float(worst["certified"])), 1e-6)

    def test_a_seed_gives_the_same_data_on_one_core_and_without_proofs(self):
        again = self.folder / "again"
        again.mkdir()
        (again / "notes.txt").write_text("mine")
        core = min(os.sched_getaffinity(0))
        result = consched("report", "--out", again, "--effort", "quick", "--seed", 7,
                          preexec_fn=lambda: os.sched_setaffinity(0, [core]))
        self.assertEqual(result.returncode, 0, result.stderr)
        for path in [*self.out.glob("*.json"), *self.out.glob("figures/*")]:
            texts = [re.sub(r'"seconds": .*', "", (root / path.relative_to(self.out)).read_text())
                     for root in (self.out, again)]
            self.assertTrue(texts[0] == texts[1], path.name)
        page = (again / "index.html").read_text()
        self.assertEqual(page.count(">not checked in this run<"), 19 + 3)
        self.assertNotIn(" proved<", page)
        self.assertEqual((again / "notes.txt").read_text(), "mine")

    def test_the_page_loads_nothing_and_its_links_lead_somewhere(self):
        for address in re.findall(r'\b(?:src|srcset|href)="([^"]*)"', self.page):
            self.assertTrue(address.startswith(("data:", "#")) or (self.out / address).is_file(),
                            address)

    def test_in_a_browser(self):
        browser = shutil.which("chromium") or shutil.which("chromium-browser")
        self.assertIsNotNone(browser, "this test needs Chromium on PATH")
        harness = self.folder / "harness.html"
        harness.write_text(HARNESS.replace("PAGE", html.escape(self.page)))
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
                 "--disable-background-networking", "--disable-component-update", "--disable-sync",
                 f"--user-data-dir={self.folder / 'profile'}"]
        flags += ["--no-sandbox"] if os.geteuid() == 0 else []
        dom = subprocess.run([browser, *flags, "--dump-dom", harness.as_uri()], text=True,
                             capture_output=True, check=True, timeout=600).stdout
        phone, desk = json.loads(html.unescape(re.search('<pre id="seen">(.*?)</pre>', dom)[1]))
        for seen, width in [(phone, 400), (desk, 840)]:
            self.assertEqual(seen, {"overflow": 0, "images": [[width, True]] * len(FIGURES),
                                    "scripts": 0, "assumed": HOSTILE, "dangling": [], "sections":
                                    ["Not reproduced", "Verdicts", "Errata", "Precision",
                                     "Experiments"]})


class Refusals(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def assert_refused(self, reason, *words, **options):
        result = consched("report", *words, cwd=self.folder, **options)
        self.assertEqual((result.returncode, result.stdout), (2, ""))
        self.assertRegex(result.stderr, rf"\Aconsched: [^\n]*{reason}[^\n]*\n\Z")
        self.assertFalse((self.folder / "out").exists())

    def test_a_bad_record_of_proofs(self):
        self.assert_refused("No such file", "--out", "out", "--proofs", "missing.json")
        self.assert_refused("Is a directory", "--out", "out", "--proofs", ".")
        for content, reason in [
                (b"", "not JSON"), (b'"\xff"', "not JSON"), (b"[]", '"schema": 1'),
                (b'{"schema": 2, "claims": []}', '"schema": 1'), (b"[" * 9999, "too deeply"),
                (b" " * 2 ** 21, "1 MiB"), (b'{"schema": 1, "claims": [3]}', "entry 1"),
                (b'{"schema": 1, "claims": [{"claim": "a", "theorem": "b"}]}', "assumptions")]:
            with self.subTest(content[:40]):
                (self.folder / "proofs.json").write_bytes(content)
                self.assert_refused(reason, "--out", "out", "--proofs", "proofs.json")

    def test_a_folder_that_cannot_be_made(self):
        (self.folder / "file").write_text("mine")
        self.assert_refused("cannot write to the folder", "--out", "file")
        self.assert_refused("cannot write to the folder", "--out", "file/out")
        self.assert_refused("--out", "--out", "")
        self.assertEqual((self.folder / "file").read_text(), "mine")

    def test_a_missing_gnuplot(self):
        self.assert_refused("gnuplot-nox", "--out", "out", env={"PATH": str(self.folder)})


if __name__ == "__main__":
    unittest.main()
