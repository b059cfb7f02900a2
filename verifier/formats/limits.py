"""The limits on input. Each is checked before the work that it would make slow."""

from verifier.checker.loading import MAX_BYTES as MAX_BYTES
from verifier.checker.loading import MAX_DEPTH as MAX_DEPTH
from verifier.checker.loading import MAX_ENTRIES as MAX_ENTRIES
from verifier.errors import InputError
from verifier.exact import MAX_DIGITS as MAX_DIGITS

# The lines of a table, or the bracketed lists of a text. A worksheet has as many rows.
MAX_ROWS = 2**20


class LimitError(InputError):
    """Input past a limit. No other way of reading it is tried."""


def require_size(size: int, what: str = "it") -> None:
    if size > MAX_BYTES:
        raise LimitError(f"{what} is larger than the limit of {MAX_BYTES >> 20} MiB")


def require_entries(count: int) -> None:
    """``count`` is n·m for a family, and the number of values for distributions."""
    if count > MAX_ENTRIES:
        raise LimitError(f"it holds more than the limit of {MAX_ENTRIES:,} entries")


def require_rows(count: int) -> None:
    if count > MAX_ROWS:
        raise LimitError(f"it holds more than the limit of {MAX_ROWS:,} rows")


def require_depth(depth: int) -> None:
    if depth > MAX_DEPTH:
        raise LimitError(f"its brackets are nested deeper than the limit of {MAX_DEPTH}")


def require_digits(count: int) -> None:
    if count > MAX_DIGITS:
        raise LimitError(f"a number is longer than the limit of {MAX_DIGITS} digits")
