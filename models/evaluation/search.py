"""Finding the levers that best meet an aim, within limits."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import product
from typing import Literal

import numpy as np
from pydantic import BaseModel, ConfigDict, Field, ValidationError

from ..assessments.evidence import Progress, unwatched
from ..basics.arrays import MOST_YEARS, Floats
from ..basics.figures import rounded
from ..basics.pieces import Spread, Told, in_turn, untold
from ..errors import InputError
from ..features import CARRIES_OVER, EGGS, FISHES_BY_AREA
from ..levers import LeverValue, as_text, points_of
from ..management.areas import area_levers, shared_out
from ..management.rules import RULES
from ..operating_model import OperatingModel
from ..projection.layers import status_quo
from ..projection.planning import usual_limit
from ..projection.strategies import managers_of
from ..scenario import TRIGGERS_NEEDING_COSTS, Scenario
from .grids import highest_cap, sweep_futures
from .scores import Scores, score_named, scores_of
from .worlds import unfished, years_spared

AIMS = ("npv", "profit", "catch", "stock")
RULE_SETTINGS = "rule_settings"  # stands for those of the chosen rule's levers that can be tuned
MOVABLE = (
    "effort_by_area",
    "effort_cap",
    "catch_cap",
    "trigger",
    "phase_in_years",
    "rule",
    RULE_SETTINGS,
    "closures",
)
LIMITS = {
    "risk": "the risk of ending under the limit",
    "prob3": "the risk in any one year",
    "egg_risk": "the risk of too few eggs",
    "closure": "years closed early",
    "short": "years in which the quota cannot be caught",
    "catch": "the least catch",
    "pressure": "fishing pressure",
    "rebuilt": "the chance of being rebuilt in time",
}
_PASSES = 3
Rank = tuple[float, float]  # how far the limits are from being met, negated; then the aim
# A lever's named values, the top of its range, its steps, and how many halvings.
Range = tuple[list[LeverValue], float, int, int]


class Objective(BaseModel):
    """The aim, the limits in per cent or in catch, and the levers that may move."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    aim: Literal["npv", "profit", "catch", "stock"]
    risk: float | None = Field(default=None, ge=0, le=100)  # at most, under the limit at the end
    prob3: float | None = Field(default=None, ge=0, le=100)  # at most, in any year that counts
    egg_risk: float | None = Field(default=None, ge=0, le=100)  # at most, under their limit
    closure: float | None = Field(default=None, ge=0, le=100)  # at most, of years
    short: float | None = Field(default=None, ge=0, le=100)  # at most, of years
    catch: float | None = Field(default=None, ge=0)  # at least, a year
    pressure: float | None = Field(default=None, ge=0)  # at most, any species' F over F0.1
    rebuilt: float | None = Field(default=None, ge=0, le=100)  # at least, at the target in `by`
    by: int | None = None
    move: tuple[str, ...] = ()

    @classmethod
    def from_text(cls, text: str, model: OperatingModel) -> "Objective":
        """`aim=npv;risk=10;closure=20;move=effort_cap,trigger`."""
        stated = {
            key: value for key, _, value in (p.partition("=") for p in text.split(";")) if value
        }
        if "by" in stated:
            stated.setdefault("rebuilt", "50")
        moving = [name for name in stated.get("move", "").split(",") if name]
        try:
            objective = cls.model_validate({**stated, "move": tuple(dict.fromkeys(moving))})
        except ValidationError as error:
            raise InputError(_complaint(str(error.errors()[0]["loc"][0]), stated)) from None
        if not moving or set(moving) - set(movable(model)):
            raise InputError("Tick at least one of the levers that may move.")
        if score_named(objective.aim).kind == "money" and not model.fishery.costs:
            raise InputError("That aim needs costs, and this fishery has none. Choose another.")
        if objective.rebuilt is not None:
            _check_deadline(objective.by, model)
        idle = {
            "closure" if model.has(FISHES_BY_AREA) else "pressure",
            "" if model.has(EGGS) else "egg_risk",
            "" if model.fishery.by_catch else "short",
        }
        if unused := idle & objective.limits.keys():
            raise InputError(
                f"This fishery has no use for the limit '{min(unused)}'. Leave it out."
            )
        return objective

    @property
    def limits(self) -> dict[str, float]:
        names = ("pressure", "risk", "prob3", "egg_risk", "closure", "short", "catch", "rebuilt")
        stated = {name: getattr(self, name) for name in names}
        return {name: limit for name, limit in stated.items() if limit is not None}

    def broken(self, scores: Scores, slack: float = 0) -> dict[str, float]:
        """By how much. `slack` allows that many standard errors of a difference."""
        gaps = {}
        for name, limit in self.limits.items():
            values = scores.futures[name]
            allowed = slack * float(values.std()) * math.sqrt(2 / len(values))
            if name == "catch":
                gaps[name] = (limit - scores[name] - allowed) / (limit or 1)
            elif name == "rebuilt":
                gaps[name] = limit / 100 - scores[name] - allowed
            else:
                gaps[name] = scores[name] - limit / 100 - allowed
        return {name: gap for name, gap in gaps.items() if gap > 1e-12}

    def shortfall(self, scores: Scores, slack: float = 0) -> float:
        """Nil if every limit is met."""
        return sum(self.broken(scores, slack).values())


