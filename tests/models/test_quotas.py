"""Limits on catch and on F: by hand on a Schaefer stock, and as properties of every population."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from models import History, InputError, build_scenario, performance_of
from models.address import from_query
from models.evaluation.advice import advise
from models.history import Part
from models.management.limits import Bound
from models.schedules import without_steps_before
from services.results import records
from services.storage import fisheries
from tests.models.certain import KINDS, accepted, honoured, uncertain

ZONES = [{"id": n, "name": n.title(), "share": s} for n, s in (("north", 0.6), ("south", 0.4))]
TRAWL = {"id": "trawl", "name": "Trawl", "share": 0.8}
LINE = {"id": "line", "name": "Line", "share": 0.2}
ANGLERS = {"id": "anglers", "name": "Anglers", "share": 0.2, "managed": False}
BY_THE_TONNE = {"year": 2026, "price": 5, "cost_per_catch": 2000}
settings = partial(settings, phases=[Phase.generate])  # shrinking a projection takes minutes


def quota_fishery(quota=120, **parts):
    """The Schaefer stock of `accepted`, with no effort on record. Today's F is 0.25, as is Fmsy."""
    levers = {"uncertainty": "none"} | ({"catch_cap": quota} if quota else {})
    stated = {"history": History(range(2021, 2027), [125.0] * 6), "costs": BY_THE_TONNE}
    return accepted(**stated | {"levers": levers} | parts)


def run(model, **levers):
    scenario = build_scenario(model, settings=levers)
    return performance_of(model.simulate(scenario), model.fishery, scenario)


def by_hand(catch_of, years=10):
    """B′ = B + 0.5 B (1 − B/1000) − C, from 500 t."""
    biomass, catch = [500.0], []
    for year in range(years):
        stock = biomass[-1]
        catch.append(catch_of(year, stock))
        biomass.append(stock + 0.5 * stock * (1 - stock / 1000) - catch[-1])
    return np.array(biomass[:-1]), np.array(catch)


BY_HAND = {
    "the quota in force": ({}, lambda year, stock: 120),
    "a quota": ({"catch_cap": 100}, lambda year, stock: 100),
    "a share": ({"catch_cap": "85%"}, lambda year, stock: 102),
    "a cut": ({"catch_cap": "-15%"}, lambda year, stock: 102),
    "a rise": ({"catch_cap": "+15%"}, lambda year, stock: 138),
    "shares by year": (
        {"catch_cap": "2028:-50%,2030:100%"},
        lambda year, stock: 60 if year in (1, 2) else 120,
    ),
    "no limit": ({"catch_cap": "none"}, lambda year, stock: 0.25 * stock),
    "an F": ({"catch_cap": "none", "fishing_mortality": 0.4}, lambda year, stock: 0.4 * stock),
    "Fmsy": ({"catch_cap": "none", "fishing_mortality": "fmsy"}, lambda year, stock: stock / 4),
    "Fs by year": (
        {"catch_cap": "none", "fishing_mortality": "2027:80%,2029:0.1,2031:today"},
        lambda year, stock: stock * [0.2, 0.2, 0.1, 0.1, 0.25][min(year, 4)],
    ),
    "the tighter of two": ({"fishing_mortality": 0.2}, lambda year, stock: min(120, stock / 5)),
    "70% of the effort": (
        {"catch_cap": "none", "effort_cap": "70%"},
        lambda year, stock: 0.175 * stock,
    ),
    "30% less effort": (
        {"catch_cap": "none", "effort_cap": "-30%"},
        lambda year, stock: 0.175 * stock,
    ),
    "a phase-in": (
        {"catch_cap": 60, "phase_in_years": 3},
        lambda year, stock: max(100 - 20 * year, 60),
    ),
    "an interim year": (
        {"catch_cap": 60, "data_lag_years": 2},
        lambda year, stock: 60 if year else 120,
    ),
    "two interim catches": (
        {"catch_cap": 60, "data_lag_years": 3, "interim_catch": 150},
        lambda year, stock: 60 if year > 1 else 150,
    ),
}


