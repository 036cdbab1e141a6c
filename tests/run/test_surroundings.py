"""`consched run` among odd names, stalled readers, terminals, other users and mounts."""

import fcntl
import os
import pty
import shutil
import signal
import subprocess
import termios
import unittest

from running import BLOCK, CONSCHED, LONG, NO_RETRY, PATIENCE, RunTest, shell

ONCE = [*LONG, "--final", "0"]
ALICE, BOB, CAROL, TEAM = 61001, 61002, 61003, 61000


class Names(RunTest):
    def test_a_path_never_becomes_shell_code(self):
        (self.folder / "my").write_text("mine")
        for place, name in [("my dir", "o"), (".", "a;touch MARK"),
                            ("$(touch MARK)", "*'\"\n.sol")]:
            here = self.folder / place
            here.mkdir(exist_ok=True)
            for command in (["sh", "-c", "echo {budget} > {out}"],
                            ["sh", "-c", 'cd /; echo {budget} > "{out}"'],
                            ["sh", "-c", 'echo {budget} >"${0#--output=}"', "--output={out}"]):
                with self.subTest(place=place, command=command):
                    subprocess.run([CONSCHED, "run", "--out", name, *ONCE, "--check", "cat $1",
                                    "--", *command], cwd=here, check=True, capture_output=True)
                    self.assertEqual((here / name).read_text(), "1024\n")
                    (here / name).unlink()
        self.assertEqual((self.folder / "my").read_text(), "mine")
        self.assertEqual(list(self.folder.rglob("MARK")), [])


class Streams(RunTest):
    def test_a_chatty_command_and_a_stalled_reader_do_not_outlast_the_deadline(self):
        for ends in os.pipe, pty.openpty:
            for script, status in ("yes >&2", 1), ("[ $1 = 1024 ] || yes >&2; echo a", 0):
                reader, writer = ends()
                self.addCleanup(os.close, reader)
                self.addCleanup(os.close, writer)
                run = subprocess.run([CONSCHED, "run", "--out", self.out, *LONG, "--format", "json",
                                      "--deadline", "0.5", *shell(script)],
                                     stdout=writer, stderr=writer, timeout=PATIENCE, check=False)
                # A slow machine may not finish the first contract in time.
                self.assertIn(run.returncode, (status, 1))

    def test_a_command_that_touches_the_terminal_is_told_so(self):
        for script in "read a </dev/tty", "stty -echo </dev/tty", "timeout 300 cat /dev/tty":
            outer, inner = pty.openpty()
            self.addCleanup(os.close, outer)
            self.addCleanup(os.close, inner)
            run = self.start(*LONG, *NO_RETRY, *shell(script), stdin=inner, start_new_session=True,
                             preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0))
            run.wait_for("the command was suspended for using the terminal")
            self.assertEqual(run.end(signal.SIGTERM), 1)

    def test_a_suspended_runner_takes_that_for_no_overrun(self):
        # Contracts of 1, 2 and 4 s follow each other. The first takes 3 s, and ends a second late.
        script = f"""if mkdir once; then kill -STOP $PPID; sleep 3; kill -CONT $PPID; echo $1
                     else echo ready >&2; {BLOCK}; fi"""
        run = self.start(*shell(script))
        run.wait_for("ready")
        self.assertEqual(run.end(signal.SIGTERM), 0)
        first, last = self.log()[1], self.log()[-2]
        room = min(last["planned_length"], last["planned_finish"] - last["start"])
        # What else a busy machine has added to the first contract is a true overrun.
        self.assertGreater(last["budget"], room - 0.5 - 5 * (first["end"] - first["start"] - 3))


