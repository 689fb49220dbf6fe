import numpy as np
import pytest

from models import InputError
from services.reading import ReadOptions, read_history

PLAIN = "year,catch_t,effort_days\n1990,1138.5,5818\n1991,666,3439\n1992,0,0\n"


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "table.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_history(path, ReadOptions(**options))

    return read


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
    ],
)
def test_a_table_saved_in_ordinary_ways_reads_the_same(read, content):
    reading = read(content)
    history = reading.history
    assert history.years.tolist() == [1990, 1991, 1992]
    assert history.catch.tolist() == [1138.5, 666, 0]
    assert history.effort.tolist() == [5818, 3439, 0]
    assert reading.units.catch_rate == "kg a day"


def test_gaps_in_an_index_keep_each_value_on_its_year(read):
    cells = ["NA", "1.5", "", "-1", "0", "2.5"]
    reading = read(
        "year,catch,cpue\n" + "".join(f"{1990 + n},5,{c}\n" for n, c in enumerate(cells))
    )
    np.testing.assert_equal(reading.history.indices["cpue"], [np.nan, 1.5, *[np.nan] * 3, 2.5])
    assert len(reading.notes) == 2


def test_a_catch_rate_is_not_taken_for_the_catch(read):
    history = read("year,catch rate,catch,catch_se,catch per day\n1990,1,2,3,4\n").history
    assert (history.catch[0], list(history.indices)) == (2, ["catch rate", "catch per day"])


def test_a_catch_in_thousands_of_tonnes_is_not_labelled_tonnes(read):
    assert read("year,catch ('000 t),effort\n1990,1,2\n").units.catch == "catch units"


def test_a_number_that_reads_two_ways_is_asked_about(read):
    content = "year;catch;effort\n1990;1.138;58\n"
    with pytest.raises(InputError, match=r"'1\.138'.*--decimal"):
        read(content)
    assert read(content, decimal=",").history.catch[0] == 1138
    assert read(content, decimal=".").history.catch[0] == 1.138


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "names both a year and a catch"),
        ("year,catch\n1990,1\n", "effort or as an index"),
        ("year,catch,effort\n", "no years"),
        (PLAIN.replace("1991", "1993"), "1991 is missing"),
        (PLAIN.replace("1991", "1990"), "1990 is listed twice"),
        (PLAIN.replace("666", "-666"), "catch for 1991 is -666"),
        (PLAIN.replace("666", ""), "no catch for 1991"),
        (PLAIN.replace("666", "6o6"), "line 3 has '6o6' under 'catch_t'"),
        (PLAIN.replace("1992", "199Z"), "line 4 has '199Z' for the year"),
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
def test_a_bad_table_is_refused_with_its_cause(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)
