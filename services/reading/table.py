"""The table between a user's files and their History, and what may have to be asked about it."""

import csv
import io
from collections.abc import Iterable, Mapping
from typing import Any, Literal

from pydantic import BaseModel, Field

from models.assessments.observations import same_name
from models.basics.section import Section
from models.division import MOST_SECTORS, MOST_ZONES
from models.errors import InputError

Role = Literal["catch", "effort", "index", "survey", "error", "power", "tac", "ignore"]
ROLES: dict[Role, str] = {
    "catch": "Catch",
    "effort": "Effort",
    "index": "Catch rate (index)",
    "survey": "Survey (index)",
    "error": "Error of an index",
    "power": "Fishing power",
    "tac": "Catch limit (TAC)",
    "ignore": "Not used",
}
# A user may also say that a column labels the rows.
Marking = (
    Role
    | Literal["year", "stock", "zone", "sector", "fleet", "month", "length", "count"]
    | Literal["landings", "discards", "price"]
)
MARKINGS: dict[Marking, str] = {
    "year": "Year",
    "stock": "Stock",
    "zone": "Zone",
    "sector": "Sector",
    "fleet": "Fleet",
    "month": "Month or week",
}
OF_LENGTHS = ("length", "count")
OF_FLEETS = ("landings", "discards", "price")
MOST_PARTS = MOST_ZONES * MOST_SECTORS
MOST_COLUMNS = 500  # room for the catch, effort and TAC of every part


class ReadOptions(Section):
    """Answers to what a file may leave open, and corrections to what was guessed."""

    decimal: Literal[".", ","] | None = None
    stock: str | None = None  # a name in a column of stocks, or a sheet's
    roles: dict[str, Marking] = {}  # by column name
    sheet: str | None = None
    header: int | None = Field(default=None, ge=1)  # the line of names, and so the table
    errors: str | None = None  # the file that holds standard errors
    index: tuple[str, ...] = ()  # columns that must be indices, if they would not be used
    divided: bool = False  # whether its zones and sectors are to be managed apart
    blank_catch: Literal["unknown", "zero"] | None = None
    guesses_tac: bool = True  # or else only a column that is said to be the TAC is one
    # Of a table of lengths.
    length_unit: Literal["mm", "cm", "in"] | None = None
    classes: Literal["middles", "lower"] | None = None  # what one figure says of its class
    site: str | None = None
    sex: str | None = None
    year: int | None = Field(default=None, ge=1800, le=2200)  # where it has none
    # Of a table of fleets by stocks.
    same: dict[str, str] = {}  # a spelling → the name that it stands for, which may be itself
    efforts: Literal["sum", "largest"] | None = None  # where a fleet's rows of one year differ
    quotas: Literal["stock", "fleet"] | None = None  # whose a row's quota is

    def told(self, name: str) -> Marking | None:
        alike = (role for each, role in self.roles.items() if same_name(each, name))
        return self.roles.get(name) or next(alike, None)

    @property
    def divides(self) -> bool:
        return self.divided or bool({"zone", "sector"} & {*self.roles.values()})

    def names_index(self, name: str) -> bool:
        return any(same_name(name, each) for each in self.index)


class Question(InputError):
    """What a file leaves truly open. Each answer is a change to the ReadOptions."""

    def __init__(self, question: str, flag: str, answers: dict[str, dict[str, Any]]) -> None:
        super().__init__(f"{question} {flag}")
        self.question, self.answers = question, answers


class CellError(InputError):
    """A fault at a row and column of a Table, both counted from 0. Column 0 holds the years."""

    def __init__(self, message: str, row: int, column: int) -> None:
        super().__init__(message)
        self.row, self.column = row, column


class Unused(str):
    """The note that names the columns which are not used."""

    @classmethod
    def of(cls, names: Iterable[str]) -> "Unused":
        return cls(f"Not used: {', '.join(names)}.")


class Column(BaseModel):
    name: str
    role: Role
    zone: str = ""
    sector: str = ""


class Table(BaseModel):
    """Text, so that a bad cell can be shown and corrected. Numbers have a decimal point."""

    columns: list[Column]  # those after the year
    rows: list[list[str]]
    name: str = ""  # a guess at the fishery's
    catch_unit: str = ""  # where the file states it apart from the column's name
    notes: list[str] = []  # every guess that was made
    origins: dict[int, dict[int, str]] = {}  # row → column → its file and line, for bad cells
    totals: dict[str, str] = {}  # column → the note, if it is made, that it counts alone
    divided: bool = False  # its columns' zones and sectors count
    season: dict[str, dict[str, float]] = {}  # as [season] has it, where the file had months
    is_patchy: bool = False  # lengths say how the stock stands, so most catches may be unknown

    @classmethod
    def from_csv(cls, content: bytes, roles: Mapping[str, Any]) -> "Table":
        """Reads back what `as_csv` wrote, with no guessing."""
        try:
            lines = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))
            (_, *names), *rows = ([cell.removeprefix("'") for cell in row] for row in lines if row)
        except (ValueError, csv.Error):
            names, rows = [], []
        if set(names) != set(roles) or any(len(row) != len(names) + 1 for row in rows):
            raise InputError(
                "it no longer has the columns that fishery.toml lists. Put them back, or remove "
                "exact = true so that Trynet reads it like any other table."
            )
        return cls(columns=[Column(name=name, role=roles[name]) for name in names], rows=rows)

    @property
    def parts(self) -> dict[str, dict[str, str]]:
        """Each column's zone and sector, as [history] states them."""
        labels = {
            c.name: c.model_dump(include={"zone", "sector"}, exclude_defaults=True)
            for c in self.columns
        }
        return {name: own for name, own in labels.items() if own and self.divided}

    def as_csv(self) -> bytes:
        text = io.StringIO()
        writer = csv.writer(text)
        writer.writerow(["year", *(_as_text(column.name) for column in self.columns)])
        writer.writerows([_as_text(cell) for cell in row] for row in self.rows)
        return text.getvalue().encode()


def _as_text(cell: str) -> str:
    """A spreadsheet would run a cell that looks like a formula. The reader drops the apostrophe."""
    is_number = cell.lstrip("+-").replace(".", "", 1).isdecimal()
    return f"'{cell}" if cell.startswith(tuple("=+-@'")) and not is_number else cell


def csv_of(rows: Iterable[Iterable[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue().encode()
