"""What the pages and the papers say of a mixed fishery."""

import json
import re
from functools import partial
from html import unescape

import numpy as np
import pytest

from components.layout.markup import to_html
from components.words.comparison_words import name_of
from models import build_scenario
from models.address import Request
from models.evaluation.options import Option
from models.evaluation.yardstick import Yardstick
from pages import reporting
from pages.shell import SCENARIO_PAGES
from services import jobs
from services.storage import fisheries

from . import reports
from .blanks import blanks
from .models.test_mixed import COLUMNS, ROWS, three_kinds
from .models.test_mixed import mixed as unitless

COSTS = {"year": 2026, "price": 3, "fuel_per_day": 100, "other_per_day": 0}
COSTS |= {"fixed_per_boat": 1000, "days_per_boat": 100}
mixed = partial(unitless, units={"catch": "t", "weight": "t", "effort": "days"})
OF_A_LEVEL = re.compile(r"unfished|NPV|[Ll]ong-run|\b[Rr]isk|Stock level|its limit|danger line")


@pytest.fixture(autouse=True)
def no_jobs(monkeypatch):
    monkeypatch.setattr(jobs, "submit", lambda *order: jobs.Job("waiting"))


@pytest.fixture(scope="module")
def trawl():
    return fisheries.open_fishery("mixed-trawl")


def options(model, **levers):
    few = {} if model.fishery.holds_every_stock else {"futures": 20}
    usual, own = (build_scenario(model, settings=few | each) for each in ({}, levers))
    return Option("Roll over", "status-quo", usual), Option("", "status-quo", own)


def shown(model, path, **levers):
    pins = options(model, **levers)
    request = Request("status-quo", pins[1].scenario, pins=pins)
    SCENARIO_PAGES[path].layout(model, request)
    return SCENARIO_PAGES[path].answer(model, request, False)


def words(content):
    return " ".join(unescape(re.sub("<[^>]+>", " ", to_html(content))).split())


def pages_of(model):
    """But for Data, which needs a fishery that is saved."""
    pages = SCENARIO_PAGES.items()
    return [path for path, page in pages if path != "/data" and not page.lacks(model)]


def test_explore_by_hand():
    """The trawlers fish half their year, and the netters three quarters."""
    answer = shown(mixed(ROWS), "/explore")
    said = {name: words(each) for name, each in answer.slots.items()}
    assert "cod stops 1 of the 2 fleets and hake stops 1, between June and Sep" in said["headline"]
    assert " 330k " in said["tile-uncaught"]  # 12.5 t of cod at 4,000, and 140 t of hake at 2,000
    assert "Value of landings in 2027 610k" in said["tile-profit"]
    assert "Trawl stopped by cod in June" in said["regions"]
    assert "Nets stopped by hake in September" in said["regions"]
    caught, left, over = (bar["x"] for bar in answer.figures["quotas"]["data"])
    assert caught == pytest.approx([57.5 / 70, 160 / 300], abs=1e-4)
    assert left == pytest.approx([12.5 / 70, 140 / 300], abs=1e-4)
    assert over == pytest.approx([0, 0])


def test_a_catch_over_quota_is_shown_as_that_and_is_no_gain():
    """The trawlers take 120 t of cod for their 50, and the netters 160 t of hake for their 60."""
    answer = shown(mixed(ROWS), "/explore", stop_at="last")
    assert "170 t of cod and hake is caught over quota" in words(answer.slots["headline"])
    assert answer.figures["quotas"]["data"][2]["x"] == pytest.approx([1, 1 / 3], abs=1e-4)
    table = words(shown(mixed(ROWS), "/compare", stop_at="last").slots["table"])
    assert "Landings, t a year 217.5 370" in table and "Caught over quota, t a year 0 170" in table


