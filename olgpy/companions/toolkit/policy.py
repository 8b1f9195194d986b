"""Policies as functions of the state and the shock's position."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.polynomial.chebyshev import chebval

from olgpy.companions.toolkit.algebra import Values, exp
from olgpy.companions.toolkit.basis import Axis, Chebyshev, Series
from olgpy.companions.toolkit.model import Model
from olgpy.solver import SolveReport
from olgpy.solver.diagnosis import Floats

Axes = tuple[Chebyshev, Axis]
"""The bases in the state and in the shock."""


@dataclass(frozen=True)
class Tangent:
    """A first-order rule about `model.rest`: derivatives in levels, by state and by shock."""

    model: Model
    by_state: Mapping[str, float]
    by_shock: Mapping[str, float]

    def logs(self, states: Floats, shocks: Floats) -> Floats:
        """The log of each policy (first axis) by the log-linear rule, which stays positive."""
        model, rest = self.model, self.model.rest
        state_gap = rest[model.state] * np.log(states / rest[model.state])
        shock_gap = shocks - model.shock.steady
        return np.array(
            [
                np.log(rest[name])
                + (self.by_state[name] * state_gap + self.by_shock.get(name, 0) * shock_gap)
                / rest[name]
                for name in model.policies
            ]
        )


@dataclass(frozen=True)
class Policy:
    """A series for each policy. On a basis in logs, the series is for the policy's log."""

    model: Model
    axes: Axes
    coefficients: Floats
    """By policy, term in the state and term in the shock."""

    @classmethod
    def through(cls, model: Model, axes: Axes, logs: Floats) -> "Policy":
        """The policies whose logs take the given values at the nodes."""
        values = logs if axes[0].logs else np.exp(logs)
        return cls(model, axes, np.array([Series.through(axes, v).coefficients for v in values]))

    def _levels(self, sums: Any) -> dict[str, Any]:
        return {
            name: exp(total) if self.axes[0].logs else total
            for name, total in zip(self.model.policies, sums, strict=True)
        }

    def __call__(self, states: Any, positions: Any = 0.0) -> Values:
        """Every variable of the model at the given states."""
        sums = [Series(self.axes, each)(states, positions) for each in self.coefficients]
        states, positions = np.broadcast_arrays(np.asarray(states, dtype=float), positions)
        return self.model.variables(states, self.model.shock.value(positions), self._levels(sums))

    def covers(self, states: Floats, positions: Floats) -> Any:
        """Whether each point is within the range on which the errors are measured."""
        ends = self.model.shock.test_positions[[0, -1]]
        within = np.abs(self.axes[0].to_unit(states)) <= 1 + 1e-9
        return within & (ends[0] <= positions) & (positions <= ends[1])

    def section(self, positions: Floats) -> Floats:
        """For each position of the shock, each policy's coefficients in the state alone."""
        return np.einsum("tj,pij->tpi", self.axes[1].matrix(positions), self.coefficients)

    def on_section(self, section: Floats, state: Any) -> dict[str, Any]:
        """The policies at one state, which may be a symbol."""
        unit = self.axes[0].to_unit(state)
        if isinstance(unit, float):
            return self._levels(chebval(unit, section.T))
        return self._levels([chebval(unit, each) for each in section])

    def logs(self, states: Floats, positions: Floats) -> Floats:
        """The log of each policy (first axis)."""
        values = vars(self(states, positions))
        return np.log([values[name] for name in self.model.policies])

    def elasticities(self, states: Floats) -> dict[str, Floats]:
        """d log policy / d log state, in a model without a shock."""
        axis, series = self.axes[0], self.coefficients[:, :, 0].T
        slopes = axis.slopes(states) @ series
        if not axis.logs:
            slopes /= axis.matrix(states) @ series
        return dict(zip(self.model.policies, slopes.T, strict=True))


@dataclass(frozen=True)
class Solution:
    """Policies, the solved Pyomo model behind them, and how well they do off the nodes."""

    policy: Policy
    nlp: Any
    report: SolveReport
    states: Floats
    errors: Mapping[str, Floats]
    """Each condition's largest absolute residual over the shock, at each of `states`."""

    @property
    def error(self) -> float:
        return max(float(each.max()) for each in self.errors.values())
