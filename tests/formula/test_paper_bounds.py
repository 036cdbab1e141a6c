"""attack refutes each bound that is made 0.5% stronger, and none as it stands."""

import unittest

from by_hand import FormulaTest, atoms_in, best, best_of_portfolio, best_worst, over
from command import consched, result

# The quantity, its bound for the size k, and the same quantity worked out by hand.
SIZED = {
    "Theorem 3": ("plan(A, portfolio=k)", "4*k*(2^(1/k) - 1)", best_of_portfolio),
    "Corollary 11": ("plan(A, objective=worst)", "2^(2 - 1/k)", lambda a, k: best_worst(a)),
    "atoms-bound": ("plan(A)", "4*k*(1 - 2^(-1/k))", lambda a, k: best(a)),
}
# With {} for the factor that makes the bound stronger.
OTHERS = {
    "Proposition 1": ("evaluate(A, finish_at=t) <= 4*{}", "A=atoms(2)", "t=1..2"),
    "Corollary 4": ("plan(hardest(D), epsilon=e) <= (4*ln(2) + e)*{}", "D=1..9", "e=0.001..1"),
    "Theorem 6": ("evaluate(hardest(D), finish_at=t)*{} >= 4*ln(2)", "D=1..100", "t=1..2"),
    "Proposition 7": (
        "evaluate(points(t - e), finish_at=t)*{} >= 4*(t - e)/t",
        "t=1..9",
        "e=1e-6..t/2",
    ),
    "Theorem 8": (
        "evaluate(hardest(1), finish_at=t, tolerance=e)"
        " <= {}*(4*ln(2) + 2*e)/(1 - 16*sqrt(2*e))",
        "e=1e-12..1/513",
        "t=1..2",
    ),
    "Theorem 9": (
        "plan(A, objective=worst) <= {}*evaluate(A, finish_at=t, objective=worst)",
        "A=atoms(4)",
        "t=1..2",
    ),
}


class Bounds(FormulaTest):
    def test_stronger_bounds_for_each_size_are_refuted(self):
        for name, (quantity, bound, by_hand) in SIZED.items():
            for k in range(1, 5):
                with self.subTest(name, k=k):
                    found = result(
                        "attack",
                        f"{quantity} <= {bound}/1.005",
                        *over(f"k={k}", "A=atoms(k)"),
                        status=1,
                    )
                    atoms = atoms_in(found["at"]["A"])
                    self.assertLessEqual(len(atoms), k)
                    self.assert_encloses(found["left"], by_hand(atoms, k), 1e-12)
                    self.assertGreater(by_hand(atoms, k), eval(bound.replace("^", "**")) / 1.005)
                    self.assertLessEqual(len(found["at"]["A"]), 8 + 8 * k)

    def test_the_other_stronger_bounds_are_refuted(self):
        for name, (inequality, *ranges) in OTHERS.items():
            with self.subTest(name):
                result("attack", inequality.format("0.995"), *over(*ranges), status=1)

    def test_none_is_refuted_as_it_stands(self):
        stated = {
            name: (f"{quantity} <= {bound}", "k=int(2..3)", "A=atoms(k)")
            for name, (quantity, bound, _) in SIZED.items()
        }
        for name, (inequality, *ranges) in {**stated, **OTHERS}.items():
            with self.subTest(name):
                done = consched("attack", inequality.format(1), *over(*ranges), "--effort", "quick")
                # Theorem 6 is an equality between irrational numbers, which no enclosure settles.
                self.assertEqual(done.returncode, 3 if name == "Theorem 6" else 0, done.stdout)


if __name__ == "__main__":
    unittest.main()
