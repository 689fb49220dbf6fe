import io
import zipfile

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from models import InputError
from services.reading import File, Question, ReadOptions, read_columns, read_history
from tests.simulated import workbook
from validation.figure import PEER_FILES

PLAIN = "year,catch_t,effort_days\n1990,1138.5,5818\n1991,666,3439\n1992,0,0\n"
CELLS = [["Year", "Catch (t)", "Days"], [1990, 1138.5, 5818], [1991, 666, 3439], [1992, 0, 0]]


def read(content, **options):
    """`content` is one file's, or each file's by name."""
    named = content if isinstance(content, dict) else {"table.csv": content}
    files = [File(name, c if isinstance(c, bytes) else c.encode()) for name, c in named.items()]
    return read_history(files, ReadOptions(**options))


def asked(content):
    """The reading that each answer to the file's question gives."""
    with pytest.raises(Question) as raised:
        read(content)
    return {
        label: read(content, **change).history for label, change in raised.value.answers.items()
    }


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        PLAIN.encode("utf-8-sig"),
        PLAIN.encode("utf-16"),
        PLAIN.encode("utf-16-le"),
        ("Pêche, données\n" + PLAIN).encode("cp1252"),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace(",", "\t"),
        PLAIN.replace(",", "   "),
        PLAIN.replace(",", ";").replace(".", ","),
        PLAIN.replace(",", ";").replace("1138.5", "1.138,5").replace("5818", "5.818"),
        PLAIN.replace("1138.5", '"1,138.5"').replace("5818", "5 818"),
        "Catch by year\n\n# a comment\n" + PLAIN + ",,\nTotal,1804.5,9257\nSource: logbooks\n",
        " Effort (days) , Catch (t),YEAR\n0,0,1992/93\n3439,666,1991-92\n5818,1138.5,1990/1991\n",
        "# year,catch_t,effort_days\n" + PLAIN.partition("\n")[2],
        PLAIN.replace("catch_t,effort_days\n", "catch,effort\n,(t),(days)\n"),
        PLAIN.replace("catch_t,effort_days", "Total catch (t),Days fished").replace(",", "   "),
        PLAIN.replace("1990", "1990-07-01").replace("1991", "1/7/1991").replace("1992", "1992*"),
        PLAIN + "1993,,\n1994,,\n",
        "Landings\n,1992,1991,1990\nCatch (t),0,666,1138.5\nDays,0,3439,5818\n",
        "year,Net catch (t),Line catch (t),days\n1990,1000,138.5,5818\n1991,666,,3439\n1992,0,0,0",
        "Yr,catch A,catch B,Total catch t,days\n1990,9,9,1138.5,5818\n1991,,,666,3439\n1992,,,0,0",
        {
            "a.csv": "year,catch t\n1992,0\n1991,666\n1990,1138.5",
            "b.txt": "Yr\tdays\n1990\t5818\n1991\t3439\n1992\t0",
        },
        {
            "old.csv": PLAIN.rpartition("1992")[0],
            "new.csv": PLAIN.replace("1990,1138.5,5818\n", ""),
        },
        workbook(
            Notes=[["Ask before you quote it"]], Data=[["Prawns"], [], *([None, *r] for r in CELLS)]
        ),
        workbook(Across=list(zip(*CELLS, strict=True))),
        workbook(Catch=[r[:2] for r in CELLS], Effort=[r[::2] for r in CELLS]),
    ],
    ids=lambda content: "",
)
def test_a_table_saved_in_ordinary_ways_reads_the_same(content):
    reading = read(content)
    history = reading.history
    assert history.years.tolist() == [1990, 1991, 1992]
    assert history.catch.tolist() == [1138.5, 666, 0]
    assert history.effort.tolist() == [5818, 3439, 0]
    assert reading.units.catch_rate == "kg a day"


