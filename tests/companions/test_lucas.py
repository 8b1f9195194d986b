"""The Lucas model against closed forms, and against its equations written out again here."""

from random import Random
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.polynomial import Chebyshev


def motion(p, point, limited=False):
    """The time derivatives of k, c and l."""
    k, c, work = point
    z, psi = (work / k) ** (1 - p.beta), 1 + p.gamma / (1 - p.beta)
    capital = (1 - p.kappa) * z - p.delta - c
    study = (1 - p.tau_L) / (1 - p.tau_L - p.tau)
    if p.planner:
        study = 1 + p.gamma * work / (1 - p.beta)
    hours = (p.tau_K - p.kappa) * z + (p.delta * (1 - p.tau_K) + p.phi * study) / p.beta
    hours += (p.gamma / p.beta - 1) * p.phi * (1 - work) - p.delta - c
    return point * np.array(
        [
            capital - psi * p.phi * (1 - work),
            p.sigma * ((1 - p.tau_K) * (p.beta * z - p.delta) - p.rho) - capital,
            0 if limited else hours,
        ]
    )


def integrate(rate, point, length, steps):
    step = length / steps
    for _ in range(steps):
        a = rate(point)
        b = rate(point + step / 2 * a)
        c = rate(point + step / 2 * b)
        point = point + step / 6 * (a + 2 * b + 2 * c + rate(point + step * c))
    return point


def eliminate_time(p, point, k, limited=False):
    """Follow the path through `point` to `k`, in log distance from the steady state `p.k_ss`."""

    def rate(at):
        speed = motion(p, at, limited)
        return speed / speed[0] * (at[0] - p.k_ss)

    return integrate(rate, point, np.log((k - p.k_ss) / (point[0] - p.k_ss)), 1500)


def known(results):
    return SimpleNamespace(**results.parameters, k_ss=results["k_ss"])


def draw(seed):
    between = Random(seed).uniform
    common = {
        "sigma": between(0.3, 0.9),
        "beta": between(0.2, 0.45),
        "delta": between(0.02, 0.12),
        "phi": between(0.05, 0.09),
        "rho": between(0.015, 0.04),
        "gamma": between(0, 0.4),
    }
    fiscal = {name: between(0, 0.2) for name in ("tau", "tau_K", "tau_L", "kappa")}
    return common | (fiscal if seed % 2 else {"planner": True})


@pytest.mark.parametrize("seed", range(4))
def test_other_parameters_agree_with_time_elimination(solved, seed):
    results = solved("lucas", **draw(seed))
    p, rest = known(results), np.array([results[f"{name}_ss"] for name in "kcl"])
    assert motion(p, rest) == pytest.approx(0, abs=1e-14)
    assert results["max_euler_error"] < 1e-10
    for ratio in (0.5, 1.5):
        # Away from the steady state the saddle path attracts.
        start = rest + np.array([(ratio - 1) * 1e-5, 0, 0])
        start[1:] += (start[0] - rest[0]) * np.array([results["dc_dk_ss"], results["dl_dk_ss"]])
        _, c, work = eliminate_time(p, start, ratio * p.k_ss)
        assert (results[f"c(k={ratio})"], results[f"l(k={ratio})"]) == pytest.approx(
            (c, work), abs=1e-8
        )


@pytest.mark.parametrize(
    "settings", [{}, {"beta": 0.4, "sigma": 2.5, "gamma": 0.15, "rho": 0.05, "delta": 0.03}]
)
def test_xie_policies_are_his_constants(solved, settings):
    results = solved("lucas", "xie", **settings)
    p, policy = known(results), results["policy"]
    assert policy["c"].to_numpy() == pytest.approx((p.rho + p.delta) / p.beta - p.delta, abs=1e-12)
    work = 1 - (p.phi - p.rho) / (p.phi * (p.beta - p.gamma))
    assert policy["l"].to_numpy() == pytest.approx(work, abs=1e-12)
    assert results["feasible_on_domain"] == 1
    assert "k_over_kss_where_l_is_1" not in results


def test_the_planner_is_a_market_without_the_external_effect(solved):
    planner = solved("lucas", "exp2_planner")
    market = solved("lucas", delta=0.1, phi=0.06 * (1 + 0.4 / 0.7))
    for table, columns in (("policy", ["k", "c", "l"]), ("transition", ["k", "K", "C", "Y"])):
        ours, theirs = (each[table][columns].to_numpy() for each in (planner, market))
        assert ours == pytest.approx(theirs, rel=1e-9)


@pytest.mark.parametrize(
    ("settings", "end"),
    [({"k0": 0.2}, 0), ({"sigma": 6, "rho": 0.059, "k0": 2}, -1)],
    ids=["below", "above"],
)
def test_the_constrained_solution_follows_the_first_two_equations(solved, settings, end):
    results = solved("lucas", **settings)
    p, policy = known(results), results["policy"]
    k = results["k_over_kss_where_l_is_1"] * p.k_ss
    c = Chebyshev.fit(np.log(policy["k"]), policy["c_interior"], 14)(np.log(k))
    far = policy.iloc[end]
    assert far["l"] == far["l_at_limit"] == 1 < far["l_interior"]
    assert far["c"] == pytest.approx(
        eliminate_time(p, np.array([k, c, 1]), far["k"], True)[1], abs=1e-8
    )
    assert abs(far["c"] - far["c_interior"]) > 1e-4
    assert (policy["l_at_limit"] == (policy["l_interior"] > 1)).all()
    assert results["feasible_on_domain"] == 0
    assert any("l > 1" in text for text in results.warnings)
    path = results["transition"]
    assert path["l"].max() == path["H"][1] == 1
    assert path["k"].iloc[-1] == pytest.approx(p.k_ss, rel=1e-5)


def test_levels_growth_rates_and_the_household_budget_agree(solved):
    results = solved("lucas", "fiscal")
    p, path = known(results), results["transition"]
    for name in ("H", "K", "C", "Y", "l"):
        rates = path[f"growth_{name}"].to_numpy()
        simpson = (rates[:-2:2] + 4 * rates[1::2] + rates[2::2]) / 12
        assert np.diff(np.log(path[name][::2])) == pytest.approx(simpson, abs=1e-6)
    Y, K, work = path["Y"], path["K"], path["l"]
    made = K**p.beta * (work * path["H"]) ** (1 - p.beta) * path["H"] ** p.gamma
    assert Y.to_numpy() == pytest.approx(made.to_numpy())
    wage = (1 - p.beta) * Y / work
    income = (1 - p.tau_K) * (p.beta * Y - p.delta * K) + (1 - p.tau_L) * wage * work
    saving = income + p.tau * wage * (1 - work) - path["lump_sum_tax"] - path["C"]
    assert saving.to_numpy() == pytest.approx((path["growth_K"] * K).to_numpy(), abs=1e-12)


def test_the_experiments_rank_as_the_paper_says(solved):
    paths = solved("lucas", "benchmark")["experiments"].groupby("case")
    order = ["exp1", "exp3_subsidy", "exp2_planner"]
    assert paths["K"].first().nunique() == 1
    growth = paths["growth_C"].last()[order]
    assert growth.tolist() == pytest.approx(
        [solved("lucas", case)["growth"] for case in order], abs=1e-7
    )
    assert growth.is_monotonic_increasing
    assert paths["K"].min()[order].is_monotonic_decreasing
