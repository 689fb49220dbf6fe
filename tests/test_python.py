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


def test_each_result_is_its_commands_json(trynet):
    tiger = package.load("tiger-prawn")
    assert tiger.fit().to_dict() == trynet.json("fit", "tiger-prawn")
    run = tiger.run("rebuild", futures=50, closures="all:oct")
    levers = ("--set", "futures=50", "--set", "closures=all:oct")
    assert run.to_dict() == trynet.json("run", "tiger-prawn", "--preset", "rebuild", *levers)
    assert run.to_frame().loc[2009, "catch_low"] == run.to_dict()["catch"]["low"][-1]
    points = tiger.reference(fuel_percent=20)
    assert points.to_dict() == trynet.json("reference", "tiger-prawn", "--set", "fuel_percent=20")
    assert points.to_frame().loc["msy", "high"] == points.to_dict()["intervals"]["msy"][1]
    assert trynet("--version")[1] == f"Trynet {package.__version__}\n"


@pytest.mark.parametrize("name", ["tiger-prawn", "groundfish"])
def test_the_yearly_advice_is_its_commands_json_and_prints(trynet, name):
    fishery, few = package.load(name), ("--set", "futures=40")
    asked = {
        ("options", "--option", "catch_cap=500"): fishery.options(
            None, "catch_cap=500", futures=40
        ),
        ("rebuild", "--chance", "60"): fishery.rebuild(chance=60, futures=40),
        ("decision-table", "--catch", "500"): fishery.decision_table(catch=[500], futures=40),
    }
    printed = []
    for (command, *more), result in asked.items():
        assert result.to_dict() == trynet.json(command, name, *more, *few)
        assert len(result.to_frame()) >= 2
        printed.append(trynet(command, name, *more, *few)[1])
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


def test_the_python_guides_examples_run(capsys):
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
