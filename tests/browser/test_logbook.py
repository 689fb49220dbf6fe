"""From a logbook, or from months or weeks, to Explore."""

import os
from contextlib import suppress
from pathlib import Path

import pytest
from playwright.sync_api import expect

from models.analyses.logbooks.simulated import AREAS, simulated
from services import logbooks, store
from tests import harness
from validation import delay
from validation.figure import PEER_FILES


def give(user, button, name, content):
    with user.page.expect_file_chooser() as chooser:
        user.press(button)
    chooser.value.set_files({"name": name, "mimeType": "text/csv", "buffer": content})


def test_from_a_logbook_to_explore_leaving_no_raw_row(visit, server):
    truth = simulated()
    content = logbooks.as_csv(truth.columns).replace(b"latitude", b"catch_other", 1)
    user = visit("/data")
    user.page.get_by_role("link", name="a raw logbook").click()
    give(user, "Choose the logbook", "Simulated bay.csv", content)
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
    assert "Follows 'fishing power'" in user.text(".inputs")
    kept = [*server.log.parent.rglob("*"), *Path(os.environ["TRYNET_CACHE"]).rglob("*")]
    assert any(path.name == "fishery.toml" for path in kept)
    for path in kept:
        with suppress(OSError):  # a folder, or an entry that the cache has just dropped
            assert b"Simulated 1" not in path.read_bytes()


def test_from_months_to_a_closure_by_month(visit):
    user = visit("/data?from=periods", harness.PHONE)
    user.press("Try the simulated example")
    expect(user.page.locator("[data-slot=fit-result]")).to_contain_text("The fit is reliable")
    user.look("months")
    assert not user.scrolls_sideways()
    user.press("Save and explore")
    expect(user.page.locator(".headline")).to_contain_text("an MSY trigger", timeout=90_000)
    assert "May closed" in user.settled().close_month("Whole fishery in May", "may").text(
        ".headline"
    )


@pytest.mark.skipif(not PEER_FILES.is_dir(), reason="other tools' files are absent")
def test_a_real_weekly_series_opens_on_explore_and_stock(visit):
    user = visit("/data")
    give(
        user, "Choose files", "moreton.zip", store.zip_of(delay.moreton_bay_files(retrospective=1))
    )
    expect(user.page.locator(".headline")).to_contain_text("of unfished", timeout=90_000)
    user.settled().look("moreton")
    user.page.get_by_role("link", name="Stock").click()
    assert "prior for steepness" in user.settled("stock").text(".checks")
    user.look("moreton-stock")
