"""A table with a row for each month or week, and perhaps for each zone and sector."""

from models.basics.tables import Columns
from models.errors import InputError
from models.fishery import Units
from models.levers import as_text

from .cells import File
from .columns import labelled_by, month_in, names_year, role_of, says, units_of, words_of
from .plain import names_by_role, read_columns
from .table import csv_of

_LABELS = {"zone": "zone", "fleet": "sector"}


def _holds(name: str) -> str:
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
    roles = {n: _holds(n) for n, c in table.items() if _holds(n) != "sector" or len(set(c)) > 1}
    hint = " Zones and sectors go in rows, under a column called zone or sector."
    names = names_by_role(file, roles, hint)
    if not {"year", "catch", "effort"} <= set(names) or ("month" in names) == ("week" in names):
        raise InputError(
            f"{file.name} needs columns called year, month (or week), catch and "
            "effort. Name them so."
        )
    unused = [f"'{name}'" for name in table if name not in names.values()]
    return (
        {role: table[name] for role, name in names.items()},
        units_of(names["catch"], names["effort"]),
        [f"Left out: {', '.join(unused)}."] * bool(unused),
    )


def as_csv(table: Columns) -> bytes:
    rows = zip(*table.values(), strict=True)
    return csv_of([list(table), *(["" if c is None else as_text(c) for c in row] for row in rows)])


def with_later_rows(saved: Columns, given: Columns) -> tuple[Columns, list[str]]:
    """A table that holds only recent years is laid over the saved one. Any other replaces it."""
    years = [year for year in given["year"] if isinstance(year, float)]
    if not years or min(years) <= min(float(year or 0) for year in saved["year"]):
        return given, ["It replaces the saved table."]
    if given.keys() != saved.keys():
        raise InputError(
            f"The saved table has the columns {', '.join(saved)}, and this one has "
            f"{', '.join(given)}. Give the same ones, or give every year."
        )

    def rows(table: Columns) -> dict[tuple[str, ...], int]:
        keys = (map(_key, table[n]) for n in saved if n not in ("catch", "effort", "other_effort"))
        return {key: at for at, key in enumerate(zip(*keys, strict=True))}

    newer = rows(given)
    kept = [at for key, at in rows(saved).items() if key not in newer]
    note = f"It starts in {min(years):.0f}, so it is laid over the saved rows."
    return {name: [*(saved[name][at] for at in kept), *given[name]] for name in saved}, [note]


def _key(cell: float | str | None) -> str:
    text = as_text(cell or "").casefold()
    return str(month_in(text) or text)