def _check_deadline(year: int | None, model: OperatingModel) -> None:
    first = model.status(status_quo(model)).year + 1
    if not model.has(CARRIES_OVER):
        raise InputError("This fishery has a new stock each year, and none to rebuild.")
    if year is None or not first <= year < first + MOST_YEARS:
        raise InputError(
            f"Give the year to be rebuilt by, from {first} to {first + MOST_YEARS - 1}."
        )


def _complaint(name: str, stated: dict[str, str]) -> str:
    if name == "by":
        return f"'{stated[name][:20]}' is not a year. Type the year to be rebuilt by."
    if name == "aim":
        return "Choose an aim from the list."
    if name not in LIMITS:
        return f"There is no limit called '{name[:40]}'. Set your limits above, and try again."
    span = "of 0 or more" if name in ("catch", "pressure") else "from 0 to 100"
    return (
        f"The limit on {LIMITS[name]} cannot be {stated[name][:20]}. "
        f"Type a number {span}, or clear it for no limit."
    )


@dataclass(frozen=True)
class Found:
    """The best that meets the limits or, if nothing does, the nearest."""

    scenario: Scenario
    scores: Scores
    fresh_scores: Scores  # on futures that the search never saw
    qualifies: bool
    confirmed: bool  # on the fresh futures, to within two standard errors
    tried: int
    at_highest_cap: bool = False  # more effort might do better still
    binding: tuple[str, ...] = ()  # the limits that the nearest better option breaks


def movable(model: OperatingModel) -> list[str]:
    fixed = ["closures"] * (not model.closes_by_month) + ["effort_by_area"] * (
        not model.has(FISHES_BY_AREA)
    )
    known = (*model.levers, *[RULE_SETTINGS] * ("rule" in model.levers))
    return [name for name in MOVABLE if name in known and name not in fixed]


def levers_moved(objective: Objective, start: Scenario) -> list[str]:
    named = [name for name in MOVABLE if name in objective.move and name != RULE_SETTINGS]
    if RULE_SETTINGS not in objective.move:
        return named
    if not (own := tunable(start)) or "rule" in named:
        raise InputError(
            "To tune a rule's settings, choose a rule that has some on Explore, and do not let "
            "the rule itself move."
        )
    return [*named, *own]


def tunable(scenario: Scenario) -> list[str]:
    levers = RULES[scenario.rule].levers if scenario.rule in RULES else {}
    return [name for name, setting in levers.items() if setting.tuned]


def find_best(
    model: OperatingModel,
    start: Scenario,
    objective: Objective,
    progress: Progress = unwatched,
    spread: Spread = in_turn,
) -> Found:
    """The levers take turns, and the first is searched afresh for each value of any other.

    A lever with a range is tried at even steps, and then by halving the step about the best.
    If the best effort is at the top of its range, the range is widened and searched again.
    """
    search = _Search(model, objective, _Space.of(model, start, objective), spread)
    moves_effort = not {"effort_cap", "effort_by_area"}.isdisjoint(objective.move)
    best = _best_in_range(model, start, objective, search, progress)
    while (at_top := moves_effort and search.is_near_top(best)) and search.widen():
        best = _best_in_range(model, start, objective, search, progress)
    fresh = best.model_copy(update={"seed": (best.seed + 1) % 2**32})
    scores, fresh_scores = search.scores(best), search.scores(fresh)
    met, held = not objective.shortfall(scores), not objective.shortfall(fresh_scores, slack=2)
    better = [
        each
        for each, (gap, aim) in search.ranks.items()
        if gap and aim > scores[objective.aim] and each.futures == best.futures
    ]
    nearest = max(better, key=search.ranks.__getitem__) if met and better else best
    binding = tuple(objective.broken(search.scores(nearest)))
    return Found(best, scores, fresh_scores, met, met and held, len(search.ranks), at_top, binding)


