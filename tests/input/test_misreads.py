"""Files that invite a misreading. Those in cases/ mimic what public logs and bug reports show."""

import json
import unittest
from fractions import Fraction
from pathlib import Path

from reading import UNNAMED, ReadingTest

CASES = Path(__file__).resolve().parent / "cases"
SPAN = ["--start", "start", "--end", "end", "--unit", "s"]


class Cases(ReadingTest):
    def test_those_that_are_read(self):
        for line, used, censored, mean, warning in [
                ("condor-history-date.txt", 5, 0, "13289.4", ""),
                ("condor-history-wide-id.txt --column RUN_TIME", 4, 0, "2264.75", ""),
                ("condor-long.txt --where 1=RemoteWallClockTime", 3, 0, "12158/3", UNNAMED),
                ("kubectl-pods-grace.json --start startedAt --end finishedAt", 3, 0, "2990", ""),
                ("kubectl-events.txt", 3, 0, "3380/3", "'LAST SEEN'"),
                ("kubectl-ready.txt", 3, 0, "91900", ""),
                ("kubectl-age-years.txt --column AGE", 3, 0, "22817040", "365 days"),
                ("late-times.csv --start creation_time --end deletion_time --unit s", 3, 0,
                 "1820", "skipped"),
                ("event-spelling.csv", 6, 0, "217/3", "('death') may mark censored rows"),
                ("event-after-column.csv --column time", 6, 0, "217/3", "('cens') may mark"),
                ("start-stop-episodes.csv --start start --end stop --unit s --event event=1",
                 6, 3, "425/6", "('id') has one id in several rows, which may continue"),
                ("sacct-batch-only.txt --event State=PREEMPTED", 3, 0, "8400", "3 job steps"),
                ("swf-partial.swf", 2, 0, "2000", "2 job steps"),
                ("value-twice.xlsx", 3, 0, "29", ""),
                ("conditional-format.xlsx", 3, 0, "10800", ""),
                ("alternate-content.xlsx", 3, 0, "10800", ""),
                ("builtin-format.xlsx", 3, 0, "10800", ""),
                ("escaped-text.xlsx --event state=PREEMPTED", 5, 1, "30", "outlived"),
                ("nested-attempts.json --start start_time --end end_time", 5, 0, "7093", "zone"),
                ("flat-map.json", 5, 0, "17.18", ""),
                ("go-monotonic.csv --start start --end end", 3, 0, "1465", "")]:
            with self.subTest(line):
                name, *flags = line.split()
                result = self.command("plan", str(CASES / name), *flags, "--format", "json")
                self.assertEqual(result.returncode, 0, result.stderr)
                advice = json.loads(result.stdout)["advice"]
                self.assertEqual(
                    (advice["used"], advice["censored"], Fraction(advice["mean"]["exact"])),
                    (used, censored, Fraction(mean)))
                self.assertIn(warning, result.stderr)
                self.assertEqual(len(result.stderr.splitlines()), bool(warning), result.stderr)

    def test_those_that_are_refused(self):
        for line, part in [("condor-long.txt", "different attributes"),
                           ("kubectl-pods-grace.json", "--start startedAt --end finishedAt"),
                           ("late-times.csv", "--start creation_time --end deletion_time"),
                           ("kubectl-age-invalid.txt --column AGE", "name it with --missing")]:
            name, *flags = line.split()
            self.assert_refusal(["plan", str(CASES / name), *flags], part)


