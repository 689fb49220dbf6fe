"""A short season's past profits beside MEY's, and the check on its price curve."""

import numpy as np
from dash import html
from dash.development.base_component import Component

from models.assessments.in_season import SeasonProfit
from models.basics.figures import money, number
from models.economics.demand import Demand

from ..charts import plotting
from ..charts.plotting import Figure, chart_card, dots, figure, line
from ..layout.markup import card, scrolling, table
from .economics import Books

_STEADY = (1.5, 2.5)  # the Durbin-Watson statistics that are usually taken as no concern


def profits_card(books: Books, seasons: list[SeasonProfit]) -> Component:
    assert books.fishery.costs
    unit, sign = books.fishery.units.catch, books.fishery.costs.currency
    rows = [
        [
            str(each.year),
            *(number(size, 4) for size in (each.potential, each.mey, each.catch)),
            *(money(profit, sign, 3) for profit in (each.mey_profit, each.profit)),
        ]
        for each in seasons
    ]
    headings = ["Season", *(f"{name}, {unit}" for name in ("Potential", "MEY", "Landed"))]
    own = all(each.at_its_own_price for each in seasons)
    about = (
        "Both profits are before fixed costs, at the costs set here. The recorded one is from the "
        "season's own catch and days, at "
        + (
            "that year's price. A year of high prices can beat MEY, which follows the price curve."
            if own
            else "the price curve where the year's price is not known."
        )
    )
    made = table([*headings, "Profit at MEY", "Recorded profit"], rows, "figures")
    return card("Past seasons beside MEY", scrolling(made), html.P(about, className="caption"))


def price_cards(books: Books, demand: Demand) -> tuple[list[Component], dict[str, Figure]]:
    assert books.fishery.costs
    units, sign = books.fishery.units, books.fishery.costs.currency
    fits = {"Catch alone": demand.fit()}
    if demand.foreign_price is not None:
        fits["With the exchange rate"] = demand.fit(True)
    measures = {
        "Price flexibility": "flexibility",
        "Its standard error": "error",
        "Share of the variation explained (R²)": "r_squared",
        "Adjusted R²": "adjusted",
        "Durbin-Watson statistic": "durbin_watson",
    }
    rows = [
        [label, *(number(getattr(f, key)) for f in fits.values())]
        for label, key in measures.items()
    ]
    runs_on = [n.lower() for n, f in fits.items() if not _STEADY[0] < f.durbin_watson < _STEADY[1]]
    about = f"From {len(demand.catch)} years. A Durbin-Watson statistic near 2 means that one "
    about += "year's error says nothing of the next."
    about += "".join(f" It is far from 2 for “{name}”, so that error is rough." for name in runs_on)

    def show(price: float) -> str:
        return f"{sign}{number(price)}"

    years, per = np.arange(1, len(demand.catch) + 1), units.weight_per_catch
    paid, colours = demand.revenue / demand.catch / per, (plotting.OPTION, plotting.AS_FITTED)
    chart = figure(
        [
            dots(years, paid, "Paid", plotting.INK, show),
            *(
                line(years, fit.fitted / per, name, colour, show, dash=dash)
                for (name, fit), colour, dash in zip(
                    fits.items(), colours, ("solid", "dot"), strict=False
                )
            ),
        ],
        xaxis=plotting.axis(title=plotting.titled("Year of the price record"), showgrid=False),
        yaxis=plotting.from_nil([paid], show),
        keyed=True,
    )
    made = scrolling(table(["", *fits], rows, "figures"))
    cards = [
        chart_card("prices", "The price model", f"a {units.weight}, after inflation", "Fit"),
        card("How well it fits", made, html.P(about, className="caption")),
    ]
    return cards, {"prices": chart}
