"""How a fishery is managed, and the money of one that has a catch limit."""

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from models.basics.figures import exact
from models.levers import as_text

from ..layout.markup import card, slot
from .data_form import Values, field_id, number_field, text_field

_WAYS = {
    "catch": "A limit on the catch: a TAC or a quota",
    "effort": "A limit on the fishing: days, boats or a season",
}


def management_card(values: Values) -> Component:
    """assets/pages.css shows what applies to the way that is chosen."""
    choices = [dmc.Radio(value=way, label=words) for way, words in _WAYS.items()]
    way = dmc.RadioGroup(
        html.Div(choices, className="stack"),
        id=field_id("managed_by", "later"),
        value=values.get("managed_by"),
        label="What managers set each year",
        className="managed-by",
    )
    label = html.Span(["Catch limit in force", html.Span(**slot("in-catch"))])
    stated = values.get("levers.catch_cap")
    shown = "" if stated is None else as_text(stated)
    # With a full keyboard, since a phone's number pad cannot type "none".
    limit = dmc.TextInput(id=field_id("levers.catch_cap", "later"), label=label, value=shown)
    source = html.P(className="hint", **slot("limit-source"))
    return card(
        "How is it managed?",
        way,
        html.Div([html.Div(limit, className="fields"), source], className="stack for-catch"),
        class_name="needs-history",
    )


def limit_source(last_tac: tuple[int, float] | None, unit: str) -> str:
    if last_tac is None:
        return (
            "Your table has no TAC. With no limit here, the status quo is to fish as hard as now."
        )
    year, tac = last_tac
    return (
        f"Your table's last TAC is {exact(tac)} {unit}, for {year}. Change the box if another is "
        "in force, or type “none” if there is no limit now."
    )


def quota_money(values: Values) -> Component:
    def for_a_unit(path: str, label: str, about: str) -> Component:
        words = html.Span([label, html.Span(**slot("per-catch"))])
        return number_field(path, "later", values, words, description=about, withAsterisk=True)

    needed = [
        for_a_unit("quota.price", "Price", "What the boat is paid for it."),
        for_a_unit("quota.cost", "Cost", "All costs of landing it today, with crew."),
    ]
    others = [
        number_field("quota.boats", "later", values, "Number of boats", placeholder="if known"),
        number_field(
            "quota.year", "later", values, "Year of these figures", placeholder="if known"
        ),
        text_field("quota.currency", "later", values, "Currency sign", placeholder="$"),
    ]
    parts = [
        html.Div(needed, className="fields"),
        html.Div(others, className="fields"),
        html.P(
            "The cost rises as the stock thins, since the fish are harder to find. With the "
            "number of boats, Trynet also shows what one boat makes.",
            className="hint",
        ),
    ]
    return html.Div(parts, className="stack for-catch")
