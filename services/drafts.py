"""A fishery as the Data page holds it before it is saved: a table, and the form's fields."""

import copy
import hashlib
import math
from dataclasses import dataclass, field
from typing import Any

import tomlkit

from models.assessments.observations import has_index, same_name
from models.assessments.state_space.options import PRIOR_LABELS, PRIOR_MEDIANS, StateSpaceOptions
from models.basics.figures import exact, rounded
from models.basics.months import MONTHS, year_from
from models.errors import InputError
from models.fishery import STATUS_QUO, Fishery, Units

from . import fisheries, store
from .folders import FORMAT, SETTINGS_FILE, Settings, fishery_from, history_in, in_memory
from .reading import File, Question, Reading, Table, interpret
from .reading.columns import units_named
from .reading.numbers import decimal_mark, parse_number

Fields = dict[str, Any]  # by dotted path in fishery.toml
_FIT_FIELDS = ("shape", "start", "creep", "timing", "q_break", "resilience", "start_depletion")
_FIXED_ERRORS = ("process_error", "index_error", "persistence")
_PRIORS = [f"prior.{name}.{part}" for name in PRIOR_MEDIANS for part in ("median", "sd")]
_BELIEF_SD = 0.3
NEEDED_COSTS = {
    "costs.year": "the year of the prices",
    "costs.price": "the price",
    "levers.crew_share_percent": "the crew share",
    "costs.fuel_per_day": "fuel",
    "costs.fixed_per_boat": "fixed costs",
    "costs.days_per_boat": "the effort of one boat",
}
_OTHER_COSTS = (
    "costs.other_per_day",
    "costs.per_weight",
    "costs.byproduct_per_day",
    "levers.boats",
)
_SEASON = [f"season.{row}.{m}" for row in ("effort_share", "relative_catch_rate") for m in MONTHS]
_SEASON_MONTHS = ("season.first_month", "season.review_month")
_TYPED_NUMBERS = (
    *NEEDED_COSTS,
    *_OTHER_COSTS,
    *_SEASON,
    *_PRIORS,
    *(f"model.{name}" for name in ("q_break", "start_depletion", *_FIXED_ERRORS)),
)
_FIRST_OPTION = "a-fifth-less"
_GIVEN_BY_USER = (
    "history",
    "draws",
    *(path.split(".")[1] for path in (*NEEDED_COSTS, *_OTHER_COSTS)),
)
_FITTED_PARTS = {"name", "history", "tables", "units", "model", "basis"}


