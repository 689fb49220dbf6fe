"""A new installation's first moments, in a real browser."""

import sys

from tests import harness

from .measure import Result, side_by_side

_BARE_PAGE = """
import socket, dash, waitress
app = dash.Dash()
app.layout = dash.dcc.Graph(id="chart-stock", figure={"data": [{"y": [1, 3, 2]}]})
listener = socket.create_server(("127.0.0.1", 0))
print(f"http://127.0.0.1:{listener.getsockname()[1]}/ is bare", flush=True)
waitress.serve(app.server, sockets=[listener])
"""


def cold_start():
    """From starting the program with an empty cache. The browser is open, with an empty one too."""

    def first_chart(*command):
        with harness.serving((sys.executable, *command)) as server:
            page = browser.new_page(viewport=harness.DESKTOP)
            page.goto(f"{server.address}/explore")
            page.wait_for_selector("#chart-stock .scatterlayer .trace", state="attached")
            page.close()

    with harness.chromium() as browser:
        ours, bare = side_by_side(
            lambda: first_chart("app.py"), lambda: first_chart("-c", _BARE_PAGE), rounds=9
        )
    yield Result(
        "Cold start to the first chart, over that of a bare Dash page with one chart",
        ours / bare,
        f"{ours:.1f} s against {bare:.1f} s",
        at_most=1.5,
    )


BENCHMARKS = (cold_start,)
