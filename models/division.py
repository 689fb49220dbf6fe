"""How a fishery's stock, catch and effort are divided among its zones and sectors."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from .basics.arrays import Flags, Floats, over
from .errors import SettingError

if TYPE_CHECKING:
    from .fishery import Fishery, Region, Sector

MOST_ZONES, MOST_SECTORS = 20, 8
_ROUNDING = 0.021


@dataclass(frozen=True)
class Division:
    """`catch` and `effort` are (sectors, zones), as shares of the last year's on record.

    With no sectors there is one, which is managed. A sector whose effort is not on record has what
    its catch would take at the others' catch rate, over and above theirs.
    """

    stock: Floats  # each zone's share of the unfished stock
    catch: Floats
    effort: Floats
    managed: Flags
    set_aside: Flags

    @classmethod
    def of(cls, fishery: "Fishery") -> "Division":
        """What the history's columns do not divide is divided by the stated shares."""
        regions, sectors = fishery.regions, fishery.sectors
        managed = np.array([each.managed for each in sectors] or [True])
        if not managed.any():
            raise SettingError(
                "every sector is outside the caps. Let them bind at least one.", "sectors"
            )
        catch, effort, all_years = _recorded(fishery)
        stock = _whole([each.share for each in regions], "regions", all_years)
        if catch.shape[1] < len(regions):
            spread = _whole([each.effort_share for each in regions], "regions' effort", stock)
            catch, effort = catch * stock, effort * spread
        if len(catch) < len(sectors):
            shares = _whole([each.share for each in sectors], "sectors")[:, None]
            catch, effort = catch * shares, effort * over(shares, shares[managed].sum())
            effort[~managed] = 0
        if not effort.any():
            effort = catch * managed[:, None]
        recorded = effort.any(axis=1)
        for at in np.flatnonzero(managed & ~recorded & catch.any(axis=1)):
            raise SettingError(
                f"{sectors[at].name} has no effort on record, so an effort cap cannot bind it. Put "
                "it outside the caps. Its own lever can still cut it.",
                "sectors",
            )
        catch, effort = catch / catch.sum(), effort / effort.sum()
        if not catch[managed].any():
            raise SettingError(
                "the sectors under the caps caught nothing in the last year.", "sectors"
            )
        effort = np.where(effort > 0, effort, catch / catch[effort > 0].sum())
        set_aside = np.array([each.set_aside for each in sectors] or [False])
        return cls(stock, catch, effort, managed, set_aside & ~managed)

    @cached_property
    def managed_catch(self) -> float:
        return float(self.catch[self.managed].sum())

    @property
    def limited_catch(self) -> float:
        """The share that counts against a catch limit."""
        return float(self.catch[self.managed | self.set_aside].sum())

    @cached_property
    def managed_effort(self) -> float:
        return float(self.effort[self.managed].sum())

    @property
    def managed_reach(self) -> float:
        """The managed fleet's catch rate, over the whole fishery's."""
        return self.managed_catch / self.managed_effort

    @property
    def usual(self) -> Floats:
        """Each managed sector's and zone's share of the effort cap."""
        return np.asarray(self.effort * self.managed[:, None] / self.managed_effort)

    @cached_property
    def reach(self) -> Floats:
        """What a unit of each one's effort does to the stock, over the whole fishery's unit.

        In a zone that it did not fish, it is that sector's mean.
        """
        mean = over(self.catch.sum(axis=1), self.effort.sum(axis=1), 1.0)[:, None]
        return np.where(self.catch > 0, over(self.catch, self.effort), mean)


def _recorded(fishery: "Fishery") -> tuple[Floats, Floats, Floats | None]:
    """The last fished year's catch and effort, and each zone's catch over all years.

    An axis that the history does not divide has one place.
    """
    if not (parts := fishery.recorded_parts):
        return np.ones((1, 1)), np.ones((1, 1)), None
    named = [
        (
            _place(part.sector, fishery.sectors, "sectors"),
            _place(part.zone, fishery.regions, "regions"),
        )
        for part in parts
    ]
    by_zone = bool(parts[0].zone)
    shape = (
        len(fishery.sectors) if parts[0].sector else 1,
        len(fishery.regions) ** by_zone,
    )
    catch, effort, total = np.zeros((3, *shape))
    last = np.flatnonzero(sum(p.catch for p in parts))[-1]
    for place, part in zip(named, parts, strict=True):
        catch[place] += part.catch[last]
        effort[place] += 0 if part.effort is None else np.nan_to_num(part.effort[last])
        total[place] += part.catch.sum()
    return catch, effort, total.sum(axis=0) if by_zone else None


def _place(name: str, known: Sequence["Region | Sector"], kind: str) -> int:
    own = (at for at, e in enumerate(known) if name.casefold() in (e.id, e.name.casefold(), ""))
    if (place := next(own, None if name else 0)) is None:
        raise SettingError(
            f"the history has '{name}', and none of the {kind} is called that. Add it.", kind
        )
    return place


def _whole(stated: Sequence[float | None], what: str, usual: Floats | None = None) -> Floats:
    """Those without a share divide the rest, in their `usual` proportions or else equally."""
    shares = np.array(stated, dtype=float)
    blank = np.isnan(shares) * (1 if usual is None else np.maximum(usual, 1e-6 * usual.sum()))
    left = 1 - np.nansum(shares)
    if left <= 0 if blank.any() else abs(left) > _ROUNDING:
        raise SettingError(
            f"the shares of the {what} add up to {1 - left:.0%}. Make them add up to 100%.", what
        )
    shares = np.nan_to_num(shares) + left * over(blank, blank.sum(keepdims=True))
    return np.asarray(shares / shares.sum())
