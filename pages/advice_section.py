"""One part of the Advice page. List it in `SECTIONS`, in pages/advice.py."""

from collections.abc import Callable
from dataclasses import dataclass

from dash.development.base_component import Component

from models.address import Request
from models.evaluation.advice_round import AdviceRound
from models.operating_model import OperatingModel

from .scenario_page import Answer


@dataclass(frozen=True)
class Section:
    """`answer` fills the slot `name`. If that is None, the section is left off the page."""

    name: str
    title: str  # in the page's list of contents
    answer: Callable[[AdviceRound, Request], Answer]
    # For controls that must outlast an answer. It holds the slot, which is otherwise all there is.
    layout: Callable[[OperatingModel, Request], Component] | None = None
    is_heavy: bool = False  # if so, it waits until it is in sight and the rest is on the page
    applies: Callable[[OperatingModel], bool] = lambda model: True
