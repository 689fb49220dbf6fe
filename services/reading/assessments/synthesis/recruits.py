"""A report's recruitment, as its own forecast has it."""

from typing import Any

import numpy as np

from models.assessments.ages.assessed import YEARS_OF_FORECAST, recruitment_of
from models.assessments.ages.settings import Recruits
from models.basics.arrays import Floats

from .cells import Lacking
from .report import Report, figure

_BEVERTON_HOLT = ("3", "6")  # the second is flat past the unfished stock
_SAME = 1e-4  # figures are printed to six digits
_IS_A_DEVIATION = 0.01
_POINTS = np.linspace(0, 1, 21)[1:] ** 2


def recruitment(report: Report) -> tuple[Recruits, dict[int, float]]:
    """Also the recruits by year. The curve goes through the forecast's, whatever its regime."""
    heading = r"(?:Yr|year|Year) +(?:SpawnBio|spawn_bio) +exp_recr"
    if not (table := report.table(heading, r"(\d+|S/Rcurve|Virg|Init) ")):
        raise Lacking("SPAWN_RECRUIT")
    rows = np.array([[*map(figure, [*row.split(), *"_" * 7][:7])] for row in table.rows])
    year, spawners, expected, _, _, made, deviation = rows[
        (rows[:, [0, 1, 2, 5]] > 0).all(axis=1)
    ].T
    by_year = dict(zip(year.astype(int).tolist(), made.tolist(), strict=True))
    recruits = Recruits(
        **_curve(report, spawners, expected),
        sigma=min(report.parameter("SR_sigmaR") or 0.6, 3),
        autocorrelation=min(max(report.parameter("SR_autocorr") or 0, 0), 0.95),
    )
    if not len(ahead := np.flatnonzero(year > report.last_year)[:YEARS_OF_FORECAST]):
        return recruits, by_year
    usual = made[ahead] / np.exp(np.nan_to_num(deviation[ahead]))
    later = slice(min(len(ahead) - 1, 1), None)  # the first may have a deviation that is not shown
    if np.ptp(usual[later]) < _SAME * usual[-1] < np.ptp(expected[ahead][later]):
        recruits = _held(recruits, float(usual[-1]), float(spawners[ahead].min()))
    ours = recruitment_of(recruits, 0).expected(spawners[ahead])
    scale = float(np.median((usual / ours)[later]))
    first = made[ahead] / (ours * scale)
    known = np.flatnonzero(np.abs(first - 1) > _IS_A_DEVIATION).max(initial=-1) + 1
    scaled = {"recruits": tuple(scale * each for each in recruits.recruits)}
    return recruits.model_copy(update=scaled | {"first_years": (*first[:known].tolist(),)}), by_year


def _curve(report: Report, spawners: Floats, expected: Floats) -> dict[str, Any]:
    """One that is not Beverton and Holt's is taken from each year's expected recruits."""
    function = report.stated(r"SPAWN_RECRUIT.*Function: +(\d+)")
    function = function or report.stated(r"(\d+) # SR_Function")
    steepness = report.parameter(r"SR_BH\w*_steep") if function in _BEVERTON_HOLT else None
    if steepness and 0.2 < steepness <= 1:
        unfished, recruits = (report.derived(f"{name}_Virgin")[0] for name in ("SSB", "Recr"))
        return {"spawners": [unfished], "recruits": [recruits], "steepness": steepness}
    points, places = np.unique(spawners, return_index=True)
    return {"spawners": points.tolist(), "recruits": expected[places].tolist()}


def _held(curve: Recruits, steady: float, lowest: float) -> Recruits:
    """Steady at every stock of the forecast, and below that until the curve itself gives fewer."""
    spawners = lowest * _POINTS
    expected = recruitment_of(curve, 0).expected(spawners)
    recruits = steady * np.minimum(expected / min(steady, expected[-1]), 1)
    count = recruits.argmax() + 1
    points = {"spawners": (*spawners[:count].tolist(),), "recruits": (*recruits[:count].tolist(),)}
    return curve.model_copy(update=points | {"steepness": None, "is_held": True})
