"""A fishery by age, as the form saves it, changes it and replaces its assessment."""

from pathlib import Path

import pytest

from models.evaluation.options import Option
from models.presets import build_scenario
from services.reading import File, ReadOptions, gather
from services.reading.table import csv_of
from services.results import adoption
from services.sources.assessments import with_its_years
from services.sources.drafts import Draft
from services.storage import fisheries, versions
from services.storage.fields import FieldError
from tests import simulated_reports
from tests.assessment_files import table_at_age

NAMED = {"name": "Simulated", "model.kind": "accepted", "managed_by": "catch", "units.catch": "t"}
POINTS = {"model.blim": "900", "model.btrigger": "1300", "model.fmsy": "0.25"}
MONEY = {"quota.price": "3000", "quota.cost": "2000"}
RELEASED = Path(__file__).parents[1] / "released" / "bb3eea1" / "imported"


def report(name="Report.sso", **changes):
    return File(name, simulated_reports.report(**changes))


def at_age(*arguments):
    return File("ages.csv", csv_of(table_at_age(*arguments)))


def draft(*files, **fields):
    return Draft(gather(files, ReadOptions()), NAMED | fields, files)


def again(saved, *files, **fields):
    form = Draft.of_saved(saved)
    table = with_its_years(form.table, gather(files, ReadOptions())) if files else form.table
    Draft(table, form.fields | fields, files, editing=saved).save()
    return opened(saved)


def opened(saved):
    return fisheries.open_fishery(saved).fishery


def changes(saved):
    return versions.changes(opened([*fisheries.earlier_ids(saved).values()][-1]), opened(saved))


def test_a_report_is_saved_with_its_fleets_and_keeps_them_when_it_is_changed():
    money = {"fleet.line.costs": "yes", "fleet.line.price": "5000", "fleet.anglers.costs": "no"}
    saved = draft(report(fourth_fleet="bycatch", eggs=True), **MONEY, **money).save()
    first, later = opened(saved), again(saved, **{"levers.catch_cap": "900"})
    for fishery in (first, later):
        assert fishery.model.kind == "ages" and "spawning output" in fishery.units.stock
        assert {each.name: (each.set_aside, each.own_costs) for each in fishery.sectors} == {
            "Trawl": (False, {}),
            "Line": (False, {"price": 5}),
            "Anglers": (False, None),
            "Shrimp": (True, None),
        }
    assert (later.tables, later.model) == (first.tables, first.model)
    assert changes(saved) == ["The catch limit in force was none, and is 900."]


def test_the_usual_options_follow_the_assessment():
    model = fisheries.open_fishery(draft(report(fourth_fleet="bycatch")).save())
    labels = [each.label for each in model.fishery.presets.values()]
    assert labels == ["Status quo", "Fish a fifth less hard", "F at SPR 40%", "40-10 rule"]
    less = build_scenario(model, "fishing-fifth-less")
    assert less.effort_cap == pytest.approx(0.8 * model.outset.effort)
    assert less.fishing_mortality == "none"

    saved = draft(at_age(), **POINTS).save()
    assert list(opened(saved).presets)[-2:] == ["fmsy", "ices-rule"]
    assert opened(saved).presets["fmsy"].label == "Fmsy"
    assert "ices-rule" not in again(saved, **{"model.blim": ""}).presets
    assert changes(saved) == ["Blim was 900, and is not given."]


def test_states_of_nature_have_weights_that_change_with_no_file():
    files = [report(f"{name}.sso", m=m) for name, m in (("low", 0.18), ("high", 0.22))]
    saved = draft(*files, **{"assessment.weight_1": "25", "assessment.weight_2": "75"}).save()
    assert fisheries.open_fishery(saved).outset.states == [("low", 0.25), ("high", 0.75)]
    again(saved, **{"assessment.weight_1": "75"})
    assert fisheries.open_fishery(saved).outset.states == [("low", 0.5), ("high", 0.5)]
    assert sorted(again(saved, report()).tables) == ["ages", "assessed", "fishing"]


