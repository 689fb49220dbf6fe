"""A table with a TAC as a fishery: on the command line, in Python, and as the form saves it."""

from dataclasses import replace

import numpy as np
import pytest

from models.errors import InputError
from models.presets import build_scenario
from services.reading import File, ReadOptions, gather
from services.sources.drafts import Draft, with_later_years
from services.sources.saving import pointed
from services.storage import fisheries, store, versions
from tests.simulated import quota_csv, simulated_csv
from trynet import load

NAMED = {"name": "Ling", "units.catch": "t", "units.effort": "days"}
MONEY = {"quota.price": "4,000", "quota.cost": "2500", "quota.boats": "5"}
DAILY = {"costs.year": 2009, "costs.price": 5, "costs.fuel_per_day": 200, "levers.boats": 4}
DAILY |= {"costs.fixed_per_boat": 9000, "levers.crew_share_percent": 25}
QUOTA_OPTIONS = ["status-quo", "plus-15", "minus-15", "fmsy"]


def table_of(content):
    return gather([File("ling.csv", content)], ReadOptions())


def saved(content=None, **fields):
    return Draft(table_of(content or quota_csv()), NAMED | fields).save()


def changed(fishery_id, content=None, **fields):
    draft = Draft.of_saved(fishery_id)
    table = with_later_years(draft.table, table_of(content)) if content else draft.table
    return opened(replace(draft, table=table, fields=draft.fields | fields).save())


def opened(fishery_id):
    return fisheries.open_fishery(fishery_id).fishery


@pytest.fixture(autouse=True)
def data(tmp_path, monkeypatch):
    monkeypatch.setenv("TRYNET_DATA", str(tmp_path / "data"))


@pytest.fixture
def file(tmp_path):
    (tmp_path / "ling.csv").write_bytes(quota_csv())
    return tmp_path / "ling.csv"


def test_a_files_last_tac_is_the_status_quo(trynet, file):
    record = trynet.json("run", file, "--set", "futures=20", "--set", "years=2")
    assert record["levers"]["catch_cap"] == 70 and record["catch"]["median"][0] == pytest.approx(70)
    assert "--managed-by effort" in record["notes"][-1]
    cut = trynet.json("run", file, "--preset", "minus-15", "--set", "futures=20")
    assert cut["catch"]["median"][0] == pytest.approx(0.85 * 70)


def test_read_lists_next_years_tac(trynet, file):
    record = trynet.json("read", file)
    assert (record["years"][-1], record["catch"][-1], record["tac"][-1]) == (2010, None, 70)
    assert record["tac"][0] is None and "TAC, t" in trynet("read", file)[1]


def test_the_guess_can_be_overruled(trynet, file):
    brief = ("--set", "futures=5", "--set", "years=1")
    by_effort = trynet.json("run", file, "--managed-by", "effort", *brief)
    assert by_effort["levers"]["catch_cap"] is None
    file.write_bytes(quota_csv(header="Year,Catch (t),Survey,Ceiling"))
    told = trynet.json("run", file, "--column", "Ceiling=tac", *brief)
    assert told["levers"]["catch_cap"] == 70
    assert load("tiger-prawn", managed_by="catch").model.fishery.by_catch
    with pytest.raises(InputError, match="Use 'effort' or 'catch'"):
        load(file, managed_by="quota")


def test_a_folder_keeps_its_stamp_until_it_says_that_it_is_managed_by_catch(file):
    def folder(first_line=""):
        stated = f'{first_line}\nname = "Ling"\n[history]\nfile = "ling.csv"'
        (file.parent / "fishery.toml").write_text(stated)
        return fisheries.load_folder(file.parent)

    unsaid, said = folder(), folder('managed_by = "catch"')
    assert unsaid.history.tac is None and "catch_cap" not in unsaid.levers
    assert said.levers["catch_cap"] == 70 and said.history.tac[-1] == 70
    file.write_bytes(quota_csv(header="Year,Catch (t),Survey,Remarks"))
    assert folder().stamp == unsaid.stamp


