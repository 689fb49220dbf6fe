"""The multi-species model, and the estimator that can start one."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from models import InputError, build_scenario
from models.address import from_query, to_query
from models.analyses.per_recruit.analysis import lifetime
from models.analyses.surveys.estimate import estimate
from models.analyses.surveys.simulated import DIFFUSION, TRUTH, simulated
from models.basics.ranges import spread
from models.evaluation.scores import scores_of
from models.evaluation.search import Objective, find_best
from models.management.areas import area_levers, by_area
from models.populations.species.population import scores_for
from services.sources import surveys

LARGE = {"red emperor", "rankin cod"}


@pytest.mark.parametrize(
    ("choice", "over"),
    [
        ("--set=effort_by_area=1:7495,2:9311,3:1790,4:0,5:0", LARGE),
        *((f"--preset={name}", LARGE) for name in ("status-quo", "option-1", "option-2")),
        *((f"--preset=option-{number}", set()) for number in (3, 4, 5)),
    ],
)
def test_the_species_over_f01_are_the_reports(trynet, choice, over):
    run = trynet.json("run", "pilbara", choice, "--set=futures=20")
    assert {
        name for name, f in run["f_by_species"].items() if f > run["f01_by_species"][name]
    } == over


def test_the_projection_settles_at_the_per_recruit_equilibrium(pilbara):
    response = pilbara.effort_response(build_scenario(pilbara))
    half, levels, catch = np.flatnonzero(np.isclose(response.efforts, 21_709 / 2))[0], [], 0
    for stock in pilbara.stocks:
        made = lifetime(stock.cohort, stock.cohort.fishing_mortality * np.array([0.5, 1, 0]))
        levels.append(made.biomass[0] / made.biomass[2])
        in_1995 = np.dot(stock.species.catch_rate[:3], pilbara.settings.effort[:3]) / 1000
        catch += in_1995 * made.catch[0] / made.catch[1]
    assert response.path.catch[half, -1, :3].sum() == pytest.approx(catch, rel=1e-9)
    outcome = pilbara.simulate(
        build_scenario(pilbara, settings={"effort_cap": 21_709 / 2, "years": 50})
    )
    assert np.median(outcome.species.depletion[:, -1], axis=0) == pytest.approx(levels, rel=0.01)


@pytest.mark.parametrize("times", [0, 1.5, 20])
def test_a_futures_biomass_is_that_of_its_ages_followed_one_by_one(pilbara, times):
    cohort, z = pilbara.stocks[3].cohort, scores_for(1, "red emperor", 5)[:, 4]
    m, f = spread((0.10, 0.12, 0.14), z[0]), 0.162 * np.exp(0.1 * z[1])
    ages = np.arange(36)
    selected = 1 / (1 + 124 * np.exp(-0.856 * ages))
    weight, alive = (1 - np.exp(-cohort.k * ages)) ** 3.072, np.ones(36)
    for fishing in [f] * 40 + [times * f] * 9:
        alive = np.append(1, (alive * np.exp(-m - fishing * selected))[:-1])
    levers = {"effort_cap": 21_709 * times, "futures": 5}
    found = pilbara.simulate(build_scenario(pilbara, settings=levers)).species.depletion[4, -1, 3]
    assert found == pytest.approx(alive @ weight / (np.exp(-m * ages) @ weight))


@given(
    efforts=st.dictionaries(st.sampled_from("12345"), st.integers(0, 20_000), min_size=1),
    cap=st.none() | st.sampled_from([0, 9000, 21_709]),
)
def test_named_areas_move_and_the_rest_stay(pilbara, efforts, cap):
    levers = {"effort_by_area": ",".join(f"{a}:{e}" for a, e in efforts.items()), "futures": 5}
    scenario = build_scenario(
        pilbara, settings=levers | ({} if cap is None else {"effort_cap": cap})
    )
    assert from_query(pilbara, to_query(pilbara, "option-2", scenario)).scenario == scenario
    harvest = pilbara.simulate(scenario).harvest
    wanted = dict(zip("12345", pilbara.settings.effort, strict=True)) | efforts
    assert not harvest.catch[..., np.equal([*wanted.values()], 0)].any()
    if cap is None:
        assert harvest.effort[0, 0].tolist() == pytest.approx([*wanted.values()])


@pytest.mark.parametrize("text", ["1:8,644", "6:100", "1:-5", "1:nan", "8644", "1:1,1:2"])
def test_bad_effort_by_area_is_named(pilbara, text):
    with pytest.raises(InputError, match="effort_by_area"):
        build_scenario(pilbara, settings={"effort_by_area": text})


def test_moving_east_does_not_look_free(pilbara):
    moved = build_scenario(pilbara, settings={"effort_by_area": "3:0,4:8385"})
    mixed = pilbara.simulate(moved).species
    assert mixed.f[3] < 0.11 and mixed.f_if_mixed[3] == pytest.approx(0.162)


def test_the_best_effort_by_area_is_as_good_as_brute_force(pilbara):
    start = build_scenario(pilbara, settings={"futures": 20})
    found = find_best(
        pilbara, start, Objective(aim="catch", pressure=100, move=("effort_by_area",))
    )
    efforts = by_area(found.scenario.effort_by_area)
    assert found.confirmed and 0.99 < found.scores["pressure"] <= 1
    assert (efforts["4"], efforts["5"]) == (3113, 330)

    def catch_at_f01(split):
        def scores(total):
            levers = area_levers(efforts | dict(zip("123", total * split, strict=True)))
            scenario = start.model_copy(update=levers)
            return scores_of(pilbara.simulate(scenario), pilbara.fishery, scenario)

        return scores(1000 / scores(1000)["pressure"])["catch"]

    splits = [np.array([a, b, 5 - a - b]) / 5 for a in range(6) for b in range(6 - a)]
    assert found.scores["catch"] >= 0.998 * max(map(catch_at_f01, splits))


def test_known_values_come_back_from_surveys_with_empty_and_edge_grids():
    for found in estimate(simulated(patchiness=0.01, fish=300_000)):
        curve, biology = TRUTH[found.name]
        assert "2 of the grids are left out" in " ".join(found.notes)
        for each in found.ages:  # between seeds, F has an SD of up to 0.005
            assert each.fishing[1] == pytest.approx(curve.at(each.age), abs=0.024)
            assert each.diffusion[1] == pytest.approx(DIFFUSION, abs=0.03)
        assert found.ages[-1].mortality[1] == pytest.approx(biology.natural_mortality, abs=0.015)
        ages = np.arange(biology.max_age)
        assert found.logistic.at(ages) == pytest.approx(curve.at(ages), abs=0.016)


@pytest.fixture
def survey_files(tmp_path):
    (tmp_path / "in").mkdir()
    for file in surveys.example_files():
        (tmp_path / "in" / file.name).write_bytes(file.content)
    return sorted((tmp_path / "in").iterdir())


def test_surveys_start_a_fishery_from_the_command_line(trynet, survey_files, tmp_path):
    found = trynet.json("surveys", *survey_files, "--out", tmp_path / "new")["species"]
    run = trynet.json("run", tmp_path / "new", "--set=effort_by_area=1:0")
    for name, (curve, _) in TRUTH.items():
        assert found[name]["logistic"]["a"] == pytest.approx(curve.a, rel=0.25)  # SD: 6%
        assert 0.2 * curve.a < run["f_by_species"][name] < 0.8 * curve.a
    assert "95% intervals" in trynet("surveys", *survey_files)[1]


@pytest.mark.parametrize(
    ("which", "old", "new", "words"),
    [
        (0, "\n1,0,1,", "\n1,0,0,", "own whole row and column"),
        (0, "effort", "hours", "not clear what"),
        (1, "snapper,2024,0,", "snapper,2024,99,", "grid '99'"),
        (1, "snapper,2024,0,", "snapper,2020,0,", "a year apart"),
        (1, "snapper,2024,0,1,0,", "snapper,2024,0,1,,", "blank"),
    ],
)
def test_a_fault_in_a_survey_is_named(trynet, survey_files, which, old, new, words):
    survey_files[which].write_text(survey_files[which].read_text().replace(old, new, 1))
    assert words in trynet.refusal("surveys", *survey_files)
