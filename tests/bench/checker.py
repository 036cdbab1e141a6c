"""Writing certificates, and consched-check on each kind of them, with its files of times."""

import random
from collections.abc import Callable

from timing import Bench, Measure, limit_row, memory_row, run_once, time_row

ATOMS = 100_000
SECONDS = 5

TIMES: dict[str, Callable[[random.Random, int], str]] = {
    "weighted times": lambda draw, _: f"{draw.randrange(10**6, 10**9)}e-3 {draw.randint(1, 999)}",
    "times from 1e-300 to 1e300":
        lambda draw, _: f"{draw.randrange(1, 10**9)}e{draw.randint(-300, 291)} 1",
    "times n/i": lambda draw, i: f"{draw.randrange(10**7, 10**9)}/{i + 1} 1",
}
DOUBLING = ["plan", "plan --objective worst", "plan --objective average", "plan --portfolio 1000"]
OTHERS = ["plan --tolerance 1%", "plan --first 60", "plan --first 60 --tolerance 1%",
          "evaluate --contracts 1e2,1e3,1e4,1e5,1e6 --tolerance 1%", "distance"]
KINDS = [DOUBLING + OTHERS, DOUBLING + OTHERS[:1], DOUBLING]


def long_log(bench: Bench) -> None:
    log = bench.samples("decimals", 6)
    certificate, times = (str(bench.build / "bench" / name) for name in ("long.cert", "long.txt"))
    ours, plain = bench.in_turn(
        bench.plan(log, "--certificate", certificate, "--write-times", times), bench.plan(log))
    time_row("`--certificate` with `--write-times`, 10⁶ rows", "the plain plan", ours, plain, 15)
    [checked] = bench.in_turn([bench.program("consched-check"), certificate, times])
    memory_row("checking that certificate", "250 MB", checked, Measure(0, 250e6 / 2**20), 1)


def certificates(bench: Bench) -> None:
    long_log(bench)
    folder, checker = bench.build / "bench", bench.build / "bin/consched-check"
    folder.mkdir(exist_ok=True)
    draw = random.Random(1)
    certificate, files = folder / "bench.cert", [folder / "times-a.txt", folder / "times-b.txt"]
    for (name, line), results in zip(TIMES.items(), KINDS):
        for file in files:
            file.write_text("".join(line(draw, i) + "\n" for i in range(ATOMS)))
        for result in results:
            command, *options = result.split()
            sides = [str(file) for file in files[:2 if command == "distance" else 1]]
            run_once([bench.program("consched"), command, *sides, *options, "--column=1",
                      "--weights=2", f"--certificate={certificate}"])
            [checked] = bench.in_turn([str(checker), str(certificate), *sides])
            limit_row(f"checking `{result}` on 10⁵ {name}", checked, SECONDS)
