"""Options side by side: everything that a screen or a report says about them."""

from dataclasses import dataclass

from ..assessments.status import Status
from ..fishery import Fishery
from ..scenario import Scenario
from .options import Option
from .performance import Performance
from .scores import Scores


@dataclass(frozen=True)
class Entry:
    option: Option
    performance: Performance
    scores: Scores
    baseline: Performance | None = None  # the status quo's, where there are zones or sectors


@dataclass(frozen=True)
class Comparison:
    fishery: Fishery
    today: Scenario  # the fishery's own settings
    status: Status  # under the first option's hypothesis
    reliable: bool  # under every option's
    entries: tuple[Entry, ...]
    futures: int  # fewer than the options', in a first look
    boats_today: float | None = None  # None without costs

    @property
    def scenario(self) -> Scenario:
        return self.entries[0].option.scenario

    @property
    def judged_year(self) -> int:
        result = self.entries[0].performance
        return int(result.years[result.judged])

    @property
    def complete(self) -> bool:
        return self.futures == self.scenario.futures

    @property
    def measures(self) -> list[str]:
        return list(self.entries[0].scores.futures)

    @property
    def aim(self) -> str:
        """What "beats" means, unless it is said."""
        return "npv" if self.fishery.costs else "catch"

    def differing_levers(self) -> list[str]:
        values = [vars(entry.option.scenario) for entry in self.entries]
        return [name for name in values[0] if len({each[name] for each in values}) > 1]
