"""The progressive-tax model against its closed forms and its nonlinear equations."""

from random import Random
from types import SimpleNamespace

import numpy as np
import pytest


def draw(seed):
    between = Random(seed).uniform
    return {
        "beta": between(0.94, 0.99),
        "theta": between(0.25, 0.48),
        "delta_k": between(0.03, 0.1),
        "delta_s": between(0.01, 0.08),
        "eta": between(0.05, 0.25),
        "phi": between(0.05, 1.2),
        "A": between(0.25, 0.6),
    }


@pytest.fixture(params=["default", "steep", "equal_depreciation", 0, 1])
def results(request, solved):
    if isinstance(request.param, int):
        return solved("progressive_tax", **draw(request.param))
    return solved("progressive_tax", request.param)


def test_coefficients_equal_their_closed_forms(results):
    p = SimpleNamespace(**results.parameters)
    k, y, r, wh = results["k_ss"], results["y_ss"], results["r_ss"], results["w_ss"] * p.h
    m, P, theta = 1 - (1 + p.phi) * p.eta, p.phi * (1 + p.phi) * p.eta, p.theta
    M, discounted = m * ((1 - theta) * r + theta * wh), p.beta / (1 + results["growth"]) * r
    expected = {
        "A": discounted * ((1 - theta) * m + theta * P),
        "B": discounted * (1 - theta) * (P - m),
        "C": (M - (1 - theta) * P * (r - wh)) / (M + theta * P * (r - wh)),
        "D": theta * m * y + (1 - p.delta_k) * k,
        "E": (1 - theta) * m * y + 1 - p.delta_s,
    }
    assert {name: results[f"coef_{name}"] for name in expected} == pytest.approx(expected, rel=1e-9)
    matrix = np.reshape([results[f"coef_{name}"] for name in "IJKL"], (2, 2))
    assert results.roots == pytest.approx(sorted(np.linalg.eigvals(matrix)), abs=1e-9)


def test_the_nonlinear_saddle_path_has_the_linear_slope(results):
    slope = (results["root1_modulus"] - results["coef_L"]) / results["coef_K"]
    assert results["c_hat_per_s_hat"] == pytest.approx(slope, abs=1e-9)
    assert results["collocation_c_hat_per_s_hat"] == pytest.approx(slope, abs=1e-8)


def test_transitions_obey_both_euler_equations_and_market_clearing(results):
    p, trend = SimpleNamespace(**results.parameters), 1 + results["growth"]
    for start, path in results["transition"].groupby("start"):
        c, k, s = (path[name].to_numpy() for name in "cks")
        y = p.A * k**p.theta * s ** (1 - p.theta)
        tau = p.eta * (y / results["y_ss"]) ** p.phi
        kept = (1 - (1 + p.phi) * tau) * y
        for gross in (1 - p.delta_k + p.theta * kept / k, 1 - p.delta_s + (1 - p.theta) * kept / s):
            assert c[1:] / c[:-1] == pytest.approx(p.beta / trend * gross[1:], abs=1e-10)
        saved = (1 - tau) * y - c + (1 - p.delta_k) * k + (1 - p.delta_s) * s
        assert trend * (k + s)[1:] == pytest.approx(saved[:-1], abs=1e-10)
        gaps = np.abs((k + s) / results["wealth_ss"] - 1)
        assert gaps[0] == pytest.approx(abs(start - 1))
        assert gaps[-1] < gaps[0] / 2


def test_the_stability_map_follows_the_sign_of_progressivity(results):
    table = results["stability"]
    verdicts = np.array(["explosive", "unit root", "saddle"])[np.sign(table["phi"]).astype(int) + 1]
    assert set(verdicts) == {"explosive", "unit root", "saddle"}
    assert table["classification"].tolist() == verdicts.tolist()
    product = table["root1_modulus"] * table["root2_modulus"]
    assert product.to_numpy() == pytest.approx(1 / results.parameters["beta"], abs=1e-9)


def test_the_calibration_is_said_to_be_assumed(solved):
    assert "calibration is assumed" in solved("progressive_tax", "default").warnings[0]


def test_a_printed_formula_that_divides_by_zero_is_left_out(solved):
    results = solved("progressive_tax", "equal_depreciation", theta=0.5)
    assert "printed_coef_C" not in results
    assert results["coef_C"] == pytest.approx(1)
    assert any("divides by zero" in text for text in results.warnings)
