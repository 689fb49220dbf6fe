"""The first part of a hurdle model: the chance of any catch at all."""

from dataclasses import dataclass

import numpy as np
import scipy

from ...basics.arrays import Floats
from .linear import Design
from .records import Covariate, Factor, Logbook

_EVENTS_EACH = 2  # nil catches for each parameter, without which only the year is fitted
_PRIOR_SD = 5.0  # of each effect, so that a year or a boat with no nil catch has a finite one
_MOST_STEPS = 25
_STANDARD_ROWS = 20_000


@dataclass(frozen=True)
class Chance:
    """By year."""

    standardised: Floats
    raw: Floats
    by_boat: Floats  # (years, boats): what each boat adds to the error of ln(standardised)


def chance_of_a_catch(book: Logbook, boats: Factor) -> Chance:
    """logit P(catch > 0) = the same terms + ln effort, by penalised Newton steps.

    A year's chance is the mean over one standard set of rows, with only their year changed.
    """
    caught, terms = (book.catch > 0).astype(float), dict(book.terms)
    raw = book.year.means(caught)
    levels = sum(len(t.levels) if isinstance(t, Factor) else 1 for t in terms.values())
    if len(caught) - caught.sum() < _EVENTS_EACH * levels:
        pulls = caught / book.year.sums(caught)[book.year.codes]
        pulls -= 1 / np.bincount(book.year.codes)[book.year.codes]
        return Chance(raw, raw, book.year.crossed_sums(boats, pulls))
    if np.ptp(book.effort):
        terms[" effort"] = Covariate(np.log(book.effort))
    design = Design(terms, caught)
    scales = np.ones(design.size)
    for name, term in terms.items():
        if isinstance(term, Covariate):
            scales[design.columns[name]] = term.values.std() or 1
    penalty, effects = (scales / _PRIOR_SD) ** 2, np.zeros(design.size)
    everyone = Factor(np.zeros(len(caught), np.int32), ("",))
    for _ in range(_MOST_STEPS):
        chances = scipy.special.expit(logits := design.predicted(effects))
        curvature = design.cross_products(chances * (1 - chances))[:-1, :-1] + np.diag(penalty)
        slope = design.sums_by(everyone, caught - chances)[0, :-1] - penalty * effects
        effects = effects + (step := np.linalg.solve(curvature, slope))
        if step @ slope < 1e-3:
            break
    name, rows = next(iter(terms)), slice(None, None, -(-len(caught) // _STANDARD_ROWS))
    logits = design.predicted(effects)
    by_year = np.append(0, effects[design.columns[name]])
    standard = scipy.special.expit((logits - by_year[book.year.codes])[rows] + by_year[:, None])
    gains = standard * (1 - standard) / standard.sum(axis=1, keepdims=True)
    slopes = design.weighted_rows(gains, rows)
    slopes[:, design.columns[name]] = np.diag(gains.sum(axis=1))[:, 1:]
    scores = design.sums_by(boats, caught - scipy.special.expit(logits))[:, :-1]
    return Chance(standard.mean(axis=1), raw, np.linalg.solve(curvature, slopes.T).T @ scores.T)
