"""The whole way from a calibration and scenarios to checked outcomes."""

import warnings
from collections.abc import Sequence

from olgpy.errors import OlgpyWarning
from olgpy.olg.calibration import calibrate
from olgpy.olg.economy import Economy
from olgpy.olg.outcome import Outcome, outcome_of
from olgpy.olg.paths import steady_path
from olgpy.olg.scenario.definition import Scenario
from olgpy.olg.scenario.exogenous import calibrated_growth, expectations, with_growth
from olgpy.olg.scenario.plan import plan_of
from olgpy.olg.simulation import Simulator


def run_study(
    economy: Economy, scenarios: Sequence[Scenario], solver: str | None = None
) -> list[Outcome]:
    """Solve the baseline and each scenario. The baseline's outcome comes first."""
    plans = [plan_of(scenario, economy) for scenario in scenarios]
    calibrated = calibrate(economy, solver)
    unshocked = with_growth(calibrated, steady_path(calibrated), calibrated_growth(economy))
    for plan in plans:  # a value out of range is refused before any transition is solved
        expectations(calibrated, unshocked, plan)
    simulator = Simulator(solver)
    baseline = simulator.baseline(calibrated)
    outcomes = [outcome_of(calibrated, baseline, baseline, None)]
    for plan in plans:
        solution = simulator.scenario(calibrated, baseline, plan)
        outcomes.append(outcome_of(calibrated, solution, baseline, outcomes[0]))
    return outcomes


def warn_about(outcomes: Sequence[Outcome]) -> None:
    """Issue each distinct warning once, under the name of the first outcome that has it."""
    first = {text: each.name for each in reversed(outcomes) for text in each.record["warnings"]}
    for outcome in outcomes:
        for text in outcome.record["warnings"]:
            if first[text] == outcome.name:
                warnings.warn(f"{outcome.name}: {text}", OlgpyWarning, stacklevel=3)
