"""Decoding text files in the encodings that editors and spreadsheets save."""

import codecs
import gzip
import re
import warnings
import zlib
from pathlib import Path

from olgpy.errors import InputError, OlgpyWarning

# UTF-32 first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path) -> bytes:
    """Return a file's content, unpacked if it is gzipped, or say why it cannot be had."""
    if path.is_dir():
        raise InputError(f"{path}: this is a folder. Name a file.")
    try:
        raw = path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the path.") from error
    if not raw.startswith(b"\x1f\x8b"):
        return raw
    try:
        return gzip.decompress(raw)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{path}: a damaged gzip file ({error}). Fetch it again.") from error


def wide_encoding(head: bytes) -> str | None:
    """Return the UTF-16 or UTF-32 codec that a file's first bytes call for, if any."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[:400:2], head[1:400:2]
    if odd.count(0) > len(odd) / 2 and 0 not in even:
        return "utf-16-le"
    if even.count(0) > len(even) / 2 and 0 not in odd:
        return "utf-16-be"
    return None


def read_text(path: Path) -> str:
    """Return a file's text with `\\n` line ends. What is not Unicode is read as Windows-1252."""
    return decode(read_bytes(path), path)


def decode(raw: bytes, path: Path) -> str:
    """The text of `raw`, which was read from `path`."""
    wide = wide_encoding(raw)
    try:
        text = raw.decode(wide or "utf-8-sig")
    except UnicodeDecodeError as error:
        if wide:
            raise InputError(f"{path}: damaged {wide} text. Save it again as UTF-8.") from error
        text = raw.decode("utf-8-sig", "surrogateescape")
    if "\0" in text:
        raise InputError(f"{path}: this is not a text file. Save it as UTF-8 text.")
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    return text if text.isascii() else _guess_legacy(text, path)


def _guess_legacy(text: str, path: Path) -> str:
    """Read the bytes that were not UTF-8, and say so: a file does not name its code page."""
    stray = re.search("[\udc80-\udcff]", text)
    if stray is None:
        return text
    line = text.count("\n", 0, stray.start()) + 1
    warnings.warn(
        f"{path}, line {line}: not UTF-8, so read as Western European text. Numbers are safe. If "
        "names come out garbled, save the file as UTF-8.",
        OlgpyWarning,
        stacklevel=2,
    )
    western = bytes(range(128, 256)).decode("cp1252", errors="replace")
    return text.translate(dict(enumerate(western, 0xDC80)))
