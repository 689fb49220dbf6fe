"""A fishery as the Data page holds it before it is saved: a table, and the form's fields."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from models.assessments.ages.tables import is_of_an_assessment
from models.assessments.observations import has_index, same_name
from models.assessments.state_space.options import PRIOR_LABELS, PRIOR_MEDIANS, StateSpaceOptions
from models.errors import InputError
from models.fishery import Fishery, ModelChoice, Units

from ..reading import File, Reading, Table, interpret
from ..storage import accepted, biology, divisions, fisheries
from ..storage.fields import FieldError, Fields, Settings, put, value_at, with_numbers
from ..storage.folders import history_in
from . import assessments, management
from .assessments import Accepted
from .more_rows import with_later_years
from .saving import (
    DAILY_COSTS,
    FITTED_PARTS,
    SEASON,
    TYPED_NUMBERS,
    Unsaved,
    add_aims,
    add_costs,
    add_season,
    saved_fields,
)

__all__ = ["NUMBERS", "Draft", "can_be_edited", "with_later_years"]  # the last for programs
_FIT_FIELDS = ("shape", "start", "creep", "timing", "q_break", "resilience", "start_depletion")
_FIXED_ERRORS = ("process_error", "index_error", "persistence")
_PRIORS = [f"prior.{name}.{part}" for name in PRIOR_MEDIANS for part in ("median", "sd")]
_BELIEF_SD = 0.3
_FIT_NUMBERS = (*_PRIORS, *(f"model.{n}" for n in ("q_break", "start_depletion", *_FIXED_ERRORS)))
NUMBERS = (*_FIT_NUMBERS, *assessments.REFERENCES)
_PARTS = ("regions", "sectors")


@dataclass
class Draft(Unsaved):
    table: Table
    fields: Fields
    draws: tuple[File, ...] = ()  # an accepted assessment's files, newly given
    stock: str | None = None  # where one of them holds several

    @classmethod
    def of_saved(cls, fishery_id: str) -> "Draft":
        place, fishery = fisheries.locate(fishery_id), fisheries.open_fishery(fishery_id).fishery
        settings = place.settings()
        reading = history_in(settings, place.opener)
        if not (reading and can_be_edited(fishery)):
            raise InputError(
                "This fishery cannot be changed here. Download it, and edit its files."
            )
        table = reading.table.model_copy(update={"notes": []})
        settings = settings | {"model": biology.fit_in(settings.get("model", {}))}
        fit = ModelChoice.model_validate(settings["model"])
        named = settings.get("model", {}).get("index") or []
        fitted = [named] if isinstance(named, str) else named
        for column in table.columns:
            is_fitted = not fitted or any(same_name(column.name, name) for name in fitted)
            if column.role in ("index", "survey") and not is_fitted:
                column.role = "ignore"
        paths = [f"model.{name}" for name in (*_FIT_FIELDS, *_FIXED_ERRORS, "group")]
        fields = {path: value_at(settings, path) for path in paths}
        fields["model.kind"] = "accepted" if fit.kind in accepted.KINDS else fit.kind
        if fit.kind == "state-space":
            for name, (median, sd) in fit.read_as(StateSpaceOptions).prior.items():
                fields |= {f"prior.{name}.median": median, f"prior.{name}.sd": sd}
        else:  # an imported assessment has a process error too, which is no setting of a fit
            fields["model.process_error"] = None
        fields |= saved_fields(settings, fishery) | management.saved_fields(fishery, reading)
        if assessments.saved_fleets(settings):
            fields[divisions.SECTORS] = ""
        return cls(table, fields, editing=fishery_id)

    @cached_property
    def accepted(self) -> Accepted | None:
        """None where the table is to be fitted."""
        if self.fields.get("model.kind") != "accepted":
            return None
        zones = {column.zone for column in self.table.columns if column.zone}
        with suppress(FieldError):  # its own step says so
            zones = {
                each["name"] for each in divisions.named(self.fields, divisions.ZONES)
            } or zones
        saved = fisheries.locate(self.editing).settings() if self.editing else {}
        return Accepted(self.draws, self.stock, saved, has_zones=len(zones) > 1)

    @property
    def is_ready(self) -> bool:
        return bool(self.accepted and self.accepted.is_by_age)

    def _settings(self, whole: bool) -> Settings:
        reading = interpret(self.table)
        by_catch = management.chosen(self.fields, reading) == "catch"
        shown = [path for path in TYPED_NUMBERS if not (by_catch and path in DAILY_COSTS)]
        self.fields = with_numbers(self.fields, *shown, *_FIT_NUMBERS)
        settings = self._begun(self.fields, whole)
        settings["history"] = {
            "file": self._keep("annual", ".csv", self.table.as_csv()),
            # Every role is stated, so that no later guess can change what the table means.
            "exact": True,
            "columns": {column.name: column.role for column in self.table.columns},
        } | ({"parts": self.table.parts} if reading.history.parts else {})
        settings["model"] = biology.fit_in(settings.get("model", {}))
        settings["model"] = self._model(reading, settings)
        settings["units"] = self.units(reading).model_dump()
        put(settings, "units.spawning_output", accepted.spawning_output(settings["model"]))
        if whole:
            made = divisions.made_by(reading.history.parts)
            fleets = self.accepted.fleets(self.fields) if self.accepted else []
            made = divisions.with_fleets(made, self.fields, fleets)
            divisions.add_to(settings, self.fields, made, self.map)
            if by_catch:
                management.add_quota(settings, self.fields, reading)
                if made.get("sectors") is fleets:
                    management.add_fleet_money(settings, self.fields)
            else:
                self._add_effort(settings, reading)
            typed = any(self.fields.get(path) for path in SEASON)
            add_season(settings, self.fields | ({} if typed else self._own_season(settings)))
            add_aims(settings, self.fields)
            if "biology" in settings:
                model, name = settings["model"], settings["name"]
                settings["model"] = biology.model_with_biology(model, False, name)
            return settings
        settings["model"].pop("mixing", None)
        return {key: settings[key] for key in settings.keys() & FITTED_PARTS}

    def _add_effort(self, settings: Settings, reading: Reading) -> None:
        if management.chosen(self.fields, reading):
            management.add_effort(settings, reading)
        bare = {key: settings[key] for key in settings.keys() & {*FITTED_PARTS, *_PARTS}}
        effort = reading.history.effort if reading.history.has_effort else None
        last = 0 if effort is None else float(effort[effort > 0][-1])
        add_costs(settings, self.fields, last * self._fishery(bare).division.managed_effort)

    def _own_season(self, settings: Settings) -> Fields:
        if self.table.season:
            put(settings, "basis.season", "yours")
        rows = self.table.season.items()
        return {f"season.{row}.{month}": x for row, own in rows for month, x in own.items()}

    def units(self, reading: Reading) -> Units:
        catch = str(self.fields.get("units.catch") or Units().catch)
        effort = str(self.fields.get("units.effort") or Units().effort)
        if not reading.history.has_effort or effort.startswith("%"):
            effort = reading.units.effort
        return self._units(catch, effort)

    def _model(self, reading: Reading, settings: Settings) -> Settings:
        if self.draws or not self.accepted:
            for name in [*filter(is_of_an_assessment, settings.get("tables", {}))]:
                self._files.pop(settings["tables"][name], None)
                put(settings, f"tables.{name}", None)
        if self.accepted:
            parts = self.accepted.parts(self.fields)
            for name, content in (parts.tables if parts else {}).items():
                ending = ".xlsx" if content.startswith(b"PK") else ".csv"
                put(settings, f"tables.{name}", self._keep(name, ending, content))
            return self.accepted.model(self.fields, int(reading.history.years[-1]))
        kind, before = self.fields.get("model.kind") or "annual", settings.get("model", {})
        model = {**(before if before.get("kind", "annual") == kind else {}), "kind": kind}
        power = next((each.name for each in self.table.columns if each.role == "power"), None)
        given = {name: self.fields.get(f"model.{name}") for name in _FIT_FIELDS}
        if kind == "state-space":
            given |= {name: self.fields.get(f"model.{name}") for name in ("group", *_FIXED_ERRORS)}
            given["prior"] = self._priors(has_index(reading.history)) or None
        for name, value in {**given, "index": None, "fishing_power": power}.items():
            put(model, name, value)
        return model

    def _priors(self, with_index: bool) -> dict[str, list[Any]]:
        priors = {}
        for name in PRIOR_MEDIANS:
            pair = [self.fields.get(f"prior.{name}.{part}") for part in ("median", "sd")]
            if pair.count(None) == 1:
                raise FieldError(
                    f"The prior on {PRIOR_LABELS[name]} needs both a median and an SD. "
                    "Fill in the other, or clear both.",
                    f"prior.{name}.{'median' if pair[0] is None else 'sd'}",
                )
            if None not in pair:
                priors[name] = pair
        if not with_index and "last" not in priors:
            if not self.fields.get("belief"):
                raise FieldError(
                    "There is no effort and no index, and catches alone cannot show how a stock "
                    "stands. Add a column for either, or say how much you believe is left.",
                    "belief",
                )
            priors["last"] = [float(self.fields["belief"]), _BELIEF_SD]
        return priors


def can_be_edited(fishery: Fishery) -> bool:
    kinds = (*fisheries.YEARLY_FITS, *accepted.KINDS, biology.KIND)
    return fishery.saved and fishery.model.kind in kinds and not fishery.lengths
