"""The levers that only a weekly fishery has."""

from dataclasses import replace
from typing import Self

import numpy as np
from pydantic import model_validator

from ..basics.arrays import Flags
from ..basics.language import noted, say, say_count
from ..economics.demand import Demand
from ..errors import InputError
from ..features import CATCH_MODEL
from ..fishery import Costs, Fishery, Season
from ..levers import UNBOUNDED, Lever, LeverValue
from ..scenario import Scenario

_TRIGGER = Scenario.levers()["trigger"]


class WeeklyScenario(Scenario):
    trigger: str | float = replace(
        _TRIGGER,
        help=noted("When a week's catch rate falls under this level, the season closes."),
        choices={key: _TRIGGER.choices[key] for key in ("none", "break-even", "mey")},
    ).starting_at("none")
    tac: str = Lever(
        noted("Catch cap from the forecast"),
        noted(
            "A TAC set before each season, at the catch that would pay best if the forecast held."
        ),
        "main",
        choices={"none": noted("No TAC"), "mey": noted("TAC at the forecast's MEY")},
        decision=True,
    ).starting_at("none")
    potential_catch: float | None = Lever(
        noted("Forecast"),
        noted(
            "The potential catch forecast for the coming season; without one, it "
            "is drawn from past seasons."
        ),
        "main",
        unit="{catch}",
        limits=(1, UNBOUNDED),
        optional=True,
        leads=True,
        affects="equilibrium",
    ).starting_at(None)
    forecast_error: float | None = Lever(
        noted("Error of that forecast"),
        "How far out it may be: 0.2 is about 20% either way; without one, as in past seasons.",
        "outlook",
        limits=(0, 1),
        optional=True,
        affects="equilibrium",
    ).starting_at(None)
    boats: int = Lever(
        noted("Boats"),
        noted("How many boats fish."),
        "rules",
        limits=(1, 2000),
        whole=True,
        decision=True,
    ).starting_at(50)
    min_weeks: int = Lever(
        noted("Shortest season"),
        noted("No trigger closes the season before this many weeks."),
        "rules",
        unit=noted("weeks"),
        limits=(1, 52),
        whole=True,
        decision=True,
    ).starting_at(1)
    max_weeks: int = Lever(
        noted("Longest season"),
        noted("The season closes after this many weeks, whatever the catch rate."),
        "rules",
        unit=noted("weeks"),
        limits=(1, 52),
        whole=True,
        decision=True,
    ).starting_at(1)
    approach: str = Lever(
        noted("Approach"),
        "Which catch curve and costs to use: 1 counts crew and capital by "
        "the day, and 2 pays the crew a share.",
        "costs",
        choices={"1": noted("1: half-logistic"), "2": noted("2: log-quadratic")},
        needs=(CATCH_MODEL,),
        affects="equilibrium",
    ).starting_at("1")
    day_cost: float = Lever(
        noted("Cost of a day"),
        noted("All that one boat's day costs, fuel included."),
        "costs",
        limits=(0, 1e9),
    ).starting_at(0.0)
    season_year: int = Lever(
        noted("Year of the fleet's skill"),
        "Under approach 2, the year whose fishing power the fleet has.",
        "outlook",
        limits=(1950, 2100),
        needs=(CATCH_MODEL,),
        affects="equilibrium",
        whole=True,
    ).starting_at(2000)

    @model_validator(mode="after")
    def _shortest_is_not_longer(self) -> Self:
        if self.min_weeks > self.max_weeks:
            raise InputError(
                f"min_weeks: the shortest season ({self.min_weeks} weeks) is longer than the "
                f"longest ({self.max_weeks}). Lower the one or raise the other."
            )
        return self

    def reviewed(self, season: Season) -> Flags:
        return np.arange(1, len(season.months) + 1) >= self.min_weeks

    def open_periods(self, season: Season) -> Flags:
        return np.arange(len(season.months)) < self.max_weeks

    def own_terms(self, in_full: bool = False) -> list[str]:
        terms = [say_count(self.max_weeks, "up to {count} week", "up to {count} weeks")]
        if self.tac != "none":
            terms.append(say("a TAC from the forecast"))
        return terms

    def simulated_levers(self) -> dict[str, LeverValue]:
        """Costs too, since they set the TAC, the trigger and what perfect knowledge would do."""
        return self.model_dump(exclude={"target_percent", "limit_percent", "buyback_cost"})

    def costs_for(self, fishery: Fishery) -> Costs | None:
        """Approach 2 has the stated price, on a linear curve, and the cost per weight.

        Approach 1 has neither: its price is refitted for the flexibility, where prices are given.
        """
        costs = fishery.costs
        assert costs and costs.price_at_catch, "the weekly model asks for both"
        fuel = min(float(fishery.stated_cost("fuel_per_day").mean()), self.day_cost)
        stated: dict[str, object] = {"fuel_per_day": fuel, "other_per_day": self.day_cost - fuel}
        if self.approach == "2":
            stated["price_curve"] = "linear"
        elif "prices" in fishery.tables:
            early = fishery.model.settings.get("early_price_years", 0)
            level = Demand.of(fishery.tables["prices"], early).level(self.price_flexibility)
            per_catch = level * costs.price_at_catch**self.price_flexibility
            stated |= {"price": per_catch / fishery.units.weight_per_catch, "per_weight": 0.0}
        return costs.model_copy(update=stated)


def as_weekly(scenario: Scenario) -> WeeklyScenario:
    assert isinstance(scenario, WeeklyScenario)
    return scenario
