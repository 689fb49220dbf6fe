"""Logbook files, through the command line."""

import datetime
import json

import numpy as np
import openpyxl
import pandas as pd
import pytest
from arro3 import core
from arro3 import io as arrow

from models import InputError, build_scenario
from models.analyses.logbooks.simulated import AREAS, ENGINE_EFFECT, PLOTTER_EFFECT, simulated
from services.reading import Question, long_tables
from services.reading.dates import dates_of
from services.reading.long_tables import read_long_table
from services.sources import logbooks
from services.storage import fisheries

SMALL = simulated(boats=12, rows=1500, errors=2)
TEXT = logbooks.as_csv(SMALL.columns).decode()


@pytest.fixture
def standardised(trynet, tmp_path):
    def run(content, *options, name="logbook.csv"):
        if content is not None:
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return trynet.json("standardise", tmp_path / name, *options)

    return run


def test_abundance_creep_and_planted_errors_all_come_back(standardised, tmp_path):
    truth = simulated(rows=40_000)
    content = logbooks.as_csv(truth.columns)
    found = standardised(content, "--areas", ",".join(AREAS), "--dropped", tmp_path / "dropped.csv")
    power = found["fishing_power"]
    # Between seeds, a year's index has an SD of up to 2%, and an effect one of 0.02.
    assert power["index"] == pytest.approx(truth.abundance, rel=0.08)
    assert power["power"] == pytest.approx(truth.power, rel=0.03)
    assert found["raw"][-1] > 1.2 * truth.abundance[-1]
    effects = [each[0] for each in power["effects"].values()]
    assert effects == pytest.approx([ENGINE_EFFECT, PLOTTER_EFFECT], abs=0.08)
    lines = [line.split(",") for line in (tmp_path / "dropped.csv").read_text().split()[1:]]
    assert {
        rule: [int(n) - 2 for n, its in lines if its == rule] for _, rule in lines
    } == truth.planted
    assert (tmp_path / "logbook.csv").read_bytes() == content


def test_the_interaction_and_the_moon_leave_a_simulated_abundance_as_it_is(standardised):
    truth = simulated(rows=40_000)
    weights = ",".join(f"{area}:{size}" for size, area in enumerate(AREAS, start=1))
    options = ["--interaction", "year-month-area", "--area-weights", weights, "--lunar"]
    found = standardised(logbooks.as_csv(truth.columns), "--areas", ",".join(AREAS), *options)
    assert found["fishing_power"]["index"] == pytest.approx(truth.abundance, rel=0.08)
    terms = [step["term"] for step in found["models"]]
    assert terms[0].count("×") == 2 and "Moonlight" in terms


def with_dates(spelling):
    head, *rows = TEXT.splitlines()
    return "\n".join(
        [head, *(f'"{datetime.date.fromisoformat(r[:10]):{spelling}}"{r[10:]}' for r in rows)]
    )


@pytest.mark.parametrize(
    "content",
    [
        *(
            with_dates(each)
            for each in (
                "%d/%m/%Y",
                "%m/%d/%y",
                "%d-%b-%y",
                "%B %d, %Y",
                "%Y%m%d",
                "%Y-%m-%d 06:30",
            )
        ),
        TEXT.replace(",", ";").replace(".", ",").encode("utf-16"),
        ("Logbook extract, café\n\n" + TEXT.replace("\n", "\r\n\r\n") + "# end").encode("cp1252"),
    ],
    ids=range(8),
)
def test_other_spellings_give_the_same_index(standardised, content):
    plain, other = standardised(TEXT), standardised(content)
    assert [other[key] for key in ("index", "dropped")] == [
        plain[key] for key in ("index", "dropped")
    ]


def test_a_workbook_and_parquet_give_the_same_index(standardised, tmp_path):
    frame = pd.DataFrame(SMALL.columns)
    cells = {name: [None if pd.isna(x) else x for x in frame[name].tolist()] for name in frame}
    kinds = {"f": core.DataType.float64(), "i": core.DataType.int64(), "b": core.DataType.bool()}
    arrays = {
        name: core.Array(each, kinds.get(frame[name].dtype.kind, core.DataType.string()))
        if frame[name].dtype.kind != "M"
        else core.Array([x and f"{x:%Y-%m-%d}" for x in each], core.DataType.string())
        for name, each in cells.items()
    }
    arrow.write_parquet(core.Table.from_pydict(arrays), tmp_path / "logbook.parquet")
    whole = (tmp_path / "logbook.parquet").read_bytes()
    for spoilt in (whole[:500], whole[:500] + whole[-60:]):
        with pytest.raises(InputError, match="damaged"):
            (tmp_path / "spoilt").write_bytes(spoilt)
            read_long_table(tmp_path / "spoilt", "spoilt", lambda done, doing: None)
    book = openpyxl.Workbook()
    for row in [list(cells), *zip(*cells.values(), strict=True)]:
        book.active.append(row)
    book.save(tmp_path / "logbook.xlsx")
    plain = standardised(TEXT)["fishing_power"]
    assert standardised(None, name="logbook.xlsx")["fishing_power"] == plain
    assert standardised(None, name="logbook.parquet")["fishing_power"] == plain


