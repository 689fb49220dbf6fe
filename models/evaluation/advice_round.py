"""What a group has before it when it sets next year's limit."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..assessments.status import Status
from ..fishery import ADOPTED, Fishery
from ..operating_model import OperatingModel
from ..presets import build_scenario
from ..scenario import Scenario
from .advice import Advice
from .catch_options import CatchOptions
from .options import moved_levers
from .yardstick import Yardstick

INTERIM_LEVERS = ("data_lag_years", "interim_catch", "recruitment", "last_limit")


@dataclass(frozen=True)
class AdviceRound:
    model: OperatingModel
    scenario: Scenario
    advice: Advice | None  # the rule's, if there is one
    options: CatchOptions
    typed: tuple[str, ...] = ()  # the bases of the rows that were typed
    refused: Mapping[str, str] = field(default_factory=dict)  # what else was typed, and why

    @property
    def fishery(self) -> Fishery:
        return self.model.fishery

    @property
    def status(self) -> Status:
        return self.model.status(self.scenario)

    @property
    def yardstick(self) -> Yardstick:
        return Yardstick.of(self.status, self.scenario)


def on_the_table(model: OperatingModel, preset: str, scenario: Scenario) -> tuple[str, Scenario]:
    """The preset and the scenario to advise on.

    An adopted strategy stands whatever is tried on Explore, but takes the interim assumptions.
    """
    if not model.fishery.adopted:
        return preset, scenario
    moved = moved_levers(model, preset, scenario)
    assumed = {name: moved[name] for name in INTERIM_LEVERS if name in moved}
    if "interim_catch" in assumed:  # which needs its years
        assumed["data_lag_years"] = str(scenario.data_lag_years)
    return ADOPTED, build_scenario(model, ADOPTED, assumed)
