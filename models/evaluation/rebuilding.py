"""How soon a stock can be back at its target, and the most that can be taken on the way.

The deadlines are those of the United States' National Standard 1. A stock is rebuilt in a year
if it is then at its target or over it.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..basics.arrays import MOST_YEARS, Floats, over
from ..basics.figures import exact_percent, percent, rounded
from ..basics.pieces import Spread, in_turn, untold
from ..errors import InputError
from ..operating_model import OperatingModel
from ..projection.equilibrium import best_curve
from ..projection.planning import usual_limit
from ..projection.side_by_side import LEVER_OF, LimitOn, can_pick, side_by_side
from ..scenario import Scenario
from .at_target import AtTarget, AtTargetByFuture
from .catch_options import Bases
from .measures import MEASURES, Projection
from .yardstick import Yardstick

USUAL_CHANCE = 50.0
_USUAL_YEARS = 10
_FIRST_LOOK = _USUAL_YEARS + 1  # to the usual deadline; most stocks that can rebuild have by then
_ROUGH = np.append(0, np.geomspace(1e-3, 30, 60))  # times the usual level, for the best estimate
_TRADED = (0.5, 0.8, 1.15)  # times the highest catch
_MOST_PASSES = 40
_SECANTS = 6  # passes, after which one halves the gap in case they have stalled


class Plan(NamedTuple):
    """One constant limit, from the advice year on."""

    on: LimitOn
    value: float
    p_rebuilt: float  # in the deadline's year
    rebuilt_in: int | None  # the first year with the chance, if there is one by `followed_to`
    followed_to: int
    scenario: Scenario  # which looks as far as the deadline


class Cost(NamedTuple):
    """The middle future's yearly mean, from the advice year to the scenario's last."""

    catch: float
    profit: float | None

    @classmethod
    def of(cls, model: OperatingModel, scenario: Scenario) -> "Cost":
        run = Projection(model.simulate(scenario, beyond_horizon=False), model.fishery, scenario)

        def middle(values: Floats) -> float:
            return float(np.median(values[:, scenario.interim_years :].mean(axis=1)))

        catch, profit = (MEASURES[key].get(run) for key in ("catch", "profit"))
        assert catch is not None
        return cls(
            middle(np.asarray(catch)), None if profit is None else middle(np.asarray(profit))
        )


@dataclass(frozen=True)
class Rebuilding:
    start: int  # the advice year
    chance: float  # a share
    t_min: int | None  # None if the stock does not get there
    t_max: int | None  # the deadline
    usual_t_max: int | None  # that of the standard, which may lie beyond the projection
    generation: float | None  # in years, where there are ages
    highest: dict[LimitOn, Plan | None]
    trade: tuple[Plan, ...]  # rising constant catches
    why_not: str = ""  # if no plan meets the deadline
    caveat: str = ""

    @property
    def has_ten_years(self) -> bool:
        return self.usual_t_max == self.start + _USUAL_YEARS


def rebuilding(
    model: OperatingModel,
    scenario: Scenario,
    by: int | None = None,
    chance: float = USUAL_CHANCE,
    spread: Spread = in_turn,
) -> Rebuilding:
    """`chance` is in per cent. Tmin is the first year at the target with no fishing, at even odds.

    Tmax is ten years on. Where Tmin is later, it is Tmin plus a generation or, without ages,
    twice as far off as Tmin.
    """
    bases, status = Bases(model, scenario), model.status(scenario)
    start, last = bases.year, status.year + MOST_YEARS
    if not 0 < chance < 100:
        raise InputError(f"The chance is {chance:g}%. Give one between 0 and 100, such as 70.")
    if by is not None and not start < by <= last:
        raise InputError(f"The deadline is {by}. Give a year from {start + 1} to {last}.")
    search, told = _Search(model, bases, "catch", chance / 100), Yardstick.of(status, scenario)
    t_min = search.t_min(_FIRST_LOOK) or search.t_min(MOST_YEARS)
    usual = t_min and usual_t_max(start, t_min, status.generation)
    t_max, caveat = by or (usual and min(usual, last)), ""
    if by is None and usual and usual > last:
        caveat = f"Tmax would be {usual}, but the projection ends in {last}, which stands for it."
    kinds: list[LimitOn] = ["catch", "f"] if model.fishery.by_catch else ["catch", "f", "effort"]
    highest, trade, why_not = dict[LimitOn, Plan | None].fromkeys(kinds), [], ""
    if t_max is None:
        why_not = f"Even with no fishing, the stock does not reach {told.target.name} by {last}."
    elif (closed := search.plans([0.0], t_max)[0]).p_rebuilt < chance / 100:
        why_not = (
            f"Even with no fishing, the chance of being at {told.target.name} in {t_max} is "
            f"{percent(closed.p_rebuilt)}, and not {exact_percent(chance / 100)}."
        )
        if t_min and t_max < t_min:
            why_not = f"The deadline is before Tmin, which is {t_min}. {why_not}"
    else:
        pieces = [(scenario, chance / 100, on, t_max, search.unfished_in(t_max)) for on in kinds]
        found = spread(_highest, model, pieces, untold)
        highest = {on: plans[0] for on, plans in zip(kinds, found, strict=True)}
        trade = [closed, *(each for each in found[0][1:] if each.value)]
    return Rebuilding(
        start,
        chance / 100,
        t_min,
        t_max,
        usual,
        status.generation,
        highest,
        (*trade,),
        why_not,
        caveat,
    )


def _highest(
    model: OperatingModel, scenario: Scenario, chance: float, on: LimitOn, by: int, unfished: float
) -> list[Plan]:
    """The highest plan and, after a catch, those to trade it against."""
    search = _Search(model, Bases(model, scenario), on, chance)
    highest = search.highest(by, unfished)
    return [highest, *search.traded(by, highest.value)] if on == "catch" else [highest]


def usual_t_max(start: int, t_min: int, generation: float | None) -> int:
    if t_min - start <= _USUAL_YEARS:
        return start + _USUAL_YEARS
    return t_min + (round(generation) if generation else t_min - start)


class _Search:
    def __init__(self, model: OperatingModel, bases: Bases, on: LimitOn, chance: float) -> None:
        self._model, self._bases, self._on, self._chance = model, bases, on, chance
        self._scenario = bases.unlimited
        self._first = model.status(self._scenario).year + 1
        self._target = self._scenario.target_percent / 100
        self._digits = 7 if self._scenario.is_certain else 3  # more would be the futures' luck
        self._at_target = AtTarget(model, self._scenario, on, chance)

    def _first_year(self, shares: Floats, chance: float) -> int | None:
        there = shares >= chance
        there[: self._bases.year - self._first] = False
        return self._first + int(there.argmax()) if there.any() else None

    def t_min(self, within: int) -> int | None:
        years = min(within + self._scenario.interim_years, MOST_YEARS)
        return self._first_year(self._at_target.shares([0.0], years, years)[0], 0.5)

    def unfished_in(self, year: int) -> float:
        """The level, with no fishing, of the worst future that must rebuild."""
        return self._target + self._at_target.to_spare(0.0, year - self._first + 1)

    def plans(self, values: list[float], by: int, until: int = 0) -> list[Plan]:
        plans, until, years = [], max(by, until), by - self._first + 1
        found = self._at_target.shares(values, years, until - self._first + 1)
        for value, shares in zip(values, found, strict=True):
            own = self._bases.with_only(**{LEVER_OF[self._on]: value})
            own = own.model_copy(update={"years": years})
            rebuilt_in = self._first_year(shares, self._chance)
            plans.append(Plan(self._on, value, float(shares[years - 1]), rebuilt_in, until, own))
        return plans

    def _rough(self, by: int) -> tuple[Floats, Floats]:
        """Rising values, and the best estimate's stock under each, by year."""
        model, certain = self._model, self._scenario.model_copy(update={"uncertainty": "none"})
        on = self._on
        most = {"catch": np.inf, "effort": model.highest_cap, "f": model.habits.highest_f}[on]
        if on == "f":
            usual = float(np.mean(best_curve(model, certain).fmsy))
        else:
            usual = usual_limit(model, LEVER_OF[on])
        values = np.minimum(_ROUGH * usual, most)
        years = by - self._first + 1
        left = side_by_side(model, certain, on, values, years, is_rough=True).depletion[:, 0]
        return values, np.minimum.accumulate(left)

    def highest(self, by: int, unfished: float) -> Plan:
        """It closes in between a value that rebuilds and one that does not.

        The best estimate's curve gives the first two guesses, and the secant the rest. It
        is first scaled to the `unfished` level of the worst future that must rebuild.
        """
        values, left = self._rough(by)
        curve = left[:, -1] * over(np.array(unfished), left[0, -1], 1.0) - self._target
        guess, tried = float(np.interp(0, -curve, values)) or values[-1] / 300, []
        if can_pick(self._model, self._scenario):
            after = int(np.clip(np.searchsorted(values, guess), 2, len(values) - 1))
            logs = np.log(np.maximum(left[after - 1 : after + 1], 1e-12))
            slopes = (logs[0] - logs[1]) / math.log(_ROUGH[-1] / _ROUGH[-2])
            terms = (self._model, self._scenario, self._on, self._chance)
            last = self._traded_until(by) if self._on == "catch" else by
            self._at_target = AtTargetByFuture(*terms, slopes, last - self._first + 1)
        low, high = 0.0, math.inf
        for count in range(_MOST_PASSES):
            # A step inside the ends, so that the rounded guess is a new one.
            least, most = low + self._step(low), high - self._step(high * (1 - 1e-9))
            value = min(rounded(float(np.clip(guess, least, most)), self._digits), values[-1])
            if not low < value < high:
                break
            spare = self._at_target.to_spare(value, by - self._first + 1)
            low, high = (value, high) if spare >= 0 else (low, value)
            tried.append((value, spare))
            if count == 0:
                guess = float(np.interp(spare - np.interp(value, values, curve), -curve, values))
                self._foresee_about(guess, low, min(high, values[-1]), by)
            else:
                guess = _secant(*tried[-2:])
            if not low <= guess <= min(high, 4 * value) or count % _SECANTS == _SECANTS - 1:
                guess = 1.5 * low if high == math.inf else (low + high) / 2
        return self.plans([low], by)[0]

    def _foresee_about(self, guess: float, low: float, high: float, by: int) -> None:
        """The search is likely to end on the two round values either side of the guess."""
        if low < guess < high:
            step = self._step(guess)
            under, above = (rounded((guess // step + up) * step, self._digits) for up in (0, 1))
            self._at_target.foresee([under, min(above, high)], by - self._first + 1, under)

    def _step(self, value: float) -> float:
        """One in the last digit that is given."""
        if not 0 < value < math.inf:
            return 0.0
        return float(10 ** (math.floor(math.log10(value)) + 1 - self._digits))

    def traded(self, by: int, top: float) -> list[Plan]:
        """The highest catch, and some about it. The larger may rebuild after the deadline."""
        values = sorted({top, *(rounded(share * top, 2) for share in _TRADED)})
        within = [value for value in values if value <= top]
        self._at_target.foresee(values[max(len(within) - 2, 0) :], by - self._first + 1)
        later = self.plans(values[len(within) :], by, self._traded_until(by))
        return [*self.plans(within, by), *later]

    def _traded_until(self, by: int) -> int:
        return min(by + (by - self._bases.year) // 2, self._first + MOST_YEARS - 1)


def _secant(one: tuple[float, float], other: tuple[float, float]) -> float:
    """Where the line through two points crosses nil; NaN if it is level."""
    (x0, y0), (x1, y1) = one, other
    return x1 - y1 * (x1 - x0) / (y1 - y0) if y1 != y0 else math.nan
