"""The tables of a Stock Synthesis report, found by their headings, as every version spells them."""

import re
from collections.abc import Iterator
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from models.basics.arrays import Floats
from models.errors import InputError

NUMBER = r"[-+]?\d[\d.]*(?:e[-+]?\d+)?"
CUT_SHORT = "Give the whole Report.sso of a finished run."
_HEAD = 1_000_000  # characters, within which a report defines its model and lists its parameters
_YEARS_OF_RELEASES, _FEWEST_RELEASED = 3, 1e-3  # the second is over what was kept


class Table(NamedTuple):
    names: list[str]  # in lower case
    rows: list[str]

    def place(self, *names: str) -> int:
        return next(at for at, name in enumerate(self.names) if name in names)

    def records(self) -> Iterator[dict[str, str]]:
        return (dict(zip(self.names, row.split(), strict=False)) for row in self.rows)


def figure(cell: str) -> float:
    """NaN for a blank, which is written `_`, and for each compiler's spelling of a fault."""
    try:
        return float(cell)
    except ValueError:
        return np.nan


def figures(cells: str) -> Floats:
    return np.nan_to_num([figure(cell) for cell in cells.split()], posinf=0, neginf=0)


class Report:
    """Searches begin with a line break, which is many times quicker than a pattern's `^`."""

    def __init__(self, content: bytes) -> None:
        lines = content.replace(b"\r\n", b"\n").translate(bytes.maketrans(b"\r\t", b"\n "))
        self.text = "\n" + lines.decode("latin-1")
        self.head = self.text[:_HEAD]

    def table(self, heading: str, row: str, after: str = "") -> Table | None:
        """The lines that match `row`, under the first line that matches `heading`."""
        start = re.search(rf"\n *{after}\b", self.text) if after else None
        if after and not start:
            return None
        names = re.compile(rf"\n *({heading}.*)").search(self.text, start.end() if start else 0)
        if not names:
            return None
        end = re.compile(rf"\n *(?!{row})\S").search(self.text, names.end())
        if not end:
            title = after or names[1].split()[0]
            raise InputError(f"it is cut short, within its table of {title}. {CUT_SHORT}")
        rows = self.text[names.end() : end.start()].split("\n")
        spelt = names[1].casefold().replace(" year ", " yr ").replace(" gender ", " sex ")
        return Table(spelt.split(), [each for each in rows if each.strip()])

    def listed(self, label: str) -> list[str]:
        """What follows a label on its line, among the definitions."""
        found = re.search(rf"\n *{re.escape(label)}:? +([^#\n]*)", self.head)
        return found[1].split() if found else []

    def stated(self, pattern: str) -> str:
        """The pattern's group, where a line begins with it, or else blank."""
        found = re.search(rf"\n *{pattern}", self.text)
        return found[1] if found else ""

    def parameter(self, label: str) -> float | None:
        found = re.search(rf"(?i)\n *\d+ +{label} +({NUMBER})", self.head)
        return float(found[1]) if found else None

    @cached_property
    def _derived(self) -> dict[str, tuple[float, float]]:
        start = re.search(r"\n *DERIVED_QUANTITIES", self.text)
        ends = re.compile(r"\n *(MGparm_By_Year|RECRUITMENT_DIST|TIME_SERIES)")
        end = ends.search(self.text, start.end()) if start else None
        within = self.text[start.end() if start else 0 : end.start() if end else None]
        found: dict[str, tuple[float, float]] = {}
        for label, value, sd in re.findall(
            rf"\n *([A-Za-z]\S*) +({NUMBER})(?: +({NUMBER}))?", within
        ):
            name = re.sub("^spb_", "ssb_", label.casefold())
            found.setdefault(name, (figure(value), figure(sd or "0")))
        return found

    def derived(self, *labels: str) -> tuple[float, float]:
        """The value and its CV, under the first of these labels that it has. Nil if none."""
        for label in labels:
            if found := self._derived.get(label.casefold()):
                return found[0], found[0] and found[1] / found[0]
        return 0, 0

    @cached_property
    def time_series(self) -> list[dict[str, str]]:
        """One row for each area, year and season, of the past and of any forecast."""
        table = self.table(r"Area +(?:Yr|Year) +Era +Seas +Bio_all", r"\d")
        if not table:
            raise InputError(f"it is cut short, or has no TIME_SERIES table. {CUT_SHORT}")
        return [row for row in table.records() if row["era"] in ("TIME", "FORE")]

    def summed(self, columns: list[str], era: str, season: str = "") -> dict[int, float]:
        """By year, over areas and seasons. A season with no spawning has _ for its biomass."""
        totals: dict[int, float] = {}
        for row in self.time_series:
            if row["era"] == era and season in ("", row["seas"]):
                for cell in (row[name] for name in columns if row[name] != "_"):
                    totals[int(row["yr"])] = totals.get(int(row["yr"]), 0) + float(cell)
        return totals

    @cached_property
    def last_year(self) -> int:
        return max(self.summed(["spawnbio"], "TIME"))

    @cached_property
    def fleets(self) -> list[int]:
        """The numbers of those that kill."""
        names = (re.fullmatch(r"dead\(b\):_(\d+)", name) for name in self.time_series[0])
        return [int(found[1]) for found in names if found]

    def dead(self, fleets: list[int], era: str) -> dict[int, float]:
        return self.summed([f"dead(b):_{fleet}" for fleet in fleets], era)

    def release_mortality(self, fleet: int) -> float | None:
        """(dead − retained) / (caught − retained), in its last years. None if it put none back."""
        columns = [f"{part}(b):_{fleet}" for part in ("sel", "dead", "retain")]
        if not set(columns) <= self.time_series[0].keys():
            return None
        by_year = (self.summed([column], "TIME") for column in columns)
        caught, dead, kept = (sum(list(each.values())[-_YEARS_OF_RELEASES:]) for each in by_year)
        if caught <= kept * (1 + _FEWEST_RELEASED):
            return None
        return round(min(max((dead - kept) / (caught - kept), 0), 1), 2)

    @cached_property
    def _fleet_rows(self) -> list[list[str]]:
        """Each begins with its number and its type, and ends with its name. Not in 3.24."""
        if table := re.search(r"\n *Fleet +fleet_type .*\n", self.head):
            rows = filter(None, map(str.split, self.head[table.end() :].split("\n", 500)[:500]))
            return list(takewhile(lambda row: row[0].isdigit(), rows))
        early = re.findall(r"\n *(\d) .*# Fleet:_(\d+)_ *(\S*)", self.head)
        return [[number, kind, name] for kind, number, name in early]

    def fleet_name(self, fleet: int) -> str:
        names = self.listed("fleet_names") or [row[-1] for row in self._fleet_rows]
        name = names[fleet - 1][:50] if fleet <= len(names) else f"Fleet {fleet}"
        return name if names.count(name) < 2 else f"{name} {fleet}"

    @cached_property
    def bycatch(self) -> list[int]:
        """The fleets that kill but land nothing: bycatch, predators or a red tide."""
        if errors := self.listed("Catch_error(-1_for_bycatch_only)"):  # version 3.24
            found = [fleet for fleet, error in enumerate(errors, start=1) if float(error) < 0]
        else:
            found = [int(fleet) for fleet, kind, *_ in self._fleet_rows if kind != "1"]
        return [fleet for fleet in self.fleets if fleet in found]

    @cached_property
    def fisheries(self) -> list[int]:
        """The fleets whose dead are its catch: bycatch too, where its own forecast counts that."""
        year, landing = self.last_year + 1, [f for f in self.fleets if f not in self.bycatch]
        stated = self.derived(f"ForeCatch_{year}")[0]
        misses = [abs(self.dead(f, "FORE").get(year, 0) - stated) for f in (self.fleets, landing)]
        return self.fleets if stated and misses[0] < misses[1] else landing
