"""What each column of a logbook holds, and its rows as arrays."""

import math
import re
from dataclasses import replace
from functools import cached_property
from itertools import chain
from typing import Literal

import numpy as np

from models.analyses.logbooks.cleaning import repeats
from models.analyses.logbooks.records import Codes, Covariate, Factor, Logbook, Term, moon
from models.basics.arrays import Floats
from models.basics.months import MONTHS
from models.basics.section import Section
from models.basics.tables import spelt_alike
from models.errors import InputError
from models.fishery import Month
from models.presets import suggest

from .columns import LOGBOOK_WORDS, month_in, role_of, words_of
from .dates import Order, dates_of
from .long_tables import Cells, LongTable
from .numbers import decimal_mark, missing_codes, parse_number, parse_year
from .table import Question

ROLES = {
    "date": "Date",
    "year": "Year",
    "month": "Month",
    "vessel": "Boat",
    "catch": "Catch",
    "effort": "Effort",
    "area": "Area",
    "grid": "Grid",
    "latitude": "Latitude",
    "longitude": "Longitude",
    "target": "Target species",
    "other_catch": "Another species' catch",
    "factor": "Another factor",
    "covariate": "A covariate",
    "gear": "Gear, for fishing power",
    "ignore": "Not used",
}
_SHARED_ROLES = ("other_catch", "factor", "covariate", "gear", "ignore")
_MOST_LEVELS = 12  # a column of numbers with more distinct values is taken for a covariate
_FEW_REPEATS = 0.05


class Reading(Section):
    """Answers to what a logbook may leave open, and corrections to what was guessed."""

    roles: dict[str, str] = {}
    terms: tuple[str, ...] = ()  # without any: year, month, boat, area, factors and covariates
    decimal: Literal[".", ","] | None = None
    dates: Order | None = None
    rows: Literal["boat-day", "shot"] | None = None
    first_month: Month = "jan"
    interaction: Literal["none", "year-area", "year-month-area"] = "none"
    lunar: bool = False


def _guess(name: str) -> str:
    if (role := role_of(name)) in ("catch", "effort"):
        return role
    words = set(words_of(name))
    named = (role for role, known in LOGBOOK_WORDS.items() if words & known and role in ROLES)
    found = next(named, "ignore")
    return "ignore" if found == "vessel" and words & LOGBOOK_WORDS["measure"] else found


def _may_be_effort(name: str) -> bool:
    """`haul_dur`, `Tow time` and `Pots` may, and `Tow start time` may not."""
    words = set(words_of(name))
    is_timed = "time" in words and words & LOGBOOK_WORDS["timed"]
    return bool(is_timed or words & LOGBOOK_WORDS["amount"]) and not words & LOGBOOK_WORDS["clock"]


def _hours(text: str) -> str:
    """3:30 is 3.5, written so that either decimal mark reads it."""
    if found := re.fullmatch(r"(\d{1,3}):([0-5]\d)(?::[0-5]\d)?", text):
        return f"{round(1e6 * (int(found[1]) + int(found[2]) / 60))}e-6"
    return text


def roles_of(table: LongTable, reading: Reading) -> dict[str, str]:
    """By column. A role that the user gave to one column is not guessed for another."""
    stated = {_column_named(table, name): role for name, role in reading.roles.items()}
    if unknown := set(stated.values()) - set(ROLES):
        raise InputError(f"'{unknown.pop()}' is no role. Use one of: {', '.join(ROLES)}.")
    taken = set(stated.values()) - set(_SHARED_ROLES)
    guesses = {name: _guess(name) for name in table.columns}
    if "effort" not in guesses.values():
        unused = (name for name, role in guesses.items() if role == "ignore")
        guesses |= dict.fromkeys(filter(_may_be_effort, unused), "effort")
    return {
        name: stated.get(name, "ignore" if role in taken else role)
        for name, role in guesses.items()
    }


def _column_named(table: LongTable, name: str) -> str:
    found = {each.casefold(): each for each in table.columns}
    if name.strip().casefold() not in found:
        raise InputError(
            f"{table.name} has no column '{name[:40]}'. {suggest(name, table.columns)}"
        )
    return found[name.strip().casefold()]


def _factor(codes: Codes, keys: list[float | str | None]) -> Factor:
    """Equal keys are one level. Numbers come first, in order, and None is missing."""
    levels = sorted({key for key in keys if key is not None}, key=lambda k: (isinstance(k, str), k))
    places = {level: at for at, level in enumerate(levels)}
    renumbered = np.array([-1 if key is None else places[key] for key in keys], np.int32)
    return Factor(renumbered[codes], tuple(str(level).removesuffix(".0") for level in levels))


def _time_of_year(year: Factor, month: Factor | None, days: Floats | None) -> Floats | None:
    """Days are counted from the same date in every fishing year, whenever that begins."""
    if days is not None:
        return days - 365.25 * np.array([*year.levels, np.nan], dtype=float)[year.codes]
    if month:
        return np.array([*(month_in(each) or np.nan for each in month.levels), np.nan])[month.codes]
    return None


