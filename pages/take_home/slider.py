"""The main lever, over levels that are worked out now. assets/take_home.js moves it."""

import json
import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import Any

from dash import html
from dash.development.base_component import Component

from components.explore.charts import explore_charts
from components.explore.notes import caveat_holder
from components.layout import tiles
from components.layout.markup import attributes, button, slot, text_box, to_html
from components.layout.tiles import Reading
from models.basics.language import say
from models.errors import InputError
from models.evaluation.appraisal import Appraisal
from models.evaluation.between import between
from models.evaluation.options import moved_levers
from models.fishery import STATUS_QUO
from models.operating_model import OperatingModel
from models.presets import build_scenario, status_quo_beside
from models.scenario import Scenario
from services.results import runs

from .. import explore
from ..main_lever import MainLever, main_lever
from ..scenario_page import Answer
from ..standalone import packed, packed_plotly
from .section import Papers, Section

_MOST_GAPS = 25  # between round levels
_MOST_SLOW_GAPS = 12  # where a level takes more than about a fifth of a second
_STEPS = 5  # of the slider, in each gap
_IN_WORDS = ("closure", "stops")  # these tiles hold words, which cannot be interpolated


def slider(papers: Papers) -> Section | None:
    """Every other lever is as in the status quo."""
    model = papers.model
    usual = status_quo_beside(model, papers.options[0].scenario)
    lever = main_lever(model, usual)
    if not lever.top or usual.needs_refits:  # each level would take minutes
        return None
    is_slow = usual.futures > 2 * model.pace.quick_futures
    gap = _round_gap(lever.top, _MOST_SLOW_GAPS if is_slow else _MOST_GAPS)
    stated = (lever.level_in(each) for each in (usual, *(e.scenario for e in papers.options)))
    own = {level for level in stated if isinstance(level, float) and level <= lever.top}
    worked = dict(_worked_out(model, usual, lever, sorted({*_levels(lever.top, gap), *own})))
    if len(worked) < 2:
        return None
    answers = {level: _answer(model, each) for level, each in worked.items()}
    steps = [
        _step(level, lever, level, answer.slots | {"worked": say("This level was worked out.")})
        for level, answer in answers.items()
    ]
    for low, high in pairwise(worked):
        levels = [each for each in _levels(high, gap / _STEPS) if low < each < high]
        steps += _steps_between({low: worked[low], high: worked[high]}, levels, lever)
    steps.sort(key=lambda step: step["level"])
    today = next((level for level, each in worked.items() if each.is_status_quo), max(worked) / 2)
    first = min(worked, key=lambda level: abs(level - today))
    figures = [[level, answer.figures] for level, answer in answers.items()]
    for_charts = attributes(data_plotly=packed_plotly(), data_figures=packed(figures))
    return Section(
        "lever",
        # Translators: the heading of a slider.
        say("Try a level"),
        _layout(model, lever, worked[first], steps, first),
        ["painter.js"],
        html.Span(hidden=True, **for_charts),
    )


def _round_gap(top: float, most: int) -> float:
    size = 10.0 ** math.floor(math.log10(top / most))
    return next(size * times for times in (1, 2, 2.5, 5, 10) if top / (size * times) <= most)


def _levels(top: float, gap: float) -> list[float]:
    return [round(gap * count, 9) for count in range(math.floor(top / gap + 1e-9) + 1)]


def _worked_out(
    model: OperatingModel, usual: Scenario, lever: MainLever, levels: list[float]
) -> Iterator[tuple[float, Appraisal]]:
    assumed = moved_levers(model, STATUS_QUO, usual)
    for level in levels:
        with suppress(InputError):  # such as a minimum size above the maximum
            scenario = build_scenario(model, STATUS_QUO, assumed | lever.settings(level))
            yield level, replace(runs.appraise(model, scenario), states=model.outset.states)


def _answer(model: OperatingModel, appraisal: Appraisal) -> Answer:
    """Explore's first screen."""
    drawn = explore.main_charts(explore_charts(model, appraisal), _without_records(appraisal))
    return drawn | Answer(explore.first_words(model, appraisal), {})


