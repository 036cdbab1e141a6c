"""Figures worked out from the definitions by brute force, with none of the product's methods."""

import itertools
from collections.abc import Callable, Iterator
from fractions import Fraction

from certificates import Atoms, phase_of

Profit = Callable[[Fraction], Fraction]
# A time to go to, and the profit just before it.
Corner = tuple[Fraction, Fraction]


def doubling_profit(phase: Fraction) -> Profit:
    return lambda time: time / phase_of(time / phase) / 2


def list_profit(lengths: list[Fraction]) -> Profit:
    done = list(zip(lengths, itertools.accumulate(lengths)))
    return lambda time: max((x for x, finish in done if finish <= time), default=Fraction(0))


def scaled_member_profit(index: int, size: int) -> Profit:
    """2^(index/size) times the profit of X(index/size), which is a power of two."""
    def profit(time: Fraction) -> Fraction:
        length = 2 * time / phase_of(time)
        while (2 * length) ** size > time ** size * 2 ** index:
            length /= 2
        return length
    return profit


def continued(lengths: list[Fraction], robustness: Fraction, more: int) -> list[Fraction]:
    whole = list(lengths)
    for _ in range(more):
        whole.append(min(2 * max(whole), robustness * max(whole) - sum(whole)))
    return whole


def value(objective: str, atoms: Atoms, profit: Profit) -> Fraction | None:
    """None where it is unbounded."""
    if objective == "expected":
        earned = sum((weight * profit(time) for time, weight in atoms), Fraction(0))
        return sum(weight * time for time, weight in atoms) / earned if earned else None
    if not all(profit(time) for time, _ in atoms):
        return None
    ratios = [(time / profit(time), weight) for time, weight in atoms]
    if objective == "worst":
        return max(ratio for ratio, _ in ratios)
    return sum((r * w for r, w in ratios), Fraction(0)) / sum(w for _, w in ratios)


def list_corners(lengths: list[Fraction]) -> list[Corner]:
    return [(finish, max(lengths[:i], default=Fraction(0)))
            for i, finish in enumerate(itertools.accumulate(lengths))]


def doubling_corners(phase: Fraction, atoms: Atoms) -> list[Corner]:
    finishes = (phase * Fraction(2) ** k for k in range(-20, 20))
    return [(t, t / 4) for t in finishes if min(atoms)[0] / 4 < t < 4 * max(atoms)[0]]


def worst_case(atoms: Atoms, profit: Profit, corners: list[Corner], radius: Fraction,
               far_profit: Fraction) -> Fraction | None:
    """Tries every vertex: each atom stays or goes to a corner, and what is left of the radius
    either takes part of one atom elsewhere, or sends a vanishing weight far away."""
    total = sum(weight for _, weight in atoms)
    ways = [[tuple(weight / total * x for x in (abs(goal - time), goal, earned))
             for goal, earned in [(time, profit(time)), *corners]] for time, weight in atoms]

    def outcomes() -> Iterator[tuple[Fraction, Fraction]]:
        for choice in itertools.product(*ways):
            cost, time, earned = (sum(column, Fraction(0)) for column in zip(*choice))
            if (left := radius - cost) < 0:
                continue
            yield time, earned
            yield time + left, earned + left * far_profit
            for taken, others in zip(choice, ways):
                for other in others:
                    if other[0] - taken[0] > left:
                        share = left / (other[0] - taken[0])
                        yield (time + share * (other[1] - taken[1]),
                               earned + share * (other[2] - taken[2]))

    found = list(outcomes())
    return max(time / earned for time, earned in found) if all(p for _, p in found) else None


def distance(first: Atoms, second: Atoms) -> Fraction:
    """The mean gap between the two quantile functions."""
    def quantiles(atoms: Atoms) -> Atoms:
        times, weights = zip(*sorted(atoms))
        return [(up_to / sum(weights), t) for up_to, t in zip(itertools.accumulate(weights), times)]

    sides = quantiles(first), quantiles(second)
    cuts = sorted({Fraction(0), *(level for side in sides for level, _ in side)})
    gaps = [[next(time for level, time in side if level >= high) for side in sides]
            for high in cuts[1:]]
    return sum(((high - low) * abs(a - b) for low, high, (a, b) in zip(cuts, cuts[1:], gaps)),
               Fraction(0))
