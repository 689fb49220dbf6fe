"""A report's figures at age. A group is one morph in one area, and a morph is one sex of a kind."""

import re
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from models.assessments.ages.assessed import check_size
from models.assessments.ages.settings import MOST_AREAS
from models.basics.arrays import Floats
from models.errors import InputError
from models.populations.ages.dynamics import Move

from .report import Report, Table, figure, figures

_SELECTIVITIES = ("dead_nums", "dead*wt", "sel*ret*wt")
_YEARS_BEFORE, _YEARS_AFTER = 5, 3  # the last with data, whose numbers are read


class Lacking(Exception):
    """The report was written without a table that a projection by age needs."""


class Cells:
    """Ages run from 0 here."""

    def __init__(self, report: Report) -> None:
        self._report = report
        self.durations = np.array(report.listed("Season_Durations") or ["1"], float)
        table = self._table("NUMBERS_AT_AGE", "Area +Bio_Pattern", r"\d")
        labels, year = table.place("era") + 1, table.place("yr")
        self.ages, self._numbers = len(table.names) - labels, dict[tuple[int, ...], Floats]()
        self._morphs: dict[int, dict[str, str]] = {}
        wanted = {str(report.last_year + n) for n in range(-_YEARS_BEFORE, _YEARS_AFTER + 1)}
        for *cells, numbers in (row.split(None, labels) for row in table.rows):
            if cells[year] in wanted and cells[labels - 2] == "B" and cells[-1] in ("TIME", "FORE"):
                row = dict(zip(table.names, cells, strict=False))
                key = tuple(int(row[name]) for name in ("yr", "seas", "area", "morph"))
                self._numbers[key], self._morphs[key[3]] = figures(numbers), row
        self.groups = sorted({key[2:] for key, each in self._numbers.items() if each.any()})
        if (areas := len({area for area, _ in self.groups})) > MOST_AREAS:
            raise InputError(f"it has {areas} areas, and the limit is {MOST_AREAS}. Join some.")
        check_size(len(self.durations), len(report.fleets), len(self.groups), self.ages)

    def _table(self, keyword: str, heading: str, row: str) -> Table:
        table = self._report.table(heading, row, keyword)
        if not (table and table.rows):
            raise Lacking(keyword)
        return table

    def numbers(self, year: int, season: int = 1) -> Floats | None:
        """(groups, ages), at the start of that season."""
        found = [self._numbers.get((year, season, *group)) for group in self.groups]
        if all(each is None for each in found):
            return None
        return np.array([np.zeros(self.ages) if each is None else each for each in found])

    def of_morphs(self, column: str) -> Floats:
        """By group, such as its sex."""
        return np.array([float(self._morphs[morph][column]) for _, morph in self.groups])

    @cached_property
    def _biology(self) -> list[dict[str, str]]:
        table = self._table("Biology_at_age_in_endyr\\S*", "Seas +Morph +Bio_Pattern", r"\d")
        return list(table.records())

    def has_biology(self, column: str) -> bool:
        return column in self._biology[0]

    def biology(self, column: str) -> Floats:
        """(seasons, groups, ages), in the last year."""
        by_morph = np.zeros((len(self.durations), max(self._morphs) + 1, self.ages))
        for row in self._biology:
            age, morph = int(row.get("int_age") or row["age"]), int(row["morph"])
            if morph in self._morphs and column in row:
                by_morph[int(row["seas"]) - 1, morph, age] = figure(row[column])
        return np.maximum(np.nan_to_num(by_morph[:, [morph for _, morph in self.groups]]), 0)

    @cached_property
    def m(self) -> Floats:
        """(seasons, groups, ages), a year. Newer reports give it by area, and for the forecast."""
        m, year = self.biology("m"), str(self._report.last_year + 1)
        heading = r"Area +Bio_Pattern +Sex +BirthSeas.* Era "
        is_by_year = self._report.stated(rf"(Natural_Mortality).*\s+Method.*\s+{heading}")
        table = self._report.table(heading, r"\d", "Natural_Mortality") if is_by_year else None
        for line in table.rows if table else ():
            assert table
            *cells, rates = line.split(None, table.place("era") + 1)
            row = dict(zip(table.names, cells, strict=False))
            group = (int(row["area"]), int(row["morph"]))
            if row["yr"] == year and group in self.groups:
                m[int(row["seas"]) - 1, self.groups.index(group)] = figures(rates)
        return m

    @cached_property
    def _by_age(self) -> tuple[dict[tuple[str, int, int, int], str], dict[tuple[int, int], str]]:
        """The newest selectivities by fleet, season and morph; and fecundity by year and morph."""
        table = self._table("AGE_SELEX", "[Ff]actor +[Ff]leet", r"\S+ +(\d+|NA) +\d+ +\d+ +\d+ ")
        selectivity, fecundity = {}, {}
        for row in table.rows:
            if row.lstrip().startswith((*_SELECTIVITIES, "Fecund")):
                factor, fleet, year, season, _, morph, _, values = row.split(None, 7)
                if factor == "Fecund":
                    fecundity[int(year), int(morph)] = values
                else:
                    selectivity[factor, int(fleet), int(season), int(morph)] = values
        if not selectivity:
            raise Lacking("AGE_SELEX")
        return selectivity, fecundity

    def selectivity(self, fleets: list[int]) -> Floats:
        """(3, seasons, fleets, groups, ages): the numbers and weight that die, and that landed."""
        found = np.zeros((3, len(self.durations), len(fleets), len(self.groups), self.ages))
        morphs = np.array([morph for _, morph in self.groups])
        for (factor, fleet, season, morph), values in self._by_age[0].items():
            if fleet in fleets:
                place = (_SELECTIVITIES.index(factor), season - 1, fleets.index(fleet))
                found[place][morphs == morph] = np.maximum(figures(values), 0)
        return found

    def fecundity(self, year: int) -> Floats:
        """(groups, ages), as it is listed for that year; nil if it is not."""
        rows = [self._by_age[1].get((year, morph), "0 " * self.ages) for _, morph in self.groups]
        return np.array([figures(row) for row in rows]) * self.is_female[:, None]

    @property
    def is_female(self) -> Floats:
        return 1.0 * (self.of_morphs("sex") == 1)

    def f(self, year: int) -> Floats:
        """(seasons, fleets, groups): the season's F, on a fish that the fleet fully selects."""
        fleets = self._report.fleets
        found = np.zeros((len(self.durations), len(fleets), len(self.groups)))
        areas = np.array([area for area, _ in self.groups])
        for row in self._report.time_series:
            if int(row["yr"]) == year:
                season = int(row["seas"]) - 1
                for place, fleet in enumerate(fleets):
                    if f"hrate:_{fleet}" in row:  # Pope's, which is already the season's
                        rate = figure(row[f"hrate:_{fleet}"])
                    else:
                        rate = figure(row[f"f:_{fleet}"]) * self.durations[season]
                    found[season, place, areas == int(row["area"])] = rate
        return np.maximum(np.nan_to_num(found), 0)

    def moves(self) -> Iterator[Move]:
        """In the last season a rate is listed under the age that a fish is about to reach."""
        table = self._report.table(r"Seas +(?:GP|Gpattern) +Source_area", r"\d")
        patterns, last = self.of_morphs("bio_pattern"), len(self.durations) - 1
        for line in table.rows if table else ():
            *labels, _, _, rates = line.split(None, 6)
            (season, pattern, source, destination), share = map(int, labels), figures(rates)
            share = np.append(share[1:], share[-1]) if season - 1 == last else share
            for at, (area, morph) in enumerate(self.groups):
                is_open = source != destination and (destination, morph) in self.groups
                if (area, patterns[at]) == (source, pattern) and is_open and share.any():
                    yield Move(season - 1, at, self.groups.index((destination, morph)), share)
        if self.has_biology("herma_trans"):
            yield from self._changes_of_sex(self.biology("herma_trans").max(axis=0), last)

    def _changes_of_sex(self, shares: Floats, season: int) -> Iterator[Move]:
        """Those of the sex that recruits become the same kind of the other, once a year."""
        sexes, young = self.of_morphs("sex"), self.numbers(self._report.last_year)
        assert young is not None
        first = max((1, 2), key=lambda sex: young[sexes == sex, :2].sum())
        ones, others = (np.flatnonzero(flags) for flags in (sexes == first, sexes != first))
        for source, destination in zip(ones.tolist(), others.tolist(), strict=False):
            share = np.maximum(shares[source], shares[destination])
            yield Move(season, source, destination, np.minimum(share, 1))

    def spawning(self) -> tuple[int, float]:
        """Its season, from 0, and the share of that season's deaths that come before it."""
        rows = self._report.time_series
        season = int(next(row["seas"] for row in rows if row["spawnbio"] != "_")) - 1
        timing = re.search(
            r"\n *(?:Spawn_timing_in_season|spawntiming .*?): +(\S+)", self._report.head
        )
        return season, min(float(timing[1]) / self.durations[season], 1) if timing else 0.0
