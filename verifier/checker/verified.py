"""What the checker returns."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from .lower import Lower
from .orders import Orders
from .upper import Upper


class Interval(NamedTuple):
    lower: Lower
    upper: Upper


class Item(NamedTuple):
    eps: Fraction
    lateness: Fraction
    between: bool


class Needs(NamedTuple):
    """A family on n items or more with the property has m orders or more. None: there is none."""

    property: str
    n: int
    m: int | None


@dataclass(frozen=True)
class Verified:
    """The statements that a certificate proves.

    The other fields hold the same facts as values, for claims that build on this certificate.
    """

    statements: tuple[str, ...]
    _family: Orders | None = field(default=None, repr=False, compare=False)
    _interval: Interval | None = field(default=None, repr=False, compare=False)
    _items: tuple[Item, ...] | None = field(default=None, repr=False, compare=False)
    # A property of the family, such as "no item is late".
    _escapes: str | None = field(default=None, repr=False, compare=False)
    _needs: Needs | None = field(default=None, repr=False, compare=False)
