"""Every reference value, at default settings. Each row of the files names its own method."""

import csv
import json
from pathlib import Path

import pytest

REFERENCE = Path(__file__).parent / "reference"
PARAMETERS = json.loads((REFERENCE / "companion_cases.json").read_text())
CASES = [(model, case) for model, each in PARAMETERS.items() for case in each["cases"]]
NO_POLICY = {
    "xie_indeterminate": "indeterminate",
    "flat": "unit root",
    "regressive": "explosive",
    "passive": "indeterminate",
}


def rows_of(model):
    with (REFERENCE / f"{model}.csv").open(newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("model", PARAMETERS)
def test_no_reference_case_is_left_out(model):
    assert {row["case"] for row in rows_of(model)} == set(PARAMETERS[model]["cases"])


@pytest.mark.parametrize(("model", "case"), CASES)
def test_every_row_is_within_its_tolerance(solved, model, case):
    summary = solved(model, case).summary
    misses = {
        row["quantity"]: (summary[row["quantity"]], row["value"])
        for row in rows_of(model)
        if row["case"] == case
        and not abs(summary[row["quantity"]] - float(row["value"])) <= float(row["abs_tolerance"])
    }
    assert not misses


@pytest.mark.parametrize(("model", "case"), CASES)
def test_shipped_cases_have_the_reference_parameters(solved, model, case):
    expected = PARAMETERS[model]["default"] | PARAMETERS[model]["cases"][case]
    used = solved(model, case).parameters
    assert {name: used[name] for name in expected} == expected


@pytest.mark.parametrize(("model", "case"), [each for each in CASES if each[1] not in NO_POLICY])
def test_euler_errors_off_the_nodes_are_below_the_target(solved, model, case):
    results = solved(model, case)
    errors = results["euler_errors"].iloc[:, 1:].to_numpy()
    assert results.classification == "saddle"
    assert 0 < results["max_euler_error"] == errors.max() < 1e-10


@pytest.mark.parametrize(("model", "case"), [each for each in CASES if each[1] in NO_POLICY])
def test_without_a_saddle_there_is_no_policy(solved, model, case):
    results = solved(model, case)
    assert results.classification == NO_POLICY[case]
    assert set(results.tables) <= {"stability"}
    assert not [name for name in results.summary if "(" in name or "euler" in name]
    assert results.model is None


def test_the_sources_methods_are_far_less_accurate(solved):
    assert 1e-6 < solved("lucas", "benchmark")["cheb9_max_euler_error"] < 1e-3
    assert 1e-4 < solved("new_keynesian", "sticky")["quad_max_euler_error"] < 1e-3
