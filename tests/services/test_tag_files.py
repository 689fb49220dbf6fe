"""Files of tags as people keep them, the command, and the fisheries that it feeds."""

import numpy as np
import pytest

from models.errors import InputError
from services.reading import File
from services.sources import tags
from services.sources.tag_copies import Copy, Original
from services.storage import fisheries


def read(files, **choices):
    given = [File(name, text.encode()) for name, text in files.items()]
    return tags.Study(given, tags.choices_from(choices)).read()


LAYOUTS = {
    "a row an animal": {
        "t.csv": "Prawn tags\nTag No,Sex,Date tagged,CL at tagging,RelLat,RelLon,Recapture date,"
        "Recap CL,RecLat,RecLon\n7,F,25/01/2009,30,-27.5,153,06/03/2009,35.5,-27,153\n"
        "8,M,25/01/2009,28,-27.5,153,,,,\n"
    },
    "joined, with minutes and two units": {
        "returns.csv": "tag;date;length (cm);lat;lon\n7.0;6 Mar 2009;3,55;27 00 S;153 E\n",
        "b.csv": "tag;sex;date;length (mm);lat;lon\n007;female;2009-01-25;30;27°30'S;153\n"
        "008;male;2009-01-25;28;27°30'S;153\n",
    },
    "a row an event": {
        "t.csv": "id,sex,year,month,day,size,latitude (S),long\n7,F,2009,3,6,35.5,27,153\n"
        "7,F,2009,1,25,30,27.5,153\n8,M,2009,1,25,28,27.5,153\n"
    },
    "numbered ends": {
        "t.csv": "sex,date1,days at large,L1,L2,lat1,lon1,lat2,lon2\n"
        "f,39838,40,30,35.5,-27.5,153,-27,153\nm,39838,NA,28,0,-27.5,153,0,0\n"
    },
    "only the recapture named": {
        "t.csv": "sex,date,length,lat,lon,recapture date,recapture length,"
        "recapture lat,recapture lon\n"
        "F,20090125,30,-27.5,153,20090306,35.5,-27,153\nM,20090125,28,-27.5,153,,,,\n"
    },
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_two_animals(layout):
    study = read(LAYOUTS[layout])
    found, scale = study.tags, 10 if study.unit == "cm" else 1
    assert found.sex.tolist() == ["female", "male"]
    assert (found.released == np.datetime64("2009-01-25").astype(float)).all()
    np.testing.assert_equal(found.days, [40, np.nan])
    np.testing.assert_allclose(found.length * scale, [[30, 35.5], [28, np.nan]])
    np.testing.assert_equal(found.latitude, [[-27.5, -27], [-27.5, np.nan]])


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("date1,date2\n01/02/2020,03/04/2020", "--dates day-first"),
        ("date1,date2\n2020-01-01,2020-02-30", "line 2 has '2020-02-30', which is no date"),
        ("sex,days,L1,L2\n1,40,30,35\n2,40,30,35", "--male 1 or --male 2"),
        ("dt,L1,L2\n0.4,30,35", "no unit of time"),
        ("days,L1,L2\n40,30,3.5", "in one unit"),
        ("days,L1,L2\n40,30,big", "line 2 has 'big' under 'L2'"),
        ("days,lat1,lat2\n40,2730,2700", "Write degrees"),
        ("days,release CL,release TL,L2\n40,30,99,35", "both 'release CL' and 'release TL'"),
        ("tag,date,length\n1,2020-01-01,30\n2,2020-01-01,31", "both releases and recaptures"),
        ("year,month,region,boats\n2020,1,A,5", "no column that is known as effort"),
        ("year,catch\n2020,5", "no column that is known"),
        ("", "is empty"),
    ],
)
def test_what_is_unclear_is_refused_with_a_remedy(text, complaint):
    with pytest.raises(InputError, match=complaint):
        read({"t.csv": text})


