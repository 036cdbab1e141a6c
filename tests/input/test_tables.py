"""Text tables as people save them: encodings, dialects, headers, and the choice of a column."""

import unittest

from reading import UNNAMED, ReadingTest

TABLE = "name,time\na,3\nb,5.5\n"
TIMES = [3, "5.5"]


class Bytes(ReadingTest):
    def test_unicode_encodings_and_line_ends(self):
        for encoding in ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]:
            self.reads(TABLE.encode(encoding), TIMES)
        for end in ["\r\n", "\r", "\r\r\n"]:
            self.reads(TABLE.replace("\n", end), TIMES)
        self.reads("3\r\n5.5\r7\n9", [3, "5.5", 7, 9])

    def test_code_pages(self):
        for encoding, name, value in [("cp1252", "Durée", "été"), ("cp1251", "Время", "да"),
                                      ("cp932", "時間", "完了"), ("cp1255", "זמן", "כן")]:
            table = f"n;{name};k\n1;3;{value}\n2;4;x\n3;5.5;{value}\n".encode(encoding)
            self.reads(table, TIMES, "--column", name.upper(), "--where", f"k={value}")
        self.reads("t\n250 µs\n1\u00a0000,5 s\n".encode("cp1252"), ["1/4000", "1000.5"])

    def test_a_code_page_that_hides_the_delimiter(self):
        table = "name|time\na|3\nポ|5.5\nb|3\n".encode("cp932")
        self.refuses(table, "line 3", "--encoding")
        self.reads(table, [3, 3, "5.5"], "--encoding", "cp932")
        self.refuses(b"3\n\xff\n", "line 2", "not valid", flags="--encoding utf-8")

    def test_standard_input(self):
        self.assert_advice("-", TIMES, input=TABLE)
        self.assert_refusal(["plan", "-"], "standard input: is empty", input="")
        with open(self.folder / self.file("7\n" + "3\n" * 40000), "rb", buffering=0) as stream:
            stream.read(2)
            self.assert_advice("-", {3: 40000}, stdin=stream)

    def test_other_containers_are_explained(self):
        for content, remedy in [(b"\4\x22\x4d\x18", "lz4 -dc"),
                                (b"\xd0\xcf\x11\xe0" + bytes(40), ".xls"), (b"PAR1\x15", "Parquet"),
                                (bytes(range(256)), "binary"), (b"<html><td>3", "HTML"),
                                (b"", "is empty"), (b"\xef\xbb\xbf \n", "is empty")]:
            self.refuses(content, remedy)


