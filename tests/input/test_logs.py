"""Logs as tools write them, filters, censoring, and the evidence on which a column is chosen."""

import json
import unittest

from reading import UNNAMED, ReadingTest

SPAN = ["--start", "start", "--end", "end"]


def sacct(widths, *rows):
    """Lays rows out as sacct does: ids to the left, the rest to the right, and cut with a '+'."""
    def cut(cell, width):
        return cell if len(cell) <= width else cell[:width - 1] + "+"

    table = [row.split("|") for row in rows]
    table.insert(1, ["-" * width for width in widths])
    return "".join(" ".join(cut(cell, width).rjust(width) if i else cut(cell, width).ljust(width)
                            for i, (cell, width) in enumerate(zip(row, widths))) + " \n"
                   for row in table)


class Evidence(ReadingTest):
    def test_other_numbers_are_no_candidates(self):
        for name, cells in [("JobID", (701, 702)), ("databaseId", (91, 17)), ("run_number", (7, 4)),
                            ("exit code", (0, 137)), ("ExitCode", ("0:0", "1:0")), ("ok", (1, 0)),
                            ("NCPUS", (4, 16)), ("num_tries", (3, 2)), ("Unnamed: 0", (4, 9)),
                            ("when", (1772438400, 1772442000)), ("x", (9100000450, 9100000120)),
                            ("memory_gb", (7.5, 15)),
                            ("start_time", (1772438400123, 1772442000456)),
                            ("Timelimit", ("01:00:00", "02:00:00"))]:
            a, b = cells
            self.reads(f"{name}|k|took\n{a}|a|3\n{b}|b|5.5\n", [3, "5.5"])
            self.refuses(f"{name}|k\n{a}|a\n{b}|b\n", "seems to hold", "--column")
        self.reads("k,t,note\na,3,\nb,5,\n", [3, 5])

    def test_a_named_column_is_read_with_a_warning(self):
        self.reads("id,k\n7,a\n9,b\n", [7, 9], "--column", "id", warning="identifiers")
        self.reads("1772438400\n1772442000\n", [1772438400, 1772442000], warning="Unix time")
        flags = '{"metadata": {"step_seconds": 300}, "data": [1, 1, 0]}'
        self.reads(flags, [1, 1], "--column", "data", skipped=1, warning="flags of 0 and 1")
        self.refuses(flags, "a single value", "flags")
        self.reads("k,score\na,3\nb,7\n", [3, 7], warning="says nothing of time")

    def test_what_only_resembles_them_is_read(self):
        self.reads("k,time_ns\na,1700000000\nb,1800000000\n", [1700000000, 1800000000])
        self.reads("k,elapsed\na,1\nb,2\nc,3\nd,4\n", [1, 2, 3, 4])
        self.reads("1\n2\n3\n4\n5\n", [1, 2, 3, 4, 5])
        self.reads("k,http_req_duration\na,3\nb,7\n", [3, 7])
        self.reads("op,time\nadd,5\nremove,3\nadd,4\nremove,2\n", [5, 3, 4, 2])

    def test_a_side_column_that_changes_the_meaning_is_named(self):
        counted = "duration,count\n10,3\n20,1\n"
        self.reads(counted, [10, 20], warning="--weights")
        self.reads(counted, [10, 10, 10, 20], "--weights", "count")
        self.reads(counted, [10, 20], "--column", "duration")
        self.reads(counted + "10,2\n", [10, 10, 20])
        for yes, no in [("1", "0"), ("TRUE", "FALSE")]:
            self.reads(f"time,Event\n5,{yes}\n8,{no}\n", [5, 8], warning="--event")
        self.reads("time,preempted\n5,1\n8,0\n", [5, 8], warning="--event")
        for censored in 0, 2:
            self.reads(f"time,status\n5.5,1\n8,{censored}\n", ["5.5", 8], warning="--event")
        self.reads("time,status\n5.5,0\n8,137\n", ["5.5", 8])
        self.reads("seconds,status\n5.5,0\n8,1\n", ["5.5", 8], warning="--event")
        self.reads("time,event\n5,evicted\n8,failed\n", [5, 8])
        measures = "metric,seconds\nwait,3\nrun,7\n"
        self.reads(measures, [3, 7], warning="--where")
        self.reads(measures, [7], "--where", "metric=run")
        self.reads("real\t0m3s\nuser\t0m2s\nsys\t0m1s\n", [1, 2, 3], warning="several measures")
        stanzas = "jobnumber 101\nslots 4\nru_wallclock 30\njobnumber 102\nru_wallclock 50\n"
        self.refuses(stanzas, "different attributes", "--where 1=NAME")
        self.reads(stanzas, [30, 50], "--where", "1=ru_wallclock")
        self.refuses("elapsed: 3\nexit_code: 1\nelapsed: 5\n", "different attributes")
        self.reads("test_elapsed 3\ntest_parser 5\n", [3, 5], warning=UNNAMED)

    def test_a_start_and_an_end_are_offered(self):
        runs = json.dumps([{"databaseId": 9100000450 - i, "createdAt": "2026-03-02T07:00:00Z",
                            "startedAt": "2026-03-02T08:00:00Z",
                            "updatedAt": f"2026-03-02T08:{i}:00Z"} for i in (10, 20)])
        self.refuses(runs, "--start startedAt --end updatedAt")
        self.reads(runs, [600, 1200], "--start", "startedAt", "--end", "updatedAt")
        self.refuses("end,begin,score\n1772442000000,1772438400000,7\n",
                     "--start begin --end end --unit ms")
        self.refuses("k,start,stop\na,5,9\nb,7,20\n", "--start start --end stop --unit")
        self.refuses("a 1772442000 1772438400\n", "--start 3 --end 2 --unit s")

    def test_events_and_histograms_are_no_lifetimes(self):
        for events in ["1000,add,a\n2000,add,b\n5000,remove,a\n8000,remove,b\n",
                       "vm,what,time\na,START,10\na,STOP,50\nb,START,20\nb,STOP,30\n"]:
            self.refuses(events, "look like events")
        self.reads("10,add,a\n50,remove,a\n", [10, 50], "--column", "1", warning="like events")
        self.refuses('# TYPE s histogram\ns_bucket{le="60"} 2\ns_bucket{le="+Inf"} 8\ns_sum 9\n',
                     "Prometheus histogram")


