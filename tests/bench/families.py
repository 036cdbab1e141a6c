"""plan, evaluate and distance over the families, as a fit to real lifetimes could give them.

Each command runs once, must reach its gap and give all its digits, and should end within the limit.
"""

import json
import sys
from collections.abc import Iterator
from fractions import Fraction

from timing import Bench, Measure, limit_row, run_once

LIMIT_SECONDS = 2
TOLERANCES = ["10%", "1%", "0.01%", "0.0001%", "1e-6%", "1e-9%"]

# Each family's members. {} is the scale, about an hour; for the lognormal, the digits of its mu.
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
        "after(gamma(100,{}),360000)",
        "after(gamma(1e5,{}),3.62e8)",
        "cap(after(gamma(2,{}),3000),4000)",
        "after(lognormal(8.{},1.5),86400)",
        "after(normal({},100),7200)",
        "after(pareto(1.2,{}),86400)",
        "after(mix(1:normal(60,1),1:weibull(0.7,{}),1:points(9000)),1800)",
    ],
}


def commands(member: str) -> Iterator[list[str]]:
    advice = member.format(3600)
    yield ["plan", advice]
    for tolerance in TOLERANCES:
        yield ["plan", advice, "--tolerance", tolerance]
    for tolerance in TOLERANCES[1::2]:
        yield ["evaluate", advice, "--finish-at", "1000", "--tolerance", tolerance]
    nearly = "36001" if "8.{}" in member else "3600.01"
    for other in (member.format(nearly), member.format(4000), "weibull(0.9,5000)"):
        yield ["distance", advice, other]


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


def measure(bench: Bench, arguments: list[str]) -> Measure:
    run = run_once([bench.program("consched"), *arguments, "--format", "json"])
    result = json.loads(run.output)
    for name in result.keys() & {"consistency", "worst_within_tolerance", "emd"}:
        lower, upper = (Fraction(result[name][end]) for end in ("lower", "upper"))
        if (upper - lower) * 10**28 > upper:
            sys.exit(f"bench: {' '.join(arguments)} gives too few digits of {name}")
    return run


def sweep(bench: Bench) -> None:
    groups = {family: [arguments for member in members for arguments in commands(member)]
              for family, members in FAMILIES.items()}
    for name, group in {**groups, "close fits": list(refits())}.items():
        slowest, arguments = max(((measure(bench, arguments), arguments) for arguments in group),
                                 key=lambda pair: pair[0].seconds)
        limit_row(f"the slowest of {len(group)} for {name}: `{' '.join(arguments)}`", slowest,
                  LIMIT_SECONDS)
