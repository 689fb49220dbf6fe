"""The rainfall model, on simulated data."""

import datetime
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from models.analyses.rainfall.forecast import Choices, forecast
from models.analyses.rainfall.indices import HIGHEST_WEIGHT, weights, window
from models.analyses.rainfall.simulated import EFFECTS, SHAPE, simulated
from models.errors import InputError
from services.reading import File
from services.reading.rainfall import read_rainfall
from services.sources import rain_forecasts
from validation.banana_prawn import rainfall_coverage

QUICK = Choices(draws=50)


@pytest.fixture(scope="module")
def example():
    return simulated()


@given(days=st.sampled_from([90, 183]), eta=st.floats(-3, 3), phi=st.floats(0.7, 5))
def test_weights_add_up_and_keep_under_their_cap(days, eta, phi):
    daily = weights(days, eta, phi)
    assert daily.sum() == pytest.approx(1) and 0 <= daily.min() <= daily.max() <= HIGHEST_WEIGHT


@pytest.mark.parametrize("sharing", ["shared", "partly", "separate"])
def test_known_weights_and_coefficients_come_back(sharing):
    known = simulated(sigma=0.005)
    for fit in forecast(known.rain, known.catches, replace(QUICK, sharing=sharing)).regions:
        assert fit.shape == pytest.approx(SHAPE, abs=0.15)
        for basin, (early, late) in EFFECTS[fit.name].items():
            found = [fit.coefficients.get(f"{part} rain, {basin}", 0) for part in ("early", "late")]
            assert found == pytest.approx([early, late], abs=0.02)


def test_intervals_cover_about_as_often_as_they_claim():
    # Four binomial standard errors.
    assert rainfall_coverage(sets=40, draws=100) == pytest.approx((0.95, 0.95), abs=0.14)


def test_a_survey_that_knows_the_catch_moves_the_forecast(example):
    def with_survey(level):
        catches = {
            name: replace(
                each,
                years=np.append(each.years, 2012),
                catch=np.append(each.catch, np.nan),
                effort=np.append(each.effort, np.nan),
                survey=np.append(each.catch, level * each.catch.mean()),
            )
            for name, each in example.catches.items()
        }
        return forecast(example.rain, catches, QUICK).potential_catch

    assert with_survey(2) > 1.1 * with_survey(0.5)


def test_a_leap_day_shifts_nothing(example):
    rain = example.rain["Simulated plain"]
    late = window(rain | {datetime.date(2008, 2, 29): 999.0}, "late", [2008, 2009])[0]
    assert list(late[:, -1]) == [rain[datetime.date(year, 2, 28)] for year in (2008, 2009)]


def test_missing_days_and_a_season_without_effort_are_said(example):
    def without(*spans):
        return {
            basin: {d: mm for d, mm in rain.items() if (d.year, d.month, d.day > 3) not in spans}
            for basin, rain in example.rain.items()
        }

    north = example.catches["Simulated north"]
    idle = {"north": replace(north, effort=np.where(north.years == 1990, 0, north.effort))}
    notes = " ".join(forecast(without((2000, 1, False), (1980, 1, True)), idle, QUICK).notes)
    assert "1990" in notes and "1980" in notes and "6 missing days" in notes
    with pytest.raises(InputError, match="2012"):
        forecast(without((2012, 1, True)), idle, QUICK)


def test_files_laid_out_as_silos_give_the_same_forecast(example, trynet, tmp_path):
    for file in rain_forecasts.example_files():
        (tmp_path / file.name).write_bytes(file.content)
    printed = trynet.json("forecast", *tmp_path.iterdir(), "--draws", 50)
    made = forecast(example.rain, example.catches, QUICK)
    assert printed["potential_catch"] == pytest.approx(made.potential_catch, rel=0.002)
    assert "one table of catches" in trynet.refusal("forecast", tmp_path / "Simulated plain.csv")


@pytest.mark.parametrize(
    ("top", "row"),
    [
        (
            "station,YYYY-MM-DD,daily_rain,daily_rain_source,max_temp,metadata",
            '14198,{0},{1:7.1f},0,31.5,"name=SIMULATED, STATION' + " " * 90 + '"',
        ),
        (
            "Data Drill for Lat, Long: -12.5 136.0\nElevation: 9m\n\nYYYY-MM-DD,daily_rain",
            "{0},{1}",
        ),
        (
            '"17701231" 365 31/12/1770 -99.9 999\n" * Simulated, for a test"\n" "\n'
            "Date       Day Date2      T.Max Smx Rain   Srn\n"
            "(yyyymmdd)  () (ddmmyyyy)  (oC) () (mm) ()",
            "{0:%Y%m%d}     1  1-01-2011  28.5  25  {1:6.1f}  25",
        ),
    ],
    ids=["large", "under notes", "text"],
)
def test_silos_files_are_read_as_they_come(top, row):
    count = 49_000 if "metadata" in top else 400
    rain = {datetime.date(1889, 1, 1) + datetime.timedelta(n): n % 7 * 1.5 for n in range(count)}
    text = "\r\n".join([*top.split("\n"), *(row.format(*each) for each in rain.items()), ""])
    assert (len(text) > 5e6) == (count > 400)
    catches = File("catches.csv", b"year,catch\n1889,5\n1890,6\n")
    assert read_rainfall([File("Roper.txt", text.encode()), catches])[0] == {"Roper": rain}


@pytest.mark.parametrize(
    "text",
    [
        "station,YYYY-MM-DD,daily_rain\n1,1889-01-01,2.5\n   \n1,1889-01-02,n/a\n",
        "date,Roper,Remarks\n1889-01-01,2.5,checked\n1889-01-02,,\n",
    ],
)
def test_blank_lines_gaps_and_remarks_are_not_rain(text):
    files = [File("Roper.csv", text.encode()), File("catches.csv", b"year,catch\n1889,5\n")]
    assert read_rainfall(files)[0] == {"Roper": {datetime.date(1889, 1, 1): 2.5}}
