"""Writing a set of files so that either all of them arrive or none does."""

import csv
import io
import os
import shutil
import signal
import tempfile
import threading
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from olgpy.errors import InputError

Files = Mapping[str, str | bytes | Path | None]
"""Content by path within a folder. A Path is a finished file to be copied; None removes a file."""

_CHART_LIST = "charts/.written"


def require_folder(folder: Path) -> None:
    """Refuse an output folder that cannot be written, before any long work."""
    existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not existing.is_dir():
        raise InputError(f"{existing} is a file, not a folder. Choose another place with --out.")
    if not os.access(existing, os.W_OK):
        raise InputError(f"{existing} is not writable. Choose another place with --out.")


def write_files(folder: Path, files: Files) -> None:
    """Put `files` in `folder`. On any failure, what was there stays as it was.

    New charts retire those of the earlier report. Files that olgpy did not write are left alone.
    """
    require_folder(folder)
    files = dict(files)
    charts = sorted(name for name in files if name.startswith("charts/"))
    try:
        if charts:
            files = dict.fromkeys(_earlier_charts(folder)) | files
            files[_CHART_LIST] = "\n".join(charts)
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".olgpy-", dir=folder) as scratch:
            staged = {
                folder / name: _stage(Path(scratch, f"new{number}"), content)
                for number, (name, content) in enumerate(files.items())
            }
            with _interrupt_held():
                _swap(staged, Path(scratch))
    except OSError as error:
        raise InputError(
            f"Cannot write {error.filename2 or error.filename or folder} ({error.strerror}). "
            "Close any program that has it open, or choose another place with --out. "
            "Earlier results are untouched."
        ) from error


def inert(text: str) -> str:
    """Mark text that a spreadsheet would run as a formula when it opens a CSV file."""
    return "'" + text if text.startswith(("=", "+", "-", "@", "\t", "\r")) else text


def csv_text(rows: Iterable[Sequence[object]]) -> str:
    """Format rows as CSV, with numbers at full precision and text kept as text."""
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerows(
        [inert(cell) if isinstance(cell, str) else cell for cell in row] for row in rows
    )
    return buffer.getvalue()


def _earlier_charts(folder: Path) -> set[str]:
    listing = folder / _CHART_LIST
    names = listing.read_text("utf-8", "replace").split("\n") if listing.is_file() else []
    return {f"charts/{Path(name).name}" for name in names if name.endswith(".png")}


def _stage(path: Path, content: str | bytes | Path | None) -> Path | None:
    if content is None:
        return None
    if isinstance(content, Path):
        shutil.copyfile(content, path)
    else:
        path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def _swap(replacements: Mapping[Path, Path | None], scratch: Path) -> None:
    """Move each new file over its target (None only removes it), undoing all if one fails."""
    moves: list[tuple[Path, Path]] = []
    created: list[Path] = []
    try:
        for number, (target, new) in enumerate(replacements.items()):
            if target.is_dir():
                raise IsADirectoryError(0, "a folder has that name", str(target))
            if not target.parent.is_dir():
                target.parent.mkdir(parents=True)
                created.append(target.parent)
            if target.exists():
                moves.append((target, target.replace(scratch / f"old{number}")))
            if new is not None:
                moves.append((new, new.replace(target)))
    except OSError:
        for origin, moved in reversed(moves):
            moved.replace(origin)
        for path in created:
            with suppress(OSError):
                path.rmdir()
        raise


@contextmanager
def _interrupt_held() -> Iterator[None]:
    """Let Ctrl-C take effect only after the block."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    caught: list[int] = []
    previous = signal.signal(signal.SIGINT, lambda number, _: caught.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
    if caught:
        raise KeyboardInterrupt
