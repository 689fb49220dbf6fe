"""From a file's bytes to rows of text cells."""

import codecs
import csv
import io
import re
import unicodedata
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from charset_normalizer import from_bytes

from models.errors import InputError

MOST_BYTES = 5_000_000
_SEPARATORS = ("\t", ";", ",", "|")
_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\x1a"))


@dataclass(frozen=True)
class Row:
    line: int  # as an editor or a spreadsheet counts them
    cells: tuple[str, ...]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Sheet:
    """Rows with something in them, less comments."""

    name: str
    rows: tuple[Row, ...]
    separator: str


def read_sheet(path: Path) -> Sheet:
    try:
        with path.open("rb") as file:
            content = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    if len(content) > MOST_BYTES:
        raise InputError(f"{path.name} is over the limit of 5 MB. Keep only the yearly table.")
    text = _decode(content, path.name).replace("\r\n", "\n").replace("\r", "\n")
    separator = _separator(text)
    try:
        return Sheet(path.name, tuple(_rows(text, separator)), separator)
    except csv.Error as error:
        raise InputError(f"{path.name} is not a table ({error}). Save it again as CSV.") from None


def _decode(content: bytes, name: str) -> str:
    encoding = next((name for mark, name in _MARKED_ENCODINGS if content.startswith(mark)), "")
    if not encoding and b"\0" in content:
        guess = from_bytes(content, cp_isolation=["utf_16_le", "utf_16_be"]).best()
        if guess is None or content.startswith((b"PK", b"\xd0\xcf")):
            raise InputError(f"{name} is not a text file. Save it as CSV.")
        encoding = guess.encoding
    try:
        return content.decode(encoding or "utf-8").translate(_INVISIBLE)
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"{name} is cut short or damaged. Save it again as CSV.") from None
        # Digits are the same in every legacy code page, so only an accent in a name can suffer.
        return content.decode("cp1252", errors="replace")


def _separator(text: str) -> str:
    """The first that splits most lines of figures alike; otherwise runs of spaces."""
    lines = text.split("\n", 2000)[:2000]
    lines = [line for line in lines if re.search(r"\d", line)] or lines[:1]
    unquoted = [re.sub(r'"[^"]*"', "", line) for line in lines if not line.startswith("#")]
    counts = Counter({mark: sum(mark in line for line in unquoted) for mark in _SEPARATORS})
    return next((mark for mark in _SEPARATORS if counts[mark] > len(unquoted) / 2), " ")


def _rows(text: str, separator: str) -> list[Row]:
    if separator == " ":
        text = "\n".join(line.strip() for line in text.replace("\t", " ").split("\n"))
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    rows = []
    for raw in reader:
        cells = [tidy(cell) for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if cells and not cells[0].startswith("#"):
            rows.append(Row(reader.line_num, tuple(cells)))
    return rows


def tidy(cell: str) -> str:
    """Plain digits and spaces, less the wrapping by which spreadsheets keep a number as text."""
    text = " ".join(unicodedata.normalize("NFKC", cell).split())
    return re.sub(r"""^="(.*)"$|^'(.*?)'?$""", r"\1\2", text)
