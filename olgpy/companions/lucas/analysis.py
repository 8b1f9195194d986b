"""What a run of the Lucas model finds."""

import numpy as np

from olgpy.companions.lucas.model import PARAMETERS, Lucas
from olgpy.companions.lucas.saddle_path import SaddlePath, distant_threshold, thresholds
from olgpy.companions.results import Columns
from olgpy.companions.study import FAIR, Companion, Study
from olgpy.companions.toolkit import Policy, Solution, Values, linearise, solve_policy
from olgpy.companions.toolkit.basis import Chebyshev, mesh
from olgpy.companions.toolkit.nlp import collocate
from olgpy.errors import NoEquilibriumError
from olgpy.solver import SolveError

_RATIOS = (0.5, 0.75, 1, 1.25, 1.5)
_EXPERIMENTS = ("exp1", "exp2_planner", "exp3_subsidy")
_CURE = "Bring k_min, k_max and k0 nearer to 1."


def analyse(study: Study) -> None:
    p, model = study.p, Lucas(study.p)
    study.refuse(model.broken())
    steady = model.steady
    study.summary |= {"k_ss": steady.k, "c_ss": steady.c, "l_ss": steady.l}
    study.summary |= {"growth": model.balanced.growth, "mpk_ss": model.balanced.mpk}
    for number, root in enumerate(study.linearise(model).roots, 1):
        study.summary[f"root{number}_real"] = root.real
    tangent = study.saddle(
        "Look first at gamma and sigma: without an external effect it is a saddle."
    )
    study.summary |= {f"d{name}_dk_ss": slope for name, slope in tangent.by_state.items()}
    interior = study.solve([(min(p.k_min, p.k0) * steady.k, max(p.k_max, p.k0) * steady.k)], _CURE)
    path = _impose_limit(study, interior)
    _tabulate(study, path)
    _try_nine_terms(study, interior.policy)
    _compare_experiments(study)


def _impose_limit(study: Study, interior: Solution) -> SaddlePath:
    """Find where the interior solution has l > 1, and solve the constrained model there."""
    policy, p = interior.policy, study.p
    steady = policy.model.rest["k"]
    inside = thresholds(policy)
    study.summary["feasible_on_domain"] = not any(p.k_min <= k / steady <= p.k_max for k in inside)
    found = inside or distant_threshold(study.saddle(), policy, study.solver)
    for name, k in zip(
        ("k_over_kss_where_l_is_1", "k_over_kss_where_l_is_1_again"), found, strict=False
    ):
        study.summary[name] = k / steady
    try:
        path = SaddlePath.around(interior, study.terms, study.solver)
    except SolveError as error:
        raise SolveError(f"Where the limit l = 1 binds: {error}\n{_CURE}") from error
    for k, piece in zip(inside, path.limited, strict=True):
        side = "below" if k < steady else "above"
        study.accept(piece, f"the solution with l = 1 {side} k_ss", _CURE)
        study.warn(
            f"The interior solution has l > 1 {side} {k / steady:.3f} k_ss, which is infeasible. "
            "Tables and paths hold l = 1 there. The summary's c and l ignore the limit; "
            "its c_capped does not."
        )
    if path.limited:
        study.summary["max_error_c_capped"] = max(piece.error for piece in path.limited)
    return path


def _tabulate(study: Study, path: SaddlePath) -> None:
    p, policy = study.p, path.interior.policy
    steady = policy.model.rest["k"]
    ratios = np.array([ratio for ratio in _RATIOS if p.k_min <= ratio <= p.k_max])
    free, capped = policy(ratios * steady), path.choices(ratios * steady)
    for i, ratio in enumerate(ratios):
        study.summary |= {f"c(k={ratio:g})": free.c[i], f"l(k={ratio:g})": free.l[i]}
        if capped["l_at_limit"][i]:
            study.summary[f"c_capped(k={ratio:g})"] = capped["c"][i]
    k = np.linspace(policy.axes[0].low, policy.axes[0].high, 101)
    free = policy(k)
    study.tables["policy"] = {"k": k, "k_over_kss": k / steady, **path.choices(k)}
    study.tables["policy"] |= {"c_interior": free.c, "l_interior": free.l}
    study.tables["transition"] = moves = path.transition(p.k0 * steady, p.years)
    for year in (1, 5, 10):
        reached = np.interp(year, moves["t"], moves["k"])
        study.summary[f"k_over_kss(t={year};k0={p.k0:g})"] = reached / steady


def _try_nine_terms(study: Study, accurate: Policy) -> None:
    """The paper's own approximation, nine terms in levels, against the accurate one."""
    model = accurate.model
    low, high = (ratio * model.rest["k"] for ratio in (study.p.k_min, study.p.k_max))
    axes = Chebyshev(low, high, 9), accurate.axes[1]
    try:
        nine = collocate(model, axes, accurate.logs(*mesh(axes)), study.solver)
        if not np.isfinite(nine.error):
            raise SolveError("The policies turn negative between the nodes.")
    except SolveError:
        study.warn("The paper's nine-term method fails here, so the cheb9 rows are left out.")
        return
    study.solves["the paper's nine terms"] = nine.report
    k = np.linspace(low, high, 1001)
    for name in model.policies:
        gaps = vars(nine.policy(k))[name] - vars(accurate(k))[name]
        study.summary[f"cheb9_sup_error_{name}"] = np.abs(gaps).max()
    study.summary["cheb9_max_euler_error"] = nine.error


def _compare_experiments(study: Study) -> None:
    """The paper's two figures: its three economies, as the file has them, from the same stocks."""
    cases = study.calibration.cases
    if not all(name in cases for name in _EXPERIMENTS):
        return
    models = [Lucas(Values(**cases[name].values)) for name in _EXPERIMENTS]
    try:
        paths = _common_transitions(models, study.p.years, study.solver)
    except NoEquilibriumError as error:
        study.warn(f"The comparison of {', '.join(_EXPERIMENTS)} is left out. {error}")
        return
    study.tables["experiments"] = {
        "case": np.repeat(_EXPERIMENTS, len(paths[0]["t"])),
        **{name: np.concatenate([path[name] for path in paths]) for name in paths[0]},
    }


def _common_transitions(models: list[Lucas], years: int, solver: str | None) -> list[Columns]:
    for name, model in zip(_EXPERIMENTS, models, strict=True):
        for condition in model.broken():
            raise NoEquilibriumError(f"In {name}, {condition}")
    start = 1.5 * max(model.rest["k"] for model in models)
    paths = []
    for name, model in zip(_EXPERIMENTS, models, strict=True):
        tangent = linearise(model).tangent
        if tangent is None:
            raise NoEquilibriumError(f"{name} has no saddle path.")
        interior = solve_policy(tangent, 0.95 * model.rest["k"], start, solver=solver)
        path = SaddlePath.around(interior, None, solver)
        if path.error > FAIR:
            raise NoEquilibriumError(f"The Euler errors of {name} reach {path.error:.1e}.")
        paths.append(path.transition(start, years))
    return paths


COMPANION = Companion("lucas", "Lucas growth with a government", PARAMETERS, analyse)
