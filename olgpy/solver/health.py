"""Try each route to IPOPT on a small model with a known solution."""

import math
from typing import NamedTuple

from pyomo.core import ConcreteModel, Constraint, Var

from olgpy.errors import OlgpyError
from olgpy.solver.executable import HOW_TO_GET, find_executable
from olgpy.solver.system import solve

_REINSTALL = "Reinstall it with `pip install --force-reinstall casadi`, or use an executable."


class Health(NamedTuple):
    route: str
    works: bool
    detail: str


def examine(route: str) -> Health:
    """Solve x * x = 2 by `embedded`, `executable` or the path of an ipopt."""
    embedded = route.lower() == "embedded"
    m = ConcreteModel("trial")
    m.x = Var(initialize=1.0, bounds=(0, None))
    m.square = Constraint(expr=m.x * m.x == 2)
    try:
        where = "the IPOPT library in the casadi package" if embedded else find_executable(route)
        solve(m, route)
    except OlgpyError as error:
        return Health(route, False, str(error))
    except (RuntimeError, OSError) as error:  # a library that does not load
        return Health(route, False, f"{error} {_REINSTALL if embedded else HOW_TO_GET}")
    return Health(route, math.isclose(m.x.value, math.sqrt(2)), where)
