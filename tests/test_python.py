"""Trynet from Python and from a notebook."""

import io
import re

import nbclient
import nbformat
import pandas as pd
import pytest

import trynet as package
from tests.harness import ROOT
from tests.simulated import simulated_csv


def test_the_version_is_the_commands(trynet):
    assert trynet("--version")[1] == f"Trynet {package.__version__}\n"


@pytest.mark.parametrize("name", ["tiger-prawn", "groundfish"])
def test_the_yearly_advice_prints(trynet, name):
    asked = (
        ("options", "--option", "catch_cap=500"),
        ("rebuild", "--chance", "60"),
        ("decision-table", "--catch", "500"),
    )
    printed = [trynet(command, name, *more, "--set", "futures=40")[1] for command, *more in asked]
    assert "Fmsy" in printed[0] or "SPR" in printed[0]
    assert "(Tmax)" in printed[1] and "Best estimate" in " ".join(printed[2].split())


@pytest.mark.parametrize("command", ["options", "rebuild", "decision-table"])
@pytest.mark.parametrize("name", ["banana-prawn", "pilbara"])
def test_a_fishery_without_one_yearly_stock_has_no_yearly_advice(trynet, command, name):
    assert "no one stock that carries over" in trynet.refusal(command, name)


def test_a_frame_is_read_as_its_file_is_however_it_is_indexed(tmp_path):
    (path := tmp_path / "bay.csv").write_bytes(simulated_csv())
    frame = pd.read_csv(io.BytesIO(simulated_csv()))
    by_year = frame.set_index(frame.columns[0])
    sources = (path, [path], frame, frame[::-1], by_year, by_year.rename_axis(None))
    fits = [package.load(each, draws=0, shape="fox").fit().to_dict()["msy"] for each in sources]
    assert fits == pytest.approx([fits[0]] * len(sources))


def test_a_result_shows_its_cautions_and_a_mistake_its_remedy():
    shown = package.load("yellowfin").run(futures=20)
    assert "NOT RELIABLE" in repr(shown) and "NOT RELIABLE" in shown._repr_html_()
    with pytest.raises(package.InputError, match="Did you mean shape"):
        package.load("yellowfin", shap="fox")
    with pytest.raises(package.InputError, match="Did you mean effort_cap"):
        package.load("yellowfin").run(effort_cup=1)


def test_the_python_guides_examples_run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    guide, names = (ROOT / "docs" / "python.md").read_text(encoding="utf-8"), {}
    for example in re.findall(r"```python\n(.*?)```", guide, re.DOTALL):
        exec(example, names)
    assert "True\n(1000, 10)" in capsys.readouterr().out


def test_the_example_notebook_runs_and_shows_tables_and_charts(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    notebook = nbformat.read(ROOT / "docs" / "example.ipynb", as_version=4)
    nbclient.execute(notebook, kernel_name="python3")
    outputs = [each for cell in notebook.cells for each in cell.get("outputs", ())]
    shown = "".join(each.get("data", {}).get("text/html", "") for each in outputs)
    assert shown.count("<svg") >= 4 and shown.count("<table") >= 4
    assert "Leaves the stock at Blim" in shown and "Reproduces your assessment" in shown
