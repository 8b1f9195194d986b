"""`olgpy doctor`: which routes to IPOPT work here."""

import argparse
import os
import sys
import textwrap

from olgpy.cli import options

_PACKAGES = ("olgpy", "pyomo", "casadi", "numpy", "pandas", "matplotlib")


def register(commands: options.Commands) -> None:
    parser = options.add_command(commands, "doctor", doctor, "test the routes to IPOPT")
    options.add_solver(parser)


def doctor(arguments: argparse.Namespace) -> int:
    """Exit 0 if the route that a run would take works."""
    from importlib.metadata import distributions

    from olgpy.solver.health import examine

    installed = {(each.name or "").lower(): each.version for each in distributions()}
    packages = ", ".join(f"{name} {installed.get(name, 'not installed')}" for name in _PACKAGES)
    print(f"Python {sys.version.split()[0]}, {packages}")
    chosen = arguments.solver or os.environ.get("OLGPY_SOLVER") or "embedded"
    routes = {route: examine(route) for route in dict.fromkeys(["embedded", "executable", chosen])}
    for health in routes.values():
        verdict = "works" if health.works else "not available"
        print(f"\n{health.route}: {verdict}{' (in use)' if health.route == chosen else ''}")
        print(textwrap.indent(textwrap.fill(health.detail, 96, break_long_words=False), "  "))
    print("\nChoose a route with --solver, or for good with the environment variable OLGPY_SOLVER.")
    return 0 if routes[chosen].works else 2
