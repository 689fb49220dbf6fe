"""What one recruit gives over its life (Beverton and Holt 1957), and its reference points."""

from dataclasses import dataclass

import numpy as np

from ...basics.arrays import Floats, random_stream
from .cohort import Cohort

_STEPS = 200
_HEAVIEST = 60  # times M: the highest F that is searched
_SIZE_WITH_K = -0.4  # their correlation (Courtney et al. 2014, 18.4.3)


@dataclass(frozen=True)
class Traits:
    """M, k and a multiplier of weight. They broadcast with F and the age at first capture."""

    m: Floats
    k: Floats
    size: Floats

    @classmethod
    def of(cls, cohort: Cohort) -> "Traits":
        return cls(np.array(cohort.natural_mortality), np.array(cohort.k), np.array(1.0))

    @classmethod
    def drawn(cls, cohort: Cohort, draws: int) -> "Traits":
        """(draws, 1), lognormal. The first is the best estimate."""
        scores = random_stream(1, "traits").standard_normal((3, draws, 1))
        scores[:, 0] = 0
        size = _SIZE_WITH_K * scores[1] + np.sqrt(1 - _SIZE_WITH_K**2) * scores[2]
        return cls(
            cohort.natural_mortality * np.exp(cohort.mortality_cv * scores[0]),
            cohort.k * np.exp(cohort.growth_cv * scores[1]),
            np.exp(cohort.growth_cv * size),
        )


@dataclass(frozen=True)
class Lifetime:
    catch: Floats
    value: Floats  # the same as the catch, without prices
    biomass: Floats


def age_steps(cohort: Cohort) -> tuple[Floats, float]:
    """The age at which each step starts, and the steps' length."""
    if cohort.whole_years:
        return np.arange(cohort.recruit_age, cohort.max_age + 0.5), 1.0
    step = (cohort.max_age - cohort.recruit_age) / _STEPS
    return cohort.recruit_age + step * np.arange(_STEPS), step


def weights_at(cohort: Cohort, ages: Floats, traits: Traits) -> Floats:
    length = cohort.asymptotic_length * -np.expm1(-traits.k[..., None] * (ages - cohort.t0))
    return np.asarray(traits.size[..., None] * cohort.weight_a * length**cohort.weight_b)


def selection(cohort: Cohort, first_capture: Floats | float) -> Floats:
    """By step: 1 / (1 + exp(−slope (age − first capture))), or the share past a knife-edge."""
    ages, step = age_steps(cohort)
    past = ages + step / 2 - np.asarray(first_capture)[..., None]
    if cohort.selection_slope is None:
        return np.clip(past / step + 0.5, 0, 1)
    return np.asarray((1 + np.tanh(cohort.selection_slope * past / 2)) / 2)


def lifetime(
    cohort: Cohort,
    fishing: Floats | float,
    first_capture: Floats | float | None = None,
    traits: Traits | None = None,
) -> Lifetime:
    """Baranov's equation over each step Δ: Y/R = Σ w F s N (1 − exp(−Z Δ)) / Z, with Z = M + F s.

    The catch takes each step's middle weight. Biomass is Σ w N Δ at each step's start.
    """
    traits, (ages, step) = traits or Traits.of(cohort), age_steps(cohort)
    first = cohort.first_capture if first_capture is None else first_capture
    by_age = np.asarray(fishing)[..., None] * selection(cohort, first)
    deaths = (traits.m[..., None] + by_age) * step
    alive = np.exp(deaths - np.cumsum(deaths, axis=-1))
    caught = alive * -np.expm1(-deaths) * by_age * step / deaths
    weight = weights_at(cohort, ages + step / 2, traits)
    grades = sorted(cohort.prices.items()) or [(0, 1.0)]
    prices = np.array([0, *(price for _, price in grades)])
    price = prices[np.searchsorted([least for least, _ in grades], weight, side="right")]
    return Lifetime(
        catch=np.vecdot(caught, weight),
        value=np.vecdot(caught, weight * price),
        biomass=np.vecdot(alive, weights_at(cohort, ages, traits)) * step,
    )


def f_at_slope(cohort: Cohort, share: float, traits: Traits | None = None) -> Floats:
    """The F at which the slope of yield falls to this share of its slope at nil.

    F0.1 has 0.1, and Fmax has 0. It is infinite where the yield never levels off so far.
    """
    traits = traits or Traits.of(cohort)
    nudge = 1e-5 * traits.m

    def slope(fishing: Floats) -> Floats:
        after = lifetime(cohort, fishing + nudge, None, traits).catch
        return after - lifetime(cohort, fishing, None, traits).catch

    wanted, top = share * slope(0 * nudge), _HEAVIEST * traits.m
    low, high = np.zeros_like(wanted), np.broadcast_to(top, np.shape(wanted))
    for _ in range(22):
        middle = (low + high) / 2
        rising = slope(middle) > wanted
        low, high = np.where(rising, middle, low), np.where(rising, high, middle)
    return np.where(high < top, (low + high) / 2, np.inf)


def capture_ages(cohort: Cohort) -> Floats:
    """Ages at first capture worth trying: until about 1 recruit in 20 is left."""
    oldest = max(cohort.recruit_age + 3 / cohort.natural_mortality, 1.5 * cohort.first_capture)
    return np.linspace(cohort.recruit_age, min(oldest, cohort.max_age), 76)


def best_first_capture(
    cohort: Cohort, fishing: float, traits: Traits | None = None
) -> tuple[Floats, Floats]:
    """For yield, and for value. Of ages that do equally well, it is the oldest."""
    ages = capture_ages(cohort)[::-1]
    made = lifetime(cohort, fishing, ages, traits)
    return ages[made.catch.argmax(axis=-1)], ages[made.value.argmax(axis=-1)]


def k_that_gives(cohort: Cohort, f01: float) -> float | None:
    """The growth rate at which F0.1 comes out as stated, if any believable one does."""
    ks = cohort.natural_mortality * np.geomspace(0.1, 10, 161)
    found = f_at_slope(cohort, 0.1, Traits(np.array(cohort.natural_mortality), ks, np.array(1.0)))
    return float(np.interp(f01, found, ks)) if found[0] <= f01 <= found[-1] else None
