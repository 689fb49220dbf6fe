"""Can the fit be trusted? Each check gives one sentence and one remedy."""

from collections.abc import Iterator
from itertools import combinations
from math import comb

import numpy as np

from ...basics.arrays import Floats
from ...basics.figures import exact, number, percent
from ...populations.population import HIGHEST_HARVEST_RATE
from ...populations.production import msy_harvest_rate
from ..evidence import Retrospective
from ..status import Finding, msy_interval_finding
from .bootstrap import fit_residuals
from .problem import Estimates, Problem
from .search import Optimum, Search

FEWEST_YEARS = 10
USUAL_RHO = (-0.22, 0.30)
_HALF_CHI_SQUARE = {2: 3.0, 3: 3.91, 4: 4.74}  # at 95%, by degrees of freedom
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
    looking_back: Retrospective,
) -> tuple[Finding, ...]:
    """A failure makes the fit not reliable; a warning does not."""
    return (
        _converged(optimum),
        _bounds(optimum),
        enough_years(len(set(problem.data.year))),
        _contrast(problem, optimum),
        _rivals(search, optimum),
        *_ridges(search),
        _runs(problem, fit_residuals(problem, optimum)),
        mohns_rho(looking_back),
        hindcast(looking_back),
        *_agreement(problem, optimum),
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
        "If the catches go back to the fishery's beginning, start the stock unfished. If not, give "
        "a prior on its first year."
        if "B0/K" in optimum.bounds_reached
        else "Try a simpler model or a prior on growth, or add earlier years or another index.",
    )


def enough_years(count: int) -> Finding:
    if count >= FEWEST_YEARS:
        return Finding("years", "pass", f"The index covers {count} years.")
    return Finding(
        "years",
        "failure",
        f"The index covers only {count} years, too few to learn how the stock grows.",
        f"Give at least {FEWEST_YEARS} years of index.",
    )


def largest_fall(logs: Floats) -> float:
    return float(-np.expm1((logs - np.maximum.accumulate(logs)).min()))


def _contrast(problem: Problem, optimum: Optimum) -> Finding:
    """The index must fall by over 5%, and by more than its scatter alone would give.

    So the fitted stock must fall by that much too, and beat a stock that never changes in a
    likelihood-ratio test.
    """
    data, path = problem.data, problem.path(optimum.point[None])
    fall = max(largest_fall(data.log_value[places]) for places in data.each)
    fitted_fall = largest_fall(np.log(path[data.year.min() : data.year.max() + 1, 0]))
    logs = data.log_value[:, None]
    if_steady = (logs - problem.catchability.log_q(logs))[:, 0] * data.weight
    gain = optimum.log_likelihood - problem.score(np.nan_to_num(if_steady @ if_steady, nan=1e9))
    if fall <= 0.05:
        why = "The index never falls"
    elif fitted_fall <= 0.05:
        why = "Apart from its scatter, the index never falls"
    elif gain < _HALF_CHI_SQUARE[int(problem.free.sum())]:
        why = "A stock that never changed fits the index about as well"
    else:
        return Finding("contrast", "pass", f"The index has fallen by as much as {percent(fall)}.")
    return Finding(
        "contrast",
        "failure",
        f"{why}, so the data do not show how much fishing the stock can bear.",
        "Add years in which it fell, or check whether rising fishing power hides a decline.",
    )


