"""From a year's limits to the effort that keeps within them all, and to which of them bound."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from ..basics.arrays import Floats, Indices, over
from ..populations.population import Census, Population, Taking
from .fleet import Fished, Fleet
from .limits import Bound, Limits
from .quotas import NO_CHOKE, Quotas, Stopping, stopping

_CLOSE_ENOUGH = 1e-5  # of the effort. The step that is then taken leaves far less
_LEAST_STEP = 0.05  # that is reckoned with, in case of a kink
_MOST_TRIALS = 25
_MOST_REHEARSALS = 8  # a trigger makes the catch jump, so some futures never settle
_MOST_MIXES, _SHARES_HOLD = 5, 1e-3  # of the whole catch
_FLATTEST = 0.02  # of a secant, over the line through the origin
_LONGEST_LEAP = 10  # times as far as that line would go, to a goal that seems out of reach
_BOUNDS = np.array([Bound.EFFORT, Bound.FLEET, Bound.F, Bound.CATCH])  # a tie goes to the earlier
_SHORT_OR_NOT = (Bound.FLEET, Bound.CATCH)


class Allowance(NamedTuple):
    """What the fleet sets out to fish in a year. The last axis runs over futures, or has one."""

    effort: Floats  # (holders, futures): one holder, unless sectors have shares of the catch
    bound: Indices | int
    catch: Floats | None = None  # at which it stops, whatever effort is left
    stopped: Stopping | None = None  # by which stock's quota, where there are several


# Fishes a copy of the population through the year with this effort, under any trigger.
Rehearsal = Callable[[Floats], tuple[Fished, Census]]


class _Trial(NamedTuple):
    catch: Floats  # (holders, futures)
    f: Floats
    most_effort: Floats  # that at which the fleet would take all that can be taken
    set_aside: Floats | float  # the catch that comes off the top of the limit


Trial = Callable[[Floats], _Trial]


class _Secant:
    """The effort that gives a goal, from the last two trials. Catch and F are concave in effort."""

    def __init__(self) -> None:
        self._last: tuple[Floats, Floats, Floats] | None = None

    def effort_for(self, goal: Floats, effort: Floats, found: Floats) -> Floats:
        slope = through_origin = over(found, effort)
        if self._last:
            last_effort, last_found, last_slope = self._last
            step = effort - last_effort
            has_moved = np.abs(step) > 10 * _CLOSE_ENOUGH * effort
            slope = np.divide(found - last_found, step, out=last_slope.copy(), where=has_moved)
            # Where the stock can give no more, a secant says nothing of how far to come down.
            is_flat = slope < _FLATTEST * through_origin
            slope = np.where(is_flat, np.where(found > goal, 1, _FLATTEST) * through_origin, slope)
        self._last = effort, found, slope
        return np.where(goal > 0, np.maximum(effort + over(goal - found, slope), 0), 0)


class _Curve:
    """The same, on the curve a E / (1 + b E), which levels off much as one fleet's catch and F do.

    Its bend b changes little from year to year, so the last year's serves a year's first trial.
    """

    def __init__(self) -> None:
        self._bend, self._power = np.zeros(1), np.ones(1)
        self._last: tuple[Floats, Floats] | None = None

    def begin_year(self, power: Floats) -> None:
        self._bend = self._bend * over(power, self._power)
        self._power, self._last = power, None

    def effort_for(self, goal: Floats, effort: Floats, found: Floats) -> Floats:
        """The elasticity is the slope over that of the line through the origin: 1 / (1 + b E)."""
        elasticity, per_unit = 1 / np.maximum(1 + self._bend * effort, 0.5), over(effort, found)
        if self._last:
            last_effort, last_per_unit = self._last
            step = effort - last_effort
            has_moved = np.abs(step) > 10 * _CLOSE_ENOUGH * effort
            measured = 1 - found * (per_unit - last_per_unit) / np.where(has_moved, step, 1)
            elasticity = np.where(has_moved & (per_unit * last_per_unit > 0), measured, elasticity)
        is_flat = elasticity < _FLATTEST
        elasticity = np.where(is_flat, np.where(found > goal, 1, _FLATTEST), elasticity)
        self._last, self._bend = (effort, per_unit), over(1 / elasticity - 1, effort)
        wanted = over(goal, found, 1.0)
        room = np.maximum(1 - wanted * (1 - elasticity), elasticity / _LONGEST_LEAP)
        return np.where(goal > 0, effort * wanted * elasticity / room, 0)


class Solver:
    """One run's. The fleet spreads its effort over its usual season, whichever limit binds."""

    def __init__(
        self,
        population: Population,
        fleet: Fleet,
        removals_per_landing: float,
        exact_years: int | None = None,
    ) -> None:
        """After any `exact_years`, one year has two trials and the rest one. They miss a little."""
        self._exact_years = exact_years
        self._population, self._fleet = population, fleet
        self._removals_per_landing = removals_per_landing
        self._last: Allowance | None = None
        self._curves = (_Curve(), _Curve())

    def allowance(
        self, year: int, limits: Limits, usual: Floats, power: Floats, rehearse: Rehearsal | None
    ) -> Allowance:
        """With no limit at all, the fleet fishes its `usual` effort.

        A fleet that races is not paced: it fishes its days until the catch limit stops it.
        """
        fleet = self._fleet
        if limits.quotas:
            return self._among_stocks(year, limits, limits.quotas, power)
        if fleet.races or (limits.catch is None and limits.f is None):
            effort = usual if limits.effort is None else limits.effort
            by_cap = Bound.NONE if limits.effort is None else Bound.EFFORT
            self._last = None
            return Allowance(fleet.among_holders(year, effort), by_cap, limits.catch)
        if limits.stated().keys() == {"catch"} and not limits.stated()["catch"].any():
            self._last = None
            return Allowance(fleet.among_holders(year, np.zeros(1)), Bound.CATCH, limits.catch)
        start = self._first_guess(year, limits)
        trial = partial(self._trial, year, power, rehearse)
        if self._population.fishes_yearly and not rehearse:
            self._last = self._yearly(year, limits, power, start, trial)
        elif rehearse or len(fleet.habits.split) > 1:  # triggers and sectors follow no one curve
            trials = _MOST_REHEARSALS if rehearse else _MOST_TRIALS
            self._last = _solved(limits, fleet.catch_shares, start, trial, trials)
        else:
            for curve in self._curves:
                curve.begin_year(power)
            terms = (self._most_trials(year), self._curves, self._population.two_steps_settle)
            self._last = _solved(limits, fleet.catch_shares, start, trial, *terms)
        return self._last

    def _most_trials(self, year: int) -> int:
        if self._exact_years is None or year < self._exact_years:
            return _MOST_TRIALS
        return 1 if year > self._exact_years and self._last else 2

    def _among_stocks(self, year: int, limits: Limits, quotas: Quotas, power: Floats) -> Allowance:
        fleet, population = self._fleet, self._population.mixed
        assert population, "only a mixed population has quotas by stock"
        usual = fleet.among_holders(year, fleet.plan.effort[year].sum(keepdims=True))
        ceiling = usual * (quotas.most[:, None] if limits.effort is None else 1)
        stopped = stopping(quotas, population, fleet.per_unit(year) * power, usual, ceiling)
        population.lands_within(quotas.amounts, quotas.shares)
        otherwise = Bound.NONE if limits.effort is None else Bound.EFFORT
        bound = np.where((stopped.choke != NO_CHOKE).any(axis=0), Bound.CATCH, otherwise)
        return Allowance(stopped.effort, bound, stopped=stopped)

    def _yearly(
        self, year: int, limits: Limits, power: Floats, effort: Floats, trial: Trial
    ) -> Allowance:
        """Such a population says itself what takes a catch, so only other limits need trials.

        Where one of those leaves less catch, the holders' mix is found again for what it leaves.
        """
        fleet, catch = self._fleet, limits.catch
        if catch is not None:
            taking = self._taking(year, catch, power, effort)
            had_room, effort = fleet.has_room(year, effort), effort * taking.scales
            is_only_limit = limits.effort is None and limits.f is None
            if is_only_limit and had_room and fleet.has_room(year, effort):
                return Allowance(effort, np.where(taking.is_short, *_SHORT_OR_NOT), taking.left)
        idle = np.zeros(1) if limits.f is None else trial(0 * effort[:, :1]).f
        for _ in range(_MOST_MIXES):
            solved, found = _solved_in_mix(limits, effort, trial, idle)
            is_cut, taken = ~np.isin(solved.bound, _SHORT_OR_NOT), found.catch.sum(axis=0)
            astray = np.abs(found.catch - fleet.catch_shares * taken) > _SHARES_HOLD * taken
            if not (astray & is_cut).any():
                break
            scales = self._taking(year, taken + found.set_aside, power, solved.effort).scales
            effort = solved.effort * np.where(is_cut, scales, 1)
        return solved

    def _taking(self, year: int, catch: Floats, power: Floats, effort: Floats) -> Taking:
        fleet, unreported = self._fleet, self._removals_per_landing
        fleet.share_out(year, effort, self._population)
        removing = power * fleet.relative_power(year, effort) * unreported
        shares = fleet.catch_shares[:, 0] if fleet.allocation else None
        days = fleet.in_year(year, effort) * removing
        taking = self._population.taking(days, catch * unreported, shares, unreported)
        return taking._replace(left=taking.left / unreported)

    def _first_guess(self, year: int, limits: Limits) -> Floats:
        """The year before's, which does not depend on a cap that did not bind."""
        fleet, futures = self._fleet, len(self._population.last.biomass)
        cap = np.full(1, np.inf) if limits.effort is None else limits.effort
        if self._last and limits.effort is None and self._last.effort.all():
            return self._last.effort
        guess = fleet.among_holders(
            year, np.minimum(fleet.plan.usual_effort, cap) * np.ones(futures)
        )
        if self._last:
            guess = np.where(self._last.effort > 0, self._last.effort, guess)
            was_at_cap = (self._last.bound == Bound.EFFORT) & (cap < np.inf)
            total = guess.sum(axis=0)
            guess = guess * over(np.where(was_at_cap, cap, np.minimum(total, cap)), total)
        return guess

    def _trial(
        self, year: int, power: Floats, rehearse: Rehearsal | None, effort: Floats
    ) -> _Trial:
        """Limits apply to what is reported."""
        fleet, unreported = self._fleet, self._removals_per_landing
        days = fleet.by_period(year, effort)
        fleet.share_out(year, effort, self._population)
        if rehearse:
            season, census = rehearse(effort)
            removed, days = season.catch * unreported, season.effort[None]
        else:
            removing = power * fleet.relative_power(year, effort) * unreported
            by_period, census = self._population.trial(days * removing)
            removed = by_period.sum(axis=0)
        in_all = removed.sum(axis=0)
        if (fishable := census.fishable) is None:
            fishable = np.maximum(census.biomass, over(in_all, census.f))
        most = fleet.habits.highest_f * over(fishable * days.sum(axis=(0, 1)), in_all, np.inf)
        catch = fleet.by_holder(year, effort, removed, census) / unreported
        return _Trial(catch, census.f / unreported, most, census.more.get("set_aside", 0.0))


