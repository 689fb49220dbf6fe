"""Simulates the groundfish case study: `uv run python -m scripts.groundfish`.

It stands for an agency's assessment, so it shares no code with `models/`. That makes Trynet's
"Reproduces your forecast" a true check. Numbers are in thousands and weights in kg, so stocks
and catches are in tonnes. Arrays are (sexes, ages), females first, after any axis of fleets.
"""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import tomlkit
from numpy.typing import ArrayLike, NDArray
from scipy.optimize import brentq

Floats = NDArray[np.float64]

FOLDER = Path(__file__).parents[1] / "data" / "groundfish"
SEED = 6
FIRST_YEAR, LAST_YEAR, YEARS_OF_FORECAST = 1980, 2025, 10

AGES = np.arange(1, 31)  # the last is a plus group
M = np.array([[0.15], [0.18]]) * np.ones(len(AGES))
L_INFINITY, K, T0, LENGTH_CV = np.array([[82], [68]]), np.array([[0.17], [0.21]]), -0.5, 0.09
UNFISHED_RECRUITS, STEEPNESS, SIGMA, AUTOCORRELATION = 6000, 0.7, 0.5, 0.4
TARGET, SPR_PROXY, F_AGES = 0.4, 0.45, (5, 12)
SURVEY_CATCHABILITY, SURVEY_ERROR, FIRST_SURVEY = 0.6, 0.15, 1990

# Fishing grew freely until there were quotas, each of which held until the next.
F_BEFORE_QUOTAS = {1980: 0.01, 1990: 0.13, 1999: 0.2}
TACS = {2000: 2400, 2005: 2100, 2010: 1800, 2016: 1900, 2021: 2300}
# The trawl's, the line's and the anglers' shares of F. The trawl came first.
MIX = {1980: (0.85, 0.1, 0.05), LAST_YEAR: (0.5, 0.35, 0.15)}

LENGTHS = np.arange(5.5, 120)  # cm
WEIGHTS = 1e-5 * LENGTHS**3


def logistic(half: float, width: float) -> Floats:
    """By length: 50% at `half`, and 95% at `half` + `width`."""
    return np.asarray(1 / (1 + 19 ** ((half - LENGTHS) / width)))


def mean_length(ages: ArrayLike) -> Floats:
    """Von Bertalanffy's curve."""
    return np.asarray(L_INFINITY * (1 - np.exp(-K * (np.asarray(ages) - T0))))


def by_age(by_length: Floats, into_the_year: float) -> Floats:
    """Its mean over the lengths of each age, which are normal."""
    mean = mean_length(AGES + into_the_year)[..., None]
    density = np.exp(-0.5 * ((LENGTHS - mean) / (LENGTH_CV * mean)) ** 2)
    return np.asarray((density * by_length[..., None, None, :]).sum(-1) / density.sum(-1))


# The line takes large fish, and anglers the smaller ones inshore. The trawl throws back most
# under 42 cm, and four in five of those die.
CAUGHT = np.array([logistic(38, 10), logistic(56, 10), logistic(42, 8) * (1 - logistic(72, 20))])
KEPT = CAUGHT * np.array([logistic(42, 5), np.ones(len(LENGTHS)), np.ones(len(LENGTHS))])
KILLED = KEPT + 0.8 * (CAUGHT - KEPT)

SELECTIVITY = by_age(KILLED, 0.5)
CATCH_WEIGHT = by_age(KILLED * WEIGHTS, 0.5) / SELECTIVITY
LANDED = by_age(KEPT * WEIGHTS, 0.5) / by_age(KILLED * WEIGHTS, 0.5)
WEIGHT = by_age(WEIGHTS, 0)
FECUNDITY = by_age(logistic(50, 10) * WEIGHTS, 0) * [[1], [0]]
SURVEYED = by_age(logistic(30, 10) * WEIGHTS, 0)


def f_at_age(level: float, year: int = LAST_YEAR) -> Floats:
    mix = [np.interp(year, list(MIX), shares) for shares in zip(*MIX.values(), strict=True)]
    return np.asarray(level * np.reshape(mix, (-1, 1, 1)) * SELECTIVITY)


