"""From files to one Table, joined by year, with a role guessed for each column."""

from collections import Counter
from collections.abc import Sequence
from pathlib import PurePath

import numpy as np

from models.assessments.observations import same_name
from models.errors import InputError
from models.history import MOST_INDICES, MOST_YEARS

from . import columns
from .assessments import assessment_in
from .cells import File, Row, Sheet
from .layouts import Block, WhichStock, block_in, too_many_rows
from .numbers import decimal_mark, parse_number, parse_year, with_point
from .table import MOST_COLUMNS, Column, Question, ReadOptions, Role, Table
from .workbook import sheets_of

_MOST_FILES = 20
_GUESSED: dict[Role, str] = {"catch": "catches", "effort": "efforts", "error": "standard errors"}


Opened = list[tuple[str, list[Sheet]]]  # each file's name and sheets


def gather(files: Sequence[File], options: ReadOptions) -> Table:
    if len(files) == 1 and (imported := assessment_in(files[0])):
        table = imported.table()
        table.name = table.name or PurePath(files[0].name).stem
        return table
    return gather_sheets(opened(files), options)


def opened(files: Sequence[File]) -> Opened:
    if len(files) > _MOST_FILES:
        raise InputError(f"There are {len(files)} files. Give at most {_MOST_FILES}.")
    if given := next((file.name for file in files if assessment_in(file)), None):
        raise InputError(
            f"{given} is a finished assessment. Give it alone, or beside your own table as the "
            "accepted assessment (--accepted)."
        )
    return [(file.name, sheets_of(file)) for file in files]


def gather_sheets(files: Opened, options: ReadOptions) -> Table:
    blocks = [block for name, sheets in files for block in _blocks(name, sheets, options.stock)]
    if options.stock and not any(block.stock for block in blocks):
        raise InputError(
            f"No column of stocks, or sheet, holds '{options.stock}'. Leave out --stock."
        )
    for block in blocks:
        _spread_fleets(block)
        if len(block.rows) > MOST_YEARS + 1:
            raise too_many_rows(block.sheet, len(block.rows))
    for block in blocks:
        _guess_roles(block, blocks, options)
    for block in blocks:
        _plain_numbers(block, options)
    table = _joined(blocks)
    table.name = next((block.stock for block in blocks if block.stock), PurePath(files[0][0]).stem)
    table.catch_unit = next((block.catch_unit for block in blocks if block.catch_unit), "")
    _prefer_standardised(table)
    take_corrections(table, options)
    _settle("catch", table, options)
    _settle("effort", table, options)
    return table


def _blocks(name: str, sheets: list[Sheet], stock: str | None) -> list[Block]:
    named = [sheet for sheet in sheets if stock and sheet.title.casefold() == stock.casefold()]
    found = [block for sheet in named or sheets if (block := block_in(sheet, stock))]
    if not found:
        raise InputError(
            f"{name} has no years that Trynet can find. Give one row for each year, and head "
            "the columns year, catch, and effort or cpue."
        )
    if named:
        found[0].stock = found[0].stock or named[0].title
    with_catch = [b.sheet.title for b in found if "catch" in map(columns.role_of, b.names)]
    if len(with_catch) > 1:
        raise WhichStock(f"The sheets of {name} hold", with_catch, stock)
    return found


def _spread_fleets(block: Block) -> None:
    """A row for each year and fleet becomes a column for each fleet."""
    years = [row.cells[0] for row in block.rows]
    if len(set(years)) == len(years):
        return
    keys = [at for at, name in enumerate(block.names, start=1) if columns.names_fleet(name)]
    labels = [" ".join(row.cells[at] for at in keys) for row in block.rows]
    fleets = list(dict.fromkeys(labels))
    if not 1 < len(fleets) <= MOST_INDICES or len(set(zip(years, labels, strict=True))) < len(
        years
    ):
        return
    data = [at for at, name in enumerate(block.names, start=1) if columns.role_of(name) != "ignore"]
    rows = dict(zip(zip(years, labels, strict=True), block.rows, strict=True))
    lines = dict(zip(years, (row.line for row in block.rows), strict=True))
    absent = Row(0, ())
    block.rows = [
        Row(line, (year, *(rows.get((year, f), absent).cell(at) for at in data for f in fleets)))
        for year, line in lines.items()
    ]
    by = " and ".join(f"'{block.names[at - 1]}'" for at in keys)
    block.notes.append(f"The rows of each {by} are read as parts of one stock.")
    block.names = [f"{block.names[at - 1]} ({fleet})" for at in data for fleet in fleets]


