"""An index from ln(catch / effort) = year + other terms + ε (Haddon and Hodgson 2000, 5)."""

from dataclasses import dataclass, replace

import numpy as np
import scipy

from ...basics.arrays import Flags, Floats, Indices
from ...basics.progress import Progress, unwatched
from ...errors import InputError
from .abundance import Strata, stratified
from .cleaning import clean
from .linear import Design, Solved, confounding, solve
from .nil_catches import chance_of_a_catch
from .part_years import part_years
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
    errors: Floats  # of its logarithm, widened so that 1.96 of them give the 95% interval
    chance: Floats | None  # of any catch at all, where some are nil
    raw: Floats  # the geometric mean catch rate times the raw chance, on the same scale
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
    part_years: tuple[int, ...] = ()  # whose catch and effort are not a whole year's

    @property
    def interval(self) -> tuple[Floats, Floats]:
        return self.index * np.exp(-1.96 * self.errors), self.index * np.exp(1.96 * self.errors)


def standardise(whole: Logbook, rules: Rules, progress: Progress = unwatched) -> Standardised:
    """A year that rests on too few boats is left out of the model, so that nothing shows it."""
    progress(0, "Cleaning")
    cleaned = clean(whole, rules)
    caught = cleaned.tried & (whole.catch > 0)
    years, boats = whole.year.take(caught), whole.vessel.take(caught)
    enough, notes = years.distinct(boats) >= rules.fewest_boats, []
    if enough.sum() < 2:
        raise InputError(
            f"Under two years have records from {rules.fewest_boats} boats or more, so nothing can "
            "be shown. Check the column of boats. If the data are yours to show, lower that number."
        )
    shown = np.append(np.isin(whole.year.levels, np.array(years.levels)[enough]), False)
    if hidden := whole.year.take(cleaned.tried & ~shown[whole.year.codes]).levels:
        fewest = f"under {rules.fewest_boats} boats"
        notes.append(f"Left out, as they rest on {fewest} with a catch: {', '.join(hidden)}.")
    tried = cleaned.tried & shown[whole.year.codes]
    book = whole.take(used := tried & caught)
    notes += _lone_rows(book)
    book, strata, said = stratified(book, rules)
    progress(0.3, "Fitting")
    design = Design(book.terms, book.log_rate)
    solved = solve(design.cross_products())
    tangles, lost = confounding(design, solved)
    first, rows = next(iter(design.columns.values())), len(book.lines)
    if lost[1:].all():
        raise InputError(f"The years cannot be compared: {tangles[0]} Leave that term out.")
    logs, slopes = strata.log_index(np.append(0, solved.coefficients[first]), lost)
    if (lost := np.isnan(logs)).any():
        which = ", ".join(np.array(book.year.levels)[lost])
        notes.append(f"These years have no index, since a term is confounded with them: {which}.")
    variance = solved.squares[-1] / (rows - solved.kept.sum())
    misfit, influence = design.response - solved.coefficients[0], {}
    for name in book.terms:
        effect = design.effect(name, solved.coefficients)
        misfit -= effect
        influence[name] = np.where(lost, np.nan, np.exp(book.year.means(effect) - effect.mean()))
    boats = Factor(whole.vessel.codes[used], whole.vessel.levels)
    reach = slopes[:, 1:] @ solved.inverse[first]
    by_boat = reach @ design.sums_by(boats, misfit)[:, :-1].T
    chance, raw, shift = None, book.year.means(design.response), np.zeros(len(logs))
    if nils := int(tried.sum()) - rows:
        progress(0.5, "Fitting the chance of a catch")
        attempts = Factor(whole.vessel.codes[tried], whole.vessel.levels)
        chance = chance_of_a_catch(whole.take(tried), attempts)
        shift, raw = np.log(chance.standardised / chance.standardised[0]), raw + np.log(chance.raw)
        by_boat += chance.by_boat - chance.by_boat[0]
        said.append(
            f"{nils:,} rows have a nil catch, so the index is the chance of a catch times its "
            "size. If those are days not fished, drop them."
        )
    independent = variance * np.vecdot(reach[:, first], slopes[:, 1:])
    errors = _errors(by_boat, book.year.crossed_sums(boats), independent)
    progress(0.7, "Finding the fishing power" if book.gear else "Checking the fit")
    power = _shown_power(book, rules, strata) if book.gear else None
    landed = whole.year.take(cleaned.landed)
    totals = dict(zip(landed.levels, landed.sums(whole.catch[cleaned.landed]), strict=True))
    catch = np.array([totals[year] for year in book.year.levels])
    effort = whole.year.take(tried).sums(whole.effort[tried])
    in_part = _part_years(whole, cleaned.landed & shown[whole.year.codes], rules)
    for year in in_part:
        notes.append(
            f"The logbook covers only part of {year}, so that year is left out of the yearly table "
            "and of any fishery made from it. If its season really was short, keep part years."
        )
    more = [f"And {len(tangles) - _MOST_LISTED:,} more."] * (len(tangles) > _MOST_LISTED)
    return Standardised(
        years=np.array(book.year.levels, dtype=int),
        index=np.exp(logs + shift),
        errors=errors,
        chance=chance.standardised if chance else None,
        raw=np.exp(raw - raw[0]),
        catch=catch,
        effort=catch * effort / book.year.sums(book.catch),
        records=rows,
        dropped=cleaned.dropped,
        steps=_steps(design, solved),
        influence=dict(list(influence.items())[1:]),
        residuals=_residuals(book, misfit, float(np.sqrt(variance)), rules.fewest_boats),
        confounded=(*tangles[:_MOST_LISTED], *more),
        power=replace(power, log_abundance=power.log_abundance + shift) if power else None,
        notes=(*notes, *said),
        part_years=tuple(in_part),
    )


def _part_years(book: Logbook, rows: Flags, rules: Rules) -> list[int]:
    if book.time_of_year is None or rules.part_years == "keep":
        return []
    years = np.array(book.year.levels, dtype=int)[book.year.codes[rows]]
    return part_years(years, book.time_of_year[rows])


def _errors(by_boat: Floats, rows: Floats, independent: Floats) -> Floats:
    """A boat's rows are alike, so each boat counts as one draw: variance = Σ (its part / (1 − h))².

    h is the boat's share of the rows, in that year or the first. The error is widened by Student's
    t for the effective number of boats, 1 / Σ h², and is never under that of independent rows.
    """
    shares = rows / rows.sum(axis=1, keepdims=True)
    boats = 1 / (shares**2).sum(axis=1)
    leverage = np.minimum(np.maximum(shares, shares[0]), 0.5)
    variance = np.maximum(((by_boat / (1 - leverage)) ** 2).sum(axis=1), independent)
    freedom = np.maximum(np.minimum(boats, boats[0]) - 1, 2)
    return np.sqrt(variance) * np.where(boats > 1, scipy.special.stdtrit(freedom, 0.975) / 1.96, 1)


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


def _shown_power(book: Logbook, rules: Rules, strata: Strata) -> Power:
    power = fishing_power(book, rules, strata)
    if (power.boats < rules.fewest_boats).any():
        raise InputError(
            f"In {power.years[int(power.boats.argmin())]}, under {rules.fewest_boats} boats have "
            "gear records, so the fishing power cannot be shown. Leave out that gear."
        )
    return power