class Interpreter:
    """`notes` gathers every guess."""

    def __init__(self, table: LongTable, reading: Reading) -> None:
        self._table, self._reading, self.notes = table, reading, list[str]()
        self.roles = roles_of(table, reading)

    def _having(self, *roles: str) -> list[str]:
        return [name for name, role in self.roles.items() if role in roles]

    def column(self, role: str) -> str:
        names = self._having(role)
        if len(names) > 1:
            raise Question(
                f"Several columns could be the {ROLES[role].lower()}: {', '.join(names)}.",
                f"Choose one with --column NAME={role}.",
                {name: {"roles": dict.fromkeys(names, "ignore") | {name: role}} for name in names},
            )
        return "".join(names)

    @cached_property
    def _mark(self) -> str:
        table = self._table
        if stated := self._reading.decimal or table.decimal:
            return stated
        texts = chain.from_iterable(cells.texts[:3000] for cells in table.columns.values())
        mark, note = decimal_mark(texts, table.name, table.separator)
        self.notes += [note] * bool(note)
        return mark

    def _numbers(self, name: str) -> Floats:
        cells = self._table.columns[name]
        texts = map(_hours, cells.texts) if self.roles[name] == "effort" else cells.texts
        parsed = [parse_number(text, self._mark) for text in texts]
        unread = np.array([value is None for value in parsed])[cells.codes]
        if unread.any():
            row = int(unread.argmax())
            text, line = cells.texts[cells.codes[row]], self._table.lines[row]
            first = f"the first is '{text[:20]}', in line {line}"
            if unread.mean() > _FEW_REPEATS:
                raise InputError(f"Many cells of '{name}' are not numbers: {first}. Correct them.")
            self.notes.append(
                f"{unread.sum():,} cells of '{name}' are not numbers, and count "
                f"as missing: line {line} is the first."
            )
        values = np.array(parsed, dtype=float)
        for code in np.unique(values[coded := missing_codes(values)]):
            self.notes.append(f"{code:g} in '{name}' is read as missing.")
        return np.where(coded, np.nan, values)[cells.codes]

    def _levels(self, name: str) -> Factor:
        return self._levels_of(self._table.columns[name])

    def _levels_of(self, cells: Cells) -> Factor:
        """Codes that differ only in capitals or a last full stop, or as 1 and 01 do, are one."""
        spellings = dict(zip(cells.texts, spelt_alike(cells.texts), strict=True))

        def key(text: str) -> float | str | None:
            value = parse_number(text, self._mark)
            if value is None or "e" in text.lower() or abs(value) > 1e15:
                return spellings[text]
            return None if math.isnan(value) or value in (-99, -999, -9999) else value

        return _factor(cells.codes, [key(text) for text in cells.texts])

    def _term(self, name: str) -> tuple[str, Term]:
        role, texts = self.roles[name], self._table.columns[name].texts
        are_numbers = [parse_number(text, self._mark) is not None for text in texts[:500]]
        numeric = np.mean(are_numbers) > 0.8
        is_open = role in ("gear", "ignore") and numeric and len(texts) > _MOST_LEVELS
        if not (is_open or role in ("covariate", "latitude", "longitude")):
            return name, self._levels(name)
        values = self._numbers(name)
        if role == "gear" and not (values <= 0).any():
            return f"ln({name})", Covariate(np.log(values))
        if is_open:
            self.notes.append(f"'{name}' has many values, so it is a covariate, with one slope.")
        return name, Covariate(values)

    def _time(self) -> tuple[Factor, Factor | None, Floats | None]:
        """The fishing year (named by the one that it starts in), the month and the day."""
        columns, first = self._table.columns, MONTHS.index(self._reading.first_month) + 1
        date, year, month = (self.column(role) for role in ("date", "year", "month"))
        years = months = days = None
        if date:
            dates, note = dates_of(columns[date].texts, date, self._reading.dates)
            if not any(dates):
                raise InputError(
                    f"No cell of '{date}' is a date: the first is '{columns[date].texts[0][:30]}'. "
                    "Write them as 2021-03-25."
                )
            self.notes += [note] * bool(note)
            codes = columns[date].codes
            years = _factor(codes, [d.year - (d.month < first) if d else None for d in dates])
            months = _factor(codes, [d.month if d else None for d in dates])
            days = np.array([d and d.toordinal() for d in dates], dtype=float)[codes]
        if month:
            cells = columns[month]
            numbers = [month_in(text) if text.rstrip(".").isalpha() else 0 for text in cells.texts]
            texts = [str(number or text) for number, text in zip(numbers, cells.texts, strict=True)]
            months = self._levels_of(Cells(cells.codes, texts))
        if year and (first == 1 or not date):
            if first > 1:
                raise InputError(
                    "A fishing year needs a column of dates. Give one, or start in January."
                )
            years = _factor(columns[year].codes, [parse_year(text) for text in columns[year].texts])
        if years is None:
            raise self._which("date", "dates or years")
        return years, months, days

    def _which(self, role: str, words: str) -> Question:
        unused = self._having("ignore")
        return Question(
            f"No column of {self._table.name} plainly holds {words}. Say which it is"
            + f": {', '.join(unused)}" * bool(unused)
            + ".",
            f'Name it, as with --column "{"".join(unused[-1:]) or "NAME"}={role}".',
            {name: {"roles": {name: role}} for name in unused},
        )

    def _interacting(self, terms: dict[str, Term], month: list[str]) -> tuple[str, ...]:
        if self._reading.interaction == "none":
            return ()
        wanted = {"month": "".join(month)} if "month" in self._reading.interaction else {}
        wanted["area"] = self.column("area") or self.column("grid")
        for role, name in wanted.items():
            if not isinstance(terms.get(name), Factor):
                raise InputError(
                    f"That interaction needs the {role} as a term. Give a column that role, and "
                    "keep it among the terms."
                )
        return tuple(wanted.values())

    def logbook(self) -> Logbook:
        table, (year, month, days) = self._table, self._time()
        catch, effort, vessel = (self.column(role) for role in ("catch", "effort", "vessel"))
        if not catch:
            raise self._which("catch", "the catch")
        rows = len(table.lines)
        if not effort:
            self.notes.append("There is no effort, so each row counts as one unit.")
        if not effort and (unused := self._having("ignore")):
            self.notes.append(f"If one of these is the effort, say so: {', '.join(unused)}.")
        self.notes += ["No column names the boats, so they count as one."] * (not vessel)
        named = {self.column("year") or "Year": year}
        if month:
            named[self.column("month") or "Month"] = month
        in_year = month.codes / 100 if month else 0
        terms, target = self._terms(named), self.column("target")
        if self._reading.lunar:
            if days is None:
                raise InputError("The moon's phase needs a column of dates. Give one.")
            terms |= moon(days)
        others = [self._numbers(name) for name in self._having("other_catch")]
        gear = [name for name in self._having("gear") if not {name, f"ln({name})"} & set(terms)]
        book = Logbook(
            lines=table.lines,
            year=year,
            vessel=self._levels(vessel) if vessel else Factor(np.zeros(rows, np.int32), ("",)),
            catch=self._numbers(catch),
            effort=self._numbers(effort) if effort else np.ones(rows),
            terms=terms,
            interacting=self._interacting(terms, list(named)[1:]),
            other_catch=np.nansum(others, axis=0) if others else None,
            target=self._levels(target) if target else None,
            order=year.codes + in_year + 0.0 if days is None else days,
            time_of_year=_time_of_year(year, month, days),
            vessel_term=vessel,
            gear=dict(map(self._term, gear)),
            places={
                role: self._levels(name) for role in ("area", "grid") if (name := self.column(role))
            },
            positions={
                r: self._numbers(n) for r in ("latitude", "longitude") if (n := self.column(r))
            },
        )
        return replace(book, is_boat_day=self._is_boat_day(book, days is not None and bool(vessel)))

    def _terms(self, of_time: dict[str, Factor]) -> dict[str, Term]:
        usual = [self.column("vessel"), self.column("area") or self.column("grid")]
        usual += self._having("factor", "covariate")
        terms: dict[str, Term] = dict([next(iter(of_time.items()))])
        times = {name.casefold(): (name, factor) for name, factor in of_time.items()}
        times |= dict(zip(("year", "month"), of_time.items(), strict=False))
        for wanted in self._reading.terms or filter(None, [*of_time, *usual]):
            if found := times.get(wanted.strip().casefold()):
                terms.setdefault(*found)
            elif self.roles[name := _column_named(self._table, wanted)] in ("catch", "date"):
                raise InputError(f"'{name}' cannot be a term. Use Year and Month for the date.")
            else:
                terms.setdefault(*self._term(name))
        return terms

    def _is_boat_day(self, book: Logbook, is_dated: bool) -> bool:
        if not is_dated:
            self.notes.append("Without a date and a boat, no row is taken for a repeated boat-day.")
            return False
        if self._reading.rows:
            return self._reading.rows == "boat-day"
        # `Tow duration` is one tow's, but `Tow hours` may be a whole day's.
        unused = [name for name in self._having("ignore", "effort") if role_of(name) != "effort"]
        if shot := next((n for n in unused if LOGBOOK_WORDS["shot"] & set(words_of(n))), None):
            self.notes.append(
                f"'{shot}' shows that a row is a shot, so a boat may have several a day."
            )
            return False
        if (share := repeats(book, book.vessel.known).mean()) > _FEW_REPEATS:
            raise Question(
                f"{share:.0%} of the rows repeat a boat and a day. Is a row one "
                "shot, or a whole day?",
                "Say which, with --rows shot or --rows boat-day.",
                {
                    "One shot: keep them all": {"rows": "shot"},
                    "A whole day: keep the larger catch": {"rows": "boat-day"},
                },
            )
        self.notes.append("Few rows repeat a boat and a day, so a row is taken to be a boat-day.")
        return True
