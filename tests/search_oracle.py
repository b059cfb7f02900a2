"""Brute force for tiny searches. It shares no code with the product."""

from fractions import Fraction
from functools import cache
from itertools import combinations, permutations, product
from math import lcm

import numpy as np

# The largest n for m = 1, 2, ...: Atkins (arXiv 1602.05798), OEIS A000609 and OEIS A002080.
LARGEST_N = {
    "between": [2, 4, 16, 256, 65_536, 2**32, 2**64],
    "centered": [2, 4, 14, 104, 1882, 94_572, 15_028_134],
    "late": [1, 2, 4, 12, 81, 1684, 122_921],
}

# The largest n with every eps at least this, for m = 3, 4, 5.
LARGEST_N_WITH_MARGIN = {
    "1/2": [6, 8, 10],
    "3/10": [6, 8, 14],
    "1/4": [6, 16, 26],
    "1/6": [14, 40],
    "1/10": [14, 104],
}

_SCALE = lcm(*range(1, 16))


def all_orders(n):
    return list(permutations(range(1, n + 1)))


@cache
def _scores(m, late):
    """<w, x> / |w| for all weights up to 3, which are enough for five orders, and every x."""
    assert m <= 5
    weights = np.array([w for w in product(range(0 if late else -3, 4), repeat=m) if any(w)])
    cube = np.array([[1 if x >> k & 1 else -1 for k in range(m)] for x in range(2**m)])
    return weights @ cube.T * (_SCALE // abs(weights).sum(axis=1))[:, None]


@cache
def _item_margin(shown, m, avoid):
    vectors = [x for x in range(2**m) if shown >> x & 1]
    if any(2**m - 1 - x in vectors for x in vectors):
        return 0
    if avoid == "between" or not vectors:
        return _SCALE
    return max(0, int(_scores(m, avoid == "late")[:, vectors].min(axis=1).max()))


def margins(orders, choices, avoid="centered"):
    """The least margin of each family, given as indices into ``orders``, times 2·_SCALE."""
    places = np.argsort(orders, axis=1)
    after = (places[:, None, :] > places[:, :, None]).astype(np.int8)
    choices, n = np.array(choices), places.shape[1]
    m = choices.shape[1]
    vectors = sum(after[choices[:, k]] << k for k in range(m))
    shown = np.zeros((len(choices), n), dtype=np.int64)
    for j, i in permutations(range(n), 2):
        shown[:, j] |= 1 << vectors[:, j, i].astype(np.int64)
    distinct, where = np.unique(shown, return_inverse=True)
    values = np.array([_item_margin(int(s), m, avoid) for s in distinct])
    return values[where].reshape(shown.shape).min(axis=1)


def _families(n, m, given, pool):
    orders = [*given, *(order for order in pool or all_orders(n) if order not in given)]
    rest = combinations(range(len(given), len(orders)), m - len(given)) if m >= len(given) else ()
    return orders, [(*range(len(given)), *more) for more in rest]


def solutions(n, m, avoid="centered", eps=0, given=(), pool=None):
    """Every family of m distinct orders that holds the given ones and escapes."""
    orders, choices = _families(n, m, given, pool)
    if not choices:
        return set()
    found = margins(orders, choices, avoid)
    good = (found > 0) & (found >= int(np.ceil(2 * Fraction(eps) * _SCALE)))
    return {frozenset(orders[k] for k in choices[c]) for c in np.flatnonzero(good)}


def best_margin(n, m, given=(), pool=None):
    return Fraction(int(margins(*_families(n, m, given, pool)).max()), 2 * _SCALE)


def least_size(n, avoid="centered", eps=0, given=(), pool=None):
    """None if five orders are too few. With no side condition, one order may as well be 1..n."""
    given = given or (() if pool else all_orders(n)[:1])
    return next((m for m in range(1, 6) if solutions(n, m, avoid, eps, given, pool)), None)


def symmetry_class(orders, avoid):
    """Every family that renaming, and for all but lateness reversing, makes of these orders."""
    n, images = len(orders[0]), set()
    for name in all_orders(n):
        renamed = [tuple(name[item - 1] for item in order) for order in orders]
        ways = [[order] if avoid == "late" else [order, order[::-1]] for order in renamed]
        images.update(map(frozenset, product(*ways)))
    return images
