"""From a Table to a History."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from models.basics.arrays import Flags, Floats, over
from models.errors import InputError, NoCatch, YearError
from models.fishery import Units
from models.history import MOST_INDICES, History, Part, check_years, years_listed
from models.unknown_catches import estimated

from .cells import File, tidy
from .columns import WORDS, owner_of, units_named, units_of, weight_in, words_of
from .gather import gather
from .numbers import missing_codes, parse_number, parse_year, says_unknown
from .table import ROLES, CellError, Question, ReadOptions, Role, Table, Unused
from .tacs import Tac, last_of, tacs_in
from .unknown_catches import BlankCatch, fill, patched
from .workbook import UNWORKED

_MOST_UNKNOWN = 1 / 3  # of the years
_OF_INDICES = WORDS["index"] | WORDS["survey"]


@dataclass(frozen=True)
class Reading:
    history: History
    units: Units
    notes: tuple[str, ...]  # every guess that was made
    table: Table
    last_tac: Tac | None = None  # it may be for a year that has no catch yet


def read_history(
    files: Sequence[File], options: ReadOptions | None = None, lengths_to: int | None = None
) -> Reading:
    """Beside lengths, whose last year is `lengths_to`, the catches may be patchy."""
    options = options or ReadOptions()
    return history_of(gather(files, options), [file.name for file in files], options, lengths_to)


def history_of(
    table: Table, files: Sequence[str], options: ReadOptions, lengths_to: int | None = None
) -> Reading:
    if lengths_to:
        table = patched(table, lengths_to, options.blank_catch or "unknown")
    try:
        return interpret(with_blanks_filled(table, options))
    except CellError as error:
        place = table.origins.get(error.row, {}).get(error.column, files[0])
        said = f"{place}: {error}"
        if isinstance(error, BlankCatch):
            said += " Or give --blank-catch unknown, or --blank-catch zero."
        raise InputError(said) from None
    except InputError as error:
        error.args = (f"{', '.join(files)}: {error}",)
        raise


def with_blanks_filled(table: Table, options: ReadOptions) -> Table:
    """As the user has said. Any other fault is left for `interpret` to name."""
    while options.blank_catch:
        try:
            interpret(table)
        except BlankCatch as blank:
            fill(table, blank.years, options.blank_catch)
            continue
        except InputError:
            pass
        break
    return table


def interpret(table: Table) -> Reading:
    return _Interpreter(table).reading()


class _Interpreter:
    def __init__(self, table: Table) -> None:
        self.table, self.notes = table, list(table.notes)
        self.names = {at: column.name for at, column in enumerate(table.columns, start=1)}
        if not self._all("catch"):
            found = list(self.names.values())
            raise Question(
                f"No column is the catch (found: {', '.join(found) or 'none'}). Say which it is.",
                f'Name it, as with --column "{"".join(found[-1:]) or "NAME"}=catch".'
                + " Its months will then be added up."
                * (found[-1:] == ["value"] and "month" in found),
                {name: {"roles": {name: "catch"}} for name in found},
            )
        used = [at for at in self.names if at not in self._all("ignore")]
        filled = [
            at for at, row in enumerate(table.rows) if any(row[c].strip() for c in (0, *used))
        ]
        order = sorted(filled, key=self._year)
        self.tacs = tacs_in(table, {at: self._year(at) for at in order}, self.notes)
        fitted = [at for at in used if at not in self._all("tac")]
        with_data = [
            n for n, at in enumerate(order) if any(table.rows[at][c].strip() for c in fitted)
        ]
        if not with_data:
            raise InputError("There are no years with figures under the names. Add them.")
        self.rows = order[with_data[0] : with_data[-1] + 1]
        later = [at for at in order[with_data[-1] + 1 :] if self._year(at) not in self.tacs]
        if with_data[0] or later:
            self.notes.append("Years with no figures, before and after the rest, are left out.")
        self.years = np.array([self._year(at) for at in self.rows])

    def reading(self) -> Reading:
        try:
            history = self._history()
        except YearError as error:
            # The last row of that year, so that a repeat is blamed and not the original.
            row = self.rows[np.flatnonzero(self.years == error.year)[-1]]
            column = next(iter(self._all("catch") if error.column == "catch" else []), 0)
            if isinstance(error, NoCatch):
                raise BlankCatch(str(error), row, column, error.lacking) from None
            raise CellError(str(error), row, column) from None
        if unused := [self.names[at] for at in self._all("ignore")]:
            self.notes.append(Unused.of(unused))
        units = units_in(self.table)
        if not history.has_effort:
            units = units_named(units.catch, f"% of {history.years[history.catch > 0][-1]} effort")
        last_tac = last_of(self.tacs, int(history.years[-1]), self.notes)
        return Reading(history, units, tuple(dict.fromkeys(self.notes)), self.table, last_tac)

    def _history(self) -> History:
        check_years(self.years[:-1] if len(self.years) > 2 else self.years)
        check_years(self.years[-2:])
        catch = self._catch()
        indices = {self.names[at]: self._index(at) for at in self._all("index", "survey")}
        parts = self._parts()
        effort = self._effort_of(parts, indices)
        fished = len(catch)
        if fished > 1 and np.isnan(catch[-1]) and any(each[-1] > 0 for each in indices.values()):
            fished -= 1
            self.notes.append(f"{self.years[-1]} has an index but no catch yet. The index is used.")
        power = [self._with_gaps(at)[:fished] for at in self._all("power")]
        if len(power) > 1:
            raise InputError("Two columns are the fishing power. Keep one.")
        return History(
            years=self.years[:fished],
            catch=catch[:fished],
            effort=None if effort is None else effort[:fished],
            indices=indices,
            errors=self._errors(indices),
            surveys=tuple(self.names[at] for at in self._all("survey")),
            fishing_power=next(iter(power), None),
            parts=tuple(part.first(fished) for part in parts),
            tac=self._tac_series(fished),
            estimated=tuple(self.years[self._is_estimated].tolist()),
        )

    def _tac_series(self, fished: int) -> Floats | None:
        """It runs on to the year after the last catch."""
        years = range(self.years[0], self.years[0] + fished + 1)
        return np.array([self.tacs.get(year, np.nan) for year in years]) if self.tacs else None

    def _all(self, *roles: Role) -> list[int]:
        return [at for at, each in enumerate(self.table.columns, start=1) if each.role in roles]

    def _year(self, row: int) -> int:
        text = tidy(self.table.rows[row][0])
        if (year := parse_year(text)) is None:
            fault = f"'{text[:40]}' is not a year." if text else "The year is missing."
            raise CellError(f"{fault} Write it as 1998 or 1998/99, or remove the row.", row, 0)
        return year

    def _numbers(self, column: int, may_lack: bool = False) -> Floats:
        """None may be negative. Where some `may_lack`, codes such as −1 and −999 are missing."""
        values, name = [], self.names[column]
        for row, year in zip(self.rows, self.years, strict=True):
            text = tidy(self.table.rows[row][column])
            value = np.nan if says_unknown(text) else parse_number(text, ".")
            if value is None or abs(value) > 1e15 or 0 < abs(value) < 1e-15:
                remedy = "Write a plain number, such as 1234.5, or leave it blank."
                if UNWORKED in text:
                    remedy = "Open the file in a spreadsheet program, and save it again."
                raise CellError(f"'{name}' for {year} is '{text[:45]}'. {remedy}", row, column)
            values.append(value)
        found = np.array(values)
        coded = missing_codes(found) | (may_lack & (found == -1))
        for at in np.flatnonzero((found < 0) & ~coded if may_lack else (found < 0) | coded)[:1]:
            remedy = "Correct it to a number of 0 or more."
            if coded[at]:
                remedy = (
                    "That marks a missing value. Write unknown to have it estimated, or else 0."
                )
            fault = f"'{name}' for {self.years[at]} is {found[at]:g}."
            raise CellError(f"{fault} {remedy}", self.rows[at], column)
        for code in np.unique(found[coded]):
            self.notes.append(f"{code:g} in '{name}' is read as missing.")
        found[coded] = np.nan
        self._note_any_leap(name, found)
        return found

    def _note_any_leap(self, name: str, values: Floats) -> None:
        known = np.flatnonzero(values > 0)
        for at in np.flatnonzero(np.abs(np.diff(np.log10(values[known]))) > 2.3)[:1]:
            before, after = (f"{values[n]:,g} in {self.years[n]}" for n in known[at : at + 2])
            note = f"Check '{name}': it leaps from {before} to {after}. Did its unit change?"
            self.notes += [note] * (note not in self.notes)

    def _catch(self) -> Floats:
        columns = self._all("catch")
        if len({weight_in(self.names[at]) for at in columns} - {None}) > 1:
            raise InputError(
                f"{self._listed(columns)} are in different units. Convert them to one."
            )
        parts = np.array([self._catch_in(at) for at in columns])
        blank = np.isnan(parts).all(axis=0)
        if len(columns) > 1:
            blanks = ", with blanks as 0" if np.isnan(parts[:, ~blank]).any() else ""
            self.notes.append(f"The catch is the sum of {self._listed(columns)}{blanks}.")
        if self._is_estimated.mean() > _MOST_UNKNOWN and not self.table.is_patchy:
            raise InputError(
                f"The catch is unknown in {self._is_estimated.sum()} of {len(blank)} years, and at "
                "most a third can be estimated. Give your own figures for some, or start later."
            )
        if self._is_estimated.any():
            self.notes.append(
                f"The catch of {years_listed(self.years[self._is_estimated])} is unknown, and is "
                "estimated from the years around it, and from its effort if that is on record."
            )
        return np.where(blank, np.nan, np.nansum(parts, axis=0))

    def _unknown(self, column: int) -> Flags:
        return np.array([says_unknown(tidy(self.table.rows[row][column])) for row in self.rows])

    @cached_property
    def _is_estimated(self) -> Flags:
        return np.asarray(np.any([self._unknown(at) for at in self._all("catch")], axis=0))

    def _catch_in(self, column: int) -> Floats:
        """With an estimate wherever it is unknown."""
        catch, unknown = self._numbers(column), self._unknown(column)
        if not unknown.any():
            return catch
        is_whole, owner = len(self._all("catch")) == 1, owner_of(self.names[column])
        own = [at for at in self._all("effort") if is_whole or owner_of(self.names[at]) == owner]
        effort = self._with_gaps(own[0]) if len(own) == 1 else None
        filled = estimated(catch if is_whole else np.nan_to_num(catch), unknown, effort)
        return np.where(unknown, filled, catch)

    def _parts(self) -> list[Part]:
        def whose(at: int) -> tuple[str, str]:
            return self.table.columns[at - 1].zone, self.table.columns[at - 1].sector

        catches, efforts = self._all("catch"), {whose(at): at for at in self._all("effort")}
        if not (self.table.divided and len(catches) > 1 and all(any(whose(at)) for at in catches)):
            return []
        stated = {key: self._with_gaps(at) for key, at in efforts.items()}
        days = {key: values for key, values in stated.items() if (values > 0).any()}
        return [
            Part(*whose(at), np.nan_to_num(self._catch_in(at)), days.get(whose(at)))
            for at in catches
        ]

    def _effort_of(self, parts: list[Part], indices: dict[str, Floats]) -> Floats | None:
        """The sum of the parts'. With no other index, each sector's catch rate is one."""
        fishing = [(part, part.effort) for part in parts if part.effort is not None]
        if not fishing:
            return self._effort(indices)
        totals = []
        for sector in dict.fromkeys(part.sector for part, _ in fishing):
            own = [(part.catch, effort) for part, effort in fishing if part.sector == sector]
            catch, days = np.transpose(own, (1, 0, 2))
            totals.append(np.where(catch > 0, days, np.nan_to_num(days)).sum(axis=0))
            rate = over(catch.sum(axis=0), totals[-1], np.nan)
            rate[self._is_estimated] = np.nan
            if not self._all("index"):
                indices[f"{sector} catch rate".strip()] = np.where(rate > 0, rate, np.nan)
        if len(totals) > 1:
            self.notes.append(
                "The effort cap adds up the sectors' efforts. Each keeps its own catch rate."
            )
        return np.asarray(np.sum(totals, axis=0))

    def _effort(self, indices: dict[str, Floats]) -> Floats | None:
        """The whole fishery's. One fleet's effort gives only that fleet's catch rate."""
        efforts, catches = self._all("effort"), self._all("catch")
        fleets = {owner_of(self.names[at]): at for at in catches if len(catches) > 1}
        own = [at for at in efforts if owner_of(self.names[at]) in fleets.keys() - {frozenset()}]
        if len(whole := [at for at in efforts if at not in own]) > 1:
            raise InputError(f"{self._listed(whole)} are each the effort. Keep one.")
        if len(own) > MOST_INDICES and not whole:
            self.notes.append("The parts are too many for a catch rate each, so efforts are added.")
            return np.asarray(np.nansum([self._with_gaps(at) for at in own], axis=0))
        if own and not self._all("index"):
            for at in own:
                fleet, days = fleets[owner_of(self.names[at])], self._with_gaps(at)
                rate = self._numbers(fleet) / np.where(days > 0, days, np.nan)
                name = f"{self.names[fleet]} / {self.names[at]}"
                indices[name] = np.where(rate > 0, rate, np.nan)
        if own:
            self.notes.append(
                "Different fleets' efforts are not added up, since a day in each is not the same."
            )
        return self._with_gaps(whole[0]) if whole else None

    def _with_gaps(self, column: int) -> Floats:
        return self._numbers(column, may_lack=True)

    def _index(self, column: int) -> Floats:
        values = self._with_gaps(column)
        if (nil := values == 0).any():
            years = ", ".join(map(str, self.years[nil][:6])) + " …" * bool(nil.sum() > 6)
            self.notes.append(f"0 in '{self.names[column]}' is read as missing ({years}).")
        return np.where(nil, np.nan, values)

    def _errors(self, indices: dict[str, Floats]) -> dict[str, Floats]:
        """Each belongs to the index in its name, or of its fleet, or else the one before it."""
        errors, linked, candidates = {}, [], self._all("index", "survey")
        for at in self._all("error"):
            words = set(words_of(self.names[at]))
            index = self.names.get(self._index_of(at, candidates))
            if index is None or index in errors:
                self.notes.append(f"'{self.names[at]}' belongs to no index, and is not used.")
                continue
            values = self._with_gaps(at)
            values[values == 0] = np.nan  # as for the reference year of a standardisation
            if "cv" in words and (values > 2).any():
                values = values / 100
                self.notes.append(f"'{self.names[at]}' is read as a percentage.")
            elif not words & {"cv", "log"} and 2 * (values > 1).sum() > (values > 0).sum():
                values = values / indices[index]
                self.notes.append(f"'{self.names[at]}' is read in the index's own unit.")
            errors[index] = values
            linked.append(at)
        if linked:
            self.notes.append(
                f"Years are weighted by {self._listed(linked)}, as errors relative to the index."
            )
        return errors

    def _index_of(self, error: int, candidates: list[int]) -> int:
        name = self.names[error]
        words, owner = set(words_of(name)), owner_of(name) - {"std", "standard", "log", "dev"}
        named = [at for at in candidates if set(words_of(self.names[at])) < words]
        if named:
            return max(named, key=lambda at: (name.endswith(self.names[at]), len(self.names[at])))
        alike = [at for at in candidates if owner and owner_of(self.names[at]) == owner]
        if len(alike) == 1:
            return alike[0]
        # `Survey CV` is the one survey's, wherever it stands.
        kin = [at for at in candidates if words & set(words_of(self.names[at])) & _OF_INDICES]
        if not owner and len(kin) == 1:
            return kin[0]
        beside = error - 1 in candidates and (error - 1 in alike or not owner)
        return (error - 1) * beside

    def _listed(self, columns: list[int]) -> str:
        *first, last = (f"'{self.names[at]}'" for at in columns)
        return f"{', '.join(first)} and {last}" if first else last


def roles_in_words(table: Table) -> str:
    by_role = {role: [c.name for c in table.columns if c.role == role] for role in ROLES}
    used = {role: names for role, names in by_role.items() if names and role != "ignore"}
    return " ".join(
        f"{ROLES[role]} is read from {', '.join(f'“{name}”' for name in names)}."
        for role, names in used.items()
    )


def units_in(table: Table) -> Units:
    """As far as the columns' names say."""
    first = {column.role: column.name for column in reversed(table.columns)}
    units = units_of(first.get("catch", ""), first.get("effort", ""))
    return units_named(table.catch_unit or units.catch, units.effort)
