"""The population by age, against sums that are done by hand."""

from dataclasses import replace
from math import exp, log

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from models import build_scenario
from models.assessments.ages.settings import Recruits
from models.assessments.ages.uncertainty import recruitment_deviations, states_of
from models.evaluation.advice import advise
from models.populations.ages.dynamics import Dynamics, FMeasure, Move
from models.populations.ages.per_recruit import generation_time, per_recruit
from models.populations.ages.recruits import Recruitment
from models.populations.ages.stock import AgeStock
from models.populations.recruitment import settled_recruits
from services.commands.opening import OPTIONS, open_source

ONE = np.ones((1, 1))


def three_ages(**changes):
    """Ages 1, 2 and 3+, with M 0.2, F 0.1, 0.3 and 0.3, and weights 1, 2 and 4.

    Half of age 2 are mature, and half of the catch of age 1 is landed.
    """
    weight = np.array([[1.0, 2, 4]])
    stated = {
        "first_age": 1,
        "m": np.full((1, 1, 3), 0.2),
        "f": np.array([[[[0.1, 0.3, 0.3]]]]),
        "catch_weight": weight[None, None],
        "landed": np.array([[[[0.5, 1, 1]]]]),
        "full_f": np.array([0.3]),
        "is_held": np.array([False]),
        "weight": weight,
        "fecundity": weight * [0, 0.5, 1],
        "spawning_season": 0,
        "m_before": np.zeros((1, 3)),
        "f_before": np.zeros((1, 3)),
        "entry": ONE,
        "recruitment": Recruitment.constant(1000),
        "f_measure": FMeasure("mean", 1, 2),
    }
    return Dynamics(**stated | changes)


def stock_of(dynamics):
    numbers = np.array([[[0.0], [500], [300]]])
    return AgeStock(dynamics, numbers, 1700 * ONE, np.array([10_000.0]), np.ones(1))


def dying(f, m=0.2):
    return f / (f + m) * (1 - exp(-f - m))


def test_a_year_is_baranovs():
    taken, later = stock_of(three_ages()).fished(ONE)
    young, older = 1000 * dying(0.1), (500 * 2 + 300 * 4) * dying(0.3)
    assert taken.catch.item() == pytest.approx(young + older) == pytest.approx(605.774, abs=1e-3)
    assert taken.landings.item() == pytest.approx(young / 2 + older)
    assert (taken.spawners.item(), taken.f.item()) == pytest.approx((1700, 0.2))
    assert later.with_recruits.ravel() == pytest.approx([1000, 1000 * exp(-0.3), 800 * exp(-0.5)])


def test_spawning_may_come_after_some_deaths():
    shares = {"m_before": np.full((1, 3), 0.5), "f_before": np.full((1, 3), 0.25)}
    taken, _ = stock_of(three_ages(**shares)).fished(2 * ONE)
    assert taken.spawners.item() == pytest.approx(1700 * exp(-0.1 - 0.15))


@pytest.mark.parametrize(
    ("basis", "wanted"),
    [
        ("apical", 0.3),
        ("biomass", (1000 * dying(0.1) + 2200 * dying(0.3)) / 3200),
        ("numbers", (1000 * dying(0.1) + 800 * dying(0.3)) / 1800),
        ("weighted", log(1800 / (1000 * exp(-0.1) + 800 * exp(-0.3)))),
        ("mean", 0.7 / 3),
    ],
)
def test_f_is_the_assessments_own(basis, wanted):
    stock = stock_of(three_ages(f_measure=FMeasure(basis, 1, 3)))
    assert stock.trial(ONE).f.item() == pytest.approx(wanted)


def test_two_like_seasons_make_the_same_year():
    whole = three_ages()
    halves = {name: np.repeat(getattr(whole, name) / 2, 2, axis=0) for name in ("m", "f")}
    same = {name: np.repeat(getattr(whole, name), 2, axis=0) for name in ("catch_weight", "landed")}
    in_two = replace(whole, entry=np.array([[1.0], [0]]), **halves, **same)
    (one, one_later), (two, two_later) = (stock_of(each).fished(ONE) for each in (whole, in_two))
    assert two.catch == pytest.approx(one.catch)
    assert two_later.numbers == pytest.approx(one_later.numbers)


