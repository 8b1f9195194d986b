"""Rebuild the Pyomo model that an outcome solves, from the outcome alone."""

from olgpy.olg.calibration import Calibrated, calibrate
from olgpy.olg.economy import economy_from_inputs
from olgpy.olg.equations import Model
from olgpy.olg.outcome import Outcome
from olgpy.olg.paths import during, steady_path
from olgpy.olg.symbols import FIRST_PERIOD
from olgpy.olg.transition import build_model, fill_sums, layout_of


def calibration_of(outcome: Outcome) -> Calibrated:
    return calibrate(economy_from_inputs(outcome.inputs, outcome.record["calibration"]))


def model_of(outcome: Outcome) -> Model:
    """OLGMultiR at the solution. After surprises it is the last solve, from the last of them on."""
    calibrated = calibration_of(outcome)
    economy, path = calibrated.economy, steady_path(calibrated)
    for name in path.keys() & outcome.tables.keys():
        cube, now = outcome.tables[name], economy.position(FIRST_PERIOD)
        during(name, path[name], slice(now, now + len(cube.axes["period"])))[...] = cube.values
    first = max((shock["announced"] for shock in outcome.record["shocks"]), default=FIRST_PERIOD)
    instruments = [outcome.record["financing"][region] for region in economy.regions]
    layout = layout_of(calibrated, path, instruments, first)
    model = build_model(layout, calibrated.parameters, path)
    fill_sums(model)
    return model