def catch_by_fleet(numbers: Floats, f: Floats) -> Floats:
    """Baranov's equation, for all that die."""
    z = M + f.sum(axis=0)
    return np.asarray((numbers * f / z * (1 - np.exp(-z)) * CATCH_WEIGHT).sum(axis=(1, 2)))


def mean_f(numbers: Floats, f: Floats) -> float:
    """Z − M of both sexes together, averaged over the reference ages."""
    spared = numbers * np.exp(-M)
    each = np.log(spared.sum(axis=0) / (spared * np.exp(-f.sum(axis=0))).sum(axis=0))
    return float(each[np.isin(AGES, range(F_AGES[0], F_AGES[1] + 1))].mean())


def spawners(numbers: Floats) -> float:
    return float((numbers * FECUNDITY).sum())


def per_recruit(f: Floats) -> Floats:
    z = M + f.sum(axis=0)
    numbers = 0.5 * np.exp(z - z.cumsum(axis=1))
    numbers[:, -1] /= 1 - np.exp(-z[:, -1])
    return np.asarray(numbers)


VIRGIN = UNFISHED_RECRUITS * per_recruit(f_at_age(0))
UNFISHED = spawners(VIRGIN)


def next_year(numbers: Floats, f: Floats, luck: float = 1.0) -> Floats:
    """This year's spawners give the next one's fish of age 1, by Beverton and Holt's curve."""
    level, survivors = spawners(numbers) / UNFISHED, numbers * np.exp(-M - f.sum(axis=0))
    curve = 4 * STEEPNESS * level / (1 - STEEPNESS + (5 * STEEPNESS - 1) * level)
    older = np.hstack([np.full((2, 1), UNFISHED_RECRUITS * curve * luck / 2), survivors[:, :-1]])
    older[:, -1] += survivors[:, -1]
    return older


def level_at(goal: float, result: Callable[[float], float]) -> float:
    return float(brentq(lambda level: result(level) - goal, 0, 3, xtol=1e-13))


def f_taking(catch: float, numbers: Floats, year: int) -> Floats:
    level = level_at(catch, lambda level: catch_by_fleet(numbers, f_at_age(level, year)).sum())
    return f_at_age(level, year)


PROXY_LEVEL = level_at(
    SPR_PROXY, lambda level: spawners(per_recruit(f_at_age(level))) * UNFISHED_RECRUITS / UNFISHED
)


class Year(NamedTuple):
    year: int
    numbers: Floats  # at its start
    f: Floats
    survey: float = np.nan
    tac: float = np.nan

    @property
    def catch(self) -> float:
        return float(catch_by_fleet(self.numbers, self.f).sum())


def history() -> list[Year]:
    # NumPy promises that this generator's numbers will never change.
    random, years, numbers, deviation = np.random.RandomState(SEED), [], VIRGIN, 0.0
    for year in range(FIRST_YEAR, LAST_YEAR + 1):
        fishing, surveying, recruiting = random.standard_normal(3)
        tac = TACS[max(each for each in TACS if each <= year)] if year >= min(TACS) else np.nan
        if np.isnan(tac):
            level = np.interp(year, list(F_BEFORE_QUOTAS), list(F_BEFORE_QUOTAS.values()))
            f = f_at_age(level * np.exp(0.1 * fishing), year)
        else:
            f = f_taking(tac * (1 - 0.03 * abs(fishing)), numbers, year)
        survey = SURVEY_CATCHABILITY * (numbers * SURVEYED).sum() * np.exp(SURVEY_ERROR * surveying)
        years.append(Year(year, numbers, f, survey if year >= FIRST_SURVEY else np.nan, tac))
        deviation = AUTOCORRELATION * deviation + (1 - AUTOCORRELATION**2) ** 0.5 * recruiting
        numbers = next_year(numbers, f, np.exp(SIGMA * deviation - SIGMA**2 / 2))
    return years


def forecast(last: Year) -> list[Year]:
    """Each catch is the overfishing limit, cut by the 40-10 rule. Recruits follow the curve."""
    years = [last]
    for year in range(LAST_YEAR + 1, LAST_YEAR + 1 + YEARS_OF_FORECAST):
        numbers = next_year(years[-1].numbers, years[-1].f)
        ofl = catch_by_fleet(numbers, f_at_age(PROXY_LEVEL)).sum()
        level = spawners(numbers) / UNFISHED
        cut = min((level - 0.1) / (TARGET - 0.1) * TARGET / level, 1)
        years.append(Year(year, numbers, f_taking(ofl * cut, numbers, year)))
    return years[1:]


