"""Finding calibrations and scenarios: by path, then in the working folder, then as shipped."""

import os
from pathlib import Path

from olgpy.errors import InputError
from olgpy.files.names import match, suggest

_SUFFIXES = {"calibration": ".toml", "scenarios": ".py"}


def shipped(folder: str) -> Path:
    """A top-level data folder: inside the package when installed, beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    installed = package / "_shipped" / folder
    return installed if installed.is_dir() else package.parent / folder


def available(folder: str) -> dict[str, Path]:
    """The files of `calibration` or `scenarios` by name. The user's own hide the shipped ones."""
    return {
        path.stem: path
        for root in (shipped(folder), Path(folder))
        for path in sorted(root.glob("*"))
        if path.suffix.lower() == _SUFFIXES[folder] and not path.name.startswith(("_", "."))
    }


def locate(name: str | os.PathLike[str], folder: str) -> Path:
    """Return the file that a name or path stands for."""
    path = Path(name).expanduser()
    bare = len(path.parts) == 1
    if path.is_file() and (path.suffix or not bare):
        return path
    kind = folder.removesuffix("s")
    if not bare:
        raise InputError(f"{path}: no such {kind} file. Check the path, or see `olgpy list`.")
    stem = path.stem if path.suffix.lower() == _SUFFIXES[folder] else path.name
    files = available(folder)
    found = match(stem, files)
    if found is None:
        raise InputError(
            f"No {kind} named {str(name)!r} in ./{folder} or among the shipped ones. "
            f"{suggest(stem, files)}"
        )
    return files[found]
