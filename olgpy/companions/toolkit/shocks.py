"""Exogenous processes: finite Markov chains, and a Gaussian AR(1) with Gauss-Hermite quadrature.

A shock's *position* is where policies are looked up: the number of a chain's state, or the value
of an autoregression.
"""

from dataclasses import dataclass, replace
from itertools import accumulate
from random import Random
from typing import Any

import numpy as np
from numpy.polynomial.hermite_e import hermegauss
from numpy.typing import ArrayLike

from olgpy.companions.toolkit.basis import Axis, Categories, Chebyshev
from olgpy.errors import InputError
from olgpy.solver.diagnosis import Floats


def gauss_hermite(count: int) -> tuple[Floats, Floats]:
    """Nodes and weights for the mean of a function of a standard normal variable."""
    nodes, weights = hermegauss(count)
    return nodes, weights / weights.sum()


@dataclass(frozen=True, init=False, eq=False)
class MarkovChain:
    """`transition[i, j]` is the chance of moving from `values[i]` to `values[j]`.

    `steady` is the value at which the steady state is taken.
    """

    name: str
    values: Floats
    transition: Floats
    steady: float

    def __init__(self, name: str, values: ArrayLike, transition: ArrayLike, steady: float) -> None:
        levels, chances = np.array(values, dtype=float), np.array(transition, dtype=float)
        if levels.ndim != 1 or chances.shape != 2 * levels.shape or not np.isfinite(levels).all():
            raise InputError(
                f"The chain {name} needs a list of finite values, and a row and a column of "
                "`transition` for each."
            )
        if not (np.all(chances >= 0) and np.all(np.abs(chances.sum(axis=1) - 1) < 1e-12)):
            raise InputError(
                f"Each row of the chain {name} must hold chances that sum to 1. The sums are "
                f"{chances.sum(axis=1).tolist()}, and the least chance is {chances.min():g}."
            )
        vars(self).update(name=name, values=levels, transition=chances, steady=float(steady))

    @property
    def _long_run(self) -> Floats:
        count = len(self.values)
        balance = np.vstack([self.transition.T - np.eye(count), np.ones(count)])
        return np.linalg.lstsq(balance, np.eye(count + 1)[-1])[0]

    @property
    def persistence(self) -> float:
        """The second root of the chain, which with two states is its autocorrelation."""
        roots = sorted(np.linalg.eigvals(self.transition), key=lambda root: abs(root - 1))
        return float(max(roots[1:], key=abs, default=0.0).real)

    @property
    def spread(self) -> float:
        return float(np.max(np.abs(self.values - self.steady)))

    @property
    def test_positions(self) -> Floats:
        return self.axis(0).nodes

    @property
    def shown_positions(self) -> Floats:
        return self.test_positions

    def axis(self, terms: int) -> Axis:
        return Categories(len(self.values))

    def value(self, positions: Any) -> Any:
        return self.values[np.asarray(positions, dtype=int)]

    def successors(self, positions: Floats, quadrature: int) -> tuple[Floats, Floats]:
        """Next period's positions and their chances, along a new last axis."""
        chances = self.transition[positions.astype(int)]
        return np.broadcast_to(self.test_positions, chances.shape), chances

    def impulse(self) -> tuple[Floats, Floats]:
        """Positions and weights that set the highest state against the long-run mix of states."""
        return self.test_positions, np.eye(len(self.values))[self.values.argmax()] - self._long_run

    def draw(self, periods: int, seed: int) -> Floats:
        """A path of positions, of which the first comes from the long-run distribution."""
        generator, chances, path = Random(seed), self._long_run, []
        for _ in range(periods):
            path += generator.choices(range(len(chances)), np.maximum(chances, 0).tolist())
            chances = self.transition[path[-1]]
        return np.array(path, dtype=float)

    def scaled(self, share: float) -> "MarkovChain":
        return replace(self, values=self.steady + share * (self.values - self.steady))


@dataclass(frozen=True)
class Autoregression:
    """x' = persistence·x + ε with ε ~ N(0, deviation²). Policies cover |x| <= spread."""

    name: str
    persistence: float
    deviation: float
    spread: float
    steady = 0.0

    def __post_init__(self) -> None:
        if not (abs(self.persistence) < 1 and 0 <= self.deviation < np.inf and self.spread > 0):
            raise InputError(f"{self} needs -1 < persistence < 1, deviation >= 0 and spread > 0.")

    @property
    def shown_positions(self) -> Floats:
        return self.spread * np.arange(-3, 4) / 3

    @property
    def test_positions(self) -> Floats:
        return np.linspace(-self.spread, self.spread, 20)

    def axis(self, terms: int) -> Axis:
        return Chebyshev(-self.spread, self.spread, terms)

    def value(self, positions: Any) -> Any:
        return positions

    def successors(self, positions: Floats, quadrature: int) -> tuple[Floats, Floats]:
        """Next period's positions and their weights, along a new last axis."""
        nodes, weights = gauss_hermite(quadrature)
        following = self.persistence * positions[..., None] + self.deviation * nodes
        return following, np.broadcast_to(weights, following.shape)

    def impulse(self) -> tuple[Floats, Floats]:
        """Positions and weights that set an innovation of one standard deviation against none."""
        return np.array([self.deviation, 0.0]), np.array([1.0, -1.0])

    def draw(self, periods: int, seed: int) -> Floats:
        """A path that starts at zero."""
        generator = Random(seed)
        innovations = (generator.gauss(0, self.deviation) for _ in range(periods - 1))
        path = accumulate(innovations, lambda x, news: self.persistence * x + news, initial=0.0)
        return np.fromiter(path, dtype=float)

    def scaled(self, share: float) -> "Autoregression":
        return replace(self, deviation=share * self.deviation, spread=share * self.spread)


Process = MarkovChain | Autoregression

NO_SHOCK = MarkovChain("shock", np.zeros(1), np.ones((1, 1)), 0.0)


def expectation_matrix(shock: Process, axis: Axis) -> Floats:
    """The matrix that takes a function's values at the nodes to its conditional means there.

    For a chain this is the transition matrix. For an autoregression it is quadrature on the
    interpolating polynomial, done once here and not again in every equation.
    """
    following, weights = shock.successors(axis.nodes, quadrature=9)
    means = np.einsum("jq,jqm->jm", weights, axis.matrix(following))
    return np.linalg.solve(axis.matrix(axis.nodes).T, means.T).T
