"""Rules that set a catch from an index of abundance, with no assessment."""

import numpy as np

from ...basics.arrays import Floats, over
from ...basics.language import (
    noted,
)
from ...levers import Lever
from .rule import CLOSES, INDEX, PER_INDEX, Limit, Rule, Seen, Setting, Start, between, setting

_CATCH = "{catch}"
_ICES = "ICES's rules for category 3 stocks (Fischer and others 2021, 2022)"
_DLM = "Geromont and Butterworth (2015), as in DLMtool"


def _mean(seen: Seen, years: int) -> Floats:
    label = "Newest index" if years == 1 else f"Mean index of the last {years} years"
    return seen.step(label, seen.mean_index(years), "index")


def tier_4(seen: Seen, catch: float, limit: float, target: float, discount: float) -> Limit:
    """Catch = Ctarg × max(0, (Ī − Ilim) / (Itarg − Ilim)), less the discount.

    No limit on change keeps the fishery open under Ilim.
    """
    scale = np.maximum((_mean(seen, 4) - limit) / (target - limit), 0)
    seen.step("Target catch", catch, "catch")
    seen.step("Way from the limit rate to the target rate", scale, "share")
    left = seen.step("Left after the discount", 1 - discount / 100, "share")
    return Limit(catch * scale * left, exempt=scale == 0)


def _safeguard(seen: Seen, index: Floats, trigger: float) -> Floats:
    """b = min(1, I / Itrigger)."""
    return seen.step("Safeguard, b", between(index, 0, trigger))


def _length_ratio(seen: Seen, stated: float | None) -> Floats | None:
    """f = the mean length above Lc, over 0.75 Lc + 0.25 L∞. One that is stated is today's."""
    if stated:
        return stated * seen.length_change()
    if not seen.lengths:
        return None
    sample = seen.lengths()
    seen.step("Length at first capture, Lc", sample.first_caught, "length")
    seen.step("Mean length above Lc", sample.mean_length, "length")
    seen.step("0.75 Lc + 0.25 L∞", sample.reference_length, "length")
    return sample.length_ratio


def rfb(seen: Seen, trigger: float, length_ratio: float | None, multiplier: float | None) -> Limit:
    """Catch = A r f b m. Without lengths it is the rb rule, which has no f, and an m of 0.5."""
    recent = _mean(seen, 2)
    earlier = seen.step("Mean index of the 3 years before", seen.mean_index(3, before=2), "index")
    catch = seen.step("Trend, r", over(recent, earlier, 1.0))
    catch = catch * seen.step("Last limit above nil, A", seen.last_limit, "catch")
    label, usual = "Multiplier, m (with no lengths, this is the rb rule)", 0.5
    if (ratio := _length_ratio(seen, length_ratio)) is not None:
        catch = catch * seen.step("Length ratio, f", ratio)
        label, usual = "Multiplier, m", 0.95
    safeguard = _safeguard(seen, _mean(seen, 1), trigger)
    caution = seen.step(label, usual if multiplier is None else multiplier)
    return Limit(catch * safeguard * caution, exempt=safeguard < 1)


def constant_harvest_rate(
    seen: Seen, rate: float, trigger: float, multiplier: float, years: int = 1
) -> Limit:
    """Catch = I H b m. I is the mean of the last `years`, in b too, as for ICES's plaice in 7e."""
    index = _mean(seen, years)
    catch = index * seen.step("Harvest rate, H", rate)
    safeguard = _safeguard(seen, index, trigger)
    caution = seen.step("Multiplier, m", multiplier)
    return Limit(catch * safeguard * caution, exempt=safeguard < 1)


def _past_harvest_rate(start: Start) -> float:
    """ICES takes the years whose lengths show F under Fmsy. Here the fit shows those years."""
    rates = (start.catch / start.index)[(start.pressure < 1) & (start.catch > 0)]
    at_msy = start.catch_at(start.msy_level) / start.rate_at(start.msy_level)
    return float(np.nanmean(rates)) if np.isfinite(rates).any() else at_msy


