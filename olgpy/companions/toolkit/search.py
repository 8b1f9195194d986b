"""From the linear rule to accurate policies: continuation, a wider interval, more terms."""

import logging
from copy import copy
from dataclasses import replace
from math import ceil, log

import numpy as np

from olgpy.companions.toolkit.basis import Chebyshev, mesh
from olgpy.companions.toolkit.model import ContinuousModel, DiscreteModel
from olgpy.companions.toolkit.nlp import collocate
from olgpy.companions.toolkit.policy import Axes, Solution, Tangent
from olgpy.companions.toolkit.shocks import Autoregression
from olgpy.solver import SolveError
from olgpy.solver.diagnosis import Floats

TARGET = 1e-10
"""Terms are added until no Euler error off the nodes is above this."""

_MOST_TERMS = 64
_MOST_NODES = 900
_SLOW_NODES = 300
_SMALLEST_STEP = 0.02
_OVERSHOOTS = (1.25, 2.5, 5, 10)  # curvature makes a linear guess at the needed range fall short
_SPURIOUS = 0.02  # a root with such errors between its nodes is not one that more terms will mend

_logger = logging.getLogger("olgpy")


def solve_policy(
    tangent: Tangent, low: float, high: float, terms: int | None = None, solver: str | None = None
) -> Solution:
    """Solve `tangent.model` for states from `low` to `high`, or further if it moves beyond them.

    Without `terms`, as many are used as the target needs. The caller must still read the errors.
    """

    def solve_on(low: float, high: float) -> Solution:
        axes = _first_axes(tangent, low, high, terms)
        if terms:
            return _reach(tangent, axes, solver, np.inf)
        return _refine(_reach(tangent, axes, solver, _SPURIOUS), solver)

    with np.errstate(all="ignore"):
        solution = solve_on(low, high)
        for overshoot in _OVERSHOOTS:
            if (ends := covering(solution, overshoot)) is None:
                break
            try:
                wider = solve_on(*ends)
            except SolveError:
                break
            if wider.error > 100 * max(solution.error, TARGET):
                break
            solution = wider
    return solution


def _first_axes(tangent: Tangent, low: float, high: float, terms: int | None) -> Axes:
    """Enough terms for smooth policies, so that one solve is usually all that is needed."""
    shock = tangent.model.shock
    by_state = terms or min(max(ceil(9 + log(high / low) ** 1.6), 11), 22)
    by_shock = terms or min(ceil(6 + 6 * shock.spread), 16)
    return Chebyshev(low, high, by_state, logs=True), shock.axis(by_shock)


def _reach(tangent: Tangent, axes: Axes, solver: str | None, worst: float) -> Solution:
    """Solve at once if possible; else grow the interval and the shock out of the steady state."""
    done, step = 0.0, 1.0
    curvature: Floats | float = 0.0
    while True:
        share = min(done + step, 1.0)
        model = copy(tangent.model)
        model.shock = model.shock.scaled(share)
        centre = model.rest[model.state]
        low, high = (centre * (end / centre) ** share for end in (axes[0].low, axes[0].high))
        scaled = (replace(axes[0], low=low, high=high), model.shock.axis(axes[1].terms))
        states, positions = mesh(scaled)
        linear = tangent.logs(states, model.shock.value(positions))
        try:
            # The gap from the linear rule is of second order in the distance.
            solution = collocate(model, scaled, linear + share**2 * curvature, solver)
            _require_saddle_path(solution, worst)
        except SolveError as error:
            step = (share - done) / 2
            if step < _SMALLEST_STEP:
                raise SolveError(
                    f"No stable policy was found for {model.state} from {axes[0].low:.4g} to "
                    f"{axes[0].high:.4g}. Continuation from the steady state covered {done:.0%} "
                    f"of that range. {error}"
                ) from error
            _logger.info("Continuation: %.0f%% of the range is solved", 100 * done)
            continue
        if share == 1:
            return solution
        done, curvature = share, (solution.policy.logs(states, positions) - linear) / share**2


def _require_saddle_path(solution: Solution, worst: float) -> None:
    """The equations at the nodes have other roots too, among them the unstable path."""
    policy, states = solution.policy, solution.states
    model = policy.model
    if isinstance(model, ContinuousModel):
        gaps = np.log(states / model.rest[model.state])
        away = np.abs(gaps) > 0.05 * np.abs(gaps).max()
        converges = np.all((gaps * model.growth(policy(states))[model.state])[away] < 0)
    else:
        ends = _next_from_ends(solution)
        converges = abs(np.mean(np.log(ends[1] / ends[0]))) < log(states[-1] / states[0])
    if not converges:
        raise SolveError("The last solution does not lead back to the steady state.")
    if not solution.error < worst:
        raise SolveError(f"The last solution has Euler errors of {solution.error:.1e}.")


def _next_from_ends(solution: Solution) -> Floats:
    """Tomorrow's state from the two ends of the interval, for each test position of the shock."""
    model = solution.policy.model
    assert isinstance(model, DiscreteModel)
    ends = solution.states[[0, -1], None]
    return model.next_state(solution.policy(ends, model.shock.test_positions))


def covering(solution: Solution, overshoot: float = 1) -> tuple[float, float] | None:
    """A wider interval if the state can leave this one, where the series are extrapolations."""
    model = solution.policy.model
    # An autoregression is unbounded, so no interval is closed under it.
    if isinstance(model, ContinuousModel) or isinstance(model.shock, Autoregression):
        return None
    ends, following = np.log(solution.states[[0, -1]]), np.log(_next_from_ends(solution))
    excess = np.array([min(following.min() - ends[0], 0), max(following.max() - ends[1], 0)])
    if not excess.any():
        return None
    slope = np.mean(following[1] - following[0]) / (ends[1] - ends[0])
    low, high = np.exp(ends + overshoot * excess / (1 - abs(slope)))
    return float(low), float(high)


def _refine(solution: Solution, solver: str | None) -> Solution:
    """Add terms while that helps and the NLP stays small. Return the best solution found."""
    while solution.error > TARGET:
        policy = solution.policy
        by_state, by_shock = (ceil(1.3 * axis.terms) for axis in policy.axes)
        axes = (replace(policy.axes[0], terms=by_state), policy.model.shock.axis(by_shock))
        if by_state > _MOST_TERMS or by_state * axes[1].terms > _MOST_NODES:
            break
        level = logging.INFO if by_state * axes[1].terms > _SLOW_NODES else logging.DEBUG
        _logger.log(level, "Euler errors reach %.1e: trying %d terms", solution.error, by_state)
        try:
            finer = collocate(policy.model, axes, policy.logs(*mesh(axes)), solver)
            _require_saddle_path(finer, solution.error)
        except SolveError:
            break
        solution = finer
    return solution
