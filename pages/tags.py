"""`/data?from=tags`: growth, movement and mortality from tags, and a fishery that uses them."""

import base64
import json
from typing import Any, cast

import dash_mantine_components as dmc
from dash import ClientsideFunction, Dash, Input, Output, State, ctx, dcc, get_relative_path, html
from dash.development.base_component import Component

from components.data import tags as cards
from components.data.data_form import file_buttons
from components.data.logbook import plain_choice
from components.layout.header import header
from components.layout.markup import attributes, card, download, notice, slot
from components.layout.progress import Then, progress
from models.analyses.tags.analysis import Findings, Windows
from models.errors import InputError
from services.reading import Question
from services.reading.tag_columns import ROLES
from services.server import access
from services.sources import tags
from services.sources.tag_copies import Copy, Original
from services.storage import fisheries, store

from .forms import Reply, files_in, reply

_SETTINGS = {
    "growth_days": ("Fewest days free, for growth", f"{Windows.growth_days:g}"),
    "mixing_days": ("Fewest days free, for mortality", f"{Windows.mixing_days:g}"),
    "most_days": ("Most days free, for mortality", "no limit"),
    "class_width": ("Width of a size class", "about ten classes"),
    "bands": ("Latitudes that divide regions", "such as -30, -28"),
}
_SPLITS = {
    "natural_mortality": ("Natural mortality (M), a year", "if it is known"),
    "reporting": ("Or caught tags that are reported, %", "if it is known"),
}
_LABELS = {key: label for key, (label, _) in (_SETTINGS | _SPLITS).items()}


def _boxes(boxes: dict[str, tuple[str, str]]) -> list[Component]:
    return [
        dmc.TextInput(id=f"tags-{key}", label=label, placeholder=hint, debounce=600)
        for key, (label, hint) in boxes.items()
    ]


def layout() -> list[Component]:
    access.must_edit()
    about: list[Any] = [
        "Tagged animals show how fast a species grows, where it goes and how soon it dies. Give "
        "one table with a row for each animal, or releases and recaptures apart, with tag numbers. "
        "Add effort by month and region if you can, since tags come back from where boats fish. ",
        download("Download a simulated example.", "simulated-tags.zip"),
    ]
    south = dmc.Checkbox(id="tags-south", label="Latitudes with no sign are south")
    settings = [
        html.Summary("Columns and settings"),
        html.Div(className="fields", **slot("tags-roles")),
        html.Div([*_boxes(_SETTINGS), south], className="fields"),
    ]
    names = fisheries.offered_names(access.is_owner())
    choice = dmc.Select(
        id="tags-fishery",
        label="Fishery",
        placeholder="Choose one",
        data=[{"value": key, "label": name} for key, name in names.items()],
    )
    name = dmc.TextInput(
        id="tags-name", label="Name of the copy", placeholder="Chosen for you, if blank"
    )
    save = html.Button("Save the copy", id="tags-save", className="button chief")
    parts = [
        html.H1("Learn from tags"),
        card(
            "Give your tables",
            html.P(about),
            file_buttons("tags"),
            html.Div(className="stack", **slot("tags-read")),
            html.Details(settings, className="fold needs-table"),
        ),
        html.Div(className="stack", **slot("tags-result")),
        card(
            "Use this in a fishery",
            html.P(
                "Choose a fishery to see its figures beside the tags', and save a copy that uses "
                "them. Either of the last two boxes tells fishing from natural deaths."
            ),
            html.Div([choice, *_boxes(_SPLITS)], className="fields"),
            html.Div(className="stack", **slot("tags-changes")),
            html.Div([name, html.Div(save)], className="fields needs-fit"),
            html.Div(**slot("save-problem")),
            class_name="needs-history",
        ),
    ]
    stores = [dcc.Store(id=f"tags{end}", data={}) for end in ("", "-answers", "-ended", "-reply")]
    return [header(), html.Main(parts, className="adding stack tags"), *stores]


