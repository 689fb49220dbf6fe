"""The constant quotas that land the most value within each stock's risk limit, with none to spare.

Quotas of nil would leave nothing uncaught. So a set's merit is the value that it lands, less a
small share of that which it leaves uncaught.
"""

from dataclasses import dataclass

import numpy as np
import scipy

from ..basics.arrays import Flags, Floats, over
from ..basics.figures import rounded
from ..basics.progress import Progress, unwatched
from ..operating_model import OperatingModel
from ..presets import status_quo_beside
from ..scenario import Scenario
from ..stocks import StocksOutcome
from .chokes import quota_text
from .worlds import ACCEPTABLE_RISK, years_spared

UNCAUGHT_COUNTS = 0.1  # against as much that is landed
_COVERED = (1.0, 0.93, 0.85, 0.7, 0.5)  # shares of the years, in which a quota covers the catch
_FUTURES = 200  # at most, until the last step
_LOOSE = 5.0  # times a stock's last catch
_CHARGE = 30  # the share of the value that is given up, for each unit of level under a limit
_RUNS = 24
_NEAR, _CLOSE = 0.03, 0.002  # of unfished, from a limit
_DIGITS, _FULL = 4, 1e-6


@dataclass(frozen=True)
class QuotaSet:
    """An ordinary run of a scenario. Each array is by stock, and money is a mean year's."""

    scenario: Scenario
    quotas: Floats  # in the first year; infinite for none
    risks: Floats  # the highest chance of being under its limit, in a year that counts
    stops: Floats  # the share of the years in which it stops some fleet
    landed: float  # the value or, with no prices, the weight
    uncaught: float


@dataclass(frozen=True)
class BestQuotas:
    risk_limit: float
    counts_from: tuple[int, ...]  # by stock: the first year in which its risk counts
    closed: QuotaSet  # with every quota nil
    today: QuotaSet
    best: QuotaSet | None  # None if even no fishing breaks the limit
    has_prices: bool

    @property
    def out_of_reach(self) -> Flags:
        return self.closed.risks > self.risk_limit

    @property
    def protected_by(self) -> dict[int, int]:
        """By place: each stock near its risk limit that another's quota keeps safe, and whose."""
        if not (best := self.best):
            return {}
        keeper = int(best.stops.argmax())
        relies = (best.risks > self.risk_limit / 2) & (best.stops < best.stops[keeper] / 2)
        return dict.fromkeys(np.flatnonzero(relies).tolist(), keeper)


def has_best_quotas(model: OperatingModel, scenario: Scenario) -> bool:
    """Stocks that are judged by F0.1 have no risk limit, and held ones need a quota to trim."""
    can_move = any(not each.is_held or each.quota is not None for each in model.outset.stocks)
    return can_move and not model.status(scenario).per_recruit


def without_quotas(model: OperatingModel, scenario: Scenario) -> Scenario:
    """All that the answer depends on. Only a fleet that stops at its first keeps every quota."""
    usual = status_quo_beside(model, scenario)
    levers = {name: getattr(usual, name) for name in ("quota", "stock_rule")}
    return scenario.model_copy(update=levers | {"stop_at": "first"})


def best_quotas(
    model: OperatingModel,
    scenario: Scenario,
    risk_limit: float = ACCEPTABLE_RISK,
    progress: Progress = unwatched,
) -> BestQuotas:
    """A held stock's quota may fall, but never passes that in force. The search is a local one."""
    progress(0, "Trying no fishing")
    search = _Search(model, without_quotas(model, scenario), risk_limit)
    closed, best = search.confirmed(search.with_quotas(0 * search.catches)), None
    if not (closed.risks > risk_limit).any():
        progress(0.1, "Searching")
        quotas = search.most_valuable(search.start()) if search.free.any() else search.in_force
        progress(0.7, "Checking the answer on all the futures")
        best = search.made_safe(search.trimmed(quotas))
    years = model.years(scenario, scenario.years)
    counts_from = tuple(years[search.counts.argmax(axis=0)].tolist())
    today = search.confirmed(status_quo_beside(model, scenario))
    return BestQuotas(risk_limit, counts_from, closed, today, best, search.has_prices)