@pytest.mark.parametrize("parts", [{}, {"regions": ZONES, "sectors": [TRAWL, LINE]}])
@pytest.mark.parametrize("case", BY_HAND)
def test_each_limit_matches_hand_arithmetic(case, parts):
    levers, catch_of = BY_HAND[case]
    result, (biomass, catch) = run(quota_fishery(**parts), **levers), by_hand(catch_of)
    assert result.biomass.median == pytest.approx(biomass, rel=1e-7)
    assert result.catch.median == pytest.approx(catch, rel=1e-7)
    assert result.by_year["f"].median == pytest.approx(catch / biomass, rel=1e-7)
    assert not result.p_closure.any()
    # $5,000 a tonne, less $2,000 at today's 500 t, which rises as the stock thins.
    profit = catch * (5000 - 2000 * 500 / biomass)
    assert result.money.profit.median == pytest.approx(profit, rel=1e-7)


@pytest.mark.parametrize(
    ("cap", "days"), [("70%", 700), ("-30%", 700), ("msy", 1000), ("none", 1000)]
)
def test_an_effort_cap_may_be_a_share_or_a_name(cap, days):
    result = run(accepted(), effort_cap=cap)
    assert result.catch.median == pytest.approx(
        by_hand(lambda _, b: days * 0.00025 * b)[1], rel=1e-5
    )


def test_the_cap_at_mey_is_that_of_the_closed_form():
    """With no discounting, E = (r / 2q) (1 − cost of a day / (price q K)) = 1000 (1 − 300/1250)."""
    scenario = build_scenario(accepted(), settings={"effort_cap": "mey", "discount_percent": 0})
    assert scenario.effort_cap == pytest.approx(760, rel=1e-4)


def test_a_quota_above_msy_is_landed_until_the_stock_cannot_give_it():
    result = run(quota_fishery(), catch_cap=200)
    biomass, catch = by_hand(lambda year, stock: min(200, 0.95 * stock))
    assert result.catch.median == pytest.approx(catch, rel=1e-6)
    assert result.p_short.tolist() == (0.95 * biomass < 198).tolist() != [False] * 10
    assert result.bound[Bound.FLEET] == result.p_short.mean()
    assert not result.p_closure.any()


def test_an_effort_cap_that_someone_sets_leaves_the_quota_short():
    result = run(quota_fishery(), effort_cap=50, years=3)
    assert (result.bound[Bound.EFFORT], result.p_short.tolist()) == (1, [1, 1, 1])


def test_todays_boats_cannot_fish_more_days_than_there_are():
    model = accepted(
        managed_by="catch", costs=dict(accepted().fishery.costs) | {"days_per_boat": 300}
    )
    result = run(model, catch_cap=200, years=1)
    assert result.effort.median == pytest.approx([365 * 1000 / 300])
    assert (result.p_short, result.money.boats.median) == ([1], pytest.approx([1000 / 300]))


def test_a_rule_replaces_the_quota_and_closes_only_at_nil():
    model = quota_fishery(quota=50)
    free = run(model, rule="hockey-stick", hockey_target=50, years=1)
    assert free.catch.median == pytest.approx([125]) and not free.p_closure.any()
    assert advise(model, build_scenario(model, settings={"rule": "hockey-stick"})).last_limit == 50
    shut = run(model, rule="hockey-stick", hockey_low=60, hockey_high=70, years=1)
    assert (shut.catch.median, shut.p_closure, shut.p_short) == ([0], [1], [0])


def test_a_limit_on_f_holds_the_advice_and_binds_at_nil():
    model = quota_fishery()
    scenario = build_scenario(model, settings={"rule": "ices-msy", "fishing_mortality": 0.01})
    assert advise(model, scenario).limit == pytest.approx(0.01 * 500, rel=0.1)
    assert run(model, fishing_mortality=0).bound[Bound.F] == 1


def test_a_quota_that_ruins_the_stock_is_known_to_end_in_loss():
    assert run(quota_fishery(), catch_cap=140).money.ends_in_loss
    assert not run(quota_fishery(), catch_cap=100).money.ends_in_loss


def test_a_quota_of_nil_is_a_planned_closure():
    result = run(quota_fishery(), catch_cap=0)
    assert result.planned_closed.all() and not result.p_closure.any() and not result.p_short.any()


@pytest.mark.parametrize("lag", [1, 2, 3])
def test_advice_is_the_limit_that_the_rule_first_sets(lag):
    model = quota_fishery()
    scenario = build_scenario(model, settings={"rule": "40-10", "data_lag_years": lag})
    advice, catch = advise(model, scenario), model.simulate(scenario).harvest.catch[0, :lag, 0]
    assert (advice.year, advice.newest_data) == (2026 + lag, 2026)
    assert catch == pytest.approx([*[120] * (lag - 1), advice.limit])


