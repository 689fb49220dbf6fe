"""The Excel workbook: every number, unrounded."""

import io
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import xlsxwriter

from models.evaluation.briefing import Briefing

from ..results.records import Record, measures_in, on_record, unit_in

_EDGES = ("median", "low", "high")
_PATTERNS = {"share": "0.0%", "chance": "0.0%", "amount": "#,##0.0", "number": "#,##0.000"}
_EDGE_NAMES = ("Middle future", "Low (10%)", "High (90%)")
_KEY = "Name in scripts"
_TOTALS = {
    "catch": "Catch, {catch} a year",
    "landings": "Landings, {catch} a year",
    "effort": "Effort, {effort} a year",
    "share_of_todays_trips": "Trips, as a share of today's",
    "trips": "Trips a year",
    "kept_per_trip": "Animals kept a trip",
    "profit": "Profit, {currency} a year",
    "npv": "Long-run value (NPV), {currency}",
    "p_closure": "Share of years closed early",
}
_OF_A_STOCK = {
    "quota": "Quota, {catch}",
    "catch": "Catch, {catch}",
    "over_quota": "Catch over quota, {catch}",
    "uncaught": "Quota left uncaught, {catch}",
    "uncaught_value": "Value of the quota left uncaught",
    "depletion": "Stock level, as a share of unfished",
    "p_below_limit": "Chance of being under its limit",
}
_OF_A_LEVEL = ("biomass", "depletion", "p_below_limit", "p_above_target", "p_above_last_year")


def workbook(briefing: Briefing, runs: Sequence[Record]) -> bytes:
    saved = io.BytesIO()
    # Text stays text, whatever it begins with.
    book = xlsxwriter.Workbook(saved, {"strings_to_formulas": False, "strings_to_urls": False})
    named = list(zip(briefing.names, runs, strict=True))
    about = [
        ("About", briefing.subtitle),
        *[("The question", briefing.question)] * bool(briefing.question),
        *[("The group recommends", briefing.recommendation)] * bool(briefing.recommendation),
        ("Result", briefing.headline),
        ("Verdict", " ".join([briefing.verdict, *briefing.trust])),
        *(("Note", point) for point in (*briefing.points, *briefing.contests, *briefing.caveats)),
        *zip(briefing.names, briefing.descriptions, strict=True),
        *((each.name, each.description) for each in briefing.baselines),
        *([("The stress test", briefing.stress_key)] if briefing.stress else []),
        ("Source", briefing.credit),
        ("Made by", briefing.made_by),
        ("To get the same numbers", briefing.link),
    ]
    _sheet(book, "Summary", [briefing.title, ""], about, (42, 110))
    table = [
        [rows[0].label, *(figure for row in rows for figure in _finite(row.values, row.texts))]
        for rows in zip(briefing.table, *(each.table for each in briefing.baselines), strict=True)
    ]
    heading = ["Middle future, or chance", *briefing.names]
    heading += [each.name for each in briefing.baselines]
    sheet = _sheet(book, "Decision table", heading, table, (34, 18))
    for place, row in enumerate(briefing.table, start=1):
        look = book.add_format({"num_format": _PATTERNS.get(row.kind, "#,##0"), "align": "right"})
        sheet.write_row(place, 1, table[place - 1][1:], look)
    if briefing.stocks:
        _each_stock(book, named)
    if briefing.has_levels:
        _hard_years(book, briefing)
        _stress_test(book, briefing)
    heading = ["Option", "Figure", "Unit", "Year", *_EDGE_NAMES, _KEY]
    _sheet(book, "By year", heading, _by_year(named, briefing), (34, 30, 18, 14))
    heading = ["Option", "Where", "Figure", *_EDGE_NAMES]
    _sheet(book, "Totals", heading, _totals(named, briefing), (34, 24, 30, 18))
    by_month = (
        (name, briefing.regions[region], month.title(), chance)
        for name, run in named
        for region, months in run["p_closed_by_month"].items()
        for month, chance in months.items()
    )
    if runs[0]["managed_by"] == "effort" and not (briefing.stocks and briefing.sectors):
        _sheet(book, "Closures", ["Option", "Region", "Month", "Chance closed"], by_month, (34, 14))
    _sheet(book, "Levers", ["Lever", *briefing.names, "Unit", _KEY], briefing.levers, (34, 24))
    heading = ["Input, for option A", "Value", "Basis"]
    _sheet(book, "Assumptions", heading, briefing.inputs, (34, 64, 14))
    _sheet(book, "Checks", ["Result", "Check"], briefing.checks, (12, 120))
    book.close()
    return saved.getvalue()


