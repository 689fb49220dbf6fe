"""What must hold for every population, since one loop manages them all."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from models import build_scenario, performance_of
from models.economics.reference import steady_state
from services.results import records
from tests.models.certain import CALM, KINDS, accepted, certain, honoured, uncertain


@pytest.fixture(scope="module", params=KINDS)
def sure(request):
    return certain(request.param)


def calm(model, **levers):
    return build_scenario(model, settings=honoured(model, {**CALM, "futures": 1, **levers}))


@pytest.mark.parametrize(("share", "sea"), [(0.05, 0), (0.2, 0), (0.6, 0), (0.996, 0), (0.1, -10)])
def test_the_long_run_is_the_equilibrium_that_economics_shows(sure, share, sea):
    response = sure.effort_response(calm(sure, productivity_percent=sea))
    effort = share * response.efforts[-1]
    scenario = calm(sure, effort_cap=effort, years=50, boats=2000, productivity_percent=sea)
    outcome, settled = sure.simulate(scenario), steady_state(response, effort)
    most = response.settled.catch.sum(axis=(1, 2)).max()
    gaps = np.abs(outcome.harvest.catch[0].sum(axis=1) - settled.catch) / most
    halfway, year = (24, 49) if sure.status(scenario).carries_over else (0, 0)
    # Near collapse a stock settles slowly, and is still closing the gap after 50 years.
    assert gaps[year] < 0.002 or gaps[year] < min(0.05, gaps[halfway] / 2)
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


@pytest.fixture(scope="module", params=KINDS)
def model(request):
    return uncertain(request.param)


def simulate(model, **levers):
    scenario = build_scenario(
        model, settings=honoured(model, {"futures": 12, "years": 5, **levers})
    )
    return model.simulate(scenario, beyond_horizon=False)


def first_year(model):
    return model.status(build_scenario(model)).year + 1


times = st.floats(0, 4, allow_subnormal=False)
any_plan = st.fixed_dictionaries(
    {},
    optional={
        "rule": st.just("ramp"),
        "max_change_percent": st.floats(0, 100),
        "trigger": st.sampled_from(["mey", "break-even"]),
        "fleet": st.just("responsive"),
        "fixed_costs": st.sampled_from(["kept", "fished"]),
        "buyback_boats": st.integers(0, 5),
        "productivity_percent": st.sampled_from([-90, 100]),
        "creep_percent": st.floats(-10, 25),
        "process_error": st.floats(0, 1),
    },
)


@settings(max_examples=8)
@given(light=times, more=times)
def test_more_effort_never_leaves_more_stock(model, light, more):
    usual = model.outset.highest_effort
    fewer, most = (
        simulate(model, effort_cap=each * usual, trigger="none") for each in (light, light + more)
    )
    fewer, most = (each.species or each for each in (fewer, most))
    assert (most.depletion <= fewer.depletion * (1 + 1e-5) + 1e-8).all()


@settings(max_examples=12)
@given(efforts=st.tuples(times, times), catch=times, plan=any_plan, shock=st.floats(-99, 200))
def test_no_effort_cap_is_passed_and_nothing_is_negative(model, efforts, catch, plan, shock):
    year, caps = first_year(model), np.array(efforts) * model.outset.highest_effort
    quota = catch * model.status(build_scenario(model)).catch / 3
    dated = {"effort_cap": f"{year}:{caps[0]},{year + 2}:{caps[1]}", "shock": f"{year + 1}:{shock}"}
    outcome = simulate(model, **plan, **dated, catch_cap=f"{year + 1}:{quota}")
    harvest = outcome.harvest
    assert (harvest.effort.sum(axis=2) <= np.repeat(caps, [2, 3]) * (1 + 1e-9)).all()
    flows = [each for each in vars(harvest).values() if isinstance(each, np.ndarray)]
    for figures in (outcome.biomass, outcome.catch_rate, *flows):
        assert (figures >= 0).all() and np.isfinite(figures).all()


@settings(max_examples=6)
@given(plan=any_plan, data=st.data())
def test_a_closed_region_has_no_catch(model, plan, data):
    regions, year = model.fishery.region_ids, first_year(model)
    place = data.draw(st.integers(0, len(regions) - 1))
    closures = f"{regions[place]}:all@{year + 1}-{year + 2}"
    harvest = simulate(model, **plan, closures=closures, implementation_error=0.3).harvest
    assert not harvest.catch[:, 1:3, place].any() and not harvest.effort[:, 1:3, place].any()
    assert simulate(model, closures=closures).harvest.catch[:, [0, 3], place].all()


def test_a_period_that_a_trigger_or_the_plan_has_closed_has_no_catch(model, monkeypatch):
    landed, make = [], model.assessment.draws

    def watched(scenario, count):
        draws = make(scenario, count)

        def population(copies):
            made = draws.population(copies)
            take, would_catch, asked = made.take, made.would_catch, []

            def ask(period, effort):
                asked.append(would_catch(period, effort))
                return asked[-1]

            def spy(period, share=None):
                if count:  # and not on the way to an equilibrium
                    landed.append((period, asked[-1]))
                take(period, share)

            made.would_catch, made.take = ask, spy
            return made

        return replace(draws, population=population, as_fitted=None)

    monkeypatch.setattr(model.assessment, "draws", watched)
    closures = "all:sep" if model.closes_by_month else "none"
    closures = closures if len(model.habits.shares) > 1 else "2:all"
    outcome = simulate(model, years=1, trigger=1e6, closures=closures)
    shut = outcome.closed[:, 0] | outcome.planned_closed[: len(model.habits.shares)]
    assert landed and shut.any() and not shut.all()
    for period, landings in landed:
        assert not (landings.catch.T * shut[:, period]).any()


@pytest.mark.parametrize(
    "name", ["effort_cap", "catch_cap", "price_percent", "fuel_percent", "productivity_percent"]
)
def test_a_schedule_of_one_value_is_that_value(model, name):
    status = model.status(build_scenario(model))
    value = {"effort_cap": 0.7 * status.effort, "catch_cap": 0.6 * status.catch}.get(name, -20)
    shared = {"futures": 12, "trigger": "break-even", "phase_in_years": 2}
    plain, stepped = (
        records.run_record(
            model, build_scenario(model, settings=honoured(model, shared | {name: v}))
        )
        for v in (value, f"{status.year + 1}:{value}")
    )
    assert plain | {"levers": None} == stepped | {"levers": None}


def test_a_shock_changes_the_stock_by_that_much_in_its_year(sure):
    usual, hit = (
        sure.simulate(calm(sure, shock=shock), False)
        for shock in ("none", f"{first_year(sure) + 2}:-30")
    )
    assert (hit.biomass / usual.biomass)[0, :3] == pytest.approx([1, 1, 0.7], rel=1e-4)
