"""The fit to each period's catch, given its effort, with priors and yearly recruitment.

The stock starts at its equilibrium under the first three years' effort, times an estimated factor.
The spread of the recruitment deviations is given, and not estimated.
"""

from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Floats, random_stream
from ...period_record import Record
from ...populations.delay.dynamics import Dynamics, State, Stocks, catch_of, von_mises
from ...populations.delay.settings import Settings
from ..evidence import Progress, unwatched

_NUDGE = 1e-6
_RIVAL_WITHIN, _RIVAL_APART = 3, 0.1  # log-likelihood units, and depletion
_OPENING_YEARS = 3
_BENDING_STEPS, _REFIT_STEPS, _REFITS_AT_ONCE = 14, 5, 50
_NEAR_ENOUGH = 0.3  # standard deviations
# For each parameter: its prior's mean and sd, and how far from that mean it may go.
_PRIORS = {
    "log_stock": (0, 10, 7),  # recruits' weight a year, over the mean catch
    "log_rate": (0, 10, 9),  # catch rate for a unit of stock
    "timing_cos": (0, 5, 25),
    "timing_sin": (0, 5, 25),
    "log_start": (0, 0.5, 3),  # earlier effort, over that of the first years
    "log_other": (-1, 2, 8),
    "creep": (0.02, 0.05, 0.2),
    "q_cos": (0, 0.5, 3),
    "q_sin": (0, 0.5, 3),
}


@dataclass(frozen=True)
class Course:
    stocks: Stocks
    unfished: Floats  # (stocks,)
    biomass: Floats  # (years, periods, stocks)
    fishing: Floats
    end: State

    @property
    def depletion(self) -> Floats:
        return self.biomass.mean(axis=1) / self.unfished


@dataclass(frozen=True)
class Optimum:
    point: Floats
    root: Floats  # of the covariance
    score: float
    log_likelihood: float
    sigma: float
    correlation: float  # of one period's misfit with the next's
    converged: bool
    on_bound: bool
    depletion: float


