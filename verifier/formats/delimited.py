"""Lines of text, and the cells in them.

A cell keeps its quotes until ``unquoted`` is called, because a quoted ``#`` or ``...`` is a name
and a bare one is not. The ``csv`` module forgets that difference.
"""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

import numpy as np

from verifier.errors import InputError
from verifier.formats.limits import require_entries, require_rows
from verifier.text import shown

# Stands for any run of blanks.
SPACE = " "
_NAMED = {"tab": "\t", "\\t": "\t", "space": SPACE, "comma": ",", "semicolon": ";"}

QUOTED = r'"(?:[^"]++|"")*+"'
_QUOTED = re.compile(QUOTED)
_CLOSED_CELLS = re.compile(rf'(?:[^"]++|(?<=[^\s,;>|])"|{QUOTED})*+')
_EXCEL_HINT = re.compile(r'"?sep=(.)"?')
_IN_WORD = np.array([chr(code) not in " \t\n,;>|()[]{}" for code in range(256)])
_PIECE = 2**22


class Line(NamedTuple):
    number: int
    text: str


class Row(NamedTuple):
    line: int
    cells: list[str]


def require_few_words(text: str) -> None:
    """Applies the limit on entries before a single one is parsed."""
    words = 0
    for start in range(0, len(text), _PIECE):
        piece = text[start - 1 : start + _PIECE] if start else " " + text[:_PIECE]
        inside = _IN_WORD[np.frombuffer(piece.encode("ascii", "replace"), np.uint8)]
        words += int(np.count_nonzero(inside[1:] > inside[:-1]))
        require_entries(words)


def content_lines(text: str) -> Iterator[Line]:
    """The lines that are neither blank nor comments. A quoted cell may span several."""
    require_rows(text.count("\n"))
    lines = enumerate(text.split("\n"), 1)
    for number, line in lines:
        if not line.strip(" \t\f\xa0,;") or line.lstrip().startswith("#"):
            continue
        if '"' in line and not _CLOSED_CELLS.fullmatch(line):
            parts = [line]
            for _, part in lines:
                parts.append(part)
                if _CLOSED_CELLS.fullmatch(f'"{part}'):
                    break
            else:
                raise InputError(f"line {number}: a quotation mark is never closed")
            line = "\n".join(parts)
        if number > 1 or not _EXCEL_HINT.fullmatch(line):
            yield Line(number, line)


def stated_separator(text: str, option: str | None) -> str | None:
    """The separator that the user names, or that a first line such as ``sep=;`` does."""
    if option is None:
        hint = _EXCEL_HINT.fullmatch(text[:10].partition("\n")[0])
        return hint[1] if hint else None
    separator = _NAMED.get(option, option)
    if not separator or '"' in separator or "\n" in separator:
        raise InputError(f"{shown(option)} cannot be a separator")
    return separator


def outside_quotes(line: str) -> str:
    return _QUOTED.sub("x", line) if '"' in line else line


def split_cells(line: str, separator: str) -> list[str]:
    """The cells of a line, without blanks around them or empty ones at the end.

    >>> split_cells('a, "b, c",,', ",")
    ['a', '"b, c"']
    """
    if '"' not in line and separator == SPACE:
        return line.split()
    if separator == SPACE:
        return re.findall(rf"{QUOTED}(?!\S)|\S+", line)
    # Counted first, because millions of empty cells are no words, and yet fill the memory.
    require_entries(line.count(separator))
    cells = _cell(separator).findall(line) if '"' in line else line.split(separator)
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


@cache
def _cell(separator: str) -> re.Pattern[str]:
    end = rf"(?:{re.escape(separator)}|\Z)"
    return re.compile(rf"( *+{QUOTED} *+|.*?){end}", re.DOTALL)


def is_quoted(cell: str) -> bool:
    return cell.startswith('"') and _QUOTED.fullmatch(cell) is not None


def unquoted(cell: str) -> str:
    return cell[1:-1].replace('""', '"') if is_quoted(cell) else cell


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'
