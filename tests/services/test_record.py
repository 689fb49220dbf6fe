"""The record: what was agreed rules what follows, and each advice is judged by what happened."""

import math
import shutil
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlencode, urlsplit

import pytest

from components.words import record as record_words
from components.words.advice import headline
from models import InputError, build_scenario
from models.address import from_query, to_query
from models.evaluation.advice import advise, strategy_in_force
from models.evaluation.catch_options import catch_options
from models.evaluation.hindsight import hindsight
from models.evaluation.options import Option
from models.evaluation.record import record_of
from models.projection.planning import boats_today
from pages import data as data_page
from services.results import adoption, agreeing, links
from services.results.agreeing import Cell
from services.sources.drafts import Draft
from services.storage import fisheries, store
from tests import council, pins
from tests.council import IN_2026, RATE, add_year, after
from tests.services import test_saving_by_age as by_age

opened = fisheries.open_fishery
CLOSE = {"abs": 0.02}  # t, which the fit and the table's last digit leave


@pytest.fixture(autouse=True)
def data(tmp_path, monkeypatch):
    monkeypatch.setenv("TRYNET_DATA", str(tmp_path / "data"))
    monkeypatch.setattr(data_page.access, "must_edit", lambda: None)


def adopt(saved, **levers):
    scenario = build_scenario(
        opened(saved), settings={"rule": "hockey-stick", "futures": 50} | levers
    )
    return adoption.adopt(saved, Option("Ours", "status-quo", scenario))


def strategy(saved):
    return strategy_in_force(opened(saved), build_scenario(opened(saved)))


def advice_of(saved):
    return advise(opened(saved), strategy(saved))


def agree(saved, limit, year=2026, reason="The council's choice", kind="catch"):
    cells = [Cell(year, "agreed", kind, str(limit)), Cell(year, "reason", kind, reason)]
    return agreeing.write(saved, cells, strategy(saved))


def looking_back(saved):
    return hindsight(opened(saved), strategy(saved), advice_of(saved))


def change_of(saved):
    (change,) = looking_back(saved).changes
    assert math.fsum(change.parts.values()) == pytest.approx(change.now - change.before, abs=1e-10)
    return change


def test_next_years_advice_moves_from_the_limit_agreed_and_a_legal_catch_passes(trynet):
    saved = adopt(council.saved())
    assert headline(advice_of(saved), opened(saved).fishery).startswith(
        "The catch limit for 2026 is 196.2 t, down 22% from 250 t."
    )
    agree(saved, 595)
    assert "The catch limit agreed for 2026 is 595 t." in headline(
        advice_of(saved), opened(saved).fishery
    )
    add_year(saved, 2026, 590, IN_2026)
    model, advice = opened(saved), advice_of(saved)
    assert "165.1 t, down 72% from 595 t" in headline(advice, model.fishery)
    assert [each.verdict for each in advice.checks if each.check == "catch"] == ["pass"]
    assert build_scenario(model, settings={"catch_cap": "-15%"}).catch_cap == 0.85 * 595
    rows = {row.basis: row for row in catch_options(model, strategy(saved)).rows}
    assert rows["rollover"].limit == 595
    assert "−30.5 is from the catch taken" in " ".join(trynet("advise", saved)[1].split())
    given = trynet.json("advise", saved)
    last = given["record"][-1]
    assert (last["year"], last["agreed"], last["catch"]) == (2026, 595, 590)
    assert last["advised"] == pytest.approx(196.2, **CLOSE) and "council" in last["reason"]
    (change,) = given["hindsight"]["changes"]
    assert sum(change["causes"].values()) == pytest.approx(given["limit"] - last["advised"])
    assert given["hindsight"]["forecasts"][0]["catch"]["median"][0] == pytest.approx(595)


def test_the_adopted_rule_is_projected_from_the_limit_agreed():
    model = opened(agree(adopt(council.saved()), 595))
    run = model.simulate(build_scenario(model, "adopted", {"uncertainty": "none", "years": 2}))
    by_hand = [595, RATE * after(IN_2026, 595)]
    assert run.harvest.catch.sum(axis=2)[0, :2] == pytest.approx(by_hand, **CLOSE)


