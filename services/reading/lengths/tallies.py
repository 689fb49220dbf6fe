"""From a table's cells to how many fish of each length there were in each year."""

import datetime
import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import PurePath
from typing import Literal

import numpy as np

from models.basics.arrays import Flags, Floats, Indices
from models.errors import InputError

from ..blocks import WhichStock
from ..columns import says, words_of
from ..dates import year_of
from ..headings import is_comment
from ..long_tables import Cells
from ..numbers import decimal_mark, parse_number
from ..table import Question, ReadOptions
from ..workbook import UNWORKED
from .layouts import OPEN_ENDED, RANGE, WORDS, Layout, bare, has

_MOST_NAMED = 8
_FAR_LONGER = 5  # times the length that one fish in twenty is over
_PLAIN = re.compile(r"\d+(\.\d+)?", re.ASCII).fullmatch


@dataclass(frozen=True)
class Tally:
    """A length that is one figure has `low` equal to `high`. An open class has an infinite end."""

    name: str
    years: Indices
    low: Floats
    high: Floats
    counts: Floats  # (years, lengths)
    is_by_class: bool  # or else each fish was listed
    marks: Literal["middles", "lower", "upper"] | None  # what the heading says that the figures are


class Chooser:
    """Keeps the rows of the chosen stock, site and sex, and says what was pooled."""

    def __init__(self, options: ReadOptions) -> None:
        self._wanted = {"stock": options.stock, "site": options.site, "sex": options.sex}
        self._seen: dict[str, dict[str, str]] = {kind: {} for kind in self._wanted}

    def keeps(self, kind: str, label: str) -> bool:
        if label:
            self._seen[kind].setdefault(_key(kind, label), label)
        wanted = self._wanted[kind]
        return not wanted or _key(kind, wanted) == _key(kind, label)

    @property
    def stock(self) -> str:
        return self._wanted["stock"] or next(iter(self._seen["stock"].values()), "")

    @property
    def choices(self) -> dict[str, list[str]]:
        found = {kind: sorted(self._seen[kind].values()) for kind in ("site", "sex")}
        return {kind: labels for kind, labels in found.items() if len(labels) > 1}

    def notes(self) -> list[str]:
        stocks, stock = self._seen["stock"], self._wanted["stock"]
        if (len(stocks) > 1 and not stock) or (stock and stocks and _key("", stock) not in stocks):
            raise WhichStock("The lengths are of", sorted(stocks.values()), stock)
        notes = []
        for kind, plural in (("site", "sites"), ("sex", "sexes")):
            wanted, seen = self._wanted[kind], sorted(self._seen[kind].values())
            listed = ", ".join(seen[:_MOST_NAMED]) + (" …" if len(seen) > _MOST_NAMED else "")
            if wanted and _key(kind, wanted) not in self._seen[kind]:
                remedy = (
                    f"Choose from: {listed}." if seen else f"They have none: leave out --{kind}."
                )
                raise InputError(f"The lengths have no {kind} called '{wanted[:40]}'. {remedy}")
            if wanted:
                notes.append(f"Only the fish whose {kind} is {wanted} are used.")
            elif len(seen) > 1:
                notes.append(f"The {plural} are pooled: {listed}.")
        return notes


def _key(kind: str, label: str) -> str:
    if kind == "sex":
        for sex in ("female", "male"):
            if WORDS[sex].intersection(words_of(label)):
                return sex
    return " ".join(label.casefold().split()).strip(".*")


def tally_of(layout: Layout, options: ReadOptions, chooser: Chooser, notes: list[str]) -> Tally:
    return _Counter(layout, options, chooser, notes).tally()


