"""Roots, the stability verdict and first-order rules, by differentiating a model's conditions."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from olgpy.companions.toolkit.algebra import Values, gradients
from olgpy.companions.toolkit.model import ContinuousModel, DiscreteModel, Model
from olgpy.companions.toolkit.policy import Tangent
from olgpy.errors import NoEquilibriumError
from olgpy.solver.diagnosis import Floats

Roots = NDArray[np.complex128]

SADDLE = "saddle"
_BORDER = 1e-9
_SHIFTS = (0.31, -0.73, 1.87)


@dataclass(frozen=True)
class Linearisation:
    """The finite roots, most stable first, without the shock's own. Only a saddle has a rule."""

    roots: Roots
    stable: int
    verdict: str
    tangent: Tangent | None = None
    state_by_shock: float = 0.0
    """The derivative of tomorrow's state by today's shock. By today's state it is `roots[0]`."""

    def drift(self, gap: float) -> float:
        """How far a shock held at `gap` can take the log of the state, with a tenth to spare."""
        assert self.tangent is not None
        model = self.tangent.model
        push = abs(self.state_by_shock * gap) / model.rest[model.state]
        return 1.1 * push / (1 - abs(self.roots[0]))


def classify(roots: Roots, continuous: bool = False) -> tuple[int, str]:
    """The number of stable roots, and what it means for a model with one state."""
    margins = roots.real if continuous else np.abs(roots) - 1
    stable = int(np.sum(margins < -_BORDER))
    if stable > 1:
        return stable, "indeterminate"
    if np.any(np.abs(margins) <= _BORDER):
        return stable, "zero root" if continuous else "unit root"
    return stable, SADDLE if stable else "explosive"


def linearise(model: Model) -> Linearisation:
    """Solve the model to first order about its steady state."""
    _require_rest(model)
    continuous = isinstance(model, ContinuousModel)
    levels = np.array([*list(model.rest.values())[:-1], 1.0])
    # In relative deviations, so that the units of the variables do not matter.
    lead, lag = (matrix * levels for matrix in _pencil(model))
    sizes = np.abs(np.hstack([lead, lag])).max(axis=1, keepdims=True)
    if not np.all(np.isfinite(sizes) & (sizes > 0)):
        raise NoEquilibriumError(
            "A condition has no finite derivative at the steady state, or none but zero. In your "
            "own model, take exp and log from olgpy.companions, not from math."
        )
    lead, lag = lead / sizes, lag / sizes
    roots, vectors = _finite_roots(lead[:, :-1], lag[:, :-1])
    order = np.lexsort((roots.imag, roots.real if continuous else np.abs(roots)))
    roots, vector = roots[order], vectors[:, order[0]].real
    stable, verdict = classify(roots, continuous)
    if verdict == SADDLE and abs(vector[0]) < _BORDER:
        verdict = "rank failure"
    if verdict != SADDLE:
        return Linearisation(roots, stable, verdict)
    vector = vector / vector[0]
    # The unknown responses to the shock: tomorrow's state, then today's policies.
    net = model.shock.persistence * lead - lag
    responses = np.linalg.solve(np.column_stack([lead[:, :-1] @ vector, net[:, 1:-1]]), -net[:, -1])
    by_state, by_shock = (
        dict(zip(model.policies, (each * levels[:-1])[1:].tolist(), strict=True))
        for each in (vector / levels[0], responses)
    )
    tangent = Tangent(model, by_state, by_shock)
    return Linearisation(roots, stable, verdict, tangent, float(responses[0] * levels[0]))


def _require_rest(model: Model) -> None:
    """A steady-state formula that disagrees with the conditions would give plausible roots."""
    v = model.steady
    if isinstance(model, ContinuousModel):
        gaps = model.growth(v)
    else:
        assert isinstance(model, DiscreteModel)
        gaps = model.conditions(v, Values(**model.expected(v)))
        gaps["law of motion"] = model.next_state(v) / model.rest[model.state] - 1
    broken = [f"{name} by {gap:.2g}" for name, gap in gaps.items() if not abs(gap) < 1e-8]
    if broken:
        raise NoEquilibriumError(
            f"The steady state of {type(model).__name__} breaks its own equations: "
            f"{', '.join(broken)}. Check its formulas against them."
        )


def _pencil(model: Model) -> tuple[Floats, Floats]:
    """A and B in A·(tomorrow, or the rate of change) = B·(today), over state, policies, shock."""
    rest, count = model.rest, len(model.rest)
    if isinstance(model, ContinuousModel):
        rates = gradients(lambda v: model.growth(model.complete(v)), rest)
        lag = np.array([rest[name] * rates[name] for name in (model.state, *model.policies)])
        return np.eye(count - 1, count), lag
    assert isinstance(model, DiscreteModel)

    def equations(both: Values) -> dict[str, Any]:
        today = model.complete(both)
        tomorrow = model.complete(Values(**{name: vars(both)[f"{name}'"] for name in rest}))
        motion = vars(tomorrow)[model.state] - model.next_state(today)
        return {"": motion, **model.conditions(today, Values(**model.expected(tomorrow)))}

    primed = {f"{name}'": value for name, value in rest.items()}
    rows = np.array(list(gradients(equations, rest | primed).values()))
    return rows[:, count:], -rows[:, :count]


def _finite_roots(lead: Floats, lag: Floats) -> tuple[Roots, Roots]:
    """Solve lag·v = root·lead·v. Static conditions make `lead` singular, so invert about a shift.

    Their infinite roots then come out as zeros, and are dropped.
    """
    shift = min(_SHIFTS, key=lambda each: float(np.linalg.cond(lag - each * lead)))
    if not np.linalg.cond(lag - shift * lead) < 1e13:
        raise NoEquilibriumError("The linearised conditions leave a variable undetermined.")
    inverses, vectors = np.linalg.eig(np.linalg.solve(lag - shift * lead, lead))
    finite = np.abs(inverses) > 1e-7
    return (shift + 1 / inverses[finite]).astype(complex), vectors[:, finite].astype(complex)
