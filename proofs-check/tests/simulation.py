"""Schedules on several processors, contract by contract, with none of the formulas for a profit.

Irrational numbers stand in as fractions of 110 digits, and times within NEAR count as equal."""

from collections.abc import Callable
from decimal import Decimal, localcontext
from fractions import Fraction
from math import floor, gcd, log
from typing import NamedTuple

from certificates import Atoms
from figures import Corner, Profit

NEAR = Fraction(1, 10**100)


class Job(NamedTuple):
    processor: int
    problem: int
    length: Fraction
    finish: Fraction


def power(base: Fraction, exponent: Fraction) -> Fraction:
    if exponent.denominator == 1:
        return base ** exponent.numerator
    with localcontext() as context:
        context.prec = 110
        return Fraction((Decimal(base.numerator) / base.denominator)
                        ** (Decimal(exponent.numerator) / exponent.denominator))


def profit_of(jobs: list[Job], problems: int) -> Profit:
    def profit(time: Fraction) -> Fraction:
        done = [job for job in jobs if job.finish <= time * (1 + NEAR)]
        return min(max((job.length for job in done if job.problem == q), default=Fraction(0))
                   for q in range(1, problems + 1))
    return profit


def corners_of(jobs: list[Job], problems: int) -> list[Corner]:
    profit = profit_of(jobs, problems)
    return [(t, profit(t * (1 - 10 * NEAR))) for t in sorted({job.finish for job in jobs})]


def geometric(m: int, n: int, base: Callable[[int], Fraction], phase: Fraction,
              earliest: Fraction, latest: Fraction) -> list[Job]:
    """The contracts that matter between two times. base(k) is the k-th power of the base."""
    first, last = (floor(log(t / phase) / log(base(1))) for t in (earliest, latest))
    teams, jobs = gcd(m, n), []
    free = [Fraction(0)] * m
    for k in range((first - m - n - 2) * teams, (last + 3) * teams):
        finish = phase * base(k // teams)
        if free[k % m]:
            jobs.append(Job(k % m + 1, k % n + 1, finish - free[k % m], finish))
        free[k % m] = finish
    return jobs


def waiting_order(jobs: list[Job], count: int, field: str) -> list[int]:
    def last(number: int) -> Fraction:
        return max((j.finish for j in jobs if getattr(j, field) == number), default=Fraction(0))
    return sorted(range(1, count + 1), key=last)


def round_robin(jobs: list[Job], m: int, n: int, base: Fraction, rounds: int) -> list[Job]:
    """In each round the processors and the problems that have waited longest get a contract."""
    whole = list(jobs)
    for _ in range(rounds):
        finish = base * max(job.finish for job in whole)
        pairs = zip(waiting_order(whole, m, "processor"), waiting_order(whole, n, "problem"))
        for p, q in list(pairs)[:gcd(m, n)]:
            start = max((job.finish for job in whole if job.processor == p), default=Fraction(0))
            whole.append(Job(p, q, finish - start, finish))
    return whole


def robustness(jobs: list[Job], problems: int) -> Fraction | None:
    """From when every problem has a result to the last finish; None if that never comes."""
    corners = corners_of(jobs, problems)
    end = corners[-1][0]
    return max((t / p for t, p in [*corners, (end, profit_of(jobs, problems)(end))] if p),
               default=None)


def budget(profit: Profit, overhead: Fraction) -> Profit:
    return lambda time: max(profit(time) - overhead, Fraction(0))


def expected_quality(atoms: Atoms, budgets: Profit, curve: Atoms) -> Fraction:
    def quality(x: Fraction) -> Fraction:
        for (u, p), (v, q) in zip(curve, curve[1:]):
            if u <= x <= v:
                return (p * (v - x) + q * (x - u)) / (v - u)
        return curve[-1][1]
    return (sum((w * quality(budgets(time)) for time, w in atoms), Fraction(0))
            / sum(w for _, w in atoms))
