"""The form for several stocks that fleets catch together."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from dash import html
from dash.development.base_component import Component

from models.basics.figures import number, percent
from models.fishery import Fishery, Stock, Units
from models.fleet_record import FleetRecord
from models.scenario import Scenario
from models.stocks import StockFacts

from ..charts import plotting
from ..layout import provenance
from ..layout.markup import (
    attributes,
    button,
    card,
    download,
    figures_table,
    fold,
    link,
    slot,
    table,
)
from ..stock.stock_panels import Panels
from ..words import sentences
from .data_form import Values, choice_field, drop_zone, number_field, text_field

_MOST_KEYED = 10


def to_mixed(text: str) -> Component:
    """assets/uploads.js takes the files along."""
    return link(text, "/data?from=stocks", "button chief", **attributes(data_carry="stocks"))


def table_card(editing: bool) -> Component:
    about: list[Any] = [
        "A row for each year, stock and fleet, with its catch and the fleet's effort. It may also "
        "have landings or discards, the quota, the price and a survey. One year's table will do, "
        "for next year's chokes. ",
        download("Download a simulated example.", "simulated-fleets.csv"),
    ]
    if editing:
        about = ["Give the new year's rows alone, or the whole table again."]
    example = html.Div(button("Try the simulated example", data_example="stocks"))
    return card(
        "Add a year, if you wish" if editing else "Give your table",
        html.P(about),
        drop_zone("stocks"),
        None if editing else example,
        html.Div(className="stack", **slot("reading")),
        html.Div(className="panels", **slot("record-charts")),
    )


def in_words(record: FleetRecord) -> str:
    def counted(count: int, kind: str) -> str:
        return f"1 {kind}" if count == 1 else f"{count} {kind}s"

    first, last = record.years[0], record.years[-1]
    span = f"in {last}" if first == last else f"from {first} to {last}"
    return (
        f"{counted(len(record.stocks), 'stock')} and {counted(len(record.fleets), 'fleet')}, {span}"
    )


def record_charts(record: FleetRecord, units: Units) -> Panels:
    """One year has nothing to draw."""
    panels, years = Panels(), record.years
    if len(years) < 2:
        return panels
    for key, heading, names, values in (
        (
            "catch",
            ("Catch of each stock", units.catch, "Catch"),
            record.stocks,
            record.catch.sum(axis=2),
        ),
        ("effort", ("Effort of each fleet", units.effort, "Effort"), record.fleets, record.effort),
    ):
        traces = [
            plotting.line(years, values[:, at], name, plotting.series_style(at)[0], number, width=2)
            for at, name in enumerate(names)
        ]
        axes = {
            "xaxis": plotting.year_axis(int(years[0]), int(years[-1])),
            "yaxis": plotting.from_nil([*values.T], number),
        }
        panels.add(key, heading, plotting.figure(traces, len(traces) <= _MOST_KEYED, **axes))
    return panels


def stocks_table(fishery: Fishery) -> Component:
    """As the last year has them."""
    record, unit = fishery.fleets, fishery.units.catch
    assert record

    def row(at: int, stock: Stock) -> list[str]:
        source = "Fitted to this table" if stock.model else "None: it is held"
        if member := fishery.members.get(stock.id):
            source = f"A copy of {member.name}"
        quota = record.quotas[at] if stock.quota is None else stock.quota
        catch = number(record.catch[-1, at].sum(), 6)
        return [stock.name, source, catch, "" if np.isnan(quota) else number(quota, 6)]

    last = record.years[-1]
    headings = ["Stock", "Assessment", f"Catch in {last}, {unit}", f"Quota stated for {last + 1}"]
    return figures_table(headings, [row(*each) for each in enumerate(fishery.stocks)])


def levels_table(before: Sequence[StockFacts], now: Sequence[StockFacts]) -> Component:
    """Of two versions of one fishery."""
    levels = [
        {each.name: "Held" if each.is_held else percent(each.level) for each in stocks}
        for stocks in (before, now)
    ]
    rows = [[name, *(own.get(name, "") for own in levels)] for name in levels[1] | levels[0]]
    return table(["Stock level", "Before", "Now"], rows)


def _row(name: str, about: str, boxes: list[Component]) -> Component:
    title = html.Div([html.B(name), html.Small(about)])
    return html.Div(
        [title, *boxes], className="member", role="group", **attributes(aria_label=name)
    )


def _amount(value: float, unit: str) -> str:
    return f"{number(value, 4)} {'' if unit.endswith(' units') else unit}".strip()


def stock_rows(
    record: FleetRecord,
    units: Units,
    keys: Mapping[str, str],
    sources: Mapping[str, Mapping[str, str]],
    values: Values,
) -> list[Component]:
    """`keys` begin the paths of each stock's fields, and `sources` are its choices."""

    def row(at: int, name: str, key: str) -> Component:
        def box(part: str, label: list[Any], listed: float) -> Component:
            hint = "None" if np.isnan(listed) else f"{number(listed, 6)}, from the table"
            return number_field(f"{key}.{part}", "later", values, label, placeholder=hint)

        quota, price = f"Quota for {record.years[-1] + 1}", "Price"
        boxes = [
            choice_field(f"{key}.source", "fit", values, "Assessment", sources[name]),
            box("quota", [quota, html.Span(**slot("in-catch"))], record.quotas[at]),
            box("price", [price, html.Span(**slot("per-catch"))], record.prices[at].mean()),
        ]
        catch = _amount(record.catch[-1, at].sum(), units.catch)
        return _row(name, f"{catch} caught in {record.years[-1]}", boxes)

    return [row(at, *pair) for at, pair in enumerate(keys.items())]


