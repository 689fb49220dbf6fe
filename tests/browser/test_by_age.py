"""The pages of an assessment by age: its own words, its fleets and its states of nature."""

import os
import re

import pytest
from playwright.sync_api import expect

from services.reading import File
from tests import harness
from tests import reports as read
from tests.browser.test_meeting import pin
from tests.services.test_saving_by_age import at_age, draft, report
from validation.figure import PEER_FILES

SNAPPER = PEER_FILES.parent / "agency-forecasts" / "red-snapper.sso.gz"


@pytest.fixture(scope="module")
def own_server(serving):
    """It has the fisheries that these tests save."""
    with serving(TRYNET_DATA=os.environ["TRYNET_DATA"]) as running:
        yield running
        assert "Traceback" not in running.log.read_text()


@pytest.fixture
def explore(visit, own_server):
    def explore(*files, **fields):
        saved = draft(*files, **fields).save()
        user = visit(f"/explore?fishery={saved}&futures=100", address=own_server.address)
        expect(user.page.locator(".tile-value")).to_have_count(4)
        return user.settled()

    return explore


def go_to(user, title):
    user.page.locator(".top").get_by_role("link", name=title).click()
    return user.settled(f"/{title.lower()}?")


def fits_the_projector(user):
    return user.page.locator(".first-results .legend").bounding_box()["y"] < 768


@pytest.mark.slow
def test_blim_is_typed_in_tonnes_and_so_are_a_rules_levels(explore):
    user = explore(at_age(), **{"model.blim": "1234", "model.btrigger": "1789"})
    assert "Under Blim in" in user.text("#chart-stock") and fits_the_projector(user)
    user.unfold("Creep and uncertainty")
    expect(user.box("Limit")).to_have_value("1,234 t")
    user.type("Limit", 1000, "limit_percent")
    lines = {e["label"]["text"]: e["y0"] for e in user.chart("stock", "layout")["shapes"]}
    assert lines == pytest.approx({"Limit": 1000, "Btrigger": 1789})
    assert "Blim" not in user.text(".first-results")
    user.look("blim-moved")
    user.type("Limit", 1234)
    expect(user.page.locator("#chart-stock")).to_contain_text("Under Blim in")

    user.unfold("Harvest rule and phase-in")
    user.choose("Harvest rule", "Hockey stick (20:35:48)", "hockey-stick")
    expect(user.box("Closes at")).to_have_attribute("placeholder", "1,234")
    user.type("Closes at", 800, "hockey_low")
    assert "Spawning biomass, t" in user.page.locator(".rule svg").text_content()
    user.look("rule-in-tonnes")
    assert "Closes at\t800 t" in go_to(user, "Advice").text("main")
    assert "above Btrigger (1,789 t)" in go_to(user, "Stock").text(".headline")
    assert "Reproduces your assessment of 2016–2020" in user.text(".agreement")
    assert all(map(user.chart, ("agreement", "recruits", "f", "kobe", "ages", "per-recruit")))
    user.look_at_both_sizes("by-age-stock")


def test_one_state_of_nature_is_chosen_by_its_name(explore):
    user = explore(report("poor.sso", m=0.15), report("rich.sso", m=0.25))
    assert "pool 2 states of nature, by their weights: poor 50% and rich 50%" in user.caveats()
    user.unfold("Creep and uncertainty")
    user.choose("State of nature", "rich (50%)", "state_of_nature=2")
    assert "“rich” is taken as true" in user.caveats()
    user.choose("State of nature", "All, by their weights")
    expect(user.page.locator(".caveats")).to_contain_text("pool 2 states")


def move(user, percent, giver, taker):
    user.box("Share of the catch to move, %").fill(str(percent))
    user.page.get_by_label("Move the catch from").select_option(label=giver)
    user.page.get_by_label("Move the catch to").select_option(label=taker)
    user.press("Move it")


@pytest.mark.parametrize(
    ("file", "giver", "taker"),
    [
        (lambda: report(fourth_fleet="bycatch", eggs=True), "Trawl", "Line"),
        pytest.param(
            lambda: File.at(SNAPPER),
            "HL_W",
            "MRIP_W",
            marks=[pytest.mark.slow, pytest.mark.skipif(not SNAPPER.exists(), reason="absent")],
        ),
    ],
    ids=["simulated", "snapper"],
)
def test_a_fifth_of_the_catch_is_moved_with_no_quota_set(explore, file, giver, taker):
    user = explore(file())
    move(user, 90, giver, taker)
    expect(user.page.locator(".move .fault")).to_contain_text(f"{giver} has")
    before = float(user.box(f"Share of {taker}, %").input_value().rstrip("%"))
    move(user, 20, giver, taker)
    assert "No quota is set" in user.settled("allocation=").text(".levers")
    expect(user.box(f"Share of {taker}, %")).to_have_value(f"{round(before + 20, 4):g}%")
    assert fits_the_projector(user)
    rows = user.page.locator("#table-regions tr")
    expect(rows.filter(has_text=giver)).to_contain_text("loses")
    expect(rows.filter(has_text=taker)).to_contain_text("gains")
    expect(rows.last).to_contain_text("counted against the limit")
    user.look_at_both_sizes(f"moved-from-{giver}")

    pin(user, "Moved")
    assert f"to {taker}" in go_to(user, "Compare").text(".options")
    expect(user.page.locator(".parts tr", has_text=taker)).to_contain_text("gains")
    user.look(f"moved-from-{giver}-compare")
    query = user.page.url.partition("?")[2]
    paper = user.page.request.get(f"{user.address}/download/report.pdf?{query}", timeout=0).body()
    harness.keep(f"moved-from-{giver}.pdf", paper)
    first = read.pdf_pages(paper)[0]
    assert f"{giver} loses" in first and f"{taker} catches" in first and "Reproduces" in first

    go_to(user, "Explore").page.get_by_role("button", name="Undo", exact=True).click()
    expect(user.page.locator(".headline")).to_contain_text("With the status quo")


def test_a_line_boat_gains_what_a_trawler_loses(visit):
    user = visit("/boat?fishery=groundfish&futures=100", harness.PHONE)
    moved = user.page.locator(".boat-option", has_text="Move quota to the line")
    expect(moved).to_contain_text("Still behind")
    user.page.get_by_label("My sector").select_option("Line")
    expect(moved).to_contain_text("Never behind")
    user.open("/present?fishery=groundfish&futures=100")
    slide = user.page.locator(".slide", has_text="Who gains and who loses")
    gain = re.search(
        r"Line: (\d+) t more", slide.locator("li", has_text="Move quota").text_content()
    )
    assert int(gain[1]) == pytest.approx((0.44 - 0.276) * 2300, rel=0.1)
