"""One table of tags or of effort, and its cells as dates, lengths, positions and sexes."""

import datetime
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from pydantic import BaseModel, ConfigDict

from models.analyses.tags.records import Words
from models.basics.arrays import Floats
from models.errors import InputError

from .cells import File, Row, Sheet
from .columns import month_in, words_of
from .dates import Order, dates_of
from .headings import headed, is_comment, without_remarks
from .numbers import decimal_mark, missing_codes, parse_number, says_unknown
from .plain import check_shape
from .table import Question
from .tag_columns import DAYS_IN, LIBERTY, ROLES, roles_of
from .workbook import sheets_of

_EPOCH = datetime.date(1970, 1, 1)
_DEGREES = re.compile(
    r"([NSEW]?) ?([-+−]?)(\d+(?:[.,]\d+)?)[°º˚o: ]*(?:(\d+(?:[.,]\d+)?)['′’: ]*)?"
    r"""(?:(\d+(?:[.,]\d+)?)["″”′' ]*)?([NSEW]?)""",
    re.IGNORECASE,
)
_SEXES = dict.fromkeys(["f", "female", "fem", "femelle", "h", "hembra", "fêmea", "♀"], "female")
_SEXES |= dict.fromkeys(["m", "male", "mâle", "macho", "♂"], "male")


