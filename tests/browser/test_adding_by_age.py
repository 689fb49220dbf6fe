"""Adding an assessment by age on the page, and replacing it."""

import gzip
import re

import pytest
from playwright.sync_api import expect

from services.reading.table import csv_of
from services.storage.store import zip_of
from tests import harness, reports, simulated_reports
from tests.assessment_files import listed, reals, saved, table_at_age, texts
from tests.browser.test_meeting import fetched, pin
from tests.browser.test_own_fishery import choose, give, save, step
from tests.services.test_saving_by_age import RELEASED
from tests.services.test_tables_at_age import split, stock
from tests.simulated import simulated_csv
from validation.figure import PEER_FILES

RED_SNAPPER = PEER_FILES.parent / "agency-forecasts" / "red-snapper.sso.gz"


def give_all(user, files, button="Choose files"):
    with user.page.expect_file_chooser() as choosing:
        user.press(button)
    choosing.value.set_files(
        [{"name": name, "mimeType": "text/plain", "buffer": each} for name, each in files.items()]
    )


def says(user, slot, words):
    expect(user.page.locator(f"[data-slot={slot}]")).to_contain_text(words)


def go_to(user, link):
    user.page.get_by_role("link", name=link, exact=True).click()


def shares_in(address):
    found = re.search(r"allocation=([^&]+)", address.replace("%3A", ":").replace("%2C", ","))
    return {name: float(share) for name, share in re.findall(r"(\w+):([\d.]+)", found[1])}


real = pytest.mark.skipif(not RED_SNAPPER.exists(), reason="the agencies' reports are absent")


@pytest.mark.parametrize(
    "name", ["simulated", pytest.param("red-snapper", marks=[real, pytest.mark.slow])]
)
@pytest.mark.slow
def test_add_a_report_see_it_agree_move_a_fifth_of_the_catch_and_write_the_paper(visit, name):
    simulated = gzip.compress(simulated_reports.report(fourth_fleet="bycatch", eggs=True))
    user = visit("/data")
    page = user.page
    give(user, f"{name}.sso.gz", simulated if name == "simulated" else RED_SNAPPER.read_bytes())
    says(user, "agreement", "Reproduces your forecast within")
    agreed = user.text(".agreed")
    expect(page.locator("#chart-agreement .js-plotly-plot")).to_be_visible()
    ours, theirs = (trace["y"] for trace in user.chart("agreement"))
    assert ours == pytest.approx(theirs, rel=0.03)
    says(user, "assessment", "Not carried forward")
    user.look_at_both_sizes(f"{name}-1-adding")
    user.press("Next: sectors")
    expect(page.locator("#parts-found")).to_contain_text("fleets are the sectors. Bycatch")
    expect(user.box("Zones")).to_be_hidden()
    user.look(f"{name}-2-sectors")
    user.press("Skip the rest")
    says(user, "review", "(set aside)")
    user.look(f"{name}-3-check")
    user.press("Save and explore")

    user.settled("data=").open(f"{page.url}&futures=100")
    user.look(f"{name}-4-explore")
    if not page.get_by_role("button", name="Move it").is_visible():
        user.unfold("Fleets")
    giver, taker = (
        page.get_by_label(f"Move the catch {way}").input_value() for way in ("from", "to")
    )
    before = page.locator("[data-shares]").evaluate("holder => JSON.parse(holder.dataset.shares)")
    before = {fleet: share for fleet, _, share in before}
    user.press("Move it")
    after = shares_in(user.settled("allocation=").page.url)
    assert after[giver] == pytest.approx(before[giver] - 20, abs=0.5)
    assert after[taker] == pytest.approx(before[taker] + 20, abs=0.5)
    user.look_at_both_sizes(f"{name}-5-moved")
    pin(user, "Move a fifth")
    page.get_by_role("link", name="Compare").click()
    user.settled("compare").look(f"{name}-6-compare")
    paper = fetched(user, "link", "Paper (PDF)")
    harness.keep(f"{name}.pdf", paper)
    text = " ".join(reports.pdf_pages(paper))
    assert "Move a fifth" in text and agreed.removesuffix(".") in text
    go_to(user, "Data")
    user.settled("/data").look_at_both_sizes(f"{name}-7-data")


@pytest.mark.slow
def test_states_of_nature_and_each_fleets_money_are_changed_with_no_file(visit):
    user = visit("/data")
    low = {"Report.sso": simulated_reports.report(m=0.18, gradient=3)}
    files = {"low.zip": zip_of(low), "base.sso": simulated_reports.report()}
    give_all(user, files | {"derived_posteriors.sso": simulated_reports.posteriors()})
    expect(user.page.locator(".agreed")).to_have_count(2)
    says(user, "assessment", "low: Your fit has not converged")
    user.box("Weight of base").fill("0")
    says(user, "agreement", "Give base a weight above 0")
    user.box("Weight of base").fill("3")
    says(user, "agreement", "Reproduces")
    user.look_at_both_sizes("states-adding")
    step(user, "Money")
    user.box("Price, a tonne").fill("3000")
    user.box("Cost, a tonne").fill("2000")
    user.unfold("Each fleet's own price and cost")
    user.box("Price of Line").fill("5000")
    choose(user, "Does Anglers fish for profit?", "No, count no money")
    user.look_at_both_sizes("states-money")
    save(user)
    go_to(user.settled("data="), "Data")
    says(user, "record", "low 25%; base 75%")
    says(user, "record", "200 draws")

    go_to(user, "Give a new assessment, or change it")
    expect(user.box("Weight of base")).to_have_value("3")
    user.box("Weight of low").fill("3")
    user.box("Blim").fill("2000")
    step(user, "Money")
    user.unfold("Each fleet's own price and cost")
    expect(user.box("Price of Line")).to_have_value("5000")
    step(user, "Check")
    says(user, "review", "of unfished: 2,000 t")
    user.press("Save, and see what changed")
    expect(user.page.locator(".changes li")).to_have_text(
        ["Blim was not given, and is 2,000.", "The weight of low was 1, and is 3."]
    )


