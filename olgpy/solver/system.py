"""The one door to IPOPT: count, scale, solve, verify."""

import os
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from olgpy.solver.diagnosis import Floats, SolveError, SolveReport, Violation
from olgpy.solver.embedded import Embedded
from olgpy.solver.executable import Executable, find_executable
from olgpy.solver.options import TOLERANCE
from olgpy.solver.problem import Problem
from olgpy.solver.translation import Translation

_WORST_SHOWN = 5


class System:
    """A Pyomo model translated once, to be solved again and again with other values.

    Without an objective the model must be square. The system holds its own copy of the values:
    exchange them with the model by `pull` and `push`, or a component at a time by `set` and `get`.
    `solver` is `embedded`, `executable` or a path; None reads OLGPY_SOLVER, then takes `embedded`.
    """

    def __init__(self, model: Any, solver: str | None = None, max_iterations: int = 200) -> None:
        choice = str(solver or os.environ.get("OLGPY_SOLVER") or "embedded")
        path = None if choice.lower() == "embedded" else find_executable(choice)
        self._problem = problem = Problem(model)
        _count(problem)
        self._translation = Translation(problem)
        self._route = (
            Embedded(problem, self._translation, max_iterations)
            if path is None
            else Executable(problem, path, max_iterations)
        )

    def pull(self) -> None:
        """Take every value from the model."""
        self._problem.values = self._problem.leaves.read()

    def push(self) -> None:
        """Put every value into the model."""
        self._problem.leaves.write(self._problem.values)

    def set(self, component: Any, values: ArrayLike) -> None:
        """Set a variable or mutable parameter, in the order of its index."""
        self._problem.values[self._problem.leaves.span(component)] = np.ravel(values)

    def get(self, component: Any) -> Floats:
        """The values of a variable or mutable parameter, in the order of its index."""
        return self._problem.values[self._problem.leaves.span(component)].copy()

    def solve(self) -> SolveReport:
        """Solve from the present values. Keep the solution if it verifies; raise if not."""
        problem = self._problem
        values = problem.values.copy()
        start = np.nan_to_num(values[problem.unknowns])
        values[problem.unknowns] = np.clip(start, problem.floor, problem.ceiling)
        _, size = problem.residuals(values)
        iterations = 0
        # A solution far from the start was sought at the wrong scale, and may need a second pass.
        for last_pass in (False, True):
            rows = np.where(np.isfinite(size) & (size > 1e-150), size, 1.0)
            columns = self._translation.column_scales(values, rows)
            attempt = self._route.attempt(values, columns, rows)
            iterations += attempt.iterations
            # Rounding noise in place of a zero would pass for a scale in the next solve.
            noise = (np.abs(attempt.unknowns) < 1e-15 * columns) & (problem.floor < 0)
            values[problem.unknowns] = np.where(noise, 0.0, attempt.unknowns)
            residual, size = problem.residuals(values)
            # All the terms of `x = 0` vanish, so in the end its earlier size must do.
            yardstick = np.maximum(size, 1e-3 * rows if last_pass else 1e-300)
            worst = problem.violations(residual, yardstick, TOLERANCE, _WORST_SHOWN)
            if attempt.converged and not worst and self._within_bounds(values):
                problem.values = values
                return SolveReport(
                    self._route.name,
                    attempt.status,
                    iterations,
                    problem.equation_count,
                    len(problem.unknowns),
                    float(np.max(np.abs(residual) / yardstick)),
                )
            if worst and not attempt.converged:
                break
        raise SolveError(
            f"{problem.model.name} has no verified solution: IPOPT ended with {attempt.status!r} "
            f"after {iterations} iterations." + (" The worst equations there:" if worst else ""),
            worst,
        )

    def _within_bounds(self, values: Floats) -> bool:
        problem = self._problem
        unknowns = values[problem.unknowns]
        excess = np.abs(unknowns - np.clip(unknowns, problem.floor, problem.ceiling))
        return bool(np.all(excess <= TOLERANCE * np.maximum(1, np.abs(unknowns))))


def solve(model: Any, solver: str | None = None, max_iterations: int = 200) -> SolveReport:
    """Solve a model once. Its variables change only if the solution verifies."""
    system = System(model, solver, max_iterations)
    report = system.solve()
    system.push()
    return report


def violations(model: Any, tolerance: float = TOLERANCE) -> list[Violation]:
    """The equations that the model's present values break, worst first. Nothing is solved."""
    problem = Problem(model)
    return problem.violations(*problem.residuals(problem.values), tolerance)


def _count(problem: Problem) -> None:
    """Refuse a model that IPOPT would reject, or solve with a variable left to chance."""
    equations, unknowns = problem.equation_count, len(problem.unknowns)
    if equations == unknowns or (equations < unknowns and problem.objective is not None):
        return
    variables = problem.leaves.items[: problem.leaves.variable_count]
    fixed = dict.fromkeys(item.parent_component().name for item in variables if item.fixed)
    cure = "Free a variable or drop" if equations > unknowns else "Fix a variable or add"
    raise SolveError(
        f"{problem.model.name} has {equations:,} equations and {unknowns:,} unknowns. "
        f"{cure} an equation. Fixed in whole or part: {', '.join(fixed) or 'nothing'}."
    )
