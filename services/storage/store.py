"""Users' own fisheries, a folder each in their data directory.

A save never changes a file that the present fishery.toml names. It writes new files beside them,
and then replaces fishery.toml in one step. So a process killed at any moment leaves the old
version whole, and each earlier version-N.toml still finds its own tables.
"""

import datetime
import hashlib
import io
import os
import re
import secrets
import shutil
import time
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

import filelock
import tomlkit

from models.errors import InputError, Unavailable

from ..reading import MOST_BYTES, File
from ..reading.workbook import unpacked
from ..server.settings import settings
from . import checksums
from .folders import SETTINGS_FILE, is_plain_name

MOST_ZIP_BYTES = 4 * MOST_BYTES
MEETING_MARK = "meeting-"  # begins the name of a meeting's file, which is in no version
_ID = re.compile(r"[0-9a-f]{24}")
_UNFINISHED = re.compile(r"\.[0-9a-f]{16}")
_VERSION = re.compile(r"version-(\d{1,6})\.toml")


def _root() -> Path:
    return settings().data / "fisheries"


def folder_of(fishery_id: str) -> Path | None:
    folder = _root() / fishery_id
    return folder if _ID.fullmatch(fishery_id) and folder.is_dir() else None


def holds(folder: Path) -> bool:
    return folder.resolve().parent == _root().resolve()


def saved_ids() -> list[str]:
    return [folder.name for folder in _root().glob("*") if folder_of(folder.name)]


def earlier_versions(fishery_id: str) -> list[int]:
    names = (_VERSION.fullmatch(file.name) for file in _existing(fishery_id).iterdir())
    return sorted(int(name[1]) for name in names if name)


def version_file(number: int) -> str:
    return f"version-{number}.toml"


def replaced_on(fishery_id: str, number: int) -> datetime.date:
    kept = (_existing(fishery_id) / version_file(number)).stat().st_mtime
    return datetime.date.fromtimestamp(kept)


def create(files: Mapping[str, bytes]) -> str:
    fishery_id = secrets.token_hex(12)
    unfinished = _root() / f".new-{fishery_id}"
    with changing():
        try:
            unfinished.mkdir(parents=True, mode=0o700)
            for name, content in checksums.renamed(files).items():
                write_whole(unfinished / name, content)
            _move(unfinished, _root() / fishery_id)
        finally:
            shutil.rmtree(unfinished, ignore_errors=True)
    return fishery_id


class Overtaken(InputError):
    """Somebody else has saved since this change was begun."""


def revision(fishery_id: str, settings_file: str = SETTINGS_FILE) -> str:
    """Changes with every save."""
    content = File.at(_existing(fishery_id) / settings_file).content
    return hashlib.sha256(content).hexdigest()[:16]


def update(fishery_id: str, files: Mapping[str, bytes], begun_at: str = "") -> None:
    """Keeps the present version as an earlier one. Changed tables must come under new names.

    It raises Overtaken if the fishery's revision is no longer the one that it was `begun_at`.
    """
    with changing():
        if begun_at not in ("", revision(fishery_id)):
            raise Overtaken("Somebody else has just changed this fishery. Reload, and try again.")
        folder, numbers = _existing(fishery_id), earlier_versions(fishery_id)
        for name, content in files.items():
            if name != SETTINGS_FILE and not _is_whole(folder / name):
                write_whole(folder / name, content)
        present = (folder / SETTINGS_FILE).read_bytes()
        # The last save may have been cut short just after keeping this version.
        if not numbers or (folder / version_file(numbers[-1])).read_bytes() != present:
            write_whole(folder / version_file(max(numbers, default=0) + 1), present)
        write_whole(folder / SETTINGS_FILE, files[SETTINGS_FILE])


def _is_whole(file: Path) -> bool:
    return file.exists() and not checksums.is_altered(file.name, file.read_bytes())


def restore(fishery_id: str, number: int) -> None:
    if number not in earlier_versions(fishery_id):
        raise InputError(f"There is no version {number}. Reload the page.")
    update(fishery_id, {SETTINGS_FILE: (_existing(fishery_id) / version_file(number)).read_bytes()})


