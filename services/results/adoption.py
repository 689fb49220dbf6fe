"""Adopting a harvest strategy, which is saved with its fishery."""

import numpy as np

from models.basics.figures import rounded
from models.decisions import Levels
from models.errors import InputError
from models.evaluation.advice import Advice, advise, strategy_in_force
from models.evaluation.forecasts import AIMS
from models.evaluation.options import Option
from models.evaluation.record import kind_of
from models.fishery import ADOPTED, Fishery
from models.levers import LeverValue
from models.operating_model import OperatingModel
from models.presets import build_scenario, status_quo_beside
from models.projection.past_dates import carried_on
from models.projection.side_by_side import advice_year
from models.projection.strategies import managers_of
from models.projection.todays_rules import CAP_OF
from models.scenario import Scenario

from ..storage.fields import Settings, put
from . import agreeing, deciding, runs

_YEARS_TESTED = 20


class WouldReplace(InputError):
    """A strategy is in force of which the user may not know. Give the `stamp` to replace it."""

    def __init__(self, fishery: Fishery) -> None:
        assert fishery.adopted
        name = fishery.presets[ADOPTED].label
        super().__init__(f"Another strategy is in force from {fishery.adopted.year} ({name}).")
        self.stamp = fishery.stamp


def adopt(fishery_id: str, option: Option, replacing: str | None = None) -> str:
    """Gives the id of the fishery that now has it. A case study is first copied.

    An option with no rule is a plain number, which is agreed for the advice year.

    If `replacing` is given, a strategy is replaced only in the fishery with that stamp.
    """
    model, settings, begun_at = deciding.opened(fishery_id)
    if option.scenario.rule == "fixed":
        return agreeing.write(
            fishery_id,
            [_plain_number(model, option.scenario)],
            strategy_in_force(model, option.scenario),
        )
    levers = _fixed(model, option.scenario)
    if model.fishery.adopted and replacing not in (None, model.fishery.stamp):
        raise WouldReplace(model.fishery)
    advice = advise(model, option.scenario)
    settings["adopted"] = _terms(model, option.scenario, advice)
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
    settled = option.scenario.model_copy(update=managers_of(model, option.scenario).settings)
    for year in (year for year in model.fishery.record if year >= advice.year):
        deciding.enter(settings, year, agreed={}, reason="")  # the later decision stands
    _keep(settings, model, settled, advice)
    return deciding.save(fishery_id, settings, begun_at)


def plain_limit(model: OperatingModel, scenario: Scenario) -> float | None:
    """Its main limit, if that number is all that it changes."""
    lever = CAP_OF[kind_of(model.fishery)]
    limit, usual = getattr(scenario, lever), status_quo_beside(model, scenario)
    is_plain = isinstance(limit, float) and scenario == usual.model_copy(update={lever: limit})
    return limit if is_plain else None


def _plain_number(model: OperatingModel, scenario: Scenario) -> agreeing.Cell:
    if (limit := plain_limit(model, scenario)) is None:
        raise InputError(
            "Only a harvest rule, or one plain limit, can be adopted. Choose a rule on Explore, "
            "or type the limit in the record on Advice."
        )
    year = advice_year(model, strategy_in_force(model, scenario))
    return agreeing.Cell(year, "agreed", kind_of(model.fishery), limit)


def _keep(settings: Settings, model: OperatingModel, scenario: Scenario, advice: Advice) -> None:
    """The advice and its forecast, unless a limit was agreed on an earlier one."""
    entry, tacs = deciding.entry(settings, advice.year), model.fishery.tacs
    if not (entry.agreed and entry.forecast):
        tac: Levels = {"catch": tacs[advice.year]} if advice.year in tacs else {}
        limits = {**advice.limits, **tac, **entry.agreed}
        deciding.enter_advice(settings, model, scenario, advice)
        deciding.enter_forecast(settings, model, scenario, advice.year, limits)


def _terms(model: OperatingModel, scenario: Scenario, advice: Advice) -> Settings:
    """The fields of `Adopted`. The limits that an earlier strategy set stay on record."""
    managers = managers_of(model, scenario)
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
    values, declared = vars(scenario) | managers_of(model, scenario).settings, scenario.levers()
    always = {"effort_cap", *AIMS, *model.fishery.levers}
    return {
        name: "none" if values[name] is None else values[name]
        for name in model.levers
        if declared[name].decision or name in (*AIMS, "optimum", "interim_catch")
        if name in always or values[name] != type(scenario).model_fields[name].default
    }


def carry_over(settings: Settings, before: OperatingModel, last_year: int) -> None:
    """Once a year is added: records the limit that was advised for it, and drops what is past."""
    scenario = build_scenario(before, ADOPTED)
    if (passed := last_year - before.status(scenario).year) <= 0:
        return
    advice = advise(before, scenario)
    _record(settings["adopted"], advice)
    _keep(settings, before, scenario, advice)
    preset = settings["presets"][ADOPTED]
    preset["levers"] = carried_on(preset["levers"], passed, last_year, before.fishery)
