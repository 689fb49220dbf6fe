"""The stock as a bar, with a tick for its limit and one for its target."""

from dash import html
from dash.development.base_component import Component

from models.evaluation.yardstick import Yardstick

_ROOM = 1.5  # past the stock or the target, for the last tick's name


def gauge(level: float, yardstick: Yardstick, names: tuple[str, ...] = ()) -> Component:
    """`names` are the limit's and the target's. The bar ends at unfished, where that is known."""
    lines = (yardstick.limit, yardstick.target)
    end = _ROOM * max(level, *(each.level for each in lines)) if yardstick.in_amounts else 1
    ticks = (
        html.Span(name, className="tick", style={"left": f"{round(100 * line.level / end, 6)}%"})
        for name, line in zip(names, lines, strict=False)
    )
    bar = html.Span(className="level", style={"width": f"{min(level / end, 1):.1%}"})
    return html.Div([bar, *ticks], className="gauge")
