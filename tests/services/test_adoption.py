"""The yearly turn: adopt a strategy, add a year, and read the advice."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from models import InputError, build_scenario
from models.evaluation.advice import advise
from models.evaluation.options import Option
from pages import data as data_page
from pages.data import act
from services.reading import File, ReadOptions, gather
from services.results import adoption
from services.sources import periodic
from services.sources.drafts import Draft
from services.storage import fisheries
from tests import reports
from tests.simulated import simulated_csv, simulated_rows


@pytest.fixture(autouse=True)
def data(tmp_path, monkeypatch):
    monkeypatch.setenv("TRYNET_DATA", str(tmp_path / "data"))


def adopted(**levers):
    table = gather([File("bay.csv", simulated_csv())], ReadOptions())
    saved = Draft(table, {"name": "Bay", "units.catch": "t", "units.effort": "days"}).save()
    scenario = build_scenario(fisheries.open_fishery(saved), settings={"futures": 200, **levers})
    return adoption.adopt(saved, Option("Ours", "status-quo", scenario))


def add_year(saved, year, catch, rate):
    add_rows(saved, [year, catch, 1000 * catch / rate])


def add_rows(saved, *rows):
    draft = Draft.of_saved(saved)
    draft.table.rows += [[str(cell) for cell in row] for row in rows]
    draft.save()


def in_force(saved):
    model = fisheries.open_fishery(saved)
    return advise(model, build_scenario(model, "adopted"))


def adopted_copy(name, **levers):
    scenario = build_scenario(fisheries.open_fishery(name), settings={"futures": 200, **levers})
    return adoption.adopt(name, Option("", "status-quo", scenario))


def failed(advice):
    return [each.sentence for each in advice.checks if each.verdict == "failure"]


def test_a_rule_keeps_its_settings_and_moves_from_the_limit_that_it_set(trynet, tmp_path):
    saved = adopted(rule="tier-4", max_change_percent=5, closures="all:may@2010,all:jun@2010-2012")
    first = trynet.json("advise", saved)
    assert (first["year"], first["limit"]) == (2010, pytest.approx(1.05 * simulated_rows()[-1][1]))
    add_year(saved, 2010, 50, 62)
    second = trynet.json("advise", saved, "--out", tmp_path / "advice.pdf")
    assert second["settings"] == first["settings"] and second["exceptional"] == []
    assert (second["year"], second["limit"]) == (2011, pytest.approx(1.05 * first["limit"]))
    rates = [1000 * catch / days for _, catch, days in simulated_rows()[-3:]]
    assert second["steps"][0]["value"] == pytest.approx((sum(rates) + 62) / 4)
    assert second["levers"]["closures"] == "all:jun@2011-2012"
    page = " ".join(reports.pdf_pages((tmp_path / "advice.pdf").read_bytes()))
    assert f"limit for 2011 is {second['limit']:.4g} t" in page and "is within the" in page
    assert f"effort cap of {simulated_rows()[-1][2]:,} days stands too" in page


def test_a_poor_year_and_an_overrun_are_exceptional_and_a_review_can_wait(trynet):
    saved = adopted(rule="hockey-stick", review_every_years=2)
    limit = trynet.json("advise", saved)["limit"]
    add_year(saved, 2010, round(1.5 * limit), 25)
    advice = trynet.json("advise", saved)
    assert [each["check"] for each in advice["checks"] if each["verdict"] == "failure"][-2:] == [
        "range",
        "catch",
    ]
    assert advice["limit"] == limit != advice["before_change_limit"]
    assert "No review is due" in trynet("advise", saved)[1]


def test_a_case_study_is_copied_and_a_fixed_plan_cannot_be_adopted(tiger):
    option = Option(
        "", "status-quo", build_scenario(tiger, settings={"rule": "chr", "futures": 20})
    )
    copy = fisheries.open_fishery(adoption.adopt("tiger-prawn", option)).fishery
    assert copy.saved and copy.adopted.year == 2000 and not tiger.fishery.adopted
    with pytest.raises(InputError, match="Only a harvest rule"):
        adoption.adopt("tiger-prawn", Option("", "rebuild", build_scenario(tiger, "rebuild")))


def test_evaluate_gives_every_option_in_every_operating_model(trynet):
    given = ("tiger-prawn", "--preset=status-quo", "--set=rule=hockey-stick", "--set=futures=100")
    result = trynet.json("evaluate", *given, "--weights=shock:0,creep:2")
    assert result["passes"] == {"status-quo": False, "status-quo-changed": True}
    assert result["operating_models"]["creep"]["weight"] == 2
    run = trynet.json("run", *given)["statistics"]
    own = result["results"]["status-quo-changed"]
    assert own.keys() == result["operating_models"].keys()
    assert {name: own["as-fitted"][name] for name in run} == pytest.approx(run)
    assert "FAILS" in trynet("evaluate", *given)[1]
    assert trynet("advise", "tiger-prawn")[0] == 2


def tiger_year(year, days, index=0.7):
    """Its columns are catch, effort, two catch rates and two fishing powers."""
    return [year, round(0.17 * days), days, index, "", "", ""]


def test_the_adopted_story_is_kept_when_a_year_is_added():
    saved = adopted_copy("tiger-prawn", rule="hockey-stick", optimum=2)
    first, history = in_force(saved), fisheries.open_fishery(saved).fishery.history
    add_rows(saved, tiger_year(2000, 12_000, history.indices["standardised_cpue"][-1]))
    second = in_force(saved)
    assert second.indicator == pytest.approx(first.indicator, abs=10) and second.limit > 0
    assert [each.verdict for each in second.checks if each.check == "story"] == ["pass"]


def test_a_fit_that_has_lost_the_adopted_story_is_exceptional():
    saved = adopted_copy("tiger-prawn", rule="hockey-stick", optimum=2)
    draft = Draft.of_saved(saved)
    draft.table.rows.append([str(cell) for cell in tiger_year(2000, 12_000, 0.5)])
    draft.fields["model.kind"], draft.fields["prior.last.median"] = "state-space", 0.15
    draft.fields["prior.last.sd"] = 0.05
    draft.save()
    assert any("The strategy was adopted on" in each for each in failed(in_force(saved)))


def test_an_overrun_among_two_years_saved_together_fails_its_check():
    saved = adopted(rule="ramp", max_change_percent=30, effort_cap=2000)
    limit = in_force(saved).limit
    add_rows(saved, [2010, 50, round(limit)], [2011, 100, round(2 * limit)])
    advice = in_force(saved)
    assert any(each.startswith("The effort in 2011") for each in failed(advice))
    assert advice.last_limit == fisheries.open_fishery(saved).fishery.adopted.limits[2011]["effort"]
    assert advice.last_limit <= 1.3 * limit


@settings(max_examples=4, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    rule=st.sampled_from(["ramp", "hockey-stick", "tier-4", "rfb", "index-slope"]),
    years=st.lists(st.tuples(st.integers(20, 120), st.integers(40, 75)), min_size=2, max_size=3),
    lag=st.integers(1, 2),
    closures=st.sampled_from(["none", "all:all@2011"]),
)
def test_adding_years_one_at_a_time_equals_adding_them_together(rule, years, lag, closures):
    levers = {"rule": rule, "max_change_percent": 30, "data_lag_years": lag, "closures": closures}
    rows = [
        [2010 + at, catch, round(1000 * catch / rate)] for at, (catch, rate) in enumerate(years)
    ]
    singly, together = adopted(**levers), adopted(**levers)
    for row in rows:
        add_rows(singly, row)
    add_rows(together, *rows)
    one, other = in_force(singly), in_force(together)
    assert (one.limits, one.last_limit, one.checks) == (
        other.limits,
        other.last_limit,
        other.checks,
    )
    one, other = (fisheries.open_fishery(each).fishery for each in (singly, together))
    assert (one.adopted, one.presets) == (other.adopted, other.presets)
    assert len(one.adopted.limits) == len(years)


@pytest.mark.slow
def test_two_years_of_months_are_taken_in_turn_too():
    whole = periodic.example("months")
    heading, *lines = whole.content.decode().splitlines()
    first = File(whole.name, "\n".join([heading, *lines[:-24]]).encode())
    saved = periodic.PeriodsDraft(first, periodic.EXAMPLE_FIELDS["months"]).save()
    year = in_force(adopted_copy(saved, rule="tier-4")).year
    periodic.PeriodsDraft(whole, periodic.fields_of_saved(saved), editing=saved).save()
    assert [*fisheries.open_fishery(saved).fishery.adopted.limits] == [year, year + 1]
    assert fisheries.open_fishery(saved).fishery.record[year + 2].foreseen.since == year + 1


def test_a_planned_closure_does_not_become_the_limit_that_the_rule_moves_from():
    saved = adopted(rule="tier-4", max_change_percent=5, closures="all:all@2010")
    first = in_force(saved)
    add_rows(saved, [2010, 0, 0])
    assert first.limit == 0
    assert in_force(saved).limit == pytest.approx(1.05 * first.standing["catch"])


def test_another_rule_moves_from_the_limit_in_force_and_not_from_an_overrun():
    saved = adopted(rule="tier-4")
    limit = in_force(saved).limit
    add_year(saved, 2010, round(2 * limit), 60)
    model = fisheries.open_fishery(saved)
    assert advise(model, build_scenario(model, settings={"rule": "chr"})).last_limit == limit


def test_every_options_dates_are_carried_into_a_new_year():
    saved = adopted_copy("tiger-prawn-areas", rule="tier-4", catch_cap="2000:3000,2003:2500")
    draft = Draft.of_saved(saved)
    draft.table.rows.append(["2000", *draft.table.rows[-1][1:]])
    draft.save()
    presets = fisheries.open_fishery(saved).fishery.presets
    assert presets["rest-groote"].levers == {"closures": "groote:all@2001"}
    assert presets["adopted"].levers["catch_cap"] == "2001:3000,2003:2500"


def test_a_strategy_in_force_is_replaced_only_by_one_who_has_seen_it(monkeypatch):
    monkeypatch.setattr(data_page.access, "must_edit", lambda: None)
    saved = adopted(rule="tier-4")

    def press(rule, seen=None):
        option = f"status-quo;rule={rule};futures=50"
        reply = act({"action": "adopt", "fishery": saved, "option": option, "version": seen})
        return reply, fisheries.open_fishery(saved).fishery

    asked, fishery = press("chr")
    assert fishery.adopted.rule == "tier-4" and fishery.stamp in asked["slots"]["action-problem"]
    assert press("chr", fishery.stamp)[1].adopted.rule == "chr"
    second_editor, after = press("rfb", fishery.stamp)
    assert after.adopted.rule == "chr" and "Yes, replace it" in str(second_editor)
