"""Names from earlier releases, which programs may still use. Trynet's own code does not."""

from collections.abc import Callable
from functools import partial
from operator import attrgetter
from typing import Any

from . import features, presets
from .evaluation.references import past_catch_rates
from .evaluation.worlds import other_shapes
from .operating_model import OperatingModel
from .projection import equilibrium, layers, parts, planning, running, strategies
from .projection.indices import index_record
from .scenario import Scenario


def _index_record(model: OperatingModel, scenario: Scenario) -> tuple[object, float]:
    index = index_record(model, scenario)
    return index.read[:-1], index.scale


def _first_review(model: OperatingModel, scenario: Scenario) -> tuple[object, object]:
    procedure, reviews = running.until_first_review(model, scenario)
    return procedure, reviews.seen(scenario.interim_years)


_METHODS: dict[str, Callable[..., Any]] = {
    "boats_today": planning.boats_today,
    "check": presets.check,
    "curve": equilibrium.best_curve,
    "defaults": layers.defaults,
    "evidence": lambda model, scenario: model.assessment.evidence(scenario.optimum),
    "first_review": _first_review,
    "fitted_creeps": lambda model: list(model.outset.creeps),
    "fitted_msy": lambda model, optimum: model.assessment.status(optimum).msy,
    "index_record": _index_record,
    "laid_over": layers.laid_over,
    "last_harvest": planning.last_harvest,
    "managers": strategies.managers_of,
    "other_shapes": other_shapes,
    "past_catch_rates": past_catch_rates,
    "pattern": parts.pattern,
    "planned_effort": planning.planned_effort,
    "refitter": lambda model, scenario: model.assessment.refit(scenario),
    "settled_under": equilibrium.settled_under,
    "split": parts.split,
    "true_curve": equilibrium.true_curve,
    "under": layers.under,
}
_FIGURES: dict[str, Callable[[OperatingModel], Any]] = {
    "highest_effort": attrgetter("outset.highest_effort"),
    "implies": layers.implies,
    "quick_futures": attrgetter("pace.quick_futures"),
    "shares": attrgetter("habits.shares"),
    "usual_areas": layers.usual_areas,
    "usual_split": attrgetter("habits.split"),
}
_FEATURES = {
    "counts_eggs": features.EGGS,
    "divisible": features.DIVISIBLE,
    "fishes_by_area": features.FISHES_BY_AREA,
    "months_matter": features.MONTHS_MATTER,
    "opens_yearly": features.OPENS_YEARLY,
}


def former(model: OperatingModel, name: str) -> Any:
    """What a model had itself, when each kind was a subclass."""
    if name in _METHODS:
        return partial(_METHODS[name], model)
    if name in _FIGURES:
        return _FIGURES[name](model)
    if name in _FEATURES:
        return model.has(_FEATURES[name])
    for part in (vars(model).get("assessment"), vars(model).get("forecaster")):
        if not name.startswith("_") and hasattr(part, name):
            return getattr(part, name)
    raise AttributeError(f"An operating model has no '{name}'.")
