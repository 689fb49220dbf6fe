"""What My boat says of each fleet in a mixed fishery. Each fact is a label, a figure and a line."""

import json
from collections.abc import Callable, Sequence
from functools import partial

from dash import html
from dash.development.base_component import Component

from models.assessments.status import Band, Status
from models.basics.figures import difference, percent
from models.evaluation.performance import Performance
from models.fishery import Fishery

from ..layout.markup import attributes
from ..words.stocks import called, cash, weight
from ..words.stops import Stop, stops_of

Fact = tuple[str, str, str]


def stop_sentences(result: Performance, fishery: Fishery, status: Status) -> dict[str, str]:
    """By fleet."""

    def said(stop: Stop) -> str:
        if stop.stock:
            quota = f"Your {called(stop.stock)} quota"
            return f"{quota} stops you in {stop.month} {result.years[0]}, at your usual pace."
        return f"No quota stops you early in {result.years[0]}."

    return {each.fleet: said(each) for each in stops_of(result, fishery, status)}


def whole_fleets(
    fishery: Fishery, status: Status, options: Sequence[tuple[str, Performance, Performance]]
) -> Component:
    """Where one boat's years cannot be told. Each option has a name, a run and its status quo's."""
    by_option = [_facts(fishery, status, own, usual) for _, own, usual in options]
    facts = {
        "fishery": fishery.id,
        "options": [[name] for name, _, _ in options],
        "outings": {
            each.name: [own[at] for own in by_option] for at, each in enumerate(fishery.sectors)
        },
        "note": "Each figure is for your whole fleet, at its usual pace.",
        **{"sectorFirst": True, "ofFleets": True, "berths": [], "first": [], "fields": []},
    }
    return html.Span(**attributes(data_boat=json.dumps(facts, separators=(",", ":"))))


def _facts(
    fishery: Fishery, status: Status, own: Performance, usual: Performance
) -> list[list[Fact]]:
    def against(label: str, band: Band, before: Band, show: Callable[[float], str]) -> Fact:
        figure, was = float(band.median), float(before.median)
        return label, show(figure), f"against {show(was)}" if difference(figure, was) else ""

    found, money = [], partial(cash, fishery=fishery)
    fleets = zip(stops_of(own, fishery, status), own.sectors, usual.sectors, strict=True)
    for stop, ours, theirs in fleets:
        when = (f"In {own.years[0]}", "All year", f"{percent(stop.share)} of the usual effort")
        if stop.stock:
            when = (f"Stops in {own.years[0]}", stop.month, f"at its {called(stop.stock)} quota")
        elif stop.is_cut:
            when = (f"In {own.years[0]}", percent(stop.share), "of the usual effort")
        tonnes = partial(weight, fishery=fishery)
        landed, before = ours.landings or ours.catch, theirs.landings or theirs.catch
        facts = [when, against("Landings a year", landed, before, tonnes)]
        if ours.profit and theirs.profit:
            facts.append(against("Profit a year", ours.profit, theirs.profit, money))
        elif ours.value and theirs.value:
            facts.append(against("Value of landings", ours.value, theirs.value, money))
        found.append(facts)
    return found
