"""Shapes as CasADi functions: one small function a shape, mapped over its equations."""

from typing import Any

import casadi
import numpy as np

from olgpy.solver.diagnosis import Floats
from olgpy.solver.problem import Problem
from olgpy.solver.shapes import Indices, Shape


class Translation:
    """The rows of a problem and their sparse Jacobian, as functions of the vector of values."""

    def __init__(self, problem: Problem) -> None:
        row_count, unknown_count = len(problem.constraints), len(problem.unknowns)
        column_of = np.full(len(problem.values), -1)
        column_of[problem.unknowns] = np.arange(unknown_count)
        values = casadi.MX.sym("values", len(problem.values))
        bodies, slopes, cells = [], [], []
        for shape in problem.shapes:
            slots = shape.variable_slots
            body, slope = _mapped(shape, slots, values)
            bodies.append(body)
            slopes.append(slope)
            columns = column_of[shape.leaves[:, slots]]
            cells.append(np.where(columns < 0, -1, columns * row_count + shape.rows[:, None]))
        order = np.argsort(np.concatenate([shape.rows for shape in problem.shapes]))
        used, gather = _assembly(np.concatenate([cell.ravel() for cell in cells]))
        self.entry_columns, self.entry_rows = np.divmod(used, row_count)
        self.column_starts = np.searchsorted(self.entry_columns, np.arange(unknown_count + 1))
        self.pattern = casadi.Sparsity(
            row_count, unknown_count, self.column_starts.tolist(), self.entry_rows.tolist()
        )
        self.rows = casadi.Function("rows", [values], [pick(casadi.vcat(bodies), order)])
        self.entries = casadi.Function(
            "entries", [values], [casadi.mtimes(gather, casadi.vcat(slopes))]
        )
        goal = _mapped(problem.objective, [], values)[0] if problem.objective else casadi.MX(0)
        self.objective = casadi.Function("objective", [values], [goal])

    def column_scales(self, values: Floats, row_scales: Floats) -> Floats:
        """For each unknown, the change that moves its most sensitive row by that row's size."""
        slopes = np.abs(call(self.entries, values)[0]) / row_scales[self.entry_rows]
        steepest = np.zeros(len(self.column_starts) - 1)
        np.maximum.at(steepest, self.entry_columns, np.where(np.isfinite(slopes), slopes, 0))
        return 1 / np.where(steepest > 0, steepest, 1)


def pick(vector: Any, positions: Indices) -> Any:
    """The entries of a CasADi vector at `positions`, as a column."""
    return casadi.vec(vector[positions.tolist()])


def call(function: Any, *arguments: Floats) -> list[Floats]:
    """Evaluate a CasADi function in place, without converting arrays element by element."""
    buffer, evaluate = function.buffer()
    inputs = [np.ascontiguousarray(argument, dtype=float) for argument in arguments]
    outputs = [np.empty(function.nnz_out(number)) for number in range(function.n_out())]
    for number, array in enumerate(inputs):
        buffer.set_arg(number, array.data)
    for number, array in enumerate(outputs):
        buffer.set_res(number, array.data)
    evaluate()
    return outputs


def _mapped(shape: Shape, slots: list[int], values: Any) -> tuple[Any, Any]:
    """The bodies of a shape's equations, and their derivatives by the leaves in `slots`."""
    count, width = shape.leaves.shape
    leaves = casadi.SX.sym("leaves", width)
    body = shape.run(casadi.vertsplit(leaves), _apply)
    slope = casadi.densify(casadi.gradient(body, pick(leaves, np.array(slots, dtype=np.intp))))
    inputs = casadi.reshape(pick(values, shape.leaves.ravel()), width, count)
    return (
        casadi.vec(casadi.Function("body", [leaves], [body]).map(count)(inputs)),
        casadi.vec(casadi.Function("slope", [leaves], [slope]).map(count)(inputs)),
    )


def _apply(name: str, argument: Any) -> Any:
    return getattr(casadi, "fabs" if name == "abs" else name)(argument)


def _assembly(cells: Indices) -> tuple[Indices, Any]:
    """The Jacobian's distinct cells, and the matrix that sums derivatives into them.

    A variable may appear twice in an equation; a cell of -1 belongs to a fixed one.
    """
    free = cells >= 0
    used, target = np.unique(cells[free], return_inverse=True)
    starts = np.concatenate([[0], np.cumsum(free)])
    pattern = casadi.Sparsity(len(used), len(cells), starts.tolist(), target.tolist())
    return used, casadi.DM(pattern, 1.0)
