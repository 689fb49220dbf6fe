"""Fabens's (1965) growth from increments, with k varying between animals, latitudes and seasons."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
import scipy

from ...basics.arrays import Floats
from .records import YEAR, Estimate, Tags, TooLittle, Words
from .transitions import class_edges, cv_of, relative_k, size_transitions

FEWEST = 20
TERMS = {"latitude": ("per_degree",), "season": ("cos", "sin")}
_FEWEST_FOR_TERMS = 60
_LEAST_LATITUDE_SD = 0.3  # degrees
_MISTAKES = 0.002  # the share of records taken to be nonsense, as in Francis (1988)
_QUANTILES = np.array([NormalDist().cdf(score) for score in np.linspace(-4, 4, 33)])
_WEIGHTS = np.diff(_QUANTILES) / np.ptp(_QUANTILES)
_LEAST_LOGS = np.array([-9, -1.5, -12, -9])  # so that a search cannot overflow
_UNSETTLED = (
    "the increments do not show where growth ends. It takes a wider range of sizes, or longer "
    "times at liberty."
)


@dataclass(frozen=True, eq=False)
class Growth:
    """The rate is k + per_degree (latitude − at_latitude) + cos cos 2πt + sin sin 2πt."""

    count: int
    asymptotic_length: Estimate
    k: Estimate  # the mean over animals and over the year
    k_cv: Estimate
    error_sd: Estimate
    terms: dict[str, Estimate]  # those that earned their place
    tried: tuple[str, ...]  # of TERMS
    at_latitude: float | None  # degrees from the equator
    fabens: tuple[Estimate, Estimate]  # L∞ and k by least squares, with no terms
    slowing: float  # a single curve follows the mean increment if its rates are this × these
    monthly_sd: float  # of true increments, at the lengths released
    edges: Floats
    transitions: Floats  # (to class, from class), in one month
    lengths: Floats  # (animals, 2)
    years: Floats
    mistakes: Words

    def length_after(self, start: float, years: Floats, shares: Floats, shape: float) -> Floats:
        """(shares, years): the lengths of animals at those quantiles of k."""
        rates = self.k.estimate * relative_k(shape, shares)[:, None]
        return start - (self.asymptotic_length.estimate - start) * np.expm1(-rates * years)

    @property
    def fastest_month(self) -> int | None:
        """0 is January."""
        if "cos" not in self.terms:
            return None
        angle = math.atan2(self.terms["sin"].estimate, self.terms["cos"].estimate)
        return math.floor(12 * angle / math.tau) % 12


def exposures(tags: Tags, at_latitude: float) -> dict[str, Floats]:
    """What each term is multiplied by, in the rate's integral z (Lloyd-Jones and others 2012).

    z = kT + θ1 T (d − d̄) + θ2 (sin 2πt₂ − sin 2πt₁) / 2π − θ3 (cos 2πt₂ − cos 2πt₁) / 2π,
    where d is midway between the two latitudes, and t is in years from 1 January.
    """
    years = tags.days / YEAR
    first = math.tau * tags.released / YEAR
    last = first + math.tau * years
    return {
        "k": years,
        "per_degree": years * (_latitudes(tags) - at_latitude),
        "cos": (np.sin(last) - np.sin(first)) / math.tau,
        "sin": (np.cos(first) - np.cos(last)) / math.tau,
    }


def _latitudes(tags: Tags) -> Floats:
    """Where only one end is known, it stands for both."""
    ends = np.abs(tags.latitude)
    return np.asarray(np.where(np.isnan(ends), ends[:, ::-1], ends).mean(axis=1))


def density(lengths: Floats, limit: float, z: Floats, shape: float, error_sd: float) -> Floats:
    """Of L₂ = L₁ + (L∞ − L₁)(1 − exp(−u z)) + ε, with u Weibull of mean 1, and ε normal.

    Between neighbouring quantiles of u the increment is taken to be even, so that the sum stays
    smooth however small the error is.
    """
    first, second = lengths.T[:, :, None]
    grown = (first - limit) * np.expm1(-np.maximum(z, 0)[:, None] * relative_k(shape, _QUANTILES))
    scores = (second - first - grown) / error_sd
    widths = np.diff(scores)
    narrow = np.abs(widths) < 1e-4
    heights = np.diff(scipy.special.ndtr(scores)) / np.where(narrow, 1, widths)
    heights[narrow] = np.exp(-0.5 * scores[:, 1:][narrow] ** 2) / math.sqrt(math.tau)
    return np.asarray(heights @ _WEIGHTS / error_sd)


@dataclass(frozen=True, eq=False)
class _Problem:
    """Its values are the logs of L∞, β, the error's sd and k, and then the terms."""

    lengths: Floats
    design: Floats  # (animals, k and the terms)

    @property
    def nonsense(self) -> float:
        return _MISTAKES / float(np.median(self.lengths[:, 1]))

    @property
    def usual_spreads(self) -> Floats:
        return np.log([3.5, 0.02 * np.median(self.lengths)])

    def z(self, values: Floats) -> Floats:
        return np.asarray(self.design @ np.r_[np.exp(values[3]), values[4:]])

    def densities(self, values: Floats) -> Floats:
        values = np.r_[np.clip(values[:4], _LEAST_LOGS, [12, 6, 9, 6]), values[4:]]
        limit, shape, error = np.exp(values[:3])
        return density(self.lengths, limit, self.z(values), shape, error)

    def misfits(self, values: Floats) -> Floats:
        """Each animal's. A weak prior keeps the two spreads off nil, where they have no slope."""
        prior = 0.5 * np.sum(((values[1:3] - self.usual_spreads) / 1.5) ** 2) / len(self.lengths)
        return np.asarray(prior - np.log((1 - _MISTAKES) * self.densities(values) + self.nonsense))

    def scores(self, values: Floats) -> Floats:
        now = self.misfits(values)
        return np.array([self.misfits(values + e) - now for e in 1e-6 * np.eye(len(values))]) / 1e-6

    def whitening(self, values: Floats) -> Floats:
        """Directions in which one step is about one standard error."""
        scores = self.scores(values)
        sizes, directions = np.linalg.eigh(scores @ scores.T)
        return np.asarray(directions / np.sqrt(np.maximum(sizes, 1)))

    def best(self, start: Floats) -> Floats:
        axes = self.whitening(start)
        found = scipy.optimize.minimize(
            lambda step: self.misfits(start + axes @ step).sum(),
            np.zeros(len(start)),
            method="BFGS",
            options={"gtol": 0.01, "eps": 1e-5, "maxiter": 100},
        )
        return np.asarray(start + axes @ found.x)

    def covariance(self, best: Floats) -> Floats:
        """The sandwich H⁻¹ J H⁻¹, which holds even where k is not a Weibull."""
        axes = self.whitening(best)
        curvature = _curvature(
            lambda step: float(self.misfits(best + axes @ step).sum()), len(best)
        )
        if np.linalg.eigvalsh(curvature).min() <= 1e-3:
            raise TooLittle(_UNSETTLED)
        bread = axes @ np.linalg.inv(curvature)
        return np.asarray(bread @ bread.T * len(self.lengths) / (len(self.lengths) - len(best)))