def _guess_roles(block: Block, blocks: list[Block], options: ReadOptions) -> None:
    """By each column's name; failing that, by its file's or its sheet's."""
    block.roles = [columns.role_of(name) for name in block.names]
    sheet = block.sheet
    hint = "error" if options.errors in (sheet.file, sheet.title) else _hint(block)
    if len(blocks) == 1 or (hint != "error" and set(block.roles) != {"ignore"}):
        return
    if hint == "ignore":
        twins = [each for each in blocks if each.names == block.names and _hint(each) == "ignore"]
        if len(twins) > 1 and not options.errors:
            names = [each.sheet.title or each.sheet.file for each in twins]
            raise Question(
                f"{' and '.join(names)} have the same columns. Which holds the standard errors?",
                "Name it with --errors.",
                {name: {"errors": name} for name in names},
            )
        hint = "index"
    for at, name in enumerate(block.names):
        if any(cell[:1].isdigit() for row in block.rows for cell in row.cells[at + 1 : at + 2]):
            block.roles[at] = hint
            if hint == "error" and columns.role_of(name) != "error":
                block.names[at] = f"se {name}"
    block.notes.append(f"The columns of {sheet.name} are read as {_GUESSED.get(hint, 'indices')}.")


def _hint(block: Block) -> Role:
    words = columns.words_of(block.sheet.title or PurePath(block.sheet.file).stem)
    return columns.role_of(
        " ".join(word.removesuffix("s") if word == "errors" else word for word in words)
    )


def _plain_numbers(block: Block, options: ReadOptions) -> None:
    mark: str = options.decimal or ""
    if not mark:
        used = [at for at, role in enumerate(block.roles, start=1) if role != "ignore"]
        cells = (row.cells[at] for row in block.rows for at in used or range(1, len(row.cells)))
        mark, note = decimal_mark(cells, block.sheet.name, block.sheet.separator)
        block.notes += filter(None, [note])
    # A number in the other style would pass for a good one in the table, so it is marked.
    other = {".": ",", ",": "."}[mark]

    def plain(cell: str) -> str:
        stray = parse_number(cell, mark) is None and parse_number(cell, other) is not None
        return f"{cell} (?)" if stray and mark == "," else with_point(cell, mark)

    block.rows = [Row(row.line, (row.cells[0], *map(plain, row.cells[1:]))) for row in block.rows]


def _joined(blocks: list[Block]) -> Table:
    """Columns of one name are one column. A year that a sheet repeats keeps both of its rows."""
    table = Table(columns=[], rows=[], notes=[note for block in blocks for note in block.notes])
    places: dict[tuple[str, int], int] = {}
    cells: dict[tuple[int, str, int], dict[int, tuple[str, str]]] = {}
    for block in blocks:
        seen, numbers = Counter[object](), []
        for name, role in zip(block.names, block.roles, strict=True):
            seen[name.casefold()] += 1
            if (key := (name.casefold(), seen[name.casefold()])) not in places:
                places[key] = len(places) + 1
                table.columns.append(Column(name=name + f" ({key[1]})" * (key[1] > 1), role=role))
            numbers.append(places[key])
        for row in block.rows:
            year, place = parse_year(row.cells[0]), block.sheet.place(row)
            seen[year] += 1
            held = cells.setdefault((year or 9999, "" if year else place, seen[year]), {})
            held.setdefault(0, (str(year or row.cells[0]), place))
            for number, cell in zip(numbers, row.cells[1:], strict=True):
                earlier, where = held.get(number, ("", ""))
                column = table.columns[number - 1]
                if cell and earlier and cell != earlier and column.role != "ignore":
                    raise InputError(
                        f"'{column.name}' for {year} is {earlier} in {where}, and {cell} in "
                        f"{place}. Keep one, or rename a column if they are different series."
                    )
                held[number] = (earlier, where) if earlier else (cell, place)
    if len(places) > MOST_COLUMNS:
        raise InputError(f"There are over {MOST_COLUMNS} columns. Keep those that you need.")
    for row_number, (_, held) in enumerate(sorted(cells.items())):
        table.rows.append([held.get(at, ("", ""))[0] for at in range(len(places) + 1)])
        table.origins[row_number] = {at: place for at, (_, place) in held.items()}
    if len(blocks) > 1:
        table.notes.append(f"{len(blocks)} tables are joined by year.")
    if split := next(
        (r.cells[0] for b in blocks for r in b.rows if _is_split_year(r.cells[0])), ""
    ):
        table.notes.append(f"'{split}' is read as {parse_year(split)}, and the others likewise.")
    return table


