"""Explore's first screen stays calm for every fishery, and all of it can be translated."""

import re
import shutil
from html import unescape

import numpy as np
import pytest

from components.charts.plotting import plain
from components.layout.markup import to_html
from models.basics.language import speaking
from pages import explore, home, shell
from pages.scenario_page import respond
from services import languages
from services.reading import ReadOptions
from services.results import links, runs
from services.sources.life_histories import Given, LifeDraft, example_files
from services.storage import fisheries
from tests import pins
from tests.pseudo import english_in, pseudo, text_of

FEW = "futures=20&years=3"
SAVED = ("state-space", "likelihood", "imported", "no-effort")
MOVES = {
    "tiger-prawn": (
        "effort_cap=2027:9000&closures=all:oct&fuel_percent=20&shock=2001:-30&wind=3",
        "effort_cap=8000&buyback_boats=20&buyback_cost=3000000&trigger=120.5&uncertainty=none",
    ),
    "king-prawn": ("closures=4:oct@2012&effort_cap=9000",),
    "groundfish": ("catch_cap=500&fishing_mortality=fmsy",),
    "mixed-trawl": ("stop_at=never&avoidance=cod:20",),
    "reef": ("bag_limit=0&catch_per_trip=3&min_size=40.5",),
}
SYMBOLS = ("Trynet", "Fmsy", "Bmsy", "Blim", "Btrigger", "SPR", "ICES", "rfb", "rb", "chr", "cm")
SYMBOLS += ("F0.1",)


@pytest.fixture
def saved(tmp_path, monkeypatch):
    """Opens a bundled fishery, or one of a user's by how it was fitted."""
    monkeypatch.setenv("TRYNET_DATA", str(tmp_path))

    def opened(name):
        if name == "lengths":
            fields = {"name": "Reef", "biology.linf": "62", "biology.k": "0.2", "biology.l50": "38"}
            given, _ = Given().with_files(example_files()[:1], ReadOptions(), has_lengths=False)
            name = LifeDraft(given, fields).save()
        elif name in SAVED:
            shutil.copytree(pins.RELEASED / "bb3eea1" / name, tmp_path / "fisheries" / ("a" * 24))
            name = "a" * 24
        return fisheries.open_fishery(name)

    return opened


def answer(model, levers=""):
    query = f"fishery={model.fishery.id}&{FEW}&{levers}"
    return respond(explore.PAGE, "/explore", model.fishery.id, query, hurry=False)


def charts_in(slots, name="main-charts"):
    return re.findall(r'data-chart="([\w-]+)"', slots[name])


@pytest.mark.parametrize("name", [*fisheries.bundled_ids(), *SAVED, "lengths"])
def test_one_headline_one_caveat_four_tiles_and_three_charts(saved, name):
    model = saved(name)
    request = links.request_in(model, FEW)
    found, status = answer(model), model.status(request.scenario)
    slots, layout = found["slots"], str(explore.layout(model, request))
    assert layout.count("className='headline'") == 1 and layout.count("className='tile'") == 4
    assert len(charts_in(slots)) == 3 and set(charts_in(slots)) <= found["figures"].keys()
    assert not (slots["reliability"] and slots["caveat"]) and "className='story" not in layout
    assert ("Not reliable" in slots["reliability"]) == (not status.reliable)

    folded = slots["more-caveats"].count("<li>")
    assert (
        slots["caveat-count"].startswith(f"{folded} more") if folded else not slots["caveat-count"]
    )
    caveats = text_of(slots["caveat"] + slots["more-caveats"])
    assert model.fishery.caution in caveats
    assert all(each in text_of(slots["grounds"]) for each in status.priors)
    if status.record:
        assert status.record in unescape(slots["help-stock"]) and status.record not in caveats


@pytest.mark.parametrize("name", ["tiger-prawn", "yellowfin", "groundfish", *SAVED])
def test_the_headline_and_the_chart_start_from_one_figure(saved, name):
    model = saved(name)
    appraisal = runs.appraise(model, links.request_in(model, FEW).scenario)
    status, told = appraisal.status, appraisal.yardstick
    (past,) = (e for e in answer(model)["figures"]["stock"]["data"] if e["name"] == "Past")
    assert past["text"][past["x"].index(status.year)] == told.figure(status.hypothesis.depletion)


