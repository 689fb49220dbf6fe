import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import ValidationError

from models import InputError, Scenario, build_scenario
from models.address import from_query, to_query
from models.basics.months import MONTHS
from models.presets import status_quo_beside


def values_of(lever):
    if lever.control == "calendar":
        when = st.sampled_from(["", "@2003", "@2001-2004"])
        cell = st.builds("all:{}{}".format, st.sampled_from([*MONTHS, "all"]), when)
        return st.lists(cell, min_size=1).map(",".join)
    options = [st.sampled_from(list(lever.choices))] if lever.choices else []
    if lever.optional:
        options.append(st.none())
    if lever.limits:
        low, high = lever.limits[0], min(lever.limits[1], 50_000)
        options.append(st.integers(low, high) if lever.whole else st.floats(low, high))
    steps = st.dictionaries(st.integers(2000, 2048), st.one_of(options), min_size=1, max_size=4)
    schedule = steps.map(lambda by: ",".join(f"{year}:{by[year]}" for year in sorted(by)))
    if lever.control == "events":
        return schedule
    return st.one_of(options + [schedule] * lever.scheduled)


LEVERS = {
    name: values_of(lever)
    for name, lever in Scenario.levers().items()
    if lever.group not in ("zones", "strategy", "sizes", "stocks")
    if name not in ("effort_by_month", "egg_limit_percent")  # which the tiger prawn lacks
}
LEVERS |= {n: values_of(Scenario.levers()[n]) for n in ("max_change_percent", "review_every_years")}
LEVERS |= {"limit_percent": st.floats(0, 45), "target_percent": st.floats(46, 100)}
LEVERS |= {"fishing_mortality": st.sampled_from(["fmsy", "80%", "2001:today,2004:0.1"])}
LEVERS |= {"rule": st.sampled_from([n for n in Scenario.levers()["rule"].choices if n != "spr"])}
del LEVERS["interim_catch"]  # which needs a lag
LEVERS |= {"optimum": st.integers(1, 2), "buyback_boats": st.integers(0, 1)}


def test_a_rules_own_levers_survive_an_address_in_any_order(tiger):
    asked = from_query(tiger, "hockey_low=50&hockey_high=60&rule=hockey-stick")
    assert from_query(tiger, to_query(tiger, asked.preset, asked.scenario)) == asked
    assert (vars(asked.scenario)["hockey_low"], asked.problems) == (50, ())


@settings(max_examples=100)
@given(data=st.data(), levers=st.fixed_dictionaries({}, optional=LEVERS))
def test_a_scenario_survives_the_trip_to_an_address_and_back(tiger, data, levers):
    preset = data.draw(st.sampled_from(list(tiger.fishery.presets)))
    scenario = build_scenario(tiger, preset, levers)
    back = from_query(tiger, to_query(tiger, preset, scenario))
    assert (back.scenario, back.preset, back.problems) == (scenario, preset, ())


@settings(max_examples=100)
@given(name=st.sampled_from([*LEVERS, "preset", "nonsense"]), value=st.text(max_size=12))
def test_any_address_gives_a_scenario_and_keeps_its_good_levers(tiger, name, value):
    request = from_query(tiger, f"{name}={value.replace('&', '')}&days_per_boat_percent=7")
    assert request.scenario.days_per_boat_percent == 7
    assert all(name.removesuffix("_percent") in problem for problem in request.problems)


def test_a_first_visit_opens_on_a_trigger_but_bare_levers_start_from_the_status_quo(tiger):
    assert from_query(tiger, "fishery=tiger-prawn").scenario.trigger == "break-even"
    request = from_query(tiger, "fishery=tiger-prawn&effort_cap=11000")
    assert request.scenario == build_scenario(tiger, settings={"effort_cap": 11_000})


def test_the_order_of_levers_in_an_address_does_not_matter(tiger):
    assert from_query(tiger, "limit_percent=60&target_percent=70").problems == ()


