"""An index from ln(catch / effort) = year + other terms + ε (Haddon and Hodgson 2000, 5)."""

from dataclasses import dataclass

import numpy as np

from ...assessments.evidence import Progress, unwatched
from ...basics.arrays import Flags, Floats, Indices
from ...errors import InputError
from .cleaning import clean
from .linear import Design, Solved, confounding, solve
from .power import Power, fishing_power
from .records import Codes, Factor, Logbook, Rules

_BINS = 41
_MOST_LISTED = 30


@dataclass(frozen=True)
class Step:
    """The model once this term has been added."""

    term: str
    parameters: int
    aic: float
    r_squared: float


@dataclass(frozen=True)
class Residuals:
    middles: Floats
    counts: Floats
    by_year: Floats  # (3, years): the 10th, 50th and 90th percentiles
    sigma: float


@dataclass(frozen=True)
class Standardised:
    """It holds no raw row. Series run by year, and are NaN where they may not be shown."""

    years: Indices
    index: Floats  # the first year is 1
    errors: Floats  # of its logarithm
    raw: Floats  # the geometric mean catch rate, on the same scale
    catch: Floats
    effort: Floats  # that would take all the catch, at the clean rows' catch rate
    records: int
    dropped: dict[str, Codes]
    steps: tuple[Step, ...]
    influence: dict[str, Floats]
    residuals: Residuals
    confounded: tuple[str, ...]
    power: Power | None
    notes: tuple[str, ...]

    @property
    def interval(self) -> tuple[Floats, Floats]:
        return self.index * np.exp(-1.96 * self.errors), self.index * np.exp(1.96 * self.errors)


def standardise(whole: Logbook, rules: Rules, progress: Progress = unwatched) -> Standardised:
    """A year that rests on too few boats is left out of the model, so that nothing shows it."""
    progress(0, "Cleaning")
    cleaned = clean(whole, rules)
    years, boats = whole.year.take(cleaned.kept), whole.vessel.take(cleaned.kept)
    enough, notes = years.distinct(boats) >= rules.fewest_boats, []
    if enough.sum() < 2:
        raise InputError(
            f"Under two years have records from {rules.fewest_boats} boats or more, so nothing can "
            "be shown. Check the column of boats. If the data are yours to show, lower that number."
        )
    if not enough.all():
        hidden = ", ".join(np.array(years.levels)[~enough])
        notes.append(f"Left out, as they rest on under {rules.fewest_boats} boats: {hidden}.")
    book = whole.take(np.flatnonzero(cleaned.kept)[enough[years.codes]])
    notes += _lone_rows(book)
    progress(0.3, "Fitting")
    design = Design(book.terms, book.log_rate)
    solved = solve(design.cross_products())
    tangles, lost = confounding(design, solved)
    if lost[1:].all():
        raise InputError(f"The years cannot be compared: {tangles[0]} Leave that term out.")
    if lost.any():
        which = ", ".join(np.array(book.year.levels)[lost])
        notes.append(f"These years have no index, since a term is confounded with them: {which}.")
    year, rows = next(iter(design.columns.values())), len(book.lines)
    variance = solved.squares[-1] / (rows - solved.kept.sum())
    misfit, influence = design.response - solved.coefficients[0], {}
    for name in book.terms:
        effect = design.effect(name, solved.coefficients)
        misfit -= effect
        influence[name] = np.where(lost, np.nan, np.exp(book.year.means(effect) - effect.mean()))
    landed = whole.year.take(cleaned.landed)
    totals = dict(zip(landed.levels, landed.sums(whole.catch[cleaned.landed]), strict=True))
    catch, raw = np.array([totals[y] for y in book.year.levels]), book.year.means(design.response)
    progress(0.7, "Finding the fishing power" if book.gear else "Checking the fit")
    more = [f"And {len(tangles) - _MOST_LISTED:,} more."] * (len(tangles) > _MOST_LISTED)
    return Standardised(
        years=np.array(book.year.levels, dtype=int),
        index=np.where(lost, np.nan, np.exp(np.append(0, solved.coefficients[year]))),
        errors=np.sqrt(variance * np.append(0, np.diag(solved.inverse)[year])),
        raw=np.exp(raw - raw[0]),
        catch=catch,
        effort=catch * book.year.sums(book.effort) / book.year.sums(book.catch),
        records=rows,
        dropped=cleaned.dropped,
        steps=_steps(design, solved),
        influence=dict(list(influence.items())[1:]),
        residuals=_residuals(book, misfit, float(np.sqrt(variance)), rules.fewest_boats),
        confounded=(*tangles[:_MOST_LISTED], *more),
        power=_shown_power(book, rules) if book.gear else None,
        notes=tuple(notes),
    )


def _lone_rows(book: Logbook) -> list[str]:
    notes = []
    for name, term in book.terms.items():
        if isinstance(term, Factor) and (lone := np.bincount(term.codes)[term.codes] == 1).any():
            notes.append(
                f"In '{name}', {lone.sum():,} of the codes stand in one row only, and may be "
                f"misspelt: line {book.lines[lone][0]} has the first."
            )
    return notes


def _steps(design: Design, solved: Solved) -> tuple[Step, ...]:
    """AIC = n ln(RSS / n) + 2 p."""
    rows, steps = len(design.response), []
    for name, columns in design.columns.items():
        squares, count = solved.squares[columns.stop - 1], int(solved.kept[: columns.stop].sum())
        aic = rows * np.log(squares / rows) + 2 * count
        steps.append(Step(name, count, float(aic), float(1 - squares / solved.squares[0])))
    return tuple(steps)


def _residuals(book: Logbook, misfit: Floats, sigma: float, fewest: int) -> Residuals:
    edges = np.linspace(-5, 5, _BINS + 1) * sigma
    bins = Factor(np.digitize(misfit, edges[1:-1]).astype(np.int32), ("",) * _BINS)
    shown: Flags = bins.distinct(book.vessel) >= fewest
    by_year = [
        np.quantile(misfit[book.year.codes == at], [0.1, 0.5, 0.9])
        for at in range(len(book.year.levels))
    ]
    counts = np.where(shown, np.bincount(bins.codes, minlength=_BINS), np.nan)
    return Residuals((edges[1:] + edges[:-1]) / 2, counts, np.transpose(by_year), sigma)


def _shown_power(book: Logbook, rules: Rules) -> Power:
    power = fishing_power(book, rules)
    if (power.boats < rules.fewest_boats).any():
        raise InputError(
            f"In {power.years[int(power.boats.argmin())]}, under {rules.fewest_boats} boats have "
            "gear records, so the fishing power cannot be shown. Leave out that gear."
        )
    return power