def _curvature(function: Callable[[Floats], float], size: int, step: float = 0.2) -> Floats:
    steps, middle = step * np.eye(size), function(np.zeros(size))
    rises = np.zeros((size, size))
    for one, other in zip(*np.triu_indices(size), strict=True):
        way = steps[one] + steps[other] * (one != other)
        rises[one, other] = rises[other, one] = function(way) + function(-way) - 2 * middle
    own = np.diag(rises)
    return np.where(np.eye(size), rises, (rises - own - own[:, None]) / 2) / step**2


def _fabens(lengths: Floats, years: Floats, loss: str = "linear") -> tuple[Floats, Floats]:
    """The logs of L∞ and k in L₂ − L₁ = (L∞ − L₁)(1 − exp(−kT)), and their sandwich errors."""
    first, second = lengths.T

    def misses(logs: Floats) -> Floats:
        limit, k = np.exp(logs)
        return np.asarray(second - first + (limit - first) * np.expm1(-k * years))

    start = np.log([1.1 * np.quantile(second, 0.95), 0.3 / np.median(years)])
    bounds = (start - [2, 8], start + 4)
    found = scipy.optimize.least_squares(
        misses, start, bounds=bounds, loss=loss, f_scale=np.median(first) / 20
    )
    pulls = np.linalg.pinv(found.jac) * found.fun
    return found.x, np.sqrt((pulls**2).sum(axis=1))


def _terms_to_try(tags: Tags) -> tuple[str, ...]:
    if len(tags) < _FEWEST_FOR_TERMS:
        return ()
    latitudes, parts = _latitudes(tags), exposures(tags, 0)
    spread = np.isfinite(latitudes).mean() > 0.9 and np.nanstd(latitudes) >= _LEAST_LATITUDE_SD
    # Seasons can be told from k only if the animals were free in different parts of the year.
    waves = np.array([parts["cos"], parts["sin"]]) / parts["k"]
    varied = tags.dated and np.linalg.eigvalsh(np.cov(waves)).min() > 0.003
    return ("latitude",) * bool(spread) + ("season",) * bool(varied)


