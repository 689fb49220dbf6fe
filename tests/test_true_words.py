"""A figure is what its words say: the lowest is the lowest, and a difference is the difference."""

import re
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from components.explore.notes import notes
from components.explore.regions import regions_table
from components.layout.markup import to_html
from components.layout.tiles import readings_of
from components.present.slides import slides
from components.words import comparison_words, parts, sentences, years
from components.words.option import decision_in_words
from models import build_scenario
from models.address import Request, from_query
from models.basics.figures import amount, exact
from models.evaluation.course import Course
from models.evaluation.options import Option, with_status_quo
from models.evaluation.scores import Scores
from models.operating_models import model_for
from pages import economics
from services.reading import File, ReadOptions, gather, interpret
from services.results import runs
from services.storage import fisheries
from services.terminal.fits import show_stocks
from tests.harness import ROOT
from tests.models.certain import accepted

FIGURE = re.compile(r"(−?)\$?([0-9][0-9,.]*)(k|M)?")


def figure_in(text):
    sign, digits, suffix = FIGURE.search(text).groups()
    size = float(digits.rstrip(".,").replace(",", "")) * {"k": 1e3, "M": 1e6, None: 1}[suffix]
    return -size if sign else size


def to_digits(value, digits):
    """Within half a unit of its last significant digit."""
    unit = 10 ** (np.floor(np.log10(abs(value) or 1e-9)) - digits + 1)
    return pytest.approx(value, abs=0.501 * unit)


def compared(model, **levers):
    option = Option("", "status-quo", build_scenario(model, settings=levers))
    return runs.compare(model, with_status_quo(model, [option]))


@pytest.fixture(scope="module")
def steady():
    return accepted()


@given(st.lists(st.tuples(st.integers(-999, 999), st.integers(-999, 999)), min_size=1, max_size=9))
def test_the_worst_year_is_the_lowest_and_the_gap_has_its_own_name(pairs):
    own, usual = np.array(pairs, float).T
    course = Course(2001 + np.arange(len(own)), own, usual)
    assert years.worst_year(course, exact).startswith(f"{exact(min(own))} in {2001 + own.argmin()}")
    gap = f"{exact(max(usual - own))} less in {2001 + (usual - own).argmax()}"
    is_noticed = max(usual - own) > 0.01 * abs(np.array(pairs)).max()
    assert years.furthest_behind(course, exact) == (gap if is_noticed else "")


@given(st.integers(300, 1600), st.integers(300, 1600), st.integers(2028, 2035), st.integers(-70, 0))
@example(800, 800, 2032, -50)
def test_whatever_is_called_worst_lowest_or_least_is_that(steady, cap, later_cap, year, shock):
    comparison = compared(
        steady, effort_cap=f"2027:{cap},2030:{later_cap}", shock=f"{year}:{shock}"
    )
    entry, rows = comparison.entries[-1], years.hard_years(comparison)
    effort, catch = entry.performance.effort.median, entry.performance.catch.median
    profit = (5000 * catch - 200 * effort) / 10 - 10_000  # for each of the ten boats
    assert figure_in(rows["Least fishing, days"][-1]) == to_digits(effort.min(), 3)
    assert figure_in(rows["Lowest catch, t"][-1]) == to_digits(catch.min(), 3)
    hall = to_html(slides(comparison, 0, None, "", {}))
    for said in (
        rows["Worst year for a boat"][-1],
        years.payback(entry, comparison),
        hall.split("Worst year:")[-1],
    ):
        assert figure_in(said) == to_digits(profit.min(), 2)
    if "falls to" in (cut := years.leanest(entry, steady.fishery)):
        assert figure_in(cut) == to_digits(effort.min(), 3)


@pytest.fixture(scope="module")
def races(banana):
    return runs.compare(banana, from_query(banana, "preset=status-quo&futures=100").options(banana))


def test_the_banana_prawns_least_fishing_is_not_its_busiest_year(races):
    said = [figure_in(cell) for cell in years.hard_years(races)["Least fishing, boat-days"]]
    assert said == [to_digits(each.effort.own.min(), 3) for each in races.entries]


def test_the_hall_counts_a_boats_lost_profit_as_a_cost(races):
    hall = to_html(slides(races, 0, None, "", {}))
    row = hall.split("In short")[1].split("Fish all 12 weeks")[1].split("</tr>")[0]
    assert "None of note" not in row and "Profit for a boat is" in row


@given(st.integers(500, 1500).filter(lambda cap: abs(cap - 1000) > 3))
@example(990)
def test_a_difference_shown_is_the_difference_of_the_unrounded_figures(steady, cap):
    """Schaefer's model, by hand. The status quo lands 125 t and clears $325,000 every year."""
    stock, catches = 500.0, []
    for _ in range(10):
        catches.append(0.00025 * cap * stock)
        stock += 0.5 * stock * (1 - stock / 1000) - catches[-1]
    profit = 5000 * np.mean(catches) - 300 * cap
    appraisal = runs.appraise(steady, build_scenario(steady, settings={"effort_cap": cap}))
    level = appraisal.performance.depletion.median[-1]
    tiles = {name: each.change for name, each in readings_of(appraisal).items()}
    assert figure_in(tiles["catch"].words) == to_digits(abs(np.mean(catches) - 125), 2)
    assert figure_in(tiles["stock"].words) == pytest.approx(abs(100 * level - 50), abs=0.5)
    if abs(profit - 325_000) > 50:
        in_headline = sentences.headline(appraisal).split("a year, ")[-1]
        for said in (tiles["profit"].words, in_headline):
            assert figure_in(said) == to_digits(abs(profit - 325_000), 2)