@pytest.mark.parametrize(
    ("typed", "tidy"),
    [
        ("ALL: October", "all:oct"),
        ("all:mar,all:jan,all:feb", "all:jan-mar"),
        ("all:nov-feb", "all:jan-feb,all:nov-dec"),
        ("", "none"),
        ("all:all", "all:jan-dec"),
        ("all:jan-dec @ 2003-2003,all:oct", "all:oct,all:all@2003"),
    ],
)
def test_closures_have_one_spelling(tiger, typed, tidy):
    assert build_scenario(tiger, settings={"closures": typed}).closures == tidy


@pytest.mark.parametrize(
    ("levers", "message"),
    [
        ({"effort_cap": -1}, "effort_cap: '-1' is not allowed"),
        ({"effort_cap": "nan"}, "effort_cap: 'nan'"),
        ({"effort_cap": 1e9}, "effort_cap: .* far beyond"),
        ({"futures": 10_001}, "futures: .* 1 to 10000"),
        ({"years": 51}, "years: .* 1 to 50"),
        ({"years": 2.5}, "whole number"),
        ({"trigger": "low"}, "trigger: .*msy"),
        ({"closures": "4:oct"}, "closures: There is no region '4'"),
        ({"closures": "oct"}, "REGION:MONTH"),
        ({"closures": "all:ju"}, "not a month"),
        ({"closures": "north:all@2003"}, "closures: There is no region 'north'"),
        ({"closures": "all:all@soon"}, "closures: 'soon' is not a year"),
        ({"closures": "all:oct@2005-2003"}, "closures: '2005-2003' is not a year or a span"),
        ({"closures": "all:oct@1999-2003"}, "closures: 1999 is outside .* 2000 to 2048"),
        ({"effort_cap": "2000:9,000"}, "effort_cap: '000' is not a step"),
        ({"effort_cap": "2000:9000,2003"}, "effort_cap: '2003' is not a step"),
        ({"effort_cap": "2003:9000,2001:5"}, "effort_cap: 2001 comes after 2003"),
        ({"effort_cap": "2003:9000,2003:5"}, "effort_cap: .* each year once"),
        ({"effort_cap": "2001:lots"}, "effort_cap: 'lots' in 2001 is not allowed"),
        ({"effort_cap": "2001:1e9,2002:5"}, "effort_cap: .* far beyond"),
        ({"catch_cap": "27:500"}, "catch_cap: 27 is outside"),
        ({"shock": -30}, "shock: '-30' is not a step"),
        ({"shock": "2001:-130"}, "shock: '-130' in 2001 .* -99 to 200"),
        ({"shock": "2100:-30"}, "shock: 2100 is outside"),
        ({"limit_percent": 48}, "must be under the target"),
        ({"optimum": 3}, "optimum: .* 1 or 2"),
        ({"efort_cap": 1}, "Did you mean effort_cap"),
        ({"price": 1}, r"Did you mean price_percent, \w+ or \w+\? .*docs/levers.md"),
        ({"xyzzy": 1}, r"The main ones here are effort_cap, \w+ and \w+\. .*docs/levers.md"),
    ],
)
def test_a_bad_lever_is_named_with_its_remedy(tiger, levers, message):
    with pytest.raises(InputError, match=message):
        build_scenario(tiger, settings=levers)


@pytest.mark.parametrize("levers", [{"trigger": "mey"}, {"fuel_percent": 10}])
def test_money_levers_are_refused_where_there_are_no_costs(yellowfin, levers):
    with pytest.raises(InputError, match="costs"):
        build_scenario(yellowfin, settings=levers)


def test_the_status_quo_shares_assumptions_but_not_decisions(tiger):
    world = {"fuel_percent": 30, "optimum": 2, "creep_percent": 4, "seed": 9}
    option = build_scenario(tiger, "harvest-rule", {**world, "closures": "all:oct", "catch_cap": 9})
    assert status_quo_beside(tiger, option) == build_scenario(tiger, settings=world)


def test_a_scenario_cannot_be_changed(tiger):
    with pytest.raises(ValidationError, match="frozen"):
        build_scenario(tiger).effort_cap = 1
