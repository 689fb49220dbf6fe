"""A fishery's folder, as files in memory, read into a Fishery. See docs/fishery-format.md."""

import re
import tomllib
from collections.abc import Callable, Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any, Literal

from pydantic import Field, ValidationError

from models import length_samples
from models.assessments.lengths.options import KIND as CALIBRATED
from models.basics.figures import number
from models.basics.section import Section
from models.errors import InputError, SettingError, explain
from models.fishery import Fishery

from ..reading import File, Reading, ReadOptions, Table, interpret, read_columns, read_history
from ..reading.calibration import calibration_table
from ..reading.columns import weight_in
from ..reading.gather import take_corrections
from ..reading.table import Marking
from ..reading.unknown_catches import patched
from . import checksums, divisions, quotas
from .biology import SHARES, fit_in
from .fields import Settings

SETTINGS_FILE = "fishery.toml"
FORMAT = 1
_KILOGRAMS = {"t": 1000, "kg": 1, "lb": 0.45359237}
_MOST_KEPT_BYTES = 500_000
_kept_columns = lru_cache(maxsize=40)(read_columns)
Opener = Callable[[str], File]  # gives a file of the folder, by name


class NewerFormat(InputError):
    """The fishery is whole, but this Trynet is too old to read it."""


class HistoryFiles(Section):
    file: str | tuple[str, ...]
    columns: dict[str, Marking] = Field(default_factory=dict)
    exact: bool = False  # as Trynet saves a table: plain CSV, with every column's role stated
    stock: str | None = None
    sheet: str | None = None
    header: int | None = None
    decimal: str | None = None
    blank_catch: str | None = None
    divided: bool = False
    parts: dict[str, dict[Literal["zone", "sector"], str]] = Field(default_factory=dict)


def in_folder(folder: Path) -> Opener:
    return lambda name: File.at(folder / name)


def in_store(folder: Path) -> Opener:
    """Only Trynet writes here, so a table that has changed is damaged."""

    def opened(name: str) -> File:
        file = File.at(folder / name)
        if checksums.is_damaged(name, file.content):
            raise InputError(
                f"{name} has been cut short or changed since it was saved. Restore it from a "
                "backup. Or download the fishery's files, check that table, and add them again."
            )
        return file

    return opened


def in_memory(files: Mapping[str, bytes]) -> Opener:
    def opened(name: str) -> File:
        if name not in files:
            raise InputError(f"There is no {name}. Add it to the fishery's folder.")
        return File(name, files[name])

    return opened


def settings_in(file: File) -> Settings:
    try:
        settings = tomllib.loads(file.content.decode("utf-8-sig"))
    except (tomllib.TOMLDecodeError, UnicodeDecodeError, RecursionError) as error:
        raise InputError(f"{file.name}: {error}. Correct it, and save it as UTF-8.") from None
    if isinstance(stated := settings.get("format"), int) and stated > FORMAT:
        raise NewerFormat(
            f"{file.name} is in format {stated}, and this Trynet reads up to format {FORMAT}. "
            "Install a newer Trynet."
        )
    return settings


def fishery_from(
    settings: Settings, opener: Opener, fishery_id: str, saved: bool = False
) -> Fishery:
    read: Settings = {"id": fishery_id, "saved": saved, "tables": _tables(settings, opener)}
    if "members" in settings:
        read["members"] = _members(settings["members"], opener)
    if reading := history_in(settings, opener):
        read |= {"history": reading.history, "units": settings.get("units", reading.units)}
        settings = quotas.with_limit(settings, reading.last_tac)
    elif length_samples.TABLE in read["tables"] and isinstance(settings.get("units", {}), dict):
        read["units"] = settings.get("units", {}) | SHARES.model_dump(exclude_defaults=True)
    try:
        made = divisions.made_by(reading.history.parts if reading else ())
        fishery = Fishery.model_validate({**made, **settings, **read})
    except ValidationError as error:
        raise SettingError.of(error, f"{SETTINGS_FILE}: ") from None
    return fishery if "weight_per_catch" in settings.get("units", {}) else _weighed(fishery)


def member_opener(settings_file: object, opener: Opener) -> Opener:
    """A member's files lie in its mixed fishery's folder, under names that begin alike."""
    if not (isinstance(settings_file, str) and settings_file.endswith(f".{SETTINGS_FILE}")):
        raise InputError(f'{SETTINGS_FILE}: under [members], write STOCK = "NAME.{SETTINGS_FILE}".')

    def opened(name: str) -> File:
        file = _beside(settings_file.removesuffix(SETTINGS_FILE) + name, opener)
        if checksums.is_damaged(name, file.content):
            raise InputError(f"{file.name} has been cut short or changed. Restore it.")
        return File(name, file.content)

    return opened


def _members(stated: object, opener: Opener) -> dict[str, Fishery]:
    members = {}
    for stock, name in stated.items() if isinstance(stated, dict) else [("", None)]:
        own = member_opener(name, opener)
        try:
            if "members" in (settings := settings_in(own(SETTINGS_FILE))):
                raise InputError("a member cannot have members of its own. Join its stocks here.")
            members[stock] = fishery_from(settings, own, stock)
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
    return members


