"""Uzbekistan cuts its wage tax by 5 points in two steps, and the consumption tax pays for it.

An illustration, not a proposal. Run it with --set euler=forward, so that households foresee the
change in the consumption tax.
"""

from olgpy import Scenario, Shock

scenario = Scenario(
    shocks=[
        Shock("WTxR", region="Uzbekistan", start=6, add=-0.025),
        Shock("WTxR", region="Uzbekistan", start=7, add=-0.025),
    ],
    financing={"Uzbekistan": "ConTxR"},
)
