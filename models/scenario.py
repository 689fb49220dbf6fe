"""A scenario: every lever's value, and what follows from those values alone."""

from functools import cache
from typing import Any, Self

import numpy as np
from pydantic import ConfigDict, ValidationInfo, field_validator, model_validator

from .basics.arrays import Flags, Floats, Indices
from .errors import SettingError
from .fishery import STATUS_QUO, Costs, Fishery, Season
from .lever_list import MOST_FUTURES, TRIGGERS_NEEDING_COSTS, LeverValues
from .levers import BY_SECTOR, Affects, Lever, LeverValue
from .management.closures import closures_in
from .management.rules import RULE_OF_LEVER, RULES
from .mixed_levers import stock_steps_of
from .schedules import Rate, by_year, levels_of, rates_of, sector_steps_of, steps_of

__all__ = ["DISTURBANCES", "MOST_FUTURES", "SIZE_RULES", "TRIGGERS_NEEDING_COSTS", "Scenario"]
DISTURBANCES = ("shock", "productivity_percent")
SIZE_RULES = ("min_size", "max_size", "gear_size", "bag_limit")


class Scenario(LeverValues):
    """Validated and immutable. `build_scenario` makes one, and a stock model may add levers."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    @classmethod
    @cache
    def levers(cls) -> dict[str, Lever]:
        return {name: info.metadata[0] for name, info in cls.model_fields.items()}

    @field_validator("*", mode="before")
    @classmethod
    def _parse(cls, raw: Any, info: ValidationInfo) -> LeverValue:
        lever: Lever = cls.model_fields[str(info.field_name)].metadata[0]
        return lever.parse(raw)

    @model_validator(mode="after")
    def _limit_is_under_target(self) -> Self:
        if self.limit_percent >= self.target_percent:
            complaint = (
                f"the limit ({self.limit_percent:g}%) must be under the target "
                f"({self.target_percent:g}%). Lower the limit or raise the target."
            )
            raise SettingError(complaint, "limit_percent", "limit_percent: ")
        return self

    def final(self, name: str) -> float:
        """A lever's value once any schedule has ended. It is infinite for none."""
        return levels_of(getattr(self, name))[-1]

    def by_year(self, name: str, fishery: Fishery, years: Indices, usual: LeverValue = 0) -> Floats:
        """Until a schedule starts, the fishery's own value holds, or else the `usual` one."""
        own = (fishery.levers | fishery.presets[STATUS_QUO].levers).get(name, usual)
        return by_year([usual, self.levers()[name].parse(own), getattr(self, name)], years)

    def dates(self, fishery: Fishery) -> dict[str, list[int]]:
        """The years that each lever names."""
        dated = (name for name, lever in self.levers().items() if lever.scheduled)
        spans = closures_in(self.closures, fishery) if "@" in self.closures else ()
        by_sector = {
            name: [step.year for step in sector_steps_of(getattr(self, name)) if step.year]
            for name, lever in self.levers().items()
            if lever.type is BY_SECTOR
        }
        return {name: [*steps_of(getattr(self, name))] for name in (*dated, "shock")} | {
            **by_sector,
            "quota": [step.year for step in stock_steps_of(self.quota) if step.year],
            "closures": [year for when in spans for year in when or ()],
            "fishing_mortality": [year for year in rates_of(self.fishing_mortality) if year],
        }

    @property
    def final_rate(self) -> Rate | None:
        """The limit on F, once any schedule has ended."""
        return list(rates_of(self.fishing_mortality).values())[-1]

    @property
    def interim_years(self) -> int:
        return max(self.data_lag_years - 1, 0)

    @property
    def is_certain(self) -> bool:
        return self.uncertainty == "none"

    @property
    def planned_effort(self) -> float:
        """What the effort cap comes to in the end. It is infinite for none."""
        cap = self.final("effort_cap")
        return cap * self.cap_used_percent / 100 if cap < np.inf else cap

    @property
    def gain_in_power(self) -> float:
        """What creep adds to fishing power by the time that it stops: (1 + creep)^years − 1."""
        return float((1 + self.creep_percent / 100) ** self.trend_years - 1)

    @property
    def as_believed(self) -> Self:
        """Managers set their rules by the stock as it has been, and cannot see the sea change."""
        return self.model_copy(update={"productivity_percent": 0.0})

    @property
    def limits_sizes(self) -> bool:
        """Whether any rule says what may be caught or kept."""
        return any(getattr(self, name) is not None for name in SIZE_RULES)

    def closes_months(self, fishery: Fishery) -> bool:
        """Whether any closure is for a part of the year."""
        calendars = closures_in(self.closures, fishery).values()
        return any((each != each[0]).any() for each in calendars)

    @property
    def can_close_early(self) -> bool:
        return self.trigger != "none" or self.rule != "fixed"

    def changing_years(self, fishery: Fishery, last_year: int) -> int:
        """The years until the plan and the outlook stop changing."""
        trending = self.creep_percent or self.cost_growth_percent or self.unseen_creep_percent
        dates, turnover = self.dates(fishery), 10 * (self.fleet == "responsive")
        # A step's own year is like those after it. A shock's or a closure's is not.
        ends = (
            max(years) - last_year - self.levers()[n].scheduled
            for n, years in dates.items()
            if years
        )
        phasing = self.interim_years + self.phase_in_years
        return max(phasing, self.trend_years if trending else 0, turnover, *ends)

    def reviewed(self, season: Season) -> Flags:
        """The periods whose catch rate a trigger judges."""
        return season.reviewed

    def open_periods(self, season: Season) -> Flags:
        """Those in which a racing fleet may fish."""
        return np.ones(len(season.months), dtype=bool)

    def costs_for(self, fishery: Fishery) -> Costs | None:
        """A stock model whose own levers set the costs restates them here."""
        return fishery.costs

    def own_terms(self, in_full: bool = False) -> list[str]:
        """The decisions that a stock model's own levers make, in words."""
        return []

    def cost_levers(self) -> dict[str, LeverValue]:
        levers = self.levers()
        return {name: value for name, value in vars(self).items() if levers[name].group == "costs"}

    def affecting(self, *things: Affects) -> dict[str, LeverValue]:
        levers = self.levers()
        return {name: value for name, value in vars(self).items() if levers[name].affects in things}

    def simulated_levers(self) -> dict[str, LeverValue]:
        """The levers that can change the stock. The rest only price or score an outcome."""
        simulated, money = self.affecting("equilibrium", "stock"), self.affecting("money")
        if self.trigger in TRIGGERS_NEEDING_COSTS or self.fleet != "fixed":
            simulated |= money
        simulated |= {n: x for n, x in money.items() if steps_of(x)}  # these lengthen the run
        if self.rule != "fixed":
            idle = self.idle_levers
            simulated |= {n: x for n, x in self.affecting("rule").items() if n not in idle}
        return simulated

    @property
    def idle_levers(self) -> set[str]:
        """Those of the rules that are not chosen."""
        return {name for name, rule in RULE_OF_LEVER.items() if rule != self.rule}

    @property
    def needs_refits(self) -> bool:
        reads = self.rule != "fixed" and (self.rule_reads or RULES[self.rule].reads)
        return reads == "stock" and self.assessment == "refit"
