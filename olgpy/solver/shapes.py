"""Group a Pyomo model's equations by the shape of their expression trees.

An indexed model has thousands of equations but a few dozen shapes. A shape is a postfix program;
its members differ only in which leaves they read from one vector of values.
"""

import operator
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray
from pyomo.common.numeric_types import native_numeric_types
from pyomo.core import Param, Var
from pyomo.core.expr import numeric_expr

from olgpy.solver.diagnosis import Floats, SolveError

Indices = NDArray[np.intp]
Token = str | int | tuple[str, Any]
"""A leaf, an operator, the number of terms of a sum, or (kind, detail)."""

_T = TypeVar("_T")
_BINARY = {"*": operator.mul, "/": operator.truediv, "^": operator.pow, "=": operator.sub}
_KINDS = (
    (numeric_expr.SumExpression, "sum"),
    (numeric_expr.ProductExpression, "*"),
    (numeric_expr.DivisionExpression, "/"),
    (numeric_expr.PowExpression, "^"),
    (numeric_expr.NegationExpression, "negate"),
    (numeric_expr.UnaryFunctionExpression, "call"),
)


@dataclass(frozen=True)
class Shape:
    """Equations with one program. Row k of `leaves` says where equation `rows[k]` reads."""

    program: tuple[Token, ...]
    rows: Indices
    leaves: Indices

    @property
    def variable_slots(self) -> list[int]:
        """The columns of `leaves` that are variables, free or fixed."""
        kinds = (token for token in self.program if token in ("variable", "datum"))
        return [slot for slot, kind in enumerate(kinds) if kind == "variable"]

    def run(self, leaves: Iterable[_T], call: Callable[[str, _T], _T]) -> _T:
        """Run the program on anything that does arithmetic. `call` applies a named function."""
        supply = iter(leaves)
        stack: list[Any] = []
        shared: list[Any] = []
        for token in self.program:
            if isinstance(token, int):
                stack[-token:] = [sum(stack[-token + 1 :], stack[-token])]
            elif isinstance(token, tuple):
                kind, detail = token
                if kind == "call":
                    stack[-1] = call(detail, stack[-1])
                else:
                    stack.append(shared[detail] if kind == "reuse" else detail)
            elif token in _BINARY:
                stack[-2:] = [_BINARY[token](*stack[-2:])]
            elif token == "negate":
                stack[-1] = -stack[-1]
            elif token == "keep":
                shared.append(stack[-1])
            else:
                stack.append(next(supply))
        return stack[0]


class Leaves:
    """A model's variables and mutable parameters, each with a position in one vector.

    The numbers written into equations follow them, so that a number does not make a new shape.
    """

    def __init__(self, model: Any) -> None:
        self.items: list[Any] = []
        self.constants: list[float] = []
        self._spans: dict[int, slice] = {}
        self._register(model.component_objects(Var))
        self.variable_count = len(self.items)
        self._register(param for param in model.component_objects(Param) if param.mutable)

    def _register(self, components: Iterable[Any]) -> None:
        for component in components:
            start = len(self.items)
            self.items.extend(component.values())
            self._spans[id(component)] = slice(start, len(self.items))

    def span(self, component: Any) -> slice:
        return self._spans[id(component)]

    def read(self) -> Floats:
        """The model's present values, with NaN where none is set."""
        count = self.variable_count
        values = [variable.value for variable in self.items[:count]]
        values += [param(exception=False) for param in self.items[count:]]
        return np.array(values + self.constants, dtype=float)

    def write(self, values: Floats) -> None:
        """Put values into the model, leaving unset what is NaN."""
        for position, (item, value) in enumerate(zip(self.items, values.tolist(), strict=False)):
            if position < self.variable_count:
                item.set_value(value if value == value else None, skip_validation=True)
            elif value == value:
                item.set_value(value)


@cache
def _kind(node_type: type) -> str:
    for base, kind in _KINDS:
        if issubclass(node_type, base):
            return kind
    return "other"


def group(rows: Iterable[Sequence[Any]], leaves: Leaves) -> list[Shape]:  # noqa: C901
    """Sort rows, each `(expression,)` or `(left, right)`, into shapes.

    Every node of the model passes through `walk`, which is why it is one flat function.
    """
    position_of = {id(item): position for position, item in enumerate(leaves.items)}.get
    variable_count, first_constant = leaves.variable_count, len(leaves.items)
    constants = leaves.constants
    program: list[Token] = []
    reads: list[int] = []
    named: dict[int, int] = {}
    emit, read = program.append, reads.append

    def walk(nodes: Sequence[Any]) -> None:  # noqa: C901
        for node in nodes:
            position = position_of(id(node))
            if position is not None:
                emit("variable" if position < variable_count else "datum")
                read(position)
                continue
            node_type: Any = type(node)
            kind = _kind(node_type)
            if kind == "*" or kind == "/" or kind == "negate":
                walk(node.args)
                emit(kind)
            elif kind == "sum":
                terms = node.args or [0]
                walk(terms)
                if len(terms) > 1:
                    emit(len(terms))
            elif node_type in native_numeric_types or node.is_constant():
                emit("datum")
                read(first_constant + len(constants))
                constants.append(node if node_type in native_numeric_types else node())
            elif kind == "^":
                base, power = node.args
                # A literal power stays in the shape, so that x**2 has derivatives at x <= 0.
                literal = type(power) in native_numeric_types
                walk((base,) if literal else (base, power))
                program.extend([("literal", float(power)), "^"] if literal else ["^"])
            elif kind == "call":
                walk(node.args)
                emit(("call", node.getname()))
            elif not node.is_named_expression_type():
                raise SolveError(f"The solver layer cannot translate {node_type.__name__}: {node}")
            elif id(node) in named:
                emit(("reuse", named[id(node)]))
            else:
                walk((node.expr,))
                emit("keep")
                named[id(node)] = len(named)

    members: dict[tuple[Token, ...], tuple[list[int], list[int]]] = {}
    for number, sides in enumerate(rows):
        walk(sides)
        if len(sides) == 2:
            emit("=")
        numbers, positions = members.setdefault(tuple(program), ([], []))
        numbers.append(number)
        positions += reads
        program.clear()
        reads.clear()
        named.clear()
    return [
        Shape(key, np.array(numbers), np.array(positions).reshape(len(numbers), -1))
        for key, (numbers, positions) in members.items()
    ]
