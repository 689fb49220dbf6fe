"""Three years of a quota fishery: advise, agree another number, add the year, and advise again."""

import re
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests import council
from tests.council import IN_2026, after

from .test_own_fishery import cell, retype, save


def add_year(user, year, catch, stock):
    page, row = user.page, year - 1996
    page.get_by_role("link", name="Add a year").click()
    user.press("Add a year")
    expect(cell(user, row, 0)).to_have_text(str(year))
    retype(user, row, 1, str(catch))
    retype(user, row, 2, f"{stock / 10:.5f}")
    page.wait_for_timeout(500)
    save(user, "Save, and see what changed")
    expect(page.locator("[data-slot=versions]")).to_contain_text(f"Added: {year}")
    page.get_by_role("link", name="Advice").click()
    expect(page.locator(".headline")).to_contain_text(str(year + 1))
    return user.settled()


@pytest.mark.slow
def test_three_years_of_advice_go_by_the_limit_agreed(visit, serving, tmp_path, monkeypatch):
    monkeypatch.setenv("TRYNET_DATA", str(tmp_path))
    saved = council.saved()
    with serving(TRYNET_DATA=str(tmp_path)) as first:
        asked = f"/advice?fishery={saved}&rule=hockey-stick&catch_cap=none&futures=100&question=Why"
        user = visit(asked, address=first.address)
        page, headline = user.page, user.page.locator(".headline")
        user.press("Adopt this strategy")
        user.settled("preset=adopted")
        expect(headline).to_contain_text("196.2 t")
        assert "question=Why" in page.url
        adopted = urlsplit(page.url).query

        user.box("Limit agreed, 2026").fill("595 or so")
        user.press("Save the record")
        problem = page.locator("[data-slot=record-problem]")
        expect(problem).to_contain_text("2026, Limit agreed: '595 or so' is not understood")
        user.box("Limit agreed, 2026").fill("595")
        user.press("Save the record")
        expect(problem).to_contain_text("595 t departs from the rule's 196.2")
        expect(user.box("Reason, 2026")).to_be_focused()
        user.look_at_both_sizes("record-refused")
        user.box("Reason, 2026").fill("The council gave the fleet a year to adjust")
        page.keyboard.press("Enter")
        expect(headline).to_contain_text("The catch limit agreed for 2026 is 595 t")
        assert not user.open(f"/advice?{adopted}").text("[data-slot=problems]")
        add_year(user, 2026, 590, IN_2026).leave()
        assert "Traceback" not in first.log.read_text()

    with serving(TRYNET_DATA=str(tmp_path)) as second:
        user.address = second.address
        user.open(f"/advice?fishery={saved}&preset=adopted&futures=100")
        expect(headline).to_contain_text("165.1 t, down 72% from 595 t")
        assert "exceptional" not in headline.inner_text()
        expect(user.box("Reason, 2026")).to_have_value(re.compile("a year to adjust"))
        causes = user.text(".causes")
        assert re.search(r"2026\s+196.2\s+The catch taken\s+−30.5", causes)
        assert user.chart("hindsight-catch")[1]["y"][0] == 595
        assert user.chart("hindsight-catch")[-1]["y"][-1] == 590
        user.look_at_both_sizes("record-second-year")

        add_year(user, 2027, 160, 0.9 * after(IN_2026, 590))
        expect(headline).to_contain_text(re.compile("2028.*from 165.1 t"))
        assert [each["name"] for each in user.chart("hindsight-level")[2:]] == [
            "2026 forecast",
            "2027 forecast",
            "Happened",
        ]
        user.press("Adopt: The same catch limit")
        user.page.locator(".asks-why input").fill("Rolled over")
        user.look_at_both_sizes("record-third-year")
        user.press("Adopt it, with this reason")
        expect(headline).to_contain_text("The catch limit agreed for 2028 is 165.1 t")
        expect(user.box("Reason, 2028")).to_have_value("Rolled over")
        user.settled()
        user.leave()
        assert "Traceback" not in second.log.read_text()


def test_a_plain_number_is_adopted_in_a_copy_and_a_rise_shows_as_one(visit):
    user = visit("/advice?fishery=tiger-prawn&preset=status-quo&futures=50")
    page = user.page
    user.box("Limit agreed, 2000").fill("6,211")
    user.press("Save the record")
    expect(page.locator(".headline")).to_contain_text("6,211 boat-days, down 51% from 12,675")
    assert "tiger-prawn" not in user.settled().page.url
    user.look_at_both_sizes("record-plain-number")
    page.get_by_role("link", name="Explore", exact=True).first.click()
    expect(user.box("Effort cap")).to_have_value("6,211")
    user.type("Effort cap", 7000, "effort_cap=7000")
    assert "13% over today's 6,211" in user.text(".levers")
    assert "against 64 under the status quo" in user.text(".headline")
    (today,) = (each for each in user.chart("effort") if each["name"] == "Status quo")
    assert today["y"][-1] == 6211
    user.look_at_both_sizes("record-explore")
