"""Files past a limit are refused at the limit, and long ones within it are still read."""

import pytest

from models import InputError
from services.reading import File, ReadOptions, cells, read_history, workbook
from services.reading.assessments import assessment_in, r_data
from services.reading.blocks import MOST_ROWS
from services.reading.measured import read_measured
from services.reading.preview import previews
from services.reading.table import csv_of
from tests import simulated
from tests.assessment_files import integers, listed, pairs, reals, saved, texts

LONG = [[1500 + n % 400, n + 0.5, n + 1] for n in range(MOST_ROWS + 2000)]
NAMES = ["year", "catch", "effort"]
SHORT = [NAMES, [2001, 5, 50], [2002, 6, 60], [2003, 7, 70]]
FUNCTION = integers(21, 0, 13, 2, 12, 1, 1, 14) + reals([2.0])  # its code, and one constant


@pytest.fixture(scope="module")
def long_workbook():
    return File("long.xlsx", simulated.workbook(Raw=[NAMES, *LONG], Yearly=SHORT))


def refused_by_every_way_in(file):
    assert read_measured([file], ReadOptions(), are_expected=False).lengths is None
    with pytest.raises(InputError, match="over 25,000 rows of years"):
        read_history([file])
    return previews([file], ReadOptions(), None)


@pytest.mark.parametrize("first, label", [([], []), (["fleet"], ["trawl"])])
def test_a_table_is_not_read_past_the_limit(monkeypatch, first, label):
    rows = [first + NAMES, *(label + row for row in LONG), ["unread"]]
    seen, tidy_row = [], cells.tidy_row
    monkeypatch.setattr(cells, "tidy_row", lambda raw: seen.append(raw) or tidy_row(raw))
    (shown,) = refused_by_every_way_in(File("long.csv", csv_of(rows)))
    assert shown.rows[0].cells == (*first, *NAMES) and seen and ["unread"] not in seen


def test_a_workbook_is_not_read_past_the_limit(monkeypatch, long_workbook):
    monkeypatch.delattr(workbook, "_sheets_of_workbook")
    shown = refused_by_every_way_in(long_workbook)
    assert [each.sheet.title for each in shown] == ["Raw", "Yearly"]


def test_the_short_sheet_of_a_long_workbook_can_still_be_chosen(long_workbook):
    reading = read_history([long_workbook], ReadOptions(sheet="Yearly"))
    assert reading.history.catch.tolist() == [5, 6, 7]


def test_a_stock_that_starts_past_the_limit_is_read():
    rows = [[f"stock {n // 400}", *row] for n, row in enumerate(LONG)]
    last = [["cod", *row] for row in SHORT[1:]]
    file = File("stocks.csv", csv_of([["stock", *NAMES], *rows, *last]))
    assert read_history([file], ReadOptions(stock="cod")).history.catch.tolist() == [5, 6, 7]
    with pytest.raises(InputError, match="69 stocks"):
        read_history([file])


@pytest.mark.parametrize(
    "value, objects",
    [
        (reals([1, 2, 3]), 1),
        (texts("a", "bb"), 3),
        (integers(16, 1, 9, -1), 2),  # NA
        (listed(a=reals([1])), 8),  # with its names, in a list of attributes
        (FUNCTION, 3),
    ],
    ids=range(5),
)
def test_rs_objects_are_counted_without_being_parsed(value, objects):
    """Each name is a pair, a symbol and its string. A nil ends the list."""
    body = integers(2, 0x30500, 0x20300) + pairs(x=value, y=texts("after"))
    assert r_data.count_objects(body) == objects + 2 + 2 * 3 + 1


def test_an_r_file_of_too_many_objects_is_never_parsed(monkeypatch):
    monkeypatch.setattr(r_data, "_MOST_OBJECTS", 1000)
    monkeypatch.delattr(r_data, "_parser")
    with pytest.raises(InputError, match="over the limit"):
        assessment_in(File("many.RData", saved(x=texts(*range(1000)))))
