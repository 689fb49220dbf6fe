"""Whether a catch's lengths can bear the method's assumptions."""

from functools import partial

import numpy as np

from ...basics.arrays import Floats
from ...basics.figures import number, percent
from ...basics.language import noted, translated
from ...findings import Finding
from ...history import years_listed
from ...length_samples import LengthSamples
from .fitting import HIGHEST, LOWEST, Fits
from .steady_state import GROUP_SIZES

USUAL_LEVELS = {"Usual target": 0.4, "Usual limit": 0.2}  # of SPR
FEWEST_FISH, FEW_FISH = 50, 200
SOME_TOO_LONG, MANY_TOO_LONG = 0.005, 0.1  # shares of the fish
HEAVIEST_LIKELY = 3  # F/M
# Shares of the catch, beyond what chance gives. Ordinary changes in recruitment seldom pass them.
LARGEST_HUMP, LARGEST_SHIFT = 0.06, 0.18


def enough_fish(fish: float, years: tuple[int, ...]) -> Finding:
    digits, when = 9 if fish >= 1 else 2, years_listed(years)
    if fish >= FEW_FISH:
        return Finding(
            "fish", "pass", f"{number(fish, digits)} fish were measured in {when}, which is enough."
        )
    remedy = (
        f"Measure {FEW_FISH} or more a year, from many trips. If these are percentages, give the "
        "numbers of fish."
    )
    if fish < FEWEST_FISH:
        return Finding(
            "fish",
            "failure",
            noted(
                "Only {count} fish were measured in {years}: too few to go by.",
                count=partial(number, fish, digits),
                years=when,
            ),
            remedy,
        )
    return Finding(
        "fish",
        "warning",
        noted(
            "Only {count} fish were measured in {years}, so chance may sway the answer.",
            count=partial(number, fish, digits),
            years=when,
        ),
        remedy,
    )


def lengths_suit_linf(samples: LengthSamples, linf: float) -> Finding:
    shares = samples.counts / samples.counts.sum(axis=1, keepdims=True)
    medians = samples.middles[np.argmax(shares.cumsum(axis=1) >= 0.5, axis=1)]
    for is_out, size, slip in (
        (medians > 1.5 * linf, noted("far longer than L∞"), "in mm, and L∞ in cm"),
        (medians < 0.13 * linf, noted("tiny beside L∞"), "in cm, and L∞ in mm"),
    ):
        if is_out.any():
            return Finding(
                "unit",
                "failure",
                noted(
                    "The fish of {years} are {size}, which is {linf}: their middle length is "
                    "{length}.",
                    years=years_listed(samples.years[is_out].tolist()),
                    size=partial(translated, size),
                    linf=partial(number, linf),
                    length=partial(number, np.median(medians[is_out])),
                ),
                f"The lengths may be {slip}. Give them all in one unit.",
            )
    longest = GROUP_SIZES[-1] * linf
    too_long = samples.counts[:, samples.edges[:-1] >= longest].sum()
    share = too_long / samples.counts.sum()
    if share <= SOME_TOO_LONG or too_long < 3:
        return Finding("linf", "pass", "Few or no fish are far longer than the biology allows.")
    return Finding(
        "linf",
        "failure" if share > MANY_TOO_LONG else "warning",
        noted(
            "Of the fish, {share} are over {length}, which is far longer than L∞, {linf}. "
            "If L∞ is too low, the stock looks healthier than it is.",
            share=partial(percent, share),
            length=partial(number, longest),
            linf=partial(number, linf),
        ),
        "Check L∞, and that it is the same kind of length (total or fork) and the same species.",
    )


def large_fish_are_caught(f_over_m: Floats) -> Finding:
    """Domed selectivity gives the same lengths as heavy fishing, so only this sign of it shows."""
    if (usual := float(np.median(f_over_m))) <= HEAVIEST_LIKELY:
        sentence = "Large fish are in the catch, though lengths cannot show that none escape."
        return Finding("dome", "pass", sentence)
    return Finding(
        "dome",
        "warning",
        noted(
            "Large fish are so scarce that fishing would have to kill {figure} times as "
            "fast as nature. If the gear misses large fish (a domed selectivity, as with "
            "gillnets and traps), the stock is healthier than it looks.",
            figure=partial(number, usual, 2),
        ),
        "Measure fish from a gear that takes the largest too, and check that L∞ is not too high.",
    )


def is_steady(today: Floats, fitted_shares: Floats, earlier: Floats) -> Finding:
    """`today` counts the fish by class, and `earlier` by class and year."""
    shares, chance = today / today.sum(), 1 / np.sqrt(today.sum())
    excess = np.cumsum(np.append(0, shares - fitted_shares))
    sign = ""
    if (excess - np.minimum.accumulate(excess)).max() - chance > LARGEST_HUMP:
        sign = noted("The newest lengths have a hump that a steady stock would not.")
    earlier = earlier[:, earlier.sum(axis=0) >= FEWEST_FISH]
    if earlier.size:
        usual = np.median(np.cumsum(earlier / earlier.sum(axis=0), axis=0), axis=1)
        if np.abs(np.cumsum(shares) - usual).max() - chance > LARGEST_SHIFT:
            sign = noted("The newest lengths are unlike those of earlier years.")
    if not sign:
        one_year = "" if earlier.size else ", though it takes several years to be sure"
        return Finding("year-class", "pass", f"No strong year class shows{one_year}.")
    return Finding(
        "year-class",
        "warning",
        noted(
            "{sign} A strong year class does that, as does a change of gear or of size "
            "limit. Many young fish look like heavy fishing.",
            sign=partial(translated, sign),
        ),
        "Go by several years' SPR, and measure again next year. Keep each gear's lengths apart.",
    )


def is_decisive(low: float, high: float) -> Finding:
    """From the 80% range of SPR."""
    target, limit = USUAL_LEVELS.values()
    span = f"SPR could be from {percent(low)} to {percent(high)}"
    if low >= limit or high <= target:
        side = "over the usual limit" if low >= limit else "under the usual target"
        return Finding("spr-range", "pass", f"{span}, all of which is {side}.")
    return Finding(
        "spr-range",
        "warning",
        noted(
            "SPR could be from {low} to {high}, so the stock may be overfished or healthy.",
            low=partial(percent, low),
            high=partial(percent, high),
        ),
        "Prefer an option that does well either way. Local estimates of L∞ and M/K narrow this "
        "more than measuring more fish does.",
    )


def within_bounds(today: Fits) -> Finding:
    """A selectivity may be as sharp as it likes, as a minimum size makes it."""
    parameters = today.parameters[:, 0]
    is_low, is_high = parameters <= LOWEST + 1e-3, parameters >= HIGHEST - 1e-3
    remedy = "Check L∞ and M/K, and that the lengths are a fair sample of one gear's catch."
    if is_high[0]:
        sentence = noted("Fishing comes out as heavy as the fit allows, so F/M is not an estimate.")
        return Finding("bounds", "failure", sentence, remedy)
    if is_low[1] or is_high[1:].any():
        sentence = noted("The fit cannot find the length at which fish are first caught.")
        return Finding("bounds", "failure", sentence, remedy)
    if is_low[0]:
        sentence = noted(
            "The fish are as large as with no fishing at all, so F/M is not an estimate."
        )
        return Finding("bounds", "warning", sentence, remedy)
    return Finding("bounds", "pass", "The fit found both fishing pressure and selectivity.")
