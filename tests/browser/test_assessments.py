"""The state-space fit, many stocks at once, and the assessment that a group already has."""

import re

import pytest
from playwright.sync_api import expect

from tests import harness
from tests.assessment_files import BIOMASS, FILES
from tests.browser.test_own_fishery import choose, fit, give, save, step
from tests.simulated import simulated_csv, simulated_rows
from validation.figure import PEER_FILES

REAL = PEER_FILES / "assessments"


def past_level(user):
    return next(each for each in user.chart("stock") if each["name"] == "Past")["y"][-2]


@pytest.mark.slow
def test_a_new_fishery_is_fitted_by_its_kind_and_shows_what_the_data_taught(visit):
    user = visit("/data")
    give(user, "Simulated bay.csv", simulated_csv(simulated_rows(seed=4)))
    step(user, "The animal")
    choose(user, "What kind of animal is it?", "Sardine, herring or mackerel")
    user.unfold("Set the priors yourself")
    user.box("Median of unfished stock K").fill("1200")
    expect(user.page.locator("[data-slot=fit-result]")).to_contain_text("both a median and an SD")
    user.box("SD of unfished stock K").fill("0,5")
    expect(user.page.locator("[data-slot=fit-result]")).to_be_empty()
    user.press("Fit")
    expect(user.page.locator(".job.running progress")).to_be_visible()
    expect(user.page.locator("h3.verdict")).to_contain_text("The fit is reliable")
    user.look_at_both_sizes("state-space-adding")
    save(user)
    user.settled("data=").page.locator("#tile-stock .help").hover()
    assert "held the official estimate 8 times in 10" in user.text(".help-text")
    assert "1,200 t (95%: 450 to 3,200)" in user.inputs()
    level = past_level(user)
    user.look_at_both_sizes("state-space-explore")

    user.page.get_by_role("link", name="Stock", exact=True).click()
    expect(user.page.locator("[data-slot=study]")).to_contain_text(
        "How far the priors decide it", timeout=120_000
    )
    assert f"about {level:.0%} of unfished" in user.settled().text(".headline")
    for words in ("Maximum likelihood", "only 4 times in 10", f"{level:.0%} ("):
        assert words in user.text("[data-slot=study]")
    assert "R-hat" in user.text(".checks") and "MASE" in user.text("#chart-retrospective")
    assert all(map(user.chart, ("prior-r", "prior-depletion", "cloud", "deviations", "kobe")))
    user.look_at_both_sizes("state-space-stock")

    user.page.get_by_role("link", name="Data", exact=True).click()
    user.page.get_by_role("link", name="Add a year, or change it").click()
    step(user, "The animal")
    user.unfold("Set the priors yourself")
    expect(user.box("SD of unfished stock K")).to_have_value("0.5")
    expect(user.page.locator("h3.verdict")).to_be_visible()


def test_catches_alone_need_a_belief_and_say_that_they_rest_on_it(visit):
    user = visit("/data", harness.PHONE)
    rows = "".join(f"{year},{catch}\n" for year, catch, _ in simulated_rows())
    give(user, "Simulated catches.csv", f"year,catch\n{rows}".encode())
    expect(user.page.locator("[data-slot=fit-result]")).to_contain_text("say how much you believe")
    step(user, "The animal")
    choose(user, "How much do you believe is left?", "Fished down: about 30%")
    expect(user.page.locator("[data-slot=fit-result]")).to_be_empty()
    fit(user, "mostly your belief")
    user.look("catches-alone")
    save(user)
    assert "mostly your own belief" in user.settled("data=").caveats()
    assert past_level(user) == pytest.approx(0.3, rel=0.2)


@pytest.mark.slow
def test_many_stocks_are_sorted_and_any_one_opens(visit):
    rows = [
        f"{name},{year},{catch},{effort}"
        for name, years in (("Cod", 18), ("Ling", 30), ("Hake", 24))
        for year, catch, effort in simulated_rows()[:years]
    ]
    user = visit("/data")
    give(
        user, "simulated.csv", "\n".join(["stock,year,catch,effort", *rows, "Eel,2000,,3"]).encode()
    )
    user.press("Fit them all")
    expect(user.page.locator("[data-slot=many]")).to_contain_text("3 of 4 stocks are fitted")
    names = user.page.locator(".many td:first-child")
    user.page.locator(".sorts", has_text="Last year").click()
    expect(names).to_have_text(["Cod", "Hake", "Ling", "Eel"])
    user.page.locator(".sorts", has_text="Last year").click()
    expect(names).to_have_text(["Ling", "Hake", "Cod", "Eel"])
    cod = user.page.locator(".many tr", has_text="Cod")  # whose record is short
    expect(cod).to_contain_text("1 warning")
    cod.locator(".help").click()
    user.look_at_both_sizes("many-stocks")
    user.page.locator("#chart-stocks .point").first.click(force=True)
    expect(user.box("Name of the fishery")).to_have_value("Cod")
    user.press("Hake")
    expect(user.box("Name of the fishery")).to_have_value("Hake")


def real(name, level):
    absent = pytest.mark.skipif(not REAL.is_dir(), reason="other tools' files are absent")
    return pytest.param(name, level, marks=absent)


@pytest.mark.parametrize(
    ("name", "level"),
    [
        ("no-draws.rdata", BIOMASS[-1] / 1000),
        real("example_s1_jabba.rdata", 0.2912),
        real("aru.27.5b6a_2026.xml", "100,000 t of spawning biomass"),
    ],
)
@pytest.mark.slow
def test_another_tools_file_reaches_explore(visit, name, level):
    user = visit("/data")
    give(user, name, FILES[name] if name.startswith("no-") else (REAL / name).read_bytes())
    expect(user.page.locator("[data-slot=draws-name]")).to_have_text(name)
    fit(user, "Not checked")
    user.look(f"imported-{name}-adding")
    save(user)
    user.settled("data=").look(f"imported-{name}")
    if isinstance(level, str):
        assert level in user.inputs() and "no unfished size" in user.caveats()
    else:
        assert past_level(user) == pytest.approx(level, rel=0.01)
    user.page.get_by_role("link", name="Stock", exact=True).click()
    expect(user.page.locator("#chart-fit")).to_have_count(0 if "jabba" in name else 1)
    expect(user.page.locator("#chart-kobe .scatterlayer .trace")).to_have_count(2)


@pytest.mark.parametrize(
    ("name", "level"),
    [real("Report.sso", 0.174408), real("ple4.RData", "Spawning biomass in 2017")],
)
@pytest.mark.slow
def test_another_tools_file_by_age_reaches_explore_with_no_fit(visit, name, level):
    user = visit("/data")
    give(user, name, (REAL / name).read_bytes())
    expect(user.page.locator(".agreed")).to_contain_text("your")
    expect(user.page.locator(".path button", has_text="The animal")).to_be_hidden()
    user.look(f"imported-{name}-adding")
    save(user)
    user.settled("data=").look(f"imported-{name}")
    if isinstance(level, str):
        assert re.search(rf"{level}\s+91\d,\d+ t", user.inputs())
    else:
        assert past_level(user) == pytest.approx(level, rel=0.01)
