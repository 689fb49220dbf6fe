"""The figures in a sheet, each with the year, the stock and the fleet that it is of."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from models.errors import InputError
from models.fleet_record import check_counts

from ..cells import File, Row, Sheet
from ..columns import (
    WORDS,
    is_unknown,
    names,
    names_year,
    only_names_stock,
    role_of,
    says,
    word_lists,
    words_of,
)
from ..headings import headed, is_comment, names_at, without_remarks, without_unit
from ..numbers import decimal_mark, is_figure, parse_number, parse_year
from ..plain import check_shape
from ..table import Question, ReadOptions
from ..workbook import sheets_of
from .spelling import plain_name

_WORDS = word_lists("fleets")
LABELS = ("year", "stock", "fleet")
WEIGHTS = ("catch", "landings", "discards")
FIGURES = (*WEIGHTS, "effort", "quota", "price", "index")
_TOLD = {"tac": "quota", "survey": "index", "sector": "fleet", "zone": "fleet"}
_OF_ROLES = frozenset().union(
    *(WORDS[kind] for kind in ("catch", "tac", "index", "survey")),
    *(_WORDS[kind] for kind in ("landings", "discards", "price")),
)
ALL = "*"  # in place of a name, on a row of totals


class Figure(NamedTuple):
    """Its year is 0, and its stock or fleet blank, where its table has no such column."""

    role: str
    year: int
    stock: str
    fleet: str
    value: float  # NaN for a blank catch
    column: str
    place: str


def role_in(name: str, options: ReadOptions) -> str:
    """One of the LABELS or the FIGURES, or blank."""
    if told := options.told(name):
        role = _TOLD.get(told, told)
        return role if role in (*LABELS, *FIGURES) else ""
    words, usual = set(words_of(name)), role_of(name)
    if words & _WORDS["price"]:
        return "price"
    if usual == "tac" or (says(name, "tac") and re.search(r"\d{4}", name)):
        return "quota"
    if "%" in name or (words & _WORDS["not_a_weight"] and usual != "index"):
        return "effort" if usual == "effort" else ""
    if words & _WORDS["discards"]:
        return "catch" if words & (_WORDS["landings"] | WORDS["catch"]) - {"catch"} else "discards"
    if usual == "catch":
        return "landings" if words & _WORDS["landings"] else "catch"
    if usual == "survey" or (usual == "index" and words & {"index", "indice", "abundance"}):
        return "index"
    if usual == "effort":
        return "effort"
    if only_names_stock(name):
        return "stock"
    if names("fleet", name) or (
        words & _WORDS["fleet"] and words <= _WORDS["fleet"] | WORDS["label"]
    ):
        return "fleet"
    return "year" if names_year(name) else ""


@dataclass
class Layout:
    sheet: Sheet
    header: Row
    body: list[Row]
    roles: list[str]
    notes: list[str]

    @classmethod
    def of(cls, sheet: Sheet, options: ReadOptions) -> "Layout | None":
        """None for a sheet that names no stock and no fleet."""
        rows = [row for row in sheet.rows if not is_comment(row.cells[0])]
        at = next((n for n, row in enumerate(rows) if row.line == options.header), names_at(rows))
        if at is None:
            return None
        header, body = headed(rows, at)
        roles = [role_in(name, options) for name in header.cells]
        if not (body and {"stock", "fleet"} & {*roles}):
            return None
        return cls(sheet, header, without_remarks(body), roles, [])

    def _places(self, role: str) -> list[int]:
        return [at for at, own in enumerate(self.roles) if own == role]

    def _cells(self, at: int) -> list[str]:
        """A blank continues the label above it, as a merged cell does."""
        labels, label = [], ""
        for row in self.body:
            if not (label := row.cell(at) or label):
                raise InputError(
                    f"{self.sheet.place(row)} has nothing under '{self.header.cells[at]}'. "
                    "Fill it in."
                )
            labels.append(label)
        if any(not row.cell(at) for row in self.body):
            self.notes.append(f"A blank under '{self.header.cells[at]}' repeats the one above.")
        return labels

    def _keep(self, role: str, kept: Sequence[int]) -> None:
        self.roles = ["" if r == role and at not in kept else r for at, r in enumerate(self.roles)]

    def _years(self) -> list[int]:
        places = self._places("year")
        if not places:
            return [0] * len(self.body)
        at = next((at for at in places if parse_year(self.body[0].cell(at))), places[0])
        self._keep("year", [at])
        years = []
        for row, cell in zip(self.body, self._cells(at), strict=True):
            if (year := parse_year(cell)) is None:
                raise InputError(
                    f"{self.sheet.place(row)}: '{cell[:40]}' is not a year. Write it as 1998 or "
                    "1998/99, or remove the row."
                )
            years.append(year)
        return years

    def _stocks(self) -> list[str]:
        """Of a code and a name, the one that tells most apart, and then the longer."""
        found = {at: self._cells(at) for at in self._places("stock")}
        if not found:
            return [""] * len(self.body)
        at = max(found, key=lambda at: (len({*found[at]}), len(found[at][0])))
        self._keep("stock", [at])
        return _named(found[at], "Stock")

    def _fleets(self, years: list[int], stocks: list[str]) -> list[str]:
        """A country and a gear name a fleet together, where one alone would repeat."""
        places = sorted(self._places("fleet"), key=lambda at: says(self.header.cells[at], "zone"))
        if not places:
            return [""] * len(self.body)
        found = {at: self._cells(at) for at in places}
        varied = [at for at in places if len({*found[at]}) > 1] or places[:1]
        alone = [
            at for at in varied if len({*zip(years, stocks, found[at], strict=True)}) == len(years)
        ]
        kept = alone[:1] or varied
        self._keep("fleet", kept)
        joined = [" ".join(parts) for parts in zip(*(found[at] for at in kept), strict=True)]
        return _named(joined, "Fleet")

    def _stocks_across(self, options: ReadOptions) -> dict[int, str]:
        """Each column's stock, in a table that has a column for each."""
        if "stock" in self.roles:
            return {}
        across = {}
        for at, name in enumerate(self.header.cells):
            has_figures = any(is_figure(row.cell(at)) for row in self.body)
            is_bare = not self.roles[at] and is_unknown(name) and not options.told(name)
            if has_figures and (is_bare or self.roles[at] in set(FIGURES) - {"effort"}):
                words = without_unit(name).replace("_", " ").split()
                own = " ".join(w for w in words if not {*words_of(w)} & _OF_ROLES)
                if own and not says(own, "total"):
                    across[at] = own
        if len({*across.values()}) < 2:
            return {}
        for at, role in enumerate(self.roles):
            is_kept = role in (*LABELS, "effort")
            self.roles[at] = role or "catch" if at in across else role if is_kept else ""
        self.notes.append(f"The stocks run across in {self.sheet.name}, and a blank is nil.")
        return across

    def figures(self, options: ReadOptions) -> Iterator[Figure]:
        check_shape(self.sheet, self.header, self.body)
        across, years, stocks = self._stocks_across(options), self._years(), self._stocks()
        fleets = self._fleets(years, stocks)
        check_counts(
            *(
                len({*map(plain_name, {*own} - {ALL})})
                for own in (across.values() or stocks, fleets)
            )
        )
        used = [at for at, role in enumerate(self.roles) if role in FIGURES]
        self._check_one_each(used, across)
        mark: str = options.decimal or ""
        if not mark:
            cells = (row.cell(at).strip("$€£ ") for row in self.body for at in used)
            mark, note = decimal_mark(cells, self.sheet.name, self.sheet.separator)
            self.notes += filter(None, [note])
        for row, year, stock, fleet in zip(self.body, years, stocks, fleets, strict=True):
            place = self.sheet.place(row)
            for at in used:
                role, name = self.roles[at], self.header.cells[at]
                value = parse_number(row.cell(at).strip("$€£ " if role == "price" else ""), mark)
                if value is None or value < 0 or value > 1e15:
                    raise InputError(
                        f"{place}: '{name}' is '{row.cell(at)[:40]}'. Write a plain number of 0 or "
                        "more, such as 1234.5."
                    )
                is_nil = bool(across) and row.cell(at) in ("", "-", "–")
                if not math.isnan(value) or (role in ("catch", "landings") and not is_nil):
                    yield Figure(role, year, across.get(at, stock), fleet, value, name, place)

    def _check_one_each(self, used: list[int], across: dict[int, str]) -> None:
        first: dict[tuple[str, str], int] = {}
        for at in used:
            if (earlier := first.setdefault((self.roles[at], across.get(at, "")), at)) != at:
                one, other = self.header.cells[earlier], self.header.cells[at]
                raise Question(
                    f"In {self.sheet.name}, '{one}' and '{other}' could both be the "
                    f"{self.roles[at]}. Which is it?",
                    f'Set the other aside, as with --column "{other}=ignore".',
                    {one: {"roles": {other: "ignore"}}, other: {"roles": {one: "ignore"}}},
                )


def _named(labels: list[str], kind: str) -> list[str]:
    """Each can be saved as text, which a bare code or a formula's first sign could not."""

    def name(label: str) -> str:
        words = set(words_of(label))
        is_total = words <= WORDS["total"] | {"fleets", "species", "stocks", "gears", "grand"}
        if words & WORDS["total"] and is_total and len(distinct) > 1:
            return ALL
        label = label.lstrip("=+-@'#* ")[:100]
        return label if parse_number(label, ".") is None else f"{kind} {label}".strip()

    distinct = set(labels)
    known = {label: name(label) for label in distinct}
    return [known[label] for label in labels]


def is_of_fleets(files: Sequence[File]) -> bool:
    """Whether they plainly hold several stocks, and an effort."""
    with suppress(InputError):
        sheets = (sheet for file in files for sheet in sheets_of(file))
        layouts = [own for sheet in sheets if (own := Layout.of(sheet, ReadOptions()))]
        stocks = {
            row.cell(own.roles.index("stock"))
            for own in layouts
            if "stock" in own.roles
            for row in own.body
        }
        return len(stocks - {""}) > 1 and any("effort" in own.roles for own in layouts)
    return False
