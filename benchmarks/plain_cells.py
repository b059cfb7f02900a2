"""The peer of ``tpr bound``: cells cut through the longest edge, each handed to HiGHS."""

import time
from itertools import combinations, combinations_with_replacement

import numpy as np
from scipy.optimize import linprog

import verifier


def plain_cells(family: verifier.Family, ratio: float, seconds: float) -> int | None:
    """How many cells show TPR ≥ ratio, in floating point, or None if time runs out."""
    positions = np.argsort(np.array(family.orders), axis=1)
    # ahead[k, i, l] says that item l comes before item i in order k.
    ahead = positions[:, None, :] < positions[:, :, None]
    waiting, count = [-np.log1p(-ratio) * np.eye(family.n)], 0
    deadline = time.perf_counter() + seconds
    while waiting:
        if time.perf_counter() > deadline:
            return None
        corners = waiting.pop()
        if _reach(ahead @ corners.T) >= ratio:
            count += 1
            continue
        edges = combinations(range(family.n), 2)
        u, v = max(edges, key=lambda edge: np.linalg.norm(corners[edge[0]] - corners[edge[1]]))
        for moved in (u, v):
            waiting.append(corners.copy())
            waiting[-1][moved] = (corners[u] + corners[v]) / 2
    return count


def _reach(hazards: np.ndarray) -> float:
    """``hazards[k, i, v]`` is what corner v puts ahead of item i in order k."""
    m, n, _ = hazards.shape
    centre = hazards.mean(axis=2, keepdims=True)
    lines, blocks = np.exp(-centre) * (1 + centre - hazards), []
    for u, v in combinations_with_replacement(range(n), 2):
        block = np.zeros((n, n, m))
        block[:, u] -= lines[:, :, v].T
        block[:, v] -= lines[:, :, u].T
        blocks.append(np.column_stack([block.reshape(n, n * m), np.full(n, 2)]))
    rows = np.vstack(blocks)
    sums = np.column_stack([np.kron(np.eye(n), np.ones(m)), np.zeros(n)])
    return -linprog(-np.eye(n * m + 1)[-1], rows, np.zeros(len(rows)), sums, np.ones(n)).fun