def _each_stock(book: Any, named: list[tuple[str, Record]]) -> None:
    def by_year(run: Record) -> Iterator[Sequence[Any]]:
        for key, label in _OF_A_STOCK.items():
            for stock, figures in run[f"{key}_by_species"].items():
                if figures:
                    edges = [figures[e] for e in _EDGES] if isinstance(figures, dict) else [figures]
                    for row in zip(run["years"], *edges, strict=True):
                        yield (stock, label.format(**run["units"]), *row)

    rows = ((name, *row) for name, run in named for row in by_year(run))
    heading = ["Option", "Stock", "Figure", "Year", *_EDGE_NAMES]
    _sheet(book, "Each stock", heading, rows, (34, 20, 34, 14))
    stops = (
        (name, fleet, own["todays_effort"], own["effort"], own["choke"], own["month"])
        for name, run in named
        for fleet, own in run["first_year_by_fleet"].items()
    )
    heading = ["Option", "Fleet", "Usual effort", "First year's effort", "Choke", "Month it stops"]
    _sheet(book, "Who stops", heading, stops, (34, 24, 18))


def _hard_years(book: Any, briefing: Briefing) -> None:
    """As the paper has them, and then the yearly figures that they come from."""
    rows = [(label, *cells) for label, cells in briefing.years]
    _sheet(book, "Hard years", [briefing.years_key, *briefing.names], rows, (50, 24))
    years = (
        (name, int(year), own, usual, own - usual)
        for name, course in zip(briefing.names, briefing.pay, strict=True)
        if course
        for year, own, usual in zip(course.years, course.own, course.usual, strict=True)
    )
    heading = ["Option", "Year", briefing.pay_label, "Under the status quo", "Difference"]
    _sheet(book, "Hard years, by year", heading, years, (34, 8, 22))


def _stress_test(book: Any, briefing: Briefing) -> None:
    rows = [
        (each.world, each.option, each.weight, each.risk, "Yes" if each.passes else "No", each.aim)
        for each in briefing.trials
    ]
    risk = f"Chance of being under {briefing.limit}, in the riskiest year that counts"
    heading = ["Stress test", "Option", "Weight", risk, "Passes", briefing.aim_label]
    _sheet(book, "Stress test", heading, rows, (40, 34, 10, 30, 10, 22))


def _sheet(
    book: Any,
    title: str,
    headings: Sequence[str],
    rows: Iterable[Sequence[Any]],
    widths: Sequence[int],
) -> Any:
    """The last width serves for the rest of the columns."""
    sheet, usual = book.add_worksheet(title), {"text_wrap": True, "valign": "top"}
    for column in range(len(headings)):
        width = widths[min(column, len(widths) - 1)]
        sheet.set_column(column, column, width, book.add_format(usual))
    bold = book.add_format({**usual, "bold": True, "bottom": 1})
    for place, row in enumerate([headings, *rows]):
        for column, cell in enumerate(row):
            write = sheet.write_string if isinstance(cell, str) else sheet.write
            write(place, column, cell, None if place else bold)
    sheet.freeze_panes(1, 1)
    return sheet


def _finite(values: list[float], texts: list[str]) -> list[float | str]:
    return [v if math.isfinite(v) else text for v, text in zip(values, texts, strict=True)]


def _by_year(named: list[tuple[str, Record]], briefing: Briefing) -> Iterator[Sequence[Any]]:
    told = briefing.yardstick
    labels = {"p_below_limit": f"Under {briefing.limit}"}
    if told.own:
        labels |= {"biomass": told.title, "depletion": told.title}
    for name, run in named:
        for measure, edges in measures_in(run):
            label = labels.get(measure.key, measure.label)
            if measure.key in _OF_A_LEVEL and not briefing.has_levels:
                continue
            if on_record(run, measure) and not (measure.key == "depletion" and told.in_amounts):
                blanks = [None] * (len(_EDGES) - len(edges))  # a chance has no range
                for row in zip(run["years"], *edges.values(), strict=True):
                    yield (name, label, unit_in(run, measure), *row, *blanks, measure.key)


def _totals(named: list[tuple[str, Record]], briefing: Briefing) -> Iterator[Sequence[Any]]:
    for name, run in named:
        whole = {"catch": run["mean_catch"], "profit": run["mean_profit"], "npv": run["npv"]}
        if not briefing.has_levels:
            del whole["npv"]
        parts = [("Whole fishery", whole), *run["by_group"].items()]
        if len(run["by_region"]) > 1:
            parts += [(briefing.regions[key], own) for key, own in run["by_region"].items()]
        parts += [(briefing.sectors[key], own) for key, own in run["by_sector"].items()]
        for where, figures in parts:
            for key, value in figures.items():
                if value is not None:
                    edges = [value[edge] for edge in _EDGES] if isinstance(value, dict) else [value]
                    yield (name, where, _TOTALS[key].format(**run["units"]), *edges)
