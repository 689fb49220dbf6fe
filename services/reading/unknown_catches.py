"""A catch that is not known. Its cell says `unknown`, and is estimated whenever it is read."""

from models.unknown_catches import UNKNOWN

from .numbers import parse_year
from .table import CellError, Table

FILLINGS = {"unknown": UNKNOWN, "zero": "0"}  # by the answer to `blank_catch`


class BlankCatch(CellError):
    """Some years have no catch, or no row. It may be nil, or it may be unknown."""

    def __init__(self, message: str, row: int, column: int, years: tuple[int, ...]) -> None:
        super().__init__(message, row, column)
        self.years = years


def catch_columns(table: Table) -> list[int]:
    return [at for at, column in enumerate(table.columns, start=1) if column.role == "catch"]


def fill(table: Table, years: tuple[int, ...], answer: str) -> None:
    rows = {row[0]: row for row in table.rows}
    for year in map(str, years):
        if year not in rows:
            rows[year] = [year, *[""] * len(table.columns)]
            table.rows.append(rows[year])
        for at in catch_columns(table):
            rows[year][at] = FILLINGS[answer]
    if answer == "zero":
        table.notes.append(f"The catch is taken as 0 in {', '.join(map(str, years))}.")


def patched(table: Table, lengths_to: int, answer: str = "unknown") -> Table:
    """With every year from its first catch on, to the last year of lengths at least."""
    table, columns = table.model_copy(deep=True, update={"is_patchy": True}), catch_columns(table)
    caught = {parse_year(row[0]) or 0 for row in table.rows if any(row[at] for at in columns)} - {0}
    if caught:
        gaps = tuple(year for year in range(min(caught), max(caught)) if year not in caught)
        if gaps:
            fill(table, gaps, answer)
        fill(table, tuple(range(max(caught) + 1, lengths_to + 1)), "unknown")
    return table
