"""Next year's limit from the real record, with its arithmetic; and the rule as a line."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..assessments.assessment import IndexRecord
from ..assessments.status import Finding
from ..basics.arrays import Floats, Indices
from ..basics.figures import number, percent
from ..errors import InputError
from ..fishery import ADOPTED, Kind
from ..management.limits import Limits
from ..management.procedure import Procedure
from ..management.rules import RULES
from ..management.rules.rule import Limit, Seen, Step
from ..operating_model import OperatingModel
from ..presets import build_scenario
from ..projection import running
from ..projection.in_force import Basis
from ..projection.strategies import Managers, managers_of
from ..scenario import Scenario
from .exceptional import checks

_FUTURES = 51  # for a model whose last catch rate differs among them
_PAST_TARGET = 2.5  # times, as far as a rule is drawn where unfished is not known
_YEARS_SHOWN = 5  # of the index, which is as many as any rule reads unless it is told


class IndexRead(NamedTuple):
    """Its last years. Each is NaN in a gap."""

    name: str  # blank for the fleet's catch rate
    years: Indices
    given: Floats
    read: Floats


@dataclass(frozen=True)
class Advice:
    year: int
    newest_data: int
    kind: Kind  # the limit that the rule is known by
    limits: dict[Kind, float]  # all that it sets
    before_change_limit: float
    last_limit: float
    last_basis: Basis
    effort_cap: float | None
    steps: tuple[Step, ...]
    checks: tuple[Finding, ...]
    reads_stock: bool
    indicator: float  # today's: a stock level in per cent, or a catch rate
    line: Floats  # (2, points): the indicator, and the limit before any limit on change
    standing: dict[Kind, float]  # the rule's own, which it moves from next time
    index: IndexRead | None  # if the rule read one that is on record
    index_unit: str
    is_closed_by_plan: bool
    ofl: float | None = None  # the overfishing limit, where the assessment defines one
    reads_spr: bool = False  # if so, the indicator is that, in per cent

    @property
    def limit(self) -> float:
        return self.limits[self.kind]

    @property
    def exceptional(self) -> list[str]:
        return [each.sentence for each in self.checks if each.verdict == "failure"]


def strategy_in_force(model: OperatingModel, otherwise: Scenario) -> Scenario:
    return build_scenario(model, ADOPTED) if model.fishery.adopted else otherwise


def advise(model: OperatingModel, scenario: Scenario) -> Advice:
    """It is the limit that the rule first sets in every future of the projection.

    A limit on F holds a catch to F × the estimated stock.
    """
    if scenario.rule == "fixed":
        raise InputError(f"Advice needs a harvest rule. Set rule to one of: {', '.join(RULES)}.")
    real = {"assessment": "noisy", "futures": _FUTURES, "uncertainty": "all"}
    scenario = scenario.model_copy(update=real)
    managers, at = managers_of(model, scenario), scenario.interim_years
    procedure, reviews = running.until_first_review(model, scenario)
    strategy, seen = procedure.strategy, _in_the_middle_future(reviews.seen(at))
    assert strategy
    limit = strategy.decide(seen)
    reviews.limits(at)
    wanted, final = procedure.wanted(at, limit), reviews.announced[at]
    kinds: list[Kind] = [k for k in ("catch", "effort") if k in wanted.stated()]
    kind, limits = kinds[0], _levels(final, kinds)
    steps = [*seen.steps, *_last_steps(managers, procedure, limit, kind, limits[kind])]
    if final.f is not None and kind == "catch":
        most = float(np.median(seen.catch_at_f(final.f)))
        if most < limits[kind]:
            limits[kind] = most
            steps.append(Step("Held to the limit on F, at the estimated stock", most, "catch"))
    caps = procedure.caps[at] if limit.share is None else procedure.to_share(at)
    indicator, line = _line(managers, procedure, seen, kind)
    has_index = np.isfinite(managers.index.read).any()
    reads_index = managers.window and has_index and not managers.reads_stock
    before, year = _levels(wanted, kinds)[kind], model.status(scenario).year
    reads_lengths = managers.reads_spr or any(each.kind == "length" for each in steps)
    newest = year + int(np.isfinite(managers.index.read[-1]))
    return Advice(
        year=managers.advice_year,
        newest_data=managers.measured.year if managers.reads_spr else newest,
        kind=kind,
        limits=limits,
        before_change_limit=before,
        last_limit=_levels(strategy.in_force, kinds)[kind],
        last_basis=managers.in_force.basis,
        effort_cap=None if caps.effort is None else caps.effort.item(),
        steps=tuple(each._replace(value=float(np.median(each.value))) for each in steps),
        checks=tuple(checks(managers, limits[kind] > before == 0, reads_lengths)),
        reads_stock=managers.reads_stock,
        indicator=indicator,
        line=line,
        standing=_levels(reviews.standing, kinds),
        index=_last_years(managers.index, year, managers.window) if reads_index else None,
        index_unit=managers.index_unit,
        is_closed_by_plan=procedure.is_closed(at),
        ofl=None if seen.ofl is None else float(np.median(seen.ofl)),
        reads_spr=managers.reads_spr,
    )


def _last_years(index: IndexRecord, last_year: int, window: int) -> IndexRead:
    years = last_year + 2 + np.arange(-len(index.read), 0)
    newest = len(years) - int(np.isnan(index.read[-1]))
    first = min(newest - max(window, _YEARS_SHOWN), np.flatnonzero(np.isfinite(index.read))[-1])
    rows = slice(max(first, 0), newest)
    return IndexRead(index.name, years[rows], index.given[rows], index.read[rows])


def _levels(limits: Limits, kinds: list[Kind]) -> dict[Kind, float]:
    return {kind: float(np.median(limits.stated().get(kind, np.inf))) for kind in kinds}


def _in_the_middle_future(seen: Seen) -> Seen:
    index, catch, level = (
        np.median(each, -1, keepdims=True) for each in (seen.index, seen.catch, seen.level)
    )
    return replace(seen, index=index, catch=catch, level=level, length_change=lambda: np.ones(1))


def _last_steps(
    managers: Managers, procedure: Procedure, limit: Limit, kind: Kind, final: float
) -> list[Step]:
    """From what the rule gives to the `final` limit."""
    strategy, at = procedure.strategy, procedure.interim_years
    assert strategy
    caps = procedure.caps[at] if limit.share is None else procedure.to_share(at)
    wanted, last, full, cap = (
        _levels(each, [kind])[kind]
        for each in (procedure.wanted(at, limit), strategy.in_force, strategy.full, caps)
    )
    steps = [] if limit.share is None else [Step("The cap", cap, kind)]
    steps.append(Step("What the rule gives", wanted, kind))
    if procedure.is_closed(at):
        why = f"The plan allows no fishing in {managers.advice_year}"
    elif not procedure.reviews(at):
        why = "No review is due, so the last limit stands"
    elif np.isclose(final, wanted):
        return steps
    elif final == cap:
        why = "Held to the cap"
    elif strategy.most_change and not last:
        of = number(full if cap == np.inf else cap, 5)
        why = f"Reopened at no more than {percent(strategy.most_change[1])} of {of}"
    else:
        named = {"limit": "the last limit", "fished": f"the last {kind}", "start": "its start"}
        why = f"Held near {named[managers.in_force.basis]}, {number(last, 5)}"
    return [*steps, Step(why, final, kind)]


def _line(managers: Managers, procedure: Procedure, seen: Seen, kind: Kind) -> tuple[float, Floats]:
    """The rule's answer, had the stock level or the newest catch rates been otherwise."""
    strategy, start, window = procedure.strategy, managers.start, max(managers.window, 1)
    assert strategy
    if managers.reads_spr:
        sample, spr = managers.measured.today, np.linspace(0, 1, 201)
        limit = strategy.decide(replace(seen, lengths=lambda: sample._replace(spr=spr), steps=[]))
        return 100 * sample.spr.item(), np.array([100 * spr, limit.effort])
    today = 100 * seen.level.item() if start.reads_stock else seen.mean_index(window).item()
    own = start.benchmarks
    end = min(_PAST_TARGET * start.target, 1) if own and own.in_amounts else 1
    across = np.linspace(0, max(start.indicator_at(end), 1.2 * today), 201)
    index, level = np.repeat(seen.index, len(across), axis=1), across / 100
    if from_index := strategy.knowledge.level_from_index:
        index[seen.observed(window)], level = across, from_index(across)
    limit = strategy.decide(replace(seen.at_level(level), index=index))
    return today, np.array(
        [across, getattr(procedure.wanted(procedure.interim_years, limit), kind)]
    )
