"""A whole life history from the part of it that is known, by published ratios."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import hypot
from typing import TYPE_CHECKING

import numpy as np

from ..basics.arrays import Floats
from ..basics.figures import number
from ..biology import Biology
from ..errors import InputError
from ..findings import Input

if TYPE_CHECKING:
    from ..fishery import Basis

M_OVER_K = 1.5  # Jensen (1996)
L50_OVER_LINF = 0.66  # Jensen (1996)
L95_OVER_L50 = 1.15
M_TIMES_MAX_AGE, MAX_AGE_SPREAD = 5.4, 0.31  # Hamel and Cope (2022)
# Myers and others (1999), whose 20th, 50th and 80th percentiles are 0.67, 0.79 and 0.87.
STEEPNESS, STEEPNESS_SPREAD = 0.79, 0.76
CM_IN = {"mm": 0.1, "cm": 1.0, "m": 100.0, "in": 2.54, "inch": 2.54, "inches": 2.54}

# These spreads are Trynet's own. A given figure's is the first if it was measured, or the second.
GIVEN_SPREADS = {
    "linf": (0.05, 0.1),
    "l50": (0.05, 0.1),
    "k": (0.15, 0.25),
    "m": (0.15, 0.25),
    "m_over_k": (0.2, 0.3),
    "steepness": (0.4, STEEPNESS_SPREAD),
}
MEASURED = ("published", "fitted", "simulated")
M_OVER_K_SPREAD, MATURITY_SPREAD, K_SPREAD = 0.45, 0.15, 0.5

LATEST_MATURITY = 0.95  # of L∞: no draw matures later, unless the stated biology does
Z_80 = 1.2816


@dataclass(frozen=True)
class LifeHistory:
    """`spread` is the SD of the log of `linf`, `m_over_k`, `k` and `l50`.

    That of `steepness` is the SD of the logit of its place between 0.2 and 1.
    """

    linf: float
    k: float
    t0: float
    m: float
    l50: float
    l95: float
    steepness: float
    spread: Mapping[str, float]
    inputs: tuple[Input, ...] = ()

    @property
    def m_over_k(self) -> float:
        return self.m / self.k

    def drawn(self, name: str, normals: Floats) -> Floats:
        """Values of one of the keys of `spread`, from standard normal deviates."""
        errors = np.exp(self.spread[name] * normals)
        if name == "steepness":
            return _steepness(self.steepness, errors)
        return np.asarray(getattr(self, name) * errors)

    def drawn_maturity(self, linf: Floats, normals: Floats) -> tuple[Floats, Floats]:
        """L50 and L95, for draws whose L∞ is `linf`."""
        latest = max(LATEST_MATURITY, self.l50 / self.linf) * linf
        l50 = np.minimum(self.drawn("l50", normals), latest)
        return l50, l50 * self.l95 / self.l50


def _steepness(middle: float, odds_ratios: Floats) -> Floats:
    above, below = (middle - 0.2) * odds_ratios, 1 - middle
    return 0.2 + 0.8 * above / (above + below)


@dataclass(frozen=True)
class _Figure:
    value: float
    spread: float
    source: str = ""  # how it was worked out, if it was not given
    basis: "Basis" = "assumed"

    def line(self, label: str, unit: str = "", ends: Floats | None = None) -> Input:
        if ends is None:
            ends = self.value * np.exp(self.spread * np.array([-Z_80, Z_80]))
        said = f"{number(self.value, 3)}{unit}"
        if self.spread:
            digits = 3 if self.value >= 50 else 2
            said += f" (80%: {number(ends[0], digits)} to {number(ends[1], digits)})"
        return Input(label, f"{said}, {self.source or 'as given'}", self.basis)


def completed(biology: Biology, unit: str, basis: Mapping[str, "Basis"]) -> LifeHistory:
    """`unit` is that of its lengths, and `basis` marks each key. One with no mark is assumed."""
    given = {}
    for name, (narrow, wide) in GIVEN_SPREADS.items():
        if (value := getattr(biology, name)) is not None:
            mark = basis.get(name, "assumed")
            given[name] = _Figure(value, narrow if mark in MEASURED else wide, basis=mark)
    linf, l50 = _lengths(given, biology)
    k, m, m_over_k = _rates(given, biology.max_age, linf.value, unit)
    l95 = _Figure(L95_OVER_L50 * l50.value, 0, f"taken as {L95_OVER_L50} × L50")
    if biology.l95 is not None:
        l95 = _Figure(biology.l95, 0, basis=basis.get("l95", "assumed"))
    usual = _Figure(STEEPNESS, STEEPNESS_SPREAD, "as is usual in fish (Myers and others 1999)")
    steepness = given.get("steepness", usual)
    steepness_ends = _steepness(steepness.value, np.exp(steepness.spread * np.array([-Z_80, Z_80])))
    inputs = (
        linf.line("Mean length of the oldest (L∞)", f" {unit}"),
        k.line("Growth rate (k)", " a year"),
        m.line("Natural mortality (M)", " a year"),
        m_over_k.line("Natural mortality over growth (M/K)"),
        l50.line("Length at which half are mature (L50)", f" {unit}"),
        l95.line("Length at which 95% are mature (L95)", f" {unit}"),
        steepness.line("Steepness of recruitment", ends=steepness_ends),
    )
    doubted = {"linf": linf, "m_over_k": m_over_k, "k": k, "l50": l50, "steepness": steepness}
    return LifeHistory(
        linf=linf.value,
        k=k.value,
        t0=biology.t0,
        m=m.value,
        l50=l50.value,
        l95=l95.value,
        steepness=steepness.value,
        spread={name: figure.spread for name, figure in doubted.items()},
        inputs=inputs,
    )


def _lengths(given: Mapping[str, _Figure], biology: Biology) -> tuple[_Figure, _Figure]:
    """L∞ and L50, of which `Biology` holds at least one."""
    if "linf" not in given:
        l50 = given["l50"]
        source = f"estimated as L50 ÷ {L50_OVER_LINF} (Jensen 1996)"
        return _Figure(l50.value / L50_OVER_LINF, hypot(l50.spread, MATURITY_SPREAD), source), l50
    linf = given["linf"]
    if "l50" in given:
        return linf, given["l50"]
    spread = hypot(linf.spread, MATURITY_SPREAD)
    if biology.l95 is not None:
        value = min(biology.l95 / L95_OVER_L50, LATEST_MATURITY * linf.value)
        return linf, _Figure(value, spread, "estimated from L95")
    source = f"estimated as {L50_OVER_LINF} × L∞ (Jensen 1996)"
    return linf, _Figure(L50_OVER_LINF * linf.value, spread, source)


def _rates(
    given: Mapping[str, _Figure], max_age: float | None, linf: float, unit: str
) -> tuple[_Figure, _Figure, _Figure]:
    """k, M and M/K. Any two settle the third, and what is given comes before any estimate."""
    k, m, ratio = given.get("k"), given.get("m"), given.get("m_over_k")
    if max_age and not m and not (k and ratio):
        source = f"estimated as {M_TIMES_MAX_AGE} ÷ the oldest age (Hamel and Cope 2022)"
        m = _Figure(M_TIMES_MAX_AGE / max_age, MAX_AGE_SPREAD, source)
    if k and m:
        source = "from M and k, in place of the one given" if ratio else "from M and k"
        return k, m, _derived(m.value / k.value, source, m, k)
    ratio = ratio or _Figure(M_OVER_K, M_OVER_K_SPREAD, "as is usual in fish (Jensen 1996)")
    if m:
        return _derived(m.value / ratio.value, "estimated from M and M/K", m, ratio), m, ratio
    k = k or _k_from_size(linf, unit)
    return k, _derived(k.value * ratio.value, "estimated from k and M/K", k, ratio), ratio


def _derived(value: float, source: str, one: _Figure, other: _Figure) -> _Figure:
    basis = one.basis if one.basis == other.basis else "assumed"
    return _Figure(value, hypot(one.spread, other.spread), source, basis)


def _k_from_size(linf: float, unit: str) -> _Figure:
    if unit not in CM_IN:
        raise InputError(
            f"Growth cannot be estimated from lengths in {unit}. Give k, m or max_age, or give "
            "lengths in mm, cm or inches."
        )
    source = "estimated from L∞ by the default of FLR's FLife. It sets how soon things change"
    return _Figure(3.15 * (linf * CM_IN[unit]) ** -0.64, K_SPREAD, source)
