"""An assessment by age is told in its own words, on every page and in every paper."""

import re
from html import unescape

import pytest

from components.layout.markup import to_html
from components.words.inputs import input_rows
from components.words.limits import shares_in_words
from models import build_scenario
from models.address import Request
from models.basics.figures import number
from models.evaluation.options import Option, with_status_quo
from pages import reporting
from pages.shell import SCENARIO_PAGES
from services.results import records, strategy_records
from services.results.advice_rounds import advice_round
from services.server import access
from services.storage import fisheries
from services.terminal import decisions
from tests import reports as read
from tests.services.test_saving_by_age import MONEY, RELEASED, at_age, draft, report
from tests.simulated_reports import known
from tests.test_words import blanks_on_every_page, no_jobs  # noqa: F401

pytestmark = pytest.mark.usefixtures("no_jobs")
POINTS = {"model.blim": "1234", "model.btrigger": "1789", "model.fmsy": "0.25"}
EGGS = {"fourth_fleet": "bycatch", "eggs": True}


def opened(*files, **fields):
    return fisheries.open_fishery(draft(*files, **fields).save())


@pytest.fixture
def ices():
    return opened(at_age(), **POINTS, **MONEY)


@pytest.fixture
def eggs():
    return opened(report(**EGGS))


def scenario_of(model, **levers):
    return build_scenario(model, settings={"futures": 20, **levers})


def answer(model, path, **levers):
    return SCENARIO_PAGES[path].answer(
        model, Request("status-quo", scenario_of(model, **levers)), False
    )


def said(model, path, **levers):
    """Its words, with those of its help and its charts."""
    shown, page = answer(model, path, **levers), SCENARIO_PAGES[path]
    frame = page.layout(model, Request("status-quo", scenario_of(model, **levers)))
    slots = [each for name, each in shown.slots.items() if name != "caption-egg_limit_percent"]
    return unescape(to_html(slots)) + str(shown.figures) + str(frame)


def everywhere(model, **levers):
    pages = (path for path, page in SCENARIO_PAGES.items() if not page.lacks(model))
    return {
        path: said(model, path, **levers) for path in pages if path not in ("/data", "/meeting")
    }


def lines_of(chart):
    return {each["label"]["text"]: each["y0"] for each in chart["layout"]["shapes"]}


def test_large_estimates_are_written_in_words():
    shown = [number(each) for each in (931_805_000_000, 4.7153e12, 999.7e9, 5_400_000)]
    assert shown == ["932 billion", "4.72 trillion", "1 trillion", "5,400,000"]


@pytest.mark.parametrize("rule", ["ices-msy", "hockey-stick"])
def test_with_no_unfished_size_no_page_gives_a_share_of_it_or_an_ofl(ices, rule):
    for path, text in everywhere(ices, rule=rule).items():
        assert not re.findall(r".{30}(?:of unfished|OFL).{20}", text), path


def test_blim_is_drawn_at_its_amount_and_loses_its_name_when_it_is_moved(ices):
    for path, chart in (("/explore", "stock"), ("/stock", "level"), ("/compare", "stock-paths")):
        lines = lines_of(answer(ices, path).figures[chart])
        assert lines == pytest.approx({"Blim": 1234, "Btrigger": 1789}), path
    half = build_scenario(ices).limit_percent / 2
    moved = answer(ices, "/explore", limit_percent=half)
    assert lines_of(moved.figures["stock"]) == pytest.approx({"Limit": 617, "Btrigger": 1789})
    assert moved.slots["footnote-stock"].startswith("Under the limit in")
    assert moved.slots["caption-limit_percent"] == "Blim is 1,234 t."
    rows = input_rows(ices, scenario_of(ices, limit_percent=half))
    assert ("Limit", "617 t", "Your setting") in rows
    assert ("Target", "1,789 t (Btrigger)", "Your data") in rows


def test_with_no_points_the_lines_are_marked_assumed():
    model = opened(at_age())
    lines = lines_of(answer(model, "/explore").figures["stock"])
    assert list(lines) == ["Target (assumed)", "Limit (assumed)"]
    basis = {label: badge for label, _, badge in input_rows(model, build_scenario(model))}
    assert basis["Target"] == basis["Limit"] == basis["Error in today's stock"] == "Assumed"
    assert basis["Good and bad years"] == "Fitted"


def test_the_papers_and_the_terminal_tell_the_stock_in_tonnes(ices, capsys):
    scenario = scenario_of(ices, rule="ices-msy", years=3)
    options = with_status_quo(ices, [Option("", "status-quo", scenario)])
    record = records.run_record(ices, scenario) | {"notes": []}
    tonnes = record["biomass"]["median"][-1]
    decisions.show_run(record)
    texts = [
        " ".join(read.pdf_pages(reporting.report(ices, options, "pdf", "a command"))),
        read.word_text(reporting.report(ices, options, "docx", "a command")),
        read.deck_text(reporting.report(ices, options, "pptx", "a command")),
        capsys.readouterr().out,
    ]
    for text in texts:
        assert "Blim" in text and number(tonnes) in text and "unfished" not in text
    book = read.book(reporting.report(ices, options, "xlsx", "a command"))
    rows = {row[0]: row[1:] for row in book["Decision table"].values}
    assert rows["Spawning biomass in 2023, t"][1] == pytest.approx(tonnes)
    assert not any("unfished" in str(row) for row in book["By year"].values)
    sheet = read.pdf_pages(reporting.sheet(advice_round(ices, scenario), "pdf"))
    assert "Spawning biomass, t" in sheet[1] and "unfished" not in sheet[0]