def test_an_order_of_day_and_month_is_asked_and_never_guessed():
    with pytest.raises(Question, match="--dates day-first") as asked:
        dates_of(["01/01/2020", "03/04/2020"], "date", None)
    assert list(asked.value.answers) == ["It is 3 April", "It is 4 March"]
    assert dates_of(["03/04/2020"], "date", "month-first")[0] == [datetime.date(2020, 3, 4)]
    assert dates_of(["43924", "soon"], "date", None)[0] == [datetime.date(2020, 4, 3), None]
    with pytest.raises(InputError, match="has both"):
        dates_of(["13/04/2020", "04/13/2020"], "date", None)


def test_shots_are_not_taken_for_repeated_days(standardised, trynet, tmp_path):
    twice = TEXT + TEXT.partition("\n")[2]
    assert standardised(twice, "--rows", "shot")["dropped"]["repeated"] == 0
    assert standardised(twice, "--rows", "boat-day")["records"] == standardised(TEXT)["records"]
    (tmp_path / "twice.csv").write_text(twice)
    assert "one shot, or a whole day" in trynet.refusal("standardise", tmp_path / "twice.csv")


def test_rules_that_are_off_by_default(standardised):
    visitor = "2010-03-04,Visitor,East,-12,10,90,300,no\n"
    assert standardised(TEXT + visitor)["dropped"]["few_years"] == 0
    assert standardised(TEXT + visitor, "--fewest-years", 2)["dropped"]["few_years"] == 1
    south = np.sum(SMALL.columns["latitude"][:1500] < -16)
    assert standardised(TEXT, "--latitude=-16,-10")["dropped"]["out_of_bounds"] == pytest.approx(
        south, abs=4
    )
    assert "Visitor" not in json.dumps(standardised(TEXT + visitor))


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        (TEXT, ["--terms", "Year,Vesel"], "Did you mean vessel"),
        (TEXT, ["--terms", "catch_kg"], "cannot be a term"),
        (TEXT, ["--grids", "1,2"], "no column is the grid"),
        (TEXT, ["--most-catch", "0.001"], "No row is left"),
        (TEXT.replace("latitude", "catch_other"), [], "--column NAME=catch"),
        (TEXT.replace("vessel", "who", 1), [], "5 boats"),
        (TEXT + "2010-03-04,Smith, J.,East,-12,10,90,300,no", [], "line 1504 has 9 cells"),
        ("", [], "no line of column names"),
        ("PAR1 and no more", [], "damaged"),
    ],
    ids=range(9),
)
def test_a_fault_is_named(trynet, tmp_path, content, options, words):
    (tmp_path / "logbook.csv").write_text(content)
    assert words in trynet.refusal("standardise", tmp_path / "logbook.csv", *options)


def test_too_many_rows_are_refused(trynet, tmp_path, monkeypatch):
    monkeypatch.setattr(long_tables, "MOST_ROWS", 1000)
    (tmp_path / "logbook.csv").write_text(TEXT)
    assert "limit of 1,000 rows" in trynet.refusal("standardise", tmp_path / "logbook.csv")


def between(first="0", last="9", kept=lambda date: True):
    head, *rows = logbooks.as_csv(simulated(errors=0).columns).decode().splitlines()
    return "\n".join([head, *(r for r in rows if first <= r[:10] <= last and kept(r[:10]))])


def by_month_name(text):
    _, *rows = text.splitlines()
    head = "year,month,vessel,area,latitude,hours,catch_kg,engine_kw,plotter"
    return "\n".join(
        [head, *(f"{datetime.date.fromisoformat(r[:10]):%Y,%b}{r[10:]}" for r in rows)]
    )


@pytest.mark.parametrize(
    ("content", "options", "part_years"),
    [
        (between(), [], []),
        (between(last="2024-03-31"), [], [2024]),
        (between(last="2024-10-31"), [], [2024]),
        (between(first="2001-07-01"), [], [2001]),
        (by_month_name(between("2001-09-01", "2024-04-30")), [], [2001, 2024]),
        (between(), ["--first-month", "jul"], [2000, 2024]),
        (between(last="2024-06-30") + "\n2024-12-30,Simulated 1,East,-12,9,50,300,yes", [], [2024]),
        (between(kept=lambda date: "04" <= date[5:7] <= "06"), [], []),
        (between(last="2024-03-31"), ["--part-years", "keep"], []),
    ],
    ids=["whole", "March", "October", "late", "months", "July", "stray", "seasonal", "kept"],
)
def test_a_year_that_is_covered_in_part_is_left_out_of_the_table(
    standardised, tmp_path, content, options, part_years
):
    found = standardised(content, "--out", tmp_path / "yearly.csv", *options)
    tabled = pd.read_csv(tmp_path / "yearly.csv")["year"].tolist()
    assert sorted(set(found["years"]) - set(tabled)) == part_years == found["part_years"]


def test_a_logbooks_fishery_has_the_state_space_fit_and_a_whole_year_as_status_quo(
    tmp_path, monkeypatch
):
    monkeypatch.setenv("TRYNET_DATA", str(tmp_path))
    (path := tmp_path / "logbook.csv").write_text(between(last="2024-03-31"))
    made = logbooks.attempt(path, path.name, {}, lambda done, doing: None)
    model = fisheries.open_fishery(logbooks.save_as_fishery(made, "Simulated bay"))
    rows = pd.read_csv(path)
    hours = rows.hours[rows.date.str.startswith("2023")].sum()
    assert build_scenario(model).effort_cap == pytest.approx(hours, rel=0.01)
    assert model.fishery.model.kind == "state-space"
    assert "2024 is left out" in model.fishery.caveats[-1]
