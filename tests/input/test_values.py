"""The cells of a file: numbers, durations and timestamps."""

import random
import unittest
from datetime import datetime, timedelta, timezone
from fractions import Fraction

from reading import ReadingTest


def column(*cells):
    return "time\n" + "".join(f"{cell}\n" for cell in cells)


class Numbers(ReadingTest):
    def test_exact(self):
        cells = ["0.1", "010", "1e3", "22/7", "+5", "3.549200000000000000e+04", "1e-40", "7.",
                 "0.1000000000000000055511151231257827", "18446744073709551617"]
        self.reads(column(*cells), cells)

    def test_doubles_as_python_prints_them(self):
        draw = random.Random(1)
        cells = [repr(draw.lognormvariate(0, 5)) for _ in range(20000)]
        self.reads(column(*cells), cells)

    def test_missing_times_are_counted(self):
        self.reads(column(3, "NA", "nan", "#N/A", "#n/a", "-", 0, "00:00", "0s", "-0.0"), [3],
                   skipped=9, warning="(5 NA, 4 zero)")
        self.refuses("0\nNA\n", "no positive time", "1 NA, 1 zero")

    def test_bad_times_name_their_line(self):
        for cell in ["-1", "-00:00:01", "-1 days +23:59:59"]:
            self.refuses(column(3, "", cell, 4), "line 4", "negative")
        for cell in ["inf", "0x10", "1e", "1.2.3", "5%", "10²", "1h30", "1s2h", "00:61:00",
                     "1-24:00:00", "2-03", "2+03", "5M", "1/0", "3 months", "P1Y"]:
            self.refuses(column(3, 4, cell, 4), "line 4", cell)
        self.refuses("1\r\n" * 200000 + "oops\r\n1\r\n", "line 200001")

    def test_the_column_decides_the_marks(self):
        self.reads(column("1,234", "2.5"), [1234, "2.5"], warning="'1,234' is read as thousands")
        self.reads(column("1,234", "2,5", "7"), ["1.234", "2.5", 7])
        self.reads(column("1.234", "2,5"), [1234, "2.5"], warning="'1.234' is read as thousands")
        self.reads(column("1.234", "2.500"), ["1.234", "2.5"])
        self.reads(column("1.234", "950"), ["1.234", 950], warning="--decimal comma")
        self.reads(column("1,234,567", "12,34,567.5", "1'000", "2 000", "１２"),
                   [1234567, "1234567.5", 1000, 2000, 12])
        self.reads("k;t\na;1.234.567\nb;1\u202f234,5\nc;1,5E+03\n", [1234567, "1234.5", 1500])
        self.refuses(column("2.5", "3", "2,5"), "line 2", "line 4", "keep to one")
        self.refuses(column("2.5"), "--decimal comma", flags="--decimal comma")

    def test_where_either_mark_fits_it_asks(self):
        for table in ['k,t\na,"1,234"\nb,950\n', "k\tt\na\t1,234\nb\t950\n", column("1,234", 950)]:
            self.refuses(table, "line 2", "'1,234' is ambiguous", "--decimal")
            self.reads(table, [1234, 950], "--decimal", "point")
            self.reads(table, ["1.234", 950], "--decimal", "comma")
        self.refuses("k;t\na;1.234\n", "--decimal")
        self.refuses("t\tload\n1.234\t0,5\n", "--decimal", flags="--column t")
        self.reads("t;load\n1.234;0.5\n", ["1.234"], "--column", "t")

    def test_one_number_or_two_fields(self):
        self.refuses("1,5\n2,25\n", "--decimal comma", "--column")
        self.reads("1,5\n2,25\n", ["1.5", "2.25"], "--decimal", "comma")
        self.reads("1,5\n2,25\n", [5, 25], "--column", "2")
        self.refuses("1,5\n2,25\n", "--delimiter ,", flags="--column 1")
        self.reads("1,5\n2,25\n", [1, 2], "--column", "1", "--delimiter", ",")
        self.reads(column("1,5", "2,25"), ["1.5", "2.25"], warning="one number")
        self.reads("n,t\n1,5\n2,25\n", [5, 25], "--column", "t")
        self.refuses("1 234\n2 500\n", "--decimal", "--column")


