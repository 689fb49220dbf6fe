"""Calibrating a length-and-region fishery: what to give, and what came of it."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from models.assessments.evidence import Evidence
from models.assessments.status import Status
from models.fishery import Fishery
from models.scenario import Scenario

from ..layout import provenance
from ..layout.markup import card, download, table
from ..stock import calibration_panels, stock_charts
from ..stock.stock_panels import Panels
from ..words import sentences

_FILES = (
    ("fishery.toml", "The regions, the biology and the priors."),
    ("Catches", "Year, month, region and catch, with effort or catch_rate where they are known."),
    ("Lengths, if any", "Year, month, region, sex, length and count."),
    ("Grades, if any", "Year, month, region, length, to_length and weight."),
    ("Surveys, if any", "Year, month, and recruits or biomass."),
)


def what_to_give() -> list[Component]:
    about: list[Any] = [
        "This fits a model of sizes, sexes and regions to your monthly records. It takes a few "
        "minutes. Choose the files together, or as one zip. ",
        download("Download a simulated example to copy.", "simulated-calibration.zip"),
    ]
    return [html.P(about), table([], _FILES, "checks")]


def verdict(fishery: Fishery, status: Status, scenario: Scenario) -> Component:
    return card(
        f"{fishery.name}: {sentences.verdict(status).lower()}",
        provenance.reliability_notice(status),
        html.P(html.Strong(sentences.status_sentence(status, scenario, with_interval=True))),
        html.P(f"{fishery.caution} {sentences.fit_assumptions(status)}"),
        provenance.checklist(status.findings),
    )


def charts(evidence: Evidence, scenario: Scenario) -> Panels:
    panels, fitted = Panels(), calibration_panels.fits(evidence)
    level = stock_charts.level_chart(evidence, scenario)
    heading = ("Stock level", "% of unfished", "Stock level")
    panels.add("level", heading, level, "The band is the 95% interval.")
    return Panels(panels.cards + fitted.cards, panels.figures | fitted.figures)
