import re

import pytest
from playwright.sync_api import expect

from models.basics.figures import money, percent
from tests import harness

TIGER = "/explore?fishery=tiger-prawn"
CALLBACK = re.compile("_dash-update-component")


def test_from_the_home_page_to_a_first_screen_that_needs_no_scrolling(visit):
    user = visit("/")
    assert "13% of unfished" in user.text("main")
    assert "Start from what you have" in user.text("main")
    user.page.get_by_role("link", name="Explore Tiger prawn", exact=True).click()
    user.settled("preset=")
    assert "break-even trigger" in user.text(".headline")
    assert "2% better at catching" in user.caveats() and "7.8%" in user.caveats()
    for part in ("#chart-stock", "#chart-profit", "#chart-closure", ".levers details >> nth=-1"):
        expect(user.page.locator(part)).to_be_in_viewport(ratio=1)
    for chart in ("stock", "profit", "closure", "catch", "effort", "rate", "limit"):
        assert "Status quo" in [trace.get("name") for trace in user.chart(chart)]
    assert "2% better" not in user.text(".summary")
    expect(user.page.locator(".inputs")).to_be_hidden()

    user.unfold("to bear in mind")
    for trigger, third in (("No trigger", "catch"), ("Rate at the largest catch (MSY)", "closure")):
        user.choose("Catch-rate trigger", trigger)
        expect(user.page.locator(".main-charts > :nth-child(3)")).to_have_id(f"chart-{third}")
        assert user.settled().chart(third) and user.page.locator("#chart-catch").count() == 1
    assert "2% better" in user.text(".summary")


def test_a_cap_a_closure_and_a_cost_each_change_the_headline_and_the_charts(visit):
    user = visit(TIGER)
    user.unfold("Costs and prices")
    axes = [user.chart(name, "layout.yaxis.range") for name in ("stock", "profit")]
    for move in (
        lambda: user.type("Effort cap", 11_000, "effort_cap=11000"),
        lambda: user.close_month("Whole fishery in October", "closures=all:oct"),
        lambda: user.type("Change in fuel cost", 40, "fuel_percent=40"),
    ):
        before = [user.text(".headline"), *map(user.chart, ("stock", "profit", "closure"))]
        move()
        after = [user.text(".headline"), *map(user.chart, ("stock", "profit", "closure"))]
        assert [was != now for was, now in zip(before, after, strict=True)] == [True] * 4
    assert "$2,380 a boat-day" in user.text(".levers")
    assert [user.chart(name, "layout.yaxis.range") for name in ("stock", "profit")] == axes


def test_the_page_and_the_command_line_give_the_same_numbers(visit, trynet):
    run = trynet.json("run", "tiger-prawn", "--set", "effort_cap=8000")
    user = visit(f"{TIGER}&effort_cap=8000")
    assert user.text("#tile-stock .tile-value").startswith(percent(run["depletion"]["median"][-1]))
    assert user.text("#tile-profit .tile-value").startswith(
        money(run["mean_profit"]["median"], "$")
    )
    (line,) = (trace for trace in user.chart("profit") if trace.get("name") == "This option")
    assert line["y"] == pytest.approx(run["profit"]["median"], rel=1e-4)


def test_a_copied_link_gives_the_same_numbers_in_a_new_browser_on_a_new_server(visit):
    user = visit(TIGER)
    user.type("Effort cap", 8250, "8250").close_month("Whole fishery in May", "all:may")
    user.choose("Catch-rate trigger", "A rate of your own", "trigger=200")
    user.page.get_by_role("button", name="Copy link").click()
    link = user.page.evaluate("navigator.clipboard.readText()")
    with harness.serving() as other:
        friend = visit(link.removeprefix(user.address), address=other.address)
        assert friend.numbers() == user.numbers()
        expect(friend.box("Effort cap")).to_have_value("8,250")
        expect(friend.page.get_by_label("Close Whole fishery in May")).to_have_attribute(
            "aria-pressed", "true"
        )


def test_two_browsers_do_not_disturb_each_other(visit):
    one, other = visit(TIGER), visit(TIGER)
    one.box("Effort cap").fill("4000")
    other.box("Effort cap").fill("15000")
    seen = one.settled("4000").numbers()
    assert "15,000" in other.settled("15000").text(".headline")
    other.choose("Fishery", "Yellowfin tuna", "fishery=yellowfin&preset")
    assert "4,000" in seen[0]
    assert one.numbers() == seen
    one.page.reload()
    assert one.settled().numbers() == seen


