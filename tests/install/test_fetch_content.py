"""A project gets the library through FetchContent, from a git repository of the working tree."""

import shutil
import tempfile
import unittest
from pathlib import Path

from building import EXPECTED, ROOT, consumer_output, output_of


class FetchContent(unittest.TestCase):
    def test_it_builds_the_library_and_nothing_else(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        origin, build = folder / "origin", folder / "build"
        shutil.copytree(ROOT / "src", origin / "src")
        shutil.copy(ROOT / "CMakeLists.txt", origin)
        # A hook that runs the tests leaves variables that would point git at the real repository.
        git = ["env", "-u", "GIT_DIR", "-u", "GIT_INDEX_FILE", "-u", "GIT_WORK_TREE",
               "GIT_CONFIG_GLOBAL=/dev/null", "git", "-C", origin]
        output_of(*git, "init", "--initial-branch=main")
        output_of(*git, "add", ".")
        output_of(*git, "-c", "user.name=test", "-c", "user.email=", "commit", "-m", "The tree")

        output = consumer_output(build, f"-DREPOSITORY={origin.as_uri()}",
                                 f"-DCMAKE_CXX_COMPILER_LAUNCHER={ROOT / 'tests/install/reuse'}",
                                 "-DCMAKE_DISABLE_FIND_PACKAGE_GTest=ON",
                                 "-DCMAKE_DISABLE_FIND_PACKAGE_CLI11=ON")
        self.assertEqual(output, EXPECTED)

        ours = output_of("ninja", "-C", build, "-t", "commands", "plan").splitlines()
        compiles_plan = [line for line in ours if " -c " in line and "CMakeFiles/plan.dir" in line]
        self.assertEqual(len(compiles_plan), 1)
        self.assertNotRegex(compiles_plan[0], r" -W| -O|layers/(?!public)")
        output_of("cmake", "--install", build, "--prefix", folder / "prefix")
        self.assertFalse((folder / "prefix").exists())


if __name__ == "__main__":
    unittest.main()