class Dialects(ReadingTest):
    def test_delimiters(self):
        for delimiter in [";", "\t", "|", ", ", " ", "    ", " | "]:
            self.reads(TABLE.replace(",", delimiter), TIMES)
        self.reads("name:time\na:3\nb:5.5\n", TIMES, "--delimiter", ":")
        self.reads("sep=;\nname, first;time\na, 1;3\nb, 2;5.5\n", TIMES)
        self.reads("name,time,tags\na,3,x;1\nb,5.5,y;2\n", TIMES)

    def test_quotes(self):
        self.reads('name,time\n"a, ""b""\n# 7,9\n\nc",3\n5" disk,"5.5"\n', TIMES)
        self.reads('"time"\n"3"\n""\n"5.5"\n', TIMES, skipped=1)

    def test_a_stray_quote_swallows_no_rows(self):
        self.refuses('name,time\na,1\n"b,2\nc,3\n"d",4\n', "line 3", "quote")
        self.refuses('name,time\na,1\n"b,2\nc,3\n', "line 3", "quote")

    def test_aligned_columns(self):
        self.reads("job name   run time\nfirst one  1.5 h\nsecond     30 min\n", [5400, 1800])
        self.reads("name\t\ttime\na\t\t3\nmuch_longer\t5.5\nb\t\t3\nanother_one\t3\n",
                   [3, 3, 3, "5.5"])
        self.reads("a 2024-05-01 10:00:00 0 days 00:00:03\n", [3], "--column", "3")
        self.reads("a  3,25\nb  5,5\n", ["3.25", "5.5"], warning=UNNAMED)
        self.refuses("run 3,25\nrun 5,5\n", "--delimiter")
        self.refuses("a 3 x\nb 4 y\nc d 5 z\n", "line 3 has 4 fields", flags="--column 2")

    def test_aligned_columns_with_empty_cells(self):
        table = ("JobID  Partition      State    Elapsed\n"
                 "------ --------- ---------- ----------\n"
                 "17          long  COMPLETED   00:00:03\n"
                 "19               KILLED BY7 1-00:00:00\n"
                 "18         short  COMPLETED   00:00:05\n")
        self.reads(table, [3, 86400, 5], "--column", "elapsed")
        self.reads(table, [86400], "--column", "4", "--where", "State=KILLED BY7")

    def test_drawn_tables(self):
        self.reads("```\n| name | time |\n|:-----|-----:|\n| a | 3 |\n| b | 5.5 |\n```\n", TIMES,
                   "--column", "2")
        self.reads(" name | time\n------+------\n a    |    3\n b    |  5.5\n(2 rows)\n", TIMES)

    def test_blank_rows_and_trailing_separators(self):
        self.reads("\nname,time,\n\na,3,\n,,\n  \nb,5.5,\n,,\n\x1a", TIMES)
        self.reads("3,\n5.5,\n", TIMES)
        self.reads("name,time\na,3,\nb,5.5,\n", TIMES)

    def test_an_empty_field_does_not_turn_the_delimiter_into_a_decimal_comma(self):
        self.refuses("job,t\n17,\n23,\n", "--column")
        self.refuses("job,t\n17,\n23,\n", "no positive time", "2 empty", flags="--column t")
        self.reads("job,t\n,17\n,23\n", [17, 23], "--column", "t")
        self.refuses(",17\n,23\n", "one number or separate fields")
        self.reads(",17\n,23\n", ["0.17", "0.23"], "--decimal", "comma")
        self.reads("3,\n5,\n", [3, 5])

    def test_rows_of_the_wrong_width(self):
        self.refuses("name,time\na,3\nb,1,234\nc,4\n", "line 3 has 3 fields")
        self.refuses("name,time\na,1,5\nb,2,5\n", "line 2 has 3 fields", flags="--column 2")
        self.refuses("name,time\na,3\nb\nc,4\n", "line 3 has 1 field ")
        self.reads("time,note\n3,a\n5.5\n3,b\n", [3, 3, "5.5"], warning="line 3 has 1 field ")


