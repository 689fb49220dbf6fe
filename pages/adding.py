"""`/data`: from a user's file to a saved fishery. `/data?edit=…` changes one."""

import json
from dataclasses import replace
from typing import Any

from dash import (
    ALL,
    ClientsideFunction,
    Dash,
    Input,
    Output,
    State,
    ctx,
    dcc,
    get_relative_path,
    html,
    no_update,
)
from dash.development.base_component import Component

from components.data import data_form, later_steps, path, records, sheet_view
from components.data.data_form import field_id
from components.data.fit_step import fit_step
from components.layout.header import header
from components.layout.markup import attributes, notice, slot
from models.assessments.observations import has_index
from models.errors import InputError, Unavailable
from services.reading import (
    CellError,
    File,
    Question,
    ReadOptions,
    Table,
    WhichStock,
    assessment_in,
    gather,
    interpret,
    preview,
    units_in,
)
from services.reading.table import MARKINGS, ROLES
from services.server import access, load
from services.sources import drafts, saving
from services.sources.drafts import Draft
from services.storage import divisions, fisheries

from . import finishing, many_stocks, parts
from .first_fit import first_fit
from .forms import Reply, content_of, files_in, reply

_MOST_ANSWERS = 400
_REPLIES = ("was-read", "was-checked", "was-reviewed", "was-saved")
_EMPTY_STORES = ("given", "draws", "map", "job-ended", "review", *_REPLIES)
_NAMING = [("name", "later"), ("units.catch", "fit"), ("units.effort", "fit")]


def layout(editing: str) -> list[Component]:
    access.must_edit()
    draft = Draft.of_saved(editing) if editing else Draft(Table(columns=[], rows=[]), {})
    table, values = draft.table, draft.fields
    names = [column.name for column in table.columns]
    steps = [
        html.H1(f"Change {values['name']}" if editing else "Add your own fishery"),
        *path.path(
            {
                "Data": [
                    data_form.file_step(bool(editing)),
                    None if editing else data_form.other_ways(),
                    data_form.check_step(values, _roles(table), names, table.rows),
                ],
                "The animal": [fit_step(values)],
                "Zones and sectors": [later_steps.parts_step(values)],
                "Money": [later_steps.money_step(values)],
                "The aims": [later_steps.aims_step(values)],
                "Check": [later_steps.check_step(bool(editing))],
            }
        ),
        html.Div(hidden=True, **slot("stage")),
    ]
    stores: dict[str, Any] = {"table": _heading(table), "editing": editing}
    stores["recorded"] = {"made": _made(table), "saved": values}
    stores |= {name: {} for name in (*_EMPTY_STORES, *many_stocks.STORES)}
    return [
        header(),
        html.Main(steps, className="adding stack"),
        *(dcc.Store(id=name, data=data) for name, data in stores.items()),
    ]


def _roles(table: Table) -> list[Component]:
    return data_form.role_choices([(each.name, each.role) for each in table.columns], ROLES)


def _made(table: Table) -> Reply:
    """The zones and sectors that its columns make."""
    try:
        return divisions.made_by(interpret(table).history.parts) if table.divided else {}
    except InputError:
        return {}


def _heading(table: Table) -> Reply:
    """What the grid and the choices of role do not hold."""
    return table.model_dump(exclude={"rows", "origins"})


def read(given: Reply, editing: str) -> list[Any]:
    """A file that cannot be read leaves the form as it was."""
    unchanged = [no_update] * (7 + len(_NAMING))
    files, options = [], ReadOptions()
    try:
        access.must_edit()
        first = given["files"][0]
        if first["name"].casefold().endswith(".zip"):
            with load.heavy.turn():
                added = fisheries.add_zip(first["name"], content_of(first))
            return [{"go": get_relative_path(f"/explore?fishery={added}")}, *unchanged]
        saved = Draft.of_saved(editing) if editing else None
        usual = {"divided": not saved or saved.table.divided}
        files, options = files_in(given), ReadOptions.model_validate(usual | given["options"])
        with load.heavy.turn():
            table = gather(files, options)
            sheets = _sheets(files, options, table)
        if saved:
            table = drafts.with_later_years(saved.table, table)
    except InputError as error:
        said = _asked(error) if isinstance(error, Question) else notice(str(error), [], "failure")
        sheets = None if isinstance(error, Unavailable) else _sheets(files, options, None)
        return [reply({"reading": said, "sheets": sheets}), *unchanged]
    named, is_assessment = saving.naming(table.name, units_in(table)), assessment_in(files[0])
    return [
        reply(
            {
                "reading": html.P(f"✓ Read {', '.join(file.name for file in files)}."),
                "sheets": sheets,
            }
        ),
        _heading(table),
        {"made": _made(table), "saved": saved.fields if saved else {}, "may_undo": not saved},
        _roles(table),
        data_form.grid_columns([column.name for column in table.columns]),
        data_form.grid_rows(table.rows),
        given if is_assessment else no_update,
        "accepted" if is_assessment else no_update,
        # A saved fishery keeps its name, and any unit that the new file does not state.
        *(
            no_update if editing and (key == "name" or not named[key]) else named[key]
            for key, _ in _NAMING
        ),
    ]


def _sheets(files: list[File], options: ReadOptions, table: Table | None) -> Component | None:
    """Open while anything is in doubt, or once the user has begun to correct it."""
    views = [
        sheet_view.sheet_view(
            each.sheet.name
            + f": its first {len(each.rows)} lines" * (each.rows != each.sheet.rows),
            each.sheet.title,
            [(row.line, row.cells[: preview.MOST_COLUMNS]) for row in each.rows],
            each.header,
            each.columns,
            each.used_lines,
            MARKINGS | ROLES,
        )
        for each in preview.previews(files, options, table)
    ]
    roles = {column.role for column in table.columns} if table else set()
    is_clear = "catch" in roles and ("ignore" not in roles or roles & {"effort", "index", "survey"})
    return sheet_view.folded(views, not is_clear or options != ReadOptions(divided=options.divided))


