"""Finding fisheries, and opening them with their stock model and the cache."""

import zipfile
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from pathlib import Path

from models.assessments.fit_options import FitOptions
from models.assessments.lengths.options import KIND as CALIBRATED
from models.basics.language import ENGLISH, speaking
from models.errors import InputError
from models.fishery import Fishery, ModelChoice
from models.operating_model import OperatingModel
from models.operating_models import model_for
from models.presets import build_scenario

from ..reading import (
    File,
    Reading,
    ReadOptions,
    assessments_in,
    read_history,
    roles_in_words,
)
from ..reading.lengths import file_at
from ..server.cache import CachedResults
from . import accepted, biology, checksums, divisions, quotas, store
from .calibration_folders import gathered
from .fields import Settings, value_at
from .folders import (
    SETTINGS_FILE,
    NewerFormat,
    Opener,
    fishery_from,
    in_folder,
    in_memory,
    in_store,
    settings_in,
)

BUNDLED = Path(__file__).resolve().parents[2] / "data"
YEARLY_FITS = biology.YEARLY_FITS
_VERSION_MARK = ".v"  # ID.v2 is the second version of a saved fishery
_REVISION_MARK = "~"  # ID~… also says how it stood when a form was opened


@dataclass(frozen=True)
class Location:
    """Where the fishery with some id is kept."""

    id: str  # without any version
    folder: Path
    settings_file: str = SETTINGS_FILE
    saved: bool = False

    @property
    def is_earlier_version(self) -> bool:
        return self.settings_file != SETTINGS_FILE

    @property
    def opener(self) -> Opener:
        return in_store(self.folder) if self.saved else in_folder(self.folder)

    def settings(self) -> Settings:
        return settings_in(self.opener(self.settings_file))


def locate(fishery_id: str) -> Location:
    """For addresses, which may name a fishery but never a path."""
    if fishery_id in bundled_ids():
        return Location(fishery_id, BUNDLED / fishery_id)
    base, mark, number = fishery_id.partition(_REVISION_MARK)[0].partition(_VERSION_MARK)
    if folder := store.folder_of(base):
        if not mark:
            return Location(base, folder, saved=True)
        if number in map(str, store.earlier_versions(base)):
            return Location(base, folder, store.version_file(int(number)), saved=True)
    raise InputError(f"There is no fishery called '{fishery_id[:40]}' on this server.")


def as_it_stands(fishery_id: str) -> str:
    """An id for a form to hold, from which `revision_in` tells if it has been overtaken."""
    place = locate(fishery_id)
    return f"{fishery_id}{_REVISION_MARK}{store.revision(place.id)}" if place.saved else fishery_id


def revision_in(fishery_id: str) -> str:
    return fishery_id.partition(_REVISION_MARK)[2]


def earlier_ids(fishery_id: str) -> dict[int, str]:
    """The ids of a saved fishery's earlier versions, by number."""
    place = locate(fishery_id)
    numbers = store.earlier_versions(place.id) if place.saved else []
    return {number: f"{place.id}{_VERSION_MARK}{number}" for number in numbers}


@cache
def bundled_ids() -> tuple[str, ...]:
    return tuple(sorted(file.parent.name for file in BUNDLED.glob(f"*/{SETTINGS_FILE}")))


@cache
def _bundled_settings() -> dict[str, Settings]:
    """In the order that they are offered. Opening each, to list it, would slow the first page."""
    found = {fishery_id: locate(fishery_id).settings() for fishery_id in bundled_ids()}
    usual = Fishery.model_fields["order"].default
    return dict(sorted(found.items(), key=lambda each: each[1].get("order", usual)))


def bundled_names() -> dict[str, str]:
    return {fishery_id: each["name"] for fishery_id, each in _bundled_settings().items()}


def other_opinions(fishery: Fishery) -> list[OperatingModel]:
    """The bundled fisheries that model the same stock in another way."""
    if fishery.saved:
        return []
    models = (open_fishery(each) for each in bundled_ids() if each != fishery.id)
    return [
        m
        for m in models
        if m.fishery.opinion_on == fishery.id or m.fishery.id == fishery.opinion_on
    ]


def saved_names() -> dict[str, str]:
    """By id, in the order of the alphabet. A damaged one is listed too."""

    def name(fishery_id: str) -> str:
        try:
            return str(locate(fishery_id).settings()["name"])
        except NewerFormat:
            return "A fishery from a newer Trynet"
        except (InputError, KeyError):
            return "A damaged fishery"

    names = {fishery_id: name(fishery_id) for fishery_id in store.saved_ids()}
    return dict(sorted(names.items(), key=lambda entry: entry[1].casefold()))


