"""Results as an Excel workbook: a sheet of notes, the calibration, and a sheet a scenario."""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from typing import Any

import numpy as np
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Font

from olgpy.olg.cube import COLUMNS, long_rows
from olgpy.olg.outcome import Outcome
from olgpy.olg.symbols import SYMBOLS
from olgpy.report.olg import summary

Rows = Iterable[Sequence[Any]]
_INDICES = ("origin", "region", "generation")


def workbook(outcomes: Sequence[Outcome]) -> bytes:
    """The .xlsx file for a run's outcomes. Periods run across, as they do in a GAMS display."""
    book = Workbook(write_only=True)
    _add_sheet(book, "About", _about(outcomes), [34, 28, 14, 14, 22, 14])
    calibration = [COLUMNS, *long_rows(outcomes[0].calibration)]
    _add_sheet(book, "Calibration", calibration, [10, 18, 18, 8, 11, 14], frozen="A2")
    for outcome in outcomes:
        _add_sheet(book, outcome.name, _paths(outcome), [12, 18, 18, 11], frozen="E2")
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def _about(outcomes: Sequence[Outcome]) -> Iterator[Sequence[Any]]:
    inputs = outcomes[0].inputs
    yield [inputs["description"] or outcomes[0].record["calibration"]]
    yield from ([note] for note in inputs["notes"])
    for outcome in outcomes:
        if not outcome.record["shocks"]:
            continue
        notes = (*summary.caveats(outcome), *summary.welfare_caveat(outcome))
        lines = [outcome.name, *outcome.record["description"].splitlines()]
        lines += [*outcome.record["warnings"], *notes, summary.financing_sentence(outcome)]
        yield from ([], *([line] for line in lines if line))
        for table in (summary.shock_table, summary.effects_table, summary.checks_table):
            made = table(outcome)
            yield from ([], [made.caption], made.header, *made.rows)
    yield from ([], ["Symbol", "Unit", "Meaning"])
    yield from ([name, SYMBOLS[name].unit, SYMBOLS[name].meaning] for name in outcomes[0].tables)


def _paths(outcome: Outcome) -> Iterator[Sequence[Any]]:
    periods = sorted({t for cube in outcome.tables.values() for t in cube.axes["period"]})
    yield ["variable", *_INDICES, *(f"T{period}" for period in periods)]
    for name, cube in outcome.tables.items():
        before = [None] * periods.index(cube.axes["period"][0])
        lines = np.moveaxis(cube.values, list(cube.axes).index("period"), -1)
        labels = product(*(cube.axes.get(axis, (None,)) for axis in _INDICES))
        for key, line in zip(labels, lines.reshape(-1, lines.shape[-1]).tolist(), strict=True):
            yield [name, *key, *before, *line]


def _add_sheet(
    book: Any, name: str, rows: Rows, widths: Sequence[int], frozen: str | None = None
) -> None:
    # Excel allows 31 characters, and openpyxl numbers a repeated title.
    sheet = book.create_sheet(re.sub(r"[\\/*?:\[\]'\x00-\x1f]", "_", name)[:28] or "_")
    sheet.freeze_panes = frozen
    for letter, width in zip("ABCDEF", widths, strict=False):
        sheet.column_dimensions[letter].width = width

    def text(value: str, bold: bool) -> Any:
        cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", value))
        cell.data_type = "s"  # never a formula, whatever it starts with
        if bold:
            cell.font = Font(bold=True)
        return cell

    for number, row in enumerate(rows):
        sheet.append([text(x, number == 0) if isinstance(x, str) else x for x in row])
