"""Files that the reader cannot settle alone, settled by clicks."""

import pytest
from playwright.sync_api import expect

from tests import harness
from tests.browser.test_own_fishery import cell, fit, give, save
from tests.simulated import simulated_csv, simulated_rows

ROWS = simulated_rows()[:12]
# Nothing in the second table's names shows what they hold, and the first is a decoy.
SHEET = "\n".join(
    [
        "Simulated reef fishery",
        "Year,Budget",
        *(f"{year},{900 + year % 7}" for year, _, _ in ROWS[:4]),
        "",
        "Year,Reef,Bag,Outings,Swell",
        *(
            f"{y},{reef},{c * n:g},{e},{y % 5}"
            for reef, n in [("Inner", 9), ("Outer", 1)]
            for y, c, e in ROWS
        ),
        "",
        "Kept by the co-operative",
    ]
)


def mark(user, column, role):
    with user.page.expect_response(lambda reply: "update-component" in reply.url):
        user.page.get_by_label(f"What '{column}' holds").select_option(label=role)


@pytest.mark.parametrize("size", [harness.DESKTOP, harness.PHONE], ids=["desktop", "phone"])
def test_the_table_the_stock_and_each_column_are_chosen_on_the_sheet(visit, size):
    user = visit("/data", size)
    give(user, "reef.csv", SHEET.encode())
    expect(user.page.locator(".sheet")).to_contain_text("Kept by the co-operative")
    user.look(f"sheet-asked-{size['width']}")
    user.press("The names are in line 8")
    mark(user, "Reef", "Stock")
    user.press("Outer")
    expect(user.page.locator("[data-slot=reading]")).to_contain_text("Read reef.csv")
    mark(user, "Bag", "Catch")
    expect(user.page.locator("#chart-catch .js-plotly-plot")).to_be_visible()
    mark(user, "Outings", "Effort")
    expect(user.page.locator("#chart-index .js-plotly-plot")).to_be_visible()
    expect(cell(user, 0, 0)).to_have_text("1980")
    assert user.chart("catch")[0]["y"] == [catch for _, catch, _ in ROWS]
    used = user.page.locator(".sheet tbody td:not(.unused)").all_inner_texts()
    assert used[:8] == [
        "Year",
        "Reef",
        "Bag",
        "Outings",
        "1980",
        "Outer",
        *(f"{x:g}" for x in ROWS[0][1:]),
    ]
    assert not user.scrolls_sideways()
    user.look(f"sheet-settled-{size['width']}")


@pytest.mark.slow
def test_a_blank_catch_is_called_unknown_and_stays_marked(visit):
    rows = [list(row) for row in simulated_rows()]
    rows[-3][1] = ""
    missing, blank = rows.pop(-6)[0], rows[-3][0]
    user, fault = visit("/data"), "[data-slot=table-problem]"
    give(user, "bay.csv", simulated_csv(rows))
    expect(user.page.locator(fault)).to_contain_text(f"{missing} is missing")
    user.press("Nothing was caught")
    expect(user.page.locator(fault)).to_contain_text(f"no catch for {blank}")
    user.page.locator(fault).scroll_into_view_if_needed()
    user.look_at_both_sizes("blank-catch")
    user.press("Unknown: estimate it")
    expect(user.page.locator(".guesses")).to_contain_text(f"The catch of {blank} is unknown")
    expect(user.page.locator("#chart-catch .js-plotly-plot")).to_be_visible()
    (bars,) = user.chart("catch")
    assert bars["y"][-6] == 0 and bars["marker"]["opacity"][-4:] == [1, 0.35, 1, 1]
    fit(user, "reliable")
    save(user)
    assert user.settled("data=").chart("catch")[-1]["x"] == [blank]
    user.look_at_both_sizes("estimated-catch")
    user.page.get_by_role("link", name="Data", exact=True).click()
    expect(user.page.locator("[data-slot=record]")).to_contain_text("(estimated)")
    user.settled().look_at_both_sizes("estimated-record")
