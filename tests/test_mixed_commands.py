"""`--mixed`, on the command line and in Python, and a mixed fishery's folder."""

import json

import pytest

import trynet as library
from services.reading import File
from services.reading.fleets import read_fleets
from services.reading.table import csv_of
from services.sources import mixed
from services.sources.mixed import MixedDraft
from services.storage import fisheries, store
from tests import mixed_tables
from tests.harness import ROOT

NORTH_SEA = ROOT.parent / "shared" / "mixed-fishery"
# The trawlers fill their cod at half of their effort, and the netters their hake at four fifths.
ONE_YEAR = """fleet,stock,effort,catch,quota
Trawl,Cod,100,40,20
Trawl,Hake,100,200,300
Trawl,Ling,100,10,30
Nets,Cod,50,10,12
Nets,Hake,50,100,80
"""
QUICK = ("--model", "annual", "--draws", 20, "--retrospective", 0)


@pytest.fixture
def one_year(tmp_path):
    (path := tmp_path / "grounds-2025.csv").write_text(ONE_YEAR)
    return path


@pytest.fixture
def years(tmp_path):
    (path := tmp_path / "fleets.csv").write_bytes(
        csv_of([mixed_tables.HEADING, *mixed_tables.rows()])
    )
    return path


def first_year(record, key):
    return {name: band["median"][0] for name, band in record[f"{key}_by_species"].items()}


@pytest.mark.skipif(not NORTH_SEA.is_dir(), reason="needs ../shared/mixed-fishery")
def test_the_north_sea_is_as_ices_has_it(trynet):
    theirs = json.loads((NORTH_SEA / "first-quota.json").read_text())
    ours = trynet.json("run", NORTH_SEA / "north-sea-2022.csv", "--mixed")
    assert ours["years"] == [2022]
    assert first_year(ours, "catch") == pytest.approx(theirs["catch"], rel=0.005)
    assert len(ours["choke"]) == 40
    assert ours["choke"] == theirs["choke"]
    efforts = {name: each["effort"] for name, each in ours["first_year_by_fleet"].items()}
    assert efforts == pytest.approx(theirs["effort"], rel=1e-3)


def test_one_year_gives_each_fleets_choke(trynet, one_year):
    record = trynet.json("run", one_year, "--mixed")
    assert record["choke"] == {"Trawl": "Cod", "Nets": "Hake"}
    assert first_year(record, "catch") == pytest.approx({"Cod": 28, "Hake": 180, "Ling": 5})
    lines = [line.split() for line in trynet("run", one_year, "--mixed")[1].splitlines()]
    assert ["Hake", "(held)", "380", "180", "200", "0"] in lines
    assert ["Nets", "40", "80%", "Hake", "October"] in lines
    assert not any("unfished" in line for line in lines)
    read = trynet.json("read", one_year, "--mixed")
    assert read["quota_by_species"] == {"Cod": 32, "Hake": 380, "Ling": 30}


def test_several_stocks_are_never_taken_for_the_last(trynet, one_year, years):
    assert "Add --mixed" in trynet.refusal("run", years, "--stock", "cod", "--stock", "haddock")
    assert "holds 3 stocks" in (said := trynet.refusal("run", years))
    assert "--mixed" in said
    assert "--mixed" in trynet.refusal("read", one_year)
    kept = trynet.json("run", one_year, "--mixed", "--stock", "hake", "--stock", "LING")
    assert first_year(kept, "catch") == pytest.approx({"Hake": 380, "Ling": 15})
    assert "no such stock" in trynet.refusal("run", one_year, "--mixed", "--stock", "sole")


@pytest.mark.parametrize("command", ["advise", "options", "rebuild", "decision-table", "reference"])
def test_a_command_that_cannot_apply_says_so(trynet, one_year, command):
    cause = "no long run" if command == "reference" else "is for one stock"
    assert cause in trynet.refusal(command, one_year, "--mixed")


def test_python_takes_the_same_options(one_year):
    fishery = library.load(one_year, mixed=True, stock="cod")
    assert fishery.run().to_frame().loc[2025, "catch"] == pytest.approx(32)
    assert fishery.fit().to_dict()["held"] == ["Cod"]


def test_each_stock_is_fitted_unless_it_is_held(trynet, years):
    record = trynet.json("fit", years, "--mixed", "--held", "plaice", *QUICK)
    assert record["held"] == ["Plaice"]
    # They were simulated with r K / 4 of 1,750 and 4,500 t.
    found = [record["stocks"][name]["msy"] for name in ("Cod", "Haddock")]
    assert found == pytest.approx([1750, 4500], rel=0.1)


def test_a_stock_that_cannot_be_fitted_is_held_and_said_to_be(trynet, years):
    record = trynet.json("run", years, "--mixed", "--stock", "cod", "--index", "survey")
    assert record["held"] == ["Cod"]
    assert any(note.startswith("Cod cannot be fitted, and is held.") for note in record["notes"])


def saved_cod(name="Western cod"):
    rows = [row for row in mixed_tables.rows() if row[1:3] == ("Cod", "Trawlers")]
    table = csv_of([("year", "catch (t)", "days"), *((r[0], r[6], r[5]) for r in rows)])
    settings = f'name = "{name}"\n[history]\nfile = "a.csv"\n[model]\ndraws = 20\nretrospective = 0'
    return fisheries.add({"fishery.toml": settings.encode(), "a.csv": table})


def test_a_saved_fishery_is_joined_by_its_name(trynet, years):
    held = ("--mixed", "--held", "haddock", "--held", "plaice")
    record = trynet.json("fit", years, cod := saved_cod(), *held)
    assert record["stocks"]["Cod"]["K"] == trynet.json("fit", cod)["K"]
    assert "The stock Cod is the fishery 'Western cod'." in record["notes"]
    other = saved_cod("Morue")
    assert f'"STOCK={other}"' in trynet.refusal("fit", years, other, *held)
    assert trynet.json("fit", years, f"cod={other}", *held)["held"] == ["Haddock", "Plaice"]


def test_a_folder_keeps_its_own_copy_of_each_member(trynet, years, tmp_path):
    table, cod = read_fleets([File.at(years)]), saved_cod()
    sources = {
        "stock.cod.source": cod,
        "stock.haddock.source": "held",
        "stock.plaice.source": "held",
    }
    saved = MixedDraft(table, mixed.suggested(table, {"name": "Western", **sources})).save()
    before = fisheries.open_fishery(saved).fishery
    assert before.presets["cut-and-avoid"].levers == {"quota": "cod:-20%", "avoidance": "cod:20"}
    store.delete(cod)
    (packed := tmp_path / "western.zip").write_bytes(store.zipped(store.folder_of(saved)))
    again = fisheries.open_fishery(fisheries.add_zip(packed.name, packed.read_bytes())).fishery
    assert (again.fingerprint, again.members["cod"].name) == (before.fingerprint, "Western cod")
    assert trynet.json("fit", packed)["held"] == ["Haddock", "Plaice"]

    assert MixedDraft.of_saved(saved).save() == saved
    assert not store.earlier_versions(saved)
    draft = MixedDraft.of_saved(saved)
    draft.fields["stock.haddock.quota"] = "3500"
    changed = fisheries.open_fishery(draft.save()).fishery
    assert changed.stocks[1].quota == 3500
    assert changed.members["cod"].fingerprint == before.members["cod"].fingerprint