def test_a_limit_on_change_holds_the_rule_near_the_limit_agreed():
    saved = agree(adopt(council.saved(), max_change_percent=20), 595)
    add_year(saved, 2026, 590, IN_2026)
    assert advice_of(saved).limit == pytest.approx(0.8 * 595)
    # It held the rule's 196.2 up to 200, and now holds its 165.1 up to 476.
    assert change_of(saved).parts["limits"] == pytest.approx((476 - 165.1) - (200 - 196.2), abs=0.1)


def test_the_interim_year_is_fished_under_the_limit_agreed():
    saved = agree(adopt(council.saved(), data_lag_years=2), 595, 2026)
    assert advice_of(saved).limit == pytest.approx(RATE * after(IN_2026, 595), **CLOSE)
    model = opened(saved)
    today = model.simulate(build_scenario(model, settings={"uncertainty": "none", "years": 2}))
    # 2027 has the limit that was adopted for it, when 250 t was assumed for 2026.
    in_force = [595, RATE * after(IN_2026, 250)]
    assert today.harvest.catch.sum(axis=2)[0, :2] == pytest.approx(in_force, abs=0.06)


def test_a_tac_counts_as_agreed_and_a_typed_limit_comes_before_it():
    saved = adopt(council.saved(next_tac=600))
    row = record_of(opened(saved))[-1]
    assert (row.year, row.agreed, row.source, row.departs) == (2026, 600, "tac", True)
    assert advice_of(saved).last_limit == 250 and build_scenario(opened(saved)).catch_cap == 600
    row = record_of(opened(agree(saved, 595)))[-1]
    assert row.agreed == 595 and record_words.source(row) == "in place of the TAC column's 600"
    agree(saved, "")
    add_year(saved, 2026, 590, IN_2026, tac=600)
    assert advice_of(saved).last_limit == 600
    assert change_of(saved).catch == pytest.approx((196.2, 600, 590), **CLOSE)


def test_a_plain_number_needs_no_rule_and_stands_until_the_next():
    saved = council.saved(with_tacs=False)
    assert record_of(opened(saved)) == []
    agree(saved, 300, year=2015)
    assert build_scenario(opened(saved)).catch_cap is None  # too long ago to be in force
    agree(saved, 220, reason="")
    add_year(saved, 2026, 210, IN_2026)
    add_year(saved, 2027, 215, after(IN_2026, 210))
    model = opened(saved)
    assert not model.fishery.adopted and build_scenario(model).catch_cap == 220
    assert advise(model, build_scenario(model, settings={"rule": "hockey-stick"})).last_limit == 220
    assert [*hindsight(model, strategy(saved), None).forecasts] == [2026, 2027]


def test_the_forms_limit_in_force_is_the_records():
    saved = agree(adopt(council.saved()), 595)
    assert Draft.of_saved(saved).fields["levers.catch_cap"] == 595
    stamp = opened(saved).fishery.stamp
    assert opened(Draft.of_saved(saved).save()).fishery.stamp == stamp
    add_year(saved, 2026, 590, IN_2026, **{"levers.catch_cap": "610"})
    assert advice_of(saved).last_limit == 610 == build_scenario(opened(saved)).catch_cap


@pytest.mark.parametrize(
    ("cell", "fault"),
    [
        (Cell(2026, "agreed", "catch", "lots"), "2026, Limit agreed: 'lots' is not understood"),
        (Cell(2024, "advised", "catch", "-5"), "2024, Advice: '-5' is not understood"),
        (Cell(2025, "agreed", "catch", "85%"), "2025, Limit agreed: '85%' is a percentage"),
        (Cell(2025, "agreed", "catch", "1e12"), "2025, Limit agreed: .* far more than"),
        (Cell(2031, "agreed", "catch", "5"), "2031, Limit agreed: the record runs from 1996"),
        (Cell(2025, "reason", "catch", "x" * 501), "2025, Reason: it has 501 characters"),
        (Cell(2026, "agreed", "catch", "595"), "2026, Reason: 595 t departs from the rule's 196.2"),
        (
            Cell(2025, "agreed", "catch", "9", was="240"),
            "somebody else has just changed it to '250'",
        ),
    ],
)
def test_a_bad_cell_is_named_and_nothing_is_saved(cell, fault):
    saved = adopt(council.saved())
    before = store.revision(saved)
    with pytest.raises(InputError, match=fault):
        agreeing.write(saved, [Cell(2023, "reason", "catch", "Fine"), cell], strategy(saved))
    assert store.revision(saved) == before


