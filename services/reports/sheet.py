"""The advice sheet's two pages, as blocks that the PDF and the Word version both set.

Each page is drafted from its fullest to its barest, and the first draft that fits is used.
"""

from collections.abc import Iterator
from typing import NamedTuple

from models.evaluation.advice_sheet import AdviceSheet, Grid, Pairs, Workings

from .paper import Beside, Block, Cell, Charts, Table, Text

_BLUE, _RED = "#e8f1fa", "#fdeae2"
_ON_THE_PAGE = "on Trynet's Advice page"
_FLEET_COLUMNS = 10


class _Room(NamedTuple):
    years: int  # of the record
    options: int  # that the catch by fleet is given for
    letters: int = 2000  # in any one text


def first_pages(sheet: AdviceSheet) -> list[list[Block]]:
    fewer = [*range(sheet.typed, 0, -2), 0]
    drafts = [(2, height, sheet.typed) for height in (50, 44, 38, 32)]
    drafts += [(4, 30, typed) for typed in fewer]
    return [[*_first_page(sheet, *draft)] for draft in drafts]


def second_pages(sheet: AdviceSheet) -> list[list[Block]]:
    rooms = [_Room(years, _FLEET_COLUMNS) for years in (15, 12, 10, 8, 6, 5, 4, 3)]
    rooms += [_Room(years, 0) for years in (10, 6, 3)]
    rooms += [_Room(3, 0, letters) for letters in (500, 250)]
    return [[*_second_page(sheet, room)] for room in rooms]


def _first_page(sheet: AdviceSheet, across: int, height: int, typed: int) -> Iterator[Block]:
    yield Text("title", sheet.title)
    yield Text("body", sheet.standing)
    if sheet.warning:
        yield Text("box", sheet.warning, "Not reliable: do not base a decision on this. ", _RED)
    yield Text("box", "", sheet.advice, _RED if sheet.is_exceptional else _BLUE)
    yield Text("heading", "The stock and its fishing")
    yield Text("body", sheet.stock)
    if sheet.plots:
        yield Charts(sheet.plots, across if len(sheet.plots) == 4 else len(sheet.plots), height)
    yield Text("heading", "What is assumed")
    yield Text("body", sheet.calendar)
    names, values = zip(*sheet.assumptions, strict=True)
    widths = [max(len(name) / 2, len(value), 14) for name, value in sheet.assumptions]
    yield Table([*map(Cell, names)], [[*map(Cell, values)]], widths, figures=False)
    yield Text("heading", f"Catch options for {sheet.year}")
    left_out = sheet.typed - typed
    rows = sheet.options.rows[: len(sheet.options.rows) - left_out]
    yield _figures(sheet.options.headings, rows, 3.4, marked=0 if sheet.workings else None)
    more = (
        f" The last {left_out} of the typed options do not fit, and are left to Trynet."
        if left_out
        else ""
    )
    yield Text("note", sheet.options.key + more)


def _second_page(sheet: AdviceSheet, room: _Room) -> Iterator[Block]:
    if sheet.by_fleet:
        yield Text("heading", "Catch by fleet")
        yield from _by_fleet(sheet.by_fleet, room.options)
    if sheet.workings:
        yield from _workings(sheet.workings, room.letters)
    yield Text("heading", "The basis")
    yield _in_words(sheet.basis, room.letters)
    yield Text("heading", "The record")
    yield from _record(sheet.record, room)


def _figures(
    headings: list[str], rows: list[list[str]], first_width: float, marked: int | None = None
) -> Table:
    body = [[Cell(text, is_bold=at == marked) for text in row] for at, row in enumerate(rows)]
    whole = [row for row in rows if len(row) == len(headings)]
    widths = [first_width]
    for at, heading in enumerate(headings[1:], start=1):  # a billion eggs need more room than a %
        letters = [*(len(row[at]) for row in whole), *(0.8 * len(e) for e in heading.split())]
        widths.append(max(*letters, 6) / 6)
    return Table([Cell.of_lines(each) for each in headings], body, widths)


def _shortened(text: str, letters: int) -> str:
    if len(text) <= letters:
        return text
    return f"{text[:letters].rsplit(' ', 1)[0]}… (The rest is in Trynet.)"


def _in_words(pairs: Pairs, letters: int) -> Table:
    rows = [[Cell(name, is_bold=True), Cell(_shortened(text, letters))] for name, text in pairs]
    return Table([], rows, [1, 4.6], figures=False)


def _by_fleet(fleets: Grid, options: int) -> Iterator[Block]:
    if not options:
        yield Text("body", f"There is no room for it here. It is {_ON_THE_PAGE}.")
        return
    rows = [row[: options + 1] for row in fleets.rows]
    yield _figures(fleets.headings[: options + 1], rows, 2.2, marked=len(rows) - 1)
    more = f" The other options' are {_ON_THE_PAGE}." if len(fleets.headings) > options + 1 else ""
    yield Text("note", fleets.key + more)


def _workings(rule: Workings, letters: int) -> Iterator[Block]:
    yield Text("heading", "How the advice is worked out")
    steps = [[*map(Cell, step)] for step in rule.steps]
    steps[-1] = [Cell(text, is_bold=True) for text in rule.steps[-1]]
    widths = [26.0, max(len(figure) for _, figure in rule.steps) + 1]
    height = min(max(4 * len(steps) - 2, 34), 54)  # about as tall as the steps
    yield Beside(Table([], steps, widths), Charts([rule.plot], 1, height))
    if rule.index:
        years, *lines = map(list, zip(rule.index.headings, *rule.index.rows, strict=True))
        yield Text("body", rule.index.key, "The index that it read. ")
        yield _figures(years, lines, 2)
    yield Text("heading", "Are the new data what was expected?")
    yield _in_words(rule.checks, letters)


def _record(record: Grid, room: _Room) -> Iterator[Block]:
    rows = [[Cell(_shortened(text, room.letters)) for text in row] for row in record.rows]
    has_reasons = record.ends_in_words
    widths = [
        max(map(len, column)) + 2.0 for column in zip(record.headings, *record.rows, strict=True)
    ]
    if has_reasons:
        widths[-1] = min(widths[-1], 45)
    headings, share = [*map(Cell, record.headings)], min(sum(widths) / 70, 1)
    if rows:
        yield Table(headings, rows[-room.years :], widths, ends_in_words=has_reasons, share=share)
    more = f" Earlier years are {_ON_THE_PAGE}." if len(rows) > room.years else ""
    if record.key or more:
        yield Text("note", (record.key + more).strip())