class Problem:
    def __init__(self, record: Record, settings: Settings) -> None:
        self.record, self.settings, self.seen = record, settings, record.catch > 0
        fixed = {"log_start"} if settings.start == "unfished" else set()
        fixed |= set() if record.other_effort.any() else {"log_other"}
        fixed |= set() if settings.creep == "estimated" else {"creep"}
        fixed |= set() if settings.availability == "estimated" else {"q_cos", "q_sin"}
        share, sd = (settings.steepness - 0.2) / 0.8, settings.recruitment_sd
        priors = {name: prior for name, prior in _PRIORS.items() if name not in fixed} | {
            "steepness": (np.log(share / (1 - share)), settings.steepness_sd, 8),
            "log_m": (np.log(settings.natural_mortality), settings.mortality_cv, 2),
        }
        self.names = list(priors)
        self._follows = np.append(False, np.diff(np.flatnonzero(self.seen)) == 1)[:, None]
        effort = record.effort + record.other_effort
        self._units = record.catch.sum(axis=1).mean(), effort.sum(axis=1).mean(), record.years[-1]
        self.means, self.sds, self.reach = np.transpose(
            [*priors.values(), *[(0, sd, 4)] * len(record.years)]
        )

    def without_last(self, count: int) -> "Problem":
        """In the same units as this one, so that their parameters mean the same."""
        shorter = Problem(self.record.without_last(count), self.settings)
        shorter._units = self._units
        return shorter

    def named(self, points: Floats) -> dict[str, Floats]:
        creep = self.settings.creep
        stated = np.log1p(creep / 100) if isinstance(creep, float) else 0
        usual = {"log_start": -np.inf, "log_other": 0, "creep": stated, "q_cos": 0, "q_sin": 0}
        filled = {name: np.full(points.shape[1:], value, float) for name, value in usual.items()}
        return filled | dict(zip(self.names, points, strict=False))

    def effort(self, points: Floats) -> Floats:
        """(years, periods, stocks), with other effort counted at its own catchability."""
        other = self.record.other_effort[..., None] * np.exp(self.named(points)["log_other"])
        return np.asarray(self.record.effort[..., None] + other)

    def course(self, points: Floats) -> Course:
        """F = q E. A year's recruits are multiplied by exp(its deviation − σ²/2)."""
        settings, record, at = self.settings, self.record, self.named(points)
        angle = 2 * np.pi * np.arange(1, settings.periods + 1)[:, None] / settings.periods
        available = np.exp(at["q_cos"] * np.cos(angle) + at["q_sin"] * np.sin(angle))
        if isinstance(settings.availability, tuple) and settings.availability:
            available = available * np.array(settings.availability)[:, None]
        mode = np.arctan2(at["timing_sin"], at["timing_cos"]) * settings.periods / (2 * np.pi)
        usual_catch, usual_effort, last_year = self._units
        stocks = Stocks(
            recruits=np.exp(at["log_stock"]) * usual_catch,
            steepness=0.2 + 0.8 / (1 + np.exp(-at["steepness"])),
            m=np.exp(at["log_m"]),
            timing=von_mises(settings.periods, mode, np.hypot(at["timing_cos"], at["timing_sin"])),
            q=available * np.exp(at["log_rate"] - at["log_stock"]) / usual_effort,
        )
        power = np.exp((record.years - last_year)[:, None, None] * at["creep"])
        fishing = np.minimum(stocks.q * power * self.effort(points), 20)
        dynamics = Dynamics(settings, stocks)
        earlier = fishing[:_OPENING_YEARS].mean(axis=0) * np.exp(at["log_start"])
        state = dynamics.equilibrium(earlier)[1]
        deviations = np.exp(points[len(self.names) :] - settings.recruitment_sd**2 / 2)
        biomass = np.empty_like(fishing)
        for year in range(len(fishing)):
            biomass[year], state = dynamics.year(state, fishing[year], deviations[year])
        return Course(stocks, dynamics.unfished, biomass, fishing, state)

    def misfits(self, points: Floats) -> Floats:
        """ln(observed / predicted catch), for each period with one."""
        made = self.course(points)
        predicted = catch_of(made.biomass, made.fishing)[self.seen]
        return np.log(self.record.catch[self.seen, None] / np.maximum(predicted, 1e-300))

    def _noise(self, misfits: Floats, correlation: float) -> Floats:
        fresh = misfits - correlation * np.roll(misfits, 1, axis=0)
        return np.where(self._follows, fresh, misfits * np.sqrt(1 - correlation**2))

    def _residuals(self, points: Floats, sigma: float, correlation: float) -> Floats:
        noise = self._noise(self.misfits(points), correlation)
        return np.vstack([noise / sigma, ((points.T - self.means) / self.sds).T])

    def _slopes(self, point: Floats, sigma: float, correlation: float) -> Floats:
        nudged = point[:, None] + _NUDGE * np.eye(len(point), len(point) + 1, 1)
        near = self._residuals(nudged, sigma, correlation)
        return (near[:, 1:] - near[:, :1]) / _NUDGE

    def draws(self, best: Optimum, count: int, seed: int) -> Floats:
        """(parameters, draws), by randomise-then-optimise (Bardsley et al. 2014), unweighted.

        A normal draw about the peak would leave its bent ridge, and no longer fit the data. So
        each is moved until its residuals, seen through the peak's slopes, are as that draw's
        would be on a straight ridge. Where the ridge bends too far for that, it is refitted.
        """
        errors, peak = (best.sigma, best.correlation), best.point[:, None]
        seen_as = best.root.T @ self._slopes(best.point, *errors).T
        scores = random_stream(seed, "delay").standard_normal((count, len(peak))).T
        wanted, low = scores + seen_as @ self._residuals(peak, *errors), self.means - self.reach
        points, miss, stride = np.tile(peak, count), scores, np.full(count, 0.6)
        for _ in range(_BENDING_STEPS):
            tried = np.clip((points + stride * (best.root @ miss)).T, low, low + 2 * self.reach).T
            new_miss = wanted - seen_as @ self._residuals(tried, *errors)
            nearer = np.sum(new_miss**2, axis=0) < np.sum(miss**2, axis=0)
            points, miss = np.where(nearer, tried, points), np.where(nearer, new_miss, miss)
            stride = np.where(nearer, np.minimum(1.5 * stride, 1), stride / 2.5)
        stuck = np.flatnonzero(np.linalg.norm(miss, axis=0) > _NEAR_ENOUGH)
        for first in range(0, len(stuck), _REFITS_AT_ONCE):
            some = stuck[first : first + _REFITS_AT_ONCE]
            points[:, some] = self._refitted(best, best.root @ scores[:, some])
        return points

    def _refitted(self, best: Optimum, offsets: Floats) -> Floats:
        """Minimises |r(x) − r(peak) − J offset|² for each offset, by Gauss-Newton steps."""
        errors = (best.sigma, best.correlation)
        peak = best.point[:, None]
        size, count = offsets.shape
        wanted = self._residuals(peak, *errors) + self._slopes(best.point, *errors) @ offsets
        ends = (self.means - self.reach)[:, None], (self.means + self.reach)[:, None]
        points, nudges = np.clip(peak + offsets, *ends), _NUDGE * np.eye(size, size + 1, 1)
        for _ in range(_REFIT_STEPS):
            nudged = (points[..., None] + nudges[:, None]).reshape(size, -1)
            near = self._residuals(nudged, *errors).reshape(-1, count, size + 1).swapaxes(0, 1)
            slopes = (near[..., 1:] - near[..., :1]) / _NUDGE
            gaps = (wanted.T - near[..., 0])[..., None]
            steps = np.linalg.solve(slopes.mT @ slopes, slopes.mT @ gaps)
            points = np.clip(points + steps[..., 0].T, *ends)
        return points

    def climb(self, start: Floats, sigma: float = 0.3, correlation: float = 0.0) -> Optimum:
        """Misfits follow e[t] = r e[t−1] + noise, so that a long run of them counts for less.

        r and the noise's σ are re-estimated between climbs.
        """
        from scipy.optimize import least_squares

        def residuals(point: Floats, *errors: float) -> Floats:
            return self._residuals(point[:, None], *errors)[:, 0]

        count, bounds = int(self.seen.sum()), (self.means - self.reach, self.means + self.reach)
        for _ in range(3):
            errors = (sigma, correlation)
            fit = least_squares(
                residuals, start, self._slopes, bounds, ftol=1e-6, max_nfev=60, args=errors
            )
            start, misfits = fit.x, self.misfits(fit.x[:, None])
            covariance = np.linalg.inv(fit.jac.T @ fit.jac)
            freedom = max(count - len(start) + np.sum(np.diag(covariance) / self.sds**2), 1)
            lagged = np.sum(self._follows * misfits * np.roll(misfits, 1, axis=0))
            correlation = float(np.clip(lagged / np.sum(misfits**2), 0, 0.95))
            noise = self._noise(misfits, correlation)
            sigma = max(float(np.sqrt(np.sum(noise**2) / freedom)), 1e-3)
        jacobian = self._slopes(start, sigma, correlation)
        log_likelihood = -count / 2 * (np.log(2 * np.pi * np.mean(noise**2)) + 1)
        log_likelihood += np.sum(~self._follows) * np.log(1 - correlation**2) / 2
        return Optimum(
            point=start,
            root=np.linalg.cholesky(np.linalg.inv(jacobian.T @ jacobian)),
            score=float(log_likelihood - np.sum(((start - self.means) / self.sds) ** 2) / 2),
            log_likelihood=float(log_likelihood),
            sigma=sigma,
            correlation=correlation,
            converged=bool(fit.success),
            on_bound=bool((np.abs(start - self.means) > 0.98 * self.reach).any()),
            depletion=float(self.course(start[:, None]).depletion[-1, 0]),
        )

    def search(self, progress: Progress = unwatched) -> list[Optimum]:
        """From a small, a middling and a large stock, each with its best season of recruitment.

        The best comes first, and then any that fits nearly as well and is a rival hypothesis.
        """
        found, angles = [], np.arange(12) * np.pi / 6
        for done, size in enumerate((-0.7, 0.7, 2.5)):
            progress(done / 3, f"Fitting from start {done + 1} of 3")
            starts = np.tile(self.means[:, None], len(angles))
            starts[0], starts[1], starts[2], starts[3] = size, 0, np.cos(angles), np.sin(angles)
            misfits = self.misfits(starts)
            best = misfits.std(axis=0).argmin()
            starts[1, best] = np.clip(misfits[:, best].mean(), -8, 8)
            found.append(self.climb(starts[:, best]))
        found.sort(key=lambda each: -each.score)
        kept = found[:1]
        for each in found[1:]:
            is_apart = all(abs(each.depletion - other.depletion) > _RIVAL_APART for other in kept)
            if is_apart and each.converged and each.score > found[0].score - _RIVAL_WITHIN:
                kept.append(each)
        return kept
