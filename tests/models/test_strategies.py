"""Rules in the closed loop: what they may see, their trials, their tuning and their advice."""

import numpy as np
import pytest

from models import (
    Assessment,
    Fishery,
    FitOptions,
    History,
    InputError,
    Limit,
    build_scenario,
    model_for,
)
from models.assessments import reassessing
from models.evaluation.advice import advise
from models.evaluation.search import Objective, find_best
from models.evaluation.statistics import statistics_of
from models.evaluation.worlds import Verdicts, try_out, years_spared
from models.management.rules import RULES
from tests.models.certain import accepted, certain
from tests.simulated import simulated_rows

ROOMY = {"effort_cap": 3000}
NOISY = {"futures": 400, "process_error": 0.15, "years": 30, **ROOMY}


def run(model, **levers):
    return model.simulate(build_scenario(model, settings=levers), beyond_horizon=False)


def judged(model, **levers):
    scenario = build_scenario(model, settings=levers)
    return statistics_of(model, scenario, model.simulate(scenario, beyond_horizon=False))


def estimate(seen):
    """Of the newest year with data, before it is projected."""
    return seen.to_level[0].value.copy()


def fitted(**settings):
    years, catch, effort = np.transpose(simulated_rows())
    history = History(years.astype(int), catch, effort)
    return model_for(Fishery(id="simulated", name="Simulated", history=history, model=settings))


@pytest.mark.parametrize(
    ("kind", "within"), [("accepted", 1e-4), ("annual", 1e-3), ("delay", 0.01)]
)
def test_with_perfect_knowledge_the_hockey_stick_settles_on_its_target(kind, within):
    model = certain(kind)
    # A roomy cap would land a monthly stock's limit early in the year, which holds it lower.
    response = model.effort_response(build_scenario(model))
    cap = 1.02 * np.interp(0.48, response.depletion[::-1], response.efforts[::-1])
    cap *= 1 if kind == "delay" else 2
    levers = {"process_error": 0, "creep_percent": 0, "futures": 1, "years": 50, "effort_cap": cap}
    outcome = run(model, rule="hockey-stick", assessment="perfect", target_percent=48, **levers)
    assert outcome.depletion[0, -1] == pytest.approx(0.48, abs=within)


@pytest.mark.parametrize(
    ("rule", "assessment", "lag"),
    [
        *(("hockey-stick", way, lag) for way in ("perfect", "noisy") for lag in (0, 1, 3)),
        *(("hockey-stick", "refit", lag) for lag in (1, 3)),
        *((rule, "noisy", 2) for rule in ("ramp", "tier-4", "chr", "index-slope")),
    ],
)
def test_a_rule_sees_nothing_newer_than_its_lag(rule, assessment, lag):
    levers = {"rule": rule, "assessment": assessment, "data_lag_years": lag, "futures": 5}
    levers |= {} if rule == "ramp" else ROOMY
    calm, shocked = (
        run(accepted(), shock=shock, max_change_percent=100, **levers).watched
        for shock in ("none", "2030:-60")
    )
    moved = (calm["catch"] != shocked["catch"]) | (calm["effort"] != shocked["effort"])
    assert 2027 + moved.any(axis=0).argmax() == 2030 + lag


def test_a_limit_stands_between_reviews():
    limits = run(accepted(), rule="40-10", review_every_years=3, process_error=0.1).watched["catch"]
    assert np.flatnonzero(np.diff(limits[0])).tolist() == [2, 5, 8]


def test_longer_lags_and_hyperstable_catch_rates_each_raise_the_risk():
    def risk(**levers):
        return judged(accepted(), rule="40-10", **NOISY, **levers).figures["prob1"]

    assert risk(data_lag_years=0) < risk(data_lag_years=2) < risk(data_lag_years=4)
    assert risk(hyperstability=0.5) > 1.5 * risk() > 0