def _asked(question: Question) -> Component:
    buttons = [
        html.Button(label, className="button", **attributes(data_answer=json.dumps(change)))
        for label, change in list(question.answers.items())[:_MOST_ANSWERS]
    ]
    if isinstance(question, WhichStock):
        every = attributes(data_fit_all="true")
        buttons.insert(0, html.Button("Fit them all", className="button chief", **every))
    return html.Div(
        [html.Strong(question.question), html.Div(buttons, className="tools")],
        className="notice question",
        role="alert",
    )


def _draft(
    rows: list[Reply], roles: list[str], heading: Reply, draws: Reply | None, editing: str
) -> Draft:
    """With the fields of whichever callback is running."""
    columns = [
        {**each, "role": role} for each, role in zip(heading["columns"], roles, strict=False)
    ]
    cells = data_form.rows_of_grid(rows, len(columns))
    return Draft(
        Table.model_validate({**heading, "columns": columns, "rows": cells}),
        parts.typed_fields(),
        File(draws["files"][0]["name"], content_of(draws["files"][0])) if draws else None,
        editing=editing,
    )


def check(
    rows: list[Reply], roles: list[str], draws: Reply | None, ended: Reply | None, *rest: Any
) -> Reply:
    """Shows the form as far as it is sound: the table, its charts, and then the fit."""
    heading, editing = rest[-2:]
    slots: dict[str, Any] = dict.fromkeys(
        ["table-problem", "guesses", "fit-result", "save-problem"]
    )
    stages, figures = ["table"] * bool(heading["columns"] or rows), {}
    try:
        access.must_edit()
        draft = _draft(rows, roles, heading, draws, editing)
        slots["guesses"] = _guesses(draft.table.notes)
        reading = interpret(draft.table)
        stages += ["history", draft.fields["model.kind"]]
        stages += ["index"] * has_index(reading.history)
        units = draft.units(reading)
        charts = records.record_charts(reading.history, units)
        figures = charts.figures
        slots |= {
            "guesses": _guesses(reading.notes),
            "record-charts": charts.cards,
            **data_form.per_unit(units),
        }
        slots["draws-name"] = draft.draws.name if draft.draws else ""
        asked = ctx.triggered_id == "fit" or bool(
            ctx.triggered_id == "job-ended" and ended and ended["restart"]
        )
        stage, fit = first_fit(draft.fishery(), asked)
        stages, slots, figures = [*stages, stage], slots | fit.slots, figures | fit.figures
    except InputError as error:
        if "history" in stages:
            slots["fit-result"] = finishing.fault(error, drafts.NUMBERS)
        else:
            slots |= {"table-problem": _pointing(error, heading), "record-charts": None}
    return reply(slots | {"stage": [html.I(className=f"has-{each}") for each in stages]}, figures)


def _guesses(notes: list[str] | tuple[str, ...]) -> Component | None:
    return html.Ul([html.Li(note) for note in notes], className="guesses") if notes else None


def _pointing(error: InputError, heading: Reply) -> Component:
    if not isinstance(error, CellError):
        return notice(error.question if isinstance(error, Question) else str(error), [], "failure")
    name = ["Year", *(column["name"] for column in heading["columns"])][error.column]
    cell = attributes(data_row=str(error.row), data_column=str(error.column))
    where = html.Span(f"See row {error.row + 1}, column '{name}': it is marked below.", **cell)
    return notice(str(error), [where], "failure")


def _whole(rows: list[Reply], roles: list[str], draws: Reply, drawing: Reply, *rest: Any) -> Draft:
    access.must_edit()
    return replace(_draft(rows, roles, rest[-2], draws, rest[-1]), map=parts.map_in(drawing))


def review(asked: Reply, checked: Reply, *form: Any) -> Any:
    return finishing.review(lambda: _whole(*form), drafts.NUMBERS, "job") if asked else no_update


def save(clicks: int, *form: Any) -> Reply:
    return finishing.save(lambda: _whole(*form), drafts.NUMBERS)


def register(app: Dash) -> None:
    many_stocks.register(app)
    parts.register(app)
    fixed = [State("table", "data"), State("editing", "data")]
    app.callback(
        Output("was-read", "data"),
        Output("table", "data"),
        Output("recorded", "data"),
        Output("roles", "children"),
        Output("grid", "columnDefs"),
        Output("grid", "rowData"),
        Output("draws", "data"),
        Output(field_id("model.kind", "fit"), "value"),
        *(Output(field_id(*field), "value") for field in _NAMING),
        Input("given", "data"),
        State("editing", "data"),
        prevent_initial_call=True,
    )(read)
    app.callback(
        Output("was-checked", "data"),
        Input("grid", "rowData"),
        Input({"role": ALL}, "value"),
        Input("draws", "data"),
        Input("job-ended", "data"),
        Input("grid", "cellValueChanged"),
        Input("fit", "n_clicks"),
        Input({"field": ALL, "part": "fit"}, "value"),
        *fixed,
    )(check)
    form = [
        State("grid", "rowData"),
        State({"role": ALL}, "value"),
        State("draws", "data"),
        State("map", "data"),
        State({"field": ALL, "part": ALL}, "value"),
        *fixed,
    ]
    finishing.register(app, "was", "save", form, review, save)
    for store in _REPLIES:
        app.clientside_callback(ClientsideFunction("navigation", "follow"), Input(store, "data"))
