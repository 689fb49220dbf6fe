"""Present and My boat leave no English in another language."""

import json

import pytest

import app
from components.layout.markup import to_html
from models.address import from_query
from models.basics.language import speaking
from pages import boat, compare, explore, present
from services import jobs
from services.storage import fisheries
from tests.pseudo import english_in, pseudo, text_of


def words_in(facts):
    """All of My boat's that are shown."""
    berths = [[e["sector"], *(hull["name"] for hull in e["hulls"])] for e in facts["berths"]]
    outings = [[name, *facts["outings"][name]] for name in facts["outings"]]
    stops = [[*each, *each.values()] for each in facts.get("stops", ())]
    labels = [label for _, label in facts["fields"]]
    units = [*facts.get("units", {}).values(), facts.get("note", "")]

    def flat(part):
        return " ".join(map(flat, part)) if isinstance(part, list) else str(part or "")

    options = [[each[0], *each[3:4]] for each in facts["options"]]
    return flat([berths, outings, stops, labels, units, options])


@pytest.fixture(scope="module")
def site():
    return app.create_app().server


@pytest.mark.parametrize("name", fisheries.bundled_names())
def test_no_english_is_left(name, site, monkeypatch):
    monkeypatch.setattr(jobs, "submit", lambda *order: jobs.Job("waiting"))
    model = fisheries.open_fishery(name)
    moved = "quota=80%" if model.fishery.stocks else f"{model.fishery.main_limit}=83%"
    asked = from_query(model, f"futures=5&{moved}&question=Ж&recommendation=Ж")
    visiting = site.test_request_context(headers={"Host": "192.0.2.5"})
    with visiting, speaking(pseudo()):
        slides = present.answer(model, asked, False).slots["slides"]
        said = text_of([each for each in slides if "typed-address" not in str(each)])
        if not boat.PAGE.lacks(model):
            facts = boat.answer(model, asked, False).slots["boat-facts"]
            said += words_in(json.loads(getattr(facts, "data-boat")))
    assert english_in(said, ["cm", "Ф0.1", *(each.name for each in model.fishery.regions)]) == []


@pytest.mark.parametrize(
    "name",
    [
        each if each == "tiger-prawn" else pytest.param(each, marks=pytest.mark.slow)
        for each in fisheries.bundled_ids()
    ],
)
def test_one_visitors_language_does_not_reach_the_next(name, site, monkeypatch):
    monkeypatch.setattr(jobs, "submit", lambda *order: jobs.Job("waiting"))

    def shown(model, *pages):
        asked = from_query(model, "futures=5&years=2")
        drawn = [page.answer(model, asked, False) for page in pages if not page.lacks(model)]
        return [(to_html([*each.slots.values()]), str(each.figures)) for each in drawn]

    fishery = fisheries.open_fishery(name).fishery
    visited, fresh = (fisheries.with_model(fishery.changed()) for _ in range(2))
    with site.test_request_context():
        with speaking(pseudo()):
            shown(visited, explore.PAGE, present.PAGE, boat.PAGE)
        english = (explore.PAGE, present.PAGE, compare.PAGE)
        assert shown(visited, *english) == shown(fresh, *english)
