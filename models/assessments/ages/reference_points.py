"""An assessment's own reference points, with Trynet's in the place of any that it lacks."""

from dataclasses import dataclass

import numpy as np

from ...basics.figures import number
from ...basics.language import (
    noted,
)
from ...errors import InputError
from ...management.benchmarks import Benchmarks
from ...populations.ages.dynamics import FMeasure
from ...populations.ages.per_recruit import unfished_per_recruit
from ...populations.ages.stock import Stock
from ...populations.ages.year import Taken
from .assessed import Assessed
from .settings import Benchmark, Settings

USUAL_SPR = 0.4  # the proxy for Fmsy, where an assessment has none
_USUAL_LIMIT = 0.2  # of unfished
_TRIGGER_OVER_LIMIT = 1.4  # ICES's usual Bpa over Blim
_EFFORTS = np.linspace(0, 1, 201) ** 3  # shares of the most that can be fished


@dataclass(frozen=True)
class Points:
    benchmarks: Benchmarks
    target: float  # shares of unfished
    limit: float
    msy: float  # the catch that lasts at the F of what it calls MSY
    msy_f: float
    msy_effort: float  # over today's


def unfished_of(assessed: Assessed) -> float:
    """Its own or, where it states none, what its mean recruits would come to with no fishing."""
    if assessed.state.unfished:
        return assessed.state.unfished
    return max(assessed.state.recruitment.recruits) * unfished_per_recruit(assessed.dynamics)


def f_in_words(measure: FMeasure) -> str:
    basis, youngest, oldest = measure
    ages = noted("age {age}", age=youngest)
    if youngest < oldest:
        ages = noted("ages {first}–{last}", first=youngest, last=oldest)
    by_weight = noted("the year's catch over the stock's weight")
    by_number = noted("the share of all fish that fishing kills in a year")
    if youngest:
        by_weight = noted("the year's catch over the stock's weight from age {age}", age=youngest)
        by_number = noted(
            "the share of all fish from age {age} that fishing kills in a year", age=youngest
        )
    return {
        # Translators: these say what the fishing mortality is, after "F is".
        "mean": noted("the mean over {ages}", ages=ages),
        "weighted": noted("the mean over {ages}, weighted by their numbers", ages=ages),
        "biomass": by_weight,
        "numbers": by_number,
        "apical": noted("the sum of each fleet's F on the fish that it fully selects"),
    }[basis]


def points_of(assessed: Assessed, settings: Settings) -> Points:
    """An Fmsy that is given stands for both the assessment's MSY and any proxy of its own."""
    state, unfished = assessed.state, unfished_of(assessed)
    stock = assessed.stock(unfished)

    def settled(effort: float) -> Taken:
        return stock.settled(stock.dynamics.together(np.full(1, effort)), 1.0).taken

    if state.msy and not settings.fmsy:
        msy, managed_at = state.msy, state.managed_at or state.msy
        effort = effort_at_f(stock, msy.f, is_typed=False)
    else:
        effort = (
            effort_at_f(stock, settings.fmsy) if settings.fmsy else stock.effort_at_spr(USUAL_SPR)
        )
        there = settled(effort)
        msy = managed_at = Benchmark.model_construct(
            f=settings.fmsy or there.f.item(),
            stock=there.spawners.item(),
            catch=there.catch.sum(),
            proxy="" if settings.fmsy else f"SPR {USUAL_SPR:.0%}",
        )
    target, limit = _target_and_limit(assessed, settings, unfished, managed_at.stock)
    benchmarks = Benchmarks(
        measure=settings.measure,
        unfished=unfished,
        in_amounts=state.unfished is None,
        f_meaning=f_in_words(stock.dynamics.f_measure),
        fmsy=managed_at.f,
        msy_level=max(managed_at.stock / unfished, 1e-3),
        proxy=managed_at.proxy,
        msy_proxy=msy.proxy,
        is_stated=bool(settings.fmsy or state.msy),
        has_ofl=stock.dynamics.ofl_effort is not None,
        blim=settings.blim and settings.blim / unfished,
        btrigger=settings.btrigger and settings.btrigger / unfished,
        has_target=bool(settings.target or settings.btrigger or state.target or state.msy),
        has_discards=bool(
            (stock.dynamics.landed_weight < 0.999 * stock.dynamics.dead_weight).any()
        ),
        own_error=assessed.own_error,
    )
    return Points(benchmarks, target, limit, float(settled(effort).catch.sum()), msy.f, effort)


def effort_at_f(stock: Stock, f: float, is_typed: bool = True) -> float:
    """Over today's: that at which the stock settles with this F.

    An assessment's own F that the fleets cannot give is taken as the nearest that they can.
    """
    efforts = _EFFORTS * stock.most_effort
    settled_f = stock.settled(stock.dynamics.together(efforts), 1.0).taken.f
    if is_typed and not settled_f[0] < f <= settled_f.max():
        raise InputError(
            f"fmsy: the fleets can give an F from {number(settled_f[0], 2)} to "
            f"{number(settled_f.max(), 2)}, and not {number(f)}. Give it in the assessment's own F."
        )
    rising = slice(settled_f.argmax() + 1)
    return float(np.interp(f, settled_f[rising], efforts[rising]))


def _target_and_limit(
    assessed: Assessed, settings: Settings, unfished: float, bmsy: float
) -> tuple[float, float]:
    """With no Blim, the limit is the lowest stock on record, as ICES would take it.

    Where the unfished size is stated, it is instead 20% of that, or half the target if less.
    """
    for name in ("blim", "btrigger", "target"):
        stated = getattr(settings, name)
        if stated and not 1e-3 * unfished < stated < unfished:
            raise InputError(
                f"{name}: it is {number(stated)}, and the unfished stock is {number(unfished)}. "
                f"Give it as an amount of {settings.measure}, in the assessment's own unit."
            )
    target, limit = settings.target or settings.btrigger or assessed.state.target, settings.blim
    if assessed.state.unfished:
        target = target or bmsy
        limit = limit or min(_USUAL_LIMIT * unfished, target / 2)
    limit = limit or min(assessed.lowest_spawners, (target or unfished) / _TRIGGER_OVER_LIMIT)
    if not target or target <= limit:
        target = min(_TRIGGER_OVER_LIMIT * limit, unfished)
    return min(max(target / unfished, 0.01), 1), min(limit / unfished, 0.99)
