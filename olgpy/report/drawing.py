"""The look of every chart: fit to print, and readable in grey and by the colour-blind."""

import io
import warnings
from collections.abc import Callable
from typing import Any

import matplotlib
from cycler import cycler
from matplotlib.figure import Figure

from olgpy.report.blocks import Chart

# Okabe and Ito's palette. Each colour has a dash of its own, so that lines differ in grey too.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#000000", "#CC79A7", "#E69F00", "#56B4E9")
DASHES = ("-", "--", "-.", ":", (0, (6, 1, 1, 1, 1, 1)), (0, (8, 3)), (0, (2, 3)))

_STYLE: dict[Any, Any] = {
    "axes.prop_cycle": cycler(color=COLOURS) + cycler(linestyle=DASHES),
    "axes.formatter.useoffset": False,
    "axes.axisbelow": True,
    "axes.grid": True,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 10,
    "font.size": 9.5,
    "grid.color": "#e3e3e3",
    "grid.linewidth": 0.6,
    "legend.fontsize": 8.5,
    "legend.frameon": False,
    "legend.handlelength": 2.8,
    "lines.linewidth": 1.8,
    "text.parse_math": False,  # a user's $ is a dollar sign
}


def draw_chart(
    name: str,
    title: str,
    draw: Callable[[Figure], object],
    caption: str = "",
    size: tuple[float, float] = (6.6, 4.3),
) -> Chart:
    """Call `draw` on a new figure in the house style, and return the picture at 200 dpi."""
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the page still shows the text
        figure = Figure(figsize=size, layout="constrained")
        figure.suptitle(title, x=0.015, ha="left", fontsize=11, fontweight="bold", wrap=True)
        draw(figure)
        buffer = io.BytesIO()
        figure.savefig(buffer, format="png", dpi=200)
    return Chart(name, title, buffer.getvalue(), caption)


def legend_below(figure: Figure, columns: int = 3) -> None:
    """One legend for all the panels, where it cannot hide a line."""
    entries = {
        label: handle
        for axes in figure.axes
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
    }
    if entries:
        figure.legend(entries.values(), entries, loc="outside lower center", ncols=columns)
