"""A new installation's first moments, in a real browser."""

import sys
import tempfile
import time
from statistics import median

from tests import harness

from .measure import Result, at_rest, side_by_side
from .screens import RANGE_MOVE, SLIDER_MOVE

_BARE_PAGE = """
import socket, dash, waitress
app = dash.Dash(include_assets_files=False)  # or it would serve those of this folder
app.layout = dash.dcc.Graph(id="chart-stock", figure={"data": [{"y": [1, 3, 2]}]})
listener = socket.create_server(("127.0.0.1", 0))
print(f"http://127.0.0.1:{listener.getsockname()[1]}/ is bare", flush=True)
waitress.serve(app.server, sockets=[listener])
"""
_COMPILED = (
    ("King prawn", "king-prawn", SLIDER_MOVE),
    ("Groundfish", "groundfish", SLIDER_MOVE),
    ("Reef", "reef", RANGE_MOVE),
    ("Mixed trawl", "mixed-trawl", SLIDER_MOVE),
)


def cold_start():
    """From starting the program with an empty cache. The browser is open, with an empty one too."""

    def first_chart(*command):
        with harness.serving((sys.executable, *command)) as server:
            page = browser.new_page(viewport=harness.DESKTOP)
            page.goto(f"{server.address}/explore")
            # This looks at every frame, where waiting for a selector looks only twice a second.
            page.wait_for_function("() => !!document.querySelector('#chart-stock .trace.scatter')")
            page.close()

    with harness.chromium() as browser:
        ours, bare = side_by_side(
            lambda: first_chart("app.py"), lambda: first_chart("-c", _BARE_PAGE), rounds=15
        )
    yield Result(
        "Cold start, over a bare Dash page",
        ours / bare,
        f"{ours:.1f} s against {bare:.1f} s",
        at_most=1.5,
    )


def _first_visit(browser, address, move, waits=False):
    """Seconds from the start to the page's charts; milliseconds of the first and tenth moves."""
    began = time.perf_counter()
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as nothing_compiled,
        harness.serving(NUMBA_CACHE_DIR=nothing_compiled) as server,
    ):
        if waits:
            at_rest(server)
        visitor = harness.Visitor(browser, server.address).open(f"/explore?fishery={address}")
        opened, moves = time.perf_counter() - began, []
        for _ in range(10):
            moves.append(visitor.page.evaluate(move, "ArrowRight"))
            visitor.settled()
        assert not visitor.faults
        visitor.context.close()
    return opened, moves[0], moves[-1]


def first_lever():
    """Each start has nothing compiled or cached, and the lever moves as soon as the page is ready.

    Three visitors go straight to the fishery. Three others wait out the warm-up, and so get a page
    from the cache. The result is the worse of the two groups' medians.
    """
    with harness.chromium() as browser:
        for name, address, move in _COMPILED:
            turns = [
                (*_first_visit(browser, address, move), *_first_visit(browser, address, move, True))
                for _ in range(3)
            ]
            opened, first, tenth, _, late_first, late_tenth = map(median, zip(*turns, strict=True))
            yield Result(
                f"{name}: first lever, over the tenth",
                max(first / tenth, late_first / late_tenth),
                f"{first:.0f} ms against {tenth:.0f}, after {opened:.0f} s; "
                f"later {late_first:.0f} against {late_tenth:.0f}",
                at_most=3,
            )


BENCHMARKS = (cold_start, first_lever)
