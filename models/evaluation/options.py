"""Named scenarios, and how one is written in an address."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..errors import InputError
from ..fishery import STATUS_QUO
from ..levers import as_text
from ..operating_model import OperatingModel
from ..presets import build_scenario, status_quo_beside
from ..projection import layers
from ..projection.todays_rules import preset_as_shown
from ..scenario import Scenario

MOST_OPTIONS = 12
LONGEST_NAME = 60
SHARED_LEVERS = ("years", "futures", "seed")  # so that options can be set future against future
_NAME = ";name="


@dataclass(frozen=True)
class Option:
    name: str  # may be blank
    preset: str
    scenario: Scenario


def moved_levers(model: OperatingModel, preset: str, scenario: Scenario) -> dict[str, str]:
    """Those that an address must state: they differ from the preset, and nothing implies them."""
    base = build_scenario(model, preset)
    levers = scenario.levers()
    leading = {
        name: value
        for name, value in scenario
        if value != getattr(base, name)
        if name in layers.implies(model) or levers[name].control == "areas"
    }
    following = layers.laid_over(model, vars(base), leading)
    usual = vars(base) | {name: value for name, value in following.items() if name not in leading}
    return {name: as_text(value) for name, value in scenario if value != usual[name]}


def to_pin(model: OperatingModel, option: Option) -> str:
    """`PRESET;lever=value;name=Any text`. The name comes last, so it needs no escaping."""
    moved = moved_levers(model, option.preset, option.scenario)
    settings = [f"{name}={value}" for name, value in moved.items() if name not in SHARED_LEVERS]
    return ";".join([option.preset, *settings]) + (_NAME + option.name) * bool(option.name)


def from_pin(model: OperatingModel, pin: str, beside: Scenario) -> Option:
    stated, _, name = pin.partition(_NAME)
    name = "".join(filter(str.isprintable, name)).strip()[:LONGEST_NAME]
    preset, *settings = stated.split(";")
    levers: dict[str, object] = {k: v for k, _, v in (each.partition("=") for each in settings)}
    try:
        shared = {lever: getattr(beside, lever) for lever in SHARED_LEVERS}
        return Option(name, preset, build_scenario(model, preset, levers | shared))
    except InputError as error:
        raise InputError(f"The option '{name or preset[:40]}' is left out. {error}") from None


def ready_made(model: OperatingModel, preset: str, scenario: Scenario) -> list[Option]:
    """The fishery's presets, under whatever assumptions the scenario has changed.

    Where two are the same, the earlier is kept.
    """
    moved = moved_levers(model, preset, scenario)
    assumed = {name: value for name, value in moved.items() if not scenario.levers()[name].decision}
    assumed |= {name: as_text(getattr(scenario, name)) for name in SHARED_LEVERS}
    if scenario.interim_catch is not None and "interim_catch" in assumed:  # which needs its years
        assumed["data_lag_years"] = as_text(scenario.data_lag_years)
    options: dict[Scenario, Option] = {}
    for name in model.fishery.presets:
        try:
            own = build_scenario(model, name, assumed)
        except InputError:  # such as a limit above that preset's own target
            continue
        options.setdefault(own, Option(preset_as_shown(model.fishery, name).label, name, own))
    return with_status_quo(model, list(options.values())[:MOST_OPTIONS])


def options_named(
    model: OperatingModel, presets: list[str], settings: Mapping[str, object]
) -> list[Option]:
    """These presets, or all of them, each with the same settings laid over it."""
    if len(presets) > MOST_OPTIONS:
        raise InputError(f"There are {len(presets)} options. Give at most {MOST_OPTIONS}.")
    usual = ready_made(model, STATUS_QUO, build_scenario(model))
    options = list[Option]()
    for preset in presets or [option.preset for option in usual]:
        shared = {n: getattr(options[0].scenario, n) for n in SHARED_LEVERS} if options else {}
        scenario = build_scenario(model, preset, {**settings, **shared})
        # A preset's label would mislead once its decision has been changed.
        kept = not any(
            scenario.levers()[name].decision for name in moved_levers(model, preset, scenario)
        )
        options.append(
            Option(preset_as_shown(model.fishery, preset).label * kept, preset, scenario)
        )
    return with_status_quo(model, options)


def options_to_report(
    model: OperatingModel, presets: list[str], settings: Mapping[str, object]
) -> list[Option]:
    """With no presets named, the decisions that are set make one more option. None comes twice."""
    levers = model.scenario_type.levers()
    decided = {name for name in settings if name in levers and levers[name].decision}
    decided -= {"data_lag_years"}  # the options share one calendar
    is_an_option = any(levers[name].group != "strategy" for name in decided)
    if presets or not is_an_option:
        options = options_named(model, presets, settings)
    else:
        shared = {name: value for name, value in settings.items() if name not in decided}
        own = Option("", STATUS_QUO, build_scenario(model, STATUS_QUO, settings))
        options = [*options_named(model, [], shared)[: MOST_OPTIONS - 1], own]
    distinct: dict[Scenario, Option] = {}
    for option in options:
        distinct.setdefault(option.scenario, option)
    return list(distinct.values())


def with_status_quo(model: OperatingModel, options: list[Option]) -> list[Option]:
    """It comes first, under the first option's assumptions, unless it is there already."""
    usual = status_quo_beside(model, options[0].scenario)
    if usual in (option.scenario for option in options):
        return options
    return [Option(model.fishery.presets[STATUS_QUO].label, STATUS_QUO, usual), *options]
