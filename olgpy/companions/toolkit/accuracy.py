"""Euler errors off the nodes, computed from the policies alone, apart from the NLP."""

from typing import Any

import numpy as np

from olgpy.companions.toolkit.algebra import Values
from olgpy.companions.toolkit.model import ContinuousModel, DiscreteModel
from olgpy.companions.toolkit.policy import Policy, Solution
from olgpy.solver import SolveReport
from olgpy.solver.diagnosis import Floats

_POINTS = 200
_QUADRATURE = 11  # not the NLP's rule, so that its error shows too


def assess(policy: Policy, nlp: Any, report: SolveReport) -> Solution:
    """Measure the errors at even points from end to end. Where undefined, they are infinite."""
    states = np.linspace(policy.axes[0].low, policy.axes[0].high, _POINTS)
    if policy.axes[0].logs:
        states = np.geomspace(states[0], states[-1], _POINTS)
    with np.errstate(all="ignore"):
        errors = {
            name: np.where(np.isfinite(each), np.abs(each), np.inf).reshape(_POINTS, -1).max(axis=1)
            for name, each in residuals(policy, states).items()
        }
    return Solution(policy, nlp, report, states, errors)


def residuals(policy: Policy, states: Floats) -> dict[str, Floats]:
    """Each condition's residual by state and, if there is one, by the shock's test positions."""
    model = policy.model
    if isinstance(model, ContinuousModel):
        today = policy(states)
        rates = model.growth(today)
        found = {
            name: elasticity * rates[model.state] - rates[name]
            for name, elasticity in policy.elasticities(states).items()
        }
    else:
        assert isinstance(model, DiscreteModel)
        positions = model.shock.test_positions
        today = policy(states[:, None], positions)
        following, weights = model.shock.successors(positions, _QUADRATURE)
        terms = model.expected(policy(model.next_state(today)[..., None], following))
        means = {name: np.sum(weights * term, axis=-1) for name, term in terms.items()}
        found = model.conditions(today, Values(**means))
    feasible = np.all(
        [vars(today)[name] > 0 for name in (*model.policies, *model.positive)], axis=0
    )
    return {name: np.where(feasible, each, np.nan) for name, each in found.items()}
