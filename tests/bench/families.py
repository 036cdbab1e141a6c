"""Times plan, evaluate and distance over the families, as a fit to real lifetimes could give them.

Each command should end within the limit, with its gap reached and all its digits. Prints the
slowest of each kind as a Markdown table, and exits 1 if any missed.
"""

import argparse
import json
import resource
import subprocess
import sys
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

LIMIT_SECONDS = 2
TOLERANCES = ["10%", "1%", "0.01%", "0.0001%", "1e-6%", "1e-9%"]

# Each family's members. {} is the scale, which is about an hour.
FAMILIES = {
    "exponential": ["exponential({})"],
    "uniform": ["uniform(0,{})", "uniform(3500,{})"],
    "normal": [f"normal({{}},{sigma})" for sigma in (1, 100, 1000, 10000)],
    "lognormal": [f"lognormal(8.{{}},{sigma})" for sigma in (0.01, 0.25, 0.5, 0.7, 1, 2, 4)],
    "weibull": [f"weibull({shape},{{}})" for shape in (0.1, 0.3, 0.5, 0.8, 1.2, 2, 5, 50)],
    "gamma": [f"gamma({shape},{{}})" for shape in (0.02, 0.1, 0.3, 0.8, 2, 5, 100, 1e3, 1e5, 1e6)],
    "pareto": [f"pareto({alpha},{{}})" for alpha in (1.001, 1.1, 1.5, 3, 50)],
    "hardest": ["hardest({})"],
    "mix": [
        "mix(1:exponential(60),3:exponential({}))",
        "mix(1:weibull(0.5,{}),1:normal(86400,300))",
        "mix(1:gamma(0.3,{}),1:lognormal(9,1.5),1:weibull(0.7,20000))",
        "mix(1:hardest(700),1:exponential({}))",
        "mix(1:points(60,600,86400),999:gamma(0.5,{}))",
    ],
    "cap, shift, after": [
        "cap(exponential({}),86400)",
        "cap(weibull(0.5,{}),86400.1)",
        "shift(gamma(0.3,{}),60)",
        "shift(pareto(1.1,{}),600)",
        "cap(shift(lognormal(8.{},2),3600),86400)",
        "after(weibull(0.6,{}),7200)",
        "after(gamma(0.3,{}),100)",
        "after(gamma(3,{}),1e6)",
        "after(lognormal(8.{},1.5),86400)",
        "after(normal({},100),7200)",
        "after(pareto(1.2,{}),86400)",
        "after(mix(1:normal(60,1),1:weibull(0.7,{}),1:points(9000)),1800)",
    ],
}


def commands(member: str) -> Iterator[tuple[str, list[str]]]:
    advice = member.format(3600)
    yield "plan", ["plan", advice]
    for tolerance in TOLERANCES:
        yield "plan --tolerance", ["plan", advice, "--tolerance", tolerance]
    for tolerance in TOLERANCES[1::2]:
        yield "evaluate", ["evaluate", advice, "--finish-at", "1000", "--tolerance", tolerance]
    for other in (member.format(3600.01 if "8.{}" not in member else 36001), member.format(4000),
                  "weibull(0.9,5000)"):
        yield "distance", ["distance", advice, other]


def refits() -> Iterator[list[str]]:
    """Pairs that are close in shape, and mostly cross."""
    for first, second in [
        ("gamma(1e5,1)", "gamma(100001,1)"),
        ("gamma(1e6,1)", "normal(1e6,1000)"),
        ("gamma(0.3,3600)", "gamma(0.301,3590)"),
        ("gamma(1.0001,60)", "weibull(1.0001,60)"),
        ("weibull(0.3,3600)", "weibull(0.3001,3600)"),
        ("weibull(50,3600)", "weibull(50.01,3600)"),
        ("lognormal(8,2)", "lognormal(8,2.0001)"),
        ("lognormal(8,0.001)", "normal(2980.96,2.981)"),
        ("normal(3600,1)", "normal(3600,1.0001)"),
        ("pareto(1.001,60)", "pareto(1.0011,61)"),
        ("pareto(1.001,60)", "shift(pareto(1.001,60),1)"),
        ("exponential(10h)", "cap(exponential(10h),24h)"),
    ]:
        yield ["distance", first, second]


def measure(program: Path, arguments: list[str]) -> tuple[float, str]:
    """The CPU time on all cores, and what is wrong with the result, if anything."""
    def spent() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = spent()
    try:
        run = subprocess.run([program, *arguments, "--format", "json"], capture_output=True,
                             text=True, timeout=10 * LIMIT_SECONDS, check=False)
    except subprocess.TimeoutExpired:
        return spent() - before, "did not end"
    seconds = spent() - before
    if run.returncode != 0:
        return seconds, run.stderr.strip()
    result = json.loads(run.stdout)
    for name in result.keys() & {"consistency", "worst_within_tolerance", "emd"}:
        lower, upper = (Fraction(result[name][end]) for end in ("lower", "upper"))
        if (upper - lower) * 10**28 > upper:
            return seconds, f"{name} lacks digits"
    return seconds, "slow" if seconds > LIMIT_SECONDS else ""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="the build folder")
    parser.add_argument("words", nargs="*", metavar="WORD",
                        help="take only the commands that hold all of these")
    options = parser.parse_args()
    groups: dict[tuple[str, str], list[list[str]]] = {("close fits", "distance"): list(refits())}
    for family, members in FAMILIES.items():
        for member in members:
            for kind, arguments in commands(member):
                groups.setdefault((family, kind), []).append(arguments)
    print("| Advice | Command | Runs | Most CPU time | For |\n|---|---|---|---|---|")
    missed = 0
    for (family, kind), group in groups.items():
        runs = [(*measure(options.build / "bin" / "consched", arguments), " ".join(arguments))
                for arguments in group if all(word in " ".join(arguments) for word in options.words)]
        for seconds, fault, text in (run for run in runs if run[1]):
            missed += 1
            print(f"| {family} | **missed**: {fault} | 1 | {seconds:.2f} s | `{text}` |")
        if runs:
            seconds, _, text = max(runs)
            print(f"| {family} | `{kind}` | {len(runs)} | {seconds:.2f} s | `{text}` |", flush=True)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