def plateau(
    seen: Seen,
    closed: float,
    start: float,
    end: float,
    catch: float,
    step: float,
    rise: float,
    form: str,
) -> Limit:
    """Nil up to `closed`, a straight line up to `start`, and level to `end`.

    Beyond that, × (1 + rise)^(⌊(I − end) / step⌋ + 1) in steps, or × (1 + (I − end) / (2 step)).
    """
    index = _mean(seen, 1)
    beyond = np.minimum(np.maximum(index - end, 0) / step, 100)
    steps = np.floor(beyond + 1e-9) + (index > end)
    above = (1 + rise / 100) ** steps if form == "step" else 1 + beyond / 2
    level = seen.step("Catch on the plateau", catch, "catch")
    return Limit(level * seen.step("Share of it", between(index, closed, start) * above, "share"))


def index_target(seen: Seen, catch: float, usual: float, target: float) -> Limit:
    """Catch = C*/2 (1 + (Ī − I0) / (It − I0)), or C*/2 (Ī / I0)² under I0.

    I0 is 0.8 × the usual index, and It is `target` × that index.
    """
    mean, low = _mean(seen, 5), seen.step("Lower threshold, I0", 0.8 * usual, "index")
    high = seen.step("Target, It", target * usual, "index")
    share = np.where(mean > low, 1 + (mean - low) / (high - low), (mean / low) ** 2) / 2
    return Limit(
        seen.step("Usual catch", catch, "catch") * seen.step("Share of it", share, "share")
    )


def index_slope(seen: Seen, gain: float) -> Limit:
    """Catch = the last limit × (1 + gain × s), where s is the slope of ln I over five years."""
    rows = seen.observed(5)
    years, logs = rows - rows.mean(), np.log(np.maximum(seen.index[rows], 1e-300))
    slope = seen.step("Slope of the log index, over 5 years", over(years @ logs, years @ years))
    last = seen.step("Last limit above nil", seen.last_limit, "catch")
    return Limit(last * seen.step("Multiplier", np.maximum(1 + gain * slope, 0)))


def _trigger() -> Setting:
    meaning = "Under this, the catch is cut in proportion. It is usually 1.4 times the lowest."
    return setting(
        noted("Trigger"), meaning, INDEX, lambda s: 1.4 * float(s.known_index.min()), tuned=True
    )


