"""The annual economy's response in Uzbekistan, averaged over 12 years, beside the paper's.

python studies/annual_averages.py
"""

import pandas as pd

import olgpy

REGION = "Uzbekistan"
VARIABLES = {"Q": "GDP, %", "P": "Price, %", "WTxR": "Wage tax, points"}


def main() -> None:
    paper, annual = olgpy.run("education"), olgpy.run("education_annual", calibration="annual")
    columns = {}
    for name, label in VARIABLES.items():
        years = annual.deviation(name)[REGION]
        columns[label, "12-year"] = paper.deviation(name)[REGION]
        columns[label, "annual"] = years.groupby(5 + (years.index - 5) // 12).mean()
    print(pd.DataFrame(columns).loc[5:16].to_string(float_format="{:.2f}".format))


if __name__ == "__main__":
    main()