class Surroundings(ReadingTest):
    def test_titles(self):
        for title in ["Jobs\n", "Jobs,\n,\n", "Jobs of May, as exported\n\n", "Rows:,2\n\n"]:
            self.reads(title + TABLE, TIMES, warning="line 1 is not read")
        self.reads("Interruptions\nduration\n3\n5.5\n", TIMES, warning="line 1 is not read")
        self.reads("Report\nMade 2024-01-01 by us\nt\n3\n5.5\n", TIMES, warning="lines 1 to 2")
        self.reads("Made,2026-01-01\n\n" + TABLE, TIMES, warning="line 1 is not read")
        self.reads("Report,,\nRows,2,\nk,time,ok\na,3,x\nb,5.5,y\n", TIMES, warning="lines 1 to 2")
        self.refuses("rows,2\n" + TABLE, "line 2", "--skip-lines")
        self.reads("rows,2\n" + TABLE, TIMES, "--skip-lines", "1")
        self.reads("rows,2\n" + TABLE, TIMES, "--column", "time", warning="line 1 is not read")

    def test_a_damaged_first_row_is_not_a_header(self):
        self.refuses("time\noops\n3\n", "line 2", "'oops'")
        self.refuses("name,time\na,timeout\nb,3\n", "line 2", "'timeout'")
        for first in ["12x", "inf", "#DIV/0!", "~5"]:
            self.refuses(f"{first}\n3\n4\n", "line 1", first)
        self.refuses("time\n(5)\n3\n", "line 2", "'(5)'")
        self.refuses("3\n4\n\noops\n5\n", "line 4")

    def test_comments(self):
        self.reads('# "3\n# w time\n1 3  # first\n#\n2 5.5\n', TIMES, "--column", "time")
        self.reads("name,time\na,3\n#b,4\nc,5.5\n", TIMES, skipped=1, warning="1 commented out")
        self.reads("job,time\n#17,3\n#18,5.5\n", TIMES)

    def test_units_and_repeated_headers(self):
        self.reads("name,time\n,(ms)\na,3\nb,5.5\n", TIMES, warning="--unit")
        self.reads(TABLE + "\ufeff" + TABLE, TIMES * 2, skipped=1, warning="1 repeated header")
        self.reads("0,1\n7,3\n", [1, 3], "--column", "2", warning="--skip-lines 1")

    def test_totals(self):
        self.reads(TABLE + "\nTotal,8.5\nAverage,4.25\n", TIMES, skipped=2, warning="'Total,8.5'")
        self.reads("3\n5.5\nTotal: 8.5\n", TIMES, skipped=1, warning="summary")
        self.reads("time,name\n3,a\n5.5,b\n8.5,Total\n", TIMES, skipped=1, warning="summary")
        self.reads(TABLE + "Mean,4.25\nMin,3\nMax,5.5\n", TIMES, skipped=3, warning="'Min,3'")
        self.reads(TABLE + "Max,7\n", [*TIMES, 7])
        self.reads(TABLE + "Total,7\n", [*TIMES, 7], "--totals", "keep")
        self.reads("kernel,time\nsum,3\nmax,4\nsum,5\n", [3, 4, 5])

    def test_a_total_between_the_rows_is_asked_about_however_far_down(self):
        for label in ["Subtotal", "SUB-TOTAL:", "East Total", "Total for May", '"Grand total"']:
            for rows in [2, 70000]:
                table = "k,t\n" + "a,3\n" * rows + f"{label},9\nb,4\n"
                self.refuses(table, f"line {rows + 2}", "--totals skip")
                self.reads(table, {3: rows, 4: 1}, "--totals", "skip", skipped=1)
                self.reads(table, {3: rows, 4: 1, 9: 1}, "--totals", "keep")

    def test_a_total_that_no_known_label_shows_is_doubted(self):
        for label in "", "Totaal", "合計":
            table = f"k,t\na,3\nb,5\nc,7\n{label},15\n"
            self.reads(table, [3, 5, 7, 15], warning="sum of all the others")
            self.reads(table, [3, 5, 7, 15], "--totals", "keep")
        self.reads("100\n33.33\n33.33\n33.33\n", {100: 1, "33.33": 3}, warning="sum of all")
        self.reads("3\n5\n7\n15.1\n", [3, 5, 7, "15.1"])
        self.reads("3\n5\n8\n", [3, 5, 8])
        self.reads("t,n\n3,5\n15,1\n", {3: 5, 15: 1}, "--column", "t", "--weights", "n")

    def test_what_only_resembles_a_total_is_data(self):
        self.reads("k,t\ntotal_cpu,3\ntotally,4\nsubtotaller,5\nb,6\n", [3, 4, 5, 6])
        self.reads("k,t,note\na,3,two in total\nb,4,x\n", [3, 4])
        self.reads("k,t\ntotal,3\ntotal,4\n", [3, 4])
        self.reads("k,t\nparse,1\ntotal,3\nparse,2\ntotal,4\n", [3, 4], "--where", "k=total")

    def test_a_column_of_units_is_applied_or_must_not_change(self):
        for table in ["t,u\n3,s\n5,h\n", "unit,k,t\ns,a,3\nh,b,5\n",
                      '[{"t": 3, "k": "a", "time_unit": "s"}, {"t": 5, "time_unit": "h"}]']:
            column = {"t": "2", "u": "1", "[": "3"}[table[0]]
            self.refuses(table, "from 's' to 'h'", f"--unit-column {column}")
            self.reads(table, [3, 18000], "--unit-column", column)
            self.reads(table, [180, 300], "--unit", "min")
        self.refuses("t,u\n" + "3,s\n" * 70000 + "NA,h\n5,h\n", "line 70003", "'h'")
        self.refuses("5 Minuten\n2 Stunden\n", "from 'Minuten' to 'Stunden'")
        self.refuses("took\n5 min.\n2 hrs.\n", "from 'min.' to 'hrs.'")
        self.refuses("t,unit\n3,s\n5,bytes\n", "line 3", "'bytes'")
        self.refuses("t,u\n3,s\n5,\n", "line 3", "unit ''", flags="--unit-column u")
        self.refuses("t,u\n3,s\n", "do not go together", flags="--unit-column u --unit s")
        self.reads("t,u\n3,s\n5,sec\n", [3, 5])
        self.reads("k,t,u\na,3,s\nb,5,h\nb,7,h\n", [5, 7], "--where", "k=b")
        self.reads('{"t": [3, 5], "unit": "s"}', [3, 5])


