"""From a manager's file to Explore, and what becomes of the fishery afterwards."""

import re

import pytest
from playwright.sync_api import expect

from services.storage.fisheries import BUNDLED
from services.storage.store import zip_of
from tests import harness
from tests.simulated import simulated_csv, simulated_rows, workbook

NAME = "<b>=1+1"


def give(user, name, content, button="Choose files"):
    with user.page.expect_file_chooser() as choosing:
        user.press(button)
    choosing.value.set_files({"name": name, "mimeType": "text/plain", "buffer": content})


def cell(user, row, column):
    return user.page.locator(f'#grid [row-index="{row}"] [col-id="c{column}"]')


def retype(user, row, column, text):
    cell(user, row, column).click()
    cell(user, row, column).locator("input").fill(text)
    user.page.keyboard.press("Enter")


def choose(user, question, answer):
    user.page.get_by_role("combobox", name=question).click()
    user.page.get_by_role("option", name=answer).click()


def step(user, title):
    user.page.locator(".path button", has_text=title).click()


def save(user, button="Save and explore"):
    step(user, "Check")
    user.press(button)


def fit(user, verdict="The fit is reliable"):
    step(user, "The animal")
    user.press("Fit")
    expect(user.page.locator("h3.verdict")).to_contain_text(verdict)


def messy_workbook():
    rows = [[None, f"{y}/{(y + 1) % 100:02}", "ok", e, c] for y, c, e in simulated_rows()[::-1]]
    heading = [None, "SEASON", "Remarks", "Days fished", "Landings (t)"]
    table = [["Simulated bay prawns"], [], heading, *rows, [], [None, "Total", None, 9, 9]]
    return workbook(**{"Read me": [["Simulated, for a test"]], "Summary": table})


@pytest.mark.slow
def test_a_messy_workbook_reaches_explore_and_lives_on(visit, serving, tmp_path):
    with serving(TRYNET_DATA=str(tmp_path)) as server:
        user = visit("/", address=server.address)
        user.page.get_by_role("link", name="Add a fishery").click()
        give(user, "bay.xlsx", messy_workbook())
        expect(user.page.locator(".guesses")).to_contain_text("'2009/10' is read as 2009")
        expect(user.box("Unit of catch")).to_have_value("t")
        user.box("Name of the fishery").fill(NAME)
        fit(user)
        user.look("adding")
        save(user)
        assert "the status quo" in user.settled("data=").text(".headline")
        numbers, link = user.numbers(), user.page.url.removeprefix(server.address)
        user.press("Copy link")
        assert "only on this server" in user.text("#link-note")
        with user.page.expect_download() as download:
            user.page.get_by_role("link", name="the fishery as a zip").click()
        as_zip = download.value.path().read_bytes()
        user.leave()

    with serving(TRYNET_DATA=str(tmp_path)) as server:
        user = visit(link, address=server.address)
        user.page.wait_for_selector(".workbench")
        assert user.settled().numbers() == numbers
        expect(user.page.locator("#fishery")).to_have_value(NAME)
        user.page.get_by_role("link", name="Data", exact=True).click()
        expect(user.page.locator(".headline")).to_have_text(f"What went into {NAME}: 1980 to 2009")
        assert NAME in user.open("/").text(".fisheries")
        expect(user.page.get_by_role("link", name=f"Explore {NAME}")).to_be_visible()
        user.leave()
        assert "Traceback" not in server.log.read_text()

    elsewhere = visit("/data")
    give(elsewhere, "bay.zip", as_zip)
    elsewhere.page.wait_for_selector(".workbench")
    assert elsewhere.settled("data=").numbers() == numbers


@pytest.mark.slow
def test_a_problem_points_at_its_cell_and_next_year_can_be_added(visit):
    user, rows = visit("/data"), simulated_rows(seed=1)
    rows[24][1] = "6o"
    user.page.evaluate(
        "text => navigator.clipboard.writeText(text)",
        simulated_csv(rows).decode().replace(",", "\t"),
    )
    user.page.get_by_label("Paste cells").press("Control+v")
    problem = user.page.locator("[data-slot=table-problem]")
    expect(problem).to_contain_text("row 25, column 'Catch (t)'")
    expect(cell(user, 24, 1)).to_have_css("background-color", "rgb(253, 234, 226)")
    user.look("problem")
    user.box("Name of the fishery").fill("Simulated bay")
    retype(user, 24, 1, str(simulated_rows(seed=1)[24][1]))
    expect(problem).to_be_empty()
    asked = []
    for leave in (
        user.page.locator("header a.go").first.click,
        lambda: user.page.evaluate("setTimeout(() => location.reload())"),
    ):
        with user.page.expect_event("dialog") as question:
            user.page.once("dialog", lambda dialog: dialog.dismiss())
            leave()
        asked.append(question.value.type)
    assert asked == ["confirm", "beforeunload"]
    expect(user.box("Name of the fishery")).to_have_value("Simulated bay")
    fit(user)

    step(user, "Money")
    user.box("Price, a kg").fill("12")
    step(user, "Check")
    expect(user.page.locator("[data-slot=review]")).to_contain_text("still need")
    user.press("Go to that field")
    expect(user.box("Boats in the fleet")).to_be_focused()
    user.look("adding-fault")
    costs = {"Crew share, %": 25, "Fuel, a day": 200, "Fixed costs, a boat each year": 9000}
    for label, value in (
        costs | {"One boat's yearly effort, days": 100, "Year of these prices": 2009}
    ).items():
        user.box(label).fill(str(value))
    save(user)
    assert "clears" in user.settled("data=").text(".headline")
    old_link, old_numbers = user.page.url, user.numbers()

    user.page.get_by_role("link", name="Data", exact=True).click()
    user.page.get_by_role("link", name="Add a year, or change it").click()
    expect(user.page.locator("h3.verdict")).to_be_attached()
    user.press("Add a year")
    expect(cell(user, 30, 0)).to_have_text("2010")
    retype(user, 30, 1, "55")
    retype(user, 30, 2, "900")
    user.page.wait_for_timeout(500)
    fit(user)
    save(user, "Save, and see what changed")
    expect(user.page.locator("[data-slot=versions]")).to_contain_text(
        re.compile("Added: 2010.*% in 2009.*% in 2010")
    )
    user.settled().look("changed")

    assert "data have changed" in user.open(old_link).text(".problems")
    user.page.get_by_role("link", name="with the data as they were").click()
    expect(user.page.locator(".problems")).to_contain_text("earlier version")
    assert user.settled(".v1").numbers() == old_numbers

    user.open(old_link.replace("explore", "data"))
    user.unfold("Rename")
    user.box("New name").fill("Simulated inlet")
    user.press("Save the name")
    expect(user.page.locator(".headline")).to_contain_text("Simulated inlet")
    user.unfold("Delete")
    user.press("Yes, delete it")
    expect(user.page.locator(".fisheries")).not_to_contain_text("Simulated inlet")
    assert "no fishery called" in user.open(old_link).text("main .notice")


