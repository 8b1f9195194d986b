"""Arithmetic that lets one equation run on numbers, arrays, Pyomo variables and CasADi symbols."""

from collections.abc import Callable, Mapping
from types import SimpleNamespace
from typing import Any

import casadi
import numpy as np
import pyomo.core as pyomo

from olgpy.solver.diagnosis import Floats

Values = SimpleNamespace
"""Parameters or variables, read as attributes."""


def _library(value: Any) -> Any:
    if isinstance(value, float | int | np.ndarray):
        return np
    return casadi if isinstance(value, casadi.SX) else pyomo


def exp(value: Any) -> Any:
    return _library(value).exp(value)


def log(value: Any) -> Any:
    return _library(value).log(value)


def gradients(
    function: Callable[[Values], Mapping[str, Any]], point: Mapping[str, float]
) -> dict[str, Floats]:
    """The exact gradient of each of `function`'s results, in the order of `point`."""
    symbols = casadi.SX.sym("point", len(point))
    results = function(Values(**dict(zip(point, casadi.vertsplit(symbols), strict=True))))
    jacobian = casadi.jacobian(casadi.vcat([casadi.SX(r) for r in results.values()]), symbols)
    rows = casadi.Function("jacobian", [symbols], [jacobian])(list(point.values())).full()
    return dict(zip(results, rows, strict=True))
