"""Times consched-check on certificates of 100,000 atoms. Usage: bench_checker.py BUILD_DIR"""

import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ATOMS = 100_000


def workloads() -> dict[str, list[str]]:
    draw = random.Random(1)
    distinct = draw.sample(range(1, 10**9), ATOMS)
    return {
        "milliseconds": [f"{n}e-3,1" for n in distinct],
        "1e-300 to 1e300": [f"{n}e{draw.randint(-300, 291)},1" for n in distinct],
        "weights as wide": [f"{n}e{draw.randint(-300, 291)},{n % 99 + 1}e{draw.randint(-300, 298)}"
                            for n in distinct],
        "times n/i": [f"{n}/{i + 1},1" for i, n in enumerate(distinct)],
        "weights 1/i": [f"{n},1/{i + 1}" for i, n in enumerate(distinct)],
    }


def main() -> None:
    programs = Path(sys.argv[1]) / "bin"
    with tempfile.TemporaryDirectory() as folder:
        advice, certificate = Path(folder) / "advice.csv", Path(folder) / "plan.cert"
        for name, rows in workloads().items():
            advice.write_text("\n".join(["time,weight", *rows]))
            for objective in ("expected", "worst"):
                subprocess.run([programs / "consched", "plan", advice, "--column=time",
                                "--weights=weight", "--objective", objective, "--certificate",
                                certificate], check=True, stdout=subprocess.DEVNULL)
                start, before = time.perf_counter(), os.times()
                subprocess.run([programs / "consched-check", certificate], check=True,
                               stdout=subprocess.DEVNULL)
                wall, after = time.perf_counter() - start, os.times()
                cpu = sum(after[2:4]) - sum(before[2:4])
                print(f"{name:20} {objective:9} {certificate.stat().st_size / 1e6:5.1f} MB "
                      f"{wall:6.2f} s, {cpu:.2f} s of CPU", flush=True)


if __name__ == "__main__":
    main()
