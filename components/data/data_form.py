"""The form that brings a fishery in. A field's id is its dotted path in fishery.toml."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

import dash_ag_grid as dag
import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from models.fishery import Units
from models.levers import as_text

from ..layout.markup import attributes, button, card, download, link, slot

Values = Mapping[str, Any]
_MOST_ANSWERS = 400


def field_id(path: str, part: str) -> dict[str, str]:
    """`part` is `fit` for a field that the fit depends on, and `later` for any other."""
    return {"field": path.replace(".", "/"), "part": part}  # Dash keeps the dot for itself


def path_of(field: Mapping[str, str]) -> str:
    return field["field"].replace("/", ".")


def text_field(path: str, part: str, values: Values, label: str, **more: Any) -> Component:
    value = values.get(path) or ""
    return dmc.TextInput(id=field_id(path, part), label=label, value=value, debounce=300, **more)


def number_field(path: str, part: str, values: Values, label: Any, **more: Any) -> Component:
    """A plain box, so that a refusal can quote what was typed."""
    shown = "" if values.get(path) is None else as_text(values[path])
    typing: Any = {"inputMode": "decimal"}
    return dmc.TextInput(
        id=field_id(path, part), label=label, value=shown, inputProps=typing, **more
    )


def choice_field(
    path: str, part: str, values: Values, label: str, choices: Mapping[str, str], **more: Any
) -> Component:
    """The first choice is the usual one, unless there is a placeholder."""
    optional = "placeholder" in more
    given = values.get(path)
    value = str(given) if given is not None else None if optional else next(iter(choices))
    shown = {**choices, **({value: value} if value and value not in choices else {})}
    return dmc.Select(
        id=field_id(path, part),
        label=label,
        data=[{"value": choice, "label": text} for choice, text in shown.items()],
        value=value,
        allowDeselect=optional,
        clearable=optional,
        **more,
    )


def question(text: str, answers: Mapping[str, Any], *first: Component) -> Component:
    """assets/uploads.js sends the files again, with the answer that is chosen."""
    listed = list(answers.items())[:_MOST_ANSWERS]
    buttons = [button(label, data_answer=json.dumps(change)) for label, change in listed]
    contents = [html.Strong(text), html.Div([*first, *buttons], className="tools")]
    return html.Div(contents, className="notice question", role="alert")


def blank_catch_answers(years: Sequence[int], columns: Sequence[int]) -> Component:
    """assets/data.js writes the answer into those years' cells."""
    answers = {"Unknown: estimate it": "unknown", "Nothing was caught": "0"}
    buttons = [
        button(label, data_fill=json.dumps({"years": years, "columns": columns, "text": text}))
        for label, text in answers.items()
    ]
    return html.Span(buttons, className="tools")


def plain_choice(
    label: str, choices: Mapping[str, str], chosen: str = "", **about: str
) -> Component:
    """A browser's own list, which can stand in a slot."""
    options = [
        html.Option(text, value=value, selected=value == chosen) for value, text in choices.items()
    ]
    select = html.Select(options, **attributes(**about))
    return html.Label([label, select], className="plain-choice")


def name_box(source: str, **more: Any) -> Component:
    box = dmc.TextInput(id=f"{source}-name", label="Name of the fishery", **more)
    return html.Div(box, className="fields")


def save_button(source: str, text: str) -> Component:
    return html.Button(text, id=f"{source}-save", className="button chief")


def saving_card(
    source: str,
    about: Component,
    title: str = "Start a fishery from this",
    text: str = "Save and explore",
) -> Component:
    saving = html.Div(save_button(source, text))
    return card(title, about, saving, html.Div(**slot("save-problem")), class_name="needs-fit")


def drop_zone(store: str) -> Component:
    label = attributes(aria_label="Paste cells")
    drop = [
        button("Choose files", "button chief", data_pick_files=store),
        html.Span("or drop them here, or"),
        html.Textarea(id="paste", rows=1, placeholder="paste cells here", **label),
    ]
    return html.Div(drop, className="drop", **attributes(data_store=store))


