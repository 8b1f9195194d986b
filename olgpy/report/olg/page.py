"""The report on a set of scenarios."""

from collections.abc import Sequence

from olgpy.olg.outcome import Outcome
from olgpy.report.blocks import Block, Notice, Section, Table
from olgpy.report.olg import charts, summary
from olgpy.report.olg.paper import paper_charts
from olgpy.report.olg.steady_state import calibration_blocks
from olgpy.report.page import report_files

_OPTIONS = ("last_period", "euler", "closure", "pensions", "numeraire")


def olg_report(outcomes: Sequence[Outcome]) -> dict[str, str | bytes]:
    """The page and chart files for scenarios that share one economy."""
    first = outcomes[0]
    paper = paper_charts(outcomes)
    notes = [Notice(note) for note in first.inputs["notes"]]
    sections = [Section("Read this first", notes)] if notes else []
    if paper:
        sections.append(Section("The paper's charts", [*_paper_introduction(outcomes), *paper]))
    elif len(outcomes) > 1:
        sections.append(Section("Side by side", [charts.comparison_chart(outcomes)]))
    for position, outcome in enumerate(outcomes):
        blocks = _scenario(outcome, charts.file_stem(outcomes, position))
        sections.append(Section(outcome.name, blocks))
    sections.append(Section("Baseline and calibration", _economy(first)))
    title = "The Uzbekistan education shock" if paper else ", ".join(o.name for o in outcomes)
    lead = first.inputs["description"] or first.record["calibration"]
    return report_files(title, f"Economy: {lead}.", sections)


def _paper_introduction(outcomes: Sequence[Outcome]) -> list[Block]:
    education = next(outcome for outcome in outcomes if outcome.name == "education")
    return [
        "These follow the 13 charts of Fidoiy (2002), “The Inter-Temporal Trade-Off of Human "
        "Capital Investment in a Two-Region Dynamic Model”. The efficient policy is the scenario "
        "education, and the inefficient one is education_inefficient. A chart that does not "
        "name a policy shows the efficient one.",
        *map(Notice, summary.caveats(education)),
    ]


def _scenario(outcome: Outcome, stem: str) -> list[Block]:
    return [
        *filter(None, outcome.record["description"].split("\n\n")),
        *(Notice(f"Warning: {text}") for text in outcome.record["warnings"]),
        *map(Notice, summary.caveats(outcome)),
        summary.shock_table(outcome) if outcome.record["shocks"] else "Nothing was shocked.",
        summary.financing_sentence(outcome),
        summary.effects_table(outcome),
        charts.deviation_chart(outcome, stem),
        charts.welfare_chart(outcome, stem),
        *summary.welfare_caveat(outcome),
        summary.checks_table(outcome),
        summary.solver_sentence(outcome),
    ]


def _economy(outcome: Outcome) -> list[Block]:
    moving = summary.baseline_moves(outcome)
    settings = [[key, str(outcome.inputs[key])] for key in _OPTIONS]
    return [
        charts.baseline_chart(outcome) if moving else "The baseline is the steady state below.",
        Table("Options", ["Key", "Value"], settings),
        *calibration_blocks(outcome.calibration),
    ]