@pytest.mark.slow
def test_what_is_ambiguous_is_asked_and_an_unreliable_verdict_follows_the_fishery(visit):
    user = visit("/data", harness.PHONE)
    give(user, "huge.csv", bytes(5_000_001))
    expect(user.page.locator("[data-slot=reading]")).to_contain_text("over the limit")
    rows = [
        f"{name},{2000 + n},{50 + n},{1 + n / 50}" for name in ("Cod", "Ling") for n in range(15)
    ]
    give(user, "simulated.csv", "\n".join(["stock,year,catch,score", *rows]).encode())
    user.press("Ling")
    step(user, "The animal")
    choose(user, "Where the estimates come from", "Fit it by maximum likelihood")
    expect(user.page.locator("[data-slot=fit-result]")).to_contain_text("no index of abundance")
    step(user, "Data")
    user.page.locator("#roles input").nth(4).click()
    user.page.get_by_role("listbox").get_by_role("option", name="Catch rate (index)").click()
    fit(user, "not reliable")
    assert not user.scrolls_sideways()
    user.look("adding-phone")
    save(user)
    assert "never falls" in user.settled("data=").text(".summary")
    assert "cannot say what the largest" in user.text("#chart-catch")


def test_an_accepted_assessment_stands_in_for_the_fit(visit):
    user = visit("/data")
    give(user, "bay.csv", simulated_csv())
    step(user, "The animal")
    choose(user, "Where the estimates come from", "Use our accepted assessment")
    draws = "r;K;m;biomass\n" + "".join(f"0,4;{1000 + n};2;{300 + n}\n" for n in range(101))
    give(user, "draws.csv", draws.encode(), "Choose the assessment")
    fit(user, "Not checked")
    save(user)
    assert "from 33%" in user.settled("data=").text(".headline")
    user.page.get_by_role("link", name="Stock", exact=True).click()
    expect(user.page.locator("#chart-kobe .scatterlayer .trace")).to_have_count(2)


@pytest.mark.slow
def test_the_stock_page_with_its_long_checks_cancelled_and_run_again(visit):
    # A copy with other settings, so that no other test has already run its long checks.
    files = {file.name: file.read_bytes() for file in (BUNDLED / "tiger-prawn").iterdir()}
    files["fishery.toml"] = files["fishery.toml"].replace(b"[model]", b"[model]\ndraws = 500")
    user = visit("/data")
    give(user, "copy.zip", zip_of(files))
    user.page.get_by_role("link", name="Stock", exact=True).click()
    user.page.locator("[data-slot=study]").get_by_role("button", name="Cancel").click()
    expect(user.page.locator(".job")).to_contain_text("Cancelled")
    assert "13% of unfished (95% interval" in user.text(".headline")
    for words in (
        "settled",
        "bound",
        "30 years",
        "Another story",
        "runs test",
        "rho",
        "MASE",
        "MSY",
    ):
        assert words in user.text(".checks")
    assert "Do not manage by it" in user.text("#chart-equilibrium")
    user.press("Run it again")
    expect(user.page.locator(".candidates")).to_contain_text(
        "Fox, start estimated, creep estimated (in use)"
    )
    assert "State-space: the outlook" in user.text("[data-slot=study]")
    user.look("tiger-stock")
    charts = ("level", "kobe", "production", "fit", "misfit", "retrospective", "profile-msy")
    assert all(map(user.settled().chart, charts))
    user.page.get_by_text("Story 2:").click()
    assert "59% of unfished" in user.settled("optimum=2").text(".headline")


def test_the_template_can_be_filled_in_and_given_back(visit):
    user = visit("/data")
    with user.page.expect_download() as download:
        user.page.get_by_role("link", name="Download a template").click()
    give(user, "template.csv", download.value.path().read_bytes().replace(b",,,", b",5,50,"))
    expect(user.page.locator("#chart-index")).to_contain_text("kg a day")
