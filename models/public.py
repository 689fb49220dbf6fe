"""The names that `models` itself offers."""

from .assessments.fit_options import FitOptions
from .assessments.likelihood.assessment import Assessment
from .errors import InputError
from .evaluation.performance import Performance, performance_of
from .fishery import Fishery
from .history import History
from .management.rules.rule import Limit, Seen
from .operating_model import OperatingModel
from .operating_models import model_for
from .outcome import Outcome
from .presets import build_scenario
from .scenario import Scenario

StockModel = OperatingModel  # its released name

__all__ = [
    "Assessment",
    "Fishery",
    "FitOptions",
    "History",
    "InputError",
    "Limit",
    "OperatingModel",
    "Outcome",
    "Performance",
    "Scenario",
    "Seen",
    "StockModel",
    "build_scenario",
    "model_for",
    "performance_of",
]
