import csv
import io
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from models import InputError, build_scenario
from services.reading import File, ReadOptions, Table, gather
from services.sources.drafts import Draft, with_later_years
from services.storage import fisheries, store, versions
from services.storage.store import zip_of
from tests.harness import ROOT, full_disk
from tests.simulated import simulated_csv

COSTS = {"costs.year": 2020, "costs.price": 12, "levers.crew_share_percent": 25}
COSTS |= {"costs.fuel_per_day": 200, "costs.fixed_per_boat": 9000, "costs.days_per_boat": 100}
KILLED_WHILE_SAVING = """
import os, sys
from services.storage import store
steps, sync = iter(range(int(sys.argv[2]), -1, -1)), os.fsync
os.fsync = lambda file: sync(file) if next(steps) else os._exit(9)
old = (store.folder_of(sys.argv[1]) / "fishery.toml").read_bytes()
store.update(sys.argv[1], {"new.csv": b"year,catch", "fishery.toml": old.replace(b"annual-", b"x")})
"""


@pytest.fixture(autouse=True)
def data(tmp_path, monkeypatch):
    monkeypatch.setenv("TRYNET_DATA", str(tmp_path / "data"))
    return tmp_path / "data"


def draft(**fields):
    table = gather([File("bay.csv", simulated_csv())], ReadOptions())
    return Draft(table, {"name": "Bay", "units.catch": "t", "units.effort": "days", **fields})


def opened(fishery_id):
    return fisheries.open_fishery(fishery_id).fishery


def test_a_fishery_is_saved_renamed_sent_as_a_zip_and_deleted(trynet):
    saved = draft(**COSTS, **{"season.effort_share.mar": 1, "season.effort_share.apr": 3}).save()
    stamp = opened(saved).stamp
    assert opened(saved).season.effort_share == {"mar": 1, "apr": 3}
    assert trynet.json("reference", saved)["break_even_catch_rate"] == pytest.approx(290 / 9)
    store.rename(saved, '<b>=1+1 "Bay"')
    copy = fisheries.add_zip("bay.zip", store.zipped(store.folder_of(saved)))
    store.delete(saved)
    assert fisheries.saved_names() == {copy: '<b>=1+1 "Bay"'}
    assert opened(copy).stamp == stamp
    with pytest.raises(InputError, match="no fishery called"):
        fisheries.open_fishery(saved)


def test_next_years_update_keeps_the_earlier_version_and_says_what_changed():
    saved = draft(**COSTS).save()
    before, edit = opened(saved), Draft.of_saved(saved)
    edit.save()
    assert fisheries.earlier_ids(saved) == {}, "saving with no change makes no version"
    edit.table.rows[0][1] = "21"
    edit.table.rows.append(["2010", "50", "700"])
    edit.save()
    earlier = versions.with_stamp(saved, before.stamp)
    assert (opened(earlier).history.years[-1], opened(saved).history.years[-1]) == (2009, 2010)
    assert opened(saved).costs == before.costs
    assert build_scenario(fisheries.open_fishery(saved)).effort_cap == 700
    changes = versions.changes(opened(earlier), opened(saved))
    assert changes == ["Added: 2010.", "1980, catch: 20 became 21."]
    store.restore(saved, 1)
    assert (opened(saved).stamp, list(fisheries.earlier_ids(saved))) == (before.stamp, [1, 2])


@settings(max_examples=100)
@given(text=st.text(max_size=12), lead=st.sampled_from(["", "=", "'", "#", "-", "1990", "stock"]))
def test_any_text_survives_the_saved_table_and_is_never_a_formula(text, lead):
    table = draft().table
    table.columns[1].name = table.rows[0][1] = f"{lead}{text}x"
    saved = table.as_csv()
    cells = (cell for row in csv.reader(io.StringIO(saved.decode(), newline="")) for cell in row)
    assert not any(cell.startswith(("=", "-")) for cell in cells)
    again = Table.from_csv(saved, {column.name: column.role for column in table.columns})
    assert (again.columns, again.rows) == (table.columns, table.rows)


