"""A simulated quota fishery: a Schaefer stock, with a survey that has no error.

The hockey stick takes r (1 − 0.48) of a stock that is over 35% of unfished. That is 196.2 t in
2026 and, once 590 t has been caught, 165.1 t in 2027.
"""

import numpy as np
from scipy.optimize import brentq

from services.reading import File, ReadOptions, gather
from services.sources.drafts import Draft

R, K = 0.149, 5064.0
RATE = R * (1 - 0.48)
IN_2026 = 196.2 / RATE


def after(stock, catch):
    return stock + R * stock * (1 - stock / K) - catch


def _history(scale):
    stock, rows = K, []
    for year in range(1996, 2026):
        catch = scale * stock * np.interp(year, [1996, 2010, 2025], [0.2, 1.5, 0.4])
        rows.append((year, catch, stock))
        stock = after(stock, catch)
    return rows, stock


def table(with_tacs=True, next_tac=""):
    """The TAC has been 250 t since 2020."""
    rows, _ = _history(brentq(lambda scale: _history(scale)[1] - IN_2026, 0.01, 0.3))
    lines = [f"{y},{c:.4f},{b / 10:.5f},{250 if y >= 2020 else ''}" for y, c, b in rows]
    lines = ["Year,Catch (t),Survey,TAC (t)", *lines]
    if next_tac:
        lines.append(f"2026,,,{next_tac}")
    return "\n".join(e if with_tacs else e.rpartition(",")[0] for e in lines).encode()


def saved(**columns):
    found = gather([File("ling.csv", table(**columns))], ReadOptions())
    fields = {"name": "Simulated ling", "units.catch": "t", "managed_by": "catch"}
    return Draft(found, fields | {"model.creep": "none"}).save()


def add_year(fishery_id, year, catch, stock, tac="", **fields):
    draft = Draft.of_saved(fishery_id)
    row = [str(year), f"{catch:.6f}", f"{stock / 10:.5f}", str(tac)]
    draft.table.rows = [e for e in draft.table.rows if e[0] != row[0]]
    draft.table.rows.append(row[: len(draft.table.columns) + 1])
    draft.fields |= fields
    return draft.save()
