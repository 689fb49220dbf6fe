"""Where a delay-difference stock's estimates come from: a fit, or another study."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...basics.arrays import Floats, random_stream
from ...basics.memo import Memo
from ...basics.ranges import spread
from ...errors import InputError
from ...period_record import Record
from ...populations.delay.dynamics import Dynamics, State, Stocks, catch_of, von_mises
from ...populations.delay.population import months_of
from ...populations.delay.settings import Given, Settings
from ..evidence import IndexFit, Progress, Retrospective, unwatched
from ..observations import CATCH_PER_EFFORT
from ..status import NOT_FITTED, Finding
from . import checks
from .fit import Optimum, Problem

_RECENT_YEARS = 5


@dataclass(frozen=True)
class Start:
    """Stocks as they stand after the last year, and their past as (years, stocks)."""

    stocks: Stocks
    state: State
    biomass: Floats
    catch: Floats


class GivenStock:
    hypotheses, fitted = 1, False

    def __init__(self, settings: Settings, given: Given, usual: Floats) -> None:
        self._settings, self._given, self._usual = settings, given, usual
        self.years = np.array([given.year])
        self.catch = self.start(1, 1, None).catch[:, 0]

    def start(self, optimum: int, futures: int, seed: int | None) -> Start:
        """With no seed, the best estimates. Each is at its equilibrium under the last effort."""
        given, periods = self._given, self._settings.periods
        z = random_stream(seed or 0, "given").standard_normal((futures, 4)).T * (seed is not None)
        z[1] = given.correlation * z[0] + np.sqrt(1 - given.correlation**2) * z[1]
        available = self._settings.availability
        stocks = Stocks(
            recruits=spread(given.recruits, z[1]) * self._settings.recruit_weight,
            steepness=np.clip(spread(given.steepness, z[0]), 0.201, 1),
            m=np.full(futures, self._settings.natural_mortality),
            timing=von_mises(periods, spread(given.mode, z[2]), spread(given.concentration, z[3])),
            q=given.catchability
            * np.ones((periods, futures))
            * np.reshape(available if isinstance(available, tuple) and available else 1, (-1, 1)),
        )
        fishing = stocks.q * self._usual[:, None] * given.effort
        biomass, state = Dynamics(self._settings, stocks).equilibrium(fishing)
        catch = catch_of(biomass, fishing).sum(axis=0)
        return Start(stocks, state, biomass.mean(axis=0)[None], catch[None])

    def effort(self, optimum: int) -> Floats:
        return np.array([self._given.effort])

    def error(self, optimum: int) -> float:
        return self._given.catch_rate_error

    def findings(self, optimum: int) -> list[Finding]:
        return [NOT_FITTED]


class FittedStock:
    fitted = True

    def __init__(self, settings: Settings, record: Record, memo: Memo) -> None:
        self.record, self.years, self.problem = record, record.years, Problem(record, settings)
        self._memo, self.catch = memo, record.catch.sum(axis=1)

    def optima(self, progress: Progress = unwatched) -> list[Optimum]:
        return self._memo(("optima",), lambda: self.problem.search(progress))

    @property
    def hypotheses(self) -> int:
        return len(self.optima())

    def optimum(self, number: int) -> Optimum:
        if number > 1 and number > self.hypotheses:
            raise InputError(
                f"optimum: the data tell only {self.hypotheses}. Choose from 1 up to that."
            )
        return self.optima()[number - 1]

    def retrospective(self, optimum: int, progress: Progress = unwatched) -> Retrospective:
        return self._memo(
            ("retrospective", optimum),
            lambda: checks.retrospective(self.problem, self.optimum(optimum), progress),
        )

    @cached_property
    def recent_effort(self) -> Floats:
        """By period."""
        return np.asarray(self.record.effort[-_RECENT_YEARS:].sum(axis=0))

    def start(self, optimum: int, futures: int, seed: int | None) -> Start:
        def compute() -> Start:
            best = self.optimum(optimum)
            if seed is None:
                made = self.problem.course(np.tile(best.point[:, None], futures))
            else:
                made = self.problem.course(self.problem.draws(best, futures, seed))
            catch = catch_of(made.biomass, made.fishing).sum(axis=1)
            return Start(made.stocks, made.end, made.biomass.mean(axis=1), catch)

        return self._memo(("start", optimum, futures, seed), compute)

    def effort(self, optimum: int) -> Floats:
        return self.problem.effort(self.optimum(optimum).point[:, None]).sum(axis=(1, 2))

    def creep_percent(self, optimum: int) -> float:
        return float(100 * np.expm1(self.problem.named(self.optimum(optimum).point)["creep"]))

    def error(self, optimum: int) -> float:
        """The σ of a month's catch rate."""
        return self._memo(
            ("error", optimum),
            lambda: float(np.log(self.index(optimum).observed / self.index(optimum).fitted).std()),
        )

    def index(self, optimum: int) -> IndexFit:
        """Catch rates by month."""
        point, periods = self.optimum(optimum).point[:, None], self.problem.settings.periods
        made, in_month = self.problem.course(point), np.eye(12)[months_of(periods)]
        predicted = catch_of(made.biomass, made.fishing)[..., 0]
        by_period = (self.record.catch, predicted, self.problem.effort(point)[..., 0])
        catch, fitted, effort = ((each * self.problem.seen) @ in_month for each in by_period)
        seen, when = catch > 0, np.round(self.years[:, None] + np.arange(12) / 12, 2)
        level = (made.depletion * catch / np.where(seen, fitted, 1))[seen]
        observed, expected = (each[seen] / effort[seen] for each in (catch, fitted))
        return IndexFit(CATCH_PER_EFFORT, when[seen], observed, expected, level)

    def findings(self, optimum: int) -> list[Finding]:
        best, looking_back = self.optimum(optimum), self.retrospective(optimum)
        return list(checks.findings(self.problem, self.optima(), best, looking_back))