def test_editors_who_save_at_once_lose_nothing():
    saved = council.saved()
    scenario, years = strategy(saved), range(2020, 2024)

    def write(year):
        return agreeing.write(
            saved, [Cell(year, "advised", "catch", str(year - 1800), "")], scenario
        )

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(write, years)) == {saved}
    assert [row.advised for row in record_of(opened(saved))[:4]] == [220, 221, 222, 223]


def test_a_form_that_was_opened_before_a_decision_saves_beside_it():
    saved = council.saved()
    draft = Draft.of_saved(fisheries.as_it_stands(saved))
    agree(saved, 595)
    draft.table.rows.append(["2026", "590", f"{IN_2026 / 10:.5f}", ""])
    assert draft.save() == saved
    assert record_of(opened(saved))[-1][2:6] == (None, 595, "typed", 590)


def test_only_an_editor_may_write(monkeypatch):
    def refuse():
        raise InputError("Only an editor may change it.")

    monkeypatch.setattr(data_page.access, "must_edit", refuse)
    reply = data_page.act(
        {"action": "agree", "fishery": "groundfish", "option": "2026:agreed:catch=2000"}
    )
    assert "Only an editor" in reply["slots"]["action-problem"] and not store.saved_ids()


def test_adopt_keeps_the_meeting_and_makes_its_limit_the_status_quo(tiger):
    words = {"question": "How many days?", "recommendation": "Follow the rule."}
    ours = "harvest-rule;name=Ours"
    pinned = [("pin", ours), ("pin", "status-quo;effort_cap=9500"), ("pin", "status-quo;rule=ramp")]
    query = urlencode([("fishery", "tiger-prawn"), ("futures", 50), *pinned, *words.items()])
    order = {"action": "adopt", "fishery": "tiger-prawn", "option": ours, "query": query}
    address = urlsplit(data_page.act(order)["go"]).query
    (saved,) = store.saved_ids()
    model, limit = opened(saved), round(advice_of(saved).limit)
    request = from_query(model, address)
    assert (request.view, request.old_stamp, request.problems) == (words, "", ())
    assert [e.scenario for e in request.pins] == [e.scenario for e in from_query(tiger, query).pins]
    assert request.options(model)[0].scenario.effort_cap == limit < 9500
    assert build_scenario(model, settings={"effort_cap": "+10%"}).effort_cap == pytest.approx(
        1.1 * limit
    )
    assert build_scenario(model, "creep-continues").effort_cap == limit
    assert boats_today(model, build_scenario(model)) == boats_today(tiger, build_scenario(tiger))
    assert advice_of(saved).limits == advise(tiger, build_scenario(tiger, "harvest-rule")).limits
    assert catch_options(model, strategy(saved)).in_force == 12_675


def test_a_decision_alone_leaves_a_link_current_and_its_options_as_they_were():
    saved = council.saved()
    first = opened(saved)
    query = to_query(first, "status-quo", build_scenario(first), [("pin", "minus-15")])
    agree(adopt(saved), 595)
    request = links.request_in(opened(saved), query)
    assert (request.old_stamp, request.scenario.catch_cap) == ("", 595)
    assert request.pins[0].scenario.catch_cap == 0.85 * 250
    assert opened(saved).fishery.fingerprint != first.fishery.fingerprint  # which keys the cache
    add_year(saved, 2026, 590, IN_2026)
    assert links.request_in(opened(saved), query).old_stamp == first.fishery.stamp


def test_what_bb3eea1_adopted_opens_with_its_history(tmp_path):
    saved = "d18e81b6" * 3
    shutil.copytree(pins.RELEASED / "bb3eea1" / "adopted", tmp_path / "data" / "fisheries" / saved)
    (row,) = record_of(opened(saved))
    assert row[:6] == (2010, "catch", 56.07, 56.07, "rule", 50)
    assert build_scenario(opened(saved)).catch_cap == 56.07
    assert not links.request_in(opened(saved + ".v2"), "data=fc9d1cc7").old_stamp
    agree(saved, 70, 2011)
    assert not links.request_in(opened(saved), "preset=adopted&data=d18e81b6").old_stamp


