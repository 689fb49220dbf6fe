"""A room draws a rule, tests it, tunes it and adopts it; and a year later reads its advice."""

import re

import pytest
from playwright.sync_api import expect

from tests import harness
from tests import reports as read
from tests.simulated import simulated_csv, simulated_rows

from .test_meeting import fetched, pin
from .test_own_fishery import cell, give, retype, save


def drag_point(user, point, level, percent):
    plot = user.page.locator(".rule svg")
    plot.scroll_into_view_if_needed()
    box, handle = plot.bounding_box(), user.page.locator(".rule .handle").nth(point).bounding_box()
    scale = box["width"] / 274
    user.page.mouse.move(handle["x"] + handle["width"] / 2, handle["y"] + handle["height"] / 2)
    user.page.mouse.down()
    x, y = box["x"] + scale * (44 + 2.18 * level), box["y"] + scale * (142 - 1.2 * percent)
    user.page.mouse.move(x, y, steps=3)
    user.page.mouse.up()


@pytest.mark.slow
def test_draw_test_tune_adopt_add_a_year_and_read_the_advice(visit):
    user = visit("/data")
    page = user.page
    give(user, "Simulated bay.csv", simulated_csv(simulated_rows(seed=2)))
    expect(user.box("Name of the fishery")).to_have_value("Simulated bay")
    save(user)
    user.open(f"{user.settled('data=').page.url}&futures=100&effort_cap=2000")
    user.unfold("Harvest rule")
    user.choose("Harvest rule", "Draw your own", "rule=table")
    drag_point(user, 1, 40, 100)
    user.settled("rule_table=20:0,40:100").look_at_both_sizes("rule-drawn")
    assert "under the drawn rule" in user.text(".headline")
    assert "Future 3" in str(user.chart("stock")) and len(user.chart("kobe")) == 4
    pin(user, "Ours")
    user.choose("Harvest rule", "Tier 4 (catch rate)", "rule=tier-4")
    assert "rule_table" not in page.url.partition("pin=")[0]
    user.type("Discount", 15, "tier4_discount=15").look("rule-tier-4")
    pin(user, "Tier 4")
    user.choose("Harvest rule", "Hockey stick (20:35:48)", "rule=hockey-stick")
    page.get_by_label("How the rule learns the stock").select_option("refit")
    expect(page.locator(".caveats")).to_contain_text("Of the refits, none failed")
    page.get_by_label("How the rule learns the stock").select_option("noisy")
    pin(user.settled(), "Hockey stick")

    page.get_by_role("link", name="Compare").click()
    expect(page.locator(".stress")).to_contain_text("Worst case", timeout=90_000)
    assert " stress tests." in user.text("[data-slot=stress]")
    assert page.locator(".stress .weight").count() >= 6
    user.press("Less weight for: A shock kills 30% in 2010")
    assert "all 6 stress tests" in user.settled("shock:0").text("[data-slot=stress]")
    user.press("Healthy years (Kobe green)")
    assert "Kobe green" in user.settled("statistic=green").text(".stress thead")
    user.look_at_both_sizes("rule-compare")

    tune = page.locator(".options li", has_text="Ours").get_by_role("link", name="Tune")
    expect(tune).to_be_hidden()
    user.as_analyst()
    tune.click()
    expect(page.locator("[data-slot=found]")).to_contain_text("fresh futures too", timeout=90_000)
    expect(page.locator(".found")).to_be_in_viewport()
    user.press("Add it to the comparison")
    page.locator(".options li", has_text="Best found").get_by_role("button", name="Adopt").click()
    expect(page.locator(".headline")).to_contain_text("The effort limit for 2010")

    page.get_by_role("link", name="Add a year").click()
    user.press("Add a year")
    expect(cell(user, 30, 0)).to_have_text("2010")
    retype(user, 30, 1, "14")
    retype(user, 30, 2, "900")
    page.wait_for_timeout(500)
    save(user, "Save, and see what changed")
    expect(page.locator("[data-slot=versions]")).to_contain_text("Added: 2010")
    page.get_by_role("link", name="Advice").click()
    expect(page.locator(".headline")).to_contain_text(re.compile("2011.*exceptional"))
    assert "is under the" in user.settled().text(".checks")
    user.look_at_both_sizes("advice")
    first, second = read.pdf_pages(content := fetched(user, "link", "Advice sheet (PDF)"))
    assert user.text(".headline") in first and "Share of the cap" in second
    harness.keep("advice.pdf", content)


def test_a_strategy_in_force_is_replaced_only_after_a_question(visit):
    user = visit("/advice?fishery=tiger-prawn&preset=status-quo&futures=50&rule=tier-4&optimum=2")
    page = user.page
    user.press("Adopt this strategy")
    expect(page.locator("[data-slot=basis]")).to_contain_text(re.compile("in force.*Story 2"))
    assert "standardised_cpue" in user.settled().text("[data-slot=advice]")
    user.look_at_both_sizes("advice-index")
    harness.keep("advice-index.pdf", fetched(user, "link", "Advice sheet (PDF)"))
    saved = re.search(r"fishery=(\w+)", page.url)[1]
    user.open(f"/compare?fishery={saved}&preset=status-quo&futures=50&pin=status-quo;rule=chr")
    page.get_by_role("button", name="Adopt").last.click()
    question = page.locator("[data-slot=action-problem]")
    expect(question).to_contain_text("Another strategy is in force from 2000")
    expect(question).to_be_in_viewport()
    user.look_at_both_sizes("adopt-question")
    user.press("Yes, replace it")
    expect(page.locator("[data-slot=advice]")).to_contain_text("Harvest rate, H")
