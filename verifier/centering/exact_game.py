"""Eps and lateness by a simplex method in integers. It is slow, and cannot fail."""

from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from verifier.centering.signs import Signs, distinct_columns, sums_below
from verifier.centering.solution import Game, Weights


def solve_exactly(after: Signs, two_sided: bool) -> Game:
    """Eps if ``two_sided``, else lateness. The primal's indices are columns of ``after``.

    >>> str(solve_exactly(np.array([[1, 0, 0], [0, 1, 0], [0, 0, 1]], dtype=bool), False).value)
    '2/3'
    """
    if not two_sided:
        most_after, columns, rows = _minimax(after)
        return Game(1 - most_after, columns, rows)
    # The reverse of each order is one more row, and counts against the order in the separator.
    larger_side, columns, rows = _minimax(np.concatenate([after, ~after]))
    eps, m = larger_side - Fraction(1, 2), len(after)
    separator = [0] * m
    for row, amount in zip(*rows, strict=True):
        separator[row % m] += amount if row < m else -amount
    return Game(eps, columns, Weights.of(range(m), separator if eps else [0] * m))


def _minimax(matrix: Signs) -> tuple[Fraction, Weights, Weights]:
    """The least greatest row of a mixture of columns, and the best mixture for each side."""
    empty, full = np.flatnonzero(~matrix.any(axis=0)), np.flatnonzero(matrix.all(axis=1))
    if len(empty):
        return Fraction(0), Weights.of(empty[:1], [1]), Weights.of([0], [1])
    if len(full):
        return Fraction(1), Weights.of([0], [1]), Weights.of(full[:1], [1])
    columns = np.array(list(distinct_columns(matrix).values()))
    rows = np.array(list(distinct_columns(matrix.T).values()))
    core = matrix[np.ix_(rows, columns)]
    if len(rows) <= len(columns):
        value, on_columns, on_rows = _simplex(core)
    else:
        # The basis is as large as the number of rows, so let the players change places.
        complement, on_rows, on_columns = _simplex(~core.T)
        value = 1 - complement
    return value, Weights.of(columns, on_columns), Weights.of(rows, on_rows)


def _simplex(matrix: Signs) -> tuple[Fraction, list[int], list[int]]:
    """Maximises sum(x) subject to matrix @ x <= 1, which is the reciprocal of the game's value.

    ``table`` is ``scale`` times [solution | inverse basis], above [objective | prices]. The scale
    is the basis's determinant, so every division is exact.
    """
    height, width = matrix.shape
    table = np.zeros((height + 1, height + 1), dtype=object)
    table[:-1, 0] = 1
    table[range(height), range(1, height + 1)] = 1
    scale, basis = 1, [width + row for row in range(height)]
    rough = matrix.astype(np.float64)
    while (entering := _improving(matrix, rough, table[-1, 1:].tolist(), scale)) is not None:
        if entering < width:
            column = table[:, 1:][:, matrix[:, entering]].sum(axis=1)
            column[-1] -= scale
        else:
            column = table[:, 1 + entering - width].copy()
        row = _leaving(table, column)
        kept = table[row]
        table = (table * column[row] - np.outer(column, kept)) // scale
        table[row], scale, basis[row] = kept, column[row], entering
    solution = [0] * width
    for variable, amount in zip(basis, table[:-1, 0], strict=True):
        if variable < width:
            solution[variable] = amount
    return Fraction(scale, table[-1, 0]), solution, table[-1, 1:].tolist()


def _improving(
    matrix: Signs, rough: NDArray[np.float64], prices: list[int], scale: int
) -> int | None:
    """A variable that raises the objective. Floats only suggest which one to try first."""
    if min(prices) < 0:
        return len(matrix.T) + prices.index(min(prices))
    largest = max(*prices, 1)
    guess = int(np.argmin(np.array([price / largest for price in prices]) @ rough))
    if sum(price for price, used in zip(prices, matrix[:, guess], strict=True) if used) < scale:
        return guess
    cheap = np.flatnonzero(sums_below(prices, matrix, scale))
    return int(cheap[0]) if len(cheap) else None


def _leaving(table: NDArray[Any], column: NDArray[Any]) -> int:
    """The lexicographic ratio test, which cannot cycle however degenerate the problem is."""
    best, *others = (row for row in range(len(table) - 1) if column[row] > 0)
    for row in others:
        for ours, theirs in zip(table[row], table[best], strict=True):
            if difference := ours * column[best] - theirs * column[row]:
                best = row if difference < 0 else best
                break
    return best
