"""A user's catch and effort by month or by week, as a form holds it before it is saved."""

import math
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np

from models.assessments.delay import simulated as months
from models.assessments.weekly import simulated as weeks
from models.assessments.weekly.depletion import Depletion
from models.basics.figures import rounded
from models.basics.months import MONTHS
from models.basics.tables import Columns
from models.errors import InputError
from models.fishery import Fishery, Units
from models.period_record import parts_in
from models.periods import Periods
from models.projection.layers import defaults

from ..reading import File
from ..reading.periods import as_csv, periods_in, with_later_rows
from ..storage import divisions, fisheries
from ..storage.fields import FieldError, Fields, Settings, put, value_at, with_numbers
from .saving import (
    FITTED_PARTS,
    TYPED_NUMBERS,
    Unsaved,
    add_aims,
    add_costs,
    add_season,
    naming,
    saved_fields,
)

CARRIES_OVER, NEW_EACH_SEASON = "delay-difference", "weekly"
_LIFE = {
    "life.mortality": "natural mortality",
    "life.k": "the growth rate",
    "life.age": "the age at recruitment",
}
NUMBERS = (*_LIFE, "model.steepness")
_CHOICES = ("model.creep", "model.availability", "model.start")
_LONGEST_SHORT_SEASON, _SPARE_WEEKS = 26, 2
_OF_ONE_KIND: tuple[str, ...] = (
    "season",
    "regions",
    "sectors",
    "presets",
    "levers",
    "opening_preset",
)
_OF_ONE_KIND += ("adopted", "record")
# A season's fit does not read them, and its model cannot be built without.
_NO_MONEY = {"year": 2000, "price": 1, "price_at_catch": 1, "days_per_boat": 1}
EXAMPLE_FIELDS: dict[str, Fields] = {
    "months": {
        "name": "Simulated prawn",
        "life.mortality": rounded(12 * months.BIOLOGY["natural_mortality"]),
        "life.k": months.BIOLOGY["k"],
        "life.age": rounded(12 * months.BIOLOGY["recruit_age"]),
    },
    "weeks": {
        "name": "Simulated squid",
        "levers.boats": 25,
        "costs.price": 6,
        "levers.crew_share_percent": 25,
        "costs.fuel_per_day": 1500,
        "costs.fixed_per_boat": 30_000,
        "costs.year": 2024,
    },
}


def can_be_edited(fishery: Fishery) -> bool:
    is_fitted = "given" not in fishery.model.settings and "weeks" not in fishery.tables
    is_ours = fishery.model.kind in (CARRIES_OVER, NEW_EACH_SEASON) and "periods" in fishery.tables
    return fishery.saved and is_ours and is_fitted


def form_for(fishery: Fishery) -> str:
    """The address at which a saved fishery is changed."""
    return f"/data?{'from=periods&' * can_be_edited(fishery)}edit={fishery.id}"


def fields_of_saved(fishery_id: str) -> Fields:
    settings, fishery = fisheries.locate(fishery_id).settings(), _saved(fishery_id)
    model = fishery.model.settings
    fields = {path: value_at(settings, path) for path in (*_CHOICES, "model.steepness")}
    if isinstance(creep := fields["model.creep"], int | float):
        fields["model.creep"] = f"{creep:g}"
    if isinstance(fields["model.availability"], list):
        fields["model.availability"] = "as saved"
    for path, (key, scale) in _scales(model.get("periods", 12)).items():
        fields[path] = rounded(model[key] * scale, 10) if key in model else None
    return saved_fields(settings, fishery) | fields | {"model.kind": fishery.model.kind}


def _saved(fishery_id: str) -> Fishery:
    if not can_be_edited(fishery := fisheries.open_fishery(fishery_id).fishery):
        raise InputError("This fishery cannot be changed here. Download it, and edit its files.")
    return fishery


def _scales(periods: int) -> dict[str, tuple[str, int]]:
    """The form's rates are by the year, and its age is in months."""
    keys = (("natural_mortality", periods), ("k", 1), ("recruit_age", 12))
    return dict(zip(_LIFE, keys, strict=True))


