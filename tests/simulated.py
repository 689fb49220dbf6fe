"""Simulated stocks with known truth, from the model's equation written out plainly."""

import io
import math

import numpy as np
import openpyxl

from models import History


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
