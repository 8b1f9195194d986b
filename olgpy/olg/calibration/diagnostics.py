"""The listing's diagnostics of the steady state, and the faults that only solving can show."""

from collections.abc import Iterator

import numpy as np

from olgpy.olg.calibration.stage import Values
from olgpy.olg.economy import Economy


def diagnostics(economy: Economy, solved: Values) -> Values:
    people, output = solved["NC"], economy.YY
    consumption = (people * solved["CC"]).sum(axis=1)
    government = solved["GEXP"] + economy.GHEA + economy.GEDU
    growth = economy.NGR - 1
    absorption = consumption + government + (growth + solved["DEP"]) * economy.KK
    private_flows = (solved["CCI"] * people).sum(axis=2) + solved["INVI"]
    foreign_assets = (people * solved["HA"]).sum(axis=1) - economy.B - economy.KK
    with np.errstate(divide="ignore", invalid="ignore"):
        saving_by_age = (solved["SC"] + solved["BEQC"]) / (solved["DIC"] + solved["INHC"])
    return {
        "DEF": growth * economy.B,
        "TR": people[:, economy.working :].sum(axis=1) * solved["WW"] * economy.BR,
        "BX": (people * (solved["BEQC"] - solved["INHC"])).sum(axis=1),
        "PSR": ((people * solved["SC"]).sum(axis=1) + solved["DEP"] * economy.KK) / output,
        "NS": (output - consumption - government + economy.RR * economy.FA) / output,
        "SA": saving_by_age,
        "NX": private_flows.sum(axis=1) - private_flows.sum(axis=0),
        "WALOX": output - private_flows.sum(axis=1) - government,
        "WAL0": output - absorption + (economy.RR - growth) * foreign_assets,
    }


def budget_faults(economy: Economy, solved: Values) -> Iterator[str]:
    for region, spending in zip(economy.regions, solved["GEXP"], strict=True):
        if spending < -1e-12 * economy.YY.sum():
            yield (
                f"taxes in {region} do not cover health, education and interest: other spending "
                f"GEXP would be {spending:.4g}. Raise WTAX, KTAX or CTAX, or lower GHEA, GEDU or B."
            )


def trade_faults(economy: Economy, solved: Values) -> Iterator[str]:
    weights = solved["AlConI"]
    for position, region in enumerate(economy.regions):
        if weights[position, position] < 0:
            share = (solved["GEXP"] + economy.GHEA + economy.GEDU)[position] / economy.YY[position]
            yield (
                f"{region} sells less at home than its government buys, which leaves a negative "
                f"trade share. Raise its home sales (home_share) above {share:.4g} of output."
            )
    linked = (weights + weights.T != 0) | np.eye(len(weights), dtype=bool)
    reached = linked[economy.regions.index(economy.numeraire)]
    for _ in economy.regions:
        reached = linked[reached].any(axis=0)
    for region in np.array(economy.regions)[~reached]:
        yield (
            f"no chain of trade links {region} to the numeraire {economy.numeraire}, so nothing "
            "sets its price. Allow it a flow in home_share, trade_prior or E9."
        )
