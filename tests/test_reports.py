import io
import re
import socket
from urllib.parse import urlsplit

import pypdf
import pytest
from flask import Flask

import app
from components.layout.markup import to_html
from models import build_scenario
from models.address import from_query
from models.basics.figures import money, percent
from models.evaluation.options import Option, with_status_quo
from models.operating_models import model_for
from pages import compare, present
from pages.reporting import report
from services import jobs, reports
from services.server import access, short_links
from services.server.cache import recent
from services.server.rates import Rate
from tests import reports as read
from tests.harness import keep
from tests.models.certain import accepted
from validation.annual import TEXTBOOK_TABLE

NAME = "=SUM(A1)#<i>*x*"


@pytest.fixture
def made(trynet, tmp_path, monkeypatch):
    monkeypatch.setattr(socket, "socket", None)  # no report may use the network

    def made(ending, *arguments):
        out = tmp_path / f"report.{ending}"
        link = trynet.json("report", *arguments, "--out", out)["link"]
        return out.read_bytes(), link

    return made


def test_every_report_has_the_same_numbers_as_run_and_says_what_they_rest_on(made, trynet, tiger):
    chosen = (
        "tiger-prawn",
        "--preset",
        "rebuild",
        "--set",
        "fuel_percent=30",
        "--set",
        "futures=200",
    )
    run = trynet.json("run", *chosen)
    (pdf, link), (paper, _), (deck, _), (sheets, _) = (made(e, *chosen) for e in reports.FORMATS)
    figures = [money(run["npv"]["median"], "$"), percent(run["depletion"]["median"][-1])]
    first, *rest = read.pdf_pages(pdf)
    assert all(each in first for each in (*figures, "reliable, with warnings", "case study"))
    assert all(each in read.deck_text(deck) and each in read.word_text(paper) for each in figures)
    stock = read.deck_charts(deck)[1].plots[0].series[1]
    assert stock.values == pytest.approx([100 * each for each in run["depletion"]["median"]])
    table = {row[0]: row[2] for row in read.book(sheets)["Decision table"].values}
    assert table["Long-run value (NPV)"] == pytest.approx(run["npv"]["median"])
    profits = [row[4] for row in read.book(sheets)["By year"].values if row[-1] == "profit"]
    assert profits[10:] == pytest.approx(run["profit"]["median"])

    in_book = " ".join(str(cell.value) for cell in read.cells(sheets))
    for text in (" ".join([first, *rest]), read.word_text(paper), read.deck_text(deck), in_book):
        for words in (
            "Assumed",
            "Fitted",
            "Your setting",
            "with warnings",
            f"Trynet {reports.version()}",
        ):
            assert words in text
        assert ("127.0.0.1" in text) == (text is in_book)
    pinned = from_query(tiger, urlsplit(link).query).pins[1].scenario
    assert pinned.model_dump(include=set(tiger.levers) - pinned.idle_levers) == run["levers"]


def test_a_name_stays_text_in_every_report(tiger):
    options = [
        Option(NAME, "rebuild", build_scenario(tiger, preset, {"futures": 50}))
        for preset in ("rebuild", "status-quo")
    ]
    pdf, paper, deck, sheets = (report(tiger, options, ending, NAME) for ending in reports.FORMATS)
    assert f"A: {NAME}" in read.pdf_pages(pdf)[0] and f"A: {NAME}" in read.deck_text(deck)
    assert f"A: {NAME}" in read.word_text(paper)
    chart = read.deck_charts(deck)[1]
    assert chart.plots[0].series[0].name == f"A: {NAME}"
    for content in (sheets, chart.part.chart_workbook.xlsx_part.blob):
        assert f"A: {NAME}" in [cell.value for cell in read.cells(content)]
        assert "f" not in {cell.data_type for cell in read.cells(content)}


ODD = "\x00\x01\x0b\x1b\x7f\x85\ufffe\uffff\u202e\u2067\u200f"


@pytest.mark.parametrize("ending", reports.FORMATS)
def test_no_character_in_a_name_or_a_question_spoils_a_report(ending):
    named = {"name": f"Bay{ODD}", "regions": [{"id": "bay", "name": f"Inner{ODD}"}]}
    units = {"catch": "t", "effort": f"days{ODD}"}
    model = model_for(accepted(units=units).fishery.changed(**named))
    options = with_status_quo(
        model,
        [Option(f"Cut{ODD}", "status-quo", build_scenario(model, settings={"effort_cap": 765}))],
    )
    content = report(model, options, ending, "x", question=f"Why{ODD}\ud800 12 to 34?")
    text = {
        "pdf": lambda: " ".join(read.pdf_pages(content)),
        "docx": lambda: read.word_text(content),
        "pptx": lambda: read.deck_text(content),
        "xlsx": lambda: " ".join(str(cell.value) for cell in read.cells(content)),
    }[ending]()
    assert "12 to 34?" in text and "765 days" in text and "B: Cut" in text
    assert not set(text) & set(ODD) and "_x00" not in text


