"""What a harvest control rule is given, what it gives back, and how it declares its levers."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeVar

import numpy as np

from ...basics.arrays import Floats
from ...features import YEARLY_STOCK
from ...levers import UNBOUNDED, Lever, LeverValue
from ..curves import Curve

Shown = Literal["catch", "effort", "index", "share", "number"]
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

    index: Floats  # (years, futures): the catch rate, with any known creep taken out
    catch: Floats  # (years, futures): as reported by the sectors under the caps
    level: Floats  # the estimated stock in the newest of those years, over unfished
    level_error: float  # the SD of its logarithm
    curve: Curve  # as estimated
    managed_share: float  # of the whole catch
    last_limit: Floats  # on catch: the one in force, or else the last year's catch
    length_change: Callable[[], Floats]  # mean length in the catch, over today's
    steps: list[Step] = field(default_factory=list)

    def step(self, label: str, value: Figure, kind: Shown = "number") -> Figure:
        self.steps.append(Step(label, value, kind))
        return value

    def catch_at(self, level: Floats | float) -> Floats:
        """What today's stock gives, at the harvest rate that would hold it at this level."""
        return np.asarray(self.managed_share * self.curve.yield_at(level) / level * self.level)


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

    @property
    def known_index(self) -> Floats:
        known = self.index[np.isfinite(self.index)]
        return known if len(known) else np.array([self.rate_at(self.target)])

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
) -> Setting:
    lever = rule_lever(label, meaning, unit=unit, limits=limits)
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
    reads: Literal["stock", "catch-rate"] = "catch-rate"
    reads_either: bool = False
    sets_catch: bool = True  # or else a share of the caps
    window: int = 1  # the newest index values that it averages; 0 for the model's own last rate
    most_change: tuple[float, float] | None = None  # down and up, in per cent
    least_change: float = 0.0
    every: int = 1  # the fewest years between its reviews
    first_limit: Callable[[Start], float] | None = None
    name: str = "own"  # as in "the … rule"

    @property
    def levers(self) -> dict[str, Setting]:
        return {f"{self.prefix}_{key}": each for key, each in self.settings.items()}


def between(value: Floats, low: Floats | float, high: Floats | float) -> Floats:
    """clip((value − low) / (high − low), 0, 1)."""
    return np.asarray(np.clip((value - low) / np.maximum(np.subtract(high, low), 1e-300), 0, 1))
