"""A simulated short season with known truth: the example that ships, and the tests' data."""

import numpy as np

from ...basics.arrays import Floats, random_stream

CATCHABILITY = 1.1e-3


def simulated(
    seed: int = 1, seasons: int = 12, opens: int = 14, q: float = CATCHABILITY
) -> tuple[dict[str, tuple[float, ...]], Floats]:
    """A table by week, and each season's stock."""
    rng, rows = random_stream(seed, "simulated weeks"), []
    stocks = 900 * np.exp(0.35 * rng.standard_normal(seasons))
    for year, left in enumerate(stocks, start=2025 - seasons):
        for week in range(opens - 1, opens + int(rng.integers(8, 12))):
            days = round(130 * np.exp(0.1 * rng.standard_normal()))
            catch = left * -np.expm1(-q * days * np.exp(rng.normal(-(0.15**2) / 2, 0.15)))
            rows.append((year + week // 52, week % 52 + 1, round(catch, 1), days))
            left -= catch
    columns = (tuple(map(float, each)) for each in zip(*rows, strict=True))
    return dict(zip(("year", "week", "catch", "effort"), columns, strict=True)), stocks
