"""The forecast of a season's potential catch, and how far out it may be."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Floats, interval_of, random_stream
from ...basics.progress import Progress, unwatched
from ...errors import InputError
from .fit import Sharing, design, fitted_shapes, pruned, solved
from .indices import WINDOWS, Rain
from .regions import Catches, Region, prepared

_FEWEST_SURVEYS = 5
_MOST_REGIONS = 20


@dataclass(frozen=True)
class Choices:
    season: int | None = None  # the one after the last catch, unless it is given
    sharing: Sharing = "shared"
    by_effort: bool = True
    prune: bool = True
    use_survey: bool = True
    draws: int = 1000


@dataclass(frozen=True)
class RegionFit:
    name: str
    shape: Floats  # η and φ of the early weights, and then of the late
    coefficients: dict[str, float]  # those that were kept
    sigma: float
    forecast: float


@dataclass(frozen=True)
class Forecast:
    season: int
    potential_catch: float  # the mean
    confidence: tuple[float, float]  # 95%, for that mean
    prediction: tuple[float, float]  # 95%, for the season itself
    regions: tuple[RegionFit, ...]
    notes: tuple[str, ...]

    @property
    def error(self) -> float:
        """The σ of a lognormal with the same prediction interval."""
        return float(np.log(self.prediction[1] / self.prediction[0]) / (2 * 1.96))


def forecast(
    rain: Mapping[str, Rain],
    catches: Mapping[str, Catches],
    choices: Choices,
    progress: Progress = unwatched,
) -> Forecast:
    """The sum over regions of exp(μ + σ²/2). Intervals are from a Bayesian bootstrap.

    A season has one random weight in all regions, and their errors keep their usual correlation.
    """
    if not 1 <= len(catches) <= _MOST_REGIONS or not 10 <= choices.draws <= 10_000:
        raise InputError(f"Give 1 to {_MOST_REGIONS} regions, and ask for 10 to 10,000 draws.")
    landed = [int(year) for each in catches.values() for year in each.years[each.catch > 0]]
    season, notes = choices.season or max(landed, default=2000) + 1, list[str]()
    if not 1800 < season < 2200:
        raise InputError(f"{season} is not a season that can be forecast. Check the years.")
    regions = [
        prepared(n, each, rain, season, choices.by_effort, notes) for n, each in catches.items()
    ]
    shapes = fitted_shapes(
        regions, choices.sharing, lambda done, doing: progress(0.6 * done, doing)
    )
    years = np.unique(np.concatenate([region.years for region in regions]))
    chances = random_stream(1, "rainfall").exponential(size=(choices.draws, len(years)))
    fits, shifts, misses = [], [], np.full((len(regions), len(years)), np.nan)
    for number, (region, shape) in enumerate(zip(regions, shapes, strict=True)):
        progress(0.6 + 0.4 * number / len(regions), f"Finding how sure {region.name} is")
        rows = np.searchsorted(years, region.years[:-1])
        fit, misses[number, rows] = _fit(region, shape, choices, notes)
        fits.append(fit)
        shifts.append(_shifts(region, shape, chances[:, rows]))
    sigmas = np.array([[fit.sigma] for fit in fits])
    means = np.array([[fit.forecast] for fit in fits]) * np.exp(shifts)
    together = _mean_correlation(misses)
    scores = random_stream(1, "rainfall errors").standard_normal((len(regions) + 1, choices.draws))
    errors = sigmas * (np.sqrt(together) * scores[0] + np.sqrt(1 - together) * scores[1:])
    confidence = interval_of(means.sum(axis=0))
    prediction = interval_of((means * np.exp(errors - sigmas**2 / 2)).sum(axis=0))
    total = sum(fit.forecast for fit in fits)
    return Forecast(season, total, confidence, prediction, tuple(fits), tuple(notes))


def _fit(
    region: Region, shape: Floats, choices: Choices, notes: list[str]
) -> tuple[RegionFit, Floats]:
    """With a survey, the rain's prediction is an offset: ln C − μ = b (ln survey − its mean)."""
    columns = design(region, shape)
    kept = pruned(region, columns) if choices.prune else np.ones(columns.shape[1], dtype=bool)
    values, errors = solved(region, columns[:, kept])
    rains = [f"{part} rain, {basin}" for part in WINDOWS for basin in region.basins]
    names = ["intercept", "trend", *rains]
    coefficients = dict(zip(np.array(names)[kept].tolist(), values.tolist(), strict=True))
    level = float(columns[-1, kept] @ values)
    surveyed = np.isfinite(region.log_survey[:-1])
    if choices.use_survey and np.isfinite(region.log_survey[-1]):
        past = region.log_survey[:-1][surveyed]
        if len(past) >= _FEWEST_SURVEYS and past.std() > 0:
            centre = np.average(past, weights=region.weight[surveyed])
            spread = (past - centre) * np.sqrt(region.weight[surveyed])
            coefficients["survey"] = float(spread @ errors[surveyed] / (spread @ spread))
            level += coefficients["survey"] * (region.log_survey[-1] - centre)
        else:
            notes.append(
                f"{region.name}: the survey needs {_FEWEST_SURVEYS} past years, and is not used."
            )
    sigma = float(np.sqrt(errors @ errors / (len(errors) - columns.shape[1] - len(shape))))
    mean = float(np.exp(level + sigma**2 / 2))
    return RegionFit(region.name, shape, coefficients, sigma, mean), errors


def _shifts(region: Region, shape: Floats, chances: Floats) -> Floats:
    """How ln(forecast) moves when the seasons are weighted at random.

    The report holds the weights' shape and the pruning fixed, and says that its intervals are too
    narrow. Here every index is refitted, the shape moves along its slopes, and the spread is
    widened by n / (n − k) for the k parameters that were fitted.
    """
    columns = design(region, shape)
    values = solved(region, columns)[0]
    steps = 1e-4 * np.eye(len(shape))
    slopes = [(design(region, shape + step) - columns) @ values / 1e-4 for step in steps]
    columns = np.column_stack([columns, *slopes])
    level = columns[-1] @ solved(region, columns)[0]
    levels = [columns[-1] @ solved(region, columns, region.weight * each)[0] for each in chances]
    seasons = len(region.weight)
    return (np.array(levels) - level) * seasons / (seasons - columns.shape[1])


def _mean_correlation(misses: Floats) -> float:
    complete = misses[:, np.isfinite(misses).all(axis=0)]
    if min(len(complete) - 1, complete.shape[1] - 4) <= 0 or not complete.std(axis=1).all():
        return 0.0
    pairs = np.asarray(np.corrcoef(complete))[np.triu_indices(len(complete), 1)]
    return float(np.clip(pairs.mean(), 0, 1))
