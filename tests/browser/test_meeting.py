"""A meeting from end to end: pin, compare, search, present, and leave with a report."""

import re

import pytest
from playwright.sync_api import expect

from models.basics.figures import effort_figure, money, percent
from tests import harness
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
    user.type("Effort cap", 7000, "effort_cap=7000")
    pin(user, NAME)
    user.close_month("Whole fishery in October", "all:oct")
    pin(user, "")
    user.choose("Start from an option", "Status quo")
    expect(user.box("Effort cap")).to_have_value("12,675")
    user.settled().page.get_by_role("link", name="Compare").click()
    expect(user.page.locator(".options a")).to_have_text(
        ["Status quo", NAME, "7,000 boat-days a year and October closed"]
    )
    user.settled("compare")
    npv = money(trynet.json("run", "tiger-prawn", "--set", "effort_cap=7000")["npv"]["median"], "$")
    expect(user.page.locator(".decision tr", has_text="NPV").locator("td").nth(1)).to_contain_text(
        npv
    )
    assert "effort cap and planned closures" in user.text(".creep")
    user.as_analyst()
    user.press("On stock level")
    assert "C beats B in 10 futures of 10" in user.settled("beats=stock").text(
        "[data-slot=contests]"
    )
    expect(user.page.locator(".stress")).to_contain_text("Story 2")

    user.box("The question before the group").fill("How far do we cut?")
    first = read.pdf_pages(fetched(user, "link", "Paper (PDF)"))[0]
    assert f"B: {NAME}" in first and "The question. How far do we cut?" in first
    assert user.text(".headline") in read.word_text(fetched(user, "link", "Paper (Word)"))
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
    expect(slide).to_contain_text("How far do we cut?")
    for words in (
        "about 13 kg were left",
        NAME,
        "left in the water",
        "How deep",
        "when ahead",
        "a boat clears",
    ):
        user.page.keyboard.press("ArrowRight")
        expect(slide).to_contain_text(words)
    expect(slide.locator(".live")).to_have_count(0)  # no option looks like the favourite
    user.type("Effort cap", 12_000, "12000")
    expect(slide.locator(".live")).to_contain_text("Your turn12,000 boat-days a year")
    user.page.keyboard.press("PageDown")
    expect(slide).to_contain_text("unsure")  # nothing here can close early, so no screen says so
    user.page.reload()
    expect(slide).to_contain_text("unsure")
    slide.click()
    user.page.keyboard.press("End")
    expect(slide).to_contain_text("In short")
    assert "--host" not in user.page.locator(".slides").text_content()
    user.page.get_by_role("link", name="Leave").click()
    expect(user.page.get_by_role("link", name="Compare")).to_have_attribute("data-count", "2")


def test_the_analysts_parts_wait_for_their_switch_and_the_paper_has_a_language(visit):
    user = visit(f"/compare?{TIGER}&futures=50&years=5&pin=harvest-rule;rule=table")
    page, contests = user.page, user.page.locator("[data-slot=contests]")
    switch, address = page.get_by_role("switch", name="For the analyst"), page.url
    switch.scroll_into_view_if_needed()
    user.choose("Language of the first page", "Español")
    paper = user.settled("lang=es").page.get_by_role("link", name="Paper (PDF)")
    expect(paper).to_have_attribute("href", re.compile("lang=es"))
    expect(switch).not_to_be_checked()
    expect(page.get_by_role("link", name="Tune")).to_be_hidden()
    assert not contests.text_content() and not page.locator("[data-slot=grids]").text_content()
    user.look_at_both_sizes("compare-for-a-manager")

    user.as_analyst()
    expect(contests).to_contain_text("beats")
    page.reload()
    expect(switch).to_be_checked()
    expect(page.get_by_role("link", name="Tune")).to_be_visible()
    user.settled()
    switch.click()
    expect(contests).to_be_hidden()
    for old_link in ("&beats=stock", "#find"):
        page.goto(address + old_link)
        expect(switch).to_be_checked()
        user.settled()


