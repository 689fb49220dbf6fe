"""What every form that adds a fishery shares: its name, zones, money and aims, and saving it."""

import copy
from abc import ABC, abstractmethod
from contextlib import suppress
from dataclasses import dataclass, field

import tomlkit

from models import features
from models.basics.figures import exact, rounded
from models.basics.language import (
    noted,
)
from models.basics.months import MONTHS, year_from
from models.errors import InputError, SettingError
from models.fishery import STATUS_QUO, Fishery, Units
from models.management.benchmarks import Benchmarks
from models.presets import build_scenario
from models.projection.layers import usual_effort

from ..reading import File
from ..reading.columns import units_named
from ..storage import checksums, divisions, fisheries, quotas, store, versions
from ..storage.fields import FieldError, Fields, Settings, put, value_at
from ..storage.folders import FORMAT, SETTINGS_FILE, fishery_from, in_memory
from .new_years import carry_over, keep_the_forms_limit

NEEDED_COSTS = {
    "costs.year": "the year of the prices",
    "costs.price": "the price",
    "levers.crew_share_percent": "the crew share",
    "costs.fuel_per_day": "fuel",
    "costs.fixed_per_boat": "fixed costs",
}
_OTHER_COSTS = (
    "costs.other_per_day",
    "costs.per_weight",
    "costs.byproduct_per_day",
    "costs.days_per_boat",
    "levers.boats",
)
DAILY_COSTS = (*NEEDED_COSTS, *_OTHER_COSTS)
AIMS = ("levers.target_percent", "levers.limit_percent")
_FLEET = ("levers.boats", "costs.days_per_boat")
SEASON = [f"season.{row}.{m}" for row in ("effort_share", "relative_catch_rate") for m in MONTHS]
_SEASON_MONTHS = ("season.first_month", "season.review_month")
TYPED_NUMBERS = (*AIMS, *DAILY_COSTS, *SEASON)
FITTED_PARTS = {"name", "history", "tables", "units", "model", "basis"}
_FIRST_OPTION = "a-fifth-less"
_GIVEN_BY_USER = ("history", "draws", *(path.split(".")[1] for path in DAILY_COSTS))
_PART_FIELDS = {"regions": divisions.ZONES, "zones": divisions.ZONES, "sectors": divisions.SECTORS}


