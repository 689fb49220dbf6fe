"""Two surveys' shots, the grids, and the species. docs/reading.md lists their columns."""

import re
from collections.abc import Sequence

import numpy as np

from models.analyses.surveys.records import Biology, Grids, Shots, Surveys
from models.basics.tables import Columns, numbers_in, spelt_alike
from models.errors import InputError
from models.levers import as_text

from .cells import File
from .headings import without_unit
from .plain import read_columns

_AGE = re.compile(r"age_?(\d{1,2})")
_KNOWN_BY = {"shots": "year", "grids": "effort", "species": "max_age"}
_MOST_SPECIES = 20


def read_surveys(files: Sequence[File]) -> Surveys:
    tables: dict[str, Columns] = {}
    for file in files:
        table = {_plain(name): cells for name, cells in read_columns(file).items()}
        kinds = [kind for kind, column in _KNOWN_BY.items() if column in table]
        if len(kinds) != 1 or kinds[0] in tables:
            raise InputError(
                f"It is not clear what {file.name} holds. Give one table of shots (with a column "
                "year), one of grids (effort), and perhaps one of species (max_age)."
            )
        tables[kinds[0]] = table
    if absent := {"shots", "grids"} - set(tables):
        raise InputError(f"There is no table of {min(absent)}. Give it with the others.")
    names, grids = _grids(tables["grids"])
    shots = tables["shots"]
    years = numbers_in(shots, "shots", "year")
    where = [grid.casefold() for grid in _words(shots, "shots", "grid")]
    if len(seen := np.unique(years)) != 2 or np.ptp(seen) != 1:
        raise InputError("The shots must come from two surveys, a year apart. Check their years.")
    if strays := [(row, grid) for row, grid in enumerate(where, 1) if grid not in names]:
        raise InputError(
            "Row {} of the shots has grid '{}', which is not in the grids table. Add it.".format(
                *strays[0]
            )
        )
    ages = {int(found[1]): name for name in shots if (found := _AGE.fullmatch(name))}
    if len(ages) < 2:
        raise InputError("The shots need a column of counts for each age: age_1, age_2 and so on.")
    hours = numbers_in(shots, "shots", "hours")
    if not hours.all():
        raise InputError(f"Row {hours.argmin() + 1} of the shots has no hours. Correct it.")
    counts = np.transpose(
        [numbers_in(shots, "shots", ages[age], gaps=True) for age in sorted(ages)]
    )
    kinds_of = np.array(_words(shots, "shots", "species", "The species"))
    if len(set(kinds_of)) > _MOST_SPECIES:
        raise InputError(f"There are over {_MOST_SPECIES} species. Keep the main ones.")
    grid, biology = np.array([names[each] for each in where]), _biology(tables.get("species"))
    species = []
    for name in dict.fromkeys(kinds_of.tolist()):
        rows = kinds_of == name
        aged = ~np.isnan(counts[rows]).all(axis=0)
        own = counts[rows][:, aged] / hours[rows, None]
        if np.isnan(own).any() or aged.sum() < 2:
            raise InputError(f"Some counts of {name} are blank. Write 0 where none were caught.")
        is_second, its_ages = years[rows] == seen[1], np.array(sorted(ages))[aged]
        species.append(
            Shots(name, is_second, grid[rows], its_ages, own, biology.get(name.casefold()))
        )
    return Surveys(int(seen[1]), grids, tuple(species))


def _plain(name: str) -> str:
    return "_".join(without_unit(name).casefold().split())


def _words(table: Columns, called: str, column: str, usual: str = "") -> list[str]:
    if column not in table and usual:
        return [usual] * len(next(iter(table.values())))
    if column not in table or None in table[column]:
        raise InputError(f"The {called} table needs a '{column}' in every row. Fill it in.")
    return spelt_alike(map(as_text, table[column]))


def _grids(table: Columns) -> tuple[dict[str, int], Grids]:
    names = _words(table, "grids", "grid")
    rows, columns, effort = (numbers_in(table, "grids", n) for n in ("row", "column", "effort"))
    places = set(zip(rows, columns, strict=True))
    if min(len(set(names)), len(places)) < len(names) or (rows % 1 + columns % 1).any():
        raise InputError("Give each grid its own name, and its own whole row and column.")
    areas = tuple(_words(table, "grids", "area", "Whole fishery"))
    grids = Grids(rows.astype(int), columns.astype(int), effort, areas)
    return {name.casefold(): at for at, name in enumerate(names)}, grids


def _biology(table: Columns | None) -> dict[str, Biology]:
    if table is None:
        return {}
    columns = [numbers_in(table, "species", n) for n in ("m", "k", "max_age", "asymptotic_kg")]
    if not np.all(columns):
        raise InputError("The species table has a 0. Give every figure a value above it.")
    names = _words(table, "species", "species", "The species")
    rows = zip(names, np.transpose(columns).tolist(), strict=True)
    return {name.casefold(): Biology(m, k, int(age), weight) for name, (m, k, age, weight) in rows}
