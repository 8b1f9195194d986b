"""What a run of the New Keynesian model finds."""

from collections.abc import Sequence

import numpy as np

from olgpy.companions.new_keynesian.model import PARAMETERS, NewKeynesian
from olgpy.companions.new_keynesian.quadratic import QuadraticScheme
from olgpy.companions.study import Companion, Study, pick
from olgpy.companions.toolkit import Policy, Solution
from olgpy.solver import SolveError
from olgpy.solver.diagnosis import Floats

_RATIOS = (0.9, 1.0, 1.1)
_SHOWN = ("Z", "Y", "C", "K", "W", "N", "Gamma", "Pi")
_HINT = (
    "A saddle usually needs phi_pi above 1. Where prices are very sticky that is not enough: lower "
    "phi, or raise phi_y."
)
_CURE = (
    "Far from the steady state, costly price changes can leave no equilibrium. Raise phi_pi, "
    "lower phi, or bring Z_L and Z_H nearer to 1."
)


def analyse(study: Study) -> None:
    p = study.p
    if p.Z_L > p.Z_H:
        study.refuse([f"Z_L <= Z_H is needed, but they are {p.Z_L:g} and {p.Z_H:g}. Swap them."])
    model = NewKeynesian(p)
    steady = vars(model.steady)
    study.summary |= {f"{name}_ss": steady[name] for name in ("K", "Gamma", "Pi", *"NYCW")}
    for number, root in enumerate(study.linearise(model).roots, 1):
        study.summary[f"root{number}_modulus"] = abs(root)
    tangent = study.saddle(_HINT)
    for name in model.policies:
        study.summary[f"d{name}_dK"] = tangent.by_state[name]
        study.summary[f"d{name}_dZ"] = tangent.by_shock[name]
    accurate = study.solve(_ranges(study, steady["K"]), _CURE)
    quadratic = _quadratic(study, model, accurate.policy)
    chosen = quadratic if quadratic and p.method == "time_iteration" else accurate
    ratios = np.array(_RATIOS)
    ratios = ratios[accurate.policy.covers(ratios * steady["K"], np.zeros(1))]
    _sample(study, chosen.policy, ratios, "", (*model.policies, "Y", "C"))
    if quadratic:
        _sample(study, quadratic.policy, ratios, "quad_", model.policies)
    capital = np.linspace(chosen.states[0], chosen.states[-1], 101)
    v = chosen.policy(capital, np.array([[0], [1]]))
    study.tables["policy"] = pick(v, ("Z", "K", *model.policies, "Y", "C", "W"))
    study.trace(chosen.policy, accurate.policy.axes, _SHOWN, _CURE)
    hours = study.tables["simulation"]["N"].max()
    if hours >= 1:
        study.warn(f"N reaches {hours:.3g}, where the assignment keeps it below 1. Raise chi.")


def _ranges(study: Study, K: float) -> list[tuple[float, float]]:
    """The grid and the summary's points; failing that less, down to where shocks can take K.

    With costly repricing and a weak Taylor rule the saddle path folds back at a low K.
    """
    assert study.linear is not None
    p, reach = study.p, max(study.p.explore, 0.1)
    pull = 1.1 * study.linear.state_by_shock / (1 - abs(study.linear.roots[0])) / K
    drifts = np.exp(np.clip([pull * (Z - 1) for Z in (p.Z_L, p.Z_H)], -2, 2)).tolist()
    margins = [(reach, reach), (0.1, 0.1), (0.05, 0.1), (0.02, 0.1), (0.005, 0.005)]
    return [(K * min(1 - down, *drifts), K * max(1 + up, *drifts)) for down, up in margins]


def _quadratic(study: Study, model: NewKeynesian, accurate: Policy) -> Solution | None:
    """The assignment's solution: by its iteration if that is the method, else for comparison."""
    scheme = QuadraticScheme(model)
    if not accurate.covers(scheme.grid, np.zeros(1)).all():
        if study.p.method == "time_iteration":
            raise SolveError(f"No policy was found for the whole grid. Lower explore. {_CURE}")
        return None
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


def _sample(
    study: Study, policy: Policy, ratios: Floats, prefix: str, names: Sequence[str]
) -> None:
    values = vars(policy(ratios[:, None] * policy.model.rest["K"], np.arange(2)))
    for i, ratio in enumerate(ratios):
        for j, level in enumerate("LH"):
            for name in names:
                study.summary[f"{prefix}{name}(K={ratio:g};Z={level})"] = values[name][i, j]


COMPANION = Companion(
    "new_keynesian", "The New Keynesian model with Rotemberg costs", PARAMETERS, analyse
)
