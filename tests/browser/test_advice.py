"""A group reads its catch options, changes what they assume, adds its own and takes the sheet."""

import re

import pytest
from playwright.sync_api import expect

from tests import harness
from tests import reports as read

from .test_meeting import fetched


def row(user, label):
    heading = user.page.get_by_role("rowheader", name=label, exact=True)
    return user.page.locator(".catch-options tr", has=heading)


def figure(user, label, column):
    headings = user.page.locator(".catch-options thead th").all_inner_texts()
    at = next(at for at, text in enumerate(headings) if text.startswith(column))
    return row(user, label).locator("th, td").nth(at).inner_text()


def add(user, label, typed, address_holds=""):
    user.box(label).fill(typed)
    user.box(label).press("Enter")
    return user.settled(address_holds)


@pytest.mark.slow
def test_a_quota_fisherys_options_are_edited_added_to_pinned_and_printed(visit):
    user = visit("/advice?fishery=groundfish&preset=forty-ten&futures=100")
    page = user.page
    assert figure(user, "The 40-10 rule", "Catch in 2026") in user.text(".headline")
    assert figure(user, "Catch limit −15%", "Catch in 2026") == "1,955"  # of 2,300
    unreached = row(user, "Leaves the stock at the target")
    assert "Cannot be reached" in unreached.inner_text()
    assert not unreached.locator("a, button").count()
    assert "Recreational" in user.text(".by-fleet")
    expect(row(user, "The 40-10 rule")).to_be_in_viewport()
    expect(user.box("Catch until then, t")).to_be_disabled()
    user.look_at_both_sizes("advice-groundfish")

    user.type("Years from data to advice", 2, "data_lag_years=2")
    assert "Catch in 2026\n2,300 t" in user.text(".assumed") and "2027" in user.text(".headline")
    user.type("Catch until then, t", "1,500", "interim_catch=1500")
    assert "Catch in 2026\n1,500 t" in user.text(".assumed")
    user.type("Limit in force, t", 2000, "last_limit=2000")
    assert figure(user, "Catch limit −15%", "Catch in 2027") == "1,700"
    user.type("Recruits each year", "many")
    expect(user.box("Recruits each year")).to_have_attribute("aria-invalid", "true")
    user.type("Recruits each year", 4000, "recruitment=4000")
    assert "Recruits in 2027\n4,000" in user.text(".assumed")

    add(user, "Catch, t", "1,259", "1259")
    add(user, "Change in catch, %", "10", "10%25")
    add(user, "F", "0.05", "0.05")
    assert figure(user, "Catch of 1,259 t", "Catch change") == "−37%"
    assert figure(user, "Catch +10%", "Catch in 2027") == "2,200"
    assert figure(user, "F of 0.05", "F") == "0.0500"
    add(user, "Catch, t", "lots")
    expect(user.box("Catch, t")).to_have_value("lots")
    expect(page.locator("#own-option label").first).to_have_attribute(
        "data-fault", "Type a number."
    )
    user.box("Catch, t").fill("")
    add(user, "F", "90", "%3D90")
    assert "no fleet could reach an F of 90" in row(user, "F of 90").inner_text()
    user.open(page.url).look_at_both_sizes("advice-edited")
    expect(user.box("Catch until then, t")).to_have_value("1,500")
    for label in ("F of 90", "F of 0.05"):
        user.press(f"Remove: {label}")
        expect(row(user, label)).to_have_count(0)

    first, second = read.pdf_pages(sheet := fetched(user.settled(), "link", "Advice sheet (PDF)"))
    harness.keep("advice-edited.pdf", sheet)
    assert user.text(".headline") in first and "Catch of 1,259 t 1,259" in first
    assert "F of 0.05" not in first and "Recreational" in second
    assert "Catch +10%" in read.word_text(fetched(user, "link", "Advice sheet (Word)"))

    user.press("Pin: Catch of 1,259 t")
    expect(row(user, "Catch of 1,259 t")).to_contain_text("Pinned")
    user.settled("pin=").press("The rule")
    expect(page.get_by_role("heading", name="How it is worked out")).to_be_in_viewport()
    expect(page.locator(".contents")).to_be_in_viewport()
    page.get_by_role("link", name="Explore: Catch +10%").click()
    assert "2,200 t" in user.settled("/explore").text(".headline")
    page.get_by_role("link", name="Compare").click()
    expect(page.locator(".options")).to_contain_text("Catch of 1,259 t")


def test_an_effort_fishery_has_options_with_no_rule(visit):
    user = visit("/advice?fishery=tiger-prawn&preset=status-quo&futures=100")
    assert figure(user, "Fmsy", "Effort limit") in user.text(".headline")
    assert not re.search("Discards|By fleet|The rule|Recruits", user.text("main"))
    add(user, "Effort, boat-days", "6211", "6211")
    assert figure(user, "Effort of 6,211 boat-days", "Effort change") == "−51%"  # of 12,675
    user.look_at_both_sizes("advice-no-rule")
    user.press("Adopt: Effort of 6,211 boat-days")
    expect(user.page.locator(".headline")).to_contain_text("agreed for 2000 is 6,211 boat-days")
    assert figure(user.settled(), "Effort of 6,211 boat-days", "Effort change") == "−51%"


def test_an_adopted_strategy_takes_the_assumptions_whatever_is_tried_on_explore(visit):
    levers = "futures=50&rule=hockey-stick&optimum=2&data_lag_years=2"
    user = visit(f"/advice?fishery=tiger-prawn&preset=status-quo&{levers}")
    user.press("Adopt this strategy")
    expect(user.page.locator("[data-slot=basis]")).to_contain_text("in force from 2001")
    saved = re.search(r"fishery=(\w+)", user.page.url)[1]
    user.open(f"/advice?fishery={saved}&preset=rebuild")
    expect(user.box("Years from data to advice")).to_have_value("2")
    user.type("Years from data to advice", 1, "data_lag_years=1")
    assert "for 2000" in user.text(".headline")
    assert "differ from what was adopted: years from data to advice" in user.text(
        "[data-slot=basis]"
    )


def test_heavy_cards_wait_to_be_seen_and_do_not_push_away_the_one_asked_for(visit):
    user = visit("/advice?fishery=tiger-prawn&preset=harvest-rule&futures=50")
    expect(user.page.locator("#advice-decisions")).to_contain_text("Working it out")
    user.press("Rebuilding")
    expect(user.page.locator("main")).not_to_contain_text("Working it out")
    expect(user.settled().page.locator(".contents [aria-current=true]")).to_have_text("Rebuilding")
    assert 0 < user.page.locator("#advice-rebuilding").bounding_box()["y"] < 150


@pytest.mark.slow
def test_what_is_assumed_outlasts_a_change_of_option_and_of_rule(visit):
    assumed = {"data_lag_years": 2, "interim_catch": 1500, "last_limit": 2000, "recruitment": 4000}
    stated = [f"{name}={value}" for name, value in assumed.items()]
    user = visit(f"/advice?fishery=groundfish&preset=status-quo&futures=100&{'&'.join(stated)}")
    user.page.get_by_role("link", name="Choose a rule").click()
    user.settled("/explore").choose("Start from an option", "The 40-10 rule", "forty-ten")
    assert set(stated) <= set(user.page.url.split("&"))
    user.unfold("Harvest rule")
    user.choose("Harvest rule", "ICES MSY", "ices-msy")
    user.page.locator(".top").get_by_role("link", name="Advice").click()
    assert set(stated) <= set(user.settled("/advice").page.url.split("&"))
    assert "limit for 2027" in user.text(".headline") and "from 2,000 t" in user.text(".headline")