def files_used(opener: Opener, settings_file: str = SETTINGS_FILE) -> dict[str, bytes]:
    """All that a fishery reads, and so none of its earlier versions."""
    files = {SETTINGS_FILE: opener(settings_file).content}

    def noting(name: str) -> File:
        files[name] = (file := opener(name)).content
        return file

    fishery_from(settings_in(File(SETTINGS_FILE, files[SETTINGS_FILE])), noting, "copy")
    return files


def _weighed(fishery: Fishery) -> Fishery:
    """With no stated `weight_per_catch`, it follows from the units' names, and the page says so.

    A price meant for a tonne and taken for a kilogram would be wrong a thousandfold.
    """
    units = fishery.units
    catch, weight = (_KILOGRAMS.get(weight_in(each) or "") for each in (units.catch, units.weight))
    if catch and weight and len(f"{units.catch} {units.weight}".split()) == 2:
        units = units.model_copy(update={"weight_per_catch": catch / weight})
    priced = f"1 {units.catch}"
    if units.weight_per_catch != 1:
        priced = f"1 {units.weight}, at {number(units.weight_per_catch, 5)} to {priced} of catch"
    said = f"Prices are taken to be for {priced}. Set weight_per_catch under [units] to confirm it."
    is_plain = not fishery.costs or units.catch == units.weight
    return fishery.changed(
        units=units, caution=f"{fishery.caution} {said * (not is_plain)}".strip()
    )


def history_in(settings: Settings, opener: Opener) -> Reading | None:
    if "history" not in settings:
        return None
    model = fit_in(settings["model"]) if isinstance(settings.get("model"), dict) else {}
    try:
        stated = HistoryFiles.model_validate(settings["history"])
        power = {model["fishing_power"]: "power"} if model.get("fishing_power") else {}
        index = model.get("index") or ()
        options = ReadOptions.model_validate(
            {
                **stated.model_dump(include={"stock", "decimal", "sheet", "header", "blank_catch"}),
                "roles": power if stated.exact else {**stated.columns, **power},
                "divided": stated.divided or _names_parts(settings),
                "guesses_tac": settings.get("managed_by") == "catch",
                "index": [index] if isinstance(index, str) else index,
            }
        )
    except (ValidationError, TypeError) as error:
        why = (
            explain(error) if isinstance(error, ValidationError) else "a column's name is not text"
        )
        raise InputError(f"{SETTINGS_FILE}, under [history]: {why}") from None
    names = [stated.file] if isinstance(stated.file, str) else stated.file
    files = [_beside(name, opener) for name in names or [""]]
    lengths_to = _last_lengths(settings, opener)
    if not stated.exact:
        return read_history(files, options, lengths_to)
    try:
        table = Table.from_csv(files[0].content, stated.columns)
        for column in table.columns:
            own, table.divided = stated.parts.get(column.name, {}), bool(stated.parts)
            column.zone, column.sector = own.get("zone", ""), own.get("sector", "")
        take_corrections(table, options)
        return interpret(patched(table, lengths_to) if lengths_to else table)
    except InputError as error:
        raise InputError(f"{files[0].name}: {error}") from None


def _last_lengths(settings: Settings, opener: Opener) -> int | None:
    if not (name := _stated(settings, "tables", length_samples.TABLE)):
        return None
    return int(length_samples.LengthSamples.in_table(_columns(_beside(name, opener))).years[-1])


def _names_parts(settings: Settings) -> bool:
    return "sectors" in settings or len(settings.get("regions", ())) > 1


def _tables(settings: Settings, opener: Opener) -> dict[str, Any]:
    stated = settings.get("tables", {})
    if not isinstance(stated, dict):
        raise InputError(f'{SETTINGS_FILE}: under [tables], write NAME = "FILE".')
    files = {name: _beside(file, opener) for name, file in stated.items()}
    if _stated(settings, "model", "kind") != CALIBRATED:
        return {name: _columns(file) for name, file in files.items()}
    unit = _stated(settings, "units", "catch")
    return {name: calibration_table(file, name, unit) for name, file in files.items()}


def _columns(file: File) -> Mapping[str, Any]:
    """A form opens its fishery at every change, so all but the largest are kept."""
    return (read_columns if len(file.content) > _MOST_KEPT_BYTES else _kept_columns)(file)


def _stated(settings: Settings, table: str, key: str) -> str:
    """Before the settings have been checked."""
    return str(settings[table].get(key, "")) if isinstance(settings.get(table), dict) else ""


def _beside(name: object, opener: Opener) -> File:
    if not isinstance(name, str) or not is_plain_name(name):
        raise InputError(f"{SETTINGS_FILE}: {name!r} must name a table in the same folder.")
    return opener(name)


def is_plain_name(name: str) -> bool:
    """A name that stays inside its folder on any system."""
    odd = any(mark in name for mark in '/\\:*?"<>|') or not name.isprintable()
    # Windows drops a last dot or space, and keeps some names for devices whatever their ending.
    odd |= bool(re.search(r"(?i)[. ]$|^(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", name))
    return 0 < len(name.encode()) <= 150 and not odd and not name.startswith(".")
