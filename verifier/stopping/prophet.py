"""The prophet's value: E max X_i, which is the integral of 1 - Pr(max <= x)."""

import numpy as np

from verifier.stopping.distribution import Floats, Items, suffix_sums
from verifier.stopping.quadrature import integrals

# Where ln Pr(max <= x) is below this, the integrand is 1 to the last digit.
_NEVER = -40.0


def prophet_value(items: Items) -> float:
    marks = items.landmarks
    steps = _log_of_discrete_items(items)
    smooth = [
        (each, copies)
        for each, copies in zip(items.distinct, items.copies, strict=True)
        if not each.is_discrete
    ]

    def log_none_above(x: Floats) -> Floats:
        total = steps[marks.searchsorted(x, "right") - 1]
        for each, copies in smooth:
            total += copies * _log_below(each.above(x))
        return total

    def some_above(x: Floats) -> Floats:
        return -np.expm1(log_none_above(x))

    # Two values are almost never both past the last landmark, so there the maximum is the sum.
    means, tails = items.table(lambda each: each.excess(marks[[0, -1]])).T
    if not smooth:
        return float(np.diff(marks) @ some_above(marks[:-1]))
    coarse = marks[:: 1 + len(marks) // 1000]
    start = coarse[log_none_above(coarse) <= _NEVER].max(initial=0.0)
    ends = marks[marks >= start]
    body = integrals(some_above, ends[:-1], ends[1:], 1e-13 * means.max()).sum()
    return float(start + body + tails.sum())


def _log_of_discrete_items(items: Items) -> Floats:
    """The sum of their ln Pr(X <= x) at each landmark, in one sweep over all atoms."""
    jumps = np.zeros(len(items.landmarks))
    for each, copies in zip(items.distinct, items.copies, strict=True):
        if each.is_discrete:
            logs = _log_below(each.above(each.landmarks))
            places = items.landmarks.searchsorted(each.landmarks)
            jumps[places] -= copies * np.diff(logs, prepend=_NEVER)
    return suffix_sums(jumps)[1:]


def _log_below(above: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return np.maximum(np.log1p(-above), _NEVER)
