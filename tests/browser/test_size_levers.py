"""The levers on sizes, bags and reserves, and what the pages then say."""

import re
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

from tests import harness
from tests import reports as read
from tests.browser.test_by_age import fits_the_projector, go_to
from tests.browser.test_meeting import fetched

REEF = "/explore?fishery=reef&preset=status-quo&futures=40"
GROUNDFISH = "/explore?fishery=groundfish&preset=status-quo&futures=40"
SIZES = "Sizes and what is kept"


def setting(user, name):
    return parse_qs(urlsplit(user.settled().page.url).query).get(name, [None])[0]


def grip_and_goal(user, label, length):
    """Where the line with this label is, and where that length is on its chart."""
    handle = user.page.locator(".legal-size", has_text=label)
    handle.scroll_into_view_if_needed()
    box, axis = handle.bounding_box(), user.page.locator(".legal-sizes").bounding_box()
    top = user.chart("lengths", "layout")["xaxis"]["range"][1]
    y = box["y"] + box["height"] / 2
    return (box["x"] + box["width"] / 2, y), (axis["x"] + axis["width"] * length / top, y)


def drag(user, label, length):
    """It rests halfway, as a hand does, so that an answer is painted during the drag."""
    grip, goal = grip_and_goal(user, label, length)
    user.page.mouse.move(*grip)
    user.page.mouse.down()
    held = user.page.locator(".legal-size", has_text=label).element_handle()
    user.page.mouse.move((grip[0] + goal[0]) / 2, grip[1])
    user.settled()
    assert held.evaluate("line => line.isConnected")
    user.page.mouse.move(*goal, steps=2)
    user.page.mouse.up()


def test_the_legal_sizes_are_dragged_across_the_catchs_lengths(visit):
    user = visit(REEF)
    expect(user.page.locator(".spawning")).to_have_text(["Oct", "Nov"])
    assert "Put back: 0%" in user.text("#chart-lengths")
    drag(user, "Min", 40)
    user.settled("min_size=40")
    expect(user.box("Minimum size")).to_have_value("40")
    assert "a minimum size of 40 cm" in user.text(".headline")
    assert re.search(r"Landings are down \d+% in 2026", user.caveats())
    assert "Average landings" in user.text(".tiles") and fits_the_projector(user)
    kept, put_back = (dict(zip(e["x"], e["y"], strict=True)) for e in user.chart("lengths")[:2])
    assert not any(kept[x] for x in kept if x < 39) and put_back[min(x for x in kept if x > 35)]
    assert not any(put_back[x] for x in kept if x > 41)

    drag(user, "Max", 20)
    assert setting(user.settled("max_size"), "max_size") == "41"  # it stops short of the minimum
    drag(user, "Max", 55)
    user.settled("max_size=55").look_at_both_sizes("reef-slot")
    drag(user, "Min", 0)
    expect(user.page).not_to_have_url(re.compile("min_size"))


def test_a_finger_drags_one_sectors_minimum_size(visit):
    user = visit(f"{REEF}&min_size=30,anglers:45", harness.PHONE)
    grip, goal = grip_and_goal(user, "Anglers", 50)
    touch = user.context.new_cdp_session(user.page)
    halfway = ((grip[0] + goal[0]) / 2, grip[1])
    for kind, at in (("Start", [grip]), ("Move", [halfway]), ("Move", [goal]), ("End", [])):
        points = [{"x": x, "y": y} for x, y in at]
        touch.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points})
        user.settled()
    touch.detach()
    assert setting(user.settled("anglers:50"), "min_size") == "30,anglers:50"
    assert "a minimum size of 30 cm (50 cm for Anglers)" in user.text(".headline")
    expect(user.box("Minimum size")).to_have_attribute("placeholder", "by sector")
    expect(user.box("Minimum size, Commercial")).to_have_value("30")


