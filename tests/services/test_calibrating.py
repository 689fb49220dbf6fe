"""From a user's files to a calibrated fishery, and what is said of files that will not do."""

import numpy as np
import pytest
import tomlkit

from models.errors import InputError
from models.operating_models import calibrated_lengths
from models.presets import build_scenario
from services.reading import File
from services.sources import calibration
from services.sources.calibration_example import folder_of
from services.storage import fisheries, store
from services.storage.calibration_folders import gathered
from tests import calibrating
from validation.calibration import trial

CATCHES, LENGTHS = "simulated-catches.csv", "simulated-lengths.csv"


def files_of(folder):
    return [File(*each) for each in folder.items()]


def record_of(folder):
    return calibration.opened(gathered(files_of(folder))).record


def changed(name, old, new):
    folder = calibrating.folder()
    assert old.encode() in folder[name]
    return folder | {name: folder[name].replace(old.encode(), new.encode(), 1)}


@pytest.fixture(scope="module")
def made():
    return calibration.from_files(files_of(calibrating.folder()))


def test_it_recovers_a_known_stock(made):
    found = trial(
        calibrating.true_fishery(), calibrating.simulation(), calibration.opened(made.folder)
    )
    assert made.status.reliable
    # One data set's intervals hold or miss together, so only test_calibration.py counts them. It
    # finds errors of 1.2 SD, and this allows four of those.
    for name, (truth, draws) in found.items():
        assert np.median(draws) == pytest.approx(truth, abs=4.8 * np.std(draws)), name
    for name in ("depletion", "msy", "natural_mortality", "length_at_half_selection"):
        truth, draws = found[name]
        assert np.std(draws) < 0.15 * truth, name


def test_each_future_starts_where_its_own_draw_ended(made):
    model = calibration.opened(made.folder)
    drawn, start = model.start(600, 5)
    levels = start.year.biomass / start.unfished.biomass
    begun = sorted(zip(drawn.mortality, levels, strict=True))
    ended = sorted(
        zip(model.estimates["natural_mortality"], model.estimates["depletion"], strict=True)
    )
    assert np.array(begun) == pytest.approx(np.array(ended), rel=1e-4)
    assert start.year.catch.sum(axis=0) == pytest.approx(made.status.catch, rel=1e-3)
    outcome = model.simulate(build_scenario(model, settings={"futures": 100}))
    # Between seeds, next year's catch differs from the last with an SD of 6%.
    assert np.median(outcome.harvest.catch[:, 0].sum(axis=-1)) == pytest.approx(
        made.status.catch, rel=0.25
    )
    peak = model.reference_points(build_scenario(model)).msy
    assert model.figures()["msy"][1] == pytest.approx(peak.catch, rel=0.05)


def test_the_draws_are_kept_with_the_fishery(made, trynet, tmp_path, monkeypatch):
    monkeypatch.delattr(calibrated_lengths, "calibrate")
    saved = fisheries.add(made.folder)
    assert fisheries.open_fishery(saved).is_kept
    paths = calibrating.written(made.folder, tmp_path / "bay")
    (tmp_path / "bay.zip").write_bytes(store.zip_of(made.folder))
    for source in ([saved], [tmp_path / "bay"], paths, [tmp_path / "bay.zip"]):
        fit = trynet.json("fit", *source)
        assert fit["depletion"] == pytest.approx(made.status.hypothesis.depletion)
        assert [each["key"] for each in fit["parameters"]] == list(calibrating.TRUE)
    assert "Bay shrimp (simulated): fit to 2009–2020" in trynet("fit", saved)[1]


def test_draws_belong_to_their_data_and_priors(made):
    def edited(name, old, new):
        assert old in made.folder[name]
        return made.folder | {name: made.folder[name].replace(old, new, 1)}

    assert calibration.opened(edited("fishery.toml", b"price = 9", b"price = 12")).is_kept
    for stale in (
        edited("fishery.toml", b"share = 0.25", b"share = 0.3"),
        edited(LENGTHS, b"male", b"both"),
    ):
        with pytest.raises(InputError, match="has not been calibrated"):
            fisheries.add(stale)
    with pytest.raises(InputError, match="posterior table is damaged"):
        fisheries.add(edited("posterior.csv", b"deviation.2012", b"other"))


