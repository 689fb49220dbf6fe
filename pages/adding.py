"""`/data`: from a user's file to a saved fishery. `/data?edit=…` changes one."""

from dataclasses import replace
from functools import partial
from typing import Any

from dash import ALL, Dash, Input, Output, State, dcc, get_relative_path, html, no_update, set_props
from dash.development.base_component import Component

from components.data import biology_form, data_form, later_steps, mixed_form, path, sheet_view
from components.data.assessment import assessment_cards
from components.data.data_form import field_id
from components.data.fit_step import fit_step
from components.data.management import limit_source, management_card
from components.layout.markup import attributes, button, failure, fold, notice, remarks
from models.assessments.observations import has_index
from models.errors import InputError, Unavailable
from models.levers import as_text
from services.reading import (
    CellError,
    File,
    Question,
    Reading,
    ReadOptions,
    Table,
    WhichStock,
    gather,
    interpret,
    is_assessment,
    preview,
    units_in,
)
from services.reading.divisions import undivide
from services.reading.fleets import is_of_fleets
from services.reading.lengths import HoldsLengths, LengthsUnused
from services.reading.table import MARKINGS, ROLES
from services.reading.unknown_catches import BlankCatch, catch_columns
from services.server import access, load
from services.sources import assessments, examples, management, saving
from services.sources.drafts import Draft
from services.sources.more_rows import with_later_years
from services.storage import divisions, fisheries

from . import (
    assessment,
    biology,
    calibration,
    logbook,
    many_stocks,
    mixed,
    parts,
    periods,
    source,
    steps,
    surveys,
    tags,
)
from .forms import Reply, as_sent, files_in, follows, refusal, reply, side_file
from .source import Form, Source

OTHER_SOURCES: dict[str, Source[Any]] = {
    page.SOURCE.name: page.SOURCE
    for page in (biology, mixed, logbook, periods, surveys, tags, calibration)
}
_STORES = (
    "given",
    "named",
    "one-whole",
    "table-read",
    "table-reviewed",
    *many_stocks.STORES,
    *assessment.STORES,
)
# What a new file sets.
_FILLED = {
    "said": Output("table-read", "data"),
    "named": Output("named", "data"),
    "heading": Output("heading", "data"),
    "recorded": Output("recorded", "data"),
    "roles": Output("roles", "children"),
    "columns": Output("grid", "columnDefs"),
    "rows": Output("grid", "rowData"),
    "draws": Output("draws", "data"),
    "name": Output(field_id("name", "later"), "value"),
    "model.kind": Output(field_id("model.kind", "fit"), "value"),
    "units.catch": Output(field_id("units.catch", "fit"), "value"),
    "units.effort": Output(field_id("units.effort", "fit"), "value"),
}


def layout(editing: str, way: str = "table") -> list[Any]:
    draft = Draft.of_saved(editing) if editing else Draft(Table(columns=[], rows=[]), {})
    table, values = draft.table, draft.fields
    names = [column.name for column in table.columns]
    offers = {name: each.offer for name, each in OTHER_SOURCES.items()}
    titled: dict[str, list[Any]] = {
        "Data": [
            data_form.file_step(bool(editing), way, examples.NAMES[way]),
            None if editing else data_form.other_ways(offers),
            *assessment_cards(),
            data_form.check_step(values, _roles(table), names, table.rows),
            management_card(values),
        ],
        "The animal": [fit_step(values)],
        "Zones and sectors": [later_steps.parts_step(values)],
        "Money": [later_steps.money_step(values)],
        "The aims": [later_steps.aims_step(values)],
        "Check": [later_steps.check_step(bool(editing), "table")],
    }
    return [
        html.H1(f"Change {values['name']}" if editing else "Add your own fishery"),
        *path.path(titled, {"The animal": "", "Zones and sectors": "Sectors"}),
        *steps.stores({"made": _made(table), "saved": values}, *_STORES),
        dcc.Store(id="heading", data=_heading(table)),
        dcc.Store(id="guessed", data=_guessed_before(draft)),
    ]


def _guessed_before(draft: Draft) -> Reply:
    """A saved limit that is not the table's stands until the table's own changes."""
    if draft.fields.get(management.LIMIT) is None:
        return {}
    return {"tac": interpret(draft.table).last_tac}


