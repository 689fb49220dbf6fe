"""From an assessment's years at age to the stock that is carried forward, as ICES does it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ...basics.arrays import Floats, Indices, over
from ...basics.figures import percent
from ...errors import InputError
from ...populations.ages.dynamics import Dynamics, FMeasure
from ...populations.ages.recruits import Recruitment
from ...populations.ages.year import Taken, a_year_older, fish_year
from .assessed import YEARS_OF_HINDCAST, Assessed, Record, hindcast, recruitment_of
from .settings import Recruits, State
from .tables import check_dynamics

_FEWEST_YEARS = 3
_MOST_AUTOCORRELATION = 0.9
_BY_HAND = 0.01  # numbers that all differ from their cohorts' by one factor, to within this


@dataclass(frozen=True, eq=False)
class YearsAtAge:
    """Arrays are (years, groups, ages), or with fleets before the groups. None has a gap.

    Numbers times weights are in the unit of the catch.
    """

    years: Indices
    first_age: int
    fleets: tuple[str, ...]
    numbers: Floats
    m: Floats
    maturity: Floats
    stock_weight: Floats
    m_before: Floats
    f_before: Floats
    f: Floats
    catch_weight: Floats
    landed: Floats
    survivors: Floats | None = None  # (groups, ages) of the year after, with NaN for no recruits
    catch: Floats | None = None  # by year, if it is stated apart
    stock_error: float = 0.0
    about_cells: Mapping[str, Floats] = field(default_factory=dict)

    @property
    def ages(self) -> range:
        return range(self.first_age, self.first_age + self.numbers.shape[-1])

    @property
    def recruits(self) -> Floats:
        return np.asarray(self.numbers[:, :, 0].sum(axis=1))

    def dynamics(self, biology: slice, f: Floats, f_ages: tuple[int, int]) -> Dynamics:
        """With the means of those years. A fleet's weights are of the years in which it has any."""

        def mean(by_year: Floats) -> Floats:
            return np.asarray(by_year[biology].mean(axis=0))

        weighed = mean(np.sign(self.catch_weight))
        catch_weight = over(mean(self.catch_weight), weighed, mean(self.stock_weight))
        return Dynamics(
            first_age=self.first_age,
            m=mean(self.m)[None],
            f=f[None],
            catch_weight=catch_weight[None],
            landed=np.minimum(over(mean(self.landed * (self.catch_weight > 0)), weighed, 1), 1)[
                None
            ],
            full_f=f.max(axis=(1, 2)),
            is_held=np.zeros(len(f), bool),
            weight=mean(self.stock_weight),
            fecundity=mean(self.stock_weight) * mean(self.maturity),
            spawning_season=0,
            m_before=mean(self.m_before),
            f_before=mean(self.f_before),
            entry=over(mean(self.numbers[:, :, 0]), mean(self.recruits))[None],
            recruitment=Recruitment.constant(1),
            f_measure=FMeasure("mean", *f_ages),
        )

    def as_it_was(self, row: int, f_ages: tuple[int, int]) -> tuple[Taken, Floats]:
        """That year by its own figures, and its survivors."""
        dynamics = self.dynamics(slice(row, row + 1), self.f[row], f_ages)
        return fish_year(
            dynamics, self.numbers[row, ..., None], None, np.ones((len(self.fleets), 1))
        )

    @cached_property
    def usual_f_ages(self) -> tuple[int, int]:
        """The span of those that are fished at least half as hard as any, less the plus group."""
        f = self.f[-_FEWEST_YEARS:].sum(axis=(0, 1, 2))[:-1]
        heavy = np.flatnonzero(f >= f.max() / 2) + self.first_age
        return int(heavy[0]), int(heavy[-1])

    @cached_property
    def summary(self) -> dict[str, Floats]:
        """The catch, the spawning stock and the total stock, by year."""
        taken = [self.as_it_was(row, self.usual_f_ages)[0] for row in range(len(self.years))]
        caught = np.array([each.catch.sum() for each in taken])
        stated = caught if self.catch is None else self.catch
        return {
            "catch": np.where(np.isfinite(stated), stated, caught),
            "biomass": np.array([each.spawners.item() for each in taken]),
            "total": (self.numbers * self.stock_weight).sum(axis=(1, 2)),
        }


