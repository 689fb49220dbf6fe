"""The first page's four ways, followed as the tutorials tell them."""

import re

import pytest
from playwright.sync_api import expect

from tests import reports, tutorials

from .test_meeting import fetched
from .test_own_fishery import save

WAYS = {
    "assessment": "An accepted assessment",
    "catch": "Catch and an index",
    "lengths": "Lengths alone",
    "stocks": "Several stocks",
}


def go_to(user, page):
    user.page.locator(".top").get_by_role("link", name=page).click()
    return user.settled(f"/{page.lower()}")


@pytest.mark.slow
def test_the_first_page_and_the_readme_lead_the_same_four_ways(visit):
    user = visit("/")
    assert user.page.locator(".way-in strong").all_inner_texts() == list(WAYS.values())
    expect(user.page.locator(".fishery h2").first).to_be_in_viewport()
    user.look_at_both_sizes("home")
    readme = (tutorials.DOCS.parent / "README.md").read_text(encoding="utf-8")
    assert dict(re.findall(r"\[(.+?)\]\(docs/tutorial-(\w+)\.md\)", readme)) == {
        title: name for name, title in WAYS.items()
    }
    user.page.evaluate("window.confirm = () => true")  # it may leave an unsaved form
    for name, title in WAYS.items():
        assert f"choose **{title}**" in tutorials.page(name)
        user.page.locator(".brand").click()
        user.page.get_by_role("link", name=title).click()
        example = tutorials.DOCS.parent / "data" / "examples" / tutorials.example_of(name)
        assert fetched(user, "link", "Download a simulated example.") == example.read_bytes()
        user.press("Try the simulated example")
        expect(user.page.locator("[data-slot=reading]")).to_contain_text(f"Read {example.name}")


@pytest.mark.slow
def test_an_assessment_becomes_an_advice_sheet(visit):
    user = visit("/data?from=assessment")
    user.press("Try the simulated example")
    typed = re.findall(r"\*\*([\w ]+)\*\* (\d[\d.-]*\d)", tutorials.page("assessment"))
    assert len(typed) == 4
    for label, text in typed:
        user.box(label).fill(text)
    expect(user.page.locator("[data-slot=assessment] .checks")).to_have_count(0)
    user.look_at_both_sizes("tutorial-assessment")
    save(user)
    user.settled("data=").choose("Start from an option", "ICES MSY rule", "ices-rule")
    advised = re.search(r"a catch of (\S+ t)", tutorials.page("assessment"))[1]
    expect(go_to(user, "Advice").page.locator(".headline")).to_contain_text(advised)
    assert advised in reports.pdf_pages(fetched(user, "link", "Advice sheet (PDF)"))[0]
