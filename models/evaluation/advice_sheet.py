"""All that the advice sheet says, as plain text and figures for a report to set."""

from dataclasses import dataclass, field

from ..basics.arrays import Floats, Indices

Pairs = list[tuple[str, str]]


@dataclass(frozen=True)
class Plot:
    """One small chart: of a stock's past by year, or of a rule."""

    title: str
    unit: str
    x: Floats | Indices
    y: Floats
    is_bars: bool = False
    interval: tuple[Floats, Floats] | None = None
    levels: dict[str, float] = field(default_factory=dict)  # named lines, the safest first
    marks: dict[float, float] = field(default_factory=dict)  # limits agreed, or the advice
    across: str = ""  # what `x` is, unless it is years


@dataclass(frozen=True)
class Grid:
    """A heading may have a second line. A row that is short ends in words that fill it."""

    headings: list[str]
    rows: list[list[str]]
    key: str = ""
    ends_in_words: bool = False  # its last column is not of figures


@dataclass(frozen=True)
class Workings:
    """A rule's."""

    steps: Pairs
    plot: Plot
    index: Grid | None
    checks: Pairs  # each one's verdict, and what it found


@dataclass(frozen=True)
class AdviceSheet:
    title: str
    made_by: str
    standing: str
    warning: str  # why it is not reliable, if it is not
    advice: str
    is_exceptional: bool
    stock: str
    plots: list[Plot]
    year: int
    calendar: str
    assumptions: Pairs
    options: Grid  # the rule's row comes first
    typed: int  # the last so many options
    by_fleet: Grid | None
    workings: Workings | None
    basis: Pairs
    record: Grid  # oldest first
