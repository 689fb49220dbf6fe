import os
from functools import partial

import pytest
from playwright.sync_api import expect

from tests import harness

expect.set_options(timeout=1000 * int(os.environ.get("TRYNET_PATIENCE", 45)))


@pytest.fixture(scope="session")
def serving(private_folders):
    """Starts a server that shares the run's cache."""
    return partial(harness.serving, cache=os.environ["TRYNET_CACHE"])


@pytest.fixture(scope="session")
def server(serving):
    with serving() as running:
        yield running
        assert "Traceback" not in running.log.read_text()


@pytest.fixture(scope="session")
def browser():
    with harness.chromium() as running:
        yield running


@pytest.fixture(scope="session")
def idle_visitors(browser):
    return []


@pytest.fixture
def visit(browser, server, idle_visitors):
    """Opens an address in a browser of its own. The test fails on any fault that this meets."""
    visitors = []

    def visit(path, viewport=harness.DESKTOP, address=server.address):
        visitor = idle_visitors.pop() if idle_visitors else harness.Visitor(browser, address)
        visitor.address, visitor.faults = address, []
        visitor.page.set_viewport_size(viewport)
        visitors.append(visitor)
        return visitor.open(path)

    yield visit
    faults = [fault for visitor in visitors for fault in visitor.faults]
    for visitor in reversed(visitors):
        visitor.start_afresh()
        idle_visitors.append(visitor)
    assert faults == []
