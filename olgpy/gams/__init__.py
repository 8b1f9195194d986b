"""Reading GAMS output, and comparing results with it. No GAMS installation is needed."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from olgpy.gams.listing.reader import Listing, read_listing

if TYPE_CHECKING:
    from olgpy.gams.comparison.result import Comparison
    from olgpy.gams.comparison.steps import compare

# Imported on first use: they need Pyomo, and reading a listing does not.
_HOMES = {"Comparison": "result", "compare": "steps"}

__all__ = ["Comparison", "Listing", "compare", "read_listing"]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'olgpy.gams' has no attribute {name!r}")
    return getattr(import_module(f"olgpy.gams.comparison.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted(__all__)
