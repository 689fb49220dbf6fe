"""Simulated stocks with known truth: how often are the intervals, and the verdict, right?"""

import math
from dataclasses import dataclass

import numpy as np

from models import Assessment, FitOptions, History

STOCKS = 200
_YEARS, _K = 30, 1000.0
_KEYS = ("depletion", "msy", "r")
_HEADINGS = (
    "Simulated stock",
    "Called reliable",
    "Coverage, all fits",
    "Coverage, reliable fits",
    "Badly wrong fits called reliable",
    "Reliable fits that are badly wrong",
)


@dataclass(frozen=True)
class World:
    name: str
    pressure: tuple[float, ...]  # harvest rate over that at MSY, at even steps through the years
    process_error: float = 0.0
    creep: float = 0.0  # which the fit is not told of


WORLDS = (
    World("Fished down, then recovering", (0.1, 1.6, 0.4)),
    World("Fished harder every year", (0.1, 0.8, 1.6)),
    World("Lightly fished throughout", (0.1, 0.2, 0.3)),
    World("Fished down and recovering, with good and bad years", (0.1, 1.6, 0.4), 0.1),
    World("Fished down and recovering, with 2% creep unseen", (0.1, 1.6, 0.4), creep=0.02),
)


def simulated(world: World, seed: int, years: int = _YEARS) -> tuple[History, dict[str, float]]:
    """A Schaefer stock, from its equation written out plainly."""
    rng = np.random.default_rng([seed, len(world.name)])
    r, sigma = math.exp(rng.uniform(math.log(0.15), math.log(0.8))), rng.uniform(0.1, 0.3)
    rates = r / 2 * np.interp(np.linspace(0, 2, years), [0, 1, 2], world.pressure)
    biomass, catches, index = rng.uniform(0.7, 1) * _K, [], []
    for year, rate in enumerate(rates * np.exp(rng.normal(0, 0.15, years))):
        last = biomass
        catches.append(min(rate, 0.9) * biomass)
        index.append(biomass * (1 + world.creep) ** year * math.exp(rng.normal(0, sigma)))
        biomass += r * biomass * (1 - biomass / _K) - catches[-1]
        biomass *= math.exp(rng.normal(-(world.process_error**2) / 2, world.process_error))
    history = History(np.arange(1990, 1990 + years), catches, None, {"cpue": index})
    return history, {"depletion": last / _K, "msy": r * _K / 4, "r": r}


def trial(world: World, seed: int) -> list[bool]:
    """Whether the fit is called reliable, is badly wrong, and has each truth in its interval."""
    history, truth = simulated(world, seed)
    fit = Assessment(history, FitOptions(retrospective=0)).fit()
    found = fit.optimum.figures
    wrong = abs(math.log(found["msy"] / truth["msy"])) > math.log(1.5)
    wrong |= abs(found["depletion"] - truth["depletion"]) > 0.2
    covered = [fit.intervals[key][0] <= truth[key] <= fit.intervals[key][1] for key in _KEYS]
    return [fit.reliable, wrong, *covered]


def _row(name: str, trials: np.ndarray) -> str:
    reliable, wrong, covered = trials[:, 0], trials[:, 1], trials[:, 2:]

    def shares(chosen: np.ndarray) -> str:
        return ", ".join(f"{share:.0%}" for share in chosen.mean(axis=0)) if len(chosen) else ""

    cells = [
        name,
        f"{reliable.sum()} of {len(trials):,}",
        shares(covered),
        shares(covered[reliable]),
        f"{(wrong & reliable).sum()} of {wrong.sum()}",
        f"{(wrong & reliable).sum() / max(reliable.sum(), 1):.0%}",
    ]
    return f"| {' | '.join(cells)} |"


def section() -> str:
    results = {w.name: np.array([trial(w, seed) for seed in range(STOCKS)]) for w in WORLDS}
    results["**All**"] = np.vstack(list(results.values()))
    rows = "\n".join(_row(name, trials) for name, trials in results.items())
    return f"""## Simulated stocks with known truth

Each row is {STOCKS} simulated Schaefer stocks of {_YEARS} years, fitted by maximum likelihood.
They have r from 0.15 to 0.8, start at 70 to 100% of unfished, and have 10 to 30% index error.
A fit is **badly wrong** if its MSY is out by a factor of 1.5, or its stock level by 20 points of
unfished. Coverage is the share of 95% intervals that hold the truth, for stock level, MSY and r.

| {" | ".join(_HEADINGS)} |
|---|--:|--:|--:|--:|--:|
{rows}

The first three rows meet the model's assumptions, and the last two do not. **Reliable means that
the checks found no fault, not that the answer is right.** No check can see creep that the fit is
not told of, and the intervals leave out good and bad years.
"""
