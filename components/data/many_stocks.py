"""Every stock of a long table: one Kobe plot, and a table that assets/data.js sorts."""

import json
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from dash import html
from dash.development.base_component import Component

from models.basics.figures import number, percent

from ..charts import plotting
from ..layout.markup import attributes, button, help_button, scrolling
from ..stock.stock_charts import kobe_figure
from ..stock.stock_panels import Panels

_HEADINGS = ("Stock", "Last year", "B/Bmsy", "F/Fmsy", "Chance under Bmsy", "Fit")
_FURTHEST = 4  # a stock beyond this is drawn on the edge, so that it does not squash the rest


class Standing(NamedTuple):
    year: int
    stock: float
    fishing: float
    chance: float
    reliable: bool
    warnings: list[str]  # and any failed checks


def _opener(name: str) -> Component:
    return button(name, "plain", data_answer=json.dumps({"stock": name}))


def _verdict(fit: Standing) -> list[Any]:
    if not (count := len(fit.warnings)):
        return ["Reliable"]
    verdict = "1 warning" if count == 1 else f"{count} warnings"
    found = help_button("What the checks found", " ".join(fit.warnings))
    return [f"{verdict if fit.reliable else 'Not reliable'} ", found]


def sortable_table(fits: Mapping[str, Standing | str]) -> Component:
    """The stock most likely to be under Bmsy comes first. A stock that failed has the reason."""

    def cell(order: object, text: Any, **more: Any) -> Component:
        return html.Td(text, **attributes(data_order=str(order)), **more)

    def row(name: str, fit: Standing | str) -> Component:
        if isinstance(fit, str):
            return html.Tr([cell(name, _opener(name)), cell("", fit, colSpan=5, className="why")])
        texts = (fit.year, number(fit.stock, 2), number(fit.fishing, 2), percent(fit.chance))
        figures = [cell(order, text) for order, text in zip(fit, texts, strict=False)]
        doubt = len(fit.warnings) + (0 if fit.reliable else 100)
        return html.Tr([cell(name, _opener(name)), *figures, cell(doubt, _verdict(fit))])

    ranked = sorted(fits.items(), key=lambda each: 0 if isinstance(each[1], str) else -each[1][3])
    heads = [html.Th(html.Button(text, className="sorts"), scope="col") for text in _HEADINGS]
    parts = [html.Thead(html.Tr(heads)), html.Tbody([row(*each) for each in ranked])]
    return scrolling(html.Table(parts, className="figures"), "many")


def kobe_panel(fits: Mapping[str, Standing | str]) -> Panels:
    panels = Panels()
    if shown := {name: f for name, f in fits.items() if not isinstance(f, str) and f.reliable}:
        stock, fishing = np.minimum([(f.stock, f.fishing) for f in shown.values()], _FURTHEST).T
        points = plotting.dots(plotting.values(stock), fishing, "", plotting.INK, number, size=9)
        points["marker"]["opacity"] = 0.7
        points |= {"text": [*map(plotting.plain, shown)], "hovertemplate": "%{text}<extra></extra>"}
        points["customdata"] = [{"stock": name} for name in shown]
        chart = kobe_figure([points], stock.max(), min(fishing.max(), 0.8 * _FURTHEST))
        note = "Each dot is a stock in its last year. Choose one to open it."
        panels.add("stocks", ("Stocks and fishing", "Kobe plot", "Kobe"), chart, note)
    return panels
