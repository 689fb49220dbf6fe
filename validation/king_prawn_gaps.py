"""Other readings of the king prawn report, and how far each closes the gaps to its figures."""

from dataclasses import replace
from functools import partial

import numpy as np
from scipy.optimize import brentq

from models import build_scenario, model_for
from models.basics.figures import number
from models.economics.intervals import drawn_points
from models.evaluation.best_months import best_months
from models.management.observation import period_errors

from .annual import opened

_ABOUT = """## Eastern king prawn: what stands between Trynet and the published figures

Trynet's MEY is under the report's, and procedure 7 closes the inshore regions more often. Each row
changes one reading of the report. The last two columns are the chance of being closed in July.

| Reading | MSY, t | MEY, t | Its effort | Region 1 | Region 4 |
|---|--:|--:|--:|--:|--:|
| Published | 3,100 | 1,253 | 7,470 | about 0.2 | about 0.2 |
"""
_FOUND = """

The three readings that the text supports close little of either gap. The last two rows each close
one, but they rest on what the report does not print: how its errors run on from month to month,
and its monthly pattern of effort, which it only draws. To adopt them would be to tune to the
answer, so Trynet does not. They do show that both gaps are within what is unknown.
"""


def _row(label, model, levers=None, means=False):
    scenario, triggered = (build_scenario(model, p, levers) for p in ("status-quo", "procedure-7"))
    points = model.reference_points(scenario)
    figures = [points.msy.catch, points.mey.catch, points.mey.effort]
    if means:
        drawn = drawn_points(model.effort_response(scenario, draws=True), model.fishery, scenario)
        figures = [drawn[name].mean() for name in ("msy", "mey", "effort_mey")]
    july = model.fishery.season.months.index("jul")
    closed = model.simulate(triggered).closed[:, :, july].mean(axis=(0, 1))[[0, 3]]
    return f"| {' | '.join([label, *map(number, figures), *(f'{p:.2f}' for p in closed)])} |"


def _with(fishery, settings=None, season=None):
    stated = {"model": fishery.model.model_dump() | (settings or {})}
    return model_for(fishery.changed(**stated, season=dict(fishery.season) | (season or {})))


def _lasting_errors(model):
    """One error for each region and year, where the usual model draws one for each month."""

    def draws(scenario, count):
        sigmas = np.array([model.assessment.settings.fishing.catch_rate_log_sd], np.float32)
        errors = partial(period_errors, scenario.seed, scenario.futures, sigmas)
        return replace(usual(scenario, count), catch_rate_errors=errors)

    usual, model.assessment.draws = model.assessment.draws, draws
    return model


def readings() -> str:
    usual = opened("king-prawn")
    fishery, today = usual.fishery, build_scenario(usual)
    response = usual.effort_response(today)
    lighter = brentq(lambda at: np.interp(at, response.efforts, response.depletion) - 0.7, 0, 5e4)
    high, later = {"effort": lighter}, {"review_month": "jan"}
    months = {"effort_by_month": best_months(usual, today)["mey"][1].scenario.effort_by_month}
    rows = [
        _row("As built", usual),
        _row("Means over the draws, as the report prints (17.4.2)", usual, means=True),
        _row("The stock starts at 70% of unfished (22.3.1)", _with(fishery, high)),
        _row("November and December are not judged (22.2.8)", _with(fishery, season=later)),
        _row("Those three together", _with(fishery, high, later), means=True),
        _row("A region's error lasts all year", _lasting_errors(_with(fishery))),
        _row("The best months for MEY, in place of the assumed ones", usual, months),
    ]
    return _ABOUT + "\n".join(rows) + _FOUND
