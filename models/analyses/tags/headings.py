"""Which way tagged animals went, how far and how fast."""

from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Floats, random_stream
from .records import DRAWS, Estimate, Tags

FEWEST = 5
_EARTH_KM = 6371.0


@dataclass(frozen=True)
class Drift:
    count: int
    heading: Estimate | None  # compass degrees; an interval may run past 0 or 360
    distance: Estimate  # km, the median
    speed: Estimate  # km a day, the median
    net_speed: Estimate  # km a day, of the whole group along its heading


def displacements(latitude: Floats, longitude: Floats) -> Floats:
    """Km east + i km north: the great circle's length, along the bearing at its middle.

    hav(d / R) = hav(Δφ) + cos φ₁ cos φ₂ hav(Δλ), and tan(bearing) = Δλ cos φ̄ / Δφ.
    """
    first, second = np.radians(latitude).T
    across = np.radians((np.diff(longitude)[:, 0] + 180) % 360 - 180)
    half = np.sin((second - first) / 2) ** 2
    half += np.cos(first) * np.cos(second) * np.sin(across / 2) ** 2
    angle = np.arctan2(second - first, across * np.cos((first + second) / 2))
    return np.asarray(2 * _EARTH_KM * np.arcsin(np.sqrt(np.minimum(half, 1))) * np.exp(1j * angle))


def drift_of(tags: Tags) -> Drift:
    """The heading is that of the summed displacements (Jones 1976). Intervals are bootstrapped.

    There is no heading unless Hotelling's test, at 5%, tells the mean displacement from nil.
    """
    moved, count = displacements(tags.latitude, tags.longitude), len(tags)
    distance, random = np.abs(moved), random_stream(1, "headings")

    def figures(picked: slice | np.ndarray) -> tuple[complex, float, float]:
        km, days = distance[picked], tags.days[picked]
        return moved[picked].sum() / days.sum(), float(np.median(km)), float(np.median(km / days))

    net, far, fast = figures(slice(None))
    drawn = np.array([figures(random.integers(count, size=count)) for _ in range(DRAWS // 2)]).T
    turned = drawn[0] * np.exp(-1j * np.angle(net))
    bearing = float(90 - np.degrees(np.angle(net))) % 360
    points = np.array([moved.real, moved.imag])
    mean = points.mean(axis=1)
    squared = count * mean @ np.linalg.solve(np.cov(points) + 1e-9 * np.eye(2), mean)
    clear = (1 + squared / (count - 1)) ** (1 - count / 2) < 0.05
    return Drift(
        count,
        Estimate.among(bearing, bearing - np.degrees(np.angle(turned))) if clear else None,
        Estimate.among(far, drawn[1].real),
        Estimate.among(fast, drawn[2].real),
        Estimate.among(abs(net), np.maximum(turned.real, 0)),
    )