@pytest.mark.parametrize("writes_finished", [0, 1, 2])
def test_a_process_killed_while_saving_leaves_the_old_version_whole(writes_finished):
    saved = draft().save()
    before = opened(saved).fingerprint
    command = [sys.executable, "-c", KILLED_WHILE_SAVING, saved, str(writes_finished)]
    assert subprocess.run(command, cwd=ROOT).returncode == 9
    assert opened(saved).fingerprint == before and list(store.folder_of(saved).glob(".*"))
    store.sweep()
    assert not list(store.folder_of(saved).glob(".*"))
    Draft(draft().table, {**draft().fields, **COSTS}, editing=saved).save()
    assert [opened(each).fingerprint for each in fisheries.earlier_ids(saved).values()] == [before]


def test_a_full_disk_is_named_and_nothing_is_half_saved(data):
    saved = draft().save()
    before = opened(saved).fingerprint
    for unsaved in (draft(), Draft(draft().table, {**draft().fields, **COSTS}, editing=saved)):
        unsaved.files()
        with pytest.raises(InputError, match="File too large"), full_disk():
            unsaved.save()
    assert [each.name for each in (data / "fisheries").iterdir()] == [saved]
    assert opened(saved).fingerprint == before and not list(data.glob("*/*/.*"))


def test_two_people_who_change_one_fishery_both_keep_their_work():
    saved = draft(**COSTS).save()
    one, other = (Draft.of_saved(fisheries.as_it_stands(saved)) for _ in range(2))
    one.fields["costs.price"], other.fields["costs.fuel_per_day"] = 15, 300
    assert one.save() == saved
    copy = other.save()
    costs = [(opened(each).costs.price, opened(each).costs.fuel_per_day) for each in (saved, copy)]
    assert costs == [(15, 200), (12, 300)] and opened(copy).name == "Bay (second copy)"


def test_a_move_that_windows_refuses_for_a_moment_is_tried_again(monkeypatch):
    saved, refusals, replace = draft().save(), [PermissionError(13, "In use")] * 2, Path.replace

    def held_open(source, target):
        if refusals:
            raise refusals.pop()
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", held_open)
    store.rename(saved, "Cove")
    assert opened(saved).name == "Cove" and not refusals


def test_names_that_windows_would_misread_are_not_kept():
    names = ("NUL.csv", "com1", "table.csv.", "a:b.csv", "console.csv", "fishery.toml")
    assert list(store.unzipped("a.zip", zip_of(dict.fromkeys(names, b"x")))) == list(names[-2:])
    with pytest.raises(InputError, match="only in capitals"):
        store.unzipped("a.zip", zip_of(dict.fromkeys(["fishery.toml", "a.csv", "A.csv"], b"x")))


def test_costs_that_are_only_part_given_are_refused():
    with pytest.raises(InputError, match="still need the number of boats, the year of the prices"):
        draft(**{"costs.price": 12}).save()


@pytest.mark.parametrize("bundled", fisheries.bundled_ids())
def test_any_stock_models_folder_can_be_added_inside_a_folder_of_its_own(bundled):
    files = {
        f"mine/{file.name}": file.read_bytes() for file in (fisheries.BUNDLED / bundled).iterdir()
    }
    added = fisheries.add_zip("mine.zip", zip_of({**files, "__MACOSX/mine/._fishery.toml": "x"}))
    assert opened(added).fingerprint == opened(bundled).fingerprint


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"../outside.csv": "x", "fishery.toml": ""}, "outside its folder"),
        ({"..\\outside.csv": "x", "fishery.toml": ""}, "outside its folder"),
        ({"/outside.csv": "x", "fishery.toml": ""}, "outside its folder"),
        ({"fishery.toml": 'name = "x"\n[history]\nfile = "../x.csv"'}, "same folder"),
        ({"fishery.toml": 'name = "x"\n[history]\nfile = "x.csv"'}, "no x.csv"),
        ({"fishery.toml": "format = 2"}, "newer Trynet"),
        ({"table.csv": "x"}, "exactly one fishery.toml"),
        ({"fishery.toml": "", "zeros.csv": bytes(21_000_000)}, "unpacks to over the limit"),
    ],
    ids=range(8),
)
def test_a_bad_zip_is_refused_and_writes_nothing(files, message, tmp_path):
    with pytest.raises(InputError, match=message):
        fisheries.add_zip("bad.zip", zip_of(files))
    assert list(tmp_path.rglob("*")) == []