@dataclass(kw_only=True)
class Unsaved(ABC):
    editing: str = ""  # the id of the saved fishery that this will replace
    caveats: tuple[str, ...] = ()
    map: File | None = None  # the zones' outlines, newly given
    _files: dict[str, bytes] = field(default_factory=dict)

    @abstractmethod
    def _settings(self, whole: bool) -> Settings: ...

    @property
    def is_ready(self) -> bool:
        """Whether it can be judged and saved with no fit."""
        return False

    def fishery(self) -> Fishery:
        """As much as a fit needs: no costs, zones or options."""
        return self._fishery(self._settings(whole=False))

    def whole(self) -> Fishery:
        return self._fishery(self._settings(whole=True))

    def files(self) -> dict[str, bytes]:
        settings = self._settings(whole=True)
        put(settings, "caveats", [*settings.get("caveats", []), *self.caveats] or None)
        if self.editing:
            before = fisheries.open_fishery(self.editing)
            shown = versions.before_decisions(self.editing) or before.fishery
            keep_the_forms_limit(settings, shown, before.fishery, self._fishery(settings))
            carry_over(settings, before, self._fishery)
        self._add_options(settings)
        return {**self._files, SETTINGS_FILE: tomlkit.dumps(settings).encode()}

    def _add_options(self, settings: Settings) -> None:
        add_options(settings, self._fishery(settings))

    def save(self) -> str:
        """Gives the fishery's id. Nothing is written unless all of it opens.

        If somebody else has changed its data since the form was opened, this becomes a copy.
        """
        begun_at = fisheries.revision_in(self.editing)
        if begun_at:
            latest = store.revision(fisheries.locate(self.editing).id)
            begun_at = latest if versions.before_decisions(self.editing) else begun_at
        files = self.files()
        saved = fisheries.check_files(files)
        if not self.editing:
            return store.create(files)
        own = fisheries.locate(self.editing).id
        present = fisheries.open_fishery(self.editing).fishery
        try:
            if (saved.fingerprint, saved.name) != (present.fingerprint, present.name):
                store.update(own, files, begun_at)
        except store.Overtaken:
            stated = tomlkit.parse(files[SETTINGS_FILE].decode())
            stated["name"] = f"{saved.name[:180]} (second copy)"
            return store.create(files | {SETTINGS_FILE: tomlkit.dumps(stated).encode()})
        return own

    def _fishery(self, settings: Settings) -> Fishery:
        return fishery_from(settings, in_memory(self._files), "draft", saved=True)

    def _begun(self, fields: Fields, whole: bool) -> Settings:
        """The saved settings, if there are any, under the form's name."""
        settings: Settings = {"format": FORMAT, "basis": dict.fromkeys(_GIVEN_BY_USER, "yours")}
        if self.editing:
            place = fisheries.locate(self.editing)
            settings = copy.deepcopy(place.settings())
            for name in settings.get("tables", {}).values():
                self._files[name] = place.opener(name).content
        name = " ".join(str(fields.get("name") or "").split())
        if whole and not 1 <= len(name) <= 200:
            raise FieldError("Give the fishery a name, of up to 200 characters.", "name")
        return settings | {"name": name[:200] or "Unnamed"}

    def _units(self, catch: str, effort: str) -> Units:
        catch, effort = catch.strip()[:40], effort.strip()[:40]
        before = fisheries.open_fishery(self.editing).fishery.units if self.editing else None
        unchanged = before and (catch, effort) == (before.catch, before.effort)
        if before and unchanged:
            return before
        return units_named(catch, effort).model_copy(update={"length": (before or Units()).length})

    def _keep(self, stem: str, ending: str, content: bytes) -> str:
        """Named by its content, so that saving it cannot disturb an earlier version's."""
        name = checksums.name_for(stem, ending, content)
        self._files[name] = content
        return name


def saved_fields(settings: Settings, fishery: Fishery) -> Fields:
    """Those that every form has."""
    paths = (*TYPED_NUMBERS, *_SEASON_MONTHS, "costs.currency")
    made = divisions.made_by(fishery.recorded_parts)
    stated = {path: value_at(settings, path) for path in paths}
    return stated | divisions.fields_of(settings, made) | naming(fishery.name, fishery.units)


def add_aims(settings: Settings, fields: Fields) -> None:
    for path in AIMS:
        put(settings, path, fields.get(path))
        put(settings, f"basis.{path.split('.')[1]}", None if fields.get(path) is None else "yours")


def add_costs(settings: Settings, fields: Fields, last_effort: float) -> None:
    """Without the effort of one boat, it is the `last_effort` over the boats."""
    given = {path for path, value in fields.items() if value not in (None, "")}
    if given & {*DAILY_COSTS}:
        lacking = {path: words for path, words in NEEDED_COSTS.items() if path not in given}
        if not any(map(fields.get, _FLEET)):
            lacking = {_FLEET[0]: "the number of boats"} | lacking
        if lacking:
            raise FieldError(
                f"The costs still need {', '.join(lacking.values())}. Fill them in, with 0 for any "
                "that is nothing, or clear every cost.",
                next(iter(lacking)),
            )
        if _FLEET[1] not in given:
            fields = fields | {_FLEET[1]: rounded(last_effort / fields[_FLEET[0]], 6) or 1}
        # A fishery that was saved with costs keeps its results, unless its fleet is now given.
        gains_fleet = "levers.boats" in given and not value_at(settings, "levers.boats")
        if "costs" not in settings or gains_fleet:
            put(settings, "levers.fixed_costs", "kept")
        for path in (*DAILY_COSTS, "costs.currency"):
            put(settings, path, fields.get(path))
    else:
        drop_costs(settings)


def drop_costs(settings: Settings) -> None:
    for path in ("costs", "levers.crew_share_percent", "levers.boats", "levers.fixed_costs"):
        put(settings, path, None)


