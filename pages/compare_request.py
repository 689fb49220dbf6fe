"""What the parts of Compare read from its address."""

from collections.abc import Mapping

from components.words.option import decision_in_words
from models.address import Request, to_query
from models.basics.language import (
    listed,
)
from models.evaluation.yardstick import Yardstick
from models.operating_model import OperatingModel


def yardstick_of(model: OperatingModel, request: Request) -> Yardstick:
    return Yardstick.of(model.status(request.scenario), request.scenario)


def chosen(request: Request, key: str, choices: Mapping[str, str]) -> str:
    return request.view[key] if request.view.get(key) in choices else next(iter(choices))


def query_of(model: OperatingModel, request: Request) -> str:
    return to_query(model, request.preset, request.scenario, request.extras(model))


def setting_in_words(model: OperatingModel, request: Request) -> str:
    told = yardstick_of(model, request)
    parts = decision_in_words(request.scenario, model.fishery, True, yardstick=told)
    return listed(parts)
