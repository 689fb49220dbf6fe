"""Rules that set a catch from an estimate of the stock. Levels are in per cent of unfished."""

from statistics import NormalDist

import numpy as np

from ...basics.arrays import over
from ...levers import OF_UNFISHED
from .rule import CLOSES, Limit, Rule, Seen, between, setting


def hockey_stick(seen: Seen, low: float, high: float, target: float) -> Limit:
    """F = F(target) × clip((d − low) / (high − low), 0, 1), where d is the stock level."""
    level = seen.stock_level()
    full = seen.step("Catch at the target's harvest rate", seen.catch_at(target / 100), "catch")
    return Limit(full * seen.step("Share allowed", between(100 * level, low, high), "share"))


def forty_ten(seen: Seen, low: float, high: float, buffer: float) -> Limit:
    """Catch = buffer × OFL × clip((high / d) (d − low) / (high − low), 0, 1).

    The overfishing limit, OFL, is the catch at Fmsy.
    """
    level = 100 * seen.stock_level()
    ofl = seen.step("Overfishing limit (OFL)", seen.catch_at(seen.curve.msy_level), "catch")
    share = np.clip(over(high * (level - low), level * (high - low)), 0, 1)
    allowed = seen.step("Share allowed", share, "share") * seen.step("Buffer", buffer)
    return Limit(ofl * allowed)


def ices_msy(seen: Seen, limit: float, trigger: float, percentile: float) -> Limit:
    """F = Fmsy × min(1, B / trigger), and nil under the limit. Both are shares of Bmsy.

    The advice is a percentile of the catch at that F: the median × exp(z × the SD of its log).
    """
    ratio = seen.step("Stock over Bmsy", seen.stock_level() / seen.curve.msy_level)
    full = seen.step("Catch at Fmsy", seen.catch_at(seen.curve.msy_level), "catch")
    share = seen.step("Share of Fmsy", between(ratio, 0, trigger) * (ratio >= limit), "share")
    caution = np.exp(NormalDist().inv_cdf(percentile / 100) * seen.level_error)
    return Limit(full * share * seen.step("Allowance for error", float(caution)))


HOCKEY_STICK = Rule(
    hockey_stick,
    "Hockey stick (20:35:48)",
    "The harvest rate that holds the target, cut in a straight line to nil at the limit.",
    "Australia's Commonwealth harvest strategy, as in the SESSF",
    "hockey",
    {
        "low": setting("Closes at", CLOSES, OF_UNFISHED, lambda s: 100 * s.limit, (0, 99)),
        "high": setting(
            "Full rate from",
            "Under this, the harvest rate is cut.",
            OF_UNFISHED,
            lambda s: 100 * s.breakpoint,
            (1, 100),
            tuned=True,
        ),
        "target": setting(
            "Aims for",
            "The full harvest rate is the one that holds the stock here.",
            OF_UNFISHED,
            lambda s: 100 * s.target,
            (1, 100),
            tuned=True,
        ),
    },
    rising=("low", "high"),
    reads="stock",
    reads_either=True,
    name="hockey stick",
)
FORTY_TEN = Rule(
    forty_ten,
    "40-10 (US west coast)",
    "The catch at Fmsy, less a buffer, and cut in a straight line under 40% to nil at 10%.",
    "Pacific Fishery Management Council, as in Stock Synthesis",
    "forty_ten",
    {
        "low": setting("Closes at", CLOSES, OF_UNFISHED, 10.0, (0, 99)),
        "high": setting(
            "Full rate from", "Under this, the catch is cut.", OF_UNFISHED, 40.0, (1, 100), True
        ),
        "buffer": setting(
            "Buffer",
            "The share of the overfishing limit that may be caught.",
            "",
            0.94,  # a 45% chance of overfishing, with an SD of 0.5
            (0, 1),
            tuned=True,
        ),
    },
    rising=("low", "high"),
    reads="stock",
    reads_either=True,
    name="40-10",
)
ICES_MSY = Rule(
    ices_msy,
    "ICES MSY",
    "A cautious catch at Fmsy, cut under half of Bmsy, and stopped at once under 0.3 of it.",
    "ICES's rule for production models, as in SPiCT",
    "ices",
    {
        "limit": setting("Closes under", f"Blim. {CLOSES}", "× Bmsy", 0.3, (0, 2)),
        "trigger": setting("Full rate from", "MSY Btrigger.", "× Bmsy", 0.5, (0.01, 3), True),
        "percentile": setting(
            "Percentile",
            "Of the catch at that F. Under 50, a less certain assessment gives less catch.",
            "",
            35.0,
            (1, 50),
            tuned=True,
        ),
    },
    rising=("limit", "trigger"),
    reads="stock",
    reads_either=True,
    name="ICES MSY",
)
