"""The assessed stocks of a mixed fishery, each of which is an operating model of its own."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from .. import features
from ..assessments.assessment import Draws
from ..basics.arrays import over
from ..basics.figures import number
from ..basics.language import noted
from ..basics.memo import Memo
from ..basics.progress import Progress
from ..errors import InputError
from ..findings import Finding
from ..fishery import STATUS_QUO, Fishery
from ..management.plan import sector_shares
from ..outcome import Premises
from ..populations.mixed import OneStock
from ..populations.population import Environment
from ..presets import build_scenario
from ..projection import parts
from ..projection.layers import usual_effort
from ..scenario import Scenario
from ..schedules import levels_of
from ..stocks import StockFacts
from . import model_for

_WHOLE_CATCH = (0.98, 1.25)  # the fleets' catch over the assessment's, where it is all of it
_SEEDS_APART, _SEEDS = 7919, 2**32


def assessed_stocks(fishery: Fishery, memo: Memo) -> "list[Assessed | None]":
    """There is none for a stock that is held."""
    return [
        Assessed(fishery, at, memo) if stock.model or stock.id in fishery.members else None
        for at, stock in enumerate(fishery.stocks)
    ]


class Assessed:
    def __init__(self, mixed: Fishery, place: int, memo: Memo) -> None:
        fleets = mixed.fleets
        assert fleets
        stock, self._place = mixed.stocks[place], place
        self._name, self._year = stock.name, int(fleets.years[-1])
        self._catch = float(fleets.catch[-1, place].sum())
        quota = fleets.quotas[place] if stock.quota is None else stock.quota
        self.has_stated_quota = not np.isnan(quota)
        with self._named():
            if not (own := mixed.members.get(stock.id)):
                assert stock.model
                history, units = fleets.history_of(place), mixed.units
                own = Fishery(
                    id=stock.id, name=stock.name, units=units, history=history, model=stock.model
                ).changed(managed_by="catch")
            levers = {"catch_cap": float(quota)} if self.has_stated_quota else {}
            own = own.changed(levers=own.levers | levers | stock.levers)
            self.model = model_for(own, memo.about(own.fingerprint))
            if not self.model.has(*features.YEARLY_STOCK, features.OPENS_YEARLY):
                raise InputError("it is not modelled a year at a time. Give it a yearly fit.")
            if not own.history:
                raise InputError("no catch of it is on record, so it has no size. Give it some.")

    @contextmanager
    def _named(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise InputError(f"{self._name}: {error}") from None

    def prepare(self, progress: Progress) -> None:
        with self._named():
            self.model.assessment.prepare(progress)

    @cached_property
    def today(self) -> Scenario:
        with self._named():
            return build_scenario(self.model)

    @cached_property
    def share(self) -> float:
        """Of the catch under its limits, that which is these fleets'."""
        status, unit = self.model.status(self.today), self.model.fishery.units.catch
        if status.year != self._year:
            raise InputError(
                f"{self._name}: its data end in {status.year}, and the fleets' in {self._year}. "
                "Bring them to one year."
            )
        whole = self._assessed_catch
        if self._catch > _WHOLE_CATCH[1] * whole:
            raise InputError(
                f"{self._name}: the fleets caught {number(self._catch)} in {self._year}, and its "
                f"assessment has {number(whole)} {unit}. Check that both are in one unit, and "
                "count discards alike."
            )
        return 1.0 if self._catch >= _WHOLE_CATCH[0] * whole else self._catch / whole

    @property
    def _assessed_catch(self) -> float:
        return self.model.status(self.today).catch * self.model.fishery.division.managed_catch

    def findings(self) -> Iterator[Finding]:
        if self._catch * _WHOLE_CATCH[0] > self._assessed_catch:
            yield Finding(
                "catches-differ",
                "warning",
                noted(
                    "The fleets caught {catch} in {year}, and its assessment has {assessed} under "
                    "its limits. Today's effort is taken to catch the second.",
                    catch=partial(number, self._catch),
                    year=self._year,
                    assessed=partial(number, self._assessed_catch),
                ),
                "Check that both count the same boats and the same discards.",
            )
        yield from self.model.status(self.today).findings

    @cached_property
    def landed(self) -> float:
        """The share of its catch, as its own assessment has it."""
        draws = self.model.assessment.draws(self.today, None)
        population = self.member(self.today, draws, 1, False).population
        population.begin_year(Environment(0))
        more = population.trial(self._usual[..., None])[1].more
        if "landings" not in more:
            return 1.0
        population.would_catch(0, self._usual.sum(axis=0)[:, None])
        population.take(0)
        more = population.end_year().more
        return float(over(more["landings"].sum(), more["catch"].sum(), 1.0))

    def facts(self, held: StockFacts) -> StockFacts:
        today, status, quota = self.today, self.model.status(self.today), held.quota
        if quota is None and today.catch_cap is not None:
            quota = levels_of(today.catch_cap)[0] * self.share
        return replace(
            held,
            quota=quota,
            level=status.hypothesis.depletion,
            limit=today.limit_percent / 100,
            target=today.target_percent / 100,
            rule=today.rule,
            status=status,
        )

    def under(self, whole: Scenario, rule: str | None) -> Scenario:
        """Its own status quo, over the whole's futures. Each stock has its own luck."""
        own = self.today
        if rule and rule != own.rule:
            if (key := ("rule", rule)) not in self.model.scenarios:
                with self._named():
                    self.model.scenarios[key] = build_scenario(
                        self.model, STATUS_QUO, {"rule": rule}
                    )
            own = self.model.scenarios[key]
        shared = {name: getattr(whole, name) for name in ("futures", "years", "uncertainty")}
        shared["seed"] = (whole.seed + _SEEDS_APART * self._place) % _SEEDS
        shared["data_lag_years"] = max(own.data_lag_years, 1)
        return own.model_copy(update=shared | {"trigger": "none"})

    @cached_property
    def _usual(self) -> np.ndarray:
        """(periods, regions): the effort of the last year fished."""
        return usual_effort(self.model) * self.model.habits.shares

    def member(self, scenario: Scenario, draws: Draws, repeats: int, is_long_run: bool) -> OneStock:
        model, copies, usual = self.model, draws.population, self._usual
        if is_long_run and (quicker := draws.sweep(Premises()).in_one_period):
            copies, usual = quicker, usual.sum(axis=0, keepdims=True)
        shares = sector_shares(parts.split(model, scenario), model.habits.split)[None]
        pace = (usual.sum(axis=1, keepdims=True) / usual.sum())[None]
        population = parts.as_fished(model, scenario, copies, repeats, shares, pace)
        return OneStock(population, usual, 1 - self.share)