_ABOVE_NIL = (1e-12, 1e15)
TIER_4 = Rule(
    tier_4,
    noted("Tier 4 (catch rate)"),
    "The target catch at the target catch rate, in a straight line to nil at the limit rate.",
    "Little and others (2011), for Australia's SESSF",
    "tier4",
    {
        "catch": setting(
            noted("Target catch"),
            "Give your reference years' mean, or leave the fit's at the target.",
            _CATCH,
            lambda s: s.catch_at(s.target),
            tuned=True,
        ),
        "limit": setting(
            noted("Limit rate"),
            "Under this, no catch, whatever the last limit was.",
            INDEX,
            lambda s: s.rate_at(s.limit),
        ),
        "target": setting(
            noted("Target rate"),
            "Give your reference years' mean, or leave the fit's at the target.",
            INDEX,
            lambda s: s.rate_at(s.target),
            tuned=True,
        ),
        "discount": setting(
            noted("Discount"), "Taken off the catch, for caution.", "%", 0.0, (0, 100)
        ),
    },
    rising=("limit", "target"),
    window=4,
    most_change=(50, 50),
    # Translators: the name of a harvest control rule.
    name=noted("Tier 4"),
)
RFB = Rule(
    rfb,
    noted("ICES rfb (trend)"),
    "Every second year, the last limit moves with the catch rate's trend and with mean length. "
    "Without lengths or their ratio it is the rb rule, which is meant to wind the catch down. "
    "ICES does not use rfb where growth k is 0.32 or more: from there to 0.45 it uses chr.",
    _ICES,
    "rfb",
    {
        "trigger": _trigger(),
        "length_ratio": setting(
            noted("Length ratio"),
            "Today's mean length above Lc, over 0.75 Lc + 0.25 L∞. Without it or measured lengths, "
            "the rule is rb.",
            "",
            None,
            (0.3, 3),
        ),
        "multiplier": setting(
            noted("Multiplier"),
            "It is 0.5 without lengths and 0.95 with them. Use 0.9 for a growth k from 0.2 to "
            "0.32, which is the fastest that ICES uses rfb for.",
            "",
            None,
            (0, 2),
            tuned=True,
        ),
    },
    most_change=(30, 20),
    every=2,
    name="ICES rfb",
)
CHR = Rule(
    constant_harvest_rate,
    noted("ICES chr (harvest rate)"),
    "The catch is a constant multiple of the catch rate, and is cut further under a trigger. "
    "Unless it has been tuned for the stock, ICES keeps it for a growth k from 0.32 to 0.45.",
    _ICES,
    "chr",
    {
        "rate": setting(
            noted("Harvest rate"),
            "Catch over catch rate, in the years that were fished under Fmsy.",
            PER_INDEX,
            _past_harvest_rate,
        ),
        "trigger": _trigger(),
        "multiplier": setting(noted("Multiplier"), "For caution.", "", 0.5, (0, 2), tuned=True),
        "years": setting(
            noted("Years averaged"),
            "The newest years of the index whose mean it reads.",
            "years",
            1,
            (1, 10),
            whole=True,
        ),
    },
    window="chr_years",
    most_change=(30, 20),
    name="ICES chr",
)
_FORM = Lever(
    noted("Above the plateau"),
    "The catch rises in steps, or along a slope by half for each step's width.",
    "strategy",
    choices={"step": noted("In steps"), "slope": noted("Along a slope")},
    optional=True,
    decision=True,
)
PLATEAU = Rule(
    plateau,
    noted("Plateau (New Zealand)"),
    "A steady catch while the catch rate is usual, less when it is poor, and more when it is high.",
    "New Zealand's rock lobster rules (Breen, Bentley, Haist and Starr)",
    "plateau",
    {
        "closed": setting(noted("Closes at"), CLOSES, INDEX, lambda s: s.rate_at(s.limit)),
        "start": setting(
            noted("Plateau from"),
            "Under this, the catch is cut.",
            INDEX,
            lambda s: s.rate_at(s.target),
        ),
        "end": setting(
            noted("Plateau to"), "Over this, it rises.", INDEX, lambda s: 1.3 * s.rate_at(s.target)
        ),
        "catch": setting(
            noted("Plateau catch"),
            "The steady catch.",
            _CATCH,
            lambda s: s.catch_at(s.target),
            tuned=True,
        ),
        "step": setting(
            noted("Step width"),
            "Of each step.",
            INDEX,
            lambda s: 0.2 * s.rate_at(s.target),
            _ABOVE_NIL,
        ),
        "rise": setting(noted("Step height"), "The rise at each step.", "%", 10.0, (0, 100)),
        "form": Setting(_FORM, lambda start: "step"),
    },
    rising=("closed", "start", "end"),
    least_change=5,
    # Translators: the name of a harvest control rule.
    name=noted("plateau"),
)
INDEX_TARGET = Rule(
    index_target,
    noted("Index target"),
    "Recent years' catch, scaled by how near the catch rate is to a target above its usual level.",
    _DLM,
    "itarget",
    {
        "catch": setting(
            noted("Usual catch"),
            "The mean of the last five years fished.",
            _CATCH,
            lambda s: s.recent_catch,
            tuned=True,
        ),
        "usual": setting(
            noted("Usual rate"),
            "The mean of the last ten years.",
            INDEX,
            lambda s: float(s.known_index[-10:].mean()),
            _ABOVE_NIL,
        ),
        "target": setting(
            "Target", "Over the usual rate.", noted("× usual"), 1.5, (0.85, 10), True
        ),
    },
    window=5,
    # Translators: the name of a harvest control rule.
    name=noted("index target"),
)
INDEX_SLOPE = Rule(
    index_slope,
    noted("Index slope"),
    "It starts a fifth under recent catches, and then follows the catch rate's trend.",
    _DLM,
    "islope",
    {"gain": setting(noted("Gain"), "How hard it follows the trend.", "", 0.4, (0, 5), tuned=True)},
    first_limit=lambda start: 0.8 * start.recent_catch,
    # Translators: the name of a harvest control rule.
    name=noted("index slope"),
)
