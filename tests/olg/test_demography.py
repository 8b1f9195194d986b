import gzip
import tomllib
from pathlib import Path

import pytest
from support import ROOT, ROW, UZ, quietly

from olgpy import Scenario

UN_DATA = ROOT.parent / "shared/data/population.csv"
OPTIONS = ("--start-year", 2000, "--out", "mine.toml")


def rows():
    """Made-up people: Uzbekistan grows by 30 an age group each year, and the others stay put."""
    for year in range(2000, 2030, 5):
        for age in range(0, 105, 5):
            yield UZ, year, age, 1000 + 30 * (year - 2000)
            yield "World", year, age, 9000 + 30 * (year - 2000)


def plain():
    lines = (f"{j},{t},{g},{g + 4 if g < 100 else ''},{n}\n" for j, t, g, n in rows())
    return "region,year,age_from,age_to,population_thousands\n" + "".join(lines)


def united_nations():
    lines = (
        f'{j},{variant},{t},"{g}-{g + 4}",{g},{5 if g < 100 else -1},0,0,{n * factor}\n'
        for j, t, g, n in rows()
        for variant, factor in (("Medium", 1), ("High", t))
    )
    header = "Location,Variant,Time,AgeGrp,AgeGrpStart,AgeGrpSpan,PopMale,PopFemale,PopTotal\n"
    return header + "".join(lines)


@pytest.mark.parametrize(
    "content",
    [
        plain().encode(),
        ("People\n\n" + plain().upper().replace(",", ";")).encode("utf-16"),
        united_nations().encode("utf-8-sig"),
        gzip.compress(united_nations().encode()),
    ],
    ids=["plain", "spreadsheet", "un", "un.gz"],
)
def test_growth_follows_the_data_and_then_converges(cli, content):
    Path("people.csv").write_bytes(content)
    assert cli("demography", "people.csv", *OPTIONS, "--long-run", 1.05).code == 0
    growth = tomllib.loads(Path("mine.toml").read_text())["NN"]
    assert growth[UZ][:2] == pytest.approx([1360 / 1000, 1720 / 1360], abs=1e-6)
    assert growth[ROW][:2] == [1, 1]
    assert growth[UZ][-1] == growth[ROW][-1] == 1.05


def test_the_written_calibration_has_a_transition_for_its_baseline(cli):
    Path("people.csv").write_text(plain())
    cli("demography", "people.csv", *OPTIONS)
    results = quietly(Scenario(), calibration="mine.toml")
    entering = results.baseline["Pop"][UZ, 1]
    assert entering[7] / entering[5] == pytest.approx(1.72, abs=1e-5)
    assert results["CEV"].abs().max(axis=None) < 1e-8
    assert "not overwritten" in cli("demography", "people.csv", *OPTIONS).err


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (UZ, "Usbekistan", "Did you mean 'Usbekistan'?"),
        (f"{UZ},2000,20,24,1000\n", "", "Make the groups meet"),
        (f"{UZ},2000,20,24,1000", f"{UZ},2000,20,24,many", "line 10: 'many' is not a number"),
        ("age_from", "group", "line 1: no header"),
    ],
)
def test_faulty_data_are_named(cli, old, new, words):
    Path("people.csv").write_text(plain().replace(old, new))
    done = cli("demography", "people.csv", *OPTIONS)
    assert done.code == 2
    assert words in done.err
    assert not Path("mine.toml").exists()


@pytest.mark.skipif(not UN_DATA.exists(), reason="the UN data are not distributed with olgpy")
def test_central_asia_holds_what_the_un_data_give(cli):
    cli("demography", UN_DATA, "--calibration", "central_asia", "--out", "again.toml")
    shipped = tomllib.loads((ROOT / "calibration/central_asia.toml").read_text())
    assert tomllib.loads(Path("again.toml").read_text())["NN"] == shipped["NN"]
