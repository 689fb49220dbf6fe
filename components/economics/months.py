"""The best months to fish, beside the usual ones."""

from typing import Any

from dash import html

from models.basics.arrays import Floats
from models.basics.figures import number, percent
from models.evaluation.best_months import Aim, Gain

from ..charts import plotting
from ..charts.plotting import Figure, axis, chart_card, line
from ..layout.markup import scrolling, table
from ..words.option import months_in_words
from .economics import Books
from .economics_charts import by_region

_AIMS = {"plan": "At this effort", "mey": "At MEY", "msy": "At MSY"}
ABOUT = (
    "Trynet can look for the months in which the same grounds give most. Each region keeps its "
    "share of the effort, and is still fished all season. Prices are taken to be the same in "
    "every month."
)


def found_months(books: Books, found: dict[Aim, tuple[Gain, Gain]]) -> list[Any]:
    fishery, (usual, best) = books.fishery, found["plan"]

    def both(pair: tuple[Gain, Gain], name: str, show: Any) -> str:
        return " → ".join(show(getattr(each, name)) for each in pair)

    rows = [
        [
            _AIMS[aim],
            both(pair, "effort", number),
            both(pair, "catch", number),
            both(pair, "profit", books.cash),
        ]
        for aim, pair in sorted(found.items(), key=lambda each: list(_AIMS).index(each[0]))
    ]
    headings = ["Usual → best", f"Effort, {fishery.units.effort}", f"Catch, {fishery.units.catch}"]
    said = "At this effort, no pattern that was tried beats the usual months."
    if months := months_in_words(best.scenario, fishery):
        gain = books.cash((best.profit or 0) - (usual.profit or 0))
        said = f"At this effort, {months[0]} would add about {gain} a year in the long run."
    return [
        html.P(html.Strong(said)),
        scrolling(table([*headings, "Profit a year"], rows, "figures")),
        chart_card("months", "Effort by month", "share of the year's", "Best months"),
    ]


def months_chart(books: Books, usual: Floats, best: Floats) -> Figure:
    months = [month.title() for month in books.fishery.season.months]
    shares = [each / each.sum(axis=0) for each in (usual, best)]

    def traces(place: int) -> list[Figure]:
        return [
            line(months, shares[0][:, place], "Usual", plotting.STATUS_QUO, percent, dash="dash"),
            line(months, shares[1][:, place], "Best at this effort", plotting.OPTION, percent),
        ]

    across = axis(type="category", showgrid=False, dtick=3, tickangle=0)
    span = plotting.steady_range(shares, [])
    return by_region(books.fishery, usual.shape[1], traces, across, span, tickformat=".0%")
