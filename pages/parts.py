"""On `/data`: the fields that follow from the zones and sectors that a form has so far."""

from collections.abc import Callable
from typing import Any

from dash import ALL, Dash, Input, Output, State, ctx, html

from components.data import later_steps
from components.data.data_form import field_id, path_of
from components.layout.markup import failure
from models.errors import InputError
from services.storage import divisions
from services.storage.fields import Fields, Settings

from .forms import Reply, side_file


def typed_fields() -> Fields:
    """Those of whichever callback is running."""
    groups = (each for each in (*ctx.inputs_list, *ctx.states_list) if isinstance(each, list))
    return {path_of(e["id"]): e.get("value") for own in groups for e in own if "field" in e["id"]}


def show(
    recorded: Reply,
    fleets: list[Settings],
    zones: str,
    sectors: str,
    drawing: Reply,
    typed: list[Any],
) -> list[Any]:
    """`recorded` holds what the table's own columns make, and any saved choices."""
    fields, made = recorded.get("saved", {}) | typed_fields(), recorded.get("made", {})

    def unless_wrong(read: Callable[[], Any]) -> tuple[Any, Any]:
        try:
            return read(), None
        except InputError as error:
            return [], failure(error)

    def outlines() -> Any:
        named: list[Settings] = divisions.named(fields, divisions.ZONES) or made.get("regions", [])
        if not (file := side_file(drawing)):
            return None
        if not named:
            raise InputError("The map needs zones to show. Name them above.")
        return html.P(f"✓ {file.name} has all {len(divisions.outlines_of(file, named))} zones.")

    drawn, map_fault = unless_wrong(outlines)
    has_zones = len(unless_wrong(lambda: divisions.named(fields, divisions.ZONES))[0]) > 1
    fleets = [] if has_zones or "regions" in made else fleets
    with_fleets = divisions.with_fleets(made, fields, fleets)
    own, fault = unless_wrong(lambda: divisions.sectors_in(fields, with_fleets))
    are_fleets = with_fleets != made
    return [
        later_steps.fleets_found(own)
        if are_fleets
        else later_steps.parts_found(made, recorded.get("may_undo", False)),
        map_fault or drawn,
        [fault, *later_steps.sector_choices(own, fields)],
        later_steps.sector_costs(own, fields),
    ]


def register(app: Dash) -> None:
    app.callback(
        *(
            Output(n, "children")
            for n in ("parts-found", "map-found", "sector-choices", "sector-costs")
        ),
        Input("recorded", "data"),
        Input("fleets", "data"),
        Input(field_id(divisions.ZONES, "later"), "value"),
        Input(field_id(divisions.SECTORS, "later"), "value"),
        Input("map", "data"),
        State({"field": ALL, "part": "later"}, "value"),
    )(show)