def test_unseen_creep_crowding_and_unreported_catch_match_arithmetic():
    first = {"shock": "2027:-36", "years": 2}
    assert run(accepted(), hyperstability=0.5, **first).harvest.catch[0, 0] == pytest.approx(100)
    assert run(accepted(), unseen_creep_percent=10).harvest.catch[0, 0] == pytest.approx(137.5)
    hidden = run(accepted(), unreported_percent=20)
    assert (hidden.harvest.catch[0, 0, 0], hidden.biomass[0, 1]) == pytest.approx((125, 475))


def test_a_noisy_estimate_is_as_wide_as_the_fit_and_persists():
    model, seen = fitted(), []
    low, high = model.status(build_scenario(model)).depletion_interval
    spy = model.with_rule(lambda now: seen.append(estimate(now)) or Limit(effort=500))
    errors = np.log(run(spy, years=30).depletion.T[:-1] / seen[1:])[15:]
    assert errors.std() == pytest.approx(np.log(high / low) / 3.92, rel=0.05)
    assert np.corrcoef(errors[1:].ravel(), errors[:-1].ravel())[0, 1] == pytest.approx(
        0.7, abs=0.03
    )


def test_a_scientists_own_function_is_a_rule():
    half = accepted().with_rule(lambda seen: Limit(catch=0.5 * seen.catch[-1]))
    assert run(half, years=3).harvest.catch.ravel() == pytest.approx([62.5, 31.25, 15.625])
    for wrong in (lambda seen: 5, lambda seen: Limit(catch=-seen.level), lambda seen: Limit()):
        with pytest.raises(InputError, match="rule"):
            run(accepted().with_rule(wrong))


def test_a_monthly_model_refuses_what_it_cannot_give_any_rule():
    own = certain("delay").with_rule(lambda seen: Limit(share=1))
    for name, value in (("data_lag_years", 0), ("assessment", "refit")):
        with pytest.raises(InputError, match=name):
            run(own, **{name: value})


def test_a_refit_is_the_assessment_of_that_futures_own_data():
    model, seen = fitted(), []
    spy = model.with_rule(lambda now: seen.append(now) or Limit(effort=1200))
    outcome = run(spy, assessment="refit", futures=3, years=7, process_error=0.05)
    assert not outcome.watched["failed"].any() and outcome.watched["refits"][:, 1:].all()
    for future in range(3):
        index, catch = (each[:, future] for each in (seen[-1].index, seen[-1].catch))
        history = History(range(1980, 2016), catch, None, {"cpue": index})
        alone = Assessment(history, FitOptions(draws=0, retrospective=0)).fit().optimum.figures
        assert estimate(seen[-1])[future] == pytest.approx(alone["depletion"], rel=1e-3)


def test_a_failed_refit_is_counted_and_the_last_estimate_follows_the_index(monkeypatch):
    monkeypatch.setattr(reassessing, "HIGH", reassessing.LOW)
    model, seen = fitted(), []
    spy = model.with_rule(lambda now: seen.append(now) or Limit(effort=1200))
    assert judged(spy, assessment="refit", futures=3, years=3).figures["failed_refits"] == 1
    moved = estimate(seen[0]) * seen[2].index[-1] / seen[0].index[-1]
    assert estimate(seen[2]) == pytest.approx(moved)


def test_a_posterior_learns_the_true_stock_from_later_data():
    rng, seen = np.random.default_rng(1), []
    k = 1000 * np.exp(0.4 * rng.standard_normal(250))
    draws = {"r": (0.5,) * 250, "K": tuple(k), "p": (1.0,) * 250, "biomass": (450.0,) * 250}
    spy = accepted(tables={"draws": draws}).with_rule(
        lambda now: seen.append(estimate(now)) or Limit(effort=600)
    )
    truth = run(spy, assessment="refit", futures=200, years=20, process_error=0.05).depletion
    assert np.log(seen[-1] / truth[:, -2]).std() < 0.4 * np.log(k).std()