def test_the_form_saves_a_quota_with_its_options_and_its_money():
    fishery_id = saved(**MONEY, **{"costs.fuel_per_day": "hidden, so not read"})
    fishery = opened(fishery_id)
    assert (fishery.managed_by, fishery.levers) == ("catch", {"catch_cap": 70, "boats": 5})
    assert list(fishery.presets) == QUOTA_OPTIONS
    assert fishery.presets["status-quo"].label == "Roll over"
    assert (fishery.costs.price, fishery.costs.cost_per_catch) == (4, 2500)  # a kg, and a tonne
    assert changed(fishery_id).stamp == fishery.stamp and not store.earlier_versions(fishery_id)


@pytest.mark.parametrize(
    ("typed", "limit", "options"),
    [
        ("1,250", 1250, QUOTA_OPTIONS),
        ("", 70, QUOTA_OPTIONS),
        ("0", 0, ["status-quo", "fmsy"]),
        ("None", None, ["status-quo", "fishing-fifth-less", "fmsy"]),
    ],
)
def test_the_limit_in_force_may_be_changed(typed, limit, options):
    model = fisheries.open_fishery(saved(**{"levers.catch_cap": typed}))
    assert build_scenario(model).catch_cap == limit and list(model.fishery.presets) == options


def test_a_limit_that_the_form_wrote_is_not_doubted():
    fishery = opened(saved(quota_csv(70.125), **{"levers.catch_cap": "70.125"}))
    assert fishery.levers["catch_cap"] == 70.125


@pytest.mark.parametrize(
    ("path", "typed", "words"),
    [
        ("levers.catch_cap", "85%", "no percentage"),
        ("levers.catch_cap", "-5", "not understood"),
        ("quota.price", "0", "a price above 0"),
        ("quota.cost", "", "a cost, which may be 0"),
        ("quota.boats", "2.5", "whole number of boats"),
        ("quota.year", "24", "in full"),
    ],
)
def test_a_fault_points_at_its_field(path, typed, words):
    with pytest.raises(InputError) as caught:
        saved(**MONEY | {path: typed})
    fault = pointed(caught.value)
    assert words in str(fault) and fault.path == path and not fisheries.saved_names()


@pytest.mark.parametrize("name", ["TAC (t)", "Agreed TAC (tonnes)"])
def test_adding_a_year_updates_the_limit_and_keeps_the_earlier_tacs(name):
    fishery_id = saved()
    before = opened(fishery_id)
    later = f"Year,Catch (t),Survey,{name}\n2010,64,5.5,\n2011,,,58".encode()
    now = changed(fishery_id, later)
    assert now.levers["catch_cap"] == 58 and "58 t" in now.presets["status-quo"].about
    assert np.array_equal(now.history.tac, [*before.history.tac, 58], equal_nan=True)
    assert "The catch limit in force was 70, and is 58." in versions.changes(before, now)


def test_a_fishery_may_go_from_effort_to_a_quota_and_back():
    fishery_id = saved(simulated_csv(), managed_by="effort", **DAILY)
    first = opened(fishery_id)
    assert first.managed_by is None
    later = b"Year,Catch (t),Days,TAC\n2010,55,200,60\n2011,,,58"
    quota = changed(fishery_id, later, managed_by="catch", **MONEY)
    assert len(quota.history.years) == 31 and quota.levers == {"catch_cap": 58, "boats": 5}
    assert list(quota.presets) == QUOTA_OPTIONS and not quota.costs.fuel_per_day
    back = changed(fishery_id, managed_by="effort", **DAILY)
    assert list(back.presets) == list(first.presets) and back.levers == first.levers
    assert back.costs.cost_per_catch is None and not back.by_catch


def test_one_that_was_saved_with_no_effort_and_no_tac_is_not_changed_by_the_form():
    fishery_id = saved(quota_csv(header="Year,Catch (t),Survey,Remarks"))
    before = opened(fishery_id)
    assert before.managed_by is None and changed(fishery_id).stamp == before.stamp