def test_a_long_name_keeps_to_its_column(tiger):
    """A4 is 595 points wide, and with five options a column is 74."""
    scenarios = (
        build_scenario(tiger, settings={"effort_cap": 9000 + n, "futures": 20}) for n in range(5)
    )
    options = [Option("W" * 60, "status-quo", each) for each in scenarios]
    content = report(tiger, options, "pdf", "x", question="Q" * 300)
    keep("long-names.pdf", content)
    first, *rest = (page.extract_text() for page in pypdf.PdfReader(io.BytesIO(content)).pages)
    assert max(map(len, re.findall("Q+", first))) < 100
    in_table = first.split("The status quo and the options")[1].split("Who gains")[0]
    assert in_table.count("W") >= 300 and max(map(len, re.findall("W+", in_table))) < 25
    headings = "".join(rest).split("The hard years")[1].split("Least fishing")[0]
    assert max(map(len, re.findall("W+", headings))) < 12


@pytest.fixture(scope="module")
def unlike():
    """With fuel at $300 a day, the status quo clears $225,000, or $22,500 for each of ten boats."""
    model = accepted()
    cut = {"effort_cap": 800}
    options = [
        Option(name, "status-quo", build_scenario(model, settings=levers))
        for name, levers in (("Now", {}), ("Cut", cut), ("Dear", cut | {"fuel_percent": 50}))
    ]
    return lambda ending: report(model, options, ending, "x")


def test_every_status_quo_that_an_option_is_set_against_has_a_row(unlike):
    keep("unlike.pdf", content := unlike("pdf"))
    first = read.pdf_pages(content)[0]
    assert "Against “Status quo for C”" in first and "Status quo for B" not in first
    row = first.split("Status quo for C")[1]
    assert "Assumes fuel cost up 50%" in row and re.search(r"\$22\dk|\$230k", row)
    assert "Status quo for C" in read.deck_text(unlike("pptx"))
    table = {row[0]: row[1:] for row in read.book(unlike("xlsx"))["Decision table"].values}
    assert table["Profit a year"][-1] == pytest.approx(225_000)


def test_each_profit_for_a_boat_says_which_boats_it_counts(unlike):
    text = " ".join(read.pdf_pages(unlike("pdf")))
    assert "if the spare boats stay, profit for a boat is" in text
    assert re.findall(r"Profit a boat(.{10})", text) == [", if spare"]


def test_the_workbook_has_the_hard_years_and_the_stress_test_in_plain_words(unlike):
    book = read.book(unlike("xlsx"))
    assert "Worst year for a boat" in [row[0] for row in book["Hard years"].values]
    first_year = next(row for row in book["Hard years, by year"].values if row[0] == "B: Cut")
    # 800 days land 100 t, which leaves $500,000 − $160,000 − $100,000 among ten boats.
    assert first_year[1:] == pytest.approx((2027, 24_000, 32_500, -8_500))
    _, as_fitted, *others = book["Stress test"].values
    assert as_fitted[1] == "A: Now" and as_fitted[3:5] == (0, "Yes") and len(others) > 5
    for sheet in book:
        headings, *rows = sheet.values
        worded = [at for at, heading in enumerate(headings) if heading != "Name in scripts"]
        assert [
            row[at] for row in rows for at in worded if re.fullmatch(r"\w+_\w+", str(row[at]))
        ] == []


def test_the_first_page_stands_alone_with_twelve_long_names(tiger):
    scenarios = (
        build_scenario(tiger, settings={"effort_cap": 1000 * n, "futures": 50}) for n in range(12)
    )
    options = [
        Option("A long name for an option, " * 2 + "ending", "status-quo", each)
        for each in scenarios
    ]
    typed = {"question": "Why? " * 60, "recommendation": "Because we must. " * 41}
    for count in (6, 12):
        first, second, *_ = read.pdf_pages(report(tiger, options[:count], "pdf", "x", **typed))
        assert "How far to trust it" in first and "given a weight. Trynet" in first
        assert second.startswith("The stock's history")