@unittest.skipUnless(os.geteuid() == 0, "only root can act as other users")
class Users(RunTest):
    def setUp(self):
        super().setUp()
        self.folder.chmod(0o777)
        self.program = shutil.copy(CONSCHED, self.folder)
        self.out.write_text("old\n")
        try:
            os.chown(self.out, ALICE, TEAM)
        except OSError:
            self.skipTest("this system has no other users")

    def act(self, user, groups, *words):
        run = self.launch(list(words), user=user, group=user, extra_groups=groups, umask=0o077)
        run.end()
        return run

    def replace(self, user, groups):
        return self.act(user, groups, self.program, "run", "--out", "out.txt", *ONCE,
                        *shell("touch ran; echo new"))

    def access(self):
        """What each of the users can do to the file, with and without the group."""
        return [self.act(user, groups, "test", right, "out.txt").process.returncode
                for user, groups in [(ALICE, []), (BOB, [TEAM]), (CAROL, []), (CAROL + 1, [TEAM]),
                                     (CAROL + 1, [BOB])] for right in ("-r", "-w")]

    def set_list(self, *words):
        if self.launch(["setfacl", *words]).end() != 0:
            self.skipTest("this file system has no access control lists")

    def test_access_stays_as_it_was_whoever_replaces_the_file(self):
        for entries, user, groups in [(f"g::-,u:{CAROL}:rw", ALICE, [TEAM]),
                                      (f"g::r,u:{CAROL}:rw,m::r", ALICE, []),
                                      ("g::rw", BOB, [TEAM]), (f"g::r,u:{CAROL}:rw", CAROL, []),
                                      ("g::r", 0, [])]:
            with self.subTest(entries):
                self.setUp()
                self.set_list("--set", f"u::rw,o::-,{entries}", "out.txt")
                self.set_list("-d", "-m", f"u:{CAROL + 1}:rw", ".")
                before = self.access()
                run = self.replace(user, groups)
                self.assertEqual(self.out.read_text(), "new\n", run.errors)
                self.assertEqual(self.access(), before)

    def test_another_users_file_in_a_sticky_folder_is_refused_at_once(self):
        self.folder.chmod(0o1777)
        self.out.chmod(0o666)
        run = self.replace(BOB, [TEAM])
        self.assertEqual((run.process.returncode, self.files()), (2, ["consched", "out.txt"]))
        self.assertIn("sticky folder", run.errors)
        self.assertEqual(self.replace(ALICE, []).process.returncode, 0)

    def test_the_lock_decides_on_a_leftover_that_seems_another_users(self):
        first = self.start(*LONG, *shell(f"echo ready >&2; {BLOCK}"))
        first.wait_for("ready")
        [leftover] = self.folder.glob(".consched-*")
        os.chown(leftover, BOB, BOB)
        self.assertIn("another run (process", self.refusal("--out", "out.txt", *shell("echo")))
        first.kill_everything()
        first.end()
        self.assertTrue(leftover.exists())
        self.summary(*ONCE, *shell("echo new"))
        self.assertEqual(self.files(), ["consched", "log", "out.txt"])


class Mounts(RunTest):
    def mounted(self, mount, script):
        private = ["unshare", "--map-root-user", "--mount", "sh", "-c"]
        if self.launch([*private, mount]).end() != 0:
            self.skipTest("this system does not allow mounts of one's own")
        return self.launch([*private, f"{mount} && {script}", CONSCHED])

    def test_a_mount_point_is_refused_at_once(self):
        self.out.write_text("old")
        (self.folder / "best").mkdir()
        for name in "out.txt", "best/":
            run = self.mounted(f"mount --bind {name} {name}",
                               f'"$0" run --out {name} -- touch ran {{budget}} {{out}}')
            self.assertEqual((run.end(), self.files()), (2, ["best", "out.txt"]))
            self.assertIn("is a mount point", run.errors)

    def test_a_folder_is_known_again_where_there_are_no_attributes(self):
        (self.folder / "disk").mkdir()
        once = '"$0" run --out disk/best/ --final 0 -- sh -c "echo {budget} >{out}/model"'
        run = self.mounted("mount -t ramfs none disk", f"{once} && {once} && ls -A disk/best")
        self.assertEqual(run.end(), 0, run.errors)
        self.assertTrue(run.output.endswith(".consched\nmodel\n"), run.output)


if __name__ == "__main__":
    unittest.main()
