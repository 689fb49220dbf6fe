"""Adopting a harvest strategy, which is saved with its fishery, and carrying it into a new year."""

import numpy as np
import tomlkit

from models.basics.figures import rounded
from models.errors import InputError
from models.evaluation.advice import advise
from models.evaluation.options import Option
from models.fishery import ADOPTED
from models.levers import RATES, SCHEDULE, LeverValue
from models.management.closures import closure_text, closures_in
from models.operating_model import OperatingModel
from models.presets import build_scenario
from models.projection.strategies import managers_of
from models.scenario import Scenario
from models.schedules import without_steps_before

from ..storage import fisheries, store
from ..storage.fields import Settings
from ..storage.folders import SETTINGS_FILE
from . import runs

_YEARS_TESTED = 20
_AIMS = ("target_percent", "limit_percent")


def adopt(fishery_id: str, option: Option) -> str:
    """Gives the id of the fishery that now has it. A case study is first copied."""
    begun_at = fisheries.revision_in(fisheries.as_it_stands(fishery_id))
    place, model = fisheries.locate(fishery_id), fisheries.open_fishery(fishery_id)
    if place.is_earlier_version:
        raise InputError(
            "This is an earlier version of the data. Open the latest, and adopt there."
        )
    levers, scenario = _fixed(model, option.scenario), option.scenario
    advice, index = advise(model, scenario), managers_of(model, scenario).start.index
    noisy = {"years": _YEARS_TESTED} | ({} if scenario.needs_refits else {"assessment": "noisy"})
    tested = runs.outcome(model, scenario.model_copy(update=noisy))
    ranges = np.quantile(tested.watched["index"], [0.025, 0.975], axis=0).T
    known = np.flatnonzero(index > 0)[-1:]
    settings = place.settings()
    settings["adopted"] = {
        "rule": scenario.rule,
        "year": advice.year,
        "index": {str(advice.year - len(index) + at): float(index[at]) for at in known},
        "limits": {str(advice.year): advice.limits},
        "expected": {
            str(year): [rounded(float(end), 5) for end in ends]
            for year, ends in zip(tested.years, ranges, strict=True)
        },
    }
    label = f"Adopted: {option.name or 'our strategy'}"
    if (before := model.fishery.presets.get(ADOPTED)) and option.name == before.label:
        label = before.label
    settings["opening_preset"] = ADOPTED
    settings["presets"] = {
        **{name: each.model_dump() for name, each in model.fishery.presets.items()},
        ADOPTED: {
            "label": label,
            "about": f"The harvest strategy in force from {advice.year}.",
            "levers": levers,
        },
    }
    tables = (e for e in place.folder.iterdir() if e.suffix != ".toml" and e.name[0] != ".")
    files = {each.name: each.read_bytes() for each in tables}
    files[SETTINGS_FILE] = tomlkit.dumps(settings).encode()
    fisheries.check_files(files)
    if not place.saved:
        return store.create(files)
    store.update(place.id, files, begun_at)
    return place.id


def _fixed(model: OperatingModel, scenario: Scenario) -> dict[str, LeverValue]:
    """Its decisions, with every setting that the rule took from today's fit written down."""
    if scenario.rule == "fixed":
        raise InputError("Only a harvest rule can be adopted. Choose one on Explore.")
    values, declared = vars(scenario) | managers_of(model, scenario).settings, scenario.levers()
    always = {"effort_cap", *_AIMS, *model.fishery.levers}
    return {
        name: "none" if values[name] is None else values[name]
        for name in model.levers
        if declared[name].decision or name in (*_AIMS, "optimum")
        if name in always or values[name] != type(scenario).model_fields[name].default
    }


def carry_over(settings: Settings, before: OperatingModel, last_year: int) -> None:
    """Once a year is added: records the limit that was advised for it, and drops what is past."""
    scenario = build_scenario(before, ADOPTED)
    if (passed := last_year - before.status(scenario).year) <= 0:
        return
    advice, levers = advise(before, scenario), settings["presets"][ADOPTED]["levers"]
    settings["adopted"].setdefault("limits", {})[str(advice.year)] = advice.limits
    for name in ("last_limit", "optimum", "buyback_cost"):
        levers.pop(name, None)
    if "phase_in_years" in levers:
        levers["phase_in_years"] = max(scenario.phase_in_years - passed, 0)
    for name in (name for name in levers if scenario.levers()[name].type in (SCHEDULE, RATES)):
        levers[name] = without_steps_before(getattr(scenario, name), last_year + 1) or levers[name]
    if "closures" in levers:
        left = {
            years and (max(years[0], last_year + 1), years[1]): calendar
            for years, calendar in closures_in(scenario.closures, before.fishery).items()
            if not years or years[1] > last_year
        }
        levers["closures"] = closure_text(left, before.fishery)