def offered_names(with_saved: bool) -> dict[str, str]:
    """By id. Fisheries of the same name are numbered, so that a list tells them apart."""
    offered, seen = {}, Counter[str]()
    for fishery_id, name in (bundled_names() | (saved_names() if with_saved else {})).items():
        seen[name] += 1
        offered[fishery_id] = name if seen[name] == 1 else f"{name} ({seen[name]})"
    return offered


def open_fishery(fishery_id: str) -> OperatingModel:
    place = locate(fishery_id)
    apart = (".", store.MEETING_MARK)
    files = [e for e in place.folder.iterdir() if place.saved and not e.name.startswith(apart)]
    changes = tuple((about.st_ino, about.st_mtime_ns) for about in map(Path.stat, files))
    with speaking(ENGLISH):  # it is kept for every visitor
        return _opened(fishery_id, place, changes)


@lru_cache(maxsize=32)
def _opened(fishery_id: str, place: Location, changes: tuple[object, ...]) -> OperatingModel:
    return with_model(_noting_changes(place.settings(), place.opener, fishery_id, place.saved))


def is_served(fishery_id: str, fishery: Fishery) -> bool:
    """Whether the dashboard has exactly this fishery under that id."""
    known = fishery_id in bundled_ids() or store.folder_of(fishery_id)
    return bool(known) and open_fishery(fishery_id).fishery.fingerprint == fishery.fingerprint


def load_folder(
    folder: Path, model: Mapping[str, object] | None = None, managed_by: str | None = None
) -> Fishery:
    """With any of its model's settings replaced, since they may name columns to read."""
    if not (folder / SETTINGS_FILE).is_file():
        raise InputError(f"{folder} is not a fishery's folder: it needs a {SETTINGS_FILE}.")
    opener = in_store(folder) if store.holds(folder) else in_folder(folder)
    return _loaded(opener, folder.resolve().name, model, managed_by)


def _loaded(
    opener: Opener, fishery_id: str, model: Mapping[str, object] | None, managed_by: str | None
) -> Fishery:
    settings = settings_in(opener(SETTINGS_FILE))
    if managed_by:
        settings["managed_by"] = managed_by
    stated = settings.get("model", {})
    if model and isinstance(stated, dict) and stated.get("kind") == biology.KIND:
        fit = refitted(biology.fit_in(stated), model)
        settings["model"] = stated | {"fit": fit}
    elif model and isinstance(stated, dict):
        settings["model"] = own = refitted(stated, model)
        if own.get("kind") == CALIBRATED and "draws" in own:
            own["calibration"] = {**own.get("calibration", {}), "draws": own.pop("draws")}
    return _noting_changes(settings, opener, fishery_id)


def _noting_changes(
    settings: Settings, opener: Opener, fishery_id: str, saved: bool = False
) -> Fishery:
    """A table that may have been edited on purpose opens, with a caution."""
    cautions = []

    def opened(name: str) -> File:
        file = opener(name)
        if checksums.is_altered(name, file.content):
            cautions.append(
                f"{name} has changed since Trynet saved it, and may be cut short. Check it."
            )
        return file

    fishery = fishery_from(settings, opened, fishery_id, saved)
    if not cautions:
        return fishery
    return fishery.changed(caution=" ".join([fishery.caution, *cautions]).strip())


def refitted(stated: Settings, model: Mapping[str, object]) -> Settings:
    return {**_carried_over(stated, model.get("kind")), **model}


def _carried_over(stated: Settings, kind: object) -> Settings:
    """The two yearly fits share most of their settings. No other kinds share any."""
    before = stated.get("kind", "annual")
    if kind in (None, before):
        return stated
    shared = FitOptions.model_fields.keys() - {"draws"} if before in YEARLY_FITS else set()
    return {name: stated[name] for name in stated.keys() & {*shared, "mixing"}}


def files_at(paths: Sequence[str]) -> list[File]:
    if absent := [path for path in paths if not Path(path).exists()]:
        raise InputError(
            f"There is no fishery, folder or file called '{absent[0]}'. "
            f"Give a file's path, or one of: {', '.join(bundled_ids())}."
        )
    return [file_at(Path(path)) for path in paths]


def read_files(paths: Sequence[str], options: ReadOptions) -> Reading:
    return read_history(files_at(paths), options)


