"""The package as users get it: in a clean environment, away from the checkout."""

import os
import shutil
import subprocess

import pytest

from tests import harness

ANALYST = """
import sys, trynet.models as models
history = models.History(range(2000, 2008), [5, 9, 14, 18, 12, 6, 4, 4], None,
                         {"cpue": [9.9, 9.4, 8.6, 7.5, 6.1, 5.6, 5.9, 6.3]})
model = models.model_for(models.Fishery(id="simulated", name="Simulated", history=history))
outcome = model.simulate(models.build_scenario(model, settings={"futures": 20}))
assert outcome.biomass.shape == (20, 10)
assert not {"dash", "flask", "models"} & set(sys.modules)
"""


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def requirement(kind, folder):
    source = folder / "source"
    shutil.copytree(
        harness.ROOT, source, ignore=shutil.ignore_patterns(".*", "__pycache__", "dist")
    )
    if kind == "wheel":
        run("uv", "build", "--wheel", "--out-dir", folder, cwd=source)
        return next(folder.glob("*.whl"))
    author = ["-c", "user.name=Trynet", "-c", "user.email=tests@example.org"]
    for step in (["init"], ["add", "."], [*author, "commit", "--no-gpg-sign", "-m", "Snapshot"]):
        run("git", *step, cwd=source)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("kind", ["wheel", "git"])
def test_the_installed_package_serves_and_imports(visit, serving, tmp_path, kind):
    programs = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin")
    run("uv", "venv", "env", cwd=tmp_path)
    run("uv", "pip", "install", "--python", "env", requirement(kind, tmp_path), cwd=tmp_path)
    run(programs / "python", "-c", ANALYST, cwd=tmp_path)
    with serving([programs / "trynet"], cwd=tmp_path) as server:
        user = visit("/explore", address=server.address)
        assert "rebuilds" in user.text(".headline")
        user.leave()
