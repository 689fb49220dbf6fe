"""The dashboard in a real browser."""

import sys
from functools import partial
from statistics import median

import psutil

from tests import harness
from tests.simulated import saved_quota_fishery

from .measure import Result, at_rest

_MOVES = 25
_PRESS = """document.querySelector('[role=slider]')
        .dispatchEvent(new KeyboardEvent('keydown', {key, bubbles: true}));"""
_STEP = """const range = document.querySelector('input[type=range]');
    range.value = Number(range.value) + (key === 'ArrowRight' ? 1 : -1) * (range.step || 1);
    range.dispatchEvent(new Event('input', {bubbles: true}));"""
SLIDER_MOVE = """async key => {
    const start = performance.now();
    MOVE
    const chart = document.querySelector('.main-charts .js-plotly-plot');
    await new Promise((done, fail) => {
        chart.once('plotly_afterplot', done);
        setTimeout(() => fail(new Error('The move did not change the chart.')), 20000);
    });
    await new Promise(done => requestAnimationFrame(() => setTimeout(done)));
    return performance.now() - start;
}""".replace("MOVE", _PRESS)
RANGE_MOVE = SLIDER_MOVE.replace(_PRESS, _STEP)  # for a slider that a script built


def _moved(script, visitor, key):
    """Milliseconds from a key on the first slider to the frame that shows the new charts."""
    taken = visitor.page.evaluate(script, key)
    visitor.settled()
    return taken


def lever_to_paint(fishery, name, at_most, most_megabytes, move=SLIDER_MOVE, **environment):
    """The real server meets each limit for the first time; the other has them all ready."""
    _move = partial(_moved, move)
    with (
        harness.serving(**environment) as real,
        harness.serving(
            [sys.executable, "-m", "benchmarks.ready_made"], **environment
        ) as ready_made,
        harness.chromium() as browser,
    ):
        ours, theirs = (
            harness.Visitor(browser, server.address).open(f"/explore?fishery={fishery}")
            for server in (real, ready_made)
        )
        for visitor in (ours, theirs):  # a saved fishery is fitted first
            visitor.page.wait_for_selector(".workbench", timeout=300_000)
            visitor.settled()
        at_rest(real)
        for key in ["ArrowRight"] * _MOVES + ["ArrowLeft"] * _MOVES:
            _move(theirs, key)
        for key in (["ArrowLeft"] * 5 + ["ArrowRight"] * 5) * 5:  # as much use as the other has had
            _move(ours, key)
        times = [[_move(each, "ArrowRight") for each in (ours, theirs)] for _ in range(_MOVES)]
        assert not ours.faults + theirs.faults
        megabytes = psutil.Process(real.process.pid).memory_info().rss / 1e6
    computed, ready = map(median, zip(*times, strict=True))
    yield Result(
        f"{name}: lever, over ready-made",
        computed / ready,
        f"{computed:.0f} ms against {ready:.0f} ms",
        at_most=at_most,
    )
    if most_megabytes:
        yield Result(f"{name}: server's memory", megabytes, unit=" MB", at_most=most_megabytes)


def annual_lever():
    yield from lever_to_paint("tiger-prawn", "Tiger prawn", 1.3, 400)


def regional_lever():
    yield from lever_to_paint("king-prawn", "King prawn", 2.5, 1000)


def weekly_lever():
    yield from lever_to_paint("banana-prawn&effort_cap=700", "Banana prawn", 1.3, None)


def mixed_lever():
    yield from lever_to_paint("pilbara", "Pilbara", 1.3, None)


def size_lever():
    yield from lever_to_paint("reef&min_size=30", "Reef, a minimum size", 1.5, None, RANGE_MOVE)


def quota_lever():
    """The default fit of a simulated stock with a TAC, whose every answer is two projections."""
    with saved_quota_fishery() as (saved, environment):
        yield from lever_to_paint(f"{saved}&catch_cap=50", "A quota", 1.3, None, **environment)


BENCHMARKS = (
    annual_lever,
    regional_lever,
    weekly_lever,
    mixed_lever,
    size_lever,
    quota_lever,
)