class _Search:
    def __init__(self, model: OperatingModel, scenario: Scenario, risk_limit: float) -> None:
        self._model, self._scenario, self._risk_limit = model, scenario, risk_limit
        self._few = min(scenario.futures, model.pace.quick_futures, _FUTURES)
        self._runs: dict[Scenario, StocksOutcome] = {}
        self._results: dict[Scenario, tuple[Floats, float, Floats]] = {}
        stocks = model.outset.stocks
        self.catches = np.array([each.last_catch for each in stocks])
        self.free = np.array([not each.is_held for each in stocks]) & (self.catches > 0)
        self.in_force = self._run(scenario.model_copy(update={"years": 1})).quota[0, 0]
        closed = self._run(self.with_quotas(0 * self.catches))
        spared = [years_spared(own, risk_limit) for own in self._risks(closed).T]
        self.counts = np.arange(scenario.years)[:, None] >= spared  # (years, stocks)
        self.has_prices = not np.isnan(closed.value).all()

    def with_quotas(self, quotas: Floats, is_quick: bool = False) -> Scenario:
        futures = self._few if is_quick else self._scenario.futures
        text = quota_text(self._model, self._scenario, quotas)
        return self._scenario.model_copy(update={"quota": text, "futures": futures})

    def _run(self, scenario: Scenario) -> StocksOutcome:
        if scenario not in self._runs:
            stocks = self._model.simulate(scenario, beyond_horizon=False).stocks
            assert stocks
            self._runs = {scenario: stocks}
        return self._runs[scenario]

    def _risks(self, stocks: StocksOutcome) -> Floats:
        """(years, stocks), as Explore has them."""
        return np.asarray(stocks.under(self._scenario.limit_percent / 100).mean(axis=1).max(axis=0))

    def _money(self, stocks: StocksOutcome) -> tuple[Floats, Floats]:
        """By stock, in a mean year: what is landed, and what is left uncaught."""
        both = (stocks.value, stocks.uncaught_value)
        landed, left = both if self.has_prices else (stocks.landings, stocks.uncaught)
        return landed.mean(axis=(0, 1)), left.mean(axis=(0, 1))

    def _merit(self, stocks: StocksOutcome, is_final: bool = True) -> float:
        """Until it is final, a quota is not charged for what would be trimmed off it."""
        landed, left = self._money(stocks)
        if not is_final:
            quotas, catch = stocks.quota[0, 0], stocks.catch.mean(axis=(0, 1))
            kept = np.minimum(np.quantile(stocks.needed, _COVERED[1], axis=(0, 1)), quotas)
            left = left * over(np.maximum(kept - catch, 0), quotas - catch)
        return float(landed.sum() - UNCAUGHT_COUNTS * left.sum())

    def _room(self, stocks: StocksOutcome) -> Floats:
        """By free stock: how far over its limit the worst future is that may not be under it.

        It is positive just when the risk is within the limit, and it does not move in steps.
        """
        worlds = [
            each for each in (stocks.depletion, stocks.depletion_as_fitted) if each is not None
        ]
        futures = len(stocks.depletion)
        place = min(int(self._risk_limit * futures + 1e-9), futures - 1)
        levels = np.sort(worlds, axis=1)[:, place].min(axis=0)
        lowest = np.where(self.counts, levels, np.inf).min(axis=0)
        return np.asarray(lowest - stocks.levels_like(self._scenario.limit_percent / 100))[
            self.free
        ]

    def _tried(self, quotas: Floats) -> tuple[float, Floats]:
        """Their merit, and the room that they leave, in a few futures."""
        if (scenario := self.with_quotas(quotas, is_quick=True)) not in self._results:
            stocks = self._run(scenario)
            self._results[scenario] = quotas, self._merit(stocks, False), self._room(stocks)
        return self._results[scenario][1:]

    def _best_tried(self) -> Floats:
        """One that is only just unsafe is made safe afterwards, and is charged for that here."""

        def charged(result: tuple[Floats, float, Floats]) -> float:
            _, merit, room = result
            return float(max(merit, 0) * np.exp(_CHARGE * min(room.min(), 0)))

        return max(self._results.values(), key=charged)[0]

    def start(self) -> Floats:
        """The best way to hold the fleets back: by any one quota, or by all but the weakest's."""
        todays_mix = np.where(self.free, self.catches, self.in_force)
        loose, alone = np.where(self.free, _LOOSE, 1) * todays_mix, np.diag(self.free)[self.free]
        weakest = alone[self._tried(todays_mix)[1].argmin()]
        for tight in filter(np.any, (*alone, self.free & ~weakest)):
            log, ends = 0.0, dict[bool, tuple[float, float]]()  # the last safe, and unsafe
            for _ in range(3 if len(alone) > 5 else 6):  # by false position, to no room left
                quotas = np.where(tight, np.exp(log) * todays_mix, loose)
                if abs(room := float(self._tried(quotas)[1].min())) < _CLOSE:
                    break
                ends[room > 0] = log, room
                log += 0.4 if room > 0 else -0.6
                if len(ends) == 2:
                    (low, spare), (high, short) = ends[True], ends[False]
                    log = low + (high - low) * spare / (spare - short)
        return self._lowered(self._best_tried(), 1.0)

    def _together(self) -> Floats:
        """Where several quotas bind at once, none gains by moving alone."""
        step = 0.1
        for _ in range(5):
            best = self._best_tried()
            self._tried(np.where(self.free, best * np.exp(step), best))
            if self._best_tried() is best:
                step *= -0.6
        return self._best_tried()

    def most_valuable(self, start: Floats) -> Floats:
        """By COBYLA (Powell 1994), on the logarithms of the free quotas."""

        def result(logs: Floats) -> tuple[float, Floats]:
            quotas = start.copy()
            quotas[self.free] *= np.exp(logs)
            return self._tried(quotas)

        usual, count = abs(self._tried(start)[0]) or 1.0, int(self.free.sum())
        scipy.optimize.minimize(
            lambda logs: -result(logs)[0] / usual,
            np.zeros(count),
            method="COBYLA",
            constraints={"type": "ineq", "fun": lambda logs: result(logs)[1]},
            options={"rhobeg": 0.25, "maxiter": max(_RUNS, count + 8), "tol": 1e-3},
        )
        return self._together()

    def trimmed(self, quotas: Floats) -> Floats:
        """They fall together, for as long as that adds to their merit."""
        best, most = quotas, -np.inf
        for lower in [self._lowered(quotas, share) for share in _COVERED]:
            if (merit := self._merit(self._run(self.with_quotas(lower, is_quick=True)))) < most:
                break
            best, most = lower, merit
        return best

    def _lowered(self, quotas: Floats, share: float) -> Floats:
        """Each to the least that would cover every fleet's catch, in this share of the years."""
        needed = self._run(self.with_quotas(quotas, is_quick=True)).needed
        needed = np.quantile(needed, share, axis=(0, 1), method="higher")
        is_spare = np.isfinite(quotas) & (self.catches > 0) & (needed < (1 - _FULL) * quotas)
        return np.where(is_spare, np.minimum(_rounded_up(needed), quotas), quotas)

    def made_safe(self, quotas: Floats) -> QuotaSet:
        """On all the futures, the free quotas move together up to a limit that they are near."""
        safe: dict[float, tuple[float, QuotaSet]] = {}
        rooms: dict[float, float] = {}

        def attempt(times: float) -> None:
            moved = np.where(self.free, _rounded_up(np.where(self.free, quotas, 0) * times), quotas)
            stocks = self._run(scenario := self.with_quotas(moved))
            rooms[times] = float(self._room(stocks).min(initial=np.inf))
            if rooms[times] >= 0:
                safe[times] = self._merit(stocks), self.confirmed(scenario)

        attempt(1.0)
        if 0 <= rooms[1] < _NEAR:
            attempt(1.08)
        for times in (0.96, 0.88, 0.7, 0.4, 0.1, 0.0):  # the last is known to be safe
            if not safe:
                attempt(times)
        for _ in range(2 * (len(rooms) > len(safe))):
            low, high = max(safe), min(rooms.keys() - safe.keys())
            attempt(low + 0.95 * (high - low) * rooms[low] / (rooms[low] - rooms[high]))
        return max(safe.values(), key=lambda each: each[0])[1]

    def confirmed(self, scenario: Scenario) -> QuotaSet:
        stocks = self._run(scenario)
        landed, uncaught = self._money(stocks)
        return QuotaSet(
            scenario,
            quotas=np.median(stocks.quota[:, 0], axis=0),
            risks=(self._risks(stocks) * self.counts).max(axis=0),
            stops=np.array(
                [(stocks.chokes == at).any(axis=2).mean() for at in range(len(self.free))]
            ),
            landed=float(landed.sum()),
            uncaught=float(uncaught.sum()),
        )


def _rounded_up(quotas: Floats) -> Floats:
    """So that one which stopped no fleet still stops none."""
    units = 10 ** (np.floor(np.log10(np.clip(quotas, 1e-9, 1e18))) + 1 - _DIGITS)
    return np.array([rounded(float(each), _DIGITS) for each in np.ceil(quotas / units) * units])
