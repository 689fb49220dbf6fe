"""Catchability, mortality and diffusion by age, and the logistic curve of F at age."""

from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Floats, Indices
from ...basics.progress import Progress, unwatched
from ...errors import InputError
from .records import Grids, Shots, Surveys

_FEWEST_GRIDS = 8
Interval = tuple[float, float, float]  # low, best and high, holding 95%


@dataclass(frozen=True)
class AgeEstimate:
    age: int  # at the first survey
    grids: int
    catchability: Interval
    mortality: Interval  # M*: natural mortality, less any gain in the survey's efficiency
    diffusion: Interval
    fishing: Interval
    r_squared: float


@dataclass(frozen=True)
class Logistic:
    """F at age = a / (1 + b exp(−c age))."""

    a: float
    b: float
    c: float
    a_cv: float

    def at(self, ages: Floats | Indices) -> Floats:
        return np.asarray(self.a / (1 + self.b * np.exp(-self.c * ages)))


@dataclass(frozen=True)
class SpeciesEstimate:
    name: str
    ages: tuple[AgeEstimate, ...]
    logistic: Logistic | None
    notes: tuple[str, ...]


def estimate(surveys: Surveys, progress: Progress = unwatched) -> list[SpeciesEstimate]:
    if not np.ptp(surveys.grids.effort):
        raise InputError(
            "Every grid has the same effort, so fishing cannot be told from natural mortality. "
            "Give lightly and heavily fished grids."
        )
    found = []
    for done, shots in enumerate(surveys.species):
        progress(done / len(surveys.species), f"Estimating {shots.name}")
        found.append(_species(shots, surveys.grids))
    return found


def by_grid(values: Floats, grid: Indices, count: int) -> Floats:
    """Each grid's mean, or NaN where it has no shot."""
    shots = np.bincount(grid, minlength=count)
    return np.bincount(grid, values, count) / np.where(shots > 0, shots, np.nan)


def _species(shots: Shots, grids: Grids) -> SpeciesEstimate:
    """F = q × the mean effort, with each grid weighted by the first survey's catch rate."""
    first, ages = ~shots.is_second, shots.ages.tolist()
    density = by_grid(shots.per_hour[first].sum(axis=1), shots.grid[first], len(grids.effort))
    mean_effort = float(np.nansum(density * grids.effort) / (np.nansum(density) or np.inf))
    tried = {age: _age(shots, grids, age, mean_effort) for age in ages if age + 1 in ages}
    found = tuple(each for each in tried.values() if each)
    notes = []
    if failed := [str(age) for age, each in tried.items() if not each]:
        notes.append(f"{shots.name}: too few fish or grids at age {', '.join(failed)}.")
    if unused := int((np.isnan(density) | (_second_shots(shots, grids) < 2)).sum()):
        notes.append(
            f"{shots.name}: {unused} of the grids are left out, with no shot in the first survey "
            "or under two in the second."
        )
    logistic = _logistic(shots, found) if shots.biology and len(found) >= 2 else None
    if logistic is None:
        notes.append(
            f"{shots.name} has no curve of F at age. That needs two ages, its row in the table of "
            "species, and an F clearly above nil."
        )
    return SpeciesEstimate(shots.name, found, logistic, tuple(notes))


def _second_shots(shots: Shots, grids: Grids) -> Indices:
    return np.bincount(shots.grid[shots.is_second], minlength=len(grids.effort))


