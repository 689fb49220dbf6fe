"""This season's weeks, as cells that are pasted from a spreadsheet."""

import re
from dataclasses import dataclass
from itertools import zip_longest
from statistics import median

from models.errors import InputError
from models.fishery import Units

from .cells import File, Row, separator_in, text_sheet
from .columns import role_of, units_of
from .headings import headed, is_comment, names_at, without_remarks
from .numbers import WhichMark, decimal_mark, is_figure, parse_number, with_point
from .periods import holds, scale_between
from .plain import names_by_role
from .table import Unused

_BOXES = ("catch", "effort")
_NAME = "the pasted table"
_NEAR = 10  # a figure within this factor of the others is of their size
Texts = dict[str, list[str]]  # cells, by `week`, `catch` and `effort`


@dataclass(frozen=True)
class Pasted:
    cells: list[tuple[int, int, str]]  # week and box, both from 0, and a plain number
    notes: list[str]


def pasted_weeks(
    text: str, place: tuple[int, int], most_weeks: int, units: Units, decimal: str | None = None
) -> Pasted:
    """`place` is the week and the box that it was pasted into. A bad cell is kept as it stands."""
    file, notes = File(_NAME, text.encode(errors="replace")), list[str]()
    rows = [row for row in text_sheet(file, _separator(text)).rows if not is_comment(row.cells[0])]
    names, body = _named_rows(_turned(rows) if _runs_across(rows) else rows)
    if not body:
        raise InputError("The pasted table has no weeks. Copy each week's catch and effort.")
    columns = [*map(list, zip_longest(*(row.cells for row in body), fillvalue=""))]
    named = names_by_role(file, {name: holds(name) for name in names})
    scales = dict.fromkeys(_BOXES, 1.0)
    if named.keys() & _BOXES:
        named = {role: name for role, name in named.items() if role in ("week", *_BOXES)}
        texts = {role: [row.cell(names.index(n)) for row in body] for role, n in named.items()}
        stated = units_of(named.get("catch", ""), named.get("effort", ""))
        scales = {role: scale_between(role, stated, units) for role in _BOXES}
        if scales["catch"] != 1:
            notes.append(f"The catch is converted from {stated.catch} to {units.catch}.")
        if unused := [name for name in names if name and name not in named.values()]:
            notes.append(Unused.of(unused))
    else:
        texts = _by_position(columns, place[1])
    weeks = _weeks(texts.pop("week", []), len(body), place[0], most_weeks)
    mark = decimal or _mark(texts, notes)

    def plain(cell: str, role: str) -> str:
        value = parse_number(cell, mark)
        if value is None:  # one in the other style would pass for a good number in its box
            return f"{cell} (?)" if is_figure(cell) else cell
        return with_point(f"{value * scales[role]:.12g}", ".")

    cells = [
        (week, _BOXES.index(role), plain(cell, role))
        for role, own in texts.items()
        for week, cell in zip(weeks, own, strict=True)
    ]
    return Pasted(cells, notes)


def _separator(text: str) -> str:
    """A comma or a space may be within a number, where one column is pasted alone."""
    if found := next((mark for mark in "\t;" if mark in text), ""):
        return found
    lines = [line.split(" ") for line in map(str.strip, text.splitlines()) if line]
    figures = [line for line in lines if line[0][0].isdecimal()]
    if any("," in " ".join(line) for line in lines if line not in figures):  # as its names are
        return separator_in(text)
    is_even = len({len(line) for line in figures}) == 1 and len(figures[0]) > 1
    if not is_even and all(is_figure(" ".join(line)) for line in figures):
        return "\t"
    are_spaced = all(is_figure(cell.replace("\xa0", " ")) for line in figures for cell in line)
    return " " if are_spaced else separator_in(text)


