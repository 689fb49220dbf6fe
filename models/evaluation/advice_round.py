"""What a group has before it when it sets next year's limit."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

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


class Expected(NamedTuple):
    """What the best estimate has in the advice year, where the assessment counts it."""

    recruits: float | None
    ofl: float | None

    @classmethod
    def of(cls, model: OperatingModel, options: CatchOptions) -> "Expected":
        unfished = next(row.scenario for row in options.rows if row.basis == "zero")
        at = unfished.interim_years
        best = unfished.model_copy(update={"uncertainty": "none", "years": at + 1})
        counted = model.simulate(best, False).counted
        return cls(*(float(counted[n][0, at]) if n in counted else None for n in cls._fields))


@dataclass(frozen=True)
class AdviceRound:
    model: OperatingModel
    scenario: Scenario
    advice: Advice | None  # the rule's, if there is one
    options: CatchOptions
    expected: Expected
    typed: tuple[str, ...] = ()  # the bases of the rows that were typed
    refused: Mapping[str, str] = field(default_factory=dict)  # what else was typed, and why

    @property
    def fishery(self) -> Fishery:
        return self.model.fishery

    @property
    def status(self) -> Status:
        return self.model.status(self.scenario)

    @property
    def changed_assumptions(self) -> list[str]:
        """Those that differ from what the adopted strategy was saved with."""
        if not self.fishery.adopted:
            return []
        return list(moved_levers(self.model, ADOPTED, self.scenario))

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
    elif "data_lag_years" in assumed and not scenario.interim_years:
        assumed["interim_catch"] = "none"
    if not _shares_a_rule(model, scenario):  # its limit may be of another kind
        assumed.pop("last_limit", None)
    return ADOPTED, build_scenario(model, ADOPTED, assumed)


def can_state_assumptions(model: OperatingModel, preset: str, scenario: Scenario) -> bool:
    """If not, an address must turn to the adopted preset before its assumptions are changed."""
    if not model.fishery.adopted:
        return True
    own, adopted = (vars(build_scenario(model, each)) for each in (preset, ADOPTED))
    is_alike = all(own.get(name) == adopted.get(name) for name in INTERIM_LEVERS)
    return is_alike and _shares_a_rule(model, scenario)


def _shares_a_rule(model: OperatingModel, scenario: Scenario) -> bool:
    return scenario.rule == build_scenario(model, ADOPTED).rule