class Evidence(ReadingTest):
    def test_the_only_numeric_column_is_doubted(self):
        for cells, times in [(("3", "5"), [3, 5]), (("2,5", "3,5"), ["2.5", "3.5"]),
                             (("1/3", "7/2"), ["1/3", "7/2"])]:
            rows = "a;{}\nb;{}\n".format(*cells)
            self.reads(rows, times, warning=UNNAMED)
            self.reads("k;x\n" + rows, times, warning="says nothing of time")
            self.reads("k;seconds\n" + rows, times)
            self.reads(rows, times, "--column", "2")
        self.reads("a;3s\nb;5min\n", [3, 300])

    def test_a_setting_is_doubted_and_yields(self):
        for name in ["timeoutSeconds", "max_runtime", "ttl_s", "requested_duration", "submit_time",
                     "TIME_LEFT", "CPU(cores)", "config.duration", "initialDelaySeconds",
                     "checkpoint_interval"]:
            self.reads(f"k,{name}\na,30s\nb,60s\n", [30, 60], warning="suggests a setting")
            self.reads(f"k,{name},took\na,30s,3\nb,60s,5\n", [3, 5])
            self.reads(f"{name},began,ended\n30s,2024-01-01,2024-01-02\n", [30],
                       warning="--start began --end ended")

    def test_a_name_is_not_enough_if_the_value_never_varies(self):
        self.reads("k,seconds\na,30\nb,30\n", [30, 30], warning="never varies")
        self.reads("k,x\na,30s\nb,30s\n", [30, 30], warning="never varies")
        self.reads("k,seconds\n" + "a,30\n" * 300 + "b,31\n", {30: 300, 31: 1})
        self.reads("seconds\n30\n30\n", [30, 30])
        self.refuses("seconds,began,ended\n" + "30,2024-01-01,2024-01-02\n" * 2, "--start began")

    def test_an_age_may_be_that_on_entry(self):
        self.reads("start,stop,age\n0,4,61\n0,9,47\n", [61, 47], warning="--start start --end stop")
        self.reads("name,age\na,61s\nb,47s\n", [61, 47])

    def test_only_much_better_evidence_settles_a_choice(self):
        self.reads("ready,seconds\n1/1,3\n0/1,5\n", [3, 5])
        self.reads("x,elapsed\n7,3s\n2,5s\n", [3, 5])
        self.refuses("x,elapsed\n7,3\n2,5\n", "1 'x', 2 'elapsed'")
        self.refuses("x,y,lifetime\n" + "7.5,3.5,\n" * 300 + "1,2,3\n", "2 'y', 3 'lifetime'")


class Censoring(ReadingTest):
    TIMES = [14, 33, 52, 75, 120, 140]

    def table(self, **columns):
        rows = zip(self.TIMES, *(cells.split() for cells in columns.values()))
        return "".join(",".join(map(str, row)) + "\n" for row in [("time", *columns), *rows])

    def test_two_values_under_any_name(self):
        for cells in ["1 0 1 0 1 0", "1 2 2 1 NA 2", "tot lebt tot tot lebt tot", "Y N N Y Y N"]:
            table = self.table(zustand=cells)
            self.reads(table, self.TIMES, "--column", "time", warning="('zustand') may mark")
            self.reads(table, self.TIMES, "--column", "time", "--event", "none")
        self.refuses(table, "none does not go with", flags="--event none --event zustand=Y")
        self.reads("start,end,d\n1,4,0\n2,6,1\n3,8,1\n", [3, 4, 5], *SPAN, warning="--event")
        self.reads(self.table(exit_code="0 1 1 0 0 1"), self.TIMES, warning="--event")
        self.reads(self.table(status="0 1 2 2 1 0"), self.TIMES, warning="--event")
        self.reads("time,d\n" + "3,1\n" * 300 + "4,0\n", {3: 300, 4: 1}, warning="--event")

    def test_a_wide_table_gets_one_line_at_most(self):
        others = {"host": "a b c d e f", "zone": "x y x y x y", "gpus": "0 1 0 0 1 1",
                  "queue": "p p q q p p", "user": "u v w u v w"}
        self.reads(self.table(**others), self.TIMES)
        for name, cells in [("dead", "0 1 1 0 1 1"), ("how", "ok evicted ok ok ok evicted")]:
            table = self.file(self.table(**others, sex="0 1 1 1 0 0", **{name: cells}))
            warnings = self.command("plan", table).stderr.splitlines()
            self.assertEqual(len(warnings), 1, warnings)
            self.assertIn(f"('{name}') may mark", warnings[0])

    def test_only_the_rows_that_are_read_count(self):
        table = self.table(preempted="1 0 1 0 1 1", stopped="0 1 0 1 0 0")
        self.reads(table, [14, 52, 120, 140], "--where", "preempted=1")


