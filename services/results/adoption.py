"""Adopting a harvest strategy, which is saved with its fishery."""

import numpy as np
import tomlkit

from models.basics.figures import rounded
from models.errors import InputError
from models.evaluation.advice import Advice, advise
from models.evaluation.options import Option
from models.fishery import ADOPTED, Fishery
from models.levers import LeverValue
from models.operating_model import OperatingModel
from models.presets import build_scenario
from models.projection.past_dates import from_year_on
from models.projection.strategies import managers_of
from models.scenario import Scenario

from ..storage import fisheries, store
from ..storage.fields import Settings, put
from ..storage.folders import SETTINGS_FILE
from . import runs

_YEARS_TESTED = 20
_FOR_ONE_YEAR = ("last_limit", "interim_catch", "buyback_cost")
_AIMS = ("target_percent", "limit_percent")


class WouldReplace(InputError):
    """A strategy is in force of which the user may not know. Give the `stamp` to replace it."""

    def __init__(self, fishery: Fishery) -> None:
        assert fishery.adopted
        name = fishery.presets[ADOPTED].label
        super().__init__(f"Another strategy is in force from {fishery.adopted.year} ({name}).")
        self.stamp = fishery.stamp


def adopt(fishery_id: str, option: Option, replacing: str | None = None) -> str:
    """Gives the id of the fishery that now has it. A case study is first copied.

    If `replacing` is given, a strategy is replaced only in the fishery with that stamp.
    """
    begun_at = fisheries.revision_in(fisheries.as_it_stands(fishery_id))
    place, model = fisheries.locate(fishery_id), fisheries.open_fishery(fishery_id)
    if place.is_earlier_version:
        raise InputError(
            "This is an earlier version of the data. Open the latest, and adopt there."
        )
    levers = _fixed(model, option.scenario)
    if model.fishery.adopted and replacing not in (None, model.fishery.stamp):
        raise WouldReplace(model.fishery)
    settings = place.settings()
    settings["adopted"] = _terms(model, option.scenario)
    label = f"Adopted: {option.name or 'our strategy'}"
    if (before := model.fishery.presets.get(ADOPTED)) and option.name == before.label:
        label = before.label
    settings["opening_preset"] = ADOPTED
    settings["presets"] = {
        **{name: each.model_dump() for name, each in model.fishery.presets.items()},
        ADOPTED: {
            "label": label,
            "about": f"The harvest strategy in force from {settings['adopted']['year']}.",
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


def _terms(model: OperatingModel, scenario: Scenario) -> Settings:
    """The fields of `Adopted`. The limits that an earlier strategy set stay on record."""
    advice, managers = advise(model, scenario), managers_of(model, scenario)
    status, index = model.status(scenario), managers.start.index
    noisy = {"years": _YEARS_TESTED} | ({} if scenario.needs_refits else {"assessment": "noisy"})
    tested = runs.outcome(model, scenario.model_copy(update=noisy))
    ranges = np.quantile(tested.watched["index"], [0.025, 0.975], axis=0).T
    known, earlier = np.flatnonzero(index > 0)[-1:], model.fishery.adopted
    limits = earlier.limits if earlier else {}
    terms = {
        "rule": scenario.rule,
        "year": advice.year,
        "index": {str(status.year + 1 - len(index) + at): float(index[at]) for at in known},
        "level": {str(status.year): status.hypothesis.depletion},
        "moved_from": {kind: x.item() for kind, x in managers.in_force.first.stated().items()},
        "limits": {str(year): each for year, each in limits.items() if year < advice.year},
        "expected": {
            str(year): [rounded(float(end), 5) for end in ends]
            for year, ends in zip(tested.years, ranges, strict=True)
        },
    }
    _record(terms, advice)
    return terms


def _record(terms: Settings, advice: Advice) -> None:
    """Adds a year's limits to the fields of `Adopted`."""
    year = str(advice.year)
    terms.setdefault("limits", {})[year] = advice.limits
    put(terms, f"standing.{year}", None if advice.standing == advice.limits else advice.standing)


def _fixed(model: OperatingModel, scenario: Scenario) -> dict[str, LeverValue]:
    """Its decisions, with every setting that the rule took from today's fit written down."""
    if scenario.rule == "fixed":
        raise InputError("Only a harvest rule can be adopted. Choose one on Explore.")
    values, declared = vars(scenario) | managers_of(model, scenario).settings, scenario.levers()
    always = {"effort_cap", *_AIMS, *model.fishery.levers}
    return {
        name: "none" if values[name] is None else values[name]
        for name in model.levers
        if declared[name].decision or name in (*_AIMS, "optimum", "interim_catch")
        if name in always or values[name] != type(scenario).model_fields[name].default
    }


def carry_over(settings: Settings, before: OperatingModel, last_year: int) -> None:
    """Once a year is added: records the limit that was advised for it, and drops what is past."""
    scenario = build_scenario(before, ADOPTED)
    if (passed := last_year - before.status(scenario).year) <= 0:
        return
    _record(settings["adopted"], advise(before, scenario))
    preset = settings["presets"][ADOPTED]
    levers = {name: x for name, x in preset["levers"].items() if name not in _FOR_ONE_YEAR}
    if "phase_in_years" in levers:
        levers["phase_in_years"] = max(scenario.phase_in_years - passed, 0)
    preset["levers"] = from_year_on(last_year + 1, levers, before.fishery)
