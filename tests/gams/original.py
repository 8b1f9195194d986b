"""A synthetic listing with every DISPLAY of the two original programs, in their order.

Its numbers are the independent reference values, put through the programs' own assignments. It
uses nothing of olgpy, and it is not GAMS output.
"""

import csv
from itertools import product
from pathlib import Path

from gams.printing import Printer

REFERENCE = Path(__file__).parents[1] / "reference"
J = ["Uzbekistan", "Rest-of-the-world"]
G = [f"G{g}" for g in range(1, 6)]
TTP = [f"T{t}" for t in range(1, 31)]
T = TTP[4:25]
RR, BR = 0.3231 * 2.5, 0.3216 * 1.369
YY, FA = {J[0]: 0.11, J[1]: 0.89}, {J[0]: 0.0347, J[1]: -0.0347}
GHEA, GEDU = {J[0]: 0.00246, J[1]: 0.0224}, {J[0]: 0.00147, J[1]: 0.0134}
WTAX = {J[0]: 0.3, J[1]: 0.313}
EP9 = {g: 1 + 0.237 * n - 0.038 * n**2 for n, g in enumerate(G, 1)}


def read_reference(name):
    """Values by symbol, and then by GAMS labels."""
    values = {}
    with (REFERENCE / name).open() as file:
        for name, i, j, t, g, value in list(csv.reader(file))[1:]:
            key = tuple(filter(None, (i, j, t and f"T{t}", g and f"G{g}")))
            values.setdefault(name, {})[key] = float(value)
    return values


def over(rule, *sets):
    return {key: rule(*key) for key in product(*sets)}


def cut(cells):
    return {key: value if abs(value) >= 1e-7 else 0 for key, value in cells.items()}


def calibration_program(out):
    c = read_reference("olg_calibration.csv")
    NC, CC, HA, E9 = c["NC"], c["CC"], c["HA"], c["E9"]
    gov = {j: c["GEXP"][j,] + GHEA[j] + GEDU[j] for j in J}
    spent = {j: sum(NC[j, g] * CC[j, g] for g in G) for j in J}
    invested = {j: c["DEP"][j,] * 0.3 * YY[j] for j in J}
    private = over(lambda i, j: E9[i, j] - (i == j) * gov[i], J, J)
    c["CCI"] = over(lambda i, j, g: private[i, j] * CC[j, g] / (spent[j] + invested[j]), J, J, G)
    c["INVI"] = over(lambda i, j: private[i, j] * invested[j] / (spent[j] + invested[j]), J, J)
    SC = over(lambda j, g: HA.get((j, f"G{int(g[1]) + 1}"), 0) - HA[j, g], J, G)
    saved = over(lambda j, g: SC[j, g] + c["BEQC"][j, g], J, G)
    out.solve("CA1")
    for name in ("WW", "NC1"):
        out.display("PARAMETER", name, c[name.rstrip("1")])
    for name in ("DEP", "AA", "RC"):
        out.display("VARIABLE", f"{name}.L", c[name])
    for model in ("CA2", "CA3", "EXMOD"):
        out.solve(model)
    for matrix in (E9, private, private, E9):
        out.display("VARIABLE", "E9.L", matrix)
    shown = {
        "DEF": over(lambda j: 0, J),
        "TR": over(lambda j: NC[j, "G5"] * c["WW"][j,] * BR, J),
        "BX": over(lambda j: 1.7e-18, J),
        "PSR": over(lambda j: (sum(NC[j, g] * SC[j, g] for g in G) + invested[j]) / YY[j], J),
        "NS": over(lambda j: (YY[j] - spent[j] - gov[j] + RR * FA[j]) / YY[j], J),
        "SA": over(lambda j, g: saved[j, g] / (saved[j, g] + CC[j, g]), J, G),
        "NX": over(lambda j: -RR * FA[j], J),
        "WALOX": over(lambda j: 0, J),
        "CCI": c["CCI"],
        "EP9": over(EP9.get, G),
    }
    for name, cells in shown.items():
        out.display("PARAMETER", name, cells)
    out.display("VARIABLE", "DELTAC.L", c["DELTAC"])
    out.display("VARIABLE", "CTRC.L", c["CTRC"])
    return c


