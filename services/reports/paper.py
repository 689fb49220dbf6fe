"""The blocks that a PDF and its Word version both set, and the decision paper as such blocks."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal
from urllib.parse import urlsplit

from models.basics.language import machine_note, say, spoken
from models.evaluation.advice_sheet import Plot
from models.evaluation.briefing import Briefing, Measured, Paths

from ..server.access import is_local

WIDTH, HALF_WIDTH, _GUTTER = 176, 85, 3  # mm
MOST_BANDS = 3  # more ranges than this would hide each other
_ACROSS = 5  # options in one table
_DESCRIBED = 6  # with more options than this, the first page describes none, and weighs the best
_PAST_KEY = (
    "Any band holds 8 chances in 10, and so is narrower than a 95% interval. Unfished is a "
    "long-run average, so a stock can stand above 100% of it."
)


@dataclass(frozen=True)
class Cell:
    text: str
    small: str = ""  # a second line
    best: bool = False
    colour: str = ""  # of an option's name
    is_bold: bool = False

    @classmethod
    def of_lines(cls, text: str) -> "Cell":
        first, _, second = text.partition("\n")
        return cls(first, second)


@dataclass(frozen=True)
class Text:
    kind: Literal["title", "heading", "lead", "body", "note", "bullet", "box"]
    text: str
    label: str = ""  # in bold, before it
    fill: str = ""  # of a box
    link: str = ""


@dataclass(frozen=True)
class Table:
    """A row that is short ends in words that fill it."""

    headings: list[Cell]
    rows: list[list[Cell]]
    widths: list[float]
    figures: bool = True  # set to the right
    ends_in_words: bool = False  # which are set to the left, though the rest are figures
    share: float = 1  # of the width that there is
    kind: str = "table"


@dataclass(frozen=True)
class Charts:
    charts: Sequence[Paths | Plot]
    across: int = 2
    height: float = 52  # of each picture, in mm
    kind: str = "charts"

    def picture_size(self, width: float) -> tuple[float, float]:
        """In mm, where they have that `width` among them."""
        return (width - _GUTTER * (self.across - 1)) / self.across, self.height


@dataclass(frozen=True)
class Beside:
    """Each has half of the page's width."""

    left: Table
    right: Charts
    kind: str = "beside"


Block = Text | Table | Charts | Beside


@dataclass(frozen=True)
class Opening:
    """What sets a translated first page apart."""

    language: str  # as es, or es-MX
    footer: str
    link_text: str


@dataclass(frozen=True)
class Paper:
    title: str
    footer: str
    link: str  # blank if it is a command
    link_text: str
    first_page: list[Block] = field(default_factory=list)
    rest: list[Block] = field(default_factory=list)
    type_size: float | None = None  # in points, where both pages have been fitted at it
    opening: Opening | None = None


def is_shareable(link: str) -> bool:
    """An address that means something to a reader at another computer."""
    return link.startswith("http") and not is_local(urlsplit(link).hostname)


def paper_of(briefing: Briefing) -> Paper:
    """Its first page and its footer are in the language that is spoken, as the briefing is."""
    footer = " · ".join(filter(None, [briefing.made_by, briefing.unreliable]))
    link = briefing.link if briefing.link.startswith("http") else ""
    opens = say("Open this comparison")
    if not is_shareable(link):
        opens = say("Open this comparison on the computer that made it")
    return Paper(briefing.title, footer, link, opens, [*_first_page(briefing)], [*_rest(briefing)])


def with_first_page(english: Paper, translated: Briefing) -> Paper:
    """The later pages stay wholly in English, with English figures."""
    own = paper_of(translated)
    note = " ".join([machine_note(), say("The pages after this one are in English.")]).strip()
    opening = Opening(spoken().code, own.footer, own.link_text)
    first_page = [*own.first_page, Text("note", note)]
    return replace(english, title=own.title, first_page=first_page, opening=opening)


def _names(briefing: Briefing) -> list[Cell]:
    return [Cell(name, colour=c) for name, c in zip(briefing.names, briefing.colours, strict=True)]


def _figure(row: Measured, at: int) -> Cell:
    return Cell(row.texts[at], row.ranges[at], at in row.best)


def _first_page(briefing: Briefing) -> Iterator[Block]:
    yield Text("title", briefing.title)
    yield Text("note", briefing.subtitle)
    if briefing.question:
        yield Text("lead", briefing.question, say("The question") + ". ")
    if briefing.recommendation:
        yield Text("box", briefing.recommendation, say("The group recommends") + ". ", "#e8f1fa")
    if briefing.decision:
        yield Text("box", briefing.decision, say("The decision.") + " ", "#dcf1e9")
    if briefing.show_of_hands:
        yield Text("body", briefing.show_of_hands, say("The ballot.") + " ")
    stock = say("The stocks") if briefing.yardstick.by_quotas else say("The stock")
    yield Text("lead", briefing.standing, f"{stock}. ")
    yield Text("lead", briefing.headline, say("What the model finds") + ". ")
    yield Text("heading", say("The status quo and the options"))
    few, main = len(briefing.names) <= _DESCRIBED, [row for row in briefing.table if row.main]
    described = zip(_names(briefing), briefing.descriptions, strict=True)
    rows = [
        [Cell(name.text, about * few, colour=name.colour), *(_figure(row, at) for row in main)]
        for at, (name, about) in enumerate(described)
    ]
    for each in briefing.baselines:
        figures = (_figure(row, 0) for row in each.table if row.main)
        rows.append([Cell(each.name, each.description * few), *figures])
    widths = [2.9, *(row.width for row in main)]
    yield Table([Cell(""), *(Cell(row.label) for row in main)], rows, widths)
    key = say("Each figure is the middle future, with the range of 8 futures in 10 under it.")
    best = say("The best in each column is marked, safe or not.") + f" {briefing.money_key}"
    yield Text("note", f"{key} {best}" if briefing.has_levels else best)
    heading = say("Who gains, who loses, and when it pays back")
    yield Text("heading", heading if briefing.has_levels else say("Who gains and who loses"))
    leading = sorted(list(dict.fromkeys([0, *briefing.ranking]))[:_DESCRIBED])
    yield _gains(briefing, leading)
    others = "" if few else say("The other options follow.")
    yield Text("note", f"{briefing.years_key} {others}".strip())
    yield Text("heading", say("How far to trust it"))
    fill = "#fdeae2" if not briefing.reliable else "#f1f4f7"
    yield Text("box", " ".join(briefing.trust), f"{briefing.verdict} ", fill)