@pytest.mark.parametrize(
    ("path", "typed"),
    [
        ("model.blim", "0"),
        ("model.fmsy", "low"),
        ("assessment.ages", "6-2"),
        ("assessment.average_years", "2.5"),
    ],
)
def test_a_bad_figure_points_at_its_field(path, typed):
    with pytest.raises(FieldError) as caught:
        draft(at_age(), **{path: typed}).fishery()
    assert caught.value.path == path


@pytest.mark.parametrize("last_year", [2020, 2021, 2023])
def test_a_new_assessment_keeps_the_name_money_quota_points_and_strategy(last_year):
    fields = POINTS | MONEY | {"levers.catch_cap": "500", "assessment.ages": "3-4"}
    saved = draft(at_age(), **fields).save()
    model = fisheries.open_fishery(saved)
    adoption.adopt(saved, Option("ICES", "ices-rule", build_scenario(model, "ices-rule")))
    before, now = opened(saved), again(saved, at_age(last_year, 1.1))
    assert (now.name, now.costs.price, now.levers["catch_cap"]) == ("Simulated", 3, 500)
    assert now.presets.keys() == before.presets.keys() and now.adopted.rule == "ices-msy"
    stated = now.model.settings
    assert (stated["year"], stated["blim"], stated["f_ages"]) == (last_year, 900, [3, 4])
    assert now.history.catch[0] == pytest.approx(1.1 * before.history.catch[0])
    assert changes(saved)[0] == "The assessment was replaced."
    assert "16 yearly figures were revised." in changes(saved)


def test_a_released_stand_in_is_imported_again_by_age():
    saved = fisheries.add({file.name: file.read_bytes() for file in RELEASED.iterdir()})
    before, now = opened(saved), again(saved, report())
    assert (before.model.kind, now.model.kind, now.name) == ("accepted", "ages", before.name)
    assert now.presets["a-fifth-less"].levers == before.presets["a-fifth-less"].levers
    assert "forty-ten" in now.presets
    assert len(now.sectors) == 3 and now.history.years[-1] == simulated_reports.LAST_YEAR
    assert opened(f"{saved}.v1").fingerprint == before.fingerprint


def test_a_users_own_table_keeps_its_effort_and_tac_and_gains_the_new_year():
    catches = gather([at_age()], ReadOptions()).rows
    rows = [["year", "catch", "effort", "TAC"], *([*row, 2000, 600] for row in catches)]
    table = gather([File("ours.csv", csv_of(rows))], ReadOptions())
    saved = Draft(table, dict(NAMED), (at_age(),)).save()
    now = again(saved, at_age(2021, 1.1))
    assert now.levers["catch_cap"] == 600 and now.history.effort[-2] == 2000
    assert now.history.catch[-2] == pytest.approx(float(catches[-1][1]))
    assert now.history.years[-1] == now.model.settings["year"] == 2021


def test_zones_keep_the_stand_in_and_named_sectors_take_the_place_of_fleets():
    zoned = draft(report(), **{"regions.named": "North, South"})
    saved = zoned.save()
    assert opened(saved).model.kind == "accepted"
    assert "divided into zones" in zoned.accepted.parts({}).notes[0]
    now = again(saved, report(), **{"regions.named": "", "sectors.named": "Boats 70%, Shore 30%"})
    assert now.model.kind == "ages" and [each.name for each in now.sectors] == ["Boats", "Shore"]
    assert [each.name for each in again(saved, report(m=0.22)).sectors] == ["Boats", "Shore"]


def test_fitting_the_table_instead_leaves_nothing_of_the_assessment():
    saved = draft(report(eggs=True)).save()
    form = Draft.of_saved(saved)
    fields = form.fields | {"model.kind": "state-space", "belief": "0.3"}
    now = Draft(form.table, fields, editing=saved).whole()
    assert (now.tables, now.sectors, now.units.stock) == ({}, (), "t")
