"""Draws small faults from the comparisons, signs and constants of the mathematical layers."""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

LAYERS = ["number", "schedule", "advice", "evaluate", "plan"]
# These read or write text.
LEFT_OUT = ("number/parse",)

# clang-format puts spaces around a binary operator, and none inside a template's brackets.
REPLACEMENTS = {
    r"(?<= )<(?= )": ["<=", ">"],
    r"(?<= )<=(?= )": ["<", ">="],
    r"(?<= )>(?= )": [">=", "<"],
    r"(?<= )>=(?= )": [">", "<="],
    r"(?<= )==(?= )": ["!="],
    r"(?<= )!=(?= )": ["=="],
    r"(?<= )\+(?==? )": ["-"],
    r"(?<= )-(?==? )": ["+"],
    r"(?<=[ (])-(?=[\w(])": [""],
}
CONSTANT = r"(?<![\w.'])\d+(?=U?L?\b(?![.']))"
NO_CODE = r"""//.*|/\*.*?\*/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'|^\s*#.*"""

# The tests nearest to a file, by the longest prefix of its path: programs and filters, in order.
UNITS = "Series*:ExactPower*:Endpoints*:Family.*:SurvivalGap*:PowerTails*:Emd*:Profit*:PhaseSearch*"
PHASES = [("unit_tests", "Profit*:PhaseSearch*:PhaseIndex*:Portfolio*:Known*:Adversary*:En*"),
          ("property_tests", "Continuous*:AnyBase*Continuous*")]
WORST_CASES = [("unit_tests", "Adversary*:AttackProgram*:WorstWithin*:FamilyCurve*:Known*"),
               ("property_tests", "Tolerance*:Continuous.TheWorst*:*RobustPlan*:AnyBase*Worst*")]
QUALITY = [("unit_tests", "FamilyWorth*:ScaledWorth*:Worth*"), ("property_tests", "Quality*")]
FIRST = [("unit_tests", "CellGraph*:En*:First*:ListAdv*:Most*:Distribution*:Fastest*:Tails*:"
                        "Lagrangian*:SurvivalSteps*"),
         ("property_tests", "First*")]
DISCRETE = [("unit_tests", "Known*:Shortlist*:PhaseIndex*:Held*:LongLogs.AreHeld*"),
            ("property_tests", "Discrete*:Tolerance*:Invariants*:Finite*:Quality*:AnyBase*")]
NEAREST = {
    "": DISCRETE,
    "number/": [("property_tests", "Numbers*"), ("arb_tests", "ArbErrorTerms*:ArbFunctions*"),
                ("unit_tests", f"Real*:Interval*:Radical*:Printing*:Erfc*:Traps*:Known*:{UNITS}")],
    "schedule/": [("unit_tests", "Schedule.*:Known*:Endless*:Timetable*"),
                  ("property_tests", "Finite*:Quality*:Discrete.Profit*:Discrete.Consistency*")],
    "advice/points/": [("unit_tests", "Points*:Bucket*:LongLogs*:Shortlist*:Held*")],
    "advice/advice": [("unit_tests", "Family.*:Known*"), ("property_tests", "Continuous*")],
    "advice/combinators": [("unit_tests", "Family.*"), ("arb_tests", "ArbComb*"),
                           ("property_tests", "Continuous*")],
    "advice/families/": [("unit_tests", f"{UNITS}:Known*"), ("arb_tests", "ArbComb*:*Mean*"),
                         ("property_tests", "Continuous.E*:Continuous.Caps*")],
    "advice/distance/": [("unit_tests", "SurvivalGap*:PowerTails*:Emd*:*Their*:*AsFar*:Known*"),
                         ("property_tests", "Distance*"), ("arb_tests", "ArbDistance*")],
    "advice/perturbation": [("arb_tests", "ArbPerturbation*"),
                            ("property_tests", "Distance.Of*:*smoothness*")],
    "plan/bounds": [("arb_tests", "ArbBounds*"), ("unit_tests", "Known*")],
    "evaluate/family_profit": PHASES,
    "evaluate/family_worth": QUALITY,
    "evaluate/phases/phase_index": DISCRETE,
    "evaluate/phases/": PHASES + WORST_CASES,
    "evaluate/tails": FIRST,
    "evaluate/worst_case/": WORST_CASES + FIRST,
    "schedule/worth": QUALITY,
    "plan/single_budget": QUALITY,
    "plan/first/": FIRST + QUALITY,
    "plan/parallel/": [("property_tests", "Processors*"), ("unit_tests", "ParallelPlanner*")],
    "plan/geometric/optimum": PHASES,
    "plan/geometric/phase_search": PHASES,
    "plan/geometric/portfolio": [("unit_tests", "Portfolio*:Known*"),
                                 ("property_tests", "*Member*:*Sel*")],
    "plan/geometric/robust": WORST_CASES,
}


@dataclass(frozen=True)
class Change:
    file: str
    line: int
    before: str
    after: str

    def applied(self, text: str) -> str:
        lines = text.split("\n")
        lines[self.line - 1] = self.after
        return "\n".join(lines)

    def nearest_tests(self) -> list[tuple[str, str]]:
        return NEAREST[max((start for start in NEAREST if self.file.startswith(start)), key=len)]


def changed_lines(line: str) -> Iterator[str]:
    code = re.sub(NO_CODE, lambda found: "#" * len(found[0]), line)
    for pattern, replacements in REPLACEMENTS.items():
        for found in re.finditer(pattern, code):
            yield from (line[:found.start()] + new + line[found.end():] for new in replacements)
    for found in re.finditer(CONSTANT, code):
        yield f"{line[:found.start()]}{int(found[0]) + 1}{line[found.end():]}"


def drawn(source: Path, seed: int, suffix: str) -> list[Change]:
    """Every change, shuffled by a hash of its text, so that an edit elsewhere keeps their order."""
    changes = [Change(name, number, line, after)
               for layer in LAYERS for path in (source / layer).rglob(f"*{suffix}")
               if not (name := path.relative_to(source).as_posix()).startswith(LEFT_OUT)
               for number, line in enumerate(path.read_text().split("\n"), 1)
               for after in changed_lines(line)]
    return sorted(changes, key=lambda change: (
        hashlib.sha256(f"{seed} {change.file} {change.after.strip()}".encode()).digest(),
        change.line))
