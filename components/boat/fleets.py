"""What My boat says of each fleet in a mixed fishery. Each fact is a label, a figure and a line."""

import json
from collections.abc import Callable, Sequence
from functools import partial

from dash import html
from dash.development.base_component import Component

from models.assessments.status import Band, Status
from models.basics.figures import difference, percent
from models.basics.language import say, translated
from models.evaluation.performance import Performance
from models.fishery import Fishery

from ..layout.markup import attributes
from ..words.stocks import called, cash, weight
from ..words.stops import Stop, stops_of

Fact = tuple[str, str, str]


def stop_sentences(result: Performance, fishery: Fishery, status: Status) -> dict[str, str]:
    """By the fleet's name as it is shown."""
    year = result.years[0]

    def said(stop: Stop) -> str:
        if stop.stock:
            return say(
                "Your {stock} quota stops you in {month} {year}, at your usual pace.",
                stock=called(stop.stock),
                month=stop.month,
                year=year,
            )
        return say("No quota stops you early in {year}.", year=year)

    return {each.fleet: said(each) for each in stops_of(result, fishery, status)}


def whole_fleets(
    fishery: Fishery, status: Status, options: Sequence[tuple[str, Performance, Performance]]
) -> Component:
    """Where one boat's years cannot be told. Each option has a name, a run and its status quo's."""
    by_option = [_facts(fishery, status, own, usual) for _, own, usual in options]
    facts = {
        "options": [[name] for name, _, _ in options],
        "outings": {
            translated(each.name): [own[at] for own in by_option]
            for at, each in enumerate(fishery.sectors)
        },
        "note": say("Each figure is for your whole fleet, at its usual pace."),
        **{"sectorFirst": True, "ofFleets": True, "berths": [], "first": [], "fields": []},
    }
    return html.Span(**attributes(data_boat=json.dumps(facts, separators=(",", ":"))))


def _when(stop: Stop, year: int) -> Fact:
    if stop.stock:
        # Translators: a fleet stops fishing. A month follows, and then "at its cod quota".
        stops = say("Stops in {year}", year=year)
        return stops, stop.month, say("at its {stock} quota", stock=called(stop.stock))
    label, share = say("In {year}", year=year), percent(stop.share)
    if stop.is_cut:
        # Translators: under a percentage.
        return label, share, say("of the usual effort")
    return label, say("All year"), say("{share} of the usual effort", share=share)


def _facts(
    fishery: Fishery, status: Status, own: Performance, usual: Performance
) -> list[list[Fact]]:
    def against(label: str, band: Band, before: Band, show: Callable[[float], str]) -> Fact:
        figure, was = float(band.median), float(before.median)
        # Translators: under a figure. {usual} is what it would be with no change.
        under = say("against {usual}", usual=show(was))
        return label, show(figure), under if difference(figure, was) else ""

    found, money = [], partial(cash, fishery=fishery)
    fleets = zip(stops_of(own, fishery, status), own.sectors, usual.sectors, strict=True)
    for stop, ours, theirs in fleets:
        tonnes = partial(weight, fishery=fishery)
        landed, before = ours.landings or ours.catch, theirs.landings or theirs.catch
        facts = [_when(stop, own.years[0]), against(say("Landings a year"), landed, before, tonnes)]
        if ours.profit and theirs.profit:
            facts.append(against(say("Profit a year"), ours.profit, theirs.profit, money))
        elif ours.value and theirs.value:
            facts.append(against(say("Value of landings"), ours.value, theirs.value, money))
        found.append(facts)
    return found
