"""Next year's limit from the real record, with its arithmetic; and the rule as a line."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ..assessments.status import Finding
from ..basics.arrays import Floats
from ..basics.figures import number
from ..errors import InputError
from ..fishery import ADOPTED
from ..management.procedure import Procedure
from ..management.rules import RULES
from ..management.rules.rule import Seen, Step
from ..operating_model import OperatingModel
from ..presets import build_scenario
from ..projection import running
from ..projection.strategies import Managers, managers_of
from ..scenario import Scenario

_FUTURES = 51  # for a model whose last catch rate differs among them
_OVERRUN = 1.1
_REVIEW = "Review the strategy before you apply its limit."
Kind = Literal["effort", "catch"]


@dataclass(frozen=True)
class Advice:
    year: int
    newest_data: int
    kind: Kind  # the limit that the rule is known by
    limits: dict[Kind, float]  # all that it sets
    before_change_limit: float
    last_limit: float
    effort_cap: float | None
    steps: tuple[Step, ...]
    checks: tuple[Finding, ...]
    reads_stock: bool
    indicator: float  # today's: a stock level in per cent, or a catch rate
    line: Floats  # (2, points): the indicator, and the limit before any limit on change

    @property
    def limit(self) -> float:
        return self.limits[self.kind]

    @property
    def exceptional(self) -> list[str]:
        return [each.sentence for each in self.checks if each.verdict == "failure"]


def strategy_in_force(model: OperatingModel, otherwise: Scenario) -> Scenario:
    return build_scenario(model, ADOPTED) if model.fishery.adopted else otherwise


def advise(model: OperatingModel, scenario: Scenario) -> Advice:
    """It is the limit that the rule first sets in every future of the projection.

    A limit on F holds a catch to F × the estimated stock.
    """
    if scenario.rule == "fixed":
        raise InputError(f"Advice needs a harvest rule. Set rule to one of: {', '.join(RULES)}.")
    lag = max(scenario.data_lag_years, 1)  # the coming year's stock has not been seen yet
    real = {"assessment": "noisy", "data_lag_years": lag, "futures": _FUTURES}
    real |= {"uncertainty": "all"}
    scenario = scenario.model_copy(update=real)
    managers = managers_of(model, scenario)
    procedure, many = running.first_review(model, scenario)
    strategy, year = procedure.strategy, managers.advice_year
    at = scenario.interim_years
    assert strategy
    middle = {
        n: np.median(getattr(many, n), -1, keepdims=True) for n in ("index", "catch", "level")
    }
    seen = replace(many, **middle, length_change=lambda: np.ones(1), steps=[])
    limit = strategy.decide(seen)
    wanted, standing = procedure.wanted(at, limit), strategy.in_force
    if procedure.reviews(at):
        standing = procedure.reviewed(at, limit, standing)
    final = procedure.limits(at, standing)
    kinds: list[Kind] = [k for k in ("catch", "effort") if k in wanted.stated()]
    caps = procedure.caps[at] if limit.share is None else procedure.to_share(at)
    before, last, capped, cap = (
        each.stated().get(kinds[0], np.array([np.inf])).item()
        for each in (wanted, strategy.in_force, final, caps)
    )
    steps = list(seen.steps)
    if limit.share is not None:
        steps.append(Step("The cap", cap, kinds[0]))
    steps.append(Step("What the rule gives", before, kinds[0]))
    if not procedure.reviews(at):
        steps.append(Step("No review is due, so the last limit stands", capped, kinds[0]))
    elif not np.isclose(capped, before):
        why = "Held to the cap" if capped == cap else f"Held near the last limit, {number(last, 5)}"
        steps.append(Step(why, capped, kinds[0]))
    if final.f is not None and kinds[0] == "catch":
        for_each_f = seen.catch_at(seen.curve.msy_level) / seen.curve.fmsy
        if (most := np.median(final.f) * for_each_f).item() < capped:
            final = final._replace(catch=most)
            steps.append(Step("Held to the limit on F, at the estimated stock", most, "catch"))
    indicator, line = _line(managers, procedure, seen, kinds[0])
    return Advice(
        year=year,
        newest_data=model.status(scenario).year,
        kind=kinds[0],
        limits={kind: getattr(final, kind).item() for kind in kinds},
        before_change_limit=before,
        last_limit=last,
        effort_cap=None if caps.effort is None else caps.effort.item(),
        steps=tuple(each._replace(value=np.asarray(each.value).item()) for each in steps),
        checks=tuple(_checks(managers)),
        reads_stock=managers.reads_stock,
        indicator=indicator,
        line=line,
    )


def _line(managers: Managers, procedure: Procedure, seen: Seen, kind: Kind) -> tuple[float, Floats]:
    """The rule's answer, had the stock level or the newest catch rates been otherwise."""
    strategy, start, window = procedure.strategy, managers.start, max(managers.rule.window, 1)
    assert strategy
    today = 100 * seen.level.item() if start.reads_stock else float(seen.index[-window:].mean())
    across = np.linspace(0, max(start.indicator_at(1), 1.2 * today), 201)
    index, level = np.repeat(seen.index, len(across), axis=1), across / 100
    if from_index := strategy.knowledge.level_from_index:
        index[-window:], level = across, from_index(across)
    limit = strategy.decide(replace(seen, index=index, level=level, steps=[]))
    return today, np.array(
        [across, getattr(procedure.wanted(procedure.interim_years, limit), kind)]
    )


def _checks(managers: Managers) -> Iterator[Finding]:
    """Exceptional circumstances, after ICCAT's Recommendation 21-04. They change no limit."""
    model, start = managers.model, managers.start
    status, adopted = model.status(managers.scenario), model.fishery.adopted
    if not status.reliable:
        yield Finding("fit", "failure", "The fit is not reliable.", "See the Stock page.")
    needs_index = not start.reads_stock or np.isfinite(start.index).any()
    if needs_index and np.isnan(start.index[-1]):
        missing = f"There is no index for {status.year}, so the fit's own stands in."
        yield Finding("index", "failure", missing, "Add that year's index.")
    if not (adopted and adopted.rule == managers.scenario.rule and status.year >= adopted.year):
        return
    year, index = status.year, start.index[-1]
    if year not in adopted.expected:
        yield Finding("range", "failure", f"The strategy was not tested as far as {year}.", _REVIEW)
    elif np.isfinite(index):
        low, high = adopted.expected[year]
        within = low <= index <= high
        side = "within" if within else "under" if index < low else "over"
        yield Finding(
            "range",
            "pass" if within else "failure",
            f"The catch rate in {year}, {number(index)}, is {side} the {number(low)} to "
            f"{number(high)} that held 95% of the simulated futures.",
            _REVIEW * (not within),
        )
    for kind, limit in adopted.limits.get(year, {}).items():
        taken = status.effort if kind == "effort" else start.catch[-1]
        if np.isfinite(taken):
            kept = taken <= _OVERRUN * limit
            said = f"The {kind} in {year} was {number(taken, 4)}, and its limit {number(limit, 4)}."
            yield Finding(kind, "pass" if kept else "failure", said, _REVIEW * (not kept))