def _follow_table(form: Form, reading: Reading) -> None:
    """The way of managing and the limit are set afresh only when the table says something new."""
    before, tac = form.sent["guessed"], reading.last_tac
    now = {"way": management.guess(reading), "tac": list(tac) if tac else None}
    if now["way"] != before.get("way") and not form.sent["editing"]:
        set_props(field_id(management.MANAGED_BY, "later"), {"value": now["way"]})
    if now["tac"] != before.get("tac"):
        set_props(field_id(management.LIMIT, "later"), {"value": as_text(tac.catch) if tac else ""})
    if now != before:
        set_props("guessed", {"data": now})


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


def take(given: Reply, editing: str, named_before: Reply) -> Reply:
    """A file that cannot be read leaves the form as it was."""
    unchanged: Reply = dict.fromkeys(_FILLED, no_update)
    files, options = [], ReadOptions()
    try:
        access.must_edit()
        if "example" in given:
            way = "assessment" if given.get("which") == "assessment" else "table"
            given = {"files": [as_sent(examples.example(way))], "options": given["options"]}
        with load.heavy.turn():
            zipped = _fishery_zip(files_in(given))
            added = zipped and fisheries.add_zip(zipped.name, zipped.content)
        if added:
            return unchanged | {"said": {"go": get_relative_path(f"/explore?fishery={added}")}}
        saved = Draft.of_saved(editing) if editing else None
        usual = {"divided": not saved or saved.table.divided}
        files, options = files_in(given), ReadOptions.model_validate(usual | given["options"])
        with load.heavy.turn():
            assessed = [file for file in files if is_assessment(file)]
            tables = [file for file in files if file not in assessed]
            table = gather(tables or assessed, options)
            sheets = _sheets(tables, options, table)
        if saved and not tables:
            table = assessments.with_its_years(saved.table, table)
        elif saved:
            units = fisheries.open_fishery(editing).fishery.units
            table = with_later_years(saved.table, table, units)
    except HoldsLengths as error:
        onward = biology_form.to_lengths("Carry on with these lengths", editing)
        led = notice(error.finding, [onward], "question")
        return unchanged | {"said": reply({"reading": led, "sheets": None})}
    except InputError as error:
        sheets = None if isinstance(error, Unavailable) else _sheets(files, options, None)
        return unchanged | {"said": reply({"reading": _refusal(error, files), "sheets": sheets})}
    said = [html.P(f"✓ Read {', '.join(file.name for file in files)}.")]
    if any(isinstance(note, LengthsUnused) for note in table.notes):
        onward = biology_form.to_lengths("Use the lengths too", editing)
        said.append(html.P(onward))
    named = saving.naming(table.name, units_in(table))
    # An answer has the file read again. What it says as before must not undo what has been typed.
    before = named_before if given["options"] else {}
    filled = {path: text for path, text in named.items() if text != before.get(path)}
    if saved:  # it keeps its name, and any unit that the new file does not state
        filled = {path: text for path, text in filled.items() if text and path != "name"}
    if assessed:
        own = [sent for sent, file in zip(given["files"], files, strict=True) if file in assessed]
        draws: Reply = given | {"files": own, "options": {} if tables else given["options"]}
        filled |= {"draws": draws, "model.kind": "accepted"}
    recorded = {"made": _made(table), "saved": saved.fields if saved else {}, "may_undo": not saved}
    return {
        **unchanged,
        **filled,
        "said": reply({"reading": said, "sheets": sheets}),
        "named": named,
        "heading": _heading(table),
        "recorded": recorded,
        "roles": _roles(table),
        "columns": data_form.grid_columns([column.name for column in table.columns]),
        "rows": data_form.grid_rows(table.rows),
    }


def _fishery_zip(files: list[File]) -> File | None:
    """Any zip that does not hold a report."""
    zips = (file for file in files if file.name.casefold().endswith(".zip"))
    found = next((file for file in zips if not is_assessment(file)), None)
    if found and len(files) > 1:
        raise InputError(f"{found.name} holds no report. If it is a fishery's zip, give it alone.")
    return found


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


def _refusal(error: InputError, files: list[File]) -> Component:
    together = []
    if not isinstance(error, Unavailable) and is_of_fleets(files):
        together = [mixed_form.to_mixed("They are caught together: make one fishery")]
    if isinstance(error, WhichStock):
        every = button(
            "Fit them all", "button" if together else "button chief", data_fit_all="true"
        )
        return data_form.question(error.question, error.answers, *together, every)
    if together and not isinstance(error, Question):
        return html.Div(
            [
                notice("This table holds several stocks.", together, "question"),
                fold("Or use one of them alone", refusal(error)),
            ],
            className="stack",
        )
    return refusal(error)