class Slurm(ReadingTest):
    JOBS = ["JobID|JobName|Partition|State|Elapsed",
            "701|fit|long|CANCELLED by 123|02:00:00", "701.batch|batch||CANCELLED|02:00:03",
            "701.extern|extern||COMPLETED|02:00:01", "701.0|python||CANCELLED|01:59:00",
            "12345678_10|a b|long|COMPLETED|00:10:00",
            "12345678_10.batch|batch||COMPLETED|00:10:01",
            "12345678_10.0|run||COMPLETED|00:09:00", "803+1|het|long|OUT_OF_MEMORY|1-00:00:00",
            "803+1.0|het||OUT_OF_MEMORY|23:00:00", "12345679|x|long|PREEMPTED|00:00:05",
            "12345679.extern|extern||COMPLETED|00:00:06"]

    def listings(self):
        yield "\n".join(self.JOBS)
        yield "|\n".join(self.JOBS) + "|\n"
        yield sacct([12, 10, 10, 10, 10], *self.JOBS)
        yield sacct([12, 10, 10], *("|".join(row.split("|")[i] for i in (0, 3, 4))
                                    for row in self.JOBS))

    def test_steps_are_left_out(self):
        for listing in self.listings():
            self.reads(listing, [7200, 600, 86400, 5], skipped=7, warning="7 job steps")
            for state, time in [("CANCELLED", 7200), ("COMPLETED", 600), ("OUT_OF_MEMORY", 86400)]:
                self.reads(listing, [time], "--where", f"State={state}", skipped=7)
        self.reads("\n".join(self.JOBS[1:]), [7200, 600, 86400, 5], "--column", "5", skipped=7)
        for listing in list(self.listings())[2:]:
            unheaded = listing.split("\n", 2)[2]
            self.reads(unheaded, [7200, 600, 86400, 5], skipped=7)
        self.reads("JobID|Elapsed\n" + "7|00:00:03\n" * 300 + "7.0|00:00:02\n", {3: 300}, skipped=1)

    def test_numbered_steps_alone_are_left_out_without_a_header(self):
        rows = [row for row in self.JOBS if "batch" not in row and "extern" not in row]
        self.reads("\n".join(rows[1:]), [7200, 600, 86400, 5], skipped=3)
        self.reads(sacct([14, 10, 10, 16, 10], *rows).split("\n", 2)[2], [7200, 600, 86400, 5],
                   skipped=3)
        self.reads("78|600|FAILED\n78.0|590|FAILED\n79|30|TIMEOUT\n", [600, 30], skipped=1,
                   warning=UNNAMED)
        self.reads("3,10\n3.0,20\n", [10, 20], "--column", "2")
        self.reads("3,00:00:10\n3.1,00:00:20\n", [10, 20], "--column", "2")
        self.reads("version,t\n3,00:00:10\n3.0,00:00:20\n", [10, 20], "--column", "t")

    def test_steps_that_are_asked_for_are_read(self):
        listing = "\n".join(self.JOBS[:5])
        self.reads(listing, [7200, 7203, 7201, 7140], "--steps", "keep")
        self.reads(listing, [7203], "--where", "JobName=batch")

    def test_dotted_numbers_elsewhere_are_no_steps(self):
        self.reads("version,t\n3,10\n3.1,20\n", [10, 20], "--column", "t")
        self.reads("JobID,t\n3.0,10\n3.1,20\n", [10, 20])
        self.reads("JobID,t\n3.head,10\n4,20\n", [10, 20])

    def test_cells_that_are_cut_short(self):
        rows = ["JobID|Elapsed", "12345678_1000|00:00:03", "12345678_1001|00:00:04"]
        self.reads(sacct([12, 10], *rows), [3, 4], warning="cut short")
        self.refuses(sacct([12, 10], *rows, "7|100-00:00:00"), "line 5", "cut short")

    def test_nothing_is_quoted(self):
        self.reads('JobID|JobName|Elapsed\n1|"big" run|00:10:00\n2|"a|00:20:00\n3|b"|00:00:01\n',
                   [600, 1200, 1])
        self.reads('name,t\n"big" run,3\nb,4\n', [3, 4])