@pytest.mark.parametrize(
    ("levers", "name"),
    [
        ({}, "Today's quotas"),
        (
            {"quota": "cod:-25%", "avoidance": "cod:25"},
            "Cod quota down 25% (to 1,650 t) and 25% less cod for the same effort",
        ),
        ({"quota": "Cod:2029:3300"}, "Cod quota up 50% (to 3,300 t) from 2029"),
        ({"quota": "cod:0,plaice:none"}, "Cod quota of 0 t and no plaice quota"),
        ({"quota": "-10%"}, "Every quota down 10%"),
        ({"quota": "cod:1,haddock:1,plaice:1"}, "3 changes to the quotas"),
        ({"stop_at": "haddock"}, "Today's quotas and fleets stopping only at the haddock quota"),
        ({"effort_cap": 9000}, "Today's quotas and at most 9,000 days a year"),
    ],
)
def test_an_option_in_words(trawl, levers, name):
    option = options(trawl, **levers)[1]
    told = Yardstick.of(trawl.status(option.scenario), option.scenario)
    assert name_of(option, trawl.fishery, told) == name


def test_the_headline_names_the_worst_stock_and_not_todays_weakest(trawl):
    levers = {"avoidance": "cod:100", "quota": "haddock:20000", "stop_at": "haddock"}
    said = shown(trawl, "/explore", **levers).slots
    assert "The stock most at risk, haddock," in words(said["headline"])
    assert "Most at risk: haddock" in words(said["tile-stock"])
    assert (
        "the risk that haddock ends under"
        in words(shown(trawl, "/present", **levers).slots["slides"]).lower()
    )


def test_a_boat_has_the_price_of_its_own_mix(trawl):
    """It is the stocks' prices, weighted by what the fleet landed of each in the last year."""
    facts = json.loads(getattr(shown(trawl, "/boat").slots["boat-facts"], "data-boat"))
    landed = np.nan_to_num(trawl.fishery.fleets.landings[-1])
    by_kg = [each.price / 1000 for each in trawl.fishery.stocks] @ landed / landed.sum(axis=0)
    assert [each["costs"]["price"] for each in facts["berths"]] == pytest.approx(by_kg, rel=0.04)


@pytest.mark.parametrize("costs", [None, COSTS], ids=["prices", "costs"])
def test_with_every_stock_held_nothing_speaks_of_a_level(costs):
    model = mixed(ROWS, costs=costs)
    said = {
        (path, name): words(content)
        for path in pages_of(model)
        for name, content in shown(model, path, quota="cod:-25%").slots.items()
        if not name.startswith("caption-") and name != "lines"  # which have no place on its pages
    }
    for ending, text in (("docx", reports.word_text), ("pptx", reports.deck_text)):
        said[ending] = text(reporting.report(model, options(model, quota="cod:-25%"), ending, ""))
    book = reporting.report(model, options(model, quota="cod:-25%"), "xlsx", "")
    said["xlsx"] = " ".join(str(cell.value) for cell in reports.cells(book))
    assert {at: found[0] for at, text in said.items() if (found := OF_A_LEVEL.search(text))} == {}
    assert all("Cod (held)" in said[at] for at in (("/explore", "stocks"), "docx", "pptx"))


ODD = {
    "three kinds of stock": three_kinds,
    "no prices or quotas": lambda: mixed([row[:4] for row in ROWS], columns=COLUMNS[:4]),
    "one stock and fleet": lambda: mixed(ROWS[:1]),
    "a stock that nobody catches": lambda: mixed([*ROWS, ("Ling", "Nets", 0, 400, 5, 900)]),
}


@pytest.mark.parametrize("kind", ODD)
def test_odd_fisheries_and_levers_leave_no_blank(kind):
    model = ODD[kind]()
    for levers in ({"quota": "0"}, {"quota": "none"}, {"avoidance": "100", "stop_at": "last"}):
        for path in ("/explore", "/compare", "/present", "/boat", "/stock"):
            if path in pages_of(model):
                found = blanks(shown(model, path, **levers))
                assert [each for each in found if "/Past/" not in each] == [], (path, levers)


def test_the_workbook_has_each_stock_and_who_stops():
    model = mixed(ROWS)
    book = reports.book(reporting.report(model, options(model, stop_at="last"), "xlsx", ""))
    stops = [row[1:] for row in book["Who stops"].iter_rows(min_row=2, values_only=True)]
    assert stops[:2] == [("Trawl", 1000, 500, "Cod", "jun"), ("Nets", 400, 300, "Hake", "sep")]
    rows = book["Each stock"].iter_rows(min_row=2, values_only=True)
    over = [row[4] for row in rows if row[2] == "Catch over quota, t"]
    assert over == pytest.approx([0, 0, 70, 100])
