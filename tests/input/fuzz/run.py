"""Builds one fuzzer with clang under ASan and UBSan, and runs it.

Usage: python3 tests/input/fuzz/run.py expression|formula|table|json|workbook [SECONDS]

The corpus grows in build/fuzz/NAME, and a failing input is saved beside it.
"""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
BUILD = ROOT / "build" / "fuzz"

TABLES = [
    "3\n5.25\n7.50\n8.25\n9.75\n1.25\n0\nNA\n1e-3\n0.00012345678901234567\n",
    "time\r\n1.234\r\n2.345\r\n3.456\r\n4.567\r\n5.678\r\n",
    'k,t,note\n1,2.5,"a,""b"""\n0,3,"two\nlines"\n1,,x\n,,\nk,t,note\nTotal,5.5,\n',
    "sep=;\nTitle\n\nk;t\n;(s)\n1;1.234,5\n1;2,5\n# comment\n",
    "# t k\n1.5 h  1\n0 days 01:02:03  1\n",
    "k   t     name\n--- ----- ----\n1   2-03:00:00\n    5     a b\n(2 rows)\n",
    "k,t,unit\na,3,s\nEast Total,3,s\nb,NA,h\nb,5,sec\nMean,4,\nMax,5,\n",
    "| k | t |\n|---|---|\n| 1 | 12:30 |\n",
    "2024-05-01T12:00:00+02:00\t21/Dec/2026:15:04:54 +0100\n1/2/2024 3:04 PM\t5.6.2024\n",
    "\ufeffk|t\n1|1\u00a0234,5\n1|\uff12\n",
    "JobID|k|t\n7_1|CANCELLED by 1|00:00:03\n7_1.batch|\"a|1-00:00:04\n8+0|1|05:30.5\n",
    "   JobID k        t\n-------- - --------\n12345678 1 00:00:03\n1234567+ 0 00:00:04\n",
    '"k" "t"\n"1" 1 3+\n"2" 0 4\n',
    "; swf\n1 0 5 600 4 -1 -1 4 900 -1 1 1 1 -1 1 -1 -1 -1\n",
    "@relation r\n@attribute k {1}\n@attribute 't' real\n@data\n'1',3\n% c\n0,?\n",
    "03/02/2026 09:00:00;E;1.h;k=1 t=01:00:00\n03/02/2026 09:00:00;Q;2.h;k=1\n",
    '"JOB_FINISH" 1772442000 "a b"\n"JOB_NEW" 1\n',
    "2024-05-01T12:00:00.5Z,2024-05-02T12:00:00.7Z\n" * 2 + "3/2/26 8:00 CET,25/3/26 9:00 CET\n",
]
DOCUMENTS = [
    "[3, 5.25, null, NaN, 1e-3, \"90s\"]",
    '[{"k": 1, "t": 2.5, "n": {"t": [1]}}, {"k": "\\u00e9", "t": "1,5"}]',
    '{"t": 1, "k": 1}\n{"t": 2}\n// comment\n',
    '{"t": [1, 2], "k": [1, 0], "n": 2, "jobs": [{"t": 3}]}',
    '{"t": {"0": 1, "1": 2}, "k": {"0": 1, "1": 1}}',
    '{"a": {"t": 1}, "b": {"t": 2}}',
    '[["k", "t"], [1, 2]]\n',
    '{"k": ["a", "East Total"], "t": [1, 1], "n": {"a": {"t": 2}, "Total": {"t": 2}}}',
    '{"results": [{"k": [1, 0], "t": [1.5, 2.125]}, {"k": 1, "t": [3]}]}',
]
# The list of sheets, two sheets, the styles and the shared strings, on a line each.
WORKBOOK = "\n".join([
    '<workbook><workbookPr date1904="1"/><sheet name="a" id="1"/><sheet state="hidden" id="2"/>'
    "</workbook>",
    '<sheetData><row r="2"><c r="B2" t="s"><v>0</v></c></row><row><c r="B3" s="1"><f/><v>1.25</v>'
    '</c><c s="2"><v>45000.5</v></c><c t="b"><v>1</v></c></row></sheetData>',
    '<sheetData><row><c t="inlineStr"><t>3</t></c></row></sheetData>',
    '<s><numFmts><numFmt numFmtId="9" formatCode="[h]:mm\\ _x;@"/></numFmts><cellXfs><xf/>'
    '<xf numFmtId="9"/><xf numFmtId="22"/></cellXfs></s>',
    "<sst><si><t>t</t><rPh><t>x</t></rPh></si></sst>",
])
EXPRESSIONS = [
    "points(3, 22/7:0.8, 1h2m5s, 01:02:03.5:2, 2-03:00:00, PT1H2M, 1e3)",
    "mix(0.3:normal(100,5), 0.7:mix(1:uniform(1,2), 2:hardest(1), 1:points(1)))",
    "mix(1:lognormal(5,0.25),1:exponential(60),1:weibull(3,9),1:gamma(2.5,4),1:pareto(2,1))",
    "-1 days +23:59:59", "2 hours, 5 minutes and 1.5 s", "1.234.567,8", "P1Y2M3DT4,5S",
    "Mon Dec 21 15:04:54 UTC 2026", "20240501T120000Z", "Dec 1, 2024 3:04 PM +01:00 CET",
]
FORMULAS = [
    "plan(uniform(1, b)) <= 2.6\nb=1.1..100",
    "plan(A, portfolio=n) <= 1.01 * plan(A, objective=worst)\nA=atoms(n, 2..9)\nn=int(2..64)",
    "evaluate(points(x, 5+, 9:2), contracts=[1, x, 2*x], tolerance=p%) > 2\nx=5..1:-2\np=1,2",
    "distance(A, mix(1:A, w:hardest(1))) < mean(cap(A, 1h))\nA=points(1),normal(w,1)\nw=1/3",
    "min(ln(x), exp(-x)^y, sqrt(2)) = round(max(abs(x), ceil(y)), 2)/floor(x)\nx=0..y\ny=2,3",
    "plan(points(3), first=1, robustness=r, processors=2) >= -r^-1\nr=4,1e1",
]
TEXTS = {"expression": EXPRESSIONS, "formula": FORMULAS, "workbook": [WORKBOOK]}


def seeds(name: str) -> list[bytes]:
    if name in TEXTS:
        return [text.encode() for text in TEXTS[name]]
    return [bytes([columns, 0]) + text.encode() for columns in (0, 3, 7, 17, 32, 71)
            for text in (TABLES if name == "table" else DOCUMENTS)]


def main() -> int:
    if len(sys.argv) < 2 or sys.argv[1] not in (*TEXTS, "table", "json"):
        print(__doc__, file=sys.stderr)
        return 2
    name = sys.argv[1]
    subprocess.run(["cmake", "--preset", "fuzz"], cwd=ROOT, check=True)
    subprocess.run(["cmake", "--build", BUILD, "--target", f"fuzz_{name}"], check=True)
    corpus = BUILD / name
    corpus.mkdir(exist_ok=True)
    for index, seed in enumerate(seeds(name)):
        (corpus / f"seed-{index}").write_bytes(seed)
    limits = [f"-max_total_time={sys.argv[2] if len(sys.argv) > 2 else 600}",
              f"-max_len={900 if name == 'workbook' else 400}"]
    return subprocess.run([BUILD / "bin" / f"fuzz_{name}", corpus, *limits], cwd=BUILD).returncode


if __name__ == "__main__":
    sys.exit(main())
