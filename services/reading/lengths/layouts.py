"""Finding a sheet's table of lengths, and what each of its columns holds."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import PurePath

from ..cells import Row, Sheet
from ..columns import (
    LOGBOOK_WORDS,
    names_year,
    only_names_stock,
    role_of,
    says,
    weight_in,
    word_lists,
    words_of,
)
from ..formats import is_input_file
from ..headings import headed, is_comment, without_unit
from ..numbers import is_figure, parse_number, parse_year
from ..table import Question, ReadOptions
from .grids import Grid, grid_of, long_grid
from .units import unit_in

WORDS = word_lists("lengths")
_SEARCHED_ROWS, _SAMPLED_ROWS = 40, 300
_FEWEST_CLASSES = 5
_FIGURE = r"\d+(?:[.,]\d+)?"
RANGE = re.compile(
    rf"[\[(]?({_FIGURE}) ?(?:[-–—;]|to|a|à|, |(?<=\d),(?=.*[)\]]$)) ?<? ?({_FIGURE})[)\]\[]?"
)
OPEN_ENDED = re.compile(rf"(?:>=?|≥) ?({_FIGURE})|({_FIGURE}) ?\+|(?:<=?|≤) ?({_FIGURE})")
_AFFIXES = re.compile(r"(?i)^(?:l|x|len|length|tl|fl|cl)[ _.]?(?=\d)| ?(?:mm|cm|in)$")


@dataclass
class Layout:
    """Columns, by their places. Years or classes may head columns of their own."""

    sheet: Sheet
    header: Row
    body: list[Row]
    whole: bytes | None = None
    length: int | None = None
    upper: int | None = None  # where a class has both of its bounds
    year: int | None = None  # or the date
    counts: list[int] = field(default_factory=list)
    labels: dict[str, int] = field(default_factory=dict)  # site, sex and stock
    years_across: dict[int, int] = field(default_factory=dict)
    classes_across: list[int] = field(default_factory=list)
    unit: str = ""

    def grid(self) -> Grid:
        width = len(self.header.cells)
        if self.whole is None:
            return grid_of(self.body, width)
        return long_grid(self.sheet, self.whole, self.body[0].line, width)

    def name(self, at: int) -> str:
        return self.header.cell(at)

    def sampled(self, at: int) -> list[str]:
        return [cell for row in self.body[:_SAMPLED_ROWS] if (cell := row.cell(at))]

    def is_mostly_lengths(self, at: int) -> bool:
        cells = [cell for cell in self.sampled(at) if not _is_missing(cell)]
        return 2 * sum(map(is_length, cells)) >= len(cells) > 0


class WhichLength(Question):
    def __init__(self, sheet: Sheet, names: Sequence[str]) -> None:
        super().__init__(
            f"{sheet.name} has several lengths: {', '.join(names)}. Which is the one that L∞ and "
            "the size limits are measured in?",
            f'Name it, as with --column "{names[0]}=length".',
            {name: {"roles": {name: "length"}} for name in names},
        )


def has(name: str, *kinds: str) -> bool:
    return any(WORDS[kind].intersection(words_of(name)) for kind in kinds)


def bare(cell: str) -> str:
    """`L30` and `30 cm` are 30."""
    return _AFFIXES.sub("", cell)


def is_length(cell: str) -> bool:
    cell = bare(cell)
    return is_figure(cell) or bool(RANGE.fullmatch(cell) or OPEN_ENDED.fullmatch(cell))


def _start_of(cell: str) -> float:
    return float(re.findall(_FIGURE, cell)[0].replace(",", "."))


def _ascend(cells: list[str]) -> bool:
    return all(a <= b for a, b in pairwise(map(_start_of, cells)))


def _is_missing(cell: str) -> bool:
    return not is_figure(cell) and parse_number(cell, ".") is not None


def layout_of(
    sheet: Sheet, whole: bytes | None, options: ReadOptions, are_expected: bool
) -> Layout | None:
    if is_input_file(sheet):  # whose lengths are the assessment's own affair
        return None
    rows = [row for row in sheet.rows if not is_comment(row.cells[0])]
    rows = [row for row in rows if row.line >= (options.header or 0)]
    for at, row in enumerate(rows[: 1 if options.header else _SEARCHED_ROWS]):
        if at and is_figure(rows[at - 1].cells[0]):
            break  # the figures of some other table have begun
        below = [len(each.cells) for each in rows[at + 1 : at + 6]]
        if not below or len(row.cells) < 0.7 * sorted(below)[len(below) // 2]:
            continue
        if len(row.cells) == 1 and len(words_of(row.cells[0])) > 4:
            continue  # a title
        layout = Layout(sheet, *headed(rows[: at + _SAMPLED_ROWS], at), whole)
        if not layout.body:
            continue
        titles = [*(" ".join(each.cells) for each in rows[:at]), sheet.title]
        is_named = are_expected or any(has(each, "length") for each in titles)
        _find_labels(layout, options)
        if (
            _years_across(layout, options, is_named)
            or _classes_across(layout, is_named)
            or _down(layout, options)
        ):
            layout.body += rows[at + _SAMPLED_ROWS :]
            layout.unit = _unit(layout, titles)
            return layout
    return None


def _unit(layout: Layout, titles: list[str]) -> str:
    own = [at for at in (layout.length, *layout.classes_across[:1]) if at is not None]
    said = [*map(layout.name, own), *(cell for at in own for cell in layout.sampled(at)[:1])]
    for at, name in enumerate(layout.header.cells):
        if says(name, "unit") and len(units := set(layout.sampled(at))) == 1:
            said += units
    return next(filter(None, map(unit_in, [*said, *titles, PurePath(layout.sheet.file).stem])), "")


def _find_labels(layout: Layout, options: ReadOptions) -> None:
    dated = []
    for at, name in enumerate(layout.header.cells):
        told, words = options.told(name), {*words_of(name)}
        if told == "year":
            dated.append((0, at))
        elif not told and (names_year(name) or words & LOGBOOK_WORDS["date"]):
            # A column of seasons or of times of day is no year.
            cells = layout.sampled(at)
            if 2 * sum(bool(parse_year(cell)) for cell in cells) >= len(cells) > 0:
                dated.append((1 + bool(words & LOGBOOK_WORDS["date"]), at))
            elif words & (LOGBOOK_WORDS["date"] | LOGBOOK_WORDS["year"] - {"season"}):
                dated.append((3, at))
        elif told == "zone":
            layout.labels["site"] = at
        elif told == "stock" or (not told and only_names_stock(name)):
            layout.labels.setdefault("stock", at)
        elif not told and has(name, "sex", "site"):
            layout.labels.setdefault("sex" if has(name, "sex") else "site", at)
    layout.year = min(dated)[1] if dated else None


def _length_columns(layout: Layout, options: ReadOptions) -> list[int]:
    names = dict(enumerate(layout.header.cells))
    if told := [at for at, name in names.items() if options.told(name) == "length"]:
        return told
    free = {
        at: name
        for at, name in names.items()
        if not (options.told(name) or has(name, "other") or _names_count(name))
        and role_of(name) == "ignore"
        and len(words_of(name)) < 8
    }
    plain = [at for at, name in free.items() if has(name, "length")]
    known = WORDS["class"] | WORDS["middle"] | WORDS["lower"] | WORDS["upper"] | {"bound", "de"}
    vague = [at for at, name in free.items() if has(name, "class") and {*words_of(name)} <= known]
    vague += [at for at, name in free.items() if "longitud" in words_of(name) and at not in vague]
    is_place = any({*words_of(name)} & LOGBOOK_WORDS["latitude"] for name in names.values())
    found = [at for at in plain if layout.is_mostly_lengths(at)]
    return found or [at for at in vague if layout.is_mostly_lengths(at) and not is_place]


def _names_count(name: str) -> bool:
    words = {*words_of(without_unit(name))}
    is_count = bool(words & WORDS["count"]) and words <= WORDS["count"] | WORDS["counted"]
    return is_count and not weight_in(name)


def _years_across(layout: Layout, options: ReadOptions, is_named: bool) -> bool:
    """Under each year are its counts by class, or else its fish."""
    cells = layout.header.cells
    years = {at: year for at, cell in enumerate(cells) if (year := parse_year(cell))}
    if not years or any(is_figure(cell) for at, cell in enumerate(cells) if at not in years):
        return False
    first = min(years)
    is_a_year_itself = any(
        0 <= (parse_year(cell) or 0) - years[first] <= 1 for cell in layout.sampled(first)[:1]
    )
    if is_a_year_itself or len(layout.body) < _FEWEST_CLASSES:
        return False
    named = _length_columns(layout, options)
    others = [e for at, e in enumerate(cells) if at not in years and not says(e, "total")]
    if first == 1 and is_named and not (named or cells[0]) and layout.is_mostly_lengths(0):
        counts_rows = layout.sampled(0)[:3] in (["0", "1", "2"], ["1", "2", "3"])
        if counts_rows:
            first = 0
        elif _ascend([*filter(is_length, layout.sampled(0))]):
            named = [0]
    if named:
        _take_lengths(layout, named)
    elif first or any(others) or not layout.is_mostly_lengths(min(years)):
        return False
    layout.years_across, layout.year = years, None
    return True


def _classes_across(layout: Layout, is_named: bool) -> bool:
    cells = layout.header.cells
    places = [at for at, cell in enumerate(cells) if is_length(cell)]
    if layout.year is None or len(places) < _FEWEST_CLASSES:
        return False
    starts = [_start_of(cells[at]) for at in places]
    counts_up = starts[0] <= 1 and starts[1] - starts[0] == 1  # ages, months or weeks
    says_so = any(re.match(r"(?i)l|.*[cm]m$", cells[at]) for at in places)
    if counts_up or not (is_named or says_so) or not _ascend([cells[at] for at in places]):
        return False
    layout.classes_across = places
    return True


def _down(layout: Layout, options: ReadOptions) -> bool:
    """A row for each fish, or for each class."""
    names = layout.header.cells
    if not (found := _length_columns(layout, options)):
        return False
    if options.told(names[found[0]]) != "length" and _is_by_year(layout, found[0]):
        return False
    _take_lengths(layout, found)
    layout.counts = _count_columns(layout, options)
    return True


def _is_by_year(layout: Layout, length: int) -> bool:
    """Catches, an index or a logbook, with some length beside them."""
    names = layout.header.cells
    roles = {role_of(name) for name in names}
    weighed = [name for name in names if role_of(name) == "catch" and weight_in(name)]
    of_a_fish = has(layout.name(length), "length") and not has(layout.name(length), "other")
    is_graded = any(says(name, "catch") for name in weighed) and not unit_in(layout.name(length))
    if is_graded or ("catch" in roles and roles & {"effort", "index"} and not weighed):
        return True
    if layout.year is None:
        return not (of_a_fish or any(map(_names_count, names)))
    years = layout.sampled(layout.year)
    is_yearly = all(map(parse_year, years)) and len({*map(parse_year, years)}) == len(years) > 1
    return is_yearly and bool(roles - {"ignore"} or not of_a_fish)


def _take_lengths(layout: Layout, found: list[int]) -> None:
    lower, upper, middle = (
        [at for at in found if has(layout.name(at), kind)] for kind in ("lower", "upper", "middle")
    )
    if len(lower) == len(upper) == 1 and lower != upper:
        layout.length, layout.upper = lower[0], upper[0]
    elif len(found) == 1 or len(middle) == 1:
        layout.length = (middle or found)[0]
    else:
        raise WhichLength(layout.sheet, [*map(layout.name, found)])


def _count_columns(layout: Layout, options: ReadOptions) -> list[int]:
    """One, or one for each sex. With none, each row is a fish."""
    names = dict(enumerate(layout.header.cells))
    if told := [at for at, name in names.items() if options.told(name) == "count"]:
        return told
    taken = {layout.length, layout.upper, layout.year, *layout.labels.values()}
    free = {
        at: name
        for at, name in names.items()
        if at not in taken and not options.told(name)
        if layout.is_mostly_lengths(at) or (_names_count(name) and not _is_serial(name))
    }
    free = {at: name for at, name in free.items() if not _numbers_the_rows(layout, at)}
    by_sex = [at for at, name in free.items() if has(name, "female", "male", "unsexed")]
    if len(by_sex) > 1:
        return by_sex
    named = [at for at, name in free.items() if _names_count(name)]
    if len(named) == 1:
        return named
    unknown = named or [at for at, name in free.items() if not has(name, "of_a_fish", "length")]
    if named or (unknown and _lists_lengths_in_turn(layout)):
        titles = [names[at] for at in unknown]
        answers = {f"'{title}' does": {"roles": {title: "count"}} for title in titles}
        raise Question(
            f"Which column of {layout.sheet.name} counts the fish of each length?",
            f'Name it, as with --column "{titles[0]}=count". If each row is one fish, give '
            f'--column "{titles[0]}=ignore".',
            answers | {"Each row is one fish": {"roles": dict.fromkeys(titles, "ignore")}},
        )
    return []


def _is_serial(name: str) -> bool:
    return {*words_of(name)} <= WORDS["serial"]


def _numbers_the_rows(layout: Layout, at: int) -> bool:
    """As a column headed No. does, though it may start again with each sample."""
    cells = [*filter(str.isdecimal, layout.sampled(at))]
    if len(cells) < 8 or not _is_serial(layout.name(at)):
        return False
    counts_up = sum(int(b) - int(a) == 1 for a, b in pairwise(cells)) > 0.75 * (len(cells) - 1)
    return counts_up or (len({*cells}) == len(cells) > 30 and not _lists_lengths_in_turn(layout))


def _lists_lengths_in_turn(layout: Layout) -> bool:
    """As a table of classes does, and a list of fish does not."""
    assert layout.length is not None
    lengths = dict.fromkeys(_start_of(e) for e in layout.sampled(layout.length) if is_length(e))
    rises = [a < b for a, b in pairwise(lengths)]
    places = [at for at in (layout.year, layout.length, *layout.labels.values()) if at is not None]
    rows = [tuple(map(row.cell, places)) for row in layout.body[:_SAMPLED_ROWS]]
    return len(set(rows)) == len(rows) and not 0.25 < sum(rises) / max(len(rises), 1) < 0.75
