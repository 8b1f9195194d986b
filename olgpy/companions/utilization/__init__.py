"""Stochastic growth with variable capital utilisation."""
