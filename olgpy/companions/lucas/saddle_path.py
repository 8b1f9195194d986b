"""The saddle path with the limit l <= 1 imposed, and the transition along it."""

from dataclasses import dataclass
from typing import Any

import casadi
import numpy as np
from numpy.polynomial.chebyshev import chebroots, chebtrim

from olgpy.companions.lucas.model import Lucas, NoStudy
from olgpy.companions.results import Columns
from olgpy.companions.study import FAIR
from olgpy.companions.toolkit import Policy, Solution, Tangent, solve_policy
from olgpy.solver import SolveError
from olgpy.solver.diagnosis import Floats

_STEPS_A_YEAR = 4
_SEARCH_FACTORS = (2, 8, 64)


def thresholds(policy: Policy) -> list[float]:
    """The nearest k below and above the steady state, within the policy's range, where l is 1."""
    log_l = policy.coefficients[policy.model.policies.index("l"), :, 0]
    roots = chebroots(chebtrim(log_l, 1e-15))
    found = policy.axes[0].from_unit(roots[(roots.imag == 0) & (np.abs(roots) <= 1)].real)
    steady = policy.model.rest["k"]
    return [
        *np.sort(found[found < steady])[-1:].tolist(),
        *np.sort(found[found > steady])[:1].tolist(),
    ]


def distant_threshold(tangent: Tangent, policy: Policy, solver: str | None) -> list[float]:
    """Look beyond the policy's range, on the side where l rises, while it can be solved well."""
    low, high, slope = policy.axes[0].low, policy.axes[0].high, tangent.by_state["l"]
    for factor in _SEARCH_FACTORS if abs(slope * high) > 1e-9 else ():
        ends = (low / factor, high) if slope < 0 else (low, high * factor)
        try:
            wider = solve_policy(tangent, *ends, solver=solver)
        except SolveError:
            break
        if wider.error > FAIR:
            break
        if found := thresholds(wider.policy):
            return found
    return []


def solve_at_limit(policy: Policy, k: float, terms: int | None, solver: str | None) -> Solution:
    """Consumption with l = 1, from the threshold `k` to the end of the policy's range.

    The shadow prices do not jump at the threshold, so neither does c.
    """
    c = float(policy(k).c)
    slope = float(policy.elasticities(np.array([k]))["c"][0]) * c / k
    tangent = Tangent(NoStudy(policy.model.p, {"k": k, "c": c}), {"c": slope}, {})
    axis = policy.axes[0]
    # A sliver of an interval would make the derivatives ill-conditioned.
    below = k < policy.model.rest["k"]
    ends = (min(axis.low, 0.95 * k), k) if below else (k, max(axis.high, 1.05 * k))
    return solve_policy(tangent, *ends, terms, solver)


@dataclass(frozen=True)
class SaddlePath:
    """The interior solution, and one with l = 1 beyond each threshold."""

    interior: Solution
    limited: list[Solution]

    @classmethod
    def around(cls, interior: Solution, terms: int | None, solver: str | None) -> "SaddlePath":
        policy = interior.policy
        return cls(interior, [solve_at_limit(policy, k, terms, solver) for k in thresholds(policy)])

    @property
    def error(self) -> float:
        return max(each.error for each in (self.interior, *self.limited))

    def _beyond(self, piece: Solution, k: Any) -> Any:
        threshold = piece.policy.model.rest["k"]
        return k < threshold if threshold < self.interior.policy.model.rest["k"] else k > threshold

    def choices(self, k: Floats) -> Columns:
        """c, l and whether the limit binds, at each k."""
        free = self.interior.policy(k)
        found = {"c": free.c, "l": free.l, "l_at_limit": np.zeros(len(k), dtype=int)}
        for piece in self.limited:
            beyond = self._beyond(piece, k)
            found["c"][beyond] = piece.policy(k[beyond]).c
            found["l"][beyond] = found["l_at_limit"][beyond] = 1
        return found

    def _integrate(self, start: float, times: Floats) -> Floats:
        """log k and log H at each time."""
        logs = casadi.SX.sym("logs", 2)
        k = casadi.exp(logs[0])

        def rates(policy: Policy) -> Any:
            model = policy.model
            assert isinstance(model, Lucas)
            v = model.variables(k, 0.0, policy.on_section(policy.coefficients[:, :, 0], k))
            return casadi.vertcat(model.growth(v)["k"], v.growth_H)

        motion = rates(self.interior.policy)
        for piece in self.limited:
            motion = casadi.if_else(self._beyond(piece, k), rates(piece.policy), motion)
        options = {"abstol": 1e-12, "reltol": 1e-12, "max_num_steps": 100_000}
        path = casadi.integrator("path", "cvodes", {"x": logs, "ode": motion}, 0, times, options)
        return path(x0=[np.log(start), 0])["xf"].full()

    def transition(self, start: float, years: int) -> Columns:
        """Ratios, levels and growth rates from k = `start` and H = 1."""
        model = self.interior.policy.model
        assert isinstance(model, Lucas)
        p, times = model.p, np.arange(years * _STEPS_A_YEAR + 1) / _STEPS_A_YEAR
        k, H = np.exp(self._integrate(start, times))
        choices = self.choices(k)
        v = model.variables(k, 0.0, choices)
        K = k * H**model.psi
        Y = v.z * K
        wage = (1 - p.beta) * Y / v.l
        taxes = p.tau_K * (p.beta * Y - p.delta * K) + wage * (p.tau_L * v.l - p.tau * (1 - v.l))
        growth_l = np.where(choices["l_at_limit"], 0.0, model.growth(v)["l"])
        growth_Y = p.beta * v.growth_K + (1 - p.beta) * (growth_l + model.psi * v.growth_H)
        return {
            "t": times,
            "k": k,
            **choices,
            **{"H": H, "K": K, "C": v.c * K, "Y": Y, "G": p.kappa * Y},
            "lump_sum_tax": p.kappa * Y - taxes,
            **{"growth_H": v.growth_H, "growth_K": v.growth_K, "growth_C": v.growth_C},
            **{"growth_Y": growth_Y, "growth_l": growth_l},
        }