class Rows(ReadingTest):
    def test_episodes(self):
        for name in "id", "who":
            table = f"{name},start,end\na,0,4\nb,0,3\na,4,9\n"
            self.reads(table, [4, 3, 5], *SPAN, warning="may continue each other")
            self.reads(table, [4, 3, 5], *SPAN, "--steps", "keep")
        self.reads("start,end,sex,id\n0,4,f,1\n4,9,f,1\n0,3,m,2\n", [4, 5, 3], *SPAN,
                   warning="('id') has one id")
        self.reads("job_id,time\n1,3\n1,4\n2,5\n", [3, 4, 5], warning="may continue each other")
        self.reads("JobID|Elapsed\n7|00:00:03\n7.batch|00:00:03\n7|00:00:04\n8|00:00:05\n",
                   [3, 4, 5], skipped=1)
        self.reads("user_id,time\n1,3\n1,4\n2,5\n", [3, 4, 5])
        self.reads("who,start,end\na,0,4\nb,0,3\na,6,11\n", [4, 3, 5], *SPAN)

    def test_steps_that_only_their_names_show(self):
        rows = "fit|01:00:00|FAILED\nbatch|01:00:02|FAILED\nsim|02:00:00|FAILED\n"
        self.reads(rows, [3600, 7200], skipped=1)
        self.reads("JobName|Elapsed\nfit|01:00:00\nextern|01:00:00\n", [3600], skipped=1)
        self.reads("JobName|User|Elapsed\nfit|u|01:00:00\nbatch||01:00:00\npython||00:30:00\n",
                   [3600], skipped=2)
        self.reads("JobName|Elapsed\nfit|01:00:00\nbatch|05:00:00\n", [3600, 18000])

    def test_pieces_of_a_job(self):
        def swf(*rows):
            return "".join(f"{job} 0 5 {time} 4 -1 -1 4 900 -1 {status} 1 1 -1 1 -1 -1 -1\n"
                           for job, time, status in rows)

        doubled = swf(*((job, 9, 1) for job in range(300)), (300, 7, 0), (300, 3, 2), (300, 4, 4))
        self.reads(doubled, {9: 300, 7: 1}, skipped=2)
        self.reads(doubled, {9: 300, 7: 1, 3: 1, 4: 1}, "--steps", "keep")
        self.reads(doubled, [3], "--where", "status=2")
        self.reads(swf((1, 3, 2), (1, 4, 3), (2, 9, 1)), [3, 4, 9], warning="may continue")

    def test_attributes_in_one_column(self):
        table = "job,what,value\n1,elapsed,30\n1,max_rss,900\n2,elapsed,50\n2,max_rss,700\n"
        self.refuses(table, "different attributes", "--where 2=NAME")
        self.reads(table, [30, 900, 50, 700], "--column", "value", warning="different attributes")
        self.reads(table, [30, 50], "--column", "value", "--where", "what=elapsed")
        self.refuses("attr,val\nRunTime,30\nNumCPUs,4\nRunTime,50\n", "different attributes")
        self.refuses("ClusterId = 3\nJobStatus = 4\nWallTime = 27\n", "different attributes")
        self.reads("test,seconds\nload_time,3\nfile_size,4\nload_time,5\n", [3, 4, 5])

    def test_an_equals_sign_in_a_name(self):
        self.reads("a=b,t\n3,1\n4,2\n", [1], "--where", "a=b=3")
        self.reads("a=b,t\n3,1\n4,2\n", [2], "--where", "a=b!=3")
        self.reads("a,t\nb=3,1\nb=4,2\n", [1], "--where", "a=b=3")


class Aligned(ReadingTest):
    def test_a_heading_that_is_out_of_line(self):
        rows = ("    one      ok by 1     3.5    x\n"
                "    two                   12    y\n"
                "    three    lost          7    z\n")
        for indent in range(13):
            heading = " " * indent + "name     state      time    k\n"
            self.reads(heading + rows, ["3.5", 12, 7])
            self.reads(heading + rows, [7], "--where", "state=lost")
        self.reads("name note time\nalpha     first       3\nbeta                  5\n", [3, 5])

    def test_cells_that_push_their_row_out_of_line(self):
        heading = " ID     OWNER          SUBMITTED   RUN_TIME     ST COMPLETED   CMD\n"
        row = "{}   usera           4/9  06:00   0+00:00:0{} C   {} 06:14 /bin/sim{}\n"
        for day in "4/9 ", "4/10":
            for words in ("", "", ""), (" 1", " 2", " 3"), ("", " -n 7", " a b c"):
                rows = zip(["999.0", "100000.0", "100001.1234"], [3, 4, 5], [day] * 3, words)
                self.reads(heading + "".join(row.format(*cells) for cells in rows), [3, 4, 5])


