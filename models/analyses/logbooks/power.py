"""Fishing power, from a mixed model with boats at random (Courtney et al. 2014, section 19)."""

from dataclasses import dataclass, replace

import numpy as np

from ...basics.arrays import Floats
from ...errors import InputError
from .abundance import Strata
from .linear import Design, confounding, solve
from .records import Covariate, Factor, Logbook, Rules, Term


@dataclass(frozen=True)
class Mixed:
    coefficients: Floats
    covariance: Floats
    boats: Floats  # each one's predicted effect
    boat_variance: float
    variance: float
    shrinkage: Floats  # W
    by_boat: Floats  # ZᵀX


@dataclass(frozen=True)
class Power:
    """Series run by year, on the log scale, with the first at nil."""

    years: tuple[str, ...]
    log_power: Floats
    errors: Floats
    log_gear_only: Floats
    log_abundance: Floats  # the year effects; NaN where they are confounded
    boats: Floats  # behind each year
    effects: dict[str, tuple[float, float]]  # of gear, with standard errors
    covariates: tuple[str, ...]  # those effects that are of a quantity, and not of a level
    boat_sd: float
    notes: tuple[str, ...]


def reml(design: Design, boats: Factor) -> Mixed:
    """y = Xβ + Zu + ε, with λ = σ²(u) / σ². For a boat with n rows, W = λ / (1 + λ n).

    XᵀV⁻¹X = XᵀX − (ZᵀX)ᵀ W (ZᵀX), and λ minimises
    (rows − p) ln RSS + Σ ln(1 + λ n) + ln |XᵀV⁻¹X|.
    """
    from scipy.optimize import minimize_scalar

    products, sums = design.cross_products(), design.sums_by(boats)
    kept, counts = np.append(solve(products).kept, True), sums[:, 0]
    freedom = len(design.response) - kept.sum() + 1

    def shrunk(log_ratio: float) -> tuple[Floats, Floats]:
        weights = 1 / (np.exp(-log_ratio) + counts)
        return weights, products - (sums.T * weights) @ sums

    def deviance(log_ratio: float) -> float:
        logs = 2 * np.log(np.diag(np.linalg.cholesky(shrunk(log_ratio)[1][np.ix_(kept, kept)])))
        of_boats = np.log1p(np.exp(log_ratio) * counts).sum()
        return float(freedom * logs[-1] + logs[:-1].sum() + of_boats)

    try:
        best = minimize_scalar(deviance, bounds=(-14, 7), options={"xatol": 1e-7}).x
    except np.linalg.LinAlgError:
        raise InputError(
            "The terms explain every catch exactly. Leave out the one that holds it."
        ) from None
    weights, reduced = shrunk(best)
    solved = solve(reduced)
    variance = float(solved.squares[-1] / freedom)
    return Mixed(
        coefficients=solved.coefficients,
        covariance=variance * solved.inverse,
        boats=weights * (sums[:, -1] - sums[:, :-1] @ solved.coefficients),
        boat_variance=variance * float(np.exp(best)),
        variance=variance,
        shrinkage=weights,
        by_boat=sums[:, :-1],
    )


def carried_forward(book: Logbook) -> Logbook:
    """A missing gear record takes that boat's last earlier one."""
    rows = np.lexsort((book.order, book.vessel.codes))

    def filled(term: Term) -> Term:
        last = np.maximum.accumulate(np.where(term.known[rows], np.arange(len(rows)), 0))
        source = np.empty_like(rows)
        same_boat = book.vessel.codes[rows[last]] == book.vessel.codes[rows]
        source[rows] = np.where(same_boat, rows[last], rows)
        return term.take(source)

    return replace(book, gear={name: filled(term) for name, term in book.gear.items()})


def taken_as_fitted(book: Logbook) -> Logbook:
    """A device that is still unrecorded is as most boats had it at the end (section 19.3.2)."""
    late = book.year.codes == book.year.codes.max()

    def filled(term: Term) -> Term:
        if not (isinstance(term, Factor) and len(term.levels) == 2):
            return term
        usual = np.bincount(term.codes[late & term.known], minlength=2).argmax()
        return Factor(np.where(term.known, term.codes, usual).astype(np.int32), term.levels)

    return replace(book, gear={name: filled(term) for name, term in book.gear.items()})