def test_a_bag_limit_asks_what_a_trip_catches(visit):
    user = visit(GROUNDFISH)
    expect(user.page.locator("#chart-spr")).to_have_count(0)
    user.unfold(SIZES)
    expect(user.box("Bag limit, Trawl")).to_be_hidden()
    expect(user.box("Catch on a trip, Recreational")).to_be_hidden()
    user.box("Bag limit, Recreational").fill("2.5")
    expect(user.page.locator("[data-fault*='whole number']")).to_have_count(1)
    user.box("Bag limit, Recreational").fill("3")
    expect(user.page.locator(".asking")).to_contain_text("How many of legal size")
    user.look("bag-asked")
    assert setting(user, "bag_limit") is None
    user.type("Catch on a trip, Recreational", 4, "bag_limit=recreational:3")
    assert "a bag of 3 for Recreational" in user.text(".headline")
    expect(user.page.locator(".asking, main .notice-problem")).to_have_count(0)

    # A geometric catch of mean 4 keeps 0.8 + 0.8² + 0.8³ = 1.95 under a bag of 3. The stock falls.
    row = user.page.locator("#table-regions").get_by_role("row", name="Recreational")
    assert 1.7 < float(re.search(r"([\d.]+), against", row.inner_text())[1]) <= 2
    expect(user.page.locator("#chart-spr .js-plotly-plot")).to_have_count(1)
    user.press("Undo changes")
    expect(user.box("Bag limit, Recreational")).to_have_value("")
    expect(user.page.locator("#chart-spr")).to_have_count(0)


def test_a_sectors_minimum_size_is_planned_by_year_and_the_price_follows_size(visit):
    user = visit(f"{REEF}&min_size=30")
    user.unfold("Year by year")
    user.page.get_by_label("What to plan").select_option(label="Minimum size for Anglers, cm")
    user.press("+ Add a step")
    user.type("Step 2: Minimum size for Anglers", 42, "2029:42")
    assert setting(user, "min_size") == "30,anglers:2029:42"
    assert "30 cm (42 cm from 2029 for Anglers)" in user.text(".headline")
    expect(user.box("Minimum size, Anglers")).to_have_attribute("placeholder", "by year")
    user.look("sizes-by-year")
    user.type("Minimum size", 35, "min_size=35&")

    user.unfold(SIZES)
    before = user.text("#tile-profit")
    user.type("Price 2", 30, "price_by_size=0:9,40:30")
    assert user.text("#tile-profit") != before
    user.look("sizes-group")
    user.type("Maximum size", 30, "max_size=30")
    assert "is not above the minimum size of 35 cm" in user.text(".problems")


def test_the_hall_the_boats_and_the_paper_tell_the_lean_years(visit):
    pins = "&pin=status-quo&pin=status-quo;min_size=34;release_mortality=0"
    user = visit(f"/compare?fishery=reef&preset=status-quo&futures=40{pins}")
    table = user.text("[data-slot=table]")
    assert all(row in table for row in ("Landings, t", "Put back and dead", "SPR", "Mean size"))
    assert "5,000 trips" in user.text("[data-slot=parts]")
    assert "lost days" not in user.text("main")
    paper = " ".join(read.pdf_pages(fetched(user, "link", "Paper (PDF)")))
    lean = re.search(r"Landings are down \d+% in 2026, and are back in 20\d\d", paper)[0]

    go_to_boat = user.page.locator(".top").get_by_role("link", name="My boat")
    go_to_boat.click()
    user.settled("/boat?").page.get_by_label("My sector").select_option("Anglers")
    assert "kept a trip" in user.text("#my-boat") and "$" not in user.text("#my-boat")
    user.look_at_both_sizes("anglers")

    go_to(user, "Present")
    expect(user.page.locator(".slide", has_text="The lean years")).to_contain_text(lean)
    user.page.get_by_role("slider", name="Minimum size").fill("45")
    user.settled("min_size=45")
    expect(user.page.locator(".live").first).to_contain_text("a minimum size of 45 cm")


@pytest.mark.slow
def test_a_prawn_trawl_has_a_size_limit_and_no_bag(visit):
    user = visit("/explore?fishery=king-prawn&futures=40")
    user.unfold(SIZES)
    expect(user.box("Bag limit")).to_be_hidden()
    user.type("Minimum size", 32, "min_size=32")
    assert "Average landings" in user.text(".tiles") and fits_the_projector(user)
    drag(user, "Min", 36)
    user.settled("min_size=36").look_at_both_sizes("prawn-sizes")
    assert "a minimum size of 36 mm" in user.text(".headline")