@pytest.mark.slow
def test_a_table_at_age_beside_our_own_takes_its_points_and_is_replaced_a_year_later(visit):
    user = visit("/data")
    own = [["year", "catch (t)", "days", "TAC"], *([y, 450, 2000, 600] for y in range(2005, 2021))]
    give_all(user, {"ours.csv": csv_of(own), "ages.csv": csv_of(table_at_age())})
    says(user, "agreement", "Reproduces your assessment of 2016–2020")
    says(user, "assessment", "gives no Fmsy")
    expect(user.box("Catch limit in force, t")).to_have_value("600")
    typed = {"Blim": "1300", "Btrigger": "900", "Fmsy": "0,25", "Ages of mean F": "3-4"}
    for label, text in typed.items():
        user.box(label).fill(text)
    says(user, "agreement", "Blim must be under Btrigger")
    user.look("at-age-fault")
    user.box("Btrigger").fill("1800")
    says(user, "agreement", "Reproduces")
    expect(user.page.locator("[data-slot=assessment] .checks")).to_have_count(0)
    user.look_at_both_sizes("at-age-adding")
    save(user)
    user.settled("data=").choose("Start from an option", "ICES MSY rule", "ices-rule")

    go_to(user, "Data")
    go_to(user, "Give a new assessment, or change it")
    give(user, "next.csv", csv_of(table_at_age(2021, 1.1)))
    says(user, "agreement", "2017–2021")
    says(user, "guesses", "Your own table is kept. The catch of 2021")
    expect(user.box("Ages of mean F")).to_have_value("3-4")
    save(user, "Save, and see what changed")
    for words in ("Last year20202021", "Blim1,300 t1,300 t", "ages 3–4", "Added: 2021"):
        says(user, "versions", words)
    now, before = user.settled().chart("versions")
    assert now["y"][:-1] == pytest.approx([1.1 * each for each in before["y"]], rel=1e-3)
    user.look_at_both_sizes("at-age-replaced")


def test_one_of_several_stocks_is_chosen_and_a_files_points_are_not_the_next_ones(visit):
    user = visit("/data")
    points = reals([400, 560], names=texts("Blim", "Btrigger"))
    give(user, "cod.RData", saved(run=stock(), points=points))
    expect(user.box("Blim")).to_have_value("400")
    several = saved(stocks=listed(cod=stock(), ling=stock(split(2))))
    give(user, "both.RData", several)
    user.press("stocks$ling")
    expect(user.box("Blim")).to_have_value("")

    user.press("Fit the table instead")
    give(user, "ours.csv", b"year,catch,days\n2018,900,10\n2019,900,10\n2020,900,10\n")
    says(user, "reading", "ours.csv")
    step(user, "The animal")
    choose(user, "Where the estimates come from", "Use our accepted assessment")
    give(user, "both.RData", several, "Choose another assessment")
    user.press("stocks$cod")
    expect(user.page.locator("#chart-agreement")).to_be_visible()
    assert user.chart("agreement")[1]["y"][0] == 1100


@pytest.mark.slow
def test_a_released_stand_in_is_imported_again(visit):
    user = visit("/data")
    give(user, "old.zip", zip_of({file.name: file.read_bytes() for file in RELEASED.iterdir()}))
    go_to(user.settled("data="), "Data")
    go_to(user, "Add a year, or change it")
    step(user, "Zones and sectors")
    user.box("Zones").fill("North, South")
    step(user, "Data")
    give(user, "Report.sso", simulated_reports.report())
    says(user, "agreement", "It is divided into zones, so a production curve stands in")
    step(user, "Zones and sectors")
    user.box("Zones").fill("")
    expect(user.page.locator("#parts-found")).to_contain_text("3 fleets are the sectors")
    save(user, "Save, and see what changed")
    for words in ("Last year20092024", "Not projected by age", "Reproduces your forecast"):
        says(user, "versions", words)
    user.settled().look("stand-in-replaced")


def test_a_file_that_cannot_be_taken_says_why(visit, tmp_path):
    user, large = visit("/data"), tmp_path / "Report.sso"
    large.write_bytes(bytes(20_000_001))
    with user.page.expect_file_chooser() as choosing:
        user.press("Choose files")
    choosing.value.set_files(large)
    says(user, "reading", "Pack each report")
    give(user, "plot.rep", b"# MULTIFAN-CL Viewer\n# 4.0\n")
    says(user, "reading", "it is from MULTIFAN-CL")
    give_all(user, {"bay.csv": simulated_csv(), "other.zip": zip_of({"notes.txt": b"None"})})
    says(user, "reading", "other.zip holds no report")
    give_all(user, {"a.sso": simulated_reports.report(), "b.csv": csv_of(table_at_age())})
    says(user, "agreement", "b.csv: it differs from a in its last year")


def test_a_table_whose_numbers_do_not_follow_is_called_not_reliable(visit):
    heading, *rows = table_at_age()
    swollen = [[y, age, n * (1 + (y > 2017) * age / 5), *rest] for y, age, n, *rest in rows]
    user = visit("/data", harness.PHONE)
    give(user, "ages.csv", csv_of([heading, *swollen]))
    says(user, "agreement", "Not reliable")
    user.look("not-reliable-phone")
    step(user, "Check")
    says(user, "review", "Misses your assessment")