def _is_split_year(label: str) -> bool:
    return bool(parse_year(label)) and parse_number(label.replace(",", "."), ".") is None


def _prefer_standardised(table: Table) -> None:
    """A raw catch rate beside a standardised one is the same data twice."""
    indices = [column for column in table.columns if column.role == "index"]
    if any(columns.is_standardised(column.name) for column in indices):
        for column in indices:
            if columns.is_raw(column.name):
                column.role = "ignore"


def take_corrections(table: Table, options: ReadOptions) -> None:
    for column in table.columns:
        if column.role == "ignore" and any(same_name(column.name, name) for name in options.index):
            column.role = "index"
    for name, role in options.roles.items():
        exact = [column for column in table.columns if column.name == name]
        named = exact or [column for column in table.columns if same_name(column.name, name)]
        if not named:
            known = ", ".join(column.name for column in table.columns)
            raise InputError(f"There is no column called '{name}'. Choose from: {known}.")
        named[0].role = role


def _settle(role: Role, table: Table, options: ReadOptions) -> None:
    """Of several catches, or efforts: a total stands alone, fleets stay, and the rest is asked."""
    held = {at: column for at, column in enumerate(table.columns, start=1) if column.role == role}
    names = [column.name for column in held.values()]
    keep = [name for name in names if any(same_name(name, told) for told in options.roles)]
    if len(held) < 2:
        return
    if not keep and (total := _total(table, held)):
        keep = [total]
        table.notes.append(
            f"'{total}' is read as the whole {role}, and the other parts are not used."
        )
    catches = {columns.owner_of(column.name) for column in table.columns if column.role == "catch"}
    of_fleets = all(columns.owner_of(name) in catches - {frozenset()} for name in names)
    if not keep and not (columns.are_fleets(names) if role == "catch" else of_fleets):
        answers = {f"Use '{name}'": {"roles": {name: role}} for name in names}
        if role == "catch" and len(set(filter(None, map(columns.weight_in, names)))) < 2:
            answers["Add them together"] = {"roles": dict.fromkeys(names, role)}
        raise Question(
            (
                f"{' and '.join(map(repr, names))} each look like the {role}. Which "
                "is the whole of it?"
            ),
            f"Choose with --column NAME={role}" + ", once for each to add up." * (role == "catch"),
            answers,
        )
    for column in held.values():
        column.role = role if column.name in (keep or names) else "ignore"


def _total(table: Table, held: dict[int, Column]) -> str | None:
    """The one column that is called the total, or that is the sum of two or more others."""
    if len(named := [c.name for c in held.values() if columns.is_total(c.name)]) == 1:
        return named[0]
    values = np.nan_to_num([[parse_number(r[at], ".") or 0 for r in table.rows] for at in held])
    for column, own in zip(held.values(), values, strict=True):
        if len(held) > 2 and np.allclose(2 * own, values.sum(axis=0), rtol=0.005):
            return column.name
    return None
