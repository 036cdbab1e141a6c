"""The best consistency of samples, uncertified.

Usage: float_peer.py numpy|pandas FILE OBJECTIVE [COLUMN]
"""

import sys

import numpy as np


def main(reader: str, path: str, objective: str, column: str = "") -> None:
    if reader == "numpy":
        times = np.loadtxt(path)
    else:
        import pandas  # type: ignore

        frame = (
            pandas.read_csv(path, usecols=[column])
            if column
            else pandas.read_csv(path, header=None)
        )
        times = frame.iloc[:, 0].to_numpy()
    phases, octaves = np.frexp(times)
    if objective == "worst":
        phases.sort()
        print(4 * min(phases[-1] / 2 / phases[0], (phases[:-1] / phases[1:]).min()))
        return
    order = np.argsort(phases)
    phases = phases[order]
    mass = phases if objective == "average" else np.ldexp(1.0, octaves[order])
    below = np.cumsum(mass) - mass
    if objective == "average":
        print((2 * (mass.sum() + below) / phases).min() / len(times))
    else:
        print(4 * times.sum() / (phases * (2 * mass.sum() - below)).max())


if __name__ == "__main__":
    main(*sys.argv[1:])
