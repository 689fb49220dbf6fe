"""This season's weeks, pasted or typed as people write them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from models import InputError
from services.reading import Question
from services.reading.columns import units_named
from services.reading.pasted_weeks import pasted_weeks
from services.reading.weeks import read_weeks

UNITS = units_named("t", "boat-days")
CATCH, EFFORT = ["1400", "1100", "900", "750"], ["280", "290", "285", "270"]


def boxes(text, place=(0, 0), decimal=None):
    cells = sorted(pasted_weeks(text, place, 16, UNITS, decimal).cells)
    return [[cell for _, box, cell in cells if box == wanted] for wanted in (0, 1)]


@pytest.mark.parametrize(
    "text",
    [
        "1400\t280\n1100\t290\n900\t285\n750\t270\n",
        "Catch 2024 (t)\tEffort 2024\r\n1,400\t280\r\n1,100\t290\r\n900\t285\r\n750\t270",
        "Semana;Captura;Esfuerzo\n1;1.400;280\n2;1.100;290\n3;900;285\n4;750;270",
        "1\t1 400,0\t280\n2\t1\xa0100,0\t290\n3\t900,0\t285\n4\t750,0\t270\nTotal\t4 150,0\t1 125",
        "Days\tCatch\tCPUE\n280\t1400\t5\n290\t1100\t3.8\n285\t900\t3.2\n270\t750\t2.8",
        "Week,Catch,Effort\n,kg,days\n4,750000,270\n3,900000,285\n2,1100000,290\n1,1400000,280",
        "Week 1\t1400\t280\nWeek 2\t1100\t290\nWeek 3\t900\t285\nWeek 4\t750\t270",
        "1,400 280\n1,100 290\n900 285\n750 270",
        "1,1400,280\n2,1100,290\n3,900,285\n4,750,270",
        "1400\t1100\t900\t750\n280\t290\t285\t270",
        "Week\t1\t2\t3\t4\nEffort\t280\t290\t285\t270\nCatch\t1400\t1100\t900\t750",
        "1/4/2024\t1400\t280\n8/4/2024\t1100\t290\n15/4/2024\t900\t285\n22/4/2024\t750\t270",
    ],
)
def test_every_layout_gives_the_same_weeks(text):
    assert boxes(text) == [CATCH, EFFORT]


@pytest.mark.parametrize(
    "text",
    [
        "1,400\n1,100\n900\n750",
        "1 400\n1 100\n900\n750",
        "Catch (t)\n1400,0\n1100,0\n900,0\n750,0",
        "1\t1400\n2\t1100\n3\t900\n4\t750",
    ],
)
def test_one_column_fills_only_its_own_boxes(text):
    assert boxes(text) == [CATCH, []]


def test_weeks_go_by_their_numbers_or_else_where_they_are_pasted():
    def weeks(text):
        return sorted({week for week, *_ in pasted_weeks(text, (2, 1), 16, UNITS).cells})

    assert weeks("5\t900\t285\n6\t750\t270") == [4, 5]
    assert weeks("21\t900\t285\n22\t750\t270") == weeks("285\n270") == [2, 3]


def test_what_is_in_doubt_is_asked_or_refused():
    with pytest.raises(Question, match="decimal mark or a thousands mark"):
        boxes("1.400\t280\n1.100\t290")
    assert boxes("1.400\t280\n1.100\t290", decimal=",")[0] == CATCH[:2]
    for text, said in {
        "1400\t280\t5\n1100\t290\t3.8": "not clear which",
        "Catch\tHours\n1400\t280": "effort is in hours",
        "900\t280\n" * 17: "past week 16",
    }.items():
        with pytest.raises(InputError, match=said):
            boxes(text)


@given(st.text("0123 ,.;\t\n-eCatchWk", max_size=40))
def test_any_text_is_read_or_refused(text):
    try:
        cells = pasted_weeks(text, (0, 0), 16, UNITS).cells
    except InputError:
        return
    assert all(0 <= week < 16 for week, *_ in cells)


def test_typed_weeks_share_one_decimal_mark():
    assert read_weeks("1.400:280;900,5:285", 16, 1e5, 1e5).weeks.catch.tolist() == [1400, 900.5]
    assert read_weeks("1,400:280;900.5:285", 16, 1e5, 1e5).weeks.catch.tolist() == [1400, 900.5]
    assert (1, 0) in read_weeks("950:280;1.100:285", 16, 1e5, 1e5).faults
