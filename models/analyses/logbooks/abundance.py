"""From the effects of the first term to an index by year (Courtney et al. 2014, 17.3.1)."""

from dataclasses import dataclass, replace

import numpy as np

from ...basics.arrays import Flags, Floats, Indices
from ...errors import InputError
from .records import Factor, Logbook, Rules


@dataclass(frozen=True)
class Strata:
    """The first term's levels: years alone, or each year's months and areas."""

    year: Indices  # of each level
    place: Indices  # its month and area, numbered together
    weights: Floats  # by place

    def log_index(self, effects: Floats, lost: Flags) -> tuple[Floats, Floats]:
        """ln Σ weight × exp(effect), with the first year at nil; and its slopes in the effects.

        A place with no rows in some year takes that year's effect plus its own usual one.
        """
        years, places = self.year.max() + 1, len(self.weights)
        if places == 1:
            return np.where(lost, np.nan, effects), np.eye(years)
        seen = np.flatnonzero(~lost)
        marks = np.c_[np.eye(years)[self.year[seen]], np.eye(places)[self.place[seen]]]
        additive = np.linalg.pinv(marks)
        table = np.add.outer(*np.split(additive @ effects[seen], [years]))
        table[self.year[seen], self.place[seen]] = effects[seen]
        amounts = self.weights * marks[:, years:].any(axis=0) * np.exp(table)
        shares, slopes = amounts / amounts.sum(axis=1, keepdims=True), np.zeros((years, len(lost)))
        slopes[self.year[seen], seen] = shares[self.year[seen], self.place[seen]]
        shares[self.year[seen], self.place[seen]] = 0
        slopes[:, seen] += np.c_[np.diag(shares.sum(axis=1)), shares] @ additive
        logs = np.where(marks[:, :years].any(axis=0), np.log(amounts.sum(axis=1)), np.nan)
        return logs - logs[0], slopes - slopes[0]


def stratified(book: Logbook, rules: Rules) -> tuple[Logbook, Strata, list[str]]:
    """With the terms that interact made one, which comes first; and notes on it."""
    years = np.arange(len(book.year.levels))
    if not book.interacting:
        return book, Strata(years, 0 * years, np.ones(1)), []
    names = [next(iter(book.terms)), *book.interacting]
    parts = [term for name in names if isinstance(term := book.terms[name], Factor)]
    shape = [len(each.levels) for each in parts]
    cell_of_row = np.ravel_multi_index([part.codes for part in parts], shape)
    cells, codes = np.unique(cell_of_row, return_inverse=True)
    by_part = zip(parts, np.unravel_index(cells, shape), strict=True)
    labels = zip(*(np.array(part.levels)[at] for part, at in by_part), strict=True)
    joined = {" × ".join(names): Factor(codes.astype(np.int32), tuple(map(" ".join, labels)))}
    weights = np.resize(_area_weights(parts[-1].levels, rules), places := int(np.prod(shape[1:])))
    strata = Strata(cells // places, cells % places, weights)
    empty = 1 - len(cells) / (len(years) * len(set(strata.place)))
    weighed = "by your weights" if rules.area_weights else "as if they were of one size"
    notes = [
        f"The index adds up the areas, {weighed}. "
        f"{empty:.0%} of the {next(iter(joined))} cells have no rows, and are filled from the rest."
    ]
    others = {name: term for name, term in book.terms.items() if name not in names}
    return replace(book, terms=joined | others), strata, notes


def _area_weights(areas: tuple[str, ...], rules: Rules) -> Floats:
    stated = {name.casefold(): weight for name, weight in rules.area_weights.items()}
    if stated and (lacking := [area for area in areas if area.casefold() not in stated]):
        raise InputError(
            f"The area '{lacking[0]}' has no weight. Give each its size, as {lacking[0]}:120."
        )
    return np.array([stated.get(area.casefold(), 1.0) for area in areas])