def test_a_fast_drag_ends_on_the_last_values_result(visit):
    user = visit(TIGER)
    thumb = user.page.get_by_role("slider", name="Effort cap")
    spot = thumb.bounding_box()
    x, y = spot["x"] + 10, spot["y"] + 10
    user.page.mouse.move(x, y)
    user.page.mouse.down()
    for offset in (110, -100, 90, -60):
        user.page.mouse.move(x + offset, y, steps=12)
    user.page.mouse.up()
    user.page.wait_for_timeout(300)
    last = int(thumb.get_attribute("aria-valuenow"))
    assert last < 7000
    user.settled(f"effort_cap={last}")
    expect(user.box("Effort cap")).to_have_value(f"{last:,}")
    assert user.numbers() == visit(user.page.url).numbers()


def test_a_slow_answer_cannot_overwrite_a_newer_one(visit):
    user, held = visit(TIGER), []
    user.page.route(
        CALLBACK,
        lambda route: (
            held.append(route) if "=3000" in route.request.post_data else route.continue_()
        ),
    )
    user.box("Effort cap").fill("3000")
    user.page.wait_for_url("**effort_cap=3000")
    expect(user.page.locator(".summary")).to_have_css("opacity", "0.45")
    newest = user.type("Effort cap", 14_000, "14000").numbers()
    expect(user.page.locator(".summary")).to_have_css("opacity", "1")
    (slow,) = held
    with user.page.expect_response(CALLBACK):
        slow.continue_()
    assert user.settled("14000").numbers() == newest


def test_a_number_out_of_range_is_marked_in_its_box_and_changes_nothing(visit):
    user = visit(f"{TIGER}&fuel_percent=10")
    before = user.numbers()
    user.unfold("Costs and prices")
    user.box("Change in fuel cost").fill("2000")
    complaint = user.page.get_by_text("Not used. Type a number from −100 to 500.")
    expect(complaint).to_be_visible()
    assert user.settled().numbers() == before
    user.box("Change in fuel cost").fill("")
    user.box("Effort cap").focus()
    expect(user.box("Change in fuel cost")).to_have_value("10%")
    expect(complaint).to_be_hidden()


def test_a_comma_marks_thousands_or_decimals_as_it_was_meant(visit):
    user = visit(TIGER)
    user.unfold("Costs and prices")
    for label, typed, shown in [
        ("Effort cap", "11,250", "11,250"),
        ("Effort cap", "1,250,000", "1,250,000"),
        ("Effort cap", "8,250.125", "8,250.125"),
        ("Change in fuel cost", "-12,5", "-12.5%"),
        ("Change in fuel cost", "0,125", "0.125%"),
        ("Change in fuel cost", "2.125", "2.125%"),
    ]:
        box = user.box(label)
        box.fill(typed)  # as if pasted
        expect(box).to_have_value(shown)
        box.clear()
        box.press_sequentially(typed)
        expect(box).to_have_value(shown)
    user.settled("effort_cap=8250.125&fuel_percent=2.125")


def test_back_and_forward_bring_the_levers_with_them(visit):
    user = visit(TIGER)
    first = user.numbers()
    user.type("Effort cap", 60, "cap=60").page.wait_for_timeout(800)
    second = user.type("Effort cap", 6000, "6000").numbers()
    user.page.go_back()
    expect(user.box("Effort cap")).to_have_value("9,500")
    assert user.settled().numbers() == first
    user.page.go_forward()
    expect(user.box("Effort cap")).to_have_value("6,000")
    assert user.settled().numbers() == second


def test_a_folded_group_shows_what_was_set_before_it_was_first_opened(visit):
    user = visit("/explore?fishery=tiger-prawn&fuel_percent=25&price_percent=10")
    expect(user.page.locator("[data-slot=caption-fuel_percent]")).to_have_count(0)
    user.page.evaluate("Levers.set({fuel_percent: 0})")
    user.page.wait_for_function("() => !location.href.includes('fuel_percent')")
    user.settled().unfold("Costs and prices")
    expect(user.box("Change in fuel cost")).to_have_value("0%")
    expect(user.box("Change in price")).to_have_value("10%")
    expect(user.page.locator("[data-slot=caption-price_percent]")).to_contain_text("$27.50 a kg")


