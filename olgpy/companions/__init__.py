"""Four small growth and business-cycle models, and the collocation toolkit that solves them.

The four are run by `olgpy.lucas` and its like. The names here are for a model of your own.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from olgpy.companions.own import solve_model
    from olgpy.companions.toolkit import (
        Autoregression,
        ContinuousModel,
        DiscreteModel,
        MarkovChain,
        exp,
        log,
    )

__all__ = [
    "Autoregression",
    "ContinuousModel",
    "DiscreteModel",
    "MarkovChain",
    "exp",
    "log",
    "solve_model",
]


def __getattr__(name: str) -> Any:
    """Import on first use: reading saved results needs neither Pyomo nor CasADi."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    home = "own" if name == "solve_model" else "toolkit"
    return getattr(import_module(f"{__name__}.{home}"), name)


def __dir__() -> list[str]:
    return sorted(__all__)
