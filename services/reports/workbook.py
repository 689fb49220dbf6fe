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
        ("Source", briefing.credit),
        ("Made by", briefing.made_by),
        ("To get the same numbers", briefing.link),
    ]
    _sheet(book, "Summary", [briefing.title, ""], about, (42, 110))
    table = [[row.label, *_finite(row.values, row.texts)] for row in briefing.table]
    heading = ["Middle future, or chance", *briefing.names]
    sheet = _sheet(book, "Decision table", heading, table, (34, 18))
    for place, row in enumerate(briefing.table, start=1):
        look = book.add_format({"num_format": _PATTERNS.get(row.kind, "#,##0"), "align": "right"})
        sheet.write_row(place, 1, table[place - 1][1:], look)
    heading = ["Option", "Figure", "Unit", "Year", *_EDGE_NAMES]
    _sheet(book, "By year", heading, _by_year(named), (34, 20, 18, 14))
    _sheet(book, "Totals", ["Option", "Where", "Figure", *_EDGE_NAMES], _totals(named), (34, 18))
    by_month = (
        (name, region, month, chance)
        for name, run in named
        for region, months in run["p_closed_by_month"].items()
        for month, chance in months.items()
    )
    if runs[0]["managed_by"] == "effort":
        _sheet(book, "Closures", ["Option", "Region", "Month", "Chance closed"], by_month, (34, 14))
    levers = [(lever, *(run["levers"][lever] for run in runs)) for lever in runs[0]["levers"]]
    _sheet(book, "Levers", ["Lever", *briefing.names], levers, (26, 18))
    heading = ["Input, for option A", "Value", "Basis"]
    _sheet(book, "Assumptions", heading, briefing.inputs, (34, 64, 14))
    _sheet(book, "Checks", ["Result", "Check"], briefing.checks, (12, 120))
    book.close()
    return saved.getvalue()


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


def _by_year(named: list[tuple[str, Record]]) -> Iterator[Sequence[Any]]:
    for name, run in named:
        for measure, edges in measures_in(run):
            if on_record(run, measure):
                for row in zip(run["years"], *edges.values(), strict=True):
                    yield (name, measure.key, unit_in(run, measure), *row)


def _totals(named: list[tuple[str, Record]]) -> Iterator[Sequence[Any]]:
    for name, run in named:
        whole = {key: run[key] for key in ("mean_catch", "mean_profit", "npv")}
        regions = run["by_region"] if len(run["by_region"]) > 1 else {}
        parts = [*run["by_group"].items(), *regions.items(), *run["by_sector"].items()]
        for where, figures in [("Whole fishery", whole), *parts]:
            for key, value in figures.items():
                if value is not None:
                    edges = [value[edge] for edge in _EDGES] if isinstance(value, dict) else [value]
                    yield (name, where, key, *edges)
