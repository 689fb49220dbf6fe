"""The advice sheet is two pages, and says what the page says, in a PDF and in Word."""

import re
from dataclasses import replace
from html import unescape
from urllib.parse import urlencode

import pytest

import app
from components.advice.sheet import advice_sheet
from components.layout.markup import to_html
from models import build_scenario
from models.address import from_query
from models.evaluation.advice_round import on_the_table
from models.evaluation.advice_sheet import Grid
from models.evaluation.catch_options import MOST_TYPED
from pages import advice as page
from pages import reporting
from services import reports
from services.results.advice_rounds import advice_round
from services.storage import fisheries
from tests import council
from tests import reports as read
from tests.services.test_record import adopt, agree, strategy
from tests.services.test_saving_by_age import draft, report
from tests.simulated_reports import known


@pytest.fixture(autouse=True)
def data(tmp_path, monkeypatch):
    monkeypatch.setenv("TRYNET_DATA", str(tmp_path / "data"))


def round_of(fishery_id, typed=(), preset="status-quo", **levers):
    model = fisheries.open_fishery(fishery_id)
    return advice_round(model, build_scenario(model, preset, {"futures": 20, **levers}), typed)


def pages_of(this):
    return read.pdf_pages(reporting.sheet(this, "pdf"))


def test_a_quota_fisherys_sheet_has_the_advice_the_options_and_the_record(trynet, tmp_path):
    saved = adopt(council.saved())
    agree(saved, 595)
    council.add_year(saved, 2026, 590, council.IN_2026)
    for ending in ("pdf", "docx"):
        trynet.json("advise", saved, "--out", tmp_path / f"sheet.{ending}")
    first, second = read.pdf_pages((tmp_path / "sheet.pdf").read_bytes())
    in_word = " ".join(read.word_text((tmp_path / "sheet.docx").read_bytes()).split())
    left = council.after(council.after(council.IN_2026, 590), 595)
    for said in (
        "165.1 t, down 72% from 595 t",
        "against the limit in force, 595 t",
        f"{left:,.0f}",
    ):
        assert said in first and said in in_word
    for said in (
        "2026 196.2 t 595 t 590 t 99.2% The council's choice",
        "What the rule gives 165.1 t",
    ):
        assert said in second and said in in_word
    assert "Recruitment" not in first and "Discards" not in first
    assert "Catch limit −15% 505.8 0." in first  # 505.75, once, and then its F


def test_with_no_rule_it_gives_the_ofl_and_no_figure_is_rounded(trynet, tmp_path):
    saved, out = draft(report()).save(), tmp_path / "sheet.pdf"
    trynet.json("options", saved, "--option", "catch_cap=1259", "--set", "futures=20", "--out", out)
    first, second = read.pdf_pages(out.read_bytes())
    (ofl,) = re.findall(r"\(OFL\) is ([\d,.]+) t", first)
    assert float(ofl.replace(",", "")) == pytest.approx(known().ofl(2025), rel=2e-3)
    assert "Catch of 1,259 t 1,259" in first and "Recruitment" in first
    assert "Catch by fleet" in second and "How the advice is worked out" not in second


def test_what_does_not_fit_is_said_to_be_left_out():
    typed = [f"catch_cap={1000 + 50 * at}" for at in range(MOST_TYPED)]
    sheet = advice_sheet(round_of("groundfish", typed, "forty-ten", data_lag_years=6), "1")
    wordy = "A warning that goes on and on. "
    fleets = [
        [f"Fleet {at} with a long name, " * 2, *sheet.by_fleet.rows[0][1:]] for at in range(40)
    ]
    reasons = [[str(year), "1,000 t", wordy * 16] for year in range(1990, 2026)]
    crowded = replace(
        sheet,
        title="A very long name #for *a* fishery " * 4,
        warning=wordy * 20,
        by_fleet=replace(sheet.by_fleet, rows=fleets),
        basis=[(name, wordy * 60) for name, _ in sheet.basis],
        record=Grid(["Year", "Catch", "Reason"], reasons, ends_in_words=True),
    )
    first, second = read.pdf_pages(reports.render_sheet("pdf", crowded))
    (left_out,) = re.findall(r"The last (\d+) of the typed options do not fit", first)
    assert first.count("Catch of ") + int(left_out) == MOST_TYPED
    assert "no room for it here" in second and "Earlier years are on" in second
    assert "The rest is in Trynet" in second and "2025 1,000 t" in second


