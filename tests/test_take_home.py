"""What the take-home file holds, and what it must not. tests/browser/ opens it."""

import base64
import gzip
import json
import re
from html import unescape

import numpy as np
import pytest

from components.compare.briefing import briefing
from models import build_scenario
from models.basics.language import speaking
from models.evaluation.between import between
from models.evaluation.options import MOST_OPTIONS, Option, options_named
from models.operating_models import model_for
from pages import take_home
from services.results import runs
from services.storage import fisheries
from tests.harness import ROOT
from tests.models.test_mixed import ROWS, mixed
from tests.pseudo import english_in, pseudo, text_of

FEW = {"futures": "10", "years": "3"}


def made(model, options=()):
    """With no stress test, which takes longer than all the rest."""
    options = options or options_named(model, list(model.fishery.presets)[:2], FEW)
    link = "http://192.0.2.1/compare?secret"
    contents = briefing(model, runs.compare(model, options), None, "1", link)
    return take_home.take_home(model, options, contents).decode()


def held_in(page, name):
    return unescape(re.search(f' data-{name}="([^"]*)"', page)[1])


def figures_in(page):
    return dict(json.loads(gzip.decompress(base64.b64decode(held_in(page, "figures")))))


def read_in(page):
    """All that a reader can meet, wherever the slider is."""
    body = page[page.index("<body") : page.index("<script>")]
    slots = (text for step in json.loads(held_in(page, "steps")) for text in step["slots"].values())
    return text_of(" ".join([body, *slots]))


@pytest.mark.parametrize("name", ["tiger-prawn", "reef", "mixed-trawl"])
def test_it_holds_no_record_no_link_and_no_path(name):
    model = fisheries.open_fishery(name)
    if name == "tiger-prawn":  # the others are slow to open afresh
        model = model_for(model.fishery.changed(id="k3y-to-the-data"))
    page = made(model)
    drawn = json.dumps(figures := figures_in(page))
    for secret in ("k3y-to-the-data", "192.0.2.1", "secret", "fishery=", str(ROOT)):
        assert secret not in page + drawn
    assert all(link.startswith(("#", "data:")) for link in re.findall('href="([^"]*)"', page))
    traces = [each for charts in figures.values() for c in charts.values() for each in c["data"]]
    assert traces and not [
        e for e in traces if re.match("Past|Simulated|Measured", e.get("name", ""))
    ]
    assert "default-src 'none'" in page and len(page.encode()) < 5_000_000


@pytest.mark.parametrize("name", ["groundfish", "tiger-prawn"])
def test_all_of_it_is_translated(name):
    model = fisheries.open_fishery(name)
    with speaking(pseudo()):
        page = made(model)
    assert english_in(read_in(page), ["Trynet", "cm", model.fishery.stamp]) == []


def test_between_two_levels_figures_lie_on_a_line_and_words_are_left_out(tiger):
    low, high = (
        runs.performance(tiger, build_scenario(tiger, settings={**FEW, "effort_cap": days}))
        for days in (4000, 5000)
    )
    catch = 0.6 * float(low.mean_catch.median) + 0.4 * float(high.mean_catch.median)
    assert between(low, high, 0.4).mean_catch.median == pytest.approx(catch)
    assert np.array_equal(between(low, high, 0.4).years, low.years)
    steps = {each["level"]: each["slots"] for each in json.loads(held_in(made(tiger), "steps"))}
    said = {name: text_of(slot) for name, slot in steps[4400].items()}
    assert f"≈\u00a0{float(f'{catch:.2g}'):,.0f} " in said["tile-catch"]
    assert "between the results for 4,000 boat-days a year and 5,000" in said["headline"]
    assert "≈" not in said["tile-closure"] + steps[4000]["tile-catch"]
    assert not re.search("Better|Worse", " ".join(said.values()))


def test_one_that_would_be_too_large_has_no_charts(tiger, monkeypatch):
    monkeypatch.setattr(take_home, "MOST_BYTES", 1_500_000)
    page = made(tiger)
    assert len(page.encode()) < 1_500_000 and " data-plotly=" not in page and held_in(page, "steps")


def test_the_command_names_the_languages(trynet, tmp_path):
    asked = ("report", "tiger-prawn", "--set", "futures=5", "--out", tmp_path / "home.html")
    assert "Use one of en, es, fr, id, pt" in trynet.refusal(*asked, "--language", "xx")
    trynet(*asked, "--preset", "rebuild", "--language", "es")
    page = (tmp_path / "home.html").read_text(encoding="utf-8")
    assert '<html lang="es">' in page and "12.675" in page and str(tmp_path) not in page


@pytest.mark.slow
def test_the_largest_is_under_five_megabytes_with_its_charts():
    model = fisheries.open_fishery("tiger-prawn-areas")
    options = [
        Option("W" * 60, "status-quo", build_scenario(model, settings={**FEW, "effort_cap": days}))
        for days in range(9100, 9100 + 1000 * MOST_OPTIONS, 1000)
    ]
    page = made(model, options).encode()
    assert len(page) < 5_000_000 and b" data-plotly=" in page


def test_with_every_stock_held_it_has_a_slider_and_each_fleet():
    model = mixed(ROWS, costs=None)
    page = made(model, options_named(model, [], {"quota": "cod:-25%"}))
    assert json.loads(held_in(page, "boat"))["outings"]
    assert "Interpolated" in read_in(page) and not re.search(r"\b(nan|inf)\b", read_in(page))
