"""That a list of families holds every family of its size, up to renaming the items."""

from collections.abc import Iterator, Sequence
from math import comb, factorial

from .fields import require
from .orders import Orders

Rows = tuple[tuple[int, ...], ...]

MOST_ITEMS = 12


def require_every_family(families: Sequence[Orders], n: int, m: int, where: str) -> None:
    """Each family can be renamed so that it holds 0, 1, 2, ..., and those are easy to count."""
    require(n <= MOST_ITEMS and m <= factorial(n), f"{where}: no list covers this size")
    require(
        all((family.n, family.m) == (n, m) for family in families),
        f"{where}: each family must have {m} orders on {n} items",
    )
    covered = {rows for family in families for rows in renamings(tuple(family.orders))}
    require(len(covered) == comb(factorial(n) - 1, m - 1), f"{where}: a family is missing")


def renamings(rows: Rows) -> Iterator[Rows]:
    """For each order, the sorted family after the renaming that makes it 0, 1, 2, ..."""
    for base in rows:
        name = {item: place for place, item in enumerate(base)}
        yield tuple(sorted(tuple([name[item] for item in order]) for order in rows))
