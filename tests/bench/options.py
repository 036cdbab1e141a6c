"""What each option costs beside the plain plan of the same log."""

import math

from timing import Bench, limit_row, memory_row, time_row


def options(bench: Bench) -> None:
    path, other = (bench.samples(kind, 7) for kind in ("decimals", "other-decimals"))
    contracts = ",".join(str(3**power) for power in range(12))
    # Each command, with the most plain plans that it may take.
    works = {
        "`evaluate --contracts`": (["evaluate", path, "--contracts", contracts], 3),
        "`evaluate --tolerance 1%`": (
            ["evaluate", path, "--finish-at", "100", "--tolerance", "1%"], 10),
        "`evaluate --contracts --tolerance 1%`": (
            ["evaluate", path, "--contracts", contracts, "--tolerance", "1%"], 10),
        "`plan --tolerance 1%`": (["plan", path, "--tolerance", "1%"], 10),
        "`plan --front`": (["plan", path, "--front"], 10),
        "`plan --elapsed 60`": (["plan", path, "--elapsed", "60"], math.inf),
        "`plan --folds 10`": (["plan", path, "--folds", "10"], 10),
        "`distance` to another log": (["distance", path, other], 15),
        "`distance` to itself": (["distance", path, path], 15),
        "`distance` to its family": (["distance", path, "lognormal(6,1)"], 8),
    }
    plain, *measures = bench.in_turn(
        bench.plan(path),
        *([bench.program("consched"), *words, "--format", "json"] for words, _ in works.values()),
    )
    for (work, (_, most)), ours in zip(works.items(), measures):
        time_row(work, "the plain plan", ours, plain, most)
    work, largest = max(zip(works, measures), key=lambda pair: pair[1].mebibytes)
    memory_row(f"the largest of those, {work}", "the plain plan", largest, plain, 5)


def processors(bench: Bench) -> None:
    path = bench.samples("decimals", 7)
    platforms = [f"--processors {m} --problems {n}" for m, n in [(2, 1), (8, 1), (64, 1), (64, 63)]]
    plain, *measures = bench.in_turn(
        bench.plan(path), *(bench.plan(path, *words.split()) for words in platforms)
    )
    for words, ours in zip(platforms, measures):
        time_row(f"`plan {words}`", "the plain plan", ours, plain, 3)


def censored(bench: Bench) -> None:
    small, large = (
        bench.plan(bench.samples("censored", power), "--column", "1", "--event", "2=1")
        for power in (6, 7)
    )
    million, ten_million, folds = bench.in_turn(small, large, [*small, "--folds", "10"])
    limit_row("10⁶ rows, half of them censored", million, 2)
    time_row("10⁷ such rows", "10⁶", ten_million, million, 12)
    memory_row("10⁷ such rows", "10⁶", ten_million, million, 12)
    time_row("10⁶ such rows, `--folds 10`", "their plain plan", folds, million, 10)
