"""A length-and-region fishery, calibrated from its files and then explored."""

import pytest
from playwright.sync_api import expect

from tests import calibrating


@pytest.mark.slow
def test_from_monthly_tables_to_the_stock_page(visit, tmp_path):
    user = visit("/data?from=calibration")
    # With these same files, the run's cache shares one fit with test_calibrating.py.
    paths = calibrating.written(calibrating.folder(), tmp_path)
    verdict = user.page.locator("[data-slot=verdict]")
    for chosen, said in ((paths[1:], "Give one fishery.toml"), (paths, "the fit is reliable")):
        with user.page.expect_file_chooser() as choosing:
            user.press("Choose files")
        choosing.value.set_files(chosen)
        expect(verdict).to_contain_text(said, timeout=120_000)
    user.look_at_both_sizes("calibration")
    user.press("Save and explore")
    expect(user.page.locator(".headline")).to_contain_text("days", timeout=60_000)
    user.settled().look("calibrated-explore")
    user.page.get_by_role("link", name="Stock", exact=True).click()
    expect(user.page.locator("[data-slot=parameters]")).to_contain_text("Length at half selection")
    user.look_at_both_sizes("calibrated-stock")
    assert len(user.chart("series-0")[0]["y"]) == 144 and "simulated" in user.text(".caution")
