"""What the Python API returns: labelled tables by GAMS name."""

import os
from collections.abc import Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from olgpy.errors import InputError
from olgpy.files.names import match, suggest
from olgpy.files.output import write_files
from olgpy.olg.cube import COLUMNS, long_rows
from olgpy.olg.outcome import Cubes, Outcome
from olgpy.olg.replay import model_of
from olgpy.olg.storage import outcome_files

if TYPE_CHECKING:
    import pandas as pd


class Tables(Mapping[str, Any]):
    """Symbols by name, in any letter case, each a pandas object (a float if it has no index).

    Periods run down the rows; origin, region and generation run across the columns.
    """

    def __init__(self, cubes: Cubes) -> None:
        self._cubes = cubes

    def __getitem__(self, name: str) -> Any:
        name = self._spelled(name)
        return self._cubes[name].to_pandas(name)

    def __iter__(self) -> Iterator[str]:
        return iter(self._cubes)

    def __len__(self) -> int:
        return len(self._cubes)

    # A Mapping compares its values, which pandas objects refuse.
    __eq__ = object.__eq__
    __hash__ = object.__hash__

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {', '.join(self)}>"

    def _ipython_key_completions_(self) -> list[str]:
        return list(self)

    def to_frame(self) -> "pd.DataFrame":
        """Everything in one long table, with the columns of results.csv."""
        import pandas as pd

        frame = pd.DataFrame(long_rows(self._cubes), columns=COLUMNS)
        return frame.astype({"period": "Int64", "generation": "Int64"})

    def _spelled(self, name: str) -> str:
        found = match(str(name), self._cubes)
        if found is None:
            raise KeyError(f"There is no {name!r}. {suggest(str(name), self._cubes)}")
        return found


class Calibration(Tables):
    """The steady state, with the listing's diagnostics. `models` holds CA1 to PORTF0, solved."""

    def __init__(self, cubes: Cubes, models: Mapping[str, Any]) -> None:
        super().__init__(cubes)
        self.models = dict(models)


class Results(Tables):
    """A solved scenario. `results["Q"]` is output by period and region."""

    def __init__(self, outcome: Outcome) -> None:
        super().__init__(outcome.tables)
        self._outcome = outcome

    @property
    def name(self) -> str:
        return self._outcome.name

    @property
    def description(self) -> str:
        return self._outcome.record["description"]

    @property
    def baseline(self) -> Tables:
        """The same symbols without the shocks."""
        return Tables(self._outcome.baseline)

    @property
    def calibration(self) -> Tables:
        """The steady state that the economy starts from."""
        return Tables(self._outcome.calibration)

    @property
    def warnings(self) -> list[str]:
        """What is economically suspect about the solution."""
        return list(self._outcome.record["warnings"])

    @property
    def checks(self) -> "pd.DataFrame":
        """The equilibrium tests, with each one's largest gap as a share of world output."""
        import pandas as pd

        return pd.DataFrame(self._outcome.record["checks"]).set_index("name")

    @cached_property
    def model(self) -> Any:
        """The Pyomo model, holding the solution. After surprises it starts at the last one."""
        return model_of(self._outcome)

    def deviation(self, name: str) -> Any:
        """The change from the baseline, in percent.

        Rates and factors are in percentage points, and TRADEBAL is in points of GDP.
        """
        name = self._spelled(name)
        return self._outcome.deviation(name).to_pandas(name)

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Write results.csv and its companions into `folder`, for `olgpy.load`."""
        write_files(Path(folder).expanduser(), outcome_files([self._outcome], [""]))

    def __repr__(self) -> str:
        inputs = self._outcome.inputs
        lines = [
            f"Results of {self.name}: T5 to T{inputs['last_period']}, "
            f"{inputs['generations']} generations, in {', '.join(inputs['regions'])}",
            *self.description.splitlines()[:1],
            f"Symbols: {', '.join(self)}",
            *(f"Warning: {text}" for text in self.warnings),
        ]
        return "\n".join(lines)


def outcomes_of(results: list[Results]) -> list[Outcome]:
    """The outcomes behind results that are to be reported together."""
    if not results or not all(isinstance(each, Results) for each in results):
        raise InputError("A report needs one or more results of olgpy.run or olgpy.load.")
    first, *others = (each._outcome for each in results)
    for other in others:
        keys = [key for key, value in first.inputs.items() if other.inputs.get(key) != value]
        if keys:
            raise InputError(
                f"{first.name} and {other.name} differ in {', '.join(keys)}, so they have "
                "different baselines. Report them apart."
            )
    return [first, *others]
