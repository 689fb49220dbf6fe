"""Simulated results, laid out as other tools write theirs."""

import gzip
import struct

import numpy as np

from tests.simulated import simulated_history

# Schaefer, with r 0.4 and K 1,000 t, so MSY is 100 t. Two fifths of it are spawners.
HISTORY = simulated_history(q=lambda year: 1)
YEARS, CATCH, BIOMASS = HISTORY.years, HISTORY.catch, HISTORY.indices["cpue"]
SPAWNERS = 0.4 * BIOMASS


def integers(*values):
    return struct.pack(f">{len(values)}i", *values)


def _string(text):
    return integers(0x40009, len(text)) + text.encode()


def pairs(**named):
    tagged = (integers(0x402, 1) + _string(name) + value for name, value in named.items())
    return b"".join(tagged) + integers(254)


def _vector(kind, count, body, slots):
    return integers(kind | 0x200 * bool(slots), count) + body + (pairs(**slots) if slots else b"")


def texts(*values):
    return _vector(16, len(values), b"".join(_string(str(each)) for each in values), {})


def reals(values, *labels, **slots):
    values = np.asarray(values, ">f8")
    if labels:
        slots["dim"] = _vector(13, values.ndim, integers(*values.shape), {})
        slots["dimnames"] = _vector(19, len(labels), b"".join(texts(*x) for x in labels), {})
    return _vector(14, values.size, values.tobytes("F"), slots)


def listed(**members):
    return _vector(19, len(members), b"".join(members.values()), {"names": texts(*members)})


def saved(**objects):
    return gzip.compress(b"RDX2\nX\n" + integers(2, 0x30500, 0x20300) + pairs(**objects))


def jabba(draws=200, **settings):
    k = np.linspace(900, 1100, draws)
    series = BIOMASS[:, None, None] * np.array([[9, 1], [9, 0.8], [9, 1.25]])
    fit = {
        "refpts": listed(k=reals([1000, 0.1]), bmsy=reals([500, 0.1]), msy=reals([100, 0.05])),
        "timeseries": reals(series, YEARS, ["mu", "lci", "uci"], ["F", "B"]),
        "yr": reals(YEARS),
        "catch": reals(CATCH),
        "pars_posterior": listed(K=reals(k), r=reals(400 / k), sigma2=reals(0 * k + 0.0049)),
        "kobe": listed(stock=reals(2 * BIOMASS[-1] / k)),
    }
    kept = {name: fit[name] for name in list(fit)[: None if draws else 4]}
    return listed(**kept, settings=listed(**settings))


def flstock():
    """Two ages and two sexes, in numbers and kilograms, with its `stock` and `catch` in tonnes."""

    def quant(by_age, units=""):
        values = np.broadcast_to(np.reshape(by_age, (2, -1, 1)), (2, len(YEARS), 2))
        labels = ([1, 2], YEARS, "FM", ["all"], ["unique"], [1])
        return reals(values[..., None, None, None], *labels, units=texts(units))

    numbers = np.array([0.2, 0.8])[:, None] * BIOMASS * 1000 / 2
    slots = {
        "name": texts("Simulated"),
        "catch": quant([CATCH / 4] * 2, "t"),
        "catch.n": quant([CATCH * 250] * 2),
        "stock.n": quant(numbers),
        "mat": quant([0, 1]),
        "harvest": quant([np.log(2)] * 2, "f"),
        "m": quant([np.log(2)] * 2),
    }
    slots |= {name: quant([1, 1]) for name in ("catch.wt", "stock.wt")}
    slots |= {name: quant([0.5, 0.5]) for name in ("harvest.spwn", "m.spwn")}
    return integers(0x319) + pairs(**slots)


def flstock_of(by_age, units=None, ages=(1, 2, 3), years=range(2015, 2021), **others):
    """Each slot of `by_age` is laid out as (ages, years, sexes, iterations), or spreads to that."""
    shape = np.broadcast_shapes((len(ages), len(years), 1, 1), *map(np.shape, by_age.values()))

    def quant(name, values):
        whole = np.broadcast_to(values, (len(values) if name == "catch" else shape[0], *shape[1:]))
        rows = ["all"] if name == "catch" else ages
        labels = (rows, years, "FM"[: shape[2]], ["all"], ["unique"], range(1, shape[3] + 1))
        stated = (units or {}).get(name, "NA")
        return reals(whole[:, :, :, None, None], *labels, units=texts(stated))

    slots = {name: quant(name, np.asarray(values)) for name, values in by_age.items()}
    return integers(0x319) + pairs(name=texts("Simulated"), **slots, **others)


def table_at_age(last_year=2020, scale=1.0):
    """Five ages, in thousands and kilograms. Each year's numbers are the last's survivors."""
    ages, rows = np.arange(1, 6), [["year", "age", "numbers", "f", "m", "maturity", "weight"]]
    numbers = scale * 1000 * np.exp(-0.4 * (ages - 1))
    for year in range(2005, last_year + 1):
        f = np.array([0.25, 0.75, 1, 1, 1]) * (0.3 + 0.1 * np.sin(year))
        rows += [
            [year, age, round(count, 4), round(rate, 6), 0.2, min((age - 1) / 2, 1), age / 2]
            for age, count, rate in zip(ages.tolist(), numbers.tolist(), f.tolist(), strict=True)
        ]
        left = numbers * np.exp(-f - 0.2)
        numbers = np.array([scale * (1000 + 300 * np.cos(year)), *left[:3], left[3:].sum()])
    return rows


def ices(spawners=SPAWNERS, opening=""):
    rows = "".join(
        f"<Fish_Data><Year>{year}</Year><StockSize>{size}</StockSize><TBiomass>{total}</TBiomass>"
        f"<Landings>{0.75 * catch}</Landings><Discards>{0.25 * catch}</Discards></Fish_Data>"
        for year, size, total, catch in zip(YEARS, spawners, BIOMASS, CATCH, strict=True)
    )
    return f"<Assessment><FishStock>simulated</FishStock>{opening}{rows}</Assessment>".encode()


def synthesis():
    """As version 3.24 spells it, with two areas, two seasons and two fleets."""
    rows = [
        f"{area} {year} {era} {season} {total / 2} {size / 2 if season == 1 else '_'} "
        f"{catch / 8} 7 {catch / 8}"
        for area in (1, 2)
        for era, years in (("TIME", YEARS), ("FORE", YEARS[:2] + len(YEARS)))
        for year, total, size, catch in zip(years, BIOMASS, SPAWNERS, CATCH, strict=False)
        for season in (1, 2)
    ]
    derived = ["SPB_Virgin 400 9", "SSB_Unfished 400 9", "SSB_MSY 200 5", "TotYield_MSY 100 2"]
    names = "Area Yr Era Seas Bio_all SpawnBio dead(B):_1 dead(N):_1 dead(B):_2"
    lines = ["DERIVED_QUANTITIES", *derived, f"SPB_{YEARS[-1]} {SPAWNERS[-1]} {SPAWNERS[-1] / 10}"]
    return "\r\n".join([*lines, "TIME_SERIES", names, *rows, "", "SPR_series", ""]).encode()


FILES = {
    "jabba.rdata": saved(fit=jabba(), other=reals([1])),
    "no-draws.rdata": saved(fit=jabba(0)),
    "stock.RData": saved(stock=flstock()),
    "ices.xml": ices(),
    "Report.sso": synthesis(),
}
