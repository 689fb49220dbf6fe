"""Finding the yearly table in a sheet: years down, years across, or ASPIC's input format."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from models.errors import InputError
from models.history import MOST_INDICES, MOST_YEARS

from .cells import Row, Sheet
from .columns import names_fleet, names_stock, names_year, role_of
from .numbers import parse_number, parse_year
from .table import MOST_COLUMNS, Question, Role

_SEARCHED_ROWS = 300
_MOST_UNKNOWN_SERIES = 12
_ASPIC_COLUMNS = {"CC": ("cpue", "catch"), "CE": ("effort", "catch")}


@dataclass
class Block:
    """One sheet's table. The first cell of each row is its year, and `names` head the rest."""

    sheet: Sheet
    names: list[str]
    rows: list[Row]
    notes: list[str] = field(default_factory=list)
    stock: str = ""
    catch_unit: str = ""
    roles: list[Role] = field(default_factory=list)


def block_in(sheet: Sheet, stock: str | None) -> Block | None:
    """None if the sheet has no years in it."""
    if re.match(r"\s*(FIT|BOT|IRF|ASPIC-V\d)\b", sheet.text) and (block := _aspic(sheet)):
        return block
    rows = [row for row in sheet.rows if not row.cells[0].startswith("#")]
    for needs_name in (True, False):
        if found := _header_above_years(sheet, rows, needs_name):
            return _down(sheet, rows, *found, stock)
        if needs_name and (block := _across(sheet, rows, stock)):
            return block
    return None


def _header_above_years(sheet: Sheet, rows: list[Row], needs_name: bool) -> tuple[Row, int] | None:
    """The line of names and the column of years: by its name, or failing that by what it holds."""
    top = sheet.rows[:_SEARCHED_ROWS]
    for place, row in enumerate(rows[:_SEARCHED_ROWS]):
        above = [each for each in top if each.line < row.line][-4:][::-1]
        for column, cell in enumerate(row.cells[:MOST_COLUMNS]):
            if not parse_year(cell):
                continue
            for header in map(_uncommented, above):
                is_named = len(header.cells) > 1 and names_year(header.cell(column))
                if is_named and not parse_year(header.cell(column + 1)):
                    return header, column
            years = [parse_year(each.cell(column)) for each in rows[place : place + 4]]
            if not needs_name and len(years) == 4 and _are_years(years):
                named = place > 0 and len(rows[place - 1].cells) >= len(row.cells) - 1 > 0
                return rows[place - 1] if named else Row(row.line - 1, ()), column
    return None


def _uncommented(row: Row) -> Row:
    first = row.cells[0].lstrip("# ")
    return Row(row.line, (first, *row.cells[1:]) if first or not row.cells[0] else row.cells[1:])


def _are_years(years: list[int | None]) -> bool:
    known = [year for year in years if year]
    return len(set(known)) == len(years) >= 3 and max(known) - min(known) < 2 * len(known)