class Filters(ReadingTest):
    TABLE = "state,t\nFAILED,1\nFAIL*,2\nDONE,3\nNODE_FAIL,4\n"

    def test_negation_and_prefixes(self):
        self.reads(self.TABLE, [1, 2, 4], "--where", "state!=DONE")
        self.reads(self.TABLE, [1, 2], "--where", "state!=DONE", "--where", "state!=NODE*")
        self.reads(self.TABLE, [2], "--where", "state=FA*", "--where", "state!=FAILED")

    def test_a_star_that_some_cell_has_stands_for_itself(self):
        self.reads(self.TABLE, [2], "--where", "state=FAIL*")
        self.reads("k,t\n" + "ab,1\n" * 70000 + "a*,2\n", [2], "--where", "k=a*")

    def test_a_value_that_matches_no_row(self):
        table = "state,t\nDONE,1\nCANCELLED by 7,2\n"
        self.reads(table, [1], "--where", "state=DONE", "--where", "state=CANCELED",
                   warning="'CANCELED' matches no row of column 1 ('state'); "
                           "did you mean CANCELLED")
        self.reads(table, [1, 2], "--where", "state!=x", warning="such as 'DONE'")
        self.refuses(table, "did you mean DONE", flags="--where state=DOEN")

    def test_a_cell_that_misses_by_punctuation(self):
        states = "time,state\n3,NODE_FAIL\n5,node fail.\n7,done\n"
        self.reads(states, [3], "--where", "state=NODE_FAIL", warning="line 3: --where does not")
        self.reads(states, [3, 5], "--where", "state=NODE_FAIL", "--where", "state=node fail.")
        self.reads("time,size\n3,x1.5\n5,x15\n", [3], "--where", "size=x1.5")

    def test_the_opposite_flag_is_not_suggested(self):
        self.refuses("t,ended\n3,0\n5,0\n", "values such as '0'\n", flags="--event ended=1")

    def test_missing_values(self):
        table = "t\n3\n-1\n9999.0\nlost\n9999\n5\n"
        self.reads(table, [3, 5], "--missing", "-1", "--missing", "9999", "--missing", "LOST",
                   skipped=4)
        self.refuses(table, "line 3", "--missing")
        self.refuses("JobID|Elapsed\n1|00:10:00\n2|INVALID\n3|01:00:00\n", "line 3", "--missing")
        self.reads("start,end\n1,-1\n1,4\n", [3], *SPAN, "--unit", "s", "--missing", "-1",
                   skipped=1)