@pytest.mark.parametrize("other", [LINE, ANGLERS])
@pytest.mark.parametrize("zones", [{}, {"regions": ZONES}])
def test_each_sector_lands_its_share(other, zones):
    model = quota_fishery(sectors=[TRAWL, other], **zones)
    result = run(model, catch_cap=100, allocation=f"trawl:60,{other['id']}:40")
    catches = [each.catch_by_year.median for each in result.sectors]
    assert catches == [pytest.approx([60] * 10), pytest.approx([40] * 10)]
    assert result.biomass.median == pytest.approx(by_hand(lambda year, stock: 100)[0])


def test_sectors_on_grounds_of_their_own_keep_their_shares_as_those_thin():
    parts = (Part("north", "trawl", np.full(6, 75.0)), Part("south", "line", np.full(6, 50.0)))
    sectors = [{"id": "trawl", "name": "Trawl"}, {"id": "line", "name": "Line"}]
    history = History(range(2021, 2027), [125.0] * 6, parts=parts)
    model = quota_fishery(history=history, regions=ZONES, sectors=sectors)
    result = run(model, catch_cap=100, allocation="trawl:45,line:55", mixing=0)
    assert [e.catch_by_year.median[-1] for e in result.sectors] == pytest.approx([45, 55], rel=1e-5)
    north, south = (each.depletion.median[-1] for each in result.regions)
    assert north > 0.7 and south < 0.4


def test_a_limit_on_f_counts_the_sectors_outside_it():
    model = quota_fishery(quota=None, sectors=[ANGLERS])
    result = run(model, fishing_mortality=0.15)
    assert result.by_year["f"].median == pytest.approx([0.15] * 10)
    assert result.sectors[1].catch_by_year.median == pytest.approx(0.05 * result.biomass.median)
    assert run(model, fishing_mortality=0.01).sectors[0].catch.median == 0


def test_a_levy_takes_its_share_of_the_landed_value_and_repays_a_buy_back():
    usual, levied = (run(accepted(), levy_percent=each).money for each in (0, 4))
    assert usual.profit.median - levied.profit.median == pytest.approx([25_000] * 10)
    bought = {"buyback_boats": 2, "buyback_cost": 100_000}
    free, repaid = (
        run(accepted(), **bought | more).money
        for more in ({"buyback_cost": 0}, {"levy_percent": 4})
    )
    levy = 0.04 * 5000 * run(accepted(), **bought, years=50).catch.median
    paid = np.append(levy, [levy[-1]] * 50) @ 1.05 ** -np.arange(1, 101)
    assert repaid.npv.median == pytest.approx(free.npv.median - paid)


@pytest.mark.parametrize(
    ("levers", "words"),
    [
        ({"catch_cap": "85%"}, "85% is a share of the limit in force, and this fishery has none"),
        ({"catch_cap": "-120%"}, "is not a share"),
        ({"catch_cap": 100, "allocation": "trawl:60,line:30"}, "add up to 90%. Make them"),
        ({"catch_cap": 100, "allocation": "trawl:60,pots:40"}, "no sector 'pots'"),
        ({"allocation": "trawl:60,line:40"}, "no catch limit to share out"),
        ({"fishing_mortality": 1.5}, "no fleet could reach an F of 1.5.*at most 0.95"),
        ({"fishing_mortality": "2027:0.1,2029:500%"}, "no fleet could reach an F of 1.25"),
        ({"fishing_mortality": "fast"}, "Use none, fmsy, today"),
        ({"fishing_mortality": "2020:0.1"}, "2020 is outside the projection"),
        ({"interim_catch": 100}, "Set “Years from data to advice” .data_lag_years."),
        ({"fuel_percent": 10}, "has no costs by the day"),
    ],
)
def test_a_bad_limit_names_its_cause_and_its_remedy(levers, words):
    with pytest.raises(InputError, match=words):
        build_scenario(quota_fishery(quota=None, sectors=[TRAWL, LINE]), settings=levers)


def test_a_plus_typed_in_an_address_is_a_rise():
    request = from_query(quota_fishery(), "catch_cap=+15%&pin=status-quo;catch_cap=2028:+10%")
    assert (request.scenario.catch_cap, request.pins[0].scenario.catch_cap) == (138, "2028:132")


