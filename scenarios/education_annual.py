"""The education policy in one-year periods, for --calibration annual.

Uzbek education spending rises 10% for 36 years; Uzbek labour is then 10% more efficient for 36.
"""

from olgpy import Scenario, Shock

scenario = Scenario(
    shocks=[
        Shock("GovE", region="Uzbekistan", start=5, end=40, scale=1.1),
        Shock("EP", region="Uzbekistan", start=41, end=76, scale=1.1),
    ]
)