@pytest.mark.parametrize(("agreed", "caught"), [(None, 196.2), (None, 300), (595, 595), (595, 590)])
def test_each_part_of_the_change_is_the_hand_arithmetic(agreed, caught):
    saved = adopt(council.saved())
    if agreed:
        agree(saved, agreed)
    add_year(saved, 2026, caught, IN_2026)
    by_hand = {
        "departure": -RATE * ((agreed or 196.2) - 196.2),
        "taken": -RATE * (caught - (agreed or 196.2)),
        "data": 0,
        "expected": RATE * (after(IN_2026, 196.2) - IN_2026),
        "limits": 0,
        "new_rule": 0,
    }
    change = change_of(saved)
    assert change.parts == pytest.approx(by_hand, **CLOSE)
    rows = record_words.change_rows(change, opened(saved).fishery)
    *steps, total = (float(e.replace("−", "-")) for _, e, is_detail in rows if not is_detail)
    assert sum(steps) == pytest.approx(total, abs=1e-9)


def test_a_poor_survey_is_put_down_to_the_data_and_a_new_rule_to_the_rule():
    saved = adopt(council.saved())
    add_year(saved, 2026, 196.2, 0.7 * IN_2026)
    change = change_of(saved)
    assert change.owing_to("catch") == pytest.approx(0, **CLOSE) and change.owing_to("data") < -5
    assert change.parts["new_rule"] == 0
    after_review = change_of(adopt(saved, rule="ices-msy"))
    assert after_review.parts["new_rule"] == pytest.approx(after_review.now - change.now)
    assert after_review.parts["data"] == pytest.approx(change.parts["data"])


def test_the_forecast_is_under_the_limit_agreed_and_is_set_against_what_happened():
    saved = agree(adopt(council.saved(), process_error=0), 595)
    assert not looking_back(saved).forecasts  # until there is news
    add_year(saved, 2026, 590, IN_2026)
    found = looking_back(saved)
    forecast, stocks = found.forecasts[2026], [IN_2026, after(IN_2026, 595)]
    assert forecast.level[:2, 1] * council.K == pytest.approx(stocks, rel=0.02)
    assert forecast.f[0, 1] == pytest.approx(595 / IN_2026, rel=0.02)
    assert found.happened.f[-1] == pytest.approx(590 / IN_2026, rel=1e-3)


def test_an_effort_limit_may_be_departed_from_too():
    saved = adoption.adopt(
        "tiger-prawn",
        Option("", "harvest-rule", build_scenario(opened("tiger-prawn"), "harvest-rule")),
    )
    agree(saved, "8,000", 2000, kind="effort")
    draft = Draft.of_saved(saved)
    draft.table.rows.append(["2000", "1400", "7900", "0.7", "", "", ""])
    draft.save()
    advice, change = advice_of(saved), change_of(saved)
    assert advice.last_limit == 8000 and change.kind == "effort"
    assert [each.verdict for each in advice.checks if each.check == "effort"] == ["pass"]
    assert change.catch[0] < change.catch[1] and change.catch[2] == 1400


def test_the_status_quo_fishes_a_rules_effort_limit_and_takes_no_boats_off_twice():
    levers = {"rule": "ramp", "optimum": 2, "cap_used_percent": 80, "buyback_boats": 10}
    saved = adopt("tiger-prawn", **levers)
    run = opened(saved).simulate(build_scenario(opened(saved), settings={"futures": 5}), False)
    assert run.harvest.effort.sum(axis=2)[0, 0] == pytest.approx(advice_of(saved).limit, abs=1)


@pytest.mark.parametrize("years_later", [0, 2])
def test_a_replaced_assessment_is_the_cause_of_its_change(years_later):
    saved = by_age.draft(by_age.at_age(), **by_age.POINTS).save()
    adoption.adopt(saved, Option("", "ices-rule", build_scenario(opened(saved), "ices-rule")))
    last_year = opened(saved).assessment.status(1).year
    by_age.again(saved, by_age.at_age(last_year + years_later, 1.1))
    change = change_of(saved)
    assert change.year - change.since == years_later and change.owing_to("data") != 0
    if not years_later:
        assert change.owing_to("data") == pytest.approx(change.now - change.before)
        assert change.now == pytest.approx(1.1 * change.before, rel=0.1)
