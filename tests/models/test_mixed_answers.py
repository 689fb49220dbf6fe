"""A mixed fishery's MEY, best quotas and avoidance, against arithmetic and brute force."""

import json
from functools import cache

import numpy as np
import pytest

from models import History, build_scenario, performance_of
from models.evaluation.best_quotas import UNCAUGHT_COUNTS, best_quotas
from models.evaluation.chokes import worth_of_more_quota
from models.evaluation.paying_for_a_cut import paying_for_a_cut
from models.evaluation.stock_meys import stock_meys
from services.results.reference_records import reference_record
from services.terminal.decisions import show_reference

from .certain import accepted
from .test_mixed import ROWS, mixed, run, trawl

# Two Schaefer stocks, each steady under what two fleets catch of it.
R, K, BIOMASS = np.array([0.5, 0.4]), np.array([1000.0, 2000.0]), np.array([500.0, 1500.0])
CATCH, DAYS = np.array([[100.0, 25.0], [60.0, 90.0]]), np.array([600.0, 400.0])
PRICES, COST = np.array([5000.0, 3000.0]), 300


def member(at, **levers):
    draws = {"r": (R[at],), "K": (K[at],), "p": (1.0,), "biomass": (BIOMASS[at],)}
    history = History(range(2021, 2027), [CATCH[at].sum()] * 6, [1000.0] * 6)
    return accepted(
        history=history, tables={"draws": draws}, levers={"process_error": 0} | levers
    ).fishery


@cache
def two_stocks(cod_limit=20):
    rows = [
        (stock, fleet, CATCH[s, f], DAYS[f], CATCH[s, f], PRICES[s])
        for s, stock in enumerate(("Cod", "Hake"))
        for f, fleet in enumerate(("Trawl", "Nets"))
    ]
    cod = member(0, limit_percent=cod_limit, target_percent=cod_limit + 20)
    costs = {"year": 2026, "price": 1, "fuel_per_day": 200, "fixed_per_boat": 10_000}
    return mixed(
        rows,
        members={"cod": cod, "hake": member(1)},
        costs=costs | {"days_per_boat": 100},
        levers={"futures": 1, "uncertainty": "none", "crew_share_percent": 0},
    )


def test_each_mey_is_gordon_and_schaefers():
    model, q = two_stocks(), CATCH.sum(axis=1) / BIOMASS / DAYS.sum()
    found = stock_meys(model, build_scenario(model, settings={"discount_percent": 0}))
    first_day, thinning = PRICES * q * K, 2 * PRICES * q**2 * K / R
    whole, today = (first_day.sum() - COST) / thinning.sum(), PRICES * CATCH.sum(axis=1)
    own = (first_day - COST * today / today.sum()) / thinning
    assert found.whole.effort == pytest.approx(whole, rel=1e-3)
    assert [each.own.effort for each in found.stocks] == pytest.approx(own, rel=1e-3)
    catches = q * own * K * (1 - q * own / R)
    assert [each.own.catch for each in found.stocks] == pytest.approx(catches, rel=1e-3)
    weakest = found.weakest
    assert (weakest.facts.name, weakest.limit, weakest.target) == ("Cod", 0.2, 0.4)
    assert weakest.at_whole.level == pytest.approx(1 - q[0] * whole / R[0], rel=1e-3)
    assert weakest.at_whole.level < weakest.own.level


def test_a_stocks_own_mey_is_discounted_as_the_wholes_is():
    model, q = two_stocks(), CATCH.sum(axis=1) / BIOMASS / DAYS.sum()
    found = stock_meys(model, build_scenario(model, settings={"discount_percent": 10}))
    days, today = np.arange(500.0, 2500)[:, None], PRICES * CATCH.sum(axis=1)
    biomass, value = BIOMASS, 0
    for year in range(200):
        catch = q * days * biomass
        value += (PRICES * catch - COST * days * today / today.sum()) / 1.1**year
        biomass = biomass + R * biomass * (1 - biomass / K) - catch
    best = days[value.argmax(axis=0), 0]
    assert [each.own.effort for each in found.stocks] == pytest.approx(best, rel=5e-3)
    assert found.whole.effort == pytest.approx(days[value.sum(axis=1).argmax(), 0], rel=5e-3)


def by_brute_force(quotas):
    """For quotas of (sets, stocks): a year's landed and uncaught value, and cod's lowest level."""
    shares, q = CATCH / CATCH.sum(axis=1, keepdims=True), CATCH / BIOMASS[:, None] / DAYS
    biomass, landed, lowest = np.tile(BIOMASS, (len(quotas), 1)), 0, 1
    for _ in range(10):
        lowest = np.minimum(lowest, biomass[:, 0] / K[0])
        rates = q * biomass[..., None]
        days = np.minimum((quotas[..., None] * shares / rates).min(axis=1), 3 * DAYS)
        catch = (rates * days[:, None]).sum(axis=2)
        landed += catch @ PRICES / 10
        biomass = np.maximum(biomass + R * biomass * (1 - biomass / K) - catch, 1e-6)
    return landed, quotas @ PRICES - landed, lowest


