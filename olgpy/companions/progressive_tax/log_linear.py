"""The appendix's coefficients A to L: from the model's derivatives, and as it prints them."""

import numpy as np

from olgpy.companions.progressive_tax.model import ProgressiveTax
from olgpy.companions.toolkit import Values, gradients, log
from olgpy.companions.toolkit.linear import Roots


def coefficients(model: ProgressiveTax) -> dict[str, float]:
    """ĉ = ĉ' + A k̂' + B ŝ',  k̂ = C ŝ  and  (1+γ)(k k̂' + s ŝ') = -c ĉ + D k̂ + E ŝ."""

    def parts(given: Values) -> dict[str, object]:
        v = model.complete(given)
        return {
            "euler": -log(v.return_k),
            "returns": model.conditions(v, Values(**model.expected(v)))["equal_returns"],
            "resources": model.trend * model.next_state(v),
        }

    stocks = [list(model.rest).index(name) for name in ("k", "s")]
    levels = np.array(list(model.rest.values()))
    (A, B), (by_k, by_s), (D, E) = (
        (row * levels)[stocks] for row in gradients(parts, model.rest).values()
    )
    return _reduce(model, A, B, -by_s / by_k, D, E)


def printed_coefficients(model: ProgressiveTax) -> dict[str, float]:
    """The formulas of the appendix's section 0.3.9, slips included. `model` has the rebate."""
    p, v = model.p, model.steady
    theta, marginal, skill_price = p.theta, (1 + p.phi) * p.eta, v.w * p.h
    discounted = p.beta / model.trend * v.r
    tilt = marginal * p.phi * (v.r - skill_price)
    on_skill = v.m * (theta * skill_price + (1 - theta) * v.r) - (1 - theta) * tilt
    on_capital = v.m * (theta * skill_price - (1 - theta) * v.r) - theta * tilt
    return _reduce(
        model,
        A=discounted * (2 * marginal * theta + 1 - theta - marginal),
        B=discounted * (1 - theta) * (p.eta * p.phi**2 - 1 - p.eta),
        C=-np.divide(on_skill, on_capital),
        D=theta * v.y + (1 - p.delta_k) * v.k,
        E=(1 - theta) * v.y + (1 - p.delta_s) * v.s,
    )


def _reduce(
    model: ProgressiveTax, A: float, B: float, C: float, D: float, E: float
) -> dict[str, float]:
    """Eliminate k̂, to leave (ĉ', ŝ') = [[I, J], [K, L]]·(ĉ, ŝ)."""
    v = model.steady
    F, G, H = A * C + B, model.trend * (C * v.k + v.s), D * C + E
    matrix = (1 + F * v.c / G, -F * H / G, -v.c / G, H / G)
    return dict(zip("ABCDEFGHIJKL", (A, B, C, D, E, F, G, H, *matrix), strict=True))


def roots_of(coefficient: dict[str, float]) -> Roots | None:
    """The roots of [[I, J], [K, L]], smaller first. None where the formulas divide by zero."""
    matrix = np.reshape([coefficient[name] for name in "IJKL"], (2, 2))
    if not np.isfinite(matrix).all():
        return None
    return np.array(sorted(np.linalg.eigvals(matrix), key=abs), dtype=complex)
