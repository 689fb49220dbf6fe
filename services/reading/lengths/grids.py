"""A table's cells by column, each distinct one kept once, so that a million rows are quick."""

import csv
import io
import math
import re
import warnings
from collections import defaultdict
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, count, pairwise, repeat, takewhile
from typing import ClassVar

import numpy as np

from models.analyses.logbooks.records import Codes
from models.basics.batches import cores
from models.errors import InputError

from ..cells import MOST_BYTES, File, Row, Sheet, decoded, text_sheet, tidy
from ..long_tables import Cells
from ..numbers import parse_year
from ..workbook import is_workbook, sheets_of

_LONG_BYTES, _OPENING_BYTES = 400_000, 16_000
_PIECE_BYTES = 2_500_000  # pandas parses these sooner than a whole file, and in little memory
# Pandas turns a column of nothing but figures into numbers, and so takes 1.250 for 1.25.
_ADDED = "~words~"


@dataclass(frozen=True)
class LongFile(File):
    MOST_BYTES: ClassVar[int] = 200_000_000

    def __post_init__(self) -> None:
        """It has no limit of its own, since only `file_of` makes one."""

    @cached_property
    def opening(self) -> tuple[Sheet, bytes]:
        """It is read to see what the file holds, and then again for the lengths."""
        return _opening(self)


@dataclass(frozen=True)
class Grid:
    lines: Codes
    columns: list[Cells]  # with one more than there are names, for whatever strays past them

    def without(self, dropped: np.ndarray) -> "Grid":
        kept = ~dropped
        return Grid(self.lines[kept], [Cells(e.codes[kept], e.texts) for e in self.columns])


def sheets_to_search(file: File) -> list[tuple[Sheet, bytes | None]]:
    """A long text gives only its opening as a sheet, and the whole of it beside that."""
    if is_workbook(file):
        return [(sheet, None) for sheet in sheets_of(file)]
    if len(file.content) < _LONG_BYTES:
        return [(_text(file), None)]
    return [file.opening if isinstance(file, LongFile) else _opening(file)]


def _opening(file: File) -> tuple[Sheet, bytes]:
    whole = _as_utf8(file)
    end = max(whole.rfind(mark, 0, _OPENING_BYTES) for mark in (b"\n", b"\r"))
    return _text(File(file.name, whole[: end + 1])), whole


def _as_utf8(file: File) -> bytes:
    try:
        if b"\0" not in file.content[:100] and (file.content.isascii() or file.content.decode()):
            return file.content
    except UnicodeDecodeError:
        pass
    return decoded(file.content, file.name).encode()


def _text(file: File) -> Sheet:
    return as_one_column(text_sheet(file))


def as_one_column(sheet: Sheet) -> Sheet:
    """If it is one. A space in its name, or a decimal comma, then only looks like a separator."""
    widths = [len(row.cells) for row in sheet.rows[:200]] or [0]
    figures = (at for at, row in enumerate(sheet.rows[:9]) if "".join(row.cells).isdecimal())
    first = next((at for at in figures if widths[at] == 2), 0)
    if first and parse_year(sheet.rows[first].cells[1]):
        return sheet
    has_one_name = sheet.separator == "," and first and widths[first - 1] == 1 and max(widths) == 2
    if has_one_name or (sheet.separator == " " and np.median(widths) == 1):
        return text_sheet(File(sheet.file, sheet.text.encode()[:MOST_BYTES]), "\t")
    return sheet


def grid_of(rows: Sequence[Row], width: int) -> Grid:
    columns = []
    for at in range(width + 1):
        seen = defaultdict[str, int](count().__next__)
        codes = np.fromiter((seen[row.cell(at)] for row in rows), np.int32, len(rows))
        columns.append(Cells(codes, list(seen)))
    return Grid(np.array([row.line for row in rows], np.int32), columns)


def long_grid(sheet: Sheet, whole: bytes, first_line: int, width: int) -> Grid:
    import pandas as pd  # its parser is ten times as fast as the csv module

    written = max(width, *(row.width for row in sheet.rows if row.line >= first_line))
    last_row = sheet.separator.join([_ADDED] * written).encode()
    before = _rows_before(sheet, first_line)
    faults = (pd.errors.ParserError, pd.errors.ParserWarning)

    def parsed(text: bytes, skipped: int) -> list[Cells]:
        ending = b"" if text.endswith((b"\n", b"\r")) else b"\n"
        frame = pd.read_csv(
            io.BytesIO(b"".join([text, ending, last_row])),
            sep=r"\s+" if sheet.separator == " " else sheet.separator,
            names=range(written),
            index_col=False,
            skiprows=skipped,
            dtype="category",
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
            low_memory=len(text) > 2 * _PIECE_BYTES,
        )
        kept = (frame[at].array for at in range(min(written, width + 1)))
        return [Cells(each.codes[:-1], each.categories.tolist()) for each in kept]

    try:
        with warnings.catch_warnings(action="error", category=pd.errors.ParserWarning):
            try:
                with ThreadPoolExecutor(cores()) as pool:
                    parts = list(pool.map(parsed, _pieces(whole), chain([before], repeat(0))))
            except faults:  # only the whole has the right line numbers
                parts = [parsed(whole, before)]
    except faults as error:
        line = re.search(r"in line (\d+)", str(error))
        where = f"{sheet.name}, line {line[1]}" if line else f"A line of {sheet.name}"
        raise InputError(
            f"{where} has more cells than there are names, or a quotation mark that is not closed. "
            "Correct it."
        ) from None
    columns = [*map(_joined, zip(*parts, strict=True))]
    rows = len(columns[0].codes)
    columns += [Cells(np.zeros(rows, np.int32), [""])] * (width + 1 - len(columns))
    return Grid(np.arange(first_line, first_line + rows, dtype=np.int32), columns)


def _rows_before(sheet: Sheet, line: int) -> int:
    """Fewer than the lines, if a quoted cell runs over several."""
    rows = csv.reader(io.StringIO(sheet.text), delimiter=sheet.separator, skipinitialspace=True)
    return sum(1 for _ in takewhile(lambda _: rows.line_num < line, rows))


def _pieces(whole: bytes) -> list[bytes]:
    """Each is of whole lines. A quoted cell may hold a line's end, so text with any is not cut."""
    count = 1 if b'"' in whole else math.ceil(len(whole) / _PIECE_BYTES)
    starts = {whole.find(b"\n", len(whole) * at // count) + 1 for at in range(1, count)}
    return [whole[start:end] for start, end in pairwise(sorted({0, *starts, len(whole)}))]


def _joined(parts: Sequence[Cells]) -> Cells:
    texts = sorted({text for part in parts for text in part.texts} - {_ADDED})
    places = {_ADDED: 0} | {text: place for place, text in enumerate(texts)}
    kind = np.int16 if len(texts) < 2**15 else np.int32
    codes = (np.array([places[e] for e in part.texts], kind)[part.codes] for part in parts)
    return Cells(np.concatenate([*codes]), [*map(tidy, texts)])
