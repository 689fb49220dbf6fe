"""Rules on sizes, bags and reserves in words, and what fishers are told of them."""

import numpy as np
import pytest

from components.compare.briefing import briefing
from components.explore.notes import notes
from components.layout.tiles import readings_of
from components.words import comparison_words as words
from components.words.option import decision_in_words
from components.words.years import lean_years
from models import build_scenario
from models.evaluation.course import Course
from models.evaluation.options import Option
from models.evaluation.worlds import Verdicts
from models.evaluation.yardstick import Yardstick
from services.results import runs
from services.storage import fisheries

FEW = {"futures": 20}


@pytest.fixture(scope="module")
def reef():
    return fisheries.open_fishery("reef")


def compared(model, *settings):
    scenarios = (build_scenario(model, settings=FEW | each) for each in ({}, *settings))
    return runs.compare(model, [Option("", "status-quo", each) for each in scenarios])


@pytest.mark.parametrize(
    ("levers", "said"),
    [
        (
            {"min_size": 40, "bag_limit": "anglers:3", "reserve_percent": 20},
            ["a minimum size of 40 cm", "a bag of 3 for Anglers", "a reserve of 20%"],
        ),
        ({"min_size": "30,2029:40"}, ["a minimum size of 30 cm, then 40 cm from 2029"]),
        ({"max_size": "55,subsistence:none"}, ["a maximum size of 55 cm (none for Subsistence)"]),
        ({"bag_limit": "anglers:2,subsistence:2"}, ["a bag of 2 for Anglers and Subsistence"]),
    ],
)
def test_each_rule_is_worded_and_the_effort_only_if_it_moves(reef, levers, said):
    for cut, before in (({}, []), ({"effort_cap": 5000}, ["5,000 boat-days a year"])):
        scenario = build_scenario(reef, settings=levers | cut)
        told = Yardstick.of(reef.status(scenario), scenario)
        assert decision_in_words(scenario, reef.fishery, yardstick=told) == before + said


@pytest.mark.parametrize(
    ("landings", "said"),
    [
        ([70, 90, 100, 110], "down 30% in 2030, and are back in 2032."),
        ([70, 90, 96, 97], "down 30% in 2030, within 5% from 2032, and still 3% down in 2033."),
        ([70, 80, 80, 80], "down 30% in 2030, and still 20% down in 2033."),
        ([90, 80, 70, 60], "down 40% in 2033, the last year shown."),
    ],
)
def test_the_lean_years(landings, said):
    course = Course(np.arange(2030, 2034), np.array(landings, float), np.full(4, 100.0))
    assert lean_years(course) == f"Landings are {said}"


def test_fish_that_die_when_put_back_are_not_counted_as_landed(reef):
    """If all die, the catch is as it was, and only the landings fall."""
    levers = {"min_size": 40, "release_mortality": 1}
    appraisal = runs.appraise(reef, build_scenario(reef, settings=FEW | levers))
    tile = readings_of(appraisal)["catch"]
    assert tile.title == "Average landings" and not tile.change.is_better
    assert float(tile.value) < 0.7 * appraisal.baseline_performance.mean_catch.median
    comparison = compared(reef, levers)
    assert "catch" not in comparison.measures and comparison.entries[1].catch.behind.all()
    assert "100% of those put back dying" in words.description(comparison.entries[1], comparison)


def test_a_groundfish_shows_the_results_of_sizes_only_under_a_rule():
    model, of_sizes = fisheries.open_fishery("groundfish"), {"landings", "spr", "mean_size"}
    assert not of_sizes & {*compared(model, {"catch_cap": 2000}).measures}
    assert of_sizes | {"catch"} <= {*compared(model, {"min_size": "line:50"}).measures}


def test_a_closure_says_when_only_its_lost_days_count(tiger, king, reef):
    closure, note = {"closures": "all:oct"}, "Only a closure's lost days count"
    for model, says in ((tiger, True), (king, False), (reef, False)):
        appraisal = runs.appraise(model, build_scenario(model, settings=FEW | closure))
        assert (note in notes(appraisal)) == says
    assert not words.closures_note(compared(tiger, {"closures": "all:all@2002"}))
    comparison = compared(tiger, closure)
    verdicts = Verdicts.of(runs.trials(tiger, comparison.scenarios), "")
    assert any(note in point for point in briefing(tiger, comparison, verdicts, "", "").trust)
