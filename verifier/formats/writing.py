"""Writes a family."""

import json
from collections.abc import Iterator

from verifier.family import Family, FamilyLike, as_family
from verifier.files import FilePath, write_text

FORMATS = ("rows", "json")


def write(family: FamilyLike, path: FilePath, *, format: str | None = None) -> None:
    """Saves the family, whole or not at all."""
    write_text(path, family_text(as_family(family), format or "rows"))


def family_text(family: Family, format: str) -> Iterator[str]:
    if format == "json":
        yield json.dumps({"orders": family.orders}) + "\n"
        return
    for order, count in zip(family.orders, family.counts, strict=True):
        yield (" ".join(map(str, order)) + "\n") * count