def fishing_power(whole: Logbook, rules: Rules, strata: Strata) -> Power:
    """A year's power is the mean of exp(gear's effects + the boat's) over its rows."""
    lacking = int((~np.all([term.known for term in whole.gear.values()], axis=0)).sum())
    book = carried_forward(whole) if rules.missing_gear != "omit" else whole
    book = taken_as_fitted(book) if rules.missing_gear == "present" else book
    usable = np.all([term.known for term in book.gear.values()], axis=0)
    if (book := book.take(usable)).year.levels != whole.year.levels:
        absent = sorted(set(whole.year.levels) - set(book.year.levels))
        raise InputError(
            f"No row of {absent[0]} has all its gear. Leave out that gear, or those years."
        )
    left_out = int((~usable).sum())
    notes = [
        f"{lacking:,} rows lack a gear record. {lacking - left_out:,} were filled in, "
        f"and {left_out:,} are left out of the fishing power."
    ] * bool(lacking)
    terms = {n: t for n, t in book.terms.items() if n != book.vessel_term} | dict(book.gear)
    design = Design(terms, book.log_rate)
    fit = reml(design, book.vessel)
    tangles, lost = confounding(design, solve(design.cross_products()))
    gear = np.sum([design.effect(name, fit.coefficients) for name in book.gear], axis=0)
    power = np.exp(gear + fit.boats[book.vessel.codes])
    yearly = np.log([book.year.means(each) for each in (power, np.exp(gear))])
    first = next(iter(book.terms))
    held = np.isin(np.array(_levels(whole.terms[first])), _levels(book.terms[first]))
    effects, unknown = np.zeros(len(held)), ~held
    effects[held], unknown[held] = np.append(0, fit.coefficients[design.columns[first]]), lost
    lost = np.isnan(abundance := strata.log_index(effects, unknown)[0])
    return Power(
        years=book.year.levels,
        log_power=np.where(lost, np.nan, yearly[0] - yearly[0, 0]),
        errors=_errors(book, design, fit, power),
        log_gear_only=np.where(lost, np.nan, yearly[1] - yearly[1, 0]),
        log_abundance=abundance,
        boats=book.year.distinct(book.vessel).astype(float),
        effects=_effects(book, design, fit, rules.fewest_boats),
        covariates=tuple(name for name, term in book.gear.items() if isinstance(term, Covariate)),
        boat_sd=float(np.sqrt(fit.boat_variance)),
        notes=(*notes, *(f"In the fishing power, {line}" for line in tangles[:20])),
    )


def _levels(term: Term) -> tuple[str, ...]:
    assert isinstance(term, Factor), "the first term is of years"
    return term.levels


def _errors(book: Logbook, design: Design, fit: Mixed, power: Floats) -> Floats:
    """By the delta method. With slopes g in β and h in u, and d = g − (ZᵀX)ᵀ W h, the variance is
    dᵀ cov(β) d + σ² Σ W h².
    """
    share = power / book.year.sums(power)[book.year.codes]
    is_gear = np.array([name in book.gear for name, _ in design.labels])
    by_gear = design.sums_by(book.year, share)[:, :-1] * is_gear
    by_boat = book.year.crossed_sums(book.vessel, share)
    by_gear, by_boat = by_gear - by_gear[0], by_boat - by_boat[0]
    slopes = by_gear - (by_boat * fit.shrinkage) @ fit.by_boat
    of_boats = fit.variance * by_boat**2 @ fit.shrinkage
    return np.sqrt(np.vecdot(slopes @ fit.covariance, slopes) + of_boats)


def _effects(
    book: Logbook, design: Design, fit: Mixed, fewest: int
) -> dict[str, tuple[float, float]]:
    """Those that rest on enough boats."""
    errors, found = np.sqrt(np.diag(fit.covariance)), dict[str, tuple[float, float]]()
    for name, term in book.gear.items():
        first = design.columns[name].start
        if isinstance(term, Covariate):
            labels = {first: name}
        else:
            enough = term.distinct(book.vessel) >= fewest
            labels = {
                first + at: f"{name}: {level}, against {term.levels[0]}"
                for at, level in enumerate(term.levels[1:])
                if enough[0] and enough[at + 1]
            }
        for at, text in labels.items():
            if errors[at]:
                found[text] = (float(fit.coefficients[at]), float(errors[at]))
    return found
