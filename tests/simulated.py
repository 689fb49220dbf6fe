"""Simulated stocks with known truth, from the model's equation written out plainly."""

import io
import math
import os
import tempfile
from contextlib import contextmanager
from unittest import mock

import numpy as np
import openpyxl

from models import History
from services.storage import store


def surplus(biomass, r, k, p):
    return r * biomass * (math.log(k / biomass) if p == 0 else (1 - (biomass / k) ** p) / p)


def simulated_history(r=0.4, k=1000.0, start=1.0, p=1.0, q=None, sigma=0.0, years=30, seed=0):
    """Fished down and let recover. `q` is a function of the year, counted from 0."""
    rates = r / (1 + p) * np.interp(range(years), [0, years * 0.55, years], [0.1, 1.6, 0.4])
    biomass, catches, index = start * k, [], []
    noise = np.exp(sigma * np.random.default_rng(seed).standard_normal(years))
    for year, rate in enumerate(rates):
        catches.append(rate * biomass)
        index.append((q(year) if q else 0.002) * biomass * noise[year])
        biomass += surplus(biomass, r, k, p) - catches[-1]
    return History(np.arange(1980, 1980 + years), catches, None, {"cpue": index})


def workbook(**sheets):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(saved)
    return saved.getvalue()


def simulated_rows(sigma=0.08, **truth):
    """Year, catch and effort, to the precision that a logbook summary would have."""
    history = simulated_history(sigma=sigma, **truth)
    rows = zip(history.years.tolist(), history.catch, history.indices["cpue"], strict=True)
    return [[year, round(float(c), 1), round(20 * float(c / cpue))] for year, c, cpue in rows]


def simulated_csv(rows=None):
    lines = (",".join(map(str, row)) for row in rows or simulated_rows())
    return "\n".join(["Year,Catch (t),Days", *lines]).encode()


BEDS = {"North bed": 0.5, "Middle bed": 0.3, "South bed": 0.2}


def beds_rows():
    """The same stock on three beds. Anglers take a fifth of the catch, and keep no logbooks."""
    rows = [
        [year, bed, sector, round(catch * share * taken, 2), days and round(effort * share)]
        for year, catch, effort in simulated_rows()
        for bed, share in BEDS.items()
        for sector, taken, days in (("Commercial", 0.8, True), ("Recreational", 0.2, None))
    ]
    return [["Year", "Bed", "Sector", "Catch (t)", "Days"], *rows]


def beds_map(names=tuple(BEDS)):
    """GeoJSON of one square for each, from north to south."""

    def shape(at, name):
        ring = [[150 + east, -20 - at - south] for east, south in ((0, 0), (1, 0), (1, 1), (0, 1))]
        geometry = {"type": "Polygon", "coordinates": [[*ring, ring[0]]]}
        return {"type": "Feature", "properties": {"NAME": name.upper()}, "geometry": geometry}

    return {"type": "FeatureCollection", "features": [shape(*each) for each in enumerate(names)]}


def quota_csv(next_tac=70, header="Year,Catch (t),Survey,TAC (t)"):
    """No effort. The TAC begins in the tenth year, and is known for the year after the last."""
    rows = simulated_rows()
    lines = [
        f"{year},{catch},{100 * catch / days:.3f},{round(catch + 5, -1) if at >= 10 else ''}"
        for at, (year, catch, days) in enumerate(rows)
    ]
    return "\n".join([header, *lines, f"{rows[-1][0] + 1},,,{next_tac}"]).encode()


@contextmanager
def saved_quota_fishery():
    """Its id, and the environment in which a server finds it. It has the default fit."""
    settings = b"""name = "Simulated ling"
managed_by = "catch"
history.file = "annual.csv"
model.kind = "state-space"
units = { catch = "t", weight = "t" }
costs = { year = 2009, price = 4000, cost_per_catch = 2500 }"""
    with tempfile.TemporaryDirectory() as folder, mock.patch.dict(os.environ, TRYNET_DATA=folder):
        files = {"fishery.toml": settings, "annual.csv": quota_csv(next_tac=60)}
        yield store.create(files), {"TRYNET_DATA": folder}
