"""Exact answers from a basis whose numbers are too large for the kernel's integers."""

from fractions import Fraction
from typing import Any

import numpy as np

from verifier.centering.signs import Signs, sums_below
from verifier.centering.solution import Game, Weights


def recover(
    after: Signs, two_sided: bool, columns: list[int], orders: list[int], limits: list[int]
) -> Game | None:
    """The game's solution if this basis is optimal, or a ray if it has one more column."""
    entries = np.where(after[np.ix_(orders, columns)], 1, -1 if two_sided else 0)
    try:
        if len(columns) > len(orders):
            on_items, scale = _solve(entries[:, :-1], (-entries[:, -1]).tolist())
            primal, dual = Weights.of(columns, [*on_items, scale]), Weights((), ())
        else:
            primal = Weights.of(columns, _solve(entries, limits)[0])
            dual = Weights.of(orders, _solve(entries.T, [1] * len(columns))[0])
    except ZeroDivisionError:
        return None
    return confirmed(after, two_sided, primal, dual)


def confirmed(after: Signs, two_sided: bool, primal: Weights, dual: Weights) -> Game | None:
    """The game, if both witnesses prove the same value."""
    if min(primal.amounts, default=0) <= 0 or (not two_sided and min(dual.amounts, default=0) <= 0):
        return None
    total, norm = sum(primal.amounts), sum(map(abs, dual.amounts))
    masses = after[:, primal.indices].astype(object) @ np.array(primal.amounts, dtype=object)
    if two_sided:
        value = Fraction(max(abs(2 * mass - total) for mass in masses), 2 * total)
        needed = value * norm + Fraction(sum(dual.amounts), 2)
    else:
        value = 1 - Fraction(max(masses), total)
        needed = (1 - value) * norm
    if two_sided and value == 0:
        return Game(value, primal, Weights((), ()))
    if not norm or sums_below(dual.amounts, after[dual.indices, :], -(-needed // 1)).any():
        return None
    return Game(value, primal, dual)


def _solve(matrix: Any, right: list[int]) -> tuple[list[int], int]:
    """The numerators of the solution, and their common denominator."""
    from flint import fmpz_mat

    solution = fmpz_mat(matrix.tolist()).solve(fmpz_mat([[entry] for entry in right]))
    numerators, denominator = solution.numer_denom()
    return [int(entry) for entry in numerators.entries()], int(denominator)
