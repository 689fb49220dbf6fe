"""From a scenario's rule and a model's estimates to the strategy that the loop follows."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from .. import features
from ..assessments.assessment import Draws, IndexRecord
from ..basics.arrays import Floats
from ..basics.figures import number, rounded
from ..errors import InputError
from ..fishery import Adopted, Kind
from ..levers import LeverValue, points_of
from ..management.areas import limited_share
from ..management.curves import Curve, SettledCurve, pressure
from ..management.measuring import Measured, Measuring
from ..management.observer import Knowledge
from ..management.procedure import Strategy
from ..management.rules import RULES
from ..management.rules.rule import INDEX, PER_INDEX, Limit, Rule, Seen, Start
from ..populations.population import Census, Environment
from ..scenario import Scenario
from .equilibrium import best_curve
from .in_force import InForce
from .indices import index_record, on_scale_of
from .layers import usual_effort

if TYPE_CHECKING:
    from ..operating_model import OperatingModel

_FEWEST_YEARS = 20  # of the past: the longest lag, and ten years before it
_UNKNOWN_ERROR = 0.25  # of the log stock level, where a model gives no interval


def managers_of(model: "OperatingModel", scenario: Scenario) -> "Managers":
    believed, optimum = model.beliefs or (model, scenario.optimum)
    outlook = scenario.as_believed.model_copy(update={"optimum": optimum})
    return Managers(believed, outlook, model.own_rule)


@dataclass(frozen=True)
class Managers:
    """They know one model's best estimates, whatever the truth is."""

    model: "OperatingModel"
    scenario: Scenario
    own_rule: Callable[[Seen], Limit] | None = None

    @cached_property
    def rule(self) -> Rule:
        return Rule(self._checked) if self.own_rule else RULES[self.scenario.rule]

    def _checked(self, seen: Seen) -> Limit:
        assert self.own_rule
        limit = self.own_rule(seen)
        parts = limit._asdict().items() if isinstance(limit, Limit) else ()
        given = {name: x for name, x in parts if x is not None and name != "exempt"}
        if len(given) != 1:
            raise InputError(
                "A rule must return Limit(catch=…), Limit(effort=…) or Limit(share=…)."
            )
        (name, value), shape = given.popitem(), seen.level.shape
        if np.shape(value) not in ((), (1,), shape) or not np.all(np.greater_equal(value, 0)):
            raise InputError(f"A rule's {name} must be 0 or more, with one value for each future.")
        return limit._replace(**{name: np.broadcast_to(np.asarray(value, float), shape)})

    @property
    def reads_stock(self) -> bool:
        stated = self.scenario.rule_reads
        return (self.rule.reads if stated is None else stated) == "stock"

    @property
    def reads_spr(self) -> bool:
        return self.rule.reads == "spr"

    @cached_property
    def measured(self) -> Measured:
        """Only where the model has measured lengths."""
        fishery = self.model.fishery

        def read() -> Measured:
            assert fishery.lengths and fishery.life
            return Measured.of(fishery.lengths, fishery.life)

        return self.model.memo(("measured lengths",), read)

    @property
    def _share(self) -> float:
        """Of the whole catch, that which the limits bind."""
        return limited_share(self.scenario.allocation, self.model.fishery)

    @property
    def advice_year(self) -> int:
        return self.model.status(self.scenario).year + 1 + self.scenario.interim_years

    @property
    def window(self) -> int:
        """The newest years of index that the rule averages."""
        window = self.rule.window
        return int(self.settings[window] or 1) if isinstance(window, str) else window

    @property
    def _assesses(self) -> bool:
        return self.reads_stock or bool(self.own_rule)

    @property
    def _refits(self) -> bool:
        return self._assesses and self.scenario.assessment == "refit"

    @cached_property
    def _settled(self) -> SettledCurve:
        return SettledCurve.of(self.model.effort_response(self.scenario))

    @cached_property
    def index(self) -> IndexRecord:
        """An adopted rule keeps it in the unit, and at the fishing power, that it had then."""
        index, status = index_record(self.model, self.scenario), self.model.status(self.scenario)
        if self.adopted and self.adopted.index:
            (year, value), *_ = self.adopted.index.items()
            years_ago = status.year + 1 - year
            if 0 <= years_ago < len(index.read) and (now := index.read[-1 - years_ago]) > 0:
                return index.times(value / now)
        return on_scale_of(index, status.past, self._stated_index_levels(status.catch))

    def _stated_index_levels(self, last_catch: float) -> list[float]:
        levels = []
        for name, setting in self.rule.levers.items():
            value, lever = getattr(self.scenario, name), setting.lever
            if value and lever.unit in (INDEX, PER_INDEX):
                levels.append(value if lever.unit == INDEX else last_catch / value)
            elif value and lever.control == "points" and not self.reads_stock:
                levels += [across for across, _ in points_of(value)]
        return [level for level in levels if level]

    @property
    def index_unit(self) -> str:
        return self.index.unit or self.model.fishery.units.catch_rate

    @cached_property
    def _record(self) -> tuple[Floats, Floats, Floats, float]:
        """The index, catch and level by year, and the index's scale. The index has a year more."""
        status, index, scale = self.model.status(self.scenario), self.index.read, self.index.scale
        past, today = status.past, status.hypothesis.depletion
        catch, level = (past.catch, past.depletion.median) if past else np.full((2, 1), np.nan)
        catch = np.nan_to_num(catch, nan=status.catch) * self._share
        level = np.append(np.nan_to_num(level[:-1] * today / level[-1], nan=today), today)
        before = (max(_FEWEST_YEARS - len(level), 0), 0)
        catch, level = (np.pad(each, before, "edge") for each in (catch, level))
        return np.pad(index, before, constant_values=np.nan), catch, level, float(scale)

    @cached_property
    def start(self) -> Start:
        (index, catch, level, scale), fishery = self._record, self.model.fishery
        curve, share = best_curve(self.model, self.scenario), self._share
        per_rate = scale / fishery.units.weight_per_catch
        return Start(
            index=index[:-1],
            catch=catch,
            pressure=pressure(curve, catch / share, level),
            target=self.scenario.target_percent / 100,
            limit=self.scenario.limit_percent / 100,
            rate_at=lambda at: float(self._settled.rate_at(at)) * per_rate,
            catch_at=lambda at: curve.yield_at(at).item() * share,
            msy_level=np.asarray(curve.msy_level).item(),
            reads_stock=self.reads_stock,
            benchmarks=self.model.status(self.scenario).benchmarks,
            lag=self.scenario.data_lag_years,
            stated=vars(self.scenario),
        )

    @cached_property
    def settings(self) -> dict[str, LeverValue]:
        """By lever, with each blank given its usual value."""

        def usual(value: LeverValue) -> LeverValue:
            return rounded(value, 6) if isinstance(value, float) else value

        stated = vars(self.scenario)
        return {
            name: usual(each.usual(self.start)) if stated[name] is None else stated[name]
            for name, each in self.rule.levers.items()
        }

    def check(self) -> None:
        rule, scenario = self.rule, self.scenario
        for need in rule.needs:
            if not self.model.has(need):
                raise InputError(
                    f"rule: {scenario.rule} cannot be used, as this fishery "
                    f"{features.LACKING[need]}."
                )
        if not (scenario.data_lag_years or self.model.has(features.OPENS_YEARLY)):
            raise InputError(
                "data_lag_years: this model's stock level is a year's mean, which is not known "
                "until the year ends. Use 1 or more."
            )
        if self._refits and self.model.refits and not self.model.assessment.refit(scenario):
            raise InputError("assessment: this model cannot be refitted in each future. Use noisy.")
        if self._refits and not scenario.data_lag_years:
            raise InputError("data_lag_years: a refit needs a whole year's data. Use 1 or more.")
        if scenario.rule_reads not in (None, rule.reads) and not rule.reads_either:
            read = "lengths" if self.reads_spr else "the catch rate"
            raise InputError(f"rule_reads: {scenario.rule} reads only {read}. Leave it out.")
        for low, high in pairwise(f"{rule.prefix}_{key}" for key in rule.rising):
            if getattr(scenario, low) is not None or getattr(scenario, high) is not None:
                lower, higher = (float(self.settings[name] or 0) for name in (low, high))
                if lower >= higher and self.settings[high] is not None:
                    raise InputError(
                        f"{low}: {number(lower)} must be under {high}, which is {number(higher)}. "
                        "Lower the one or raise the other."
                    )

    def strategy(self, true_curve: Callable[[], Curve]) -> Strategy:
        rule, scenario, in_force = self.rule, self.scenario, self.in_force
        if self.own_rule:  # `build_scenario` has checked any other
            self.check()
        given: dict[str, object] = dict(zip(rule.settings, self.settings.values(), strict=True))
        if "start" in inspect.signature(rule.decide).parameters.keys() - given.keys():
            given["start"] = self.start
        most, least = scenario.max_change_percent, scenario.min_change_percent
        change = rule.most_change if most is None else (most, most)
        every = max(scenario.review_every_years, rule.every)
        return Strategy(
            decide=partial(rule.decide, **given),
            knowledge=self._knowledge(true_curve),
            in_force=in_force.now,
            last_open=in_force.last_open,
            full=in_force.first,
            most_change=change and (change[0] / 100, change[1] / 100),
            least_change=(rule.least_change if least is None else least) / 100,
            every=every,
            first_review=-in_force.years_adopted % every,
        )

    @cached_property
    def in_force(self) -> InForce:
        first = self.rule.first_limit(self.start) if self.rule.first_limit else None
        shares_catch = self.rule.sets == "share" and self.scenario.catch_cap is not None
        is_on_catch = self.rule.sets_catch or shares_catch
        shares_effort = self.scenario.effort_cap is not None or not is_on_catch
        kinds: list[Kind] = ["catch"] if is_on_catch else []
        if self.own_rule or (shares_effort and not self.rule.sets_catch):
            kinds.append("effort")
        return InForce(self.model, self.scenario, bool(self.adopted), kinds, self._share, first)

    @property
    def adopted(self) -> Adopted | None:
        """The fishery's adopted strategy, if this is its rule."""
        adopted = self.model.fishery.adopted
        is_ours = adopted and adopted.rule == self.scenario.rule and not self.own_rule
        return adopted if is_ours else None

    def _opening(self, best: Draws) -> Census | None:
        """The best estimate at the start of the year after the data, if the model has one."""
        stock = best.population(np.ones(1))
        stock.begin_year(Environment(0))
        return stock.opening() if self.model.has(features.OPENS_YEARLY) else None

    def _level_error(self, best: Draws) -> float:
        if best.level_error is not None:
            return best.level_error
        if not (ends := self.model.status(self.scenario).depletion_interval):
            return _UNKNOWN_ERROR
        return float(np.log(ends[1] / max(ends[0], 1e-3 * ends[1])) / 3.92)

    def _knowledge(self, true_curve: Callable[[], Curve]) -> Knowledge:
        model, scenario, (index, catch, level, scale) = self.model, self.scenario, self._record
        best = model.assessment.draws(scenario, None)
        opening = self._opening(best) if self._assesses else None
        is_perfect = scenario.assessment == "perfect"
        per_rate = model.fishery.units.weight_per_catch / scale

        def from_index(rate: Floats) -> Floats:
            return self._settled.level_at(rate * per_rate)

        def catch_per_effort() -> float:
            return float(self._settled.rate_at(0.5)) / 0.5 / model.fishery.units.weight_per_catch

        measuring = None
        if model.has(features.MEASURED_LENGTHS):
            seed = None if is_perfect or scenario.is_certain else scenario.seed
            measuring = Measuring(lambda: self.measured, seed, knows_spr=is_perfect)
        return Knowledge(
            year=model.status(scenario).year,
            index=index if self.window else np.append(index[:-1] * np.nan, index[-1]),
            catch=catch,
            level=level,
            index_scale=scale,
            level_error=self._level_error(best),
            curve=true_curve() if is_perfect else best_curve(model, scenario),
            managed_share=self._share,
            lag=scenario.data_lag_years,
            next_level=(opening.biomass / opening.unfished).item() if opening else None,
            catch_per_effort=catch_per_effort,
            is_perfect=is_perfect,
            refit=model.assessment.refit(scenario) if self._refits and model.refits else None,
            level_from_index=None if self._assesses else from_index,
            usual_effort=usual_effort(model),
            stock=opening.stock if opening else None,
            benchmarks=model.status(scenario).benchmarks,
            measuring=measuring,
        )
