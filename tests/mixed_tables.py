"""A simulated record of three stocks and two fleets, in which cod is fished down."""

import numpy as np

STOCKS, FLEETS = ("Cod", "Haddock", "Plaice"), ("Trawlers", "Netters")
HEADING = ("Year", "Species", "Gear", "Landings (t)", "Discards (t)", "Days", "TAC (t)")
_GROWTH, _UNFISHED = np.array([0.35, 0.6, 0.5]), np.array([20_000, 30_000, 16_000])
_HARVEST = np.array([[0.2, 0.06], [0.16, 0.02], [0.03, 0.12]])  # at the last year's effort
DAYS = (3000, 1500)


def rows(first=2001, last=2024):
    """Each stock's TAC is its catch, and is repeated on each fleet's row."""
    biomass, found = _UNFISHED.astype(float), []
    for year in range(2001, last + 1):
        effort = np.interp(year, (2001, 2010, 2015, 2020, 2024), (0.3, 1.4, 1.4, 0.7, 1))
        wobble = 1 + 0.04 * np.sin(2.4 * year + np.arange(3))
        catch = (_HARVEST * effort * (biomass * wobble)[:, None]).round(-1)
        for stock, fleet in np.ndindex(catch.shape):
            own, tac = int(catch[stock, fleet]), int(catch[stock].sum())
            figures = (own - own // 10, own // 10, round(effort * DAYS[fleet]), tac)
            found.append((year, STOCKS[stock], FLEETS[fleet], *figures))
        biomass += _GROWTH * biomass * (1 - biomass / _UNFISHED) - catch.sum(axis=1)
    return [row for row in found if row[0] >= first]