def _solved_in_mix(
    limits: Limits, effort: Floats, trial: Trial, idle: Floats
) -> tuple[Allowance, _Trial]:
    """The holders keep this effort's mix, so only their total is sought. It gives its last trial.

    F is counted from `idle`, which the sectors outside the limits make alone.
    """
    total, trials = effort.sum(axis=0, keepdims=True), list[_Trial]()
    mix = over(effort, total)

    def together(total: Floats) -> _Trial:
        trials[:] = [found := trial(mix * total)]
        return found._replace(catch=found.catch.sum(axis=0, keepdims=True), f=found.f - idle)

    start = total if limits.effort is None else np.minimum(total, limits.effort)
    own = limits._replace(f=None if limits.f is None else limits.f - idle)
    solved = _solved(own, np.ones((1, 1)), start, together, _MOST_TRIALS)
    return solved._replace(effort=mix * solved.effort), trials[0]


def _solved(
    limits: Limits,
    shares: Floats,
    effort: Floats,
    trial: Trial,
    trials: int,
    curves: tuple[_Curve, _Curve] | None = None,
    two_steps_settle: float = 0.0,
) -> Allowance:
    """Each holder's effort takes its share of the catch, and is then cut to the tightest limit.

    With no effort cap, the fleet stops at the highest F that it could reach.
    """
    for_catch, for_f = curves or (_Secant(), _Secant())
    most, last_step = None, np.full(1, np.inf)
    totals = np.full((len(_BOUNDS), effort.shape[1]), np.inf)  # the effort that each allows
    by_cap, by_fleet, by_f, by_catch = totals
    mix = over(effort, effort.sum(axis=0), shares)
    for _ in range(trials):
        found = trial(effort)
        if most is None:
            most = by_fleet if limits.effort is None else by_cap
            most[:] = found.most_effort if limits.effort is None else limits.effort
        left = None if limits.catch is None else np.maximum(limits.catch - found.set_aside, 0)
        goal = found.catch.sum(axis=0) if left is None else left
        wanted = np.minimum(for_catch.effort_for(shares * goal, effort, found.catch), most)
        mix = over(wanted, wanted.sum(axis=0), mix)
        if limits.catch is not None:
            by_catch[:] = wanted.sum(axis=0)
        if limits.f is not None:
            by_f[:] = for_f.effort_for(limits.f, effort.sum(axis=0), found.f)
        before, effort = effort, mix * totals.min(axis=0)
        step = over(np.abs(effort - before), np.maximum(effort, before)).max(axis=0)
        if (step <= np.maximum(_CLOSE_ENOUGH, two_steps_settle / last_step)).all():
            break
        last_step = np.maximum(step, _LEAST_STEP)
    return Allowance(effort, _BOUNDS[totals.argmin(axis=0)], left)