def test_answers_settle_it_and_faulty_rows_are_named():
    text = "tag,sex,date1,date2,lat1\nA,2,01/02/2020,03/02/2020,27\nA,2,01/02/2020,04/02/2020,27\n"
    study = read(
        {"t.csv": text + "B,1,05/02/2020,01/02/2020,27"}, dates="month-first", male="2", south=True
    )
    assert (study.tags.days.tolist(), study.tags.sex.tolist()) == ([60], ["male"])
    assert study.tags.latitude[0, 0] == -27
    assert "Left out for being recaptured before release: 1 (B)." in study.notes


def test_a_column_that_is_not_used_is_named():
    text = "Tag,Released on,Date released,Date recaptured\n1,Osprey,2020-02-01,2020-04-03\n"
    assert "Not used: Released on." in read({"t.csv": text}).notes


def test_each_key_is_null_where_the_file_cannot_give_it(trynet, tmp_path):
    days = -np.log(np.linspace(0.002, 1, 400)) * 365.25 / 2
    (path := tmp_path / "t.csv").write_text("days,L1\n" + "".join(f"{d:.0f},30\n" for d in days))
    found = trynet.json("tags", path)
    assert (found["growth"], found["movement"]) == (None, None)
    assert found["mortality"]["z"] == pytest.approx(2, rel=0.03)
    assert any(note.startswith("No growth: it takes a length") for note in found["notes"])
    assert "--fishery" in trynet.refusal("tags", path, "--out", tmp_path / "copy")
    assert "--reporting" in trynet.refusal("tags", path, "--reporting", 0.5)


def test_the_example_feeds_a_length_model_and_its_per_recruit_analysis(trynet, tmp_path, king):
    for file in tags.example_files():
        (tmp_path / file.name).write_bytes(file.content)
    files, out = sorted(tmp_path.glob("*.csv")), tmp_path / "copy"
    found = trynet.json("tags", *files, "--fishery", "king-prawn", "--reporting", 80, "--out", out)
    copy = fisheries.load_folder(out)
    model, females = copy.model.settings, copy.per_recruit.cohorts[1]
    assert found["simulated"] and copy.name == "copy (simulated)"
    # Each margin is four of the SDs that other seeds give.
    assert model["female"]["growth"]["asymptotic_length"] == pytest.approx(60, rel=0.015)
    assert model["natural_mortality"]["estimate"] == pytest.approx(2 / 12, rel=0.15)
    moves = {(move["leaves"], move["joins"]): move["share"] for move in model["moves"]}
    assert moves["1", "2"] == pytest.approx(0.138, abs=0.04) and moves["5", "6"] == 0.1
    z = females.natural_mortality + females.fishing_mortality
    assert z == pytest.approx(found["mortality"]["z"], abs=0.002)
    assert {copy.basis_of(key) for key in ("growth", "moves", "natural_mortality")} == {"fitted"}
    assert king.fishery.model.settings["female"]["growth"]["asymptotic_length"] == 61.1

    code, printed, _ = trynet("tags", files[1], files[2], "--bands", "-30")
    assert code == 0 and "South of 30°S to North of 30°S" in printed and "lean towards" in printed


def test_a_yearly_fishery_gains_a_per_recruit_analysis_once_z_can_be_split():
    study = tags.Study(tags.example_files(), tags.choices_from({})).read()
    found, original = study.findings(), Original.named("tiger-prawn")
    with pytest.raises(InputError, match="give natural mortality or the reporting rate"):
        Copy(original, study, found).files("Copy")
    study.choices = tags.choices_from({"natural_mortality": "2"})
    copy = fisheries.check_files(Copy(original, study, found).files("Copy"))
    assert [cohort.name for cohort in copy.per_recruit.cohorts] == ["females", "males"]
    assert copy.per_recruit.cohorts[0].fishing_mortality == pytest.approx(0.93, abs=0.4)  # SD: 0.1
    assert copy.history.fingerprint == original.fishery.history.fingerprint
