"""The ordinary questions of a meeting, asked on Explore."""

from urllib.parse import unquote

import pytest
from playwright.sync_api import expect

from tests import harness

TIGER = "/explore?fishery=tiger-prawn&preset=status-quo"


def option(user, chart):
    trace = next(each for each in user.chart(chart) if each.get("name") == "This option")
    return dict(zip(trace["x"], trace["y"], strict=True))


def drag(user, first, last, height):
    """Across these of ten years, to this share of the plot's height."""
    plot = user.page.locator(".timeline svg")
    plot.scroll_into_view_if_needed()
    box = plot.bounding_box()
    scale = box["width"] / 274
    y = box["y"] + scale * (130 - 114 * height)
    for move, year in ((user.page.mouse.down, first), (user.page.mouse.up, last)):
        user.page.mouse.move(box["x"] + scale * (44 + 22.6 * (year + 0.5)), y, steps=4)
        move()


@pytest.mark.parametrize("screen", ["DESKTOP", "PHONE"])
@pytest.mark.slow
def test_cut_for_three_years_by_dragging_and_then_by_typing(visit, screen):
    user = visit(TIGER, getattr(harness, screen))
    user.unfold("Year by year")
    drag(user, 0, 2, 9000 / 19_000)
    user.settled("effort_cap=2000:9000,2003:12675")
    user.type("Step 1: Effort cap", "8,870", "effort_cap=2000:8870,2003:12675")
    user.look(f"timeline-cut-{screen}")
    assert "8,870 boat-days a year in 2000–2002 (then 12,675)" in user.text(".headline")
    assert "38 of 125 boats leave for a time" in user.text(".headline")
    assert [option(user, "effort")[year] for year in (2002, 2003)] == [
        8870,
        pytest.approx(12_675, 1e-3),
    ]
    assert not user.scrolls_sideways()
    assert visit(user.page.url).text(".headline") == user.text(".headline")

    user.box("Step 2: Effort cap").fill("lots")
    expect(user.box("Step 2: Effort cap")).to_have_attribute("aria-invalid", "true")
    user.type("Effort cap", 10_000, "effort_cap=10000")
    expect(user.box("Step 1: Effort cap")).to_have_value("10,000")
    expect(user.box("Step 2: Effort cap")).to_have_count(0)


def test_close_one_year_only_and_keep_it_through_the_calendar(visit):
    user = visit(TIGER)
    user.unfold("Year by year")
    user.press("+ Close for some years")
    user.settled("closures=all:all")
    user.page.get_by_label("Closure 1: first year").select_option("2001")
    user.settled("2001").look("timeline-closure")
    assert "all fishing closed in 2001" in user.text(".headline")
    catch = option(user, "catch")
    assert catch[2001] == 0 < catch[2000] < catch[2002]
    user.close_month("Whole fishery in October", "all:oct")
    assert "closures=all:oct,all:all@2001" in unquote(user.page.url)
    user.page.locator(".closures").get_by_label("Remove this row").click()
    expect(user.page.locator(".headline")).not_to_contain_text("2001")


def test_buy_back_ten_boats(visit, trynet):
    user = visit(TIGER)
    user.unfold("Boats and buy-back")
    user.type("Boats bought back", 10, "buyback_boats=10")
    user.box("Price of the buy-back").click()
    user.page.keyboard.type("$4 million")
    user.settled("buyback_cost=4000000").look("buy-back")
    assert user.text(".levers").count("3 changed") == 1
    run = trynet.json("run", "tiger-prawn", "--set=buyback_boats=10", "--set=buyback_cost=4e6")
    assert "10 boats bought back for $4M" in user.text(".headline")
    assert f"pays for itself in {run['payback_year']}" in user.caveats()
    user.page.set_viewport_size({"width": 900, "height": 768})
    assert user.page.locator(".top").bounding_box()["height"] < 50 and not user.scrolls_sideways()


@pytest.mark.slow
def test_a_new_buy_back_is_part_of_the_cut_and_an_old_links_is_on_top_of_it(visit):
    user = visit(f"{TIGER}&effort_cap=5000")
    user.unfold("Boats and buy-back")
    user.type("Boats bought back", 70, "buyback_days=within").look_at_both_sizes("buy-back-within")
    assert set(option(user, "effort").values()) == {5000}
    user.type("Boats bought back", 0, "effort_cap=5000&data=")

    user.open(f"{TIGER}&effort_cap=5000&buyback_boats=70").look_at_both_sizes("buy-back-on-top")
    assert "5,000 boat-days a year (but none fished)" in user.text(".headline")
    assert not user.page.locator("#chart-closure").count(), "no boats is not a closure"
    user.unfold("Boats and buy-back")
    user.type("Boats bought back", 20, "buyback_boats=20")
    assert "buyback_days" not in user.page.url

    user.open("/boat?fishery=tiger-prawn&effort_cap=5000&buyback_boats=70")
    expect(user.page.locator(".boat-option").last).to_contain_text("No boat is left")


def test_a_heatwave_and_who_bears_a_cut(visit):
    user = visit(TIGER)
    calm = option(user, "stock")
    user.unfold("Year by year")
    user.press("+ Add a shock, such as a heatwave")
    user.settled("shock=2000:-30").look("timeline-shock")
    assert option(user, "stock")[2000] == pytest.approx(0.7 * calm[2000], rel=1e-3)
    assert "The shock costs the fleet about $" in user.caveats()

    user.unfold("Boats and buy-back")
    user.type("Effort cap", 8870, "8870")
    assert "saved on those boats' fixed costs" in user.caveats()
    user.choose("Who bears a cut", "All boats stay, and share the days", "fixed_costs=kept")
    assert "boats leave" not in user.text(".headline")
    assert "All 125 boats stay, and each fishes 30% less" in user.caveats()


def test_a_zone_and_a_price_by_year_reach_compare_and_the_hall(visit):
    user = visit("/explore?fishery=king-prawn&preset=status-quo&futures=50")
    user.unfold("Year by year")
    user.press("+ Close for some years")
    user.page.get_by_label("Closure 1: region").select_option(label="NSW south")
    user.page.get_by_label("Closure 1: first month").select_option("jan")
    user.page.get_by_label("Closure 1: last month").select_option("feb")
    user.page.get_by_label("What to plan").select_option("price_percent")
    user.press("+ Add a step")
    user.type("Step 2: Change in price", -20, "2014:-20").look("timeline-regions")
    words = "NSW south closed in January to February 2011"
    assert words in user.text(".headline")
    query = user.page.url.partition("?")[2]
    pin = "pin=status-quo;closures=1:jan-feb@2011;effort_cap=2011:9000,2013:20000;buyback_boats=4"
    for page, part in (("compare", "[data-slot=options]"), ("present", ".slides")):
        shown = visit(f"/{page}?{query}&{pin}").page.locator(part)
        for phrase in (words, "in 2011–2012 (then 20,000)", "4 boats bought back"):
            expect(shown).to_contain_text(phrase)


@pytest.mark.parametrize(
    "setting", ["effort_cap=2000:9,000", "shock=1990:-30", "closures=x:all@2001"]
)
def test_a_bad_setting_in_a_link_gets_the_command_lines_one_message(visit, trynet, setting):
    said = trynet.refusal("run", "tiger-prawn", "--set", setting).strip().rpartition(": ")[2]
    problems = visit(f"{TIGER}&{setting}").page.locator(".problems")
    assert " ".join(problems.inner_text().split()).count(" ".join(said.split())) == 1
