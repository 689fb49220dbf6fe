"""The marks under the main limit's slider. Each is a button that sets it."""

from dash import html
from dash.development.base_component import Component

from models.assessments.status import Status
from models.basics.figures import as_percent, exact, rounded
from models.basics.language import (
    noted,
    say,
    translated,
)
from models.economics.reference import ReferencePoints
from models.evaluation.yardstick import Yardstick
from models.operating_model import OperatingModel
from models.presets import build_scenario
from models.projection.parts import share_fished
from models.projection.todays_rules import latest_limits
from models.scenario import Scenario
from models.schedules import levels_of

from ..layout.markup import attributes
from ..words.glossary import terms_of
from .fields import limit_slider

_MARK_ROOM = 0.13  # share of the slider that one mark's label covers
Mark = tuple[float, str, str]  # the limit, its label, and what it is


def _of_effort(
    model: OperatingModel, scenario: Scenario, status: Status, points: ReferencePoints
) -> list[Mark]:
    states = {
        noted("MSY"): points.msy if status.has_msy else None,
        "F0.1": points.f01,
        noted("MEY"): points.mey,
    }
    terms = terms_of(Yardstick.of(status, scenario))
    marks = [
        (rounded(state.effort), translated(name), translated(terms[name]))
        for name, state in states.items()
        if state
    ]
    marks.append(
        (status.effort, str(status.year), say("The effort fished in {year}.", year=status.year))
    )
    # Where part of the cap goes unused, it takes a higher cap to fish this much.
    used = scenario.cap_used_percent / 100 * share_fished(scenario, model.fishery)
    if used not in (0, 1):
        marks = [(rounded(effort / used), label, about) for effort, label, about in marks]
    if (cap := latest_limits(model.fishery).get("effort")) is not None:
        marks.append((cap, say("In force"), say("The effort limit in force.")))
    return marks


def _of_catch(model: OperatingModel, status: Status) -> list[Mark]:
    """MSY is not marked, since a stock that is under its level cannot give it."""
    quota = build_scenario(model).catch_cap
    if quota is None:
        landed = rounded(status.catch * model.fishery.division.limited_catch, 6)
        return [(landed, str(status.year), say("The catch of {year}.", year=status.year))]
    level = levels_of(quota)[0]
    return [
        (rounded(0.85 * level, 10), as_percent("−15"), say("15% under the quota in force.")),
        (level, say("In force"), say("The quota in force.")),
        (rounded(1.15 * level, 10), as_percent("+15"), say("15% over the quota in force.")),
    ]


def limit_marks(
    model: OperatingModel, scenario: Scenario, status: Status, points: ReferencePoints
) -> list[Component]:
    lever, by_catch = model.fishery.main_limit, model.fishery.by_catch
    marks = _of_catch(model, status) if by_catch else _of_effort(model, scenario, status, points)
    buttons: list[Component] = []
    last_in_first_row, top, is_end_full = -1.0, limit_slider(model, lever)[1], False
    last_in_second_row = -1.0
    for limit, label, about in sorted(marks):
        place = min(limit / top, 1)
        crowded = place - last_in_first_row < _MARK_ROOM
        if crowded and limit > top and is_end_full:
            continue
        is_end_full = crowded and place > 1 - _MARK_ROOM
        row = "mark"
        if not crowded:
            last_in_first_row = place
        elif place - last_in_second_row < _MARK_ROOM:
            row = "mark second-row third-row"
        else:
            row, last_in_second_row = "mark second-row", place
        sets = noted("Set the quota to {limit}.") if by_catch else noted("Set the cap to {limit}.")
        hint = f"{about} {translated(sets, limit=exact(limit))}"
        buttons.append(
            html.Button(
                f"{label} ›" if limit > top else label,
                className=row,
                style={"left": f"{100 * place:.1f}%"},
                title=hint,
                **attributes(data_lever=lever, data_value=str(limit), aria_label=hint),
            )
        )
    return buttons
