"""From a logbook, or from months or weeks, to Explore."""

import os
import re
from contextlib import suppress
from pathlib import Path

import pytest
from playwright.sync_api import expect

from models.analyses.logbooks.simulated import AREAS, simulated
from services.sources import logbooks
from services.storage import store
from tests import harness
from validation import delay
from validation.figure import PEER_FILES

from .test_own_fishery import fit, give, save, step


@pytest.mark.slow
def test_from_a_logbook_to_explore_leaving_no_raw_row(visit, server):
    truth = simulated()
    content = logbooks.as_csv(truth.columns).replace(b"latitude", b"catch_other", 1)
    user = visit("/data")
    user.page.get_by_role("link", name="a raw logbook").click()
    give(user, "Simulated bay.csv", content, "Choose the logbook")
    result = user.page.locator("[data-slot=logbook-result]")
    expect(result).to_contain_text("Several columns could be the catch")
    user.unfold("Terms and cleaning rules")
    user.box("Area codes allowed").fill(", ".join(AREAS))
    user.press("catch_kg")
    row = result.locator("tr", has_text="not in your list")
    expect(row).to_contain_text("10")
    with user.page.expect_download() as download:
        row.get_by_role("link").click()
    lines = download.value.path().read_text().split()[1:]
    assert lines == [f"{place + 2},unknown_area" for place in truth.planted["unknown_area"]]
    user.look("logbook")
    assert "Simulated 1" not in user.page.content()

    user.press("Make it a fishery")
    expect(user.page.locator(".headline")).to_contain_text("of unfished", timeout=90_000)
    assert "unreliable" not in user.settled().text(".headline")
    assert "State-space Fox" in user.inputs()
    assert "follows 'fishing power'" in user.inputs()
    kept = [*server.log.parent.rglob("*"), *Path(os.environ["TRYNET_CACHE"]).rglob("*")]
    assert any(path.name == "fishery.toml" for path in kept)
    for path in kept:
        with suppress(OSError):  # a folder, or an entry that the cache has just dropped
            assert b"Simulated 1" not in path.read_bytes()


@pytest.mark.slow
def test_from_months_to_a_closure_by_month(visit):
    user = visit("/data?from=periods", harness.PHONE)
    user.press("Try simulated months")
    expect(user.box("Name of the fishery")).to_have_value("Simulated prawn")
    user.look("months-data")
    fit(user)
    user.look("months")
    assert not user.scrolls_sideways()
    save(user)
    expect(user.page.locator(".headline")).to_contain_text("the status quo", timeout=90_000)
    assert "May closed" in user.settled().close_month("Whole fishery in May", "may").text(
        ".headline"
    )

    user.page.set_viewport_size(harness.DESKTOP)
    user.page.get_by_role("link", name="Data", exact=True).click()
    user.page.get_by_role("link", name="Add a year, or change it").click()
    rows = "".join(f"2025,{month},60,550\n" for month in range(2, 12))
    give(user, "2025.csv", f"Year,Month,Catch,Effort\n{rows}".encode() + b"2025,Dec,0,0")
    expect(user.page.locator("[data-slot=reading]")).to_contain_text("from 2000 to 2025")
    save(user, "Save, and see what changed")
    expect(user.page.locator("[data-slot=versions]")).to_contain_text(
        re.compile("Added: 2025.*% in 2024.*% in 2025"), timeout=90_000
    )


@pytest.mark.slow
def test_a_weekly_fishery_is_added_on_the_page_and_gets_its_season(visit):
    user = visit("/data?from=periods")
    user.press("Try simulated weeks")
    expect(user.box("Name of the fishery")).to_have_value("Simulated squid")
    fit(user)
    assert "catch rate falls by" in user.text("[data-slot=fit-result]")
    user.look("weeks-animal")
    step(user, "Check")
    expect(user.page.locator("[data-slot=review]")).to_contain_text("Profit a boat")
    user.look("weeks-check")
    user.press("Save and explore")
    assert "the status quo" in user.settled("data=").text(".headline")
    user.look("weeks-explore")
    for title, says in (("Stock", "Left at the close"), ("Season", "In replays of 12 past")):
        user.page.get_by_role("link", name=title, exact=True).click()
        assert says in user.settled(title.lower()).text("main")
        user.look(f"weeks-{title}")


@pytest.mark.skipif(not PEER_FILES.is_dir(), reason="other tools' files are absent")
def test_a_real_weekly_series_opens_on_explore_and_stock(visit):
    user = visit("/data")
    give(user, "moreton.zip", store.zip_of(delay.moreton_bay_files(retrospective=1)))
    expect(user.page.locator(".headline")).to_contain_text("of unfished", timeout=90_000)
    user.settled().look("moreton")
    user.page.get_by_role("link", name="Stock").click()
    assert "prior for steepness" in user.settled("stock").text(".checks")
    user.look("moreton-stock")
