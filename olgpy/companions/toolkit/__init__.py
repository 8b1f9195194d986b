"""Chebyshev collocation for models with one state and at most one shock. Knows no economy."""

from olgpy.companions.toolkit.algebra import Values, exp, gradients, log
from olgpy.companions.toolkit.linear import Linearisation, linearise
from olgpy.companions.toolkit.model import ContinuousModel, DiscreteModel, Model
from olgpy.companions.toolkit.policy import Policy, Solution, Tangent
from olgpy.companions.toolkit.search import solve_policy
from olgpy.companions.toolkit.shocks import Autoregression, MarkovChain

__all__ = [
    "Autoregression",
    "ContinuousModel",
    "DiscreteModel",
    "Linearisation",
    "MarkovChain",
    "Model",
    "Policy",
    "Solution",
    "Tangent",
    "Values",
    "exp",
    "gradients",
    "linearise",
    "log",
    "solve_policy",
]
