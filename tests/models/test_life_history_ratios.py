import numpy as np
import pytest

from models.analyses.life_history import completed
from models.biology import Biology
from models.errors import InputError


def life(unit="cm", basis=None, **stated):
    return completed(Biology(**stated), unit, basis or {})


@pytest.mark.parametrize(
    ("stated", "expected"),
    [
        ({"linf": 100, "k": 0.2}, {"m": 0.3, "l50": 66, "l95": 75.9, "steepness": 0.79}),
        ({"l50": 33, "m": 0.6}, {"linf": 50, "k": 0.4}),
        ({"linf": 100, "k": 0.1, "max_age": 27}, {"m": 0.2, "m_over_k": 2}),
        ({"linf": 100, "m": 0.2, "m_over_k": 0.5}, {"k": 0.4}),
        ({"linf": 100, "k": 0.1, "m_over_k": 1, "max_age": 27}, {"m": 0.1}),
        ({"linf": 100, "m_over_k": 2, "l50": 66, "l95": 70}, {"k": 0.1653, "m": 0.3306, "l95": 70}),
        ({"linf": 100, "k": 0.1, "l95": 46}, {"l50": 40}),
    ],
)
def test_what_is_left_out_follows_from_the_ratios(stated, expected):
    found = life(**stated)
    assert {name: getattr(found, name) for name in expected} == pytest.approx(expected, 1e-3)


def test_growth_from_size_is_the_same_in_any_unit():
    assert life("mm", linf=508).k == pytest.approx(life("in", linf=20).k)
    with pytest.raises(InputError, match="Give k, m or max_age"):
        life("hands", linf=5)


def test_a_published_figure_is_surer_than_an_assumed_one_and_that_than_an_estimate():
    stated = {"linf": 100, "l50": 60, "k": 0.2, "m": 0.3}
    published, assumed = life(basis=dict.fromkeys(stated, "published"), **stated), life(**stated)
    for name, estimated in (("linf", life(l50=60)), ("l50", life(linf=100))):
        assert published.spread[name] < assumed.spread[name] < estimated.spread[name]
    for name in ("k", "m_over_k"):
        assert published.spread[name] < assumed.spread[name] < life(linf=100).spread[name]


def test_each_line_says_where_its_figure_came_from():
    lines = life(basis={"linf": "published"}, linf=100, k=0.1, max_age=27).inputs
    by_symbol = {each.label.rpartition("(")[2].rstrip(")"): each for each in lines}
    assert by_symbol["L∞"].value == "100 cm (80%: 93.8 to 107), as given"
    assert (by_symbol["L∞"].basis, by_symbol["M"].basis) == ("published", "assumed")
    assert "0.13 to 0.3" in by_symbol["M"].value and "Hamel and Cope" in by_symbol["M"].value
    assert "Jensen" in by_symbol["L50"].value


def test_steepness_is_drawn_at_its_published_percentiles():
    drawn = life(linf=100).drawn("steepness", np.array([-0.8416, 0, 0.8416]))
    assert drawn == pytest.approx([0.67, 0.79, 0.87], abs=0.012)
    assert life(linf=100, steepness=1).drawn("steepness", np.array([-3, 3])).tolist() == [1, 1]
