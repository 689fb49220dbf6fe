"""Rules that set a catch from an estimate of the stock. Levels are in per cent of unfished."""

from collections.abc import Callable
from statistics import NormalDist

import numpy as np

from ...basics.arrays import over
from ...basics.language import (
    noted,
)
from ...levers import OF_UNFISHED
from .rule import CLOSES, Limit, Rule, Seen, Start, between, setting

_P_STAR, _LEAST_SIGMA = 45.0, 0.5  # the Pacific council's, for its best-known stocks


def hockey_stick(seen: Seen, low: float, high: float, target: float) -> Limit:
    """F = F(target) × clip((d − low) / (high − low), 0, 1), where d is the stock level."""
    level = seen.stock_level()
    full = seen.step("Catch at the target's harvest rate", seen.catch_at(target / 100), "catch")
    return Limit(full * seen.step("Share allowed", between(100 * level, low, high), "share"))


def forty_ten(
    seen: Seen,
    low: float,
    high: float,
    buffer: float,
    p_star: float | None = None,
    sigma: float | None = None,
) -> Limit:
    """Catch = buffer × OFL × clip((high / d) (d − low) / (high − low), 0, 1).

    The overfishing limit, OFL, is the assessment's own. Where it has none, the catch at Fmsy
    stands in. P* and σ act only through the usual buffer.
    """
    level = 100 * seen.stock_level()
    if seen.ofl is None:
        full = seen.step("Catch at Fmsy", seen.catch_at_fmsy, "catch")
    else:
        full = seen.step("Overfishing limit (OFL)", seen.ofl, "catch") * seen.managed_share
    share = np.clip(over(high * (level - low), level * (high - low)), 0, 1)
    allowed = seen.step("Share allowed", share, "share") * seen.step("Buffer", buffer)
    return Limit(full * allowed)


def _usual_p_star(start: Start) -> float | None:
    """None where the buffer is given, or is left at its round figure."""
    stated, own = start.stated, start.benchmarks
    is_asked = stated.get("forty_ten_sigma") is not None or (own and own.has_ofl)
    usual = _P_STAR if is_asked and stated.get("forty_ten_buffer") is None else None
    return stated.get("forty_ten_p_star") or usual


def _usual_sigma(start: Start) -> float | None:
    """The larger of 0.5 and the assessment's own, and 7.5% more for each year that it has aged.

    It is a year old in the second year after its data.
    """
    if (stated := start.stated.get("forty_ten_sigma")) is not None or not _usual_p_star(start):
        return stated
    own = start.benchmarks.own_error if start.benchmarks else 0.0
    return max(own, _LEAST_SIGMA) * (1 + 0.075 * max(start.lag - 2, 0))


def _usual_buffer(start: Start) -> float:
    """exp(σ z), where z is the normal quantile of P*, the chance of overfishing."""
    p_star, sigma = _usual_p_star(start), _usual_sigma(start)
    if p_star is None or sigma is None:
        return 0.94  # a P* of 45%, with a σ of 0.5
    return float(np.exp(sigma * NormalDist().inv_cdf(p_star / 100)))


def ices_msy(seen: Seen, limit: float | None, trigger: float | None, percentile: float) -> Limit:
    """F = Fmsy × min(1, B / Btrigger). Given points are shares of Bmsy.

    For a production model, it is nil under Blim. Where the assessment has its own points, the
    catch is instead cut to what leaves the stock at Blim a year later, or to nil.
    The advice is a percentile of the catch at that F: the median × exp(z × the SD of its log).
    """
    own, bmsy, level = seen.benchmarks, seen.curve.msy_level, seen.stock_level()
    blim = own.blim if own and limit is None else (limit or 0) * bmsy
    btrigger = own.btrigger if own and trigger is None else (trigger or 0) * bmsy
    assert blim is not None and btrigger is not None, "a point is left blank only if it is its own"
    caution = float(np.exp(NormalDist().inv_cdf(percentile / 100) * seen.level_error))
    share = between(level, 0, btrigger)
    if not (own and own.has_ices_points and seen.stock):
        seen.step("Stock over Bmsy", level / bmsy)
        full = seen.step("Catch at Fmsy", seen.catch_at_fmsy, "catch")
        share = seen.step("Share of Fmsy", share * (level / bmsy >= blim / bmsy), "share")
        return Limit(full * share * seen.step("Allowance for error", caution))
    seen.step("Btrigger", np.asarray(btrigger * own.unfished), "stock")
    f = seen.step("Fmsy", own.fmsy) * seen.step("Share of Fmsy", share, "share")
    catch = seen.step("Catch at that F", seen.catch_at_f(seen.step("F", f)), "catch")
    if caution < 1:
        catch = catch * seen.step("Allowance for error", caution)
    later = seen.stock.after(catch / seen.managed_share).level
    seen.step(f"{own.measure.capitalize()} a year later", later * own.unfished, "stock")
    if (later < blim).any():
        seen.step("Blim", np.asarray(blim * own.unfished), "stock")
        most = seen.managed_share * seen.stock.catch_leaving(blim)
        catch = np.minimum(catch, seen.step("Most that leaves it at Blim", most, "catch"))
    return Limit(catch)


