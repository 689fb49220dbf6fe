"""Explore and Economics, with a fishery of several regions."""

import re

import pytest
from playwright.sync_api import expect

KING = "/explore?fishery=king-prawn"


def heat_map(user):
    chances, *planned = user.chart("closure")
    return dict(zip(chances["y"], chances["z"], strict=True)), planned


def test_a_closure_a_trigger_and_fuel_move_the_heat_map_profit_and_mey(visit):
    user = visit(f"{KING}&preset=procedure-5&closures=none")
    profits = [str(user.chart("profit"))]

    user.close_month("Queensland in January", "closures=4:jan,5:jan,6:jan")
    assert "Queensland closed in January" in user.text(".headline")
    chances, (planned,) = heat_map(user)
    assert [row[2] for row in planned["text"]] == ["×"] * 3 + [""] * 3
    assert not any(cell for row in chances.values() for cell in row)
    profits.append(str(user.chart("profit")))

    user.choose("Catch-rate trigger", "Rate at the best profit (MEY)", "trigger=mey")
    triggered = heat_map(user)[0]
    assert triggered["NSW south (1)"][:2] == [0, 0] and triggered["NSW south (1)"][8] > 80
    profits.append(str(user.chart("profit")))

    mey = user.page.locator(".mark", has_text="MEY")
    before = float(mey.get_attribute("data-value"))
    user.unfold("Costs and prices")
    user.type("Change in fuel cost", 50, "fuel_percent=50")
    assert heat_map(user)[0]["Qld deep north (6)"][8] > triggered["Qld deep north (6)"][8]
    after = float(mey.get_attribute("data-value"))
    assert after < 0.7 * before
    assert len({*profits, str(user.chart("profit"))}) == 4

    user.page.get_by_role("link", name="Economics").click()
    user.page.wait_for_selector("#tile-mey")
    assert f"At {after:,.0f} boat-days" in user.settled("economics").text("#tile-mey")
    expect(user.box("Fuel")).to_have_value("$897")


def test_the_page_fits_and_says_what_is_reconstructed_and_who_gains(visit, trynet):
    user = visit(f"{KING}&preset=procedure-7")
    for part in ("#chart-stock", "#chart-closure", ".levers details >> nth=-1", ".caveat"):
        expect(user.page.locator(part)).to_be_in_viewport(ratio=1)
    assert "inshore" in user.caveats() and "loses money" in user.caveats()
    assert re.search(r"Catchability.*Assumed", user.inputs())
    assert "Qld deep north" in user.text("#chart-coast")
    catch = trynet.json("run", "king-prawn", "--preset", "procedure-7")["by_region"]["4"]["catch"]
    assert f"4 Qld inshore\t{catch['median']:.0f}\tloses" in user.text(".regions")
    assert "New South Wales" in user.text(".regions")


def test_rising_costs_and_power_are_one_click_on_and_off(visit):
    user = visit(KING)
    before, button = user.numbers(), user.page.get_by_role("button", name="up 3% a year")
    button.click()
    user.settled("cost_growth_percent=3&creep_percent=3")
    expect(button).to_have_attribute("aria-pressed", "true")
    assert user.numbers() != before
    button.click()
    assert user.settled().numbers() == before


def test_a_first_look_is_marked_and_then_replaced(visit):
    user, held = visit(KING), []
    user.page.route(
        re.compile("_dash-update-component"),
        lambda route: (
            held.append(route) if '"whole"' in route.request.post_data else route.continue_()
        ),
    )
    user.box("Effort cap").fill("12345")
    expect(user.page.locator(".first-look")).to_contain_text("64 of 1,000 futures")
    assert "12,345" in user.text(".headline")
    while not held:
        user.page.wait_for_timeout(50)
    held[0].continue_()
    assert user.settled("12345").numbers() == visit(user.page.url).numbers()
    expect(user.page.locator(".first-look")).to_be_hidden()


@pytest.mark.parametrize("fishery", ["king-prawn", "tiger-prawn"])
def test_a_cost_typed_in_dollars_moves_mey_and_the_charts(visit, trynet, fishery):
    user = visit(f"/economics?fishery={fishery}")
    expect(user.page.locator("#chart-books")).to_be_in_viewport(ratio=1)
    marks = {note["text"] for note in user.chart("books", "layout.annotations")}
    assert marks > {"MEY", "MEY (variable)", "MSY", "Break-even", "This cap"}
    charts = ("books", "dollar", "mey-swing", "npv-swing")
    before = [user.chart(name) for name in charts]
    user.type("Price", 30, "price_percent=")
    assert all(user.chart(name) != was for name, was in zip(charts, before, strict=True))
    setting = re.search(r"price_percent=[\d.]+", user.page.url)[0]
    points = trynet.json("reference", fishery, "--set", setting)
    assert user.text("#tile-mey .tile-value").startswith(f"{round(points['mey'], -1):,.0f}")
    expect(visit(user.page.url).box("Price")).to_have_value("$30")
    user.box("Price").fill("0.5")
    expect(user.page.get_by_text("Not used. Type from")).to_be_visible()


def test_economics_is_not_offered_without_costs(visit):
    user = visit("/economics?fishery=yellowfin")
    assert "needs prices and costs" in user.text("main")
    assert "Economics" not in user.text("nav")
    user.choose("Fishery", "Tiger prawn", "tiger-prawn&preset")
    assert "pays best" in user.text(".headline")


@pytest.mark.slow
def test_trends_hulls_and_the_best_months_reach_a_comparison(visit, trynet):
    user = visit("/economics?fishery=king-prawn&preset=status-quo&futures=100")
    user.unfold("If trends run on")
    user.type("Fishing power creep", 3, "creep_percent=3")
    later = trynet.json("reference", "king-prawn", "--future-trend", "--set", "creep_percent=3")
    low, high = (f"{round(end, -2):,.0f}" for end in later["intervals"]["effort_msy"])
    expect(user.page.locator("[data-slot=intervals] tr").last).to_contain_text(f"{low} to {high}")
    largest = later["hulls"]["65 hull units"]["break_even_catch_rate"]
    expect(user.page.locator("[data-slot=hulls] tr").last).to_contain_text(f"{largest:.0f}")
    user.press("Find the best months")
    expect(user.page.locator("[data-slot=months]")).to_contain_text("would add about")
    user.look_at_both_sizes("best-months")
    user.page.get_by_role("link", name="Compare it with the usual months").click()
    expect(user.page.locator(".headline")).to_contain_text("Best months” has the highest")
    expect(user.page.locator(".decision")).to_contain_text("Egg production in 2020")


def test_a_closure_for_some_years_is_on_the_chart_of_regions(visit):
    user = visit("/explore?fishery=king-prawn&futures=50&closures=3:all@2012-2016")
    user.look_at_both_sizes("dated-closure")
    wash = user.chart("closure")[-1]
    closed = [row for row, cells in zip(wash["y"], wash["z"], strict=True) if any(cells)]
    assert wash["name"] == "Planned closure in some years" and closed == ["NSW north (3)"]
    assert "planned closure in 2012–2016" in user.text("#chart-closure")
