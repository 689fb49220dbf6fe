"""From a scenario's decisions to the plan, and to the boats that fish it."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from .. import features
from ..assessments.assessment import Draws
from ..basics.arrays import Floats, Indices, over
from ..decisions import Kind
from ..management.areas import catch_shares, limited_share
from ..management.boats import Boats, days_per_boat
from ..management.closures import closed_by_year, closures_in
from ..management.plan import Plan, sector_shares
from ..outcome import Harvest
from ..retention import Retention
from ..scenario import Scenario
from ..schedules import by_year, from_year, levels_of, rates_of
from . import parts
from .equilibrium import best_curve
from .layers import as_stated, status_quo, usual_effort
from .retaining import retention_in
from .todays_rules import CAP_OF

if TYPE_CHECKING:
    from ..operating_model import OperatingModel


def plan_of(
    model: "OperatingModel", scenario: Scenario, years: Indices, draws: Draws | None
) -> Plan:
    """Decisions begin in the year that is advised on. Until then, those in force hold."""
    fishery, status, interim = model.fishery, model.status(scenario), scenario.interim_years
    today, split = as_stated(model), parts.split(model, scenario)
    to_go = 1 - np.arange(1 - interim, len(years) + 1 - interim) / max(scenario.phase_in_years, 1)
    to_go = np.where(to_go < 1, np.maximum(to_go, 0), 0)

    # A rule's cap is what it takes a share of, and not the limit that it last set.
    held = status_quo(model) if scenario.rule == "fixed" else today

    def decided(kind: Kind) -> Floats:
        name = CAP_OF[kind]
        in_force = getattr(held, name)
        layers = [
            levels_of(in_force)[0],
            in_force,
            from_year(getattr(scenario, name), years[0] + interim),
        ]
        levels = by_year(layers, years)
        if fishery.limits_decided:
            stated = by_year([levels_of(getattr(today, name))[0], getattr(today, name)], years)
            for at, year in enumerate(years[:interim]):
                levels[at] = fishery.limits_in(year).get(kind, stated[at])
        return levels

    cap, catch = decided("effort"), decided("catch")
    f = _f_limits(model, scenario, years, draws, to_go)
    if scenario.interim_catch is not None:
        cap[:interim], catch[:interim], f[:interim] = np.inf, scenario.interim_catch, np.inf
    if model.habits.race is not None:  # with no cap, it fishes every day that it has
        cap = np.minimum(cap, model.highest_cap)
    is_capped, usual = cap < np.inf, usual_effort(model)
    used = np.where(
        np.arange(len(years)) < interim, today.cap_used_percent, scenario.cap_used_percent
    )
    totals = np.where(is_capped, cap, usual) * np.where(is_capped, used / 100, 1)
    effort = np.multiply.outer(totals, split)
    if scenario.allocation == "none":
        effort[:interim] = np.multiply.outer(totals[:interim], parts.split(model, today))
    effort = _phased(effort, status.effort * model.habits.split, to_go[:, None, None])
    last_catch = status.catch * limited_share(scenario.allocation, fishery)
    if fishery.by_catch and today.catch_cap is not None:
        last_catch = levels_of(today.catch_cap)[0]
    if fishery.by_catch:
        last_catch = fishery.limits_in(years[0] + interim - 1).get("catch", last_catch)
    catch = _phased(catch, last_catch, to_go)
    closed = closed_by_year(closures_in(scenario.closures, fishery), years)
    closed[:interim] = closed_by_year(closures_in(today.closures, fishery), years[:interim])
    closed[(catch == 0) | ~f.any(axis=1)] = True
    return Plan(
        effort=effort.sum(axis=1),
        is_capped=is_capped,
        catch=catch,
        f=f,
        closed=closed,
        by_sector=sector_shares(effort, model.habits.split),
        usual_effort=usual,
        catch_shares=_holders_shares(model, scenario),
        retention=_retention(model, scenario, years) if model.has(features.SIZES) else (),
        reserve=_reserve(model, scenario, years) if model.has(features.RESERVE) else None,
    )


def _holders_shares(model: "OperatingModel", scenario: Scenario) -> Floats | None:
    """Where there are several stocks, every fleet holds quota, and so fishes its own effort."""
    if model.has(features.STOCKS, features.SECTORS):
        return model.fishery.division.catch[:, 0]
    return catch_shares(scenario.allocation, model.fishery)


def _retention(model: "OperatingModel", scenario: Scenario, years: Indices) -> list[Retention]:
    """It is worked out only for the years in which it may change."""
    fishery, first = model.fishery, years[0] + scenario.interim_years
    changes = {years[0], first, *(y for own in scenario.dates(fishery).values() for y in own)}
    by_year: list[Retention] = []
    for year in years.tolist():
        in_force = status_quo(model) if year < first else None
        is_new = year in changes or in_force
        by_year.append(retention_in(fishery, scenario, year, in_force) if is_new else by_year[-1])
    return by_year


def _reserve(model: "OperatingModel", scenario: Scenario, years: Indices) -> Floats:
    decided = from_year(scenario.reserve_percent, years[0] + scenario.interim_years)
    return by_year([0, status_quo(model).reserve_percent, decided], years) / 100


def _phased(levels: Floats, last: Floats | float, to_go: Floats) -> Floats:
    """level[y] = limit[y] + (last year's − limit[y]) × max(0, 1 − y / phase-in years)."""
    return np.asarray(levels + np.where(levels < np.inf, last - levels, 0) * to_go)


def _f_limits(
    model: "OperatingModel", scenario: Scenario, years: Indices, draws: Draws | None, to_go: Floats
) -> Floats:
    """(years, futures or 1). Today's F and Fmsy are each future's own, where that can be had."""
    layers = [rates_of(each.fishing_mortality) for each in (as_stated(model), scenario)]
    if not (draws and any(rate for layer in layers for rate in layer.values())):
        return np.full((len(years), 1), np.inf)
    last_f = draws.population(np.ones(1)).last.f
    fmsy = (draws.curve or best_curve(model, scenario)).fmsy
    limits = np.full((len(years), len(last_f)), np.inf)
    for layer, first_year in zip(
        layers, (years[0], years[0] + scenario.interim_years), strict=True
    ):
        for year, rate in layer.items():
            limits[years >= (year or first_year)] = rate.given(last_f, fmsy) if rate else np.inf
    return _phased(limits, last_f, to_go[:, None])


def usual_limit(model: "OperatingModel", lever: str) -> float:
    """The status quo's highest `effort_cap` or `catch_cap`, or else what was last fished."""
    return _highest_limit(model, status_quo(model), lever) or stated_limit(model, lever)


def stated_limit(model: "OperatingModel", lever: str) -> float:
    """The same, before anything was adopted or agreed."""
    return _highest_limit(model, as_stated(model), lever)


def _highest_limit(model: "OperatingModel", today: Scenario, lever: str) -> float:
    levels = [level for level in levels_of(getattr(today, lever)) if level < np.inf]
    if lever == "effort_cap":
        return max(levels, default=usual_effort(model))
    past, status = model.status(today).past, model.status(today)
    last_catch = status.catch or (float(np.nanmax(past.catch)) if past else 0.0)
    return max(levels, default=last_catch * model.fishery.division.limited_catch)


def capped_effort(model: "OperatingModel", scenario: Scenario) -> float:
    """What the effort cap comes to in the end or, with none, the usual effort."""
    return scenario.planned_effort if scenario.final("effort_cap") < np.inf else usual_effort(model)


def planned_effort(model: "OperatingModel", scenario: Scenario) -> float:
    """What the managed fleet fishes in the end, when nothing else stops it."""
    return capped_effort(model, scenario) * parts.share_fished(scenario, model.fishery)


def _usual_boats(model: "OperatingModel") -> Floats:
    """By region: those that the status quo's effort needed, before any decision."""
    today = as_stated(model)
    effort = capped_effort(model, today) * parts.split(model, today).sum(axis=0)
    return np.asarray(effort / days_per_boat(model.fishery))


def boats_today(model: "OperatingModel", scenario: Scenario) -> float:
    """Those that the status quo's effort needs, unless a stated fleet is kept."""
    if scenario.fixed_costs == "kept" and scenario.boats:
        return scenario.boats
    return float(_usual_boats(model).sum())


def _boats_needed(model: "OperatingModel", scenario: Scenario, effort: Floats) -> Floats:
    """By region, as the `effort` is."""
    return effort / (days_per_boat(model.fishery) * (1 + scenario.days_per_boat_percent / 100))


def _days_left(model: "OperatingModel", scenario: Scenario, needed: Floats) -> Floats:
    """The share of a plan's effort that a buy-back leaves, where the plan has `needed` such boats.

    left = 1 − (boats bought − spare boats) / boats that would have shared the effort.
    The spare boats are those that the plan's cut removes, or none if the buy-back is on top of it.
    """
    today, spare = boats_today(model, scenario), np.zeros_like(needed)
    if scenario.buyback_days == "within" and scenario.buyback_boats:
        spare = today * np.maximum(1 - needed / _usual_boats(model).sum(), 0)
    sharing = today - spare if scenario.fixed_costs == "kept" else needed
    beyond = np.maximum(scenario.buyback_boats - spare, 0)
    return over(np.maximum(sharing - beyond, 0), sharing, 1.0)


def effort_after_buyback(model: "OperatingModel", scenario: Scenario) -> float:
    """What `planned_effort` comes to once any boats are bought."""
    effort = planned_effort(model, scenario)
    if not scenario.buyback_boats:
        return effort
    by_region = capped_effort(model, scenario) * parts.split(model, scenario).sum(axis=0)
    needed = _boats_needed(model, scenario, by_region).sum(keepdims=True)
    return float(effort * _days_left(model, scenario, needed)[0])


def after_buyback(model: "OperatingModel", scenario: Scenario, plan: Plan) -> tuple[Plan, Boats]:
    needed, usual = _boats_needed(model, scenario, plan.effort), _usual_boats(model)
    all_needed = needed.sum(axis=1, keepdims=True)
    left, all_stay = _days_left(model, scenario, all_needed), scenario.fixed_costs == "kept"
    spread = over(needed, all_needed, over(usual, usual.sum(keepdims=True)))
    staying = max(boats_today(model, scenario) - scenario.buyback_boats, 0) * spread
    boats = Boats(staying, staying if all_stay else needed * left, all_stay, left[:, 0] == 0)
    return replace(plan, effort=plan.effort * left), boats


def last_harvest(model: "OperatingModel", scenario: Scenario) -> Harvest:
    """The last year with data, as its books would show it."""
    status, division, usual = model.status(scenario), model.fishery.division, model.habits.split
    scenario = scenario.model_copy(update={"allocation": "none"})
    spread = usual.sum(axis=0)[:, None]
    catch = status.catch * division.catch[division.managed].sum(axis=0)[:, None]
    managed = Harvest.steady(catch, status.effort * spread)
    if model.fishery.costs:
        managed = replace(managed, boats=boats_today(model, scenario) * spread.T)
    outside = status.catch * division.catch[~division.managed].sum(axis=0)
    shares = sector_shares(usual, usual)[None, None]
    return parts.with_sectors(model, scenario, managed, outside[None, None], shares, shares)