def test_the_caveat_that_matters_most_is_the_one_shown(tiger, king, yellowfin):
    assert "second story" in answer(tiger)["slots"]["caveat"]
    certain = answer(tiger, "uncertainty=none")["slots"]
    assert "shows no risk" in certain["caveat"] and "second story" in certain["more-caveats"]
    assert "A reconstruction" in answer(king)["slots"]["caveat"]
    unreliable = answer(yellowfin, "uncertainty=none")["slots"]
    assert not unreliable["caveat"] and "shows no risk" in unreliable["more-caveats"]


@pytest.mark.parametrize(
    ("name", "levers", "third"),
    [
        ("tiger-prawn", "", "catch"),
        ("tiger-prawn", "trigger=120", "closure"),
        ("tiger-prawn", "rule=ramp", "closure"),
        ("tiger-prawn", "closures=all:oct", "closure"),
        ("yellowfin", "", "limit"),
        ("no-effort", "catch_cap=none", "limit"),
        ("no-effort", "catch_cap=50", "short"),
    ],
)
def test_a_closure_chart_is_there_only_if_something_can_close(saved, name, levers, third):
    slots = answer(saved(name), levers)["slots"]
    assert charts_in(slots)[2] == third
    assert not {third, "closure", "short"} & set(charts_in(slots, "more-charts"))


@pytest.mark.parametrize("name", ["reef", "king-prawn"])
def test_there_is_no_mean_size_when_nothing_is_kept(trynet, name):
    model, bag = fisheries.open_fishery(name), "catch_per_trip=3&bag_limit="
    levers = (("--set", each) for each in f"{FEW}&{bag}0".split("&"))
    run = trynet.json("run", name, *(word for pair in levers for word in pair))
    assert run["mean_size"]["median"] == [None] * 3
    none, some = (answer(model, f"{bag}{limit}") for limit in (0, 2))
    assert "nan" not in text_of(" ".join(none["slots"].values())).lower().split()
    assert "nothing is kept" in none["slots"]["footnote-mean_size"]
    (line,) = (e for e in some["figures"]["mean_size"]["data"] if e["name"] == "This option")
    assert np.min(line["y"]) > 0


def words_of(part, key=""):
    """In a layout or a figure, but for what is marked as English."""
    if hasattr(part, "to_plotly_json"):
        part = part.to_plotly_json()["props"]
    if isinstance(part, dict) and part.get("lang") != "en":
        for name, each in part.items():
            yield from words_of(each, name)
    elif isinstance(part, list | tuple):
        for each in part:
            yield from words_of(each, key)
    elif isinstance(part, str) and key in _READ:
        yield re.sub(r"%\{[^}]*\}|<[^>]*>", " ", unescape(part))


_READ = {"children", "label", "title", "placeholder", "aria-label", "data-help", "data-waiting"}
_READ |= {"thumbLabel", "name", "text", "ticktext", "hovertext", "hovertemplate", "x", "y"}


@pytest.mark.parametrize("name", fisheries.bundled_ids())
def test_all_that_a_fisher_sees_is_marked_for_translation(name, monkeypatch, saved):
    monkeypatch.setattr(languages, "for_visitor", lambda fixed: pseudo())
    model = fisheries.open_fishery(name)
    said = [*words_of(shell.page({"path": "/explore", "query": f"fishery={name}", "visit": 1}))]
    for levers in (*(f"preset={each}" for each in model.fishery.presets), *MOVES.get(name, ())):
        found = answer(model, levers)
        said += words_of([*found["figures"].values()])
        for slot in found["slots"].keys() - {"inputs", "grounds", "rule"}:
            said.append(text_of(re.sub(r'<span lang="en">.*?</span>', "", found["slots"][slot])))
    towns = map(plain, model.fishery.map.places)
    assert (
        english_in(
            " | ".join(said).replace("Ф0.1", ""), [*SYMBOLS, *languages.names().values(), *towns]
        )
        == []
    )


def test_the_home_page_is_marked_for_translation(saved):
    with speaking(pseudo()):
        assert (
            english_in(text_of(to_html(home.layout())), [*SYMBOLS, *languages.names().values()])
            == []
        )
