import gc
import json
import os
import runpy
import sys
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import settings
from threadpoolctl import threadpool_limits

import app
import cli
from services.storage import fisheries

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")

OTHER_SEEDS = Path(__file__).parent / "other_seeds"
# A worker that finds it on its path has run it already.
if os.environ.get("TRYNET_SEED") and str(OTHER_SEEDS) not in sys.path:
    runpy.run_path(str(OTHER_SEEDS / "sitecustomize.py"))
    paths = (str(OTHER_SEEDS), os.environ.get("PYTHONPATH"))
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, paths))


def pytest_runtest_setup(item):
    if os.environ.get("TRYNET_SEED") and item.get_closest_marker("recorded"):
        pytest.skip("It holds what the usual seeds gave. Unset TRYNET_SEED to run it.")


def pytest_terminal_summary(terminalreporter):
    """Each reason for a skip once, where pytest's own -rs would give it for every test."""
    reasons = Counter(each.longrepr[2] for each in terminalreporter.stats.get("skipped", ()))
    for reason, count in reasons.items():
        terminalreporter.line(f"{count} skipped: {reason.removeprefix('Skipped: ')}")


@pytest.fixture(scope="session", autouse=True)
def private_folders(tmp_path_factory, worker_id):
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # it doubles the start of each server and job
    # Both cores are in use already, so BLAS's extra threads would only spin.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    threadpool_limits(1, "blas")
    own = tmp_path_factory.getbasetemp()
    # One cache for the whole run, so that each bundled fishery is worked out once.
    os.environ["TRYNET_CACHE"] = str((own if worker_id == "master" else own.parent) / "cache")
    app.create_app()  # links on a page need to know the dashboard's own address
    gc.freeze()  # or every full collection walks all that was imported
    gc.set_threshold(20_000)
    os.environ["TRYNET_DATA"] = str(tmp_path_factory.mktemp("data"))


@pytest.fixture(scope="session")
def tiger(private_folders):
    return fisheries.open_fishery("tiger-prawn")


@pytest.fixture(scope="session")
def yellowfin(private_folders):
    return fisheries.open_fishery("yellowfin")


@pytest.fixture(scope="session")
def king(private_folders):
    return fisheries.open_fishery("king-prawn")


@pytest.fixture(scope="session")
def banana(private_folders):
    return fisheries.open_fishery("banana-prawn")


@pytest.fixture(scope="session")
def pilbara(private_folders):
    return fisheries.open_fishery("pilbara")


class Command:
    """Runs the command line in this process."""

    def __init__(self, capsys):
        self._capsys = capsys

    def __call__(self, *arguments):
        with pytest.raises(SystemExit) as ended:
            cli.main([str(argument) for argument in arguments])
        return (ended.value.code, *self._capsys.readouterr())

    def json(self, *arguments):
        code, printed, complaint = self(*arguments, "--json")
        assert code == 0, complaint
        return json.loads(printed)

    def refusal(self, *arguments):
        code, printed, complaint = self(*arguments)
        assert (code, printed) == (2, "")
        assert "Traceback" not in complaint
        return complaint


@pytest.fixture
def trynet(capsys):
    return Command(capsys)
