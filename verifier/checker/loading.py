"""A certificate's file, as JSON values."""

import json
import sys
from pathlib import Path
from typing import Any

from .fields import NotACertificate


def load(path: str) -> Any:
    """Reads the file, or standard input for ``-``."""
    try:
        data = sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()
    except OSError as error:
        raise NotACertificate(f"cannot read it: {error.strerror}") from None
    return parse(data)


def parse(data: bytes) -> Any:
    try:
        return json.loads(data, object_pairs_hook=_without_repeats)
    except (ValueError, RecursionError) as error:
        raise NotACertificate(f"it is not JSON: {error}") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    # With a repeated key, a reader could see one claim and the checker another.
    members = dict(pairs)
    if len(members) < len(pairs):
        raise NotACertificate("an object holds the same key twice")
    return members
