"""The limits that a rule moves from: stated, agreed, advised, or last fished."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Literal

import numpy as np

from ..decisions import Adopted, Kind, Levels
from ..management.limits import Limits
from ..scenario import Scenario
from ..schedules import levels_of
from .layers import as_stated
from .todays_rules import as_announced

if TYPE_CHECKING:
    from ..operating_model import OperatingModel

Basis = Literal["limit", "fished", "start"]  # one that was set, the last year's, or the rule's own


@dataclass(frozen=True)
class InForce:
    model: "OperatingModel"
    scenario: Scenario
    is_adopted: bool  # if not, it still moves from any limit that the adopted rule has set
    kinds: Sequence[Kind]  # that the rule sets. `last_limit` is of the first
    catch_share: float  # of the whole catch, that which the limits bind
    first_catch: float | None  # where the rule starts from another than the last catch

    @property
    def _adopted(self) -> Adopted | None:
        return self.model.fishery.adopted

    @property
    def _advice_year(self) -> int:
        return self.model.status(self.scenario).year + 1 + self.scenario.interim_years

    @property
    def years_adopted(self) -> int:
        """For which the rule has already set the limit."""
        adopted = self._adopted
        return max(self._advice_year - adopted.year, 0) if adopted and self.is_adopted else 0

    @property
    def now(self) -> Limits:
        return self._limits(self._so_far[-1])

    @property
    def basis(self) -> Basis:
        """Of the first kind of limit that is in force `now`."""
        kind = self.kinds[0]
        years = [year for year, each in self._by_year.items() if kind in each]
        has_quota = self.model.fishery.by_catch and as_stated(self.model).catch_cap is not None
        was_set = (
            self.scenario.last_limit is not None or min(years, default=np.inf) < self._advice_year
        )
        if was_set or (has_quota and kind == "catch"):
            return "limit"
        return "start" if self.first_catch else "fished"

    @property
    def first(self) -> Limits:
        """Those that it first moved from or, where one was nil, the last fished before that."""
        return self._limits(self._first)

    @property
    def last_open(self) -> Limits:
        return self._limits(_last_above_nil([self._first, *self._so_far]))

    def in_year(self, year: int) -> Limits:
        """Of a year before the advice. None is set where the status quo's hold."""
        if self.scenario.last_limit is not None:
            return self.now
        return self._limits(self.model.fishery.limits_in(year))

    @property
    def departure(self) -> Limits | None:
        """Those agreed for the advice year, if they are not the advice."""
        if not self._departs(self._advice_year):
            return None
        return self._limits(self.model.fishery.agreed_for(self._advice_year))

    def _departs(self, year: int) -> bool:
        fishery = self.model.fishery
        advised = dict(self._adopted.limits.get(year, {})) if self._adopted else {}
        advised |= fishery.record[year].advised if year in fishery.record else {}
        return any(
            kind not in advised or as_announced(limit) != as_announced(advised[kind])
            for kind, limit in fishery.agreed_for(year).items()
        )

    @cached_property
    def _by_year(self) -> dict[int, Levels]:
        """Earlier TACs count unless another limit is stated to be in force.

        Behind a planned closure the rule's own limit stands, unless another was agreed.
        """
        fishery, tacs = self.model.fishery, self.model.fishery.tacs
        found: dict[int, Levels] = {}
        if tacs and as_stated(self.model).catch_cap == tacs[max(tacs)]:
            found = {year: {"catch": tac} for year, tac in tacs.items()}
        found |= fishery.limits_decided
        for year, standing in (self._adopted.standing if self._adopted else {}).items():
            if not self._departs(year):
                found[year] = standing
        return dict(sorted(found.items()))

    @cached_property
    def _so_far(self) -> list[Levels]:
        """In turn, so that the last are those in force."""
        status, quota = self.model.status(self.scenario), as_stated(self.model).catch_cap
        before: dict[Kind, float] = {
            "effort": status.effort,
            "catch": status.catch * self.catch_share,
        }
        if self.model.fishery.by_catch and quota is not None:
            before["catch"] = levels_of(quota)[0]
        elif self.first_catch and status.catch:
            before["catch"] = self.first_catch
        earlier = (each for year, each in self._by_year.items() if year < self._advice_year)
        so_far = [{**before, **each} for each in earlier] or [before]
        if self.scenario.last_limit is not None:
            so_far.append(so_far[-1] | {self.kinds[0]: self.scenario.last_limit})
        return list(so_far)

    @cached_property
    def _first(self) -> Levels:
        past, fished = self.model.status(self.scenario).past, dict[Kind, float]()
        if past:
            before = past.years < self._advice_year - self.years_adopted
            records: dict[Kind, np.ndarray] = {
                "effort": past.effort,
                "catch": past.catch * self.catch_share,
            }
            for kind, record in records.items():
                fished[kind] = float(np.append(0, record[before & (record > 0)])[-1])
        if self._adopted and self.years_adopted:
            return _last_above_nil([fished, self._adopted.moved_from])
        return _last_above_nil([fished, *self._so_far])

    def _limits(self, levels: Levels) -> Limits:
        return Limits().with_levels({k: np.array([levels[k]]) for k in self.kinds if k in levels})


def _last_above_nil(in_turn: Sequence[Levels]) -> Levels:
    found: dict[Kind, float] = {"effort": 0.0, "catch": 0.0}
    for levels in in_turn:
        found |= {kind: level for kind, level in levels.items() if level > 0}
    return found
