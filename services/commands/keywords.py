"""A command's options as Python's keywords, checked against what the command itself declares."""

import inspect
import os
import tempfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from types import NoneType
from typing import Any, Literal, TypeAlias, get_args, get_origin

import pandas as pd
from pydantic import TypeAdapter, ValidationError

from models.errors import InputError
from models.presets import suggest

from ..storage.folders import is_plain_name

File: TypeAlias = str | os.PathLike[str]
Table: TypeAlias = File | pd.DataFrame
Tables: TypeAlias = Table | Sequence[Table] | Mapping[str, pd.DataFrame]


def declared_by(command: Callable[..., object]) -> dict[str, inspect.Parameter]:
    """Its options, and not the files that it reads."""
    parameters = inspect.signature(command).parameters.items()
    return {n: each for n, each in parameters if each.default is not each.empty and n != "source"}


def checked(given: Mapping[str, Any], declared: Mapping[str, inspect.Parameter]) -> dict[str, Any]:
    """Every option, as the command line would have passed it. None stands for its default."""
    if unknown := [name for name in given if name not in declared]:
        raise InputError(f"There is no option '{unknown[0]}'. {suggest(unknown[0], declared)}")
    return {
        name: own.default if given.get(name) is None else _as_declared(given[name], own)
        for name, own in declared.items()
    }


def _as_declared(value: Any, declared: inspect.Parameter) -> Any:
    kind = get_args(declared.annotation)[0]
    if NoneType in get_args(kind):
        kind = get_args(kind)[0]
    if get_origin(kind) is list:  # where each is NAME=VALUE, a dict serves too
        return [value] if isinstance(value, str) else value
    if kind is str:
        return as_text(value)
    try:
        return TypeAdapter(kind).validate_python(value)
    except ValidationError as error:
        remedy = error.errors()[0]["msg"].replace("Input", "It", 1)
        if get_origin(kind) is Literal:
            remedy = f"Use {' or '.join(map(repr, get_args(kind)))}"
        raise InputError(f"{declared.name} cannot be {value!r:.40}. {remedy}.") from None


def as_text(value: object) -> str:
    """A list is joined by commas, and a dict's items by colons too."""
    if isinstance(value, Mapping):
        return ",".join(f"{name}:{each}" for name, each in value.items())
    return ",".join(map(str, value)) if pd.api.types.is_list_like(value) else str(value)  # type: ignore[call-overload]


class Scratch:
    """Gives DataFrames files, so that the same readers check them and describe them."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._frames, self._files = folder, 0, 0

    @property
    def decimal(self) -> str | None:
        """The mark, where only DataFrames were given and so it is known."""
        return "." if self._frames and not self._files else None

    def paths(self, tables: Tables | None) -> list[Path]:
        """A dict names each DataFrame, as a file's name would."""
        if isinstance(tables, Mapping):
            return [self._path(each, name) for name, each in tables.items()]
        if isinstance(tables, str | os.PathLike | pd.DataFrame):
            return [self._path(tables)]
        if not isinstance(tables, Sequence | None):
            return [self._path(tables)]  # which refuses it
        return [self._path(each) for each in tables or ()]

    def _path(self, table: Table, name: str = "") -> Path:
        if isinstance(table, str | os.PathLike):
            self._files += 1
            return Path(table)
        if not isinstance(table, pd.DataFrame):
            raise InputError(
                f"A {type(table).__name__} cannot be read. Give a file's name or a DataFrame."
            )
        self._frames += 1
        usual = "table" if self._frames == 1 else f"table-{self._frames}"
        file = f"{str(name).removesuffix('.csv') or usual}.csv"
        if not is_plain_name(file) or (self._folder / file).exists():
            raise InputError(f"A table cannot be called {name!r:.40}. Give it its own plain name.")
        counts_rows = not any(table.index.names) and table.index.dtype.kind == "i"
        counts_rows = counts_rows and not _are_years(table.index)
        labels = [each or "year" for each in table.index.names]
        table.to_csv(self._folder / file, index=not counts_rows, index_label=labels)
        return self._folder / file


def _are_years(index: pd.Index) -> bool:
    """The last rows of a long table are numbered past any year."""
    return bool(index.min() >= 1000 and index.max() <= 2200)


@contextmanager
def scratch() -> Iterator[Scratch]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        yield Scratch(Path(folder))