@pytest.mark.parametrize("rule", [name for name in RULES if not RULES[name].needs])
def test_the_advice_is_the_projections_first_limit(tiger, rule):
    levers = {"rule": rule, "limit_percent": 5, "futures": 20, "years": 1}
    advice = advise(tiger, build_scenario(tiger, settings=levers))
    assert run(tiger, **levers).watched[advice.kind] == pytest.approx(advice.limit)
    assert np.interp(advice.indicator, *advice.line) == pytest.approx(
        advice.before_change_limit, 0.02
    )


def test_the_statistics_of_a_stock_worked_by_hand():
    result = judged(accepted(), effort_cap=800, shock="2028:-70", years=4)
    assert result.p_below_limit.tolist() == [0, 1, 1, 0]
    assert [result.figures[name] for name in ("prob1", "prob2", "prob3")] == [0.5, 1, 1]
    assert result.kobe[2].tolist() == [1, 1, 1, 1]
    assert judged(accepted(), effort_cap=800).figures["green"] == 0.9
    assert judged(accepted(), effort_cap=1200).kobe[3].all()


def test_each_operating_model_is_what_it_names_and_managers_keep_their_fit(tiger):
    levers = {"effort_cap": 7000, "fuel_percent": 20, "futures": 100}
    options = [build_scenario(tiger, settings=levers | {"rule": r}) for r in ("fixed", "40-10")]
    trials = try_out(tiger, options)
    changes = {
        "as-fitted": {},
        "story-2": {"optimum": 2},
        "creep": {"unseen_creep_percent": 3},
        "hyperstable": {"hyperstability": 0.5},
        "unreported": {"unreported_percent": 20},
        "poorer-sea": {"productivity_percent": -20},
        "shock": {"shock": "2000:-30"},
        "fuel": {"fuel_percent": 80},
        "price": {"price_percent": -25},
    }
    assert trials.names.keys() == {*changes, "schaefer"}
    for world, change in changes.items():
        alone = judged(tiger, **levers | change).figures
        assert trials.results[world][0].figures == pytest.approx(alone)
    truth = tiger.managed_as(tiger, 1).simulate(tiger.under(options[1], 2))
    assert truth.watched["catch"][:, 0] == pytest.approx(advise(tiger, options[1]).limit)

    verdicts = Verdicts.of(trials, ",".join(f"{w}:{3 * (w == 'shock')}" for w in trials.names), 100)
    assert verdicts.passes_all(0) and verdicts.worst(0, "stock")[0] == "shock"
    both = Verdicts(trials, {"as-fitted": 1, "shock": 3}, 0.1)
    stocks = [trials.results[world][0].figures["stock"] for world in both.weights]
    assert both.weighted(0, "stock") == pytest.approx(0.25 * stocks[0] + 0.75 * stocks[1])
    with pytest.raises(InputError, match="no operating model 'storm'"):
        Verdicts.of(trials, "storm:1")


def test_a_depleted_stock_has_twice_the_time_that_a_closure_needs():
    risks = ([0, 0, 0, 0], [1, 0.3, 0.05, 0, 0, 0], [1, 1, 1, 1])
    assert [years_spared(np.array(each), 0.1) for each in risks] == [0, 4, 3]


def test_tuning_finds_the_most_catch_within_the_risk_limit():
    model, levers = accepted(), NOISY | {"rule": "plateau", "futures": 200, "years": 15}
    objective = Objective(aim="catch", prob3=5, move=("rule_settings",))
    found = find_best(model, build_scenario(model, settings=levers), objective)
    tried = [run(model, plateau_catch=each, **levers) for each in np.arange(60, 200, 4)]
    safe = [each for each in tried if each.under(0.2).mean(axis=0).max() <= 0.05]
    best = max(np.median(each.harvest.catch.mean(axis=(1, 2))) for each in safe)
    assert len(safe) < len(tried) and found.confirmed and found.scores["prob3"] <= 0.05
    assert found.scores["catch"] >= 0.99 * best
