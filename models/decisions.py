"""What a group was advised and what it agreed, year by year, as fishery.toml keeps them."""

from collections.abc import Mapping
from typing import Literal, Self

from pydantic import Field, NonNegativeFloat, PositiveFloat, model_validator

from .basics.section import Section
from .levers import LeverValue

Kind = Literal["effort", "catch"]  # of limit
Levels = Mapping[Kind, float]
LONGEST_REASON = 500


class Adopted(Section):
    """The harvest strategy in force. Its levers are those of the preset `adopted`."""

    rule: str
    year: int  # the first whose limit it set
    index: dict[int, PositiveFloat] = {}  # one year's value, which fixes the index's unit
    limits: dict[int, dict[Kind, NonNegativeFloat]] = {}  # as advised
    # The rule's own, in a year for which a planned closure or a cap put another in its place.
    standing: dict[int, dict[Kind, NonNegativeFloat]] = {}
    moved_from: dict[Kind, NonNegativeFloat] = {}  # the first limits
    level: dict[int, PositiveFloat] = {}  # one year's stock level, as the fit then had it
    expected: dict[int, tuple[float, float]] = {}  # the index in 95% of the simulated futures


Range = tuple[float, float, float]  # low, median and high


class Forecast(Section):
    """By year, from the one after the data, had the `limit` stayed."""

    data_to: int
    data: str = ""  # the fishery's `data_stamp` then
    limit: dict[Kind, NonNegativeFloat]
    level: tuple[Range, ...] = Field(min_length=1)  # a share of unfished
    catch: tuple[Range, ...]
    f: tuple[Range, ...]
    unfished: PositiveFloat | None = None  # where the assessment tells its stock in amounts

    @model_validator(mode="after")
    def _same_years(self) -> Self:
        if not len(self.level) == len(self.catch) == len(self.f):
            raise ValueError("give level, catch and f the same number of years.")
        return self


class Working(Section):
    """How a rule came to its advice."""

    levers: dict[str, LeverValue]
    before_change_limit: NonNegativeFloat


class Foreseen(Section):
    """What an earlier advice's rule and assessment give for this year, before any limit on change.

    `gives` and `catch` have three figures: under its advice, under the limit agreed, and with the
    catch that was taken.
    """

    since: int  # the year of that advice
    gave: float  # for that year, on the data as they last stood
    gives: tuple[float, float, float]
    catch: tuple[float, float, float]  # over the years between
    levers: dict[str, LeverValue]  # of that rule, carried into this year


class Decision(Section):
    """One year of the record."""

    advised: dict[Kind, NonNegativeFloat] = {}
    agreed: dict[Kind, NonNegativeFloat] = {}
    reason: str = Field(default="", max_length=LONGEST_REASON)
    working: Working | None = None
    forecast: Forecast | None = None
    foreseen: Foreseen | None = None
