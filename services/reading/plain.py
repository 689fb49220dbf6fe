"""A table that is not by year, such as an assessment's draws: names, and then rows."""

from collections.abc import Mapping, Sequence

from models.errors import InputError

from .cells import File, Row, Sheet
from .columns import month_in
from .headings import headed, is_comment, names_at, without_remarks
from .numbers import cell_value, decimal_mark, is_figure
from .workbook import sheets_of

Cells = tuple[float | str | None, ...]
_NO_TABLE = "holds no table. Give a line of names, and rows under it."


def check_shape(sheet: Sheet, header: Row, body: Sequence[Row]) -> None:
    names = [name for name in header.cells if name]
    if not body:
        raise InputError(f"{sheet.name} {_NO_TABLE}")
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(
            f"{sheet.place(header)} has '{twice[0]}' twice. Give each column its own name."
        )
    for row in body:
        extra = len(row.cells) - len(header.cells)
        if extra > 0 or (extra and sheet.separator == " "):
            raise InputError(
                f"{sheet.place(row)} has {len(row.cells)} cells under {len(header.cells)} names. "
                "Give every column a name, and every row a cell for each."
            )


def _has_table(sheet: Sheet) -> bool:
    """A workbook may open with a sheet of notes."""
    at = names_at(sheet.rows)
    return at is not None and any(any(map(is_figure, row.cells)) for row in sheet.rows[at + 1 :])


def first_table(file: File, opening: Sequence[Sheet] = ()) -> tuple[Sheet, Row, list[Row]]:
    """Its sheet, its line of names, and its rows, whose shape is not yet checked.

    With an `opening`, the rest of the file is not read.
    """
    sheets = [sheet for sheet in opening or sheets_of(file) if sheet.rows]
    sheet = next(filter(_has_table, sheets), sheets[0] if sheets else None)
    rows = [row for row in sheet.rows if not is_comment(row.cells[0])] if sheet else []
    at = names_at(rows)
    if at is None:  # its names may be figures, such as ages
        at = next((n for n, row in enumerate(rows) if sum(map(bool, row.cells)) > 1), None)
    if not sheet or at is None:
        raise InputError(f"{file.name} {_NO_TABLE}")
    header, body = headed(rows, at)
    return sheet, header, without_remarks(body)


def columns_of(
    sheet: Sheet, header: Row, body: Sequence[Row], decimal: str | None = None
) -> dict[str, Cells]:
    check_shape(sheet, header, body)
    every_cell = (cell for row in body for cell in row.cells)
    mark = decimal or decimal_mark(every_cell, sheet.name, sheet.separator)[0]
    return {
        name: tuple(cell_value(row.cell(at), mark) for row in body)
        for at, name in enumerate(header.cells)
    }


def read_columns(file: File, decimal: str | None = None) -> dict[str, Cells]:
    """Cells by column name: a number, None where it is missing, or else its text."""
    return columns_of(*first_table(file), decimal)


def names_by_role(file: File, roles: Mapping[str, str], hint: str = "") -> dict[str, str]:
    """Those of the columns that have a role, which no two may share."""
    names: dict[str, str] = {}
    for name, role in roles.items():
        if role and names.setdefault(role, name) != name:
            both = f"'{names[role]}' and '{name}' could both be the {role}"
            raise InputError(f"In {file.name}, {both}. Keep one.{hint}")
    return names


def months_numbered(table: dict[str, Cells]) -> dict[str, Cells]:
    """Where its `month` is a name, in any language that is known."""

    def numbered(cell: float | str | None) -> float | str | None:
        is_name = isinstance(cell, str) and cell.rstrip(".").isalpha()
        return (float(month_in(str(cell))) or cell) if is_name else cell

    return table | {name: tuple(map(numbered, table[name])) for name in table.keys() & {"month"}}