def test_the_sums_per_recruit():
    second, plus = exp(-0.3), exp(-0.8) / (1 - exp(-0.5))
    fished, unfished = (per_recruit(three_ages(), effort * ONE) for effort in (1, 0))
    assert fished.catch.item() == pytest.approx(dying(0.1) + (2 * second + 4 * plus) * dying(0.3))
    assert fished.spawners.item() == pytest.approx(second + 4 * plus)
    assert unfished.spawners.item() == pytest.approx(exp(-0.2) + 4 * exp(-0.4) / (1 - exp(-0.2)))
    ages = np.arange(2, 300)
    eggs = np.exp(-0.2 * ages) * np.where(ages == 2, 1, 4)
    assert generation_time(three_ages()) == pytest.approx(ages @ eggs / eggs.sum())


@given(h=st.floats(0.25, 1), spr=st.floats(0.01, 1), sea=st.floats(0.1, 2))
def test_recruits_settle_where_the_closed_form_has_them(h, spr, sea):
    found = Recruitment((800.0,), (200.0,), h).settled(np.array([4 * spr]), sea)
    assert found == pytest.approx(
        200 * settled_recruits(np.array([spr]), np.array(h), sea), abs=1e-6
    )


def test_a_mean_falls_in_a_straight_line_under_the_limit():
    curve = Recruitment((400.0,), (1000.0,))
    assert curve.expected(np.array([0, 100, 400, 9000])) == pytest.approx([0, 250, 1000, 1000])
    assert curve.settled(np.array([0.39, 0.41])) == pytest.approx([0, 1000])


def test_recruits_come_from_the_spawners_of_their_birth():
    """They recruit at age 3, one for each unit of spawners."""
    dynamics = three_ages(first_age=3, f_measure=FMeasure("mean", 3, 4))
    dynamics = replace(dynamics, recruitment=Recruitment((1e6,), (1e6,)))
    stock, recruits = replace(stock_of(dynamics), spawned=np.array([[10.0], [20], [30]])), []
    for _ in range(4):
        recruits.append(stock.opening.recruits.item())
        stock = stock.fished(ONE)[1]
    assert recruits == pytest.approx([10, 20, 30, 1700])


@settings(max_examples=15)
@given(effort=st.floats(0, 3), share=st.floats(0, 1), seed=st.integers(0, 99))
def test_a_stock_in_two_areas_settles_where_many_years_take_it(effort, share, seed):
    one, scale = three_ages(), np.random.default_rng(seed).uniform(0, 2, (2, 1, 2, 3))
    by_group = ("weight", "fecundity", "m_before", "f_before", "catch_weight", "landed")
    dynamics = replace(
        one,
        **{name: np.repeat(getattr(one, name), 2, axis=-2) for name in by_group[:4]},
        **{name: getattr(one, name) * np.ones(scale.shape) for name in by_group[4:]},
        m=np.full((2, 2, 3), 0.2),
        f=one.f * scale / 2,
        spawning_season=1,
        entry=np.array([[0.5, 0.2], [0, 0.3]]),
        moves=(Move(0, 0, 1, np.array([0, share, share])), Move(1, 1, 0, np.full(3, 0.1))),
    )
    stock = AgeStock(dynamics, np.ones((2, 3, 1)), ONE, np.ones(1), np.ones(1))
    settled = stock.settled(effort * ONE, 1.0).taken
    for _ in range(45):
        taken, stock = stock.fished(effort * ONE)
    for ours, theirs in zip(settled, taken, strict=True):
        assert ours == pytest.approx(theirs, rel=1e-6)


@given(effort=st.floats(0, 16))
def test_a_catch_an_f_and_a_stock_each_lead_back_to_their_effort(effort):
    stock = stock_of(three_ages())
    taken, later = stock.fished(effort * ONE)
    catch = pytest.approx(taken.catch[0], rel=1e-5, abs=1e-6)
    assert stock.catch_at(taken.f) == catch and stock.catch_leaving(later.level) == catch
    assert stock.after(taken.catch[0]).level == pytest.approx(later.level, rel=1e-4)


def test_a_stock_that_cannot_be_left_so_large_gives_no_catch():
    assert stock_of(three_ages()).catch_leaving(0.9) == 0


