"""Rows that cannot be used (after Haddon and Hodgson 2000, section 3)."""

from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Flags
from ...errors import InputError
from .records import Codes, Logbook, Rules

RULES = {
    "unplaced": "No usable date or boat",
    "zero_catch": "A catch of nil, which says nothing of a catch's size",
    "impossible_catch": "A missing or impossible catch",
    "repeated": "A repeated boat-day, with the smaller catch",
    "impossible_effort": "A missing, nil or impossible effort",
    "unknown_area": "An area or grid that is not in your list",
    "out_of_bounds": "A position out of bounds",
    "untargeted": "Not aimed at this stock",
    "incomplete": "A missing value in a term",
    "few_years": "A boat with too few years",
}
_ON_EARTH = {"latitude": (-90, 90), "longitude": (-180, 360)}


@dataclass(frozen=True)
class Cleaned:
    tried: Flags  # rows that pass every rule, with any nil catches that count
    landed: Flags  # rows whose catch counts in the year's total, whatever else is wrong
    dropped: dict[str, Codes]  # each rule's lines; a row counts under the first that it breaks


def clean(book: Logbook, rules: Rules) -> Cleaned:
    kept, dropped = np.ones(len(book.lines), dtype=bool), {}

    def drop(rule: str, rows: Flags) -> None:
        dropped[rule] = book.lines[kept & rows]
        kept[rows] = False

    drop("unplaced", ~(book.year.known & book.vessel.known))
    drop("zero_catch", (book.catch == 0) & (rules.nil_catches == "drop"))
    drop("impossible_catch", ~((book.catch >= 0) & (book.catch <= (rules.most_catch or 1e15))))
    drop("repeated", repeats(book, kept) if book.is_boat_day else np.zeros_like(kept))
    landed = kept.copy()
    drop("impossible_effort", ~((book.effort > 0) & (book.effort <= (rules.most_effort or 1e15))))
    drop("unknown_area", _unlisted(book, rules))
    drop("out_of_bounds", _out_of_bounds(book, rules))
    drop("untargeted", _untargeted(book, rules))
    drop("incomplete", ~np.all([term.known for term in book.terms.values()], axis=0))
    seasons = np.zeros(len(kept), dtype=int)
    if kept.any():
        boats = book.vessel.take(kept)
        seasons[kept] = boats.distinct(book.year.take(kept))[boats.codes]
    drop("few_years", seasons < rules.fewest_years)
    if rules.nil_catches == "count":
        dropped["zero_catch"] = book.lines[kept & (book.catch == 0)]
    if not (kept & (book.catch > 0)).any():
        worst = max(dropped, key=lambda rule: len(dropped[rule]))
        raise InputError(
            f"No row is left after cleaning. Most went for this: {RULES[worst].lower()}. "
            "Check what each column holds, and your rules."
        )
    return Cleaned(kept, landed, dropped)


def repeats(book: Logbook, among: Flags) -> Flags:
    """Every row of a boat-day but the one with the largest catch."""
    rows = np.flatnonzero(among)
    rows = rows[np.lexsort((-book.catch[rows], book.order[rows], book.vessel.codes[rows]))]
    again = (np.diff(book.vessel.codes[rows]) == 0) & (np.diff(book.order[rows]) == 0)
    repeated = np.zeros(len(among), dtype=bool)
    repeated[rows[1:][again]] = True
    return repeated


def _same_code(code: str) -> str:
    return code.strip().casefold().lstrip("0")


def _unlisted(book: Logbook, rules: Rules) -> Flags:
    found = np.zeros(len(book.lines), dtype=bool)
    for role, allowed in (("area", rules.areas), ("grid", rules.grids)):
        if allowed and role not in book.places:
            raise InputError(
                f"You gave a list of {role}s, but no column is the {role}. Choose one."
            )
        if allowed:
            place, listed = book.places[role], set(map(_same_code, allowed))
            others = [_same_code(code) not in listed for code in place.levels]
            found |= np.array([*others, True])[place.codes]
    return found


def _untargeted(book: Logbook, rules: Rules) -> Flags:
    """By the stated target, or by this stock's share of the row (Courtney et al. 2014, 17.5.4)."""
    found = np.zeros(len(book.lines), dtype=bool)
    if rules.targets:
        if book.target is None:
            raise InputError("You gave targets, but no column is the target. Choose one.")
        wanted = set(map(_same_code, rules.targets))
        others = [_same_code(code) not in wanted for code in book.target.levels]
        found |= np.array([*others, True])[book.target.codes]
    if rules.target_share:
        if book.other_catch is None:
            raise InputError(
                "A target share needs the other species' catches. Give each of those columns the "
                "role other_catch."
            )
        found |= 100 * book.catch < rules.target_share * (book.catch + book.other_catch)
    return found


def _out_of_bounds(book: Logbook, rules: Rules) -> Flags:
    """A row with no position is kept."""
    found = np.zeros(len(book.lines), dtype=bool)
    for role, usual in _ON_EARTH.items():
        stated = getattr(rules, role)
        if role in book.positions:
            low, high = sorted(stated or usual)
            found |= (book.positions[role] < low) | (book.positions[role] > high)
        elif stated:
            raise InputError(f"You gave bounds of {role}, but no column holds it. Choose one.")
    return found
