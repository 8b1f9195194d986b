"""What a run of the New Keynesian model finds."""

from collections.abc import Sequence

import numpy as np

from olgpy.companions.new_keynesian.model import PARAMETERS, NewKeynesian
from olgpy.companions.new_keynesian.quadratic import QuadraticScheme
from olgpy.companions.study import Companion, Study, pick
from olgpy.companions.toolkit import Policy, Solution
from olgpy.solver import SolveError

_RATIOS = (0.9, 1.0, 1.1)
_SHOWN = ("Z", "Y", "C", "K", "W", "N", "Gamma", "Pi")


def analyse(study: Study) -> None:
    p = study.p
    if p.Z_L > p.Z_H:
        study.refuse([f"Z_L <= Z_H is needed, but they are {p.Z_L:g} and {p.Z_H:g}. Swap them."])
    model = NewKeynesian(p)
    steady = vars(model.steady)
    study.summary |= {f"{name}_ss": steady[name] for name in ("K", "Gamma", "Pi", *"NYCW")}
    for number, root in enumerate(study.linearise(model).roots, 1):
        study.summary[f"root{number}_modulus"] = abs(root)
    tangent = study.saddle("Look at the Taylor rule: phi_pi above 1 and a small phi_y usually do.")
    for name in model.policies:
        study.summary[f"d{name}_dK"] = tangent.by_state[name]
        study.summary[f"d{name}_dZ"] = tangent.by_shock[name]
    accurate = study.solve(
        *_range(study, model), "Lower explore, or bring Z_L and Z_H nearer to 1."
    )
    quadratic = _quadratic(study, model, accurate.policy)
    chosen = quadratic if quadratic and p.method == "time_iteration" else accurate
    _sample(study, chosen.policy, "", (*model.policies, "Y", "C"))
    if quadratic:
        _sample(study, quadratic.policy, "quad_", model.policies)
    capital = np.linspace(chosen.states[0], chosen.states[-1], 101)
    v = chosen.policy(capital, np.array([[0], [1]]))
    study.tables["policy"] = pick(v, ("Z", "K", *model.policies, "Y", "C", "W"))
    study.trace(chosen.policy, accurate.policy.axes, _SHOWN)
    hours = study.tables["simulation"]["N"].max()
    if hours >= 1:
        study.warn(f"N reaches {hours:.3g}, where the assignment keeps it below 1. Raise chi.")


def _range(study: Study, model: NewKeynesian) -> tuple[float, float]:
    """The assignment's grid, the summary's points, and wherever a lasting shock would lead."""
    assert study.linear is not None
    K, p = model.rest["K"], study.p
    pull = 1.3 * study.linear.state_by_shock / (1 - abs(study.linear.roots[0])) / K
    drifts = np.exp(np.clip([pull * (Z - 1) for Z in (p.Z_L, p.Z_H)], -2, 2))
    ratios = [1 - p.explore, 1 + p.explore, *_RATIOS, *drifts.tolist()]
    return min(ratios) * K, max(ratios) * K


def _quadratic(study: Study, model: NewKeynesian, accurate: Policy) -> Solution | None:
    """The assignment's solution: by its iteration if that is the method, else for comparison."""
    scheme = QuadraticScheme(model)
    if study.p.method == "time_iteration":
        try:
            solution, study.summary["passes"] = scheme.iterate(study.solver)
        except SolveError as error:
            raise SolveError(f"{error}\nUse method=collocation, which solves this case.") from error
        study.adopt(solution)
        study.warn(
            f"The Euler errors of the quadratic time iteration reach {solution.error:.1e}. "
            "method=collocation is the accurate one."
        )
    else:
        try:
            solution = scheme.fixed_point(accurate, study.solver)
        except SolveError:
            study.warn("The assignment's quadratics fail here, so the quad rows are left out.")
            return None
    study.solves["the assignment's quadratics"] = solution.report
    points = solution.states, np.array([[0], [1]])
    gaps = np.exp(solution.policy.logs(*points)) - np.exp(accurate.logs(*points))
    study.summary["quad_max_euler_error"] = solution.error
    study.summary["quad_max_policy_error"] = np.abs(gaps).max()
    return solution


def _sample(study: Study, policy: Policy, prefix: str, names: Sequence[str]) -> None:
    values = vars(policy(np.array(_RATIOS)[:, None] * policy.model.rest["K"], np.arange(2)))
    for i, ratio in enumerate(_RATIOS):
        for j, level in enumerate("LH"):
            for name in names:
                study.summary[f"{prefix}{name}(K={ratio:g};Z={level})"] = values[name][i, j]


COMPANION = Companion(
    "new_keynesian", "The New Keynesian model with Rotemberg costs", PARAMETERS, analyse
)
