"""Bases and shocks against exact values."""

import numpy as np
import pytest

from olgpy.companions.toolkit.basis import Categories, Chebyshev, Series, mesh
from olgpy.companions.toolkit.linear import classify
from olgpy.companions.toolkit.shocks import Autoregression, MarkovChain, expectation_matrix


def test_a_tensor_series_reproduces_a_polynomial_in_three_dimensions():
    def function(a, b, c):
        return a**3 * np.log(b) ** 2 - a * c + 2

    axes = Chebyshev(-1, 3, 4), Chebyshev(0.5, 9, 3, logs=True), Categories(2)
    series = Series.through(axes, function(*mesh(axes)))
    points = np.linspace(-1, 3, 7)[:, None, None], np.array([[0.6], [8.0]]), np.arange(2)
    assert series(*points) == pytest.approx(function(*points))
    assert series(np.array([]), 1.0, 0).shape == (0,)


@pytest.mark.parametrize("logs", [False, True])
def test_slopes_are_derivatives_by_the_log(logs):
    axis, points = Chebyshev(1, 2, 18, logs), np.array([1, 1.3, 2])
    series = Series.through([axis], np.sin(axis.nodes))
    assert axis.slopes(points) @ series.coefficients == pytest.approx(points * np.cos(points))


def test_quadrature_gives_the_lognormal_mean():
    shock = Autoregression("x", 0.8, 0.1, 1.0)
    axis = shock.axis(14)
    means = expectation_matrix(shock, axis) @ np.exp(axis.nodes)
    assert means == pytest.approx(np.exp(0.8 * axis.nodes + 0.1**2 / 2), rel=1e-11)


def test_a_chain_is_drawn_by_rows():
    chain = MarkovChain("z", [1, 2], [[0.9, 0.1], [0.4, 0.6]], steady=1.2)
    assert chain.persistence == pytest.approx(0.5)
    assert chain.value(chain.draw(20_000, seed=1)).mean() == pytest.approx(1.2, abs=0.015)


@pytest.mark.parametrize(
    ("roots", "continuous", "expected"),
    [
        ([0.5, 2], False, (1, "saddle")),
        ([0.5j, -0.5j, 2], False, (2, "indeterminate")),
        ([-1.5, 2], False, (0, "explosive")),
        ([0.5, -1], False, (1, "unit root")),
        ([-1.5, 0.5], True, (1, "saddle")),
        ([0, 0.5], True, (0, "zero root")),
    ],
)
def test_verdicts(roots, continuous, expected):
    assert classify(np.array(roots, dtype=complex), continuous) == expected
