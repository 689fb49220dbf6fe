"""From one spreadsheet of three stocks and two fleets to who stops, and on to the paper."""

import re

from playwright.sync_api import expect

from services.reading.table import csv_of
from tests import mixed_tables
from tests.browser.test_lengths import give
from tests.simulated import workbook


def box(user, group, label):
    return user.page.get_by_role("group", name=group, exact=True).get_by_label(label).first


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
