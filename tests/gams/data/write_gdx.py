"""Writes the GDX files beside it with GAMS's own library. Their numbers are not GAMS output.

They hold the independent reference values. To write them again, in a separate environment:

    pip install "gamsapi[transfer]" gamspy_base    # the second comes under the GAMS EULA
    python tests/gams/data/write_gdx.py
"""

from pathlib import Path

import gams.transfer as gt
import gamspy_base
import pandas as pd

HERE = Path(__file__).parent
AXES = ["origin", "region", "period", "generation"]


def records(name, file="olg_education.csv"):
    table = pd.read_csv(HERE.parents[1] / "reference" / file, dtype=dict.fromkeys(AXES, str))
    table = table[table.variable == name].assign(
        period=lambda t: "T" + t.period, generation=lambda t: "G" + t.generation
    )
    return table.drop(columns="variable").dropna(axis=1).rename(columns={"value": "level"})


def variables(*names):
    container = gt.Container(system_directory=gamspy_base.directory)
    for name in names:
        table = records(name)
        gt.Variable(container, name, "free", ["*"] * (table.shape[1] - 1), records=table)
    return container


def parameter(container, name, table):
    gt.Parameter(container, name, ["*"] * (table.shape[1] - 1), records=table)


whole = variables("Q", "Wage", "Con", "ECon", "Inh", "Rint")
gt.Set(whole, "J", records=["Uzbekistan", "Rest-of-the-world"])
parameter(whole, "NC1", records("NC", "olg_calibration.csv"))
parameter(whole, "PensR", pd.DataFrame({"J": whole["J"].toList(), "value": 0.4402704}))
parameter(whole, "DEF", pd.DataFrame({"J": ["Uzbekistan"], "value": [gt.SpecialValues.EPS]}))
gt.Parameter(whole, "SIGC", records=2.2)
gt.Parameter(whole, "RkG", records=1)
whole.write(str(HERE / "education.gdx"), compress=True)

variables("Q", "P").write(str(HERE / "savepoint.gdx"))

wrong = variables("Q")
cells = wrong["Q"].records
cells.loc[cells.index[5], "level"] += 1e-5
cells.loc[cells.index[7], "level"] = gt.SpecialValues.NA
wrong.write(str(HERE / "wrong.gdx"))
