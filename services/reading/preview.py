"""A sheet as it is, with what the reader made of each row and column."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from models.errors import InputError

from .assessments import assessment_in, assessments_in
from .blocks import Block, TooManyRows
from .cells import File, Row, Sheet
from .columns import labelled_by, only_names_stock, role_of
from .gather import MOST_FILES, check_rows
from .layouts import tables_in
from .lengths.grids import LongFile
from .parts import one_stock
from .table import ReadOptions, Table
from .workbook import opening_of, sheets_of

MOST_ROWS, MOST_COLUMNS = 120, 40
_MOST_SHEETS = 6


@dataclass
class Preview:
    sheet: Sheet
    rows: tuple[Row, ...]  # its first
    header: int = 0
    columns: dict[int, tuple[str, str]] = field(default_factory=dict)  # place → name and marking
    used_lines: set[int] = field(default_factory=set)


def previews(files: Sequence[File], options: ReadOptions, table: Table | None) -> list[Preview]:
    """`table` is their reading, if it got so far."""
    if len(files) > MOST_FILES or any(isinstance(file, LongFile) for file in files):
        return []
    try:
        if assessments_in(files, options.stock) or any(map(assessment_in, files)):
            return []
        sheets = [sheet for file in files for sheet in _sheets(file, options) if sheet.rows]
    except InputError:
        return []
    return [_preview(sheet, options, table) for sheet in sheets[:_MOST_SHEETS]]


def _sheets(file: File, options: ReadOptions) -> Sequence[Sheet]:
    try:
        check_rows(file, options)
    except TooManyRows:
        return opening_of(file)
    return sheets_of(file)


def _preview(sheet: Sheet, options: ReadOptions, table: Table | None) -> Preview:
    shown = Preview(sheet, sheet.rows[:MOST_ROWS])
    chosen = (options.sheet or "").casefold()
    if chosen and sheet.title and sheet.title.casefold() != chosen:
        return shown
    with suppress(InputError):
        for block in tables_in(sheet, options):
            if block.header and shown.header in (0, block.header):
                header = next((row for row in sheet.rows if row.line == block.header), Row(0, ()))
                year, *others = block.places
                shown.header, shown.columns[year] = block.header, (header.cell(year), "year")
                for place, name in zip(others, block.names, strict=True):
                    shown.columns[place] = (name, _marking(name, block, options, table))
            with suppress(InputError):
                one_stock(block, options)
            if not (options.stock and block.caption) or block.caption in (options.stock or ""):
                shown.used_lines |= {row.line for row in block.rows}
    return shown


def _marking(name: str, block: Block, options: ReadOptions, table: Table | None) -> str:
    if told := options.told(name):
        return told
    if only_names_stock(name):
        return "stock"
    repeats = len({row.cells[0] for row in block.rows}) < len(block.rows)
    if kind := labelled_by(name) * repeats:
        return kind
    if table is None:
        return role_of(name)
    known_as = (name, f"se {name}", f"catch {name}", f"effort {name}")
    own = [c.role for c in table.columns if c.name in known_as or c.name.startswith(f"{name} (")]
    return next((role for role in own if role != "ignore"), "ignore")