def load_source(
    sources: Sequence[str],
    reading: ReadOptions,
    model: Mapping[str, object],
    managed_by: str | None = None,
    given: accepted.Given | None = None,
) -> tuple[Fishery, tuple[str, ...]]:
    """A fishery's id, its folder, or some tables; and notes on how they were read.

    Where the files are finished assessments, `given` says what they leave unsaid.
    """
    first = Path(sources[0])
    if len(sources) == 1:
        if sources[0] in bundled_ids() or store.folder_of(sources[0]):
            return load_folder(locate(sources[0]).folder, model, managed_by), ()
        if first.is_dir() or first.name == SETTINGS_FILE:
            return load_folder(first if first.is_dir() else first.parent, model, managed_by), ()
        if _is_folder_zip(first):
            folder = store.unzipped(first.name, File.at(first).content)
            if value_at(settings_in(in_memory(folder)(SETTINGS_FILE)), "model.kind") != CALIBRATED:
                return _loaded(in_memory(folder), first.stem, model, managed_by), ()
    if any(map(is_of_a_folder, sources)):
        folder = gathered(files_at(sources))
        return _loaded(in_memory(folder), first.stem, model, managed_by), ()
    files = files_at(sources)
    found = read_history(files, with_fishing_power(reading, model))
    fishery = of_reading(found, first.stem, model, managed_by)
    notes = [roles_in_words(found.table), *found.notes]
    if assessments_in(files, reading.stock):
        if model:
            raise InputError(f"{first.name} takes the place of a fit. Leave out the fit's options.")
        parts = replace(given or accepted.Given(()), files=files, stock=reading.stock).parts()
        fishery, notes = accepted.joined(fishery, parts), [*notes, *parts.notes]
    if found.last_tac and fishery.by_catch:
        notes.append("That TAC is the status quo. To set it aside, give --managed-by effort.")
    return fishery, tuple(notes)


def names_a_fishery(source: str) -> bool:
    return source in bundled_ids() or bool(store.folder_of(source)) or Path(source).is_dir()


def is_of_a_folder(source: str) -> bool:
    return Path(source).suffix.casefold() == ".toml" or _is_folder_zip(Path(source))


def _is_folder_zip(path: Path) -> bool:
    if path.suffix.casefold() != ".zip" or not zipfile.is_zipfile(path):
        return False
    with suppress(zipfile.BadZipFile), zipfile.ZipFile(path) as archive:
        return any(Path(name).name == SETTINGS_FILE for name in archive.namelist())
    return False


def with_fishing_power(reading: ReadOptions, model: Mapping[str, object]) -> ReadOptions:
    power = {str(model["fishing_power"]): "power"} if model.get("fishing_power") else {}
    return reading.model_copy(update={"roles": reading.roles | power})


def of_reading(
    found: Reading, fishery_id: str, model: Mapping[str, object], managed_by: str | None = None
) -> Fishery:
    managed = quotas.with_limit({"managed_by": managed_by} if managed_by else {}, found.last_tac)
    if managed.get("managed_by") == "catch":
        limit = found.last_tac.catch if found.last_tac else None
        managed["presets"] = quotas.presets(limit, found.units.catch)
    return Fishery(
        id=fishery_id,
        name=found.table.name[:200] or fishery_id,
        units=found.units,
        history=found.history,
        model=ModelChoice.model_validate(model),
        **divisions.made_by(found.history.parts),
        **managed,
    )


def with_accepted(fishery: Fishery, file: File, decimal: str | None = None) -> Fishery:
    """With another tool's assessment, or a table of draws, in place of its own model."""
    parts = accepted.Given([file]).parts(len(fishery.regions) > 1)
    return accepted.joined(fishery, parts, decimal)


def with_model(fishery: Fishery) -> OperatingModel:
    return model_for(fishery, CachedResults(fishery.fingerprint))


def check_files(files: Mapping[str, bytes]) -> Fishery:
    """Raises InputError unless this folder's fishery opens, with every preset."""
    opener = in_memory(files)
    model = with_model(fishery_from(settings_in(opener(SETTINGS_FILE)), opener, "new", saved=True))
    if not getattr(model, "is_kept", True):
        raise InputError(
            "This fishery has not been calibrated to its present tables and priors, which takes "
            "minutes. Give its files on the calibration page, under Add a fishery."
        )
    for preset in model.fishery.presets:
        for outlook in ({}, *(each.levers for each in model.fishery.outlooks.values())):
            build_scenario(model, preset, outlook)
    return model.fishery


def add_zip(name: str, content: bytes) -> str:
    return add(store.unzipped(name, content))


def add(files: Mapping[str, bytes]) -> str:
    check_files(files)
    return store.create(files)


def write_folder(files: Mapping[str, bytes], folder: Path) -> None:
    check_files(files)
    store.write_folder(files, folder)
