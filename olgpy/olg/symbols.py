"""The one table of symbols. It feeds the models, validation, `olgpy symbols`, charts and docs."""

from typing import NamedTuple

FIRST_PERIOD = 5
"""The listing simulates from T5, and every calibration keeps that numbering."""

AXES = {"I": "origin", "J": "region", "T": "period", "G": "generation"}
INSTRUMENTS = {"WTxR": "wage tax", "ConTxR": "consumption tax", "Gov": "other spending"}


class Symbol(NamedTuple):
    name: str
    indices: str
    unit: str
    meaning: str

    @property
    def signature(self) -> str:
        return f"{self.name}({','.join(self.indices)})" if self.indices else self.name

    @property
    def grows(self) -> bool:
        """Whether it is a regional total, and so grows with the population."""
        return self.unit in ("goods", "numeraire")


def _table(*rows: tuple[str, str, str, str]) -> dict[str, Symbol]:
    return {row[0]: Symbol(*row) for row in rows}


VARIABLES = _table(
    ("Q", "JT", "goods", "Output (GDP)"),
    ("Wage", "JT", "price", "Wage per efficiency unit"),
    ("Rent", "JT", "price", "Rental price of capital"),
    ("Con", "JTG", "goods a head", "Consumption"),
    ("ConI", "IJTG", "goods a head", "Consumption by origin"),
    ("ECon", "IJT", "goods", "Consumer demand by origin"),
    ("Pcon", "JT", "price", "Consumer price"),
    ("Lend", "JTG", "numeraire a head", "Wealth brought into the period"),
    ("K", "JTG", "goods a head", "Capital held"),
    ("Bij", "IJTG", "goods a head", "Bonds held, by issuer"),
    ("Beq", "JTG", "numeraire a head", "Bequest left"),
    ("Inh", "JTG", "numeraire a head", "Inheritance received"),
    ("Pens", "JTG", "numeraire a head", "Pension"),
    ("Inv", "JT", "goods", "Gross investment"),
    ("EInv", "IJT", "goods", "Investment demand by origin"),
    ("PInv", "JT", "price", "Price of investment"),
    ("Kstock", "JT", "goods", "Capital stock"),
    ("RRET", "JT", "factor", "Gross return on capital"),
    ("Bond", "JT", "goods", "Public debt"),
    ("WTxR", "JT", "rate", "Wage tax rate"),
    ("CTR", "T", "rate", "Pension contribution rate"),
    ("P", "JT", "price", "Output price"),
    ("Rint", "T", "factor", "World interest factor"),
    ("RintJ", "JT", "factor", "Interest factor in a region's own good"),
)

# Not in the listing. Each names a sum over ages, which keeps the equations for each age sparse.
SUMS = _table(
    ("LendTot", "JT", "numeraire", "Wealth of all ages"),
    ("BeqTot", "JT", "numeraire", "Bequests of all ages"),
    ("WageAvg", "JT", "price", "Mean wage of the working life just ended"),
)

EXOGENOUS = _table(
    ("AlQ", "JT", "level", "Total factor productivity"),
    ("EP", "JTG", "level", "Labour efficiency"),
    ("KTxR", "JT", "rate", "Capital income tax rate"),
    ("ConTxR", "JT", "rate", "Consumption tax rate"),
    ("Gov", "JT", "goods", "Other public spending"),
    ("GovH", "JT", "goods", "Health spending"),
    ("GovE", "JT", "goods", "Education spending"),
    ("PensR", "JT", "rate", "Pension replacement rate"),
    ("NN", "JT", "factor", "Next entering cohort relative to this one"),
    ("ExoBonds", "JT", "switch", "1: debt a head is constant; 0: debt pays for the period before"),
    ("Pop", "JTG", "people", "Population by age"),
    ("TPop", "JT", "people", "Population"),
    ("NNP", "JT", "factor", "Growth factor of the population"),
    ("Schooling", "JT", "factor", "Education spending per pupil, relative to the baseline"),
)

