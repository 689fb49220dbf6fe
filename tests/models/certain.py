"""A fishery of every kind with no uncertainty in it, so that one future is the best estimate."""

import copy

from models import Fishery, History, model_for
from models.fishery import ModelChoice
from services.storage import fisheries

KINDS = ("annual", "state-space", "accepted", "delay", "lengths", "weekly", "species", "ages")
KINDS += ("life-history",)
BUNDLED = {"annual": "tiger-prawn", "delay": "king-prawn-delay", "lengths": "king-prawn"}
BUNDLED |= {"weekly": "banana-prawn", "species": "pilbara", "ages": "groundfish"}
CALM = {"process_error": 0, "creep_percent": 0, "closures": "none", "cap_used_percent": 100}
CALM |= {"trigger": "none", "forecast_error": 0, "potential_catch": 5000}


def accepted(**parts):
    """Schaefer, with r 0.5 and K 1,000 t. In 2026 it was at 500 t, and 1,000 days took 125 t.

    So q is 0.00025, the stock is steady, and ten boats clear $625,000 − $200,000 − $100,000.
    """
    costs = {"year": 2026, "price": 5, "fuel_per_day": 200}
    stated = {
        "history": History(range(2021, 2027), [125.0] * 6, [1000.0] * 6),
        "model": ModelChoice(kind="accepted"),
        "tables": {"draws": {"r": (0.5,), "K": (1000.0,), "p": (1.0,), "biomass": (500.0,)}},
        "units": {"catch": "t", "weight": "kg", "weight_per_catch": 1000, "effort": "days"},
        "costs": costs | {"fixed_per_boat": 10_000, "days_per_boat": 100},
        "levers": {"process_error": 0, "futures": 1},
    }
    return model_for(Fishery(id="simulated", name="Simulated", **stated | parts))


def _best_only(value, key=""):
    if isinstance(value, dict):
        return {name: _best_only(each, name) for name, each in value.items()}
    is_range = key in ("steepness", "recruits", "mode", "concentration", "natural_mortality")
    if is_range and isinstance(value, list) and not isinstance(value[0], dict):
        return [value[1]] * 3
    if isinstance(value, list):
        return [_best_only(each) for each in value]
    return 0 if key == "se" else value


def state_space(**parts):
    """The tiger prawn's record and costs, under the fit that a new fishery gets."""
    tiger = fisheries.open_fishery("tiger-prawn").fishery
    model = ModelChoice(kind="state-space", retrospective=0)
    usual = {"presets": {"status-quo": {"label": "Today"}}, "opening_preset": "status-quo"}
    return fisheries.with_model(tiger.changed(model=model, implies={}, **usual | parts))


def life_history(**parts):
    """The reef, with no sector outside the caps."""
    reef = fisheries.open_fishery("reef").fishery
    usual = {"presets": {"status-quo": {"label": "Today"}}, "opening_preset": "status-quo"}
    return model_for(reef.changed(**usual | {"sectors": (), "levers": {}} | parts))


def uncertain(kind):
    if kind == "accepted":
        return accepted(levers={"process_error": 0.2})
    if kind == "life-history":
        return life_history()
    if kind == "ages":  # with no quota in force, as the others have none
        return model_for(fisheries.open_fishery(BUNDLED[kind]).fishery.changed(levers={}))
    return state_space() if kind == "state-space" else fisheries.open_fishery(BUNDLED[kind])


def certain(kind):
    if kind == "accepted":
        return accepted()
    if kind == "state-space":
        return state_space(levers={"uncertainty": "none"})
    if kind == "life-history":
        return life_history(levers={"uncertainty": "none"})
    fishery = fisheries.open_fishery(BUNDLED[kind]).fishery
    if kind == "ages":
        return model_for(fishery.changed(levers={"assessment_error": 0}))
    settings = _best_only(copy.deepcopy(fishery.model.settings))
    if kind == "annual":
        settings["draws"] = 0
    for species in settings.get("species", ()):
        species |= {"fishing_cv": 0, "catch_rate_cv": 0}
    return model_for(fishery.changed(model=ModelChoice(kind=fishery.model.kind, **settings)))


def honoured(model, levers):
    return {name: value for name, value in levers.items() if name in model.levers}