@pytest.mark.slow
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
    user.as_analyst()
    cells = user.page.locator("#chart-growth-grid .nsewdrag")
    size = cells.bounding_box()
    cells.click(position={"x": 0.475 * size["width"], "y": 0.55 * size["height"]})
    expect(user.box("Effort cap")).to_have_value("9,500")
    assert "creep_percent=4" in user.settled("explore").page.url


def test_the_hall_the_paper_and_my_boat_give_explores_figures(visit):
    user = visit(f"/explore?{TIGER}&preset=harvest-rule&futures=200&pin=harvest-rule;name=Rule")
    effort, catch = (
        {each["name"]: each["y"] for each in user.chart(name)} for name in ("effort", "catch")
    )
    least = min(effort["This option"])
    days = f"{effort_figure(least)} boat-days in {2000 + effort['This option'].index(least)}"
    pairs = zip(catch["This option"], catch["Status quo"], strict=True)
    own, usual = min(pairs, key=lambda pair: pair[0] - pair[1])
    fall = f"down {percent(1 - own / usual)} in {2000 + catch['This option'].index(own)}"
    stock, profit = (user.text(f"#tile-{n} .tile-value").split()[0] for n in ("stock", "profit"))
    assert user.text("#tile-profit .tile-change").startswith("Better")

    user.page.get_by_role("link", name="Present").click()
    expect(user.page.locator(".slides")).to_contain_text("Under “Story 2: 59% left”, “Status quo”")
    hall = [each.text_content() for each in user.page.locator(".slide li:last-child").all()]
    assert stock in hall[1] and days in hall[2] and fall in hall[2]
    expect(user.page.locator(".slide li:last-child .icons span")).to_have_count(10)
    worst = r"(Ahead from \d+)\. Worst year: (\S+) in (\d+)"
    ahead, pay, year = re.search(worst, hall[3]).groups()
    for _ in user.page.locator(".slide").all():
        user.look(f"hall-{user.page.get_attribute('#slide-number', 'data-text').split()[0]}")
        user.page.keyboard.press("ArrowRight")

    query = user.page.url.partition("?")[2]
    paper = user.page.request.get(f"{user.address}/download/report.pdf?{query}").body()
    first = read.pdf_pages(paper)[0]
    assert all(each in first for each in (stock, profit, fall, ahead, f"{pay} in {year}"))

    card = user.open(f"/boat?{query}").page.locator(".boat-option dl").last.inner_text()
    assert all(each in card for each in (ahead, pay, f"Worst year: {year}"))


def test_on_a_phone_the_answer_is_on_the_first_screen(visit, trynet):
    user = visit("/explore?fishery=king-prawn&preset=procedure-7&futures=50", harness.PHONE)
    page = user.page
    expect(page.locator(".headline")).to_be_in_viewport(ratio=1)
    expect(page.locator("#tile-profit")).to_be_in_viewport(ratio=1)
    assert user.text("#tile-closure .tile-change").startswith("Worse")
    user.look("phone-explore")
    pin(user, "Deep cut")
    user.press("Move the levers")
    expect(user.box("Effort cap")).to_be_in_viewport()

    page.get_by_role("link", name="Compare").click()
    expect(page.locator(".headline")).to_contain_text(re.compile(r"of 434 boats leave.*of years"))
    expect(page.locator(".headline")).to_be_in_viewport(ratio=1)
    expect(page.locator(".leader").get_by_text("Deep cut")).to_be_in_viewport(ratio=1)
    expect(page.locator(".leader tr", has_text="Profit a year").first).to_be_in_viewport()
    user.settled().look("phone-compare")

    page.get_by_role("link", name="My boat").click()
    expect(page.locator(".boat-option dl").nth(1)).to_be_in_viewport(ratio=1)
    user.settled().look("phone-boat")
    points = trynet.json("reference", "king-prawn")
    boat, sizes = page.locator("#my-boat"), points["hulls"]["65 hull units"]
    expect(boat).to_contain_text(f"break even at {points['break_even_catch_rate']:.0f} kg")
    user.unfold("More about my boat")
    boat.get_by_label("My size").select_option("65 hull units")
    expect(boat).to_contain_text(f"break even at {sizes['break_even_catch_rate']:.0f} kg")


