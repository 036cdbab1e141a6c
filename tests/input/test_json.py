"""JSON and JSON Lines."""

import json
import unittest

from reading import UNNAMED, ReadingTest

TIMES = [3, "5.5"]


class Json(ReadingTest):
    def test_numbers_never_become_doubles(self):
        cells = ["0.1", "0.10000000000000000001", "123456789012345678901234567890", "1e-400",
                 "9007199254740993", "1.234"]
        self.reads(f"[{', '.join(cells)}]", cells)
        self.refuses("[1e400]", "1e308", "quotes")
        self.reads('["1e400"]', ["1e400"])

    def test_a_number_has_a_decimal_point_whatever_the_strings_have(self):
        self.refuses('[1.234, "2,5"]', "keep to one")

    def test_shapes(self):
        for text in ['[\n3,\n5.5\n]', '[{"k": "a", "t": 3}, {"t": 5.5, "k": "b"}]',
                     '{"t": 3}\n\n{"t": 5.5}\n',
                     '[["k", "t"], ["a", 3], ["b", 5.5]]', '{"unit": "s", "times": [3, 5.5]}',
                     '{"data": {"jobs": [{"t": 3}, {"t": 5.5}]}}', '{"0": 3, "1": 5.5}',
                     '{"k": {"0": "a", "1": "b"}, "t": {"0": 3, "1": 5.5}}',
                     '{"a": {"t": 3}, "b": {"t": 5.5}}', '// times\n["3s", /* late */ "PT5.5S"]',
                     '```json\n[3, 5.5]\n```\n']:
            self.reads(text, TIMES)
        for text in '[["a", 3], ["b", 5.5]]', '["a", 3]\n["b", 5.5]':
            self.reads(text, TIMES, warning=UNNAMED)
        self.reads('{"t": 3}', [3])

    def test_brackets_that_are_not_json(self):
        self.reads("[s]\n3\n5.5\n", TIMES)
        self.reads("[a] 3\n[b] 5.5\n", TIMES, warning=UNNAMED)

    def test_choosing(self):
        rows = [{"id": 1, "run": {"Time": 3}, "ok": True, "w": 2},
                {"id": 2, "run": {"Time": 4}, "ok": False, "w": 1}]
        for text in [json.dumps(rows), json.dumps({"count": 2, "jobs": rows})]:
            self.refuses(text, "run.Time'", "--column")
            self.reads(text, {3: 2}, "--column", "time", "--weights", "w", "--where", "ok=true")
        self.reads('{"t": [3, 5], "w": [1, 2]}', {3: 1, 5: 2}, "--column", "t", "--weights", "w")
        self.refuses('{"t": [3, 5], "w": [1]}', "same rows", flags="--column t --weights w")
        self.refuses('{"3": 0.2, "5": 0.8}', "--column")

    def test_a_total_is_asked_about_in_every_shape(self):
        for text in ['[{"k": "a", "t": 3}, {"k": "b", "t": 4}, {"k": "Total", "t": 7}]',
                     '{"t": 3, "k": "a"}\n{"t": 7, "k": "East Total"}\n{"t": 4, "k": "b"}\n',
                     '[["k", "t"], ["a", 3], ["b", 4], ["TOTAL", 7]]',
                     '{"k": ["a", "b", "Total"], "t": [3, 4, 7]}',
                     json.dumps({**{f"note{i}": "x" for i in range(20)},
                                 "k": ["a", "b", "Total"], "t": [3, 4, 7]}),
                     '{"a": {"t": 3}, "b": {"t": 4}, "Total": {"t": 7}}']:
            self.refuses(text, "may label a total", "--totals skip")
            self.reads(text, [3, 4], "--totals", "skip", skipped=1)
            self.reads(text, [3, 4, 7], "--totals", "keep")

    def test_what_only_resembles_a_total_is_data(self):
        self.reads('{"total": 3}', [3])
        self.reads('[{"total": 3}, {"total": 4}]', [3, 4])
        self.reads('{"title": "Total times", "t": [3, 4]}', [3, 4])
        self.reads('[{"k": "total", "t": 3}, {"k": "total", "t": 4}]', [3, 4])
        self.reads('[{"k": "a", "t": 1}, {"k": "total", "t": 3}]', [3], "--where", "k=total")
        self.reads('[{"k": "a", "k": "b", "t": 3}, {"k": {"x": "y"}, "t": 4}]', [3, 4])

    def test_a_member_that_turns_up_late(self):
        self.reads('{"n": 1}\n' * 1000 + '{"t": 3}\n', [3], "--column", "t", skipped=1000)

    def test_missing_values(self):
        self.reads("[3, null, NaN, 0]", [3], skipped=3)
        self.reads('[{"t": 3, "x": -Infinity, "NaN": "NaN"}, {}, null]', [3], "--column", "t",
                   skipped=2)

    def test_tokens_across_buffers(self):
        rows = [{"note": 'é\\"' * (index % 50), "t": index + 0.5} for index in range(3000)]
        self.reads(json.dumps(rows, ensure_ascii=False), [row["t"] for row in rows])

    def test_errors_name_the_place(self):
        for text, *parts in [("[3,\n5,\n]", "line 3", "invalid JSON"), ("[3, 5", "invalid JSON"),
                             ("[3,\n4, -5]", "line 2, item 3", "negative"), ("[]", "no rows"),
                             ("[3, true]", "item 2"), ("[3, Infinity]", "item 2", "Infinity"),
                             ('[{"t": 3}, 5]', "item 2", "shape"), ("[3,\n4]\n[5]", "line 3"),
                             ('[{"t": 3}, {"t": [4]}]', "item 2"), ("{}", "no rows"),
                             ('[{"t": 3, "t": 4}]', "twice"), ('{"t": [3], "t": [4]}', "twice"),
                             ('{"t": 3}\n{"t": 4', "line 2"), ("[3, 4]\0[5]", "follows")]:
            self.refuses(text, *parts)
        self.refuses('[{"t": 3}, {"t": {"s": 4}}]', "item 2", flags="--column t")


if __name__ == "__main__":
    unittest.main()
