"""Writing in the record: the limit that was agreed, any advice from elsewhere, and the reason."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from models.basics.figures import in_full
from models.decisions import LONGEST_REASON, Kind, Levels
from models.errors import InputError
from models.evaluation.advice import advise
from models.evaluation.record import HEADINGS, Column, rows_of, text_in
from models.operating_model import OperatingModel
from models.presets import status_quo_beside
from models.projection.side_by_side import advice_year
from models.scenario import Scenario

from ..storage import store
from ..storage.fields import FieldError, Settings, with_numbers
from . import deciding

_TRIES = 8  # each of which another editor's save may overtake
_MOST_TIMES = 1000  # the highest catch on record, past which a limit is a slip


class Cell(NamedTuple):
    year: int
    column: Column
    kind: Kind
    text: str | float  # blank to clear it
    was: str | None = None  # what the editor saw there, if it must still be so

    @property
    def name(self) -> str:
        return f"{self.year}:{self.column}:{self.kind}"


class CellError(InputError):
    def __init__(self, cell: Cell, fault: str) -> None:
        super().__init__(f"{cell.year}, {HEADINGS[cell.column]}: {fault}")
        self.cell, self.fault = cell, fault


class NeedsReason(CellError):
    """The limit departs from the adopted rule's."""


def write(fishery_id: str, cells: Sequence[Cell], scenario: Scenario) -> str:
    """Gives the id of the fishery that now has them. All are saved, or none.

    The `scenario` is the one that is advised on. Its advice and its forecast are kept with a limit
    for the advice year. Only these cells change, so what others have saved meanwhile is kept.
    """
    for _ in range(_TRIES - 1):
        try:
            return _written(fishery_id, cells, scenario)
        except store.Overtaken:
            continue
    return _written(fishery_id, cells, scenario)


def _written(fishery_id: str, cells: Sequence[Cell], scenario: Scenario) -> str:
    model, settings, begun_at = deciding.opened(fishery_id)
    year = advice_year(model, scenario)
    for cell in cells:
        _check_place(model, cell, year)
        _put(settings, model, cell)
    if changed := [cell for cell in cells if cell.year == year and cell.column != "advised"]:
        _settle(settings, model, scenario, changed)
    return deciding.save(fishery_id, settings, begun_at)


def _check_place(model: OperatingModel, cell: Cell, last: int) -> None:
    status = model.assessment.status(1)
    first = int(status.past.years[0]) if status.past else status.year
    if not first <= cell.year <= last:
        raise CellError(cell, f"the record runs from {first} to {last}. Reload the page.")
    (row,) = rows_of(model, range(cell.year, cell.year + 1))
    now = text_in(row, cell.column)
    if cell.was is not None and now not in (cell.was, cell.text):
        raise CellError(
            cell,
            f"somebody else has just changed it to '{now or 'a blank'}', so nothing was saved. "
            "Reload the page to see theirs, and change it again if yours should stand.",
        )


def _put(settings: Settings, model: OperatingModel, cell: Cell) -> None:
    if cell.column == "reason":
        reason = "".join(filter(str.isprintable, " ".join(str(cell.text).split())))
        if len(reason) > LONGEST_REASON:
            raise CellError(cell, f"it has {len(reason)} characters. Use at most {LONGEST_REASON}.")
        deciding.enter(settings, cell.year, reason=reason)
        return
    amount = amount_in(model, cell)
    levels = {} if amount is None else {cell.kind: amount}
    deciding.enter(settings, cell.year, **{cell.column: levels})
    if cell.column == "advised":  # which is then no longer the rule's
        deciding.enter(settings, cell.year, working=None)


def amount_in(model: OperatingModel, cell: Cell) -> float | None:
    if not isinstance(cell.text, str):
        return cell.text
    text, unit = cell.text.strip(), getattr(model.fishery.units, cell.kind)
    if not text:
        return None
    if "%" in text and "%" not in unit:
        raise CellError(cell, f"'{text[:30]}' is a percentage. Write the amount, in {unit}.")
    try:
        amount = with_numbers({"cell": text.removesuffix(unit)}, "cell")["cell"]
    except FieldError as error:
        raise CellError(cell, str(error)) from None
    if amount is None:
        raise CellError(cell, f"'{text[:30]}' is not a number. Write one, or leave it blank.")
    status = model.assessment.status(1)
    highest = np.nanmax([status.catch, *(status.past.catch if status.past else ())])
    most = model.highest_cap if cell.kind == "effort" else _MOST_TIMES * highest
    if amount > most:
        raise CellError(cell, f"{text[:30]} is far more than was ever fished. Give it in {unit}.")
    return float(amount)


def _settle(
    settings: Settings, model: OperatingModel, scenario: Scenario, changed: Sequence[Cell]
) -> None:
    """Keeps the advice beside a new limit for the advice year, with the forecast under it."""
    fishery, year, kind = model.fishery, changed[0].year, changed[0].kind
    advice = advise(model, scenario) if scenario.rule != "fixed" else None
    entry = deciding.entry(settings, year)
    if advice and fishery.adopted and kind in entry.agreed and not entry.reason:
        advised = entry.advised if all(e.column == "reason" for e in changed) else advice.limits
        agreed, given = entry.agreed[kind], advised.get(kind, advice.limit)
        if in_full(agreed) != in_full(given):
            unit = getattr(fishery.units, kind)
            fault = f"{in_full(agreed)} {unit} departs from the rule's {in_full(given)}. Say why."
            raise NeedsReason(Cell(year, "reason", kind, ""), fault)
    if all(cell.column == "reason" for cell in changed) and entry.forecast:
        return
    tac: Levels = {"catch": fishery.tacs[year]} if year in fishery.tacs else {}
    by_rule = advice.limits if advice and fishery.adopted else {}
    if advice:
        deciding.enter_advice(settings, model, scenario, advice)
    else:  # whatever else is being tried has not been agreed
        lag = {"data_lag_years": scenario.data_lag_years}
        scenario = status_quo_beside(model, scenario).model_copy(update=lag)
    deciding.enter_forecast(settings, model, scenario, year, {**by_rule, **tac, **entry.agreed})