def _runs_across(rows: list[Row]) -> bool:
    """A row for each figure, and a column for each week."""
    if any(role_of(row.cell(0)) in _BOXES and is_figure(row.cell(1)) for row in rows):
        return True
    are_wide = all(len(row.cells) > 3 and all(map(is_figure, row.cells)) for row in rows)
    return are_wide and (len(rows) < 3 or _counts(list(rows[0].cells)))


def _turned(rows: list[Row]) -> list[Row]:
    columns = zip_longest(*(row.cells for row in rows if len(row.cells) > 1), fillvalue="")
    return [Row(line, cells) for line, cells in enumerate(columns, start=1) if any(cells)]


def _named_rows(rows: list[Row]) -> tuple[list[str], list[Row]]:
    first = next((n for n, row in enumerate(rows) if any(map(is_figure, row.cells))), len(rows))
    at = names_at(rows)
    if at is None or at >= first:
        is_one_column = all(len(row.cells) == 1 for row in rows)
        if not (first and is_one_column):
            return [], without_remarks(rows[first:])
        at = first - 1
    header, body = headed(rows, at)
    return list(header.cells), without_remarks(body)


def _week_numbers(cells: list[str]) -> list[int]:
    """From `3` or `Week 3`. There are none unless every cell has one."""
    found = [re.fullmatch(r"\D*(\d\d?)([.,]0*)?", cell) for cell in cells]
    return [int(each[1]) for each in found if each] if all(found) else []


def _counts(cells: list[str]) -> bool:
    numbers = sorted(_week_numbers(cells))
    return bool(numbers) and numbers == list(range(numbers[0], numbers[0] + len(numbers)))


def _by_position(columns: list[list[str]], box: int) -> Texts:
    """With no names: perhaps the week, and then the catch and the effort, or one of them."""
    texts: Texts = {}
    if len(columns) > 1:
        are_numbered = _counts(columns[0]) and (len(columns) > 2 or len(columns[0]) > 2)
        if are_numbered or (any(columns[0]) and not any(map(is_figure, columns[0]))):
            texts["week"], *columns = columns
    columns = [column for column in columns if any(map(is_figure, column))]
    if len(columns) not in (1, 2):
        raise InputError(
            "It is not clear which of the pasted columns are the catch and the effort. Copy only "
            "those two, or copy their names too."
        )
    return texts | dict(zip(_BOXES if len(columns) == 2 else [_BOXES[box]], columns, strict=True))


def _weeks(labels: list[str], count: int, start: int, most: int) -> list[int]:
    """By their own numbers if those are the season's, and otherwise from where they are pasted."""
    numbers = _week_numbers(labels)
    if len(set(numbers)) < len(numbers):
        raise InputError("The pasted table lists a week twice. Give one row for each week.")
    if numbers and min(numbers) >= 1 and max(numbers) <= most:
        return [number - 1 for number in numbers]
    is_unbroken = numbers and max(numbers) - min(numbers) < most  # and not over the new year
    steps = [number - min(numbers) for number in numbers] if is_unbroken else range(count)
    if start + max(steps) >= most:
        raise InputError(
            f"The pasted table runs past week {most}, which is the season's last. Paste fewer "
            "weeks, or start at an earlier one."
        )
    return [start + step for step in steps]


def _mark(texts: Texts, notes: list[str]) -> str:
    """Where `1,400` could be read both ways, it is of the size of its column's other weeks."""
    try:
        mark, note = decimal_mark((cell for own in texts.values() for cell in own), _NAME, "\t")
    except WhichMark as doubt:
        column = next(own for own in texts.values() if doubt.cell in own)
        others = [int(cell) for cell in column if cell.isdecimal() and int(cell)]
        sizes = {mark: parse_number(doubt.cell, mark) or 0 for mark in ".,"}
        fitting = [m for m, x in sizes.items() if others and 1 / _NEAR < x / median(others) < _NEAR]
        if not fitting:
            raise
        mark = fitting[0]
        note = f"'{doubt.cell}' is read as {sizes[mark]:g}, to suit the other weeks."
    notes += filter(None, [note])
    return mark