def _down(sheet: Sheet, rows: list[Row], header: Row, year: int, stock: str | None) -> Block:
    body = [row for row in rows if row.line > header.line and row.cells != header.cells]
    names, notes = list(header.cells), []
    if sheet.separator == " " and names:
        spaced = re.split(r"\s{2,}", sheet.text.split("\n")[header.line - 1].strip("# \t"))
        names = spaced if len(spaced) == len(body[-1].cells) < len(names) else names
    if not names_year(header.cell(year)):
        notes.append(f"Column {year + 1} of {sheet.name} is read as the year.")
    names = names or [""] * max(len(row.cells) for row in body)
    above = [row for row in rows if row.line < header.line][-1:]
    if above and len(set(filter(None, names))) < sum(map(bool, names)):
        names = _under(above[0].cells, names) if sum(map(bool, above[0].cells)) > 1 else names
    kept: list[Row] = []
    fleets = [at for at, name in enumerate(names) if names_fleet(name) or names_stock(name)]
    for row in body:
        if parse_year(row.cell(year)):
            kept.append(row)
        elif not _is_remark(row, year):
            if kept and not row.cell(year) and any(map(row.cell, fleets)):  # written once a group
                row = Row(
                    row.line, (*row.cells[:year], kept[-1].cell(year), *row.cells[year + 1 :])
                )
            kept.append(row)
        elif not kept and len(row.cells) > 1:  # units, or a second line of names
            names = _under(names, [cell.strip("-=: ") for cell in row.cells])
        elif len(notes) < 8:
            said = " ".join(filter(None, row.cells))[:120]
            notes.append(f"{sheet.place(row)} is not a year, and was left out: “{said}”")
    for at, name in enumerate(names):
        if at != year and name == names[year] and kept and parse_year(kept[0].cell(at)):
            raise InputError(
                f"{sheet.name} has a second column of years, in column {at + 1}. Put its blocks "
                "under one another, or give each a sheet of its own."
            )
    # A workbook's cells cannot slip sideways, so there a column needs no name.
    if sheet.title:
        names += [""] * (max((len(row.cells) for row in kept), default=0) - len(names))
    if len(names) > MOST_COLUMNS:
        raise InputError(f"{sheet.name} has over {MOST_COLUMNS} columns. Keep those that you need.")
    kept, chosen = _one_stock(sheet, names, kept, stock)
    if len(kept) > MOST_INDICES * MOST_YEARS:  # more than a row for each fleet could explain
        raise too_many_rows(sheet, len(kept))
    for row in kept:
        _check_width(sheet, row, len(names))
    empty = {at for at, name in enumerate(names) if not (name or any(r.cell(at) for r in kept))}
    others = [at for at in range(len(names)) if at != year and at not in empty]
    return Block(
        sheet,
        [names[at] or f"column {at + 1}" for at in others],
        [Row(row.line, (row.cell(year), *map(row.cell, others))) for row in kept],
        notes,
        chosen,
    )


