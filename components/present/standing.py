"""The screen that says where the stock stands."""

from dash import html
from dash.development.base_component import Component

from models.basics.figures import OF_TODAYS, percent
from models.basics.language import listed, say, translated
from models.evaluation.comparison import Comparison

from ..layout.gauge import gauge
from .screens import slide


def where_we_are(comparison: Comparison) -> Component:
    status, name = comparison.status, translated(comparison.fishery.name)
    # Translators: the limit and the target, in a hall's plain words.
    ticks = (say("Danger line"), say("Our aim"))
    others = [
        str(round(100 * hypothesis.depletion))
        for hypothesis in status.hypotheses
        if hypothesis != status.hypothesis
    ]
    rival = say("The same records could also mean {figures}.", figures=listed(others, "or"))
    # Translators: {stock} is "the stock", or a kind of fish.
    title = say(
        "{fishery}: where {stock} stood in {year}",
        fishery=name,
        stock=translated(status.subject),
        year=status.year,
    )
    # What is left of a stock that is new each year does not bear on the next.
    lines = ticks if status.carries_over else ()
    return slide(
        title,
        html.P(_claim(comparison), className="claim"),
        gauge(status.hypothesis.depletion, comparison.yardstick, lines),
        html.P(rival if others else None),
    )


def _claim(comparison: Comparison) -> str:
    status, told, units = comparison.status, comparison.yardstick, comparison.fishery.units
    level = status.hypothesis.depletion
    left = round(100 * level)
    unit = "kg" if units.catch == OF_TODAYS else translated(units.weight)  # any holds a ratio
    if not (comparison.reliable or told.own):
        return say(
            "The records cannot tell us. A weak guess is {left} left of every 100.", left=left
        )
    if not status.carries_over:
        return say(
            "Each year brings a new stock. Of every 100 {unit}, about {left} {unit} were left.",
            left=left,
            unit=unit,
        )
    if told.in_amounts:
        return say(
            "There were about {weight} of spawning fish. The danger line is {limit}, and our aim "
            "{target}.",
            weight=told.brief(level),
            limit=told.limit.figure,
            target=told.target.figure,
        )
    if told.own:
        return say(
            "Its spawning was about {share} of what it would be with no fishing.",
            share=percent(level),
        )
    return say(
        "For every 100 {unit} there would be with no fishing, about {left} {unit} were left.",
        left=left,
        unit=unit,
    )
