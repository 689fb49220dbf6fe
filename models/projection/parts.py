"""Who fishes where: zones and sectors, which wrap any population that was fitted as one stock."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from .. import features
from ..assessments.assessment import Copies
from ..assessments.status import Input, Status, with_estimated_catches
from ..basics.arrays import Flags, Floats, over
from ..basics.figures import percent
from ..fishery import Fishery
from ..management.areas import by_area, by_sector, catch_shares, under_the_limits
from ..management.boats import boats_by_sector
from ..management.months import pattern_in
from ..management.plan import sector_shares
from ..management.sectors import SelectiveSectors, SharedStock
from ..outcome import Harvest, Sectors
from ..populations.population import Population
from ..populations.zones import ZonedPopulation
from ..scenario import Scenario

if TYPE_CHECKING:
    from ..operating_model import OperatingModel


def is_divided(model: "OperatingModel") -> bool:
    return model.has(features.ZONES) or model.has(features.SECTORS)


def split_of(scenario: Scenario, fishery: Fishery, usual: Floats) -> Floats:
    """(sectors, regions): the shares of the effort cap that they fish, once levers move them."""
    if scenario.effort_by_area != "none":
        areas = np.array([*by_area(scenario.effort_by_area).values()])
        if areas.any():
            usual = sector_shares(usual, usual) * areas / areas.sum()
    if (shares := catch_shares(scenario.allocation, fishery)) is None:
        return usual * by_sector(scenario.effort_by_sector, fishery)[:, None]
    # Each sector keeps its grounds, and fishes what would take its share of today's catch.
    division = fishery.division
    grounds = np.where(division.managed[:, None], usual, division.effort / division.managed_effort)
    catch = shares * division.catch[under_the_limits(scenario.allocation, fishery)].sum()
    return np.asarray(grounds * over(catch, division.catch.sum(axis=1))[:, None])


def split(model: "OperatingModel", scenario: Scenario) -> Floats:
    return split_of(scenario, model.fishery, model.habits.split)


def share_fished(scenario: Scenario, fishery: Fishery) -> float:
    """Of the effort cap, once sectors are cut."""
    if scenario.effort_by_sector == "none" or scenario.allocation != "none":
        return 1
    return round(float(split_of(scenario, fishery, fishery.division.usual).sum()), 12)


def by_region(model: "OperatingModel", scenario: Scenario) -> Floats:
    """Each one's share of the effort that is fished."""
    shares = split(model, scenario).sum(axis=0)
    return over(shares, shares.sum(keepdims=True), model.habits.split.sum(axis=0))


def pattern(model: "OperatingModel", scenario: Scenario) -> Floats:
    """(periods, regions): the shares of the fleet's usual effort, once the months are moved."""
    return pattern_in(scenario.effort_by_month, model.fishery, model.habits.shares)


def status_of(model: "OperatingModel", optimum: int) -> Status:
    """Its effort and catch rates are those of the sectors under the caps."""
    status, fishery = model.assessment.status(optimum), model.fishery
    status = with_estimated_catches(status, fishery.estimated_years)
    if model.has(features.STOCKS):
        status = replace(status, stocks=model.outset.stocks, by_quotas=bool(fishery.stocks))
    if not is_divided(model):
        return status
    division, past = fishery.division, status.past
    if past and not division.managed.all():
        outside = [each.name for each in fishery.sectors if not each.managed]
        on_record = fishery.history.shares_without(outside) if fishery.history else None
        efforts, catches = on_record or (division.managed_effort, division.managed_catch)
        rate = past.catch_rate * catches / efforts
        by_period = None if past.by_period is None else past.by_period * division.managed_reach
        past = replace(past, effort=past.effort * efforts, catch_rate=rate, by_period=by_period)
    inputs = (*status.inputs, *_inputs(fishery, model.has(features.AGES)))
    return replace(status, effort=status.effort * division.managed_effort, past=past, inputs=inputs)


def _inputs(fishery: Fishery, has_own_mix: bool) -> list[Input]:
    def listed(names: list[str], shares: Floats) -> str:
        return "; ".join(f"{n} {percent(s)}" for n, s in zip(names, shares, strict=True))

    inputs = []
    if len(fishery.regions) > 1:
        zones = listed([each.name for each in fishery.regions], fishery.division.stock)
        same_level = "Each is taken to start at the whole stock's level"
        inputs.append(Input("Share of the stock", f"{zones}. {same_level}", "assumed"))
    if fishery.sectors:
        names = [
            e.name
            if e.managed
            else f"{e.name}, {'bycatch' if e.set_aside else 'outside the caps'},"
            for e in fishery.sectors
        ]
        sectors = listed(names, fishery.division.catch.sum(axis=1))
        label = "Share of the catch" if has_own_mix else "Share of the last catch"
        inputs.append(Input(label, sectors, fishery.basis_of("sectors")))
    return inputs


def _outside_effort(model: "OperatingModel", scenario: Scenario) -> Floats:
    """(sectors, zones), nil for those under the caps."""
    division = model.fishery.division
    is_outside = ~under_the_limits(scenario.allocation, model.fishery)
    levels = by_sector(scenario.effort_by_sector, model.fishery) * is_outside
    all_effort = model.status(scenario).effort / division.managed_effort
    return np.asarray(all_effort * division.effort * levels[:, None])