def _best_in_range(
    model: OperatingModel,
    start: Scenario,
    objective: Objective,
    search: "_Search",
    progress: Progress,
) -> Scenario:
    first, *others = levers_moved(objective, start)
    if first == "effort_by_area":  # which sets the total, and keeps it off unassessed areas
        others = [name for name in others if name != "effort_cap"]
    progress(0, "Searching")
    best = search.along(start.model_copy(update={"futures": sweep_futures(model, start)}), first)
    for done in range(_PASSES if len(others) > 1 else 1):
        before = best
        for place, lever in enumerate(others):

            def told(share: float, _: int, place: int = place, done: int = done) -> None:
                gone = 1 - 0.3**done * (1 - 0.7 * (place + share) / len(others))
                progress(0.95 * gone, f"Tried {len(search.ranks):,} options")

            best = search.along(best, lever, first, told)
        if best == before:
            break
    progress(0.95, "Checking the answer on fresh futures")
    return search.along(best.model_copy(update={"futures": start.futures}), first)


def _stretched(table: str) -> Iterator[str]:
    """A drawn rule keeps its shape, but may be moved along its indicator, raised or lowered."""
    points = np.array(points_of(table))
    for top, along in product(range(100, 10, -10), np.geomspace(0.5, 2, 11)):
        moved = points * [along, top / (points[:, 1].max() or 100)]
        yield ",".join(f"{as_text(rounded(x, 3))}:{round(y)}" for x, y in moved.tolist())


@dataclass(frozen=True)
class _Space:
    """Where a search looks."""

    ranges: dict[str, Range]
    spared: int  # the first years, whose risk no option could avoid

    @classmethod
    def of(cls, model: OperatingModel, start: Scenario, objective: Objective) -> "_Space":
        fishery, points = model.fishery, model.reference_points(start)
        top_catch = 1.5 * max(points.msy.catch, usual_limit(model, "catch_cap"))
        top_effort = max(highest_cap(model, start), points.msy.effort * model.status(start).has_msy)
        fished = np.array(fishery.season.months)[model.in_season.sum(axis=1) > 0]
        choices = start.levers()["trigger"].choices
        named = [each for each in choices if fishery.costs or each not in TRIGGERS_NEEDING_COSTS]
        ranges: dict[str, Range] = {
            "effort_cap": ([0.0], min(top_effort, model.highest_cap), 12, 7),
            "catch_cap": ([0.0], top_catch, 12, 7)
            if fishery.by_catch
            else ([None], top_catch, 8, 5),
            "trigger": ([*named], 2 * points.msy.catch_rate, 8, 3),
            "phase_in_years": ([0, 2, 3, 4, 5, 7, 10], 0, 0, 0),
            "rule": (["fixed", "ramp"], 0, 0, 0),
            "closures": (["none", *(f"all:{month}" for month in fished)], 0, 0, 0),
        }
        for name in tunable(start):
            now, limits = managers_of(model, start).settings[name], start.levers()[name].limits
            if isinstance(now, str):
                ranges[name] = (list(_stretched(now)), 0, 0, 0)
            elif limits:
                ranges[name] = ([], min(2.5 * (now or 1), limits[1]), 8, 4)
        spared = 0
        if objective.prob3 is not None:
            closed = model.simulate(unfished(start), beyond_horizon=False)
            risk = closed.under(start.limit_percent / 100).mean(axis=0)
            spared = years_spared(risk, objective.prob3 / 100)
        return cls(ranges, spared)


def _ranked(
    model: OperatingModel,
    objective: Objective,
    space: _Space,
    scenario: Scenario,
    inner: str | None,
    known: dict[Scenario, Rank],
) -> tuple[Scenario, dict[Scenario, Rank]]:
    """One piece: a scenario with any `inner` lever at its best, and all that was tried for it."""
    search = _Search(model, objective, space, in_turn)
    search.ranks |= known
    best = search.along(scenario, inner) if inner else scenario
    search.rank(best)
    return best, search.ranks


