"""What the screen says, and that every extreme of every lever can be drawn."""

import pytest
from dash import html
from plotly.io.json import to_json_plotly

from components.charts import plotting
from components.layout.markup import to_html
from components.words import sentences
from models import build_scenario
from models.address import Request
from models.basics.figures import money, number, percent
from models.errors import InputError
from models.evaluation.options import Option
from pages.shell import SCENARIO_PAGES
from scripts import lever_table
from services import jobs
from services.results import runs
from services.storage import fisheries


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
    assert [percent(v) for v in (0, 0.001, 0.128, 0.998)] == ["0%", "under 1%", "13%", "over 99%"]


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
    yield {"rule": "ramp", "limit_percent": 0, "target_percent": 1, "effort_cap": 0}
    if model.fishery.costs:
        yield {"price_percent": -90, "crew_share_percent": 90, "trigger": "break-even"}
        yield {"price_percent": -90, "trigger": "mey"}
        yield {"price_percent": -90, "fleet": "responsive", "fixed_costs": "kept"}
        yield {"boats": 3, "buyback_boats": 3, "fixed_costs": "kept", "buyback_cost": 1e6}


@pytest.mark.parametrize("fishery_id", fisheries.bundled_ids())
def test_every_preset_and_every_levers_extremes_can_be_shown(fishery_id, monkeypatch):
    monkeypatch.setattr(jobs, "submit", lambda *order: jobs.Job("waiting"))
    model = fisheries.open_fishery(fishery_id)
    cases = [(preset, {}) for preset in model.fishery.presets]
    # The tiger prawn has the levers that it shares with its areas pushed already.
    own = [e for e in extremes(model) if len(e) > 1 or "mixing" in e or "effort_cap" in e]
    pushed = own if fishery_id == "tiger-prawn-areas" else extremes(model)
    cases += [(model.fishery.opening_preset, levers) for levers in pushed]
    comparing = ["/compare", "/present", "/boat"]
    for turn, (preset, levers) in enumerate(cases):
        skipped = {"/data", "/stock"} if levers else set()
        # These three draw the same runs. The tiger prawn tries all; the rest take them by turns.
        if levers and fishery_id != "tiger-prawn":
            skipped |= set(comparing) - {comparing[turn % 3]}
        honoured = {name: value for name, value in levers.items() if name in model.levers}
        try:
            scenario = build_scenario(model, preset, {"futures": 20, **honoured})
        except InputError as refusal:  # a stock may refuse an extreme, but must name the lever
            assert any(name.split("_")[-1] in str(refusal) for name in honoured)
            continue
        request = Request(preset, scenario, pins=(Option("", preset, scenario),))
        for path, page in SCENARIO_PAGES.items():
            if not (page.lacks(model) or path in skipped):
                text = to_json_plotly(vars(page.answer(model, request, True)))
                assert not any(bad in text for bad in ("NaN", "nan ", " inf ", "$inf")), levers


def test_text_in_a_slot_stays_text():
    markup = to_html(html.P(["<b>=1+1 & ", html.Em("x")], title='"><script>'))
    assert markup == '<p title="&quot;&gt;&lt;script&gt;">&lt;b&gt;=1+1 &amp; <em>x</em></p>'


def test_the_table_of_levers_is_up_to_date():
    assert lever_table.PAGE.read_text(encoding="utf-8") == lever_table.page()
