"""Every page of every bundled fishery, on a projector and on a phone."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from pages.shell import SCENARIO_PAGES
from services.storage import fisheries
from tests import harness

SIZES = {"desk": harness.DESKTOP, "phone": harness.PHONE}
MUST_SAY = {
    ("king-prawn", "Stock"): "Not checked against data",
    ("king-prawn", "Data"): "Courtney",
    ("banana-prawn", "Compare"): "Chance that the season pays",
    ("banana-prawn", "Stock"): "How the catch builds up",
    ("yellowfin", "Stock"): "cannot say",
    ("yellowfin", "Data"): "Schaefer, M. B.",
}


def serious_faults_of_access(user):
    found = Axe().run(user.page, options={"resultTypes": ["violations"]}).response["violations"]
    serious = [each for each in found if each["impact"] in ("serious", "critical")]
    return [(fault["id"], node["html"][:150]) for fault in serious for node in fault["nodes"][:3]]


@pytest.mark.parametrize(
    "fishery",
    [
        each if each == "tiger-prawn" else pytest.param(each, marks=pytest.mark.slow)
        for each in fisheries.bundled_ids()
    ],
)
def test_every_page_at_both_sizes(visit, fishery):
    model = fisheries.open_fishery(fishery)
    pages = {path: page.title for path, page in SCENARIO_PAGES.items() if not page.lacks(model)}
    del pages["/meeting"]  # which needs a meeting, as in test_ballot.py
    user = visit(f"/data?fishery={fishery}&futures=50")
    sizes = list(SIZES)
    for path, title in pages.items():
        user.page.locator(".top").get_by_role("link", name=title).click()
        user.settled(f"{path}?")
        if title == "Fleets":  # whose lower results stay faded until they are in sight
            user.page.locator(".more-results").scroll_into_view_if_needed()
            expect(user.page.locator(".out-of-date")).to_have_count(0, timeout=120_000)
        if title == "Compare" and not model.fishery.stocks:
            expect(user.page.locator("[data-slot=grids]")).to_be_empty()
            user.as_analyst()
            expect(user.page.locator("[data-slot=grids] .js-plotly-plot")).to_have_count(2)
        expect(user.page.locator(".job")).to_have_count(0, timeout=120_000)
        assert MUST_SAY.get((fishery, title), "") in user.settled().text("main")
        expect(user.page.locator("main .notice-problem")).to_have_count(0)
        for size in sizes:
            user.page.set_viewport_size(SIZES[size])
            user.settled().look(f"{fishery}-{title}-{size}")
            assert not user.scrolls_sideways(), (title, size)
            assert serious_faults_of_access(user) == [], (title, size)
        sizes.reverse()  # so that some pages are first drawn at each size


@pytest.mark.parametrize("size", SIZES)
def test_the_first_page_and_every_way_to_add_a_fishery(visit, size):
    user = visit("/", SIZES[size])
    assert not user.page.evaluate("'dash_ag_grid' in window"), "only adding needs its 1.3 MB"
    card = user.page.locator("article", has_text="Simulated groundfish")
    expect(card).to_contain_text("Simulated case study: no real fishery")
    ways = ("logbook", "periods", "surveys", "tags", "calibration")
    for path in ("", "data", *(f"data?from={way}" for way in ways)):
        user.open(f"/{path}").look(f"start-{path.split('=')[-1]}-{size}")
        assert not user.scrolls_sideways(), path
        assert serious_faults_of_access(user) == [], path
