"""What a report says, as plain text and figures, whatever its format."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..assessments.status import Band
from ..basics.arrays import Indices
from ..levers import LeverValue
from .course import Course
from .yardstick import Yardstick

Rows = list[tuple[str, ...]]


@dataclass(frozen=True)
class Paths:
    """A chart with a line for each option."""

    title: str
    unit: str
    years: Indices
    bands: list[Band]  # in the chart's unit
    levels: dict[str, float]  # named lines across it
    names: list[str]  # of the bands
    colours: list[str]


@dataclass(frozen=True)
class Measured:
    """A row of the decision table."""

    label: str
    kind: str
    main: bool  # it belongs on the first page
    texts: list[str]  # by option
    ranges: list[str]
    values: list[float]
    best: list[int]

    @property
    def width(self) -> float:
        """Of its column, as a share: enough for its longest figure or range."""
        return max(*map(len, self.ranges), *(1.3 * len(each) for each in self.texts), 8) / 10 + 0.15


@dataclass(frozen=True)
class Trial:
    """One option in one of the stress test's worlds, unrounded."""

    world: str
    option: str
    weight: float
    risk: float
    passes: bool
    aim: float


@dataclass(frozen=True)
class Baseline:
    """A status quo that is none of the options, for those that assume something else."""

    name: str
    description: str
    table: list[Measured]  # the briefing's rows, each with one figure


@dataclass(frozen=True)
class Briefing:
    title: str
    subtitle: str
    reliable: bool
    verdict: str
    headline: str
    points: list[str]  # the first is the stock's state
    names: list[str]  # of the options, each led by its letter
    descriptions: list[str]
    colours: list[str]
    table: list[Measured]
    contests: list[str]
    charts: list[Paths]
    inputs: Rows  # label, value, badge
    checks: Rows  # verdict, sentence and remedy
    caveats: list[str]
    credit: str
    made_by: str  # the version and the date
    link: str  # an address, or a command, that gives the same numbers
    parts: list[tuple[str, list[str]]]  # each zone and sector, under each option
    parts_key: str
    trust: list[str]  # what follows the verdict
    gains: list[str]  # by option: who gains and who loses
    paybacks: list[str]
    years: list[tuple[str, list[str]]]  # the hard ones, under each option
    years_key: str
    history: list[Paths]
    stress: list[tuple[str, list[str]]]  # each operating model, under each option
    stress_key: str
    standing: str  # the stock today, against its target and limit
    money_key: str
    ranking: list[int]  # the options' places, the best first
    baselines: list[Baseline]
    pay_label: str  # whose yearly figure the hard years follow, with its unit
    pay: list[Course | None]  # by option, unless it leaves no boat
    trials: list[Trial]
    aim_label: str
    yardstick: Yardstick
    limit: str  # its name, as "the limit" or "Blim"
    unreliable: str  # as "The fit is not reliable", or blank
    regions: dict[str, str]  # their names, by id
    sectors: dict[str, str]
    levers: list[tuple[LeverValue, ...]]  # its label, each option's value, its unit and its key
    stocks: list[tuple[str, list[str]]]  # each of several, under each option
    stocks_key: str
    parts_are: str  # as "fleet"
    has_levels: bool  # if not, it has one year and one future, and no stress test
    question: str = ""  # as the group typed them
    recommendation: str = ""
    decision: str = ""  # of a saved meeting on these options
    show_of_hands: str = ""
    ballot: Sequence[tuple[str, list[tuple[str, list[str]]]]] = ()  # everyone's, and each sector's
    ballot_key: str = ""
