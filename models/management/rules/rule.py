"""What a harvest control rule is given, what it gives back, and how it declares its levers."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple, TypeVar

import numpy as np

from ...basics.arrays import Flags, Floats, Indices
from ...features import YEARLY_STOCK
from ...levers import UNBOUNDED, Lever, LeverValue
from ...populations.population import Projectable
from ..benchmarks import Benchmarks
from ..curves import Curve, CurveStock
from ..measuring import Reading

# The units of settings that are on the index's scale, which a screen fills in.
INDEX, PER_INDEX = "{catch_rate}", "{catch} ÷ {catch_rate}"
Shown = Literal["catch", "effort", "index", "share", "stock", "length", "number"]
Figure = TypeVar("Figure", Floats, float)


class Step(NamedTuple):
    """One line of a rule's arithmetic."""

    label: str
    value: Floats | float
    kind: Shown


@dataclass(frozen=True)
class Seen:
    """All that managers know when they set a limit. The last axis runs over futures.

    Series run up to the newest year that the data lag allows, and hold at least ten years.
    """

    index: Floats  # (years, futures): less any known creep. The fit's own value fills a gap
    catch: Floats  # (years, futures): as reported by the sectors under the caps
    level: Floats  # the estimated stock at the start of the limit's year, over unfished
    level_error: float  # the SD of its logarithm
    curve: Curve  # as estimated
    managed_share: float  # of the whole catch
    last_limit: Floats  # on catch: the last above nil, or else the last catch above nil
    length_change: Callable[[], Floats]  # mean length in the catch, over today's
    steps: list[Step] = field(default_factory=list)
    gaps: Flags | None = None  # by year: where the index was not observed
    to_level: Sequence[Step] = ()  # from the last estimate to `level`
    stock: Projectable | None = None  # by age, at that level
    benchmarks: Benchmarks | None = None  # the assessment's own
    lengths: Callable[[], Reading] | None = None  # the newest sample's, where fish are measured
    last_effort: Floats | None = None  # as `last_limit`, where the rule limits effort

    def step(self, label: str, value: Figure, kind: Shown = "number") -> Figure:
        self.steps.append(Step(label, value, kind))
        return value

    def observed(self, years: int, before: int = 0) -> Indices:
        """The rows of the last `years` but `before` that have an index, as ICES takes them.

        If none has, it is the newest earlier row that does. With no index at all, the fit's counts.
        """
        rows = np.arange(len(self.index) - before)
        if self.gaps is not None and not self.gaps[rows].all():
            rows = rows[~self.gaps[rows]]
        recent = rows[rows >= len(self.index) - before - years]
        return recent if len(recent) else rows[-1:]

    def mean_index(self, years: int = 1, before: int = 0) -> Floats:
        return np.asarray(self.index[self.observed(years, before)].mean(axis=0))

    def stock_level(self) -> Floats:
        """After the steps by which it was reached."""
        self.steps.extend(self.to_level or [Step("Stock level", self.level, "share")])
        return self.level

    def catch_at(self, level: Floats | float) -> Floats:
        """What today's stock gives, at the harvest rate that would hold it at this level."""
        if self.stock:
            return self.catch_at_f(self.curve.f_at(level))
        return np.asarray(self.managed_share * self.curve.yield_at(level) / level * self.level)

    def catch_at_f(self, f: Floats | float) -> Floats:
        return self.managed_share * (self.stock or CurveStock(self.curve, self.level)).catch_at(f)

    @property
    def catch_at_fmsy(self) -> Floats:
        curve = self.curve
        return self.catch_at_f(curve.fmsy) if self.stock else self.catch_at(curve.msy_level)

    @property
    def ofl(self) -> Floats | None:
        """The overfishing limit of all sectors together, if the assessment defines one."""
        return self.stock.ofl if self.stock else None

    def at_level(self, level: Floats) -> "Seen":
        """Had the stock been otherwise."""
        stock = self.stock and self.stock.scaled(level / np.maximum(self.stock.level, 1e-300))
        return replace(self, level=level, stock=stock, steps=[])


