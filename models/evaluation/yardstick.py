"""How a fishery's stock and fishing are told, so that every screen and paper tells them alike."""

import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Self

from ..assessments.status import Band, Status
from ..basics.figures import as_percent, exact, in_unit, number, percent
from ..basics.language import capitalised, noted, say, translated
from ..basics.names import within_a_sentence
from ..levers import OF_UNFISHED
from ..management.benchmarks import Benchmarks
from ..scenario import Scenario
from ..stocks import StockFacts
from .performance import Area, Performance

_SAME_LINE = 1e-4  # a lever holds five digits
_LINES = {
    "target": (noted("Target"), noted("the target")),
    "limit": (noted("Limit"), noted("the limit")),
}
_ASSUMED_LINES = {
    "target": (noted("Target (assumed)"), noted("the assumed target")),
    "limit": (noted("Limit (assumed)"), noted("the assumed limit")),
}


class Line(NamedTuple):
    """The target or the limit."""

    level: float  # a share of unfished
    label: str  # on a chart, as "Limit" or "Blim"
    name: str  # in a sentence, as "the limit" or "Blim"
    figure: str  # as "20%" or "30,828 t"
    is_point: bool = False  # it lies on the assessment's own, and has its name
    is_assumed: bool = False  # the assessment gives none


@dataclass(frozen=True)
class Yardstick:
    """Every `level` is a share of unfished.

    Where an assessment states no unfished size, a level is told as an amount of its own measure.

    Its words are in the language that is spoken, and are safe as a message's values. These are
    not: `lead` and `taken` are English, so choose a whole message by `tells_landings`
    and `says_lands`.
    """

    own: Benchmarks | None = None
    target_percent: float = 0.0
    limit_percent: float = 0.0
    # Once a rule has fishers put animals back, they are told what they land, and not what dies.
    of_landings: bool = False
    last_effort: float | None = None
    stocks: tuple[StockFacts, ...] = field(default=(), compare=False)  # where there are several

    lead: str = ""  # the name of the one of those that a level is that of
    by_quotas: bool = False  # its fleets too are told what they land

    @classmethod
    def of(cls, status: Status, scenario: Scenario, *beside: Scenario) -> Self:
        """Scenarios that are shown `beside` it are told alike."""
        of_landings = any(each.limits_sizes for each in (scenario, *beside))
        return cls(
            status.benchmarks,
            scenario.target_percent,
            scenario.limit_percent,
            of_landings,
            status.effort,
            status.stocks,
            next((each.name for each in status.stocks if each.name == status.subject), ""),
            status.by_quotas,
        )

    @property
    def in_amounts(self) -> bool:
        return bool(self.own and self.own.in_amounts)

    @property
    def title(self) -> str:
        title = capitalised(translated(self.own.measure)) if self.own else say("Stock level")
        if self.lead:
            # Translators: as in "Spawning biomass of cod".
            return say("{measure} of {stock}", measure=title, stock=self.subject)
        return title

    @property
    def subject(self) -> str:
        """A noun phrase: "the stock", or a stock's name."""
        return within_a_sentence(translated(self.lead)) or say("the stock")

    @property
    def unit(self) -> str:
        return translated(self.own.unit if self.own and self.in_amounts else OF_UNFISHED)

    @property
    def after_figure(self) -> str:
        """What follows a `figure`."""
        return self.unit.removeprefix("%").strip()

    @property
    def whole(self) -> float:
        """A level of 1, in the `unit`."""
        return self.own.unfished if self.own and self.in_amounts else 100

    def figure(self, level: float) -> str:
        """As 18% or 23,000."""
        return number(level * self.whole) if self.in_amounts else percent(level)

    def brief(self, level: float) -> str:
        """As 18% or 23,000 t."""
        return self.in_full(level) if self.in_amounts else percent(level)

    def in_full(self, level: float) -> str:
        """As 18% of unfished, or 23,000 t."""
        return f"{self.figure(level)} {self.after_figure}"

    def plotted(self, levels: Any) -> Any:
        """For a chart, whose ticks must be round in the unit that is shown."""
        return levels * self.whole if self.in_amounts else levels

    def tick(self, plotted: float) -> str:
        return number(plotted) if self.in_amounts else percent(plotted)

    def scale_of(self, unit: str) -> tuple[float, str]:
        """What turns a lever that has this unit into the one that is shown, and that one."""
        if self.own and self.in_amounts:
            for stated, level in {OF_UNFISHED: 0.01, "× Bmsy": self.own.msy_level}.items():
                if unit in (stated, translated(stated)):
                    return level * self.whole, self.unit
        return 1.0, translated(unit)

    def setting(self, value: float, unit: str) -> str:
        """A lever's value, as 20% of unfished or 30,828 t."""
        scale, shown = self.scale_of(unit)
        figure = exact(value) if shown == translated(unit) else number(value * scale, 5)
        return in_unit(figure, shown).strip()

    @property
    def target(self) -> Line:
        own = self.own
        if not own:
            return self._line(self.target_percent, "target")
        return self._line(self.target_percent, "target", ("Btrigger", own.btrigger), own.has_target)

    @property
    def limit(self) -> Line:
        own = self.own
        if not own:
            return self._line(self.limit_percent, "limit")
        return self._line(self.limit_percent, "limit", ("Blim", own.blim), own.blim is not None)

    def _line(
        self,
        in_percent: float,
        kind: str,
        point: tuple[str, float | None] = ("", None),
        is_given: bool = True,
    ) -> Line:
        """It has the name of the assessment's own `point` only while it lies on it."""
        (called, own_level), level = point, in_percent / 100
        label, name = map(translated, _LINES[kind])
        is_point = False
        if own_level and math.isclose(level, own_level, rel_tol=_SAME_LINE):
            level, label, name, is_point = own_level, called, called, True
        elif self.in_amounts and not is_given:
            label, name = map(translated, _ASSUMED_LINES[kind])
        figure = as_percent(number(in_percent) if self.own else exact(in_percent))
        if self.in_amounts:
            figure = f"{number(level * self.whole, 5)} {self.unit}"
        return Line(level, label, name, figure, is_point, not is_given)

    @property
    def fmsy(self) -> str:
        return self.own.fmsy_name if self.own else "Fmsy"

    def fmsy_is(self, estimate: float) -> str:
        if self.own:
            # Translators: as in "Fmsy is 0.31".
            return say("{name} is {figure}", name=self.fmsy, figure=number(self.own.fmsy))
        return say("Fmsy is about {figure}", figure=number(estimate, 2))

    @property
    def msy_proxy(self) -> str:
        """Blank for a true MSY, though the stock may still be managed at a proxy."""
        return self.own.msy_proxy if self.own else ""

    @property
    def msy(self) -> str:
        """For a mark or a row."""
        return say("MSY proxy") if self.msy_proxy else say("MSY")

    @property
    def msy_title(self) -> str:
        """An assessment's own Fmsy need not give the largest catch."""
        if not self.own:
            return say("Largest lasting catch (MSY)")
        return say("Lasting catch at {rate} ({msy})", rate=self.msy_proxy or "Fmsy", msy=self.msy)

    @property
    def bmsy(self) -> str:
        """What a Kobe plot sets the stock against."""
        return self.own.kobe_level[0] if self.own else "Bmsy"

    @property
    def has_ofl(self) -> bool:
        return bool(self.own and self.own.has_ofl)

    @property
    def has_discards(self) -> bool:
        return bool(self.own and self.own.has_discards)

    @property
    def tells_landings(self) -> bool:
        return self.of_landings or self.by_quotas

    @property
    def says_lands(self) -> bool:
        """Whether a fleet "lands" its catch, or "catches" it. It does not land its discards."""
        return self.tells_landings or not self.has_discards

    @property
    def taken(self) -> str:
        """The key of the measure by which the fleet's catch is told."""
        return "landings" if self.tells_landings else "catch"

    @property
    def taken_title(self) -> str:
        return say("Landings") if self.tells_landings else say("Catch")

    def taken_by_year(self, result: Performance) -> Band:
        return result.landings if self.tells_landings else result.catch

    def mean_taken(self, result: Performance) -> Band:
        return result.mean_landings if self.tells_landings else result.mean_catch

    def taken_in(self, area: Area) -> Band:
        return area.landings if self.tells_landings and area.landings else area.catch


USUAL = Yardstick()
