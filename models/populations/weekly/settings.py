"""A weekly fishery's `[model]` table."""

from pydantic import Field, PositiveFloat

from ...basics.section import Section
from .harvest import CatchModel


class Settings(Section):
    days_a_week: PositiveFloat  # that one boat fishes
    fit_from: int = 0  # the first season to which the half-logistic is fitted
    early_price_years: int = Field(default=0, ge=0)
    weekly_error: float = Field(default=0.2, ge=0.05, le=1)  # of a week's catch rate
    catchability_error: float = Field(default=0.3, ge=0.05, le=1)  # of a whole season's
    catch_model: CatchModel | None = None  # for approach 2