def test_eggs_are_never_tonnes_and_a_proxy_is_named(eggs):
    pages = everywhere(eggs, fishing_mortality="fmsy")
    assert f"Unfished is {number(known(**EGGS).virgin)} units of spawning output" in pages["/stock"]
    assert "With fishing at F at SPR 40%" in pages["/explore"]
    assert "Spawning output in 2034" in pages["/compare"]
    for path, text in pages.items():
        assert not re.search(
            r"illion t\b|Largest lasting|Spawning biomass|outside the caps", text
        ), path


def test_the_ofl_is_the_reports_on_the_chart_the_advice_and_the_terminal(eggs, capsys):
    ofl = known(**EGGS).ofl(2025)
    drawn = answer(eggs, "/explore", uncertainty="none").figures["catch"]["data"]
    assert next(e for e in drawn if e["name"] == "OFL")["y"][0] == pytest.approx(ofl, rel=2e-3)
    record = strategy_records.advice_record(eggs, scenario_of(eggs, rule="40-10"))
    decisions.show_advice(record | {"notes": []})
    for text in (capsys.readouterr().out, answer(eggs, "/advice", rule="40-10").slots["headline"]):
        (figure,) = re.findall(r"\(OFL\) is ([\d,.]+) t", text)
        assert float(figure.replace(",", "")) == pytest.approx(ofl, rel=2e-3)


def test_the_fleets_and_the_discards_each_add_up_to_the_catch(eggs):
    charts = answer(eggs, "/explore", uncertainty="none", catch_cap=1000).figures
    for name, parts in (
        ("fleets", known(**EGGS).fleets),
        ("discards", ["Landings", "Dead discards"]),
    ):
        assert [each["name"] for each in charts[name]["data"]] == parts
        assert sum(each["y"][0] for each in charts[name]["data"]) == pytest.approx(1000, rel=1e-3)


def test_a_move_among_many_fleets_is_worded_as_a_move(eggs):
    sectors = [{"id": name.lower(), "name": name, "share": 0.2} for name in "ABCDE"]
    fishery = eggs.fishery.changed(sectors=sectors)

    def words(shares):
        return shares_in_words(
            build_scenario(eggs).model_copy(update={"allocation": shares}), fishery
        )

    assert words("a:5,b:20,c:35,d:20,e:20") == ["15% of the catch moved from A to C"]
    assert "C from 20% to 40% and A from 20% to 5%" in words("a:5,b:15,c:40,d:20,e:20")[0]


def test_a_fit_that_has_not_converged_says_so_beside_its_figures():
    pages = everywhere(opened(report(gradient=3.0)), rule="40-10")
    assert [path for path, text in pages.items() if "has not converged" not in text] == []


def test_the_break_even_stock_is_one_figure():
    slots = answer(fisheries.open_fishery("groundfish"), "/economics").slots
    row = re.search(r"Break-even</th>.*?<td>(\d+%)</td></tr>", to_html(slots["boats"]))
    assert f">{row[1]} <" in to_html(slots["tile-break-even"])


@pytest.mark.parametrize(
    "levers",
    [
        {"catch_cap": 0},
        {"catch_cap": 1e9},
        {"limit_percent": 0, "target_percent": 1, "rule": "table"},
        {"limit_percent": 99, "target_percent": 100, "years": 1, "futures": 1},
        {"recruitment": 0},
    ],
)
def test_levers_at_their_ends_can_be_shown_in_tonnes(ices, levers):
    assert blanks_on_every_page(ices, "status-quo", scenario_of(ices, **levers)) == []


def test_a_stand_in_has_no_ofl_and_offers_to_be_imported_again(monkeypatch):
    files = {each.name: each.read_bytes() for each in RELEASED.iterdir()}
    files["fishery.toml"] = re.sub(
        rb'tool = ".*"', b'tool = "Stock Synthesis"', files["fishery.toml"]
    )
    model = fisheries.open_fishery(fisheries.add(files))
    monkeypatch.setattr(access, "may_edit", lambda: True)
    pages = everywhere(model, rule="40-10")
    assert not any("OFL" in text or "Overfishing limit" in text for text in pages.values())
    assert f'edit={model.fishery.id}">Import the file again' in pages["/stock"]
    monkeypatch.setattr(access, "may_edit", lambda: False)
    assert "edit=" not in said(model, "/stock")
