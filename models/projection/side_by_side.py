"""Many levels of one limit in one run of the loop, each meeting the same futures."""

from copy import copy
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal

import numpy as np

from ..assessments.assessment import Draws
from ..basics.arrays import Flags, Floats, Indices
from ..basics.batches import in_batches, part_of
from ..fishery import Kind
from ..levers import LeverValue, as_text
from ..management.areas import limited_share
from ..management.limits import Bound
from ..outcome import Outcome
from ..scenario import Scenario
from ..simulation import Run, closed_loop
from . import running
from .equilibrium import draws_of
from .in_force import InForce
from .layers import usual_effort

if TYPE_CHECKING:
    from ..operating_model import OperatingModel

LimitOn = Literal["effort", "catch", "f"]
LEVER_OF = {"effort": "effort_cap", "catch": "catch_cap", "f": "fishing_mortality"}
_MOST_AT_ONCE = 20_000  # futures, over all levels


def advice_year(model: "OperatingModel", scenario: Scenario) -> int:
    return model.status(scenario).year + 1 + scenario.interim_years


def with_only(
    model: "OperatingModel", scenario: Scenario, in_force: InForce, **limits: LeverValue
) -> Scenario:
    """These limits, by lever, in place of its rule, its trigger and its own limits.

    They begin in the advice year, and may be schedules. The years before it stay as they were.
    """
    declared, year = scenario.levers(), advice_year(model, scenario)
    of_rules = (n for n, lever in declared.items() if lever.group == "strategy" and lever.decision)
    changes = {name: type(scenario).model_fields[name].default for name in of_rules}
    changes |= {"rule": "fixed", "trigger": "none", "phase_in_years": 0}
    for kind, name in LEVER_OF.items():
        steps = (part.split(":") for part in as_text(getattr(scenario, name)).split(","))
        before = {int(step[0]): step[1] for step in steps if step[1:] and int(step[0]) < year}
        for earlier in range(year - scenario.interim_years, year):
            held = in_force.in_year(earlier).stated().get(kind)
            if held is not None and scenario.interim_catch is None:
                before[earlier] = as_text(held.item())
        text = as_text(limits.get(name))
        if before:
            later = text if ":" in text else f"{year}:{text}"
            text = ",".join([*(f"{y}:{level}" for y, level in sorted(before.items())), later])
        changes[name] = declared[name].parse(text)
    return scenario.model_copy(update=changes)


def in_force_for(model: "OperatingModel", scenario: Scenario, kind: Kind) -> InForce:
    """Of one kind of limit, whether or not a rule sets it."""
    share = limited_share(scenario.allocation, model.fishery)
    return InForce(model, scenario, False, [kind], share, None)


@dataclass(frozen=True)
class Paths:
    """Each is (levels, futures, years), from the year after the data."""

    biomass: Floats
    depletion: Floats
    depletion_as_fitted: Floats | None
    catch: Floats
    limited_catch: Floats  # that which counts against a catch limit
    discards: Floats | None
    effort: Floats
    f: Floats
    is_short: Flags  # the fleet could not fish what the limit allowed
    by_sector: tuple[Floats, ...]

    @classmethod
    def of(cls, outcome: Outcome, levels: int = 1) -> "Paths":
        harvest = outcome.harvest.first(len(outcome.years))

        def apart(values: Floats) -> Floats:
            by_year = values.sum(axis=2) if values.ndim == 3 else values
            return by_year.reshape(levels, -1, len(outcome.years))

        assert outcome.f is not None and outcome.short is not None, "it has one yearly stock"
        as_fitted, discards = outcome.depletion_as_fitted, harvest.discards
        return cls(
            biomass=apart(outcome.biomass),
            depletion=apart(outcome.depletion),
            depletion_as_fitted=None if as_fitted is None else apart(as_fitted),
            catch=apart(harvest.catch),
            limited_catch=apart(harvest.limited_catch),
            discards=None if discards is None else apart(discards),
            effort=apart(harvest.effort),
            f=apart(outcome.f),
            is_short=apart(1.0 * (outcome.short | (outcome.bound == Bound.FLEET))) > 0,
            by_sector=tuple(apart(each.catch) for each in harvest.by_sector()),
        )

    def p_under(self, level: float) -> Floats:
        """(levels, years). As on Explore, it is the worse of the outlook and the fit."""
        worlds = (each for each in (self.depletion, self.depletion_as_fitted) if each is not None)
        return np.asarray(np.max([(each < level).mean(axis=1) for each in worlds], axis=0))


