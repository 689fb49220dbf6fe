"""A table of millions of rows, read a part at a time. Each distinct cell is kept once."""

import codecs
import csv
import gc
import io
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, count, islice
from pathlib import Path

import numpy as np

from models.analyses.logbooks.records import Codes
from models.assessments.evidence import Progress
from models.errors import InputError

from .cells import Row, encoding_in, separator_in, tidy, tidy_row
from .code_pages import legacy_encoding
from .headings import headed, is_comment, names_at
from .numbers import is_figure
from .workbook import cell_text, shown_sheets

MOST_ROWS = 5_000_000
MOST_LONG_BYTES = 1_000_000_000
_MOST_COLUMNS = 100
_AT_ONCE = 20_000
_OPENING_ROWS = 60


@dataclass(frozen=True)
class Cells:
    codes: Codes
    texts: list[str]


@dataclass(frozen=True)
class LongTable:
    name: str
    lines: Codes
    columns: dict[str, Cells]
    separator: str = ""
    decimal: str | None = None  # where the file's format settles it


def read_long_table(path: Path, name: str, progress: Progress) -> LongTable:
    try:
        if path.stat().st_size > MOST_LONG_BYTES:
            raise InputError(
                f"{name} is over the limit of 1 GB. Keep only the columns that you need."
            )
        with path.open("rb") as file:
            opening = file.read(1 << 18)
        if opening.startswith(b"PAR1"):
            return _parquet(path, name)
        if opening.startswith(b"PK\3\4"):
            return _workbook(path, name, progress)
        try:
            return _text(path, name, opening, encoding_in(opening, name) or "utf-8-sig", progress)
        except UnicodeDecodeError:
            if encoding_in(opening, name):
                raise InputError(f"{name} is cut short or damaged. Save it again as CSV.") from None
            return _text(path, name, opening, legacy_encoding(opening), progress, "replace")
    except csv.Error as error:
        raise InputError(f"{name} is not a table ({error}). Save it again as CSV.") from None
    except OSError as error:
        raise InputError(f"Cannot read {name}: {error.strerror}. Check the path.") from None


def _no_rows(name: str) -> InputError:
    return InputError(f"{name} has no rows under its names. Check the file.")


def _too_long(name: str) -> InputError:
    return InputError(
        f"{name} is over the limit of {MOST_ROWS:,} rows. Keep one fishery's, or fewer years."
    )


def _text(
    path: Path, name: str, opening: bytes, encoding: str, progress: Progress, errors: str = "strict"
) -> LongTable:
    start = codecs.getincrementaldecoder(encoding)(errors).decode(opening)
    separator, size = separator_in("\n".join(start.splitlines())), path.stat().st_size
    with path.open("rb") as raw:
        breaks = sum(part.count(b"\n") for part in iter(lambda: raw.read(1 << 22), b""))
    if breaks > 2 * MOST_ROWS + _OPENING_ROWS:  # at once, even if every other line is blank
        raise _too_long(name)
    with path.open("rb") as raw, io.TextIOWrapper(raw, encoding, errors) as file:
        lines = (line.replace("\t", " ").strip() for line in file) if separator == " " else file
        rows = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        return _gathered(rows, name, lambda _, doing: progress(raw.tell() / size, doing), separator)


