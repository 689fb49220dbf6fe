"""Each option in several operating models: worlds in which the fit is right, and wrong."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from ..assessments.evidence import Progress, unwatched
from ..basics.arrays import MOST_YEARS, Floats
from ..basics.figures import percent
from ..basics.language import noted
from ..basics.pieces import Spread, in_turn
from ..errors import InputError
from ..operating_model import OperatingModel
from ..operating_models import model_for
from ..presets import status_quo_beside
from ..projection import layers
from ..scenario import Scenario
from ..schedules import steps_of
from .scores import CLEAR_WIN, aim_of, scores_of
from .statistics import STATISTICS, Statistics, statistics_of

ACCEPTABLE_RISK = 0.1
Change = Callable[[Scenario], dict[str, object]]


@dataclass(frozen=True)
class World:
    name: str  # `noted`, since a headline may quote it
    change: Change = lambda own: {}  # on top of an option's own assumptions
    weight: float = 1.0
    model: OperatingModel | None = None  # where the stock is another fit's


def other_shapes(model: OperatingModel) -> dict[str, OperatingModel]:
    """The same fit with each other production curve."""

    def rival(shape: str) -> OperatingModel:
        fishery = model.fishery.changed(model=model.fishery.model.model_dump() | {"shape": shape})
        return model_for(fishery, model.memo.about(fishery.fingerprint))

    return {shape: rival(shape) for shape in model.outset.other_shapes}


def worlds_for(model: OperatingModel, scenario: Scenario) -> dict[str, World]:
    """By key. Those of the market, and any unreliable fit, start with no weight."""
    years = model.years(scenario, MOST_YEARS - 1)

    def scaled(lever: str, factor: float) -> Change:
        def change(own: Scenario) -> dict[str, object]:
            levels = (100 + own.by_year(lever, model.fishery, years)) * factor - 100
            steps = np.flatnonzero(np.diff(levels, prepend=np.inf))
            text = ",".join(f"{years[at]}:{levels[at]}" for at in steps)
            return {lever: text if len(steps) > 1 else float(levels[0])}

        return change

    def shocked(own: Scenario) -> dict[str, object]:
        shocks = dict(steps_of(own.shock))
        shocks[years[0]] = (100 + shocks.get(years[0], 0)) * 0.7 - 100
        return {"shock": ",".join(f"{year}:{shocks[year]}" for year in sorted(shocks))}

    def hypothesis(number: int) -> Change:
        return lambda own: vars(layers.under(model, own, number))

    def in_state(number: int) -> Change:
        return lambda own: {"state_of_nature": number}

    worlds = {"as-fitted": World(noted("As expected"))}
    for number, told in enumerate(model.status(scenario).hypotheses, start=1):
        if number != scenario.optimum:
            name = noted(
                "Story {number}: {level} left",
                number=number,
                level=partial(percent, told.depletion),
            )
            worlds[f"story-{number}"] = World(name, hypothesis(number))
    for number, (name, weight) in enumerate(model.outset.states, start=1):
        worlds[f"state-{number}"] = World(
            noted("State of nature {number}: {name}", number=number, name=name),
            in_state(number),
            weight * len(model.outset.states),
        )
    for shape, rival in other_shapes(model).items():
        try:
            status = rival.status(scenario.model_copy(update={"optimum": 1}))
        except InputError:  # it cannot be fitted
            continue
        name = noted(
            "Another growth curve ({shape}): {level} left",
            shape=shape.capitalize(),
            level=partial(percent, status.hypothesis.depletion),
        )
        if not status.reliable:
            name = noted("{world}, not reliable", world=name)
        worlds[shape] = World(name, lambda own: {"optimum": 1}, float(status.reliable), rival)
    if "hyperstability" in model.levers:
        worlds["creep"] = World(
            noted("Boats get 3% a year better, unnoticed"),
            lambda own: {"unseen_creep_percent": own.unseen_creep_percent + 3},
        )
        worlds["hyperstable"] = World(
            noted("Catch rates stay high as the stock falls"),
            lambda own: {"hyperstability": own.hyperstability / 2},
        )
        worlds["unreported"] = World(
            noted("A fifth more is caught than reported"),
            lambda own: {"unreported_percent": (100 + own.unreported_percent) * 1.2 - 100},
        )
    elif "creep_percent" in model.levers:
        faster = noted("Creep 3 points faster")
        worlds["creep"] = World(faster, lambda own: {"creep_percent": own.creep_percent + 3})
    worlds["poorer-sea"] = World(
        noted("The sea produces a fifth less"), scaled("productivity_percent", 0.8)
    )
    worlds["shock"] = World(noted("A shock kills 30% in {year}", year=years[0]), shocked)
    if "fuel_percent" in model.levers:
        worlds["fuel"] = World(noted("Fuel up by half"), scaled("fuel_percent", 1.5), 0)
    elif model.fishery.costs:
        worlds["fuel"] = World(noted("Costs up by half"), scaled("other_cost_percent", 1.5), 0)
    if model.fishery.costs:
        worlds["price"] = World(noted("Price down a quarter"), scaled("price_percent", 0.75), 0)
    return worlds


@dataclass(frozen=True)
class Trials:
    """Every option in every world, by the world's key."""

    names: dict[str, str]
    weights: dict[str, float]
    results: dict[str, list[Statistics]]
    unavoidable: dict[str, Floats]  # the risk by year, with no fishing at all
    first_year: int
    aims: dict[str, list[Floats]]  # by future: the NPV or, without costs, the catch
    beside: list[Scenario]  # each option's status quo, which is the same where their worlds are

    def leader(self, world: str, like: int | None = None) -> int:
        """Among all, or among those that assume the same as one."""
        places = [
            at for at, own in enumerate(self.beside) if like is None or own == self.beside[like]
        ]
        return max(places, key=lambda at: np.median(self.aims[world][at]))


