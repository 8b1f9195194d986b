"""From a calibration file and its overrides to a validated economy."""

from olgpy.olg.economy.data import Economy
from olgpy.olg.economy.loading import economy_from_inputs, load_economy

__all__ = ["Economy", "economy_from_inputs", "load_economy"]
