"""Columns and lines that stand beside the data are not taken for it. The figures are invented."""

import math
from pathlib import Path

import numpy as np
import pytest
from arro3.core import Array, DataType, Table
from arro3.io import write_parquet

from models import InputError
from models.assessments.evidence import unwatched
from services.reading import File, Question, ReadOptions, read_columns, read_history
from services.reading.logbook import Interpreter, Reading
from services.reading.long_tables import read_long_table
from services.reading.periods import periods_in
from services.reading.rainfall import read_rainfall
from services.sources import periodic
from services.sources.periodic import PeriodsDraft
from services.storage import fisheries
from tests.simulated import workbook

FAULTS = Path(__file__).parents[1] / "faults"


def yearly(*names, called="table.csv"):
    """Each column has its own course, so that none is the sum of others."""
    rows = [
        [year, *(round(100 + 40 * math.sin(year * (at + 1)), 1) for at in range(len(names)))]
        for year in range(2010, 2020)
    ]
    lines = (",".join(map(str, row)) for row in [["Year", *names], *rows])
    return File(called, "\n".join(lines).encode())


def test_a_sheet_called_landings_adds_no_biomass_to_the_catch(trynet):
    assert trynet.json("read", FAULTS / "witch.xlsx")["catch"][:2] == [380, 442]


def test_a_files_name_adds_up_only_what_are_plainly_fleets():
    def read(*names, **options):
        files = [yearly(*names, called="Landings.csv"), yearly("Survey")]
        return [c.name for c in read_history(files, ReadOptions(**options)).table.columns
                if c.role == "catch"]  # fmt: skip

    assert read("Trawl", "Longline", "Other", "SSB") == ["Trawl", "Longline", "Other"]
    with pytest.raises(Question, match="Which is this stock's: Witch, Plaice") as asked:
        read("Witch", "Plaice")
    assert read("Witch", "Plaice", **asked.value.answers["Use 'Witch'"]) == ["Witch"]
    assert read("Witch", "Plaice", **asked.value.answers["Add them together"]) == [
        "Witch",
        "Plaice",
    ]


def test_a_surveys_details_are_not_indices(trynet):
    assert [*trynet.json("read", FAULTS / "survey-details.csv")["indices"]] == ["Survey index"]


@pytest.mark.parametrize(
    "name",
    [
        *("Survey L95", "survey_U95", "Survey index 2.5%", "Survey q975", "Survey lower 95% CI"),
        *("Survey mean depth (m)", "Number of survey hauls", "Stations in survey", "Survey days"),
        *("Survey month", "CPUE records"),
    ],
)
def test_nor_are_their_relatives(name):
    assert [*read_history([yearly("Catch", "Survey index", name)]).history.indices] == [
        "Survey index"
    ]


@pytest.mark.parametrize(
    "name",
    [
        *("Fixed station survey", "Survey Q3", "Survey area 2", "Survey (kg per tow)"),
        *("CPUE hooks", "CPUE lower bay", "Depth-stratified index", "Survey 2"),
    ],
)
def test_but_an_index_with_such_a_word_is_one(name):
    assert name in read_history([yearly("Catch", "Survey index", name)]).history.indices


def test_nor_does_a_files_name_make_indices_of_details():
    files = [yearly("Catch"), yearly("IBTS", "L95", "U95", "Stations", called="Survey.csv")]
    assert [*read_history(files).history.indices] == ["IBTS"]


def test_an_error_finds_its_survey_wherever_it_stands():
    history = read_history([yearly("Survey CV", "CPUE", "Catch", "Survey index")]).history
    assert [*history.errors] == ["Survey index"]


def book_in(path):
    return Interpreter(read_long_table(path, path.name, unwatched), Reading()).logbook()


@pytest.mark.parametrize("name", ["tow duration", "duration", "haul_dur", "Tow time", "Pots"])
def test_a_tows_duration_is_its_effort(trynet, tmp_path, name):
    text = (FAULTS / "tow-duration.csv").read_text().replace("tow duration", name)
    (path := tmp_path / "log.csv").write_text(text)
    found = trynet.json("standardise", path, "--fewest-boats", 1)
    assert found["index"] == pytest.approx([1, 1, 1, 1], abs=0.005)


def test_a_logbooks_units_clock_times_and_named_months(tmp_path):
    (path := tmp_path / "log.csv").write_text(
        "year,month,tow start time,tow time,catch\n,,,h:mm,kg\n"
        "2020,Oct.,06:00,3:30,5\n2020,February,07:00,0:45,6\n2021,10,08:00,2,7\n"
    )
    book = book_in(path)
    assert (book.effort.tolist(), book.catch.tolist()) == ([3.5, 0.75, 2], [5, 6, 7])
    assert book.terms["month"].codes.tolist() == [1, 0, 1]


@pytest.mark.parametrize("name", ["tags-units-row.csv", "tags-exponent.csv"])
def test_tags_with_a_row_of_units_or_exponents(trynet, name):
    found = trynet.json("tags", FAULTS / name)
    (growth,) = found["growth"].values()
    assert (found["recaptures"], found["length_unit"]) == (24, "mm")
    assert (growth["asymptotic_length"], growth["k"]) == pytest.approx((718, 0.283), rel=0.002)


def zones_by_sectors(zones, sectors):
    rows = (
        f"{year},Z{zone},S{sector},{1 + zone + year % 7},{10 + sector}"
        for year in range(2015, 2021)
        for zone in range(zones)
        for sector in range(sectors)
    )
    return File("parts.csv", "\n".join(["year,zone,sector,catch,days", *rows]).encode())


