"""What was run, saved or linked with a released Trynet still gives the same answer."""

import shutil
from urllib.parse import parse_qsl

import pytest

from models.address import from_query, to_query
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


@pytest.mark.parametrize("command", PINS)
def test_a_pinned_result_holds(command):
    assert list(pins.differences(PINS[command], pins.result_of(command))) == []


def test_a_changed_or_lost_figure_breaks_a_pin():
    pinned = {"catch": [100.0, 5.0], "p_closure": [0.5], "npv": None}
    found = {"catch": [100.1, 5.1], "p_closure": [0.51], "new": 1}
    paths = [each.split(":")[0] for each in pins.differences(pinned, found)]
    assert paths == ["/catch/1", "/p_closure/0", "/npv"]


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
