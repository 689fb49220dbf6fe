import gc
import json
import os

import pytest
from hypothesis import settings
from threadpoolctl import threadpool_limits

import app
import cli
from services.storage import fisheries

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("seeded")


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