class _Counter:
    def __init__(
        self, layout: Layout, options: ReadOptions, chooser: Chooser, notes: list[str]
    ) -> None:
        self.layout, self.options, self.chooser, self.notes = layout, options, chooser, notes
        self.sheet, self.grid = layout.sheet, layout.grid()
        self._drop(self._remarks())
        self._check_width()
        for kind, at in layout.labels.items():
            cells = self.grid.columns[at]
            used = np.bincount(cells.codes, minlength=len(cells.texts)) > 0
            left = [
                is_used and not chooser.keeps(kind, e)
                for e, is_used in zip(cells.texts, used, strict=True)
            ]
            if any(left):
                self._drop(np.array(left)[cells.codes])
        self.mark = options.decimal or self._decimal_mark()

    def tally(self) -> Tally:
        layout, rows = self.layout, len(self.grid.lines)
        # Each part is some rows' years, lengths and counts.
        parts: list[tuple[Indices | int, Cells, Floats | None]] = []
        if layout.classes_across:
            years = self._years()
            for at in layout.classes_across:
                heading = Cells(np.zeros(rows, np.int32), [layout.name(at)])
                parts.append((years, heading, self._counts(at)))
        elif layout.length is None:
            parts = [(y, self.grid.columns[at], None) for at, y in layout.years_across.items()]
        elif layout.years_across:
            lengths = self._lengths()
            self._note_other_columns()
            parts = [(y, lengths, self._counts(at)) for at, y in layout.years_across.items()]
        else:
            lengths = self._lengths()
            parts = [(self._years(lengths), lengths, self._all_counts())]
        return self._added(parts)

    def _added(self, parts: list[tuple[Indices | int, Cells, Floats | None]]) -> Tally:
        bounds = [self._bounds(cells, counts) for _, cells, counts in parts]
        distinct, places = np.unique(
            np.nan_to_num(np.concatenate(bounds), nan=-1, posinf=np.inf, neginf=-np.inf),
            axis=0,
            return_inverse=True,
        )
        first = min(int(np.min(years, initial=9999)) for years, _, _ in parts)
        last = max(int(np.max(years, initial=first)) for years, _, _ in parts)
        flat, start = np.zeros((last - first + 1) * len(distinct)), 0
        for years, cells, weights in parts:
            own = places.ravel()[start : (start := start + len(cells.texts))]
            cell = (own - first * len(distinct)).take(cells.codes)
            cell += years * len(distinct)
            flat += np.bincount(cell, weights, len(flat))
        counts = flat.reshape(-1, len(distinct))
        known = distinct[:, 1] >= 0
        if (unmeasured := counts[:, ~known].sum()) and self.layout.length is not None:
            self.notes.append(
                f"Fish with no length in {self.sheet.name} are left out: {unmeasured:,.0f}."
            )
        sampled = counts[:, known].any(axis=1)
        tally = Tally(
            self.sheet.name,
            first + np.flatnonzero(sampled),
            *distinct[known].T,
            counts=counts[sampled][:, known],
            is_by_class=parts[0][2] is not None,
            marks=self._marks(),
        )  # type: ignore[misc]
        self._check_longest(tally, [cells for _, cells, _ in parts], bounds)
        return tally

    def _note_other_columns(self) -> None:
        layout = self.layout
        used = {layout.length, layout.upper, *layout.years_across, *layout.labels.values()}
        for at, name in enumerate(layout.header.cells):
            if at not in used and layout.is_mostly_lengths(at):
                self.notes.append(f"Column {at + 1}, '{name}', is no year, and is not used.")

    def _marks(self) -> Literal["middles", "lower", "upper"] | None:
        name = "" if self.layout.length is None else self.layout.name(self.layout.length)
        if has(name, "middle"):
            return "middles"
        return "lower" if has(name, "lower") else "upper" if has(name, "upper") else None

    def _drop(self, rows: Flags | None) -> None:
        if rows is not None and rows.any():
            self.grid = self.grid.without(rows)

    def _where(self, at: int, test: Callable[[str], object]) -> Flags | None:
        cells = self.grid.columns[at]
        flags = np.array([bool(test(text)) for text in cells.texts])
        return flags[cells.codes] if flags.any() else None

    def _remarks(self) -> Flags | None:
        """Totals, comments, footnotes, and the names again."""
        layout, found = self.layout, list[Flags | None]()

        def is_total(text: str) -> bool:
            return text[:1].isalpha() and says(text, "total", "summary") and len(text.split()) < 3

        for at in {layout.year, layout.length, 0 if 0 not in layout.labels.values() else None}:
            if at is not None:
                found.append(self._where(at, is_total))
        name = layout.name(0)
        found.append(self._where(0, lambda e: is_comment(e) or (e == name and e[:1].isalpha())))
        worded = self._where(0, lambda text: re.search(r"[^\W\d]{2}:? \w+ \w|[^\W\d]: ", text))
        if worded is not None:
            for cells in self.grid.columns[1:]:
                worded &= np.array([not text for text in cells.texts])[cells.codes]
            last_figure = np.flatnonzero(~worded).max(initial=-1)
            worded[: last_figure + 1] &= len(layout.header.cells) > 1
            found.append(worded)
        flags = [each for each in found if each is not None]
        return np.any(flags, axis=0) if flags else None

    def _check_width(self) -> None:
        """In text, a figure past the last name means that the cells have slipped."""
        strays = self._where(-1, _PLAIN) if self.sheet.separator else None
        if strays is not None and strays.any():
            raise self._fault(
                strays,
                "has more cells than there are names. Name every column, and quote a number that "
                "holds a comma.",
            )

    def _fault(self, rows: Flags, what: str) -> InputError:
        row = "row" if self.sheet.title else "line"
        more = f" {rows.sum() - 1:,} more are like it." if rows.sum() > 1 else ""
        return InputError(f"{self.sheet.name}, {row} {self.grid.lines[rows.argmax()]} {what}{more}")

    def _refuse(self, cells: Cells, bad: Flags, called: str, remedy: str) -> None:
        if bad.any() and (rows := bad[cells.codes]).any():
            text = cells.texts[cells.codes[rows.argmax()]]
            if UNWORKED in text:
                remedy = "Open the file in a spreadsheet program, and save it again."
            shown = f"'{text[:45]}'" if text else "nothing"
            raise self._fault(rows, f"has {shown} for {called}. {remedy}")

    def _decimal_mark(self) -> str:
        layout = self.layout
        places = {layout.length, layout.upper, *layout.counts, *layout.years_across}
        texts = [e for at in places if at is not None for e in self.grid.columns[at].texts[:2000]]
        texts += map(layout.name, layout.classes_across)
        figures = (part for text in texts for part in re.findall(r"\d[\d.,]*", text))
        mark, note = decimal_mark(figures, self.sheet.name, self.sheet.separator)
        self.notes += filter(None, [note])
        return mark

    def _number(self, text: str) -> float | None:
        return float(text) if self.mark == "." and _PLAIN(text) else parse_number(text, self.mark)

    def _lengths(self) -> Cells:
        assert self.layout.length is not None
        lower = self.grid.columns[self.layout.length]
        if self.layout.upper is None:
            return lower
        upper = self.grid.columns[self.layout.upper]
        pairs, codes = np.unique([lower.codes, upper.codes], axis=1, return_inverse=True)
        ends = [(lower.texts[low], upper.texts[high]) for low, high in pairs.T]
        texts = [f"{low}-{high}" if high else f"{low}+" if low else "" for low, high in ends]
        return Cells(codes.ravel().astype(np.int32), texts)

    def _ends(self, text: str) -> tuple[float, float]:
        """NaN where it is missing, and negative where it is no length."""
        if (value := self._number(text)) is None:
            value = self._number(text := bare(text))
        if value is not None:
            return (value, value) if not abs(value) > 1e6 else (-1, -1)
        if found := RANGE.fullmatch(text):
            low, high = (float(each.replace(",", ".")) for each in found.groups())
            return (low, high) if low < high else (-1, -1)
        if found := OPEN_ENDED.fullmatch(text):
            end = float(next(filter(None, found.groups())).replace(",", "."))
            return (-math.inf, end) if found[3] else (end, math.inf)
        return -1, -1

    def _bounds(self, cells: Cells, counts: Floats | None) -> Floats:
        ends = np.array([*map(self._ends, cells.texts)]).reshape(-1, 2)
        bad = (ends[:, 1] < 0) | ((ends[:, 1] == 0) & (counts is None))
        remedy = (
            "Write a length above 0, such as 42.5, or a class such as 40-45, or leave it blank."
        )
        self._refuse(cells, bad, "a length", remedy)
        # What stood only in rows that were left out must not become a class.
        is_used = np.bincount(cells.codes, minlength=len(ends)) > 0
        return np.where((bad | ~is_used)[:, None], np.nan, ends)

    def _check_longest(self, tally: Tally, columns: list[Cells], bounds: list[Floats]) -> None:
        if not (fish := tally.counts.sum(axis=0)).any():
            return
        large = tally.high[np.searchsorted(fish.cumsum(), 0.95 * fish.sum())]
        far = tally.low[(tally.low > _FAR_LONGER * large) & (fish > 0)]
        remedy = (
            f"Nearly all are under {large:g}. Check its unit and its decimal mark, or clear it."
        )
        for cells, ends in zip(columns, bounds, strict=True):
            self._refuse(cells, np.isin(ends[:, 0], far), "a length", remedy)

    def _counts(self, at: int) -> Floats:
        cells = self.grid.columns[at]
        values = np.array([-1 if (x := self._number(e)) is None else x for e in cells.texts], float)
        remedy = "Write a count of 0 or more, or leave it blank."
        self._refuse(cells, (values < 0) | (values > 1e15), f"'{self.layout.name(at)}'", remedy)
        return np.asarray(np.nan_to_num(values).take(cells.codes))

    def _all_counts(self) -> Floats | None:
        places = self.layout.counts
        if len(places) > 1:
            places = [at for at in places if self.chooser.keeps("sex", self.layout.name(at))]
        if not self.layout.counts:
            return None
        return sum(map(self._counts, places), np.zeros(len(self.grid.lines)))

    def _years(self, lengths: Cells | None = None) -> Indices | int:
        """A row that has none of these `lengths` needs no year."""
        if self.layout.year is None:
            return self._only_year()
        cells = self.grid.columns[self.layout.year]
        years = np.array([year_of(text) or (-1 if text else 0) for text in cells.texts], np.int32)
        by_row: Indices = np.asarray(years.take(cells.codes))
        if (years > 0).all():
            return by_row
        needed = np.array([*map(bool, lengths.texts)])[lengths.codes] if lengths else True
        if (blank := needed & (by_row == 0)).any() and by_row[0] > 0:
            above = np.maximum.accumulate(np.where(by_row == 0, 0, np.arange(len(by_row))))
            by_row = by_row[above]
            self.notes.append(f"{blank.sum():,} rows with no year take that of the row above.")
        if (bad := needed & (by_row <= 0)).any():
            text = cells.texts[cells.codes[bad.argmax()]]
            shown = f"'{text[:40]}'" if text else "nothing"
            raise self._fault(bad, f"has {shown} for its year. Write it as 2021, or 2021-03-25.")
        return np.where(by_row > 0, by_row, max(by_row.max(), 1))

    def _only_year(self) -> int:
        for called in (self.sheet.title, PurePath(self.sheet.file).stem):
            found = re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", called)
            if len(found) == 1 and not (self.options.year and called != self.sheet.title):
                self.notes.append(f"By its name, {self.sheet.name} is of {found[0]}.")
                return int(found[0])
        if self.options.year:
            return self.options.year
        now = datetime.date.today().year
        raise Question(
            f"{self.sheet.name} has no column of years or dates. When were its fish measured?",
            f"Add a column headed year, or give --year {now - 1}.",
            {str(year): {"year": year} for year in range(now, now - 8, -1)},
        )
