"""A fishery's tables of catches, surveys, lengths and grades, checked and made into a Record."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ...basics.arrays import Flags, Floats, Indices, over
from ...basics.figures import exact
from ...basics.months import FULL_NAMES, MONTHS, month_named
from ...basics.tables import Columns, numbers_in, spelt_alike
from ...errors import InputError
from ...fishery import Fishery
from ...levers import as_text
from ...populations.lengths.settings import Lengths
from .record import RECENT_YEARS, Record, Sample, Series

_PLACE = ("year", "month", "region")
TABLES = {
    "catches": (*_PLACE, "catch", "effort", "catch_rate"),
    "surveys": (*_PLACE, "survey", "recruits", "biomass"),
    "lengths": (*_PLACE, "sex", "length", "to_length", "count"),
    "grades": (*_PLACE, "sex", "length", "to_length", "weight"),
}
_FEWEST_YEARS, _MOST_YEARS = 4, 100
_FEWEST_IN_SERIES = 3
_SEXES = {"m": 0, "male": 0, "males": 0, "f": 1, "female": 1, "females": 1}
_BOTH_SEXES = ("", "both", "all", "u", "unsexed", "combined")


class _Rows:
    """One table, with each row placed in a month and a region."""

    def __init__(self, fishery: Fishery, called: str) -> None:
        self.table: Columns = fishery.tables[called]
        self.called, self._fishery = called, fishery
        year, month = self.numbers("year"), self._months()
        self.refuse((year < 1800) | (year > 2200) | (year % 1 > 0), "has no such year")
        self.refuse((month < 1) | (month > 12) | (month % 1 > 0), "has no such month")
        self.month = (12 * year + month - 1 - MONTHS.index(fishery.season.first_month)).astype(int)

    def numbers(self, column: str, gaps: bool = False) -> Floats:
        if gaps and column not in self.table:
            return np.full(len(self.month), np.nan)
        return numbers_in(self.table, self.called, column, gaps)

    def words(self, column: str) -> list[str]:
        cells = self.table.get(column, [None] * len(self.month))
        return spelt_alike("" if cell is None else as_text(cell).strip() for cell in cells)

    def refuse(self, rows: Flags, fault: str, remedy: str = "Correct it.") -> None:
        if rows.any():
            raise InputError(
                f"Row {rows.argmax() + 1} of the {self.called} table {fault}. {remedy}"
            )

    def refuse_repeats(self, keys: list[object], what: str) -> None:
        first: dict[object, int] = {}
        repeats = np.array([first.setdefault(key, row) != row for row, key in enumerate(keys)])
        self.refuse(repeats, f"repeats {what}", "Keep one row for each.")

    def regions(self, needed: Flags | bool = True) -> Indices:
        regions = self._fishery.regions
        places = {each.name.casefold(): at for at, each in enumerate(regions)}
        places |= {each.id: at for at, each in enumerate(regions)}
        places |= {"": 0} if len(regions) == 1 else {}
        named = self.words("region")
        found = np.array([places.get(name.casefold().rstrip("."), -1) for name in named])
        name = named[(strays := (found < 0) & needed).argmax()]
        self.refuse(
            strays,
            f"has region '{name[:40]}', which fishery.toml lacks" if name else "has no region",
            f"Use one of: {', '.join(self._fishery.region_ids)}.",
        )
        return np.maximum(found, 0)

    def _months(self) -> Floats:
        cells = list(self.table.get("month", ()))
        for row, cell in enumerate(cells):
            try:
                cells[row] = MONTHS.index(month_named(cell)) + 1 if isinstance(cell, str) else cell
            except InputError as error:
                raise InputError(f"Row {row + 1} of the {self.called} table: {error}") from None
        return numbers_in({"month": cells} if cells else {}, self.called, "month")

    def within(self, years: Indices, notes: list[str]) -> Flags:
        """Counts its months from the start of these years, and says which rows lie in them."""
        self.month = self.month - 12 * years[0]
        inside = (self.month >= 0) & (self.month < 12 * len(years))
        if not inside.any():
            raise InputError(
                f"No row of the {self.called} table lies in the years of the catches, "
                f"{years[0]} to {years[-1]}. Check its years."
            )
        if not inside.all():
            notes.append(
                f"Rows of the {self.called} table outside the fishing years {years[0]} to "
                f"{years[-1]} are left out: {(~inside).sum():,}."
            )
        return inside


def record_of(fishery: Fishery, lengths: Lengths) -> Record:
    if "catches" not in fishery.tables:
        raise InputError(
            'A calibration needs monthly catches. Under [tables], add catches = "FILE".'
        )
    if strays := sorted(fishery.tables.keys() - {*TABLES, "posterior"}):
        raise InputError(f"A calibration reads no table '{strays[0]}'. Use: {', '.join(TABLES)}.")
    rows, notes = _Rows(fishery, "catches"), list[str]()
    for called in filter(fishery.tables.__contains__, TABLES):
        if unused := [f"'{name}'" for name in fishery.tables[called] if name not in TABLES[called]]:
            notes.append(f"Columns of the {called} table that are not used: {', '.join(unused)}.")
    years = _whole_years(rows, fishery)
    inside, region = rows.within(years, notes), rows.regions()
    rows.refuse_repeats(list(zip(rows.month, region, strict=True)), "a year, month and region")
    shape = (12 * len(years), len(fishery.regions))
    catch, effort, rate = grids = np.full((3, *shape), np.nan)
    for grid, name in zip(grids, ("catch", "effort", "catch_rate"), strict=True):
        grid[rows.month[inside], region[inside]] = rows.numbers(name, name != "catch")[inside]
    if blank := int(np.isnan(catch).sum()):
        notes.append(f"Months of a region that have no row are taken to have no catch: {blank:,}.")
    catch = np.nan_to_num(catch)
    series = [*_catch_rates(fishery, catch, effort, rate, notes), *_surveys(fishery, years, notes)]
    if short := [each.name for each in series if len(each.observed) < _FEWEST_IN_SERIES]:
        notes.append(f"Left out, with under {_FEWEST_IN_SERIES} figures: {', '.join(short)}.")
    if not (kept := tuple(each for each in series if len(each.observed) >= _FEWEST_IN_SERIES)):
        raise InputError(
            "Catches alone cannot calibrate the model. Add a column of catch_rate or of effort "
            "to the catches table."
        )
    implied = over(catch * fishery.units.weight_per_catch, rate, np.nan)
    samples = tuple(
        sample
        for called in ("lengths", "grades")
        if called in fishery.tables
        for sample in _samples(_Rows(fishery, called), years, lengths, notes)
    )
    _check_units(effort, implied, notes)
    # One region's effort must be of one kind, since one catchability turns it into catch.
    stated = (effort[-12 * RECENT_YEARS :] > 0).any(axis=0)
    record = Record(years, catch, np.where(stated, effort, implied), kept, samples, tuple(notes))
    for each, known in zip(fishery.regions, record.recent.sum(axis=0), strict=True):
        if not known:
            raise InputError(
                f"{each.name} has no month in the last {RECENT_YEARS} years with both a catch and "
                "an effort or catch_rate, so its fishing cannot be projected. Add some, or join "
                "it to another region."
            )
    if not record.by_year(catch)[-1].any():
        raise InputError(
            f"There is no catch in {years[-1]}. End the tables at the last year fished."
        )
    return record


def _whole_years(rows: _Rows, fishery: Fishery) -> Indices:
    """A last year that stops short of the usual season would look like a fall in the catch."""
    year, month = np.divmod(rows.month, 12)
    years = np.arange(year.min(), year.max() + 1)
    if len(absent := np.setdiff1d(years, year)):
        first = FULL_NAMES[fishery.season.first_month]
        raise InputError(
            f"The catches table has no row for the year from {first} {absent[0]}. Add its rows, "
            "with 0 if there was no fishing."
        )
    ends = np.array([month[year == each].max() for each in years])
    years = years[:-1] if ends[-1] < np.median(ends) else years
    if not _FEWEST_YEARS <= len(years) <= _MOST_YEARS:
        raise InputError(
            f"The catches table has {len(years)} whole years. "
            f"Give {_FEWEST_YEARS} to {_MOST_YEARS}."
        )
    return years


def _check_units(effort: Floats, implied: Floats, notes: list[str]) -> None:
    both = (effort > 0) & (implied > 0)
    if both.any() and not 0.5 < np.median(implied[both] / effort[both]) < 2:
        notes.append(
            "The catch rates are not in the unit of catch over effort, so they are used as a "
            "relative index. Every region then needs its own effort."
        )
        implied[:] = np.nan


def _catch_rates(
    fishery: Fishery, catch: Floats, effort: Floats, rate: Floats, notes: list[str]
) -> Iterator[Series]:
    nominal, raw = over(catch * fishery.units.weight_per_catch, effort, np.nan), []
    if nil := int((rate == 0).sum()):
        notes.append(f"Catch rates of 0 have no logarithm, and are left out: {nil:,}.")
    for at, region in enumerate(fishery.regions):
        own = rate[:, at] if (rate[:, at] > 0).any() else nominal[:, at]
        if len(months := np.flatnonzero(own > 0)):
            raw += [region.name] * (not (rate[:, at] > 0).any())
            yield Series(region.name, "catch rate", months, np.full(len(months), at), own[months])
    if raw:
        notes.append(
            f"Catch over effort stands in for a standardised catch rate in {', '.join(raw)}, "
            "so any gain in fishing power there is mistaken for stock."
        )


def _surveys(fishery: Fishery, years: Indices, notes: list[str]) -> Iterator[Series]:
    if "surveys" not in fishery.tables:
        return
    rows = _Rows(fishery, "surveys")
    if not rows.table.keys() & {"recruits", "biomass"}:
        raise InputError("The surveys table needs a column called recruits or biomass. Add one.")
    if all(np.isnan(rows.numbers(each, gaps=True)).all() for each in ("recruits", "biomass")):
        raise InputError("The surveys table has no figures. Fill them in, or leave the table out.")
    inside, names = rows.within(years, notes), np.array(rows.words("survey"))
    for measures in ("recruits", "biomass"):
        values = rows.numbers(measures, gaps=True)
        rows.refuse(values == 0, f"has 0 under '{measures}'", "Leave it blank, or correct it.")
        region = rows.regions((values > 0) & (measures == "biomass"))
        keys = zip(names, rows.month, rows.words("region"), strict=True)
        rows.refuse_repeats(
            [key if values[row] > 0 else row for row, key in enumerate(keys)], "a survey and month"
        )
        # Recruits follow one pattern each year, which the catchability of one month absorbs.
        timing = rows.month % 12 * (measures == "recruits")
        labels = list(zip(names, rows.words("region"), timing, strict=True))
        for label in dict.fromkeys(labels):
            own = inside & (values > 0) & np.array([each == label for each in labels])
            if own.any():
                place = f", {fishery.regions[region[own][0]].name}" * bool(label[1])
                name = f"{label[0] or 'Survey'} of {measures}{place}"
                yield Series(name, measures, rows.month[own], region[own], values[own])


def _samples(rows: _Rows, years: Indices, lengths: Lengths, notes: list[str]) -> Iterator[Sample]:
    by_weight = rows.called == "grades"
    inside, region = rows.within(years, notes), rows.regions()
    amounts, sexes = rows.numbers("weight" if by_weight else "count"), rows.words("sex")
    sexes = [each.rstrip(".") for each in sexes]
    rows.refuse(
        np.array([each.casefold() not in (*_SEXES, *_BOTH_SEXES) for each in sexes]),
        "has an unknown sex",
        "Write male or female, or leave it blank for both.",
    )
    first, last = _classes(rows, lengths, amounts > 0)
    sex = [_SEXES.get(each.casefold()) for each in sexes]
    keys = list(zip(rows.month.tolist(), region.tolist(), sex, strict=True))
    rows.refuse_repeats(list(zip(keys, rows.numbers("length"), strict=True)), "a sample's length")
    samples: dict[tuple[int, int, int | None], dict[tuple[int, int], float]] = defaultdict(dict)
    for row in np.flatnonzero(inside & (amounts > 0)):
        sample, span = samples[keys[row]], (int(first[row]), int(last[row]))
        if any(span[0] < end and start < span[1] for start, end in sample.keys() - {span}):
            overlap = np.arange(len(keys)) == row
            rows.refuse(
                overlap, "overlaps another class of its sample", "Give classes that do not."
            )
        sample[span] = sample.get(span, 0) + amounts[row]
    usable = {key: each for key, each in samples.items() if len(each) > 1}
    if not by_weight and usable and max(sum(each.values()) for each in usable.values()) < 2:
        raise InputError("The lengths table holds shares. Give the numbers that were measured.")
    if len(usable) < len(samples):
        count = len(samples) - len(usable)
        notes.append(f"Samples of {rows.called} with only one class are left out: {count:,}.")
    for key, each in usable.items():
        yield Sample(*key, by_weight, tuple(each), np.array(list(each.values())))


def _classes(rows: _Rows, lengths: Lengths, seen: Flags) -> tuple[Indices, Indices]:
    """Each row's slice of the model's lengths: the nearest, or all from `length` to `to_length`."""
    low = rows.numbers("length")
    if "to_length" in rows.table or rows.called == "grades":
        high = rows.numbers("to_length")
        rows.refuse(high < low, "ends before it starts", "Make to_length at least length.")
        first = np.ceil((low - lengths.first) / lengths.step - 1e-6)
        last = np.floor((high - lengths.first) / lengths.step + 1e-6) + 1
    else:
        gaps = np.diff(np.unique(low))
        if len(gaps) and gaps.min() > 1.01 * lengths.step:
            raise InputError(
                f"The lengths go up by {exact(gaps.min())}, and the model's by "
                f"{exact(lengths.step)}. Add a column to_length, or change model.lengths.step."
            )
        first = np.floor((low - lengths.first) / lengths.step + 0.5)
        last = first + 1
    first, last = (np.clip(each, 0, lengths.count).astype(int) for each in (first, last))
    longest = lengths.first + lengths.step * (lengths.count - 1)
    rows.refuse(
        seen & (last <= first),
        f"holds none of the model's lengths, {exact(lengths.first)} to {exact(longest)}",
        "Check its unit, or change model.lengths.",
    )
    return first, last
