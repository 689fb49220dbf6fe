"""A table, checked against itself: is each column what its name says, and does each count once?"""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from models.basics.arrays import Floats

from . import columns
from .columns import KILOGRAMS, WORDS, owner_of, says, weight_in
from .numbers import parse_number, parse_year
from .table import Question, ReadOptions, Role, Table

_UNLIKE_THE_CATCH = 200  # a TAC this many times the largest catch, or as few, is in another unit
_MOST_COMBINED = 10  # with more columns, only neighbours are tried as parts of a sum


def check(table: Table, options: ReadOptions) -> None:
    """No column whose role the user gave is changed."""
    checker = _Checker(table, options)
    checker.indices()
    checker.settle("catch")
    checker.settle("effort")
    checker.tac()


class _Checker:
    def __init__(self, table: Table, options: ReadOptions) -> None:
        self.table, self.options = table, options
        self.values: dict[str, Floats] = {
            column.name: np.array([parse_number(row[at], ".") for row in table.rows], dtype=float)
            for at, column in enumerate(table.columns, start=1)
        }
        for values in self.values.values():
            values[~(np.abs(values) < 1e15)] = np.nan

    def _held(self, *roles: Role) -> list[str]:
        return [column.name for column in self.table.columns if column.role in roles]

    def _is_told(self, name: str) -> bool:
        return bool(self.options.told(name)) or self.options.names_index(name)

    def _leave_out(self, names: list[str], why: str = "") -> None:
        used = (c for c in self.table.columns if c.name in names and c.role != "ignore")
        dropped = [column for column in used if not self._is_told(column.name)]
        for column in dropped:
            column.role = "ignore"
        self.table.notes += [why] * bool(why and dropped)

    def indices(self) -> None:
        years = np.array([parse_year(row[0]) or 0 for row in self.table.rows])
        for name in (held := self._held("index", "survey")):
            known = np.isfinite(values := self.values[name])
            own = values[known]
            counts = (own % 1 == 0).all() and np.array_equal(
                np.sort(own), own.min(initial=9e9) + np.arange(len(own))
            )
            if len(own) >= 4 and counts and (len({*np.diff(own)}) == 1 or own.min() <= 1):
                self._leave_out([name], f"'{name}' only counts the rows, so it is no index.")
            elif len(own) and (np.abs(own - years[known]) <= 1).all():
                self._leave_out([name], f"'{name}' holds years, so it is no index.")
            elif says(name, "total") and self._parts_of(name, held):
                self._leave_out([name], f"'{name}' is the sum of other indices, so it is left out.")
        # A raw catch rate beside a standardised one is the same data twice.
        if any(map(columns.is_standardised, rates := self._held("index"))):
            self._leave_out([n for n in rates if says(n, "raw") and not columns.is_standardised(n)])

    def _parts_of(self, name: str, among: list[str], fewest: int = 2) -> list[str]:
        """The most of the others that add up to it, but for rounding, in nine years of ten."""
        whole, known = self.values[name], self.values[name] > 0
        others = [n for n in among if n != name and np.nansum(self.values[n][known]) > 0]
        if not known.any():
            return []
        table = np.nan_to_num([self.values[n][known] for n in others]).reshape(-1, known.sum())
        rounding = 0.5 * (whole[known] % 1 == 0).all() * (np.median(whole[known]) > 30)
        if known.sum() < 3:
            fewest = max(len(others), fewest)
        for parts in _subsets(len(others), fewest):
            gaps = np.abs(table[list(parts)].sum(axis=0) - whole[known])
            allowed = np.maximum(0.002 * whole[known], rounding * len(parts)) * (len(parts) > 1)
            if np.mean(gaps <= allowed) >= 0.9:
                return [others[at] for at in parts]
        return []

    def _in_step(self, name: str, parts: list[str]) -> bool:
        """Shares of 50%, 30% and 20% give a sum in every year, from one coincidence."""
        whole, known = self.values[name], self.values[name] > 0
        own = np.nan_to_num([self.values[each][known] for each in parts])
        shares = own.sum(axis=1, keepdims=True) / whole[known].sum()
        allowed = 0.01 * whole[known] + (whole[known] % 1 == 0).all()
        return bool(np.mean(np.abs(own - shares * whole[known]) <= allowed) >= 0.9)

    def settle(self, role: Role) -> None:
        """Of several catches, or efforts: each tonne counts once, and what is in doubt is asked."""
        held = self._held(role)
        if len(held) < 2:
            return
        if any(map(self.options.told, held)):
            self._leave_out(held)
            return
        filled = [name for name in held if any(row[self._place(name)] for row in self.table.rows)]
        self._leave_out([name for name in held if filled and name not in filled])
        self._one_unit(role)
        self._without_parts(role)
        held = self._held(role)
        catches = {owner_of(name) for name in self._held("catch")} - {frozenset()}
        of_fleets = all(owner_of(name) in catches for name in held)
        # Columns that came from the rows of each zone and sector are parts, by any name.
        labels = {(c.zone, c.sector) for c in self.table.columns if c.name in held} - {("", "")}
        are_parts = columns.are_fleets(held) if role == "catch" else of_fleets
        if len(held) > 1 and not (are_parts or len(labels) == len(held)):
            answers = {f"Use '{name}'": {"roles": {name: role}} for name in held}
            if role == "catch" and len(set(filter(None, map(weight_in, held)))) < 2:
                answers["Add them together"] = {"roles": dict.fromkeys(held, role)}
            raise Question(
                f"{' and '.join(map(repr, held))} each look like the {role}. "
                "Which is the whole of it?",
                f'Choose, as with --column "{held[0]}={role}"'
                + ", once for each to add up" * (role == "catch")
                + ".",
                answers,
            )

    def tac(self) -> None:
        """A file never needs its TAC, so one that is in doubt is left out, with a note."""
        held = self._held("tac")
        if not self.options.guesses_tac or any(map(self.options.told, held)):
            self._leave_out(held)
            return
        self._leave_out([name for name in held if not np.isfinite(self.values[name]).any()])
        self._one_tac()
        catches, held = self._held("catch"), self._held("tac")
        if not (catches and held):
            return
        catch_unit = self.table.catch_unit or weight_in(catches[0])
        scales = {name: columns.in_unit_of(weight_in(name), catch_unit) for name in held}
        catch = np.nansum([self.values[name] for name in catches], axis=0)
        tac = np.nansum([self.values[name] * (scales[name] or 0) for name in held], axis=0)
        ratio = np.median(tac[tac > 0]) / catch.max() if tac.any() and catch.any() else 1
        if None in scales.values() or not 1 / _UNLIKE_THE_CATCH < ratio < _UNLIKE_THE_CATCH:
            self._leave_out(
                held,
                f"'{held[0]}' does not seem to be in the unit of the catch, so it is not taken "
                "for the TAC. Put each unit in its column's name, as in TAC (kg).",
            )

    def _one_tac(self) -> None:
        """Of several: the whole, or else one for each part of the catch."""
        for one, other in combinations(self._held("tac"), 2):
            if np.array_equal(self.values[one], self.values[other], equal_nan=True):
                self._leave_out([other], f"'{other}' repeats '{one}', so the TAC counts once.")
        held = self._held("tac")
        owners = {name: columns.tac_owner(name) for name in held}
        fleets = [owner_of(name) for name in self._held("catch")]
        if len(held) < 2 or (all(fleets) and Counter(owners.values()) == Counter(fleets)):
            return
        wholes = [name for name in held if not owners[name] - WORDS["total"]]
        wholes = [name for name in wholes if says(name, "agreed")] or wholes
        if len(wholes) == 1:
            self._leave_out([name for name in held if name not in wholes])
            return
        self._leave_out(
            held,
            f"{' and '.join(map(repr, held))} could each be the TAC, so none is used. Give the "
            "role tac to the right one, or to each that is to be added up.",
        )

    def _place(self, name: str) -> int:
        return [column.name for column in self.table.columns].index(name) + 1

    def _one_unit(self, role: Role) -> None:
        """The same catch in pounds and in tonnes is kept in tonnes."""
        weighed = {n: kg for n in self._held(role) if (kg := KILOGRAMS.get(weight_in(n) or ""))}
        for one, other in combinations(sorted(weighed, key=lambda n: weighed[n] != 1000), 2):
            both = np.isfinite(self.values[one] + self.values[other])
            totals = [self.values[n][both].sum() * weighed[n] for n in (one, other)]
            is_same = owner_of(one) == owner_of(other) and weighed[one] != weighed[other]
            agree = abs(totals[0] - totals[1]) <= 0.02 * totals[0] + 500 * both.sum()
            if is_same and agree and both.any():
                self._leave_out([other], f"'{other}' is '{one}' in another unit.")

    def _without_parts(self, role: Role) -> None:
        held, has_fixed_shares = self._held(role), False
        discards = [name for name in self.values if says(name, "discard")] * (role == "catch")
        for name in sorted(held, key=lambda n: (-np.nansum(self.values[n]), says(n, "total") == 0)):
            others = [each for each in self._held(role) if each != name]
            if name not in self._held(role) or not others:
                continue
            # Plain `Catch` holds the landings too, in a table that counts discards apart.
            is_plain = not owner_of(name) - WORDS["total"]
            has_discards = discards and "catch" in name.casefold()
            is_whole = is_plain and (says(name, "total") or has_discards)
            ceiling = self.values[name] * 1.02 + 1
            if is_whole and all(np.nansum(ceiling - self.values[n]) >= 0 for n in others):
                parts = others
            else:
                parts = self._parts_of(name, held + discards, 2 - is_plain)
            if says(name, "total") and not parts:
                own = owner_of(name) - WORDS["total"]
                parts = [each for each in others if own and own < owner_of(each)]
            listed = " and ".join(repr(each) for each in parts if each in others)
            if parts and not (is_plain or says(name, "total")) and self._in_step(name, parts):
                if role == "catch" and not has_fixed_shares:
                    self.table.notes.append(
                        f"'{name}' equals {len(parts)} others together, but all are fixed shares "
                        "of one figure, so each is counted. If it is their total, leave it out."
                    )
                has_fixed_shares = True
                continue
            self.table.totals[name] = f"'{name}' already holds {listed}, so it counts alone."
            self._leave_out([each for each in parts if each in others], self.table.totals[name])


def _subsets(count: int, fewest: int) -> Iterator[tuple[int, ...]]:
    for size in range(count, fewest - 1, -1):
        if count <= _MOST_COMBINED:
            yield from combinations(range(count), size)
        elif size == count or count <= 6 * _MOST_COMBINED:
            yield from (tuple(range(at, at + size)) for at in range(count - size + 1))
