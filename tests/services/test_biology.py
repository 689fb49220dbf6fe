"""Every way to give a fishery its biology: the command line, Python, and the form."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

import trynet as package
from models import InputError, features
from services.reading import File, ReadOptions, gather
from services.reading.table import csv_of
from services.sources.drafts import Draft
from services.sources.life_histories import Given, LifeDraft, example_files, fields_of
from services.storage import biology, fisheries, store, versions
from tests.assessment_files import table_at_age
from tests.simulated import simulated_csv

LIFE = "linf=62,k=0.2,m=0.28,l50=38,l95=44"
FIELDS = {"name": "Reef", "biology.linf": "62", "biology.k": "0,2", "biology.l50": "38"}
SAMPLES = Path("../shared/length-samples")


@pytest.fixture
def lengths(tmp_path):
    (path := tmp_path / "lengths.csv").write_bytes(example_files()[0].content)
    return path


def in_millimetres(path, heading):
    table = pd.read_csv(path, index_col=0)
    return table.set_axis((10 * table.index).rename(heading)).reset_index()


def spr_of(source, life):
    return package.load(source, life=life).fit().to_dict()["by_year"]["2025"]["spr"]


@pytest.mark.skipif(not SAMPLES.is_dir(), reason="LBSPR's examples are not in this project")
def test_the_published_example_from_its_file(trynet):
    life = ("--model", "life-history", "--life", "linf=100,k=0.2,m=0.3,l50=66,l95=70")
    found = trynet.json("fit", SAMPLES / "LFreq_MultiYrHead.csv", *life)["by_year"]
    published = [0.56, 0.55, 0.56, 0.49, 0.76, 0.37]
    assert [each["f_over_m"] for each in found.values()] == pytest.approx(published, abs=0.03)
    assert len(trynet.json("fit", SAMPLES / "LRaw_MultiYrHead.csv", *life)["by_year"]) == 6


def test_lengths_alone_give_shares_of_today_and_three_options(trynet, lengths):
    life = ("--life", f"{LIFE},spawning=nov-jan", "--set", "futures=20", "--set", "years=2")
    found = trynet.json("run", lengths, *life, "--preset", "closed-to-spawn")
    assert found["units"]["catch"] == "% of today's"
    fishery = package.load(lengths, life=life[1]).model.fishery
    assert not fishery.by_catch
    assert [each.levers for each in fishery.presets.values()] == [
        {},
        {"min_size": 38},
        {"reserve_percent": 20},
        {"closures": "all:nov-jan"},
    ]


def test_millimetres_are_converted_or_asked_about_and_never_fitted_as_centimetres(lengths):
    in_cm = spr_of(lengths, LIFE)
    named, bare = (in_millimetres(lengths, each) for each in ("Length (mm)", "Length"))
    assert spr_of(named, f"{LIFE},unit=cm") == pytest.approx(in_cm, abs=1e-3)
    same = {"linf": 620, "k": 0.2, "mk": 1.4, "l50": 380, "l95": 440}
    assert spr_of(named, same) == pytest.approx(in_cm, abs=1e-3)
    for table, life, remedy in (
        (named, LIFE, "unit=cm"),
        (bare, f"{LIFE},unit=cm", "--length-unit mm"),
        (bare, same, "--length-unit mm"),
        (named, f"{LIFE},unit=mm", "Check the unit of each"),
    ):
        with pytest.raises(InputError, match=remedy):
            package.load(table, life=life)


@pytest.mark.parametrize(
    ("catches", "estimated"),
    [("2023,50\n", (2024, 2025)), ("2001,9\n2024,50\n2025,50\n", tuple(range(2002, 2024)))],
)
def test_a_catch_or_two_give_the_scale(lengths, tmp_path, catches, estimated):
    (path := tmp_path / "catch.csv").write_text(f"year,catch (t)\n{catches}")
    fishery = package.load([path, lengths], life=LIFE).model.fishery
    assert (fishery.units.catch, fishery.by_catch) == ("t", False)
    assert (fishery.history.years[-1], fishery.history.estimated) == (2025, estimated)


def test_a_yearly_fit_goes_under_the_biology_and_an_assessment_keeps_its_kind(tiger, tmp_path):
    life = {"linf": 45, "k": 1.5, "unit": "mm", "published": "linf"}
    fishery = package.load("tiger-prawn", life=life, shape="fox").model.fishery
    own = {"kind": "annual", **tiger.fishery.model.settings, "shape": "fox"}
    assert (fishery.model.kind, fishery.model.settings) == ("life-history", {"fit": own})
    assert [*map(fishery.basis_of, ("linf", "k")), fishery.units.length] == [
        "published",
        "assumed",
        "mm",
    ]
    (path := tmp_path / "ages.csv").write_bytes(csv_of(table_at_age()))
    model = package.load(path, life="linf=80,k=0.3").model
    assert (model.fishery.model.kind, model.has(features.SIZES)) == ("ages", True)


@pytest.mark.parametrize(
    ("words", "said"),
    [
        ((), "needs the animal's biology, as in --life linf="),
        (("--model", "life-history"), "Give linf or l50 at least"),
        (("--life", "k=0.2"), "give linf, or l50"),
        (("--life", "lnf=62"), "Did you mean linf?"),
        (("--life", "linf=big"), "--life linf: Input should be a valid number"),
        (("--life", "linf=62,l50=70"), "l50 (70) must be under linf (62)"),
        (("--life", "linf=62,spawning=spring"), "'spring' is not a month"),
        (("--life", "linf=62", "--shape", "fox"), "--shape is for a fit to catches"),
        (("--life", "linf=62", "--managed-by", "catch"), "at least one year's catch"),
    ],
)
def test_what_is_lacking_or_wrong_is_named(trynet, lengths, words, said):
    assert said in trynet.refusal("fit", lengths, *words)


def test_a_model_of_its_own_takes_no_other_biology():
    with pytest.raises(InputError, match="has a stock model of its own"):
        package.load("king-prawn", life="linf=60")


def test_a_saved_fishery_of_lengths_gains_catches_and_its_zip_opens():
    given, _ = Given().with_files([*example_files()], ReadOptions(), has_lengths=False)
    given = Given.of_json(json.loads(json.dumps(given.as_json())) | {"trips": [["", 4, 10]]})
    saved = LifeDraft(given, FIELDS | {"levers.min_size": "25", "levers.bag_limit": "3"}).save()
    before = fisheries.open_fishery(saved).fishery
    assert (before.biology.k, before.levers) == (0.2, {"min_size": 25, "bag_limit": 3})
    assert LifeDraft(Given(), fields_of(saved), saved).save() == saved
    assert store.earlier_versions(saved) == []

    catches = File("catch.csv", b"year,catch (kg)\n2022,900\n")
    more, _ = Given().with_files([catches], ReadOptions(), has_lengths=True)
    LifeDraft(more, fields_of(saved) | {"biology.l50": "40"}, saved).save()
    now = fisheries.open_fishery(saved).fishery
    assert (now.units.catch, now.history.catch.tolist()) == ("kg", [900] * 4)
    assert now.presets[biology.AT_MATURITY].levers == {"min_size": 40}
    assert "Its L50: 38 became 40." in versions.changes(before, now)
    copy = fisheries.add_zip("reef.zip", store.zipped(store.folder_of(saved)))
    assert fisheries.open_fishery(copy).fishery.fingerprint == now.fingerprint


def test_a_saved_yearly_fishery_keeps_its_form_and_its_earlier_version():
    table = gather([File("a.csv", simulated_csv())], ReadOptions())
    saved = Draft(table, {"name": "Ling", "model.shape": "fox"}).save()
    first = fisheries.open_fishery(saved).fishery
    LifeDraft(Given(), fields_of(saved) | FIELDS | {"units.length": "mm"}, saved).save()

    draft = Draft.of_saved(saved)
    assert (draft.fields["model.kind"], draft.fields["model.shape"]) == ("annual", "fox")
    year, *cells = draft.table.rows[-1]
    draft.table.rows.append([str(int(year) + 1), *cells])
    draft.fields["units.catch"] = "kg"
    draft.save()
    now = fisheries.open_fishery(saved).fishery
    assert (now.model.settings["fit"]["shape"], now.biology.linf) == ("fox", 62)
    assert (now.units.length, now.history.years[-1]) == ("mm", int(year) + 1)

    store.restore(saved, 1)
    assert fisheries.open_fishery(saved).fishery.fingerprint == first.fingerprint


@pytest.mark.parametrize("original", ["groundfish", "reef"])
def test_a_bundled_fishery_is_copied_and_keeps_its_kind_and_options(original):
    before = fisheries.open_fishery(original).fishery
    saved = LifeDraft(Given(), fields_of(original) | FIELDS, original).save()
    copy = fisheries.open_fishery(saved).fishery
    assert (copy.model.kind, copy.biology.k, copy.sectors) == (
        before.model.kind,
        0.2,
        before.sectors,
    )
    assert {name: copy.presets[name] for name in before.presets} == before.presets
    assert copy.presets[biology.AT_MATURITY].levers["min_size"] >= 38


def test_a_folder_of_lengths_alone_needs_no_units(tmp_path):
    settings = """name = "Reef"
tables.catch_lengths = "lengths.csv"
model.kind = "life-history"
biology.linf = 62"""
    (tmp_path / "fishery.toml").write_text(settings)
    shutil.copy(fisheries.BUNDLED / "reef" / "lengths.csv", tmp_path)
    assert fisheries.load_folder(tmp_path).units == biology.SHARES