def test_the_second_story_can_be_chosen_and_outlasts_a_change_of_option(visit):
    user = visit(TIGER)
    assert re.search(r"13% left\s+Story 2: 59% left", user.text("#story"))
    user.page.get_by_text("Story 2:").click()
    assert "from 59%" in user.settled("optimum=2").text(".headline")
    expect(user.page.get_by_text("Story 2:")).to_have_attribute("aria-pressed", "true")
    user.choose("Start from an option", "Rebuild for profit", "preset=rebuild&optimum=2")
    expect(user.box("Effort cap")).to_have_value("6,000")
    assert "trigger" not in user.text(".headline")


def test_a_bad_link_names_each_lever_and_still_shows_the_page(visit):
    user = visit(f"{TIGER}&effort_cap=lots&futures=99999999&closures=<b>x&wind=3&fuel_percent=10")
    for named in ("effort_cap", "futures", "10000", "'<b>x'", "wind"):
        assert named in user.text(".problems")
    assert "12,675" in user.text(".headline")
    user.type("Effort cap", 9000, "effort_cap=9000&fuel_percent=10")
    assert user.text(".problems") == ""


@pytest.mark.parametrize(("path", "named"), [("/explore?fishery=../x", "../x"), ("/a/b", "/a/b")])
def test_an_unknown_address_leads_to_the_list_of_fisheries(visit, path, named):
    user = visit(path)
    assert named in user.text("main .notice")
    assert "Tiger prawn" in user.text(".fisheries")


def test_a_fishery_without_costs_says_so_and_carries_its_verdict(visit):
    user = visit("/explore?fishery=yellowfin")
    assert "Not known" in user.text("#tile-profit")
    assert "Not reliable" in user.text(".summary")
    assert "Costs and prices" not in user.text(".levers")
    expect(user.page.locator("#chart-closure")).to_be_in_viewport(ratio=1)


def test_levers_and_help_work_from_the_keyboard(visit):
    user = visit(TIGER)
    user.page.get_by_role("slider", name="Effort cap").press("ArrowRight")
    user.settled("effort_cap=9600")
    user.page.get_by_label("Close Whole fishery in June").press("Space")
    assert "9,600 boat-days a year, June closed" in user.settled("all:jun").text(".headline")
    user.page.keyboard.press("Tab")
    user.page.locator("#tile-stock .help").focus()
    expect(user.page.get_by_role("tooltip")).to_contain_text("with no fishing")


def test_a_busy_server_says_so_and_is_asked_again(visit):
    user = visit(TIGER)

    def refuse(route):
        query = route.request.post_data_json["inputs"][0]["value"]["query"]
        route.fulfill(
            json={"multi": True, "response": {"answer": {"data": {"query": query, "busy": True}}}}
        )

    user.page.route(CALLBACK, refuse, times=1)
    user.box("Effort cap").fill("5200")
    expect(user.page.locator(".busy .notice")).to_be_visible()
    assert "5,200" in user.settled("5200").text(".headline")


def test_the_rest_is_asked_for_later_where_first_looks_are_queueing(visit):
    user, sent = visit(TIGER), []

    def among_a_crowd(route):
        sent.append(route.request.post_data_json["inputs"][0]["value"])
        reply = route.fetch().json()
        reply["response"]["answer"]["data"]["hasQueue"] = True
        route.fulfill(json=reply)

    user.page.route(CALLBACK, among_a_crowd, times=2)
    user.box("Effort cap").fill("5217")
    user.settled("5217")
    first, rest = sent
    assert rest["whole"] and rest["sent"] - first["sent"] >= 1500


def test_a_lost_server_is_announced_and_its_return_mends_the_page(visit):
    user = visit(TIGER)
    user.page.route(CALLBACK, lambda route: route.abort())
    user.box("Effort cap").fill("5000")
    expect(user.page.locator(".trouble .notice")).to_be_visible()
    user.page.wait_for_timeout(200)
    assert user.faults, "the harness must notice a failed callback"
    user.faults.clear()
    user.page.unroute(CALLBACK)
    assert "5,100" in user.type("Effort cap", 5100, "5100").text(".headline")
    expect(user.page.locator(".trouble .notice")).to_be_hidden()
