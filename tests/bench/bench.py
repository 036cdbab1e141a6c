"""Times the product beside its peers, in turn, and prints ratios of medians as a Markdown table."""

import argparse
from collections.abc import Callable
from pathlib import Path

import arrays
import checker
import families
import first_contract
import forms
import options
import parallel
import peers
import quality
import training
from timing import Bench

GROUPS: dict[str, Callable[[Bench], None]] = {
    "decimals": peers.decimals,
    "pandas": peers.pandas,
    "polars": forms.polars,
    "forms": forms.forms,
    "scaling": peers.scaling,
    "portfolio": peers.portfolio,
    "hard": peers.hard,
    "continuous": peers.continuous,
    "families": families.sweep,
    "options": options.options,
    "processors": options.processors,
    "censored": options.censored,
    "arrays": arrays.arrays,
    "certificates": checker.certificates,
    "first": first_contract.first_contract,
    "parallel": parallel.parallel,
    "training": training.training,
    "quality": quality.speed,
    # It prints a table of its own, so it comes last.
    "replay": quality.replay,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("build", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--only", choices=GROUPS, action="append", help="run this group alone")
    parser.add_argument(
        "--repeats",
        type=int,
        choices=range(1, 100, 2),
        default=5,
        metavar="N",
        help="runs of each command, an odd number (default 5)",
    )
    arguments = parser.parse_args()
    bench = Bench(arguments.build, arguments.repeats)
    print("| Work | Ours | Beside | Theirs | Ours ÷ theirs | Target |\n|---|---|---|---|---|---|")
    for group in arguments.only or GROUPS:
        GROUPS[group](bench)


if __name__ == "__main__":
    main()