def fit_growth(tags: Tags, class_width: float | None = None) -> Growth:
    """By maximum likelihood. A term stays if its Wald statistic passes twice its size, as AIC."""
    if len(tags) < FEWEST:
        raise TooLittle(f"it takes {FEWEST} usable recaptures, and there are {len(tags)}.")
    latitudes, tried = _latitudes(tags), _terms_to_try(tags)
    at_latitude = round(float(np.nanmean(latitudes)), 1) if np.isfinite(latitudes).any() else None
    parts = {name: np.nan_to_num(each) for name, each in exposures(tags, at_latitude or 0).items()}
    limit, k = _fabens(tags.length, parts["k"], "soft_l1")[0]
    kept, values = list(tried), None
    while True:
        names = [name for term in kept for name in TERMS[term]]
        problem = _Problem(tags.length, np.transpose([parts[name] for name in ("k", *names)]))
        start = np.r_[limit, problem.usual_spreads, k] if values is None else values[:4]
        values = problem.best(np.r_[start, np.zeros(len(names))])
        covariance = problem.covariance(values)
        gains = {}
        for term in kept:
            at = [4 + names.index(name) for name in TERMS[term]]
            wald = values[at] @ np.linalg.solve(covariance[np.ix_(at, at)], values[at])
            gains[term] = wald - 2 * len(at)
        if min(gains.values(), default=0) >= 0:
            break
        kept.remove(min(gains, key=gains.__getitem__))

    reach = scipy.special.stdtrit(len(tags) - len(values), 0.975) * np.array([0, -1, 1])
    ends = values[:, None] + np.sqrt(np.diag(covariance))[:, None] * reach
    if np.ptp(ends[0]) > math.log(2) or np.ptp(ends[3]) > math.log(10):
        raise TooLittle(_UNSETTLED)
    limits, shapes, errors, ks = np.exp(np.clip(ends[:4], _LEAST_LOGS[:, None], 9)).tolist()
    sound = (1 - _MISTAKES) * problem.densities(values) > problem.nonsense
    if sound.mean() < 0.9:
        raise TooLittle(
            "over a tenth of the lengths fit no growth curve. Check that they are of one species, "
            "and in one unit."
        )
    lengths, years = tags.length[sound], parts["k"][sound]
    logs, log_errors = _fabens(lengths, years)
    plain = np.exp(np.minimum(logs[:, None] + log_errors[:, None] * reach, 20)).tolist()
    edges = class_edges(float(lengths[:, 0].min()), limits[0], class_width)
    if len(edges) > 300:
        raise TooLittle("that class width makes over 300 classes. Widen it.")
    rates = relative_k(shapes[0], (np.arange(200) + 0.5) / 200)
    room = np.maximum(limits[0] - lengths[:, 0], 0)
    cvs = [cv_of(shapes[at]) for at in (0, 2, 1)]
    return Growth(
        count=len(tags),
        asymptotic_length=Estimate(*limits),
        k=Estimate(*ks),
        k_cv=Estimate(*cvs),
        error_sd=Estimate(*errors),
        terms={name: Estimate(*own) for name, own in zip(names, ends[4:].tolist(), strict=True)},
        tried=tried,
        at_latitude=at_latitude,
        fabens=(Estimate(*plain[0]), Estimate(*plain[1])),
        slowing=_slowing(np.maximum(problem.z(values), 0), rates),
        monthly_sd=float(np.exp(-rates * ks[0] / 12).std() * np.sqrt(np.mean(room**2))),
        edges=edges,
        transitions=size_transitions(edges, limits[0], ks[0], cvs[0]),
        lengths=lengths,
        years=years,
        mistakes=tags.tag[~sound],
    )


def _slowing(z: Floats, rates: Floats) -> float:
    """The s for which exp(−s z) comes closest to the mean of exp(−u z) over animals.

    Fast growers soon run out of room, so the mean animal grows more slowly than the mean k says.
    """
    left = np.exp(-z[:, None] * rates).mean(axis=1)
    found = scipy.optimize.minimize_scalar(
        lambda s: np.sum((np.exp(-s * z) - left) ** 2), bounds=(0.05, 1)
    )
    return float(found.x)
