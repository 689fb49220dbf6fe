"""A calibration's loose files, or their zip, made into a fishery's folder."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import tomlkit

from models.assessments.lengths.options import KIND
from models.errors import InputError

from ..reading import File
from ..reading.calibration import kind_of
from . import store
from .folders import SETTINGS_FILE, is_plain_name, settings_in


def settings_of(folder: Mapping[str, bytes]) -> Any:
    """With the user's comments, so that they can be written back."""
    return tomlkit.parse(folder[SETTINGS_FILE].decode("utf-8-sig"))


def gathered(files: Sequence[File]) -> dict[str, bytes]:
    """Each table is known by its columns, whatever it is called."""
    if len(files) == 1 and files[0].name.casefold().endswith(".zip"):
        files = _named_in(store.unzipped(files[0].name, files[0].content))
    stated = [file for file in files if file.name.casefold().endswith(".toml")]
    if len(stated) != 1:
        raise InputError(
            f"Give one {SETTINGS_FILE} together with the tables. It holds the regions, the "
            "biology and the priors: copy the simulated example's, and change it."
        )
    model = (settings := settings_in(stated[0])).get("model")
    if not isinstance(model, dict) or model.get("kind") != KIND:
        raise InputError(f'{stated[0].name} is not for a calibration. Set model.kind = "{KIND}".')
    folder, names = {SETTINGS_FILE: stated[0].content}, dict[str, str]()
    for file in files:
        if file is stated[0]:
            continue
        if (called := kind_of(file)) in names:
            raise InputError(f"{names[called]} and {file.name} both hold {called}. Join them.")
        is_free = is_plain_name(file.name) and file.name not in (*folder, "posterior.csv")
        names[called] = file.name if is_free else f"{called}{Path(file.name).suffix[:8]}"
        folder[names[called]] = file.content
    listed = settings["tables"] if isinstance(settings.get("tables"), dict) else {}
    if absent := sorted(listed.keys() - {*names, "posterior"}):
        raise InputError(
            f"{stated[0].name} lists a table of {absent[0]}, which is not among the files. "
            "Give it too, or remove it from [tables]."
        )
    document = settings_of(folder)
    document["tables"] = names
    return folder | {SETTINGS_FILE: tomlkit.dumps(document).encode()}


def _named_in(folder: Mapping[str, bytes]) -> list[File]:
    """A saved fishery's zip also holds its earlier versions."""
    listed = settings_in(File(SETTINGS_FILE, folder[SETTINGS_FILE])).get("tables")
    wanted = [SETTINGS_FILE, *listed.values()] if isinstance(listed, dict) else list(folder)
    return [File(name, content) for name, content in folder.items() if name in wanted]
