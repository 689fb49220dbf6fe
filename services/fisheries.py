"""Finding fisheries, and opening them with their stock model and the cache."""

import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from models.errors import InputError, explain
from models.fishery import Fishery, ModelChoice
from models.stock_model import StockModel
from models.stocks import model_for

from .cache import CachedResults
from .reading import ReadOptions, read_history

BUNDLED = Path(__file__).resolve().parent.parent / "data"
SETTINGS_FILE = "fishery.toml"


def bundled_ids() -> list[str]:
    return sorted(settings.parent.name for settings in BUNDLED.glob(f"*/{SETTINGS_FILE}"))


def bundled_names() -> dict[str, str]:
    """Names by id, in the order that they are offered."""
    found = [_bundled_model(fishery_id).fishery for fishery_id in bundled_ids()]
    return {each.id: each.name for each in sorted(found, key=lambda each: each.order)}


def load_folder(folder: Path) -> Fishery:
    path = folder / SETTINGS_FILE
    try:
        settings = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except OSError as error:
        raise InputError(
            f"Cannot read {path}: {error.strerror}. A fishery's folder needs a {SETTINGS_FILE}."
        ) from None
    except (tomllib.TOMLDecodeError, UnicodeDecodeError) as error:
        raise InputError(f"{path}: {error}. Correct it, and save it as UTF-8.") from None
    if "history" in settings:
        settings["history"] = _history_in(folder, settings)
    try:
        return Fishery.model_validate({**settings, "id": folder.resolve().name})
    except ValidationError as error:
        raise InputError(f"{path}: {explain(error)}") from None


def _history_in(folder: Path, settings: dict[str, Any]) -> Any:
    table, model = settings["history"], settings.get("model")
    name = table.get("file") if isinstance(table, dict) and len(table) == 1 else None
    if not isinstance(name, str) or Path(name).name != name:
        raise InputError(
            f'{folder / SETTINGS_FILE}: under [history], write only file = "NAME", naming a table '
            "in the same folder."
        )
    index = str(model.get("index", "")) if isinstance(model, dict) else None
    return read_history(folder / name, ReadOptions(index=index)).history


def load_source(source: str, reading: ReadOptions) -> tuple[Fishery, tuple[str, ...]]:
    """A bundled fishery's id, a fishery's folder or a table; and notes on how it was read."""
    path = Path(source)
    if source in bundled_ids():
        return load_folder(BUNDLED / source), ()
    if path.name == SETTINGS_FILE:
        path = path.parent
    if path.is_dir():
        return load_folder(path), ()
    if not path.exists():
        raise InputError(
            f"There is no fishery, folder or file called '{source}'. "
            f"Give a file's path, or one of: {', '.join(bundled_ids())}."
        )
    table = read_history(path, reading)
    fishery = Fishery(id=path.stem, name=path.stem, units=table.units, history=table.history)
    return fishery, table.notes


def with_model(fishery: Fishery, options: Mapping[str, object] | None = None) -> StockModel:
    """The fishery's stock model, with any of its settings replaced."""
    if options:
        choice = ModelChoice.model_validate({**fishery.model.model_dump(), **options})
        fishery = Fishery.model_validate({**dict(fishery), "model": choice})
    return model_for(fishery, CachedResults(fishery.fingerprint))


def open_fishery(fishery_id: str) -> StockModel:
    """For addresses, which may name a fishery but never a path."""
    if fishery_id not in bundled_ids():
        raise InputError(f"There is no fishery called '{fishery_id[:40]}' on this server.")
    return _bundled_model(fishery_id)


@cache
def _bundled_model(fishery_id: str) -> StockModel:
    return with_model(load_folder(BUNDLED / fishery_id))
