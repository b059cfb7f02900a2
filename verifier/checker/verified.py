"""What the checker returns."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Verified:
    """The statements that a certificate proves."""

    statements: tuple[str, ...]