class TagOptions(BaseModel):
    """Answers to what the files may leave open."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    decimal: Literal[".", ","] | None = None
    dates: Order | None = None
    male: str | None = None  # the code for a male, where sexes are numbers
    south: bool = False  # whether latitudes with no sign are south
    roles: dict[str, str] = {}


def is_blank(text: str) -> bool:
    is_nan = math.isnan(parse_number(text, ".") or 0)
    return is_nan or says_unknown(text) or text.casefold() == "nat"


@dataclass(eq=False)
class TagTable:
    sheet: Sheet
    names: tuple[str, ...]
    rows: Sequence[Row]
    roles: dict[str, str]  # by name
    options: TagOptions
    notes: list[str]
    mark: str = field(init=False, default=".")

    def name_of(self, role: str) -> str | None:
        named = [name for name, own in self.roles.items() if own == role]
        if len(named) > 1:
            raise Question(
                f"In {self.sheet.name}, both '{named[0]}' and '{named[1]}' could be the "
                f"{ROLES[role].lower()}.",
                f'Say which, with --column "{named[0]}={role}".',
                {f"It is {name}": {"roles": {name: role}} for name in named},
            )
        return named[0] if named else None

    def texts(self, role: str) -> list[str]:
        """Blank where a value is missing, or the whole column is."""
        if (name := self.name_of(role)) is None:
            return [""] * len(self.rows)
        at = self.names.index(name)
        cells = [row.cell(at) for row in self.rows]
        blanks = set(filter(is_blank, set(cells)))
        return ["" if cell in blanks else cell for cell in cells]

    def fault(self, at: int, role: str, remedy: str) -> InputError:
        shown = f"'{text[:40]}'" if (text := self.texts(role)[at]) else "nothing"
        return InputError(
            f"{self.sheet.place(self.rows[at])} has {shown} under '{self.name_of(role)}'. {remedy}"
        )

    def settle_decimal_mark(self) -> None:
        figures = ("length", "latitude", "longitude", "effort", *DAYS_IN)
        roles = {role for role in self.roles.values() if role.endswith(figures)}
        cells = {cell for role in roles for cell in self.texts(role)}
        self.mark = self.options.decimal or ""
        if not self.mark:
            self.mark, note = decimal_mark(sorted(cells), self.sheet.name, self.sheet.separator)
            self.notes += [note] * bool(note)

    def numbers(self, role: str) -> Floats:
        texts = self.texts(role)
        values = {text: parse_number(text, self.mark) for text in set(texts)}
        for at, text in enumerate(texts):
            if (value := values[text]) is None or abs(value) > 1e12:
                raise self.fault(at, role, "Write a number there, or leave it blank.")
        return np.array([values[text] for text in texts], dtype=float)

    def amounts(self, role: str, nil_is_missing: bool = False) -> Floats:
        values = self.numbers(role)
        coded = missing_codes(values) | (nil_is_missing & (values == 0))
        if coded.any():
            self.notes.append(
                f"Under '{self.name_of(role)}', {values[coded][0]:g} is read as not known."
            )
        values[coded] = np.nan
        if (values < 0).any():
            raise self.fault(int(np.argmax(values < 0)), role, "It cannot be under 0. Correct it.")
        return values

    def liberty(self) -> Floats:
        for name in (name for name, role in self.roles.items() if role == LIBERTY):
            if not {*DAYS_IN, "recapture-date"} & {*self.roles.values()}:
                raise Question(
                    f"'{name}' in {self.sheet.name} has no unit of time.",
                    f'Give it, with --column "{name}=days", or weeks, months or years.',
                    {f"It is in {unit}": {"roles": {name: unit}} for unit in DAYS_IN},
                )
        unit = next((unit for unit in DAYS_IN if self.name_of(unit)), "days")
        return self.amounts(unit) * DAYS_IN[unit]

    def date_texts(self, prefix: str) -> list[str]:
        """From one column, or from three."""
        if self.name_of(f"{prefix}date") or not self.name_of(f"{prefix}day"):
            return self.texts(f"{prefix}date")
        parts = zip(*(self.texts(prefix + part) for part in ("year", "month", "day")), strict=True)
        return ["-".join(part.split(".")[0] for part in own) if all(own) else "" for own in parts]

    def degrees(self, role: str) -> Floats:
        """Decimal, or with minutes and seconds. A letter in the cell or the name gives the sign."""
        is_latitude = role.endswith("latitude")
        far_side = {"s", "south"} if is_latitude else {"w", "west"}
        flipped = bool(far_side & {*words_of(self.name_of(role) or "")})
        flipped |= is_latitude and self.options.south
        values = np.full(len(self.rows), np.nan)
        for at, text in enumerate(self.texts(role)):
            if not text or text.split(".")[0] in ("-999", "999", "-9999", "9999"):
                continue
            if re.search(r"\d[eE][-+]?\d", text):  # an exponent, and not east
                figure = parse_number(text.replace(",", "."), ".")
                text = text if figure is None else f"{figure:.9f}"
            found = _DEGREES.fullmatch(text)
            parts = [float(p.replace(",", ".")) for p in found.groups("0")[2:5]] if found else []
            if not (found and max(parts[1:]) < 60 and parts[0] <= (90 if is_latitude else 360)):
                raise self.fault(at, role, "Write degrees, such as -27.5 or 27°30'S.")
            letter = (found[1] or found[6]).casefold()
            below = found[2] in ("-", "−") or (letter in far_side if letter else flipped)
            values[at] = (parts[0] + parts[1] / 60 + parts[2] / 3600) * (-1 if below else 1)
        return values

    def sexes(self) -> Words:
        texts = [re.sub(r"[.,]0+$|\.$", "", text.casefold()) for text in self.texts("sex")]
        known, codes = dict(_SEXES), {text for text in texts if text.isdecimal()}
        pair = ("1", "2") if "2" in codes or self.options.male == "2" else ("0", "1")
        if len(codes) > 1 or codes & {*pair}:
            if self.options.male not in pair:
                raise Question(
                    f"In {self.sheet.name}, the sexes are numbers.",
                    f"Say which is a male, with --male {pair[0]} or --male {pair[1]}.",
                    {f"{code} is male": {"male": code} for code in pair},
                )
            known |= {code: "male" if code == self.options.male else "female" for code in pair}
        if strays := sorted(set(texts) - set(known) - {""}):
            self.notes.append(f"The sex '{', '.join(strays[:5])[:60]}' is read as not known.")
        return np.array([known.get(text, "") for text in texts])

    def months(self, dates: Floats) -> Floats:
        """Since January 1970, from a year and a month, or from one column that has both."""
        if not (self.name_of("year") and self.name_of("month")):
            return dates.astype("datetime64[D]").astype("datetime64[M]").astype(float)
        years, months = self.numbers("year"), []
        for at, text in enumerate(self.texts("month")):
            number = parse_number(text, self.mark) or month_in(text)
            if number not in range(1, 13):
                raise self.fault(at, "month", "Write a month's name, or its number.")
            if not 1850 <= years[at] <= 2200 or years[at] % 1:
                raise self.fault(at, "year", "Write the calendar year in full.")
            months.append(number)
        return np.asarray(12 * (years - 1970) + np.array(months) - 1)


def days_of(columns: Sequence[tuple[TagTable, str, list[str]]]) -> list[Floats]:
    """Days since 1970. Every column helps to show whether the day or the month comes first."""
    texts = sorted({text for _, _, own in columns for text in own} - {""})
    first = columns[0][0]
    called = next((t.name_of(role) for t, role, own in columns if any(own)), None) or "the dates"
    dates, note = dates_of(texts, called, first.options.dates)
    first.notes += [note] * bool(note)
    days = {text: (date - _EPOCH).days for text, date in zip(texts, dates, strict=True) if date}
    for table, _, own in columns:
        for row, text in zip(table.rows, own, strict=True):
            if text and text not in days:
                raise InputError(
                    f"{table.sheet.place(row)} has '{text[:40]}', which is no date. Write it as "
                    "2021-03-25, or leave it blank."
                )
    return [np.array([days.get(text, np.nan) for text in own], float) for _, _, own in columns]


def tables_in(files: Sequence[File], options: TagOptions, notes: list[str]) -> Iterator[TagTable]:
    """Each sheet's names are the row, of its first thirty, in which most are known."""
    if strays := set(options.roles.values()) - set(ROLES):
        raise InputError(f"'{strays.pop()}' is no role. Use one of: {', '.join(ROLES)}.")
    for file in files:
        sheets = [sheet for sheet in sheets_of(file) if sheet.rows]
        if not sheets:
            raise InputError(f"{file.name} is empty. Give a line of names, and rows under it.")
        for sheet in sheets:
            rows = [row for row in sheet.rows if not is_comment(row.cells[0])] or sheet.rows
            known = [
                (len({*roles_of(row.cells, options.roles).values()} - {"ignore"}), len(row.cells))
                for row in rows[:30]
            ]
            at = known.index(max(known))
            if known[at][0] < 2 and len(sheets) > 1:
                notes.append(f"{sheet.name} has no columns of tags, and is not used.")
                continue
            header, body = headed(rows, at)
            body = without_remarks(body)
            check_shape(sheet, header, body)
            roles = roles_of(header.cells, options.roles)
            yield TagTable(sheet, header.cells, body, roles, options, notes)
