"""One pass over a listing: drop the page headers, find the blocks, and note each solve."""

import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from olgpy.errors import InputError
from olgpy.gams.listing import solution
from olgpy.gams.listing.block import Block, Grid, column_grid
from olgpy.gams.listing.display import is_value, read_display
from olgpy.gams.listing.lines import Line, LineError, decoded, lines_of, shown

_KINDS = "PARAMETER|VARIABLE|EQUATION|SET|MODEL"
_NAME = r"[A-Za-z][\w.~]*"
_DISPLAY = re.compile(rf"---- *\d* +({_KINDS}) +({_NAME})(?: +(.*))?")
_SOLUTION = re.compile(rf"---- (VAR|EQU) +({_NAME})(?: +(.*))?")
_FURTHER_SCALAR = re.compile(rf" +({_KINDS}) +({_NAME}) +(= .*)")
_REPEATED_HEADING = re.compile(rf" +(?:\d+ +)?({_KINDS}|VAR|EQU) +({_NAME})(?: .*)?")
_PAGE = re.compile(r"(?:GAMS .*|\S.* \d\d:\d\d:\d\d *) (?:Page|PAGE) +\d+")
_EXECUTION = re.compile(r"E x e c u t i o n\b", re.I)
_LAST_VALUE = re.compile(r" [+-]?\d*\.\d+(?:E[+-]\d+)?,?$")
_OTHER_SECTION = re.compile(
    r"C o m p i l|C O M P I L|(Equation|Column|Symbol) Listing|(Model|Range) Statistics"
    r"|Model Analysis|Include File Summary",
    re.I,
)
_CLOSING = re.compile(r"EXECUTION TIME +=|USER: |\*\*\*\* FILE SUMMARY")
_BREAK = re.compile(
    r"----|\*\*\*\*|[A-Z]+ TIME +=|USER: |MODEL STATISTICS$|LOOPS {9}| +(S O L V E|L O O P S) "
)
_MODEL = re.compile(r" {2,6}MODEL +(\w+)(?: +OBJECTIVE .*)?")
_STATUS = re.compile(r"\*\*\*\* +MODEL STATUS +(\d{1,3}) *(.*)")
_ERROR = re.compile(r"\*\*\*\* +(Exec Error|SOLVE from line \d+ ABORTED|\d+ ERROR\(S\))", re.I)
_FEASIBLE = (1, 2, 7, 8, 15, 16, 17)
_CURE = "Use the listing as GAMS wrote it."


class Solve(NamedTuple):
    """A solve summary: the model, its MODEL STATUS, and the line of that in the file."""

    model: str
    status: int
    text: str
    feasible: bool
    line: int


@dataclass
class _Open:
    """A block whose lines are still being gathered."""

    line: int
    kind: str
    name: str
    text: str
    suffixes: tuple[str, ...]
    body: list[Line] = field(default_factory=list)


