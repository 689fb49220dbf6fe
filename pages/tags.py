"""`/data?from=tags`: growth, movement and mortality from tags, and a fishery that uses them."""

import base64
from collections.abc import Iterable
from typing import Any
from urllib.parse import urlencode

import dash_mantine_components as dmc
from dash import Input, State, html
from dash.development.base_component import Component

from components.data import biology_form
from components.data import tags as cards
from components.data.data_form import file_buttons, plain_choice, save_button
from components.layout.markup import card, download, failure, fold, link, notice, remarks, slot
from models.analyses.tags.analysis import Findings, Windows
from models.errors import InputError
from services.reading.tag_columns import ROLES
from services.server import access
from services.sources import tags
from services.sources.tag_copies import Copy, Original, biology_from
from services.storage import biology, fisheries, store

from .source import Form, Source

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


def layout(editing: str) -> list[Any]:
    about: list[Any] = [
        "Tagged animals show how fast a species grows, where it goes and how soon it dies. Give "
        "one table with a row for each animal, or releases and recaptures apart, with tag numbers. "
        "Add effort by month and region if you can, since tags come back from where boats fish. ",
        download("Download a simulated example.", "simulated-tags.zip"),
    ]
    south = dmc.Checkbox(id="tags-south", label="Latitudes with no sign are south")
    settings = [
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
    save = save_button("tags", "Save the copy")
    return [
        html.H1("Learn from tags"),
        card(
            "Give your tables",
            html.P(about),
            file_buttons("tags"),
            html.Div(className="stack", **slot("tags-read")),
            fold("Columns and settings", *settings, class_name="needs-table"),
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
            html.P(**slot("tags-biology")),
            class_name="needs-history",
        ),
    ]


Read = tuple[tags.Study, Original | None]


def _choices(form: Form, boxes: Iterable[str]) -> tags.Choices:
    typed = {key: form.sent[key] for key in (*boxes, "south")}
    return tags.choices_from(form.sent["given"]["options"] | typed, _LABELS)


def read(form: Form) -> Read:
    form.slots |= dict.fromkeys(("tags-read", "tags-roles", "tags-changes", "tags-biology"))
    form.stages.append("table")
    study = tags.Study(form.files(), _choices(form, _SETTINGS))
    original = Original.served(form.sent["fishery"]) if form.sent["fishery"] else None
    try:
        study.read(original.fishery if original else None)
    finally:  # a fault is often mended by saying what a column holds
        form.slots["tags-roles"] = [
            plain_choice(name, ROLES, role, data_marks=name) for name, role in study.roles.items()
        ]
    animals = "simulated animals" if study.is_simulated else "animals"
    effort = ", and effort by month" if study.effort else ""
    recaptured = study.tags.recaptured.sum()
    said = f"{len(study.tags):,} {animals}, of which {recaptured:,} were recaptured{effort}."
    ranges = " Ranges in brackets are 95% intervals."
    form.slots["tags-read"] = [html.P([html.Strong(said), ranges]), remarks(study.notes)]
    form.stages.append("history")
    return study, original


def check(read: Read, found: Findings, form: Form) -> list[Component]:
    study, original = read
    try:
        study.choices = _choices(form, _LABELS)
        form.slots["tags-biology"] = _to_biology(study, found, original)
        if original:
            form.slots["tags-changes"] = _changes(Copy(original, study, found), form)
    except InputError as error:
        form.slots["save-problem"] = failure(error)
    land = original.fishery.map.land if original else ()
    form.figures |= cards.figures_of(found, study.unit, land)
    kind = ", simulated" if study.is_simulated else ""
    return [
        cards.growth_card(found, study.unit, kind),
        cards.movement_card(found, kind),
        cards.mortality_card(found, *study.split(found), kind),
    ]


def _to_biology(study: tags.Study, found: Findings, original: Original | None) -> list[Any]:
    """The address carries the estimates to the biology form."""
    fishery = original.fishery if original else None
    figures = biology_from(study, found, fishery)
    if not figures or (fishery and not biology.can_take_biology(fishery)):
        return []
    address = f"{biology_form.address(fishery.id if fishery else '')}&{urlencode(figures)}"
    whose = f"the biology of {fishery.name}" if fishery else "a fishery that starts from lengths"
    return ["To try size limits, ", link(f"put these estimates into {whose}", address), "."]


def _changes(copy: Copy, form: Form) -> list[Any]:
    if not copy.changes:
        return [notice(f"The tags change nothing in {copy.fishery.name}.", copy.notes)]
    shown = [*cards.changes_tables(copy.changes), remarks(copy.notes)]
    if copy.must_be_calibrated:
        packed = base64.b64encode(store.zip_of(_files(copy, form))).decode()
        address = f"data:application/zip;base64,{packed}"
        shown.append(html.P(html.A("Download the copy", href=address, download="with-tags.zip")))
    else:
        form.stages.append("fit")
    return shown


def _files(copy: Copy, form: Form) -> dict[str, bytes]:
    typed = " ".join((form.sent["name"] or "").split())
    return copy.files(typed or f"{copy.fishery.name}, with tags")


def save(read: Read, found: Findings, form: Form) -> str:
    study, original = read
    if not original:
        raise InputError("Choose the fishery to copy.")
    study.choices = _choices(form, _LABELS)
    return f"/stock?fishery={fisheries.add(_files(Copy(original, study, found), form))}"


SOURCE = Source(
    "tags",
    "tags",
    layout,
    read,
    estimate=lambda read, form: read[0].in_background(),
    check=check,
    save=save,
    verdict_slot="tags-result",
    example=tags.example_files,
    controls={
        **{key: Input(f"tags-{key}", "value") for key in ("fishery", *_LABELS)},
        "south": Input("tags-south", "checked"),
        "name": State("tags-name", "value"),
    },
)
