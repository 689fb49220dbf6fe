"""A population and a measure that only this file knows of reach every output."""

import numpy as np

import trynet
from models.assessments.assessment import Assessment, Draws
from models.assessments.status import Hypothesis, Status
from models.evaluation.measures import MEASURES, Measure
from models.operating_models import KINDS
from models.operating_models.divided import divisible_model
from models.populations.population import Census, Landings, Population
from pages import explore, scenario_page
from services.storage import store

FISHERY = b"""name = "Simulated"
managed_by = "catch"
model.kind = "ricker"
levers = { catch_cap = 80, futures = 20 }
regions = [{ id = "a", name = "A", share = 0.7 }, { id = "b", name = "B", share = 0.3 }]"""


class Ricker(Population):
    def __init__(self, count):
        self.stock = np.full(count, 500.0)
        self.last = Census(self.stock, 2 * self.stock, self.stock / 500, 100 / self.stock)

    def mix(self, mixed, period):
        self.stock = mixed(self.stock, 1) if period < 0 else self.stock

    def begin_year(self, environment):
        self.stock = self.start = (
            self.stock * np.exp(0.5 - self.stock / 2000) * environment.deviation
        )

    def would_catch(self, period, effort):
        self.catch = self.stock * -np.expm1(-effort[0] / 500)
        return Landings(self.catch[None])

    def take(self, period, share=None):
        self.stock = self.stock - self.catch * (1 if share is None else share)

    def catch_rate(self, period):
        return self.stock / 500

    def end_year(self):
        return Census(self.start, self.last.unfished, self.start / 500, 1 - self.stock / self.start)


class Given(Assessment):
    def status(self, optimum):
        return Status(2026, 100, 100, (Hypothesis(0.5, None),), findings=(), inputs=())

    def draws(self, scenario, count):
        return Draws(lambda copies: Ricker((count or 1) * len(copies)))


ROOM = Measure("room", "Room to grow", "{catch}", lambda run: 1000 - run.outcome.biomass)


def test_they_appear_on_explore_in_json_and_in_a_frame(monkeypatch):
    monkeypatch.setitem(KINDS, "ricker", lambda one, memo: divisible_model(one, Given(), memo))
    monkeypatch.setitem(MEASURES, ROOM.key, ROOM)
    saved = store.create({"fishery.toml": FISHERY})
    result = trynet.load(saved).run(catch_cap="-25%")
    record, frame = result.to_dict(), result.to_frame()
    assert np.allclose(frame["catch"], 60, rtol=1e-4) and list(record["by_region"]) == ["a", "b"]
    assert np.allclose(frame["room"], 1000 - frame["biomass"])
    assert record["room"]["median"] == frame["room"].tolist()
    assert record["scores"]["room"] > 0
    shown = scenario_page.respond(explore.PAGE, "/explore", saved, "catch_cap=60", hurry=False)
    [drawn] = [each for each in shown["figures"]["room"]["data"] if each["name"] == "This option"]
    assert np.allclose(np.array(drawn["y"], float), frame["room"], rtol=1e-3)
    assert "a quota of 60" in shown["slots"]["headline"]
