"""Evaluate equations in NumPy, apart from IPOPT and CasADi, with the size of their terms."""

from collections.abc import Sequence

import numpy as np

from olgpy.solver.diagnosis import Floats
from olgpy.solver.shapes import Shape


class _Sized:
    """A value, and how large it would be if nothing in it cancelled.

    Rounding error is proportional to that size, so residual / size is a fair, unit-free test.
    """

    __slots__ = ("size", "value")

    def __init__(self, value: Floats, size: Floats | None = None) -> None:
        self.value = value
        self.size = np.abs(value) if size is None else size

    def __add__(self, other: "_Sized") -> "_Sized":
        return _Sized(self.value + other.value, self.size + other.size)

    def __sub__(self, other: "_Sized") -> "_Sized":
        return _Sized(self.value - other.value, np.maximum(self.size, other.size))

    def __neg__(self) -> "_Sized":
        return _Sized(-self.value, self.size)

    def __mul__(self, other: "_Sized") -> "_Sized":
        return _Sized(self.value * other.value, self.size * other.size)

    def __truediv__(self, other: "_Sized") -> "_Sized":
        return _Sized(self.value / other.value, self.size / np.abs(other.value))

    def __pow__(self, power: "_Sized | float") -> "_Sized":
        return _Sized(self.value ** (power.value if isinstance(power, _Sized) else power))


def _call(name: str, argument: _Sized) -> _Sized:
    value = getattr(np, name)(argument.value)
    # Near 1, a log is small but its rounding error is not.
    return _Sized(value, np.abs(value) + 1 if name.startswith("log") else None)


def evaluate(shapes: Sequence[Shape], values: Floats) -> tuple[Floats, Floats]:
    """Return the value and the size of every row."""
    count = sum(len(shape.rows) for shape in shapes)
    result, size = np.empty(count), np.empty(count)
    with np.errstate(all="ignore"):
        for shape in shapes:
            leaves = values[shape.leaves.T]
            sized = shape.run(map(_Sized, leaves, np.abs(leaves)), _call)
            result[shape.rows], size[shape.rows] = sized.value, sized.size
    return result, size
