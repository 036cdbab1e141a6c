"""Lists, NumPy arrays and pandas columns are read as the rows of a file are."""

import array
import datetime
import io
import math
import tempfile
import unittest
import warnings
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import consched
import numpy
import pandas


def mean(times, **options):
    return consched.plan(times, **options).advice.mean.exact


class Arrays(unittest.TestCase):
    def test_every_kind_of_column(self):
        times = [3, 5, 7]
        for column in [
            times,
            tuple(times),
            set(times),
            range(3, 8, 2),
            iter(times),
            array.array("i", times),
            [3.0, Fraction(5), Decimal(7)],
            ["3", "5", numpy.int8(7)],
            consched.Times(times),
            *(
                numpy.array(times, kind)
                for kind in ("f8", "f4", "f2", ">f8", "g", "i8", "u1", "O", "U")
            ),
            numpy.arange(9.0)[7:2:-2],
            pandas.DataFrame({"t": times}),
            numpy.array([times, times]).T[:, 0],
            *(
                pandas.Series(times, [9, 8, 7], kind)
                for kind in ("f8", "Int64", "Float32", "category")
            ),
        ]:
            with self.subTest(column):
                self.assertEqual(consched.plan(column).consistency.exact, Fraction(12, 5))

    def test_a_float_is_its_shortest_decimal(self):
        for value in 0.1, 0.1 + 0.2, 1e23, 5e-324, 1.7976931348623157e308, 2.0**-44, 100.0:
            self.assertEqual(mean([value]), Fraction(repr(value)))
        for column in (
            numpy.array([0.1], "f4"),
            [numpy.float32(0.1)],
            pandas.Series([0.1], dtype="Float32"),
        ):
            self.assertEqual(mean(column), Fraction(1, 10))

    def test_large_integers_stay_exact(self):
        for column in (
            [2**53 + 1],
            numpy.array([2**63 - 1]),
            numpy.array([2**64 - 1], "u8"),
            [10**30],
            pandas.Series([2**53 + 1], dtype="Int64"),
        ):
            self.assertEqual(mean(column), int(column[0]))

    def test_durations_become_seconds(self):
        for column in [
            numpy.array([1, 2], "m8[m]"),
            numpy.array([6, 12], "m8[10s]"),
            ["1min", "0:02:00"],
            pandas.to_timedelta(pandas.Series([60, 120]), unit="s"),
            [datetime.timedelta(minutes=1), numpy.timedelta64(2, "m")],
        ]:
            self.assertEqual(mean(column), 90)
        self.assertEqual(mean([0.5, 1.5], unit="h"), 3600)

    def test_no_time(self):
        for column in [
            [3, math.nan, 0],
            [3, None, Decimal("NaN")],
            numpy.array([3, -0.0, math.nan]),
            pandas.Series([3, None, 0], dtype="Int64"),
            numpy.array([3, "NaT", 0], "m8[s]"),
            numpy.ma.array([3, 4, 5], mask=[0, 1, 1]),
            [3, numpy.timedelta64("NaT"), pandas.NaT],
        ]:
            with self.subTest(column), self.assertWarnsRegex(consched.AdviceWarning, "2 skipped"):
                advice = consched.plan(column).advice
                self.assertEqual((advice.mean.exact, advice.used, advice.skipped), (3, 1, 2))

    def test_weights_and_events(self):
        self.assertEqual(mean([1, 5], weights=[0.3, 0.1]), 2)
        # Kaplan and Meier give 1 a third, and 9 the rest.
        self.assertEqual(mean([1, 5, 9], event=[True, False, True]), Fraction(19, 3))
        self.assertEqual(consched.distance("points(1)", [1, 5], weights=[3, 1]).emd.exact, 1)

    def test_many_rows_agree_with_their_file(self):
        random = numpy.random.default_rng(1)
        count = 200_000
        frame = pandas.DataFrame(
            {
                "t": random.lognormal(5, 1, count),
                "w": random.integers(0, 4, count),
                "lost": random.integers(0, 2, count),
            }
        )
        frame.loc[::1000, "t"] = math.nan
        with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            log = Path(folder, "log.csv")
            frame.to_csv(log, index=False)
            for ours, theirs in [
                ({}, {}),
                (
                    {"weights": frame.w, "event": frame.lost == 1},
                    {"weights": "w", "event": "lost=1"},
                ),
            ]:
                a, b = consched.plan(frame.t, **ours), consched.plan(log, column="t", **theirs)
                self.assertEqual((a.consistency, a.contracts), (b.consistency, b.contracts))
                self.assertEqual({**a.advice, "column": "t"}, dict(b.advice))

    def test_bad_columns(self):
        late = numpy.ones(200_000)
        late[[70_000, 199_999]] = -1
        for column, options, cause in [
            ([], {}, "no positive time"),
            ([math.nan], {}, "no positive time"),
            ([1, -2], {}, "index 1: a time must be positive"),
            (late, {}, "index 70000"),
            ([math.inf], {}, "finite"),
            ([1, "x"], {}, "index 1: 'x'"),
            ([[1, 2]], {}, "got list"),
            ([1j], {}, "got complex"),
            (numpy.ones((2, 2)), {}, "shape"),
            ({1: 2}, {}, "got dict"),
            (pandas.DataFrame({"a": [1], "b": [2]}), {}, "one column"),
            (numpy.array(["2024-01-01"], "M8[D]"), {}, "dates"),
            (numpy.array([1], "m8[Y]"), {}, "unit"),
            ([1, 2], {"weights": [1]}, "2 times but 1 weights"),
            ([1], {"weights": [-1]}, "negative"),
            ([1], {"weights": [math.nan]}, "no weight"),
            ([1], {"event": [2]}, "but is 2"),
            ([1], {"event": [0]}, "no interruption"),
            ([1], {"unit": "year"}, "none of"),
        ]:
            with self.subTest(cause), self.assertRaisesRegex(consched.InputError, cause):
                consched.plan(column, **options)
        self.assertRaisesRegex(
            consched.InputError, "Times", consched.distance, [1], [2], weights=[1]
        )

    def test_pandas_reads_a_sweep(self):
        with self.assertWarns(consched.AdviceWarning):
            text = consched.sweep("y=1/x", x=numpy.linspace(0, 1, 3)).to_csv()
        frame = pandas.read_csv(io.StringIO(text))
        self.assertEqual(set(frame.dtypes), {numpy.dtype("f8")})
        self.assertEqual(list(frame.y_upper.fillna(-1)), [-1, 2, 1])


if __name__ == "__main__":
    unittest.main()
