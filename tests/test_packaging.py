"""The wheel's build, which must move every import inside `trynet`, or else stop."""

import shutil
import subprocess
import zipfile

import pytest

from tests.harness import ROOT
from tests.programs import needed

pytestmark = pytest.mark.slow  # the build fetches hatchling

MOVED = {
    "from models.fishery import Fishery": "from trynet.models.fishery import Fishery",
    "from services import (\n    jobs,\n)": "from trynet.services import (\n    jobs,\n)",
    "import cli as commands  # late": "from trynet import cli as commands  # late",
    "import api, models": "from trynet import api, models",
    "if 'σ': import api; from pages import data": (
        "if 'σ': from trynet import api; from trynet.pages import data"
    ),
}
KEPT = (
    '"""A docstring may speak of models.fishery."""',
    "from .models import own",
    "import statsmodels.api",
    "from modelsummary import table",
    'said = "Run app.py, and compare the models."',
)
STRAYS = (
    "import models.fishery",
    "import os, services",
    "from \\\n    models import History",
    'importlib.import_module("models")',
    'importlib.import_module(f"models.{kind}")',
    'backend = "services.server.cache.BoundedFileCache"',
    'command = [python, "-c", "import cli; cli.main()"]',
)


@pytest.fixture
def build(tmp_path):
    """A project of the real one's shape, with only these modules in services/."""

    def built(modules):
        for name in ("hatch_build.py", "pyproject.toml", "README.md", "LICENSE"):
            shutil.copy(ROOT / name, tmp_path)
        for name in ("api.py", "app.py", "cli.py", "launch.py", "trynet.py"):
            (tmp_path / name).touch()
        for name in ("assets", "components", "data", "models", "pages", "services"):
            (tmp_path / name).mkdir()
        for number, source in enumerate(modules):
            (tmp_path / "services" / f"m{number}.py").write_text(source, encoding="utf-8")
        command = [needed("uv", "Install it with pip install uv."), "build", "--wheel"]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    return built


def test_our_imports_are_moved_and_nothing_else_is(build, tmp_path):
    done = build([*MOVED, *KEPT])
    assert done.returncode == 0, done.stderr
    with zipfile.ZipFile(next(tmp_path.glob("dist/*.whl"))) as wheel:
        for number, expected in enumerate([*MOVED.values(), *KEPT]):
            assert wheel.read(f"trynet/services/m{number}.py").decode() == expected


def test_what_cannot_be_moved_stops_the_build_and_is_named(build, tmp_path):
    done = build(STRAYS)
    assert done.returncode != 0 and not list(tmp_path.glob("dist/*.whl"))
    for number in range(len(STRAYS)):
        assert f"services/m{number}.py:1" in done.stderr
