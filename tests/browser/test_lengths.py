"""From a sheet of lengths to a paper, and from catches and a biology to a size limit."""

import re

import pytest
from playwright.sync_api import expect

from services.reading.table import csv_of
from services.sources.life_histories import example_files
from tests import reports as read
from tests.browser.test_meeting import fetched
from tests.simulated import workbook


def give(user, path, button="Choose files"):
    with user.page.expect_file_chooser() as chooser:
        user.press(button)
    chooser.value.set_files(path)


def a_row_for_each_fish(years):
    """The simulated example's fish, in millimetres and at two sites."""
    rows = [row.split(",") for row in example_files()[0].content.decode().splitlines()[1:]]
    fish = [
        (f"15/3/{year}", 10 * int(row[0]) + at % 20 - 10, ("North", "South")[at % 2])
        for year, place in years.items()
        for row in rows
        for at in range(int(row[place]))
    ]
    return [("Date", "Length", "Site"), *fish]


@pytest.mark.slow
def test_from_a_sheet_of_lengths_alone_to_the_paper(visit, tmp_path):
    sheet = tmp_path / "Coral trout.xlsx"
    sheet.write_bytes(workbook(Fish=a_row_for_each_fish({2023: -3, 2024: -2})))
    user = visit("/data")
    give(user, sheet)
    expect(user.page.get_by_role("alert")).to_contain_text("holds the lengths of fish")
    user.page.get_by_role("link", name="Carry on with these lengths").click()
    expect(user.page.get_by_role("alert")).to_contain_text("What is their unit?")
    user.look_at_both_sizes("lengths-asked")
    user.press("Millimetres")
    reading = user.page.locator("[data-slot=reading]")
    expect(reading).to_contain_text("1,800 fish, measured in 2023 and 2024")
    expect(reading).to_contain_text("The sites are pooled: North, South")

    verdict = user.page.locator("[data-slot=fit-result]")
    user.box("Mean length of the oldest (L∞), mm").fill("62")
    expect(verdict).to_contain_text("They cannot both be right")
    user.page.get_by_label("Unit of length").first.click()
    user.page.get_by_role("option", name="Centimetres").click()
    expect(user.page.locator("[data-slot=life]")).to_contain_text("estimated as 0.66 × L∞")
    user.box("Growth rate (k), a year").fill("0.2")
    user.box("Natural mortality (M), a year").fill("0.28")
    user.box("Half are mature at (L50), cm").fill("38")
    user.choose("Source of Growth rate (k), a year", "Published")
    user.page.get_by_label("Spawning months", exact=True).first.click()
    for month in ("October", "November"):
        user.page.get_by_role("option", name=month).click()
    user.page.keyboard.press("Escape")
    user.box("Times easier to catch while spawning").fill("3")
    trips = tmp_path / "trips.csv"
    trips.write_text("fish\n0\n1\n2\n5\n12\n")
    give(user, trips, "Or give a table of trips")
    expect(user.page.locator("[data-slot=trips]")).to_contain_text("5 trips, which caught 4 each")
    expect(user.page.get_by_role("row", name="half are mature")).to_contain_text("as given")
    expect(verdict.locator(".js-plotly-plot")).to_have_count(2)
    user.look_at_both_sizes("lengths-form")

    user.press("Save, and compare the first options")
    user.settled("/compare")
    options = ("Minimum size of 38 cm", "A reserve of 20%", "Close the spawning months")
    for option in options:
        expect(user.page.locator("main")).to_contain_text(option)
    user.look_at_both_sizes("lengths-compared")
    content = fetched(user, "link", "Paper (PDF)")
    (tmp_path / "paper.pdf").write_bytes(content)
    paper = " ".join(read.pdf_pages(content))
    assert all(option in paper for option in options)
    assert "% of today's" in paper.replace("’", "'")
    assert not re.search(r"tonnes|\d t\b|catch units|effort units", paper)

    fishery = re.search(r"fishery=(\w+)", user.page.url)[1]
    user.open(f"/data?fishery={fishery}")
    user.page.get_by_role("link", name="Add a year, or change its biology").click()
    later = tmp_path / "2025.csv"
    later.write_bytes(csv_of(a_row_for_each_fish({2025: -1})).replace(b"Length", b"Length (mm)"))
    give(user, later)
    expect(reading).to_contain_text("900 fish, measured in 2025")
    user.box("Natural mortality (M), a year").fill("0.3")
    expect(user.page.get_by_role("row", name="Natural mortality (M)")).to_contain_text("0.3 a year")
    user.press("Save")
    user.settled("/data?fishery")
    changes = user.page.locator("[data-slot=versions]")
    expect(changes).to_contain_text("The lengths of 2025 were added.")
    expect(changes).to_contain_text("Its M: 0.28 became 0.3.")
    assert user.chart("measured")[0]["y"] == [900, 900, 900]
    user.look_at_both_sizes("lengths-data")


@pytest.mark.slow
def test_a_fishery_of_catch_and_effort_is_given_its_biology_from_tags(visit):
    user = visit("/explore?fishery=tiger-prawn")
    user.page.get_by_role("link", name="Add its biology, to try size and bag limits").click()
    user.page.get_by_role("link", name="Estimate growth and M from them.").click()
    user.press("Try the simulated example")
    user.page.locator("#tags-fishery").click()
    user.page.get_by_role("option", name=re.compile("tiger prawn", re.I)).first.click()
    user.page.get_by_role("link", name="put these estimates into the biology of").click()
    expect(user.box("Mean length of the oldest (L∞), mm")).to_have_value(re.compile(r"59|60"))
    user.box("Half are mature at (L50), mm").fill("70")
    verdict = user.page.locator("[data-slot=fit-result]")
    expect(verdict).to_contain_text("must be under L∞")
    user.press("Go to that field")
    expect(user.box("Half are mature at (L50), mm")).to_be_focused()
    user.box("Half are mature at (L50), mm").fill("36")
    expect(verdict).to_contain_text("No lengths were measured")
    user.look_at_both_sizes("biology-form")
    user.press("Save as a copy")
    user.settled("/compare")
    expect(user.page.locator("main")).to_contain_text("Minimum size of 36 mm")
    user.look_at_both_sizes("biology-compared")


@pytest.mark.slow
def test_the_simulated_example_is_called_so_on_every_page(visit):
    user = visit("/data?from=lengths")
    user.press("Try the simulated example")
    expect(user.box("Mean length of the oldest (L∞), cm")).to_have_value("62")
    user.box("Bag limit, animals a trip").fill("5")
    verdict = user.page.locator("[data-slot=fit-result]")
    expect(verdict).to_contain_text("it is not known how many a trip catches")
    user.look("lengths-example")
    user.box("Mean catch on a trip, animals").fill("3")
    user.press("Save, and compare the first options")
    expect(user.page.locator("main")).to_contain_text("A reserve of 20%")
    fishery = re.search(r"fishery=(\w+)", user.page.url)[1]
    for page in ("explore", "stock", "advice"):
        user.open(f"/{page}?fishery={fishery}")
        expect(user.page.locator("header").first).to_contain_text("Simulated")
        assert not re.search(r"tonne|\d t\b|catch units", user.text("main"))
        user.look(f"lengths-{page}")
