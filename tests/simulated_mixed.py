"""A simulated mixed fishery of any size. Its stocks grow by Schaefer's curve, with known truth."""

import numpy as np

_YEARS = np.arange(1996, 2026)
_EFFORT = np.interp(_YEARS, (1996, 2008, 2014, 2020, 2025), (0.2, 1.4, 1.3, 0.7, 1))


def mixed_files(stocks, fleets, fitted=True, costs=True, seed=0):
    """Its folder's files, for `fisheries.add`. The first stock, `stock_1`, is the weakest.

    Each fleet catches that one, and about three in four of the others.
    """
    random = np.random.default_rng(seed)
    growth, unfished = random.uniform(0.3, 0.6, stocks), random.uniform(1e4, 6e4, stocks)
    pressure = np.append(1.3, random.uniform(0.5, 0.9, stocks - 1))  # F over Fmsy
    days, prices = random.uniform(500, 3000, fleets), random.uniform(1000, 4000, stocks)
    shares = days * random.lognormal(0, 0.6, (stocks, fleets))
    shares[1:, 1:] *= random.random((stocks - 1, fleets - 1)) < 0.75
    harvest = shares * (pressure * growth / 2 / shares.sum(axis=1))[:, None]
    biomass, rows = unfished, ["year,stock,fleet,catch,effort,index,quota,price"]
    for year, effort in zip(_YEARS, _EFFORT, strict=True):
        catch = harvest * effort * biomass[:, None]
        survey = 100 * biomass / unfished * random.lognormal(0, 0.05, stocks)
        quota = catch * np.append(1, random.uniform(1.05, 1.5, stocks - 1))[:, None]
        rows += [
            f"{year},Stock {s + 1},Fleet {f + 1},{catch[s, f]:.2f},{effort * days[f]:.0f},"
            f"{survey[s]:.2f},{quota[s, f].round(2) if year == _YEARS[-1] else ''},{prices[s]:.0f}"
            for s, f in np.argwhere(catch)
        ]
        biomass = biomass + growth * biomass * (1 - biomass / unfished) - catch.sum(axis=1)
    settings = [
        f'name = "Simulated fishery of {stocks} stocks and {fleets} fleets"',
        'simulated = true\ntables.fleets = "fleets.csv"\nmodel.kind = "mixed"',
        'units = { catch = "t", weight = "t", effort = "days", one_effort = "day" }',
    ]
    if costs:
        daily = 0.25 * prices @ catch.sum(axis=1) / days.sum()
        settings.append(
            f"[costs]\nyear = 2025\nprice = 2000\nfuel_per_day = {daily:.0f}\nother_per_day = 0\n"
            f"fixed_per_boat = {50 * daily:.0f}\ndays_per_boat = 150"
        )
    model = 'model = { index = "survey", start = "unfished" }' if fitted else ""
    settings += [
        f'[[stocks]]\nid = "stock_{at}"\nname = "Stock {at}"\n{model}'
        for at in range(1, stocks + 1)
    ]
    return {"fishery.toml": "\n".join(settings).encode(), "fleets.csv": "\n".join(rows).encode()}
