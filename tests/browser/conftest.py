import pytest
from playwright.sync_api import expect

from tests import harness

expect.set_options(timeout=45_000)


@pytest.fixture(scope="session")
def server():
    with harness.serving() as running:
        yield running
        assert "Traceback" not in running.log.read_text()


@pytest.fixture(scope="session")
def browser():
    with harness.chromium() as running:
        yield running


@pytest.fixture
def visit(browser, server):
    """Opens an address in a new browser. The test fails on any fault that the browser meets."""
    visitors = []

    def visit(path, viewport=harness.DESKTOP, address=server.address):
        visitors.append(harness.Visitor(browser, address, viewport))
        return visitors[-1].open(path)

    yield visit
    for visitor in visitors:
        visitor.context.close()
    assert [fault for visitor in visitors for fault in visitor.faults] == []