def _age(shots: Shots, grids: Grids, age: int, mean_effort: float) -> AgeEstimate | None:
    """x′ = ((1 − D) x + D × the neighbours' mean) exp(−M* − q E).

    It minimises Σ n / s² (ln(x′ + 1) − ln(predicted + 1))². No grid's s² is under the least of
    those with the most shots. Intervals are linear, from the Jacobian and Student's t.
    """
    from scipy import optimize, special

    count, second, at = len(grids.effort), shots.is_second, shots.ages.tolist().index
    before = by_grid(shots.per_hour[~second, at(age)], shots.grid[~second], count)
    caught, where = shots.per_hour[second, at(age + 1)], shots.grid[second]
    after, tows = by_grid(caught, where, count), _second_shots(shots, grids)
    used = np.isfinite(before) & (tows >= 2)
    if np.count_nonzero(used & (before > 0) & (after > 0)) < _FEWEST_GRIDS:
        return None
    scatter = (np.log1p(caught) - by_grid(np.log1p(caught), where, count)[where]) ** 2
    variance, tows = by_grid(scatter, where, count)[used], tows[used]
    variance = variance * tows / (tows - 1)
    fullest = variance[(tows >= np.median(tows)) & (variance > 1e-12)]
    root = np.sqrt(tows / np.maximum(variance, fullest.min() if len(fullest) else 1))
    own, beside, seen = before[used], grids.diffused(before)[used], np.log1p(after[used])
    effort = grids.effort[used] / grids.effort.max()

    def misfit(point: Floats) -> Floats:
        q, m, d = point
        return seen - np.log1p(((1 - d) * own + d * beside) * np.exp(-m - q * effort))

    bounds = ([0, -10, 0], [50, 10, 1])
    fit = optimize.least_squares(lambda point: root * misfit(point), [0.3, 0.2, 0.3], bounds=bounds)
    bowl, freedom = fit.jac.T @ fit.jac, len(seen) - 3
    if not fit.success or np.linalg.cond(bowl) > 1e10:
        return None
    errors = np.sqrt(np.diag(np.linalg.inv(bowl)) * 2 * fit.cost / freedom)
    reach = special.stdtrit(freedom, 0.975) * errors
    ends = np.clip([fit.x - reach, fit.x, fit.x + reach], bounds[0], bounds[1]).T
    most = grids.effort.max()
    scaled = (ends[0] / most, ends[1], ends[2], ends[0] * mean_effort / most)
    q, m, d, f = ((float(low), float(best), float(high)) for low, best, high in scaled)
    return AgeEstimate(age, len(seen), q, m, d, f, float(1 - misfit(fit.x).var() / seen.var()))


def _logistic(shots: Shots, found: tuple[AgeEstimate, ...]) -> Logistic | None:
    """Fitted to the estimates of F and to the surveys' ages, which follow F[t] N[t] (Appendix 2).

    Fish in one shot are alike, so the ages count as a sample of one fish a shot.
    """
    from scipy import optimize

    assert shots.biology
    m, ages = shots.biology.natural_mortality, np.arange(shots.ages.max() + 1)
    seen = shots.per_hour.sum(axis=0) * len(shots.grid) / shots.per_hour.sum()
    _, f, high = np.transpose([each.fishing for each in found])
    error, at = np.maximum((high - f) / 2, 1e-6), [each.age for each in found]

    def misfit(point: Floats) -> Floats:
        a, half, c = point
        selected = (1 + np.tanh(c * (ages - half) / 2)) / 2 + 1e-12
        deaths = m + a * selected
        expected = (selected * np.exp(deaths - np.cumsum(deaths)))[shots.ages]
        # Twice the gap between square roots has unit variance for counts.
        gaps = 2 * (np.sqrt(seen) - np.sqrt(expected * seen.sum() / expected.sum()))
        return np.append((a * selected[at] - f) / error, gaps)

    start = [np.clip(np.median(f), 0.01, 4), min(shots.ages[seen.argmax()], ages[-1] - 0.1), 1]
    fit = optimize.least_squares(misfit, start, bounds=([0, 0, 0.1], [5, ages[-1], 5]))
    a, half, c = map(float, fit.x)
    scatter = max(2 * fit.cost / max(len(fit.fun) - 4, 1), 1)
    spread = float(np.sqrt(np.linalg.pinv(fit.jac.T @ fit.jac)[0, 0] * scatter))
    return Logistic(a, float(np.exp(c * half)), c, spread / a) if a > 2 * spread else None
