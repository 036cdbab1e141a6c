"""Certificates written from the definitions, with none of the planner's or the checker's code."""

from fractions import Fraction

Atoms = list[tuple[Fraction, Fraction]]


def phase_of(time: Fraction) -> Fraction:
    phase = time / Fraction(2) ** (time.numerator.bit_length() - time.denominator.bit_length())
    return phase if phase >= 1 else 2 * phase


def consistency(objective: str, atoms: Atoms, phase: Fraction) -> Fraction:
    profits = [time / phase_of(time / phase) / 2 for time, _ in atoms]
    if objective == "worst":
        return max(time / profit for (time, _), profit in zip(atoms, profits))
    earned = sum((weight * profit for (_, weight), profit in zip(atoms, profits)), Fraction(0))
    return sum(weight * time for time, weight in atoms) / earned


def certificate(objective: str, atoms: Atoms, phase: Fraction) -> str:
    """States the schedule's true consistency, whether or not it is optimal."""
    lines = ["consched-certificate 1", f"objective {objective}", f"phase {phase}",
             f"consistency {consistency(objective, atoms, phase)}", f"atoms {len(atoms)}"]
    lines += [f"{time} {weight}" for time, weight in sorted(atoms, key=lambda a: phase_of(a[0]))]
    return "\n".join([*lines, "end", ""])
