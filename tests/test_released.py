"""What was run, saved or linked with a released Trynet still gives the same answer."""

import shutil
from urllib.parse import parse_qsl, urlsplit

import pytest

from models.address import from_query, to_query
from pages.scenario_page import respond
from pages.shell import SCENARIO_PAGES
from services import jobs
from services.storage import fisheries
from tests import pins

PINS = pins.recorded()
STAMPS = {"annual": "f09a84a0", "accepted": "b61b8d00", "months": "53beea27"}
LINKS = [
    "fishery=tiger-prawn&preset=cut-and-trigger&effort_cap=8000&closures=all:aug-sep&trigger=120",
    "fishery=tiger-prawn&preset=harvest-rule&catch_cap=2500&fuel_percent=-12.5&years=25&optimum=2",
    "fishery=tiger-prawn&preset=status-quo&pin=rebuild;price_percent=10;name=Ours&against=catch",
    "fishery=yellowfin&preset=peak-effort&phase_in_years=4&process_error=0.2&futures=300&seed=7",
    "fishery=king-prawn&preset=procedure-7&closures=all:jan,4:oct&days_per_boat_percent=100",
    "fishery=king-prawn-delay&preset=trigger&rule=ramp&max_change_percent=15",
    "fishery=banana-prawn&preset=mey-tac&potential_catch=7000&boats=40&max_weeks=9&approach=2",
    "fishery=pilbara&preset=option-3&effort_by_area=1:0,2:2543,3:3019,4:3019,5:4340",
]
BB3EEA1_STAMPS = {
    "likelihood": "8052035b",
    "state-space": "0429baeb",
    "no-effort": "bbde78f7",
    "no-effort-state-space": "e5a5e8d4",
    "imported": "fdaa56f1",
    "imported-draws": "e1d67281",
    "months": "489208eb",
    "weeks": "b9b0d3d1",
    "zones": "99558cba",
    "logbook": "adbed744",
    "adopted": "d18e81b6",
    "surveys": "0899ded8",
    "tags": "851dd51e",
    "calibrated": "8fafd50e",
}
# Each address as bb3eea1 wrote it. A saved fishery's id is its stamp, three times over.
PAGE_LINKS = (pins.RELEASED / "bb3eea1" / "links.txt").read_text(encoding="utf-8").split()


@pytest.fixture
def saved_by_bb3eea1(tmp_path, monkeypatch):
    monkeypatch.setenv("TRYNET_DATA", str(tmp_path))
    for name, stamp in BB3EEA1_STAMPS.items():
        shutil.copytree(pins.RELEASED / "bb3eea1" / name, tmp_path / "fisheries" / (stamp * 3))


@pytest.mark.recorded
@pytest.mark.parametrize("command", PINS)
def test_a_pinned_result_holds(command):
    found, same_chain = pins.result_of(command), pins.is_same_chain(command, PINS)
    assert list(pins.differences(PINS[command], found, same_chain=same_chain)) == []


def test_a_changed_or_lost_figure_breaks_a_pin():
    pinned = {"catch": [100.0, 5.0], "p_closure": [0.5], "npv": None}
    found = {"catch": [100.1, 5.1], "p_closure": [0.51], "new": 1}
    paths = [each.split(":")[0] for each in pins.differences(pinned, found)]
    assert paths == ["/catch/1", "/p_closure/0", "/npv"]


def test_a_sampled_figure_has_its_margin_only_on_another_chain():
    pinned = {"msy": "100±3", "K": "1000±30", "r": "0.4±0.1"}
    found = {"msy": 102.0, "K": 1040.0, "r": float("nan")}
    for same_chain, broken in ((False, ["/K", "/r"]), (True, ["/msy", "/K", "/r"])):
        differences = pins.differences(pinned, found, same_chain=same_chain)
        assert [each.split(":")[0] for each in differences] == broken


@pytest.mark.parametrize("link", LINKS)
def test_an_old_link_sets_the_same_levers_and_keeps_its_address(link):
    model = fisheries.open_fishery(dict(parse_qsl(link))["fishery"])
    request = from_query(model, link)
    assert request.problems == ()
    again = to_query(model, request.preset, request.scenario, request.extras(model))
    assert sorted(parse_qsl(again)) == sorted([*parse_qsl(link), ("data", model.fishery.stamp)])


@pytest.mark.parametrize(("name", "stamp"), STAMPS.items())
def test_a_fishery_saved_in_format_1_opens_and_its_links_are_current(
    name, stamp, tmp_path, monkeypatch
):
    monkeypatch.setenv("TRYNET_DATA", str(tmp_path))
    saved = stamp * 3
    shutil.copytree(pins.RELEASED / name, tmp_path / "fisheries" / saved)
    model = fisheries.open_fishery(saved)
    request = from_query(model, f"fishery={saved}&preset=a-fifth-less&data={stamp}")
    assert (request.problems, request.old_stamp) == ((), "")
    assert (model.fishery.costs.price, request.scenario.trigger) == (12, "break-even")


@pytest.mark.parametrize("name", BB3EEA1_STAMPS)
def test_a_fishery_saved_by_bb3eea1_keeps_its_stamp(name, saved_by_bb3eea1):
    stamp = BB3EEA1_STAMPS[name]
    assert fisheries.open_fishery(stamp * 3).fishery.stamp == stamp


def test_an_earlier_version_saved_by_bb3eea1_still_opens(saved_by_bb3eea1):
    saved = BB3EEA1_STAMPS["adopted"] * 3
    versions = [fisheries.open_fishery(saved + each).fishery for each in (".v1", ".v2", "")]
    assert [each.stamp for each in versions] == ["fc9d1cc7", "67a4f308", "d18e81b6"]
    assert [each.history.years[-1] for each in versions] == [2009, 2009, 2010]
    assert [bool(each.adopted) for each in versions] == [False, True, True]


@pytest.mark.parametrize("link", PAGE_LINKS)
def test_a_link_to_a_page_is_answered_and_keeps_its_address(link, saved_by_bb3eea1, monkeypatch):
    monkeypatch.setattr(jobs, "submit", lambda *order: jobs.Job("waiting"))
    _, _, path, query, _ = urlsplit(link)
    model = fisheries.open_fishery(dict(parse_qsl(query))["fishery"])
    request = from_query(model, query)
    assert (request.problems, request.old_stamp) == ((), "")
    assert not SCENARIO_PAGES[path].lacks(model)
    answer = respond(SCENARIO_PAGES[path], path, model.fishery.id, query, hurry=True)
    assert sorted(parse_qsl(answer["address"])) == sorted(parse_qsl(query))
    assert any(answer["slots"].values())
