"""Species by age under steady recruitment, as one member of a mixed population."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ...analyses.per_recruit.analysis import Traits, age_steps, selection, weights_at
from ...basics.arrays import MOST_YEARS, Floats, over, random_stream
from ...basics.ranges import spread
from ...outcome import Premises
from ..mixed import Grounds, Member
from ..population import Environment
from .ages import AgedStock

_WIDEST_SCORE = 3


@lru_cache(maxsize=64)
def scores_for(seed: int, name: str, futures: int) -> Floats:
    """(3, futures): for M and F0.1, which move together; for F; and for the catch rates."""
    scores = random_stream(seed, name).standard_normal((futures, 3)).T
    return np.clip(scores, -_WIDEST_SCORE, _WIDEST_SCORE)


class SteadySpecies(Member):
    """N[a+1, y+1] = N[a, y] exp(−M − F[y] s[a]), from the equilibrium under the last year's F.

    Its fishing is that F, and its abundance is the fishable biomass over the last year's.
    Every species' ages lie end to end in one array. `scores` is (3, species, futures).
    """

    def __init__(
        self, stocks: Sequence[AgedStock], last_f: Floats, last_catch: Floats, scores: Floats
    ) -> None:
        cohorts = [stock.cohort for stock in stocks]
        ages = [age_steps(cohort)[0] for cohort in cohorts]
        self._of = np.repeat(np.arange(len(stocks)), [len(each) for each in ages])
        self._recruits = np.flatnonzero(np.diff(self._of, prepend=-1))
        member = self._of == np.arange(len(stocks))[:, None]
        self._selected = member * np.concatenate([selection(c, c.first_capture) for c in cohorts])
        opening, middle = (
            np.concatenate(
                [weights_at(c, a + part, Traits.of(c)) for c, a in zip(cohorts, ages, strict=True)]
            )
            for part in (0, 0.5)
        )
        self._opening, self._middle = member * opening, self._selected * middle
        species = [stock.species for stock in stocks]
        m = [spread(each.natural_mortality, z) for each, z in zip(species, scores[0], strict=True)]
        self._m = np.array(m)[self._of]
        cvs = np.array([[each.fishing_cv, each.catch_rate_cv] for each in species]).T
        self._f_error, rate_error = np.exp(cvs[..., None] * scores[1:])

        self._fishing = np.zeros(0)
        self._abundance: Floats | None = None
        self._suffer(last_f[:, None])
        self._alive, self._spare = np.ones((2, *self._m.shape))
        for age in np.setdiff1d(np.arange(len(self._of)), self._recruits):
            self._alive[age] = self._alive[age - 1] * self._survival[age - 1]
        self._plenty = rate_error / (self._middle @ (self._alive * self._mean_alive))
        self._scale = over(last_catch[:, None] * self._plenty, self._f)
        survivors = np.exp(-self._m * np.concatenate(ages)[:, None])
        self._unfished = self._opening @ survivors * self._scale
        self.last = self._grounds(self._fishing)

    def _suffer(self, fishing: Floats) -> None:
        """Most plans fish alike from year to year, so these are seldom worked out afresh."""
        if fishing.shape != self._fishing.shape or np.abs(fishing - self._fishing).max() > 1e-14:
            self._fishing, self._f, self._abundance = fishing, fishing * self._f_error, None
            deaths = self._m + self._selected.T @ self._f
            self._survival = np.exp(-deaths)
            self._mean_alive = np.divide(1 - self._survival, deaths, out=deaths)

    def begin_year(self, environment: Environment) -> None:
        if environment.shock != 1:
            self._alive *= environment.shock
        self._alive[self._recruits], self._abundance = environment.recruitment, None

    def abundance(self, fishing: Floats) -> Floats:
        self._suffer(fishing)
        if self._abundance is None:
            fishable = self._middle @ np.multiply(self._alive, self._mean_alive, self._spare)
            self._abundance = fishable * self._plenty
        return self._abundance

    def _grounds(self, fishing: Floats) -> Grounds:
        abundance, biomass = self.abundance(fishing), self._opening @ self._alive * self._scale
        return Grounds(abundance, biomass, self._unfished, self._f)

    def end_year(self, fishing: Floats) -> Grounds:
        grounds = self._grounds(fishing)
        np.multiply(self._alive[:-1], self._survival[:-1], out=self._spare[1:])
        self._alive, self._spare = self._spare, self._alive
        return grounds

    def settled(self, fishing: Floats, premises: Premises) -> Grounds:
        """Once it has been fished so for a lifetime."""
        self.begin_year(Environment(MOST_YEARS, 1.0, premises.productivity))
        return self.end_year(fishing)
