"""A model's conditions at the Chebyshev nodes, as a square indexed Pyomo NLP."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from pyomo.common.gc_manager import PauseGC
from pyomo.core import ConcreteModel, Constraint, Expression, Set, Var, quicksum

from olgpy.companions.toolkit.accuracy import assess
from olgpy.companions.toolkit.algebra import Values, exp
from olgpy.companions.toolkit.basis import mesh
from olgpy.companions.toolkit.model import ContinuousModel, DiscreteModel, Model
from olgpy.companions.toolkit.policy import Axes, Policy, Solution
from olgpy.companions.toolkit.shocks import expectation_matrix
from olgpy.solver import solve
from olgpy.solver.diagnosis import Floats

_MAX_ITERATIONS = 30  # Newton from a fair start needs under ten; continuation is the better cure


def collocate(model: Model, axes: Axes, start: Floats, solver: str | None) -> Solution:
    """Solve on one basis. `start` holds the log of each policy at the nodes."""
    shape = (len(model.policies), axes[0].terms, axes[1].terms)
    if isinstance(model, ContinuousModel):
        nlp = _continuous(model, Policy.through(model, axes, start))
        report = solve(nlp, solver, _MAX_ITERATIONS)
        policy = Policy(model, axes, values_of(nlp.coefficient).reshape(shape))
    else:
        assert isinstance(model, DiscreteModel)
        with PauseGC():
            nlp = _discrete(model, axes, start)
        report = solve(nlp, solver, _MAX_ITERATIONS)
        policy = Policy.through(model, axes, values_of(nlp.log_policy).reshape(shape))
    return assess(policy, nlp, report)


def add_variable(nlp: Any, name: str, index: Iterable[Any], start: Any, doc: str) -> None:
    """Add an indexed variable, with starting values in the order of its index."""
    nlp.add_component(name, variable := Var(*index, doc=doc))
    for item, value in zip(variable.values(), np.ravel(start).tolist(), strict=True):
        item.set_value(value, skip_validation=True)


def values_of(variable: Any) -> Floats:
    return np.array([item.value for item in variable.values()])


def dot(weights: Iterable[Any], items: Iterable[Any]) -> Any:
    return quicksum(weight * item for weight, item in zip(weights, items, strict=True))


def add_conditions(nlp: Any, residuals: dict[Any, dict[str, Any]]) -> None:
    """One indexed constraint for each of the model's conditions, under the model's name for it."""
    for name in next(iter(residuals.values())):
        rows = {node: each[name] == 0 for node, each in residuals.items()}
        free = f"{name}_condition" if hasattr(nlp, name) else name
        nlp.add_component(free, Constraint(list(rows), rule=rows))


def _continuous(model: ContinuousModel, start: Policy) -> Any:
    """Along the saddle path, a policy's growth is its elasticity times the state's growth."""
    axis, first = start.axes[0], model.state
    nlp = ConcreteModel(f"The {type(model).__name__} collocation")
    nlp.POLICY, nlp.TERM = Set(initialize=model.policies), Set(initialize=range(axis.terms))
    add_variable(nlp, "coefficient", (nlp.POLICY, nlp.TERM), start.coefficients, "Chebyshev series")
    series = {name: [nlp.coefficient[name, m] for m in nlp.TERM] for name in model.policies}
    # An anchor takes the place of one node.
    nodes = replace(axis, terms=axis.terms - model.anchored).nodes
    heights, slopes = axis.matrix(nodes).tolist(), axis.slopes(nodes).tolist()
    nlp.NODE = Set(initialize=range(len(nodes)))

    def level(row: list[float], name: str) -> Any:
        return exp(dot(row, series[name])) if axis.logs else dot(row, series[name])

    nlp.policy = Expression(nlp.POLICY, nlp.NODE, rule=lambda _, name, i: level(heights[i], name))
    residuals = {}
    for i, state in enumerate(nodes.tolist()):
        policies = {name: nlp.policy[name, i] for name in model.policies}
        rates = model.growth(model.variables(state, 0.0, policies))
        residuals[i] = {
            f"growth_of_{name}": dot(slopes[i], series[name])
            / (1 if axis.logs else policy)
            * rates[first]
            - rates[name]
            for name, policy in policies.items()
        }
    add_conditions(nlp, residuals)
    if model.anchored:
        row = axis.matrix(np.array([model.rest[first]]))[0].tolist()
        nlp.anchor = Constraint(nlp.POLICY, rule=lambda _, n: level(row, n) == model.rest[n])
    return nlp


def _discrete(model: DiscreteModel, axes: Axes, start: Floats) -> Any:
    """The unknowns are the policies at the nodes, and each expectation as a series in the state.

    Interpolating the expected terms, and not the policies inside them, keeps the shock's
    successors out of the nonlinear equations. The NLP is about ten times smaller for it.
    """
    nlp = ConcreteModel(f"The {type(model).__name__} collocation")
    states, positions = mesh(axes)
    shocks = model.shock.value(positions)
    mean = expectation_matrix(model.shock, axes[1])
    guess = model.variables(states, shocks, dict(zip(model.policies, np.exp(start), strict=True)))
    _declare(nlp, model, axes, guess, mean)
    _add_polynomials(nlp)
    nodes = {
        (i, j): model.variables(
            float(states[i, j]),
            float(shocks[i, j]),
            {name: exp(nlp.log_policy[name, i, j]) for name in model.policies},
        )
        for i, j in nlp.NODE * nlp.SHOCK
    }
    terms = {node: model.expected(v) for node, v in nodes.items()}
    series = {
        (name, j): [nlp.coefficient[name, m, j] for m in nlp.TERM]
        for name, j in nlp.EXPECTED * nlp.SHOCK
    }
    heights, weights = axes[0].matrix(axes[0].nodes).tolist(), mean.tolist()

    def law_of_motion(nlp: Any, i: int, j: int) -> Any:
        return nlp.next_state[i, j] == axes[0].to_unit(model.next_state(nodes[i, j]))

    def term_value(nlp: Any, name: str, i: int, j: int) -> Any:
        return nlp.term[name, i, j] == terms[i, j][name]

    def expectation(nlp: Any, name: str, i: int, j: int) -> Any:
        tomorrow = (nlp.term[name, i, following] for following in nlp.SHOCK)
        return dot(heights[i], series[name, j]) == dot(weights[j], tomorrow)

    nlp.law_of_motion = Constraint(nlp.NODE, nlp.SHOCK, rule=law_of_motion)
    nlp.term_value = Constraint(nlp.EXPECTED, nlp.NODE, nlp.SHOCK, rule=term_value)
    nlp.expectation = Constraint(nlp.EXPECTED, nlp.NODE, nlp.SHOCK, rule=expectation)
    residuals = {}
    for (i, j), v in nodes.items():
        polynomials = [nlp.polynomial[i, j, m] for m in nlp.TERM]
        means = {name: dot(polynomials, series[name, j]) for name in nlp.EXPECTED}
        residuals[i, j] = model.conditions(v, Values(**means))
    add_conditions(nlp, residuals)
    return nlp


def _declare(nlp: Any, model: DiscreteModel, axes: Axes, guess: Values, mean: Floats) -> None:
    axis, terms = axes[0], model.expected(guess)
    nlp.POLICY, nlp.EXPECTED = Set(initialize=model.policies), Set(initialize=list(terms))
    nlp.NODE, nlp.TERM = Set(initialize=range(axis.terms)), Set(initialize=range(axis.terms))
    nlp.SHOCK = Set(initialize=range(axes[1].terms))
    grid = (nlp.NODE, nlp.SHOCK)
    logs = np.log([vars(guess)[name] for name in model.policies])
    heights = np.array(list(terms.values()))
    series = np.linalg.solve(axis.matrix(axis.nodes), heights @ mean.T)
    following = axis.to_unit(model.next_state(guess))
    add_variable(nlp, "log_policy", (nlp.POLICY, *grid), logs, "The log of a policy at a node")
    add_variable(nlp, "next_state", grid, following, "Tomorrow's state, mapped to [-1, 1]")
    add_variable(nlp, "term", (nlp.EXPECTED, *grid), heights, "A term under an expectation")
    add_variable(
        nlp,
        "coefficient",
        (nlp.EXPECTED, nlp.TERM, nlp.SHOCK),
        series,
        "An expectation as a Chebyshev series in tomorrow's state, given today's shock",
    )


def _add_polynomials(nlp: Any) -> None:
    """The Chebyshev polynomials at tomorrow's state, named so that the recurrence is shared."""
    nlp.polynomial = Expression(nlp.NODE, nlp.SHOCK, nlp.TERM)
    for (i, j), unit in nlp.next_state.items():
        twice, before, last = 2 * unit, None, None
        for m in nlp.TERM:
            current = nlp.polynomial[i, j, m]
            current.set_value((1.0, unit)[m] if m < 2 else twice * last - before)
            before, last = last, current