def _workbook(path: Path, name: str, progress: Progress) -> LongTable:
    with shown_sheets(name, path.read_bytes(), MOST_LONG_BYTES // 2) as sheets:
        lengths = [sum(1 for _ in islice(sheet.values, _OPENING_ROWS)) for sheet in sheets]
        if lengths.count(_OPENING_ROWS) > 1:
            raise InputError(
                f"{name} has several long sheets. Put the logbook on one, and hide the rest."
            )
        sheet = sheets[lengths.index(max(lengths))]
        return _gathered(([*map(cell_text, row)] for row in sheet.values), name, progress, "")


def _parquet(path: Path, name: str) -> LongTable:
    from arro3.core import DataType
    from arro3.io import read_parquet

    damaged = InputError(f"{name} is damaged, or has nested columns. Save it again, or as CSV.")
    with path.open("rb") as file:
        file.seek(-4, io.SEEK_END)
        if file.read() != b"PAR1":
            raise damaged
    try:
        batches = read_parquet(str(path), batch_size=_AT_ONCE)
        if any(map(DataType.is_nested, batches.schema.types)):
            raise damaged
        names, total = _names([*map(tidy, batches.schema.names)], name), 0
        are_single = [*map(DataType.is_float32, batches.schema.types)]
        known = [defaultdict[object, int](count().__next__) for _ in names]
        parts = [[np.zeros(0, np.int32)] for _ in names]
        for batch in batches:
            if (total := total + batch.num_rows) > MOST_ROWS:
                raise _too_long(name)
            for seen, part, column in zip(known, parts, batch.columns, strict=True):
                # NaN is not equal to itself, so each would count as a new value.
                cells = (cell if cell == cell else None for cell in column.to_pylist())
                part.append(np.fromiter(map(seen.__getitem__, cells), np.int32, len(column)))
    except (InputError, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException:  # the library's panics are not Exceptions
        raise damaged from None
    if not total:
        raise _no_rows(name)
    columns = {
        title: Cells(np.concatenate(parts.pop(0)), [_as_written(each, single) for each in seen])
        for title, seen, single in zip(names, known, are_single, strict=True)
    }
    return LongTable(name, np.arange(1, total + 1, dtype=np.int32), columns, decimal=".")


def _as_written(value: object, is_single: bool) -> str:
    """Some programs store text as bytes. In single precision, 0.1 is held as 0.10000000149."""
    if isinstance(value, bytes):
        value = value.decode(errors="backslashreplace")
    elif is_single and isinstance(value, float):
        value = float(str(np.float32(value)))
    return tidy(cell_text(value))


def _names(cells: Sequence[str], name: str) -> list[str]:
    names = [cell or f"column {at}" for at, cell in enumerate(cells, start=1)]
    if len({each.casefold() for each in names}) < len(names) or len(names) > _MOST_COLUMNS:
        raise InputError(
            f"Give each column of {name} its own name, and keep at most {_MOST_COLUMNS}."
        )
    return names


def _gathered(
    rows: Iterable[list[str]], name: str, progress: Progress, separator: str
) -> LongTable:
    stream = iter(rows)
    opening = list(islice(stream, _OPENING_ROWS))
    top = [Row(line, cells) for line, raw in enumerate(opening, 1) if (cells := tidy_row(raw))]
    top = [row for row in top if not is_comment(row.cells[0])]
    if (at := names_at(top)) is None or any(map(is_figure, top[at].cells)):
        raise InputError(
            f"{name} has no line of column names. Add one, such as date, vessel, catch."
        )
    header, first_rows = headed(top, at)
    names = _names(header.cells, name)
    start = first_rows[0].line if first_rows else len(opening) + 1
    numbered = enumerate(chain(opening[start - 1 :], stream), start)
    body = _even_rows(numbered, opening[header.line - 1], len(names), name, separator)
    known = [defaultdict[str, int](count().__next__) for _ in names]
    lines, parts, total = list[Codes](), [list[Codes]() for _ in names], 0
    gc.disable()  # millions of short-lived lists would set it off to no purpose
    try:
        while chunk := list(islice(body, _AT_ONCE)):
            numbers, cells = zip(*chunk, strict=True)
            lines.append(np.array(numbers, np.int32))
            for seen, part, column in zip(known, parts, zip(*cells, strict=False), strict=False):
                part.append(np.fromiter(map(seen.__getitem__, column), np.int32, len(chunk)))
            if (total := total + len(chunk)) > MOST_ROWS:
                raise _too_long(name)
            progress(0.5, f"Read {total:,} rows")
    finally:
        gc.enable()
    if not total:
        raise _no_rows(name)
    columns = {
        title: Cells(np.concatenate(parts.pop(0)), [tidy(text) for text in seen])
        for title, seen in zip(names, known, strict=True)
    }
    return LongTable(name, np.concatenate(lines), columns, separator)


def _even_rows(
    rows: Iterable[tuple[int, list[str]]], header: list[str], width: int, name: str, separator: str
) -> Iterator[tuple[int, list[str]]]:
    """Less blank rows, comments and repeated headers."""
    for line, row in rows:
        if len(row) != width or not row[0].strip() or row[0][0] == "#" or row == header:
            cells = list(tidy_row(row))
            if not cells or is_comment(cells[0]) or row == header:
                continue
            if len(cells) > width or (separator == " " and len(cells) < width):
                raise InputError(
                    f"{name}, line {line} has {len(cells)} cells under {width} names. Put quotes "
                    "round any cell that holds the separator, and NA in any that is blank."
                )
            row = cells + [""] * (width - len(cells))
        yield line, row