@pytest.fixture(scope="module", params=[*KINDS, "zones and sectors", "zones by the month"])
def model(request):
    if request.param in KINDS:
        return uncertain(request.param)
    name = "tiger-prawn" if request.param == "zones and sectors" else "king-prawn-delay"
    whole = fisheries.open_fishery(name).fishery
    return fisheries.with_model(whole.changed(regions=ZONES, sectors=[ANGLERS]))


@pytest.fixture(scope="module")
def last_catch(model):
    return model.status(build_scenario(model)).catch * model.fishery.division.managed_catch


def without_the_unmanaged(model):
    idle = [f"{each.id}:0" for each in model.fishery.sectors if not each.managed]
    return {"effort_by_sector": ",".join(idle) or "none"}


def few_futures(model, **levers):
    return build_scenario(model, settings=honoured(model, {"futures": 8, "years": 5, **levers}))


def test_with_no_uncertainty_there_is_one_future_whatever_the_seed(model):
    one, other = (
        model.simulate(few_futures(model, uncertainty="none", seed=seed, rule="ramp"))
        for seed in (1, 2)
    )
    assert len(one.biomass) == 1 and (one.harvest.catch == other.harvest.catch).all()
    status = model.status(build_scenario(model))
    assert one.last_depletion == pytest.approx([status.hypothesis.depletion], rel=0.03)


def figures(model, **levers):
    record = records.run_record(model, few_futures(model, **levers))
    names = ["biomass", "catch", "effort", "profit", "boats"]
    if levers["fleet"] == "fixed":  # over a century, so many could leave that a cap would bind
        names.append("npv")
    bands = [np.ravel(record[name][edge]) for name in names for edge in ("low", "high")]
    return np.concatenate([*bands, record["p_closure"]])


@settings(max_examples=4)
@given(
    share=st.floats(0.1, 0.4),
    fleet=st.sampled_from(["fixed", "responsive"]),
    costs=st.sampled_from(["kept", "planned", "fished"]),
)
def test_a_limit_that_never_binds_changes_nothing(model, last_catch, share, fleet, costs):
    calm = {"fleet": fleet, "fixed_costs": costs, "process_error": 0.05, "creep_percent": 0}
    effort = {"effort_cap": share * model.outset.effort, **calm}
    loose = {"catch_cap": 100 * last_catch, "fishing_mortality": 0.95}
    assert figures(model, **effort, **loose) == pytest.approx(figures(model, **effort), rel=1e-4)
    if "fishing_mortality" in model.levers:  # a race's pace is its boats', and so its cap's
        quota = {"catch_cap": share / 2 * last_catch, **calm}
        usual, *others = (figures(model, **quota, effort_cap=cap) for cap in ("100%", "300%", None))
        assert others == [pytest.approx(usual, rel=1e-4)] * 2


def test_a_catch_limit_that_a_trigger_keeps_the_fleet_under_changes_nothing(tiger):
    levers = {"uncertainty": "none", "trigger": 300, "years": 1}
    stopped, full_season = (
        run(tiger, **levers | each).catch.median[0] for each in ({}, {"trigger": "none"})
    )
    assert stopped < 0.5 * full_season
    assert run(tiger, **levers, catch_cap=1.1 * stopped).catch.median == pytest.approx([stopped])
    assert run(tiger, **levers, catch_cap=0.9 * stopped).catch.median == pytest.approx(
        [0.9 * stopped]
    )


def test_the_tiger_prawns_boats_follow_the_effort_that_is_fished(tiger):
    usual, loose = (
        run(tiger, catch_cap=1000, futures=50, **cap) for cap in ({}, {"effort_cap": 25000})
    )
    # Only in futures whose stock is too thin for 1,000 t does either cap bind.
    assert loose.money.npv.median == pytest.approx(usual.money.npv.median, rel=0.02)
    days_per_boat = tiger.fishery.costs.days_per_boat
    assert loose.money.boats.median == pytest.approx(loose.effort.median / days_per_boat)


@settings(max_examples=4)
@given(share=st.floats(0.05, 0.3))
def test_a_filled_quota_is_no_closure(model, last_catch, share):
    if not model.has("one stock", "carries over"):
        with pytest.raises(InputError, match="no one yearly catch"):
            fisheries.with_model(model.fishery.changed(managed_by="catch"))
    if "catch_cap" not in model.levers:
        return
    outcome = model.simulate(
        few_futures(model, catch_cap=share * last_catch, effort_cap=None), False
    )
    outside = outcome.harvest.sectors.outside_catch if outcome.harvest.sectors else 0
    assert (outcome.harvest.catch - outside).sum(axis=2) == pytest.approx(
        share * last_catch, rel=1e-4
    )
    assert not outcome.closed.any() and not outcome.short.any()


