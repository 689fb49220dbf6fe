"""One table of a sheet, before it is joined to any other."""

from dataclasses import dataclass, field

from models.errors import InputError
from models.history import MOST_INDICES, MOST_YEARS

from .cells import Row, Sheet
from .numbers import is_figure
from .table import Question, Role

MOST_ROWS = MOST_INDICES * MOST_YEARS  # of one stock: more than fleets or months could explain


@dataclass
class Block:
    """The first cell of each row is its year, and `names` head the rest."""

    sheet: Sheet
    names: list[str]
    rows: list[Row]
    notes: list[str] = field(default_factory=list)
    stock: str = ""
    catch_unit: str = ""
    roles: list[Role] = field(default_factory=list)  # already, where its format states them
    caption: str = ""  # what tells it from the sheet's other tables
    header: int = 0  # the line of its names, if its years run down
    places: list[int] = field(default_factory=list)  # in the sheet: the year's, then each name's
    parts: list[tuple[str, str]] = field(default_factory=list)  # each name's zone and sector
    season: dict[str, dict[str, float]] = field(default_factory=dict)

    def cells(self, at: int) -> list[str]:
        """Under the name at this place."""
        return [row.cell(at + 1) for row in self.rows]

    def has_figures(self, at: int) -> bool:
        filled = list(filter(None, self.cells(at)))
        words = sum(cell[0].isalpha() and len(cell) > 3 for cell in filled)
        return any(map(is_figure, filled)) and 2 * words < len(filled)

    def keep(self, places: list[int]) -> None:
        self.names = [self.names[at] for at in places]
        self.rows = [
            Row(r.line, (r.cells[0], *(r.cell(at + 1) for at in places))) for r in self.rows
        ]


class WhichStock(Question):
    def __init__(
        self, where: str, stocks: list[str], asked: str | None, owners: dict[int, str] | None = None
    ) -> None:
        """`owners` gives the stock of each line, where they share a sheet."""
        more = f" and {len(stocks) - 12:,} more" * (len(stocks) > 12)
        count = f"no stock called '{asked}'" if asked else f"{len(stocks):,} stocks"
        flag = f'Choose one, as with --stock "{stocks[0]}", from: {", ".join(stocks[:12])}{more}.'
        super().__init__(f"{where} {count}.", flag, {name: {"stock": name} for name in stocks})
        self.owners = owners or {}


class TooManyRows(InputError):
    def __init__(self, sheet: Sheet, count: int) -> None:
        said = f"over {MOST_ROWS:,}" if count > MOST_ROWS else f"{count:,}"  # the rest go unread
        super().__init__(
            f"{sheet.name} has {said} rows of years. Give one row a year, for between 1 and "
            f"{MOST_YEARS} years."
        )
