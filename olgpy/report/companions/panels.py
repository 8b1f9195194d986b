"""Small multiples of lines, from which every companion chart is made."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from math import ceil
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from olgpy.companions.results import Columns, CompanionResults, columns_of
from olgpy.companions.toolkit.search import TARGET
from olgpy.report.blocks import Chart
from olgpy.report.drawing import draw_chart, legend_below


@dataclass(frozen=True)
class Panel:
    """`lines` holds (x, y) by legend label. `level` is a line of reference, such as zero."""

    title: str
    lines: Mapping[str, tuple[Any, Any]]
    level: float | None = None
    logs: bool = False
    shaded: Mapping[str, Any] = field(default_factory=dict)
    """By legend label, where along the first line's x to shade."""


def chart(name: str, title: str, x_label: str, panels: Sequence[Panel], caption: str = "") -> Chart:
    columns = min(len(panels), 2)
    rows = ceil(len(panels) / columns)

    def draw(figure: Figure) -> None:
        for number, panel in enumerate(panels):
            axes = figure.add_subplot(rows, columns, number + 1)
            _draw(axes, panel)
            if number >= len(panels) - columns:
                axes.set_xlabel(x_label)
        legend_below(figure)

    return draw_chart(name, title, draw, caption, (6.6, 1.9 + 1.6 * max(rows, 1.3)))


def _draw(axes: Any, panel: Panel) -> None:
    axes.set_title(panel.title, loc="left", y=1)  # a given y spares a slow search for one
    for label, (x, y) in panel.lines.items():
        axes.plot(x, y, label=label, linewidth=1.5)
    if panel.level is not None:
        axes.axhline(panel.level, color="#777777", linewidth=0.8, linestyle="-", zorder=1)
    x = next(iter(panel.lines.values()))[0]
    for label, where in panel.shaded.items():
        if np.any(where):
            band = {"transform": axes.get_xaxis_transform(), "linewidth": 0, "color": "#f6e3b8"}
            axes.fill_between(x, 0, 1, where=np.asarray(where, bool), label=label, zorder=0, **band)
    low, high = axes.get_ylim()
    if panel.logs:
        axes.set_yscale("log")
        # Powers of ten alone would leave a narrow range without a single tick.
        ticks = np.geomspace(axes.dataLim.ymin, axes.dataLim.ymax, 5)
        axes.set_yticks(
            rounded := [float(f"{tick:.2g}") for tick in ticks], map("{:g}".format, rounded)
        )
        axes.minorticks_off()
    elif high - low < 1e-7 * max(abs(high), 1):  # a constant: do not magnify its rounding noise
        margin = 0.05 * max(abs(high), 0.2)
        axes.set_ylim(low - margin, high + margin)


def split(table: Columns, by: str, label: Callable[[Any], str]) -> dict[str, Columns]:
    """A long table as one table for each value of a column, under that value's legend label."""
    return {
        label(value): {name: cells[table[by] == value] for name, cells in table.items()}
        for value in dict.fromkeys(table[by].tolist())
    }


def lines(groups: Mapping[str, Columns], x: str, y: str, scale: float = 1) -> dict[str, Any]:
    return {label: (group[x], scale * group[y]) for label, group in groups.items()}


def error_chart(results: CompanionResults) -> Chart:
    (state, points), *errors = columns_of(results, "euler_errors").items()

    def draw(figure: Figure) -> None:
        axes = figure.add_subplot(yscale="log", xlabel=state, ylabel="absolute residual")
        for name, cells in errors:
            axes.plot(points, np.maximum(cells, 1e-16), label=name, linewidth=1.2)
        axes.axhline(TARGET, color="#777777", linewidth=0.8, linestyle="-", label="target")
        axes.set_ylim(3e-17, max(1e-8, 3 * results["max_euler_error"]))
        axes.yaxis.set_major_formatter("{x:.0e}")
        axes.minorticks_off()
        legend_below(figure, 5)

    caption = "Where there is a shock, the largest over its values. Below 1e-14 is rounding error."
    return draw_chart("euler_errors", "Euler errors off the nodes", draw, caption, (6.6, 3.6))


def shock_charts(
    results: CompanionResults, titles: Mapping[str, str], unit: str, impulse: str
) -> list[Chart]:
    """Impulse responses and the simulation. A shock without a steady-state row is about 1 or 0."""
    responses, path = columns_of(results, "impulse_responses"), columns_of(results, "simulation")
    moved, simulated = [], []
    for name, title in titles.items():
        steady = results.summary.get(f"{name}_ss", float(name != "x"))
        percent = 100 * responses[name] / (abs(steady) if abs(steady) > 1e-12 else 1)
        moved.append(Panel(title, {"": (responses["t"], percent)}, level=0))
        simulated.append(Panel(title, {"": (path["t"], path[name])}, level=steady))
    seed = results.parameters["seed"]
    return [
        chart(
            "impulse_responses", "Impulse responses, % of the steady state", unit, moved, impulse
        ),
        chart(
            "simulation",
            "A simulation from the steady state",
            unit,
            simulated,
            f"Seed {seed}. Grey lines mark the steady state.",
        ),
    ]