def carried_forward(
    at_age: YearsAtAge, f_ages: tuple[int, int], average_years: int, selectivity_years: int
) -> Assessed:
    """Weights, M and maturity are means of the last years, and so is the F at age.

    That F is scaled to the mean F of the last year that was fished. Recruitment is the geometric
    mean of all years.
    """
    count, summary = len(at_age.years), at_age.summary
    if count < max(_FEWEST_YEARS, average_years, selectivity_years):
        raise InputError(
            f"it has {count} years. Give at least {_FEWEST_YEARS}, and no fewer than are averaged."
        )
    fished = np.flatnonzero(at_age.f.any(axis=(1, 2, 3)))
    if not len(fished):
        raise InputError("every F is 0. Give the assessment's fishing mortality at age.")
    pattern = at_age.f[fished[-selectivity_years:]].mean(axis=0)
    is_fishing, fleets = pattern.any(axis=(1, 2)), np.array(at_age.fleets)
    carried = at_age.dynamics(slice(-average_years, None), pattern, f_ages)
    check_dynamics(carried.regrouped(np.eye(len(fleets))[is_fishing]), fleets[is_fishing])
    past = [at_age.as_it_was(row, f_ages) for row in range(count)]
    f = np.array([taken.f.item() for taken, _ in past])
    numbers, known = a_year_older(past[-1][1])[..., 0], np.nan
    if at_age.survivors is not None:
        numbers[:, 1:], known = at_age.survivors[:, 1:], at_age.survivors[:, 0].sum()
    recruits, size_error = _recruits(at_age.recruits, known)
    carried = replace(carried, recruitment=recruitment_of(recruits, summary["biomass"].min()))
    carried = carried.regrouped(np.eye(len(fleets))[is_fishing])
    left_out = [f"{name} has not fished in the last years." for name in fleets[~is_fishing]]
    projected, adjustment = np.full(count, np.nan), _adjustment(at_age, past[-2][1])
    if adjustment:
        left_out.append(
            f"The numbers of {at_age.years[-1]} are {percent(adjustment)} of those that the year "
            "before leaves, at every age. That is taken as your own adjustment, which is kept, "
            "and so the check on the last years ends before it."
        )
    rows = range(count)[: -1 if adjustment else None][-YEARS_OF_HINDCAST:]
    projected[rows] = hindcast(
        [at_age.dynamics(slice(row, row + 1), pattern, f_ages) for row in rows],
        at_age.numbers[rows[0]],
        at_age.recruits[rows],
        summary["catch"][rows],
    )
    record = Record(
        at_age.years, summary["catch"], summary["biomass"], at_age.recruits, f, projected
    )
    errors = {"stock_error": at_age.stock_error, "size_error": size_error}
    state = State(recruitment=recruits, left_out=tuple(left_out), **errors)
    year, names = int(at_age.years[-1]), tuple(fleets[is_fishing].tolist())
    assessed = Assessed(year, state, carried, names, numbers, record, at_age.about_cells)
    stock = assessed.stock()
    today = stock.effort_for(f[f > 0][-1], lambda effort: stock.trial(effort).f).item()
    return replace(assessed, dynamics=carried.regrouped(today * np.eye(len(names))))


def _recruits(by_year: Floats, first_year: float) -> tuple[Recruits, float]:
    """Also the standard error of their mean logarithm, σ √((1 + ρ) / (n (1 − ρ)))."""
    logs = np.log(by_year[by_year > 0])
    if len(logs) < _FEWEST_YEARS:
        raise InputError("its first age has no fish. Start at the age at which they recruit.")
    mean, sigma, off = float(np.exp(logs.mean())), float(logs.std(ddof=1)), logs - logs.mean()
    rho = float(np.clip(over(off[1:] @ off[:-1], off @ off), 0, _MOST_AUTOCORRELATION))
    known = (first_year / mean,) if first_year > 0 else ()
    recruits = Recruits(
        recruits=(mean,),
        first_years=known,
        sigma=min(sigma, 2),
        autocorrelation=rho,
        is_median=True,
    )
    return recruits, sigma * float(np.sqrt((1 + rho) / (len(logs) * (1 - rho))))


def _adjustment(at_age: YearsAtAge, survivors: Floats) -> float | None:
    """The one factor by which the last year's numbers were moved, as for a retrospective bias."""
    ratios = over(at_age.numbers[-1], a_year_older(survivors)[..., 0], np.nan)[:, 1:]
    ratios = ratios[np.isfinite(ratios)]
    is_one_factor = len(ratios) > 2 and np.ptp(ratios) < _BY_HAND * ratios.mean()
    return float(ratios.mean()) if is_one_factor and abs(ratios.mean() - 1) > _BY_HAND else None
