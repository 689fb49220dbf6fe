"""Files that hold many stocks, as a table for each."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

from models.errors import InputError

from .blocks import WhichStock
from .cells import File, Row, Sheet
from .gather import gather_sheets, opened
from .history import with_blanks_filled
from .layouts import tables_in
from .parts import one_stock
from .table import ReadOptions, Table

MOST_STOCKS = 2000


def tables_by_stock(files: Sequence[File], options: ReadOptions) -> dict[str, Table | str]:
    """A stock that cannot be read has the reason in place of its table."""
    whole = opened(files)
    try:
        alone = gather_sheets(whole, options)
    except WhichStock as question:
        names = [name for name, answer in question.answers.items() if "stock" in answer]
    else:
        return {alone.name: with_blanks_filled(alone, options)}
    if len(names) > MOST_STOCKS:
        raise InputError(f"There are {len(names):,} stocks. Give at most {MOST_STOCKS:,} at once.")
    cutters = [(file, [_cutter(sheet, options) for sheet in sheets]) for file, sheets in whole]
    tables: dict[str, Table | str] = {}
    for name in names:
        own = [(file, [cut(name) for cut in cuts]) for file, cuts in cutters]
        try:
            table = gather_sheets(own, options.model_copy(update={"stock": name}))
            tables[name] = with_blanks_filled(table, options)
        except InputError as error:
            tables[name] = str(error)
    return tables


def _cutter(sheet: Sheet, options: ReadOptions) -> Callable[[str], Sheet]:
    """What leaves out the other stocks' rows, so that a long table is not read once a stock."""
    owners: dict[int, str] = {}
    with suppress(InputError):  # it is said again for each stock that it touches
        try:
            for block in tables_in(sheet, options)[:1]:
                one_stock(block, options)
        except WhichStock as question:
            owners = question.owners
    rows = defaultdict[str, list[Row]](list)
    for row in sheet.rows:
        rows[owners.get(row.line, "").casefold()].append(row)

    def cut(name: str) -> Sheet:
        own = rows.get(name.casefold())
        return replace(sheet, rows=tuple(sorted(rows[""] + own))) if own else sheet

    return cut
