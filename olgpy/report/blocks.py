"""The parts that a page or a terminal summary is made of. All text in them is plain text."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Table:
    """Rows under a header. Floats are shown with `number_format`, other cells as they are."""

    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[object]]
    number_format: str = ".6g"

    def cells(self) -> list[list[str]]:
        return [[self._show(cell) for cell in row] for row in self.rows]

    def numeric(self) -> list[bool]:
        """Which columns hold numbers, and so align right."""
        return [
            any(isinstance(row[column], int | float) for row in self.rows)
            for column in range(len(self.header))
        ]

    def text(self) -> str:
        """The table for a terminal."""
        lines = [list(self.header), *self.cells()]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        lines.insert(1, ["-" * width for width in widths])
        aligns = [str.rjust if numeric else str.ljust for numeric in self.numeric()]
        body = (
            "  ".join(align(c, w) for align, c, w in zip(aligns, line, widths, strict=True))
            for line in lines
        )
        return "\n".join([self.caption, *(line.rstrip() for line in body)])

    def _show(self, cell: object) -> str:
        if isinstance(cell, float):
            return format(cell, self.number_format)
        return "" if cell is None else str(cell)


@dataclass(frozen=True)
class Chart:
    """A finished picture. `name` is its file's stem."""

    name: str
    title: str
    png: bytes
    caption: str = ""


@dataclass(frozen=True)
class Notice:
    """A paragraph that the reader must not miss."""

    text: str


Block = str | Notice | Table | Chart


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]
