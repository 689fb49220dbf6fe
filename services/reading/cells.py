"""From a text file's bytes to rows of text cells."""

import codecs
import csv
import hashlib
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from charset_normalizer import from_bytes

from models.errors import InputError

from .code_pages import legacy_encoding
from .silo import is_silo

MOST_BYTES = 5_000_000
_MOST_OF_ANY = 4 * MOST_BYTES  # for other tools' files; assets/uploads.js repeats both limits
MOST_OF_A_REPORT = 150_000_000  # Stock Synthesis's, unpacked
_SEPARATORS = ("\t", ";", "|", ",")
_MARKED_ENCODINGS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PLAIN = re.compile(r"[\w.\-]*", re.ASCII).fullmatch
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\x1a"))


def _is_of_a_tool(name: str) -> bool:
    return bool(re.search(r"(?i)\.(sso|zip|rdata|rda|rds|gz|bz2|xz)$", name))


def _most_read(name: str) -> int:
    return MOST_OF_A_REPORT if name.casefold().endswith(".sso") else _MOST_OF_ANY


@dataclass(frozen=True)
class File:
    name: str
    content: bytes

    def __post_init__(self) -> None:
        most, keep = MOST_BYTES, "rows and columns that Trynet needs"
        if _is_of_a_tool(self.name):
            most, keep = _most_read(self.name), "assessment's own results"
        elif len(self.content) > most and is_silo(self.content):
            most, keep = _MOST_OF_ANY, "rain, which SILO can send alone"
        if len(self.content) > most:
            raise InputError(
                f"{self.name} is over the limit of {most // 10**6} MB. Keep only the {keep}."
            )

    @property
    def digest(self) -> tuple[str, str]:
        return self.name, hashlib.sha256(self.content).hexdigest()

    @classmethod
    def at(cls, path: Path) -> "File":
        try:
            with path.open("rb") as file:
                return cls(path.name, file.read(_most_read(path.name) + 1))
        except OSError as error:
            raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None


class Row(NamedTuple):
    line: int  # as an editor or a spreadsheet counts them
    cells: tuple[str, ...]
    width: int = 0  # as written in a text, with any empty cells at its end

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def with_cell(self, column: int, text: str) -> "Row":
        return self._replace(cells=(*self.cells[:column], text, *self.cells[column + 1 :]))


@dataclass(frozen=True)
class Sheet:
    """Rows with something in them. A workbook's sheet has a `title`, and no separator."""

    file: str
    rows: tuple[Row, ...]
    separator: str = ""
    title: str = ""
    text: str = ""

    @property
    def name(self) -> str:
        return f"{self.file}, sheet '{self.title}'" if self.title else self.file

    def place(self, row: Row) -> str:
        return f"{self.name}, {'row' if self.title else 'line'} {row.line}"


Opened = list[tuple[str, list[Sheet]]]  # each file's name and sheets


def text_sheet(file: File, separator: str = "", most_rows: int | None = None) -> Sheet:
    text = decoded(file.content, file.name).replace("\r\n", "\n").replace("\r", "\n")
    stated = re.match(r'"?sep=(.)"?\n', text)  # as Excel reads it
    if stated:
        separator, text = stated[1], text[stated.end() - 1 :]
    separator = separator or separator_in(text)
    try:
        rows = tuple(islice(_rows(text, separator), most_rows))
    except csv.Error as error:
        raise InputError(f"{file.name} is not a table ({error}). Save it again as CSV.") from None
    if len(rows) == most_rows:
        text = "\n".join(text.split("\n", rows[-1].line)[: rows[-1].line])
    return Sheet(file.name, rows, separator, text=text)


def encoding_in(content: bytes, name: str) -> str:
    """The one that a file's first bytes show, or none for UTF-8 and the legacy code pages."""
    encoding = next((name for mark, name in _MARKED_ENCODINGS if content.startswith(mark)), "")
    if not encoding and b"\0" in content:
        guess = from_bytes(content, cp_isolation=["utf_16_le", "utf_16_be"]).best()
        if guess is None or content.startswith(b"\xd0\xcf"):
            raise InputError(
                f"{name} is not a table that Trynet can open. Save it as CSV, or as .xlsx with no "
                "password."
            )
        encoding = guess.encoding
    return encoding


def decoded(content: bytes, name: str) -> str:
    encoding = encoding_in(content, name)
    try:
        return content.decode(encoding or "utf-8").translate(_INVISIBLE)
    except UnicodeDecodeError:
        if encoding:
            raise InputError(f"{name} is cut short or damaged. Save it again as CSV.") from None
        return content.decode(legacy_encoding(content), errors="replace")


def separator_in(text: str) -> str:
    """The first that splits most lines of figures alike; otherwise runs of spaces."""
    lines = text.split("\n", 2000)[:2000]
    lines = [line for line in lines if re.search(r"\d", line)] or lines[:1]
    unquoted = [re.sub(r'"[^"]*"', "", line) for line in lines if not line.startswith("#")]
    counts = Counter({mark: sum(mark in line for line in unquoted) for mark in _SEPARATORS})
    return next((mark for mark in _SEPARATORS if counts[mark] > len(unquoted) / 2), " ")


def _rows(text: str, separator: str) -> Iterator[Row]:
    if separator == " ":
        text = "\n".join(line.strip() for line in text.replace("\t", " ").split("\n"))
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    return (Row(reader.line_num, cells, len(raw)) for raw in reader if (cells := tidy_row(raw)))


def tidy_row(raw: Iterable[str]) -> tuple[str, ...]:
    cells = list(raw)
    if not _PLAIN("".join(cells)):  # one look does for most rows of figures
        cells = [tidy(cell) for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return tuple(cells)


def tidy(cell: str) -> str:
    """Plain digits and spaces, less the wrapping by which spreadsheets keep a cell as text."""
    if _PLAIN(cell):
        return cell
    # A raised footnote mark must not become one more digit.
    if not cell.isascii():
        cell = "".join(
            c if unicodedata.category(c) == "No" else unicodedata.normalize("NFKC", c)
            for c in unicodedata.normalize("NFC", cell.translate(_INVISIBLE))
        )
    text = " ".join(cell.split())
    return re.sub(r"""^="(.*)"$|^'([\d.,]+)'$|^'(.*)$""", r"\1\2\3", text)
