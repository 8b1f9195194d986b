"""Uzbek education spending rises 10% in T5-T7; Uzbek labour is then 10% more efficient in T8-T10.

This is the experiment of Fidoiy (2002). The gain in efficiency is assumed: it is a second shock.
"""

from olgpy import Scenario, Shock

scenario = Scenario(
    shocks=[
        Shock("GovE", region="Uzbekistan", start=5, end=7, scale=1.1),
        Shock("EP", region="Uzbekistan", start=8, end=10, scale=1.1),
    ]
)