class Tools(ReadingTest):
    def test_r_leaves_out_the_name_of_its_row_names(self):
        for table in ["T E\n1 60 1\n2 130 1\n3 170 0\n", "T\n1 60\n2 130\n3 170\n",
                      '"T" "E"\n"4" 60 1\n"b c" 130 1\n"9" 170 0\n',
                      '"T" "E"\n"1" 60 "a \\"b\\" c"\n"2" 130 "d"\n"3" 170 "e"\n',
                      '"T","E"\n"1",60,1\n"2",130,1\n"3",170,0\n',
                      "T\tE\n1\t60\t1\n2\t130\t1\n3\t170\t0\n",
                      "    T E\n1  60 1\n2 130 1\n3 170 0\n"]:
            self.reads(table, [60, 130, 170], "--column", "T", "--event", "none")
        self.reads("T E\n4 60 1\n9 130 1\n", [60, 130], "--column", "T", warning="row names")

    def test_standard_workload_format(self):
        rows = "".join(f"{job} 0 5 {time} 4 -1 -1 4 900 -1 1 1 1 -1 1 -1 -1 -1\n"
                       for job, time in enumerate([600, -1, 300.5], 1))
        for text in [rows, "; Version: 2.2\n; MaxJobs: 3\n;\n" + rows + "; end, 3 jobs\n"]:
            for flags in [], ["--column", "4"], ["--column", "run_time"]:
                self.reads(text, [600, "300.5"], *flags, skipped=1)

    def test_arff(self):
        text = ("% runs\n@RELATION runs\n@attribute name STRING\n@ATTRIBUTE 'run time' NUMERIC\n"
                "@ATTRIBUTE status {ok, timeout}\n\n@DATA\n'a, b',12.5,ok\n% no\np2,?,ok\n"
                "p3, 300, 'timeout'\n")
        self.reads(text, ["12.5", 300], skipped=1)
        self.reads(text, [300], "--column", "run time", "--where", "status=timeout")
        self.refuses(text.split("@DATA")[0] + "@DATA\n{1 3}\n", "sparse")

    def test_pbs_and_other_keys_with_values(self):
        text = ("03/02/2026 08:00:00;Q;11.head;queue=a\n" * 300
                + "03/02/2026 09:00:00;E;11.head;user=u start=100 end=3700 used.walltime=01:00:00\n"
                  "03/02/2026 11:00:00;E;12.head;user=v used.walltime=02:00:00 "
                  "end=7300 start=100\n")
        self.reads(text, [3600, 7200], "--column", "walltime", skipped=300)
        self.reads(text, [7200], *SPAN, "--unit", "s", "--where", "user=v", skipped=300)
        self.reads('msg="a b" took=3s\ntook=1m msg=c\n', [3, 60])

    def test_lsf(self):
        self.reads('"JOB_FINISH" "10.1" 1772442000 11 1772438400 "q" 1 "h1" "run"\n'
                   '"JOB_RESIZE" "10.1" 1772442001 12\n'
                   '"JOB_FINISH" "10.1" 1772449200 12 1772442000 "q" 2 "h1" "h2" "a b"\n',
                   [3600, 7200], "--start", "5", "--end", "3", "--unit", "s", skipped=1)

    def test_whole_lsf_records_have_named_fields(self):
        def record(job, start, end, queue, hosts):
            return (f'"JOB_FINISH" "10.1" {end} {job} 1001 33554450 1 1772430000 0 0 {start} "u" '
                    f'"{queue}" "" "" "" "h0" "a b" "" "" "" "1772430000.{job}" 0 {hosts} 64\n')

        log = (record(11, 1772438400, 1772442000, "short", '1 "h1"')
               + record(12, 1772442000, 1772449200, "long", '2 "h1" "h2"'))
        self.refuses(log, "--start start_time --end end_time --unit s")
        self.reads(log, [3600, 7200], "--start", "11", "--end", "3", "--unit", "s")
        self.reads(log, [7200], "--start", "start_time", "--end", "end_time", "--unit", "s",
                   "--where", "queue=long")

    def test_hyperfine(self):
        runs = [{"command": "a", "mean": 2.0, "times": [1.5, 2.125], "exit_codes": [0, 1]},
                {"command": "b", "mean": 7.0, "times": [7.0], "exit_codes": [0]}]
        one, both = (json.dumps({"results": part}, indent=1) for part in (runs[:1], runs))
        self.reads(one, ["1.5", "2.125"], "--column", "times")
        self.reads(both, ["1.5", "2.125", 7], "--column", "times", warning="pooled")
        self.reads(both, [7], "--column", "times", "--where", "command=b")
        self.reads(both, ["1.5", 7], "--column", "times", "--where", "exit_codes=0")

    def test_a_state_in_a_list_of_its_own(self):
        jobs = [{"job_id": 70 + seconds, "state": {"current": state}, "time": {"elapsed": seconds},
                 "steps": [{"time": {"elapsed": 1}}]}
                for seconds, state in [(600, ["COMPLETED"]), (90, ["PREEMPTED"]), (5, [])]]
        listing = json.dumps({"meta": {"plugin": "x"}, "jobs": jobs, "errors": []})
        self.reads(listing, [90], "--where", "state.current=PREEMPTED")
        self.reads(listing, [600, 5], "--where", "state.current!=PRE*")

    def test_keyed_records_with_members_in_any_order(self):
        records = {}
        for i in range(1, 25001):
            members = [("info", {"zone": "x"}), ("seconds", i % 7 + 1), ("tags", [i])]
            records[f"vm-{i}"] = dict(members[i % 3:] + members[:i % 3])
        times = [record["seconds"] for record in records.values()]
        self.reads(json.dumps(records), times, "--column", "seconds")
        self.reads(json.dumps({"made": "today", "vms": records}), times)
        self.reads('{"a": {"n": "x", "t": [3, 4]}, "b": {"n": "y", "t": [5]}}', [3, 4],
                   "--column", "a.t")

    def test_a_first_row_that_is_commented_out_is_counted(self):
        for text in ["n,t\n#1 job,10\nb,20\nc,30\n", "#1 job,10\nb,20\nc,30\n"]:
            self.reads(text, [20, 30], skipped=1, warning="1 commented out")


