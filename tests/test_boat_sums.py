"""The sums that "My boat" does in the browser, against the Python that they restate."""

import json
import re
import subprocess

import numpy as np
import pytest

from components.layout.language import for_scripts
from components.words.years import ahead_again
from models import History
from models.basics.figures import money, tally
from models.basics.language import speaking
from models.economics.prices import prices_for
from models.evaluation.course import NOTICED, Course
from models.evaluation.one_boat import boat_years
from models.presets import build_scenario
from services import languages
from tests.harness import ROOT
from tests.models.certain import accepted
from tests.programs import needed
from tests.pseudo import pseudo

CASES = 300
CALLS = """
const { name, calls, language } = JSON.parse(require("fs").readFileSync(0, "utf8"));
globalThis.document = { querySelector: () => ({ dataset: { language } }) };
const answers = calls.map((each) => BoatSums[name](...each));
console.log(JSON.stringify(answers, (_, value) => (value === Infinity ? "infinite" : value)));
"""


@pytest.fixture(scope="module")
def in_javascript():
    node = needed("node", "Install Node.js 18 or later.")
    files = (ROOT / "assets" / name for name in ("_boat_sums.js", "_language.js"))
    script = "".join(each.read_text(encoding="utf-8") for each in files) + CALLS

    def call(name, calls):
        language = getattr(for_scripts(), "data-language")
        asked = json.dumps({"name": name, "calls": calls, "language": language})
        return json.loads(subprocess.check_output([node, "-e", script], input=asked.encode()))

    return call


@pytest.fixture(params=["en", "pseudo", "fr", "id"])
def in_each_language(request):
    with speaking(pseudo() if request.param == "pseudo" else languages.named(request.param)):
        yield


def any_boat(rng):
    spans = {
        "price": (1, 30),
        "per_weight": (0, 4),
        "fuel_per_day": (0, 900),
        "other_per_day": (0, 300),
        "byproduct_per_day": (0, 700),
        "fixed_per_boat": (0, 90_000),
        "days_per_boat": (20, 300),
        "crew": (0, 60),
        "rate": (40, 400),
    }
    return {name: rng.uniform(*span) for name, span in spans.items()}


def fleet_of(boat, **levers):
    """A steady stock whose every boat is this one, fished for 1,000 days a year."""
    catch = boat["rate"]  # tonnes, at that many kg a day
    costs = {name: value for name, value in boat.items() if name not in ("crew", "rate")}
    model = accepted(
        history=History(range(2021, 2027), [catch] * 6, [1000.0] * 6),
        tables={"draws": {"r": (0.5,), "K": (8 * catch,), "p": (1.0,), "biomass": (4 * catch,)}},
        costs={"year": 2026, **costs},
    )
    return model, build_scenario(model, settings={"crew_share_percent": boat["crew"], **levers})


def years_of(boat, **levers):
    model, scenario = fleet_of(boat, **levers)
    return boat_years(model.simulate(scenario), model, scenario, (None, None))


@pytest.mark.parametrize("fixed_costs", ["kept", "planned", "fished"])
def test_my_profit_is_that_of_a_fleet_of_boats_like_mine(in_javascript, fixed_costs):
    rng, calls, expected = np.random.default_rng(1), [], []
    for _ in range(CASES // 10):
        mine, usual = any_boat(rng), any_boat(rng)
        levers = {"effort_cap": rng.uniform(300, 1000), "fixed_costs": fixed_costs}
        average = np.array(years_of(usual, **levers))[:, 0].T
        calls += [[mine, usual, year] for year in average.tolist()]
        expected += years_of(mine, **levers).profit[0].tolist()
    assert min(expected) < 0 < max(expected)
    assert in_javascript("profitOf", calls) == pytest.approx(expected, rel=1e-6, abs=0.01)


def test_my_break_even_catch_rate(in_javascript):
    rng, calls, expected = np.random.default_rng(2), [], []
    for _ in range(CASES):
        boat, fetches = any_boat(rng), rng.uniform(0.5, 1.5)
        model, scenario = fleet_of(boat)
        prices = prices_for(model.fishery, scenario)
        for with_fixed in (True, False):
            calls.append([boat, boat["fixed_per_boat"] if with_fixed else 0, fetches])
            rate = prices.break_even(with_fixed, fetches).item()
            expected.append("infinite" if np.isinf(rate) else rate)
    assert "infinite" in expected and 0 in expected
    assert in_javascript("breakEven", calls) == pytest.approx(expected)


def test_my_worst_year_and_when_i_am_ahead_again(in_javascript, in_each_language):
    rng, calls, expected = np.random.default_rng(3), [], []
    for _ in range(CASES):
        usual = rng.normal(50_000, 30_000, rng.integers(1, 8))
        own = usual + rng.choice([-9000, -100, 0, 100, 9000], len(usual)) * rng.random(len(usual))
        course = Course(2027 + np.arange(len(own)), own, usual)
        calls.append([own.tolist(), usual.tolist(), 2027, NOTICED])
        lowest = {"lowest": own.min(), "worst": course.worst}
        differs = bool(course.gaps[course.worst])
        expected.append(lowest | {"differs": differs, "words": ahead_again(course)})
    assert len({re.sub(r"\d", "", each["words"]) for each in expected}) == 6
    assert in_javascript("course", calls) == expected


def test_figures_are_written_alike(in_javascript, in_each_language):
    rng = np.random.default_rng(4)
    sizes = [*(10 ** rng.uniform(-1, 11, CASES)).tolist(), 0, 99.96, 9960, 996_000, 9.96e8]
    sums = [*sizes, *(-size for size in sizes)]
    written = in_javascript("money", [[each, "$"] for each in sums])
    assert written == [money(each, "$") for each in sums]
    assert in_javascript("tally", [[each] for each in sizes]) == [tally(each) for each in sizes]


def test_the_middle_of_an_odd_number_of_futures_is_their_median(in_javascript):
    rng = np.random.default_rng(5)
    lists = [rng.normal(0, 1e5, 2 * rng.integers(20) + 1).tolist() for _ in range(CASES)]
    middles = in_javascript("quantile", [[each, 0.5] for each in lists])
    assert middles == [np.median(each) for each in lists]
