"""The rebuilding search's short cuts, against whole projections that take none."""

import numpy as np
import pytest

from models import build_scenario
from models.evaluation.at_target import AtTarget
from models.evaluation.catch_options import Bases, catch_options
from models.evaluation.rebuilding import rebuilding
from models.projection.side_by_side import LEVER_OF
from services.storage import fisheries

FUTURES = 160


def king(name="king-prawn", **levers):
    model = fisheries.open_fishery(name)
    settings = {"futures": FUTURES, "target_percent": 60, **levers}
    return model, build_scenario(model, settings=settings)


def shares_at_target(model, scenario, **changes):
    return 1 - model.simulate(scenario.model_copy(update=changes), False).under(0.6).mean(axis=0)


@pytest.mark.slow
@pytest.mark.parametrize(("chance", "levers"), [(50, {}), (75, {"data_lag_years": 2})])
def test_each_plan_is_what_a_whole_projection_of_it_shows(chance, levers):
    model, scenario = king(**levers)
    found, one = rebuilding(model, scenario, 2018, chance), 1.01 / FUTURES
    first = model.status(scenario).year + 1
    for plan in (*found.highest.values(), *found.trade):
        shares = shares_at_target(model, plan.scenario, years=plan.followed_to - first + 1)
        assert plan.p_rebuilt == pytest.approx(shares[2018 - first], abs=one)
        reached = (plan.rebuilt_in or plan.followed_to + 1) - first
        assert (shares[found.start - first : reached] < found.chance + one).all()
        assert (shares[reached : reached + 1] > found.chance - one).all()
    for on, plan in found.highest.items():
        more = Bases(model, scenario).with_only(**{LEVER_OF[on]: 1.02 * plan.value})
        assert shares_at_target(model, more, years=2018 - first + 1)[-1] < found.chance
        assert plan.p_rebuilt >= found.chance


def test_each_options_risk_is_that_of_a_whole_projection():
    model, scenario = king(limit_percent=55)
    bases, rows = Bases(model, scenario), catch_options(model, scenario).rows
    risks = {row.limit: row.p_below_limit for row in rows if row.during}
    assert len(set(risks.values())) > 4
    for limit, risk in risks.items():
        whole = bases.with_only(effort_cap=limit).model_copy(update={"years": 2})
        assert risk == pytest.approx(model.simulate(whole, False).under(0.55)[:, 1].mean())


@pytest.mark.parametrize(("f", "stays_rough"), [(0.3, True), (10.0, False)])
def test_one_trial_a_year_is_given_up_where_the_limit_is_missed(f, stays_rough):
    model, scenario = king("king-prawn-delay", target_percent=2, limit_percent=1)
    bases = Bases(model, scenario)
    at_target = AtTarget(model, bases.unlimited, "f", 0.5)
    whole = model.simulate(bases.with_only(fishing_mortality=f), False).depletion[:, 2]
    middle = np.sort(whole)[FUTURES // 2]
    assert at_target.to_spare(f, 3) + 0.02 == pytest.approx(middle, rel=1e-4)
    assert at_target._is_rough == stays_rough