@pytest.mark.slow
def test_one_region_with_only_catch_and_effort_is_warned_of_what_it_lacks():
    rows = {}
    for year, month, _, catch, effort, _ in calibrating.simulation().tables["catches"][25:]:
        rows[year, month] = np.add(rows.get((year, month), 0), (catch, effort))
    settings = calibrating.settings(draws=100)
    stated = settings["model"]
    settings["regions"], stated["latitude"], stated["moves"] = settings["regions"][:1], [0], []
    stated["spawning"] = {
        k: v[:1] if isinstance(v, list) else v for k, v in stated["spawning"].items()
    }
    table = "Year,Month,Landings (t),Days\n" + "".join(
        f"{year},{month},{catch},{effort}\n" for (year, month), (catch, effort) in rows.items()
    )
    files = [File("mine.toml", tomlkit.dumps(settings).encode()), File("a.csv", table.encode())]
    findings = calibration.from_files(files).status.findings
    said = " ".join(each.sentence for each in findings if each.verdict != "pass")
    assert "There are no lengths or grades" in said and "stands in for a standardised" in said


def test_names_months_a_total_and_a_part_year_are_read_as_meant():
    usual = record_of(folder := calibrating.folder())
    text = folder[CATCHES].decode().replace(",7,bay,", ",July,THE BAY,") + "2021,7,bay,3,9,\n"
    text += "Total,,,1650,21000,\n"
    text = text.replace(
        "year,month,region,catch,effort,catch_rate", "Yr,Month,Zone,Catch (t),Days,CPUE"
    )
    found = record_of(folder | {CATCHES: text.replace(",", ";").replace(".", ",").encode()})
    assert np.array_equal(found.catch, usual.catch) and found.counts == usual.counts
    assert found.notes == (
        "Rows of the catches table outside the fishing years 2009 to 2020 are left out: 1.",
    )


def test_catch_rates_give_the_effort_where_none_is_stated():
    made = calibrating.simulation()
    made.tables["catches"] = [(*row[:4], row[5]) for row in made.tables["catches"]]
    record = record_of(folder_of(made, calibrating.settings()))
    assert record.filled_effort[-1].sum() == pytest.approx(
        sum(1000 * row[3] / row[4] for row in made.tables["catches"][-24:])
    )


@pytest.mark.parametrize(
    ("name", "old", "new", "said"),
    [
        (CATCHES, "2009,7,bay", "2009,7,reef", "Row 1 of the catches table has region 'reef'"),
        (CATCHES, "2009,8,bay", "2009,7,bay", "Row 3 of the catches table repeats"),
        (CATCHES, "2009,7,bay", "2009,13,bay", "has no such month"),
        (CATCHES, "2009,7,bay", "1999,7,bay", "no row for the year from July 2000"),
        (CATCHES, "catch,", "catch (kg),", "in kg, and fishery.toml in t"),
        (CATCHES, "year,", "fishing year,", "calendar year"),
        (CATCHES, "effort,catch_rate", "a,b", "no month in the last 5 years"),
        (LENGTHS, "count", "tally", "not clear what simulated-lengths.csv holds"),
        (LENGTHS, ",male,", ",juvenile,", "unknown sex"),
        ("fishery.toml", "count = 18", "count = 8", "holds none of the model's lengths"),
        ("fishery.toml", "step = 5", "step = 1", "The lengths go up by 5"),
        ("fishery.toml", "grams_per", "effort = 5\ngrams_per", "from the tables: effort"),
        ("fishery.toml", "calibrated-lengths", "annual", "not for a calibration"),
        ("fishery.toml", "draws = 600", "draws = 5", "calibration.draws"),
    ],
)
def test_bad_input_is_refused_with_its_cause(name, old, new, said):
    with pytest.raises(InputError, match=said):
        record_of(changed(name, old, new))


def test_a_survey_with_no_figures_is_not_passed_over():
    empty = {"simulated-surveys.csv": b"year,month,recruits\n2013,7,\n2014,7,\n"}
    with pytest.raises(InputError, match="surveys table has no figures"):
        record_of(calibrating.folder() | empty)


def test_the_example_is_called_simulated_and_has_the_reports_shape():
    model = calibration.opened(gathered(calibration.example_files()))
    assert "simulated" in model.fishery.name and "simulated" in model.fishery.caution
    assert model.unknowns.size == 76  # Table 22-4
    assert model.record.counts["grade frequencies"] == 136