class Limit(NamedTuple):
    """A rule gives one of the first three."""

    catch: Floats | None = None
    effort: Floats | None = None
    share: Floats | None = None  # of the effort cap and of any catch cap
    exempt: np.ndarray | bool = False  # from the limits on change


@dataclass(frozen=True)
class Start:
    """The fishery as it stands when a rule begins, from which its usual settings follow."""

    index: Floats  # by year; NaN where there is none
    catch: Floats
    pressure: Floats  # F/Fmsy
    target: float
    limit: float
    rate_at: Callable[[float], float]  # the catch rate of a stock held at a level
    catch_at: Callable[[float], float]
    msy_level: float
    reads_stock: bool
    benchmarks: Benchmarks | None = None  # the assessment's own
    lag: int = 1  # of the data, in years
    stated: Mapping[str, Any] = field(default_factory=dict)  # every lever; None if left blank

    @property
    def known_index(self) -> Floats:
        known = self.index[np.isfinite(self.index)]
        return known if len(known) else np.array([self.rate_at(self.target)])

    @property
    def recent_catch(self) -> float:
        """The mean of the last five years that were fished."""
        return float(self.catch[self.catch > 0][-5:].mean())

    def indicator_at(self, level: float) -> float:
        return 100 * level if self.reads_stock else self.rate_at(level)

    @property
    def breakpoint(self) -> float:
        """As far from the limit to the target as 35 is from 20 to 48."""
        return self.limit + (self.target - self.limit) * 15 / 28


@dataclass(frozen=True)
class Setting:
    """One of a rule's own levers. Left blank, it takes its `usual` value."""

    lever: Lever
    usual: Callable[[Start], LeverValue]
    tuned: bool = False  # Find the best may move it


def rule_lever(label: str, meaning: str, **terms: Any) -> Lever:
    """Unless it is told otherwise, it is a decision that may be left blank."""
    terms = {"optional": True, "decision": True} | terms
    return Lever(label, meaning, "strategy", needs=YEARLY_STOCK, affects="rule", **terms)


def setting(
    label: str,
    meaning: str,
    unit: str,
    usual: Callable[[Start], LeverValue] | float | None,
    limits: tuple[float, float] = (0, UNBOUNDED),
    tuned: bool = False,
    whole: bool = False,
) -> Setting:
    lever = rule_lever(label, meaning, unit=unit, limits=limits, whole=whole)
    return Setting(lever, usual if callable(usual) else lambda start: usual, tuned)


@dataclass(frozen=True)
class Rule:
    """`decide` takes what is `Seen`, and then each setting by its key."""

    decide: Callable[..., Limit]
    label: str = "Your own rule"
    about: str = ""
    source: str = ""
    prefix: str = ""  # of its levers' names
    settings: Mapping[str, Setting] = field(default_factory=dict)
    rising: tuple[str, ...] = ()  # settings that must each be above the one before
    reads: Literal["stock", "catch-rate", "spr"] = "catch-rate"
    reads_either: bool = False
    sets: Literal["catch", "effort", "share"] = "catch"  # a share is of the caps
    needs: tuple[str, ...] = ()  # features, besides those that every rule needs
    # The newest years of index that it averages, or the setting that says. With 0, it reads the
    # model's own last rate, unless there is an index for the year after.
    window: int | str = 1
    most_change: tuple[float, float] | None = None  # down and up, in per cent
    least_change: float = 0.0
    every: int = 1  # the fewest years between its reviews
    first_limit: Callable[[Start], float] | None = None
    name: str = "own"  # as in "the … rule"

    @property
    def sets_catch(self) -> bool:
        return self.sets == "catch"

    @cached_property
    def levers(self) -> dict[str, Setting]:
        """Each needs what the rule does."""
        levers = {}
        for key, each in self.settings.items():
            lever = replace(each.lever, needs=(*each.lever.needs, *self.needs))
            levers[f"{self.prefix}_{key}"] = replace(each, lever=lever)
        return levers


CLOSES = "Under this, no catch, unless you set a largest change, which holds here too."


def between(value: Floats, low: Floats | float, high: Floats | float) -> Floats:
    """clip((value − low) / (high − low), 0, 1)."""
    return np.asarray(np.clip((value - low) / np.maximum(np.subtract(high, low), 1e-300), 0, 1))
