"""What the original programs would hold, at each moment, if they agreed with our results."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from olgpy.gams.labels import Vocabulary
from olgpy.gams.references.entry import Moment
from olgpy.olg.calibration import Calibrated
from olgpy.olg.checks import trade_balances
from olgpy.olg.cube import Cube
from olgpy.olg.economy import economy_from_inputs
from olgpy.olg.economy.data import Array
from olgpy.olg.economy.schema import KEYS
from olgpy.olg.outcome import Cubes, Outcome
from olgpy.olg.paths import steady_path
from olgpy.olg.symbols import AXES, EXOGENOUS, SYMBOLS

CUT = 1e-7
CUT_SYMBOLS = ("TRADEBAL", "WTRADEBAL", "WALRASJ", "WASSETBAL")
"""The original sets values of these to zero when they are smaller than CUT."""

_PERIODS_AFTER = 5  # its sets run to T30, and its horizon to T25
_DATA = "ALFA B BEC BR CTAX DE DH FA GEDU GHEA IDC KTAX NGR RR SIGC WTAX"


class Expected:
    """Our values under the original's names. It solves nothing: all comes from the outcome."""

    def __init__(self, outcome: Outcome) -> None:
        self.outcome = outcome
        self.economy = economy_from_inputs(outcome.inputs, outcome.record["calibration"])
        values = {name: cube.values for name, cube in outcome.calibration.items()}
        self.calibrated = Calibrated(self.economy, values, {}, {})
        self._constants = self._data() | outcome.calibration
        self._paths = {
            Moment.FINAL: _with_tests(outcome.tables, self.economy.regions),
            Moment.BASELINE: _with_tests(outcome.baseline, self.economy.regions),
        }
        cubes = self._constants | self._paths[Moment.FINAL]
        axes = {name: tuple(cube.axes) for name, cube in cubes.items() if " " not in name}
        self.vocabulary = Vocabulary(axes, self.economy.regions)

    def cube(self, symbol: str, moment: Moment, last: bool = True) -> Cube:
        """`last` is false for a printing that another of the same symbol follows."""
        if moment is Moment.PRIVATE:
            return self._private_sales()
        if symbol in self._constants:
            return self._constants[symbol]
        paths = self._paths[Moment.FINAL if moment is Moment.FINAL else Moment.BASELINE]
        cube = paths["WASSETBAL 1" if symbol == "WASSETBAL" and not last else symbol]
        if moment is Moment.START and symbol not in EXOGENOUS and symbol in self.starting_values:
            start = self.starting_values[symbol]
            periods = [start.axes["period"].index(period) for period in cube.axes["period"]]
            return Cube(cube.axes, start.values.take(periods, list(cube.axes).index("period")))
        return cube

    @cached_property
    def starting_values(self) -> Cubes:
        """The steady state over all the original's periods, which it keeps outside the horizon."""
        economy = replace(self.economy, last_period=self.economy.last_period + _PERIODS_AFTER)
        path = steady_path(replace(self.calibrated, economy=economy))
        path["WAGINC"] = path["Wage"][:, :, None] * path["EP"]
        path["NETWAGINC"] = (1 - path["WTxR"] - path["CTR"])[:, :, None] * path["WAGINC"]
        path["TRADEBAL"] = trade_balances(path)
        return {
            name: Cube(cube.axes | {"period": tuple(economy.periods)}, path[name])
            for name, cube in self.outcome.tables.items()
            if name in path
        }

    def _data(self) -> Cubes:
        """The inputs and constants, which a GDX file holds beside the results."""
        regions, ages = tuple(self.economy.regions), tuple(range(1, self.economy.generations + 1))

        def cube(indices: str, values: Array) -> Cube:
            axes = {AXES[letter]: ages if letter == "G" else regions for letter in indices}
            return Cube(axes, np.asarray(values, dtype=float))

        data = {name: cube(KEYS[name].form, getattr(self.economy, name)) for name in _DATA.split()}
        parameters = self.calibrated.parameters.items()
        return data | {name: cube(SYMBOLS[name].indices, values) for name, values in parameters}

    def _private_sales(self) -> Cube:
        sales, economy = self._constants["E9"], self.economy
        government = self._constants["GEXP"].values + economy.GHEA + economy.GEDU
        return Cube(sales.axes, sales.values - np.diag(government))


def _with_tests(tables: Cubes, regions: list[str]) -> Cubes:
    """Add the equilibrium tests, as the original defines them."""
    v = {name: cube.values for name, cube in tables.items()}
    by_period = {"period": tables["Q"].axes["period"]}

    def lagged(prices: Array) -> Array:
        return np.hstack([np.ones((len(regions), 1)), prices[:, :-1]])

    debt = lagged(v["P"]) * v["Bond"]
    wealth = (v["Pop"] * v["Lend"]).sum(axis=2)
    bonds_held = lagged(v["P"]) * (v["Pop"] * v["Bij"]).sum(axis=(1, 3))
    world = {
        "WTRADEBAL": np.where(np.abs(v["TRADEBAL"]) < CUT, 0, v["TRADEBAL"]),
        "WASSETBAL 1": wealth - debt - lagged(v["PInv"]) * v["Kstock"],
        "WASSETBAL": bonds_held - debt,  # the second DISPLAY reuses the name for bonds alone
    }
    # It leaves out GovH and GovE, so where markets clear it is their sum and not zero.
    walras = v["Q"] - (v["ECon"] + v["EInv"]).sum(axis=1) - v["Gov"]
    return {
        **tables,
        **{name: Cube(by_period, gaps.sum(axis=0)) for name, gaps in world.items()},
        "WALRASJ": Cube(tables["Q"].axes, walras),
    }
