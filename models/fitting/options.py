"""The choices that define an annual fit."""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, field_validator

MOST_DRAWS = 10_000
USUAL_DRAWS = 1000
_CREEP_FORMS = ("none", "proportional", "additive")


class FitOptions(BaseModel):
    """`creep` is a form to estimate, or a fixed rise in per cent a year.

    `draws` is the number of bootstrap refits. Left unset, intervals use 1,000 and a projection
    has one for each future.
    """

    model_config = ConfigDict(frozen=True, extra="forbid")

    index: str | None = None
    shape: Literal["schaefer", "fox", "pella"] = "schaefer"
    start: Literal["estimated", "unfished"] = "estimated"
    creep: Literal["none", "proportional", "additive"] | float = "none"
    draws: int | None = None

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

    @field_validator("draws")
    @classmethod
    def _enough_draws(cls, draws: int | None) -> int | None:
        if draws and not 10 <= draws <= MOST_DRAWS:
            raise ValueError(f"use 10 to {MOST_DRAWS:,}, or 0 for no bootstrap, not {draws:,}.")
        return draws