def test_names_in_any_script_are_set_in_letters(made):
    names = "瀬戸内海 새우 ปลาทู मछली ᓄᓇᕗᑦ ዓሣ"
    content, _ = made("pdf", "yellowfin", "--set", "futures=50", "--question", names)
    (page, *_) = pypdf.PdfReader(io.BytesIO(content)).pages
    assert "瀬戸内海" in page.extract_text()
    drawn = [
        part.original_bytes
        for operands, operator in page.get_contents().operations
        if operator in (b"TJ", b"Tj")
        for part in (operands[0] if operator == b"TJ" else operands)
        if hasattr(part, "original_bytes")
    ]
    glyphs = {run[at : at + 2] for run in drawn for at in range(0, len(run), 2)}
    assert len(glyphs) > 40 and b"\0\0" not in glyphs  # a font's first glyph is its box


@pytest.mark.parametrize("ending", reports.FORMATS)
def test_an_unreliable_verdict_follows_a_fishery_without_costs(made, ending):
    content, _ = made(ending, "yellowfin", "--set", "years=1", "--set", "futures=50")
    if ending == "pdf":
        assert all("not reliable" in page for page in read.pdf_pages(content))
    elif ending == "docx":
        assert read.word_text(content).endswith("not reliable")
    elif ending == "pptx":
        assert read.deck_text(content).count("NOT RELIABLE") == len(read.slides(content))
    else:
        assert any("not reliable" in str(cell.value) for cell in read.cells(content))


def test_what_no_link_can_reproduce_gets_its_command(made, trynet):
    assert made("xlsx", "tiger-prawn", "--creep", "5", "--set", "futures=50")[1].startswith(
        "trynet report tiger-prawn --creep 5"
    )
    assert made("pdf", TEXTBOOK_TABLE, "--set", "futures=50")[1].startswith("trynet report")
    assert ".pptx" in trynet.refusal("report", "tiger-prawn", "--out", "report.doc")


@pytest.mark.parametrize(
    ("listening", "asked", "shown"),
    [
        ("127.0.0.1", "localhost:8050", None),
        ("0.0.0.0", "localhost:8050", "192.0.2.1:8050"),
        ("192.0.2.5", "192.0.2.5:9000", "192.0.2.5:9000"),
    ],
)
def test_the_code_for_phones_opens_my_boat_and_only_the_presenter_is_told_how(
    tiger, monkeypatch, listening, asked, shown
):
    monkeypatch.setattr(jobs, "submit", lambda *order: jobs.Job("waiting"))
    monkeypatch.setattr(access, "_own_address", lambda: "192.0.2.1")
    site = Flask(__name__)
    site.config["LISTENING_ON"] = listening
    with site.test_request_context(
        headers={"Host": asked}, environ_base={"REMOTE_ADDR": "127.0.0.1"}
    ):
        asked = from_query(tiger, "effort_cap=7000&futures=50&question=Why")
        slides = to_html(present.answer(tiger, asked, False).slots["slides"])
        tools = to_html(compare.answer(tiger, asked, False).slots["tools"])
    link = f"http://{shown}/boat?fishery=tiger-prawn&amp;preset=status-quo&amp;effort_cap=7000"
    assert (
        (f'{link}&amp;futures=50&amp;data={tiger.fishery.stamp}"' in slides)
        == ("data:image/svg" in slides)
        == bool(shown)
    )
    assert "--host" not in slides and ("--host 0.0.0.0" in tools) == (not shown)


def test_a_long_link_gets_a_short_code_that_keeps_every_option():
    address = "/boat?fishery=tiger-prawn" + "&pin=rebuild;name=Another+long+name" * 12
    site = app.create_app().server.test_client()
    assert site.get(f"/go/{short_links.key_of(address)}").location == address
    assert "run out" in site.get("/go/0123").text


def test_the_halls_typed_address_opens_its_options_and_cannot_be_guessed(tiger, monkeypatch):
    monkeypatch.setattr(jobs, "submit", lambda *order: jobs.Job("waiting"))
    monkeypatch.setattr(short_links, "_misses", Rate(60))
    server = app.create_app().server
    with server.test_request_context(headers={"Host": "192.0.2.5:9000"}):
        asked = from_query(tiger, "futures=50&pin=rebuild;name=Ours&lang=es")
        slides = to_html(present.answer(tiger, asked, False).slots["slides"])
    typed = re.search(r">192\.0\.2\.5:9000(/go/[a-z]{8})<", slides)[1]
    recent.cache_clear()  # as a restart does
    site = server.test_client()
    opened = site.get(typed[:4] + typed[4:].upper()).location
    assert opened.startswith("/boat?") and "name%3DOurs" in opened and "lang" not in opened
    assert all("mistyped" in site.get(f"/go/{guess:08}").text for guess in range(60))
    assert "Too many" in site.get(typed).text
    assert site.get(f"/go/{short_links.key_of(opened)}").location == opened
