"""The public functions. Each imports its model only when called."""

import os
from collections.abc import Mapping
from importlib import import_module
from typing import Any

from olgpy.companions.results import CompanionResults
from olgpy.companions.study import run_companion

_File = str | os.PathLike[str] | None
_Settings = Mapping[str, Any] | None


def run_model(
    name: str, case: str | None, calibration: _File, settings: _Settings, solver: str | None
) -> CompanionResults:
    """Run the model whose folder is called `name`."""
    companion = import_module(f"olgpy.companions.{name}.analysis").COMPANION
    return run_companion(companion, case, calibration, settings, solver)


def lucas(
    case: str | None = None,
    *,
    calibration: _File = None,
    settings: _Settings = None,
    solver: str | None = None,
) -> CompanionResults:
    """Solve Lucas's growth model with a government. Nothing is written.

    `case` names a case of the parameter file `calibration`: by default the first of the shipped
    file. `settings` overrides parameters, as in `{"tau": 0.2}`. `solver` is `embedded`,
    `executable` or the path of an ipopt.

    Raises InputError for impossible parameters and NoEquilibriumError if there is no policy. When
    the roots are the reason, the error's `results` holds them and the steady state.
    """
    return run_model("lucas", case, calibration, settings, solver)


def progressive_tax(
    case: str | None = None,
    *,
    calibration: _File = None,
    settings: _Settings = None,
    solver: str | None = None,
) -> CompanionResults:
    """Solve the growth model with a progressive tax. Arguments and errors are those of `lucas`."""
    return run_model("progressive_tax", case, calibration, settings, solver)


def new_keynesian(
    case: str | None = None,
    *,
    calibration: _File = None,
    settings: _Settings = None,
    solver: str | None = None,
) -> CompanionResults:
    """Solve the New Keynesian model with capital. Arguments and errors are those of `lucas`."""
    return run_model("new_keynesian", case, calibration, settings, solver)


def utilization(
    case: str | None = None,
    *,
    calibration: _File = None,
    settings: _Settings = None,
    solver: str | None = None,
) -> CompanionResults:
    """Solve the model of variable utilisation. Arguments and errors are those of `lucas`."""
    return run_model("utilization", case, calibration, settings, solver)