def as_fished(
    model: "OperatingModel",
    scenario: Scenario,
    copies: Copies,
    repeats: int,
    shares: Floats,
    others_pace: Floats,
) -> Population:
    """The stock as the managed fleet meets it, with its draws so many times over.

    `shares` of each zone's effort are (years, sectors, zones). `others_pace` spreads the effort
    that is outside the caps, as (years, periods, 1).
    """
    if not is_divided(model):
        return copies(np.ones(repeats))
    division = model.fishery.division
    if model.has(features.SELECTIVE):
        is_managed = under_the_limits(scenario.allocation, model.fishery)
        others = (_outside_effort(model, scenario) * division.reach).T * others_pace.sum(axis=1)
        fishing, set_aside = (shares * division.reach)[..., 0], division.set_aside & ~is_managed
        return SelectiveSectors(copies(np.ones(repeats)), fishing, others, is_managed, set_aside)
    last_fished = np.repeat(division.catch.sum(axis=0) / division.stock, repeats)
    zones = ZonedPopulation(copies(last_fished), division.stock, scenario.mixing)
    outside = (_outside_effort(model, scenario) * division.reach).sum(axis=0) * others_pace
    reach = (shares * division.reach).sum(axis=1)
    return SharedStock(zones, reach, outside, by_region(model, scenario))


def whole_harvest(
    model: "OperatingModel",
    scenario: Scenario,
    managed: Harvest,
    counted: Mapping[str, Floats],
    shares: Floats,
    planned: Floats,
) -> Harvest:
    """With what the censuses `counted` by year: the others' catch, or each sector's own.

    A stock that has no sectors counts the share of each region's catch that is discarded.
    """
    if "discarded" in counted and counted["discarded"].any():
        return replace(managed, discards=managed.catch * np.moveaxis(counted["discarded"], -1, 0))
    if "landings" not in counted:
        if not model.fishery.sectors:
            return managed
        outside = np.moveaxis(counted["outside"], -1, 0)
        return with_sectors(model, scenario, managed, outside, shares, planned)
    catch, landings = (np.moveaxis(counted[n], -1, 0)[..., None] for n in ("catch", "landings"))
    is_managed = under_the_limits(scenario.allocation, model.fishery)
    inside, outside = (_of_some(catch, flags) for flags in (is_managed, ~is_managed))
    own = np.empty_like(catch)
    for at, is_inside in enumerate(is_managed):
        own[:, :, at] = over(catch[:, :, at], inside if is_inside else outside)
    whole = with_sectors(model, scenario, managed, outside, shares, planned, own)
    sectors = whole.sectors and replace(
        whole.sectors,
        landed=_share_landed(landings, catch),
        set_aside=model.fishery.division.set_aside & ~is_managed,
    )
    landed = whole.catch * _share_landed(landings.sum(axis=2), inside + outside)
    value = landed
    if "value" in counted:
        by_sector = np.moveaxis(counted["value"], -1, 0)[..., None]
        sectors = sectors and replace(sectors, price=over(by_sector, landings))
        value = landed * over(by_sector.sum(axis=2), landings.sum(axis=2))
    return replace(whole, valued_catch=value, discards=whole.catch - landed, sectors=sectors)


def _of_some(by_sector: Floats, flags: Flags) -> Floats:
    total = np.zeros_like(by_sector[:, :, 0])
    for at in np.flatnonzero(flags):
        total += by_sector[:, :, at]
    return total


def _share_landed(landings: Floats, catch: Floats) -> Floats:
    """Rounding discards nothing."""
    share = over(landings, catch)
    share[share > 1 - 1e-12] = 1.0
    return share


def with_sectors(
    model: "OperatingModel",
    scenario: Scenario,
    managed: Harvest,
    outside_catch: Floats,
    shares: Floats,
    planned: Floats,
    of_catch: Floats | None = None,
) -> Harvest:
    """From the managed fleet's harvest, and the others' catch, to the whole.

    The sectors' shares of each zone's effort are (runs or 1, years or 1, sectors, zones). They
    share the catch as they do the fishing, unless their shares `of_catch` are given.
    """
    fishery, division = model.fishery, model.fishery.division
    if not fishery.sectors:
        return managed
    outside = _outside_effort(model, scenario)
    if of_catch is None:
        ours, theirs = shares * division.reach, outside * division.reach
        of_catch = over(ours, ours.sum(axis=2, keepdims=True)) + over(theirs, theirs.sum(axis=0))
    effort = shares + outside
    sectors = Sectors(
        managed=under_the_limits(scenario.allocation, fishery),
        outside_catch=outside_catch,
        catch=of_catch,
        effort=effort,
        planned=effort if planned is shares else planned + outside,
        boats=boats_by_sector(fishery) if fishery.costs else np.zeros(len(outside)),
    )
    catch = managed.catch + outside_catch
    return replace(managed, catch=catch, valued_catch=catch, sectors=sectors)
