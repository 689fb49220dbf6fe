"""An assessment by age as a fishery's tables, and back. docs/fishery-format.md has the columns."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from ...basics.arrays import Floats, Indices
from ...basics.tables import Columns, numbers_in
from ...errors import InputError
from ...populations.ages.dynamics import Dynamics, FMeasure, Move
from .assessed import Assessed, Record, check_size, recruitment_of
from .settings import MOST_FISHING_ROWS, MOST_SEASONS, Settings

_TABLES = ("ages", "fishing", "moves", "assessed", "draws")
_BY_CELL = ("weight", "fecundity", "m_before", "f_before")
_BY_FLEET = ("f", "catch_weight", "landed")
_ABOUT_CELLS = ("area", "sex", "length", "length_sd")


def is_of_an_assessment(name: str) -> bool:
    return re.sub(r"_\d+$", "", name) in _TABLES


def _numbered(name: str, place: int) -> str:
    """The first state's table, or the first season's column, has no number."""
    return f"{name}_{place + 1}" if place else name


def tables_of(assessed: Assessed, place: int) -> dict[str, dict[str, Sequence[float]]]:
    """Of the state at this place. Seasons, fleets and groups are numbered from 1."""
    dynamics, (group, age) = assessed.dynamics, np.indices(assessed.numbers.shape)
    cells = {"group": group + 1, "age": age + dynamics.first_age, "numbers": assessed.numbers}
    cells |= {name: getattr(dynamics, name) for name in _BY_CELL}
    for season, (m, entry) in enumerate(zip(dynamics.m, dynamics.entry, strict=True)):
        cells[_numbered("m", season)] = m
        cells[_numbered("entry", season)] = entry[:, None] * (age == 0)
    places = np.nonzero(dynamics.f)
    if len(places[0]) > MOST_FISHING_ROWS:
        raise InputError(
            f"its fleets fish {len(places[0]):,} ages in all its groups and seasons, and the "
            f"limit is {MOST_FISHING_ROWS:,}. Join some fleets."
        )
    fishing = dict(zip(("season", "fleet", "group"), np.add(places[:3], 1), strict=True))
    fishing["age"] = places[3] + dynamics.first_age
    fishing |= {name: getattr(dynamics, name)[places] for name in _BY_FLEET}
    tables = {"ages": cells | dict(assessed.about_cells), "fishing": fishing}
    tables["assessed"] = assessed.record._asdict()
    if dynamics.moves:
        rows = [
            (move.season + 1, move.source + 1, move.destination + 1, years, share)
            for move in dynamics.moves
            for years, share in zip(dynamics.ages, move.share, strict=True)
        ]
        names = ("season", "source", "destination", "age", "share")
        tables["moves"] = dict(zip(names, np.transpose(rows), strict=True))
    if assessed.draws is not None:
        tables["draws"] = dict(zip(("unfished", "biomass"), assessed.draws, strict=True))
    return {
        _numbered(name, place): {key: np.ravel(each).tolist() for key, each in columns.items()}
        for name, columns in tables.items()
    }


class _Table:
    def __init__(self, tables: Mapping[str, Columns], name: str, place: int) -> None:
        self.name = _numbered(name, place)
        if self.name not in tables:
            raise InputError(f'An assessment by age needs {self.name} = "FILE" under [tables].')
        self.columns = tables[self.name]

    def numbers(self, column: str, gaps: bool = False, most: float = np.inf) -> Floats:
        found = numbers_in(self.columns, self.name, column, gaps)
        if (found > most).any():
            raise InputError(f"The {self.name} table has a '{column}' over {most:g}. Correct it.")
        return found

    def places(self, column: str, first: int, count: int) -> Indices:
        found = self.numbers(column) - first
        if len(bad := np.flatnonzero((found < 0) | (found >= count) | (found % 1 != 0))):
            raise InputError(
                f"Row {bad[0] + 1} of the {self.name} table has {found[bad[0]] + first:g} under "
                f"'{column}'. Write a whole number from {first} to {first + count - 1}."
            )
        return found.astype(np.intp)


def assessed_in(tables: Mapping[str, Columns], settings: Settings, place: int) -> Assessed:
    state, by_cell = settings.states[place], _Table(tables, "ages", place)
    first_age, oldest = (int(end(by_cell.numbers("age"))) for end in (min, max))
    groups, ages = int(by_cell.numbers("group").max()), oldest - first_age + 1
    seasons = sum(_numbered("m", at) in by_cell.columns for at in range(MOST_SEASONS)) or 1
    fleets = len(settings.fleets)
    try:
        check_size(seasons, fleets, groups, ages)
    except InputError as error:
        raise InputError(f"The {by_cell.name} table: {error}") from None
    cell = (by_cell.places("group", 1, groups), by_cell.places("age", first_age, ages))
    if sorted((cell[0] * ages + cell[1]).tolist()) != list(range(groups * ages)):
        raise InputError(f"Give the {by_cell.name} table one row for each age of each group.")

    def of_cells(column: str, gaps: bool = False, most: float = np.inf) -> Floats:
        grid = np.zeros((groups, ages))
        grid[cell] = by_cell.numbers(column, gaps, most)
        return grid

    fishing, by_fleet = (
        _Table(tables, "fishing", place),
        np.zeros((3, seasons, fleets, groups, ages)),
    )
    spans = {"season": (1, seasons), "fleet": (1, fleets), "group": (1, groups)}
    fished = [fishing.places(n, *span) for n, span in (spans | {"age": (first_age, ages)}).items()]
    for values, name in zip(by_fleet, _BY_FLEET, strict=True):
        values[tuple(fished)] = fishing.numbers(name, most=1 if name == "landed" else np.inf)
    record = _record(_Table(tables, "assessed", place), settings.year)
    dynamics = Dynamics(
        first_age=first_age,
        m=np.array([of_cells(_numbered("m", at)) for at in range(seasons)]),
        f=by_fleet[0],
        catch_weight=by_fleet[1],
        landed=by_fleet[2],
        full_f=np.array(state.full_f or by_fleet[0].sum(axis=0).max(axis=(1, 2))),
        is_held=np.isin(settings.fleets, settings.bycatch_fleets),
        weight=of_cells("weight"),
        fecundity=of_cells("fecundity"),
        spawning_season=min(state.spawning_season, seasons) - 1,
        m_before=of_cells("m_before", most=1),
        f_before=of_cells("f_before", most=1),
        entry=np.array([of_cells(_numbered("entry", at), most=1)[:, 0] for at in range(seasons)]),
        recruitment=recruitment_of(state.recruitment, settings.blim or np.nanmin(record.biomass)),
        f_measure=FMeasure(settings.f_basis, *settings.f_ages),
        moves=_moves(tables, place, (seasons, groups, first_age, ages)),
        ofl_effort=state.ofl_effort,
    )
    check_dynamics(dynamics, settings.fleets)
    draws = None
    if _numbered("draws", place) in tables:
        drawn = _Table(tables, "draws", place)
        draws = np.array([drawn.numbers("unfished"), drawn.numbers("biomass")])
        if not draws.all():
            raise InputError(f"The {drawn.name} table has a stock of 0. Remove that row.")
    about = {name: of_cells(name, gaps=True) for name in _ABOUT_CELLS if name in by_cell.columns}
    numbers = of_cells("numbers")
    return Assessed(settings.year, state, dynamics, settings.fleets, numbers, record, about, draws)


def check_dynamics(dynamics: Dynamics, fleets: Sequence[str]) -> None:
    """Raises InputError for a stock that could not be projected."""
    ages, (_, youngest, oldest) = dynamics.ages, dynamics.f_measure
    if not (youngest <= oldest and youngest <= ages[-1] and ages[0] <= oldest):
        raise InputError(
            f"F is over ages {youngest}–{oldest}, and the stock has {ages[0]}–{ages[-1]}. Give "
            "ages that it has, the younger first."
        )
    faults = {
        "No age has any maturity or fecundity. Give some.": not dynamics.fecundity.any(),
        "The oldest age never dies. Give it a natural mortality above 0.": (
            not dynamics.m[..., -1].sum(axis=0).all()
        ),
        "No recruits enter. Give the first age some numbers.": not dynamics.entry.any(),
        "Nothing is caught at the ages of mean F. Give other ages.": (
            not dynamics.f[..., dynamics.f_ages].any()
        ),
    }
    for name, catches in zip(fleets, dynamics.is_fishing, strict=True):
        faults[f"{name} catches nothing. Give it an F and a weight, or remove it."] = not catches
    for fault in filter(faults.get, faults):
        raise InputError(fault)


def _record(table: _Table, last_year: int) -> Record:
    years = table.numbers("year").astype(np.intp)
    record = Record(years, *(table.numbers(name, gaps=True) for name in Record._fields[1:]))
    if (np.diff(years) != 1).any() or (record.biomass == 0).any():
        raise InputError(f"Give the {table.name} table each year in turn, and no biomass of 0.")
    if not all(record.of(name, np.array([last_year])) >= 0 for name in ("biomass", "catch", "f")):
        raise InputError(f"Give the {table.name} table a catch, biomass and f for {last_year}.")
    return record


def _moves(
    tables: Mapping[str, Columns], place: int, sizes: tuple[int, int, int, int]
) -> tuple[Move, ...]:
    if _numbered("moves", place) not in tables:
        return ()
    (seasons, groups, first_age, ages), table = sizes, _Table(tables, "moves", place)
    shares: dict[tuple[int, int, int], Floats] = {}
    for season, source, destination, age, share in zip(
        table.places("season", 1, seasons).tolist(),
        table.places("source", 1, groups).tolist(),
        table.places("destination", 1, groups).tolist(),
        table.places("age", first_age, ages),
        table.numbers("share", most=1),
        strict=True,
    ):
        shares.setdefault((season, source, destination), np.zeros(ages))[age] = share
    return tuple(Move(*route, share) for route, share in shares.items())
