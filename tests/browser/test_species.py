"""A mixed fishery, a closure weighed per recruit, and a fishery started from surveys."""

import pytest
from playwright.sync_api import expect


@pytest.mark.slow
def test_close_an_area_compare_the_options_and_find_the_best(visit):
    user = visit("/explore?fishery=pilbara&preset=status-quo&futures=100")
    before = user.chart("pressure")[0]["x"]
    assert "Red emperor" in user.text("#tile-closure") and "over F0.1" in user.text("#tile-closure")
    user.close_month("Area 2", "2:0")
    assert all(now < was for now, was in zip(user.chart("pressure")[0]["x"], before, strict=True))
    assert "17,359 hours a year (56 licence-months) and area 2 closed" in user.text(".headline")
    assert "under F0.1" in user.text("#tile-closure")
    user.type("Effort in Area 5", "4,680", "5:4680")
    expect(user.box("Effort cap")).to_have_value("21,709")
    assert "7,790 hours (3,440 in 1995). Going by their size" in user.caveats()
    user.type("Effort cap", 43_418, "43418")
    expect(user.box("Effort in Area 1")).to_have_value("17,288")
    assert user.page.reload() and user.settled().box("Effort in Area 5").input_value() == "9,360"

    user.page.get_by_role("link", name="Compare").click()
    pressures = user.page.locator(".decision tbody tr").first.locator("td")
    expect(pressures).to_have_text(["135%", "161%", "119%", "99%", "91%", "93%"])
    user.open("/compare?fishery=pilbara&preset=status-quo&futures=100").press("Find the best")
    expect(user.page.locator("[data-slot=found]")).to_contain_text("/ 0 / 0 / 3,113 / 330")
    user.look("best-areas")


def test_would_this_closure_pay(visit):
    user = visit("/stock?fishery=king-prawn")
    verdict = user.page.locator("[data-slot=closure-verdict]")
    expect(verdict).to_contain_text("Closing North Reef would not pay.")
    user.type("Fishing mortality (F), a year", 8, "cohort_f=8")
    user.type("Age at first capture with it, years", 0.65, "first_capture=0.65")
    expect(verdict).to_contain_text("Sparing the young would pay.")
    user.type("Age at first capture with it, years", "0,6", "first_capture=0,6")
    expect(user.page.get_by_role("alert")).to_contain_text("'0,6' is not allowed")


def test_from_two_surveys_to_explore(visit):
    user = visit("/data?from=surveys")
    user.press("Try the simulated example")
    expect(user.page.locator("[data-slot=estimates]")).to_contain_text("an F of about 0.2")
    user.look("surveys")
    user.press("Save and explore")
    expect(user.page.locator("#tile-closure")).to_contain_text("Simulated")