def test_gaps_in_an_index_keep_each_value_on_its_year():
    cells = ["NA", "1.5", "", "-1", "0", "2.5"]
    reading = read(
        "year,catch,cpue\n" + "".join(f"{1990 + n},5,{c}\n" for n, c in enumerate(cells))
    )
    np.testing.assert_equal(reading.history.indices["cpue"], [np.nan, 1.5, *[np.nan] * 3, 2.5])
    assert len(reading.notes) == 2


def test_a_catch_rate_is_not_taken_for_the_catch():
    history = read("year,catch rate,catch,catch_se,catch per day\n1990,1,2,3,4\n").history
    assert (history.catch[0], list(history.indices)) == (2, ["catch rate", "catch per day"])


def test_a_catch_in_thousands_of_tonnes_is_not_labelled_tonnes():
    assert read("year,catch ('000 t),effort\n1990,1,2\n").units.catch == "thousand t"


def test_a_number_that_reads_two_ways_is_asked_about():
    content = "year;catch;effort\n1990;1.138;58\n"
    with pytest.raises(InputError, match=r"'1\.138'.*--decimal"):
        read(content)
    assert read(content, decimal=",").history.catch[0] == 1138
    assert read(content, decimal=".").history.catch[0] == 1.138


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no years"),
        ("year,cpue\n1990,1\n", "No column is the catch"),
        ("year catch effort cpue\n1990 1 2 3\n1991 1 3\n", "line 3 has 3 cells.*NA"),
        ({"a.csv": PLAIN, "b.csv": PLAIN.replace("666", "667")}, "1991 is 666 in a.csv.*667"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "Save it as CSV"),
        pytest.param(workbook(A=CELLS)[:900], "damaged", id="cut short"),
        pytest.param(workbook(A=[*CELLS, [1993, "=B2*2", 5]]), "formula.*B5", id="formula"),
        ("year,catch,effort\n", "no years"),
        (PLAIN.replace("1991", "1993"), "1991 is missing"),
        (PLAIN.replace("1991", "1990"), "1990 is listed twice"),
        (PLAIN.replace("666", "-666"), "'catch_t' for 1991 is -666"),
        (PLAIN.replace("666", ""), "no catch for 1991"),
        (PLAIN.replace("666", "6o6"), "line 3: 'catch_t' for 1991 is '6o6'"),
        (PLAIN.replace("1992", "199Z"), "line 4: '199Z' is not a year"),
        (PLAIN.replace("1138.5", "1,138"), "line 2 has 4 cells"),
        (b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "table.csv"),
        pytest.param(b"1" * 5_000_001, "limit of 5 MB", id="large"),
        pytest.param(
            "year,catch,cpue\n" + "".join(f"{1500 + n},1,1\n" for n in range(501)),
            "and 500",
            id="long",
        ),
    ],
)
def test_a_bad_table_is_refused_with_its_cause(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_files_are_joined_by_year_and_never_by_position():
    history = read({"c.csv": PLAIN, "i.csv": "year,North\n1993,7\n1991,5\n"}).history
    assert history.years.tolist() == [1990, 1991, 1992]
    np.testing.assert_equal(history.indices["North"], [np.nan, 5, np.nan, 7])


def test_indices_and_their_errors_in_files_of_their_own():
    values, errors = "Year,A,B\n1990,300,\n1991,200,2\n", "Year,A,B\n1990,0.1,\n1991,0.2,0.3\n"
    history = read({"c.csv": PLAIN, "seBay.csv": errors, "cpueBay.csv": values}).history
    assert (history.indices["A"][0], history.errors["A"][0], history.errors["B"][1]) == (
        300,
        0.1,
        0.3,
    )
    unnamed = asked({"c.csv": PLAIN, "one.csv": values, "two.csv": errors})
    assert unnamed["two.csv"].fingerprint == history.fingerprint


@pytest.mark.parametrize("column", ["se,30", "se,0.1", "cv,10", "cpue_cv,0.1"])
def test_an_error_becomes_relative_however_it_is_given(column):
    name, value = column.split(",")
    history = read(f"year,catch,cpue,{name}\n1990,1,300,{value}\n").history
    assert history.errors["cpue"] == pytest.approx([0.1])


def test_one_stock_of_a_long_table_or_of_a_workbook():
    long = "Species,Year,Catch,Stock size\nCod,1990,1,7\n,1991,2,6\nLing,1990,3,5\nLing,1991,4,9"
    sheets = workbook(
        Cod=[["Year", "Catch"], [1990, 1], [1991, 2]],
        Ling=[["Year", "Catch"], [1990, 3], [1991, 4]],
    )
    for content in (long, sheets):
        catches = {name: history.catch.tolist() for name, history in asked(content).items()}
        assert catches == {"Cod": [1, 2], "Ling": [3, 4]}
        with pytest.raises(InputError, match=r"no stock called 'Hake'.*Cod, Ling"):
            read(content, stock="Hake")


def test_fleets_catches_are_added_but_not_their_efforts():
    rows = "1990,trawl,10,5\n1990,line,1,100\n1991,trawl,12,4\n"
    history = read("year,gear,catch,effort\n" + rows).history
    assert (history.catch.tolist(), history.effort) == ([11, 12], None)
    np.testing.assert_equal(list(history.indices.values()), [[2, 3], [0.01, np.nan]])


@pytest.mark.parametrize("names", ["catch,landings", "catch reported,catch estimated"])
def test_two_versions_of_the_catch_are_asked_about(names):
    answers = asked(f"year,{names}\n1990,1,2\n")
    assert [history.catch[0] for history in answers.values()] == [1, 2, 3]


def test_a_quota_or_a_value_is_not_added_to_the_catch():
    assert read("year,catch,catch limit,catch value\n1990,1,2,3\n").history.catch[0] == 1


def test_a_guess_can_be_changed():
    content = "1990,5,7\n1991,6,8\n1992,7,9\n1993,8,9\n"
    with pytest.raises(InputError, match="column 2, column 3"):
        read(content)
    history = read(content, roles={"column 3": "catch", "column 2": "survey"}).history
    assert (history.catch[0], history.surveys) == (7, ("column 2",))


def test_a_workbooks_own_numbers_are_never_ambiguous():
    assert read(workbook(A=[["Year", "Catch"], [1990, 1.138]])).history.catch[0] == 1.138


def test_aspic_input():
    settings = 'FIT ## mode\n"A title"\nLOGISTIC YLD SSE\n2 ## series\n2 ## years\n'
    series = (
        '"Fleet"\nCC\n 1990 -1.0E+00 8.0E+02\n 1991 2.5d0 900\n"Survey"\nI1\n 1990 4\n 1991 3\n'
    )
    history = read(settings + series).history
    assert (history.catch.tolist(), history.surveys) == ([800, 900], ("survey 2",))
    np.testing.assert_equal(list(history.indices.values()), [[np.nan, 2.5], [4, 3]])


def test_years_across_among_many_other_rows():
    other = "".join(f"Ages {year},0,1,2\n" for year in range(1970, 1990))
    content = "Name,Bay cod\nYear,1990,1991,1992\nCatch,5,6,7\nAbundance index,NA,2,1\n"
    reading = read(content + other + "Average catch over time,6\nCV Catch,0.1\nUnits,1000 lbs\n")
    assert (reading.history.catch.tolist(), reading.units.catch) == ([5, 6, 7], "1000 lbs")
    assert (list(reading.history.indices), reading.table.name) == (["Abundance index"], "Bay cod")


def test_a_workbook_past_its_limits_is_refused_before_it_is_opened(monkeypatch):
    packed = io.BytesIO(workbook(A=CELLS))
    with zipfile.ZipFile(packed, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/media/zeros", bytes(50_000_000))
    monkeypatch.delattr(openpyxl, "load_workbook")
    with pytest.raises(InputError, match="unpacks to over the limit"):
        read(packed.getvalue())


def test_fifty_one_indices_are_refused():
    names = ",".join(f"cpue{n}" for n in range(51))
    with pytest.raises(InputError, match="limit is 50"):
        read(f"year,catch,{names}\n1990,1{',1' * 51}\n")


@settings(max_examples=300)
@given(
    st.lists(
        st.lists(
            st.sampled_from(
                ["year", "catch", "cpue", "se", "days", "stock", "gear", "total", "#", '"', "CC"]
                * 2
                + ["1990", "1991", "1992", "1993"] * 3
                + ["", "", "0", "5", "1,5", "1.500", "-1", "1e999", "x", "FIT"]
            ),
            max_size=5,
        ),
        max_size=6,
    ),
    st.sampled_from([",", ";", " ", "\t"]),
)
def test_any_jumble_is_read_or_refused_with_a_message(rows, separator):
    content = "\n".join(separator.join(row) for row in rows)
    for attempt in (lambda: read(content), lambda: read_columns(File("x", content.encode()))):
        try:
            assert attempt()
        except InputError as error:
            assert len(str(error)) > 20


@pytest.mark.skipif(not PEER_FILES.is_dir(), reason="other tools' files are absent")
@pytest.mark.parametrize(
    ("pattern", "years", "first_catch", "indices", "first_index_year"),
    [
        ("dataspm.csv", (1986, 2016), 112.9, ["cpue"], 1986),
        ("RRP.csv", (1986, 2016), 283.4341601, ["cpue"], 1986),
        ("pol_albacore.txt", (1967, 1989), 15.9, ["CPUE"], 1967),
        ("bigeye-aspic.inp", (1950, 2009), 808, ["cpue"], 1961),
        ("Cobia.csv", (1950, 2011), 104.7041, ["Abundance index"], 1981),
        ("jabba-swordfish/*", (1950, 2015), 100, 8, 1978),
    ],
)
def test_other_tools_files(trynet, pattern, years, first_catch, indices, first_index_year):
    found = trynet.json("read", *sorted(PEER_FILES.glob(pattern)))
    assert found["years"] == list(range(years[0], years[1] + 1))
    assert found["catch"][0] == first_catch
    assert indices in (list(found["indices"]), len(found["indices"]))
    first = next(iter(found["indices"].values()))
    assert found["years"][[value is None for value in first].index(False)] == first_index_year


@pytest.mark.parametrize("year_line", [0, 1])
def test_fleets_under_merged_headings_keep_their_own_columns(year_line):
    names = [
        [None, "Trawl", None, "Line", None, "Total"],
        [None, *["Catch (t)", "Effort (days)"] * 3],
    ]
    names[year_line][0] = "Year"
    history = read(workbook(A=[*names, [1990, 60, 900, 40, 600, 100, 1500]])).history
    assert (history.catch[0], history.effort[0]) == (100, 1500)


def test_a_year_written_once_serves_its_group_of_zones():
    content = "year,zone,catch\n1990,North,1\n,South,2\n1991,North,3\n,South,4\n"
    assert read(content).history.catch.tolist() == [3, 7]


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("year,catch\n1990,551.4²\n", {}, "551.4²"),
        ("year,catch\n1990,5\n1991,6\n#REF!,7\n", {}, "'#REF!' is not a year"),
        ("FIT\nTitle\nCC\n1990 1 5\n199l 1 6\n1992 1 7\n", {}, "'199l 1 6' within a series"),
        ("year,catch,year,catch\n1990,1,2000,2\n", {}, "1991 is missing"),
        (
            "year,a t,b kg\n1990,1,2\n",
            {"roles": {"a t": "catch", "b kg": "catch"}},
            "different units",
        ),
    ],
)
def test_what_would_give_a_wrong_figure_is_refused(content, options, message):
    with pytest.raises(InputError, match=message):
        read(content, **options)


def test_a_remark_is_quoted_and_a_change_of_unit_is_noticed():
    notes = " ".join(read("year,catch\n1990,52\nFrom 1991 in kg\n1991,48000\n").notes)
    assert "“From 1991 in kg”" in notes and "leaps from 52 in 1990 to 48,000 in 1991" in notes
