"""A Pyomo model as arrays: its rows, unknowns, bounds and values."""

from typing import Any

import numpy as np
from pyomo.common.gc_manager import PauseGC
from pyomo.core import Constraint, Objective
from pyomo.core.expr import EqualityExpression

from olgpy.solver.diagnosis import Floats, Violation
from olgpy.solver.residuals import evaluate
from olgpy.solver.shapes import Leaves, group


class Problem:
    """The active constraints and objective, and the free variables that appear in them.

    Mutable parameters and fixed variables are data, and may change between solves. Bounds, and
    which variables are fixed, are read once.
    """

    def __init__(self, model: Any) -> None:
        self.model = model
        with PauseGC():
            self.leaves = Leaves(model)
            self.constraints = list(model.component_data_objects(Constraint, active=True))
            self.lower = np.zeros(len(self.constraints))
            self.upper = np.zeros(len(self.constraints))
            self.shapes = group(map(self._sides, range(len(self.constraints))), self.leaves)
            goal = next(model.component_data_objects(Objective, active=True), None)
            self.objective = (
                None if goal is None else group([(int(goal.sense) * goal.expr,)], self.leaves)[0]
            )
            self._find_unknowns()
            self.values = self.leaves.read()

    def _sides(self, row: int) -> tuple[Any, ...]:
        constraint = self.constraints[row]
        if type(constraint.expr) is EqualityExpression:
            return constraint.expr.args
        self.lower[row] = -np.inf if constraint.lb is None else constraint.lb
        self.upper[row] = np.inf if constraint.ub is None else constraint.ub
        return (constraint.body,)

    def _find_unknowns(self) -> None:
        items, count = self.leaves.items, self.leaves.variable_count
        used = np.zeros(len(items) + len(self.leaves.constants), dtype=bool)
        for shape in [*self.shapes, *filter(None, [self.objective])]:
            used[shape.leaves] = True
        free = np.array([not variable.fixed for variable in items[:count]], dtype=bool)
        self.unknowns = np.flatnonzero(used[:count] & free)
        bounds = [items[position].bounds for position in self.unknowns.tolist()]
        low, high = np.array(bounds, dtype=float).reshape(-1, 2).T
        self.floor = np.where(np.isnan(low), -np.inf, low)
        self.ceiling = np.where(np.isnan(high), np.inf, high)

    @property
    def equation_count(self) -> int:
        return int(np.count_nonzero(self.lower == self.upper))

    def residuals(self, values: Floats) -> tuple[Floats, Floats]:
        """How far each row is from holding, and the size of its terms."""
        body, size = evaluate(self.shapes, values)
        with np.errstate(invalid="ignore"):
            return body - np.clip(body, self.lower, self.upper), size

    def violations(
        self, residual: Floats, size: Floats, tolerance: float, limit: int | None = None
    ) -> list[Violation]:
        """The rows beyond `tolerance` of their size, worst first."""
        with np.errstate(all="ignore"):
            relative = np.where(residual == 0, 0.0, np.abs(residual) / size)
        relative[np.isnan(relative)] = np.inf
        rows = np.flatnonzero(relative > tolerance)
        rows = rows[np.argsort(-relative[rows], kind="stable")][:limit]
        return [
            Violation(self.constraints[row].name, float(residual[row]), float(relative[row]))
            for row in rows
        ]