def test_the_whole_loses_what_its_sectors_lose():
    file = File("zones.csv", (ROOT / "tests" / "faults" / "zones.csv").read_bytes())
    reading = interpret(gather([file], ReadOptions(divided=True)))
    model = model_for(fisheries.of_reading(reading, "Zones", {"kind": "annual"}))
    comparison = compared(model, effort_by_sector="line:95", uncertainty="none")
    appraisal = runs.appraise(model, comparison.entries[-1].option.scenario)
    pairs = zip(appraisal.performance.sectors, appraisal.baseline_performance.sectors, strict=True)
    trawl, line = (float(own.catch.median - usual.catch.median) for own, usual in pairs)
    tile = readings_of(appraisal)["catch"].change.words
    assert tile.startswith("Worse") and figure_in(tile) == to_digits(-trawl - line, 2)
    in_report = dict(parts.gains_and_losses(comparison))["Line"][-1]
    on_explore = to_html(regions_table(appraisal)).split(">Line<")[1]
    for said in (in_report, on_explore):
        assert figure_in(said.split("loses")[1]) == to_digits(-line, 2)


@pytest.mark.parametrize("limit", [595, 1234, 59.5])
def test_a_catch_limit_that_is_met_is_shown_as_it_was_typed(tiger, limit):
    comparison = compared(tiger, catch_cap=limit, futures=20)
    entry, typed = comparison.entries[-1], f"{limit:,}"
    assert readings_of(runs.appraise(tiger, entry.option.scenario))["catch"].value == typed
    assert comparison_words.cell("catch", entry, comparison) == typed
    assert years.hard_years(comparison)["Lowest catch, t"][-1].startswith(f"{typed} in")


def test_an_estimate_is_still_rounded():
    assert amount(52 * 5.4 * 12) == "3,370"
    assert [amount(each, 2) for each in (595.03, 2613.2936, 594.9999992)] == ["600", "2,600", "595"]


def test_no_decision_is_rounded(tiger, pilbara):
    bought = build_scenario(tiger, settings={"buyback_boats": 5, "buyback_cost": 4_125_000})
    assert "5 boats bought back for $4.125M" in decision_in_words(bought, tiger.fishery)
    areas = build_scenario(pilbara, settings={"effort_by_area": "1:1234"})
    assert "areas at 1,234 /" in " ".join(decision_in_words(areas, pilbara.fishery, in_full=True))


@pytest.mark.parametrize(("catch", "is_level"), [(700, False), (785, True)])
def test_only_figures_that_are_close_are_about_level(catch, is_level):
    """The first lands 790 t in 6 futures of 10, and 500 t in the rest."""
    comparison = compared(accepted(costs=None), effort_cap=900)
    catches = ([790.0] * 6 + [500.0] * 4, [catch] * 10)
    entries = tuple(
        replace(entry, scores=Scores(entry.scores.futures | {"catch": np.array(own)}))
        for entry, own in zip(comparison.entries, catches, strict=True)
    )
    said = comparison_words.headline(replace(comparison, entries=entries))
    assert ("about level" in said) == is_level
    assert is_level or "(790 t a year), but beats B (700 t) in only 60% of futures" in said


@pytest.mark.parametrize(("bought", "fished"), [(4, "only 200"), (7, "none")])
def test_the_headline_gives_the_days_that_a_buy_back_leaves(steady, bought, fished):
    scenario = build_scenario(steady, settings={"effort_cap": 600, "buyback_boats": bought})
    appraisal = runs.appraise(steady, scenario)
    assert f"With 600 days a year (but {fished} fished) and" in sentences.headline(appraisal)
    assert not appraisal.performance.planned_closed_by_year.any()


def test_no_profit_is_shown_for_a_boat_where_none_is_left(steady):
    comparison = compared(steady, effort_cap=600, buyback_boats=7)
    entry = comparison.entries[-1]
    assert years.hard_years(comparison)["Worst year for a boat"][-1] == "No boat is left"
    assert comparison_words.cell("profit_per_boat", entry, comparison) == "No boat is left"
    assert "$" not in years.payback(entry, comparison) + years.gains_and_costs(entry, comparison)
    hall = to_html(slides(comparison, 0, None, "", {}))
    assert hall.count("No boat is left") == 3 and "−$10k" not in hall


def test_reference_points_with_a_trend_say_how_long_it_ran(trynet):
    _, printed, _ = trynet("reference", "tiger-prawn", "--future-trend", "--set", "trend_years=4")
    assert "after 4 years of creep" in printed


@pytest.mark.parametrize("creep", [0, 2])
def test_explore_and_economics_say_that_creep_sets_them_apart(tiger, creep):
    levers = {"effort_cap": "mey", "creep_percent": creep, "futures": 20}
    request = Request("status-quo", build_scenario(tiger, settings=levers))
    on_explore = notes(runs.appraise(tiger, request.scenario))
    on_economics = economics.answer(tiger, request, True).slots["basis"]
    assert ("with creep, this effort leaves less" in on_explore) == bool(creep)
    assert ("gain 22% in power" in on_economics) == bool(creep)  # 1.02 to the 10th is 1.219


def test_the_terminals_table_of_many_stocks_gives_each_fits_warnings(capsys):
    fit = {"last_year": 2020, "b_over_bmsy": 1, "f_over_fmsy": 1, "p_overfished": 0.5}
    fit |= {"reliable": True, "provisos": []}
    stocks = {"Cod": fit | {"warnings": ["The index is short."]}, "Ling": fit | {"warnings": []}}
    show_stocks({"stocks": stocks, "notes": []})
    printed = capsys.readouterr().out
    assert "Cod: The index is short." in printed and printed.count("warnings") == 1
