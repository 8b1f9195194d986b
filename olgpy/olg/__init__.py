"""The overlapping-generations trade model: economy, calibration, scenario, transition, results."""
