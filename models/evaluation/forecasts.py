"""What an advice expects: its forecast, and the advice that its assessment would give next."""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import replace

import numpy as np
from pydantic import ValidationError

from ..basics.arrays import Floats
from ..basics.figures import rounded
from ..decisions import Forecast, Kind, Levels, Range
from ..errors import SettingError
from ..levers import LeverValue
from ..management.limits import Limits
from ..management.rules.rule import Limit, Seen
from ..operating_model import OperatingModel
from ..presets import check
from ..projection import running
from ..projection.equilibrium import draws_of
from ..projection.layers import as_stated
from ..projection.side_by_side import Paths, advice_year, in_force_for, with_only
from ..projection.todays_rules import CAP_OF, as_fished
from ..scenario import Scenario
from ..schedules import by_year
from ..simulation import closed_loop
from .options import SHARED_LEVERS
from .yardstick import Yardstick

AIMS = ("target_percent", "limit_percent")
HELD_SHARE = 0.8  # of the futures, by a forecast's range
_YEARS = 4  # from the one that is advised on


def forecast_of(model: OperatingModel, scenario: Scenario, limits: Levels) -> Forecast:
    """With these limits from the advice year on."""
    futures = {"uncertainty": "all", "futures": as_stated(model).futures}
    paths = _held(model, scenario.model_copy(update=futures), limits, _YEARS)
    status, tail = model.status(scenario), (1 - HELD_SHARE) / 2
    told = Yardstick.of(status, scenario)

    def ranges(values: Floats) -> tuple[Range, ...]:
        ends = np.quantile(values[0], [tail, 0.5, 1 - tail], axis=0).T.tolist()
        return tuple((rounded(a, 6), rounded(b, 6), rounded(c, 6)) for a, b, c in ends)

    return Forecast(
        data_to=status.year,
        data=model.fishery.data_stamp,
        limit=dict(limits),
        level=ranges(paths.depletion),
        catch=ranges(paths.catch),
        f=ranges(paths.f),
        unfished=told.whole if told.in_amounts else None,
    )


def catches_under(model: OperatingModel, scenario: Scenario, limits: Levels, years: int) -> Floats:
    """The best estimate's, from the year after the data to so many `years` of these limits."""
    certain = scenario.model_copy(update={"uncertainty": "none"})
    return _held(model, certain, limits, years).limited_catch[0, 0]


def _held(model: OperatingModel, scenario: Scenario, limits: Levels, years: int) -> Paths:
    """Any effort cap and trigger stand beside a catch limit."""
    year = np.array([advice_year(model, scenario)])
    cap = by_year([as_stated(model).effort_cap, scenario.effort_cap], year).item()
    caps: dict[str, LeverValue] = {"effort_cap": cap if cap < np.inf else None}
    caps |= {CAP_OF[kind]: limit for kind, limit in limits.items()}
    held = with_only(model, scenario, in_force_for(model, scenario, next(iter(limits))), **caps)
    changes: dict[str, LeverValue] = {
        "trigger": scenario.trigger,
        "years": scenario.interim_years + years,
    }
    if "effort" in limits and scenario.rule != "fixed":
        changes |= as_fished(vars(scenario))
    return Paths.of(model.simulate(held.model_copy(update=changes), False))


def rule_would_give(
    model: OperatingModel, scenario: Scenario, kind: Kind, catches: Sequence[float], last: Levels
) -> float:
    """After these yearly catches and the `last` limits, had all else gone as the model expects.

    It is the rule's answer before any limit on change.
    """
    at = len(catches)
    certain = {"uncertainty": "none", "futures": 1, "assessment": "noisy"}
    scenario = scenario.model_copy(update=certain)
    draws = draws_of(model, scenario)
    own = running.set_up(model, scenario, draws, at + 1)[0].procedure
    # No cap may keep the fleet from taking these catches, so their years are made interim ones.
    waiting = scenario.model_copy(update={"data_lag_years": at + 1, "interim_catch": 1.0})
    (procedure, _, fleet), conditions = running.set_up(model, waiting, draws, at + 1)
    strategy, answers = own.strategy, list[Limit]()
    assert strategy, "only a rule gives advice"

    def decide(seen: Seen) -> Limit:
        answers.append(strategy.decide(seen))
        return answers[-1]

    last_open = strategy.last_open.with_levels({k: np.array([x]) for k, x in last.items() if x})
    procedure = replace(
        procedure,
        caps=[*(Limits(catch=np.array([catch])) for catch in catches), own.caps[at]],
        strategy=replace(strategy, decide=decide, last_open=last_open, every=1, first_review=0),
    )
    population = running.population_of(model, waiting, draws, fleet, conditions)
    closed_loop(population, procedure, None, copy(fleet), conditions)
    return float(np.median(own.wanted(at, answers[0]).stated()[kind]))


def levers_to_keep(
    model: OperatingModel, scenario: Scenario, has_own_aims: bool
) -> dict[str, LeverValue]:
    """Enough for `scenario_with` to make it again. An adopted strategy `has_own_aims`."""
    usual = vars(as_stated(model)) | _no_decisions(scenario)
    always = {"effort_cap", *(AIMS if has_own_aims else ())}
    return {
        name: "none" if value is None else value
        for name, value in scenario
        if name not in SHARED_LEVERS and (name in always or value != usual[name])
    }


def scenario_with(
    model: OperatingModel, levers: Mapping[str, LeverValue], world: Scenario | None = None
) -> Scenario:
    """Given a `world`, it has that one's assumptions in place of its own."""
    stated, declared = as_stated(model), model.scenario_type.levers()
    values = vars(stated) | _no_decisions(stated) | dict(levers)
    if world:
        own = {*_no_decisions(stated), "effort_cap", "interim_catch", *AIMS}
        values |= {name: getattr(world, name) for name in declared.keys() - own}
    try:
        scenario = model.scenario_type.model_validate(values)
    except ValidationError as error:
        raise SettingError.of(error) from None
    check(model, scenario)
    return scenario


def _no_decisions(scenario: Scenario) -> dict[str, LeverValue]:
    fields = type(scenario).model_fields
    names = (name for name, lever in scenario.levers().items() if lever.decision)
    return {name: fields[name].default for name in names if not fields[name].is_required()}