class Choosing(ReadingTest):
    JOBS = "id, Run Time ,count,state\n1,3,2,done\n2,5.5,0,Failed\n3,7,1.5,done\n"

    def test_several_numeric_columns_are_listed(self):
        self.refuses(self.JOBS, "times: 2 'Run Time', 3 'count'; choose with --column")
        self.refuses("a 3 4\nb 5 6\n", "2 (such as '3'), 3 (such as '4')")
        self.refuses("n,time\n7,NA\n9,NA\n", "--column")

    def test_an_identifier_is_not_taken_for_the_time(self):
        self.refuses("job_id,time\n17,3 parsecs\n25,5 parsecs\n", "no column clearly")
        self.refuses("n,a,b\n1,2024-01-01,2024-01-02\n2,2024-01-01,2024-01-03\n", "--start")
        self.refuses("date,time\n2024-01-01,10:00:00\n", "no column clearly")
        self.reads(",time\n0,3\n1,5.5\n", TIMES)

    def test_names(self):
        for name in ["Run Time", "run  time ", "RUN_TIME", "2"]:
            self.reads(self.JOBS, [3, "5.5", 7], "--column", name)
        self.reads("time,2023,2024\n1,9,3\n2,9,5.5\n", TIMES, "--column", "2024")
        self.reads("t,T\n1,3\n", [3], "--column", "T")
        self.refuses("t,t\n1,3\n", "several columns", flags="--column t")
        self.refuses(self.JOBS, "no column 'cuont'", "did you mean count", flags="--column cuont")
        self.refuses(self.JOBS, "no column '5'", flags="--column 5")
        self.refuses("name,time\n", "no rows of data")

    def test_weights(self):
        self.reads(self.JOBS, {3: 2, 7: "1.5"}, "--column", "2", "--weights", "count", skipped=1)
        self.reads("t;p\n3;12,5 %\n5;87,5%\n", {3: "1/8", 5: "7/8"}, "--weights", "p")
        for weight in ["", "NA", "-1", "5s"]:
            self.refuses(f"t,w\n3,1\n5,{weight}\n", "line 3", "weight", flags="--weights w")

    def test_filters(self):
        where = ["--column", "2", "--where"]
        self.reads(self.JOBS, [3, 7], *where, "state=done")
        self.reads(self.JOBS, [7], *where, "state=done", "--where", "id=3")
        self.reads(self.JOBS, [3, "5.5"], *where, "id=1", "--where", "id=2")
        self.reads(self.JOBS, ["5.5"], *where, "state=failed", warning="'Failed'")
        self.reads(self.JOBS, [7], *where, "count=1.50", warning="'1.5'")
        self.reads("t,ok\n3,1\nbroken,0\n", [3], "--where", "ok=1")
        self.refuses(self.JOBS, "--where leaves none of the 3 rows", "'done', 'Failed'",
                     flags="--column 2 --where state=lost")

    def test_a_line_that_only_draws_is_no_excluded_row(self):
        table = self.file("3\n5\n```csv\n---\n3\n")
        result = self.command("plan", table, "--delimiter", ",", "--where", "1=3")
        self.assertIn("2 rows used, 0 skipped, 1 excluded", result.stdout)

    def test_the_result_says_what_was_read(self):
        table = self.file("k,time\na,3\na,\na,NA\na,0\na,0.0\nb,4\n")
        result = self.command("plan", table, "--where", "k=a")
        self.assertIn("column 2 ('time'): 1 row used, 4 skipped (1 NA, 1 empty, 2 zero), "
                      "1 excluded by --where", " ".join(result.stdout.split()))


if __name__ == "__main__":
    unittest.main()
