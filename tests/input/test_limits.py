"""Each limit lets through what is below it, and refuses what is past it within 2 GB."""

import bz2
import gzip
import io
import lzma
import random
import resource
import struct
import unittest
import zipfile
from fractions import Fraction

from reading import ReadingTest


def cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))


class Limits(ReadingTest):
    def command(self, *words, **options):
        return super().command(*words, preexec_fn=cap_memory, **options)

    def test_digits_and_exponents(self):
        self.assert_advice("points(1e2000, 1e-2000)", [10**2000, Fraction(1, 10**2000)])
        self.assertEqual(self.command("plan", f"points({'7' * 5000})").returncode, 0)
        for number, cause in [("1e999999999", "exponent"), ("1e-2001", "exponent"),
                              ("1e" + "9" * 40, "exponent"), ("7" * 5001, "digits"),
                              ("1e999999999s", "exponent")]:
            self.assert_refusal(["plan", f"points({number})"], cause, "limit")
            self.refuses(f"{number}\n3\n", "line 1", cause, "limit")
            self.refuses(f'["{number}"]', cause, "limit")

    def test_nesting(self):
        self.assert_advice("mix(1:" * 100 + "points(3)" + ")" * 100, [3])
        self.refuses("mix(1:" * 10**6, "nested", "100")
        self.reads('{"a":' * 99 + "[3]" + "}" * 99, [3])
        self.refuses("[" * 10**6, "nested", "100")
        for start, end in ('[{"t": 3, "x": ', "}]"), ('{"t": 3}\n{"t": 3, "x": [', "]}"):
            self.assertEqual(self.command(
                "plan", self.file(start + "[" * 98 + "]" * 98 + end)).returncode, 0)
            self.refuses(start + "[" * 99 + "]" * 99 + end, "nested", "100")
        self.refuses("[" * 101 + "3" + "]" * 101, "nested", "100")

    def test_json_paths(self):
        for shape, beside in [('[{"t": 3, "%s": "x"}]', 0), ('[{"t": 3, "a": {"%s": "x"}}]', 2),
                              ('{"t": [3], "%s": "x"}', 0), ('[{"t": 3, "a": [{"%s": "x"}]}]', 2)]:
            self.reads(shape % ("k" * (4096 - beside)), [3])
            self.refuses(shape % ("k" * (4097 - beside)), "path", "4096 bytes")

    def test_expressions(self):
        self.refuses("points(" + "1," * 2**23 + "1)", "16 MiB")
        self.refuses("points(" + "1," * 5000000 + "1)", "5000000")
        self.refuses("mix(" + "1:uniform(1,2)," * 1001 + "1:points(1))", "1000")

    def test_line_length(self):
        self.reads("t,note\n3," + "x" * (2**20 - 2) + "\n", [3])
        self.refuses("t,note\n" + "3,x\n" * 999 + "3," + "x" * 2**20 + "\n", "line 1001", "1 MiB")
        self.refuses('t,note\n3,"' + "xxxxxxx\n" * 2**18, "line 2", "1 MiB")
        self.refuses('[{"t": 3, "note": "' + "x" * 2**21 + '"}]', "1 MiB")

    def test_an_endless_line(self):
        self.assert_refusal(["plan", "/dev/zero"], "line 1", "1 MiB")

    def test_columns(self):
        self.reads("3s" + ",x" * 19999 + "\n", [3])
        self.refuses("3" + ",x" * 20000 + "\n", "more columns", "20000")
        self.refuses("[[3" + ",1" * 20000 + "]]", "more columns", "20000")

    def test_a_hopeless_file_is_refused_before_its_rows_are_read(self):
        # Reading would stop at the bad row first.
        for start, row, bad, end in (b"", b"3\n", b"x\n", b""), (b"[", b"3,", b"-1,", b"3]"):
            with open(self.folder / "huge", "wb") as huge:
                huge.writelines([start, row * 3000, bad, *[row * 10**6] * 150, end])
            self.assert_refusal(["plan", "huge"], "more rows than the limit of 150000000")

    def test_unpacked_size(self):
        # Each states its size, and is refused before the rest of it is looked at.
        rows = random.Random(1).randbytes(2**21)
        self.refuses(gzip.compress(rows, 1)[:-4] + struct.pack("<I", 2**30 + 1), "1024 MiB")
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("a.csv", "3\n" * 1234)
        self.refuses(packed.getvalue().replace(struct.pack("<I", 2468), struct.pack("<I", 2**31)),
                     "1024 MiB")
        for pack in gzip.compress, lzma.compress:
            self.refuses(pack(b"3\n" * 2**19) * 5000, "at a rate", "1024 MiB")
        self.refuses(bz2.compress(b"7" * 2**20) * 2000, "line 1", "1 MiB")

    def test_options(self):
        for flags, cause in [("--portfolio 100001", "100000"), ("--portfolio 1e999999999", "limit"),
                             ("--digits 1001", "1000"), ("--epsilon 1e-2000", "1e-5"),
                             ("--gap 1e-31", "1e-30")]:
            self.assert_refusal(["plan", "normal(500,25)", *flags.split()], cause)


if __name__ == "__main__":
    unittest.main()
