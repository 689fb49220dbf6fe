"""The levers that have a value for each stock. assets/stocks.js builds their rows."""

import json
from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component

from models.basics.figures import in_full, in_unit
from models.basics.language import (
    say,
    translated,
)
from models.basics.names import id_of
from models.management.rules import RULES
from models.mixed_levers import QUOTA_RULES, WAYS_OF_STOPPING
from models.stocks import StockFacts

from ..layout.markup import attributes
from ..words.stocks import called, heading

BY_STOCK = ("quotas", "avoidance", "stock rules")  # kinds of control


def stock_rows(lever: str, stocks: Sequence[StockFacts], unit: str) -> Component:
    rows = [
        {
            "id": each.id,
            "alias": id_of(each.name),
            "name": heading(each),
            "quota": each.quota,
            "usual": each.last_catch if each.quota is None else each.quota,
            "now": say("no quota now")
            if each.quota is None
            else say("now {quota}", quota=_amount(each.quota, unit)),
            "held": each.is_held,
            "rule": each.rule,
        }
        for each in stocks
    ]
    rules = [
        [name, say("No rule") if name == "fixed" else translated(RULES[name].name)]
        for name in QUOTA_RULES
    ]
    facts = json.dumps({"lever": lever, "stocks": rows, "rules": rules})
    return html.Div(className="stock-rows sized", **attributes(data_stocks=facts))


def _amount(value: float, unit: str) -> str:
    return in_unit(in_full(value), unit)


def ways_to_stop(stocks: Sequence[StockFacts]) -> dict[str, str]:
    ways = {way: translated(words) for way, words in WAYS_OF_STOPPING.items()}
    return ways | {each.id: say("At its {stock} quota", stock=called(each)) for each in stocks}
