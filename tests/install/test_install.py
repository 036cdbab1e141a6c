"""An install that has been moved, and the Debian package, away from the checkout."""

import json
import re
import shutil
import tempfile
import unittest
from pathlib import Path

from building import BUILD, CONSUMER, EXPECTED, ROOT, consumer_output, output_of


class MovedInstall(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.prefix = cls.folder / "moved here"
        output_of("cmake", "--install", BUILD, "--prefix", cls.folder / "first")
        (cls.folder / "first").rename(cls.prefix)

    def consched(self, *words):
        return output_of(self.prefix / "bin" / "consched", *words, cwd=self.folder)

    def test_a_consumer_finds_the_package_and_checks_its_version(self):
        build, version = self.folder / "consumer", self.consched("--version").split()[1]
        self.assertEqual(consumer_output(build, f"-DCMAKE_PREFIX_PATH={self.prefix}",
                                         f"-DWANTED_VERSION={version}"), EXPECTED)
        self.assertIn(str(self.prefix), output_of("ldd", build / "plan"))
        self.assertEqual(consumer_output(build, "-DWANTED_VERSION=0.1"), EXPECTED)
        with self.assertRaisesRegex(AssertionError, "requested version"):
            consumer_output(build, "-DWANTED_VERSION=99")

    def test_the_manual_shows_that_consumer(self):
        manual = (ROOT / "docs" / "library.md").read_text()
        self.assertIn((CONSUMER / "plan.cpp").read_text(), manual)
        self.assertIn(EXPECTED, manual)

    def test_everything_is_there(self):
        for pattern in ["include/consched/consched.hpp", "share/man/man1/consched.1",
                        "share/bash-completion/completions/consched", "share/zsh/*/_consched",
                        "share/fish/*/consched.fish", "share/doc/consched/docs/run.md",
                        "share/doc/consched/copyright",
                        "share/doc/consched/proofs-check/theory/Statements.v"]:
            self.assertTrue(list(self.prefix.glob(pattern)), pattern)
        self.assertEqual((self.prefix / "share/doc/consched/proofs.json").exists(),
                         (BUILD / "proofs.json").exists())

    def test_the_links_of_the_manual_lead_somewhere(self):
        links = [page.parent / target for page in self.prefix.rglob("*.md")
                 for target in re.findall(r"\]\(([\w./-]+)[)#]", page.read_text())]
        self.assertGreater(len(links), 50)
        self.assertEqual([link for link in links if not link.exists()], [])

    def test_no_file_points_back_to_where_it_came_from(self):
        for path in self.prefix.rglob("*"):
            # Debugging information would name the sources, and so may an assertion.
            if path.is_file() and not path.read_bytes().startswith(b"\x7fELF"):
                for origin in f"{self.folder}/first", f"{ROOT}/src/", f"{BUILD}/layers":
                    self.assertNotIn(origin.encode(), path.read_bytes(), path)
            elif path.is_file():
                self.assertNotRegex(output_of("readelf", "-d", path), "RPATH|RUNPATH")

    def test_the_library_exports_only_its_public_interface(self):
        library = next(self.prefix.rglob("libconsched.so"))
        symbols = output_of("nm", "--dynamic", "--defined-only", "--demangle", library).splitlines()
        self.assertGreater(len(symbols), 10)
        for symbol in symbols:
            self.assertRegex(symbol, r"^\w+ \w (\D+ for )?consched::v1::")

    def test_the_command_plans(self):
        (self.folder / "times.csv").write_text("seconds\n3\n5\n7\n")
        plan = json.loads(self.consched("plan", "times.csv", "--format", "json"))
        self.assertEqual(plan["consistency"]["exact"], "12/5")

    def test_the_command_verifies(self):
        result = json.loads(self.consched("verify", "multi-bound", "--effort", "quick", "--format",
                                          "json"))
        self.assertEqual([(claim["id"], claim["status"]) for claim in result["claims"]],
                         [("multi-bound", "holds")])

    def test_the_command_reports(self):
        self.consched("report", "--out", "report", "--effort", "quick")
        self.assertIn("<svg", next((self.folder / "report" / "figures").glob("*.svg")).read_text())
        self.assertIn("</html>", (self.folder / "report" / "index.html").read_text())


@unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "this is not Debian")
class DebianPackage(unittest.TestCase):
    def test_it_works_and_depends_on_the_owner_of_every_library_that_it_loads(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        output_of("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", folder)
        [package] = folder.glob("consched_*.deb")
        output_of("dpkg-deb", "--extract", package, folder / "root")
        usr = folder / "root" / "usr"
        self.assertIn("2.4", output_of(usr / "bin" / "consched", "plan", "points(3,5,7)"))
        self.assertTrue((usr / "share" / "man" / "man1" / "consched.1.gz").exists())

        depends = output_of("dpkg-deb", "--field", package, "Depends")
        declared = {entry.split()[0] for entry in depends.split(",")}
        needed = {name for binary in [*usr.glob("bin/*"), next(usr.rglob("libconsched.so"))]
                  for name in re.findall(r"NEEDED.*\[(.*)\]", output_of("readelf", "-d", binary))}
        self.assertIn("gnuplot-nox", declared)
        self.assertIn("libmpfi.so.0", needed)
        owners = output_of("dpkg-query", "--search", *(f"*/{name}" for name in needed)).splitlines()
        for name in needed:
            self.assertTrue(declared & {line.split(":")[0] for line in owners
                                        if line.endswith(f"/{name}")}, f"{name}: {depends}")


if __name__ == "__main__":
    unittest.main()