def _without_records(appraisal: Appraisal) -> Appraisal:
    """Its charts then have no past, and no sample of lengths."""
    find = appraisal.find_lengths
    return replace(
        appraisal,
        status=replace(appraisal.status, past=None),
        find_lengths=find and (lambda: replace(find(), measured=None)),
    )


def _step(level: float, lever: MainLever, nearest: float, slots: dict[str, Any]) -> dict[str, Any]:
    """`nearest` is the level whose charts it shows."""
    charted = say("The charts are those of {level}.", level=lever.shown(nearest))
    slots |= {"level": lever.shown(level), "charted": charted if level != nearest else ""}
    written = {name: to_html(contents) for name, contents in slots.items()}
    return {"level": level, "nearest": nearest, "slots": written}


def _steps_between(
    ends: dict[float, Appraisal], levels: list[float], lever: MainLever
) -> Iterator[dict[str, Any]]:
    (low, under), (high, over) = ends.items()
    sides = {lever.figure(level): explore.readings_of(each) for level, each in ends.items()}
    said = say(
        "This level was not worked out. Each figure with ≈ is interpolated: it lies on a straight "
        "line between the results for {low} and {high}.",
        low=lever.shown(low),
        high=lever.shown(high),
    )
    for level in levels:
        share = (level - low) / (high - low)
        result = between(under.performance, over.performance, share)
        readings = {
            name: _interpolated(own, {at: side[name] for at, side in sides.items()}, name)
            for name, own in explore.readings_of(replace(under, performance=result)).items()
            if all(name in side for side in sides.values())
        }
        slots = {"headline": said, "worked": say("Interpolated"), **tiles.tile_contents(readings)}
        yield _step(level, lever, low if share <= 0.5 else high, slots)


def _interpolated(own: Reading, sides: dict[str, Reading], tile: str) -> Reading:
    """Its figure, if both sides measure one thing, and then what was worked out on each side."""
    is_alike = all(each.title == own.title for each in sides.values())
    below, above = (
        f"{level} → {each.value}" if is_alike else f"{level} → {each.title}: {each.value}"
        for level, each in sides.items()
    )
    is_a_figure = tile not in _IN_WORDS and any(map(str.isdigit, own.value))
    if not (is_a_figure and is_alike):
        return Reading(own.title if is_alike else "", "–", "", below, above)
    return Reading(own.title, f"≈\u00a0{own.value}", own.unit, below, above)


def _layout(
    model: OperatingModel,
    lever: MainLever,
    appraisal: Appraisal,
    steps: list[dict[str, Any]],
    first: float,
) -> Component:
    last = len(steps) - 1
    start = next(at for at, step in enumerate(steps) if step["level"] == first)
    ticks = [
        html.Span(style={"left": f"{at / last:.2%}"})
        for at, step in enumerate(steps)
        if step["level"] == step["nearest"]
    ]
    track = text_box(
        str(start), type="range", min=0, max=last, **attributes(aria_label=lever.title)
    )
    moving = [
        button("◀", data_jump="-1", aria_label=say("The next lower level that was worked out")),
        html.Div([track, html.Div(ticks, className="worked-out")]),
        button("▶", data_jump="1", aria_label=say("The next higher level that was worked out")),
    ]
    reading = [html.Span(lever.title), html.B(**slot("level")), html.Small(**slot("worked"))]
    control = [html.P(reading), html.Div(moving, className="moving")]
    # The tiles come first, so that they keep still while the words under them come and go.
    figures, *charts = explore.first_results(model, appraisal.status, appraisal.yardstick)
    parts = [
        html.P(say("Each tick is a level that was worked out. All other rules stay as today.")),
        html.Div(control, className="card taken-lever"),
        figures,
        html.P(className="headline", **slot("headline"), **attributes(aria_live="polite")),
        caveat_holder(),
        html.P(className="caption", **slot("charted")),
        *charts,
    ]
    facts = json.dumps(steps, separators=(",", ":"), ensure_ascii=False)
    return html.Div(parts, className="stack", **attributes(data_steps=facts))
