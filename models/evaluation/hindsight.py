"""Did we get it right? Past forecasts against what happened, and why the advice has changed."""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from ..basics.arrays import Floats, Indices, over
from ..decisions import Decision, Foreseen, Kind, Levels
from ..errors import InputError
from ..features import AGES
from ..levers import LeverValue
from ..management.areas import limited_share
from ..operating_model import OperatingModel
from ..projection.past_dates import carried_on
from ..scenario import Scenario
from .advice import Advice, advise
from .forecasts import catches_under, levers_to_keep, rule_would_give, scenario_with
from .yardstick import Yardstick

Cause = Literal["catch", "data", "rule"]
CAUSES: dict[str, Cause] = {
    "departure": "catch",  # the limit agreed, against the advice
    "taken": "catch",  # the catch, against what that limit was expected to give
    "data": "data",
    "expected": "rule",  # its answer to the growth or decline that was forecast
    "limits": "rule",  # on change, with any cap or wait for a review
    "new_rule": "rule",  # or new settings, or another interim catch
}
_NOISE = 1e-5  # of the advice, which the solver for effort leaves


@dataclass(frozen=True)
class Change:
    """From the advice for the year `since`, which may be this one's on earlier data."""

    since: int
    year: int
    kind: Kind
    before: float
    now: float
    parts: Mapping[str, float]  # by the keys of CAUSES. They add up to now − before
    catch: tuple[float, float, float] | None  # as `Foreseen` has it

    def owing_to(self, cause: Cause) -> float:
        return math.fsum(part for name, part in self.parts.items() if CAUSES[name] == cause)


class Series(NamedTuple):
    """By year. A forecast's are (years, 3): low, median and high."""

    years: Indices
    level: Floats  # a share of today's estimate of unfished
    catch: Floats
    f: Floats


@dataclass(frozen=True)
class Hindsight:
    forecasts: Mapping[int, Series]  # by the year that was advised on
    happened: Series | None  # as the newest assessment has it
    changes: tuple[Change, ...]


def hindsight(model: OperatingModel, scenario: Scenario, advice: Advice | None) -> Hindsight:
    forecasts = _forecasts(model, scenario)
    changes = _changes(model, scenario, advice) if advice else ()
    return Hindsight(forecasts, _happened(model, scenario) if forecasts else None, changes)


def _forecasts(model: OperatingModel, scenario: Scenario) -> dict[int, Series]:
    """Those that some news has overtaken."""
    status, found = model.status(scenario), {}
    told = Yardstick.of(status, scenario)
    for year, decision in sorted(model.fishery.record.items()):
        if (made := decision.forecast) and made.data != model.fishery.data_stamp:
            scale = made.unfished / told.whole if made.unfished and told.in_amounts else 1
            years = made.data_to + 1 + np.arange(len(made.level))
            level, catch, f = map(np.array, (made.level, made.catch, made.f))
            found[year] = Series(years, level * scale, catch, f)
    return found


def _happened(model: OperatingModel, scenario: Scenario) -> Series | None:
    if not (past := model.status(scenario).past):
        return None
    level = past.depletion.median
    evidence = model.assessment.evidence(scenario.optimum) if model.has(AGES) else None
    if evidence and evidence.by_age:
        f = np.interp(past.years, evidence.years, evidence.by_age.f, left=np.nan, right=np.nan)
    else:
        unfished = model.assessment.draws(scenario, None).population(np.ones(1)).last.unfished
        f = over(past.catch, level * unfished, np.nan)
    return Series(past.years, level, past.catch, f)


def foresee(
    before: OperatingModel, scenario: Scenario, advised: Levels, agreed: Levels, now: OperatingModel
) -> Foreseen:
    """What the rule of the `scenario`, on the data as they were `before`, gives for the new year.

    A year that has no catch yet is taken to go as the limit agreed allows.
    """
    again, status = advise(before, scenario), now.assessment.status(1)
    data_to = before.status(scenario).year
    passed = status.year - data_to
    as_advised, as_agreed = (catches_under(before, scenario, x, passed) for x in (advised, agreed))
    taken = as_agreed.copy()
    catches = np.append(status.past.catch[:-1] if status.past else [], status.catch)
    known = catches[-passed:] * limited_share(scenario.allocation, now.fishery)
    years = slice(passed - len(known), passed)
    taken[years] = np.where(np.isnan(known), taken[years], known)
    streams = ((as_advised, advised), (as_agreed, agreed), (taken, agreed))
    first, second, third = (
        rule_would_give(before, scenario, again.kind, stream.tolist(), last)
        for stream, last in streams
    )
    levers = levers_to_keep(before, scenario, has_own_aims=bool(before.fishery.adopted))
    return Foreseen(
        since=again.year,
        gave=again.before_change_limit,
        gives=(first, second, third),
        catch=(float(as_advised.sum()), float(as_agreed.sum()), float(taken.sum())),
        levers=carried_on(levers, passed, status.year, before.fishery),
    )


def _changes(model: OperatingModel, scenario: Scenario, advice: Advice) -> tuple[Change, ...]:
    record, found = model.fishery.record, []
    this = record.get(advice.year, Decision())
    if this.foreseen:
        since = this.foreseen.since
        found.append(_change(model, scenario, advice, since, this.foreseen))
    if this.forecast and this.forecast.data != model.fishery.data_stamp:
        found.append(_change(model, scenario, advice, advice.year, None))
    return tuple(filter(None, found))


def _change(
    model: OperatingModel, scenario: Scenario, advice: Advice, since: int, foreseen: Foreseen | None
) -> Change | None:
    """One thing is changed at a time, and the new data have what is left.

    There is none where the earlier advice was typed, or set another kind of limit.
    """
    then = model.fishery.record.get(since, Decision())
    if not then.working or advice.kind not in then.advised:
        return None
    old_rule = _by_old_rule(model, scenario, advice, (foreseen or then.working).levers)
    if old_rule is None:
        return None
    before, wanted = then.advised[advice.kind], advice.before_change_limit
    parts = dict.fromkeys(CAUSES, 0.0)
    if foreseen:
        as_advised, as_agreed, as_taken = foreseen.gives
        parts["expected"] = as_advised - foreseen.gave
        parts["departure"] = as_agreed - as_advised
        parts["taken"] = as_taken - as_agreed
    parts["new_rule"] = wanted - old_rule
    parts["limits"] = (advice.limit - wanted) - (before - then.working.before_change_limit)
    noise = _NOISE * max(before, advice.limit)
    parts = {name: part if abs(part) > noise else 0.0 for name, part in parts.items()}
    parts["data"] = math.fsum([advice.limit, -before, *(-part for part in parts.values())])
    catch = foreseen.catch if foreseen else None
    return Change(since, advice.year, advice.kind, before, advice.limit, parts, catch)


def _by_old_rule(
    model: OperatingModel, scenario: Scenario, advice: Advice, levers: Mapping[str, LeverValue]
) -> float | None:
    """On today's data, before any limit on change."""
    with suppress(InputError):
        old = scenario_with(model, levers, world=scenario)
        theirs = advice if old == scenario else advise(model, old)
        if (theirs.year, theirs.kind) == (advice.year, advice.kind):
            return theirs.before_change_limit
    return None
