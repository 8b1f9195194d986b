"""What a run of the progressive-tax model finds."""

from typing import Any

import numpy as np

from olgpy.companions.progressive_tax.log_linear import coefficients, printed_coefficients, roots_of
from olgpy.companions.progressive_tax.model import PARAMETERS, ProgressiveTax, balanced_capital
from olgpy.companions.study import Companion, Study, pick
from olgpy.companions.toolkit import Policy, Tangent, Values, linearise
from olgpy.companions.toolkit.linear import Roots, classify
from olgpy.companions.toolkit.paths import simulate

_COLUMNS = ("wealth", "c", "k", "s", "y", "g", "tau", "r", "w")
_HINT = (
    "A saddle needs a progressive tax: phi > 0 and eta > 0. Relative to trend, wealth stays where "
    "it starts under a flat tax and moves away under a regressive one."
)


def analyse(study: Study) -> None:
    model = _balanced_path(study)
    roots = study.linearise(model).roots
    study.summary |= _describe(roots, "")
    study.summary |= {f"coef_{name}": value for name, value in coefficients(model).items()}
    variants = _variants(model)
    for prefix, each in variants.items():
        study.summary |= _describe(each, prefix)
    if "printed_" in variants:
        printed = printed_coefficients(ProgressiveTax(study.p, model.balanced.k, rebate=True))
        study.summary |= {f"printed_coef_{name}": value for name, value in printed.items()}
    else:
        study.warn("The printed formula for C divides by zero here, so its rows are left out.")
    _map_stability(study)
    tangent = study.saddle(_HINT)
    wealth, reach = model.rest["wealth"], _reach(study)
    solution = study.solve([((1 - reach) * wealth, (1 + reach) * wealth)], "Lower explore.")
    _tabulate(study, solution.policy, tangent, reach)


def _balanced_path(study: Study) -> ProgressiveTax:
    p = study.p
    if not (1 + p.phi) * p.eta < 1:
        study.refuse(
            [
                "(1 + phi)·eta < 1 is needed, but this marginal tax rate is "
                f"{(1 + p.phi) * p.eta:.4g}. Lower phi or eta."
            ]
        )
    capital, study.solves["the balanced path"] = balanced_capital(p, [p.phi], study.solver)
    model = ProgressiveTax(p, float(capital[0]))
    v = model.balanced
    if not v.c > 0:
        study.refuse([f"c > 0 is needed on the balanced path, but c is {v.c:.4g}. Raise phi."])
    study.summary |= {f"{name}_ss": vars(v)[name] for name in "kyrwgc"}
    study.summary |= {"wealth_ss": v.k + v.s, "growth": model.trend - 1}
    if model.trend < 1:
        study.warn(f"Growth is negative on this balanced path: {model.trend - 1:.2%} a period.")
    entries = study.calibration.chosen.entries
    assumed = [name for name, entry in entries.items() if entry.basis == "assumed"]
    if assumed:
        study.warn(
            f"The calibration is assumed ({', '.join(assumed)}). The appendix gives no numbers, "
            "and these are not Vasilev's."
        )
    return model


def _variants(model: ProgressiveTax) -> dict[str, Roots]:
    """The roots without g in market clearing: by the right algebra, and by the printed one."""
    rebated = ProgressiveTax(model.p, model.balanced.k, rebate=True)
    printed = roots_of(printed_coefficients(rebated))
    return {"no_g_": linearise(rebated).roots} | ({} if printed is None else {"printed_": printed})


def _describe(roots: Roots, prefix: str) -> dict[str, Any]:
    return {
        f"{prefix}root1_modulus": abs(roots[0]),
        f"{prefix}root2_modulus": abs(roots[1]),
        f"{prefix}root_abs_imag": abs(roots[0].imag),
        f"{prefix}n_stable_roots": classify(roots)[0],
    }


def _map_stability(study: Study) -> None:
    """The roots from a regressive tax to a marginal rate near 100%, wherever c is positive."""
    p = study.p
    top = min(0.95 * (1 / p.eta - 1), 10) if p.eta else 10
    grid = sorted({*np.arange(-9, 0) / 10, *np.linspace(0, top, 41), p.phi})
    capitals, study.solves["the stability map"] = balanced_capital(p, grid, study.solver)
    rows = []
    for phi, capital in zip(grid, capitals.tolist(), strict=True):
        model = ProgressiveTax(Values(**vars(p) | {"phi": float(phi)}), capital)
        if model.balanced.c <= 0:
            continue
        row, systems = {"phi": phi, "growth": model.trend - 1}, _variants(model)
        for prefix, roots in {"": linearise(model).roots, **systems}.items():
            row |= _describe(roots, prefix) | {f"{prefix}classification": classify(roots)[1]}
        rows.append(row)
    columns = [name for name in rows[0] if all(name in row for row in rows)]
    study.tables["stability"] = {name: np.array([row[name] for row in rows]) for name in columns}


def _reach(study: Study) -> float:
    """`explore`, or less if a steep schedule would near a marginal rate of 100% within it."""
    p = study.p
    room = float(np.expm1(min(-0.5 * np.log((1 + p.phi) * p.eta) / p.phi, 1)))
    if room < p.explore:
        study.warn(
            f"The policies cover wealth within {room:.1%} of the balanced path, not "
            f"{p.explore:.1%}: at twice that distance the marginal tax rate would near 100%."
        )
    return min(p.explore, room)


def _tabulate(study: Study, policy: Policy, tangent: Tangent, reach: float) -> None:
    rest, slopes = policy.model.rest, tangent.by_state
    assert isinstance(policy.model, ProgressiveTax)
    linear = slopes["c"] / rest["c"] / (slopes["s"] / rest["s"])
    curved = policy.elasticities(np.array([rest["wealth"]]))
    study.summary["c_hat_per_s_hat"] = linear
    study.summary["collocation_c_hat_per_s_hat"] = curved["c"][0] / curved["s"][0]
    ratios = np.linspace(1 - reach, 1 + reach, 101)
    v = policy(ratios * rest["wealth"])
    study.tables["policy"] = pick(v, _COLUMNS) | {
        "wealth_next": policy.model.next_state(v),
        "c_log_linear": np.exp(tangent.logs(v.wealth, np.zeros(1))[0]),
    }
    periods, starts = study.p.periods, ratios[[0, -1]]
    paths = [simulate(policy, start * rest["wealth"], np.zeros(periods)) for start in starts]
    study.tables["transition"] = {
        "start": np.repeat(starts, periods),
        "t": np.tile(np.arange(periods), len(starts)),
        **{name: np.concatenate([vars(path)[name] for path in paths]) for name in _COLUMNS},
    }


COMPANION = Companion(
    "progressive_tax", "Progressive taxation with human capital", PARAMETERS, analyse
)
