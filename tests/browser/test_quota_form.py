"""A fishery with a TAC, from its table to Explore, and on to its next year."""

import pytest
from playwright.sync_api import expect

from tests import harness
from tests.simulated import quota_csv, simulated_csv

from .test_own_fishery import give, save, step

BY_CATCH, BY_EFFORT = "A limit on the catch", "A limit on the fishing"
LIMIT = "Catch limit in force, t"


def way(user, words):
    return user.page.get_by_role("radio", name=words)


@pytest.mark.parametrize("viewport", [harness.DESKTOP, harness.PHONE], ids=["desktop", "phone"])
@pytest.mark.slow
def test_a_table_with_a_tac_is_asked_only_what_applies_to_a_quota(visit, viewport):
    user, size = visit("/data", viewport), viewport["width"]
    give(user, "Simulated ling.csv", quota_csv())
    expect(way(user, BY_CATCH)).to_be_checked()
    expect(user.box(LIMIT)).to_have_value("70")
    expect(user.box("Unit of effort")).to_be_hidden()
    user.look(f"quota-data-{size}")
    assert [trace["name"] for trace in user.chart("catch")] == ["Catch", "TAC"]
    user.box(LIMIT).fill("65")

    step(user, "Money")
    expect(user.page.get_by_text("Crew share, %")).to_be_hidden()
    user.box("Price, a tonne").fill("4,000")
    user.box("Number of boats").fill("5")
    user.look(f"quota-money-{size}")
    step(user, "The aims")
    expect(user.page.get_by_text("The season", exact=True)).to_be_hidden()
    step(user, "Check")
    review = user.page.locator("[data-slot=review]")
    expect(review).to_contain_text("still needs a cost")
    user.press("Go to that field")
    expect(user.box("Cost, a tonne")).to_be_focused()
    user.box("Cost, a tonne").fill("2500")
    step(user, "Check")
    expect(review.get_by_role("row", name="Catch limit")).to_contain_text("65 t", timeout=90_000)
    expect(review).to_contain_text("Profit a boat")
    assert "effort" not in review.inner_text().casefold() and not user.scrolls_sideways()
    user.look(f"quota-check-{size}")
    user.press("Save and explore")
    user.settled("data=")

    user.page.set_viewport_size(harness.DESKTOP)
    user.page.get_by_role("link", name="Data", exact=True).click()
    user.page.get_by_role("link", name="Add a year, or change it").click()
    expect(user.box(LIMIT)).to_have_value("65")
    give(user, "later.csv", b"Year,Catch (t),Survey,TAC (t)\n2010,64,4.1,\n2011,,,58")
    expect(user.box(LIMIT)).to_have_value("58")
    step(user, "Money")
    expect(user.box("Price, a tonne")).to_have_value("4000")
    save(user, "Save, and see what changed")
    expect(user.page.locator("[data-slot=versions]")).to_contain_text(
        "The catch limit in force was 65, and is 58.", timeout=90_000
    )


def test_a_table_with_effort_is_guessed_to_limit_it_until_the_user_says_otherwise(visit):
    user = visit("/data")
    give(user, "Simulated bay.csv", simulated_csv())
    expect(way(user, BY_EFFORT)).to_be_checked()
    expect(user.page.get_by_text("Catch limit in force")).to_be_hidden()
    way(user, BY_CATCH).check()
    expect(user.page.get_by_text("Your table has no TAC.")).to_be_visible()
    user.box("Unit of effort").fill("nights")
    step(user, "Money")
    expect(user.box("Price, a tonne")).to_be_visible()
    step(user, "Data")
    way(user, BY_EFFORT).check()
    step(user, "Money")
    expect(user.box("Fuel, a night")).to_be_visible()
    expect(user.page.get_by_text("Number of boats", exact=True)).to_be_hidden()
