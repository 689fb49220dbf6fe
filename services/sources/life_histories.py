"""A fishery as the biology form holds it: any lengths, catches and trips, and the form's fields."""

import copy
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from models import length_samples
from models.analyses.life_history import LifeHistory, completed
from models.assessments.ages.settings import KIND as BY_AGE
from models.basics.tables import Columns
from models.biology import Biology
from models.errors import InputError, SettingError
from models.fishery import Fishery
from models.length_samples import LengthSamples
from models.levers import as_text
from models.projection.retaining import TRIPS_TABLE

from ..reading import File, ReadOptions, Table, gather
from ..reading.history import history_of
from ..reading.lengths import HOW_TO_LAY_OUT, Lengths, units
from ..reading.lengths.classes import with_years_of
from ..reading.measured import read_measured
from ..reading.table import csv_of
from ..reading.trips import Trips
from ..storage import biology, fisheries
from ..storage.fields import FieldError, Fields, Settings, put, value_at, with_numbers
from ..storage.folders import history_in
from .examples import example
from .more_rows import with_later_years
from .saving import Unsaved

MARKED = (
    "linf",
    "k",
    "m",
    "l50",
    "l95",
    "m_over_k",
    "max_age",
    "steepness",
    "spawning_catchability",
)
UNMARKED = ("sl50", "sl95")
FIGURES = tuple(f"biology.{name}" for name in (*MARKED, *UNMARKED))
MONTHS, UNIT = "biology.spawning_months", "units.length"
MARKS = tuple(f"basis.{name}" for name in (*MARKED, "spawning_months"))
RULES = tuple(
    f"levers.{name}"
    for name in ("min_size", "max_size", "bag_limit", "catch_per_trip", "release_mortality")
)
EXAMPLE = "reef"


@dataclass(frozen=True)
class Given:
    """What has been read from files, small enough for the browser to hold."""

    lengths: Lengths | None = None
    catches: Table | None = None
    trips: Trips = field(default_factory=dict)
    is_simulated: bool = False

    def as_json(self) -> dict[str, Any]:
        lengths = self.lengths and [self.lengths.samples.table(), self.lengths.unit]
        return {
            "lengths": lengths,
            "catches": self.catches and self.catches.model_dump(),
            "trips": [[*key, count] for key, count in self.trips.items()],
            "simulated": self.is_simulated,
        }

    @classmethod
    def of_json(cls, kept: dict[str, Any]) -> "Given":
        table, unit = kept.get("lengths") or (None, "")
        return cls(
            Lengths(LengthSamples.in_table(table), unit, "") if table else None,
            Table.model_validate(kept["catches"]) if kept.get("catches") else None,
            {(sector, fish): count for sector, fish, count in kept.get("trips", ())},
            bool(kept.get("simulated")),
        )

    def with_files(
        self, files: list[File], options: ReadOptions, has_lengths: bool
    ) -> tuple["Given", list[str]]:
        """With notes. Once there are lengths, a table of catches may follow by itself."""
        found = read_measured(files, options)
        if found.lengths and not found.lengths.unit:
            raise units.which_unit(found.lengths.samples)
        if found.lengths:
            catches = found.catches or (None if self.is_simulated else self.catches)
            return Given(found.lengths, catches, found.trips), [*found.notes]
        if not (self.lengths or has_lengths):
            raise InputError(f"Trynet can find no lengths in {files[0].name}. {HOW_TO_LAY_OUT}")
        try:
            catches = gather(files, options)
        except InputError as error:
            if type(error) is not InputError:
                raise
            raise InputError(f"{error} Or, for lengths: {HOW_TO_LAY_OUT.lower()}") from None
        return Given(self.lengths, catches, self.trips, self.is_simulated), []


