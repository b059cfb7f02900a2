"""Adaptive integration over many intervals at once.

SciPy's rules take one interval at a time or over a hundred points in each, and Gauss rules never
look at the ends. Here there are thousands of intervals, and a hard instance puts all its
probability within a billionth of an end. Hence Lobatto's rule, which includes the ends.
"""

import math
from collections.abc import Callable

import numpy as np

from verifier.stopping.distribution import Floats

_NODES = (1 + np.array([-1, -math.sqrt(3 / 7), 0, math.sqrt(3 / 7), 1])) / 2
_WEIGHTS = np.array([9, 49, 64, 49, 9]) / 180
# Halving ends here even if the function is noisy, as a numerically computed one is.
_MOST_PARTS = 2**15


def integrals(
    function: Callable[[Floats], Floats], low: Floats, high: Floats, tolerance: float
) -> Floats:
    """The integral over each [low, high) of a monotone function with no jump inside."""

    def rule(start: Floats, end: Floats) -> Floats:
        nodes = start[:, None] + (end - start)[:, None] * _NODES
        # The function may jump at the right end, so it is taken just before.
        nodes = np.minimum(nodes, np.nextafter(end, start)[:, None])
        areas: Floats = (end - start) * (function(nodes.ravel()).reshape(nodes.shape) @ _WEIGHTS)
        return areas

    totals, owner, rough = np.zeros(len(low)), np.arange(len(low)), rule(low, high)
    while len(owner):
        middle = (low + high) / 2
        low, high = np.concatenate([low, middle]), np.concatenate([middle, high])
        halves = rule(low, high)
        fine = halves.reshape(2, -1).sum(axis=0)
        unsure = np.abs(fine - rough) > np.maximum(tolerance, 1e-13 * np.abs(fine))
        if len(owner) > _MOST_PARTS + 4 * len(totals):
            unsure[:] = False
        np.add.at(totals, owner[~unsure], fine[~unsure])
        again = np.tile(unsure, 2)
        low, high, rough, owner = low[again], high[again], halves[again], np.tile(owner, 2)[again]
    return totals
