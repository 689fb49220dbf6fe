"""The lines above and below a table's rows: titles, names, units, totals and footnotes."""

import re
from collections.abc import Sequence
from itertools import zip_longest

from .cells import Row
from .columns import names_year, says, weight_in, words_of
from .numbers import is_figure, parse_number

_COMMENT = re.compile(r"#(?!N/A$|[A-Z/0]+[!?]$)|```")  # and not a spreadsheet's error
_OPENING_ROWS = 60


def is_comment(first_cell: str) -> bool:
    return bool(_COMMENT.match(first_cell))


def under(upper: Sequence[str], lower: Sequence[str]) -> list[str]:
    """Two lines of names as one. A merged heading runs on over the blanks beside it."""
    titles, heading = [], ""
    for top, bottom in zip_longest(upper, lower, fillvalue=""):
        heading = top or (heading if bottom and not names_year(heading) else "")
        titles.append(f"{heading} {bottom}".strip())
    return titles


def _filled(row: Row) -> int:
    return sum(map(bool, row.cells))


def _is_words(row: Row) -> bool:
    """No figure and no date, though a unit may have digits, as `'000 t` does."""
    dated = (re.search(r"\d\d[-/. ]", cell) and not weight_in(cell) for cell in row.cells)
    return not (any(map(is_figure, row.cells)) or any(dated))


def names_at(rows: Sequence[Row]) -> int | None:
    """Which row holds the names: the first wide one, unless it only heads groups of the next."""
    widest = max(map(_filled, rows[:_OPENING_ROWS]), default=0)
    for at, row in enumerate(rows[:_OPENING_ROWS]):
        words = sum(parse_number(cell, ".") is None for cell in row.cells)
        if _filled(row) >= max(2, 0.7 * widest) and 2 * words > _filled(row):
            below = rows[at + 1 : at + 2]
            heads_groups = any(
                _is_words(each) and _filled(each) > _filled(row) and not _is_units(each, [])
                for each in below
            )
            return at + heads_groups
    return None


def headed(rows: Sequence[Row], at: int) -> tuple[Row, list[Row]]:
    """The names in this row, with any units from under them, and the rows that follow.

    Names that repeat are told apart by the headings above them.
    """
    header = rows[at]
    body = [row for row in rows[at + 1 :] if row.cells != header.cells]
    names = list(header.cells)
    if at and len(set(filter(None, names))) < _filled(header) and _filled(rows[at - 1]) > 1:
        names = under(rows[at - 1].cells, names)
    while len(body) > 1 and _is_units(body[0], body[1:_OPENING_ROWS]):
        units = body.pop(0)
        names = [_with_unit(name, units.cell(n)) for n, name in enumerate(names)]
    return header._replace(cells=tuple(names)), body


def _unit_in(cell: str) -> str:
    unit = cell.strip("()[]-=:_ ")
    return unit if parse_number(unit, ".") is None else ""


def _is_units(row: Row, later: Sequence[Row]) -> bool:
    """Dashes alone, or words where the later rows have figures."""
    stated = [at for at, cell in enumerate(row.cells) if _unit_in(cell)]
    over_figures = any(is_figure(each.cell(at)) for at in stated for each in later)
    return _is_words(row) and (over_figures or not stated)


def _with_unit(name: str, cell: str) -> str:
    unit = _unit_in(cell)
    return name if {*words_of(unit)} <= {*words_of(name)} else f"{name} ({unit})".strip()


def without_unit(name: str) -> str:
    return re.sub(r"\s*[(\[].*[)\]]", "", name) or name


def without_remarks(body: list[Row]) -> list[Row]:
    """Less any total or footnote under the table."""
    end = len(body)
    while end > 1 and _is_remark(body[end - 1], body[0]):
        end -= 1
    return body[:end]


def _is_remark(row: Row, first: Row) -> bool:
    label = next(filter(None, row.cells))
    is_total = says(label, "total", "summary") and len(words_of(label)) < 3
    # A last zone may be called `All areas`, but it has a year like any other row.
    is_unlike = _filled(row) < _filled(first) or re.search(
        r"\d", first.cell(row.cells.index(label))
    )
    return bool(is_total and is_unlike) or (len(row.cells) == 1 and " " in label)