@settings(max_examples=6)
@given(
    share=st.floats(0, 3),
    plan=st.fixed_dictionaries(
        {},
        optional={
            "rule": st.just("ramp"),
            "trigger": st.just("mey"),
            "fleet": st.just("responsive"),
            "effort_cap": st.sampled_from([None, "400%"]),
            "shock": st.floats(-99, 200),
        },
    ),
)
def test_no_more_leaves_the_stock_than_the_limit(model, last_catch, share, plan):
    """It is counted where the population gives it up, and not in the loop's own books."""
    if "catch_cap" not in model.levers:
        return
    first_year, make, taken = model.years(build_scenario(model), 1)[0], model.assessment.draws, []
    plan |= {"shock": f"{first_year + 1}:{plan['shock']}"} if "shock" in plan else {}
    plan |= without_the_unmanaged(model)
    scenario = few_futures(model, **plan, catch_cap=share * last_catch)
    model.simulate(scenario, False)  # so that equilibria are found before the counting starts

    def counting(scenario, count):
        draws = make(scenario, count)
        counted = replace(draws, population=lambda copies: Counted(draws.population(copies), taken))
        return replace(counted, as_fitted=None) if count else draws

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(model.assessment, "draws", counting)
        outcome = model.simulate(scenario, False)
    weights = model.fishery.division.stock if model.has("zones") else np.ones(1)
    removed = np.array([weights @ year.reshape(len(weights), -1) for year in taken])
    assert (removed <= share * last_catch * (1 + 1e-9)).all()
    assert pytest.approx(outcome.harvest.catch.sum(axis=2), rel=1e-9, abs=1e-9) == removed.T


class Counted:
    """Adds up, by year, what is taken from a population."""

    def __init__(self, population, by_year):
        self._population, self._by_year = population, by_year

    def __getattr__(self, name):
        return getattr(self._population, name)

    def begin_year(self, environment):
        self._by_year.append(np.zeros(len(self._population.last.biomass)))
        self._population.begin_year(environment)

    def would_catch(self, period, effort):
        self._asked = self._population.would_catch(period, effort)
        return self._asked

    def take(self, period, share=None):
        self._by_year[-1] += self._asked.catch.sum(axis=0) * (1 if share is None else share)
        self._population.take(period, share)


def test_a_catch_leaves_a_yearly_stock_by_just_the_quota():
    model = quota_fishery(levers={"catch_cap": 90, "process_error": 0, "futures": 1})
    stock = model.simulate(build_scenario(model, settings={"trigger": 1})).biomass[0]
    surplus = 0.5 * stock[:-1] * (1 - stock[:-1] / 1000)
    assert stock[:-1] + surplus - stock[1:] == pytest.approx(90)


@settings(max_examples=3)
@given(f=st.floats(0.02, 0.6))
def test_a_limit_on_f_is_met(model, f):
    if "fishing_mortality" in model.levers:
        levers = {"fishing_mortality": f, "effort_cap": None, **without_the_unmanaged(model)}
        outcome = model.simulate(few_futures(model, **levers), False)
        taken = outcome.harvest.catch.sum(axis=2) / outcome.biomass
        assert (outcome.f if model.has("selective") else taken) == pytest.approx(f, rel=1e-4)
        assert (outcome.bound == Bound.F).all()


def test_fmsy_leads_to_msy(model):
    if "fishing_mortality" in model.levers:
        levers = {"fishing_mortality": "fmsy", "effort_cap": None, "creep_percent": 0}
        scenario = few_futures(model, **levers, uncertainty="none", years=50, closures="none")
        catch = model.simulate(scenario).harvest.catch[0, -1].sum()
        assert catch == pytest.approx(model.reference_points(scenario).msy.catch, rel=0.01)


@pytest.mark.parametrize(
    ("schedule", "left"),
    [
        ("2026:0.4,2027:fmsy,2030:80%", "2028:fmsy,2030:80%"),
        ("2027:900,2028:none", "2028:none"),
        ("2031:900", "2031:900"),
        ("fmsy", ""),
    ],
)
def test_a_schedule_carried_into_a_new_year_keeps_the_step_in_force(schedule, left):
    assert without_steps_before(schedule, 2028) == left
