"""Compressed files, zip archives and workbooks."""

import bz2
import gzip
import io
import lzma
import struct
import unittest
import zipfile

from reading import ReadingTest

TABLE = b"name,time\na,3\nb,5.5\n"
TIMES = [3, "5.5"]
KINDS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
# The styles of the workbooks below, by their index.
FORMATS = [0, 46, 22, "[h]:mm:ss.0", "yyyy\\-mm\\-dd\\ hh:mm", '0.0" hours"', 21, "[Red]0.00"]


def zstd(data):
    """One frame with one raw block, as RFC 8878 lays it out."""
    block = struct.pack("<I", 8 * len(data) + 1)[:3] + data
    return b"\x28\xb5\x2f\xfd\x20" + bytes([len(data)]) + block


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def workbook(sheets, from_1904=False, parts=None):
    """A cell is None, text, a number, a stored number with its style, or XML in bytes."""
    strings = []

    def cell(place, value):
        if isinstance(value, str):
            strings.append(f"<si><r><t>{value[:1]}</t></r><r><t>{value[1:]}</t></r>"
                           "<rPh><t>aloud</t></rPh></si>")
            return f'<c r="{place}" t="s"><v>{len(strings) - 1}</v></c>'
        if isinstance(value, bytes):
            return f'<c r="{place}"{value.decode()}</c>'
        stored, style = value if isinstance(value, tuple) else (value, 0)
        return f'<c r="{place}" s="{style}"><v>{stored:.17g}</v></c>'

    def relations(*targets):
        return "<Relationships>" + "".join(
            f'<Relationship Id="r{i}" Type="{KINDS}/{kind}" Target="{target}"/>'
            for i, (kind, target) in enumerate(targets)) + "</Relationships>"

    files = {f"xl/worksheets/s{9 - i}.xml": "<worksheet><sheetData>" + "".join(
        f'<row r="{r}">' + "".join(cell(f"{chr(65 + c)}{r}", value) for c, value in enumerate(row)
                                   if value is not None) + "</row>"
        for r, row in enumerate(rows, 1) if row) + "</sheetData></worksheet>"
        for i, rows in enumerate(sheets.values())}
    files["xl/_rels/workbook.xml.rels"] = relations(
        *(("worksheet", "/" + name) for name in files), ("styles", "styles.xml"),
        ("sharedStrings", "sharedStrings.xml"))
    files["_rels/.rels"] = relations(("officeDocument", "xl/workbook.xml"))
    files["xl/workbook.xml"] = (
        f'<x:workbook xmlns:x="x" xmlns:r="{KINDS}"><x:workbookPr date1904="{int(from_1904)}"/>'
        "<x:sheets>" + "".join(f'<x:sheet name="{name}" r:id="r{i}"/>'
                               for i, name in enumerate(sheets))
        + "</x:sheets></x:workbook>")
    files["xl/sharedStrings.xml"] = "<sst>" + "".join(strings) + "</sst>"
    files["xl/styles.xml"] = (
        "<styleSheet><numFmts>" + "".join(
            f"<numFmt numFmtId='{164 + i}' formatCode='{code}'/>"
            for i, code in enumerate(FORMATS) if isinstance(code, str))
        + '</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs>' + "".join(
            f'<xf numFmtId="{164 + i if isinstance(code, str) else code}"/>'
            for i, code in enumerate(FORMATS)) + "</cellXfs></styleSheet>")
    return zipped({**files, **(parts or {})})


