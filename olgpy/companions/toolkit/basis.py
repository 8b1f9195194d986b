"""Chebyshev bases, and series on their tensor products."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import ArrayLike

from olgpy.companions.toolkit.algebra import log
from olgpy.solver.diagnosis import Floats


@dataclass(frozen=True)
class Chebyshev:
    """The first `terms` polynomials on [low, high], in a variable or in its log."""

    low: float
    high: float
    terms: int
    logs: bool = False

    @property
    def _span(self) -> tuple[float, float]:
        low, high = np.log([self.low, self.high]) if self.logs else (self.low, self.high)
        return float(low + high) / 2, float(high - low) / 2

    def to_unit(self, point: Any) -> Any:
        """Map [low, high] to [-1, 1]."""
        centre, radius = self._span
        return ((log(point) if self.logs else point) - centre) / radius

    def from_unit(self, unit: Floats) -> Floats:
        centre, radius = self._span
        return np.exp(centre + radius * unit) if self.logs else centre + radius * unit

    @property
    def nodes(self) -> Floats:
        """The zeros of the first polynomial left out, in increasing order."""
        return self.from_unit(chebyshev.chebpts1(self.terms))

    def matrix(self, points: Floats) -> Floats:
        """Every polynomial (last axis) at every point."""
        return chebyshev.chebvander(self.to_unit(points), self.terms - 1)

    def slopes(self, points: Floats) -> Floats:
        """The derivatives of `matrix` by the log of the point."""
        derivatives = chebyshev.chebder(np.eye(self.terms)) / self._span[1]
        by_own_scale = self.matrix(points)[..., : len(derivatives)] @ derivatives
        return by_own_scale if self.logs else by_own_scale * points[..., None]


@dataclass(frozen=True)
class Categories:
    """The basis for a variable that takes the values 0, 1, ...: one indicator for each."""

    terms: int

    @property
    def nodes(self) -> Floats:
        return np.arange(self.terms, dtype=float)

    def matrix(self, points: Floats) -> Floats:
        return np.eye(self.terms)[points.astype(int)]


Axis = Chebyshev | Categories


def mesh(axes: Sequence[Axis]) -> tuple[Floats, ...]:
    """The coordinates of every node of a tensor basis."""
    return tuple(np.meshgrid(*(axis.nodes for axis in axes), indexing="ij"))


@dataclass(frozen=True)
class Series:
    """A function of any number of variables, with one axis of `coefficients` for each."""

    axes: Sequence[Axis]
    coefficients: Floats

    @classmethod
    def through(cls, axes: Sequence[Axis], values: Floats) -> "Series":
        """The series that takes `values` on `mesh(axes)`."""
        for axis in axes:  # each product moves the axis it has used to the end
            values = np.tensordot(values, np.linalg.inv(axis.matrix(axis.nodes)), axes=(0, 1))
        return cls(axes, values)

    def __call__(self, *coordinates: ArrayLike) -> Floats:
        """The values at points whose coordinates broadcast together."""
        first, *others = (
            axis.matrix(np.ravel(each)).reshape(*np.shape(each), 1, axis.terms)
            for axis, each in zip(self.axes, coordinates, strict=True)
        )
        values = np.tensordot(first, self.coefficients.reshape(self.axes[0].terms, -1), axes=1)
        for row in others:
            terms = row.shape[-1]
            values = row @ values.reshape(*values.shape[:-2], terms, values.shape[-1] // terms)
        return values[..., 0, 0]
