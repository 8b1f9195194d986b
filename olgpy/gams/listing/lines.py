"""A listing's lines, one character to a byte, since GAMS lines up its columns by bytes."""

import codecs
from collections.abc import Iterator
from pathlib import Path

from olgpy.errors import InputError
from olgpy.files.text import read_bytes, wide_encoding

Line = tuple[int, str]
"""The number and text of a line."""


class LineError(Exception):
    """A line that cannot be read. The reader adds the file and the cure."""

    def __init__(self, line: int, problem: str) -> None:
        super().__init__(problem)
        self.line = line


def head_of(path: Path, size: int = 4096) -> bytes:
    """A file's first bytes, or the reason why they cannot be had."""
    try:
        with path.open("rb") as file:
            return file.read(size)
    except OSError:
        return read_bytes(path)[:size]


def lines_of(path: Path) -> Iterator[Line]:
    """Each line with its line end, read as it is needed."""
    head = head_of(path)
    wide = wide_encoding(head)
    margin = 1 if head.startswith(b"1GAMS ") else 0  # Fortran carriage control
    errors = "replace" if wide else "surrogateescape"
    with path.open(encoding=wide or "ascii", errors=errors) as file:
        for number, text in enumerate(file, 1):
            line = text.encode().decode("ascii", "surrogateescape") if wide else text
            if number == 1:
                line = line.removeprefix(codecs.BOM_UTF8.decode("ascii", "surrogateescape"))
            if "\0" in line:
                raise InputError(f"{path}, line {number}: this is not text. Name a .lst file.")
            yield number, line[margin:] if len(line) > 1 else line


def decoded(text: str) -> str:
    """The characters that a piece of a line stands for: UTF-8, or else Windows-1252."""
    if text.isascii():
        return text
    raw = text.encode("utf-8", "surrogateescape")
    try:
        return raw.decode()
    except UnicodeDecodeError:
        return raw.decode("cp1252", errors="replace")


def shown(text: str) -> str:
    """A piece of a line, short enough for a message."""
    text = decoded(text.strip())
    return repr(text if len(text) <= 40 else text[:37] + "...")
