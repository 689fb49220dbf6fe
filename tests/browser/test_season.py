"""Following a season, and forecasting one from the rain."""

from playwright.sync_api import expect

SEASON = "/season?fishery=banana-prawn&preset=mey-trigger&potential_catch=5000"


def test_weeks_move_the_closure_and_a_mistyped_one_loses_nothing(visit):
    user = visit(SEASON)
    before = user.chart("closing")[0]["y"]
    assert "In replays of 4 past seasons" in user.text("#chart-rate")
    for week, catch in enumerate((1700, 1150, 950, 800), start=1):
        user.box(f"Week {week}: Catch, t").fill(str(catch))
        user.box(f"Week {week}: Effort, boat-days").fill("280")
    expect(user.page.locator(".headline")).to_contain_text("After 4 weeks")
    assert user.settled().chart("closing")[0]["y"][5] < before[5] - 0.2
    user.look("season")
    assert visit(user.page.url).numbers() == user.numbers()

    user.box("Week 3: Catch, t").fill("95o")
    expect(user.page.locator("[data-slot=week-faults]")).to_contain_text("Week 3: its catch, '95o'")
    expect(user.box("Week 3: Catch, t")).to_have_attribute("aria-invalid", "true")
    expect(user.box("Week 4: Catch, t")).to_have_value("800")

    user.press("Replay 2008")
    user.settled("replay=2008").press("Next week →")
    expect(user.page.locator(".headline")).to_contain_text("After 1 week,")
    user.press("This season")
    expect(user.box("Week 4: Catch, t")).to_have_value("800")


def test_a_rainfall_forecast_and_an_approach_feed_the_levers(visit):
    user = visit(SEASON)
    user.press("Try the simulated example")
    expect(user.page.locator("[data-slot=rain-result]")).to_contain_text("From simulated data")
    user.settled().look("rain")
    user.press("Use this simulated forecast")
    user.settled("forecast_error=")
    assert user.box("Forecast").input_value() != "5,000"

    user.page.get_by_role("link", name="Economics").click()
    user.settled("economics").choose("Approach", "2: log-quadratic", "approach=2")
    expect(user.box("Cost of a day")).to_have_value("3,819")
    user.type("Forecast", 8552, "8552").look("banana-economics")
    assert "6,610" in user.text("#tile-mey")


def paste(user, label, text):
    user.box(label).evaluate(
        """(box, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
        }""",
        text,
    )


def test_pasted_weeks_are_read_as_any_table_is(visit):
    user = visit(SEASON)
    paste(user, "Week 1: Catch, t", "Days 2024\tCatch 2024\n280\t1.700\n290\t1.150")
    expect(user.page.locator("[data-slot=week-paste]")).to_contain_text("'1.700' could hold")
    user.look_at_both_sizes("season-paste-asked")
    user.press("It is about 2 thousand")
    expect(user.page.locator(".headline")).to_contain_text("After 2 weeks")
    expect(user.box("Week 1: Catch, t")).to_have_value("1700")
    expect(user.box("Week 2: Effort, boat-days")).to_have_value("290")

    paste(user, "Week 1: Catch, t", "Week;Catch (kg);Days\n3;950.500,0;285")
    expect(user.page.locator(".headline")).to_contain_text("After 3 weeks")
    expect(user.box("Week 3: Catch, t")).to_have_value("950.5")
    expect(user.page.locator("[data-slot=week-paste]")).to_contain_text("converted from kg")
    user.settled().look_at_both_sizes("season-pasted")
