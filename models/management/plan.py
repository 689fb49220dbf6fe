"""What managers have set down for each year, before any rule or trigger."""

from dataclasses import dataclass

import numpy as np

from ..basics.arrays import Flags, Floats, Indices, over
from ..fishery import Fishery
from ..levers import LeverValue
from ..scenario import Scenario
from .areas import by_area, by_sector
from .closures import closed_by_year, closures_in


def yearly_growth(percent: float, lasting: int, years: int) -> Floats:
    """(1 + percent/100)^y for y = 1, 2 …, held once y reaches `lasting`."""
    return (1 + percent / 100) ** np.minimum(np.arange(1.0, years + 1), lasting)


def sector_shares(effort: Floats, usual: Floats) -> Floats:
    """Of each region's effort. Sectors are the axis before the last.

    Where nobody fishes, they are the sectors' `usual` shares of the whole.
    """
    whole = usual.sum(axis=-1, keepdims=True)
    otherwise = over(whole, whole.sum(keepdims=True), 1 / len(whole))
    return over(effort, effort.sum(axis=-2, keepdims=True), otherwise)


def split_of(scenario: Scenario, fishery: Fishery, usual: Floats) -> Floats:
    """(sectors, regions): the shares of the effort cap that they fish, once levers move them."""
    stated = scenario.effort_by_area
    if stated != "none" and (areas := np.array([*by_area(stated).values()])).any():
        usual = sector_shares(usual, usual) * areas / areas.sum()
    return usual * by_sector(scenario.effort_by_sector, fishery)[:, None]


def share_fished(scenario: Scenario, fishery: Fishery) -> float:
    """Of the effort cap, once sectors are cut."""
    is_cut = scenario.effort_by_sector != "none"
    return round(split_of(scenario, fishery, fishery.division.usual).sum(), 12) if is_cut else 1


@dataclass(frozen=True)
class Plan:
    effort: Floats  # (years, regions)
    catch: Floats  # by year; infinite with no catch cap
    closed: Flags  # (years, periods, regions)
    by_sector: Floats  # (years, sectors, regions): each one's share of the region's effort

    @classmethod
    def of(
        cls,
        scenario: Scenario,
        fishery: Fishery,
        years: Indices,
        usual_cap: LeverValue,
        split: Floats,
        last: tuple[Floats, float],
    ) -> "Plan":
        """level[y] = cap[y] + (last year's − cap[y]) × max(0, 1 − y / phase-in years).

        `split` is each sector's and region's share of the effort cap. `last` is that year's effort
        by sector and region, and its catch.
        """
        to_go = np.maximum(1 - np.arange(1, len(years) + 1) / max(scenario.phase_in_years, 1), 0)
        used = scenario.by_year("effort_cap", fishery, years, usual_cap) * scenario.cap_used_percent
        effort = np.multiply.outer(used / 100, split)
        effort += (last[0] - effort) * to_go[:, None, None]
        catch = scenario.by_year("catch_cap", fishery, years, None)
        return cls(
            effort=effort.sum(axis=1),
            by_sector=sector_shares(effort, last[0]),
            catch=catch + np.where(np.isfinite(catch), last[1] - catch, 0) * to_go,
            closed=closed_by_year(closures_in(scenario.closures, fishery), years),
        )
