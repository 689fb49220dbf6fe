"""What the screen says, and that every extreme of every lever can be drawn."""

import copy
import re
from dataclasses import replace

import pytest
from dash import html

from components.charts import plotting
from components.layout.markup import to_html
from components.words import sentences
from models import build_scenario
from models.address import Request
from models.basics.figures import money, number, percent
from models.basics.months import MONTHS
from models.errors import InputError
from models.evaluation.options import Option
from pages.scenario_page import Answer
from pages.shell import SCENARIO_PAGES
from scripts import lever_table
from services import jobs
from services.results import runs
from services.storage import fisheries
from tests import pins
from tests.blanks import blanks

SAVED = {
    f"saved-{each.parent.name}": each.parent
    for each in sorted(pins.RELEASED.glob("bb3eea1/*/fishery.toml"))
}


@pytest.mark.parametrize(
    ("share", "words"),
    [
        (0.31, "about 3 years in 10"),
        (0.1, "about 1 year in 10"),
        (0.05, "about 1 year in 20"),
        (0.02, "about 1 year in 50"),
        (0.004, "under 1 year in 100"),
        (0.95, "about 19 years in 20"),
        (0.25, "about 1 year in 4"),
        (0.03, "about 1 year in 30"),
        (0.999, "over 99 years in 100"),
    ],
)
def test_a_chance_is_never_rounded_to_a_certainty(share, words):
    assert sentences.chance(share, "year") == words


def test_figures_carry_few_digits():
    assert [money(v, "$") for v in (13_960_000, -351_000, 999_900, 0)] == [
        "$14M",
        "−$350k",
        "$1M",
        "$0",
    ]
    assert [number(v) for v in (3320.4, 0.33207, -0.0)] == ["3,320", "0.332", "0"]
    assert [percent(v) for v in (0, 0.005, 0.128, 0.998)] == ["0%", "under 1%", "13%", "over 99%"]


@pytest.mark.parametrize(
    ("levers", "phrases"),
    [
        ({}, ["the status quo of 12,675 boat-days"]),
        ({"effort_cap": 7000}, ["rebuilds from 13%", "better than under the status quo"]),
        ({"effort_cap": 20_000}, ["falls from 13%", "loses", "worse than"]),
        ({"effort_cap": 9500}, ["risk of being under the limit"]),
        ({"fuel_percent": 50, "price_percent": -5}, ["fuel cost up 50% and price down 5%"]),
        ({"closures": "all:apr-jun,all:oct"}, ["April to June and October closed"]),
    ],
)
def test_the_headline_says_which_way_things_go(tiger, levers, phrases):
    headline = sentences.headline(runs.appraise(tiger, build_scenario(tiger, settings=levers)))
    assert [phrase for phrase in phrases if phrase not in headline] == []


def test_an_axis_holds_still_until_something_would_fall_off_it():
    usual = plotting.steady_range([[-10, 50]], [[0, 20]])
    assert plotting.steady_range([[-10, 50]], [[-9, 49]]) == usual
    low, high = plotting.steady_range([[-10, 50]], [[-300, 80]])
    assert low <= -300 and high >= 80


def extremes(model):
    second = model.status(build_scenario(model)).year + 2
    for name in model.levers:
        lever = model.scenario_type.levers()[name]
        if lever.group == "strategy":  # tests/models/test_rules.py pushes these
            continue
        if lever.control == "events":
            yield from ({name: f"{second}:{end}"} for end in lever.limits)
        elif lever.limits and name not in ("optimum", "futures", "target_percent", "limit_percent"):
            yield from ({name: min(end, 100_000)} for end in lever.limits)
    yield {"effort_cap": f"{second}:0,{second + 1}:10", "closures": f"all:all@{second + 3}"}
    yield {"catch_cap": f"{second}:0,{second + 2}:none", "rule": "ramp", "max_change_percent": 100}
    yield dict.fromkeys(("price_percent", "fuel_percent"), f"{second}:-90,{second + 1}:9")
    yield {"futures": 1, "years": 1}
    yield {"futures": 1, "years": 1, "rule": "40-10", "review_every_years": 10}
    yield {"rule": "rfb", "data_lag_years": 10, "effort_cap": 0}
    yield {"effort_by_area": "1:0,2:0,3:0"}
    yield {"effort_by_area": "1:0,2:0,3:0,4:0,5:0"}
    yield {"closures": "all:jan-dec"}
    if "quota" in model.levers:
        yield from ({"quota": each} for each in ("0", "none", "1000%", f"{second}:0"))
        yield from ({"quota": "50%", "stop_at": each} for each in ("last", "never"))
        yield {"quota": "50%", "avoidance": "100"}
    yield {"rule": "ramp", "limit_percent": 0, "target_percent": 1, "effort_cap": 0}
    if model.fishery.costs:
        yield {"price_percent": -90, "crew_share_percent": 90, "trigger": "break-even"}
        yield {"price_percent": -90, "trigger": "mey"}
        yield {"price_percent": -90, "fleet": "responsive", "fixed_costs": "kept"}
        yield {"boats": 3, "buyback_boats": 3, "fixed_costs": "kept", "buyback_cost": 1e6}


