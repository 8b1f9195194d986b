"""Paths under a solved policy: simulations and impulse responses."""

from collections.abc import Sequence

import numpy as np

from olgpy.companions.toolkit.algebra import Values
from olgpy.companions.toolkit.basis import Series, mesh
from olgpy.companions.toolkit.model import DiscreteModel
from olgpy.companions.toolkit.policy import Axes, Policy
from olgpy.companions.toolkit.shocks import expectation_matrix
from olgpy.solver.diagnosis import Floats


def simulate(policy: Policy, start: float, positions: Floats) -> Values:
    """Every variable along the path that the shock's `positions` bring about."""
    model = policy.model
    assert isinstance(model, DiscreteModel)
    states = [start]
    for section, shock in zip(policy.section(positions), model.shock.value(positions), strict=True):
        today = model.variables(states[-1], shock, policy.on_section(section, states[-1]))
        states.append(model.next_state(today))
    return policy(states[:-1], positions)


def impulse_responses(
    policy: Policy, axes: Axes, names: Sequence[str], periods: int
) -> dict[str, Floats]:
    """How the shock's impulse in period 0 moves each variable's expected path.

    The state starts at its steady value. The expectation over all later shocks is taken by
    recursion on the nodes of `axes`, so there is no sampling error.
    """
    model = policy.model
    assert isinstance(model, DiscreteModel)
    today = policy(*mesh(axes))
    fit = np.linalg.inv(axes[0].matrix(axes[0].nodes))
    at_next_state = axes[0].matrix(model.next_state(today)) @ fit
    mean = expectation_matrix(model.shock, axes[1])
    positions, contrast = model.shock.impulse()
    at_start = axes[0].matrix(np.array([model.rest[model.state]]))[0] @ fit
    at_impulse = [
        Series.through(axes[1:], unit)(positions) @ contrast for unit in np.eye(axes[1].terms)
    ]
    forecasts = np.array(np.broadcast_arrays(*(vars(today)[name] for name in names)))
    responses = []
    for _ in range(periods):
        responses.append(at_start @ forecasts @ at_impulse)
        forecasts = np.einsum("ijm,vmj->vij", at_next_state, forecasts @ mean.T)
    return dict(zip(names, np.transpose(responses), strict=True))
