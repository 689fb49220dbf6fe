"""Total mortality from the fall in recaptures (Hilborn and Walters 1992), and its two parts."""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from ...basics.arrays import Floats, random_stream
from .exchange import Exchange
from .records import DRAWS, MONTH, YEAR, Effort, Estimate, Tags, TooLittle, places_of

FEWEST = 15
_SLICES = 500
_MOST_Z = 100.0


@dataclass(frozen=True, eq=False)
class Mortality:
    count: int
    z: Estimate  # a year
    first_day: float  # of the times at liberty that were used
    last_day: float
    by_effort: bool
    dispersion: float  # the counts' variance over a Poisson's
    edges: Floats  # days at liberty
    observed: Floats
    expected: Floats
    # The best estimate and then draws of Z, and of F were every tag reported. F needs all releases.
    z_draws: Floats
    reported_f: Floats | None


@dataclass(frozen=True)
class Split:
    fishing: Estimate
    natural: Estimate
    natural_is_fitted: bool


def fit_mortality(
    tags: Tags,
    first_day: float,
    most_days: float | None = None,
    effort: Effort | None = None,
    exchange: Exchange | None = None,
) -> Mortality:
    """A recapture comes after t with a density in proportion to E(t) exp(−Z t).

    This is the Poisson regression of recaptures on time, with log effort as its offset and a level
    for each day's releases. Each is followed from `first_day` to the last recapture in the file.
    The interval is the likelihood's, widened where the counts scatter more than a Poisson's.
    """
    if not tags.recaptured.any():
        raise TooLittle("no animal has a time at liberty.")
    released = tags.released if tags.dated else np.zeros(len(tags))
    last = np.minimum(np.nanmax(released + tags.days) - released, most_days or np.inf)
    counted = (tags.days >= first_day) & (tags.days <= last + 1e-6)
    if (count := int(counted.sum())) < FEWEST:
        raise TooLittle(
            f"it takes {FEWEST} recaptures from day {first_day:g} on, and there are {count}."
        )
    regions = exchange.regions if exchange and exchange.by_effort else effort and effort.regions
    home = places_of(tags.region[:, 0], regions or ())
    groups, group = np.unique([released, last, home], axis=1, return_inverse=True)
    caught = np.bincount(group.ravel()[counted], minlength=groups.shape[1])
    (start, end, home), weights = groups[:, caught > 0], caught[caught > 0]
    opens = max(first_day - 0.5, 0)  # a whole number of days stands for half a day either side
    days = opens + (end + 0.5 - opens)[:, None] * (np.arange(_SLICES) + 0.5) / _SLICES
    met = _effort_met(start, home.astype(np.intp), days, effort, exchange)
    offset, total = np.log(np.maximum(met, 1e-300)), tags.days[counted].sum() / YEAR

    def misfit(z: float) -> float:
        log_totals = scipy.special.logsumexp(offset - z * days / YEAR, axis=1)
        return float(z * total + weights @ log_totals)

    z = float(scipy.optimize.minimize_scalar(misfit, bounds=(-5, _MOST_Z)).x)
    edges = _periods(opens, float(end.max()) + 0.5, z)
    observed = np.histogram(tags.days[counted], edges)[0].astype(float)
    shares = scipy.special.softmax(offset - z * days / YEAR, axis=1)
    expected = np.histogram(days, edges, weights=weights[:, None] * shares)[0]
    dispersion = _dispersion(observed, expected)
    limit = misfit(z) + 1.92 * dispersion
    if z <= 0 or misfit(0) < limit:
        raise TooLittle(
            "recaptures do not clearly fall with time. Follow the tags for longer, or check "
            "whether effort rose."
        )
    if misfit(_MOST_Z) < limit:
        raise TooLittle("the recaptures all came at about the same time.")
    low, high = (
        scipy.optimize.brentq(lambda at: misfit(at) - limit, z, side) for side in (0, _MOST_Z)
    )

    scores = random_stream(1, "mortality").standard_normal((2, DRAWS))
    scores[:, 0] = 0
    zs = np.maximum(z + scores[0] * (high - low) / 3.92, 1e-6)
    closes, animals = np.unique(np.maximum(last + 0.5, opens), return_counts=True)
    alive = np.exp(-zs * opens / YEAR)[:, None] - np.exp(-zs[:, None] * closes / YEAR)
    returns = count * np.exp(scores[1] * math.sqrt(dispersion / count))
    return Mortality(
        count=count,
        z=Estimate(z, low, high),
        first_day=first_day,
        last_day=float(end.max()),
        by_effort=effort is not None,
        dispersion=dispersion,
        edges=edges,
        observed=observed,
        expected=expected,
        z_draws=zs,
        reported_f=returns * zs / (alive @ animals) if tags.recaptured.mean() < 0.9 else None,
    )


def _effort_met(
    released: Floats, home: np.ndarray, days: Floats, effort: Effort | None, moves: Exchange | None
) -> Floats:
    """Σ_j P_ij(t) E_j: each region's effort, by the share of the group that is there by then."""
    if effort is None:
        return np.ones_like(days)
    follows = moves if moves and moves.by_effort else None
    effort = effort.of(follows.regions) if follows else effort
    met = np.empty_like(days)
    grid = np.linspace(0, days.max(), 257)
    spread = follows.after(grid) if follows else None
    for at, (day, region) in enumerate(zip(released, home, strict=True)):
        each = effort.on(day + days[at])
        if region < 0:
            met[at] = each.sum(axis=1)
        elif spread is None:
            met[at] = each[:, region]
        else:
            met[at] = np.vecdot(each, spread[np.rint(days[at] / grid[1]).astype(int), region])
    return met


def _periods(first: float, last: float, z: float) -> Floats:
    """Weeks, months, quarters or years: the shortest of which 24 cover most recaptures."""
    span = min(last - first, 4 * YEAR / max(z, 1e-3))
    width = next((w for w in (7, MONTH, 3 * MONTH) if span / w <= 24), YEAR)
    return first + width * np.arange(math.ceil((last - first) / width) + 1.0)


def _dispersion(observed: Floats, expected: Floats) -> float:
    """Pearson's χ² over its degrees of freedom, with thin periods pooled, and at least 1."""
    thin = expected < 5
    seen, due = (np.r_[each[~thin], each[thin].sum()] for each in (observed, expected))
    squares = ((seen - due) ** 2 / np.maximum(due, 1)).sum()
    return max(float(squares) / max(len(due) - 2, 1), 1.0)


def split(mortality: Mortality, natural: float | None, reporting: float | None) -> Split | None:
    """F = Z − M where M is given. Otherwise F = recaptures / (reporting × years at risk)."""
    z, zs = mortality.z, mortality.z_draws
    if natural is not None:
        if natural >= z.estimate:
            raise TooLittle(
                f"Z is no higher than the natural mortality of {natural:.3g} a year, which leaves "
                "nothing for fishing. Check that figure."
            )
        fishing = Estimate(*(max(each - natural, 0) for each in z))
        return Split(fishing, Estimate(natural, natural, natural), False)
    if reporting is None:
        return None
    if mortality.reported_f is None:
        raise TooLittle(
            "A reporting rate is of use only with every release. Add the animals that were never "
            "recaptured."
        )
    fs = mortality.reported_f / reporting
    if fs[0] >= zs[0]:
        raise TooLittle(
            "At that reporting rate, fishing would take more animals than died. It must be higher."
        )
    ms = np.maximum(zs - fs, 0)
    return Split(Estimate.among(fs[0], fs), Estimate.among(ms[0], ms), True)