class Durations(ReadingTest):
    def test_forms(self):
        forms = {"250ms": "1/4", "1.5 h": 5400, "1h2m5s": 3725, "01:02:03.5": "3723.5",
                 "2-03:00:00": 183600, "2-03:30": 185400, "0 days 01:02:04": 3724, "PT1H2M": 3720,
                 "P1DT0.5S": "86400.5", "1 day, 0:00:07": 86407, "1.00:00:08": 86408,
                 "1+00:00:09": 86409, "1+00:02": 86520,
                 "100:00:00": 360000, "2 Hours, 5 minutes": 7500, "3µs": "3/1000000",
                 "1e3 ns": "1/1000000", "1w 1d": 691200, "1m30s": 90}
        self.reads(column(*forms), forms.values())
        for text, seconds in forms.items():
            self.reads(f"{text}\n{text}\n", [seconds] * 2)

    def test_two_part_clock_times(self):
        table = column("1:00:00", "12:30")
        self.refuses(table, "line 3", "--clock hh:mm", "--clock mm:ss")
        self.reads(table, [3600, 45000], "--clock", "hh:mm")
        self.reads(table, [3600, 750], "--clock", "mm:ss")

    def test_a_unit_for_bare_numbers(self):
        self.reads(column("1.5", 2, 2, "30s"), [90, 120, 120, 30], "--unit", "min")
        self.reads(column(*[250] * 9), ["1/4"] * 9, "--unit", "ms")
        self.reads(column(90, "2m"), [90, 120], warning="line 2: a number without a unit")

    def test_units_in_a_column_of_their_own(self):
        self.reads("value unit\n1.5 h\n30 min\n", [5400, 1800])
        self.refuses("value,unit\n1.5,h\n30,min\n", "--unit-column 2")


class Spans(ReadingTest):
    SPAN = ["--start", "a", "--end", "b"]

    def span(self, start, end, seconds, *flags, **expected):
        self.reads(f"a;b\n{start};{end}\n", [seconds], *self.SPAN, *flags, **expected)

    def test_a_date_that_stands_for_not_set_is_skipped(self):
        ends = ["--start", "s", "--end", "e"]
        now, later = "2024-03-01T09:00:00Z", "2024-03-01T10:00:00Z"
        for unset in ["0001-01-01T00:00:00Z", "1970-01-01T01:00:00+01:00", "9999-12-31T23:59:59Z"]:
            self.reads(f"s,e\n{unset},{now}\n{now},{unset}\n{now},{later}\n", [3600], *ends,
                       skipped=2, warning="2 with a placeholder date")
        self.reads("s,e\n0,1700000000\n0,5\n", [5], *ends, "--unit", "s", skipped=1)
        self.reads("s,e\n1970-01-01T00:00Z,1970-01-01T01:00Z\n", [3600], *ends)
        self.reads("s,e\n1950-01-01T00:00Z,1990-01-01T00:00Z\n", [14610 * 86400], *ends)

    def test_against_datetime(self):
        draw = random.Random(2)
        rows, spans = ["a,b"], []
        for _ in range(500):
            start = datetime(1899, 1, 1, tzinfo=timezone.utc) + timedelta(draw.uniform(0, 80000))
            micro = draw.randrange(1, 10**14)
            ends = [time.astimezone(timezone(timedelta(minutes=15 * draw.randint(-48, 56))))
                    for time in (start, start + timedelta(microseconds=micro))]
            rows.append(",".join(end.isoformat(draw.choice("T ")) for end in ends))
            spans.append(Fraction(micro, 10**6))
        self.reads("\n".join(rows), spans, *self.SPAN)

    def test_forms(self):
        for end in ["2024-03-31T03:30:00+02:00", "2024-03-31 01:30Z", "20240331T013000Z",
                    "2024/03/31 01:30:00 UTC", "31/Mar/2024:03:30:00 +0200",
                    "Sun, 31 Mar 2024 01:30:00 GMT", "Sun Mar 31 01:30:00 UTC 2024",
                    "31.03.2024 01:30 +00", "3/30/2024 8:30 PM -05:00",
                    "2024-03-31 03:30:00 +0200 CEST", "2024-03-31T03:30+02:00[Europe/Paris]"]:
            self.span("2024-03-31T01:30:00+01:00", end, 3600)
        self.span("2024-02-28", "2024-03-01 12:00 AM", 172800, warning="daylight saving")

    def test_what_is_open_is_asked(self):
        dates = ["01/02/2024", "02/02/2024"]
        self.refuses("a;b\n{};{}\n".format(*dates), "--dates", flags="--start a --end b")
        self.span(*dates, 86400, "--dates", "dmy", warning="zone")
        self.span(*dates, 31 * 86400, "--dates", "mdy", warning="zone")
        self.refuses("a;b\n45000.5;45001\n", "--unit", flags="--start a --end b")
        self.span(45000.5, 45001, 43200, "--unit", "d")
        self.span(1700000000000, 1700000001500, "1.5", "--unit", "ms")
        self.span(1700000000000, 1700000001500, 1500, "--unit", "s", warning="Unix times in ms")
        self.span(1700000000, 1700001500, "1.5", "--unit", "ms", warning="Unix times in s")
        self.refuses("a\n2024-01-01 10:00:00\n", "--start and --end")

    def test_bad_rows(self):
        for row, cause in [("2024-01-02;2024-01-01", "before"),
                           ("2024-01-01 00:00;2024-01-02 00:00Z", "only one has a zone"),
                           ("2023-02-29;2023-03-02", "'2023-02-29'"),
                           ("2024-01-01 10:00 EST;2024-01-01 11:00 EDT", "EST")]:
            self.refuses(f"a;b\n{row}\n", "line 2", cause, flags="--start a --end b")
        self.reads("a,b\n1,Unknown\n,2\n3,3\n1,2\n", [1], *self.SPAN, "--unit", "s", skipped=3)


if __name__ == "__main__":
    unittest.main()
