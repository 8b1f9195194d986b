"""Solve seeded random scenarios of policy size, with no hand-set starting values.

python benchmarks/random_scenarios.py [COUNT] [SEED]

Exits 1 unless each one solves and passes its checks, or breaks down at a named economic limit.
"""

import random
import sys
import time
import warnings

import olgpy
from olgpy import Scenario, Shock

REGIONS = (None, "Uzbekistan", "Rest-of-the-world")
SCALED = ("AlQ", "EP", "Gov", "GovH", "GovE", "PensR", "NN")
TAXES = ("KTxR", "ConTxR", "WTxR")


def random_shock(draw: random.Random, financing: str) -> Shock:
    name = draw.choice([name for name in (*SCALED, *TAXES) if name != financing])
    start = draw.randint(5, 12)
    size = {"add": draw.uniform(-0.1, 0.1)} if name in TAXES else {"scale": draw.uniform(0.8, 1.3)}
    return Shock(
        name,
        region=draw.choice(REGIONS),
        generation=draw.choice([None, None, 1, 2, 3, 4]) if name == "EP" else None,
        start=start,
        end=None if draw.random() < 0.3 else start + draw.randint(0, 4),
        announced=draw.randint(5, start) if draw.random() < 0.25 else None,
        **size,
    )


def random_scenario(draw: random.Random) -> Scenario:
    """One to four shocks, any financing instrument, and sometimes a spell of borrowing."""
    financing = draw.choice(["WTxR", "WTxR", "ConTxR", "Gov"])
    shocks = [random_shock(draw, financing) for _ in range(draw.randint(1, 4))]
    if draw.random() < 0.2:
        start = draw.randint(6, 9)
        shocks.append(Shock("ExoBonds", start=start, end=start + draw.randint(0, 2), value=0))
    return Scenario(shocks, financing=financing)


def main(count: int = 200, seed: int = 0) -> int:
    warnings.simplefilter("ignore", olgpy.OlgpyWarning)
    draw = random.Random(seed)
    gaps, stops, unexplained = [], [], 0
    for number in range(count):
        scenario, began = random_scenario(draw), time.perf_counter()
        try:
            checks = olgpy.run(scenario).checks
        except olgpy.NoEquilibriumError as error:
            stops.append(time.perf_counter() - began)
            unexplained += "has fallen to" not in str(error)
            print(f"Scenario {number}, stopped after {stops[-1]:.1f} s: {scenario}\n{error}\n")
        else:
            gaps.append(checks["gap"][checks["tolerance"].notna()].max())
    print(f"{len(gaps)} of {count} solved; the largest gap in a check is {max(gaps):.1e}.")
    if stops:
        print(f"{len(stops)} stopped, within {max(stops):.1f} s; {unexplained} at no named limit.")
    return int(unexplained > 0)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
