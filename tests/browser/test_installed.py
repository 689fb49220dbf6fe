"""The package as users get it: in a clean environment, away from the checkout."""

import os
import shutil
import subprocess
from urllib.request import urlopen

import pytest
from playwright.sync_api import expect

from tests import harness, pins, tutorials
from tests import reports as read
from tests.programs import needed

from .test_meeting import fetched

pytestmark = pytest.mark.slow  # and they fetch the dependencies

# The program in the first release's docs/python.md; and then the notebook, cell by cell.
ANALYST = """
import importlib.util, json, pathlib, runpy, sys
runpy.run_path(sys.argv[1])
assert not {"dash", "flask"} & set(sys.modules)
import trynet
assert trynet.models.History and (pathlib.Path(trynet.__file__).parent / "py.typed").exists()
from trynet.services import runs
import trynet.services.fisheries
assert runs is trynet.services.results.runs and trynet.services.fisheries.bundled_ids()
names = {}
for cell in json.loads(pathlib.Path(sys.argv[2]).read_bytes())["cells"]:
    exec("".join(cell["source"]) * (cell["cell_type"] == "code"), names)
assert "rule" in names["options"].to_frame().index and "<svg" in names["projected"]._repr_html_()
assert trynet.read(names["simulated"]).to_frame()["catch"].min() > 0
assert not any(map(importlib.util.find_spec, ["models", "pages", "services", "cli", "pyarrow"]))
"""


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def requirement(kind, folder):
    source = folder / "source"
    shutil.copytree(
        harness.ROOT,
        source,
        ignore=shutil.ignore_patterns(".*", "__pycache__", "dist", "node_modules"),
    )
    if kind == "wheel":
        run("uv", "build", "--wheel", "--out-dir", folder, cwd=source)
        return next(folder.glob("*.whl"))
    needed("git", "Install it, as with `apt install git`.")
    author = ["-c", "user.name=Trynet", "-c", "user.email=tests@example.org"]
    for step in (["init"], ["add", "."], [*author, "commit", "--no-gpg-sign", "-m", "Snapshot"]):
        run("git", *step, cwd=source)
    return f"git+{source.as_uri()}"


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    needed("uv", "Install it with `pip install uv`.")
    run("uv", "venv", "env", cwd=(folder := tmp_path_factory.mktemp("installed")))
    return folder / "env"


def install(kind, environment, folder):
    afresh = ("--python", environment, "--reinstall-package", "trynet")
    run("uv", "pip", "install", *afresh, requirement(kind, folder), cwd=folder)


def test_a_wheel_and_a_git_url_install_the_same_files(environment, tmp_path):
    installed = []
    for kind in ("git", "wheel"):
        install(kind, environment, tmp_path / kind)
        files = environment.glob("**/site-packages/trynet/**/*.*")
        installed.append({file.resolve(): file.read_bytes() for file in files})
    assert installed[0] == installed[1] and len(installed[0]) > 400


@pytest.mark.parametrize("kind", ["wheel", "git"])
def test_the_installed_package_serves_imports_and_runs_the_tutorials(
    visit, serving, environment, tmp_path, kind
):
    install(kind, environment, tmp_path)
    programs = environment / ("Scripts" if os.name == "nt" else "bin")
    given = (pins.RELEASED / "program.py", harness.ROOT / "docs" / "example.ipynb")
    run(programs / "python", "-c", ANALYST, *given, cwd=tmp_path)
    with serving([programs / "trynet"], cwd=tmp_path) as server:
        user = visit("/compare?fishery=tiger-prawn&futures=50&pin=rebuild", address=server.address)
        expect(user.page.locator(".stress")).to_contain_text("Worst case")  # from a job
        assert "highest long-run value" in read.pdf_pages(fetched(user, "link", "Paper (PDF)"))[0]
        user.leave()
        for name in map(tutorials.example_of, tutorials.FIGURES):  # as a user with no checkout does
            with urlopen(f"{server.address}/download/{name}") as example:
                (tmp_path / name).write_bytes(example.read())
    followed = run(programs / "python", "-I", tutorials.__file__, cwd=tmp_path)
    assert followed.split() == ["assessment", "catch", "lengths", "stocks"]
