"""The levers that a stock by age adds, or gives a meaning of its own."""

from dataclasses import replace
from typing import Self

from ..assessments.ages.settings import MOST_STATES
from ..assessments.ages.uncertainty import LEAST_ERROR
from ..basics.language import (
    noted,
)
from ..features import STATES
from ..levers import UNBOUNDED, Lever
from ..scenario import Scenario

_USUAL = Scenario.levers()
MOST_ERROR = 2.0


class RecruitingScenario(Scenario):
    """Of any stock by age."""

    process_error: float = replace(
        _USUAL["process_error"],
        help="How much recruitment varies from year to year: the σ of its logarithm.",
        limits=(0, MOST_ERROR),
        slider=(0, 1.5, 0.01),
    ).starting_at(0.6)
    assessment: str = replace(
        _USUAL["assessment"],
        help="Exactly, or with the assessment's error. An assessment by age cannot be run again "
        "here, so a refit is taken as a rough estimate.",
        choices={**_USUAL["assessment"].choices, "refit": noted("A rough estimate, for a refit")},
        phrases={
            **_USUAL["assessment"].phrases,
            "refit": noted("that a rough estimate stands for a refit"),
        },
    ).starting_at("noisy")

    @property
    def needs_refits(self) -> bool:
        return False


class AgeScenario(RecruitingScenario):
    fishing_mortality: float | str = replace(
        _USUAL["fishing_mortality"],
        help=noted(
            "The highest fishing mortality, in the assessment's own F. Fmsy is the assessment's, "
            "or its proxy. It is met exactly in every future, as if managers knew the stock."
        ),
    ).starting_at("none")
    recruitment: float | None = Lever(
        noted("Recruits each year"),
        "The young fish that are expected each year, in the assessment's unit, whatever the stock; "
        "without a number, the assessment's own curve or mean.",
        "outlook",
        limits=(0, UNBOUNDED),
        optional=True,
        affects="equilibrium",
    ).starting_at(None)
    assessment_error: float = Lever(
        noted("Error in today's stock"),
        "How wrong the assessment may be, as the σ of the stock's logarithm: successive "
        "assessments differ by about 0.36.",
        "outlook",
        limits=(0, MOST_ERROR),
        slider=(0, 1, 0.01),
        affects="equilibrium",
    ).starting_at(LEAST_ERROR)
    state_of_nature: int | None = Lever(
        noted("State of nature"),
        "The number of the one assessment to take as true; without one, all by their weights.",
        "outlook",
        limits=(1, MOST_STATES),
        whole=True,
        optional=True,
        needs=(STATES,),
        affects="equilibrium",
    ).starting_at(None)

    @property
    def as_believed(self) -> Self:
        """Managers go by the likeliest state of nature."""
        return super().as_believed.model_copy(update={"state_of_nature": None})
