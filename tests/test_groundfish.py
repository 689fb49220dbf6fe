"""The simulated case study, against the script that makes it and shares no code with the model."""

import json
import re

import numpy as np
import pytest

from components.boat.my_boat import boat_facts
from components.words.inputs import input_rows
from models.presets import build_scenario
from scripts import groundfish as script
from services.results import runs
from services.storage import fisheries

NUMBER = re.compile(r"\d+(?:\.\d+)?(?:e-?\d+)?")


@pytest.fixture(scope="module")
def model():
    return fisheries.open_fishery("groundfish")


def certain(model, **levers):
    return build_scenario(model, "status-quo", {"uncertainty": "none", **levers})


def test_its_files_are_what_the_script_writes():
    written = script.files()
    assert sorted(written) == sorted(each.name for each in script.FOLDER.iterdir())
    for name, text in written.items():
        kept = (script.FOLDER / name).read_text(encoding="utf-8")
        assert NUMBER.sub("", kept) == NUMBER.sub("", text), name
        ours, theirs = (np.array(NUMBER.findall(each), dtype=float) for each in (kept, text))
        assert ours == pytest.approx(theirs, rel=2e-5), name


def test_the_40_10_rule_gives_the_scripts_own_forecast(model):
    ahead = script.forecast(script.history()[-1])
    rule = {"rule": "40-10", "catch_cap": "none", "forty_ten_buffer": 1, "data_lag_years": 0}
    outcome = model.simulate(certain(model, assessment="perfect", **rule))
    catch = outcome.harvest.catch[0, : len(ahead), 0]
    assert catch == pytest.approx([each.catch for each in ahead], rel=1e-3)
    assert outcome.biomass[0] == pytest.approx([script.spawners(e.numbers) for e in ahead], 1e-3)
    assert model.status(certain(model)).reproduces < 1e-4


def test_msy_is_the_scripts_own(model):
    stated = script.state(script.history()[-1])["msy"]
    msy = model.reference_points(certain(model)).msy
    assert (msy.catch, msy.f) == pytest.approx((stated["catch"], stated["f"]), rel=1e-3)
    assert msy.counted["spr"] == pytest.approx(script.SPR_PROXY, rel=1e-3)


def test_no_input_claims_to_be_published(model):
    badges = {badge for *_, badge in input_rows(model, build_scenario(model))}
    assert badges == {"Simulated", "Assumed"}


def test_each_fleet_has_its_own_boats_and_books_and_anglers_have_neither(model):
    past = script.history()
    numbers = script.forecast(past[-1])[0].numbers
    f = script.f_taking(2300, numbers, script.LAST_YEAR)
    today, dead = (script.catch_by_fleet(numbers, each) for each in (past[-1].f, f))
    landed = script.catch_by_fleet(numbers * script.LANDED[0], f)[0], dead[1]
    # A tonne's cost is for the last year's catch, and rises with the effort.
    costed = past[-1].catch * today / today.sum() * f.sum() / past[-1].f.sum()
    trawl = landed[0] * 3500 - costed[0] * 2000 - 10 * 80_000
    line = landed[1] * 6500 - costed[1] * 4000 - 20 * 30_000
    performance = runs.performance(model, certain(model, years=1))
    profits = [each.profit and each.profit.median for each in performance.sectors]
    assert profits == [pytest.approx(trawl, rel=2e-3), pytest.approx(line, rel=2e-3), None]
    for whose in ("kept", "planned", "fished"):
        scenario = certain(model, fixed_costs=whose, catch_cap="none", effort_cap=100)
        assert runs.performance(model, scenario).money.boats.median[0] == pytest.approx(30)


def test_my_boat_starts_from_its_own_fleets_figures(model):
    scenario = certain(model, price_percent=10)
    facts = boat_facts(model, scenario, [], [runs.boat_outlook(model, scenario)])
    berths = json.loads(getattr(facts, "data-boat"))["berths"]
    names = ("price", "other_per_day", "fixed_per_boat", "days_per_boat")
    shown = {each["sector"]: [each["costs"][name] for name in names] for each in berths}
    trawl, line, _ = (
        each.share * model.fishery.history.catch[-1] for each in model.fishery.sectors
    )
    assert shown == {
        "Trawl": pytest.approx([3850, 2000, 80_000, trawl / 10], rel=1e-5),
        "Line": pytest.approx([7150, 4000, 30_000, line / 20], rel=1e-5),
    }


def test_boats_are_given_for_every_managed_sector_or_for_none(model):
    trawl, *others = model.fishery.sectors
    with pytest.raises(ValueError, match="give boats for every sector under the caps"):
        model.fishery.changed(sectors=(trawl.model_copy(update={"boats": None}), *others))