class WholeColumns(ReadingTest):
    """A cell far down settles how those above it are read."""

    def test_dates(self):
        for rows in [1, 5000]:
            open_rows = "start,end\n" + "02/03/2026 08:00,03/03/2026 08:00\n" * rows
            for late, days in [("25/03/2026", 1), ("03/25/2026", 28)]:
                self.reads(open_rows + f"{late} 08:00,{late} 09:00\n",
                           {days * 86400: rows, 3600: 1}, *SPAN, warning="zone")
            self.refuses(open_rows, "line 2", "--dates", flags=" ".join(SPAN))
            self.refuses(open_rows + "25/03/2026,03/26/2026\n", "day first", flags=" ".join(SPAN))
        self.reads("start,end\n" + "01/12/2026,02/01/2026\n" * 999 + "02/13/2026,02/14/2026\n",
                   {20 * 86400: 999, 86400: 1}, *SPAN, warning="zone")

    def test_short_years_and_zone_names(self):
        self.reads("start,end\n12/31/99 23:00,1/1/00 1:00\n", [7200], *SPAN, warning="zone")
        day = "Mon Mar  2 {}:00:00 {} 2026"
        self.reads(f"start,end\n{day.format('08', 'CET')},{day.format('09', 'CET')}\n", [3600],
                   *SPAN)
        self.refuses(f"start,end\n{day.format('08', 'CET')},{day.format('09', 'CEST')}\n",
                     "CET from CEST", flags=" ".join(SPAN))

    def test_clocks(self):
        self.reads("t\n" + "05:30\n" * 70000 + "01:02:03\n00:01.250\n",
                   {330: 70000, 3723: 1, "1.25": 1})
        self.reads("JobID|TotalCPU\n1|05:30\n", [330])
        self.reads("time (hh:mm)\n05:30\n", [19800])

    def test_decimal_marks(self):
        self.reads("k\tt\n" + "a\t1.234\n" * 70000 + "b\t2,5\n", {1234: 70000, "2.5": 1},
                   warning="read as thousands")