def test_a_damaged_fishery_does_not_hide_the_others():
    sound, damaged = draft().save(), draft().save()
    (store.folder_of(damaged) / "fishery.toml").write_text("name = ")
    assert fisheries.saved_names() == {damaged: "A damaged fishery", sound: "Bay"}


def cut_short(folder):
    """By five whole rows, so that what is left reads as a sound table."""
    (table,) = folder.glob("annual-*.csv")
    table.write_bytes(b"".join(table.read_bytes().splitlines(keepends=True)[:-5]))
    return table.name


def test_a_saved_table_that_is_cut_short_does_not_open_as_if_whole():
    saved, whole = draft().save(), draft().files()
    folder = store.folder_of(saved)
    name = cut_short(folder)
    for opening in (opened, Draft.of_saved, lambda _: fisheries.load_folder(folder)):
        with pytest.raises(InputError, match=f"{name} has been cut short"):
            opening(saved)
    store.update(saved, whole)
    assert opened(saved).history.years[-1] == 2009


def test_a_downloaded_folder_may_be_edited_and_added_again(tmp_path):
    store.write_folder(draft().files(), folder := tmp_path / "download")
    assert not fisheries.load_folder(folder).caution
    name = cut_short(folder)
    assert f"{name} has changed" in fisheries.load_folder(folder).caution
    assert opened(fisheries.add_zip("bay.zip", store.zipped(folder))).history.years[-1] == 2004


@pytest.mark.parametrize(
    ("price", "fixed"), [("12,50", "45.000"), ("$12.50", "45,000"), ("12.5", "45 000")]
)
def test_typed_costs_are_read_in_either_style(price, fixed):
    typed = {**COSTS, "costs.price": price, "costs.fixed_per_boat": fixed}
    costs = opened(draft(**typed).save()).costs
    assert (costs.price, costs.fixed_per_boat) == (12.5, 45_000)


def test_a_typed_cost_that_reads_two_ways_is_refused():
    with pytest.raises(InputError, match=r"'45\.000' could hold"):
        draft(**{**COSTS, "costs.fixed_per_boat": "45.000"}).save()


def test_a_file_of_the_latest_years_adds_to_the_saved_table():
    latest = gather([File("next.csv", b"Year,Days,Catch (t)\n2009,1,2\n2010,3,4")], ReadOptions())
    rows = with_later_years(draft().table, latest).rows
    assert (len(rows), rows[-2:]) == (31, [["2009", "2", "1"], ["2010", "4", "3"]])


def laid_over(content):
    saved = draft().table
    return saved, with_later_years(saved, gather([File("next.csv", content)], ReadOptions()))


def test_a_file_with_other_headings_and_another_weight_adds_to_the_saved_table_too():
    saved, table = laid_over(b"Season,Landings (kg),Boat days\n2010,52500,900")
    assert table.rows == [*saved.rows, ["2010", "52.5", "900"]] and table.columns == saved.columns
    assert "'Landings (kg)' is taken to carry on 'Catch (t)'." in table.notes


@pytest.mark.parametrize(
    ("content", "rows"),
    [
        (b"Year,Catch (t),Days\n1978,1,2\n1979,1,2", 32),
        (b"Year,Catch (t),Days\n1980,1,2\n1981,1,2", 30),
        (b"Year,Catch (t),Days,Survey\n2010,1,2,3\n2011,1,2,3", 32),
    ],
)
def test_no_file_that_lacks_a_saved_year_loses_it(content, rows):
    saved, table = laid_over(content)
    assert len(table.rows) == rows and saved.rows[-1] in [row[:3] for row in table.rows]
    assert [row[0] for row in table.rows] == sorted(row[0] for row in table.rows)


def test_effort_in_another_unit_is_not_laid_over_the_saved_years():
    with pytest.raises(InputError, match="is in hours, and the saved years are in days"):
        laid_over(b"Year,Catch (t),Effort (hours)\n2010,1,2")


def test_a_table_that_was_edited_and_added_under_an_earlier_release_opens_with_a_caution():
    folder = store.folder_of(saved := draft().save())
    name = cut_short(folder)
    earlier = name[:-6] + ".csv"
    (folder / name).rename(folder / earlier)
    stated = folder / "fishery.toml"
    stated.write_text(stated.read_text(encoding="utf-8").replace(name, earlier), encoding="utf-8")
    assert opened(saved).history.years[-1] == 2004 and "may be cut short" in opened(saved).caution
