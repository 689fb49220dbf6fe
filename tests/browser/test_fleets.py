"""A group sees which quota stops each fleet, and what would do better."""

import os
from pathlib import Path

import pandas as pd
import pytest
from playwright.sync_api import expect

from services.storage import fisheries
from tests.simulated_mixed import mixed_files

NORTH_SEA = Path(__file__).resolve().parents[3] / "shared/mixed-fishery/north-sea-2022.csv"


@pytest.fixture(scope="module")
def own_server(serving):
    with serving(TRYNET_DATA=os.environ["TRYNET_DATA"]) as running:
        yield running


def to_the_foot(user):
    expect(user.page.locator(".ways")).to_be_attached()  # a saved fishery is prepared first
    user.settled().page.locator(".more-results").scroll_into_view_if_needed()
    expect(user.page.locator("[data-slot=best-quotas] table")).to_be_attached(timeout=120_000)
    return user.settled()


def rows_of(user, slot):
    rows = user.page.locator(f"[data-slot={slot}] tbody tr").all_inner_texts()
    return {cells[0]: cells[1:] for cells in (row.split("\t") for row in rows)}


def test_the_case_studys_fleets(visit, trynet):
    user = visit("/explore?fishery=mixed-trawl&preset=cut-cod&futures=200")
    stocks, fleets = rows_of(user, "stocks"), rows_of(user, "regions")
    user.page.locator(".top").get_by_role("link", name="Fleets").click()
    user.settled("/fleets")
    assert "cod stops" in user.text(".headline")
    assert user.page.locator(".way.chosen > :last-child").all_inner_texts() == [
        cells[1] for cells in stocks.values()
    ]
    assert {n: c[-1] for n, c in rows_of(user, "uncaught").items()} == {
        n: c[4] for n, c in stocks.items()
    }
    month, choke, *_ = rows_of(user, "efforts")["Large trawlers"]
    assert (fleets["Large trawlers"][0], choke) == (f"stopped by cod in {month}", "Cod")
    expect(user.page.locator(".ways > div").first.locator(".overshoot")).to_have_count(2)

    to_the_foot(user).look_at_both_sizes("fleets")
    record = trynet.json("reference", "mixed-trawl", "--preset", "cut-cod", "--set", "futures=200")
    level = record["mey_by_species"]["Cod"]["depletion"]
    assert f"cod, would settle at {level:.0%}" in user.text("[data-slot=mey]")
    assert "No avoidance of cod would pay" in user.text("[data-slot=paying]")
    assert user.chart("paying")[0]["x"] == [
        *map(int, record["avoidance_to_pay"]["earnings_by_percent"])
    ]
    user.page.get_by_role("link", name="Open these quotas on Explore").click()
    assert f"quota={record['best_quotas']['best']['quota']}" in user.settled("/explore").page.url

    user.open("/fleets?fishery=mixed-trawl&futures=50&years=1&risk_limit=lots")
    user.page.locator(".more-results").scroll_into_view_if_needed()
    expect(user.page.locator("[data-slot=best-quotas]")).to_contain_text("The risk limit is 'lots'")
    user.choose("When a fleet stops", "At its last quota", "stop_at=last")
    assert "over quota" in user.text(".headline")


def test_only_a_mixed_fishery_has_the_page(visit):
    user = visit("/fleets?fishery=pilbara&futures=50")
    assert "No stock has a quota" in user.text(".headline")
    user.open("/fleets?fishery=pilbara&futures=50&quota=red_emperor:-30%25")
    user.page.locator(".more-results").scroll_into_view_if_needed()
    expect(user.page.locator("[data-slot=paying]")).to_contain_text("red emperor")
    assert "red emperor stops the fleet" in user.settled().text(".headline")
    expect(user.page.locator("[data-slot=best-quotas]")).to_be_empty()
    user.look_at_both_sizes("fleets-pilbara")
    user.open("/explore?fishery=tiger-prawn&futures=50")
    expect(user.page.locator(".top").get_by_role("link", name="Fleets")).to_have_count(0)


def north_sea():
    if not NORTH_SEA.exists():
        pytest.skip("the North Sea's table is not here")
    table = pd.read_csv(NORTH_SEA).assign(year=2021).to_csv(index=False)
    settings = (
        'name = "North Sea"\ntables.fleets = "fleets.csv"\nmodel.kind = "mixed"\nunits.catch = "t"'
    )
    return {"fishery.toml": settings.encode(), "fleets.csv": table.encode()}


@pytest.mark.slow
@pytest.mark.parametrize("size", ["simulated", "north-sea"])
def test_ten_stocks_and_forty_fleets(visit, own_server, size):
    saved = fisheries.add(mixed_files(10, 40, fitted=False) if size == "simulated" else north_sea())
    choke = fisheries.open_fishery(saved).fishery.stocks[0]
    user = to_the_foot(
        visit(f"/fleets?fishery={saved}&quota={choke.id}:-10%25", address=own_server.address)
    )
    expect(user.page.locator(".ways > div")).to_have_count(10)
    assert len(rows_of(user, "efforts")) == len(rows_of(user, "worth")) == 40
    expect(user.page.locator("[data-slot=mey]")).to_be_empty()
    assert "held at today's abundance" in user.text("[data-slot=basis]")
    user.look_at_both_sizes(f"fleets-{size}")
