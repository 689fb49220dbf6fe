"""The screen that says what is not known, and what is assumed."""

from collections.abc import Iterator

from dash import html
from dash.development.base_component import Component

from models.basics.figures import as_percent, exact, percent
from models.basics.language import listed, say, translated
from models.evaluation.comparison import Comparison
from models.management.limits import Bound
from models.scenario import DISTURBANCES

from ..words.comparison_words import closures_note, put_back_note
from ..words.mixed import held_note
from ..words.option import lever_in_words
from ..words.sentences import cautions
from .screens import slide


def unsure(comparison: Comparison, upset: str) -> Component:
    doubts = [
        *_of_the_stock(comparison),
        *(upset, closures_note(comparison), put_back_note(comparison)),
        *_of_the_method(comparison),
        *_assumed(comparison),
        say("Nature has good and bad years, and nobody knows which will come."),
    ]
    points = html.Ul([html.Li(each) for each in doubts if each], className="doubts")
    return slide(say("What we are unsure of"), points)


def _of_the_stock(comparison: Comparison) -> Iterator[str]:
    status, told = comparison.status, comparison.yardstick
    if told.own and not comparison.reliable:
        yield say("These numbers are too far from the assessment's own to decide on.")
    elif not comparison.reliable:
        yield say("The records are too weak to decide on these numbers.")
    yield from cautions(status)
    if comparison.fishery.stocks:
        yield held_note(status)
        yield say("We assume that fleets trade no quota, and that avoiding a stock is free.")
    elif not (status.fitted or told.own):
        yield say("The model comes from another study. We have not checked it against records.")
    if len(status.hypotheses) > 1:
        levels = listed([percent(each.depletion) for each in status.hypotheses], "or")
        yield say("The stock could be at {levels}. The records fit either.", levels=levels)
    elif status.depletion_interval:
        low, high = map(told.brief, status.depletion_interval)
        stock = translated(told.lead) if told.lead else say("The stock")
        yield say(
            "{stock} could be anywhere from {low} to {high}.", stock=stock, low=low, high=high
        )


def _of_the_method(comparison: Comparison) -> Iterator[str]:
    status = comparison.status
    if not status.carries_over:
        yield say("The forecast before a season can be well out, either way.")
    if unknown := [each.name for each in comparison.fishery.regions if not each.assessed]:
        yield say("Nobody has measured what fishing does in {places}.", places=listed(unknown))
    if status.priors:
        yield say("Some of the answer comes from what we assumed about the stock beforehand.")
    if status.record and not comparison.yardstick.own:  # whose record is for scientists
        yield translated(status.record)
    if status.gloomier_fit is not None:
        level = percent(status.gloomier_fit)
        yield say("This stock's own records point lower, to {level}.", level=level)


def _assumed(comparison: Comparison) -> Iterator[str]:
    fishery, scenario = comparison.fishery, comparison.scenario
    if scenario.creep_percent:
        gain = as_percent(exact(scenario.creep_percent))
        yield say("We assume that boats get {gain} better at catching each year.", gain=gain)
    elif comparison.status.has_levels and not fishery.by_catch:
        yield say("We assume that boats get no better at catching.")
    if any(entry.performance.bound.get(Bound.F) for entry in comparison.entries):
        yield say(
            "A choice to take a set share of the stock is shown as if we knew the stock exactly."
        )
    for name in DISTURBANCES:
        if getattr(scenario, name) != getattr(comparison.today, name):
            # Translators: {change} is as "a sea that is 10% less productive".
            yield say("We assume {change}.", change=lever_in_words(scenario, name, fishery.units))
    if fishery.costs and fishery.costs_basis == "assumed":
        yield say("Prices and costs are working guesses. Yours will differ.")
    elif fishery.costs:
        year = fishery.costs.year
        yield say("Prices and costs are those of {year}. Yours will differ.", year=year)
