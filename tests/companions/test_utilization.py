"""The utilisation model against its closed forms, and its Euler equation written out again."""

from random import Random
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.polynomial import chebyshev
from numpy.polynomial.hermite_e import hermegauss


@pytest.fixture(params=range(4))
def other(request, solved):
    between = Random(request.param).uniform
    return solved(
        "utilization",
        beta=between(0.96, 0.995),
        alpha=between(0.25, 0.45),
        delta=between(0.02, 0.3),
        phi=between(1.2, 2.5),
        rho=between(0, 0.95),
        sigma=between(0.005, 0.02),
    )


def test_the_linear_rule_equals_its_closed_form(other):
    p = SimpleNamespace(**other.parameters)
    r, a = 1 / p.beta - 1, p.alpha * (p.phi - 1) / (p.phi - p.alpha)
    U = (r / (p.phi - 1) / p.delta) ** (1 / p.phi)
    k = (p.alpha * U**p.alpha * (p.phi - 1) / (p.phi * r)) ** (1 / (1 - p.alpha))
    c = r * k / a
    V2, V4, V5 = 2 + r + p.beta * (1 - a) * r * c / k, (a - 1) * c, p.beta * (1 - a) * c
    G1 = (V2 - np.sqrt(V2**2 - 4 / p.beta)) / 2
    expected = {"k_ss": k, "c_ss": c, "U_ss": U, "V1": -1 - r, "V2": V2, "V3": -1, "V4": V4}
    expected |= {"V5": V5, "G1": G1, "G2": (V4 + p.rho * V5) / (G1 + p.rho - V2)}
    assert {name: other[name] for name in expected} == pytest.approx(expected, rel=1e-9)


def test_the_policy_table_satisfies_the_euler_equation(other):
    p, table = SimpleNamespace(**other.parameters), other["policy"]

    def basis(k, x):
        return chebyshev.chebvander2d(np.log(k / other["k_ss"]), x / other["x_high"], (10, 6))

    fit = np.linalg.lstsq(basis(table["k"], table["x"]), np.log(table["c"]))[0]

    def at(k, x):
        z, c = np.exp(x), np.exp(basis(k, x) @ fit)
        U = (p.alpha * (z / k) ** (1 - p.alpha) / (p.delta * p.phi)) ** (1 / (p.phi - p.alpha))
        y, left = z ** (1 - p.alpha) * (k * U) ** p.alpha, 1 - p.delta * U**p.phi
        return c, y - c + left * k, p.alpha * y / k + left

    nodes, weights = hermegauss(15)
    for ratio, x in ((0.7, -0.04), (1.03, 0.01), (1.4, 0.07)):
        c, following, _ = at(np.array([ratio * other["k_ss"]]), np.array([x]))
        c_next, _, gross = at(np.repeat(following, 15), p.rho * x + p.sigma * nodes)
        mean = np.average(gross / c_next, weights=weights)
        assert p.beta * c * mean == pytest.approx(1, abs=1e-9)
    assert other["max_euler_error"] < 1e-10


def test_a_small_impulse_follows_the_linear_rule(solved):
    results = solved("utilization", sigma=1e-6)
    found, k = results["impulse_responses"] / 1e-6, 0
    for t in range(40):
        x = 0.9**t
        c = results["dc_dk"] * k + results["dc_dx"] * x
        assert found.loc[t, ["x", "k", "c"]].tolist() == pytest.approx([x, k, c], abs=1e-4)
        k = results["G1"] * k + results["G2"] * x


def test_the_simulation_has_the_shock_and_the_law_of_motion(solved):
    path = solved("utilization", periods=4000)["simulation"]
    assert path[:200].equals(solved("utilization", "set_i")["simulation"])
    x, k = path["x"].to_numpy(), path["k"].to_numpy()
    assert np.std(x[1:] - 0.9 * x[:-1]) == pytest.approx(0.0005**0.5, rel=0.04)
    saved = (path["y"] - path["c"] + (1 - 0.0285 * path["U"] ** 1.5) * k).to_numpy()
    assert k[1:] == pytest.approx(saved[:-1], rel=1e-12)


def test_delta_only_rescales_the_economy(solved):
    first, second = (solved("utilization", case) for case in ("set_i", "set_ii"))
    one, two = ((each["simulation"]["c"] / each["c_ss"]).to_numpy() for each in (first, second))
    assert one == pytest.approx(two, rel=1e-10)


def test_printed_numbers_stand_only_beside_their_own_parameters(solved):
    results = solved("utilization", "set_i")
    assert (results["printed_G1"], results["printed_G2"]) == (0.974, 2.055)
    assert "printed_G1" not in solved("utilization", "set_iii")


def test_utilisation_above_one_is_flagged(solved):
    assert not solved("utilization", "set_i").warnings
    results = solved("utilization", "set_iv")
    assert results["U_ss_below_1"] == 0
    assert "U < 1" in results.warnings[0]
