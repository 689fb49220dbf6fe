"""A mixed fishery in a meeting: quotas, who stops, Compare, the hall, My boat and the paper."""

import re

import pytest
from playwright.sync_api import expect

from services.storage import fisheries
from tests import harness, reports
from tests.simulated_mixed import mixed_files

from .test_every_page import serious_faults_of_access
from .test_meeting import fetched


def test_cut_the_weak_stock_avoid_it_and_write_the_paper(visit):
    user = visit("/explore?fishery=mixed-trawl&preset=status-quo&futures=40")
    expect(user.box("Cod quota")).to_have_value("2,200")
    expect(user.box("Effort cap")).to_have_count(0)
    user.type("Cod quota", "-50%", "cod:50")
    assert "cod quota down 50% (to 1,100 t), cod stops all 3 fleets" in user.text(".headline")
    cut = user.chart("stops")[0]["x"][:2]  # the trawlers'
    user.type("Avoidance of Cod, %", 25, "avoidance=cod:25")
    expect(user.box("Cod quota")).to_have_value("1,100")
    # A quarter less cod in a day leaves a third more days.
    assert user.chart("stops")[0]["x"][:2] == pytest.approx([each / 0.75 for each in cut], rel=0.01)
    user.look_at_both_sizes("mixed-explore")

    user.box("Haddock quota").fill("lots")
    expect(user.box("Haddock quota")).to_have_attribute("aria-invalid", "true")
    slider = user.page.get_by_role("slider", name="Haddock quota")
    slider.fill("80")
    expect(user.settled("haddock:80").box("Haddock quota")).to_have_value("6,000")
    slider.fill("100")
    user.choose("When a fleet stops", "At its last quota", "stop_at=last")
    assert "haddock" not in user.page.url and user.chart("quotas")[2]["x"][0] > 0.5
    user.choose("When a fleet stops", "At its first quota")
    expect(user.page.locator(".headline")).to_contain_text("cod stops")

    user.press("Pin")
    user.page.keyboard.press("Enter")
    user.settled("pin=").page.locator(".top").get_by_role("link", name="Compare").click()
    expect(user.page.locator("table.stocks tbody tr").first).to_contain_text("of 1,100 t")
    expect(user.page.get_by_role("heading", name="Risk grids")).to_have_count(0)
    paper = " ".join(reports.pdf_pages(fetched(user, "link", "Paper (PDF)")))
    assert "25% less cod for the same effort" in paper and "stopped by cod in" in paper


def test_a_rule_for_one_stock_and_its_own_assessment(visit):
    user = visit("/explore?fishery=mixed-trawl&preset=status-quo&futures=40")
    user.unfold("Each stock's rule")
    user.page.get_by_label("Rule for Cod").select_option("hockey-stick")
    user.settled("stock_rule=cod:hockey-stick")
    expect(user.box("Cod quota")).to_have_attribute("placeholder", "by rule")
    user.page.locator(".top").get_by_role("link", name="Stock").click()
    expect(user.page.locator(".headline")).to_contain_text("In 2025 cod was")
    user.press("Plaice")
    expect(user.page.locator(".headline")).to_contain_text("In 2025 plaice was")


def test_the_hall_and_my_boat(visit):
    user = visit("/present?fishery=mixed-trawl&preset=status-quo&futures=40")
    user.type("Cod quota", 1100, "cod:1100")
    stops = user.page.locator(".slide", has_text="Who stops in 2026").locator("li.live")
    expect(stops).to_contain_text("Cod stops all 3 fleets")
    user.page.set_viewport_size(harness.PHONE)
    user.open("/boat?fishery=mixed-trawl&futures=40")
    cut = user.page.locator(".boat-option").nth(1)
    expect(cut).to_contain_text(re.compile("Your cod quota stops you in (August|September) 2026"))
    user.page.get_by_label("My fleet").select_option("Beamers")
    expect(user.page.locator(".boat-option").first).to_contain_text("No quota stops you early")


def test_the_pilbara_keeps_its_screens_and_gains_quotas(visit):
    user = visit("/explore?fishery=pilbara&preset=status-quo&futures=40")
    user.unfold("A quota for each stock")
    user.type("Red emperor quota", 80, "quota=")
    assert "red emperor stops the fleet in" in user.caveats()
    assert "under F0.1" in user.text("#tile-closure")


@pytest.mark.parametrize("fitted", [False, pytest.param(True, marks=pytest.mark.slow)])
@pytest.mark.slow
def test_ten_stocks_and_forty_fleets(visit, serving, tmp_path, monkeypatch, fitted):
    monkeypatch.setenv("TRYNET_DATA", str(tmp_path))
    fishery = fisheries.add(mixed_files(10, 40, fitted=fitted, costs=fitted))
    query = f"?fishery={fishery}&quota=stock_1:50%25" + ("&futures=20" if fitted else "")
    with serving(TRYNET_DATA=str(tmp_path)) as server:
        user = visit(f"/explore{query}", address=server.address)
        expect(user.page.locator(".headline")).to_contain_text(
            "stops all 40 fleets", timeout=240_000
        )
        assert sum(sum(each["y"]) for each in user.settled().chart("stops")) == 40
        assert len(user.chart("quotas")[0]["x"]) == 10
        charts = user.page.locator(".main-charts").bounding_box()
        assert charts["y"] + charts["height"] <= harness.DESKTOP["height"]
        for page in ("explore", "compare", "present", "boat"):
            user.open(f"/{page}{query}").look_at_both_sizes(f"ten-stocks-{fitted}-{page}")
            assert serious_faults_of_access(user) == [], page
            assert fitted or "unfished" not in user.text("main")
        user.page.get_by_label("My fleet").select_option("Fleet 40")
        expect(user.page.locator(".boat-option").last).to_contain_text("Stock 1 quota")
        user.leave()
        assert "Traceback" not in server.log.read_text()
