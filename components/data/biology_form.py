"""The cards that take a fishery's lengths, its biology and its present rules on sizes."""

import json
from collections.abc import Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from models.analyses.life_history import LifeHistory
from models.basics.figures import number
from models.basics.months import FULL_NAMES
from models.history import years_listed
from models.length_samples import LengthSamples

from ..charts import plotting
from ..layout import provenance
from ..layout.markup import attributes, button, card, download, fold, link, slot, table
from ..stock.stock_panels import Panels
from .data_form import (
    Values,
    choice_field,
    drop_zone,
    field_id,
    number_field,
    plain_choice,
    text_field,
)

_MARKS = {"assumed": "Assumed", "published": "Published", "fitted": "Measured here"}
_UNITS = {"cm": "Centimetres", "mm": "Millimetres", "in": "Inches"}
_PAUSE_MS = 600
_MOST_CHOICES = 12


def address(fishery_id: str = "", with_lengths: bool = False) -> str:
    way = "lengths" if with_lengths or not fishery_id else "biology"
    return f"/data?from={way}&edit={fishery_id}" if fishery_id else f"/data?from={way}"


def to_lengths(text: str, editing: str) -> Component:
    """assets/uploads.js takes the files along."""
    return link(text, address(editing, True), "button chief", **attributes(data_carry="lengths"))


def lengths_card(has_lengths: bool, is_new: bool) -> Component:
    about: list[Any] = [
        "A row for each fish, a row for each length class, or a column for each year. Excel and "
        "CSV both do. If you know the catch of even one year, give that too, as another file or "
        "sheet: results then have a scale. "
    ]
    if has_lengths:
        about = ["Give the new year's lengths, catches or both. The other years are kept. "]
    example = None
    if is_new:
        about.append(download("Download a simulated example.", "simulated-lengths.csv"))
        example = html.Div(button("Try the simulated example", data_example="lengths"))
    return card(
        "Add a year, if you wish" if has_lengths else "Give your lengths",
        html.P(about),
        drop_zone("lengths"),
        example,
        html.Div(className="stack", **slot("reading")),
        html.Div(className="panels", **slot("record-charts")),
    )


def choices_of(choices: dict[str, list[str]], chosen: Values) -> list[Component]:
    """assets/uploads.js sends the files again, with the answer."""
    rows = []
    for kind, labels in choices.items():
        if len(labels) > _MOST_CHOICES:
            listed = {"": "All together"} | {label: label for label in labels}
            rows.append(plain_choice(kind.title(), listed, chosen[kind] or "", data_chooses=kind))
            continue
        buttons = [
            button(
                label or "All together",
                data_answer=json.dumps({kind: label}),
                aria_pressed=str(label == chosen[kind]).lower(),
            )
            for label in (None, *labels)
        ]
        rows.append(html.Div([html.Strong(kind.title()), *buttons], className="tools"))
    return rows


def lengths_in_words(samples: LengthSamples) -> str:
    return f"{samples.counts.sum():,.0f} fish, measured in {years_listed(samples.years)}."


def length_charts(samples: LengthSamples, unit: str) -> Panels:
    """Classes may be uneven, so a wider one is drawn lower, and keeps its area."""
    panels, fish = Panels(), samples.counts.sum(axis=0)
    widths, totals = samples.edges[1:] - samples.edges[:-1], samples.counts.sum(axis=1)
    heights = fish * widths.min() / widths
    bars = plotting.bars(plotting.values(samples.middles), heights, "Fish", plotting.OPTION, number)
    along = plotting.labelled_axis(
        [samples.edges[0], samples.edges[-1]],
        number,
        showgrid=False,
        title=plotting.titled(f"Length, {unit}"),
    )
    chart = plotting.figure(
        [bars | {"width": plotting.values(0.92 * widths)}],
        xaxis=along,
        yaxis=plotting.from_nil([heights], number),
    )
    heading = f"fish in each {number(widths.min())} {unit}, all years"
    panels.add("as-read", ("Lengths", heading, "Lengths measured"), chart)
    first, last = int(samples.years[0]), int(samples.years[-1])
    years = plotting.year_axis(first, last) | {"range": [first - 0.9, last + 0.9]}
    chart = plotting.figure(
        [plotting.bars(samples.years.tolist(), totals, "Fish", plotting.OPTION, number)],
        xaxis=years,
        yaxis=plotting.from_nil([totals], number),
    )
    panels.add("measured", ("Fish measured", "each year", "Lengths measured"), chart)
    return panels


def _in_unit(label: str) -> Component:
    return html.Span([label, ", ", html.Span("cm", **slot("length-unit"))])


