"""Programs that import a module of services/ by its name in the first release."""

import importlib
import pickle
import subprocess
import sys

import pytest

from services.moved import NEW_NAMES
from tests import harness

RELEASED = """
access adoption cache calibration calibration_example calibration_folders command_options divisions
drafts fields fisheries fit_records folders health jobs load logbooks logs long_work many_stocks
opening periodic rain_forecasts reading records reference_records reports runs saving settings
shared_redis short_links store strategy_records surveys tag_copies tag_records tags terminal tuning
uploads version versions
"""


@pytest.mark.parametrize("name", [f"services.{module}" for module in RELEASED.split()])
def test_a_released_name_gives_the_module_itself(name):
    module = importlib.import_module(name)
    old = name.removeprefix("services.")
    new = f"services.{NEW_NAMES.get(old, old)}"
    assert module is importlib.import_module(new)
    assert module.__spec__.name == module.__name__ == new


def test_each_form_of_import_works_in_a_new_process():
    program = (
        "import services.fisheries; from services import runs; from services.store import create\n"
        "print(services.fisheries.bundled_ids()[0], runs.__name__, create.__module__)"
    )
    said = subprocess.check_output([sys.executable, "-c", program], cwd=harness.ROOT, text=True)
    assert said.split()[1:] == ["services.results.runs", "services.storage.store"]


def test_what_was_pickled_under_an_old_name_is_read():
    from services.storage.fields import FieldError

    assert pickle.loads(b"cservices.fields\nFieldError\n.") is FieldError


def test_a_name_that_never_existed_is_still_missing():
    with pytest.raises(ModuleNotFoundError, match=r"services\.nothing"):
        importlib.import_module("services.nothing")
