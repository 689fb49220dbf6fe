"""A model's long work, shared with any workers."""

from collections.abc import Callable, Sequence
from typing import Any

from models.basics.pieces import Piece, Told, in_turn
from models.fishery import Fishery
from models.operating_model import OperatingModel

from ..jobs.pieces import Recipe, spread
from ..storage import fisheries


def among_workers(
    task: Callable[..., Any], model: OperatingModel, pieces: Sequence[Piece], told: Told
) -> list[Any]:
    """Each opens the fishery for itself. A rule written in Python exists only in this process."""
    if model.own_rule or model.beliefs:
        return in_turn(task, model, pieces, told)
    key = (model.fishery.fingerprint, model.refits)
    return spread(task, model, pieces, told, Recipe(key, _opened, (model.fishery, model.refits)))


def _opened(fishery: Fishery, refits: bool) -> OperatingModel:
    model = fisheries.with_model(fishery)
    model.refits = refits
    return model