@pytest.mark.parametrize("is_median", [False, True])
def test_recruitment_has_its_sigma_and_its_autocorrelation(is_median):
    stated = Recruits(recruits=(1,), autocorrelation=0.6, is_median=is_median)
    drawn = recruitment_deviations(stated, 0.5, 1, 4000, 30)
    logs = np.log(drawn)
    assert (np.median(drawn) if is_median else drawn.mean()) == pytest.approx(1, abs=0.02)
    assert logs.std(axis=1) == pytest.approx(0.5, rel=0.06)
    assert np.corrcoef(logs[1:].ravel(), logs[:-1].ravel())[0, 1] == pytest.approx(0.6, abs=0.02)


@given(count=st.integers(20, 1000))
def test_any_number_of_futures_has_the_states_in_proportion(count):
    found = np.bincount(states_of([25, 50, 25], count), minlength=3)
    assert found == pytest.approx(np.array([0.25, 0.5, 0.25]) * count, abs=3)


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    """The three ages, steady at 1,000 recruits from 2015 to 2024."""
    numbers = (1000, 1000 * exp(-0.3), 1000 * exp(-0.8) / (1 - exp(-0.5)))
    cells = list(zip((1, 2, 3), numbers, (0.1, 0.3, 0.3), (0, 0.5, 1), (1, 2, 4), strict=True))
    rows = [
        f"{year},{age},{n},{f},0.2,{mature},{weight},{weight}"
        for year in range(2015, 2025)
        for age, n, f, mature, weight in cells
    ]
    path = tmp_path_factory.mktemp("ages") / "steady.csv"
    path.write_text("\n".join(["year,age,numbers,f,m,maturity,stock_weight,catch_weight", *rows]))
    return path, np.array(numbers)


def by_hand(numbers, f):
    """The catch at that mean F over ages 2 and 3, and the spawners a year later."""
    rates = (f / 3, f, f)
    catch = sum(n * w * dying(each) for n, w, each in zip(numbers, (1, 2, 4), rates, strict=True))
    return catch, numbers[0] * exp(-0.2 - f / 3) + 4 * numbers[1:].sum() * exp(-0.2 - f)


@pytest.mark.parametrize(
    ("blim", "btrigger", "f"),
    [
        (2000, 4000, 0.4),  # over Btrigger: Fmsy
        (4000, 8000, 0.4 * 5308.7 / 8000),  # under it: cut in proportion
        (6000, 6100, None),  # cut again, to reach Blim
        (7500, 8000, 0),  # not even no catch reaches it
    ],
)
def test_icess_rule_with_its_own_points(table, blim, btrigger, f):
    path, numbers = table
    points = {"blim": blim, "btrigger": btrigger, "fmsy": 0.4}
    model, _ = open_source(
        None, dict.fromkeys(OPTIONS) | {"ages": "2-3", "reference": points}, path
    )
    levers = {"rule": "ices-msy", "recruitment": 1000}
    advice = advise(model, build_scenario(model, settings=levers))
    outcome = model.simulate(build_scenario(model, settings=levers | {"uncertainty": "none"}))
    assert outcome.harvest.catch[0, 0, 0] == pytest.approx(advice.limit) and advice.ofl is None
    assert outcome.biomass[0, 0] == pytest.approx(5308.7, abs=0.1)
    if f is None:
        assert outcome.biomass[0, 1] == pytest.approx(blim, rel=1e-5)
        f = outcome.f[0, 0]
    assert (advice.limit, outcome.biomass[0, 1]) == pytest.approx(by_hand(numbers, f), rel=1e-4)


@pytest.mark.parametrize("lag", [0, 1, 2, 3])
def test_a_rule_that_knows_the_stock_gets_the_f_that_it_aims_for(table, lag):
    """With steady recruits, the forecast through the years between is exact in every future."""
    points = {"blim": 500, "btrigger": 600, "fmsy": 0.25}
    options = dict.fromkeys(OPTIONS) | {"ages": "2-3", "reference": points}
    model, _ = open_source(None, options, table[0])
    levers = {"rule": "ices-msy", "assessment": "perfect", "data_lag_years": lag, "futures": 20}
    levers |= {"recruitment": 1000, "process_error": 0, "catch_cap": "2025:900,2027:none"}
    levers |= {} if lag == 3 else {"catch_cap": None, "assessment_error": 0.3 * (lag < 2)}
    scenario = build_scenario(model, settings=levers | ({"interim_catch": 900} if lag == 3 else {}))
    assert model.simulate(scenario).f[:, max(lag - 1, 0) :] == pytest.approx(0.25, rel=1e-4)
