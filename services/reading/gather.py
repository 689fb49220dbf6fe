"""From files to one Table: the stages in order, and the join by year."""

from collections import Counter
from collections.abc import Sequence
from pathlib import PurePath

from models.assessments.observations import same_name
from models.errors import InputError

from . import parts
from .assessments import assessment_in, assessments_in
from .blocks import MOST_ROWS, Block, TooManyRows, WhichStock
from .cells import File, Opened, Row, Sheet
from .checks import check
from .columns import names, only_names_stock, role_of
from .divisions import divide
from .layouts import tables_in
from .lengths import is_of_lengths, without_lengths
from .lengths.grids import LongFile
from .numbers import decimal_mark, parse_number, parse_year, with_point
from .roles import give_roles
from .seasons import dates_as_months
from .table import MOST_COLUMNS, ROLES, Column, ReadOptions, Table
from .workbook import opening_of, sheets_of

MOST_FILES = 20


def gather(files: Sequence[File], options: ReadOptions) -> Table:
    if len(files) <= MOST_FILES and (found := assessments_in(files, options.stock)):
        table = next(iter(found.values())).table()
        table.name = table.name or PurePath(files[0].name).stem
        return table
    _check_tables(files)
    for file in files:
        check_rows(file, options)
    sheets, notes = without_lengths(files, options)
    table = gather_sheets(sheets, options)
    table.notes += notes
    return table


def opened(files: Sequence[File]) -> Opened:
    _check_tables(files)
    return [(file.name, sheets_of(file)) for file in files]


def _check_tables(files: Sequence[File]) -> None:
    if len(files) > MOST_FILES:
        raise InputError(f"There are {len(files)} files. Give at most {MOST_FILES}.")
    if given := next((file.name for file in files if assessment_in(file)), None):
        raise InputError(
            f"{given} is a finished assessment. Give it alone, or beside your own table as the "
            "accepted assessment (--accepted)."
        )


def check_rows(file: File, options: ReadOptions) -> None:
    """Refuses a table as soon as it passes the limit on rows, without reading the rest."""
    if isinstance(file, LongFile):
        return
    sheets = [sheet for sheet in opening_of(file) if not is_of_lengths(sheet, options)]
    if len(sheets) < len(opening_of(file)) or not sheets:
        return  # what lies beside lengths need not be by year
    try:
        blocks, _ = blocks_of(file.name, sheets, options)
    except TooManyRows:
        raise
    except InputError:
        return  # the rest of the file may put it right
    for block in blocks:
        may_be_many = options.stock or any(
            names("stock", name) or only_names_stock(name) or options.told(name) == "stock"
            for name in block.names
        )
        if len(block.rows) > MOST_ROWS and not may_be_many:
            raise TooManyRows(block.sheet, len(block.rows))


def gather_sheets(files: Opened, options: ReadOptions) -> Table:
    blocks, notes = list[Block](), list[str]()
    for name, sheets in files:
        found, left_out = blocks_of(name, sheets, options)
        blocks, notes = blocks + found, notes + left_out
    earlier = [cell for block in blocks for cell in (*block.names, *_header_of(block))]
    for block in blocks:
        parts.one_stock(block, options)
        if len(block.rows) > MOST_ROWS:
            raise TooManyRows(block.sheet, len(block.rows))
        dates_as_months(block)
        parts.months_as_rows(block)
        parts.series_as_columns(block, options)
    if options.stock and not any(block.stock for block in blocks):
        raise InputError(f"No row, column or sheet is called '{options.stock}'. Leave out --stock.")
    give_roles(blocks, options)
    for block in blocks:
        parts.take_unit(block)
        _plain_numbers(block, options)
        parts.row_a_year(block, options)
    table = _joined(blocks)
    table.notes += notes
    table.name = next((b.stock for b in blocks if b.stock), PurePath(files[0][0]).stem)
    table.catch_unit = next((block.catch_unit for block in blocks if block.catch_unit), "")
    take_corrections(table, options, earlier)
    check(table, options)
    table.season = next((block.season for block in blocks if block.season), {})
    if options.divides:
        divide(table)
    return table


def _header_of(block: Block) -> tuple[str, ...]:
    return next((row.cells for row in block.sheet.rows if row.line == block.header), ())


def blocks_of(
    name: str, sheets: list[Sheet], options: ReadOptions
) -> tuple[list[Block], list[str]]:
    """A file's tables by year, and notes on what else it holds."""
    stock, wanted = (options.stock or "").casefold(), (options.sheet or "").casefold()
    named = [s for s in sheets if s.title and s.title.casefold() in (stock, wanted)]
    tables = [(sheet, tables_in(sheet, options)) for sheet in named or sheets]
    unused = [sheet for sheet, own in tables if sheet.rows and not own]
    notes = [f"{sheet.name} has no table by year, and is not used." for sheet in unused]
    notes += [note for _, own in tables for block in own if not block.rows for note in block.notes]
    if not any(own for _, own in tables):
        raise InputError(
            f"{name} has no years that Trynet can find. Give one row for each year, and head "
            "the columns year, catch, and effort or cpue."
        )
    found = [block for _, own in tables for block in own if block.rows]
    if chosen := [block for block in found if block.caption and _label(block).casefold() == stock]:
        found = chosen
    if found and (chosen or (named and named[0].title.casefold() == stock)):
        found[0].stock = _label(found[0])
    with_catch = [block for block in found if "catch" in map(role_of, block.names)]
    if len(labels := list(dict.fromkeys(map(_label, with_catch)))) > 1:
        raise WhichStock(f"The tables of {name} hold", labels, options.stock)
    return found, notes


def _label(block: Block) -> str:
    return ", ".join(filter(None, [block.sheet.title, block.caption]))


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
    table = Table(columns=[], rows=[])
    table.notes = [note for block in blocks for note in block.notes]
    places: dict[tuple[str, int], int] = {}
    cells: dict[tuple[int, str, int], dict[int, tuple[str, str]]] = {}
    for block in blocks:
        seen, numbers = Counter[object](), []
        whose = block.parts or [("", "")] * len(block.names)
        for name, role, (zone, sector) in zip(block.names, block.roles, whose, strict=True):
            seen[name.casefold()] += 1
            if (key := (name.casefold(), seen[name.casefold()])) not in places:
                places[key] = len(places) + 1
                title = name + f" ({key[1]})" * (key[1] > 1)
                table.columns.append(Column(name=title, role=role, zone=zone, sector=sector))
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
    labels = (row.cells[0] for block in blocks for row in block.rows)
    if split := next(filter(_is_split_year, labels), ""):
        table.notes.append(f"'{split}' is read as {parse_year(split)}, and the others likewise.")
    return table


def _is_split_year(label: str) -> bool:
    bare = label.strip("[]*XYF ").replace(",", ".").replace(".", "", 1)
    return bool(parse_year(label)) and not bare.isdecimal()


def take_corrections(table: Table, options: ReadOptions, earlier: Sequence[str] = ()) -> None:
    """`earlier` are the names that its columns had in their own files."""
    for column in table.columns:
        if column.role == "ignore" and options.names_index(column.name):
            column.role = "index"
    for name, role in options.roles.items():
        exact = [column for column in table.columns if column.name == name]
        named = exact or [column for column in table.columns if same_name(column.name, name)]
        if named and role in ROLES:
            named[0].role = role
        elif not (named or any(same_name(each, name) for each in earlier)):
            known = ", ".join(column.name for column in table.columns)
            raise InputError(f"There is no column called '{name}'. Choose from: {known}.")