def side_by_side(
    model: "OperatingModel",
    scenario: Scenario,
    on: LimitOn,
    levels: Floats,
    years: int,
    among: Indices | None = None,
    is_rough: bool = False,
) -> Paths:
    """The scenario is one from `with_only`, with no limit from the advice year on.

    `levels` begin then. They are constant, or are (years, levels), of which the last year holds.
    Where `can_pick`, it may be run `among` some futures only, with one level for them all or one
    for each; the paths then count as one level's. If it `is_rough`, the solver has one trial a year
    after the advice year, so see that the limits were met.
    """
    levels = np.atleast_2d(np.asarray(levels, float))
    futures = 1 if scenario.is_certain else scenario.futures
    at_once = max(min(_MOST_AT_ONCE, 2 * model.pace.most_futures) // futures, 1)
    count = levels.shape[1] if among is None else 1
    if count > at_once:
        starts = range(0, levels.shape[1], at_once)
        parts = (levels[:, start : start + at_once] for start in starts)
        return _joined(
            [side_by_side(model, scenario, on, part, years, among, is_rough) for part in parts]
        )
    changes: dict[str, object] = {"futures": futures, "years": years}
    top = 1.0
    if on == "effort":  # so that the fleet has room for the highest
        top, stated = float(levels.max()) or usual_effort(model), as_text(scenario.effort_cap)
        changes["effort_cap"] = f"{stated.rpartition(':')[0]}:{top}" if ":" in stated else top
    scenario = scenario.model_copy(update=changes)
    draws = draws_of(model, scenario)
    outcome = _projected(model, scenario, draws, on, levels / top, among, is_rough)
    if draws.as_fitted:
        as_fitted = _projected(model, scenario, draws.as_fitted, on, levels / top, among, is_rough)
        outcome = replace(outcome, depletion_as_fitted=as_fitted.depletion)
    return Paths.of(outcome, count)


def _projected(
    model: "OperatingModel",
    scenario: Scenario,
    draws: Draws,
    on: LimitOn,
    levels: Floats,
    among: Indices | None,
    is_rough: bool,
) -> Outcome:
    """Levels of effort are shares of the scenario's own cap."""
    count = levels.shape[1]
    runs = np.tile(np.arange(scenario.futures), count) if among is None else among
    (procedure, trigger, fleet), conditions = running.set_up(model, scenario, draws, scenario.years)
    exact_years = scenario.interim_years if is_rough else None

    def run_of(part: slice) -> Run:
        caps = []
        for year, planned in enumerate(procedure.caps):
            limits = planned.for_futures(runs[part]).stated()
            if (since := year - scenario.interim_years) >= 0:
                level = np.repeat(levels[min(since, len(levels) - 1)], len(runs) // count)[part]
                limits[on] = level * limits["effort"] if on == "effort" else level
            caps.append(planned.with_levels(limits))
        theirs = replace(
            part_of(conditions, runs[part]), deviations=conditions.deviations.take(runs[part], -1)
        )
        if draws.batches:
            population = draws.batches.population(runs[part])
        else:
            population = running.population_of(model, scenario, draws, fleet, theirs, count)
        limited = replace(procedure, caps=caps)
        return closed_loop(population, limited, trigger, copy(fleet), theirs, 0, exact_years)

    run = in_batches(run_of, len(runs), draws.batches.multiple if draws.batches else 0)
    return running.outcome_of(model, scenario, run, fleet, conditions.power)


def p_under_in_last_year(
    model: "OperatingModel",
    scenario: Scenario,
    on: LimitOn,
    levels: Floats,
    years: int,
    stock: float,
) -> Floats:
    """For each level. Less fishing never leaves less, so a future that is safe is not run again."""
    if not can_pick(model, scenario):
        return side_by_side(model, scenario, on, levels, years).p_under(stock)[:, -1]
    under, chances = np.arange(scenario.futures), np.zeros(len(levels))
    for place in np.argsort(-levels):
        if len(under):
            paths = side_by_side(model, scenario, on, levels[[place]], years, under)
            under = under[paths.depletion[0, :, -1] < stock]
        chances[place] = len(under) / scenario.futures
    return chances


def can_pick(model: "OperatingModel", scenario: Scenario) -> bool:
    """Whether some of the futures can be run without the rest."""
    draws = draws_of(model, scenario)
    return bool(draws.batches and not draws.as_fitted)


def _joined(parts: list[Paths]) -> Paths:
    def whole(pieces: tuple[object, ...]) -> object:
        if isinstance(pieces[0], tuple):
            return tuple(map(whole, zip(*pieces, strict=True)))
        return None if pieces[0] is None else np.concatenate(pieces)  # type: ignore[arg-type]

    return Paths(*map(whole, zip(*(vars(each).values() for each in parts), strict=True)))  # type: ignore[arg-type]
