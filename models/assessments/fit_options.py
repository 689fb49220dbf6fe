"""The choices that define an annual fit."""

from typing import Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, field_validator, model_validator

MOST_DRAWS = 10_000
USUAL_DRAWS = 1000
_CREEP_FORMS = ("none", "proportional", "additive")


class FitOptions(BaseModel):
    """`creep` is a form to estimate, or a fixed rise in per cent a year.

    `draws` is the number of bootstrap refits. Left unset, intervals use 1,000 and a projection
    has one for each future.
    """

    model_config = ConfigDict(frozen=True, extra="forbid")

    index: tuple[str, ...] = ()  # all, unless any are named
    shape: Literal["schaefer", "fox", "pella"] = "schaefer"
    start: Literal["estimated", "unfished"] = "estimated"
    creep: Literal["none", "proportional", "additive"] | float = "none"
    draws: int | None = None
    timing: Literal["start", "mid"] = "start"  # when in the year the index is taken
    q_break: int | None = None  # the first year of a new q, and of a new creep
    fishing_power: str | None = None  # the name of the history's series, if q is to follow it
    resilience: Literal["very-low", "low", "medium", "high"] | None = None  # a prior on r
    start_depletion: float | None = None  # a prior on B0/K
    retrospective: int = Field(default=5, ge=0, le=15)  # years to peel off

    @field_validator("index", mode="before")
    @classmethod
    def _one_or_several(cls, value: Any) -> Any:
        return (value,) if isinstance(value, str) else value or ()

    @field_validator("creep", mode="before")
    @classmethod
    def _form_or_percent(cls, value: Any) -> Any:
        if value in _CREEP_FORMS:
            return value
        try:
            percent = float(str(value).removesuffix("%"))
        except ValueError:
            percent = float("nan")
        if not -10 <= percent <= 25:
            raise ValueError(
                f"'{value}' is not understood. Use none, proportional, additive, or a percentage "
                "a year from -10 to 25."
            )
        return percent

    @model_validator(mode="after")
    def _prior_has_something_to_bear_on(self) -> Self:
        if self.start_depletion and self.start == "unfished":
            raise ValueError(
                "a prior on the starting level needs that level to be estimated. "
                "Set start to estimated, or leave the prior out."
            )
        return self

    @field_validator("start_depletion")
    @classmethod
    def _a_share(cls, level: float | None) -> float | None:
        if level is not None and not 0.05 <= level <= 3:
            raise ValueError("give the first year's stock as a share of unfished: 0.9 for 90%.")
        return level

    @field_validator("draws")
    @classmethod
    def _enough_draws(cls, draws: int | None) -> int | None:
        if draws and not 10 <= draws <= MOST_DRAWS:
            raise ValueError(f"use 10 to {MOST_DRAWS:,}, or 0 for no bootstrap, not {draws:,}.")
        return draws