def _unless_own(usual: float, own: float | None = None) -> Callable[[Start], float | None]:
    """A setting of ICES's rule, where the assessment has not its own Blim and Btrigger."""
    return lambda start: own if start.benchmarks and start.benchmarks.has_ices_points else usual


HOCKEY_STICK = Rule(
    hockey_stick,
    noted("Hockey stick (20:35:48)"),
    "The harvest rate that holds the target, cut in a straight line to nil at the limit.",
    "Australia's Commonwealth harvest strategy, as in the SESSF",
    "hockey",
    {
        "low": setting(noted("Closes at"), CLOSES, OF_UNFISHED, lambda s: 100 * s.limit, (0, 99)),
        "high": setting(
            noted("Full rate from"),
            "Under this, the harvest rate is cut.",
            OF_UNFISHED,
            lambda s: 100 * s.breakpoint,
            (1, 100),
            tuned=True,
        ),
        "target": setting(
            noted("Aims for"),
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
    # Translators: the name of a harvest control rule.
    name=noted("hockey stick"),
)
FORTY_TEN = Rule(
    forty_ten,
    noted("40-10 (US west coast)"),
    "The catch at Fmsy or its proxy, less a buffer, and cut under 40% to nil at 10%.",
    "Pacific Fishery Management Council, as in Stock Synthesis",
    "forty_ten",
    {
        "low": setting(noted("Closes at"), CLOSES, OF_UNFISHED, 10.0, (0, 99)),
        "high": setting(
            noted("Full rate from"),
            "Under this, the catch is cut.",
            OF_UNFISHED,
            40.0,
            (1, 100),
            True,
        ),
        "buffer": setting(
            noted("Buffer"),
            "The share of the full catch that may be taken; without one, it follows from P* and σ.",
            "",
            _usual_buffer,
            (0, 1),
            tuned=True,
        ),
        "p_star": setting(
            "P*", "The chance of overfishing that the buffer allows.", "%", _usual_p_star, (1, 50)
        ),
        "sigma": setting(
            "σ", "How uncertain the overfishing limit is, for the buffer.", "", _usual_sigma, (0, 3)
        ),
    },
    rising=("low", "high"),
    reads="stock",
    reads_either=True,
    name="40-10",
)
ICES_MSY = Rule(
    ices_msy,
    noted("ICES MSY"),
    "The catch at Fmsy, cut under Btrigger, and cut again or stopped to keep above Blim.",
    "ICES's advice rule, or without Blim and Btrigger its rule for production models (SPiCT)",
    "ices",
    {
        "limit": setting(
            "Blim",
            "Without one, the assessment's own. For a production model, no catch under this, "
            "unless you set a largest change.",
            "× Bmsy",
            _unless_own(0.3),
            (0, 2),
        ),
        "trigger": setting(
            noted("Full rate from"),
            "MSY Btrigger; without one, the assessment's own.",
            "× Bmsy",
            _unless_own(0.5),
            (0.01, 3),
            True,
        ),
        "percentile": setting(
            noted("Percentile (50 is the best estimate)"),
            "Of the catch at that F. Under 50, a less certain assessment gives less catch.",
            "",
            _unless_own(35.0, 50.0),
            (1, 50),
            tuned=True,
        ),
    },
    rising=("limit", "trigger"),
    reads="stock",
    reads_either=True,
    name="ICES MSY",
)
