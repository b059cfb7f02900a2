"""Reads a family from a file."""

from verifier.family import Family
from verifier.files import FilePath
from verifier.formats.options import Options, Reading
from verifier.formats.source import json_value, naming, read_text, source_name

FORMATS = ("rows", "csv", "json", "preflib")


def read(path: FilePath, *, format: str | None = None) -> Family:
    """The family in a file, or on standard input for ``-``."""
    return read_file(path, Options(format)).family


def read_file(path: FilePath, options: Options) -> Reading:
    name = source_name(path)
    with naming(name):
        text = read_text(path, options.encoding).strip()
        if text[0] in "[{":
            value = json_value(text)
            if isinstance(value, list):
                return Reading(Family(value), "JSON", (), name)
            orders = value.get("family", value)["orders"]
            if labels := value.get("meta", {}).get("labels"):
                orders = [[labels[item - 1] for item in order] for order in orders]
            return Reading(Family(orders), "JSON", (), name)
        lines = [bare for line in text.split("\n") if (bare := line.partition("#")[0].strip())]
        counts = None
        if all(":" in line for line in lines):
            counts = [int(line.partition(":")[0]) for line in lines]
            lines = [line.partition(":")[2] for line in lines]
        cells = [line.replace(",", " ").split() for line in lines]
        rows = [[int(cell) if cell.isdecimal() else cell for cell in row] for row in cells]
        return Reading(Family(rows, counts), "PrefLib" if counts else "plain rows", (), name)
