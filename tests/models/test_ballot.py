"""Counting a ballot."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from models.ballot import CODE_SIGNS, Answer, Tally, check_signs, from_code, pooled, sector_tallies
from models.errors import InputError

RANKINGS = st.builds(
    lambda order, n: "".join(order[:n]), st.permutations("ABCD"), st.integers(1, 4)
)
ANSWERS = st.lists(
    st.builds(Answer, ranking=RANKINGS, sector=st.integers(0, 2), count=st.integers(1, 4))
)


def tally(options, **counts):
    return Tally.of([Answer(ranking=key, count=n) for key, n in counts.items()], options)


def test_the_option_with_fewest_first_choices_can_win_each_pair():
    """The textbook choice of Tennessee's capital: Memphis, Nashville, Chattanooga, Knoxville."""
    found = tally(4, ABCD=42, BCDA=26, CDBA=15, DCBA=17)
    assert found.first == (42, 26, 15, 17)
    assert found.prefer == ((0, 42, 42, 42), (58, 0, 68, 68), (58, 32, 0, 83), (58, 32, 17, 0))
    assert found.favourite == 1


def test_a_cycle_and_a_tie_have_no_favourite():
    """The first is Condorcet's own example, of sixty voters."""
    found = tally(3, ABC=23, BCA=17, BAC=2, CAB=10, CBA=8)
    assert [found.prefer[a][b] for a, b in found.pairs] == [33, 35, 42]
    assert found.favourite is None and tally(2, A=3, B=3).favourite is None


def test_a_hand_says_nothing_of_the_options_that_it_was_not_raised_for():
    assert tally(3, A=4).prefer == ((0, 4, 4), (0, 0, 0), (0, 0, 0))


@given(ANSWERS)
def test_pooling_changes_no_count_and_keeps_no_small_sector(answers):
    kept = pooled(answers)
    assert Tally.of(kept, 4) == Tally.of(answers, 4)
    assert sector_tallies(kept, 4) == sector_tallies(answers, 4)
    assert {each.sector for each in kept} - {0} == sector_tallies(answers, 4).keys()
    assert kept == pooled(answers[::-1])


def test_a_sector_is_shown_from_five_answers():
    answers = [Answer(ranking="A", sector=1, count=5), Answer(ranking="B", sector=2, count=4)]
    assert list(sector_tallies(answers, 2)) == [1]


def test_a_code_is_refused_with_any_one_slip_or_for_other_options():
    stated = "CAB-2-K7M2"
    code = stated + check_signs("agenda", stated)
    read = ("K7M2", Answer(ranking="CAB", sector=2))
    assert from_code(f" {code.lower().replace('-', ' ')} ", "agenda", 3, 3) == read
    slips = {code[:at] + sign + code[at + 1 :] for at in range(12) for sign in CODE_SIGNS + "01"}
    slips |= {code[:at] + code[at + 1] + code[at] + code[at + 2 :] for at in (0, 1, 6, 7, 8, 9, 10)}
    for slip, agenda in [*((each, "agenda") for each in slips - {code}), (code, "another")]:
        with pytest.raises(InputError):
            from_code(slip, agenda, 3, 3)
