"""A quota fishery's meeting: from its table to the hall and the paper."""

import csv
import re
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from services.storage import store
from tests import harness, reports
from tests.simulated import quota_csv

from .test_own_fishery import give, save, step

REAL_STOCKS = harness.ROOT.parent / "shared" / "real-stocks" / "data.csv"
OF_EFFORT = re.compile(r"point of effort|% of \d{4} effort|effort cap|trigger|nan\b", re.IGNORECASE)


def real_stock():
    if not REAL_STOCKS.exists():
        pytest.skip("It needs the real stocks, which are not part of the project.")
    with REAL_STOCKS.open() as table:
        rows = [row for row in csv.DictReader(table) if row["stock"] == "OFLOUNECS"]
    lines = (f"{row['year']},{row['catch']},{row['index']}" for row in rows)
    return "\n".join(["Year,Catch (t),Survey", *lines]).encode()


def added(visit, name, table, quota, with_money):
    user = visit("/data")
    give(user, f"{name}.csv", table)
    user.box("Catch limit in force, t").fill(str(quota))
    if with_money:
        step(user, "Money")
        for label, typed in {
            "Price, a tonne": 4000,
            "Cost, a tonne": 2500,
            "Number of boats": 5,
        }.items():
            user.box(label).fill(str(typed))
    step(user, "Check")
    expect(user.page.locator("[data-slot=review]")).to_contain_text(f"{quota:,} t", timeout=90_000)
    save(user)
    return user.settled("data=")


def go_to(user, page):
    user.page.get_by_role("link", name=page, exact=True).click()
    user.settled(f"/{page.split()[-1].lower()}")
    assert not OF_EFFORT.findall(user.page.locator("main").inner_text()), page


@pytest.mark.parametrize("stock", ["simulated", "real"])
@pytest.mark.slow
def test_four_options_reach_the_hall_and_the_paper(visit, stock):
    is_real = stock == "real"
    table, quota = (real_stock(), 1400) if is_real else (quota_csv(), 60)
    name = "Olive flounder" if is_real else "Simulated ling"
    user = added(visit, name, table, quota, with_money=not is_real)
    user.choose("Start from an option", "+15%", "plus-15")
    more, less = (f"{round(quota * share):,} t" for share in (1.15, 0.85))
    assert f"a quota of {more} a year" in user.text(".headline")
    assert user.chart("catch")[-2]["y"][0] == pytest.approx(1.15 * quota)
    assert user.page.get_by_role("slider").first.get_attribute("aria-label") == "Quota"
    assert not OF_EFFORT.findall(user.page.locator("main").inner_text())
    expect(user.page.locator("[data-slot=calendar], #chart-closure, #chart-effort")).to_have_count(
        0
    )
    assert user.chart("short")[0]["name"] == "Quota not caught"
    user.look_at_both_sizes(f"quota-{stock}-explore")

    user.page.locator(".mark", has_text="−15%").click()
    assert f"a quota of {less}" in user.settled("catch_cap=").text(".headline")
    for typed, share in {"90%": 0.9, "+5%": 1.05, "-15%": 0.85}.items():
        user.box("Quota").click()
        user.page.keyboard.press("Control+a")
        user.page.keyboard.type(typed, delay=50)
        expect(user.box("Quota")).to_have_value(f"{round(quota * share):,}")
        expect(user.page.locator(".headline")).to_contain_text(f"of {round(quota * share):,} t")
    user.choose("Limit on F", "50% of today's F", "fishing_mortality=")
    assert " binds" in user.text(".headline")
    user.choose("Start from an option", "Roll over", "status-quo")
    user.unfold("Harvest rule")
    user.page.locator('input[aria-label="Harvest rule"]').click()
    user.page.get_by_role("option", name="Hockey stick").click()
    assert "a quota from the hockey" in user.settled("rule=").text(".headline")
    expect(user.box("Quota")).to_have_value("")
    user.look(f"quota-{stock}-rule")
    user.choose("Harvest rule", "Fixed cap")
    expect(user.box("Quota")).to_have_value(f"{quota:,}")

    go_to(user, "Stock")
    if not is_real:
        go_to(user, "Economics")
        assert "pays best (MEY) at about F 0." in user.text(".headline")
        assert "Profit at MEY" in user.text(".tiles")
        user.look_at_both_sizes("quota-economics")
        go_to(user, "My boat")
        expect(user.page.locator(".boat-option").first).to_contain_text(
            "12 tlanded"
        )  # a fifth of 60
        user.unfold("More about my boat")
        assert "Crew" not in user.text(".own-boxes.fields")
        user.look_at_both_sizes("quota-boat")
    go_to(user, "Compare")
    expect(user.page.locator("[data-slot=stress] table")).to_be_visible(timeout=90_000)
    catches = user.page.locator(".decision tr", has_text="Catch, t a year").inner_text()
    assert all(each.removesuffix(" t") in catches for each in (more, less))
    user.as_analyst()
    user.page.locator("[data-slot=grids-about]").scroll_into_view_if_needed()
    expect(user.page.locator("#chart-kobe-matrix")).to_contain_text("Quota, t", timeout=90_000)
    user.look_at_both_sizes(f"quota-{stock}-compare")
    query = urlsplit(user.page.url).query
    paper = user.page.request.get(f"{user.address}/download/report.pdf?{query}").body()
    harness.keep(f"quota-{stock}.pdf", paper)
    text = " ".join(reports.pdf_pages(paper))
    assert all(
        each in text for each in ("Roll over", f"quota of {more}", f"quota of {less}", "Fmsy")
    )
    assert not OF_EFFORT.findall(text)

    go_to(user, "Present")
    slides = user.page.locator(".slides")
    expect(slides).to_contain_text("The chance of being under the danger line")
    assert "stopped early" not in slides.text_content()
    assert not OF_EFFORT.findall(slides.text_content())
    for number, _ in enumerate(user.page.locator(".slide").all()):
        user.look(f"quota-{stock}-hall-{number}")
        user.page.keyboard.press("ArrowRight")


SHARED_OUT = b"""name = "Simulated snapper"
history.file = "annual.csv"
units = { catch = "t", weight = "t" }
sectors = [
    { id = "trawl", name = "Trawl", share = 0.6 },
    { id = "line", name = "Line", share = 0.2 },
    { id = "anglers", name = "Anglers", share = 0.2, managed = false },
]
levers = { catch_cap = 50, futures = 50 }"""


def test_a_share_that_is_typed_moves_the_others(visit, serving, tmp_path, monkeypatch):
    monkeypatch.setenv("TRYNET_DATA", str(tmp_path))
    saved = store.create({"fishery.toml": SHARED_OUT, "annual.csv": quota_csv()})
    with serving(TRYNET_DATA=str(tmp_path)) as server:
        user = visit(f"/explore?fishery={saved}", address=server.address)
        expect(user.box("Share of Trawl, %")).to_have_value("75%")
        user.type("Share of Anglers, %", 20, "allocation=")
        expect(user.box("Share of Trawl, %")).to_have_value("60%")
        assert "60% to Trawl, 20% to Line, 20% to Anglers" in user.text(".headline")
        user.type("Share of Trawl, %", 50, "allocation=trawl")
        expect(user.box("Share of Line, %")).to_have_value("30%")
        expect(user.box("Share of Anglers, %")).to_have_value("20%")
        user.look_at_both_sizes("quota-shares")
        user.leave()