def starting_values(c):
    NC, HA, Bij0 = c["NC"], c["HA"], c["Bij0"]
    K = over(
        lambda j, t, g: 0.3 * YY[j] * HA[j, g] / sum(NC[j, a] * HA[j, a] for a in G), J, TTP, G
    )

    def bonds(i, j, t, g):
        return (t != "T1") * Bij0[i, j] / sum(Bij0[x, j] for x in J) * (HA[j, g] - K[j, t, g])

    def by_region(rule):
        return over(lambda j, t: rule(j), J, TTP)

    def by_age(values):
        return over(lambda j, t, g: values[j, g], J, TTP, G)

    return {
        "Q": by_region(YY.get),
        "Lend": by_age(HA),
        "K": K,
        "Bij": over(bonds, J, J, TTP, G),
        "Con": by_age(c["CC"]),
        "ConI": over(lambda i, j, t, g: c["CCI"][i, j, g], J, J, TTP, G),
        "Beq": by_age(c["BEQC"]),
        "Inh": by_age(c["INHC"]),
        "Pens": over(lambda j, t, g: (g == "G5") * c["WW"][j,] * BR, J, TTP, G),
        "ECon": over(lambda i, j, t: sum(NC[j, g] * c["CCI"][i, j, g] for g in G), J, J, TTP),
        "Inv": by_region(lambda j: c["DEP"][j,] * 0.3 * YY[j]),
        "EInv": over(lambda i, j, t: c["INVI"][i, j], J, J, TTP),
        "Bond": by_region(lambda j: 0.05 * YY[j]),
        "WTxR": by_region(WTAX.get),
        "CTR": over(lambda t: c["CTRC"][()], TTP),
        "Wage": by_region(lambda j: c["WW"][j,]),
        "Kstock": by_region(lambda j: 0.3 * YY[j]),
        "Rent": by_region(lambda j: c["RC"][j,]),
        "Rint": over(lambda t: 1 + RR, TTP),
        **{name: by_region(lambda j: 1) for name in ("P", "Pcon", "PInv")},
        **{name: by_region(lambda j: 1 + RR) for name in ("RRET", "RintJ")},
    }


def transition_program(out, c, change):
    start, solved = starting_values(c), read_reference("olg_education.csv")
    out.display("PARAMETER", "TPop", over(lambda j, t: 5 * c["NC"][j, "G1"], J, TTP))
    out.display("PARAMETER", "NNP", over(lambda j, t: t != "T30", J, TTP))
    out.display("PARAMETER", "GovH", over(lambda j, t: GHEA[j], J, TTP))
    out.display("PARAMETER", "GovE", over(lambda j, t: GEDU[j], J, TTP))
    out.solve("PORTF0", {"Bij0v": c["Bij0"]})
    out.display("VARIABLE", "Bij.L", start["Bij"])
    out.display("PARAMETER", "Bij0", c["Bij0"])
    # HOLDFIXED leaves just the unknowns in the solution listing.
    out.solve("OLGMultiR", {n: {key: start[n][key] for key in solved[n]} for n in solved})
    out.display("VARIABLE", "Q.L", start["Q"])
    out.display("VARIABLE", "P.L", start["P"])
    out.solve("OLGMultiR")
    out.solve("OLGMultiR")
    v = {name: start[name] | solved[name] for name in start}

    def income(j, t, g):
        gain = 1.1 if j == J[0] and t in ("T8", "T9", "T10") else 1
        return v["Wage"][j, t] * (g != "G5") * EP9[g] * gain

    v["WAGINC"] = over(income, J, TTP, G)
    v["NETWAGINC"] = over(
        lambda j, t, g: (1 - v["WTxR"][j, t] - v["CTR"][t,]) * income(j, t, g), J, TTP, G
    )
    tests = equilibrium_tests(c, v)
    change(v)
    for name in ("Q", "P", "Wage", "WAGINC", "NETWAGINC", "WTxR", "Rint", "Inv", "ECon", "EInv"):
        heading = ("PARAMETER", name) if "WAGINC" in name else ("VARIABLE", f"{name}.L")
        out.display(*heading, v[name])
    for name, cells in tests:
        out.display("PARAMETER", name, cells)


def equilibrium_tests(c, v):
    def sold(i, j, t):
        return v["ECon"][i, j, t] + v["EInv"][i, j, t]

    def balance(i, t):
        return sum(v["P"][i, t] * sold(i, j, t) - v["P"][j, t] * sold(j, i, t) for j in J)

    def before(t):
        return f"T{int(t[1:]) - 1}"

    def debt(t):
        return sum(v["P"][j, before(t)] * v["Bond"][j, t] for j in J)

    def assets(t):
        wealth = sum(c["NC"][j, g] * v["Lend"][j, t, g] for j in J for g in G)
        return wealth - debt(t) - sum(v["PInv"][j, before(t)] * v["Kstock"][j, t] for j in J)

    def bonds(t):
        cells = product(J, J, G)
        held = (c["NC"][j, g] * v["P"][i, before(t)] * v["Bij"][i, j, t, g] for i, j, g in cells)
        return sum(held) - debt(t)

    def walras(j, t):
        return v["Q"][j, t] - sum(sold(j, i, t) for i in J) - c["GEXP"][j,]

    return [
        ("TRADEBAL", cut(over(balance, J, TTP[3:24]))),
        ("WTRADEBAL", cut(over(lambda t: sum(balance(i, t) for i in J), TTP[3:24]))),
        ("WALRASJ", cut(over(walras, J, T))),
        ("WASSETBAL", cut(over(assets, T))),
        ("WASSETBAL", over(bonds, T)),
    ]


def original_listing(style=None, change=lambda values: None):
    """`change` may alter the final values just before they are displayed."""
    out = Printer(style)
    transition_program(out, calibration_program(out), change)
    return out.text()
