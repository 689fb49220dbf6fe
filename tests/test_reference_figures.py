import pytest

from validation.figure import PEER_FILES, Figure
from validation.report import PEER_SECTIONS, SECTIONS, row_of

needs_peers = pytest.mark.skipif(not PEER_FILES.is_dir(), reason="other tools' files are absent")


def with_marks(section):
    if section.__name__ == "swordfish":
        return pytest.param(section, marks=[needs_peers, pytest.mark.slow])
    return pytest.param(section, marks=needs_peers)


@pytest.mark.parametrize(
    "section",
    [*SECTIONS, *map(with_marks, PEER_SECTIONS)],
    ids=lambda section: section.__name__,
)
def test_outside_figures_are_met(section):
    checked = [figure for figure in section() if figure.checked or figure.interval]
    assert checked
    assert [figure for figure in checked if not figure.met] == []


def test_a_miss_is_noticed():
    assert not Figure("", ours=103, published=103, recomputed=100, share=0.02).met
    assert not Figure("", ours=0.61, published=0.52, within=0.08).met
    assert not Figure("", ours=640, published=1253, interval=(641, 1854)).met


def test_meeting_a_recomputation_is_not_called_meeting_the_source():
    mey = Figure("", ours=953, published=1253, recomputed=948, share=0.07, interval=(641, 1854))
    assert row_of(mey).endswith("| **no**, but in its interval | yes |")
