"""The body of a DISPLAY block: a list, or a table that is read by column position."""

import re
from array import array
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

import numpy as np
from numpy.typing import NDArray

from olgpy.gams.listing.block import Grid, Labels, split_labels
from olgpy.gams.listing.lines import Line, LineError, decoded, shown
from olgpy.gams.values import NUMBER

# A word is a special value, a set's YES, or an acronym.
is_value = re.compile(rf"{NUMBER}|[+-]INF|[A-Za-z]\w{{0,62}}", re.ASCII).fullmatch

_UNIFORM = re.compile(r" *\( *(?:EMPTY|ALL +(\S+)) *\)")
_SLICE = re.compile(r"(?:^| )INDEX +\d+ += ")
_SEPARATOR = re.compile(r"(?<=\d), +|, {2,}")
_WORD = re.compile(r"[^ ]+")
_GAP_IN_LABEL = re.compile(r"[^ ]  +[^ .]")
_UNPACKED = 10_000  # a Python string takes several times the memory of a packed one


def read_display(body: Sequence[Line], is_set: bool, rest: str | None) -> Grid:
    """Read the lines under a heading. `rest` is what omitted cells hold."""
    uniform = _UNIFORM.fullmatch(body[0][1])
    if uniform and len(body) == 1 and is_value(uniform[1] or "0"):
        return _Cells().grid(uniform[1] or "0")
    try:
        return _read(body, is_set).grid(rest)
    except LineError:
        if all(text.isascii() for _, text in body):
            raise
    # Saved again in another encoding: the columns now line up by characters.
    return _read([(number, decoded(text)) for number, text in body], is_set).grid(rest)


class _Cells:
    """Cells as they are read."""

    def __init__(self) -> None:
        self.rows: dict[tuple[Labels, str], int] = {}
        self.columns: dict[Labels, int] = {}
        self.row, self.column = array("i"), array("i")
        self.texts: list[str] = []
        self.packed: list[NDArray[np.bytes_]] = []
        self.shapes: set[tuple[int, int]] = set()

    def open(self, number: int, plane: Labels, columns: Sequence[Labels]) -> list[int]:
        """Start a part of the block, and return the numbers of its columns."""
        self.shapes.add((len(plane), len(columns[0])))
        if len(self.shapes) > 1:
            raise LineError(number, "this part has other indices than the one before")
        return [self.columns.setdefault(column, len(self.columns)) for column in columns]

    def add(self, plane: Labels, label: str, columns: list[int], texts: list[str]) -> None:
        self.row.extend([self.rows.setdefault((plane, label), len(self.rows))] * len(texts))
        self.column.extend(columns)
        self.texts += texts
        if len(self.texts) > _UNPACKED:
            self._pack()

    def _pack(self) -> None:
        self.packed.append(np.array(self.texts, dtype=np.bytes_))
        self.texts = []

    def grid(self, rest: str | None) -> Grid:
        labels = split_labels([label for _, label in self.rows])
        rows = [plane + label for (plane, _), label in zip(self.rows, labels, strict=True)]
        self._pack()
        texts = np.concatenate(self.packed)
        return Grid(rows, list(self.columns), self.row, self.column, texts, rest)


def _read(body: Sequence[Line], is_set: bool) -> _Cells:
    cells = _Cells()
    for plane, header, rows in _parts(body):
        if header:
            _read_table(cells, plane, header, rows)
        else:
            _read_list(cells, plane, rows, is_set)
    return cells


def _role(line: Line) -> str:
    text = line[1]
    if "INDEX " in text and _SLICE.match(text.lstrip()):
        return "slice"
    return "header" if text.startswith((" ", "+ ")) else "row"


def _parts(body: Sequence[Line]) -> Iterator[tuple[Labels, list[Line], list[Line]]]:
    """Each run of rows, with the slice that it is in and the column labels above it."""
    plane: Labels = ()
    header: list[Line] = []
    for role, run in groupby(body, _role):
        lines = list(run)
        if role == "row":
            yield plane, header, lines
        elif role == "slice":
            pieces = _SLICE.split(" ".join(text for _, text in _last_paragraph(lines)))[1:]
            plane = tuple(decoded(piece.strip()) for piece in pieces)
        else:
            header = _last_paragraph(lines)
    if role != "row":
        raise LineError(body[-1][0], "no values follow these labels")


def _last_paragraph(lines: list[Line]) -> list[Line]:
    """Labels at the foot of a page are printed again on the next: keep the second copy."""
    starts = [k + 1 for k, (a, b) in enumerate(pairwise(lines)) if b[0] > a[0] + 1]
    return lines[max(starts, default=0) :]


def _read_list(cells: _Cells, plane: Labels, rows: Sequence[Line], is_set: bool) -> None:
    only = cells.open(rows[0][0], plane, [()])
    for number, text in rows:
        for item in _SEPARATOR.split(text.removesuffix(",")):
            label, _, value = (item, "", "YES") if is_set else item.rpartition(" ")
            label = label.strip()
            if not label or not is_value(value) or _GAP_IN_LABEL.search(label):
                raise LineError(number, f"{shown(item)} is not a label with its value")
            cells.add(plane, label, only, [value])


def _read_table(cells: _Cells, plane: Labels, header: list[Line], rows: list[Line]) -> None:
    header = [(number, re.sub(r"^( *)\+ ", r"\1  ", text)) for number, text in header]
    ends = _column_ends(header[-1][1], rows)
    spans = list(pairwise([0, *ends]))
    columns = [tuple(decoded(text[a:b].strip()) for _, text in header) for a, b in spans]
    if not columns or not all(map(all, columns)) or any(len(t) != ends[-1] for _, t in header):
        raise LineError(header[0][0], "these column labels do not line up")
    numbers = cells.open(header[0][0], plane, columns)
    first = ends[0]
    for number, text in rows:
        label = text[:first]
        # The first value shares its field with the row's label.
        filled = len(label) == first and label[-1] != " "
        label, _, value = label.rpartition(" ") if filled else (label, "", "")
        fields = [value, *(text[a:b].lstrip() for a, b in spans[1:] if a < len(text))]
        values = [field for field in fields if field]
        label = label.rstrip()
        aligned = len(text) in ends and len(text[first - 1 :].split()) == len(values)
        if not (label and aligned and all(map(is_value, values))) or _GAP_IN_LABEL.search(label):
            raise LineError(number, "a value in this row does not stand under a column label")
        under = [n for n, field in zip(numbers, fields, strict=False) if field]
        cells.add(plane, label, under, values)


def _column_ends(header: str, rows: Sequence[Line]) -> list[int]:
    """Where each column label ends. One space is inside a label, unless a value ends there too."""

    def ends_value(text: str, at: int) -> bool:
        return bool(text[at - 1 : at].strip()) and not text[at : at + 1].strip()

    return [
        at
        for at in (word.end() for word in _WORD.finditer(header))
        if not header[at : at + 2].strip() or any(ends_value(text, at) for _, text in rows)
    ]
