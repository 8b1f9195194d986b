"""What a model states, once, for the linearisation, the NLP and the error checks alike."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from functools import cached_property
from typing import Any

from olgpy.companions.toolkit.algebra import Values
from olgpy.companions.toolkit.shocks import NO_SHOCK, Process


class Model(ABC):
    """One positive state, and positive policies that are functions of it and of the shock.

    `p` holds the parameters. The methods read one date's variables from `v`, and may use
    arithmetic, `exp` and `log`.
    """

    state: str
    policies: tuple[str, ...]
    positive: tuple[str, ...] = ()
    """Defined variables without whose positivity a root of the equations is no equilibrium."""

    shock: Process = NO_SHOCK

    def __init__(self, p: Values) -> None:
        self.p = p

    @abstractmethod
    def steady_state(self) -> dict[str, float]:
        """The state and the policies at rest."""

    @abstractmethod
    def define(self, v: Values) -> None:
        """Add to `v` whatever follows from the state, the shock and the policies."""

    def variables(self, state: Any, shock: Any, policies: Mapping[str, Any]) -> Values:
        """Every variable of one date."""
        v = Values(**{self.state: state, self.shock.name: shock})
        vars(v).update((name, policies[name]) for name in self.policies)
        self.define(v)
        return v

    def complete(self, v: Values) -> Values:
        """`variables`, from a `v` that holds the state, the shock and the policies."""
        given = vars(v)
        return self.variables(given[self.state], given[self.shock.name], given)

    @cached_property
    def rest(self) -> dict[str, float]:
        """The steady state in a fixed order: state, policies, shock."""
        steady = self.steady_state()
        point = {name: float(steady[name]) for name in (self.state, *self.policies)}
        return point | {self.shock.name: self.shock.steady}

    @cached_property
    def steady(self) -> Values:
        """Every variable in the steady state."""
        return self.complete(Values(**self.rest))


class DiscreteModel(Model):
    """Conditions on today's variables and on the expectations of terms in tomorrow's."""

    @abstractmethod
    def next_state(self, v: Values) -> Any:
        """Tomorrow's state."""

    @abstractmethod
    def expected(self, v: Values) -> dict[str, Any]:
        """The terms whose expectations the conditions need. Here `v` is tomorrow."""

    @abstractmethod
    def conditions(self, v: Values, E: Values) -> dict[str, Any]:
        """One unit-free residual for each policy. `E` holds the means of `expected`."""


class ContinuousModel(Model):
    """Deterministic differential equations."""

    anchored = False
    """Whether `steady_state` is only a point that the policies must pass through."""

    @abstractmethod
    def growth(self, v: Values) -> dict[str, Any]:
        """The growth rate of the state and of each policy."""
