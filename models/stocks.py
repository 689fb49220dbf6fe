"""The stocks of a mixed fishery: what each is, and what a scenario does to each."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from .basics.arrays import Flags, Floats, Indices

if TYPE_CHECKING:
    from .assessments.status import Status


@dataclass(frozen=True)
class StockFacts:
    """Levels are shares of unfished. They are NaN for a stock that is held."""

    id: str
    name: str
    last_catch: float  # by these fleets
    quota: float | None  # in force. A share of it is, with none, of the last catch
    level: float  # in the last year with data
    limit: float
    target: float
    rule: str = "fixed"
    status: "Status | None" = None  # its own assessment's

    @property
    def is_held(self) -> bool:
        """It has no assessment, and stays at today's abundance."""
        return bool(np.isnan(self.level))


@dataclass(frozen=True)
class StocksOutcome:
    """Figures are (futures, years, stocks), over the years shown."""

    facts: tuple[StockFacts, ...]
    lead: int | None  # the stock that the whole's level is that of, unless it is the weakest's
    biomass: Floats
    depletion: Floats
    f: Floats
    catch: Floats  # all that dies
    landings: Floats
    value: Floats  # of those, in money at the stated prices; NaN where there are none
    quota: Floats  # infinite for none
    over_quota: Floats  # Σ over the fleets, of what each takes past its share
    uncaught: Floats  # and of what each leaves
    uncaught_value: Floats
    needed: Floats  # the least quota whose shares would cover every fleet's catch
    chokes: Indices  # (futures, years, holders): the stock that stopped each, or −1
    allowed: (
        Floats  # (stocks, holders): the first year's effort, in the middle future; NaN if uncaught
    )
    shares: Floats  # (stocks, holders): of each quota
    depletion_as_fitted: Floats | None = None

    @property
    def has_levels(self) -> bool:
        return not all(each.is_held for each in self.facts)

    def levels_like(self, level: float) -> list[float]:
        """By stock. The `level` is the lead stock's.

        Each other stock's lies as far between nil, its own limit, its target and unfished.
        """
        aims = [[0, each.limit, each.target, 1] for each in self.facts]
        return [float(np.interp(level, aims[self.lead or 0], own)) for own in aims]

    def under(self, level: float) -> Flags:
        """(worlds, futures, years, stocks): under its own level like that one."""
        levels = self.levels_like(level)
        worlds = (each for each in (self.depletion, self.depletion_as_fitted) if each is not None)
        return np.array([each < levels for each in worlds])
