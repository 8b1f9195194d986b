"""Any Pyomo model in; a verified solution, or a diagnosis, out. Knows no economics."""

from olgpy.solver.diagnosis import SolveError, SolveReport, Violation
from olgpy.solver.system import System, solve, violations

__all__ = ["SolveError", "SolveReport", "System", "Violation", "solve", "violations"]
