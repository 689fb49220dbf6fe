"""Meetings, a file each beside their fishery's. A case study's are in the data folder."""

import re
import secrets
import tomllib
from collections.abc import Callable
from pathlib import Path

import tomlkit
from pydantic import ValidationError

from models.errors import InputError, explain
from models.meeting import Meeting

from ..server.settings import settings
from . import fisheries, store

_KEY = re.compile(r"[0-9a-f]{16}")
_GONE = "That meeting is no longer with this fishery. Its meetings are listed on Compare."


def _folder(fishery_id: str) -> Path:
    place = fisheries.locate(fishery_id)
    return place.folder if place.saved else settings().data / "meetings" / place.id


def _file(fishery_id: str, key: str) -> Path:
    if not _KEY.fullmatch(key):
        raise InputError(_GONE)
    return _folder(fishery_id) / f"{store.MEETING_MARK}{key}.toml"


def files(fishery_id: str) -> dict[str, Path]:
    """By key."""
    found = _folder(fishery_id).glob(f"{store.MEETING_MARK}*.toml")
    keyed = {file.stem.removeprefix(store.MEETING_MARK): file for file in found}
    return {key: file for key, file in keyed.items() if _KEY.fullmatch(key)}


def read(fishery_id: str, key: str) -> Meeting:
    file = _file(fishery_id, key)
    try:
        stated = tomllib.loads(file.read_text(encoding="utf-8-sig"))
        if stated.get("format", 1) != 1:
            raise InputError("it was saved by a newer Trynet.")
        return Meeting.model_validate(stated)
    except FileNotFoundError:
        raise InputError(_GONE) from None
    except (OSError, ValueError, InputError) as error:
        why = explain(error) if isinstance(error, ValidationError) else str(error)
        raise InputError(
            f"The meeting in {file.name} cannot be opened: {why.rstrip('.')}. "
            "Put back that file from a zip of the fishery."
        ) from None


def every(fishery_id: str) -> tuple[dict[str, Meeting], list[str]]:
    """By key, the latest first; and what is wrong with any that cannot be opened."""
    found, faults = {}, []
    for key in files(fishery_id):
        try:
            found[key] = read(fishery_id, key)
        except InputError as error:
            faults.append(str(error))
    latest = sorted(found, key=lambda key: (found[key].date, found[key].begun.timestamp()))[::-1]
    return {key: found[key] for key in latest}, faults


def create(fishery_id: str, meeting: Meeting, is_another: bool = False) -> str:
    """Gives its key, or that of the same day's on the same agenda, unless it `is_another`.

    So two editors who save at once, or one who clicks twice, make one meeting.
    """
    with store.changing():
        for key, other in every(fishery_id)[0].items():
            if (other.date, other.agenda) == (meeting.date, meeting.agenda) and not is_another:
                return key
        key = secrets.token_hex(8)
        _folder(fishery_id).mkdir(parents=True, exist_ok=True)
        _write(_file(fishery_id, key), meeting)
    return key


def change(fishery_id: str, key: str, changed: Callable[[Meeting], Meeting]) -> None:
    """`changed` is given the meeting as it now stands, so that no other editor's save is lost."""
    with store.changing():
        _write(_file(fishery_id, key), changed(read(fishery_id, key)))


def move(fishery_id: str, key: str, to: str) -> None:
    with store.changing():
        _write(_file(to, key), read(fishery_id, key))
        _file(fishery_id, key).unlink()


def delete(fishery_id: str, key: str) -> None:
    with store.changing():
        _file(fishery_id, key).unlink(missing_ok=True)


def _write(file: Path, meeting: Meeting) -> None:
    stated = {"format": meeting.format, **meeting.model_dump(exclude_defaults=True)}
    Meeting.model_validate(stated)  # a copy with changes has not been checked
    store.write_whole(file, tomlkit.dumps(stated).encode())
