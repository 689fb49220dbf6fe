"""The table of catch options."""

from collections.abc import Callable
from typing import Any

from models.basics.figures import in_full, number, percent, signed_percent, untied

from ..results.records import Record, yardstick_in
from .console import print_result, table_of


def _f(value: float) -> str:
    return number(untied(value), 3)


def show_options(record: Record) -> None:
    units, told, rows = record["units"], yardstick_in(record), record["options"]
    columns: dict[str, tuple[str, Callable[[Any], str]]] = {"catch": ("Catch", in_full)}
    if any(row["discards"] for row in rows):
        columns |= {"landings": ("Landed", in_full), "discards": ("Discards", in_full)}
    if record["limit_on"] == "effort":
        columns["limit"] = ("Effort", in_full)
    columns |= {
        "f": ("F", _f),
        "biomass": (f"Stock in {record['year'] + 1}", in_full),
        "biomass_change_percent": ("Stock change", signed_percent),
        "catch_change_percent": ("Catch change", signed_percent),
        "p_below_limit": (f"Under {told.limit.name}", percent),
    }
    table = table_of("Basis", *(heading for heading, _ in columns.values()))
    for row in rows:
        cells = ("" if row[key] is None else show(row[key]) for key, (_, show) in columns.items())
        table.add_row(row["label"], *cells)
    lines = [f"{row['label']}: cannot be reached. {row['note']}" for row in rows if row["note"]]
    lines += [
        f"{each['year']} is assumed to have a catch of {in_full(each['catch'])} {units['catch']}, "
        f"at an F of {_f(each['f'])}."
        for each in record["interim"]
    ]
    lines.append(
        f"Catches are in {units['catch']}. The stock, {record['biomass_is']}, is in "
        f"{units['biomass']}. Figures are the best estimate's."
    )
    print_result(record, f"options for {record['year']}", table, *lines)
