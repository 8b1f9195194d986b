"""The New Keynesian model against its equations, written out again here on the policy table."""

from itertools import product
from random import Random
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.polynomial import Chebyshev

POLICIES = ("Knext", "Gamma", "Pi", "N")
SHOWN = ("Z", "Y", "C", "K", "W", "N", "Gamma", "Pi")


def economy(results):
    """A function from K and the number of Z's state to every variable."""
    p, table = SimpleNamespace(**results.parameters), results["policy"]
    fits = [
        {name: Chebyshev.fit(part["K"], part[name], 20) for name in POLICIES}
        for _, part in table.groupby("Z")
    ]

    def at(K, state):
        v = SimpleNamespace(K=K, Z=(p.Z_L, p.Z_H)[state])
        vars(v).update({name: fit(K) for name, fit in fits[state].items()})
        v.Y = v.Z * K**p.alpha * v.N ** (1 - p.alpha)
        v.W = v.Gamma * (1 - p.alpha) * v.Y / v.N
        v.C = v.Y - v.Knext + (1 - p.delta) * K - p.phi / 2 * (v.Pi - p.Pibar) ** 2 * v.Y
        return v

    return p, at


def largest_residual(results):
    p, at = economy(results)
    worst = 0
    for state in (0, 1):
        v = at(np.linspace(results["K_low"], results["K_high"], 37), state)
        capital = bond = repricing = 0
        for following in (0, 1):
            n, chance = at(v.Knext, following), p.p_stay if following == state else 1 - p.p_stay
            weight = chance * p.beta * (n.C / v.C) ** -p.gamma
            capital += weight * (1 - p.delta + n.Gamma * p.alpha * n.Y / n.K)
            bond += weight / n.Pi
            repricing += weight * p.phi * (n.Pi - p.Pibar) * n.Pi * n.Y
        rule = (v.Pi / p.Pibar) ** -p.phi_pi * (v.Y / results["Y_ss"]) ** -p.phi_y
        residuals = [
            1 - capital,
            1 - p.chi * v.N**p.eta * v.C**p.gamma / v.W,
            1 - p.theta + p.theta * v.Gamma - p.phi * (v.Pi - p.Pibar) * v.Pi + repricing / v.Y,
            1 - bond / (p.beta / p.Pibar * rule),
        ]
        worst = max(worst, np.abs(residuals).max())
    return worst


@pytest.mark.parametrize("seed", range(5))
def test_other_parameters_satisfy_the_conditions(solved, seed):
    between = Random(seed).uniform
    settings = {
        "beta": between(0.94, 0.995),
        "delta": between(0.02, 0.12),
        "alpha": between(0.25, 0.4),
        "gamma": between(1, 4),
        "eta": between(0.5, 3),
        "Pibar": between(1, 1.04),
        "phi": between(0, 30),
        "theta": between(5, 11),
        "phi_pi": between(1.4, 3),
        "phi_y": between(0, 0.5),
        "Z_L": between(0.96, 1),
        "Z_H": between(1, 1.04),
        "p_stay": between(0.5, 0.98),
    }
    results = solved("new_keynesian", **settings)
    assert largest_residual(results) < 2e-10
    assert results["K_low"] <= results["simulation"]["K"].min()
    assert results["K_high"] >= results["simulation"]["K"].max()


def test_the_reported_error_is_the_true_one(solved):
    results = solved("new_keynesian", terms=4)
    assert results["max_euler_error"] == pytest.approx(largest_residual(results), rel=0.02)
    assert "Euler errors" in results.warnings[0]


def test_time_iteration_reaches_the_fixed_point_that_is_solved_at_once(solved):
    direct = solved("new_keynesian", "sticky")
    iterated = solved("new_keynesian", method="time_iteration")
    rows = [name for name in direct.summary if name.startswith("quad_") and "(" in name]
    assert len(rows) == 24
    for name in rows:
        assert iterated[name.removeprefix("quad_")] == pytest.approx(direct[name], abs=5e-8)
    assert iterated["passes"] > 20
    assert iterated["max_euler_error"] == pytest.approx(largest_residual(iterated), rel=0.02)


def test_flexible_prices_keep_the_markup_and_make_money_neutral(solved):
    base, hawkish = (solved("new_keynesian", "flexible", **s) for s in ({}, {"phi_pi": 3}))
    assert base["policy"]["Gamma"].to_numpy() == pytest.approx(6 / 7, abs=1e-12)
    real = ["Knext", "N", "C"]
    assert base["policy"][real].to_numpy() == pytest.approx(hawkish["policy"][real].to_numpy())
    assert base["policy"]["Pi"].std() > 2 * hawkish["policy"]["Pi"].std()


def test_impulse_responses_equal_an_enumeration_of_the_chain(solved):
    results = solved("new_keynesian", "sticky")
    (p, at), expected = economy(results), np.zeros((6, len(SHOWN)))
    for path in product((0, 1), repeat=6):
        stays = np.diff(path) == 0
        weight, K = (path[0] - 0.5) * np.where(stays, p.p_stay, 1 - p.p_stay).prod(), None
        for t, state in enumerate(path):
            v = at(K or results["K_ss"], state)
            expected[t] += weight * np.array([vars(v)[name] for name in SHOWN])
            K = v.Knext
    found = results["impulse_responses"][list(SHOWN)][:6].to_numpy()
    assert found == pytest.approx(expected, abs=1e-11)


def test_the_simulation_is_seeded_and_follows_the_policies(solved):
    results = solved("new_keynesian", seed=7, periods=3000)
    path, (p, at) = results["simulation"], economy(results)
    assert solved("new_keynesian", seed=7)["simulation"].equals(path[:200])
    assert not solved("new_keynesian", "sticky")["simulation"].equals(path[:200])
    assert np.mean(np.diff(path["Z"]) == 0) == pytest.approx(p.p_stay, abs=0.02)
    K, high = path["K"].to_numpy(), path["Z"].to_numpy() > 1
    assert K[1:] == pytest.approx(np.where(high, at(K, 1).Knext, at(K, 0).Knext)[:-1], abs=1e-11)


@pytest.mark.parametrize(
    ("settings", "verdict"),
    [
        ({"phi_pi": 0.98}, "indeterminate"),
        ({"phi_pi": 1, "phi_y": 0}, "unit root"),
        ({"phi": 200, "phi_y": 0}, "indeterminate"),  # Dynare 5.3 finds the same three stable roots
    ],
)
def test_verdicts_without_a_saddle(solved, settings, verdict):
    assert solved("new_keynesian", **settings).classification == verdict


def test_a_range_with_no_policy_is_narrowed_and_said_so(solved):
    results = solved("new_keynesian", explore=0.6)
    assert "No accurate policy" in results.warnings[0]
    assert largest_residual(results) < 1e-10
    assert "quad_max_euler_error" not in results


def test_the_range_grows_until_capital_cannot_leave_it(solved):
    settings = {"beta": 0.974, "delta": 0.025, "alpha": 0.403, "gamma": 4.12, "chi": 17.867}
    settings |= {"eta": 2.454, "Pibar": 1.016, "phi": 39.318, "theta": 6.803, "phi_pi": 1.462}
    results = solved("new_keynesian", **settings, phi_y=0.492, Z_L=0.966, Z_H=1.014, p_stay=0.525)
    assert results["K_low"] < 0.82 * results["K_ss"]
    assert results["policy"]["Knext"].between(results["K_low"], results["K_high"]).all()
    assert not results.warnings
