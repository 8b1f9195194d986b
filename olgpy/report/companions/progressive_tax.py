"""The progressive-tax model's charts."""

from matplotlib.figure import Figure

from olgpy.companions.results import CompanionResults, columns_of
from olgpy.report.blocks import Chart, Section
from olgpy.report.companions.panels import Panel, chart, lines, split
from olgpy.report.drawing import draw_chart, legend_below

_SYSTEMS = {"": "right", "no_g_": "right, without g", "printed_": "printed"}
_MARKS = {
    "saddle": ("o", "#0072B2"),
    "explosive": ("x", "#D55E00"),
    "unit root": ("s", "#000000"),
    "indeterminate": ("^", "#009E73"),
}


def sections(results: CompanionResults) -> list[Section]:
    note = (
        "The right system's roots multiply to 1/β, which exceeds 1, so it is never indeterminate. "
        "The appendix leaves government purchases g out of market clearing and has slips in A, B "
        "and C. Progressivities at which consumption would not be positive are left out."
    )
    parts = [Section("Stability", [note, _roots(results), _map(results)])]
    if "policy" in results:
        parts.append(Section("The nonlinear saddle path", [_policy(results), _transition(results)]))
    return parts


def _roots(results: CompanionResults) -> Chart:
    table = columns_of(results, "stability")
    panels = [
        Panel(
            title,
            {
                label: (table["phi"], table[f"{prefix}{root}"])
                for prefix, label in _SYSTEMS.items()
                if f"{prefix}{root}" in table
            },
            level=1,
        )
        for root, title in (("root1_modulus", "Smaller root"), ("root2_modulus", "Larger root"))
    ]
    caption = "Moduli. A saddle has one below 1 and one above."
    return chart("roots", "Roots by progressivity", "progressivity φ", panels, caption)


def _map(results: CompanionResults) -> Chart:
    table = columns_of(results, "stability")
    systems = {k: label for k, label in _SYSTEMS.items() if f"{k}classification" in table}

    def draw(figure: Figure) -> None:
        axes = figure.add_subplot()
        for verdict, (marker, colour) in _MARKS.items():
            points = [
                (phi, row)
                for row, prefix in enumerate(systems)
                for phi in table["phi"][table[f"{prefix}classification"] == verdict]
            ]
            if points:
                x, y = zip(*points, strict=True)
                axes.scatter(x, y, s=18, marker=marker, c=colour, label=verdict)
        axes.axvline(results.parameters["phi"], color="#777777", linewidth=1, label="this run")
        axes.set_yticks(range(len(systems)), list(systems.values()))
        axes.set(ylim=(len(systems) - 0.5, -0.5), xlabel="progressivity φ")
        legend_below(figure, 5)

    caption = "The verdict of each system, at this run's other parameters."
    return draw_chart("stability_map", "Stability map", draw, caption, (6.6, 4.0))


def _policy(results: CompanionResults) -> Chart:
    table = columns_of(results, "policy")
    x = table["wealth"] / results["wealth_ss"]
    panels = [
        Panel(
            "Consumption c",
            {"collocation": (x, table["c"]), "log-linear": (x, table["c_log_linear"])},
        ),
        Panel("Capital over skill, k/s", {"collocation": (x, table["k"] / table["s"])}),
        Panel("Average tax rate, %", {"collocation": (x, 100 * table["tau"])}),
        Panel(
            "Growth of wealth over trend, %",
            {"collocation": (x, 100 * (table["wealth_next"] / table["wealth"] - 1))},
            level=0,
        ),
    ]
    return chart("policies", "Policy functions", "wealth over its balanced value", panels)


def _transition(results: CompanionResults) -> Chart:
    groups = split(columns_of(results, "transition"), "start", "from {:.0%} of wealth".format)
    titles = {"c": "Consumption c", "y": "Output y", "k": "Capital k", "s": "Skill s"}
    panels = [
        Panel(title, lines(groups, "t", name), level=results.summary.get(f"{name}_ss", 1))
        for name, title in titles.items()
    ]
    caption = "Divided by trend. Grey lines mark the balanced path."
    return chart("transition", "Transitions", "period", panels, caption)