@dataclass
class PeriodsDraft(Unsaved):
    file: File | None  # newly given
    fields: Fields

    @cached_property
    def _read(self) -> tuple[Columns, Units, list[str]]:
        saved = _saved(self.editing) if self.editing else None
        if not self.file:
            if not saved:
                raise InputError("Choose your table first.")
            return saved.tables["periods"], saved.units, []
        table, units, notes = periods_in(self.file)
        if saved:
            table, said = with_later_rows(saved.tables["periods"], table, units, saved.units)
            return table, saved.units, [*said, *notes]
        return table, units, notes

    @property
    def table(self) -> Columns:
        return self._read[0]

    @property
    def notes(self) -> list[str]:
        return self._read[2]

    @property
    def _periods(self) -> int:
        return 12 if "month" in self.table else 52

    @property
    def rows(self) -> Periods:
        return Periods.of(self.table, self._periods)

    def suggested(self) -> Fields:
        """What a new table says of the form's fields."""
        try:
            is_short = Depletion.of(self.table).catch.shape[1] <= _LONGEST_SHORT_SEASON
        except InputError:
            is_short = False
        name = self.file.name.rpartition(".")[0] if self.file else ""
        kind = NEW_EACH_SEASON if is_short else CARRIES_OVER
        return naming(name, self._read[1]) | {"model.kind": kind}

    def made(self) -> Settings:
        """The zones and sectors that its rows make."""
        rows = self.rows
        return divisions.made_by(rows.parts(np.unique(rows.year)))

    @property
    def units(self) -> Units:
        stated, typed = self._read[1], self.fields
        return self._units(
            str(typed.get("units.catch") or stated.catch),
            str(typed.get("units.effort") or stated.effort),
        )

    def _settings(self, whole: bool) -> Settings:
        self.fields = with_numbers(self.fields, *TYPED_NUMBERS, *NUMBERS)
        settings = self._begun(self.fields, whole)
        if self.file:
            put(settings, "tables.periods", self._keep("periods", ".csv", as_csv(self.table)))
        settings["units"] = self.units.model_dump()
        if not self.editing:
            settings["basis"] |= {"periods": "yours", "growth": "yours"}
        kind = self.fields.get("model.kind") or CARRIES_OVER
        if value_at(settings, "model.kind") != kind:
            settings["model"] = {"kind": kind}
            for key in _OF_ONE_KIND:
                settings.pop(key, None)
        if not whole:
            settings = {key: settings[key] for key in settings.keys() & FITTED_PARTS}
            settings["model"].pop("mixing", None)
        (self._add_season if kind == NEW_EACH_SEASON else self._add_stock)(settings, whole)
        if whole:
            add_aims(settings, self.fields)
        return settings

    def _add_stock(self, settings: Settings, whole: bool) -> None:
        model, fields = settings["model"], self.fields
        for path, (key, scale) in _scales(self._periods).items():
            if not fields.get(path):
                if path == "life.mortality" or "rho" not in model:
                    raise FieldError(f"The model still needs {_LIFE[path]}. Fill that in.", path)
            elif not math.isclose(model.get(key, 0) * scale, fields[path]):
                model[key] = fields[path] / scale
        creep, seasonal = fields.get("model.creep") or "0", fields.get("model.availability")
        model["periods"] = self._periods
        model["creep"] = creep if creep == "estimated" else float(creep)
        if seasonal != "as saved":
            put(model, "availability", "estimated" if seasonal == "estimated" else None)
        for name in ("steepness", "start"):
            put(model, name, fields.get(f"model.{name}"))
        first = fields.get("season.first_month") or "jan"
        put(settings, "season.first_month", first)
        if not whole:
            return
        made = divisions.made_by(parts_in({"periods": self.table}, first))
        divisions.add_to(settings, fields, made, self.map)
        bare = {key: each for key, each in settings.items() if key not in ("costs", "levers")}
        effort = defaults(fisheries.with_model(self._fishery(bare)))["effort_cap"]
        kept = self._saved_fields("season.effort_share", "season.relative_catch_rate")
        self._add_money(settings, kept | fields, float(effort or 0))
        put(settings, "season.first_month", first)

    def _saved_fields(self, *openings: str) -> Fields:
        saved = fields_of_saved(self.editing) if self.editing else {}
        return {path: value for path, value in saved.items() if path.startswith(openings)}

    def _add_season(self, settings: Settings, whole: bool) -> None:
        """The fleet fishes each week as it did in a usual week of the last season."""
        found, boats = Depletion.of(self.table), self.fields.get("levers.boats") if whole else 1
        last, longest = found.effort[-1], found.effort.shape[1]
        if not boats:
            raise FieldError(
                "A season that is followed week by week needs its boats and costs. Fill in all "
                "that are marked *.",
                "levers.boats",
            )
        if whole:
            self._add_money(settings, self.fields, float(last.sum()))
            put(settings, "levers.max_weeks", longest)
        else:
            settings["costs"] = _NO_MONEY
        settings["model"]["days_a_week"] = rounded(float(last[last > 0].mean()) / boats, 6)
        settings["season"] = {
            "first_month": MONTHS[int((found.opens + 0.5) * 12 / 52)],
            "weeks": min(longest + _SPARE_WEEKS, 52),
        }

    def _add_money(self, settings: Settings, fields: Fields, last_effort: float) -> None:
        """The price is taken to be for an average year's catch."""
        stated: Any = value_at(settings, "costs.price_at_catch")
        add_costs(settings, fields, last_effort)
        add_season(settings, fields)
        if "costs" in settings:
            usual = rounded(float(self.rows.catch.sum()) / len(np.unique(self.rows.year)))
            settings["costs"]["price_at_catch"] = stated or usual


def example(which: str) -> File:
    return example_files()[which == "weeks"]


@cache
def example_files() -> tuple[File, ...]:
    tables = {"months": months.simulated().table, "weeks": weeks.simulated()[0]}
    units = {"catch": "catch (t)", "effort": "effort (days)"}
    return tuple(
        File(f"Simulated {name}.csv", as_csv({units.get(n, n): e for n, e in table.items()}))
        for name, table in tables.items()
    )
