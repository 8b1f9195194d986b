"""Three listings that GAMS 47.6 wrote for other people's models. They are not in the repository."""

import math
import re
from pathlib import Path

import pytest

from olgpy import InputError
from olgpy.gams import compare, read_listing

LISTINGS = Path(__file__).resolve().parents[3] / "shared" / "data" / "listings"

pytestmark = [
    pytest.mark.skipif(not LISTINGS.is_dir(), reason="the real listings are not here"),
    pytest.mark.filterwarnings("ignore:.*closing lines"),  # they were cut from one of the files
]


@pytest.mark.parametrize("name", ["Ex19-5", "ExChevyFunction", "HW4-MonteCarlo"])
def test_every_block_is_read(name):
    path = LISTINGS / f"{name}.lst"
    heading = re.compile(r"---- (VAR|EQU) |(----)? +\d* +(PARAMETER|VARIABLE) ")
    lines = {n for n, text in enumerate(path.read_text().split("\n"), 1) if heading.match(text)}
    blocks = read_listing(path).blocks
    assert {block.line for block in blocks} == lines
    empty = [block.name for block in blocks if getattr(block.data, "empty", False)]
    assert empty == (["X.L"] if name == "ExChevyFunction" else [])


def test_reservoir():
    listing = read_listing(LISTINGS / "Ex19-5.lst")
    assert listing["FStore"].to_numpy().tolist() == [[45, 9], [0, 56]]
    assert listing["XStore"].loc[("hyd", "irr")].tolist() == [30, 0]
    assert [block.data for block in listing.history("TotalBen")] == [45, 45, 56, 56]
    assert listing.history("X.M")[0].special == {("spi", "s2"): "EPS"}
    assert listing["X.M"].loc["hyd", "s2"] == -0.7
    assert listing["FBen.LO"]["irr"] == -math.inf
    assert listing["TotBenefits.M"] == 1


def test_chebyshev():
    listing = read_listing(LISTINGS / "ExChevyFunction.lst")
    assert [block.data for block in listing.history("Z")] == [0.981, 0.981]
    assert listing["X.M"].to_dict() == {"x": -1.7547, "y": -2.2073}
    assert listing["XStart"].tolist() == [-2, -2]


def test_monte_carlo():
    listing = read_listing(LISTINGS / "HW4-MonteCarlo.lst")
    assert listing["CDFSampleS"].shape == (250, 6)
    assert listing["CDFSampleS"].loc["s4", "m2"] == 0.896
    assert len(listing["InitStorS"]) == 250
    assert listing["InitStorS"]["s129"] == 7.939
    assert (listing["AvgIB"], listing["AvgNB"]) == (2.2, 69.465)


def test_another_models_listing_never_passes(education):
    with pytest.raises(InputError, match="nothing could be compared"):
        compare(education, LISTINGS / "Ex19-5.lst")
