"""SPR from lengths, on the Stock page and in a rule."""

from playwright.sync_api import expect


def test_the_stock_page_shows_each_years_lengths_and_their_spr(visit):
    user = visit("/stock?fishery=reef")
    expect(user.page.locator("#chart-spr")).to_contain_text("The lengths of 2025 show an SPR of")
    expect(user.page.locator("#chart-maturity")).to_contain_text("before they can spawn")
    expect(user.page.locator("[id^=chart-lengths-]")).to_have_count(7)
    expect(user.page.locator("#chart-kobe")).to_have_count(0)
    assert "simulated stocks" in user.text("[data-slot=basis]")
    assert user.chart("spr")[0]["x"] == [2017, 2018, *range(2021, 2026)]
    user.look_at_both_sizes("spr-stock")


def test_the_spr_rule_is_offered_only_with_lengths_and_gives_advice(visit):
    user = visit("/advice?fishery=reef&preset=status-quo&rule=spr&futures=50")
    expect(user.page.locator("body")).to_contain_text("SPR, from the newest lengths")
    user.look_at_both_sizes("spr-advice")
    user = visit("/explore?fishery=reef&preset=status-quo&rule=spr&futures=50")
    user.unfold("Harvest rule")
    expect(user.page.locator(".timeline.rule")).to_contain_text("Target SPR")
    user.look("spr-rule")
    user = visit("/explore?fishery=tiger-prawn&rule=ramp&futures=50")
    user.unfold("Harvest rule")
    user.page.locator('input[aria-label="Harvest rule"]').click()
    expect(user.page.get_by_role("option", name="Index slope")).to_be_attached()
    expect(user.page.get_by_role("option", name="Spawning potential")).to_have_count(0)