def fleet_rows(
    record: FleetRecord, units: Units, keys: Mapping[str, str], values: Values
) -> list[Component]:
    def row(name: str, key: str) -> Component:
        labels = {
            "boats": "Boats",
            "other_per_day": ["Running costs", html.Span(**slot("per-effort"))],
            "fixed_per_boat": "Fixed costs, a boat a year",
        }
        boxes = [number_field(f"{key}.{p}", "later", values, text) for p, text in labels.items()]
        effort = _amount(record.effort[-1, record.fleets.index(name)], units.effort)
        return _row(name, f"Effort of {effort} in {record.years[-1]}", boxes)

    return [row(*pair) for pair in keys.items()]


def stocks_card(values: Values, rows: list[Component]) -> Component:
    units = [
        text_field("units.catch", "fit", values, "Unit of catch", placeholder="such as t or kg"),
        text_field("units.effort", "fit", values, "Unit of effort", placeholder="such as days"),
    ]
    about = (
        "Fit each stock to this table, take a copy of a fishery that is here already, or hold it "
        "at today's abundance. A quota counts discards, and a stock with none stops no fleet."
    )
    fit = html.Div(
        html.Button("Fit the stocks", id="fit", className="button chief"),
        className="tools until-fit",
    )
    return card(
        "The stocks",
        html.P(about),
        html.Div(units, className="fields"),
        html.Div(rows, id="stock-rows"),
        fit,
        html.Div(className="stack", **slot("fit-result")),
        class_name="needs-table",
    )


def fleets_card(values: Values, rows: list[Component]) -> Component:
    money = [
        text_field("costs.currency", "later", values, "Currency", placeholder="$"),
        number_field("costs.year", "later", values, "Year of the prices", placeholder="The last"),
        number_field(
            "levers.crew_share_percent", "later", values, "Crew share, %", placeholder="0"
        ),
    ]
    about = "For profit, give every fleet's boats and running costs, and every stock's price."
    contents = [html.P(about), html.Div(rows, id="fleet-rows"), html.Div(money, className="fields")]
    return card(
        "The fleets", fold("Boats and costs (optional)", *contents), class_name="needs-table"
    )


def verdicts(
    stocks: Sequence[StockFacts], aims: Mapping[str, Scenario], unfitted: Mapping[str, str]
) -> Component:
    """`aims` are the scenarios of those that are assessed, by name."""

    def verdict(stock: StockFacts) -> Component:
        checks = None
        if status := stock.status:
            outcome = (
                "failure" if not status.reliable else "pass" if status.is_borne_out else "warning"
            )
            title = sentences.verdict(status)
            said = sentences.status_sentence(status, aims[stock.name], True)
            if raised := [each for each in status.findings if each.verdict != "pass"]:
                checks = fold("What the checks found", provenance.checklist(raised))
        else:
            outcome, title = "warning", "Held at today's abundance"
            said = "Nothing will say what a catch does to it."
            if stock.name in unfitted:
                said = f"It cannot be fitted. {unfitted[stock.name]}"
        heading = html.H3(
            f"{stock.name}: {title[0].lower()}{title[1:]}", className=f"verdict verdict-{outcome}"
        )
        return html.Div([heading, html.P(said), checks])

    if not aims and not unfitted:
        return html.P(
            "Every stock is held at today's abundance. So you will see next year's catches and "
            "chokes, and nothing of what they do to the stocks."
        )
    return html.Div([verdict(each) for each in stocks], className="stack stock-verdicts")
