"""From one spreadsheet of three stocks and two fleets to who stops, and on to the paper."""

import re

import pytest
from playwright.sync_api import expect

from services.reading.table import csv_of
from tests import mixed_tables, reports
from tests.browser.test_lengths import give
from tests.browser.test_meeting import fetched
from tests.simulated import workbook
from tests.test_mixed_commands import ONE_YEAR


def box(user, group, label):
    return user.page.get_by_role("group", name=group, exact=True).get_by_label(label).first


@pytest.mark.slow
def test_from_one_spreadsheet_to_the_paper(visit, tmp_path):
    rows = mixed_tables.rows(last=2023)
    rows[4] = (rows[4][0], "Plaise", *rows[4][2:])
    sheet = tmp_path / "Western grounds.xlsx"
    sheet.write_bytes(workbook(Catches=[mixed_tables.HEADING, *rows]))
    user = visit("/data")
    give(user, sheet)
    onward = user.page.get_by_role("link", name="They are caught together")
    expect(onward).to_be_visible()
    user.look_at_both_sizes("stocks-offered")
    onward.click()
    expect(user.page.get_by_role("alert")).to_contain_text("'Plaise' the same as 'Plaice'?")
    user.press("It is Plaice")
    reading = user.page.locator("[data-slot=reading]")
    expect(reading).to_contain_text("3 stocks and 2 fleets, from 2001 to 2023")
    expect(box(user, "Cod", "Quota for 2024")).to_have_value(str(rows[-6][-1]))
    for stock, price in zip(mixed_tables.STOCKS, (4000, 1800, 2500), strict=True):
        box(user, stock, "Price").fill(str(price))
    user.press("Fit the stocks")
    verdicts = user.page.locator(".stock-verdicts h3")
    expect(verdicts).to_have_count(3, timeout=120_000)
    expect(verdicts.first).to_contain_text("Cod: the fit is reliable")

    user.unfold("Boats and costs")
    for fleet, boats in zip(mixed_tables.FLEETS, (15, 12), strict=True):
        box(user, fleet, "Boats").fill(str(boats))
    box(user, "Trawlers", "Running costs").fill("1500")
    user.press("Save and explore")
    expect(user.page.get_by_role("alert")).to_contain_text("Netters has no running costs")
    user.look_at_both_sizes("stocks-form")
    box(user, "Netters", "Running costs").fill("600")
    user.press("Save and explore")
    user.settled("/explore")
    saved = re.search(r"fishery=(\w+)", user.page.url)[1]

    user.open(f"/explore?fishery={saved}&futures=40").type("Cod quota", "-50%", "cod:50")
    expect(user.page.locator(".headline")).to_contain_text("cod stops both fleets")
    shares = user.chart("stops")[0]["x"]
    assert shares == pytest.approx([0.5, 0.5], abs=0.1)  # the quota was last year's catch
    user.type("Avoidance of Cod, %", 25, "avoidance=cod:25")
    assert user.chart("stops")[0]["x"] == pytest.approx([each / 0.75 for each in shares], rel=0.02)
    user.look_at_both_sizes("stocks-explore")
    user.press("Pin")
    user.page.keyboard.press("Enter")
    user.settled("pin=").page.locator(".top").get_by_role("link", name="Compare").click()
    paper = " ".join(" ".join(reports.pdf_pages(fetched(user, "link", "Paper (PDF)"))).split())
    assert all(each in paper for each in ("Western grounds", "25% less cod", "Netters"))

    user.open(f"/data?fishery={saved}")
    user.page.get_by_role("link", name="Add a year, or change it").click()
    expect(box(user, "Haddock", "Price")).to_have_value("1800")
    year = tmp_path / "2024.csv"
    year.write_bytes(csv_of([mixed_tables.HEADING, *mixed_tables.rows(first=2024)]))
    give(user, year)
    expect(reading).to_contain_text("from 2001 to 2024")
    box(user, "Plaice", "Assessment").click()
    user.page.get_by_role("option", name="Hold it as it is today").click()
    user.press("Fit the stocks")
    expect(verdicts.last).to_contain_text("Plaice: held", timeout=120_000)
    user.press("Save")
    user.settled("/data?fishery")
    expect(user.page.locator("[data-slot=versions]")).to_contain_text("Added: 2024.")
    expect(user.page.locator("[data-slot=versions]")).to_contain_text("assessment of Plaice")
    user.look_at_both_sizes("stocks-data")


def test_one_years_table_needs_no_fit(visit, tmp_path):
    (table := tmp_path / "Grounds.csv").write_text(ONE_YEAR)
    user = visit("/data")
    give(user, table)
    user.page.get_by_role("link", name="They are caught together").click()
    expect(user.page.get_by_role("alert")).to_contain_text("Which year does it forecast?")
    user.page.get_by_role("alert").get_by_role("button").last.click()
    expect(user.page.locator("[data-slot=fit-result]")).to_contain_text("Every stock is held")
    expect(box(user, "Hake", "Quota")).to_have_attribute("placeholder", "380, from the table")
    user.look_at_both_sizes("stocks-one-year")
    user.press("Save and explore")
    expect(user.settled("/explore").box("Hake quota")).to_have_value("380")
    user.page.locator(".top").get_by_role("link", name="Data").click()
    expect(user.page.locator(".headline")).to_contain_text("3 stocks and 2 fleets, in")

    user.open("/data?from=stocks").press("Try the simulated example")
    expect(user.page.locator("[data-slot=reading]")).to_contain_text(
        "simulated-fleets.csv: 4 stocks"
    )
