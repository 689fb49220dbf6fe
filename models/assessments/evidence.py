"""How a stock model stands up to its data, in terms that any model and any screen can share."""

from dataclasses import dataclass, field

import numpy as np

from ..analyses.spr import LengthEstimate
from ..basics.arrays import Floats, Indices
from ..basics.progress import Progress, unwatched
from .status import Band

__all__ = ["Progress", "unwatched"]  # their released home


@dataclass(frozen=True)
class IndexFit:
    name: str
    years: Floats
    observed: Floats
    fitted: Floats
    implied_level: Floats  # the stock level that each observation points to, given its q


@dataclass(frozen=True)
class Peel:
    """The fit as it would have stood with fewer years."""

    last_year: int
    depletion: Floats | None  # by year; none if it failed
    biomass_error: float = 0.0  # in its last year, as a share of the full fit's
    failure: str = ""


@dataclass(frozen=True)
class Retrospective:
    peels: tuple[Peel, ...]
    rho: float | None  # Mohn's, of biomass
    mase: float | None


@dataclass(frozen=True)
class Update:
    """Draws of one quantity, before and after the data."""

    prior: Floats
    posterior: Floats
    learned: float  # the share of the prior's variance that the data removed


@dataclass(frozen=True)
class Learning:
    updates: dict[str, Update]  # by `r`, `K`, `depletion` and perhaps `creep_percent`
    deviations: Band  # the process error by year, as logs


@dataclass(frozen=True)
class Story:
    """An optimum of the likelihood, and the share of a posterior that lies nearest to it."""

    depletion: float
    creep_percent: float
    weight: float


@dataclass(frozen=True)
class SeriesFit:
    """One index of a model that runs by the month."""

    name: str
    unit: str
    years: Floats  # with the month as a fraction
    observed: Floats
    fitted: Floats

    @property
    def residuals(self) -> Floats:
        return np.log(self.observed / self.fitted)

    @property
    def sd(self) -> float:
        return float(np.sqrt(np.mean(self.residuals**2)))


@dataclass(frozen=True)
class SizeFit:
    """A region's samples, pooled by their effective sizes: the share at each length."""

    name: str
    by_weight: bool
    lengths: Floats
    observed: Floats
    fitted: Floats
    effective: Floats  # each sample's size


@dataclass(frozen=True)
class Parameter:
    key: str
    label: str
    prior: tuple[float, float]  # a normal's centre and standard deviation
    low: float  # 95%
    median: float
    high: float
    learned: float  # the share of the prior's variance that the data removed
    r_hat: float
    effective: float  # draws


@dataclass(frozen=True)
class Calibrated:
    """The fit of a model with many parameters, to many kinds of data."""

    series: tuple[SeriesFit, ...]
    sizes: tuple[SizeFit, ...]
    parameters: tuple[Parameter, ...]
    deviations: Band  # of recruitment by year, as logs
    log_likelihood: float
    missed_catch: float  # the largest share of a year's catch that the stock could not give


@dataclass(frozen=True)
class Agreement:
    """An assessment's own spawning stock, and Trynet's projection of it from the same catches."""

    years: Indices
    theirs: Floats
    ours: Floats
    is_forecast: bool  # if not, these are its last years, projected with their own recruits

    @property
    def error(self) -> float:
        """The largest, as a share of theirs."""
        return float(np.abs(self.ours / self.theirs - 1).max())


@dataclass(frozen=True)
class ByAge:
    """An assessment by age, in its own units. Series are by `Evidence.years`, with NaN for gaps."""

    spawners: Floats
    recruits: Floats
    f: Floats
    ages: Indices
    numbers: Floats  # by age, at the start of the year after the data
    unfished_numbers: Floats  # by age, as an unfished stock would have them
    fecundity: Floats  # by age: what one fish adds to the spawning stock
    selectivity: dict[str, Floats]  # by fleet's name and by age: its F, over its highest
    agreement: Agreement | None


@dataclass(frozen=True)
class Evidence:
    years: Indices
    depletion: Floats  # the best estimate
    depletion_interval: tuple[Floats, Floats] | None  # 95%
    pressure: Floats  # the harvest rate, over that at MSY
    last_draws: tuple[Floats, Floats] | None  # the last year's B / B at MSY, and pressure
    unfished: float
    indices: tuple[IndexFit, ...] = ()
    retrospective: Retrospective | None = None
    as_fitted: Floats | None = None  # the fit's own stock level, where `depletion` is calibrated
    learning: Learning | None = None
    stand_in: IndexFit | None = None  # an accepted assessment's biomass, and the curve's
    calibrated: Calibrated | None = None
    by_age: ByAge | None = None
    by_length: LengthEstimate | None = None  # then the stock level is known only for the last year

    @property
    def fitted_depletion(self) -> Floats:
        """What the indices and the peels are to be set against."""
        return self.depletion if self.as_fitted is None else self.as_fitted


@dataclass(frozen=True)
class Profile:
    """How much worse the best fit is, in log-likelihood units, with one quantity held."""

    values: Floats
    loss: Floats


@dataclass(frozen=True)
class Candidate:
    """One form of the model, fitted to the same data."""

    form: str
    chosen: bool
    parameters: int = 0
    log_likelihood: float = 0.0
    depletion: float = 0.0
    msy: float = 0.0
    trouble: str = ""

    @property
    def aic(self) -> float:
        """2 k − 2 ln L, where k counts q, creep and σ too."""
        return 2 * self.parameters - 2 * self.log_likelihood


@dataclass(frozen=True)
class Shift:
    """The posterior medians with one prior moved down, and then up."""

    prior: str
    medians: Floats
    depletion: Floats
    msy: Floats


@dataclass(frozen=True)
class Opinion:
    """One method's answer. Each figure is a best estimate between the ends of its 95% interval."""

    method: str
    depletion: Floats
    msy: Floats
    reliable: bool
    record: str = ""
    weight: float | None = None  # of a story, in the state-space posterior
    story: int | None = None  # where the method has several


@dataclass(frozen=True)
class Study:
    """The checks that take too long to wait for."""

    profiles: dict[str, Profile] = field(default_factory=dict)  # by `depletion`, `msy` or `r`
    candidates: tuple[Candidate, ...] = ()
    shifts: tuple[Shift, ...] = ()
    opinions: tuple[Opinion, ...] = ()
