"""The weekly model, and following a season."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from components.words import sentences
from models import build_scenario
from models.address import from_query, to_query
from models.assessments.in_season import Weeks
from services.reading.weeks import read_weeks
from services.results import runs
from services.storage import fisheries


def test_the_command_gives_the_reports_mey(trynet):
    first = trynet.json("reference", "banana-prawn", "--set", "potential_catch=6281")
    assert first["mey"] == pytest.approx(4303, abs=1) and first["msy"] is None
    settings = ("approach=2", "potential_catch=7318", "season_year=2009")
    second = trynet.json("reference", "banana-prawn", *(f"--set={each}" for each in settings))
    assert second["mey"] == pytest.approx(5668, rel=0.001)


@given(cap=st.floats(1, 6000), shortest=st.integers(1, 12), trigger=st.floats(0, 5000))
def test_a_season_keeps_to_its_rules(banana, cap, shortest, trigger):
    levers = {"min_weeks": shortest, "trigger": trigger, "futures": 40}
    free = banana.simulate(build_scenario(banana, settings=levers))
    assert not free.closed[:, :, :shortest].any()
    assert (np.diff(free.closed[:, :, :12].astype(int), axis=2) >= 0).all()
    capped = banana.simulate(build_scenario(banana, settings=levers | {"catch_cap": cap}))
    assert (capped.harvest.catch <= np.minimum(cap, free.harvest.catch) * (1 + 1e-9)).all()


def test_a_tac_loses_nothing_when_the_forecast_is_right_and_most_when_it_is_wrong(banana):
    def lost(preset, error):
        scenario = build_scenario(banana, preset, {"forecast_error": error, "futures": 200})
        return runs.scores(banana, scenario)["regret"]

    assert lost("mey-tac", 0) < 0.01 * lost("mey-tac", 0.4)
    assert lost("mey-trigger", 0.4) < lost("mey-tac", 0.4)


def test_an_approach_brings_its_own_costs_and_survives_an_address(banana):
    scenario = build_scenario(banana, settings={"approach": 2, "price_flexibility": -0.25})
    assert (scenario.day_cost, scenario.crew_share_percent) == (3819, 23)
    assert from_query(banana, to_query(banana, "status-quo", scenario)).scenario == scenario


@pytest.mark.parametrize("truth", [3000, 8000])
def test_weeks_pull_the_estimate_from_the_forecast_towards_the_truth(banana, truth):
    scenario = build_scenario(banana, settings={"potential_catch": 5000, "forecast_error": 0.3})
    effort = np.full(8, 280.0)
    landed = truth * np.tanh(0.004433 * np.append(0, np.cumsum(effort)) ** 0.78379 / 2)
    stock = banana.outlook(scenario, Weeks(np.diff(landed), effort)).stock
    assert stock.low < truth < stock.high
    assert abs(np.log(stock.median / truth)) < abs(np.log(5000 / truth)) / 2
    assert stock.high / stock.low < 1.75  # the forecast's own is 2.16


@pytest.mark.parametrize("approach", ["1", "2"])
@pytest.mark.parametrize(
    "catches", [(1400, 1100, 900, 750), (), (300, 200), (2500, 2400, 2300), (900,) * 12]
)
def test_a_seasons_stock_is_never_less_than_its_catch(banana, approach, catches):
    scenario = build_scenario(banana, settings={"potential_catch": 4000, "approach": approach})
    effort = np.resize([280.0, 290, 285, 270], len(catches))
    outlook = banana.outlook(scenario, Weeks(np.array(catches, float), effort))
    for edge, stock in vars(outlook.stock).items():
        assert stock >= vars(outlook.catch)[edge] >= sum(catches)


def test_a_replay_knows_nothing_of_later_weeks(banana):
    weeks = banana.fishery.tables["weeks"]
    first = weeks["year"].index(2010)
    column = next(name for name in weeks if "catch" in name)
    changed = [
        c * 3 if n >= first + 4 and weeks["year"][n] == 2010 else c
        for n, c in enumerate(weeks[column])
    ]
    tables = {**banana.fishery.tables, "weeks": {**weeks, column: tuple(changed)}}
    other = fisheries.with_model(banana.fishery.changed(tables=tables))
    scenario = build_scenario(banana, "mey-trigger")
    ours, theirs = (model.replay(scenario, 2010, 4) for model in (banana, other))
    assert ours.outlook.catch.median == theirs.outlook.catch.median
    assert ours.actual_catch != theirs.actual_catch


def test_ranges_hold_for_real_seasons_and_widen_for_wild_ones(banana):
    weeks, record = banana.fishery.tables["weeks"], banana.record
    column = next(name for name in weeks if "catch" in name)

    def tried(error):
        rng, so_far = np.random.default_rng(1), np.array(weeks[column], dtype=float)
        for year in banana.past_seasons:
            rows = record.season == year
            curve = record.half_logistic(None)(record.forecast_for(year)[0], record.effort[rows])
            so_far[rows] = np.cumsum(
                np.diff(curve, prepend=0) * rng.lognormal(0, error, rows.sum())
            )
        tables = {**banana.fishery.tables, "weeks": {**weeks, column: tuple(so_far)}}
        model = fisheries.with_model(banana.fishery.changed(tables=tables))
        scenario = build_scenario(model)
        rates = model.outlook(scenario, Weeks(np.zeros(0), np.zeros(0))).catch_rate
        return model.track_record(scenario).held, rates.high[4] / rates.median[4]

    (wild, wide), (tame, narrow) = tried(1.0), tried(0.05)
    assert wild < tame > 0.8 and wide > 2 * narrow
    assert 0.74 <= banana.track_record(build_scenario(banana)).held <= 0.88


def test_2008_runs_past_its_potential(banana):
    replay = banana.replay(build_scenario(banana), 2008, 10)
    assert replay.outlook.forecast < 4163 < replay.known.catch.sum() <= replay.outlook.catch.low


@pytest.mark.parametrize(
    ("text", "usable", "fault"),
    [
        ("900:250;7OO:280;500:280", 1, "not a number"),
        ("900:250;700:0", 1, "no effort"),
        ("900:250;700000:280", 1, "check the unit"),
        ("900:250;:;500:280", 1, "blank"),
        ("90:250;9000:280", 1, "far above"),
    ],
)
def test_a_mistyped_week_is_named(text, usable, fault):
    typed = read_weeks(text, 14, 20_000, 10_000)
    assert len(typed.weeks) == usable
    assert fault in typed.faults[min(typed.faults)]


def test_the_status_quo_fishes_about_as_many_days_as_the_fleet_did(banana):
    assert 2580 < runs.scores(banana, build_scenario(banana))["effort"] < 3044


def test_the_headline_is_about_the_season_that_was_forecast(banana):
    def headline(forecast):
        scenario = build_scenario(
            banana, settings={"potential_catch": forecast, "forecast_error": 0}
        )
        return sentences.headline(runs.appraise(banana, scenario))

    def left(weeks):
        return 1 - np.tanh(0.004433 * (weeks * 52 * 5.4) ** 0.78379 / 2)

    assert f"lands {round(500 * (1 - left(6)), -1):.0f} t" in headline(500)
    assert f"leaves {left(6):.0%}" in headline(500)
    assert f"leaves {left(12):.0%}" in headline(15_000)


def test_approach_2_leaves_what_more_fishing_could_still_take(banana):
    scenario = build_scenario(banana, "full-season", {"approach": 2})
    peak, fished = 1.717 / (2 * 0.078), np.log(12 * 52 * 5.4)
    left = 1 - np.exp(-0.078 * (peak - fished) ** 2)
    assert runs.scores(banana, scenario)["stock"] == pytest.approx(left)


@pytest.mark.parametrize("forecast", [2000, 5000, 12_000])
def test_break_even_is_at_the_price_that_the_seasons_catch_fetches(banana, forecast):
    levers = {"potential_catch": forecast, "trigger": "break-even"}
    scenario, days = build_scenario(banana, settings=levers), np.arange(1.0, 9000)
    landed = forecast * np.tanh(0.004433 * days**0.78379 / 2)
    takings = np.diff(landed) * 84_413 * landed[1:] ** -0.25
    expected = 1000 * np.diff(landed)[np.argmax(takings < 8800)]
    assert banana.reference_points(scenario).break_even.average == pytest.approx(
        expected, rel=0.003
    )
    assert banana.outlook(scenario, Weeks(*np.zeros((2, 0)))).trigger == pytest.approx(
        expected, rel=0.003
    )
