"""Each of a mixed fishery's stocks, as its own assessment has it."""

from dash.development.base_component import Component

from models.assessments.status import Status
from models.fishery import Fishery
from models.stocks import StockFacts

from ..layout.markup import figures_table
from ..words.sentences import verdict
from ..words.stocks import scale_of, weight


def status_table(status: Status, fishery: Fishery) -> Component:
    def row(stock: StockFacts) -> list[str]:
        caught = weight(stock.last_catch, fishery)
        if not stock.status:
            return [stock.name, "Held", "", "", caught, "It has no assessment"]
        levels = map(scale_of(stock).brief, (stock.level, stock.limit, stock.target))
        return [stock.name, *levels, caught, verdict(stock.status)]

    headings = ["Stock", f"Level in {status.year}", "Limit", "Target", "Catch", "Checks"]
    return figures_table(headings, [*map(row, status.stocks)])