def _figure(path: str, values: Values, label: Any, **more: Any) -> Component:
    return number_field(path, "fit", values, label, debounce=_PAUSE_MS, **more)


def _marked(name: str, values: Values, box: Component, called: str) -> Component:
    marks = _MARKS | {"simulated": "Simulated"}
    about = attributes(aria_label=f"Source of {called}")
    mark = choice_field(f"basis.{name}", "fit", values, "", marks, **about)
    return html.Div([box, mark], className="marked")


def biology_card(values: Values, has_lengths: bool, unit_is_settled: bool) -> Component:
    def marked(name: str, label: str, is_length: bool = False, **more: Any) -> Component:
        shown = _in_unit(label) if is_length else label
        box = _figure(
            f"biology.{name}", values, shown, **{"placeholder": "estimated if blank", **more}
        )
        return _marked(name, values, box, label)

    months = dmc.MultiSelect(
        id=field_id("biology.spawning_months", "fit"),
        label="Spawning months",
        data=[{"value": month, "label": name} for month, name in FULL_NAMES.items()],
        value=values.get("biology.spawning_months") or [],
        placeholder="if known",
    )
    easier = marked(
        "spawning_catchability",
        "Times easier to catch while spawning",
        placeholder="1, if they do not gather",
    )
    main = [
        choice_field(
            "units.length", "fit", values, "Unit of length", _UNITS, disabled=unit_is_settled
        ),
        marked("linf", "Mean length of the oldest (L∞)", True, placeholder=""),
        marked("k", "Growth rate (k), a year"),
        marked("m", "Natural mortality (M), a year"),
        marked("l50", "Half are mature at (L50)", True),
        marked("l95", "95% are mature at (L95)", True),
        _marked("spawning_months", values, months, "the spawning months"),
        easier,
    ]
    others = [
        marked("m_over_k", "M/K, in place of M"),
        marked("max_age", "Oldest age, years", placeholder="if known"),
        marked("steepness", "Steepness of recruitment"),
    ]
    gear = [
        _figure(f"biology.{name}", values, _in_unit(label), placeholder="as they mature")
        for name, label in (("sl50", "Half are caught at"), ("sl95", "95% are caught at"))
    ]
    if has_lengths:  # which show it
        others.append(html.Div(gear, hidden=True))
    about: list[Any] = [
        "Give L∞ or the length at maturity, and whatever else you know. Blanks are estimated from "
        "published ratios, and the results are then less sure. Tagged animals? ",
        link("Estimate growth and M from them.", "/data?from=tags"),
    ]
    return card(
        "Its biology",
        html.P(about),
        html.Div(main, className="fields wide"),
        fold(
            "More, for the scientist",
            html.Div(others if has_lengths else [*others, *gear], className="fields wide"),
        ),
        html.Div(**slot("life")),
        class_name="needs-table",
    )


def life_in_use(life: LifeHistory) -> list[Component]:
    rows = [[each.label, each.value, provenance.badge(each.basis.title())] for each in life.inputs]
    return [html.H3("What will be used"), table([], rows, "inputs")]


def rules_card(values: Values) -> Component:
    def rule(name: str, label: Any, hint: str = "none") -> Component:
        return _figure(f"levers.{name}", values, label, placeholder=hint)

    boxes = [
        rule("min_size", _in_unit("Minimum size")),
        rule("max_size", _in_unit("Maximum size")),
        rule("bag_limit", "Bag limit, animals a trip"),
        rule("release_mortality", "Share that die when put back", "0.2, assumed"),
    ]
    trips = [
        rule("catch_per_trip", "Mean catch on a trip, animals", "if known"),
        html.Div(button("Or give a table of trips", data_pick_files="trips")),
    ]
    return card(
        "Today's rules, if there are any",
        html.Div(boxes, className="fields"),
        html.P(
            "To try a bag limit, Trynet must know what a trip catches. A table needs a row for "
            "each trip, with a column headed fish; or the two columns fish and trips.",
            className="hint",
        ),
        html.Div(trips, className="fields"),
        html.Div(**slot("trips")),
        class_name="needs-table",
    )


def trips_in_words(fish: Sequence[Any], trips: Sequence[Any]) -> str:
    caught = sum(each * count for each, count in zip(fish, trips, strict=True))
    return (
        f"✓ {sum(trips):,.0f} trips, which caught {number(caught / sum(trips), 2)} each on average."
    )


def name_field(values: Values) -> Component:
    box = text_field("name", "later", values, "Name of the fishery", withAsterisk=True)
    return html.Div(box, className="fields wide")