def _gains(briefing: Briefing, places: Iterable[int]) -> Table:
    letters = [Cell(name.text[0], colour=name.colour) for name in _names(briefing)]
    rows = [[letters[at], Cell(briefing.gains[at]), Cell(briefing.paybacks[at])] for at in places]
    if not briefing.has_levels:
        return Table([], [row[:2] for row in rows], [0.25, 7.6], figures=False)
    return Table([], rows, [0.25, 4.4, 3.2], figures=False)


def _by_option(briefing: Briefing, rows: Sequence[tuple[str, Sequence[Cell]]]) -> Iterator[Table]:
    names, tables = _names(briefing), -(-len(briefing.names) // _ACROSS)
    step = -(-len(names) // tables)
    for first in range(0, len(names), step):
        part = slice(first, first + step)
        body = [[Cell.of_lines(label), *cells[part]] for label, cells in rows]
        yield Table([Cell(""), *names[part]], body, [1.7, *[1.0] * len(names[part])])


def _texts(briefing: Briefing, rows: Sequence[tuple[str, list[str]]]) -> Iterator[Table]:
    return _by_option(briefing, [(label, [*map(Cell.of_lines, cells)]) for label, cells in rows])


def _rest(briefing: Briefing) -> Iterator[Block]:
    if briefing.ballot:
        yield Text("heading", "The show of hands")
        yield Text("body", briefing.ballot_key)
    for title, counts in briefing.ballot:
        yield Text("body", "", f"{title}.")
        yield from _texts(briefing, counts)
    if briefing.stocks:
        yield Text("heading", "Each stock")
        yield Text("body", briefing.stocks_key)
        yield from _texts(briefing, briefing.stocks)
    if briefing.has_levels:
        yield Text("heading", "The stock's history")
        yield Text("body", briefing.points[0])
    if briefing.history:
        yield Charts(briefing.history)
        yield Text(
            "note",
            "These are the assessment's own figures." if briefing.yardstick.own else _PAST_KEY,
        )
    if len(briefing.names) > _DESCRIBED:
        yield Text("heading", "The options")
        described = zip(_names(briefing), map(Cell, briefing.descriptions), strict=True)
        others = [[Cell(each.name), Cell(each.description)] for each in briefing.baselines]
        yield Table([], [*map(list, described), *others], [1, 2], figures=False)
        yield Text("heading", "Who gains and who loses, under every option")
        yield _gains(briefing, range(len(briefing.names)))
    if briefing.has_levels:
        yield Text("heading", "Year by year")
        yield Charts(briefing.charts)
        bands = ", and bands hold 8 futures in 10" if len(briefing.names) <= MOST_BANDS else ""
        yield Text("note", f"Lines are middle futures{bands}. Letters name the options.")
        yield Text("heading", "The hard years")
        yield from _texts(briefing, briefing.years)
    yield Text("heading", "Every measure")
    places = range(len(briefing.names))
    measures = [(row.label, [_figure(row, at) for at in places]) for row in briefing.table]
    yield from _by_option(briefing, measures)
    if briefing.contests:
        yield Text("body", f"All meet the same good and bad luck. {' '.join(briefing.contests)}")
    if briefing.parts:
        yield Text("heading", f"Who gains and who loses, by {briefing.parts_are}")
        yield Text("body", briefing.parts_key)
        yield from _texts(briefing, briefing.parts)
    if briefing.stress:
        yield Text("heading", "The stress test")
        yield Text("body", briefing.stress_key)
        yield from _texts(briefing, briefing.stress)
    yield Text("heading", "What this rests on")
    yield from (Text("body", point) for point in briefing.points[1:])
    inputs = [Cell("Input, for option A"), Cell("Value"), Cell("Basis")]
    yield Table(inputs, [[*map(Cell, row)] for row in briefing.inputs], [2, 3.4, 1], False)
    yield Text("heading", "To get the same numbers")
    yield from (Text("body", line) for line in how_to_repeat(briefing))
    if is_shareable(briefing.link):
        where = f"Open this comparison on {urlsplit(briefing.link).netloc}."
        yield Text("body", where, link=briefing.link)
    yield Text("heading", "Checks on the fit")
    yield Table([], [[*map(Cell, row)] for row in briefing.checks], [1, 8], False)
    yield from [Text("heading", "Bear in mind")] * bool(briefing.caveats)
    yield from (Text("bullet", caveat) for caveat in briefing.caveats)
    yield from [Text("heading", "Source"), Text("body", briefing.credit)] * bool(briefing.credit)


def how_to_repeat(briefing: Briefing) -> list[str]:
    made = f"Made by {briefing.made_by}."
    if briefing.link.startswith("http"):
        return [f"{made} Open the fishery in Trynet, and set each option as described."]
    return [f"{made} This command makes it again:", briefing.link]
