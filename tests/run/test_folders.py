"""`consched run --out FOLDER/`. The kills are in test_resume.py."""

import os
import resource
import shutil
import signal
import unittest

from running import BLOCK, CONSCHED, LONG, NO_RETRY, RunTest, shell

FILL = 'test -z "$(ls -A $2)" && mkdir $2/sub && echo $1 | tee $2/model >$2/sub/from-$1'


class Folders(RunTest):
    def setUp(self):
        super().setUp()
        self.out = self.folder / "best"

    def words(self, script, *options):
        return ["--out", "best/", "--log", "log", *LONG, *options,
                *shell(script, "{budget}", "{out}")]

    def train(self, script, *options, status=0, **more):
        run = self.launch([CONSCHED, "run", *self.words(script, *options)], **more)
        self.assertEqual(run.end(), status, run.errors)

    def content(self):
        return {str(path.relative_to(self.out)): path.read_text()
                for path in self.out.rglob("*") if path.is_file()}

    def test_each_result_replaces_the_last_whole(self):
        self.out.mkdir(0o750)
        for _ in range(2):
            self.train(FILL)
            self.assertEqual(self.content(), {"model": "8192\n", "sub/from-8192": "8192\n"})
            self.assertEqual(self.files(), ["best", "log"])
            self.assertEqual(self.out.stat().st_mode & 0o777, 0o750)

    def test_a_check_and_a_score_get_folders(self):
        self.train(FILL, "--check", '[ $# = 1 ] || [ -d "$2/sub" ]', "--score", 'cat "$1/model"',
                   "--lower-is-better")
        self.assertEqual(self.content()["model"], "1024\n")

    def test_an_empty_or_missing_folder_is_no_result(self):
        for script in [":", "mkdir $2/sub", "rmdir $2", "rmdir $2; echo a >$2",
                       "rmdir $2; ln -s $PWD $2"]:
            self.train(script, *NO_RETRY, status=1)
            self.assertIn("no file in the folder", self.contracts("reason")[-1])
            self.assertEqual(self.files(), ["log"])

    def test_links_do_not_tie_the_result_to_the_draft_or_the_programs_files(self):
        self.train("echo $1 >work; ln work $2/model; ln -s $2/model $2/latest; test $1 = 1024",
                   *NO_RETRY)
        self.assertEqual(self.content(), {"model": "1024\n", "latest": "1024\n"})

    def test_a_file_that_a_size_limit_cut_short_is_noticed(self):
        self.train("yes | head -c $(($1 * 60)) >$2/model; exit 0", *NO_RETRY, preexec_fn=lambda:
                   resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000)))
        self.assertEqual(len(self.content()["model"]), 1024 * 60)

    def test_a_folder_with_the_users_files_is_refused(self):
        for stored, name in (False, "notes"), (True, "notes"), (True, "sub/.x"), (True, "model"):
            self.setUp()
            self.train(FILL) if stored else self.out.mkdir()
            (self.out / name).write_text("mine\n")
            before = self.content()
            for resume in [], ["--resume"]:
                self.assertIn("move them away", self.refusal(*self.words(FILL, *resume)))
            self.assertEqual(self.content(), before)

    def test_a_file_that_is_added_during_the_run_stays(self):
        self.train(f"[ $1 = 2048 ] && echo mine >best/notes; [ $1 = 4096 ] && mv best/notes .; "
                   f"{FILL}", *NO_RETRY)
        self.assertEqual(self.contracts("outcome")[:3], ["finished", "failed", "finished"])
        self.assertEqual((self.folder / "notes").read_text(), "mine\n")

    def test_a_copy_without_attributes_and_dates_is_resumed_by_its_log(self):
        script = f"[ $1 -le $(cat limit) ] || {{ echo ready >&2; {BLOCK}; }}; {FILL}"
        for limit in 1024, 2048:
            (self.folder / "limit").write_text(str(limit))
            run = self.launch([CONSCHED, "run", *self.words(script, "--resume")])
            run.wait_for("ready")
            self.assertEqual((run.end(signal.SIGTERM), self.content()["model"]), (0, f"{limit}\n"))
            os.rename(self.out, self.folder / "old")
            self.assertEqual(self.launch(["cp", "-r", "old", "best"]).end(), 0)
            shutil.rmtree(self.folder / "old")
        self.assertEqual(self.contracts("budget"), [1024, 2048, 2048, 4096])

    def test_what_cannot_be_a_result(self):
        (self.folder / "file").write_text("a")
        self.out.mkdir()
        fill = shell(FILL, "{budget}", "{out}")
        for words, cause in [(["best/", *shell("echo")], "needs {out}"),
                             (["best", *fill], "end the name with /"),
                             (["file/", *fill], "Not a directory"),
                             (["./", *fill], "the current folder"),
                             (["../", *fill], "the current folder"),
                             (["best/", "--log", "best/log", *fill], "replace the log")]:
            self.assertIn(cause, self.refusal("--out", *words))
        self.assertEqual(self.files(), ["best", "file"])


if __name__ == "__main__":
    unittest.main()
