"""Several stocks, each with its own assessment and rule, that several fleets catch together."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from .. import features
from ..assessments.assessment import Assessment, Draws, Outset, Sweep
from ..assessments.status import Band, Finding, Hypothesis, Input, Status
from ..basics.arrays import Floats, over
from ..basics.figures import percent
from ..basics.language import noted, translated
from ..basics.memo import Memo
from ..basics.progress import Progress
from ..conditions import Conditions, MixedConditions
from ..errors import InputError
from ..findings import about
from ..fishery import Fishery
from ..levers import LeverValue
from ..management.fleet import Habits
from ..management.quotas import QuotaPlan, StocksRule
from ..operating_model import OperatingModel, Pace
from ..outcome import Premises
from ..populations.mixed import Held, Member, Mix, MixedPopulation
from ..projection import mixing, running
from ..scenario import Scenario
from ..simulation import reviews_of
from ..stocks import StockFacts
from .members import Assessed, assessed_stocks
from .production import YearlyRecord

_STEPS = np.linspace(0, 1, 41) ** 1.5
_MOST_EFFORT = 3  # times the last year's, for the curves of catch and profit
# Futures × (stocks × fleets + so much for each stock and fleet): in a first look, and in 1 GB.
_PER_PART, _QUICK_WORK, _MOST_WORK = 10, 90_000, 2_000_000


def build(fishery: Fishery, memo: Memo) -> OperatingModel:
    if not fishery.fleets:
        raise InputError(
            'A mixed fishery needs fleets = "FILE" under [tables], with the columns year, stock, '
            "fleet, catch and effort."
        )
    if len(fishery.regions) > 1 or not fishery.division.managed.all():
        raise InputError(
            "A mixed fishery has no zones, and its quotas bind every fleet. Remove the zones, and "
            "leave any other fleet out of its table."
        )
    assessment = SeveralStocks(fishery, memo)
    habits = Habits(np.ones((1, 1)), fishery.division.usual)
    able = {features.STOCKS, features.SELECTIVE}
    if any(assessment.assessed):
        able |= {features.CARRIES_OVER, features.STOCK_RULES}
    return OperatingModel(fishery, assessment, habits, frozenset(able), memo, assessment.pace)


class SeveralStocks(Assessment):
    """The whole's stock level is that of the stock which stands lowest today against its limit."""

    def __init__(self, fishery: Fishery, memo: Memo) -> None:
        assert fishery.fleets
        self._fishery, self._fleets, self._record = fishery, fishery.fleets, YearlyRecord(fishery)
        self.assessed: list[Assessed | None] = assessed_stocks(fishery, memo)
        stocks, fleets = len(fishery.stocks), len(fishery.sectors)
        work = stocks * fleets + _PER_PART * (stocks + fleets)
        paces = [each.model.pace for each in self.assessed if each]
        self.pace = Pace(
            quick_futures=min(
                [max(_QUICK_WORK // work, 50), 500, *(e.quick_futures for e in paces)]
            ),
            settling_years=25 if paces else 1,
            interval_draws=50,
            most_futures=min([_MOST_WORK // work // 100 * 100, *(e.most_futures for e in paces)]),
        )

    def prepare(self, progress: Progress) -> None:
        assessed = [each for each in self.assessed if each]

        def of_all(at: int, done: float, doing: str) -> None:
            progress((at + done) / len(assessed), f"{assessed[at].model.fishery.name}: {doing}")

        for at, each in enumerate(assessed):
            each.prepare(partial(of_all, at))

    @cached_property
    def facts(self) -> tuple[StockFacts, ...]:
        found, last_catch = [], self._fleets.catch[-1].sum(axis=1).tolist()
        for stock, own, catch, listed in zip(
            self._fishery.stocks,
            self.assessed,
            last_catch,
            self._fleets.quotas.tolist(),
            strict=True,
        ):
            quota = stock.quota if stock.quota is not None or np.isnan(listed) else listed
            held = StockFacts(stock.id, stock.name, catch, quota, np.nan, np.nan, np.nan)
            found.append(own.facts(held) if own else held)
        return tuple(found)

    @cached_property
    def lead(self) -> int | None:
        margins = {
            at: e.level / max(e.limit, 1e-9) for at, e in enumerate(self.facts) if not e.is_held
        }
        return min(margins, key=margins.__getitem__, default=None)

    def outset(self) -> Outset:
        levers: dict[str, LeverValue] = {"effort_cap": None, "fixed_costs": "kept"}
        if self.lead is None:
            levers |= {"years": 1, "uncertainty": "none", "futures": 1}
        else:
            lead = self.facts[self.lead]
            levers["limit_percent"] = round(100 * lead.limit, 9)
            levers["target_percent"] = round(100 * lead.target, 9)
            levers["futures"] = min(
                Scenario.model_fields["futures"].default, self.pace.most_futures
            )
        return replace(self._record.outset(), levers=levers, stocks=self.facts)

    def members(self) -> dict[str, OperatingModel]:
        stocks = zip(self._fishery.stocks, self.assessed, strict=True)
        return {stock.id: own.model for stock, own in stocks if own}

    def check(self, scenario: Scenario) -> None:
        self._scenarios(scenario)

    @cached_property
    def _prices(self) -> Floats:
        """(stocks, fleets), for a unit of catch: the stock's own, the table's, or the fleet's."""
        stated = np.array([[each.price] for each in self._fishery.stocks], dtype=float)
        prices = np.where(np.isnan(stated), self._fleets.prices, stated)
        return np.where(np.isnan(prices) & bool(self._fishery.costs), self._fleets_prices, prices)

    @property
    def _fleets_prices(self) -> Floats:
        fishery = self._fishery
        if not (costs := fishery.costs):
            return np.ones(len(fishery.sectors))
        own = [(each.own_costs or {}).get("price") or costs.price for each in fishery.sectors]
        return np.array(own) * fishery.units.weight_per_catch

    @cached_property
    def mix(self) -> Mix:
        """A member's fishing is a multiple of today's, and its abundance is its catch at that."""
        fleets, usual = self._fleets, self._record.last_effort * self._fishery.division.catch[:, 0]
        ours = np.array([[own.share if own else 1.0] for own in self.assessed])
        reach = fleets.fishing_shares * ours / usual
        scale = [
            [1.0 if own else e.last_catch] for own, e in zip(self.assessed, self.facts, strict=True)
        ]
        its_own = [[own.landed if own else 1.0] for own in self.assessed]
        return Mix(
            reach,
            rates=reach * scale,
            landed=np.where(np.isnan(fleets.landed), its_own, fleets.landed),
            prices=np.nan_to_num(self._prices, nan=0 if self.has_prices else 1),
            row_prices=self._fleets_prices,
            usual_effort=usual,
            stocks=len(reach),
            lead=self.lead,
        )

    @property
    def has_prices(self) -> bool:
        return bool(np.isfinite(self._prices).any())

    def _scenarios(self, scenario: Scenario) -> list[Scenario | None]:
        rules = mixing.by_stock(scenario, "stock_rule", self.facts)
        return [
            own.under(scenario, rules.get(at)) if own else None
            for at, own in enumerate(self.assessed)
        ]

    def draws(self, scenario: Scenario, count: int | None) -> Draws:
        theirs = self._scenarios(scenario)
        draws = [
            own.model.assessment.draws(each, count) if own and each else None
            for own, each in zip(self.assessed, theirs, strict=True)
        ]
        as_fitted = [each and (each.as_fitted or each) for each in draws]
        whole = self._draws(scenario, count, theirs, draws)
        if any(each and each.as_fitted for each in draws):
            return replace(whole, as_fitted=self._draws(scenario, count, theirs, as_fitted))
        return whole

    def _draws(
        self,
        scenario: Scenario,
        count: int | None,
        scenarios: list[Scenario | None],
        draws: list[Draws | None],
    ) -> Draws:
        mix = self.mix.avoiding(mixing.avoided(scenario, self.facts))
        members = {
            at: (own, theirs, drawn)
            for at, (own, theirs, drawn) in enumerate(
                zip(self.assessed, scenarios, draws, strict=True)
            )
            if own and theirs and drawn
        }

        def population(copies: Floats, is_long_run: bool = False) -> MixedPopulation:
            stocks: list[Member] = [Held() for _ in self.facts]
            for at, (own, theirs, drawn) in members.items():
                stocks[at] = own.member(theirs, drawn, len(copies), is_long_run)
            return MixedPopulation(stocks, mix, (count or 1) * len(copies))

        def quotas(model: OperatingModel, conditions: Conditions) -> tuple[QuotaPlan, Conditions]:
            years, rules = len(conditions.deviations), []
            stated = [np.inf if each.quota is None else each.quota for each in self.facts]
            in_force, theirs = np.tile(stated, (years, 1)), [conditions] * len(self.facts)
            for at, (own, their_scenario, drawn) in members.items():
                (procedure, _, fleet), theirs[at] = running.set_up(
                    own.model, their_scenario, drawn, years
                )
                if procedure.strategy:
                    reviews = partial(reviews_of, procedure, conditions=theirs[at], fleet=fleet)
                    rules.append((at, StocksRule(reviews, theirs[at].unseen, own.share)))  # type: ignore[arg-type]
                    in_force[:, at] = np.nan
                elif not own.has_stated_quota:
                    in_force[:, at] = own.share * fleet.plan.catch
            plan = mixing.quota_plan(model, scenario, in_force, self._fleets.quota_shares)
            return replace(plan, rules=rules), MixedConditions(**vars(conditions), members=theirs)

        def sweep(premises: Premises) -> Sweep:
            top = np.array([_MOST_EFFORT * self._record.last_effort])
            today = population(np.ones(1)).last.more
            return Sweep(
                top,
                _STEPS,
                in_one_period=partial(population, is_long_run=True),
                relative_price=over(
                    today["value"][:, :1].sum(axis=0), today["catch"][:, :1].sum(axis=0), 1
                ),
                counts=mix.counted_at_equilibrium,
            )

        describe = partial(mixing.with_stocks, self.facts, self.lead, self.has_prices)
        return Draws(population, sweep, quotas=quotas, describe=describe)

    def status(self, optimum: int) -> Status:
        years = self._record.history.years
        lead = None if self.lead is None else self.facts[self.lead]
        own, levels = lead and lead.status, np.full((5, len(years)), np.nan)
        if own and own.past:
            known = np.isin(years, own.past.years)
            levels[:, known] = np.array([*vars(own.past.depletion).values()])[
                :, np.isin(own.past.years, years)
            ]
        benchmarks = own and own.benchmarks
        return self._record.status(Band(*levels))(
            hypotheses=(Hypothesis(lead.level if lead else 1.0, None),),
            depletion_interval=own and own.depletion_interval,
            findings=tuple(self._findings()),
            inputs=tuple(self._inputs()),
            record=own.record if own else "",
            fitted=any(each.status and each.status.fitted for each in self.facts),
            subject=lead.name if lead else noted("each stock"),
            benchmarks=benchmarks if benchmarks and benchmarks.in_amounts else None,
            is_mixed=True,
        )

    def _findings(self) -> Iterator[Finding]:
        if held := [each.name for each in self.facts if each.is_held]:
            sentence = noted(
                "Every stock is held at today's abundance, for want of an assessment. Nothing here "
                "says what a catch does to it."
            )
            if self.lead is not None:
                sentence = noted(
                    "{stocks}: it is held at today's abundance, for want of an assessment. Nothing "
                    "here says what a catch does to it.",
                    stocks=partial(_named, held),
                )
            yield Finding(
                "held",
                "warning",
                sentence,
                "Give it an assessment, or read only its catch.",
            )
        if idle := sorted({*self._fleets.fleets} - {*self._fleets.fishing_fleets}):
            yield Finding(
                "idle-fleets",
                "warning",
                noted(
                    "{fleets} caught nothing in {year}, and so is not projected. Any quota of its "
                    "own is left uncaught.",
                    fleets=partial(_named, idle),
                    year=self._fleets.years[-1],
                ),
                "Give it a catch and an effort for that year, if it still fishes.",
            )
        unpriced = np.asarray(np.isnan(self._prices).all(axis=1) & self.has_prices)
        if names := [each.name for each, flag in zip(self.facts, unpriced, strict=True) if flag]:
            sentence = noted(
                "{stocks} has no price, and is taken to be worth nothing.",
                stocks=partial(_named, names),
            )
            yield Finding("unpriced", "warning", sentence, "Give it a price, or 0.")
        for each, own in zip(self.facts, self.assessed, strict=True):
            for finding in own.findings() if own else ():
                if finding.verdict != "pass":
                    yield replace(finding, sentence=about(each.name, finding.sentence))

    def _inputs(self) -> Iterator[Input]:
        for each, own in zip(self.facts, self.assessed, strict=True):
            if not (own and each.status):
                yield Input(each.name, "Held at today's abundance", "assumed")
                continue
            said = f"At {percent(each.level / max(each.limit, 1e-9))} of its limit"
            if own.share < 1:
                said += f". Other boats take {percent(1 - own.share)} of its catch, and go on so"
            basis = "fitted" if each.status.fitted else own.model.fishery.basis_of("draws")
            yield Input(each.name, said, basis)
        basis = self._fishery.basis_of("history")
        yield Input("What each fleet catches", "As in its last three years, for its effort", basis)
        has_shares = np.isfinite(self._fleets.quotas).any()
        shares = "As in the table" if has_shares else "As its shares of the catch"
        yield Input("Each fleet's share of a quota", f"{shares}, with no trading", "assumed")


def _named(names: list[str]) -> str:
    return ", ".join(map(translated, names))
