"""Comparing options, risk grids, the stress test and finding the best."""

import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from components.words import comparison_words as words
from models import History, InputError, build_scenario
from models.address import from_query, to_query
from models.evaluation.grids import risk_grids
from models.evaluation.options import Option, to_pin
from models.evaluation.scores import Scores, dominated, scores_of
from models.evaluation.search import Objective, find_best
from models.outcome import Harvest, Outcome
from services.results import runs
from tests.models.certain import accepted


def scored(model, **levers):
    scenario = build_scenario(model, settings=levers)
    return scores_of(model.simulate(scenario), model.fishery, scenario)


def test_scores_of_a_future_worked_by_hand(yellowfin):
    catch = np.array([10.0, 20, 10, 40])[None, :, None]
    closed = np.zeros((1, 4, 12, 1), dtype=bool)
    closed[0, 1, 5:] = True
    outcome = Outcome(
        years=np.arange(4),
        biomass=np.array([[15.0, 50, 45, 49]]),
        unfished=np.array([100.0]),
        last_biomass=np.array([10.0]),
        catch_rate=np.ones((1, 4)),
        harvest=Harvest(catch, catch, catch, catch),
        closed=closed,
        planned_closed=closed[0, 0],
    )
    scores = scores_of(outcome, yellowfin.fishery, build_scenario(yellowfin))
    expected = {"stock": 0.49, "risk": 0, "risk_ever": 1, "rebuild": 4, "catch": 20}
    expected |= {"swing": 50 / 3 / 20, "closure": 0.25}
    assert {name: scores[name] for name in expected} == pytest.approx(expected)
    assert "npv" not in scores.futures


@pytest.mark.parametrize("name", ["tiger", "king"])
def test_scores_are_the_numbers_that_explore_shows(request, name):
    model = request.getfixturevalue(name)
    scenario = build_scenario(model, model.fishery.opening_preset, {"futures": 90})
    scores, shown = runs.scores(model, scenario), runs.performance(model, scenario)
    assert [
        scores[m] for m in ("stock", "risk", "catch", "profit", "npv", "closure")
    ] == pytest.approx(
        [
            shown.depletion.median[-1],
            shown.p_below_limit[-1],
            shown.mean_catch.median,
            shown.money.mean_profit.median,
            shown.money.npv.median,
            shown.p_closure.mean(),
        ]
    )


def test_pairing_sees_a_small_steady_gain_that_the_ranges_hide(tiger):
    less, more = scored(tiger, effort_cap=9000), scored(tiger, effort_cap=9100)
    assert less.band("stock").low < more["stock"] < less["stock"]
    assert (less.beats(more, "stock"), more.beats(less, "stock"), less.beats(less, "npv")) == (
        1,
        0,
        0,
    )


def test_an_option_is_outdone_only_if_another_is_as_good_on_both():
    pairs = [(10, 0.1), (20, 0.2), (10, 0.2), (20, 0.2)]
    options = [Scores({"npv": np.array([npv]), "risk": np.array([risk])}) for npv, risk in pairs]
    assert dominated(options, ("npv", "risk")) == [False, False, True, False]


@given(name=st.text(max_size=20).filter(str.isprintable).map(str.strip), cap=st.floats(0, 50_000))
def test_a_pinned_option_survives_the_trip_to_an_address(king, name, cap):
    scenario = build_scenario(king, "procedure-6", {"effort_cap": cap, "closures": "1:jan,4:feb"})
    option = Option(f"{name};name=&#{name}"[:60], "procedure-6", scenario)
    query = to_query(king, "status-quo", build_scenario(king), [("pin", to_pin(king, option))])
    assert from_query(king, query).pins == (option,)


def test_a_bad_pin_and_a_thirteenth_are_named_and_the_rest_kept(tiger):
    pins = [f"pin=rebuild%3Beffort_cap%3D{cap}" for cap in ("lots", *range(1000, 13_000, 1000))]
    request = from_query(tiger, "&".join([*pins, "years=4"]))
    assert [pin.scenario.years for pin in request.pins] == [4] * 11
    assert "effort_cap" in request.problems[0] and "first 12" in request.problems[1]


def test_the_nine_procedures_stand_in_one_comparison(king):
    comparison = runs.compare(king, from_query(king, "futures=100").options(king))
    assert [entry.option.preset for entry in comparison.entries] == [
        "status-quo",  # which is the first
        *(f"procedure-{n}" for n in range(2, 10)),
    ]
    headline = words.headline(comparison)
    assert headline.startswith("“I: Deep cut, stop if pay drops” has the highest long-run value")
    assert re.search(
        r"I's largest costs: .*4\d\d of 434 boats leave, and fishing stops early", headline
    )


def test_a_near_tie_is_not_called_a_win_and_unlike_assumptions_are_said(tiger):
    comparison = runs.compare(tiger, from_query(tiger, "").options(tiger))
    assert "about level" in words.headline(comparison)
    assert "not all like for like" in words.differences(comparison)