@dataclass
class LifeDraft(Unsaved):
    """`original` is the id of any fishery that it starts from. A bundled one is copied."""

    given: Given
    fields: Fields
    original: str = ""
    notes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        if self.original and fisheries.locate(self.original).saved:
            self.editing = self.original

    @cached_property
    def before(self) -> Fishery | None:
        return fisheries.open_fishery(self.original).fishery if self.original else None

    @property
    def unit(self) -> str:
        return str(self.fields.get(UNIT) or "cm")

    @cached_property
    def samples(self) -> LengthSamples | None:
        """Any saved years and any new ones, in the form's unit."""
        saved, new = self.before.lengths if self.before else None, self.given.lengths
        if not new:
            return saved
        own = units.converted(new.samples, new.unit, self.unit)
        return with_years_of(saved, own) if saved else own

    @cached_property
    def catches(self) -> Table | None:
        """Only where some are newly given."""
        if not (self.given.catches and self.before and self.before.history):
            return self.given.catches
        place = fisheries.locate(self.original)
        saved = history_in(place.settings(), place.opener)
        assert saved
        return with_later_years(saved.table, self.given.catches, self.before.units)

    @property
    def is_begun(self) -> bool:
        return any(self.fields.get(f"biology.{name}") for name in ("linf", "l50"))

    @property
    def is_ready(self) -> bool:
        return bool(self.samples or (self.before and self.before.model.kind == BY_AGE))

    @cached_property
    def biology(self) -> Biology:
        fields = with_numbers(self.fields, *FIGURES)
        stated = {path.partition(".")[2]: fields.get(path) for path in (*FIGURES, MONTHS)}
        if self.before and self.before.biology:
            stated["t0"] = self.before.biology.t0
        if not self.is_begun:
            raise FieldError("Give L∞, or the length at which half are mature.", "biology.linf")
        if not stated["spawning_months"]:
            stated["spawning_catchability"] = None
        try:
            return biology.checked({n: x for n, x in stated.items() if x not in (None, "", [])})
        except SettingError as error:
            said = error.complaint[0].upper() + error.complaint[1:]
            if error.key:
                raise FieldError(f"Check {error.key}. {said}.", f"biology.{error.key}") from None
            raise FieldError(said.replace("linf", "L∞"), "biology.l50") from None

    @property
    def life(self) -> LifeHistory:
        marks: dict[str, Any] = {
            path.partition(".")[2]: self.fields.get(path) or "assumed" for path in MARKS
        }
        return completed(self.biology, self.unit, marks)

    def _settings(self, whole: bool) -> Settings:
        settings, self.notes = self._begun(self.fields, whole), []
        if not self.original:
            settings |= {"managed_by": "effort", "basis": {}, "units": biology.SHARES.model_dump()}
        elif not self.editing:
            settings = self._copied() | {"name": settings["name"]}
        if self.given.is_simulated:
            settings["simulated"] = True
        self._add_tables(settings)
        settings["biology"] = self.biology.model_dump(mode="json", exclude_defaults=True)
        for path in MARKS:
            is_given = path.partition(".")[2] in settings["biology"]
            put(settings, path, self.fields.get(path) if is_given else None)
        settings["units"] = settings.get("units") or self._fishery(settings).units.model_dump()
        settings["units"]["length"] = self.unit
        model, name = settings.get("model", {}), self.before.name if self.before else ""
        settings["model"] = biology.model_with_biology(model, bool(self.samples), name)
        self._add_rules(settings)
        parts, said = biology.suited(self._fishery(settings))
        self.notes += said
        for name, part in parts.items():
            put(settings, name, part or None)
        return settings

    def _copied(self) -> Settings:
        place = fisheries.locate(self.original)
        settings = copy.deepcopy(place.settings())
        for key in ("order", "opinion_on"):
            settings.pop(key, None)
        history = np.atleast_1d(value_at(settings, "history.file") or []).tolist()
        for name in (*settings.get("tables", {}).values(), *history):
            self._files[name] = place.opener(name).content
        return settings

    def _add_tables(self, settings: Settings) -> None:
        if self.editing:
            opener = fisheries.locate(self.editing).opener
            for name in np.atleast_1d(value_at(settings, "history.file") or []).tolist():
                self._files[name] = opener(name).content
        if self.samples:
            try:
                biology.lengths_for(Lengths(self.samples, self.unit, ""), self.biology, self.unit)
            except biology.UnitsDiffer as error:
                raise FieldError(str(error), UNIT) from None
        if self.samples and self.given.lengths:
            self._put_table(settings, length_samples.TABLE, self.samples.table())
        if self.catches:
            self._add_catches(settings, self.catches)
        if self.given.trips:
            table, said = biology.trips_table(self.given.trips, self.before)
            self._put_table(settings, TRIPS_TABLE, table)
            self.notes += said

    def _put_table(self, settings: Settings, name: str, table: Columns) -> None:
        rows = zip(*table.values(), strict=True)
        text = csv_of([table, *(["" if x is None else as_text(x) for x in row] for row in rows)])
        put(settings, f"tables.{name}", self._keep(name, ".csv", text))

    def _add_catches(self, settings: Settings, table: Table) -> None:
        assert self.samples
        found = history_of(table, ["The catches"], ReadOptions(), int(self.samples.years[-1]))
        if "history" not in settings:
            settings["units"] = found.units.model_dump()
            put(settings, "basis.history", "yours")
        settings["history"] = {
            "file": self._keep("annual", ".csv", table.as_csv()),
            "exact": True,
            "columns": {column.name: column.role for column in table.columns},
        } | ({"parts": table.parts} if found.history.parts else {})

    def _add_rules(self, settings: Settings) -> None:
        """One that names sectors or years is kept as it is written."""
        plain = [path for path in RULES if ":" not in str(self.fields.get(path))]
        fields = with_numbers(self.fields, *plain)
        for path in RULES:
            if fields.get(path) != value_at(settings, path):
                put(settings, path, fields.get(path))
                mark = None if fields.get(path) is None else "yours"
                put(settings, path.replace("levers", "basis"), mark)


def fields_of(fishery_id: str) -> Fields:
    """The form, as it opens for that fishery."""
    fishery = fisheries.open_fishery(fishery_id).fishery
    biology.model_with_biology(fishery.model.model_dump(), False, fishery.name)  # or it refuses
    settings = fisheries.locate(fishery_id).settings()
    fields = {path: value_at(settings, path) for path in (*FIGURES, *MARKS, *RULES)}
    fields[MONTHS] = list(fishery.biology.spawning_months) if fishery.biology else []
    name = fishery.name if fishery.saved else f"{fishery.name}, with its biology"
    return fields | {UNIT: fishery.units.length, "name": name[:200]}


def example_fields() -> Fields:
    fields = {path: x for path, x in fields_of(EXAMPLE).items() if path not in RULES}
    return fields | {"name": "Simulated grouper, from its lengths"}


def example_files() -> tuple[File, ...]:
    return (example("lengths"),)
