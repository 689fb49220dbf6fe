"""Trynet's science: arrays in, arrays out. docs/python.md shows how to use it."""

from .errors import InputError
from .fishery import Fishery
from .fitting.assessment import Assessment
from .fitting.options import FitOptions
from .history import History
from .management.performance import Performance, performance_of
from .outcome import Outcome
from .presets import build_scenario
from .scenario import Scenario
from .stock_model import StockModel
from .stocks import model_for

__all__ = [
    "Assessment",
    "Fishery",
    "FitOptions",
    "History",
    "InputError",
    "Outcome",
    "Performance",
    "Scenario",
    "StockModel",
    "build_scenario",
    "model_for",
    "performance_of",
]
