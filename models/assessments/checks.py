"""The checks that any fit to an index shares. Each gives one sentence and one remedy."""

from collections.abc import Iterator
from functools import partial
from itertools import combinations
from math import comb

import numpy as np

from ..basics.arrays import Floats
from ..basics.figures import exact, number, percent
from ..basics.language import noted, translated, with_marks
from .evidence import Retrospective
from .observations import Observations
from .status import Finding

FEWEST_YEARS = 10
USUAL_RHO = (-0.22, 0.30)


def converged(has_settled: bool, remedy: str) -> Finding:
    if has_settled:
        return Finding("converged", "pass", "The search settled on a best fit.")
    return Finding(
        "converged", "failure", noted("The search did not settle on a best fit."), remedy
    )


def enough_years(count: int) -> Finding:
    if count >= FEWEST_YEARS:
        return Finding("years", "pass", f"The index covers {count} years.")
    return Finding(
        "years",
        "failure",
        noted(
            "The index covers only {count} years, too few to learn how the stock grows.",
            count=count,
        ),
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
    which = noted("the index") if len(names) == 1 else f"'{names[int(np.argmin(chances))]}'"
    shown = noted("p = {figure}", figure=partial(number, chance, 1))
    if chance < 0.001:
        shown = noted("p under {figure}", figure=partial(exact, 0.001))
    return Finding(
        "runs",
        "warning",
        noted(
            "The model sits above or below {index} for years on end (runs test, {chance}), "
            "so its ranges are too narrow.",
            index=partial(translated, which),
            chance=shown,
        ),
        "Look for a change in gear, grounds or reporting, or try another form of creep.",
    )


def _not_tried(check: str, what: str, looking_back: Retrospective) -> Finding:
    if not looking_back.peels:
        return Finding(
            check,
            "warning",
            noted("{what} was not tested.", what=partial(translated, what)),
            "Ask for a retrospective.",
        )
    return Finding(
        check,
        "warning",
        noted(
            "{what} could not be tested, since no refit with fewer years gave it a figure.",
            what=partial(translated, what),
        ),
        "Treat the latest estimate as unsettled, or try a simpler model.",
    )


def mohns_rho(looking_back: Retrospective) -> Finding:
    rho, peels = looking_back.rho, looking_back.peels
    if rho is None:
        return _not_tried("retrospective", noted("The fit's steadiness (Mohn's rho)"), looking_back)
    failed = sum(bool(peel.failure) for peel in peels)
    figure = noted("Mohn's rho {figure}", figure=partial(exact, round(rho, 2)))
    if failed:
        figure = noted(
            "{rho}, leaving out {count} of {total} refits that failed",
            rho=figure,
            count=failed,
            total=len(peels),
        )
    if USUAL_RHO[0] <= rho <= USUAL_RHO[1]:
        sentence = f"The best fit holds steady as recent years are left off ({figure})."
        return Finding("retrospective", "pass", sentence)
    sizes = {"share": partial(percent, abs(rho)), "rho": figure}
    if rho > 0:
        sentence = noted(
            "Fits with fewer years put the stock {share} higher than the best fit now does "
            "({rho}).",
            **sizes,
        )
    else:
        sentence = noted(
            "Fits with fewer years put the stock {share} lower than the best fit now does ({rho}).",
            **sizes,
        )
    remedy = f"Allow for today's estimate being revised {'down' if rho > 0 else 'up'} too."
    return Finding("retrospective", "warning", sentence, remedy)


def hindcast(looking_back: Retrospective) -> Finding:
    mase = looking_back.mase
    if mase is None:
        return _not_tried("hindcast", noted("Its skill at forecasting (MASE)"), looking_back)
    if mase < 1:
        sentence = "The model forecasts next year's index better than “the same as last year”"
        return Finding("hindcast", "pass", f"{sentence} (MASE {mase:.2f}).")
    sentence = noted(
        "The model forecasts next year's index no better than “the same as last year” "
        "(MASE {figure}).",
        figure=partial(with_marks, f"{mase:.2f}"),
    )
    remedy = "Use it to compare options over many years, not to forecast the next one."
    return Finding("hindcast", "warning", sentence, remedy)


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
        yield Finding(
            "agreement", "warning", noted("No two indices overlap enough to compare."), remedy
        )
    elif (worst := min(pairs))[0] >= -0.3:
        yield Finding("agreement", "pass", "No two indices move in opposite directions.")
    else:
        yield Finding(
            "agreement",
            "warning",
            noted(
                "'{one}' and '{other}' move in opposite directions (correlation {figure}), so "
                "they cannot both track the stock.",
                one=worst[1],
                other=worst[2],
                figure=partial(exact, round(worst[0], 1)),
            ),
            "Fit each alone, and try your decision under each.",
        )
