"""The assignment's own method: solve at 11 even points, and fit a quadratic by least squares."""

import logging
from typing import Any

import numpy as np
from pyomo.core import ConcreteModel, Constraint, Set

from olgpy.companions.new_keynesian.model import NewKeynesian
from olgpy.companions.toolkit import Policy, Solution, Values
from olgpy.companions.toolkit.accuracy import assess
from olgpy.companions.toolkit.basis import Chebyshev
from olgpy.companions.toolkit.nlp import add_conditions, add_variable, dot, values_of
from olgpy.solver import SolveError, SolveReport, System, solve
from olgpy.solver.diagnosis import Floats

_POINTS = 11
_DAMPING = 0.5
_TOLERANCE = 1e-9
_MOST_PASSES = 3000


class QuadraticScheme:
    """Arrays are by policy, then point of the grid or term of the quadratic, then Z."""

    def __init__(self, model: NewKeynesian) -> None:
        self.model = model
        self.grid = model.rest["K"] * (1 + model.p.explore * np.linspace(-1, 1, _POINTS))
        # Three Chebyshev terms span the same quadratics as 1, K and K², and are better scaled.
        self.axes = Chebyshev(self.grid[0], self.grid[-1], 3), model.shock.axis(0)
        self.fit = np.linalg.pinv(self.axes[0].matrix(self.grid))

    def fixed_point(self, start: Policy, solver: str | None) -> Solution:
        """Where the iteration ends, found at once by making the regression a constraint."""
        nlp = self._pose(np.exp(start.logs(self.grid[:, None], self.axes[1].nodes)))
        weights = self.fit.tolist()

        def regression(nlp: Any, name: str, m: int, j: int) -> Any:
            points = (nlp.policy[name, i, j] for i in nlp.POINT)
            return nlp.coefficient[name, m, j] == dot(weights[m], points)

        nlp.regression = Constraint(nlp.POLICY, nlp.TERM, nlp.SHOCK, rule=regression)
        return self._assess(nlp, solve(nlp, solver, max_iterations=30))

    def iterate(self, solver: str | None) -> tuple[Solution, int]:
        """Time iteration from constant policies. Returns the number of passes too."""
        steady = [self.model.rest[name] for name in self.model.policies]
        policies = np.multiply.outer(steady, np.ones((_POINTS, self.axes[1].terms)))
        nlp = self._pose(policies)
        nlp.coefficient.fix()
        system = System(nlp, solver)
        for passes in range(1, _MOST_PASSES + 1):
            try:
                report = system.solve()
            except SolveError as error:
                raise SolveError(f"Time iteration broke down in pass {passes}. {error}") from error
            step = system.get(nlp.policy).reshape(policies.shape) - policies
            change = np.abs(step / policies).max()
            logging.getLogger("olgpy").debug("Pass %d: policies change by %.1e", passes, change)
            policies = policies + _DAMPING * step
            system.set(nlp.coefficient, self.fit @ policies)
            if change < _TOLERANCE:
                system.push()
                return self._assess(nlp, report), passes
        raise SolveError(
            f"Time iteration has not converged in {_MOST_PASSES} passes: the policies still "
            f"change by {change:.1e}."
        )

    def _assess(self, nlp: Any, report: SolveReport) -> Solution:
        coefficients = values_of(nlp.coefficient).reshape(len(nlp.POLICY), len(nlp.TERM), -1)
        solution = assess(Policy(self.model, self.axes, coefficients), nlp, report)
        if not np.isfinite(solution.error):
            raise SolveError("The fitted quadratics are infeasible on part of the grid.")
        return solution

    def _pose(self, start: Floats) -> Any:
        """The four conditions at every point, with tomorrow's policies from the quadratics."""
        model, nlp = self.model, ConcreteModel("The quadratic scheme")
        nlp.POLICY, nlp.POINT = Set(initialize=model.policies), Set(initialize=range(_POINTS))
        nlp.TERM, nlp.SHOCK = Set(initialize=range(3)), Set(initialize=range(self.axes[1].terms))
        add_variable(nlp, "policy", (nlp.POLICY, nlp.POINT, nlp.SHOCK), start, "At a grid point")
        add_variable(nlp, "coefficient", (nlp.POLICY, nlp.TERM, nlp.SHOCK), self.fit @ start, "Fit")
        nlp.policy.setlb(0)
        # Variables, and not expressions, so that each quadratic is written out only once.
        index = (nlp.POLICY, nlp.POINT, nlp.SHOCK, nlp.SHOCK)
        heights = self.axes[0].matrix(start[model.policies.index("Knext")])
        guess = np.einsum("ijm,pmn->pijn", heights, self.fit @ start)
        add_variable(nlp, "tomorrow", index, guess, "A policy after each of the shock's moves")

        def fitted(nlp: Any, name: str, i: int, j: int, following: int) -> Any:
            unit = self.axes[0].to_unit(nlp.policy["Knext", i, j])
            a, b, c = (nlp.coefficient[name, m, following] for m in nlp.TERM)
            return nlp.tomorrow[name, i, j, following] == a + b * unit + c * (2 * unit**2 - 1)

        nlp.fitted = Constraint(*index, rule=fitted)
        add_conditions(nlp, {(i, j): self._conditions(nlp, i, j) for i, j in nlp.POINT * nlp.SHOCK})
        return nlp

    def _conditions(self, nlp: Any, i: int, j: int) -> dict[str, Any]:
        model, positions = self.model, self.axes[1].nodes
        shocks = model.shock.value(positions).tolist()
        chances = model.shock.successors(positions, 0)[1][j].tolist()
        today = model.variables(
            float(self.grid[i]), shocks[j], {name: nlp.policy[name, i, j] for name in nlp.POLICY}
        )
        terms = [
            model.expected(
                model.variables(
                    today.Knext, Z, {name: nlp.tomorrow[name, i, j, n] for name in nlp.POLICY}
                )
            )
            for n, Z in enumerate(shocks)
        ]
        means = {name: dot(chances, (each[name] for each in terms)) for name in terms[0]}
        return model.conditions(today, Values(**means))