def _typed_table(heading: Reply, roles: list[str], rows: list[Reply]) -> Table:
    marked = zip(heading["columns"], roles, strict=False)
    columns = [{**each, "role": role} for each, role in marked]
    cells = data_form.rows_of_grid(rows, len(columns))
    return Table.model_validate({**heading, "columns": columns, "rows": cells})


def as_one_whole(asked: Reply, heading: Reply, roles: list[str], rows: list[Reply]) -> None:
    """From the form as it stands. To read the file again would lose what has been typed."""
    table = _typed_table(heading, roles, rows)
    undivide(table)
    set_props("recorded", {"data": {}})
    set_props("roles", {"children": _roles(table)})
    set_props("heading", {"data": _heading(table)})  # last, since it has the form read again


def _draft(sent: Reply) -> Draft:
    return Draft(
        _typed_table(sent["given"], sent["roles"], sent["rows"]),
        parts.typed_fields() | {divisions.ZONES: sent["zones"]},
        **assessment.given_in(sent["draws"]),
        editing=sent["editing"],
        map=side_file(sent.get("map")),
    )


def read(form: Form) -> Draft | None:
    """A fault in the table is shown beside it."""
    heading = form.sent["given"]
    form.slots |= dict.fromkeys(["table-problem", "guesses", "record-charts"])
    form.slots |= dict.fromkeys(["agreement", "assessment", "stand-in"])
    if heading["columns"] or form.sent["rows"]:
        form.stages.append("table")
    table = Table(columns=[], rows=[])
    try:
        draft = _draft(form.sent)
        table = draft.table
        form.slots["guesses"] = remarks(draft.table.notes)
        reading = interpret(draft.table)
    except InputError as error:
        form.slots["table-problem"] = _pointing(error, table)
        return None
    form.slots["guesses"] = remarks(reading.notes)
    form.slots["draws-name"] = ", ".join(file.name for file in draft.draws)
    assessment.show(draft, form)
    units = draft.units(reading)
    steps.show_record(form, reading.history, units, draft.fields["model.kind"])
    form.slots["limit-source"] = limit_source(reading.last_tac, units.catch)
    _follow_table(form, reading)
    if has_index(reading.history):
        form.stages.append("index")
    return draft


def _pointing(error: InputError, table: Table) -> Component:
    if not isinstance(error, CellError):
        return failure(error.question if isinstance(error, Question) else error)
    name = ["Year", *(column.name for column in table.columns)][error.column]
    cell = attributes(data_row=str(error.row), data_column=str(error.column))
    where = html.Span(f"See row {error.row + 1}, column '{name}': it is marked below.", **cell)
    lines: list[Component] = [where]
    if isinstance(error, BlankCatch):
        lines.append(data_form.blank_catch_answers(error.years, catch_columns(table)))
    return notice(str(error), lines, "failure")


SOURCE = Source(
    "table",
    "a table by year",
    layout,
    read,
    estimate=steps.fit,
    check=steps.check,
    save=steps.save,
    verdict_slot="fit-result",
    controls={
        "given": Input("heading", "data"),
        "guessed": State("guessed", "data"),
        "rows": Input("grid", "rowData"),
        "cell": Input("grid", "cellValueChanged"),
        "roles": Input({"role": ALL}, "value"),
        "draws": Input("draws", "data"),
        "zones": Input(field_id(divisions.ZONES, "later"), "value"),
        **steps.FIT_CONTROLS,
    },
    for_saving=steps.LATER_CONTROLS,
    explain=assessment.explain,
)
SOURCES = {each.name: each for each in (SOURCE, *OTHER_SOURCES.values(), biology.FOR_ANY_FISHERY)}
# By the `from` of an address. An assessment goes through the table's form, under its own words.
FORMS = SOURCES | {"assessment": replace(SOURCE, layout=partial(layout, way="assessment"))}


def register(app: Dash) -> None:
    for each in SOURCES.values():
        source.register(app, each)
    for page in (assessment, biology, many_stocks, mixed, parts, periods):
        page.register(app)
    steps.register(app, SOURCE)
    typed = [State("heading", "data"), State({"role": ALL}, "value"), State("grid", "rowData")]
    app.callback(Input("one-whole", "data"), *typed, prevent_initial_call=True)(as_one_whole)
    inputs = {"given": Input("given", "data"), "editing": State("editing", "data")}
    inputs["named_before"] = State("named", "data")
    app.callback(output=_FILLED, inputs=inputs, prevent_initial_call=True)(take)
    follows(app, "table-read")
