"""What a run of the utilisation model finds."""

from math import isclose

import numpy as np

from olgpy.companions.calibration import read_calibration
from olgpy.companions.study import Companion, Study, pick
from olgpy.companions.toolkit import Policy
from olgpy.companions.utilization.model import PARAMETERS, Utilization

_RATIOS, _SHOCKS = (0.9, 1.0, 1.1), (-0.05, 0.0, 0.05)
_SHOWN = ("x", "y", "c", "investment", "k", "U", "depreciation")
_CURE = "Lower width, sigma or rho."

# The last line of the note, for comparison only. Two of the three are wrong.
_PRINTED = {"printed_k_ss": 60.62, "printed_G1": 0.974, "printed_G2": 2.055}


def analyse(study: Study) -> None:
    p, model = study.p, Utilization(study.p)
    wear = (1 / p.beta - 1) / (p.phi - 1)
    if wear > 1:
        study.refuse(
            [
                "(1/beta - 1)/(phi - 1) <= 1 is needed, as it is the steady depreciation rate, "
                f"but it is {wear:.4g}. Raise phi or beta."
            ]
        )
    steady = vars(model.steady)
    names = ("k", "c", "U", "y", "investment", "depreciation")
    study.summary |= {f"{name}_ss": steady[name] for name in names}
    study.summary |= {f"V{n}": value for n, value in enumerate(model.euler_derivatives(), 1)}
    linear = study.linearise(model)
    tangent = study.saddle()
    G1, G2 = linear.roots[0].real, linear.state_by_shock
    study.summary |= {"G1": G1, "G2": G2, "G2_lagged": p.rho * G2}
    if _is_set_i(study):
        study.summary |= _PRINTED
    study.summary["unstable_root"] = linear.roots[1].real
    study.summary |= {"dc_dk": tangent.by_state["c"], "dc_dx": tangent.by_shock["c"]}
    reach = max(0.6, linear.drift(model.shock.spread))
    low, high = steady["k"] * np.exp([-reach, reach])
    policy = study.solve([(low, high)], _CURE).policy
    study.summary["x_high"] = model.shock.spread
    if model.shock.spread < model.wanted_spread:
        study.warn(
            f"The policies cover x up to {model.shock.spread:g} each way, which is only "
            f"{p.width * model.shock.spread / model.wanted_spread:.2g} of its standard deviations."
        )
    _tabulate(study, policy)
    study.trace(policy, policy.axes, _SHOWN, _CURE)
    _flag_limits(study, steady["U"])


def _is_set_i(study: Study) -> bool:
    """Whether the parameters are those for which the note prints its rule."""
    note = read_calibration(COMPANION.name, PARAMETERS, case="set_i").chosen.values
    names = ("beta", "alpha", "delta", "phi", "rho")
    return all(isclose(vars(study.p)[name], note[name], rel_tol=1e-7) for name in names)


def _tabulate(study: Study, policy: Policy) -> None:
    k_ss, summary = policy.model.rest["k"], study.summary
    values = vars(policy(np.array(_RATIOS)[:, None] * k_ss, np.array(_SHOCKS)))
    for i, ratio in enumerate(_RATIOS):
        for j, x in enumerate(_SHOCKS):
            for name in ("c", "knext", "U"):
                summary[f"{name}(k={ratio:g};x={x:g})"] = values[name][i, j]
    shocks = policy.model.shock.shown_positions[:, None]
    v = policy(np.geomspace(policy.axes[0].low, policy.axes[0].high, 61), shocks)
    table = pick(v, ("x", "k", "c", "knext", "U", "y", "depreciation"))
    gap, x = table["k"] - k_ss, table["x"]
    study.tables["policy"] = table | {
        "c_linear": summary["c_ss"] + summary["dc_dk"] * gap + summary["dc_dx"] * x,
        "knext_linear": k_ss + summary["G1"] * gap + summary["G2"] * x,
    }


def _flag_limits(study: Study, steady_U: float) -> None:
    path = study.tables["simulation"]
    study.summary["U_ss_below_1"] = steady_U < 1
    if steady_U >= 1 or path["U"].max() >= 1:
        study.warn(
            f"U is {steady_U:.3g} in the steady state, and 1 or more in "
            f"{np.sum(path['U'] >= 1)} of {study.p.periods} simulated periods. The course asks for "
            "U < 1; the solution does not impose it."
        )
    if path["depreciation"].max() > 1:
        study.warn("The depreciation rate exceeds 100% in some simulated periods.")


COMPANION = Companion(
    "utilization", "Growth with variable capital utilisation", PARAMETERS, analyse
)