class Json(ReadingTest):
    JOBS = [{"k": "a", "tries": [{"took": 3, "ok": True}, {"ok": False, "took": 4}, {}]},
            {"k": "b", "tries": []}, {"k": "c", "tries": [{"took": 5, "ok": True}]}]

    def test_a_name_leads_into_a_list(self):
        lines = "".join(json.dumps(job) + "\n" for job in self.JOBS)
        for text in json.dumps(self.JOBS), json.dumps({"jobs": self.JOBS}), lines:
            for flags in [], ["--column", "took"], ["--column", "tries.took"]:
                self.reads(text, [3, 4, 5], *flags, skipped=1)
            self.reads(text, [3, 5], "--where", "ok=true")
            self.reads(text, [5], "--where", "k=c")
        self.reads(lines * 9000, {3: 9000, 4: 9000, 5: 9000}, "--event", "none", skipped=9000)
        self.reads('{"k": 1}\n' * 300 + lines, [3, 4, 5], "--column", "took", skipped=301)

    def test_lists_within_lists_and_beside_them(self):
        rows = json.dumps([{"start": 1, "tags": [{"name": "x"}],
                            "a": [{"w": 2, "b": [{"end": 4}, {"end": 5}]},
                                  {"w": 7, "b": [{"end": 9}]}]}])
        self.reads(rows, {3: 2, 4: 2, 8: 7}, *SPAN, "--weights", "w", "--where", "name=x")
        self.reads('[{"end": 9, "a": [{"start": 1}, {"start": 2}]}]', [8, 7], *SPAN)
        self.refuses('[{"a": [{"t": 1}, {"t": 2}], "b": [{"w": 1}, {"w": 1}, {"w": 1}]}]',
                     "same rows", flags="--column t --weights w")
        self.refuses('[{"a": [{"t": 1}, {"t": {"s": 2, "n": 3}}]}]', "not a number",
                     flags="--column a.t")
        self.refuses('[{"a": [{"t": 1, "t": 2}]}]', "twice")

    def test_a_member_of_the_row_comes_first(self):
        rows = '{"jobs": [{"steps": [{"time": 1}], "time": 3}, {"steps": [], "time": 4}]}'
        for flags in [], ["--column", "time"], ["--column", "2"]:
            self.reads(rows, [3, 4], *flags)
        self.reads(rows, [1], "--column", "steps.time")

    def test_an_object_from_names_to_times(self):
        times = {"vm-1": 3, "test_timeout": "4s", "b": None, "c": 5}
        self.reads(json.dumps(times), [3, 4, 5], skipped=1, warning="without a unit")
        self.reads('{"version": 2, "durations": {"a": 3, "b": 5}}', [3, 5])
        self.reads('{"login_timeout": 3, "logout": 5, "search": 7}', [3, 5, 7])
        self.reads('{"a": 3, "b": 5}', [5], "--where", "name=b")
        self.reads('{"time": {"a": 3, "b": 5}, "k": {"a": "x", "b": "y"}}', [5],
                   "--column", "time", "--where", "k=y")
        self.reads('{"took": {"a": 3, "b": 5}}\n{"took": {"c": 7, "d": 9}}\n', [3, 5, 7, 9],
                   "--column", "took", warning="pooled")
        row = json.dumps({"took": {f"the-machine-named-{i}": 3 for i in range(2000)}}) + "\n"
        self.reads(row * 2, {3: 4000}, "--column", "took", warning="pooled")
        self.reads('{"3": 0.2, "5": 0.8}', {3: "0.2", 5: "0.8"}, "--column", "name",
                   "--weights", "value")
        self.reads('{"v": 2, "results": {"a": 3, "b": 5}}', [3, 5], warning="nothing of time")
        self.reads(json.dumps({f"vm{i}": i % 2 + 3 for i in range(30000)}), {3: 15000, 4: 15000})
        self.refuses('{"a": 3, "b": 5, "Total": 8}', "--totals")

    def test_a_record_is_no_such_object(self):
        self.reads('{"elapsed": 3, "exit_code": 1}', [3])
        self.reads('{"a": 3, "b": 5}', [5], "--column", "b")
        self.reads('{"options": {"a": 1.5, "b": 2.5}, "times": [3, 5]}', [3, 5])
        self.refuses('{"mean": 3.5, "max": 5.5}', "--column")


class Values(ReadingTest):
    def test_go_timestamps(self):
        for zone in "+0000 UTC", "+0530 IST m=+0.25", "+0400 +04 m=-1.5", "-0300 -03":
            self.reads(f"start,end\n2025-03-04 08:00:00 {zone},2025-03-04 08:01:00.5 {zone}\n",
                       ["60.5"], *SPAN[:4])

    def test_only_the_letter_y_counts_365_days(self):
        self.reads("age\n3y\n1y2d3h\n", [94608000, 31719600], warning="365 days")
        self.refuses("age\n3 years\n", "no fixed length")
        self.assert_refusal(["plan", "points(3y)"], "no fixed length")


if __name__ == "__main__":
    unittest.main()
