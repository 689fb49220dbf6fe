"""Numbers as words, with no more digits than they deserve, in the language that is spoken."""

import math

from .language import kept_by_language, noted, say, spoken, translated, with_marks

SOLVERS_ROUNDING = 1e-4  # results that differ by a smaller share than this are the same
# As a stock's eggs are counted.
_LARGE = (
    # Translators: 10 to the power 12.
    (1e12, noted("{figure} trillion")),
    # Translators: a thousand million.
    (1e9, noted("{figure} billion")),
)
_LARGE_SUMS = (
    # Translators: thousands of millions of money, as short as can be understood.
    (1e9, 1e9, noted("{figure}bn")),
    # Translators: millions of money.
    (1e6, 1e6, noted("{figure}M")),
    # Translators: thousands of money.
    (1e4, 1e3, noted("{figure}k")),
)
# It begins the units of catch and effort, where a fishery has no scale.
OF_TODAYS = noted("% of today's")


def rounded(value: float, digits: int = 3) -> float:
    if value == 0 or not math.isfinite(value):
        return value + 0.0
    return round(value, digits - 1 - math.floor(math.log10(abs(value))))


def untied(value: float) -> float:
    """An F of 0.4095 is then rounded up, whichever side of it the arithmetic fell."""
    return value * (1 + 1e-9)


def exact(value: float) -> str:
    """A figure that somebody chose, in full: 12,675."""
    text = f"{value:z,.10f}".rstrip("0").rstrip(".")
    return with_marks(text.replace("-", "−"))


def number(value: float, digits: int = 3) -> str:
    """An estimate: 3,320, or 931 billion."""
    return _number(float(value), digits)


@kept_by_language(4096)  # each move of a lever writes the past and the status quo again
def _number(value: float, digits: int) -> str:
    shown = rounded(value, digits)
    for size, words in _LARGE:
        if size <= abs(shown) < math.inf:
            return translated(words, figure=exact(shown / size))
    return exact(shown)


def in_full(value: float) -> str:
    """A figure of a decision: every whole unit, and at least four digits. 12,259 or 165.1."""
    return number(value, max(len(f"{abs(value):.0f}"), 4) if abs(value) < 1e9 else 5)


def signed_percent(in_percent: float) -> str:
    """A change: +4.2% or −72%."""
    shown = round(in_percent, 1 if abs(in_percent) < 9.95 else 0)
    return as_percent(f"{'+' if shown > 0 else ''}{exact(shown)}")


def rough(value: float) -> str:
    """An estimate to two digits: 3,300."""
    return number(value, 2)


def amount(value: float, digits: int = 3) -> str:
    """A catch or an effort: in full if it is a limit that was met, and otherwise an estimate.

    A limit is known by being round to within the solver's precision, as no estimate is.
    """
    decimals = 2 if abs(value) < 100 else 1 if abs(value) < 1000 else 0
    limit = round(float(value), decimals)
    return exact(limit) if abs(value - limit) < 5e-6 else number(value, digits)


effort_figure = amount  # its released name


def difference(value: float, baseline: float) -> float:
    """Of the unrounded figures, so round it only to show it. It is nil if they are the same."""
    is_same = math.isclose(value, baseline, rel_tol=SOLVERS_ROUNDING, abs_tol=1e-9)
    return 0.0 if is_same else float(value - baseline)


def tally(value: float) -> str:
    """A catch rate or a fleet, with no decimals once it passes ten: 82, 151 or 0.35."""
    return exact(rounded(float(value), 3 if value >= 100 else 2))


def percent(share: float) -> str:
    """A whole percentage. It says 0% or 100% only when that is exact."""
    if 0 < share <= 0.005:
        return say("under 1%")
    if 0.995 <= share < 1:
        return say("over 99%")
    return as_percent(with_marks(f"{round(100 * share):,}"))


def as_percent(figure: str) -> str:
    """A figure with its sign for percent, before which some languages have a space."""
    return spoken().percent_pattern.format(figure=figure)


def in_unit(figure: str, unit: str) -> str:
    """As in 850 t, or 85% of today's."""
    unit = translated(unit)
    return as_percent(figure) + unit[1:] if unit.startswith("%") else f"{figure} {unit}"


def a_year(unit: str) -> str:
    """A share of today's is already a share of a year's."""
    if unit.startswith(OF_TODAYS):
        return translated(unit)
    return say("{unit} a year", unit=translated(unit))


def gap_in(figure: str, unit: str) -> str:
    """Between two figures in that unit."""
    if not unit.startswith(OF_TODAYS):
        return f"{figure} {translated(unit)}"
    # Translators: percentage points.
    return say("1 point") if figure == "1" else say("{figure} points", figure=figure)


def exact_percent(share: float) -> str:
    """A share that somebody chose, in full: 2.5%."""
    return as_percent(exact(100 * share))


def exact_money(value: float, currency: str) -> str:
    """A sum that somebody chose, in full: $4.125M."""
    return money(value, currency, 10)


def money(value: float, currency: str, digits: int = 2) -> str:
    """$14M, −$350k or $1,700."""
    return _money(float(value), currency, digits)


@kept_by_language(4096)
def _money(value: float, currency: str, digits: int) -> str:
    size = rounded(abs(value), digits)
    figure = exact(size)
    for least, scale, words in _LARGE_SUMS:
        if size >= least:
            figure = translated(words, figure=exact(size / scale))
            break
    written = spoken().money_pattern.format(currency=currency, figure=figure)
    return f"−{written}" if value < 0 else written