def _rivals(search: Search, optimum: Optimum) -> Finding:
    rivals = [other for other in search.optima if other is not optimum]
    if not rivals:
        return Finding("rival", "pass", "No other story fits the data nearly as well.")
    rival = rivals[0]
    gap = optimum.score - rival.score
    return Finding(
        "rival",
        "warning",
        f"Another story fits the data {'almost as well' if gap > 0 else 'a little better'} "
        f"({abs(gap):.1f} log-likelihood units apart): the stock at "
        f"{percent(rival.figures['depletion'])} of unfished, against "
        f"{percent(optimum.figures['depletion'])}.",
        "Try each decision under each story (the lever 'optimum').",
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


def _runs(problem: Problem, residuals: Floats) -> Finding:
    """The worst index's chance, multiplied by the number of indices (Bonferroni)."""
    names = problem.data.names
    chances = [runs_test(residuals[places]) for places in problem.data.each]
    chance = min(min(chances) * len(names), 1)
    if chance >= 0.05:
        return Finding("runs", "pass", f"The misfits look random (runs test, p = {chance:.2f}).")
    which = "the index" if len(names) == 1 else f"'{names[int(np.argmin(chances))]}'"
    shown = f"= {number(chance, 1)}" if chance >= 0.001 else "under 0.001"
    return Finding(
        "runs",
        "warning",
        f"The model sits above or below {which} for years on end (runs test, p {shown}), so its "
        "ranges are too narrow.",
        "Look for a change in gear, grounds or reporting, or try another form of creep.",
    )


def _not_tried(check: str, what: str, looking_back: Retrospective) -> Finding:
    if not looking_back.peels:
        return Finding(check, "warning", f"{what} was not tested.", "Ask for a retrospective.")
    return Finding(
        check,
        "warning",
        f"{what} could not be tested, since no refit with fewer years gave it a figure.",
        "Treat the latest estimate as unsettled, or try a simpler model.",
    )


def mohns_rho(looking_back: Retrospective) -> Finding:
    rho, peels = looking_back.rho, looking_back.peels
    if rho is None:
        return _not_tried("retrospective", "The fit's steadiness (Mohn's rho)", looking_back)
    failed = sum(bool(peel.failure) for peel in peels)
    figure = f"Mohn's rho {exact(round(rho, 2))}"
    if failed:
        figure += f", leaving out {failed} of {len(peels)} refits that failed"
    if USUAL_RHO[0] <= rho <= USUAL_RHO[1]:
        sentence = f"The best fit holds steady as recent years are left off ({figure})."
        return Finding("retrospective", "pass", sentence)
    return Finding(
        "retrospective",
        "warning",
        f"Fits with fewer years put the stock {percent(abs(rho))} "
        f"{'higher' if rho > 0 else 'lower'} than the best fit now does ({figure}).",
        f"Allow for today's estimate being revised {'down' if rho > 0 else 'up'} too.",
    )


def hindcast(looking_back: Retrospective) -> Finding:
    mase = looking_back.mase
    if mase is None:
        return _not_tried("hindcast", "Its skill at forecasting (MASE)", looking_back)
    sentence = (
        "The model forecasts next year's index {} than “the same as last year” (MASE {:.2f})."
    )
    if mase < 1:
        return Finding("hindcast", "pass", sentence.format("better", mase))
    remedy = "Use it to compare options over many years, not to forecast the next one."
    return Finding("hindcast", "warning", sentence.format("no better", mase), remedy)


def _agreement(problem: Problem, optimum: Optimum) -> Iterator[Finding]:
    """Two indices disagree if, net of q, they correlate under −0.3 over five or more years."""
    data = problem.data
    if len(data.names) == 1:
        return
    log_ratio = problem.log_ratio(problem.path(optimum.point[None]), problem.targets)
    levels = np.full((len(data.names), len(problem.catches) + 1), np.nan)
    levels[data.index, data.year] = data.log_value - problem.catchability.log_q(log_ratio)[:, 0]
    pairs = []
    for one, other in combinations(range(len(levels)), 2):
        both = levels[[one, other]][:, np.isfinite(levels[one] + levels[other])]
        if both.shape[1] >= 5 and both.std(axis=1).all():
            pairs.append((float(np.corrcoef(both)[0, 1]), data.names[one], data.names[other]))
    if not pairs:
        remedy = "If you can, add an index that spans them."
        yield Finding("agreement", "warning", "No two indices overlap enough to compare.", remedy)
    elif (worst := min(pairs))[0] >= -0.3:
        yield Finding("agreement", "pass", "No two indices move in opposite directions.")
    else:
        yield Finding(
            "agreement",
            "warning",
            f"'{worst[1]}' and '{worst[2]}' move in opposite directions (correlation "
            f"{exact(round(worst[0], 1))}), so they cannot both track the stock.",
            "Fit each alone, and try your decision under each.",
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
    yield msy_interval_finding(msy_interval, msy)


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
            f"MSY would take over {percent(HIGHEST_HARVEST_RATE)} of the stock each year, and "
            "so rests on that year's own growth.",
            "Treat MSY as out of reach: a yearly model suits so fast a stock poorly.",
        )
