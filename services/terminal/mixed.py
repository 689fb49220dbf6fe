"""A mixed fishery: its table as it was read, and a projection by stock and by fleet."""

from collections.abc import Callable

from rich.console import Group
from rich.table import Table

from models.basics.figures import exact, money, number, percent
from models.basics.months import FULL_NAMES
from models.economics.profit import VALUED_YEARS
from models.fishery import Units

from ..results.records import Record
from .console import plain_console, print_result, table_of

_WEIGHTS = {"quota": "Quota", "catch": "Catch", "uncaught": "Uncaught", "over_quota": "Over quota"}


def cell(value: float | None, show: Callable[[float], str] = number) -> str:
    return "" if value is None else show(value)


def columns_table(columns: dict[str, list[str]], title: str) -> Table:
    """A column that has nothing in it is left out."""
    shown = {heading: cells for heading, cells in columns.items() if any(cells)}
    table = table_of(*shown)
    table.title, table.title_justify, table.title_style = title, "left", "none"
    table.min_width = len(title)
    for row in zip(*shown.values(), strict=True):
        table.add_row(*row)
    return table


def _in_unit(units: Record, kind: str) -> str:
    return "" if units[kind] == getattr(Units(), kind) else f", {units[kind]}"


def show_fleets(record: Record) -> None:
    console, units, years = plain_console(), record["units"], record["years"]
    catch, effort = _in_unit(units, "catch"), _in_unit(units, "effort")

    def last(key: str) -> list[str]:
        return [cell(each[-1], lambda x: number(x, 7)) for each in record[key].values()]

    stocks = {
        "Stock": record["stocks"],
        "Years caught": [str(sum(map(bool, e))) for e in record["catch_by_species"].values()],
        f"Catch{catch}": last("catch_by_species"),
        f"Landed{catch}": last("landings_by_species"),
        "Survey": last("index_by_species"),
        f"Quota for {years[-1] + 1}": [
            cell(each, lambda x: number(x, 7)) for each in record["quota_by_species"].values()
        ],
    }
    fleets = {
        "Fleet": record["fleets"],
        f"Catch{catch}": last("catch_by_fleet"),
        f"Effort{effort}": last("effort_by_fleet"),
    }
    console.print(
        columns_table(stocks, f"Stocks in {years[-1]}"),
        columns_table(fleets, f"Fleets in {years[-1]}"),
    )
    for note in record["notes"]:
        console.print(f"Note: {note}")


def _stocks(record: Record) -> Table:
    names, (first, *_), last = [*record["catch_by_species"]], record["years"], record["years"][-1]

    def middle(key: str, stock: str, year: int) -> float | None:
        band = record[f"{key}_by_species"][stock]
        return band["median"][year] if band else None

    def weight(key: str, stock: str) -> str:
        value, catch = middle(key, stock, 0), middle("catch", stock, 0) or 0
        if value is None or (key != "catch" and middle("quota", stock, 0) is None):
            return ""
        return f"{value:,.0f}" if catch >= 100 else number(value if value > 1e-6 * catch else 0)

    risks = record["p_below_limit_by_species"]
    columns = {"Stock": [f"{name} (held)" if name in record["held"] else name for name in names]}
    columns |= {heading: [weight(key, name) for name in names] for key, heading in _WEIGHTS.items()}
    columns[f"Of unfished\nin {last}"] = [cell(middle("depletion", n, -1), percent) for n in names]
    columns["Chance under\nits limit"] = [cell(risks[n] and risks[n][-1], percent) for n in names]
    return columns_table(columns, f"Stocks in {first}{_in_unit(record['units'], 'catch')}")


def _fleets(record: Record) -> Table:
    fleets, effort = record["first_year_by_fleet"], _in_unit(record["units"], "effort")
    columns = {
        "Fleet": [*fleets],
        f"Effort{effort}": [number(each["effort"], 4) for each in fleets.values()],
        "Of today's": [percent(e["effort"] / e["todays_effort"]) for e in fleets.values()],
        "Stopped by": [each["choke"] or "" for each in fleets.values()],
        "In": [FULL_NAMES.get(each["month"], "") for each in fleets.values()],
    }
    return columns_table(columns, f"Fleets in {record['years'][0]}")


def show_mixed_run(record: Record) -> None:
    levers, units, lines = record["levers"], record["units"], []
    if any(each["month"] for each in record["first_year_by_fleet"].values()):
        lines.append("The month is that in which a fleet would stop, at its usual pace.")
    if npv := record["npv"]:
        middle, low, high = (money(npv[k], units["currency"]) for k in ("median", "low", "high"))
        terms = f"over {VALUED_YEARS} years at {exact(levers['discount_percent'])}%"
        lines.append(
            f"Net present value {terms}: {middle} (80% range {low} to {high}), {units['money']}."
        )
    what = f"the middle of {levers['futures']:,} futures"
    if levers["uncertainty"] == "none":
        what = "the best estimate, with no uncertainty"
    print_result(record, what, Group(_stocks(record), _fleets(record)), *lines)
