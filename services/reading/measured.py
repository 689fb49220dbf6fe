"""Files that hold lengths, with any catches and trips that come with them."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from models.errors import InputError

from .assessments import is_assessment
from .blocks import WhichStock
from .cells import File, Sheet
from .columns import role_of
from .gather import gather_sheets
from .layouts import tables_in
from .lengths import Lengths, read_lengths
from .table import OF_LENGTHS, ReadOptions, Table
from .trips import Trips, is_of_trips, trips_in


@dataclass(frozen=True)
class Measured:
    lengths: Lengths | None = None
    catches: Table | None = None  # beside the lengths
    trips: Trips = field(default_factory=dict)
    notes: tuple[str, ...] = ()


def read_measured(
    files: Sequence[File], options: ReadOptions, are_expected: bool = True
) -> Measured:
    """Nothing, where there are no lengths."""
    if any(map(is_assessment, files)):
        return Measured()
    lengths, others = read_lengths(files, options, are_expected)
    if not lengths:
        return Measured()
    notes, trips, yearly = list(lengths.notes), Trips(), list[tuple[str, list[Sheet]]]()
    for name, sheets in others:
        own = []
        for sheet in sheets:
            if _has_catches(sheet, options):
                own.append(sheet)
            elif is_of_trips(sheet):
                trips = trips_in(sheet, options.decimal)
            elif sheet.title:
                notes.append(f"{sheet.name} has no lengths and no catches, and is not used.")
            else:
                own.append(sheet)  # it was given on purpose, so any fault in it is told
        if own:
            yearly.append((name, own))
    return Measured(lengths, _catches(yearly, options) if yearly else None, trips, tuple(notes))


def _has_catches(sheet: Sheet, options: ReadOptions) -> bool:
    if is_of_trips(sheet) and not any(role_of(cell) == "effort" for cell in sheet.rows[0].cells):
        return False
    try:
        blocks = tables_in(sheet, ReadOptions())
    except InputError:
        return True  # and it is told when it is read
    names = [name for block in blocks for name in (*block.names, sheet.title)]
    return any(role_of(name) == "catch" or options.told(name) == "catch" for name in names)


def _catches(files: list[tuple[str, list[Sheet]]], options: ReadOptions) -> Table:
    """What was said of the lengths' columns is not about these."""
    cells = {c.casefold() for _, own in files for e in own for r in e.rows[:60] for c in r.cells}
    roles = {
        n: r for n, r in options.roles.items() if n.casefold() in cells and r not in OF_LENGTHS
    }
    own = options.model_copy(update={"roles": roles, "header": None, "sheet": None})
    try:
        return gather_sheets(files, own.model_copy(update={"stock": None}))
    except WhichStock:
        return gather_sheets(files, own)
