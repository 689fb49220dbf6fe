"""A logbook from its file to an index, and on to a fishery. Raw rows go no further than this."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import IO, Any

import numpy as np
from pydantic import ValidationError

from models.analyses.logbooks.cleaning import RULES
from models.analyses.logbooks.records import Rules
from models.analyses.logbooks.simulated import simulated
from models.analyses.logbooks.standardise import Standardised, standardise
from models.assessments.evidence import Progress, unwatched
from models.errors import InputError, explain
from models.fishery import Units

from .. import jobs
from ..reading import Column, File, Question, Table
from ..reading.columns import units_of
from ..reading.logbook import ROLES, Interpreter, Reading
from ..reading.long_tables import read_long_table
from ..reading.table import csv_of
from ..storage import uploads
from .drafts import Draft
from .saving import naming

_LISTS = ("terms", "areas", "grids", "latitude", "longitude", "targets")
_LONGEST_DAY = {"hours": 24, "days": 1, "nights": 1}


@dataclass
class Attempt:
    """How far a logbook got: a form can be filled from it, even after a fault."""

    name: str
    roles: dict[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    units: Units = field(default_factory=Units)
    result: Standardised | None = None
    fault: str = ""
    answers: dict[str, dict[str, Any]] = field(default_factory=dict)  # if the fault is a question


def options_from(given: Mapping[str, Any]) -> tuple[Reading, Rules]:
    """Lists may come as text, joined by commas."""
    stated = {name: value for name, value in given.items() if value not in (None, "")}
    for name in _LISTS:
        if isinstance(text := stated.get(name), str):
            stated[name] = [part.strip() for part in text.split(",") if part.strip()]
    if isinstance(text := stated.get("area_weights"), str):
        pairs = (part.rpartition(":") for part in text.split(","))
        stated["area_weights"] = {name.strip(): weight.strip() for name, _, weight in pairs}
        stated.setdefault("interaction", "year-area")
    of_reading = {name: stated.pop(name) for name in Reading.model_fields if name in stated}
    try:
        return Reading.model_validate(of_reading), Rules.model_validate(stated)
    except ValidationError as error:
        raise InputError(
            f"{explain(error)}. Write numbers plainly, and bounds as LOW,HIGH."
        ) from None


def from_file(
    path: Path, given: Mapping[str, Any], so_far: Attempt, progress: Progress = unwatched
) -> Standardised:
    reading, rules = options_from(given)
    reader = Interpreter(
        read_long_table(path, so_far.name, lambda done, doing: progress(0.6 * done, doing)), reading
    )
    so_far.roles = reader.roles
    progress(0.6, "Reading the cells")
    book = reader.logbook()
    effort = reader.column("effort")
    so_far.units = units_of(reader.column("catch"), effort or "days" * book.is_boat_day)
    used = [
        f"{ROLES[role]}: '{name}'"
        for name, role in reader.roles.items()
        if role not in ("factor", "covariate", "gear", "ignore")
    ]
    notes = [f"{'. '.join(used)}.", *dict.fromkeys(reader.notes)]
    most = _LONGEST_DAY.get(so_far.units.effort)
    if book.is_boat_day and most and not rules.most_effort:
        rules = rules.model_copy(update={"most_effort": most})
        if effort:
            notes.append(f"Effort over {most} in a boat-day is taken to be impossible.")
    del reader  # its cells are as large again as the logbook
    if rules.target_share:
        notes.append(
            "A target share drops poor days, and more of them as the stock falls, so the index "
            "may fall too little. Compare it with the index from every row."
        )
    so_far.notes = tuple(notes)
    result = standardise(book, rules, lambda done, doing: progress(0.7 + 0.3 * done, doing))
    so_far.notes += (*result.notes, *(result.power.notes if result.power else ()))
    return result


def attempt(path: Path, name: str, given: Mapping[str, Any], progress: Progress) -> Attempt:
    made = Attempt(name)
    try:
        made.result = from_file(path, given, made, progress)
    except Question as doubt:
        made.fault, made.answers = doubt.question, doubt.answers
    except InputError as error:
        made.fault = str(error)
    return made


def in_background(stream: IO[bytes], name: str, given: Mapping[str, Any]) -> jobs.Job:
    path = uploads.receive(stream)
    try:
        return jobs.submit(path.name, attempt, path, name, given, scratch=path)
    except InputError:
        path.unlink()
        raise


def job(job_id: str) -> jobs.Job:
    found = jobs.find(job_id)
    if not found or (found.state == "done" and not isinstance(found.result, Attempt)):
        raise InputError("That result is no longer on the server. Run the logbook again.")
    return found


def dropped_lines(result: Standardised, rule: str) -> bytes:
    """Line numbers alone, to be looked up in the user's own file."""
    rules = RULES if rule == "all" else [rule]
    lines = ((line, each) for each in rules for line in result.dropped[each].tolist())
    return csv_of([("line", "rule"), *lines])


def yearly_table(made: Attempt) -> Table:
    """With gear, the index is the mixed model's at each year's fishing power, which q follows."""
    result = made.result
    assert result
    columns = [
        Column(name=f"catch ({made.units.catch})", role="catch"),
        Column(name=f"effort ({made.units.effort})", role="effort"),
        Column(name="standardised index", role="index"),
    ]
    rates = [result.index]
    if power := result.power:
        columns.append(Column(name="fishing power", role="power"))
        rates = [np.exp(power.log_abundance + power.log_power), np.exp(power.log_power)]
    figures = np.transpose([result.years, result.catch, result.effort, *rates])
    figures = figures[~np.isin(result.years, result.part_years)]
    rows = [[f"{cell:.8g}" if np.isfinite(cell) else "" for cell in row] for row in figures]
    return Table(columns=columns, rows=rows)


def yearly_csv(made: Attempt) -> bytes:
    table = yearly_table(made)
    return csv_of([["year", *(column.name for column in table.columns)], *table.rows])


def save_as_fishery(made: Attempt, name: str) -> str:
    assert made.result
    years = np.setdiff1d(made.result.years, made.result.part_years).tolist()
    if gaps := [year + 1 for year, following in pairwise(years) if following > year + 1]:
        raise InputError(
            f"There is no catch that can be shown for {gaps[0]}. Download the yearly table, fill "
            "in that year from your own totals, and add it as a fishery."
        )
    caveat = (
        "Catches are the logbook's totals. If it does not hold all the catch, the stock is larger "
        "than shown."
    )
    left_out = [
        f"{year} is left out, since the logbook covers only part of it."
        for year in made.result.part_years
    ]
    fields = naming(name, made.units) | {"model.kind": "state-space"}
    return Draft(yearly_table(made), fields, caveats=(caveat, *left_out)).save()


def as_csv(columns: Mapping[str, Any]) -> bytes:
    cells = (each.astype(str) for each in columns.values())
    texts = [np.where(each == "nan", "", each) for each in cells]
    return csv_of([list(columns), *zip(*texts, strict=True)])


@cache
def example_files() -> tuple[File, ...]:
    return (File("Simulated logbook.csv", as_csv(simulated().columns)),)
