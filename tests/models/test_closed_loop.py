"""What must hold for every population, since one loop manages them all."""

import numpy as np
import pytest

from models import build_scenario, performance_of
from models.economics.reference import steady_state
from tests.models.certain import CALM, KINDS, accepted, certain, honoured


@pytest.fixture(scope="module", params=KINDS)
def sure(request):
    return certain(request.param)


def calm(model, **levers):
    return build_scenario(model, settings=honoured(model, {**CALM, "futures": 1, **levers}))


@pytest.mark.parametrize("share", [0.05, 0.2, 0.6, 0.996])
def test_the_long_run_is_the_equilibrium_that_economics_shows(sure, share):
    response = sure.effort_response(calm(sure))
    effort = share * response.efforts[-1]
    scenario = calm(sure, effort_cap=effort, years=50, boats=2000)
    outcome, settled = sure.simulate(scenario), steady_state(response, effort)
    most = response.settled.catch.sum(axis=(1, 2)).max()
    gaps = np.abs(outcome.harvest.catch[0].sum(axis=1) - settled.catch) / most
    halfway, year = (24, 49) if sure.status(scenario).carries_over else (0, 0)
    # Near collapse a stock settles slowly, and is still closing the gap after 50 years.
    assert gaps[year] < 0.002 or gaps[year] < min(0.03, gaps[halfway] / 2)
    assert outcome.depletion[0, year] == pytest.approx(settled.depletion, abs=0.01)


def test_the_tiger_prawn_can_be_fished_down_and_fished_out():
    tiger = certain("annual")
    hard, ruinous = (
        tiger.simulate(calm(tiger, effort_cap=days, years=50)).harvest.catch[0, :, 0]
        for days in (28_000, 250_000)
    )
    assert hard[-1] == pytest.approx(670, rel=0.02)
    assert np.all(ruinous[6:] < 1)


def npv(model, **levers):
    scenario = build_scenario(model, settings=honoured(model, {"futures": 5, **levers}))
    return float(performance_of(model.simulate(scenario), model.fishery, scenario).money.npv.median)


def test_the_years_shown_do_not_move_the_npv(sure):
    trends = {"creep_percent": 2, "cost_growth_percent": 1, "trigger": "none"}
    short, long = (npv(sure, years=years, **trends) for years in (5, 45))
    assert short == pytest.approx(long, rel=1e-3)


@pytest.mark.parametrize("rate", [0, 1e-6, 0.5, 5, 50])
def test_the_npv_of_a_steady_profit_is_a_hundred_years_annuity(rate):
    annuity = (1 - (1 + rate / 100) ** -100) / (rate / 100) if rate else 100
    assert npv(accepted(), discount_percent=rate) == pytest.approx(325_000 * annuity)
