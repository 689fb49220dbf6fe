"""Explore in a browser that asks for another language. No test here reads a translated word."""

import pytest
from playwright.sync_api import expect

from tests import harness

TIGER = "/explore?fishery=tiger-prawn&futures=20&years=3"


@pytest.fixture
def abroad(browser, server):
    users = []

    def abroad(locale):
        users.append(harness.Visitor(browser, server.address, locale=locale))
        return users[-1]

    yield abroad
    for user in users:
        user.context.close()
    assert [fault for user in users for fault in user.faults] == []


def box(user, lever):
    return user.page.locator(f"input[id*='\"{lever}\"'][id*='\"box\"']")


@pytest.mark.parametrize(
    ("locale", "typings", "readings"),
    [
        (
            "es",
            [
                ("1.250", "1250", "1.250"),
                ("12,5", "12.5", "12,5"),
                ("9.000,5", "9000.5", "9.000,5"),
                ("13.5", "13.5", "13,5"),
                ("80,5%", "10203.375", "10.203,375"),
            ],
            {"1.250": 1250, "12,5": 12.5, "12.5": 12.5, "0.125": 0.125, "1,250.5": None},
        ),
        pytest.param(
            "fr",
            [("1 250,5", "1250.5", "1\u202f250,5"), ("12.5", "12.5", "12,5")],
            {"1 250,5": 1250.5, "1\u202f250": 1250, "1,250": 1.25, "1.250": None},
            marks=pytest.mark.slow,
        ),
        pytest.param(
            "es-MX",
            [("1,250.5", "1250.5", "1,250.5")],
            {"1,250": 1250, "1.250": 1.25, "12,5": 12.5},
            marks=pytest.mark.slow,
        ),
    ],
)
def test_figures_are_typed_as_they_are_shown(abroad, locale, typings, readings):
    user = abroad(locale).open(TIGER)
    expect(user.page.locator("html")).to_have_attribute("lang", locale)
    for keys, in_address, shown in typings:
        box(user, "effort_cap").select_text()
        user.page.keyboard.type(keys)
        user.settled(f"effort_cap={in_address}&")
        expect(box(user, "effort_cap")).to_have_value(shown)
    read = "texts => texts.map(Numbers.read).map(each => Number.isNaN(each) ? null : each)"
    assert user.page.evaluate(read, list(readings)) == list(readings.values())


@pytest.mark.slow
def test_a_chosen_language_outlasts_every_move_and_the_browsers_own(abroad):
    user = abroad("es").open(TIGER)
    page, choice = user.page, user.page.locator(".language select")
    expect(choice).to_have_value("es")
    user.look_at_both_sizes("explore-in-spanish")
    choice.select_option("fr")
    page.wait_for_url("**lang=fr*")
    expect(choice).to_have_value("fr")
    expect(page.locator(".language")).to_be_in_viewport(ratio=1)
    for link, language in (("nav a[href*='/data']", "en"), (".brand", "fr")):
        user.settled().page.locator(link).click()
        expect(page.locator("html")).to_have_attribute("lang", language)
    page.locator(".fishery a[href*='yellowfin']").click()
    user.settled("preset=").page.locator(".fishery-choice input").first.click()
    page.locator("[role=option][value='tiger-prawn']").click()
    user.settled("tiger-prawn&preset=")
    assert "lang=fr" in page.url and user.chart("stock", "layout.separators") == ",\u202f"
    expect(choice).to_have_value("fr")