class Archives(ReadingTest):
    def test_each_packing(self):
        for pack in [gzip.compress, lzma.compress, bz2.compress, zstd]:
            self.reads(pack(TABLE), TIMES)
            self.reads(pack(TABLE[:14]) + pack(TABLE[14:]), TIMES)
            self.refuses(pack(TABLE)[:-3], "cut short")
            self.refuses(pack(TABLE) + b"c,7\n", "damaged")
            self.refuses(pack(TABLE) + b"?" + pack(b"c,7\n")[1:], "damaged")
            self.refuses(pack(b""), "is empty")
        self.reads(gzip.compress(TABLE.decode().encode("utf-16")), TIMES)
        for pack in gzip.compress, lzma.compress, bz2.compress:
            self.reads(pack(TABLE) + bytes(1000), TIMES)

    def test_a_long_zstd_window_is_not_called_damage(self):
        frame = zstd(TABLE)
        self.refuses(frame[:4] + bytes([0, 21 << 3]) + frame[6:], "zstd -dc --long=31")
        self.reads(frame[:4] + bytes([0, 17 << 3]) + frame[6:], TIMES)

    def test_a_damaged_digit_is_noticed(self):
        stored = io.BytesIO()
        with zipfile.ZipFile(stored, "w") as archive:
            archive.writestr("a.csv", TABLE)
        for packed in [gzip.compress(TABLE, 0), stored.getvalue(), lzma.compress(TABLE)]:
            self.refuses(packed.replace(b"5.5", b"5.4"), "damaged")

    def test_a_zip_of_one_table(self):
        self.reads(zipped({"logs/": "", "logs/é.csv": TABLE, "__MACOSX/logs/._é.csv": "x"}), TIMES)
        self.reads(zipped({"a.csv.gz": gzip.compress(TABLE)}), TIMES)
        self.refuses(zipped({"a.csv": TABLE, "b.csv": TABLE}), "2 files", "'b.csv'", "unzip -p")
        self.refuses(zipped({"mimetype": "", "content.xml": ""}), ".ods", "soffice")
        self.refuses(b"PK\3\4" + bytes(40), "damaged")