class Scanner:
    """After `scan`, holds the blocks and solves, and `doubts`: what a reader should be told."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.blocks: list[Block] = []
        self.solves: list[Solve] = []
        self.doubts: list[str] = []
        self.unfinished = False
        self._open: _Open | None = None
        self._model = self._error = self._previous = ""
        self._suffixes: tuple[str, ...] = solution.SUFFIXES
        self._scalars: list[tuple[_Open, list[str]]] = []
        self._legend: list[str] = []
        self._paged = self._closed = self._new_page = self._displaying = False
        self._titles = self._blanks = 0

    def scan(self) -> None:
        number, raw = 1, "\n"
        try:
            for number, raw in lines_of(self.path):
                self._take(number, raw.strip("\f\x1a").expandtabs().rstrip())
            self._finish(number, raw.endswith(("\n", "\x1a")))
        except LineError as error:
            inside = f" in {self._open.name}" if self._open else ""
            raise InputError(f"{self._place(error.line)}{inside}: {error}. {_CURE}") from error

    def _place(self, line: int) -> str:
        return f"{self.path}, line {line}"

    def _take(self, number: int, text: str) -> None:
        if not text:
            self._blanks += 1
            self._titles = 0
        elif ("Page " in text or "PAGE " in text) and _PAGE.fullmatch(text):
            self._paged = self._new_page = True
            self._titles = 2
        elif self._new_page and self._is_title(text):
            self._titles = max(0, self._titles - 1)
            if _OTHER_SECTION.match(text):
                self._close()
        else:
            if _BREAK.match(text):
                self._close()
                self._landmark(number, text)
            else:
                self._content(number, text)
            self._titles = self._blanks = 0
            self._new_page = False

    def _is_title(self, text: str) -> bool:
        """Whether a line belongs to the page header. A row must never be lost as one."""
        if _EXECUTION.match(text) or _OTHER_SECTION.match(text):
            return True
        if not self._titles or text.startswith(("----", "****")):
            return False
        return self._titles == 2 or not _LAST_VALUE.search(text)

    def _landmark(self, number: int, text: str) -> None:
        heading = _DISPLAY.fullmatch(text) or _SOLUTION.fullmatch(text)
        if not text.startswith(("---- VAR", "---- EQU")):
            self._flush_scalars()
        self._displaying = bool(_DISPLAY.match(text) or re.match(r"---- *\d+ ", text))  # or a text
        if heading:
            self._start(number, *heading.groups(""))
        elif status := _STATUS.fullmatch(text):
            code = int(status[1])
            self.solves.append(
                Solve(self._model, code, decoded(status[2]), code in _FEASIBLE, number)
            )
        elif _ERROR.match(text) and not self._error:
            self._error = f"{self._place(number)}: GAMS reported an error: {shown(text[4:])}."
        # Older versions also print an EXECUTION TIME after generating each model.
        closing = bool(_CLOSING.match(text)) and not self._previous.startswith("GENERATION")
        self._closed = closing or (self._closed and text.startswith("****"))
        self._previous = text

    def _start(self, number: int, kind: str, name: str, text: str) -> None:
        self._open = _Open(number, kind, name, text, self._suffixes)

    def _content(self, number: int, text: str) -> None:
        block = self._open
        if text[0] == " " and self._aside(number, text):
            return
        if block is None:
            return
        if block.kind in ("VAR", "EQU"):
            if text[0] != " ":
                block.body.append((number, text))
                block.suffixes = self._suffixes
            elif text[:3].strip():
                self._legend.append(text.strip())
        elif self._blanks > 1 and block.body and not self._new_page and _is_prose(text):
            self._close()
        elif block.body or self._blanks or self._new_page or text[0] != " ":
            block.body.append((number, text))
        else:
            block.text += text.strip()  # GAMS wraps a long text in the middle of a word

    def _aside(self, number: int, text: str) -> bool:
        """Deal with an indented line that is not part of a block's body."""
        if suffixes := solution.suffixes_in(text):
            if self._open is None or self._open.kind in ("VAR", "EQU"):
                self._suffixes = suffixes
                return True
        elif self._displaying and (scalar := _FURTHER_SCALAR.fullmatch(text)):
            self._close()
            self._start(number, *scalar.groups(""))
            return True
        elif self._open is None and (model := _MODEL.fullmatch(text)):
            self._model = model[1]
        repeated = self._new_page and _REPEATED_HEADING.fullmatch(text)
        return bool(repeated and self._open and repeated[2] == self._open.name)

    def _close(self) -> None:
        block = self._open
        if block is None:
            return
        if block.kind in ("VAR", "EQU"):
            self._close_solution(block)
        else:
            self._close_display(block)
        self._open = None

    def _close_display(self, block: _Open) -> None:
        if block.text.startswith("= "):
            value, _, block.text = block.text[1:].strip().partition(" ")
            if not is_value(value):
                raise LineError(block.line, f"{shown(value)} is not a value")
            grid = column_grid([()], [value])
        elif not block.body:
            raise LineError(block.line, "no values follow this heading")
        else:
            # An omitted bound or scale is at its default, which depends on the declaration.
            zero = block.name.partition(".")[2].upper() in ("", "L", "M")
            grid = read_display(block.body, block.kind == "SET", "0" if zero else None)
        self._add(block, block.name, grid)

    def _close_solution(self, block: _Open) -> None:
        count = len(block.suffixes)
        scalar = None if block.body else solution.split_row(block.text, count)
        if scalar and not scalar[0]:
            self._scalars.append((block, scalar[1]))
            return
        self._flush_scalars()
        body = [line for line in block.body if line[1] != "NONE"]
        for suffix, grid in zip(block.suffixes, solution.read_rows(body, count), strict=True):
            self._add(block, f"{block.name}.{suffix}", grid)

    def _flush_scalars(self) -> None:
        names = solution.full_names([block.name for block, _ in self._scalars], self._legend)
        for (block, values), (name, text) in zip(self._scalars, names, strict=True):
            for suffix, value in zip(block.suffixes, values, strict=True):
                self._add(replace(block, text=text), f"{name}.{suffix}", column_grid([()], [value]))
        self._scalars, self._legend = [], []

    def _add(self, block: _Open, name: str, grid: Grid) -> None:
        text, place = decoded(block.text.strip()), self._place(block.line)
        self.blocks.append(Block(name, block.kind, text, block.line, len(self.solves), place, grid))

    def _finish(self, last: int, whole_line: bool) -> None:
        """GAMS ends every block with an empty line, and every run with its EXECUTION TIME."""
        block = self._open
        in_block = block is not None and (not self._blanks or block.kind in ("VAR", "EQU"))
        in_section = self._new_page or not (self._displaying or self._previous.startswith("****"))
        self.unfinished = self._paged and not self._closed
        if self.unfinished and (in_block or in_section or not whole_line):
            raise LineError(last, "the file stops here, so it was cut short")
        self._close()
        self._flush_scalars()
        if not self.blocks:
            why = self._error or f"{self._place(last)}: the file ends here."
            raise InputError(
                f"{why} It has no DISPLAY or `---- VAR` block. Name the .lst file of a GAMS run "
                "that got as far as its results."
            )
        if self.unfinished or (in_block and not whole_line):
            self.doubts.append(
                f"{self._place(last)}: the listing ends without GAMS's closing lines. If it was "
                "cut short, later results are missing."
            )
        self.doubts += filter(None, [self._error, self._infeasible()])

    def _infeasible(self) -> str:
        failed = [solve for solve in self.solves if not solve.feasible]
        if not failed:
            return ""
        last = failed[-1]
        others = f", like {len(failed) - 1} before it" if len(failed) > 1 else ""
        return (
            f"{self._place(last.line)}: the solve of {last.model or 'the model'} did not end "
            f"feasible (model status {last.status} {last.text}){others}. Values printed after it "
            "need not be a solution."
        )


def _is_prose(text: str) -> bool:
    """Whether a line after a wide gap is other output, and not more of the table."""
    return not text.lstrip().startswith(("+ ", "INDEX ")) and not re.search(r"\d\.\d+\S*$", text)
