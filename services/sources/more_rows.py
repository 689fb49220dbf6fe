"""Laying a file of some years over a saved fishery's table."""

from contextlib import suppress

from models.assessments.observations import same_name
from models.basics.figures import rounded
from models.errors import InputError
from models.fishery import Units
from models.levers import as_text

from ..reading import Table
from ..reading.columns import in_unit_of, units_of, weight_in
from ..reading.table import Column

_WEIGHED = ("catch", "tac")


def with_later_years(saved: Table, given: Table, units: Units | None = None) -> Table:
    """Only a file that has every saved year replaces the table. `units` are the fishery's."""
    if {row[0] for row in given.rows} >= {row[0] for row in saved.rows}:
        return given
    columns, places = _matched(saved.columns, given.columns)
    notes, scales = ["Your file is laid over the saved years, and the rest are kept."], []
    for new, place in zip(given.columns, places, strict=True):
        old = columns[place]
        scales.append(_scale(new, old, given.catch_unit, units or Units()))
        if place >= len(saved.columns) and new.role != "ignore":
            notes.append(f"'{new.name}' is a new column, with nothing in the saved years.")
        elif not same_name(new.name, old.name):
            notes.append(f"'{new.name}' is taken to carry on '{old.name}'.")
        if scales[-1] != 1:
            notes.append(f"'{new.name}' is multiplied by {scales[-1]:g}, to be in the saved unit.")
    rows = [[*row, *[""] * (len(columns) + 1 - len(row))] for row in saved.rows]
    not_yet_given = {row[0]: row for row in rows}
    for year, *cells in given.rows:
        # A year that is given twice gets two rows, so that the usual check points at it.
        if not (row := not_yet_given.pop(year, [])):
            row = [year, *[""] * len(columns)]
            rows.append(row)
        for place, cell, scale in zip(places, cells, scales, strict=True):
            if cell or columns[place].role != "tac":  # a TAC is often saved before its catch
                row[place + 1] = _times(cell, scale)
    changes = {"columns": columns, "rows": sorted(rows, key=lambda row: row[0])}
    return saved.model_copy(update=changes | {"notes": [*notes, *given.notes]})


def _matched(saved: list[Column], given: list[Column]) -> tuple[list[Column], list[int]]:
    """The columns of both, and each given one's place among them.

    One is known by its name or, where it alone is left of its kind, by that.
    """
    places = {
        at: place
        for at, new in enumerate(given)
        for place, old in enumerate(saved)
        if same_name(new.name, old.name)
    }
    unnamed = [at for at in range(len(given)) if at not in places]
    free = [place for place in range(len(saved)) if place not in places.values()]
    columns = list(saved)
    for at in unnamed:
        kind = _kind(given[at])
        rivals = [other for other in unnamed if _kind(given[other]) == kind]
        alike = [place for place in free if _kind(saved[place]) == kind]
        if len(rivals) == len(alike) == 1 and given[at].role != "ignore":
            places[at] = alike[0]
        elif alike and given[at].role != "ignore":
            names = ", ".join(f"'{saved[place].name}'" for place in alike)
            raise InputError(
                f"'{given[at].name}' could carry on any of {names}. Give your file's columns the "
                "saved table's headings."
            )
        else:
            places[at] = len(columns)
            columns.append(given[at])
    return columns, [places[at] for at in range(len(given))]


def _kind(column: Column) -> tuple[str, str, str]:
    role = "index" if column.role == "survey" else column.role
    return role, column.zone.casefold(), column.sector.casefold()


def _scale(new: Column, old: Column, stated_weight: str, units: Units) -> float:
    """From the new column's unit to the old one's."""
    scale: float | None = 1
    if old.role in _WEIGHED:
        theirs = weight_in(new.name) or weight_in(stated_weight)
        ours = weight_in(old.name) or weight_in(units.catch)
        scale = 1 if new is old else in_unit_of(theirs, ours)
    elif old.role == "effort":
        theirs, ours = (units_of("", name).effort for name in (new.name, old.name))
        ours = units_of("", units.effort).effort if ours == Units().effort else ours
        scale = 1 if theirs == ours or Units().effort in (theirs, ours) else None
    if scale is None:
        raise InputError(
            f"'{new.name}' is in {theirs}, and the saved years are in {ours}. Give it in {ours}."
        )
    return scale


def _times(cell: str, scale: float) -> str:
    with suppress(ValueError):  # a bad cell is shown as it is, to be corrected
        return cell if scale == 1 else as_text(rounded(float(cell) * scale, 12))
    return cell