SHOCKABLE = (
    *("AlQ", "EP", "KTxR", "ConTxR", "WTxR", "Gov", "GovH", "GovE", "PensR", "NN", "ExoBonds"),
)

PARAMETERS = _table(
    ("AlK", "J", "share", "Capital's share of output"),
    ("Sig", "J", "elasticity", "Intertemporal elasticity of substitution"),
    ("DiscR", "J", "rate", "Time preference"),
    ("DepR", "J", "rate", "Depreciation"),
    ("SigCon", "J", "elasticity", "Substitution between origins in consumption"),
    ("SigInv", "J", "elasticity", "Substitution between origins in investment"),
    ("AlConI", "IJ", "share", "Weight of an origin in consumption"),
    ("AlInv", "IJ", "share", "Weight of an origin in investment"),
    ("BijSh", "IJ", "share", "Weight of an issuer in bond holdings: Bij0 over its column's sum"),
    ("BeqR", "JG", "ratio", "Bequest relative to consumption"),
    ("InhR", "JG", "share", "Share of bequests that an age inherits"),
)

DERIVED = _table(
    ("WAGINC", "JTG", "numeraire a head", "Wage income"),
    ("NETWAGINC", "JTG", "numeraire a head", "Wage income after tax and contributions"),
    ("TRADEBAL", "JT", "numeraire", "Trade balance"),
    ("CEV", "JT", "percent", "Welfare: consumption-equivalent gain of the cohort entering then"),
)

CALIBRATED = _table(
    ("YY", "J", "goods", "Output"),
    ("KK", "J", "goods", "Capital stock"),
    ("LL", "J", "level", "Labour in efficiency units"),
    ("EP9", "G", "level", "Efficiency profile"),
    ("NC", "JG", "people", "Population"),
    ("AA", "J", "level", "Total factor productivity"),
    ("WW", "J", "price", "Wage"),
    ("RC", "J", "price", "Rental price of capital"),
    ("DEP", "J", "rate", "Depreciation"),
    ("CTRC", "", "rate", "Pension contribution rate"),
    ("DELTAC", "J", "rate", "Time preference"),
    ("TT", "J", "goods", "Tax revenue"),
    ("GEXP", "J", "goods", "Other public spending"),
    ("CC", "JG", "goods a head", "Consumption"),
    ("HA", "JG", "goods a head", "Wealth"),
    ("DIC", "JG", "goods a head", "Income after taxes"),
    ("SC", "JG", "goods a head", "Saving"),
    ("BEQC", "JG", "goods a head", "Bequest left"),
    ("INHC", "JG", "goods a head", "Inheritance received"),
    ("HEAC", "JG", "goods a head", "Health spending"),
    ("EDUC", "JG", "goods a head", "Education spending"),
    ("E9", "IJ", "goods", "Sales of an origin to a region"),
    ("CCI", "IJG", "goods a head", "Consumption by origin"),
    ("INVI", "IJ", "goods", "Investment by origin"),
    ("Bij0", "IJ", "goods", "Bonds of an issuer held by a region"),
)

DIAGNOSTICS = _table(
    ("DEF", "J", "goods", "Public deficit"),
    ("TR", "J", "goods", "Transfers to the old"),
    ("BX", "J", "goods", "Bequests less inheritances (should be 0)"),
    ("PSR", "J", "share", "Private saving rate"),
    ("NS", "J", "share", "National saving rate"),
    ("SA", "JG", "share", "Saving rate by age"),
    ("NX", "J", "goods", "Net exports"),
    ("WALOX", "J", "goods", "Excess supply of goods (should be 0)"),
    ("WAL0", "J", "goods", "Income less spending, EE2 (should be 0)"),
)

SYMBOLS = VARIABLES | SUMS | EXOGENOUS | PARAMETERS | DERIVED | CALIBRATED | DIAGNOSTICS