def try_out(
    model: OperatingModel,
    scenarios: Sequence[Scenario],
    progress: Progress = unwatched,
    spread: Spread = in_turn,
) -> Trials:
    """In every world, managers go on believing the fit that the option has."""
    worlds = worlds_for(model, scenarios[0])
    names, pieces = [each.name for each in worlds.values()], [(e, scenarios) for e in worlds]
    found = spread(_tried_in, model, pieces, lambda done, place: progress(done, names[place]))
    tried: dict[str, _Tried] = dict(zip(worlds, found, strict=True))
    return Trials(
        names={key: world.name for key, world in worlds.items()},
        weights={key: world.weight for key, world in worlds.items()},
        unavoidable={key: each.unavoidable for key, each in tried.items()},
        results={key: each.results for key, each in tried.items()},
        first_year=model.status(scenarios[0]).year + 1,
        aims={key: each.aims for key, each in tried.items()},
        beside=[status_quo_beside(model, each) for each in scenarios],
    )


class _Tried(NamedTuple):
    """One world's part of the `Trials`."""

    results: list[Statistics]
    aims: list[Floats]
    unavoidable: Floats


def _tried_in(model: OperatingModel, key: str, scenarios: Sequence[Scenario]) -> _Tried:
    world, aim = worlds_for(model, scenarios[0])[key], aim_of(model.fishery, scenarios)
    results, aims = [], []
    for column, option in enumerate([*scenarios, unfished(scenarios[0])]):
        truth = (world.model or model).managed_as(model, option.optimum)
        there = option.model_copy(update=world.change(option))
        is_option = column < len(scenarios)
        outcome = truth.simulate(there, beyond_horizon=is_option and aim == "npv")
        if is_option:
            aims.append(scores_of(outcome, model.fishery, there).futures[aim])
        results.append(statistics_of(truth, there, outcome))
    return _Tried(results[:-1], aims, results[-1].p_below_limit)


def unfished(scenario: Scenario) -> Scenario:
    """From the first year that a decision could reach."""
    return scenario.model_copy(update={"effort_cap": 0.0, "phase_in_years": 0, "rule": "fixed"})


def years_spared(unavoidable: Floats, risk_limit: float) -> int:
    """Twice those that a closed fishery needs to get within the risk limit, but never all.

    That is the time that New Zealand's harvest strategy standard allows for rebuilding.
    """
    too_high = np.flatnonzero(unavoidable > risk_limit)
    return min(2 * int(too_high[-1] + 1), len(unavoidable) - 1) if len(too_high) else 0


@dataclass(frozen=True)
class Verdicts:
    """The trials, under a group's weights and risk limit. A world with no weight is left out."""

    trials: Trials
    weights: dict[str, float]
    risk_limit: float

    @classmethod
    def of(cls, trials: Trials, typed: str = "", risk_percent: object = None) -> "Verdicts":
        """Weights are written as `shock:2,creep:0`."""
        weights = dict(trials.weights)
        for key, _, text in (part.strip().partition(":") for part in typed.split(",") if part):
            if key not in weights:
                raise InputError(
                    f"There is no operating model '{key[:40]}'. Choose from: {', '.join(weights)}."
                )
            weights[key] = _number(text, f"The weight of {key}")
        if not any(weights.values()):
            raise InputError("Every weight is 0. Give some operating model a weight.")
        return cls(trials, weights, risk_limit_in(risk_percent))

    @property
    def counted(self) -> list[str]:
        return [key for key, weight in self.weights.items() if weight]

    def reversals(self) -> dict[str, int]:
        """The worlds in which another option clearly beats the expected leader, and which."""
        trials, expected = self.trials, self.trials.leader("as-fitted")
        leaders = {world: trials.leader(world, like=expected) for world in self.counted}
        return {
            world: leader
            for world, leader in leaders.items()
            if np.mean(trials.aims[world][leader] > trials.aims[world][expected]) >= CLEAR_WIN
        }

    def years_spared(self, world: str) -> int:
        return years_spared(self.trials.unavoidable[world], self.risk_limit)

    def figures(self, world: str, option: int) -> dict[str, float]:
        """`risk` is Prob3 over the years that count."""
        own = self.trials.results[world][option]
        return {"risk": float(own.p_below_limit[self.years_spared(world) :].max())} | own.figures

    def passes(self, world: str, option: int) -> bool:
        figures = self.figures(world, option)
        return figures["risk"] <= self.risk_limit + 1e-12 and figures.get("pressure", 0) <= 1

    def passes_all(self, option: int) -> bool:
        return all(self.passes(world, option) for world in self.counted)

    def weighted(self, option: int, name: str) -> float:
        values = [self.figures(world, option).get(name, 0) for world in self.counted]
        return float(np.average(values, weights=[self.weights[world] for world in self.counted]))

    def worst(self, option: int, name: str) -> tuple[str, float]:
        better = STATISTICS[name].better if name in STATISTICS else -1
        values = {world: self.figures(world, option).get(name, 0) for world in self.counted}
        return min(values.items(), key=lambda each: better * each[1])


def risk_limit_in(percent: object) -> float:
    return ACCEPTABLE_RISK if percent is None else _number(percent, "The risk limit") / 100


def _number(typed: object, what: str) -> float:
    try:
        value = float(str(typed))
    except ValueError:
        value = -1
    if not 0 <= value <= 100:
        raise InputError(f"{what} is '{str(typed)[:20]}'. Use a number from 0 to 100.")
    return value
