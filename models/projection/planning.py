"""From a scenario's decisions to the plan, and to the boats that fish it."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ..basics.arrays import Floats, Indices, over
from ..management.boats import Boats, days_per_boat
from ..management.closures import closed_by_year, closures_in
from ..management.plan import Plan, sector_shares
from ..outcome import Harvest
from ..scenario import Scenario
from ..schedules import levels_of
from . import parts
from .layers import status_quo

if TYPE_CHECKING:
    from ..operating_model import OperatingModel


def plan_of(model: "OperatingModel", scenario: Scenario, years: Indices) -> Plan:
    """level[y] = cap[y] + (last year's − cap[y]) × max(0, 1 − y / phase-in years)."""
    fishery, status = model.fishery, model.status(scenario)
    to_go = np.maximum(1 - np.arange(1, len(years) + 1) / max(scenario.phase_in_years, 1), 0)
    usual_cap = levels_of(status_quo(model).effort_cap)[0]
    used = scenario.by_year("effort_cap", fishery, years, usual_cap) * scenario.cap_used_percent
    effort = np.multiply.outer(used / 100, parts.split(model, scenario))
    effort += (status.effort * model.habits.split - effort) * to_go[:, None, None]
    catch = scenario.by_year("catch_cap", fishery, years, None)
    last_catch = status.catch * fishery.division.managed_catch
    return Plan(
        effort=effort.sum(axis=1),
        by_sector=sector_shares(effort, model.habits.split),
        catch=catch + np.where(np.isfinite(catch), last_catch - catch, 0) * to_go,
        closed=closed_by_year(closures_in(scenario.closures, fishery), years),
    )


def planned_effort(model: "OperatingModel", scenario: Scenario) -> float:
    """What the managed fleet fishes in the end, when nothing else stops it."""
    return scenario.planned_effort * parts.share_fished(scenario, model.fishery)


def _usual_boats(model: "OperatingModel") -> Floats:
    """By region: those that the status quo's effort needs."""
    today = status_quo(model)
    effort = today.planned_effort * parts.split(model, today).sum(axis=0)
    return np.asarray(effort / days_per_boat(model.fishery))


def boats_today(model: "OperatingModel", scenario: Scenario) -> float:
    """Those that the status quo's effort needs, unless a stated fleet is kept."""
    if scenario.fixed_costs == "kept" and scenario.boats:
        return scenario.boats
    return float(_usual_boats(model).sum())


def after_buyback(model: "OperatingModel", scenario: Scenario, plan: Plan) -> tuple[Plan, Boats]:
    """effort × (1 − boats bought / boats that would have shared it)."""
    days_each = days_per_boat(model.fishery) * (1 + scenario.days_per_boat_percent / 100)
    needed, usual = plan.effort / days_each, _usual_boats(model)
    all_needed = needed.sum(axis=1, keepdims=True)
    today, bought = boats_today(model, scenario), scenario.buyback_boats
    all_stay = scenario.fixed_costs == "kept"
    sharing = np.full_like(all_needed, today) if all_stay else all_needed
    left = over(np.maximum(sharing - bought, 0), sharing) if bought else 1.0
    spread = over(needed, all_needed, over(usual, usual.sum(keepdims=True)))
    staying = max(today - bought, 0) * spread
    boats = Boats(staying, staying if all_stay else needed * left)
    return replace(plan, effort=plan.effort * left), boats


def last_harvest(model: "OperatingModel", scenario: Scenario) -> Harvest:
    """The last year with data, as its books would show it."""
    status, division, usual = model.status(scenario), model.fishery.division, model.habits.split
    spread = usual.sum(axis=0)[:, None]
    catch = status.catch * division.catch[division.managed].sum(axis=0)[:, None]
    managed = Harvest.steady(catch, status.effort * spread)
    if model.fishery.costs:
        managed = replace(managed, boats=boats_today(model, scenario) * spread.T)
    outside = status.catch * division.catch[~division.managed].sum(axis=0)
    shares = sector_shares(usual, usual)[None]
    return parts.with_sectors(model, scenario, managed, outside[None, None], shares, shares)