def rename(fishery_id: str, name: str) -> None:
    if not 1 <= len(name := " ".join(name.split())) <= 200:
        raise InputError("Give the fishery a name, of up to 200 characters.")
    with changing():
        path = _existing(fishery_id) / SETTINGS_FILE
        stated = tomlkit.parse(path.read_text(encoding="utf-8-sig"))
        stated["name"] = name
        write_whole(path, tomlkit.dumps(stated).encode())


def delete(fishery_id: str) -> None:
    with changing():
        _move(_existing(fishery_id), gone := _root() / f".deleted-{fishery_id}")
        shutil.rmtree(gone, ignore_errors=True)


def sweep() -> None:
    """Removes what a killed server left half written."""
    if _root().is_dir():
        with suppress(Unavailable), changing():
            pass


def _remove_strays() -> None:
    """All writing is under the lock, so whoever holds it knows that these are abandoned."""
    for folder in (*_root().glob(".new-*"), *_root().glob(".deleted-*")):
        shutil.rmtree(folder, ignore_errors=True)
    for file in _root().glob("*/.*"):
        if _UNFINISHED.fullmatch(file.name):
            with suppress(OSError):
                file.unlink()


def _move(source: Path, target: Path) -> None:
    """Windows refuses while a reader or a virus scanner has either open, which is seldom long."""
    for pause in (0.02, 0.05, 0.1, 0.3, 0.5, 1):
        with suppress(PermissionError):
            source.replace(target)
            return
        time.sleep(pause)
    source.replace(target)


def write_folder(files: Mapping[str, bytes], folder: Path) -> None:
    """A new one, of the user's choosing."""
    try:
        folder.mkdir(parents=True)
        for name, content in files.items():
            (folder / name).write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot make {folder}: {error.strerror}. Choose a new --out.") from None


def zipped(folder: Path, others: Iterable[Path] = ()) -> bytes:
    files = (file for file in sorted({*folder.iterdir(), *others}) if is_plain_name(file.name))
    return zip_of({file.name: file.read_bytes() for file in files if file.is_file()})


def zip_of(files: Mapping[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def unzipped(name: str, content: bytes) -> dict[str, bytes]:
    """The files beside the zip's fishery.toml. Nothing is ever written under a name with a path."""
    parts = {
        path.replace("\\", "/"): part
        for path, part in unpacked(name, content, MOST_ZIP_BYTES).items()
        if not path.startswith("__MACOSX/")
    }
    if strays := [path for path in parts if path.startswith("/") or ".." in path.split("/")]:
        raise InputError(
            f"{name} holds '{strays[0][:60]}', which is outside its folder. Remove it."
        )
    homes = [path.removesuffix(SETTINGS_FILE) for path in parts if Path(path).name == SETTINGS_FILE]
    if len(homes) != 1:
        raise InputError(f"{name} must hold exactly one {SETTINGS_FILE}. Zip one fishery's folder.")
    inside = {p.removeprefix(homes[0]): part for p, part in parts.items() if p.startswith(homes[0])}
    files = {file: part for file, part in inside.items() if is_plain_name(file)}
    if len({file.casefold() for file in files}) < len(files):  # one file, on Windows and macOS
        raise InputError(f"{name} has two files whose names differ only in capitals. Rename one.")
    return files


def _existing(fishery_id: str) -> Path:
    if (folder := folder_of(fishery_id)) is None:
        raise InputError("That fishery is no longer on this server. Go back to the list.")
    return folder


@contextmanager
def changing() -> Iterator[None]:
    """One change at a time, among all the servers that share the folder."""
    with writing():
        settings().data.mkdir(parents=True, exist_ok=True)
        with filelock.FileLock(settings().data / "store.lock"):
            _remove_strays()
            yield


@contextmanager
def writing() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise Unavailable(
            f"Trynet could not write to its data folder: {error.strerror}. Nothing was lost. "
            "Free some space, or set TRYNET_DATA to another folder."
        ) from None


def write_whole(path: Path, content: bytes) -> None:
    unfinished = path.with_name(f".{secrets.token_hex(8)}")
    try:
        with unfinished.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        _move(unfinished, path)
    finally:
        unfinished.unlink(missing_ok=True)