def state(last: Year) -> dict[str, Any]:
    """Its reference points. The stock settles where the curve replaces its spawners."""
    f = f_at_age(PROXY_LEVEL)
    level = (4 * STEEPNESS * SPR_PROXY - 1 + STEEPNESS) / (5 * STEEPNESS - 1)
    settled = per_recruit(f) * UNFISHED_RECRUITS * level / SPR_PROXY
    figures = {
        "unfished": UNFISHED,
        "target": TARGET * UNFISHED,
        "ofl_effort": f.sum() / last.f.sum(),
    }
    recruitment = {
        "recruits": [UNFISHED_RECRUITS],
        "spawners": [_rounded(UNFISHED)],
        "steepness": STEEPNESS,
        "sigma": SIGMA,
        "autocorrelation": AUTOCORRELATION,
    }
    stated = {name: _rounded(each) for name, each in figures.items()}
    at_proxy = {
        "f": _rounded(mean_f(settled, f)),
        "stock": _rounded(spawners(settled)),
        "catch": _rounded(catch_by_fleet(settled, f).sum()),
        "proxy": f"SPR {SPR_PROXY:.0%}",
    }
    return stated | {"msy": at_proxy, "recruitment": recruitment}


def tables(past: list[Year], ahead: list[Year]) -> dict[str, dict[str, ArrayLike]]:
    record, is_recruit = past + ahead, AGES[0] == AGES
    sex, fleet = np.array([[1], [2]]), np.arange(1, len(SELECTIVITY) + 1)[:, None, None]
    length = mean_length(AGES + 0.5)
    return {
        "annual": {
            "year": [each.year for each in past],
            "catch": [round(each.catch) for each in past],
            "survey": np.round([each.survey for each in past]),
            "tac": [each.tac for each in past],
        },
        "assessed": {
            "year": [each.year for each in record],
            "catch": [each.catch for each in record],
            "biomass": [spawners(each.numbers) for each in record],
            "recruits": [each.numbers[:, 0].sum() for each in record],
            "f": [mean_f(each.numbers, each.f) for each in record],
            "hindcast": np.nan,
        },
        "ages": {
            "group": sex,
            "age": AGES,
            "sex": sex,
            "numbers": ahead[0].numbers * ~is_recruit,
            "weight": WEIGHT,
            "fecundity": FECUNDITY,
            "m": M,
            "m_before": 0,
            "f_before": 0,
            "entry": 0.5 * is_recruit,
            "length": length,
            "length_sd": LENGTH_CV * length,
        },
        "fishing": {
            "season": 1,
            "fleet": fleet,
            "group": sex,
            "age": AGES,
            "f": past[-1].f,
            "catch_weight": CATCH_WEIGHT,
            "landed": LANDED,
        },
    }


def files() -> dict[str, str]:
    """The tables, and `fishery.toml` with the figures that follow from them."""
    past = history()
    ahead = forecast(past[-1])
    settings: Any = tomlkit.parse((FOLDER / "fishery.toml").read_text(encoding="utf-8"))
    settings["model"].update(year=LAST_YEAR, f_ages=list(F_AGES), states=[state(past[-1])])
    catches = catch_by_fleet(ahead[0].numbers, past[-1].f)
    for sector, share in zip(settings["sectors"], catches / catches.sum(), strict=True):
        sector["share"] = _rounded(share)
    written = {f"{name}.csv": _csv(each) for name, each in tables(past, ahead).items()}
    return written | {"fishery.toml": tomlkit.dumps(settings).rstrip() + "\n"}


def _rounded(figure: float) -> float:
    return float(f"{figure:.6g}")


def _csv(columns: Mapping[str, ArrayLike]) -> str:
    rows = zip(*(each.ravel() for each in np.broadcast_arrays(*columns.values())), strict=True)
    lines = [",".join("" if np.isnan(cell) else f"{cell:.6g}" for cell in row) for row in rows]
    return "\n".join([",".join(columns), *lines, ""])


if __name__ == "__main__":
    for name, text in files().items():
        (FOLDER / name).write_text(text, encoding="utf-8", newline="\n")