@pytest.mark.parametrize(("zones", "sectors"), [(10, 6), (20, 8)])
def test_zones_and_sectors_are_kept_up_to_their_limits(zones, sectors):
    history = read_history([zones_by_sectors(zones, sectors)], ReadOptions(divided=True)).history
    assert len(history.parts) == zones * sectors
    assert history.effort[0] == zones * sum(range(10, 10 + sectors))


@pytest.mark.parametrize(("zones", "divided"), [(10, False), (30, True)])
def test_otherwise_each_sector_still_has_its_catch_rate(zones, divided):
    history = read_history([zones_by_sectors(zones, 6)], ReadOptions(divided=divided)).history
    usual_catch = np.mean(1 + np.arange(zones) + 2015 % 7)
    rates = [index[0] for index in history.indices.values()]
    assert rates == pytest.approx(usual_catch / np.arange(10, 16))


def test_numbered_zones_and_sectors_are_not_mixed_up():
    history = read_history([zones_by_sectors(2, 2)]).history
    catch = 1 + 2015 % 7
    rates = [catch / 10, catch / 11, (catch + 1) / 10, (catch + 1) / 11]
    assert [index[0] for index in history.indices.values()] == pytest.approx(rates)


def test_a_new_year_of_months_takes_the_saved_unit():
    first = File.at(FAULTS / "monthly.csv")
    fields = periodic.EXAMPLE_FIELDS["months"] | {"units.catch": "tonnes"}
    saved = PeriodsDraft(first, fields).save()

    def added(old, new):
        text = (FAULTS / "monthly-2024-in-kg.csv").read_text().replace(old, new)
        return PeriodsDraft(File("new.csv", text.encode()), fields, editing=saved)

    draft = added("", "")
    assert draft.table["catch"][draft.table["year"].index(2024)] == 186.4
    assert "converted from kg" in " ".join(draft.notes)
    with pytest.raises(InputError, match="a unit must differ"):
        added(" (kg)", "").save()
    with pytest.raises(InputError, match="effort is in hours"):
        added("days", "hours").save()
    assert not fisheries.earlier_ids(saved)


@pytest.mark.parametrize(
    "text",
    [
        "When,,Amounts,\nYear,Month,Catch (kg),Effort\n2020,Mar.,5,1\n2020,avril,6,2",
        "Year,Month,Catch,Effort\n,,kg,days\n2020,3,5,1\n2020,4,6,2\nTotal,,11,3\nFrom the logs",
        "```\nYear,Month,Catch (kg),Effort\n-,-,-,-\n2020,3,5,1\n2020,4,6,2\n```",
    ],
)
def test_a_plain_table_may_have_headings_units_and_a_total(text):
    table, units, _ = periods_in(File("months.csv", text.encode()))
    assert table == {"year": (2020, 2020), "month": (3, 4), "catch": (5, 6), "effort": (1, 2)}
    assert units.catch == "kg"


def test_a_workbooks_notes_may_come_before_its_table(tmp_path):
    rows = [["date", "vessel", "catch"], ["2021-06-14", "Ann", 5], ["2022-06-14", "Ann", 6]]
    (path := tmp_path / "a.xlsx").write_bytes(workbook(Notes=[["Simulated"]], Rows=rows))
    assert read_columns(File.at(path))["catch"] == (*book_in(path).catch,) == (5, 6)


def test_a_spreadsheets_error_starts_no_comment():
    assert read_columns(File("a.csv", b"r,K\n#DIV/0!,5\n# a remark\n1,6"))["K"] == (5, 6)


def test_basins_and_regions_are_known_however_they_are_spelt():
    rain = File("rain.csv", b"date,Norman,Gilbert\n,mm,mm\n2020-01-01,1,2\n2020-01-02,3,4")
    catches = File("c.csv", b"year,region,catch\n2019,NORMAN,5\n2020,norman.,6")
    ((_, found),) = read_rainfall([rain, catches])[1].items()
    assert (found.basins, found.catch.tolist()) == (("Norman",), [5, 6])


def parquet_book(tmp_path, **changed):
    columns = {
        "date": Array(["2021-06-14", "2022-06-15"], DataType.string()),
        " vessel ": Array([b"Ann", b"Kite"], DataType.binary()),
        "catch": Array([618.8, 0.1], DataType.float32()),
    }
    write_parquet(Table.from_pydict(columns | changed), str(tmp_path / "log.parquet"))
    return book_in(tmp_path / "log.parquet")


def test_parquets_types_are_read_as_they_were_written(tmp_path):
    seconds = Array([93_600, 1800], DataType.int64()).cast(DataType.duration("s"))
    book = parquet_book(tmp_path, soak=seconds)
    assert (book.catch.tolist(), book.effort.tolist()) == ([618.8, 0.1], [26, 0.5])
    assert book.vessel.levels == ("Ann", "Kite")


@pytest.mark.parametrize(
    ("dates", "said"),
    [([18_792, 19_158], "from 1900 or from 1970"), ([1_623_628_800_000] * 2, "No cell of 'date'")],
)
def test_counts_from_1970_are_not_taken_for_a_spreadsheets_dates(tmp_path, dates, said):
    with pytest.raises(InputError, match=said):
        parquet_book(tmp_path, date=Array(dates, DataType.int64()))
