"""`/data?from=calibration`: the length-and-region model, fitted to a user's monthly tables."""

from collections.abc import Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from components.data.calibration import charts, verdict, what_to_give
from components.data.data_form import file_buttons, saving_card
from components.layout.markup import card, slot
from components.stock.calibration_panels import parameters_table
from services.reading import File
from services.sources import calibration
from services.storage import fisheries

from .source import Form, Source


def layout(editing: str) -> list[Any]:
    kept = html.P("The draws are saved with the fishery, so it is not fitted again.")
    return [
        html.H1("Calibrate a model of lengths and regions"),
        card("Give your files", *what_to_give(), file_buttons("calibration")),
        html.Div(className="stack", **slot("verdict")),
        saving_card("calibration", kept),
        html.Div(className="stack", **slot("calibrated")),
    ]


def read(form: Form) -> Sequence[File]:
    form.slots["calibrated"] = None
    return form.files()


def check(files: object, made: calibration.Calibration, form: Form) -> Component:
    panels = charts(made.evidence, made.scenario)
    shown = html.Div(panels.cards, className="panels pairs")
    form.slots["calibrated"] = [shown, parameters_table(made.evidence)]
    form.figures |= panels.figures
    form.stages.append("fit")
    return verdict(made.fishery, made.status, made.scenario)


SOURCE = Source(
    "calibration",
    "catches and lengths by region",
    layout,
    read,
    estimate=lambda files, form: calibration.in_background(files),
    check=check,
    save=lambda files, made, form: f"/explore?fishery={fisheries.add(made.folder)}",
    verdict_slot="verdict",
    example=calibration.example_files,
)
