"""`/data?from=surveys`: fishing mortality from two surveys, and a fishery started from it."""

from typing import Any

from dash import State, html

from components.data.data_form import file_buttons, name_box, saving_card
from components.data.surveys import fishing_chart, species_card
from components.layout.markup import card, download, slot
from services.sources import surveys
from services.storage import fisheries

from .source import Form, Source


def layout(editing: str) -> list[Any]:
    about: list[Any] = [
        "Where two surveys a year apart cover lightly and heavily fished grids, the difference "
        "shows how hard each age is fished. Give three tables: the shots, with counts by age; the "
        "grids, with the hours fished between the surveys; and each species' biology. ",
        download("Download a simulated example.", "simulated-surveys.zip"),
    ]
    return [
        html.H1("Start from two surveys"),
        card("Give your tables", html.P(about), file_buttons("surveys")),
        html.Div(className="stack", **slot("estimates")),
        saving_card("surveys", name_box("surveys")),
    ]


def check(files: object, found: surveys.Estimated, form: Form) -> list[Any]:
    numbered = list(enumerate(found.species))
    form.figures |= {f"f-{at}": fishing_chart(each) for at, each in numbered if each.ages}
    if any(each.logistic for each in found.species):
        form.stages.append("fit")
    key = "M* is natural mortality, less any gain in the survey's efficiency. Intervals are 95%."
    return [html.P(key), *(species_card(at, each) for at, each in numbered)]


def save(files: object, found: surveys.Estimated, form: Form) -> str:
    name = form.sent["name"] or "My fishery"
    if form.is_example:
        name += " (simulated)"
    return f"/explore?fishery={fisheries.add(found.folder(name))}"


SOURCE = Source(
    "surveys",
    "two surveys by age",
    layout,
    read=Form.files,
    estimate=lambda files, form: surveys.in_background(files),
    check=check,
    save=save,
    verdict_slot="estimates",
    example=surveys.example_files,
    for_saving={"name": State("surveys-name", "value")},
)