class Summary(ReadingTest):
    def advice(self, content, *flags):
        result = self.command("plan", self.file(content), *flags, "--format", "json")
        self.assertEqual(result.returncode, 0, result.stderr)
        fields = json.loads(result.stdout)["advice"]
        return {name: value["exact"] if isinstance(value, dict) else value
                for name, value in fields.items()}, result.stderr

    def test_what_was_read(self):
        table = "k,t\na,3s\na,NA\nb,100s\na,6s\n"
        self.assertEqual(self.advice(table, "--where", "k=a")[0],
                         {"column": "t", "used": 2, "censored": 0, "skipped": 1, "excluded": 1,
                          "earliest": "3", "mean": "9/2", "latest": "6"})
        self.assertIn("earliest 3 s, mean 4.5 s, latest 6 s",
                      self.command("plan", self.file(table), "--where", "k=a").stdout)
        self.assertEqual(self.advice("a 3\nb 4\n")[0]["column"], "2")
        fields = self.advice("exponential(60)")[0]
        self.assertEqual([fields[name] for name in ("column", "earliest", "mean", "latest")],
                         [None, "0", "60", None])

    def test_censored_rows_in_every_form(self):
        # Of four machines one goes at 2. Of the two that are left at 4, one goes; one outlives 6.
        expected = {"censored": 2, "mean": "17/4", "beyond_latest": "3/8"}
        for content, flags in [
                ("2\n3+\n4\n6+\n", ""), ('["2s", "3s+", "00:00:04", "6s +"]', ""),
                ("t,e\n2,1\n3,0\n4,1\n6,0\n", "--event e=1"),
                ("t,e\n2,a\n3,up\n4,b\n6,up\n", "--event e!=up"),
                ("t,e\n2,a\n3,c\n4,b\n6,d\n", "--event e=a --event e=b"),
                ("t,w,k\n2,5,a\n3+,5,a\n4,5,a\n6+,5,a\n1,9,b\n", "--weights w --where k=a"),
                ("a,b,e\n1,3,1\n1,4,0\n2,6,1\n2,8,0\n", "--start a --end b --unit s --event e=1")]:
            fields, warnings = self.advice(content, *flags.split())
            self.assertEqual({name: fields[name] for name in expected}, expected, content)
            self.assertIn("38% outlived the log", warnings)
        self.assertEqual(self.advice("1+\n2\n")[1], "")

    def test_doubts_about_censoring(self):
        self.refuses("3+\n4+\n", "no interruption")
        self.refuses("t,e\n3,DONE\n4,LOST\n", "no interruption", "did you mean LOST",
                     flags="--event e=LSOT")
        self.assertIn("line 3: a row with no value",
                      self.advice("t,e\n4,1\n3,\n", "--event", "e=1")[1])
        self.assertIn("though its row matches",
                      self.advice("t,e\n4,1\n3+,1\n", "--event", "e=1")[1])


class Distance(ReadingTest):
    def test_options_for_files_spare_an_expression_in_a_file(self):
        table = self.file("k,elapsed,w\na,3,1\nb,5,2\n", "log.csv")
        expression = self.file("points(7)\n", "expression.txt")
        for sides in (table, expression), (expression, table):
            result = self.command("distance", *sides, "--column", "elapsed", "--where", "k=a",
                                  "--format", "json")
            self.assertEqual(result.stderr, "")
            self.assertEqual(json.loads(result.stdout)["emd"]["exact"], "4")
            means = {json.loads(result.stdout)[side]["mean"]["exact"]
                     for side in ("advice", "advice2")}
            self.assertEqual(means, {"3", "7"})


if __name__ == "__main__":
    unittest.main()
