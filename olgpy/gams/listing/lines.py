"""A listing's lines, one character to a byte, since GAMS lines up its columns by bytes."""

import codecs
import gzip
import io
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from olgpy.errors import InputError
from olgpy.files.text import wide_encoding

Line = tuple[int, str]
"""The number and text of a line."""


class LineError(Exception):
    """A line that cannot be read. The reader adds the file and the cure."""

    def __init__(self, line: int, problem: str) -> None:
        super().__init__(problem)
        self.line = line


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    """A stream of a file's bytes, unpacked if it is gzipped."""
    if path.is_dir():
        raise InputError(f"{path}: this is a folder. Name a file.")
    try:
        with path.open("rb") as file:
            yield gzip.GzipFile(fileobj=file) if file.peek(2).startswith(b"\x1f\x8b") else file
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"{path}: a damaged gzip file ({error}). Fetch it again.") from error
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the path.") from error


def head_of(path: Path, size: int = 4096) -> bytes:
    """A file's first bytes."""
    with _opened(path) as file:
        return file.read(size)


def lines_of(path: Path) -> Iterator[Line]:
    """Each line with its line end, read as it is needed."""
    head = head_of(path)
    wide = wide_encoding(head)
    margin = 1 if head.startswith(b"1GAMS ") else 0  # Fortran carriage control
    errors = "replace" if wide else "surrogateescape"
    with _opened(path) as raw, io.TextIOWrapper(raw, wide or "ascii", errors) as file:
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
