"""A table with a row for each month or week, and perhaps for each zone and sector."""

import numpy as np

from models.basics.figures import number
from models.basics.tables import Columns
from models.errors import InputError
from models.fishery import Units
from models.levers import as_text
from models.unknown_catches import UNKNOWN

from .cells import File
from .columns import (
    in_unit_of,
    labelled_by,
    month_in,
    names_year,
    role_of,
    says,
    units_of,
    words_of,
)
from .numbers import says_unknown
from .plain import months_numbered, names_by_role, read_columns
from .table import csv_of

_UNLIKE = 100  # a usual catch rate this many times the saved one is in another unit
_LABELS = {"zone": "zone", "fleet": "sector"}


def holds(name: str) -> str:
    role, label = role_of(name), labelled_by(name)
    if role == "effort":
        return "other_effort" if "other" in words_of(name) else "effort"
    if role == "catch":
        return role
    if label == "month":
        return "" if says(name, "quarter") else "week" if says(name, "week") else "month"
    return "year" if names_year(name) else _LABELS.get(label, "")


def periods_in(file: File) -> tuple[Columns, Units, list[str]]:
    """Its columns under the names that the models read, its units, and notes."""
    table = read_columns(file)
    # A label that never changes, such as the country, divides nothing.
    roles = {n: holds(n) for n, c in table.items() if holds(n) != "sector" or len(set(c)) > 1}
    hint = " Zones and sectors go in rows, under a column called zone or sector."
    names = names_by_role(file, roles, hint)
    if not {"year", "catch", "effort"} <= set(names) or ("month" in names) == ("week" in names):
        raise InputError(
            f"{file.name} needs columns called year, month (or week), catch and "
            "effort. Name them so."
        )
    unused = [f"'{name}'" for name in table if name not in names.values()]
    catch = table[names["catch"]]
    table[names["catch"]] = tuple(UNKNOWN if says_unknown(str(c)) else c for c in catch)
    return (
        months_numbered({role: table[name] for role, name in names.items()}),
        units_of(names["catch"], names["effort"]),
        [f"Left out: {', '.join(unused)}."] * bool(unused),
    )


def as_csv(table: Columns) -> bytes:
    rows = zip(*table.values(), strict=True)
    return csv_of([list(table), *(["" if c is None else as_text(c) for c in row] for row in rows)])


def _in_saved_unit(given: Columns, stated: Units, kept: Units) -> tuple[Columns, list[str]]:
    """With its catches converted, if both units are known weights."""
    scale = in_unit_of(*(_unit_named("catch", each.catch) for each in (stated, kept)))
    if scale is None or scale == 1:
        return given, []
    catch = [float(f"{c * scale:.12g}") if isinstance(c, float) else c for c in given["catch"]]
    note = f"Its catch is converted from {stated.catch} to {kept.catch}, as the saved table has it."
    return {**given, "catch": catch}, [note]


def _check_alike(saved: Columns, given: Columns, stated: Units, kept: Units) -> None:
    """Rows in another unit must not be laid among the saved ones."""
    for role in ("catch", "effort"):
        scale_between(role, stated, kept)
    now, before = map(_usual_rate, (given, saved))
    if now and before and not 1 / _UNLIKE < now / before < _UNLIKE:
        raise InputError(
            f"Its usual catch rate is {number(now)}, and the saved table's is {number(before)}, so "
            "a unit must differ. Put each in its column's name, as in Catch (kg), or convert it."
        )


def scale_between(role: str, stated: Units, kept: Units) -> float:
    """What turns a table's `catch` or `effort` into the fishery's unit, if anything can."""
    new, old = (getattr(units, role) for units in (stated, kept))
    if (scale := in_unit_of(_unit_named(role, new), _unit_named(role, old))) is None:
        raise InputError(f"Its {role} is in {new}, and the fishery's is in {old}. Convert it.")
    return scale


def _unit_named(role: str, typed: str) -> str | None:
    """`t` for `tonnes`, as a column's name would give it. None for a unit that is not known."""
    unit: str = getattr(units_of(typed, typed), role)
    return None if unit == getattr(Units(), role) else unit


def _usual_rate(table: Columns) -> float:
    pairs = zip(table["catch"], table["effort"], strict=True)
    rates = [c / e for c, e in pairs if isinstance(c, float) and isinstance(e, float) and c * e > 0]
    return float(np.median(rates)) if rates else 0


def with_later_rows(
    saved: Columns, given: Columns, stated: Units, kept: Units
) -> tuple[Columns, list[str]]:
    """A table that holds only recent years is laid over the saved one. Any other replaces it.

    `stated` are its own units, and `kept` the saved ones.
    """
    given, converted = _in_saved_unit(given, stated, kept)
    years = [year for year in given["year"] if isinstance(year, float)]
    if not years or min(years) <= min(float(year or 0) for year in saved["year"]):
        return given, ["It replaces the saved table.", *converted]
    if given.keys() != saved.keys():
        raise InputError(
            f"The saved table has the columns {', '.join(saved)}, and this one has "
            f"{', '.join(given)}. Give the same ones, or give every year."
        )
    _check_alike(saved, given, stated, kept)

    def rows(table: Columns) -> dict[tuple[str, ...], int]:
        keys = (map(_key, table[n]) for n in saved if n not in ("catch", "effort", "other_effort"))
        return {key: at for at, key in enumerate(zip(*keys, strict=True))}

    newer = rows(given)
    older = [at for key, at in rows(saved).items() if key not in newer]
    note = f"It starts in {min(years):.0f}, so it is laid over the saved rows."
    joined = {name: [*(saved[name][at] for at in older), *given[name]] for name in saved}
    return joined, [note, *converted]


def _key(cell: float | str | None) -> str:
    text = as_text(cell or "").casefold()
    return str(month_in(text) or text)
