"""A scenario as the query of an address, and back."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from urllib.parse import parse_qsl, urlencode

from .errors import InputError
from .evaluation.options import (
    MOST_OPTIONS,
    Option,
    from_pin,
    moved_levers,
    ready_made,
    to_pin,
    with_status_quo,
)
from .features import FISHES_BY_AREA
from .fishery import STATUS_QUO
from .operating_model import OperatingModel
from .presets import build_scenario, status_quo_beside
from .scenario import Scenario

Extras = Sequence[tuple[str, str]]
# What pages show, besides the scenario.
_VIEW_KEYS: tuple[str, ...] = ("against", "above", "beats", "find", "weeks", "replay", "upto")
_VIEW_KEYS += ("stock", "cohort", "first_capture", "cohort_f")
_VIEW_KEYS += ("singles", "weights", "risk_limit", "statistic", "months", "copy_of")
_VIEW_KEYS += ("streams", "rebuilt_by", "rebuilt_chance")
_VIEW_KEYS += ("options",)  # the catch options that were typed, with | between them
PAPER_KEYS = ("question", "recommendation")  # the group's own words
_VIEW_KEYS += (*PAPER_KEYS, "lang", "meeting")


@dataclass(frozen=True)
class Request:
    """What an address asked for. Whatever was wrong in it is left out, and named in `problems`."""

    preset: str
    scenario: Scenario
    problems: tuple[str, ...] = ()
    old_stamp: str = ""  # of the data that the link was made with, if they have changed since
    pins: tuple[Option, ...] = ()
    view: Mapping[str, str] = field(default_factory=dict)
    sees_more: bool = True  # the results under the first screen are in sight

    def extras(self, model: OperatingModel) -> Extras:
        """What the address holds besides the scenario."""
        return [*(("pin", to_pin(model, pin)) for pin in self.pins), *self.view.items()]

    @property
    def typed_options(self) -> list[str]:
        texts = _with_pluses(self.view.get("options", "")).split("|")
        return [text.strip() for text in texts if text.strip()]

    def options(self, model: OperatingModel) -> list[Option]:
        """Those that are pinned or, without any, the fishery's own."""
        if self.pins:
            return with_status_quo(model, list(self.pins))
        return ready_made(model, self.preset, self.scenario)


def split_query(query: str) -> dict[str, str]:
    """A plus that is typed in an address arrives as a space, so ` 15%` is a rise of 15%."""
    pairs = parse_qsl(query.removeprefix("?"), keep_blank_values=True)
    return {key: text if key in _VIEW_KEYS else _with_pluses(text) for key, text in pairs}


def _with_pluses(text: str) -> str:
    return re.sub(r"(^|[:=]) (?=[0-9.]+%)", r"\1+", text)


def to_query(model: OperatingModel, preset: str, scenario: Scenario, extras: Extras = ()) -> str:
    """The fishery, the preset, each lever that differs from it, and the stamp of its data."""
    settings = {
        "fishery": model.fishery.id,
        "preset": preset,
        **moved_levers(model, preset, scenario),
    }
    return urlencode([*settings.items(), ("data", model.fishery.stamp), *extras], safe=":,")


def from_query(model: OperatingModel, query: str) -> Request:
    """An address with no preset starts from the status quo, as the command line does.

    One with no levers either is a first visit, and gets the fishery's opening preset.
    """
    settings = split_query(query)
    settings.pop("fishery", None)
    settings.pop("pin", None)
    if _is_a_cohorts_f(model, settings.get("fishing_mortality", "")):
        settings["cohort_f"] = settings.pop("fishing_mortality")
    view = {key: settings.pop(key) for key in _VIEW_KEYS if key in settings}
    stamp = settings.pop("data", model.fishery.stamp)
    preset = settings.pop("preset", STATUS_QUO if settings else model.fishery.opening_preset)
    problems = []
    try:
        build_scenario(model, preset)
    except InputError as error:
        problems.append(str(error))
        preset = STATUS_QUO
    scenario, refusals = _keep_what_works(model, preset, settings)
    pins, lost = _pins(model, query, scenario)
    old_stamp = stamp * (stamp != model.fishery.stamp)
    return Request(preset, scenario, (*problems, *refusals, *lost), old_stamp, pins, view)


def carried_to(model: OperatingModel, request: Request, before: OperatingModel) -> str:
    """The query that asks the `model` what the request asked of it `before` some decision.

    The status quo becomes what is now in force. Every other option keeps its own limits.
    """

    def carried(option: Option) -> Option:
        preset, scenario = option.preset, option.scenario
        lag = {"data_lag_years": scenario.data_lag_years}
        old, new = (status_quo_beside(each, scenario) for each in (before, model))
        if preset == STATUS_QUO and scenario == old.model_copy(update=lag):
            scenario = new if scenario == old else new.model_copy(update=lag)
        return Option(
            option.name, preset if preset in model.fishery.presets else STATUS_QUO, scenario
        )

    shown = carried(Option("", request.preset, request.scenario))
    extras = replace(request, pins=tuple(map(carried, request.pins))).extras(model)
    return to_query(model, shown.preset, shown.scenario, extras)


def _is_a_cohorts_f(model: OperatingModel, text: str) -> bool:
    """Earlier links gave `cohort_f` as `fishing_mortality`. It is read so where no lever could."""
    if not re.fullmatch(r"[0-9]*\.?[0-9]+", text):
        return False
    if model.has(FISHES_BY_AREA):
        return True
    return bool(model.fishery.per_recruit) and float(text) > model.habits.highest_f


def _pins(
    model: OperatingModel, query: str, beside: Scenario
) -> tuple[tuple[Option, ...], list[str]]:
    texts = [text for key, text in parse_qsl(query.removeprefix("?")) if key == "pin"]
    pins, problems = [], []
    for text in texts[:MOST_OPTIONS]:
        try:
            pins.append(from_pin(model, _with_pluses(text), beside))
        except InputError as error:
            problems.append(str(error))
    if len(texts) > MOST_OPTIONS:
        problems.append(f"Only the first {MOST_OPTIONS} options are shown. Remove some.")
    return tuple(pins), problems


def _keep_what_works(
    model: OperatingModel, preset: str, settings: Mapping[str, str]
) -> tuple[Scenario, list[str]]:
    with suppress(InputError):
        return build_scenario(model, preset, settings), []
    kept: dict[str, str] = {}
    refused: dict[str, str] = {}
    scenario = build_scenario(model, preset)
    # Twice, since one lever may wait on a later one: a high limit on a higher target.
    for name in [*settings, *settings]:
        if name not in kept:
            try:
                scenario = build_scenario(model, preset, {**kept, name: settings[name]})
            except InputError as error:
                refused[name] = _labelled(name, error, scenario)
            else:
                kept[name] = settings[name]
    return scenario, [problem for name, problem in refused.items() if name not in kept]


def _labelled(name: str, error: InputError, scenario: Scenario) -> str:
    """A message opens with a lever's key, which the page knows by its label."""
    lever = scenario.levers().get(name)
    return (
        f"{lever.label} ({name}): {str(error).removeprefix(f'{name}: ')}" if lever else str(error)
    )
