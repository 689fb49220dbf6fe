"""From a spreadsheet of three beds and two sectors to a briefing, with no file edited."""

import json
import re

import pytest
from playwright.sync_api import expect

from tests import harness
from tests import reports as read
from tests.simulated import beds_map, beds_rows, workbook

from .test_meeting import fetched, pin
from .test_own_fishery import give

MONEY = {
    "Boats in the fleet": 20,
    "Price, a kg": 15,
    "Crew share, %": 25,
    "Fuel, a day": 200,
    "Fixed costs, a boat each year": 9000,
    "Year of these prices": 2009,
}


@pytest.mark.slow
def test_close_one_bed_for_a_year_cut_one_sector_compare_and_get_a_briefing(visit):
    user = visit("/data")
    page = user.page
    give(user, "Simulated scallops.xlsx", workbook(Landings=beds_rows()))
    expect(page.locator("#chart-catch .js-plotly-plot")).to_be_visible()
    user.look_at_both_sizes("beds-data")
    user.press("Next: the animal")
    user.press("Next: zones and sectors")
    expect(page.locator("#parts-found")).to_contain_text("3 zones: North bed, Middle bed and")
    give(user, "beds.geojson", json.dumps(beds_map()).encode(), "Choose a map of the zones")
    expect(page.locator("#map-found")).to_contain_text("has all 3 zones")
    user.look_at_both_sizes("beds-zones")
    user.press("Next: money")
    for label, value in MONEY.items():
        user.box(label).fill(str(value))
    user.look_at_both_sizes("beds-money")
    user.press("Next: the aims")
    user.box("Target, % of unfished").fill("50")
    user.look_at_both_sizes("beds-aims")
    user.press("Next: check")
    last = [row[3:] for row in beds_rows() if row[0] == 2009 and row[2] == "Commercial"]
    profit = sum(catch * 15_000 * 0.75 - 200 * days for catch, days in last) - 20 * 9000
    review = page.locator("[data-slot=review]")
    expect(review).to_contain_text(f"Profit a boat, Commercial${round(profit / 20, -1):,.0f}")
    expect(review).to_contain_text("20% of unfished (assumed)")
    user.look_at_both_sizes("beds-check")
    user.press("Save and explore")

    assert "the status quo" in user.settled("data=").text(".headline")
    for part in ("#chart-stock", ".levers details >> nth=-1"):
        expect(page.locator(part)).to_be_in_viewport(ratio=1)
    assert "North bed" in user.text("#chart-coast")
    user.open(f"{page.url}&futures=100")
    user.unfold("Year by year")
    user.press("+ Close for some years")
    page.get_by_label("Closure 1: region").select_option(label="North bed")
    assert "North bed closed in 2010" in user.settled("north_bed:all").text(".headline")
    pin(user, "Rest the north")
    user.unfold("Zones and sectors")
    user.type("Effort of Commercial, %", 70, "commercial:70")
    user.look_at_both_sizes("beds-explore")
    pin(user, "And cut the boats")

    user.choose("Start from an option", "Status quo")
    user.type("Effort cap", 800, "effort_cap=800")
    pin(user, "Fewer days for all")

    page.get_by_role("link", name="Compare").click()
    gains = user.settled("compare").page.locator("[data-slot=parts] tr", has_text="Recreational")
    user.look_at_both_sizes("beds-compare")
    assert "gains" in gains.first.inner_text()
    user.box("What the group recommends").fill("Rest the north bed in 2010.")
    briefing = " ".join(read.pdf_pages(content := fetched(user, "link", "Paper (PDF)")))
    harness.keep("beds.pdf", content)
    for words in ("North bed closed in 2010", "Who gains", "Recreational", "And cut the boats"):
        assert words in briefing
    assert "recommends. Rest the north bed in 2010." in briefing and "A: Status quo" in briefing

    page.get_by_role("link", name="My boat").click()
    boat = page.locator(".boat-options")
    before = user.settled("boat") and boat.inner_text()
    user.unfold("More about my boat")
    page.get_by_label("My zone").select_option("North bed")
    expect(boat).not_to_have_text(before, use_inner_text=True)
    rested = page.locator(".boat-option", has_text="Rest the north").locator("dd").first
    expect(rested).to_have_text(re.compile("^0[a-z]"))
    user.look_at_both_sizes("beds-boat")
