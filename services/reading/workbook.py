"""From any file's bytes to sheets, and what it takes to open a zip or a workbook safely."""

import datetime
import io
import re
import warnings
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from models.errors import InputError

from .cells import MOST_BYTES, File, Row, Sheet, text_sheet, tidy_row

_MOST_PARTS = 1000
_MOST_CELLS = 2_000_000  # counting the empty ones before each row's last
_UNCALCULATED = re.compile(
    rb'<c r="(\w+)"(?![^>]*t="str")[^>]*><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>'
)


def sheets_of(file: File) -> list[Sheet]:
    return _workbook(file) if file.content.startswith(b"PK\3\4") else [text_sheet(file)]


def unpacked(name: str, content: bytes, most_bytes: int) -> dict[str, bytes]:
    """A zip's files by name. Its size unpacked is checked before anything is."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            parts = [part for part in archive.infolist() if not part.is_dir()]
            if len(parts) > _MOST_PARTS or sum(part.file_size for part in parts) > most_bytes:
                raise InputError(
                    f"{name} unpacks to over the limit of {most_bytes // 10**6} MB, or "
                    f"{_MOST_PARTS:,} files. Keep only the tables that the fishery needs."
                )
            if any(
                p.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for p in parts
            ):
                raise NotImplementedError
            # A size is given to `read`, so that a part which lies about its own cannot run on.
            return {part.filename: archive.open(part).read(part.file_size) for part in parts}
    except InputError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError):
        raise InputError(
            f"{name} is damaged, has a password, or is packed in an unusual way. Save it again."
        ) from None


def _workbook(file: File) -> list[Sheet]:
    with shown_sheets(file.name, file.content, MOST_BYTES) as sheets:
        return [Sheet(file.name, _rows(sheet, file.name), title=sheet.title) for sheet in sheets]


@contextmanager
def shown_sheets(called: str, content: bytes, most_bytes: int) -> Iterator[list[Any]]:
    """Any fault while they are read is put down to the workbook."""
    import openpyxl  # a fifth of a second that most commands can do without

    parts = unpacked(called, content, most_bytes)
    if not any(name.startswith("xl/") for name in parts):
        raise InputError(f"{called} is not an Excel workbook. Save the table as .xlsx or CSV.")
    for name, part in parts.items():
        if name.startswith("xl/worksheets/") and (found := _UNCALCULATED.search(part)):
            raise InputError(
                f"{called} has a formula with no stored result, in cell {found[1].decode()}. "
                "Open it in a spreadsheet program and save it again."
            )
    checked = io.BytesIO()
    with zipfile.ZipFile(checked, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            book = openpyxl.load_workbook(checked, read_only=True, data_only=True)
            yield [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    except InputError:
        raise
    except Exception:  # a damaged workbook can raise nearly anything
        raise InputError(f"{called} is damaged. Open it, and save it again as .xlsx.") from None


def _rows(sheet: Any, name: str) -> tuple[Row, ...]:
    sheet.reset_dimensions()  # some programs state them wrongly
    rows, seen = [], 0
    for line, values in enumerate(sheet.iter_rows(values_only=True), start=1):
        if (seen := seen + len(values) + 1) > _MOST_CELLS:
            raise InputError(
                f"{name} has cells far beyond its table. Copy the table to a new file."
            )
        if cells := tidy_row(map(cell_text, values)):
            rows.append(Row(line, cells))
    return tuple(rows)


def cell_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime.date):  # as Excel makes of 2001-02
        return value.strftime("%Y-%m-%d")
    if isinstance(value, float):
        # A fourth decimal keeps 1.138 from being taken for 1,138.
        return re.sub(r"\.\d{3}$", r"\g<0>0", f"{value:.15g}")
    return str(value)
