"""A meeting as it is kept with its fishery. See docs/fishery-format.md."""

import datetime
import hashlib
from collections.abc import Sequence
from typing import Literal, Self

from pydantic import Field, NonNegativeFloat, NonNegativeInt, model_validator

from .ballot import Answer, answer_of
from .basics.section import Section
from .decisions import LONGEST_REASON, Kind

LONGEST_QUESTION, LONGEST_RECOMMENDATION = 300, 700


def agenda_of(stamp: str, pins: Sequence[str]) -> str:
    """Tells these options, in this order and on these data, from any others."""
    return hashlib.sha256("\n".join([stamp, *pins]).encode()).hexdigest()[:12]


class Considered(Section):
    """An option, with what the meeting was told of it."""

    pin: str
    name: str
    description: str
    figures: tuple[str, ...]  # by measure
    ranges: tuple[str, ...]
    limit: NonNegativeFloat | None = None  # what it sets for the advice year, if that is one number


class Seen(Section):
    """The figures are kept as words, so that neither new data nor a new release can change them."""

    data: str  # the fishery's stamp
    data_to: int
    made_by: str
    levers: dict[str, str]  # those that the options share
    standing: str
    headline: str
    verdict: str
    key: str
    measures: tuple[str, ...]
    options: tuple[Considered, ...] = Field(min_length=1)
    advice_year: int | None = None  # where the fishery keeps a record of limits
    kind: Kind = "catch"


class Decided(Section):
    option: NonNegativeInt | None = None  # its place, unless something else was decided
    words: str = Field(default="", max_length=LONGEST_REASON)
    limit: NonNegativeFloat | None = None


class Ballot(Section):
    sectors: tuple[str, ...]
    phones: tuple[Answer, ...] = ()  # once it is closed
    hands: tuple[Answer, ...] = ()
    codes: dict[str, Answer] = {}  # by the phone that made each

    @property
    def answers(self) -> tuple[Answer, ...]:
        return (*self.phones, *self.by_hand)

    @property
    def by_hand(self) -> tuple[Answer, ...]:
        return (*self.hands, *self.codes.values())

    @property
    def counted_by_hand(self) -> int:
        return sum(each.count for each in self.by_hand)


class Meeting(Section):
    format: Literal[1] = 1
    date: datetime.date
    begun: datetime.datetime  # which orders the meetings of one day
    question: str = Field(default="", max_length=LONGEST_QUESTION)
    recommendation: str = Field(default="", max_length=LONGEST_RECOMMENDATION)
    decision: Decided = Decided()
    ballot: Ballot
    seen: Seen

    @model_validator(mode="after")
    def _fits_its_options(self) -> Self:
        options, measures = self.seen.options, len(self.seen.measures)
        for each in self.ballot.answers:
            answer_of(each.ranking, each.sector, len(options), len(self.ballot.sectors))
        if (self.decision.option or 0) >= len(options):
            raise ValueError("the decision is for an option that the meeting did not have.")
        if any(not len(each.figures) == len(each.ranges) == measures for each in options):
            raise ValueError("each option needs a figure and a range for each measure.")
        return self

    @property
    def pins(self) -> list[str]:
        return [option.pin for option in self.seen.options]

    @property
    def agenda(self) -> str:
        return agenda_of(self.seen.data, self.pins)
