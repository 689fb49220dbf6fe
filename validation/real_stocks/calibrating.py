"""From some stocks' answers to a whole method: its priors, and the outlook's calibration.

Every choice is made here, by cross-validation among the folds that it is given. It never meets
the fold that will score it. Add a candidate only to this file, and not because of an outer score.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy import optimize, special

from models.assessments.state_space.outlook import Calibration
from models.assessments.state_space.priors import Defaults

from .fits import Fit

# The bounds of `width`, which is learned or is 1, and the t distribution's degrees of freedom.
CANDIDATES = tuple(product([(0.0, 2.0), (1.0, 1.0)], [3, 5, 10]))
_RANGE = 0.8
_NODES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(7)

Folds = frozenset[int]


@dataclass(frozen=True)
class Cases:
    """Fits beside their answers, all as ln B/Bmsy."""

    median: np.ndarray
    sd: np.ndarray
    answer: np.ndarray
    answer_error: np.ndarray
    species: np.ndarray
    fold: np.ndarray

    @classmethod
    def of(cls, fits: list[Fit], priors: Defaults) -> "Cases":
        stocks = [fit.stock for fit in fits]
        return cls(
            *np.transpose([fit.median_and_sd(priors) for fit in fits]),
            answer=np.log([each.b_over_bmsy for each in stocks]),
            answer_error=np.array([each.answer_error for each in stocks]),
            species=np.array([each.species for each in stocks]),
            fold=np.array([each.fold for each in stocks]),
        )

    def within(self, folds: Iterable[int]) -> "Cases":
        kept = np.isin(self.fold, list(folds))
        return Cases(*(each[kept] for each in vars(self).values()))

    def log_score(self, line: Calibration) -> float:
        """Σ ln density of the answers. An answer's own error is integrated out."""
        centre, scale = line.centre_and_scale(self.median, self.sd)
        scores = (self.answer - centre + _NODES[:, None] * self.answer_error) / scale
        heights = (1 + scores**2 / line.freedom) ** (-(line.freedom + 1) / 2)
        area = np.sqrt(line.freedom) * special.beta(0.5, line.freedom / 2)
        return float(np.log(_WEIGHTS @ heights / (_WEIGHTS.sum() * area * scale)).sum())

    def misses(self, line: Calibration) -> np.ndarray:
        """Each answer's distance from the centre, where 1 is the edge of the 80% range."""
        centre, scale = line.centre_and_scale(self.median, self.sd)
        edge = special.stdtrit(line.freedom, (1 + _RANGE) / 2)
        return np.abs(self.answer - centre) / (edge * scale)


def likeliest(cases: Cases, widths: tuple[float, float], freedom: int) -> Calibration:
    found = optimize.minimize(
        lambda values: -cases.log_score(Calibration(*values, freedom)),
        [0, 0.7, 1, 0.3],
        bounds=[(-1, 1), (0, 1), widths, (0.05, 1)],
    )
    return Calibration(*found.x.tolist(), freedom)


def widening(misses: np.ndarray, species: np.ndarray) -> float:
    """The factor at which the 80% range holds 80% and one standard error of these misses.

    Another set of species will differ from these, and too narrow is the worse fault. The stocks
    of a species miss together, so SE = √Σ (a species' hits − its expected hits)² / the stocks.
    """
    held = misses <= np.quantile(misses, _RANGE)
    by_species = np.bincount(np.unique(species, return_inverse=True)[1], held - held.mean())
    error = np.linalg.norm(by_species) / len(misses)
    return float(np.quantile(misses, min(_RANGE + error, 1)))


def calibration(cases_under: Callable[[Folds], Cases], folds: Folds) -> Calibration:
    """Learned from these folds alone. `cases_under` gives the cases under some folds' priors."""
    splits = [(folds - {fold}, fold) for fold in sorted(folds)]
    taught = [cases_under(others).within(others) for others, _ in splits]
    unseen = [cases_under(others).within([fold]) for others, fold in splits]
    lines = {each: [likeliest(cases, *each) for cases in taught] for each in CANDIDATES}
    best = max(CANDIDATES, key=lambda each: sum(map(Cases.log_score, unseen, lines[each])))

    misses = np.concatenate([*map(Cases.misses, unseen, lines[best])])
    species = np.concatenate([cases.species for cases in unseen])
    exact = np.concatenate([cases.answer_error == 0 for cases in unseen])
    factor = widening(misses[exact], species[exact])

    line = likeliest(cases_under(folds).within(folds), *best)
    line = line._replace(width=factor * line.width, floor=factor * line.floor)
    return Calibration(*(round(each, 3) for each in line))