@dataclass
class Draft:
    table: Table
    fields: Fields
    draws: File | None = None  # an accepted assessment's, newly given
    editing: str = ""  # the id of the saved fishery that this will replace
    caveats: tuple[str, ...] = ()
    _files: dict[str, bytes] = field(default_factory=dict)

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
        named = settings.get("model", {}).get("index") or []
        fitted = [named] if isinstance(named, str) else named
        for column in table.columns:
            if (
                fitted
                and column.role in ("index", "survey")
                and not any(same_name(column.name, name) for name in fitted)
            ):
                column.role = "ignore"
        paths = [*NEEDED_COSTS, *_OTHER_COSTS, *_SEASON, *_SEASON_MONTHS, "costs.currency"]
        paths += [f"model.{name}" for name in (*_FIT_FIELDS, *_FIXED_ERRORS, "group")]
        fields = {path: _get(settings, path) for path in paths} | {"model.kind": fishery.model.kind}
        if fishery.model.kind == "state-space":
            for name, (median, sd) in fishery.model.read_as(StateSpaceOptions).prior.items():
                fields |= {f"prior.{name}.median": median, f"prior.{name}.sd": sd}
        else:  # an imported assessment has a process error too, which is no setting of a fit
            fields["model.process_error"] = None
        return cls(table, fields | naming(fishery.name, fishery.units), editing=fishery_id)

    def fishery(self) -> Fishery:
        """As much as a fit needs: no costs, season or options."""
        return self._fishery(self._settings(interpret(self.table), whole=False))

    def save(self) -> str:
        """Gives the fishery's id. Nothing is written unless all of it opens."""
        settings = self._settings(interpret(self.table), whole=True)
        _set(settings, "caveats", [*settings.get("caveats", []), *self.caveats] or None)
        add_options(settings, self._fishery(settings))
        files = {**self._files, SETTINGS_FILE: tomlkit.dumps(settings).encode()}
        saved = fisheries.check_files(files)
        if not self.editing:
            return store.create(files)
        present = fisheries.open_fishery(self.editing).fishery
        if (saved.fingerprint, saved.name) != (present.fingerprint, present.name):
            store.update(self.editing, files)
        return self.editing

    def _fishery(self, settings: Settings) -> Fishery:
        return fishery_from(settings, in_memory(self._files), "draft", saved=True)

    def _settings(self, reading: Reading, whole: bool) -> Settings:
        self.fields = with_numbers(self.fields)
        settings = new_settings()
        if self.editing:
            place = fisheries.locate(self.editing)
            settings = copy.deepcopy(place.settings())
            for name in settings.get("tables", {}).values():
                self._files[name] = place.opener(name).content
        name = " ".join(str(self.fields.get("name") or "").split())
        if whole and not 1 <= len(name) <= 200:
            raise InputError("Give the fishery a name in step 2, of up to 200 characters.")
        settings["name"] = name[:200] or "Unnamed"
        settings["history"] = {
            "file": self._keep("annual", ".csv", self.table.as_csv()),
            # Every role is stated, so that no later guess can change what the table means.
            "exact": True,
            "columns": {column.name: column.role for column in self.table.columns},
        }
        settings["units"] = self.units(reading).model_dump()
        settings["model"] = self._model(reading, settings)
        if whole:
            add_costs_and_season(settings, self.fields)
            return settings
        return {key: settings[key] for key in settings.keys() & _FITTED_PARTS}

    def _keep(self, stem: str, ending: str, content: bytes) -> str:
        """Named by its content, so that saving it cannot disturb an earlier version's."""
        name = f"{stem}-{hashlib.sha256(content).hexdigest()[:10]}{ending}"
        self._files[name] = content
        return name

    def units(self, reading: Reading) -> Units:
        catch = str(self.fields.get("units.catch") or Units().catch).strip()[:40]
        effort = str(self.fields.get("units.effort") or Units().effort).strip()[:40]
        if not reading.history.has_effort or effort.startswith("%"):
            effort = reading.units.effort
        before = fisheries.open_fishery(self.editing).fishery.units if self.editing else None
        unchanged = before and (catch, effort) == (before.catch, before.effort)
        return before if before and unchanged else units_named(catch, effort)

    def _model(self, reading: Reading, settings: Settings) -> Settings:
        kind, before = self.fields.get("model.kind") or "annual", settings.get("model", {})
        model = {**(before if before.get("kind", "annual") == kind else {}), "kind": kind}
        if kind != "accepted" or self.draws:
            for name in fisheries.ACCEPTED_TABLES:
                _set(settings, f"tables.{name}", None)
        if kind == "accepted":
            if self.draws:
                stated, files = fisheries.accepted_parts(self.draws)
                for name, content in files.items():
                    ending = ".xlsx" if content.startswith(b"PK") else ".csv"
                    _set(settings, f"tables.{name}", self._keep(name, ending, content))
                own = {name: model[name] for name in model.keys() & {"catch_rate_error"}}
                return {"year": int(reading.history.years[-1]), **own, **stated}
            if not settings.get("tables", {}).keys() & {*fisheries.ACCEPTED_TABLES}:
                raise InputError("Choose the file of your assessment, or of its draws.")
            return model
        power = next((each.name for each in self.table.columns if each.role == "power"), None)
        given = {name: self.fields.get(f"model.{name}") for name in _FIT_FIELDS}
        if kind == "state-space":
            given |= {name: self.fields.get(f"model.{name}") for name in ("group", *_FIXED_ERRORS)}
            given["prior"] = self._priors(has_index(reading.history)) or None
        for name, value in {**given, "index": None, "fishing_power": power}.items():
            _set(model, name, value)
        return model

    def _priors(self, with_index: bool) -> dict[str, list[Any]]:
        priors = {}
        for name in PRIOR_MEDIANS:
            pair = [self.fields.get(f"prior.{name}.{part}") for part in ("median", "sd")]
            if pair.count(None) == 1:
                raise InputError(
                    f"The prior on {PRIOR_LABELS[name]} needs both a median and an SD. "
                    "Fill in the other, or clear both."
                )
            if None not in pair:
                priors[name] = pair
        if not with_index and "last" not in priors:
            if not self.fields.get("belief"):
                raise InputError(
                    "There is no effort and no index, and catches alone cannot show how a stock "
                    "stands. Add a column for either, or say how much you believe is left."
                )
            priors["last"] = [float(self.fields["belief"]), _BELIEF_SD]
        return priors


def add_costs_and_season(settings: Settings, fields: Fields) -> None:
    given = {path for path, value in fields.items() if value not in (None, "")}
    if given & {*NEEDED_COSTS, *_OTHER_COSTS}:
        if lacking := [words for path, words in NEEDED_COSTS.items() if path not in given]:
            raise InputError(
                f"The costs still need {', '.join(lacking)}. Fill them in, with 0 for any "
                "that is nothing, or clear every cost."
            )
        # A fishery that was saved with costs keeps its results, unless its fleet is now given.
        if "costs" not in settings or (
            "levers.boats" in given and not _get(settings, "levers.boats")
        ):
            _set(settings, "levers.fixed_costs", "kept")
        for path in (*NEEDED_COSTS, *_OTHER_COSTS, "costs.currency"):
            _set(settings, path, fields.get(path))
    else:
        _set(settings, "costs", None)
        for name in ("crew_share_percent", "boats", "fixed_costs"):
            _set(settings, f"levers.{name}", None)
    for path in (*_SEASON, *_SEASON_MONTHS):
        _set(settings, path, fields.get(path))
    if _get(settings, "season.first_month") == "jan":
        _set(settings, "season.first_month", None)
    shares = _get(settings, "season.effort_share") or {}
    fished = [m for m in year_from(_get(settings, "season.first_month") or "jan") if shares.get(m)]
    if 0 < len(fished) < len(MONTHS):
        settings["season"].setdefault("review_month", fished[0])