@pytest.mark.parametrize("name", ["tiger", "king"])
def test_a_cell_of_each_grid_is_that_scenarios_own_run(request, name):
    model = request.getfixturevalue(name)
    cap = build_scenario(model).effort_cap * 0.8
    levers = {"futures": 60, "years": 5, "creep_percent": 3, "trigger": "msy", "limit_percent": 47}
    grids = risk_grids(model, build_scenario(model, settings=levers), caps=[1, cap], creeps=[0, 3])
    alone = runs.performance(model, build_scenario(model, settings={**levers, "effort_cap": cap}))
    assert grids.p_grows[1, 1] == alone.p_above_last_year[-1]
    assert grids.p_above_limit[1] == pytest.approx(1 - alone.p_below_limit)


@pytest.mark.parametrize(
    ("limits", "grid"),
    [
        ({"risk": 10}, [{"effort_cap": cap} for cap in range(0, 19_000, 100)]),
        ({"catch": 2550}, [{"effort_cap": cap} for cap in range(0, 19_000, 100)]),
        pytest.param(
            {"risk": 10, "closure": 20},
            [
                {"effort_cap": cap, "trigger": rate}
                for cap in range(3000, 9000, 200)
                for rate in range(0, 400, 20)
            ],
            marks=pytest.mark.slow,
        ),
    ],
    ids=["a loose limit", "a limit that binds", "two levers"],
)
def test_the_best_is_within_one_percent_of_brute_force_and_keeps_its_limits(tiger, limits, grid):
    def within(scores):
        most = all(100 * scores[name] <= limits.get(name, 100) for name in ("risk", "closure"))
        return most and scores["catch"] >= limits.get("catch", 0)

    start = build_scenario(tiger, settings={"futures": 200})
    found = find_best(tiger, start, Objective(aim="npv", move=tuple(grid[0]), **limits))
    brute = max(s["npv"] for each in grid if within(s := scored(tiger, futures=200, **each)))
    again = scored(tiger, **found.scenario.model_dump())
    assert found.qualifies and within(again) and again["npv"] >= 0.99 * brute
    assert found.fresh_scores["npv"] != again["npv"]


def test_when_nothing_qualifies_it_says_so(tiger):
    start = build_scenario(tiger, settings={"futures": 100})
    found = find_best(
        tiger,
        start,
        Objective(aim="npv", risk=1, catch=5000, move=("effort_cap", "rule", "phase_in_years")),
    )
    assert not found.qualifies and not found.confirmed


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("aim=npv;move=effort_cap", "needs costs"),
        ("aim=catch", "Tick"),
        ("aim=catch;risk=101", "ending under the limit cannot be 101. Type a number from 0 to 100"),
        ("aim=catch;prob3=lots", "in any one year cannot be lots"),
        ("aim=catch;catch=-1", "least catch cannot be -1. Type a number of 0 or more"),
        ("aim=fame", "Choose an aim"),
        ("aim=catch;luck=1", "no limit called 'luck'"),
    ],
)
def test_a_bad_brief_is_refused(yellowfin, text, message):
    with pytest.raises(InputError, match=message):
        Objective.from_text(text, yellowfin)


@pytest.mark.parametrize("effort", [4000, 9000, 14_000, 20_000, 26_000])
def test_years_to_the_target_are_those_of_the_charts_middle_line(yellowfin, effort):
    scenario = build_scenario(yellowfin, settings={"effort_cap": effort, "process_error": 0.2})
    levels = runs.performance(yellowfin, scenario).depletion.median
    scenario = scenario.model_copy(update={"target_percent": 62.0})
    years = runs.scores(yellowfin, scenario)["rebuild"]
    under = np.flatnonzero(levels < 0.62)
    assert years == (np.inf if levels[-1] < 0.62 else under[-1] + 2)


def test_the_search_goes_past_its_first_range_to_reach_the_best():
    """Schaefer's MSY takes u = r/2, which is 1,000 days. Ten years' catch is best at far more."""
    model = accepted(levers={"process_error": 0, "futures": 1, "effort_cap": 100})
    found = find_best(model, build_scenario(model), Objective(aim="catch", move=("effort_cap",)))
    brute = max(range(500, 4000, 20), key=lambda cap: scored(model, effort_cap=cap)["catch"])
    assert brute > 1400
    assert found.scenario.effort_cap == pytest.approx(brute, rel=0.02)
    assert not found.at_highest_cap


def test_a_search_that_ends_at_the_highest_cap_says_so():
    model = accepted(history=History(range(2021, 2027), [1.0] * 6, [1000.0] * 6))
    found = find_best(model, build_scenario(model), Objective(aim="catch", move=("effort_cap",)))
    assert (found.scenario.effort_cap, found.at_highest_cap) == (20_000, True)
