"""Adding an assessment by age on the page, and replacing it."""

import gzip

from playwright.sync_api import expect

from tests import simulated_reports
from tests.browser.test_own_fishery import give, save, step

REPORT = gzip.compress(simulated_reports.report(fourth_fleet="bycatch", eggs=True))


def test_a_packed_report_agrees_at_once_and_keeps_its_fleets(visit):
    user = visit("/data")
    give(user, "simulated.sso.gz", REPORT)
    expect(user.page.locator(".agreed")).to_contain_text("Reproduces your forecast within 0.1%")
    expect(user.page.locator(".path button:visible")).to_have_count(5)
    user.look_at_both_sizes("by-age-adding")
    user.press("Next: sectors")
    expect(user.page.locator("#parts-found")).to_contain_text("4 fleets are the sectors")
    expect(user.box("Zones")).to_be_hidden()
    user.look_at_both_sizes("by-age-sectors")
    user.press("Next: money")
    user.box("Price, a tonne").fill("3000")
    user.box("Cost, a tonne").fill("2000")
    user.unfold("Each fleet's own price and cost")
    user.box("Price of Line").fill("5000")
    user.look_at_both_sizes("by-age-money")
    step(user, "The aims")
    user.look("by-age-aims")
    step(user, "Check")
    expect(user.page.locator("[data-slot=review]")).to_contain_text("Trawl")
    user.look_at_both_sizes("by-age-check")
    save(user)
    user.settled("data=")
    user.page.get_by_role("link", name="Data", exact=True).click()
    user.settled("/data").look_at_both_sizes("by-age-data")
    user.page.get_by_role("link", name="Add a year, or change it").click()
    expect(user.page.locator(".agreed")).to_contain_text("Reproduces your forecast")
    step(user, "Money")
    user.unfold("Each fleet's own price and cost")
    expect(user.box("Price of Line")).to_have_value("5000")
