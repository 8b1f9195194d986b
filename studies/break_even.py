"""The smallest gain in efficiency at which the education policy leaves each cohort no worse off.

python studies/break_even.py [DIR]

Sweeps the gain for the paper's elasticities and for others, and writes break_even.csv,
break_even.png and effects.csv into DIR (default: results/break_even).
"""

import sys
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

import olgpy

REGION = "Uzbekistan"
LAST_COHORT = 14
HORIZON = 60
GAINS = np.concatenate([np.linspace(0, 1, 11), np.linspace(1.5, 5, 8), [7.5, 10, 20, 35, 50, 100]])
"""In percent. They lie close where cohorts break even, since the crossing is interpolated."""

CASES = {
    "Paper": {},
    "SIGC 1.1": {"SIGC": 1.1},
    "SIGC 3.3": {"SIGC": 3.3},
    "Trade 2": {"SigCon": 2, "SigInv": 2},
    "Trade 10": {"SigCon": 10, "SigInv": 10},
    "Forward Euler": {"euler": "forward"},
}


def first_crossing(welfare: pd.Series) -> float:
    """The least gain (the index) at which welfare reaches zero, or NaN if it never does."""
    gains, values = welfare.index.to_numpy(), welfare.to_numpy()
    reached = np.flatnonzero(values >= 0)
    if not len(reached):
        return np.nan
    pair = slice(max(reached[0] - 1, 0), reached[0] + 1)
    return float(np.interp(0, values[pair], gains[pair]))


def solve(settings: dict[str, object]) -> pd.DataFrame:
    """Welfare and output against the baseline, in percent: gains down, periods across."""
    with warnings.catch_warnings():
        # At the largest gains investment turns negative afterwards; a failure is caught below.
        warnings.simplefilter("ignore", olgpy.OlgpyWarning)
        table = olgpy.sweep(
            "education",
            {"EP": list(1 + GAINS / 100)},
            variables=["CEV", "Q"],
            settings={"last_period": HORIZON, **settings},
        )
    if (table["status"] != "solved").any():
        raise olgpy.NoEquilibriumError(table["reason"].dropna().iloc[0])
    table = table[(table["region"] == REGION) & (table["period"] <= LAST_COHORT)]
    table = table.assign(gain=(100 * (table["EP"] - 1)).round(9))
    return table.pivot(index="gain", columns=["variable", "period"], values="deviation")


def effects(solved: pd.DataFrame) -> dict[str, float]:
    """What the paper's gain of 10% does."""
    output, welfare = solved.loc[10, "Q"], solved.loc[10, "CEV"]
    return {"Peak GDP": output.max(), "Best cohort": welfare.max(), "Worst cohort": welfare.min()}


def chart(table: pd.DataFrame) -> Figure:
    figure = Figure(figsize=(7, 4.3), layout="constrained")
    axes = figure.subplots()
    colours = ("#000000", "#0072B2", "#56B4E9", "#D55E00", "#E69F00", "#009E73")
    for case, colour, marker in zip(table, colours, "o^vs<x", strict=False):
        axes.plot(table.index.to_numpy(int), table[case], marker=marker, color=colour, label=case)
    axes.set_title(f"The efficiency gain at which a cohort in {REGION} breaks even", loc="left")
    axes.set_xlabel("Period in which the cohort enters (no mark: it loses at every gain to 100%)")
    axes.set_ylabel("Gain in efficiency in T8-T10, %")
    axes.set_yscale("log")
    axes.yaxis.set_major_formatter("{x:g}")
    axes.set_yticks([0.05, 0.1, 0.2, 0.5, 1, 2, 5])
    axes.set_xticks(range(1, LAST_COHORT + 1))
    axes.set_xlim(0.5, LAST_COHORT + 0.5)
    axes.grid(color="#e3e3e3")
    axes.legend(frameon=False)
    return figure


def main(folder: str = "results/break_even") -> None:
    solved = {case: solve(settings) for case, settings in CASES.items()}
    table = pd.DataFrame({case: each["CEV"].apply(first_crossing) for case, each in solved.items()})
    table.index.name = "cohort"
    sizes = pd.DataFrame({case: effects(each) for case, each in solved.items()})
    out = Path(folder)
    out.mkdir(parents=True, exist_ok=True)
    table.to_csv(out / "break_even.csv")
    sizes.to_csv(out / "effects.csv")
    chart(table).savefig(out / "break_even.png", dpi=150)
    for caption, each in (("Break-even gain, %", table), ("Effects of a 10% gain, %", sizes)):
        print(caption, each.to_string(float_format="{:.2f}".format, na_rep="none"), sep="\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
