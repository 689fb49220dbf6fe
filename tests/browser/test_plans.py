"""A group reads its decision table, and tries rebuilding plans."""

import re

import pytest
from playwright.sync_api import expect


def brought_to(user, title):
    user.page.locator(".contents").get_by_role("button", name=title).click()
    expect(user.page.locator(".decisions").first).to_be_attached(timeout=90_000)
    return user.settled()


@pytest.mark.slow
def test_a_quota_fisherys_decision_table_and_rebuilding_plans(visit, trynet):
    user = brought_to(visit("/advice?fishery=groundfish&preset=forty-ten&futures=100"), "Decision")
    given = ("groundfish", "--preset", "forty-ten", "--set", "futures=100")
    assert "The 40-10 rule, if “Low” is true" in user.text(".decisions >> nth=0")
    user.type("Constant catches to add, t a year", "800; 3,500", "streams=800")
    stream = trynet.json("decision-table", *given, "--catch", 3500)["streams"][-1]
    last = user.page.locator(".decisions").first.locator("tr").last.inner_text()
    assert f"{stream['by_state']['High']['biomass'][-1]:,.0f}" in last and "▼" in last
    user.look_at_both_sizes("decision-table")
    user.type("Constant catches to add, t a year", "lots", "streams=lots")
    assert "Type catches such as" in user.text("#advice-decisions")

    brought_to(user, "Rebuilding").type("With a chance of, %", 70, "rebuilt_chance=70")
    plan = trynet.json("rebuild", *given, "--chance", 70)
    most = plan["constant_catch"]["value"]
    assert f"At most {most:,.0f} t a year gives a 70% chance" in user.text("#advice-rebuilding")
    assert f"{plan['t_min']} (Tmin)" in user.text("#advice-rebuilding")
    curve = user.chart("rebuilding-trade")[0]
    assert (plan["t_max"], most) in zip(curve["x"], curve["y"], strict=True)
    user.look_at_both_sizes("rebuilding")
    user.type("Rebuilt by the year", 2027, "rebuilt_by=2027")
    assert f"before Tmin, which is {plan['t_min']}" in user.text("#advice-rebuilding")
    user.type("Rebuilt by the year", 1990, "rebuilt_by=1990")
    assert "Give a year from 2027" in user.text("#advice-rebuilding")
    user.type("Rebuilt by the year", 2040, "rebuilt_by=2040")
    user.page.locator(".plans").get_by_role("link").first.click()
    user.settled("/explore")
    assert re.search(r"catch_cap=\d+.*years=15", user.page.url)


def test_an_effort_fishery_has_a_plan_by_effort_and_a_healthy_stock_needs_none(visit):
    user = brought_to(visit("/advice?fishery=tiger-prawn&futures=100"), "Rebuilding")
    assert re.search(r"[\d,]+ boat-days a year\s+the highest", user.text(".plans"))
    user.look_at_both_sizes("rebuilding-by-effort")
    brought_to(user.open("/advice?fishery=tiger-prawn&futures=100&optimum=2"), "Rebuilding")
    assert "nothing to rebuild" in user.text("#advice-rebuilding")
