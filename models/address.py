"""A scenario as the query of an address, and back."""

from collections.abc import Mapping
from dataclasses import dataclass
from urllib.parse import parse_qsl, urlencode

from .errors import InputError
from .fishery import STATUS_QUO
from .levers import as_text
from .presets import build_scenario
from .scenario import Scenario
from .stock_model import StockModel


@dataclass(frozen=True)
class Request:
    """What an address asked for. Whatever was wrong in it is left out, and named in `problems`."""

    preset: str
    scenario: Scenario
    problems: tuple[str, ...] = ()
    old_stamp: str = ""  # of the data that the link was made with, if they have changed since


def split_query(query: str) -> dict[str, str]:
    return dict(parse_qsl(query.removeprefix("?"), keep_blank_values=True))


def to_query(model: StockModel, preset: str, scenario: Scenario) -> str:
    """The fishery, the preset, each lever that differs from it, and a saved fishery's stamp."""
    base = build_scenario(model, preset)
    moved = {name: as_text(value) for name, value in scenario if value != getattr(base, name)}
    stamp = {"data": model.fishery.stamp} if model.fishery.saved else {}
    return urlencode({"fishery": model.fishery.id, "preset": preset, **moved, **stamp}, safe=":,")


def from_query(model: StockModel, query: str) -> Request:
    """An address with no preset starts from the status quo, as the command line does.

    One with no levers either is a first visit, and gets the fishery's opening preset.
    """
    settings = split_query(query)
    settings.pop("fishery", None)
    stamp = settings.pop("data", model.fishery.stamp)
    preset = settings.pop("preset", STATUS_QUO if settings else model.fishery.opening_preset)
    problems = []
    try:
        build_scenario(model, preset)
    except InputError as error:
        problems.append(str(error))
        preset = STATUS_QUO
    scenario, refusals = _keep_what_works(model, preset, settings)
    return Request(preset, scenario, (*problems, *refusals), stamp * (stamp != model.fishery.stamp))


def _keep_what_works(
    model: StockModel, preset: str, settings: Mapping[str, str]
) -> tuple[Scenario, list[str]]:
    kept: dict[str, str] = {}
    refused: dict[str, str] = {}
    scenario = build_scenario(model, preset)
    # Twice, since one lever may wait on a later one: a high limit on a higher target.
    for name in [*settings, *settings]:
        if name not in kept:
            try:
                scenario = build_scenario(model, preset, {**kept, name: settings[name]})
            except InputError as error:
                refused[name] = str(error)
            else:
                kept[name] = settings[name]
    return scenario, [problem for name, problem in refused.items() if name not in kept]
