"""The tarball of `./dev package`, unpacked somewhere else."""

import contextlib
import hashlib
import io
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from importlib import import_module
from pathlib import Path
from unittest import mock

from building import BUILD, ROOT, output_of

STORED = ROOT / "tests" / "compatibility" / "5f94bd5" / "stored"


@unittest.skipUnless(shutil.which("dpkg-query"), "licences are looked up with dpkg")
class Tarball(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory())).resolve()
        packed = subprocess.run([sys.executable, "-B", ROOT / "src/cmake/tarball/pack.py", BUILD,
                                 "--out", cls.folder, "--no-sources"], text=True,
                                capture_output=True, check=False)
        if "is from no package" in packed.stderr:
            raise unittest.SkipTest(packed.stderr)
        assert packed.returncode == 0, packed.stderr
        cls.top = cls.folder / "a $folder; é"
        cls.top.mkdir()
        output_of("tar", "-xf", packed.stdout.strip(), "-C", cls.top, "--strip-components=1")
        cls.consched = cls.folder / "link"
        cls.consched.symlink_to(Path(cls.top.name, "bin", "consched"))
        (cls.folder / "times.csv").write_bytes("時間\n3\n5\n7\n".encode("euc_jp"))
        cls.plan = ["plan", "times.csv", "--encoding", "EUC-JP", "--column", "時間"]

    def test_it_needs_nothing_from_the_system(self):
        if not self.may_change_root():
            self.skipTest("this user may not change the root folder")

        def alone(*words):
            return output_of("chroot", self.folder, *words)

        self.assertIn("Consistency     2.4\n", alone("/link", *self.plan))
        if (BUILD / "bin" / "consched-check").exists():
            shutil.copy(STORED / "expected.cert", self.folder)
            self.assertIn("accept", alone(f"/{self.top.name}/bin/consched-check", "expected.cert"))

    @staticmethod
    def may_change_root():
        return shutil.which("chroot") and subprocess.run(
            ["chroot", "/", "true"], stderr=subprocess.DEVNULL, check=False).returncode == 0

    def test_it_loads_only_its_own_files_whatever_the_library_path(self):
        variables = {"PATH": str(self.folder), "LD_DEBUG": "files",
                     "LD_LIBRARY_PATH": "/usr/lib/x86_64-linux-gnu"}
        done = subprocess.run(["link", *self.plan], cwd=self.folder, env=variables, text=True,
                              capture_output=True, check=True)
        self.assertIn("Consistency     2.4\n", done.stdout)
        loaded = [Path(path).resolve() for path in re.findall("calling init: (.*)", done.stderr)]
        self.assertIn("EUC-JP.so", [path.name for path in loaded])
        self.assertEqual([path for path in loaded if not path.is_relative_to(self.top)], [])

    def test_the_programs_of_a_run_get_the_environment_as_it_was(self):
        script = ("import json, os; print(json.dumps([open('/proc/self/environ').read(), "
                  "open(f'/proc/{os.getppid()}/comm').read()]))")
        for variables in ({"BASH_FUNC_module%%": "() { :; }"},
                          {"GCONV_PATH": "/mine", "LD_LIBRARY_PATH": "/also/mine"}):
            subprocess.run([self.consched, "run", "--out", "seen", "--min-budget", "1000",
                            "--final", "0", "--", sys.executable, "-c", script, "{budget}"],
                           cwd=self.folder, env=variables, capture_output=True, check=True)
            environment, parent = json.loads((self.folder / "seen").read_text())
            self.assertEqual(dict(entry.split("=", 1) for entry in environment.split("\0")[:-1]),
                             variables)
            self.assertRegex(parent, "^consched")

    def test_every_library_comes_with_its_terms(self):
        notice = (self.top / "NOTICE").read_text()
        names = [path.name for path in (self.top / "lib").glob("lib*.so*")]
        self.assertIn("libmpfi.so.0", names)
        for name in names:
            package = output_of("dpkg-query", "--search", f"*-linux-gnu/{name}").split(": ")[0]
            source = output_of("dpkg-query", "-W", "-f", "${source:Package}", package)
            self.assertRegex(notice, rf"(?m)^. {re.escape(source)} ")
            self.assertTrue((self.top / "licences" / source).read_text())
        self.assertRegex(notice, r"(?m)^\* gmp .*LGPL-3")
        self.assertRegex(notice, r"(?m)^  boost\S* .*BSL-1.0")
        for terms in (self.top / "licences").iterdir():
            text = terms.read_text() if terms.is_file() else ""
            for name in re.findall(r"common-licenses/(L?GPL-\d(?:\.1)?)\b", text):
                self.assertIn("GENERAL PUBLIC", (self.top / "licences/common" / name).read_text())

    def test_a_copy_of_the_program_says_what_is_wrong(self):
        os.mkdir(self.folder / "elsewhere")
        copy = shutil.copy(self.top / "bin" / "consched", self.folder / "elsewhere")
        with self.assertRaisesRegex(AssertionError, "link to this program"):
            output_of(copy)


class Sources(unittest.TestCase):
    def test_they_are_packed_only_when_every_file_is_whole(self):
        self.enterContext(mock.patch("sys.path", [str(ROOT / "src/cmake/tarball"), *sys.path]))
        pack, origins = import_module("pack"), import_module("origins")
        build = Path(self.enterContext(tempfile.TemporaryDirectory()))
        folder, target = build / "sources" / "a=1", build / "all.tar"
        folder.mkdir(parents=True)
        (folder / "a.dsc").write_text(f" {hashlib.sha256(b'code').hexdigest()} 4 a.tar\n")

        def apt(*words, may_fail=False, **_):
            if not may_fail:
                raise origins.Failure("E: it is gone")

        def packed(content):
            (folder / "a.tar").write_bytes(content)
            with (mock.patch.object(origins, "output_of", apt),
                  contextlib.redirect_stdout(io.StringIO()),
                  contextlib.redirect_stderr(io.StringIO()) as errors):
                pack.pack_sources(build, target, {origins.Package("liba", "a", "1")})
            return errors.getvalue()

        packed(b"code")
        self.assertLessEqual({"all/a=1/a.tar", "all/consched/dev", "all/consched/LICENSE",
                              "all/consched/src/cmake/tarball/launcher.cpp"},
                             set(output_of("tar", "-tf", target).splitlines()))
        self.assertIn("no source of a=1: it is gone", packed(b"cod"))
        self.assertFalse(target.exists())


if __name__ == "__main__":
    unittest.main()