class Workbooks(ReadingTest):
    def test_numbers_are_those_that_the_cells_show(self):
        cells = [0.1, 0.1 + 0.2, (1.234, 5), (7, 7), b'><f>A2*25</f><v>2.5</v>', 1e-7,
                 b' t="inlineStr"><is><t>90s</t></is>', b' t="e"><v>#N/A</v>']
        self.reads(workbook({"a": [["t"], *([cell] for cell in cells)]}),
                   ["0.1", "0.3", "1.234", 7, "2.5", "1e-7", 90], skipped=1,
                   warning="without a unit")
        self.refuses(workbook({"a": [["t"], [3], [], [b"><f>A2</f>"]]}), "sheet 'a': line 4",
                     "never computed")

    def test_durations(self):
        rows = [[(108007 / 86400, 1)], [(0.5 / 86400, 3)], [(3723 / 86400, 6)]]
        self.reads(workbook({"a": rows}), [108007, "0.5", 3723])

    def test_both_date_systems(self):
        for from_1904, day in (False, 45351), (True, 43889):
            rows = [["start", "end"], [(day + 1 / 3, 2), "2024-02-29 09:00:07"],
                    [(day - 1.0, 4), (day + 1 + 1 / 86400, 2)]]
            self.reads(workbook({"a": rows}, from_1904), [3607, 172801], "--start", "1",
                       "--end", "2", warning="zone")

    def test_titles_gaps_and_totals(self):
        rows = [[None, "Jobs of May"], [], [None, "name", "note", "time", "ok"],
                [None, "#1, \"a\"\nb", None, 3, b' t="b"><v>1</v>'], [], [None, "b", "x", 5.5],
                [None, "Total", None, 8.5]]
        self.reads(workbook({"a": rows}), TIMES, skipped=1, warning="line 1 is not read")
        self.reads(workbook({"a": rows}), [3], "--column", "4", "--where", "ok=TRUE", skipped=1,
                   warning="summary")

    def test_hidden_rows_are_read_with_a_warning(self):
        rows = "".join(f'<row hidden="{hidden}"><c t="str"><v>a</v></c><c><v>{time}</v></c></row>'
                       for time, hidden in [(3, 1), (5, 0), (9, "true"), (11, "false")])
        sheet = f'<worksheet><sheetData>{rows}<row hidden="1"/></sheetData></worksheet>'
        self.reads(workbook({"a": []}, parts={"xl/worksheets/s9.xml": sheet}), [3, 5, 9, 11],
                   warning="hides 2 of its rows")

    def test_sheets(self):
        sheets = {"Notes": [["Made by us"], [], [2026]], "Empty": [], "Runs": [["t"], [3], [5.5]]}
        self.reads(workbook(sheets), TIMES)
        book = workbook({**sheets, "2025": [["t"], [7]]})
        self.refuses(book, "3 'Runs', 4 '2025'", "--sheet")
        for sheet, times in [("runs", TIMES), ("3", TIMES), ("2025", [7])]:
            self.reads(book, times, "--sheet", sheet)
        self.refuses(book, "did you mean Runs", flags="--sheet Rnus")
        self.reads(TABLE, TIMES, "--sheet", "1", warning="no workbook")

    def test_number_formats(self):
        def book(code):
            styles = (f"<s><numFmts><numFmt numFmtId='200' formatCode='{code}'/></numFmts><cellXfs>"
                      f"<xf numFmtId='{code if isinstance(code, int) else 200}'/></cellXfs></s>")
            return workbook({"a": [["t"], [0.25], [1.5]]}, parts={"xl/styles.xml": styles})

        for code in [32, 34, 35, 55, 56, 75, 76, 78, 79, 80, '[=0]"-";[h]:mm', "[=0]0;[mm]:ss",
                     '[&lt;0]0;[=0]"";[h]:mm', '[Red][&gt;=1]d" d";h:mm', "[$-F400]h:mm;@",
                     '"a;b" [h]:mm', "\\;[s]", "[&lt;0.04]mm:ss;[h]:mm"]:
            self.reads(book(code), [21600, 129600])
        for code in [2, 9, 11, 40, 44, 48, 49, 59, 70, "0.0;[h]:mm", "[&lt;0]h:mm;0.0", ";;;",
                     "[&gt;0]0.0;h:mm", "[$€-407] #,##0.00", "€0.0", '"h" 0', "[Blue]General", "@"]:
            self.reads(book(code), ["0.25", "1.5"])
        for code in [23, 64, 82, 170, "[ч]:мм:сс", "t:nn"]:
            self.reads(book(code), ["0.25", "1.5"], warning="line 2, column 1: the number format")
        self.reads(workbook({"a": [["t"], [(0.5, 99)]]}), ["0.5"], warning="format is not known")
        for code in 14, 71, 77, 81, '[=0]"";yyyy-mm-dd':
            self.refuses(book(code), "--start")

    def test_values_and_alternate_content(self):
        cells = [b'><v>3</v><is><t>9</t></is>', b' t="inlineStr"><v>9</v><is><t>4</t></is>',
                 b' t="inlineStr"><v>5</v>', b' t="str"><v>_x0036__x000D_</v>',
                 b'><AlternateContent><Choice><v>9</v><a><v>9</v></a></Choice>'
                 b'<Fallback><v>7</v></Fallback></AlternateContent>']
        self.reads(workbook({"a": [["t"], *([cell] for cell in cells)]}), [3, 4, 5, 6, 7])

    def test_escapes(self):
        for stored, text in [("a_x0020_b", "a b"), ("a_x005F_x0041_", "a_x0041_"),
                             ("a_xD83D__xde00_", "a\U0001F600"), ("a_x12_", "a_x12_")]:
            self.reads(workbook({stored: [["k", "t"], [stored, 3], ["z", 4]]}), [3],
                       "--where", f"k={text}", "--sheet", text)

    def test_damaged_parts(self):
        for xml, cause in [('<!DOCTYPE a [<!ENTITY b "c">]><a/>', "DTD"), ("<a><b></a>", "damaged"),
                           ("<a>" * 200, "nested"), ("<a>" + "x" * 2**23, "limit"),
                           ('<sheetData><row r="9999999"/></sheetData>', "rows"),
                           ('<sheetData><row><c t="s"><v>7</v></c></row></sheetData>', "lacks")]:
            self.refuses(workbook({"a": []}, parts={"xl/worksheets/s9.xml": xml}), cause)


if __name__ == "__main__":
    unittest.main()
