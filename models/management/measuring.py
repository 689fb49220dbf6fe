"""The lengths that a rule reads: the real samples, and then samples of each future's catch."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import scipy

from ..analyses.life_history import LifeHistory
from ..analyses.spr import todays_sample
from ..analyses.spr.table import SprTable
from ..basics.arrays import Floats, over, random_stream
from ..length_samples import LengthSamples
from ..populations.population import Census

MOST_FISH = 5000  # in a simulated sample. More would tell a rule no more
_SETS = 256


class Reading(NamedTuple):
    """What a sample shows at the stated biology, by future."""

    spr: Floats
    first_caught: Floats  # Lc: where the first class begins that has half as many as the fullest
    mean_length: Floats  # of those from Lc up
    reference_length: Floats  # 0.75 Lc + 0.25 L∞, which is the mean where F = M

    @classmethod
    def of(cls, spr: Floats, edges: Floats, counts: Floats, linf: float) -> "Reading":
        """`counts` is (classes, futures). The last class has no upper end."""
        first = np.argmax(counts >= counts.max(axis=0) / 2, axis=0)
        above = counts * (np.arange(len(counts))[:, None] >= first)
        lengths = np.append((edges[:-2] + edges[1:-1]) / 2, edges[-2])
        mean = over(lengths @ above, above.sum(axis=0))
        return cls(spr, edges[first], mean, 0.75 * edges[first] + 0.25 * linf)

    @property
    def length_ratio(self) -> Floats:
        return self.mean_length / self.reference_length


@dataclass(frozen=True, eq=False)
class Measured:
    """The real lengths, and how later ones will be read."""

    today: Reading
    year: int  # of the newest
    fish: int
    linf: float
    table: SprTable

    @classmethod
    def of(cls, samples: LengthSamples, life: LifeHistory) -> "Measured":
        edges, counts, spr = todays_sample(samples, life)
        today = Reading.of(spr, edges, counts, life.linf)
        fish = int(np.clip(counts.sum(), 1, MOST_FISH))
        return cls(today, int(samples.years[-1]), fish, life.linf, SprTable.of(life))


@dataclass(frozen=True)
class Measuring:
    measured: Callable[[], Measured]
    seed: int | None  # None where samples have no error
    knows_spr: bool = False  # the true one


class Measurer:
    """One run's samples of the fish that are kept. Where none are, the last reading stands."""

    def __init__(self, measuring: Measuring, last: Census) -> None:
        self._measuring, self.measured = measuring, measuring.measured()
        self.newest = self.measured.today
        if measuring.knows_spr and last.details:
            self.newest = self.newest._replace(spr=last.details()["spr"])

    def measure(self, census: Census, scores: Floats) -> None:
        """`scores` are standard normal, and settle which fish each future happens to measure."""
        assert census.lengths, "only a population with sizes has its lengths read"
        measured, seed, caught = self.measured, self._measuring.seed, census.lengths()
        edges, all_kept = measured.table.edges, caught.kept.sum(axis=0)
        of_class = (edges[1:-1, None] - caught.edges[:-1]) / np.diff(caught.edges)
        shorter = over(np.clip(of_class, 0, 1) @ caught.kept, all_kept)
        if seed is not None:
            shorter = sampled(shorter, measured.fish, seed, scores)
        counts = np.diff(shorter, axis=0, prepend=0, append=1)
        knows_spr = self._measuring.knows_spr and census.details
        spr = knows_spr()["spr"] if knows_spr else measured.table.spr(counts)
        reading = Reading.of(spr, edges, counts, measured.linf)
        pairs = zip(reading, self.newest, strict=True)
        self.newest = Reading(*(np.where(all_kept > 0, new, old) for new, old in pairs))


def sampled(shorter: Floats, fish: int, seed: int, scores: Floats) -> Floats:
    """From the catch's share under each length, (lengths, futures), to a multinomial sample's.

    A sample is a set of ranks in the catch, so every scenario measures the same ranks.
    """
    sets = np.minimum(scipy.special.ndtr(scores) * _SETS, _SETS - 1).astype(int)
    places = np.searchsorted(_ranks(seed, fish), (sets + np.minimum(shorter, 1)).T).T
    return np.asarray(places / fish - sets)


@lru_cache(maxsize=2)
def _ranks(seed: int, fish: int) -> Floats:
    """In order, with the first set's from 0 to 1, the next's from 1 to 2, and so on."""
    ranks = np.sort(random_stream(seed, "lengths").random((_SETS, fish)), axis=1)
    return np.asarray(ranks + np.arange(_SETS)[:, None]).ravel()