def show(
    given: Reply,
    answers: Reply,
    ended: Reply,
    clicks: int | None,
    fishery_id: str | None,
    south: bool | None,
    *typed: str | None,
) -> Reply:
    """`typed` is each box of the labels, and then the copy's name."""
    if not given:
        return {}
    # Answers about earlier files say nothing of these.
    answers = answers if answers.get("at") == given.get("at") else {"at": given.get("at")}
    slots: dict[str, Any] = dict.fromkeys(("tags-result", "tags-changes", "save-problem"))
    stated = {key: value for key, value in answers.items() if key != "at"} | {"south": south}
    boxes, study = dict(zip(_LABELS, typed, strict=False)), None
    try:
        access.must_edit()
        files = tags.example_files() if "example" in given else files_in(given)
        study = tags.Study(
            files, tags.choices_from(stated | {k: boxes[k] for k in _SETTINGS}, _LABELS)
        )
        original = Original.served(fishery_id) if fishery_id else None
        job = study.read(original.fishery if original else None).in_background()
    except InputError as error:
        return reply(slots | _columns(study, answers, _fault(error)))
    slots |= _columns(study, answers, _what_was_read(study))
    if job.state != "done":
        waiting = progress(job.id, job.state, job.doing, cast(Then, "tags"))
        return reply(slots | {"tags-result": waiting})
    try:
        study.choices = tags.choices_from(stated | boxes, _LABELS)
        if original:
            copy = Copy(original, study, job.result)
            name = " ".join((typed[-1] or "").split()) or f"{original.fishery.name}, with tags"
            slots["tags-changes"] = _changes(copy, name)
            if ctx.triggered_id == "tags-save":
                saved = fisheries.add(copy.files(name))
                return {"go": get_relative_path(f"/stock?fishery={saved}")}
    except InputError as error:
        slots["save-problem"] = notice(str(error), [], "failure")
    land = original.fishery.map.land if original else ()
    slots["tags-result"] = _results(study, job.result)
    return reply(slots, cards.figures_of(job.result, study.unit, land))


def _fault(error: InputError) -> Component:
    if not isinstance(error, Question):
        return notice(str(error), [], "failure")
    buttons = [
        html.Button(label, className="button", **attributes(data_tags_answer=json.dumps(change)))
        for label, change in error.answers.items()
    ]
    return notice(error.question, [html.Span(buttons, className="tools")])


def _columns(study: tags.Study | None, answers: Reply, said: Any) -> dict[str, Any]:
    """assets/tags.js adds each new answer to those that the marker holds."""
    marker = html.I(
        hidden=True, className="has-table", **attributes(data_tags_answers=json.dumps(answers))
    )
    roles = [
        plain_choice(name, ROLES, role, **attributes(data_tags_role=name))
        for name, role in (study.roles if study else {}).items()
    ]
    return {"tags-read": [said, marker], "tags-roles": roles}


def _what_was_read(study: tags.Study) -> list[Any]:
    read = (
        f"{len(study.tags):,} {'simulated ' * study.is_simulated}animals, of which "
        f"{study.tags.recaptured.sum():,} were recaptured"
        f"{', and effort by month' * bool(study.effort)}."
    )
    return [
        html.P([html.Strong(read), " Ranges in brackets are 95% intervals."]),
        cards.remarks(study.notes),
        html.I(className="has-history", hidden=True),
    ]


def _results(study: tags.Study, found: Findings) -> list[Component]:
    kind = ", simulated" * study.is_simulated
    return [
        cards.growth_card(found, study.unit, kind),
        cards.movement_card(found, kind),
        cards.mortality_card(found, *study.split(found), kind),
    ]


def _changes(copy: Copy, name: str) -> list[Any]:
    if not copy.changes:
        return [notice(f"The tags change nothing in {copy.fishery.name}.", copy.notes)]
    ready: Component = html.I(className="has-fit", hidden=True)
    if copy.must_be_calibrated:
        packed = base64.b64encode(store.zip_of(copy.files(name))).decode()
        address = f"data:application/zip;base64,{packed}"
        ready = html.P(html.A("Download the copy", href=address, download="with-tags.zip"))
    return [*cards.changes_tables(copy.changes), cards.remarks(copy.notes), ready]


def register(app: Dash) -> None:
    app.callback(
        Output("tags-reply", "data"),
        *(Input(name, "data") for name in ("tags", "tags-answers", "tags-ended")),
        Input("tags-save", "n_clicks"),
        Input("tags-fishery", "value"),
        Input("tags-south", "checked"),
        *(Input(f"tags-{key}", "value") for key in _LABELS),
        State("tags-name", "value"),
        running=[(Output("tags-save", "disabled"), True, False)],
        prevent_initial_call=True,
    )(show)
    app.clientside_callback(ClientsideFunction("navigation", "follow"), Input("tags-reply", "data"))