class _Search:
    def __init__(
        self, model: OperatingModel, objective: Objective, space: _Space, spread: Spread
    ) -> None:
        self._model, self._objective, self._space, self._spread = model, objective, space, spread
        self.ranks: dict[Scenario, Rank] = {}

    def is_near_top(self, scenario: Scenario) -> bool:
        return 0.95 * self._space.ranges["effort_cap"][1] < scenario.final("effort_cap") < math.inf

    def widen(self) -> bool:
        named, top, steps, halvings = self._space.ranges["effort_cap"]
        wider = named, min(3 * top, self._model.highest_cap), steps, halvings
        self._space = replace(self._space, ranges=self._space.ranges | {"effort_cap": wider})
        return top < self._model.highest_cap

    def scores(self, scenario: Scenario) -> Scores:
        outcome = self._model.simulate(scenario)
        below = outcome.under(scenario.limit_percent / 100)[:, self._space.spared :]
        worst = {"prob3": below[:, below.sum(axis=0).argmax()].astype(float)}
        scores = scores_of(outcome, self._model.fishery, scenario).futures | worst
        if by := self._objective.by:
            years = by - int(outcome.years[0]) + 1
            if years > scenario.years:  # apart, so that the other scores keep their years
                outcome = self._model.simulate(scenario.model_copy(update={"years": years}), False)
            scores["rebuilt"] = 1.0 - outcome.under(scenario.target_percent / 100)[:, years - 1]
        return Scores(scores)

    def _can_be(self, scenario: Scenario) -> bool:
        try:
            for name in tunable(scenario):
                scenario.levers()[name].parse(getattr(scenario, name))
            if scenario.rule != "fixed":
                managers_of(self._model, scenario).check()
        except InputError:
            return False
        return True

    def rank(self, scenario: Scenario) -> Rank:
        if not self._can_be(scenario):
            return -math.inf, 0
        if scenario not in self.ranks:
            scores = self.scores(scenario)
            self.ranks[scenario] = (-self._objective.shortfall(scores), scores[self._objective.aim])
        return self.ranks[scenario]

    def _tried(
        self, scenarios: list[Scenario], lever: str, inner: str | None, told: Told
    ) -> list[Scenario]:
        """Each with any `inner` lever at its best. They differ in `lever`, and each is a piece."""
        best = {each: each for each in scenarios}
        new = [each for each in best if inner or each not in self.ranks]

        def known(scenario: Scenario) -> dict[Scenario, Rank]:
            value, ranks = getattr(scenario, lever), self.ranks if inner else {}
            return {each: rank for each, rank in ranks.items() if getattr(each, lever) == value}

        pieces = [(self._objective, self._space, each, inner, known(each)) for each in new]
        found = self._spread(_ranked, self._model, pieces, told)
        for scenario, (at_best, ranks) in zip(new, found, strict=True):
            best[scenario] = at_best
            self.ranks |= ranks
        return [best[each] for each in scenarios]

    def along(
        self, start: Scenario, lever: str, inner: str | None = None, told: Told = untold
    ) -> Scenario:
        """The best value of one lever, with any `inner` at its best. A tie goes to the earlier."""
        if lever == "effort_by_area":
            return self._among_areas(start)
        named, top, steps, halvings = self._space.ranges[lever]
        step = top / max(steps, 1)
        values = [
            *named,
            getattr(start, lever),
            *(min(rounded(step * (n + 1)), top) for n in range(steps)),
        ]

        def at(value: LeverValue) -> Scenario:
            moved = start.model_copy(update={lever: value})
            if lever == "rule":  # one rule's settings mean nothing to another
                idle = [*moved.idle_levers, *["rule_reads"] * (value != start.rule)]
                moved = moved.model_copy(update=dict.fromkeys(idle))
            return moved

        best = max(self._tried([*map(at, values)], lever, inner, told), key=self.rank)
        for _ in range(halvings):
            if isinstance(value := getattr(best, lever), float):
                step /= 2
                near = [at(rounded(e)) for e in (value - step, value + step) if 0 < e <= top]
                found = self._tried(near, lever, inner, lambda _, place: told(1, place))
                best = max([best, *found], key=self.rank)
        return best

    def _among_areas(self, start: Scenario) -> Scenario:
        """Only assessed areas move. Each split of their effort is tried at its own best total."""
        efforts = shared_out(start.effort_by_area, start.final("effort_cap"))
        free = [region.id for region in self._model.fishery.regions if region.assessed]
        top, alone = self._space.ranges["effort_cap"][1], np.eye(len(free))
        digits = 4 - math.floor(math.log10(top))

        @cache
        def at_best_total(split: tuple[float, ...]) -> Scenario:
            def fishing(total: float) -> Scenario:
                amounts = np.floor(total * np.array(split) * 10.0**digits) / 10.0**digits
                moved = dict(zip(free, amounts.tolist(), strict=True))
                return start.model_copy(update=area_levers(efforts | moved))

            total, step = top / 2, top / 2
            for _ in range(11):
                step /= 2
                near = (total, total - step, total + step)
                total = max(near, key=lambda each: self.rank(fishing(each)))
            return fishing(total)

        def best_of(splits: Iterable[Floats]) -> Floats:
            return max(splits, key=lambda each: self.rank(at_best_total(tuple(each))))

        split = best_of([alone.mean(axis=0), *alone])
        for step in (0.5, 0.25, 0.12, 0.06, 0.03):
            tilted = np.maximum([*(split + step * alone), *(split - step * alone)], 0)
            split = best_of([split, *(each / each.sum() for each in tilted if each.any())])
        return at_best_total(tuple(split))