def add_season(settings: Settings, fields: Fields) -> None:
    for path in (*SEASON, *_SEASON_MONTHS):
        put(settings, path, fields.get(path))
    if value_at(settings, "season.first_month") == "jan":
        put(settings, "season.first_month", None)
    shares = value_at(settings, "season.effort_share") or {}
    months = year_from(value_at(settings, "season.first_month") or "jan")
    fished = [month for month in months if shares.get(month)]
    if 0 < len(fished) < len(MONTHS):
        settings["season"].setdefault("review_month", fished[0])


def add_options(settings: Settings, fishery: Fishery) -> None:
    """The status quo and the first things to try, kept up to date. A user's own are left alone."""
    presets = settings.get("presets", {})
    ours = {
        name
        for name, preset in presets.items()
        if name == _FIRST_OPTION or quotas.is_usual(name, preset)
    }
    if presets and not ours:
        return
    usual = _quota_options(fishery) if fishery.managed_by == "catch" else _effort_options(fishery)
    usual |= quotas.own_rules(_benchmarks(fishery))
    outdated = ours - usual.keys()
    settings["presets"] = {name: e for name, e in (presets | usual).items() if name not in outdated}
    if settings.get("opening_preset") in outdated:
        del settings["opening_preset"]


def _benchmarks(fishery: Fishery) -> Benchmarks | None:
    model = fisheries.with_model(fishery)
    return model.assessment.status(1).benchmarks if model.has(features.AGES) else None


def _quota_options(fishery: Fishery) -> Settings:
    """Less any that its assessment cannot give, as one with no Fmsy cannot."""
    model, options = fisheries.with_model(fishery), {}
    stated = fishery.levers.get("catch_cap")
    limit = float(stated) if isinstance(stated, int | float) else None
    for name, preset in quotas.presets(limit, fishery.units.catch, _benchmarks(fishery)).items():
        with suppress(InputError):
            if "levers" in preset:
                build_scenario(model, settings=preset["levers"])
            options[name] = preset
    return options


def _effort_options(fishery: Fishery) -> Settings:
    effort = usual_effort(fisheries.with_model(fishery))
    cut, unit = rounded(0.8 * effort), fishery.units.effort
    trigger, when = ("msy", "the catch rate is under that at MSY")
    if fishery.costs:
        trigger, when = ("break-even", "a day no longer covers its costs")
    about = f"Fish {exact(cut)} {unit}, and stop for the year once {when}."
    return {
        STATUS_QUO: {"label": "Status quo", "about": noted("Carry on as in the last year fished.")},
        _FIRST_OPTION: {
            "label": noted("Cut a fifth, with a trigger"),
            "about": about.replace(" %", "%"),
            "levers": {"effort_cap": cut, "trigger": trigger},
        },
    }


def pointed(error: InputError, *numbers: str) -> FieldError:
    """A complaint about a key of fishery.toml, as one about the form's field, if it has one."""
    if isinstance(error, FieldError):
        return error
    if not isinstance(error, SettingError):
        return FieldError(str(error), "")
    keys, complaint = error.key.split("."), error.complaint
    if part := _PART_FIELDS.get(keys[0]):
        return FieldError(complaint[0].upper() + complaint[1:].replace("regions", "zones"), part)
    for path in (*TYPED_NUMBERS, *numbers):
        name = path.split(".")[-1]
        if name in keys:
            words = NEEDED_COSTS.get(path) or name.removesuffix("_percent").replace("_", " ")
            return FieldError(f"Check {words}: {complaint[0].lower()}{complaint[1:]}", path)
    message = str(error).removeprefix(f"{SETTINGS_FILE}: ")
    return FieldError(message[0].upper() + message[1:], "")


def naming(name: str, units: Units) -> Fields:
    """The fields that name things. Units that are only placeholders are left blank."""
    named = {part: getattr(units, part) for part in ("catch", "effort")}
    return {"name": name} | {
        f"units.{part}": "" if text == getattr(Units(), part) or text.startswith("%") else text
        for part, text in named.items()
    }
