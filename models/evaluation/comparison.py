"""Options side by side: everything that a screen or a report says about them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ..assessments.status import Band, Status
from ..basics.figures import rounded
from ..basics.language import say
from ..fishery import Fishery
from ..scenario import Scenario
from .course import Course
from .options import Option
from .performance import Performance
from .scores import Scores, aim_of
from .yardstick import Yardstick


@dataclass(frozen=True)
class Entry:
    option: Option
    performance: Performance
    scores: Scores
    baseline: Performance  # the status quo's, in the same world
    is_status_quo: bool
    # A boat's profit, or the fleet's, or without costs its catch. The mean has the baseline's too.
    pay: Course
    mean_pay: tuple[Band, Band]
    payback_year: int | None = None  # of a buy-back
    taken: str = "catch"  # or "landings", as the comparison's yardstick has it

    @property
    def is_bought_out(self) -> bool:
        """No boat is left, so `pay` is nobody's."""
        return bool(self.option.scenario.buyback_boats) and self.performance.has_no_boats

    @property
    def effort(self) -> Course:
        return self._course("effort")

    @property
    def catch(self) -> Course:
        return self._course(self.taken)

    @property
    def usual_figures(self) -> tuple[float, ...]:
        """They tell one status quo from another. Many an assumption makes no difference to it."""
        fleet = self.baseline.money
        value = [fleet.npv.median] if fleet else []
        figures = np.concatenate([self.pay.usual, self.baseline.depletion.median, value])
        return tuple(rounded(each, 6) for each in figures.tolist())

    def _course(self, name: str) -> Course:
        own, usual = (getattr(each, name).median for each in (self.performance, self.baseline))
        return Course(self.performance.years, own, usual)


@dataclass(frozen=True)
class Comparison:
    fishery: Fishery
    today: Scenario  # the fishery's own settings
    status: Status  # under the first option's hypothesis
    reliable: bool  # under every option's
    entries: tuple[Entry, ...]
    futures: int  # fewer than the options', in a first look
    boats_today: float | None = None  # None without costs
    # A status quo that is none of the options, by the places of those that are set against it.
    baselines: Mapping[tuple[int, ...], Entry] = field(default_factory=dict)
    counts_only_days: bool = False  # of a closure, whichever its months
    is_of_sizes: bool = False  # the fishery is managed by them, so their results always show

    @property
    def scenario(self) -> Scenario:
        return self.entries[0].option.scenario

    @property
    def scenarios(self) -> list[Scenario]:
        return [entry.option.scenario for entry in self.entries]

    @property
    def yardstick(self) -> Yardstick:
        return Yardstick.of(self.status, *self.scenarios, self.today)

    @property
    def line_names(self) -> dict[str, str]:
        """Of the `limit` and the `target`, for figures that each option has against its own."""
        if self.fishery.stocks:
            return {"limit": say("its limit"), "target": say("its target")}
        every = [Yardstick.of(self.status, entry.option.scenario) for entry in self.entries]
        names = {kind: {getattr(e, kind).name for e in every} for kind in ("limit", "target")}
        usual = {"limit": say("the limit"), "target": say("the target")}
        return {kind: own.pop() if len(own) == 1 else usual[kind] for kind, own in names.items()}

    @property
    def judged_year(self) -> int:
        result = self.entries[0].performance
        return int(result.years[result.judged])

    @property
    def complete(self) -> bool:
        return self.futures == self.scenario.futures

    @property
    def measures(self) -> list[str]:
        """Those that say something of this fishery and these options."""
        idle = set() if self.fishery.has_effort else {"effort", "catch_rate"}
        if (self.fishery.by_catch or self.is_of_sizes) and not self.can_close:
            idle.add("closure")
        if all(entry.option.scenario.fixed_costs == "kept" for entry in self.entries):
            idle.add("profit_per_boat")  # no boat is spare, and the hard years give a boat's profit
        if self.fishery.stocks:  # a catch that is dumped over quota is no gain
            idle |= {"catch", "discards", "spr", "mean_size"}
        elif not self.yardstick.of_landings:
            idle |= {"landings", "discards"}
            idle |= set() if self.is_of_sizes else {"spr", "mean_size"}
        elif not self.fishery.by_catch:  # whose quota counts dead discards
            idle.add("catch")
        if self.fishery.stocks:
            idle |= {"closure", "catch_rate", "rebuild"}
            if not any(each.buyback_boats or each.fixed_costs != "kept" for each in self.scenarios):
                idle.add("boats")
        if not self.status.has_levels:  # and so there is one year
            idle |= {"stock", "risk", "risk_ever", "npv", "swing", "profit_early"}
        shared = set.intersection(*(set(entry.scores.futures) for entry in self.entries))
        if "uncaught_value" in shared:
            idle.add("uncaught")
        return [name for name in self.entries[0].scores.futures if name in shared - idle]

    @property
    def can_close(self) -> bool:
        return any(entry.option.scenario.can_close_early for entry in self.entries)

    @property
    def aim(self) -> str:
        return aim_of(self.fishery, self.scenarios)

    @property
    def ranking(self) -> list[int]:
        """The options' places, the best on that aim first."""
        return sorted(range(len(self.entries)), key=lambda at: -self.entries[at].scores[self.aim])

    def differing_levers(self) -> list[str]:
        values = [vars(entry.option.scenario) for entry in self.entries]
        return [name for name in values[0] if len({each[name] for each in values}) > 1]
