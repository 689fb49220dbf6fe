"""The one lever that a hall moves, and that people take home."""

import numpy as np

from models.operating_model import OperatingModel
from models.presets import build_scenario
from models.scenario import Scenario
from models.stocks import StockFacts
from services.results import runs


def main_stock(model: OperatingModel, scenario: Scenario) -> StockFacts:
    """The weakest of a mixed fishery or, if every one is held, the one that stops most fleets."""
    status = model.status(scenario)
    if weakest := next((each for each in status.stocks if each.name == status.subject), None):
        return weakest
    chokes = runs.performance(model, build_scenario(model)).chokes
    return status.stocks[int(np.sum([each.shares for each in chokes], axis=0).argmax())]
