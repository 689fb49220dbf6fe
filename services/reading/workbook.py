"""From any file's bytes to sheets, and what it takes to open a zip or a workbook safely."""

import datetime
import io
import json
import re
import subprocess
import sys
import warnings
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import Any

from models.errors import InputError

from .blocks import MOST_ROWS
from .cells import MOST_BYTES, File, Row, Sheet, text_sheet, tidy_row

_MOST_PARTS = 1000
_MOST_CELLS = 2_000_000  # counting the empty ones before each row's last
UNWORKED = "a formula with no saved value"
_FORMULA = re.compile(
    rb'<c r="(\w+)"(?![^>]*t="str")[^>]*><f\b[^>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v>([^<]*)</v>)?</c>'
)
_OLD_SECONDS = 30
_OPENING_ROWS = MOST_ROWS + 500  # with room for titles and remarks


def is_workbook(file: File) -> bool:
    return file.content.startswith((b"\xd0\xcf\x11\xe0", b"PK\3\4"))


def sheets_of(file: File) -> list[Sheet]:
    return list(_sheets_of_workbook(file)) if is_workbook(file) else [text_sheet(file)]


@lru_cache(maxsize=2)
def opening_of(file: File) -> tuple[Sheet, ...]:
    """A long file's sheets, read only until they pass the limit on rows. A shorter one gives none.

    They show what kind of table it holds. Take no figure from them: formulas are not checked.
    """
    if not is_workbook(file):
        lines = max(file.content.count(b"\n"), file.content.count(b"\r"))
        return (text_sheet(file, most_rows=_OPENING_ROWS),) if lines > _OPENING_ROWS else ()
    parts = unpacked(file.name, file.content, MOST_BYTES) if file.content[:2] == b"PK" else {}
    if any(part.count(b"row>") > _OPENING_ROWS for part in parts.values()):
        with suppress(InputError):  # the full reading words any fault
            return tuple(_old_workbook(file, _OPENING_ROWS))  # several times as fast as openpyxl
    return ()


@lru_cache(maxsize=8)  # it is opened to see what it is, to read it, and to show it
def _sheets_of_workbook(file: File) -> list[Sheet]:
    if not file.content.startswith(b"PK"):
        return _old_workbook(file)
    is_open = "content.xml" in unpacked(file.name, file.content, MOST_BYTES)
    return _old_workbook(file) if is_open else _workbook(file)


def _old_workbook(file: File, most_rows: int | None = None) -> list[Sheet]:
    command = [sys.executable, "-P", str(Path(__file__).with_name("old_workbooks.py"))]
    try:
        done = subprocess.run(
            command, input=file.content, capture_output=True, timeout=_OLD_SECONDS, check=True
        )
    except (subprocess.SubprocessError, OSError):
        raise InputError(
            f"{file.name} is damaged, has a password, or has cells far beyond its table. "
            "Save it as CSV, or as .xlsx with no password."
        ) from None
    sheets = json.loads(done.stdout).items()
    return [
        Sheet(file.name, _rows(islice(rows, most_rows), file.name), title=title)
        for title, rows in sheets
    ]


def _with_formulas_marked(sheet: bytes, is_stale: bool) -> bytes:
    """A program that cannot work formulas out saves nothing for them, or else 0 for them all."""
    is_stale |= {found[2] for found in _FORMULA.finditer(sheet)} == {b"0"}

    def marked(found: re.Match[bytes]) -> bytes:
        if found[2] and not (is_stale and found[2] == b"0"):
            return found[0]
        text = b"%s, in %s" % (UNWORKED.encode(), found[1])
        return b'<c r="%s" t="inlineStr"><is><t>%s</t></is></c>' % (found[1], text)

    return _FORMULA.sub(marked, sheet)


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
            if {part.compress_type for part in parts} - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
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
        return [Sheet(file.name, _rows(s.values, file.name), title=s.title) for s in sheets]


@contextmanager
def shown_sheets(called: str, content: bytes, most_bytes: int) -> Iterator[list[Any]]:
    """Any fault while they are read is put down to the workbook."""
    import openpyxl  # a fifth of a second that most commands can do without

    parts = unpacked(called, content, most_bytes)
    if not any(name.startswith("xl/") for name in parts):
        raise InputError(f"{called} is not an Excel workbook. Save the table as .xlsx or CSV.")
    is_stale = bool(re.search(rb'fullCalcOnLoad="(1|true)"', parts.get("xl/workbook.xml", b"")))
    checked = io.BytesIO()
    with zipfile.ZipFile(checked, "w") as archive:
        for name, part in parts.items():
            is_sheet = name.startswith("xl/worksheets/")
            archive.writestr(name, _with_formulas_marked(part, is_stale) if is_sheet else part)
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            book = openpyxl.load_workbook(checked, read_only=True, data_only=True)
            sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
            for sheet in sheets:
                sheet.reset_dimensions()  # some programs state them wrongly
            yield sheets
    except InputError:
        raise
    except Exception:  # a damaged workbook can raise nearly anything
        raise InputError(f"{called} is damaged. Open it, and save it again as .xlsx.") from None


def _rows(table: Iterable[Sequence[object]], name: str) -> tuple[Row, ...]:
    rows, seen = [], 0
    for line, values in enumerate(table, start=1):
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
    if isinstance(value, datetime.timedelta):
        return "{}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    if isinstance(value, float):
        text = f"{value:.15g}"
        # A fourth decimal keeps 1.138 from being taken for 1,138.
        return f"{text}0" if text[-4:-3] == "." else text
    return str(value)
