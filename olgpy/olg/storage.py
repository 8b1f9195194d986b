"""A scenario's folder: results.csv and run.json, with the baseline and calibration behind them."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import voluptuous as vol

from olgpy.errors import InputError
from olgpy.files.output import Files
from olgpy.files.text import read_text
from olgpy.olg.cube import long_text, read_long
from olgpy.olg.outcome import Cubes, Outcome

FORMAT_VERSION = 1

_RECORD = vol.Schema(
    {
        "scenario": str,
        "description": str,
        "shocks": [dict],
        "financing": dict,
        "inputs": {"regions": [str]},
        "checks": [dict],
        "warnings": [str],
        "rows": {"results.csv": int, "calibration.csv": int},
    },
    required=True,
    extra=vol.ALLOW_EXTRA,
)


def outcome_files(outcomes: Sequence[Outcome], folders: Sequence[str]) -> Files:
    """The files of each outcome, under its folder prefix.

    A folder keeps its own baseline and calibration, as a later run may replace the shared ones.
    """
    texts: dict[int, str] = {}
    files: dict[str, str | None] = {}
    for outcome, folder in zip(outcomes, folders, strict=True):
        parts = _parts(outcome)
        for name, cubes in parts.items():
            if id(cubes) not in texts:
                texts[id(cubes)] = long_text(cubes)
            files[folder + name] = texts[id(cubes)]
        counts = {name: _count(cubes) for name, cubes in parts.items()}
        record = {"format_version": FORMAT_VERSION, **outcome.record, "rows": counts}
        files[folder + "run.json"] = json.dumps(record, indent=1, ensure_ascii=False) + "\n"
        # A verdict on the results that these replace would pass for one on these.
        files |= {folder + name: None for name in ("comparison.csv", "comparison.html")}
    return files


def run_files(outcomes: Sequence[Outcome]) -> Files:
    """The files of a whole run, whose first outcome is the baseline."""
    files = outcome_files(outcomes, [f"{outcome.name}/" for outcome in outcomes])
    return {**files, "calibration.csv": files["baseline/calibration.csv"]}


def require_folder_names(names: Sequence[str]) -> None:
    """Refuse scenario names that would overwrite each other or another part of a run."""
    taken = {"baseline", "charts", "calibration.csv", "report.html", "results.xlsx"}
    for name in names:
        if name.casefold() in taken:
            raise InputError(
                f"The name {name!r} is already used in this run's folder. Rename that scenario's "
                "file, or list it once."
            )
        taken.add(name.casefold())


def read_outcome(folder: Path) -> Outcome:
    record = _read_record(folder)
    regions, counts = record["inputs"]["regions"], record.pop("rows")
    parts = {
        name: read_long(folder / name, regions, counts[name])
        for name in ("results.csv", "baseline.csv", "calibration.csv")
        if name in counts
    }
    tables = parts["results.csv"]
    return Outcome(tables, parts.get("baseline.csv", tables), parts["calibration.csv"], record)


def _parts(outcome: Outcome) -> dict[str, Cubes]:
    parts = {"results.csv": outcome.tables, "calibration.csv": outcome.calibration}
    if outcome.baseline is not outcome.tables:
        parts["baseline.csv"] = outcome.baseline
    return parts


def _count(cubes: Cubes) -> int:
    return sum(int(np.count_nonzero(~np.isnan(cube.values))) for cube in cubes.values())


def _read_record(folder: Path) -> dict[str, Any]:
    path = folder / "run.json"
    if not path.is_file():
        inside = sorted(str(found.parent) for found in folder.glob("*/run.json"))
        cure = f"Name one of {', '.join(inside)}." if inside else "`olgpy run` writes one."
        raise InputError(f"{folder}: not a scenario's folder, as it has no run.json. {cure}")
    cure = "Restore the file, or run the scenario again."
    try:
        record = json.loads(read_text(path))
        version = record.pop("format_version")
        if version != FORMAT_VERSION:
            raise InputError(
                f"{path}: format version {version!r}, and this olgpy reads up to "
                f"{FORMAT_VERSION}. Upgrade olgpy."
            )
        _RECORD(record)
    except json.JSONDecodeError as error:
        raise InputError(f"{path}, line {error.lineno}: damaged ({error.msg}). {cure}") from error
    except (KeyError, TypeError, AttributeError, vol.Invalid) as error:
        raise InputError(f"{path}: not the record of an OLG run ({error}). {cure}") from error
    return record
