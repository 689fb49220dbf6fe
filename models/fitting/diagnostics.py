"""Can the fit be trusted? Each check gives one sentence and one remedy."""

from collections.abc import Iterator
from math import comb

import numpy as np

from ..arrays import Floats
from ..dynamics.production import msy_harvest_rate
from ..figures import number, percent
from ..management.projection import HIGHEST_HARVEST_RATE
from ..status import Finding
from .bootstrap import fit_residuals
from .problem import Estimates, Problem
from .search import Optimum, Search

FEWEST_YEARS = 10
WIDEST_MSY_RATIO = 10
_BOUND_NAMES = {
    "r": "growth rate r",
    "K": "unfished size K",
    "B0/K": "starting level B0/K",
    "p": "shape p",
}


def diagnose(
    problem: Problem,
    search: Search,
    optimum: Optimum,
    draws: Estimates | None,
    msy_interval: tuple[float, float] | None,
) -> tuple[Finding, ...]:
    """A failure makes the fit not reliable; a warning does not."""
    return (
        _converged(optimum),
        _bounds(optimum),
        _enough_years(problem),
        _contrast(problem),
        _rivals(search, optimum),
        *_ridges(search),
        _runs(fit_residuals(problem, optimum)),
        *_interval_width(msy_interval, optimum.figures["msy"]),
        *_refits(draws),
        *_reachable(optimum),
    )


def _converged(optimum: Optimum) -> Finding:
    if optimum.converged:
        return Finding("converged", "pass", "The search settled on a best fit.")
    return Finding(
        "converged",
        "failure",
        "The search did not settle on a best fit.",
        "Try a simpler model: a fixed shape, or a stock that starts unfished.",
    )


def _named(bounds: tuple[str, ...]) -> str:
    return " and the ".join(_BOUND_NAMES[name] for name in bounds)


def _bounds(optimum: Optimum) -> Finding:
    if not optimum.bounds_reached:
        return Finding("bounds", "pass", "No estimate sits on a bound.")
    return Finding(
        "bounds",
        "failure",
        f"The fit ran to the bound on the {_named(optimum.bounds_reached)}, so the bound set the "
        "answer and the data did not.",
        "Try a simpler model, or add earlier years or another index.",
    )


def _enough_years(problem: Problem) -> Finding:
    count = len(problem.observed)
    if count >= FEWEST_YEARS:
        return Finding("years", "pass", f"The index covers {count} years.")
    return Finding(
        "years",
        "failure",
        f"The index covers only {count} years, too few to learn how the stock grows.",
        f"Give at least {FEWEST_YEARS} years of index.",
    )


def _contrast(problem: Problem) -> Finding:
    """The largest fall from any year to a later one must pass 5%: less is only rounding."""
    log_index = problem.log_index[:, 0]
    fall = -np.expm1((log_index - np.maximum.accumulate(log_index)).min())
    if fall > 0.05:
        return Finding("contrast", "pass", f"The index has fallen by as much as {percent(fall)}.")
    return Finding(
        "contrast",
        "failure",
        "The index never falls, so the data do not show how much fishing the stock can bear.",
        "Add years in which it fell, or check whether rising fishing power hides a decline.",
    )


def _rivals(search: Search, optimum: Optimum) -> Finding:
    rivals = [other for other in search.optima if other is not optimum]
    if not rivals:
        return Finding("rival", "pass", "No other story fits the data nearly as well.")
    rival = rivals[0]
    gap = optimum.log_likelihood - rival.log_likelihood
    return Finding(
        "rival",
        "warning",
        f"Another story fits the data {'almost as well' if gap > 0 else 'a little better'} "
        f"({abs(gap):.1f} log-likelihood units apart): the stock at "
        f"{percent(rival.figures['depletion'])} of unfished, against "
        f"{percent(optimum.figures['depletion'])}.",
        "Try each decision under each story (optimum=1, optimum=2).",
    )


def _ridges(search: Search) -> Iterator[Finding]:
    for ridge in search.ridges[:1]:
        yield Finding(
            "ridge",
            "warning",
            f"Fits almost as good run on to the bound on the {_named(ridge.bounds_reached)}, "
            "so the data hold it only loosely.",
            "Read the ranges, not the best estimate, or try a simpler model.",
        )


def runs_test(residuals: Floats) -> float:
    """The exact chance of so few runs of one sign, were the signs in random order.

    Of the C(a + b, a) orders of a highs and b lows, those with R runs number
    C(a−1, ⌈R/2⌉−1) C(b−1, ⌊R/2⌋−1) + C(a−1, ⌊R/2⌋−1) C(b−1, ⌈R/2⌉−1) (Wald and Wolfowitz).
    """
    high = residuals > 0
    highs, lows = int(high.sum()), int((~high).sum())
    if not highs or not lows:
        return 1.0
    orders = 0
    for runs in range(2, 2 + int((high[1:] != high[:-1]).sum())):
        more, fewer = (runs + 1) // 2 - 1, runs // 2 - 1
        orders += comb(highs - 1, more) * comb(lows - 1, fewer)
        orders += comb(highs - 1, fewer) * comb(lows - 1, more)
    return orders / comb(highs + lows, highs)


def _runs(residuals: Floats) -> Finding:
    chance = runs_test(residuals)
    if chance >= 0.05:
        return Finding("runs", "pass", f"The misfits look random (runs test, p = {chance:.2f}).")
    return Finding(
        "runs",
        "warning",
        f"The model sits above or below the index for years on end (runs test, p = "
        f"{number(chance, 1)}), so its ranges are too narrow.",
        "Look for a change in gear, grounds or reporting, or try another form of creep.",
    )


def _interval_width(msy_interval: tuple[float, float] | None, msy: float) -> Iterator[Finding]:
    if msy_interval is None:
        yield Finding(
            "intervals",
            "warning",
            "No bootstrap was run, so the uncertainty of the fit is unknown and left out.",
            "Ask for 1,000 draws before you rely on it.",
        )
        return
    low, high = msy_interval
    span = f"from {percent(low / msy)} to {percent(high / msy)} of its best estimate"
    if high <= WIDEST_MSY_RATIO * low:
        yield Finding(
            "intervals", "pass", f"The largest lasting catch (MSY) lies {span} (95% interval)."
        )
    else:
        yield Finding(
            "intervals",
            "failure",
            f"The largest lasting catch (MSY) could be anything {span}.",
            "Add years in which the stock recovered, or try a stock that starts unfished.",
        )


def _refits(draws: Estimates | None) -> Iterator[Finding]:
    if draws is not None and (unsettled := float(np.mean(~draws.converged))) > 0.1:
        yield Finding(
            "refits",
            "warning",
            f"{percent(unsettled)} of the bootstrap refits did not settle, so the ranges may be "
            "too narrow.",
            "Try a simpler model: a fixed shape, or a stock that starts unfished.",
        )


def _reachable(optimum: Optimum) -> Iterator[Finding]:
    if msy_harvest_rate(optimum.figures["r"], optimum.figures["p"]) > HIGHEST_HARVEST_RATE:
        yield Finding(
            "harvest-rate",
            "warning",
            f"MSY would take over {percent(HIGHEST_HARVEST_RATE)} of the stock each year, which "
            "projections do not allow.",
            "Treat MSY as out of reach: a yearly model suits so fast a stock poorly.",
        )
