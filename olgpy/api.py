"""The public functions for the OLG model."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from olgpy.olg import calibration as _calibration
from olgpy.olg.economy import load_economy
from olgpy.olg.outcome import calibration_tables
from olgpy.olg.results import Calibration, Results
from olgpy.olg.scenario.definition import Scenario, load_scenario
from olgpy.olg.storage import read_outcome
from olgpy.olg.study import run_study, warn_about


def run(
    scenario: Scenario | str | os.PathLike[str] = "education",
    *,
    calibration: str | os.PathLike[str] = "uzbekistan",
    settings: Mapping[str, Any] | None = None,
    solver: str | None = None,
) -> Results:
    """Calibrate, solve the baseline and the scenario, and check both. Nothing is written.

    scenario: a Scenario, or the name or path of a scenario module.
    calibration: the name or path of a calibration file.
    settings: overrides as for `--set`, such as `{"NGR": 1.156, "KTAX.Uzbekistan": 0.25}`.
    solver: "embedded" (the default), "executable", or the path of an ipopt.

    Raises InputError for bad input, and NoEquilibriumError if no verified solution is found.
    """
    loaded = load_scenario(scenario)
    outcomes = run_study(load_economy(calibration, settings), [loaded], solver)
    warn_about(outcomes)
    return Results(outcomes[1])


def calibrate(
    calibration: str | os.PathLike[str] = "uzbekistan",
    *,
    settings: Mapping[str, Any] | None = None,
    solver: str | None = None,
) -> Calibration:
    """Solve the calibration stages alone. The arguments are those of `run`."""
    calibrated = _calibration.calibrate(load_economy(calibration, settings), solver)
    return Calibration(calibration_tables(calibrated), calibrated.models)


def load(folder: str | os.PathLike[str]) -> Results:
    """Read a scenario's saved results, such as `results/education`."""
    return Results(read_outcome(Path(folder)))
