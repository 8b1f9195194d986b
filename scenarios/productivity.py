"""Total factor productivity is 1% higher everywhere in T5-T7."""

from olgpy import Scenario, Shock

scenario = Scenario(shocks=[Shock("AlQ", start=5, end=7, scale=1.01)])
