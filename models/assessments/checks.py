"""The checks that any fit to an index shares. Each gives one sentence and one remedy."""

from collections.abc import Iterator
from itertools import combinations
from math import comb

import numpy as np

from ..basics.arrays import Floats
from ..basics.figures import exact, number, percent
from .evidence import Retrospective
from .observations import Observations
from .status import Finding

FEWEST_YEARS = 10
USUAL_RHO = (-0.22, 0.30)


def converged(has_settled: bool, remedy: str) -> Finding:
    if has_settled:
        return Finding("converged", "pass", "The search settled on a best fit.")
    return Finding("converged", "failure", "The search did not settle on a best fit.", remedy)


def enough_years(count: int) -> Finding:
    if count >= FEWEST_YEARS:
        return Finding("years", "pass", f"The index covers {count} years.")
    return Finding(
        "years",
        "failure",
        f"The index covers only {count} years, too few to learn how the stock grows.",
        f"Give at least {FEWEST_YEARS} years of index.",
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


def random_misfits(data: Observations, residuals: Floats) -> Finding:
    """The worst index's chance, multiplied by the number of indices (Bonferroni)."""
    names = data.names
    chances = [runs_test(residuals[places]) for places in data.each]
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


def agreement(data: Observations, net_of_q: Floats) -> Iterator[Finding]:
    """Two indices disagree if, net of q, they correlate under −0.3 over five or more years."""
    if len(data.names) == 1:
        return
    levels = np.full((len(data.names), data.year.max() + 1), np.nan)
    levels[data.index, data.year] = net_of_q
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
