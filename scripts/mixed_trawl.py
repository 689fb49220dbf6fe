"""Simulates the mixed trawl, and writes its table: `uv run python -m scripts.mixed_trawl`.

Four stocks grow by Schaefer's curve, and three fleets catch them in their own proportions.
"""

import csv
from pathlib import Path

import numpy as np

FOLDER = Path(__file__).resolve().parents[1] / "data" / "mixed-trawl"
SEED, YEARS = 4, np.arange(1991, 2026)
STOCKS, FLEETS = (
    ("Cod", "Haddock", "Plaice", "Whiting"),
    ("Large trawlers", "Small trawlers", "Beamers"),
)
GROWTH, UNFISHED = np.array([0.31, 0.5, 0.42, 0.6]), np.array([42_000, 50_000, 38_000, 22_000])
LAST_DAYS = np.array([4000, 6000, 2600])
# Each fleet's harvest rate on each stock, at its last effort; and the share that it lands.
HARVEST = np.array([[0.15, 0.09, 0.02], [0.15, 0.045, 0], [0.01, 0.03, 0.125], [0.07, 0.11, 0.02]])
LANDED = np.array([[0.97, 0.95, 0.95], [0.92, 0.85, 1], [0.8, 0.75, 0.7], [0.8, 0.7, 0.5]])
QUOTAS = np.array([[1170, 760, 270], [5600, 1900, 0], [300, 850, 2950], [1150, 2000, 350]])  # next
EFFORT = ((1991, 2003, 2010, 2017, 2025), (0.25, 1.25, 1.25, 0.75, 1.0))  # over the last
PROCESS_SD, CATCH_SD, EFFORT_SD, SURVEY_SD = 0.03, 0.05, 0.04, 0.1


def main() -> None:
    random, biomass, rows = np.random.default_rng(SEED), UNFISHED.astype(float), []
    for year in YEARS:
        effort = np.interp(year, *EFFORT) * random.lognormal(0, EFFORT_SD, 3) ** (year < YEARS[-1])
        catch = HARVEST * effort * biomass[:, None] * random.lognormal(0, CATCH_SD, HARVEST.shape)
        survey = 100 * biomass / UNFISHED * random.lognormal(0, SURVEY_SD, len(STOCKS))
        for stock, fleet in np.argwhere(catch):
            taken, days = catch[stock, fleet], effort[fleet] * LAST_DAYS[fleet]
            quota = QUOTAS[stock, fleet] if year == YEARS[-1] else ""
            figures = (round(taken), round(taken * LANDED[stock, fleet]), round(days))
            rows.append(
                (year, STOCKS[stock], FLEETS[fleet], *figures, round(survey[stock], 1), quota)
            )
        grown = biomass + GROWTH * biomass * (1 - biomass / UNFISHED) - catch.sum(axis=1)
        biomass = grown * random.lognormal(0, PROCESS_SD, len(STOCKS))
    with (FOLDER / "fleets.csv").open("w", newline="") as file:
        heading = ("year", "stock", "fleet", "catch", "landings", "effort", "index", "quota")
        csv.writer(file, lineterminator="\n").writerows([heading, *rows])


if __name__ == "__main__":
    main()