def _under(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    """Two lines of names as one. A merged heading runs on over the blanks beside it."""
    names, heading = [], ""
    for top, bottom in zip_longest(upper, lower, fillvalue=""):
        heading = top or (heading if bottom and not names_year(heading) else "")
        names.append(f"{heading} {bottom}".strip())
    return names


def too_many_rows(sheet: Sheet, count: int) -> InputError:
    return InputError(
        f"{sheet.name} has {count:,} rows of years. Give one row a year, for between 1 and "
        f"{MOST_YEARS} years."
    )


def _is_remark(row: Row, year: int) -> bool:
    """A total, or words alone. A line of figures with a bad year is an error instead."""
    if any(re.match(r"(grand )?total|sum\b|mean|average", cell.casefold()) for cell in row.cells):
        return True
    figures = (cell for cell in row.cells if cell[:1].isdigit())
    has_figure = any(parse_number(cell, mark) is not None for cell in figures for mark in ".,")
    return not has_figure and not row.cell(year)[:1].isdigit()


def _check_width(sheet: Sheet, row: Row, width: int) -> None:
    count = f"{sheet.place(row)} has {len(row.cells)} cells under {width} names."
    if sheet.separator == " " and len(row.cells) != width:
        raise InputError(f"{count} Write NA for a gap, and give each column a one-word name.")
    if len(row.cells) > width:
        raise InputError(f"{count} Name every column, and quote a number that holds a comma.")


def _one_stock(
    sheet: Sheet, names: list[str], rows: list[Row], stock: str | None
) -> tuple[list[Row], str]:
    """The rows of the stock that was asked for, and its name. A blank continues the one above."""
    found = {}
    for column in (at for at, name in enumerate(names) if names_stock(name)):
        labels, label = [], ""
        for row in rows:
            labels.append(label := row.cell(column) or label)
        distinct = [label for label in dict.fromkeys(labels) if label]
        wordy = any(parse_number(label, ".") is None for label in distinct)
        if wordy or len(distinct) <= len(rows) / 3:  # otherwise it is the stock's size
            found[column] = (labels, distinct)
    for labels, distinct in found.values():
        if chosen := next((x for x in distinct if stock and x.casefold() == stock.casefold()), ""):
            return [row for row, label in zip(rows, labels, strict=True) if label == chosen], chosen
    labels, distinct = max(found.values(), key=lambda each: len(each[1]), default=([], []))
    if len(distinct) > 1 or (distinct and stock and stock.casefold() != sheet.title.casefold()):
        owners = {row.line: label for row, label in zip(rows, labels, strict=True)}
        raise WhichStock(f"{sheet.name} holds", distinct, stock, owners)
    return rows, "".join(distinct)


class WhichStock(Question):
    def __init__(
        self, where: str, stocks: list[str], asked: str | None, owners: dict[int, str] | None = None
    ) -> None:
        """`owners` gives the stock of each line, where they share a sheet."""
        more = f" and {len(stocks) - 12:,} more" * (len(stocks) > 12)
        count = f"no stock called '{asked}'" if asked else f"{len(stocks):,} stocks"
        flag = f"Choose with --stock, from: {', '.join(stocks[:12])}{more}."
        super().__init__(f"{where} {count}.", flag, {name: {"stock": name} for name in stocks})
        self.owners = owners or {}


def _across(sheet: Sheet, rows: list[Row], stock: str | None) -> Block | None:
    for place, header in enumerate(rows[:_SEARCHED_ROWS]):
        columns = [at for at, cell in enumerate(header.cells) if parse_year(cell)]
        years = [parse_year(header.cells[at]) for at in columns]
        is_named = any(map(names_year, header.cells[:3])) and len(years) >= 3
        if not (_are_years(years) or is_named) or not columns[0]:
            continue
        first, labels = columns[0], list(header.cells[: columns[0]])
        series = [row for row in rows[place + 1 :] if sum(map(bool, row.cells[first:])) > 1]
        series, chosen = _one_stock(sheet, labels, series, stock)
        named = [
            (" ".join(filter(None, (x for x in row.cells[:first] if x != chosen))), row)
            for row in series
        ]
        notes = [f"The years run across in {sheet.name}."]
        if sum(role_of(name) == "ignore" for name, _ in named) > _MOST_UNKNOWN_SERIES:
            named = [(name, row) for name, row in named if role_of(name) != "ignore"]
            notes.append(f"Its {len(series) - len(named)} other series were left out.")
        for _, row in named:
            _check_width(sheet, row, len(header.cells) if sheet.separator else len(row.cells))
        # A mistyped year between the others stays, so that it is pointed out.
        turned = [
            Row(header.line, (header.cells[at], *(row.cell(at) for _, row in named)))
            for at in range(first, columns[-1] + 1)
        ]
        stated = {row.cells[0].casefold(): row.cells[1] for row in rows if len(row.cells) == 2}
        names = [name or f"row {row.line}" for name, row in named]
        return Block(
            sheet, names, turned, notes, chosen or stated.get("name", ""), stated.get("units", "")
        )
    return None


def _aspic(sheet: Sheet) -> Block | None:
    """Each series is a title, a two-letter code and its years. A negative value is missing."""
    lines = [line.split("#")[0].strip() for line in sheet.text.split("\n")]
    series = [at for at, line in enumerate(lines) if re.fullmatch(r"C[CE]|[IB][012]", line) and at]
    names, rows = list[str](), dict[str, dict[int, str]]()
    for start in series:
        kinds = _ASPIC_COLUMNS.get(lines[start], ("survey",))
        for line in lines[start + 1 :]:
            year, *values = line.replace(",", " ").split() or [""]
            if not parse_year(year):
                break
            for at, value in enumerate(values[: len(kinds)], start=len(names)):
                text = "" if value.startswith("-") else value.upper().replace("D", "E")
                rows.setdefault(year, {})[at] = text
        names += [
            f"{kind} {series.index(start) + 1}" if len(series) > 1 else kind for kind in kinds
        ]
    if not rows:
        return None
    table = [Row(0, (y, *(row.get(at, "") for at in range(len(names))))) for y, row in rows.items()]
    note = f"{sheet.name} is read as an ASPIC file: its data are used, and its settings are not."
    return Block(Sheet(sheet.file, (), ","), names, table, [note])
