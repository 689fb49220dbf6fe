"""Nothing that a user has typed or planned goes without a word."""

from urllib.parse import unquote

import pytest
from playwright.sync_api import expect

from tests.simulated import beds_rows, workbook

from .test_own_fishery import cell, give, retype, save, step
from .test_timeline import TIGER


@pytest.mark.slow
def test_one_whole_keeps_what_was_typed(visit):
    user = visit("/data")
    give(user, "Simulated scallops.xlsx", workbook(Landings=beds_rows()))
    expect(user.box("Name of the fishery")).to_have_value("Simulated scallops")
    user.box("Name of the fishery").fill("Our beds")
    user.box("Unit of catch").fill("bags")
    retype(user, 0, 1, "12.5")
    step(user, "Zones and sectors")
    user.press("Treat it as one whole")
    expect(user.page.locator("#parts-found")).to_be_empty()
    step(user, "Data")
    expect(user.page.locator(".guesses")).to_contain_text("efforts are not added up")
    expect(user.box("Name of the fishery")).to_have_value("Our beds")
    expect(user.box("Unit of catch")).to_have_value("bags")
    expect(cell(user, 0, 1)).to_have_text("12.5")
    step(user, "Check")
    expect(user.page.locator("[data-slot=review]")).to_contain_text("bags", timeout=90_000)
    save(user)
    assert "North bed" not in user.settled("data=").page.locator(".levers").text_content()


def test_an_answer_about_the_file_keeps_the_typed_name(visit):
    user = visit("/data")
    give(user, "Simulated scallops.xlsx", workbook(Landings=beds_rows()))
    expect(user.box("Name of the fishery")).to_have_value("Simulated scallops")
    user.box("Name of the fishery").fill("Our beds")
    user.page.locator("[data-slot=sheets] summary").click()
    user.page.locator('select[data-marks="Days"]').select_option("ignore")
    expect(user.page.locator("#roles")).not_to_contain_text("Days (North")
    expect(user.box("Name of the fishery")).to_have_value("Our beds")


def test_undo_on_economics_leaves_the_plan(visit):
    plan = ["effort_cap=2000:9000,2003:11000", "closures=all:oct", "price_percent=2002:-10"]
    user = visit("&".join([TIGER.replace("explore", "economics"), *plan, "fuel_percent=50"]))
    assert "You have moved 1 of these" in user.text("[data-slot=caption-moved]")
    user.look_at_both_sizes("economics-undo")
    user.press("Undo changes")
    expect(user.page.locator("[data-slot=caption-moved]")).to_be_empty()
    address = unquote(user.settled().page.url)
    assert "fuel_percent" not in address and all(each in address for each in plan)


def test_two_steps_in_one_year_are_pointed_out(visit):
    user = visit(f"{TIGER}&effort_cap=2000:9000,2003:11000")
    user.unfold("Year by year")
    year = user.page.get_by_label("Step 2: year")
    year.select_option("2000")
    expect(year).to_have_attribute("aria-invalid", "true")
    user.look_at_both_sizes("timeline-same-year")
    assert "effort_cap=2000:9000,2003:11000" in unquote(user.page.url)
    last = year.locator("option").last.inner_text()
    year.select_option(last)
    user.settled(f"effort_cap=2000:9000,{last}:11000").press("+ Add a step")
    user.settled(f"{int(last) - 1}:12675,{last}:11000")


@pytest.mark.parametrize("dragged", [".timeline svg", "[role=slider]"])
@pytest.mark.slow
def test_a_slow_drag_is_one_step_for_back(visit, dragged):
    user = visit(TIGER)
    user.unfold("Year by year")
    handle, mouse = user.page.locator(dragged).first, user.page.mouse
    handle.hover()
    box, start = handle.bounding_box(), user.settled().page.url
    mouse.down()
    for moved in (15, 30, 45):
        mouse.move(box["x"] + box["width"] / 2 - moved, box["y"] + box["height"] / 2 + moved / 3)
        user.page.wait_for_timeout(900)
    mouse.up()
    user.settled("effort_cap=").page.go_back()
    assert user.settled().page.url == start


def test_letters_do_not_clear_a_limit(visit):
    user = visit(f"{TIGER}&catch_cap=3000")
    box = user.page.locator('input[id*=catch_cap][id*="box"]')
    box.evaluate("box => box.closest('details')?.setAttribute('open', '')")
    box.click()
    user.page.keyboard.press("Control+a")
    user.page.keyboard.type("abc", delay=50)
    expect(box).to_have_value("3,000")
    assert "Type a number" in box.evaluate("box => box.validationMessage")
    user.page.keyboard.type("2500", delay=50)
    user.settled("catch_cap=2500")
    assert not box.evaluate("box => box.validationMessage")


def test_find_the_best_says_what_is_wrong_in_words(visit):
    user = visit(f"{TIGER.replace('explore', 'compare')}&futures=100")
    user.box("Most risk in any one year").fill("150")
    user.press("Find the best")
    found = user.page.locator("[data-slot=found]")
    expect(found).to_contain_text("the risk in any one year cannot be 150. Type a number from 0")
    user.look_at_both_sizes("find-refused")


def test_a_digit_that_is_typed_at_once_is_not_lost(visit):
    """On a busy page a key can arrive before any timer that the focus has started."""
    user = visit(TIGER)
    box = user.box("Effort cap")
    box.evaluate(
        "box => { box.focus(); box.select(); document.execCommand('insertText', false, '9') }"
    )
    user.page.wait_for_timeout(100)
    user.page.keyboard.type("500")
    user.settled("effort_cap=9500")
    box.blur()
    box.click()
    user.page.keyboard.type("8000")
    user.settled("effort_cap=8000")
