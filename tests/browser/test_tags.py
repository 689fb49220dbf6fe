"""From a file of tags to a fishery that uses them."""

import re

import pytest
from playwright.sync_api import expect


@pytest.mark.slow
def test_from_tags_to_a_copy_of_a_fishery(visit, tmp_path):
    user = visit("/data?from=tags")
    doubtful = tmp_path / "tags.csv"
    doubtful.write_text("Tag,Sex,Date released,Date recaptured\n1,2,01/02/20,03/04/20\n")
    with user.page.expect_file_chooser() as chooser:
        user.press("Choose files")
    chooser.value.set_files(doubtful)
    expect(user.page.get_by_role("alert")).to_contain_text("the day or the month first")
    user.press("It is 1 February")
    expect(user.page.get_by_role("alert")).to_contain_text("the sexes are numbers")

    user.press("Try the simulated example")
    result = user.page.locator("[data-slot=tags-result]")
    expect(result).to_contain_text(re.compile(r"Females grow towards (59|60)(\.\d)? mm"))
    expect(result).to_contain_text("On the whole they went north")
    user.page.locator("#tags-fishery").click()
    user.page.get_by_role("option", name="Eastern king prawn", exact=True).click()
    user.box("Or caught tags that are reported, %").fill("80")
    changes = user.page.locator("[data-slot=tags-changes]")
    expect(changes.get_by_role("row", name="Natural mortality, a month")).to_contain_text("0.184")
    user.unfold("The size-transition matrix")
    user.unfold("Columns and settings")
    user.look_at_both_sizes("tags")
    assert [trace["name"] for trace in user.chart("tracks")][-1] == "Released"
    user.press("Save the copy")
    expect(user.page.locator("[data-slot=closure-detail]")).to_contain_text(
        "fitted to simulated tags"
    )