@pytest.mark.parametrize("limit", [20, 45])
def test_the_best_quotas_are_those_of_a_search_of_every_pair(limit):
    model = two_stocks(limit)
    best = best_quotas(model, build_scenario(model)).best
    pairs = np.stack(np.meshgrid(np.arange(1.0, 400), np.arange(1.0, 500)), axis=-1).reshape(-1, 2)
    landed, left, lowest = by_brute_force(pairs)
    most = (landed - UNCAUGHT_COUNTS * left)[lowest >= limit / 100].max()
    (landed,), (left,), (lowest,) = by_brute_force(best.quotas[None])
    assert (best.landed, best.uncaught) == pytest.approx((landed, left), rel=1e-6, abs=1)
    assert lowest >= limit / 100
    assert landed - UNCAUGHT_COUNTS * left == pytest.approx(most, rel=0.015)


def test_no_quotas_are_offered_where_no_fishing_breaks_the_limit():
    model = two_stocks(70)  # unfished, cod is at 50%, 62% and then 74%
    soon = best_quotas(model, build_scenario(model, settings={"years": 2}))
    assert soon.best is None and soon.out_of_reach.tolist() == [True, False]
    later = best_quotas(model, build_scenario(model))
    assert later.counts_from == (2031, 2027)
    levels = model.simulate(later.best.scenario).stocks.depletion[0, :, 0]
    assert 0.7 <= levels[4:].min() < 0.71


def test_held_stocks_keep_their_caps_and_lose_what_cannot_be_caught():
    """Cod stops both fleets, at half and at 0.8 of their effort. Each has half the hake quota."""
    rows = [
        ROWS[0],
        ROWS[1],
        ("Cod", "Nets", 10, 400, 8, 4000),
        ("Hake", "Nets", 80, 400, 240, 2000),
    ]
    model = mixed(rows)
    found = best_quotas(model, build_scenario(model))
    assert found.best.quotas == pytest.approx([58, 200], rel=1e-3)
    assert found.best.landed == pytest.approx(58 * 4000 + 164 * 2000) == found.today.landed
    assert found.best.uncaught == pytest.approx(36 * 2000, rel=0.01)


def test_an_ordinary_run_confirms_the_case_studys_best_quotas():
    model, levers = trawl(), {"futures": 300}
    found = best_quotas(model, build_scenario(model, settings=levers))
    scenario = build_scenario(model, settings=levers | {"quota": found.best.scenario.quota})
    result = performance_of(model.simulate(scenario), model.fishery, scenario)
    risks = [
        each.p_below_limit[result.years >= year].max()
        for each, year in zip(result.stocks, found.counts_from, strict=True)
    ]
    assert risks == found.best.risks.tolist() and 0.05 < max(risks) <= 0.1
    assert found.protected_by == {0: 3}, "whiting's quota holds effort down as cod recovers"
    cod_alone = run(model, quota="cod:1400", **levers).stocks  # about the most that is safe
    assert found.best.landed > cod_alone.value.sum(axis=2).mean()


@pytest.mark.parametrize("cut", [10, 30, 80])
def test_the_avoidance_that_pays_for_a_cut_by_hand(cut):
    """The trawlers land $400,000, half of it hake, and can fish up to 1.2 times their effort.

    A cut c takes 200c from their cod, and avoidance a leaves them 200(1 − c)/(1 − a) of hake, so
    they need a = 2c/(1 + c). The netters are stopped by hake, until the cut passes five eighths.
    """
    model = mixed(ROWS)
    found = paying_for_a_cut(model, build_scenario(model, settings={"quota": f"cod:-{cut}%"}))
    a, left = np.arange(100) / 100, 1 - cut / 100
    efforts = np.minimum(np.outer([0.5, 2], left / (1 - a)), [[1.2], [0.75]])
    earned = efforts * (np.outer([400e3, 40e3], 1 - a) + np.array([[400e3], [240e3]]))
    usual = np.array([400e3, 210e3])
    assert (found.stock, found.whole.usual) == (0, pytest.approx(usual.sum()))
    for own, by_hand, goal in zip(
        (found.whole, *found.fleets),
        (earned.sum(axis=0), *earned),
        (usual.sum(), *usual),
        strict=True,
    ):
        assert own.least == next(iter(np.flatnonzero(by_hand >= goal * (1 - 1e-4))), None)
        assert own.least is not None or own.best == by_hand.argmax()
    assert found.fleets[0].least == np.ceil(200 * cut / (100 + cut))


def test_a_tonne_more_is_worth_no_more_than_the_next_quota_allows():
    """A tonne of cod would be 100 more days for the netters, but their hake lasts only 40."""
    rows = [*ROWS[:2], ("Cod", "Nets", 4, 400, 2, 4000), ("Hake", "Nets", 80, 400, 48, 3000)]
    model = mixed(rows)
    worth = worth_of_more_quota(model, build_scenario(model))
    assert worth[0] == pytest.approx([4000 + 2 * 2000, 0.4 * 4000 + 8 * 3000])


def test_reference_gives_all_three(capsys):
    model = two_stocks(45)
    record = reference_record(model, build_scenario(model, settings={"quota": "cod:-10%"}))
    record = json.loads(json.dumps(record, allow_nan=False))
    assert sum(e["catch"] for e in record["mey_by_species"].values()) == pytest.approx(
        record["mey"]
    )
    assert (record["weakest_at_mey"], record["avoidance_to_pay"]["stock"]) == ("Cod", "Cod")
    assert record["best_quotas"]["status_quo"]["quota_by_species"] == {"Cod": 125, "Hake": 150}
    show_reference(record | {"notes": []})
    assert f"--set quota={record['best_quotas']['best']['quota']}" in capsys.readouterr().out
