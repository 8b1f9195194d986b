"""Uzbek education spending rises 10% in T5-T7, and labour is no more efficient for it."""

from olgpy import Scenario, Shock

scenario = Scenario(shocks=[Shock("GovE", region="Uzbekistan", start=5, end=7, scale=1.1)])