def file_step(editing: bool, way: str, example: str) -> Component:
    """The form takes the same files by either `way`, and only its words and `example` differ."""
    title = "Give your table"
    about: list[Any] = [
        "It needs each year's catch, and its effort, a catch rate or a survey. It may have the TAC "
        "too. Excel, CSV and text all do, as do several files, a table of many stocks, a zip from "
        "another Trynet, or a finished assessment: from Stock Synthesis, FLR, JABBA or ICES, "
        "or as a table at age. ",
        download("Download a template.", "template.csv"),
    ]
    if way == "assessment":
        title = "Give your assessment"
        about = [
            "Give a Stock Synthesis report, an FLStock, a JABBA fit or ICES's XML. From any other "
            "model, give a table with a row for each year and age. If you have a yearly table of "
            "effort or TACs, give the two together."
        ]
    trial = html.Div(button("Try the simulated example", data_example="given", data_which=way))
    if not editing:
        about += [" ", download("Download a simulated example.", example)]
    return card(
        "Replace the table or the assessment, if you wish" if editing else title,
        html.P(about),
        drop_zone("given"),
        None if editing else trial,
        html.Div(**slot("reading")),
        html.Div(className="stack", **slot("many")),
        html.Div(**slot("sheets")),
    )


def other_ways(ways: Mapping[str, str]) -> Component:
    *some, last = (link(text, f"/data?from={way}") for way, text in ways.items())
    listed = [part for each in some for part in (each, ", from ")]
    return html.P(["Or start from ", *listed[:-1], ", or from ", last, "."], className="other-ways")


def file_buttons(store: str, text: str = "Choose files") -> Component:
    """assets/uploads.js puts what is chosen into this store."""
    example = button("Try the simulated example", data_example=store)
    choosing = button(text, "button chief", data_pick_files=store)
    return html.Div([choosing, example], className="tools")


def per_unit(units: Units) -> dict[str, str]:
    """The slots in the labels of the costs."""
    one_catch = {"t": "a tonne", Units().catch: "a unit of catch"}.get(units.catch)
    return {
        "per-weight": f", a {units.weight}",
        "per-effort": f", a {units.one_effort}",
        "per-boat": f", {units.effort}",
        "per-catch": f", {one_catch}" if one_catch else f", for 1 {units.catch}",
        "in-catch": f", {units.catch}",
    }


def grid_columns(names: list[str]) -> list[dict[str, Any]]:
    year = {"field": "c0", "headerName": "Year", "pinned": "left", "width": 84, "minWidth": 84}
    return [year] + [
        {"field": f"c{at}", "headerName": name, "flex": 1} for at, name in enumerate(names, start=1)
    ]


def grid_rows(rows: list[list[str]]) -> list[dict[str, str]]:
    return [{f"c{at}": cell for at, cell in enumerate(row)} for row in rows]


def rows_of_grid(rows: list[dict[str, Any]], columns: int) -> list[list[str]]:
    return [[str(row.get(f"c{at}") or "") for at in range(columns + 1)] for row in rows]


def role_choices(roles: list[tuple[str, str]], labels: Mapping[Any, str]) -> list[Component]:
    choices = [{"value": role, "label": label} for role, label in labels.items()]
    return [
        dmc.Select(id={"role": at}, label=name, data=choices, value=role, allowDeselect=False)
        for at, (name, role) in enumerate(roles)
    ]


def naming(values: Values) -> Component:
    effort = text_field("units.effort", "fit", values, "Unit of effort", placeholder="such as days")
    boxes = [
        text_field("name", "later", values, "Name of the fishery", withAsterisk=True),
        text_field("units.catch", "fit", values, "Unit of catch", placeholder="such as t or kg"),
        html.Div(effort, className="needs-effort"),
    ]
    return html.Div(boxes, className="fields")


def check_step(
    values: Values, roles: list[Component], names: list[str], rows: list[list[str]]
) -> Component:
    grid = dag.AgGrid(
        id="grid",
        columnDefs=grid_columns(names),
        rowData=grid_rows(rows),
        defaultColDef={"editable": True, "sortable": False, "cellDataType": False, "minWidth": 110},
        dashGridOptions={
            "singleClickEdit": True,
            "stopEditingWhenCellsLoseFocus": True,
            "suppressMovableColumns": True,
            "animateRows": False,
            "rowHeight": 30,
            "headerHeight": 34,
        },
        style={"height": "290px"},
    )
    tools = [
        button("Add a year", data_rows="add"),
        button("Remove the chosen row", data_rows="remove"),
        html.Small("Click a cell to correct it."),
    ]
    return card(
        "See that it was read rightly",
        naming(values),
        html.H3("What each column holds"),
        html.Div(roles, id="roles", className="fields"),
        html.Div(**slot("guesses")),
        html.Div(**slot("table-problem")),
        grid,
        html.Div(tools, className="tools"),
        html.Div(className="panels", **slot("record-charts")),
        class_name="needs-table",
    )