def add_options(settings: Settings, fishery: Fishery) -> None:
    """The status quo and a first thing to try, kept up to date. A user's own are left alone."""
    if _FIRST_OPTION not in settings.get("presets", [_FIRST_OPTION]):
        return
    settings.setdefault("opening_preset", _FIRST_OPTION)
    effort = float(fisheries.with_model(fishery).defaults()["effort_cap"] or 0)
    cut, unit = rounded(0.8 * effort), fishery.units.effort
    trigger, when = ("msy", "the catch rate is under that at MSY")
    if fishery.costs:
        trigger, when = ("break-even", "a day no longer covers its costs")
    settings["presets"] = settings.get("presets", {}) | {
        STATUS_QUO: {"label": "Status quo", "about": "Carry on as in the last year fished."},
        _FIRST_OPTION: {
            "label": "Cut a fifth, with a trigger",
            "about": f"Fish {exact(cut)} {unit}, and stop for the year once {when}.".replace(
                " %", "%"
            ),
            "levers": {"effort_cap": cut, "trigger": trigger},
        },
    }


def new_settings() -> Settings:
    return {"format": FORMAT, "basis": dict.fromkeys(_GIVEN_BY_USER, "yours")}


def with_numbers(fields: Fields, *more: str) -> Fields:
    typed = {path: fields.get(path) for path in (*_TYPED_NUMBERS, *more)}
    return fields | _numbers({p: text for p, text in typed.items() if isinstance(text, str)})


def _numbers(typed: dict[str, str]) -> Fields:
    """Read as a file's cells are, with one decimal mark for the whole form."""
    texts = {path: text.strip(" $%") for path, text in typed.items()}
    with_point = [text for text in texts.values() if "," not in text]
    try:
        mark = decimal_mark(texts.values(), "the form", ",")[0]
        if mark == ".":
            decimal_mark(with_point, "the form", "")
    except Question as doubt:
        raise InputError(
            f"{doubt.question} Write 45000 with no mark, or 1.0350 with a 0."
        ) from None
    numbers = {path: parse_number(text, mark) for path, text in texts.items()}
    for path, value in numbers.items():
        if value is None or value < 0 or math.isinf(value):
            raise InputError(
                f"'{typed[path][:30]}' is not understood. Write a number such as 12{mark}5."
            )
    return {
        p: None if v is None or math.isnan(v) else int(v) if v.is_integer() else v
        for p, v in numbers.items()
    }


def with_later_years(saved: Table, given: Table) -> Table:
    """A table that holds only recent years adds to the saved one. Any other replaces it."""
    names = ["", *(column.name for column in saved.columns)]
    places = [0, *(names.index(c.name) for c in given.columns if c.name in names[1:])]
    first, earlier = (
        min(row[0] for row in table.rows) if table.rows else "" for table in (given, saved)
    )
    years = [row[0] for row in given.rows]
    if len(places) <= len(given.columns) or first <= earlier or len(set(years)) < len(years):
        return given
    rows = {row[0]: list(row) for row in saved.rows}
    for row in given.rows:
        for place, cell in zip(places, row, strict=True):
            rows.setdefault(row[0], [""] * len(names))[place] = cell
    note = (
        f"Your file starts in {first}, so it is laid over the saved years, and the rest are kept."
    )
    return Table(columns=saved.columns, rows=list(rows.values()), notes=[note, *given.notes])


def in_form_words(error: InputError) -> str:
    """A complaint about a key of fishery.toml, as one about the form's field."""
    message = str(error).removeprefix(f"{SETTINGS_FILE}: ").removeprefix("start_depletion: ")
    key, _, complaint = message.partition(": ")
    for path, words in NEEDED_COSTS.items():
        if path.split(".")[1] in key.split("."):
            return f"Check {words}: {complaint[:1].lower()}{complaint[1:]}"
    return message


def can_be_edited(fishery: Fishery) -> bool:
    return fishery.saved and fishery.model.kind in (*fisheries.YEARLY_FITS, "accepted")


def naming(name: str, units: Units) -> Fields:
    """The fields that name things. Units that are only placeholders are left blank."""
    named = {part: getattr(units, part) for part in ("catch", "effort")}
    return {"name": name} | {
        f"units.{part}": "" if text == getattr(Units(), part) or text.startswith("%") else text
        for part, text in named.items()
    }


def _get(settings: Any, path: str) -> Any:
    for key in path.split("."):
        settings = settings.get(key) if isinstance(settings, dict) else None
    return settings


def _set(settings: Settings, path: str, value: Any) -> None:
    """A blank removes the key, and any table that this leaves empty."""
    key, _, rest = path.partition(".")
    if rest:
        _set(settings.setdefault(key, {}), rest, value)
        value = settings[key] or None
    if value in (None, ""):
        settings.pop(key, None)
    else:
        settings[key] = value