def test_fourteen_fleets_are_all_given():
    sheet = advice_sheet(round_of("groundfish", preset="forty-ten"), "1")
    fleets = [[f"Fleet {at}", *sheet.by_fleet.rows[0][1:]] for at in range(1, 15)]
    sheet = replace(sheet, by_fleet=replace(sheet.by_fleet, rows=fleets))
    first, second = read.pdf_pages(reports.render_sheet("pdf", sheet))
    assert all(f"{name} " in second for name, *_ in fleets)
    assert "case study" in first and all("Simulated data" in each for each in (first, second))


def test_a_fit_that_is_not_reliable_says_so_on_both_pages():
    first, second = pages_of(round_of("yellowfin"))
    assert "Not reliable: do not base a decision on this." in first
    assert "The fit is not reliable" in second and "cannot say how the stock stands" in first


def test_a_model_with_no_past_has_a_sheet_with_no_charts():
    first, _ = pages_of(round_of("king-prawn"))
    assert "has no past to draw" in first and "Effort limit −15%" in first


def test_the_released_address_gives_the_sheet_and_a_refused_row_does_not_stop_it():
    client = app.create_app().server.test_client()
    query = {"fishery": "tiger-prawn", "preset": "harvest-rule", "futures": 20}
    typed = {"options": "effort_cap=6211|fishing_mortality=900"}
    first, second = read.pdf_pages(
        client.get(f"/download/advice.pdf?{urlencode(query | typed)}").data
    )
    assert "Effort of 6,211 boat-days 6,211 −51%" in first and "F of 900" not in first
    assert "The rule itself gives nil" in first
    assert all(each in second for each in ("Share of the cap", "gives nil", "real stocks"))
    refused = client.get("/download/advice.docx?fishery=banana-prawn")
    assert refused.status_code == 400 and "no yearly options" in refused.text


def test_the_sheet_must_be_a_pdf_or_for_word(trynet, tmp_path):
    code, _, error = trynet("options", "groundfish", "--out", tmp_path / "sheet.pptx")
    assert code == 2 and "must end in one of: .pdf, .docx" in error


@pytest.mark.parametrize(
    ("typed", "why"),
    [
        ("nonsense", "is not an option"),
        ("catch_cap=-5", "Not used"),
        ("catch_cap=nan", "Not used"),
        ("assessment=refit", "Try others on Explore"),
        ("catch_cap=1e12", "cannot take so much"),
    ],
)
def test_a_row_that_cannot_be_used_says_why_and_leaves_the_others(typed, why):
    model = fisheries.open_fishery("groundfish")
    request = from_query(model, f"futures=20&options=catch_cap=+10%25|{typed}")
    shown = unescape(to_html(page.answer(model, request, True).slots["catch-options"]))
    assert why in shown and "2,530" in shown  # 2,300 and a tenth


def test_an_adopted_strategy_takes_assumptions_but_not_another_rules_limit():
    model = fisheries.open_fishery(saved := adopt(council.saved()))

    def advised_on(**levers):
        return on_the_table(model, "status-quo", build_scenario(model, settings=levers))[1]

    later = advice_round(model, advised_on(data_lag_years=2, interim_catch=590, catch_cap=10))
    assert later.advice.year == 2027 and later.advice.limit == pytest.approx(165.1, abs=0.05)
    assert advised_on(rule="tier-4", last_limit=900) == strategy(saved)
