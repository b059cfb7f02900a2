"""The distribution of one item's value, and of all items together."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

# Far enough below the largest float that sums, products and squares stay finite.
MAX_VALUE = 1e100


class Distribution(ABC):
    """A distribution on the values from 0 up, with a finite mean. Methods take 1-D arrays."""

    # Between two landmarks there is no atom. Past the last, the probability is negligible.
    landmarks: Floats
    is_discrete: bool = False

    @abstractmethod
    def above(self, x: Floats) -> Floats:
        """Pr(X > x)."""

    def at(self, x: Floats) -> Floats:
        """Pr(X = x)."""
        return np.zeros_like(x)

    @abstractmethod
    def excess(self, x: Floats) -> Floats:
        """E max(X - x, 0)."""

    @abstractmethod
    def sample(self, generator: np.random.Generator, size: int) -> Floats:
        """Independent draws."""


class Items:
    """Independent values, one for each item. A distribution that items share is computed once."""

    def __init__(self, distributions: Sequence[Distribution]) -> None:
        numbers: dict[Distribution, int] = {}
        self.kinds = np.array([numbers.setdefault(each, len(numbers)) for each in distributions])
        self.distinct = list(numbers)
        self.copies = np.bincount(self.kinds)
        self.landmarks = np.unique(np.concatenate([[0.0], *(d.landmarks for d in self.distinct)]))

    def table(self, quantity: Callable[[Distribution], Floats]) -> Floats:
        """One row for each item."""
        rows: Floats = np.array([quantity(each) for each in self.distinct])[self.kinds]
        return rows


def suffix_sums(terms: Floats) -> Floats:
    """Entry k is the sum from term k on, and a 0 follows. Small tails keep their digits."""
    sums: Floats = np.append(np.cumsum(terms[::-1])[::-1], 0.0)
    return sums