def test_my_boats_figures_never_leave_the_browser(visit, trynet):
    user, sent = visit(f"/boat?{TIGER}&futures=201&pin=rebuild"), []
    boat = user.page.locator("#my-boat")
    expect(boat).to_contain_text(
        "break even at 155 kg a boat-day, if you fish as much as now. "
        "A day covers its own costs at 101"
    )
    user.page.on(
        "request", lambda asked: sent.append(f"{asked.url} {asked.post_data} {asked.all_headers()}")
    )
    user.unfold("More about my boat")
    typed = {"My boat-days": "150", "My catch": "313.5", "My fuel": "2,345.67", "Fixed": "87654"}
    for label, value in typed.items():
        boat.get_by_label(label).fill(value)
    daily, margin = 2345.67 + 600 - 600 * 0.77, 25 * 0.77 - 1.03
    rate = (daily + 87_654 / 150) / margin
    expect(boat).to_contain_text(f"break even at {rate:.0f} kg")
    usual = boat.locator(".boat-option").first
    expect(usual.locator("dd").first).to_have_text("150boat-days")
    expect(usual.locator("td").nth(1)).to_have_text(
        money(150 * (313.5 * margin - daily) - 87_654, "$")
    )
    user.look("boat-desktop")
    user.page.reload()
    user.settled().unfold("More about my boat")
    expect(boat.get_by_label("Fixed costs")).to_have_value("87654")
    secrets = ("345.67", "87654", "313.5")
    assert sent and not any(figure in request for request in sent for figure in secrets)
    boat.get_by_label("Price").fill("25,0")
    expect(boat).to_contain_text(f"break even at {rate:.0f} kg")
    boat.get_by_label("Price").fill("12,5,0")
    expect(boat).to_contain_text("Check “Price")
    boat.get_by_label("Price").fill("")
    boat.get_by_label("My fuel").fill("2,345")
    user.open(f"{user.page.url}&lang=es")
    expect(boat.locator("[data-cost=fuel_per_day]")).to_have_value("2345")
    expect(boat.locator("[data-cost=rate]")).to_have_value("313,5")


def test_my_boats_worst_year_is_the_lowest_in_its_table(visit):
    shock = "shock=2005:-50"
    user = visit(f"/boat?fishery=tiger-prawn&{shock}&pin=status-quo;{shock};effort_cap=11000")
    for box, typed in zip(
        user.page.locator(".first-three input").all(), (140, 210, 2100), strict=True
    ):
        box.fill(str(typed))
    card = user.page.locator(".boat-option").last
    card.locator("summary").click()
    user.look_at_both_sizes("boat-after-a-shock")
    in_2005 = card.locator("tbody tr", has_text="2005").locator("td").nth(1).inner_text()
    assert in_2005.startswith("−$")
    expect(card.locator("dl")).to_contain_text(f"Worst year: 2005{in_2005}")


def test_the_halls_last_slide_counts_lost_profit_and_fits_the_screen(visit):
    user = visit("/present?fishery=banana-prawn&preset=status-quo&futures=100")
    for _ in user.page.locator(".slide").all():
        user.page.keyboard.press("ArrowRight")
    last = user.page.locator(".slide").last
    expect(last.locator("tr", has_text="Fish all 12 weeks")).to_contain_text("Profit for a boat is")
    user.look("hall-costs")
    assert last.evaluate("slide => slide.scrollHeight <= slide.clientHeight + 1")
    user.page.get_by_label("Language").select_option("es")
    expect(user.settled("lang=es").page.locator(".slide").last).to_be_visible()
