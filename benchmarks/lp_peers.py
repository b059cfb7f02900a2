"""One item's eps from general solvers. Each returns it with the seconds that count against it."""

import re
import subprocess
import tempfile
import time
import warnings
from fractions import Fraction
from pathlib import Path

import numpy as np
import pulp
from scipy.optimize import OptimizeResult, linprog

import verifier


def _signs(positions: np.ndarray, j: int) -> np.ndarray:
    return np.delete(np.where(positions > positions[:, j, None], 1.0, -1.0), j, axis=1)


def _primal(signs: np.ndarray) -> OptimizeResult:
    m, width = signs.shape
    return linprog(
        np.append(np.zeros(width), 1),
        A_ub=np.hstack([np.vstack([signs, -signs]), -np.ones((2 * m, 1))]),
        b_ub=np.zeros(2 * m),
        A_eq=[np.append(np.ones(width), 0)],
        b_eq=[1],
    )


def highs(family: verifier.Family, positions: np.ndarray, j: int) -> tuple[float, float]:
    started = time.perf_counter()
    return _primal(_signs(positions, j)).fun / 2, time.perf_counter() - started


def highs_with_columns(
    family: verifier.Family, positions: np.ndarray, j: int
) -> tuple[float, float]:
    """Column generation: solve over a few items, and add those that the dual prices best."""
    started = time.perf_counter()
    signs, m = _signs(positions, j), family.m
    chosen = np.arange(min(8 * m, family.n - 1))
    while (answer := _primal(signs[:, chosen])).fun > 1e-9:
        prices = answer.ineqlin.marginals
        worth = (prices[m:] - prices[:m]) @ signs
        best = np.argsort(worth)[: 2 * m]
        best = best[worth[best] < answer.fun - 1e-7]
        if not len(best):
            break
        chosen = np.union1d(chosen, best)
    return answer.fun / 2, time.perf_counter() - started


def pulp_with_cbc(family: verifier.Family, positions: np.ndarray, j: int) -> tuple[float, float]:
    started = time.perf_counter()
    model = verifier.centering_lp(family, family.labels[j])
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        model.solve(pulp.PULP_CBC_CMD(msg=False))
    return pulp.value(model.objective) / 2, time.perf_counter() - started


def qsopt(family: verifier.Family, positions: np.ndarray, j: int) -> tuple[Fraction, float]:
    """Only the solver's own process is timed, not the writing of its file."""
    with tempfile.TemporaryDirectory() as folder:
        model, solution = Path(folder, "item.lp"), Path(folder, "item.sol")
        verifier.centering_lp(family, family.labels[j]).writeLP(str(model))
        started = time.perf_counter()
        subprocess.run(["esolver", "-L", "-O", solution, model], capture_output=True, check=True)
        seconds = time.perf_counter() - started
        return Fraction(re.search(r"Value = (\S+)", solution.read_text())[1]) / 2, seconds