@pytest.fixture
def no_jobs(monkeypatch):
    monkeypatch.setattr(jobs, "submit", lambda *order: jobs.Job("waiting"))


def blanks_on_every_page(model, preset, scenario):
    request = Request(preset, scenario, pins=(Option("", preset, scenario),))
    found = [
        f"{path} {blank}"
        for path, page in SCENARIO_PAGES.items()
        if not page.lacks(model)
        for blank in blanks(page.answer(model, request, True))
    ]
    # A record may have gaps, and a month that is never fished has no chance of closure.
    meant = [r"/data index/.*/y", "/data effort/data/y", "/data catch/data/TAC/y", r".*/Past/y"]
    if shares := model.fishery.season.effort_share:
        meant += [f"/explore closure/data/cells/{m.title()}" for m in MONTHS if not shares.get(m)]
    return [each for each in found if not re.fullmatch("|".join(meant), each)]


@pytest.mark.parametrize("source", [*fisheries.bundled_ids(), *SAVED])
def test_every_preset_can_be_shown(source, no_jobs, tmp_path, monkeypatch):
    if source in SAVED:
        monkeypatch.setenv("TRYNET_DATA", str(tmp_path))
        source = fisheries.add({file.name: file.read_bytes() for file in SAVED[source].iterdir()})
    model = fisheries.open_fishery(source)
    for preset in model.fishery.presets:
        scenario = build_scenario(model, preset, {"futures": 20})
        assert blanks_on_every_page(model, preset, scenario) == [], preset


@pytest.mark.parametrize(
    "fishery_id",
    [
        each if each == "tiger-prawn" else pytest.param(each, marks=pytest.mark.slow)
        for each in fisheries.bundled_ids()
    ],
)
def test_every_levers_extremes_can_be_shown(fishery_id, no_jobs):
    model = fisheries.open_fishery(fishery_id)
    preset = model.fishery.opening_preset
    for levers in extremes(model):
        honoured = {name: value for name, value in levers.items() if name in model.levers}
        try:
            scenario = build_scenario(model, preset, {"futures": 20, **honoured})
        except InputError as refusal:  # a stock may refuse an extreme, but must name the lever
            assert any(name.split("_")[-1] in str(refusal) for name in honoured)
            continue
        found = blanks_on_every_page(model, preset, scenario)
        keeps_nothing = levers.get("levy_percent") == 100
        if keeps_nothing or {"price_percent", "crew_share_percent"} <= levers.keys():
            # No catch rate breaks even.
            found = [each for each in found if not each.startswith("/economics triggers/")]
        assert found == [], levers


@pytest.mark.slow
@pytest.mark.parametrize("fishery_id", fisheries.bundled_ids())
def test_what_jobs_work_out_can_be_shown(fishery_id, monkeypatch):
    """The risk grids, the stress tests and the Stock page's study."""
    ran = []

    def at_once(key, task, *arguments):
        ran.append(task)
        return jobs.Job("done", "done", result=task(*arguments, lambda done, doing: None))

    monkeypatch.setattr(jobs, "submit", at_once)
    model = fisheries.open_fishery(fishery_id)
    preset = model.fishery.opening_preset
    assert blanks_on_every_page(model, preset, build_scenario(model, preset, {"futures": 20})) == []
    assert ran


@pytest.mark.parametrize(
    "words",
    ["nan%", "$nan", "−$inf", "nanM", "a cap of None", "None%", "None t", "[1, NaN]", "inf years"],
)
def test_words_that_are_no_number_are_noticed(words):
    assert len(blanks(Answer({"tile": html.P(words)}, {}))) == 1
    assert len(blanks(Answer({}, {"stock": {"data": [{"text": ["fine", words]}]}}))) == 1


def test_plain_words_are_not():
    words = ["Banana prawn", "Finance and information", "None", "It is safe. None of them closes."]
    assert blanks(Answer({"tile": [html.P(each) for each in words]}, {})) == []


@pytest.mark.parametrize(
    ("spoil", "where"),
    [
        (lambda result: result.catch.high, "catch/"),
        (lambda result: result.p_closed, "closure/data/cells/"),
    ],
    ids=["a line", "a heat map"],
)
def test_a_result_that_is_no_number_is_noticed_in_its_chart(tiger, monkeypatch, spoil, where):
    def spoiled(*asked, **more):
        appraisal = usual(*asked, **more)
        result = copy.deepcopy(appraisal.performance)
        spoil(result)[2] = float("nan")
        return replace(appraisal, performance=result)

    usual = runs.appraise
    monkeypatch.setattr(runs, "appraise", spoiled)
    levers = {"futures": 20, "trigger": "break-even"}
    request = Request("status-quo", build_scenario(tiger, settings=levers))
    found = blanks(SCENARIO_PAGES["/explore"].answer(tiger, request, True))
    assert any(each.startswith(where) for each in found)


def test_text_in_a_slot_stays_text():
    markup = to_html(html.P(["<b>=1+1 & ", html.Em("x")], title='"><script>'))
    assert markup == '<p title="&quot;&gt;&lt;script&gt;">&lt;b&gt;=1+1 &amp; <em>x</em></p>'


def test_the_table_of_levers_is_up_to_date():
    assert lever_table.PAGE.read_text(encoding="utf-8") == lever_table.page()
