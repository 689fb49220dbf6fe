"""ln C = γ0 + γ1 year + Σ over basins (δ early rain + θ late rain) + ε, in each region."""

from collections.abc import Callable, Sequence
from itertools import product
from typing import Literal

import numpy as np

from ...basics.arrays import Flags, Floats, Indices
from ...basics.optimiser import least_squares
from ...basics.progress import Progress
from .indices import weights
from .regions import Region

Sharing = Literal["separate", "shared", "partly"]
ALWAYS_KEPT = 2  # the intercept and the trend
# A shape is (η early, φ early, η late, φ late).
_LOW, _HIGH = np.array([-3, np.log(2)] * 2), np.array([3, 5.0] * 2)
_GRID = np.array([*product(*[(-1.6, -0.8, 0, 0.8, 1.6), (1.5, 3)] * 2)])
_STARTS = 3


def design(region: Region, shape: Floats) -> Floats:
    """The intercept, the year, each basin's early index, and each basin's late index."""
    pairs = zip(region.rain, shape.reshape(2, 2), strict=True)
    indices = [rain @ weights(rain.shape[-1], eta, phi) for rain, (eta, phi) in pairs]
    return np.vstack([np.ones(len(region.years)), region.years - region.years[-1], *indices]).T


def solved(region: Region, columns: Floats, weight: Floats | None = None) -> tuple[Floats, Floats]:
    """Weighted least squares: the coefficients, and the weighted residuals."""
    root = np.sqrt(region.weight if weight is None else weight)
    coefficients = np.linalg.lstsq(columns[:-1] * root[:, None], region.log_catch * root)[0]
    errors = (region.log_catch - columns[:-1] @ coefficients) * root
    return np.asarray(coefficients, dtype=float), errors


def fitted_shapes(regions: Sequence[Region], sharing: Sharing, progress: Progress) -> Floats:
    """(regions, 4). Partly shared weights have their own centres η, and share their widths φ."""
    if sharing == "separate" and len(regions) > 1:
        shapes = []
        for done, region in enumerate(regions):
            progress(done / len(regions), f"Finding when rain matters in {region.name}")
            shapes.append(_shared([region]))
        return np.array(shapes)
    progress(0, "Finding when rain matters")
    shapes_in_common = np.tile(_shared(regions), (len(regions), 1))
    if sharing != "partly":
        return shapes_in_common
    progress(0.5, "Letting each region have its own timing")
    places = np.array([[2 + 2 * n, 0, 3 + 2 * n, 1] for n in range(len(regions))])
    return _climbed(regions, places, shapes_in_common[None])


def _shared(regions: Sequence[Region]) -> Floats:
    starts = np.repeat(_GRID[:, None], len(regions), axis=1)
    squares = [np.sum(_misfit(regions, start) ** 2) for start in starts]
    places = np.tile(np.arange(4), (len(regions), 1))
    return np.asarray(_climbed(regions, places, starts[np.argsort(squares)[:_STARTS]])[0])


def _misfit(regions: Sequence[Region], shapes: Floats) -> Floats:
    pairs = zip(regions, shapes, strict=True)
    return np.concatenate([solved(region, design(region, shape))[1] for region, shape in pairs])


def _climbed(regions: Sequence[Region], places: Indices, starts: Floats) -> Floats:
    """`places` says which parameter each region's shape takes each of its four figures from."""
    size = int(places.max()) + 1
    low, high, points = np.empty(size), np.empty(size), np.empty((len(starts), size))
    low[places], high[places], points[:, places] = _LOW, _HIGH, starts

    def errors_at(points: Floats) -> Floats:
        return np.array([_misfit(regions, point[places]) for point in points]).T

    def residuals(points: Floats, which: Indices) -> tuple[Floats, Callable[[], Floats]]:
        errors = errors_at(points)
        steps = 1e-6 * np.eye(size)
        return errors, lambda: np.stack(
            [(errors_at(points + step) - errors) / 1e-6 for step in steps], axis=1
        )

    found = least_squares(residuals, points, low, high, wanted_within=1 + 1e-4)
    return np.asarray(found.points[found.squares.argmin()][places])


def pruned(region: Region, columns: Floats) -> Flags:
    """Rain indices are dropped or put back, one at a time, for as long as that lowers the AIC."""

    def aic(kept: Flags) -> float:
        errors = solved(region, columns[:, kept])[1]
        return float(len(errors) * np.log(errors @ errors + 1e-20) + 2 * kept.sum())

    kept = np.ones(columns.shape[1], dtype=bool)
    changes = np.eye(len(kept), dtype=bool)[ALWAYS_KEPT:]
    while aic(best := min((kept ^ change for change in changes), key=aic)) < aic(kept):
        kept = best
    return kept
