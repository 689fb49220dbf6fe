"""Least squares from sparse cross-products, with terms in order and confounded levels named."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...basics.arrays import Flags, Floats
from ...errors import InputError
from .records import Covariate, Factor, Term

MOST_PARAMETERS = 4000
_ROWS_AT_ONCE = 100_000
_CONFOUNDED = 1e-9  # the share of a column's squares that earlier columns leave unexplained


class Design:
    """Columns: the intercept, each term's (less a factor's first level), and then the response."""

    def __init__(self, terms: Mapping[str, Term], response: Floats) -> None:
        self.terms, self.response = terms, response - response.mean()
        self.labels, self.columns = [("", "")], {}
        for name, term in terms.items():
            levels = term.levels[1:] if isinstance(term, Factor) else ("",)
            self.columns[name] = slice(len(self.labels), len(self.labels) + len(levels))
            self.labels += [(name, level) for level in levels]
        self.size = len(self.labels)
        self._centres = {n: t.values.mean() for n, t in terms.items() if isinstance(t, Covariate)}
        if self.size > min(MOST_PARAMETERS, len(response) - 2):
            widths = {name: own.stop - own.start for name, own in self.columns.items()}
            largest = max(widths, key=widths.__getitem__)
            raise InputError(
                f"There are {self.size:,} parameters for {len(response):,} rows, and the limit is "
                f"{MOST_PARAMETERS:,}. '{largest}' has the most: make it a "
                "covariate, or leave it out."
            )

    def _rows(self, part: slice) -> Any:
        from scipy import sparse

        response = self.response[part]
        places = np.zeros((len(response), len(self.terms) + 2), np.int32)
        values = np.ones(places.shape)
        for at, (name, term) in enumerate(self.terms.items(), start=1):
            if isinstance(term, Factor):
                values[:, at] = term.codes[part] > 0
                places[:, at] = self.columns[name].start + term.codes[part] - 1
            else:
                values[:, at] = term.values[part] - self._centres[name]
                places[:, at] = self.columns[name].start
        places[:, -1], values[:, -1] = self.size, response
        starts = np.arange(0, places.size + 1, places.shape[1])
        shape = (len(response), self.size + 1)
        return sparse.csr_array((values.ravel(), places.ravel(), starts), shape)

    def _parts(self) -> list[slice]:
        return [slice(at, at + _ROWS_AT_ONCE) for at in range(0, len(self.response), _ROWS_AT_ONCE)]

    def cross_products(self, weights: Floats | None = None) -> Floats:
        """[X y]ᵀ W [X y]."""
        total = np.zeros((self.size + 1,) * 2)
        for part in self._parts():
            rows = weighed = self._rows(part)
            if weights is not None:
                weighed = rows.copy()
                weighed.data *= np.repeat(weights[part], len(self.terms) + 2)
            total += (rows.T @ weighed).toarray()
        return total

    def weighted_rows(self, weights: Floats, part: slice) -> Floats:
        """W X, for some of the rows."""
        return np.asarray(weights @ self._rows(part))[:, :-1]

    def predicted(self, coefficients: Floats) -> Floats:
        return np.asarray(coefficients[0] + sum(self.effect(n, coefficients) for n in self.terms))

    def sums_by(self, groups: Factor, weights: Floats | None = None) -> Floats:
        """Zᵀ W [X y], where Z marks each row's group."""
        each = np.ones(len(self.response)) if weights is None else weights
        parts = [
            groups.crossed_sums(term, each)[:, 1:]
            if isinstance(term, Factor)
            else groups.sums(each * (term.values - self._centres[name]))
            for name, term in self.terms.items()
        ]
        return np.column_stack([groups.sums(each), *parts, groups.sums(each * self.response)])

    def effect(self, name: str, coefficients: Floats) -> Floats:
        """What one term adds to each row."""
        term, own = self.terms[name], coefficients[self.columns[name]]
        if isinstance(term, Factor):
            return np.asarray(np.append(0, own)[term.codes])
        return np.asarray(own[0] * (term.values - self._centres[name]))


@dataclass(frozen=True)
class Solved:
    kept: Flags  # the columns that earlier ones do not already determine
    coefficients: Floats  # nil where not kept
    inverse: Floats  # (XᵀX)⁻¹, with nil where not kept
    squares: Floats  # the residual sum, after each column
    entangled: dict[int, Flags]  # for each column not kept, those that determine it


def solve(products: Floats) -> Solved:
    """Cholesky's method, a column at a time. Its last row gives every step's sum of squares."""
    from scipy.linalg import solve_triangular

    size = len(products) - 1
    lower, kept = np.zeros((size + 1, size)), np.zeros(size, dtype=bool)
    for j in range(size):
        column = products[j:, j] - lower[j:, :j] @ lower[j, :j]
        kept[j] = column[0] > _CONFOUNDED * products[j, j]
        if kept[j]:
            lower[j:, j] = column / np.sqrt(column[0])
    root = solve_triangular(lower[:-1][np.ix_(kept, kept)], np.eye(kept.sum()), lower=True)
    inverse = np.zeros((size, size))
    inverse[np.ix_(kept, kept)] = root.T @ root
    scale = np.sqrt(np.diag(products)[:-1])
    return Solved(
        kept=kept,
        coefficients=inverse @ products[:-1, -1],
        inverse=inverse,
        squares=np.maximum(products[-1, -1] - np.cumsum(lower[-1] ** 2), 1e-300),
        entangled={
            int(j): np.abs(inverse @ products[:-1, j]) * scale > 1e-6 * scale[j]
            for j in np.flatnonzero(~kept)
        },
    )


def confounding(design: Design, solved: Solved) -> tuple[list[str], Flags]:
    """Each confounded level in words, and the first term's levels that it leaves undefined."""
    lines, year = [], next(iter(design.columns.values()))
    lost = np.zeros(year.stop - year.start + 1, dtype=bool)
    for column, others in solved.entangled.items():
        name, level = design.labels[column]
        terms = dict.fromkeys(design.labels[at][0] for at in np.flatnonzero(others) if at)
        why = " and ".join(term for term in terms if term != name) or "a constant"
        lines.append(f"{name} {level}".strip() + f" cannot be told apart from {why}.")
        lost[1:] |= others[year]
    return lines, lost
