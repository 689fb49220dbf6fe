"""A meeting from end to end: pin, compare, search, present, and leave with a report."""

from playwright.sync_api import expect

from models.basics.figures import money
from tests import reports as read

TIGER = "fishery=tiger-prawn"
NAME = "=SUM(A1)#<i>*x*"


def pin(user, name):
    user.press("Pin")
    user.page.get_by_label("Name this option").fill(name)
    user.page.keyboard.press("Enter")
    user.settled("pin=")


def fetched(user, role, name):
    with user.page.expect_download() as download:
        user.page.get_by_role(role, name=name).click()
    return download.value.path().read_bytes()


def test_pin_three_compare_present_and_download(visit, trynet):
    user = visit(f"/explore?{TIGER}&preset=status-quo")
    pin(user, "")
    user.type("Effort cap", 7000, "effort_cap=7000")
    pin(user, NAME)
    user.close_month("Whole fishery in October", "all:oct")
    pin(user, "")
    user.page.get_by_role("link", name="Compare").click()
    expect(user.page.locator(".options a")).to_have_text(
        ["Status quo", NAME, "7,000 boat-days a year and October closed"]
    )
    user.settled("compare")
    npv = money(trynet.json("run", "tiger-prawn", "--set", "effort_cap=7000")["npv"]["median"], "$")
    expect(user.page.locator(".decision tr", has_text="NPV").locator("td").nth(1)).to_contain_text(
        npv
    )
    assert "effort cap and planned closures" in user.text(".creep")
    user.press("On stock level")
    assert "C beats B in 10 futures of 10" in user.settled("beats=stock").text(
        "[data-slot=contests]"
    )
    expect(user.page.locator(".stress")).to_contain_text("Story 2")

    assert f"B: {NAME}" in read.pdf_pages(fetched(user, "link", "Briefing (PDF)"))[0]
    assert npv in read.deck_text(fetched(user, "link", "Slides (PowerPoint)"))
    assert f"B: {NAME}" in [
        cell.value for cell in read.cells(fetched(user, "link", "Numbers (Excel)"))
    ]
    user.press("Download: Stock level")
    assert f'"B: {NAME}",2009,0.2' in fetched(user, "button", "Save the figures").decode()
    user.press("Download: Stock level")
    assert fetched(user, "button", "Save the picture").startswith(b"\x89PNG")
    user.page.locator("#chart-stock-paths .plot").hover()
    expect(user.page.locator("#chart-stock-paths .hoverlayer")).to_contain_text(NAME)

    user.page.get_by_role("link", name="Present").click()
    slide = user.page.locator(".slide:visible")
    expect(slide).to_contain_text("about 13 were left")
    for words in (NAME, "left in the water", "each boat that stays"):
        user.page.keyboard.press("ArrowRight")
        expect(slide).to_contain_text(words)
    before = slide.locator(".live").inner_text()
    user.type("Effort cap", 12_000, "12000")
    assert slide.locator(".live").inner_text() != before
    user.page.keyboard.press("PageDown")
    expect(slide.locator(".live .icons span")).to_have_count(10)
    slide.click()
    user.page.keyboard.press("End")
    expect(slide).to_contain_text("--host 0.0.0.0")
    user.page.get_by_role("link", name="Leave").click()
    expect(user.page.get_by_role("link", name="Compare")).to_have_attribute("data-count", "3")


def test_find_the_best_and_open_a_cell_of_a_grid(visit):
    user = visit(f"/compare?{TIGER}&futures=200")
    user.press("Find the best")
    found = user.page.locator("[data-slot=found]")
    expect(found).to_contain_text("keeps to your limits on fresh futures")
    user.press("Add it to the comparison")
    expect(user.page.locator(".options a").last).to_have_text("Best found")
    user.press("Remove Creep carries on")
    expect(user.page.locator(".options li")).to_have_count(5)
    user.box("Least catch, t a year").fill("9000")
    user.press("Find the best")
    expect(found).to_contain_text("Nothing qualifies")
    cells = user.page.locator("#chart-growth-grid .nsewdrag")
    size = cells.bounding_box()
    cells.click(position={"x": 0.475 * size["width"], "y": 0.55 * size["height"]})
    expect(user.box("Effort cap")).to_have_value("9,500")
    assert "creep_percent=4" in user.settled("explore").page.url


def test_my_boats_figures_never_leave_the_browser(visit):
    user, sent = visit(f"/economics?{TIGER}"), []
    boat = user.page.locator("#my-boat")
    expect(boat).to_contain_text(
        "break even at 155 kg a boat-day. A day covers its own costs at 101"
    )
    user.page.on(
        "request", lambda asked: sent.append(f"{asked.url} {asked.post_data} {asked.all_headers()}")
    )
    for label, value in {"My boat-days": "150", "Fuel": "2,345.67", "Fixed costs": "87654"}.items():
        boat.get_by_label(label).fill(value)
    rate = (2345.67 + 600 - 600 * 0.77 + 87_654 / 150) / (25 * 0.77 - 1.03)
    expect(boat).to_contain_text(f"break even at {rate:.0f} kg")
    expect(boat.locator("tr", has_text="Status quo").locator("td").first).to_have_text("150")
    user.type("Effort cap", 7700, "7700").page.reload()
    expect(boat.get_by_label("Fixed costs")).to_have_value("87654")
    assert sent and not any(figure in request for request in sent for figure in ("345.67", "87654"))
    boat.get_by_label("Price").fill("25,0")
    expect(boat).to_contain_text(f"break even at {rate:.0f} kg")
    boat.get_by_label("Price").fill("12,5,0")
    expect(boat).to_contain_text("Check “Price")
