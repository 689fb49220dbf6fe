"""What is believed before the data: from the kind of animal, unless the user says."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...basics.arrays import Floats
from ...history import History
from ...populations import production
from ..likelihood.priors import RESILIENCE, START_LOG_SD
from .options import StateSpaceOptions

INDEX_FLOOR = 0.1  # no index is taken to be more exact than this, as in JABBA
_LEAST_SIGMA = 0.003  # stands for no process error
_SHAPES = {"schaefer": 2.0, "fox": 1.0, "pella": 1.4}  # m, or its median
_SHAPE_LOG_SD = 0.4
_OPENING_YEARS = 5


class Prior(NamedTuple):
    """A normal distribution, on the sampler's scale. With an SD of 0, the value is fixed."""

    centre: float
    sd: float
    # The shape and rate of a gamma prior on 1/σ². The normal is then only where sampling starts.
    gamma: tuple[float, float] | None = None

    @classmethod
    def lognormal(cls, median: float, sd: float = 0.0) -> "Prior":
        return cls(float(np.log(median)), sd)

    @classmethod
    def between(cls, low: float, high: float) -> "Prior":
        """The lognormal whose 95% interval this is."""
        return cls.lognormal(np.sqrt(low * high), float(np.log(high / low)) / (2 * 1.96))

    def in_its_unit(self, name: str) -> Floats:
        """The median and the ends of the 95% interval, for the prior of this name."""
        values = self.centre + self.sd * np.array([0, -1.96, 1.96])
        if name == "creep":
            return 100 * np.expm1(values)
        return np.tanh(values) if name == "persistence" else np.exp(values)

    def log_density(self, values: Floats) -> Floats:
        if self.gamma:
            return -2 * self.gamma[0] * values - self.gamma[1] * np.exp(-2 * values)
        return -0.5 * ((values - self.centre) / self.sd) ** 2 if self.sd else 0 * values


@dataclass(frozen=True)
class Defaults:
    """Lognormal priors as (median, log SD), by group where it matters. "" is any animal."""

    harvest_rate: dict[str, tuple[float, float]]  # at MSY: r/m
    process_error: dict[str, tuple[float, float]]
    msy: tuple[float, float]  # over the largest catch. Its SD is that of ln K
    start: tuple[float, float, float]  # the median if the catches start at nil, or at their peak
    persistence: tuple[float, float]  # the median, and the SD of atanh ρ


# Catchability creeps up by 2 to 4% a year in most fleets (Palomares and Pauly 2019).
_CREEP = (2.0, 3.0)
_INDEX_ERROR = (0.15, 0.7)


def opening_share(history: History) -> float:
    """The first catches over the largest: how far the fishery had got when its record begins."""
    return float(history.catch[:_OPENING_YEARS].mean() / history.catch.max())


def priors_for(
    history: History, options: StateSpaceOptions, defaults: Defaults
) -> dict[str, Prior]:
    """A default for K is that which, at r's median, gives the usual MSY for these catches."""
    stated = {name: Prior.lognormal(*s) for name, s in options.prior.items() if name != "creep"}
    m = Prior.lognormal(_SHAPES[options.shape], _SHAPE_LOG_SD * (options.shape == "pella"))
    m = stated.get("m", m)
    r = stated.get("r") or _growth(options, defaults, m)
    usual_msy, share = defaults.msy[0] * history.catch.max(), opening_share(history)
    k = usual_msy / production.msy(np.exp(r.centre), 1, np.expm1(m.centre))
    start = Prior(float(np.log(defaults.start[:2]) @ [1 - share, share]), defaults.start[2])
    if options.start == "unfished":
        start = Prior(0, 0)
    elif options.start_depletion:
        start = Prior.lognormal(options.start_depletion, START_LOG_SD)
    usual = {"r": r, "K": Prior.lognormal(float(k), defaults.msy[1]), "start": start, "m": m}
    return usual | _errors(options, defaults) | {"creep": _creep(options)} | stated


def _growth(options: StateSpaceOptions, defaults: Defaults, m: Prior) -> Prior:
    """Defaults are for the harvest rate at MSY, which means the same in every shape."""
    rate = Prior.lognormal(*defaults.harvest_rate[options.group or ""])
    if options.resilience:
        rate = Prior.between(*np.divide(RESILIENCE[options.resilience], 2))
    return Prior(rate.centre + m.centre, rate.sd)


def _errors(options: StateSpaceOptions, defaults: Defaults) -> dict[str, Prior]:
    """A stated process error is independent from year to year, as it is in other tools."""
    sigma = Prior.lognormal(*defaults.process_error[options.group or ""])
    rho = Prior(float(np.arctanh(defaults.persistence[0])), defaults.persistence[1])
    tau = Prior.lognormal(*_INDEX_ERROR)
    if options.like_jabba:
        sigma, rho = Prior(np.log(0.05), 0.3, (4, 0.01)), Prior(0, 0)
        tau = tau._replace(gamma=(0.001, 0.001))
    if options.process_error is not None:
        sigma, rho = Prior.lognormal(max(options.process_error, _LEAST_SIGMA)), Prior(0, 0)
    if options.persistence is not None:
        rho = Prior(float(np.arctanh(options.persistence)), 0)
    if options.index_error is not None:
        tau = Prior.lognormal(options.index_error)
    return {"process_error": sigma, "persistence": rho, "index_error": tau}


def _creep(options: StateSpaceOptions) -> Prior:
    """On ln(1 + creep)."""
    if isinstance(options.creep, float):
        median, sd = options.creep, 0.0
    else:
        median, sd = options.prior.get("creep", (0, 0) if options.creep == "none" else _CREEP)
    return Prior(float(np.log1p(median / 100)), sd / 100)
